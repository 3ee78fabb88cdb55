"""When an audit should try an enclosure before it computes a fraction."""

from fractions import Fraction

from flint import ctx

from exactrel.analysis.moments import needs_time
from exactrel.formats.assertions import printed_figure
from exactrel.methods.algorithm import costs_of
from exactrel.methods.tasks import ENCLOSURE, PROBABILITY
from exactrel.model.claim import Claim, Question
from exactrel.model.model import Model
from exactrel.numbers.balls import bits_for
from exactrel.numbers.value import SHOWN_DIGITS, Value
from exactrel.quantities.inquiry import Inquiry

FIRST_DIGITS = SHOWN_DIGITS
SPARED = (
    "a proven enclosure decides this claim, so the long fraction was not computed; "
    "--method product-tree gives it"
)

_QUANTITIES = ("reliability", "unreliability", "availability", "unavailability")
# Estimated microseconds, so that the same model always gets the same kind of value.
_CHEAP_FRACTION, _CHEAP_FRACTION_TO_PRINT = 10_000_000, 2_000_000
_LEAST_GAIN = 4
# A second opinion on such an enclosure has 9 digits or more.
_CHECKED_SHARE = Fraction(3, 10**9)


def enclosure_pays(inquiry: Inquiry, model: Model, question: Question) -> bool:
    """Whether the fraction is neither asked for nor cheap, and an enclosure is far cheaper."""
    options = inquiry.options
    if options.method or options.cross_check or options.digits:
        return False
    if question.quantity not in _QUANTITIES or question.approximation or question.units:
        return False
    if model.groups or not any(model.structure.kind in it.systems for it in ENCLOSURE.algorithms):
        return False
    study = inquiry.study(model, question, FIRST_DIGITS)
    demand = study.declared.demands[question.demand or ""]
    if demand.is_sum or study.pieces() or (study.time is None and needs_time(model)):
        return False
    if study.numbers != {"rational"}:
        return False
    problem, bits = study.plain_problem(demand.view), bits_for(FIRST_DIGITS)
    if problem.is_too_long or problem.bits < 2 * _LEAST_GAIN * bits:
        return False
    with ctx.workprec(bits + 64):
        enclosures = costs_of(ENCLOSURE.algorithms, problem, demand.requirement).values()
    if not enclosures:
        return False
    fraction = min(costs_of(PROBABILITY.algorithms, problem, demand.requirement).values())
    cheap = _CHEAP_FRACTION_TO_PRINT if options.only_prints else _CHEAP_FRACTION
    return fraction > max(cheap, _LEAST_GAIN * min(enclosures))


def as_far_as_checked(probability: Value) -> Value:
    """Widened to all that a second opinion might let pass."""
    margin = _CHECKED_SHARE * min(probability.upper, 1 - probability.lower)
    return Value(probability.lower - margin, probability.upper + margin)


def can_diagnose(claim: Claim, value: Value) -> bool:
    """The search for the cause of a wrong figure needs three digits more than are printed."""
    if claim.printed is None:
        return True
    return 1000 * (value.upper - value.lower) <= printed_figure(claim.printed)[1]
