"""A certified enclosure in place of a fraction that is too long to be useful."""

from dataclasses import replace
from fractions import Fraction

from flint import ctx

from exactrel.analysis.laws.enclosures import enclosed
from exactrel.analysis.measures import Measure, Measured, Reliability, measured_from
from exactrel.analysis.setting import Setting
from exactrel.methods.weighted import tilted
from exactrel.numbers.balls import bits_for
from exactrel.numbers.digits import magnitude
from exactrel.numbers.results import numeric
from exactrel.numbers.value import Value, is_accurate


def rounded(setting: Setting, measure: Measure, from_state: int) -> Measured:
    problem, options = setting.structure(from_state), setting.options
    digits = options.digits or 0
    bits = bits_for(digits) + 5
    is_free = options.method is None and not options.cross_check
    if is_free and isinstance(measure, Reliability) and tilted.pays(problem, bits):
        for precision in (bits, 2 * bits):
            with ctx.workprec(precision + 64):
                value = Value(*tilted.enclose(problem, measure.requirement, precision))
            if is_accurate(value, digits, near=(0, 1)):
                return Measured(value, "tilted-product-tree")
    if problem.is_too_long:
        return enclosed(setting, measure, from_state)
    measured = measured_from(measure.of(problem, options))
    return replace(measured, value=_outward(numeric(measured.value), digits))


def _outward(value: Value, digits: int) -> Value:
    """To a decimal grid that is fine enough for the value and for its complement."""
    sizes = [size for end in (value.lower, value.upper) for size in (end, 1 - end) if size]
    step = Fraction(10) ** (min(map(magnitude, sizes)) - digits - 3)
    return replace(value, lower=value.lower // step * step, upper=-(-value.upper // step) * step)
