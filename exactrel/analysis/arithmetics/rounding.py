"""A certified enclosure in place of a fraction that is too long to be useful."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from flint import ctx

from exactrel.analysis.answer import Answer, answer_from, evidenced
from exactrel.analysis.arithmetics.enclosures import enclosed
from exactrel.analysis.measures import Measure, Reliability
from exactrel.analysis.setting import Setting
from exactrel.analysis.solver import carry_out
from exactrel.elements.demand import View
from exactrel.errors import LimitError
from exactrel.methods.problem import MAX_FRACTION_DIGITS
from exactrel.methods.tasks import ENCLOSURE
from exactrel.numbers.balls import bits_for
from exactrel.numbers.digits import magnitude
from exactrel.numbers.results import numeric
from exactrel.numbers.value import JSON_DIGITS, Value, is_accurate

_TOO_LONG = (
    f"the fraction is too long (it could have more than {MAX_FRACTION_DIGITS:,} digits), "
    "so this is a proven enclosure"
)


def rounded(setting: Setting, measure: Measure, view: View) -> Answer:
    problem, options = setting.plain_problem(view), setting.options
    digits = options.digits or JSON_DIGITS
    bits = bits_for(digits) + 5
    is_free = options.method is None and not options.cross_check
    notes = () if options.digits else (_TOO_LONG,)
    if is_free and isinstance(measure, Reliability) and problem.bits >= 4 * bits:
        for precision in (bits, 2 * bits):
            with suppress(LimitError), ctx.workprec(precision + 64):
                solution = carry_out(ENCLOSURE, problem, measure.requirement, options)
                if is_accurate(value := Value(*solution.answer), digits, near=(0, 1)):
                    return replace(evidenced(value, solution), notes=notes)
    if problem.is_too_long:
        return replace(enclosed(setting, measure, view), notes=notes)
    measured = answer_from(measure.of(problem, options))
    return replace(measured, value=_outward(numeric(measured.value), digits))


def _outward(value: Value, digits: int) -> Value:
    """To a decimal grid that is fine enough for the value and for its complement."""
    sizes = [size for end in (value.lower, value.upper) for size in (end, 1 - end) if size]
    step = Fraction(10) ** (min(map(magnitude, sizes)) - digits - 3)
    return replace(value, lower=value.lower // step * step, upper=-(-value.upper // step) * step)
