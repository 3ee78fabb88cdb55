"""A model at one time: what is in force, and how each component is distributed."""

from dataclasses import replace
from functools import lru_cache

from flint import arb, ctx, fmpq

from exactrel.analysis.laws import chains
from exactrel.errors import InputError
from exactrel.model.component import Chain, Component, Fixed, Intervals, Law, Lifetime, Symbolic
from exactrel.model.model import Model
from exactrel.model.time import Period, Time, in_force, time_text
from exactrel.numbers.balls import ball_of, is_probability
from exactrel.numbers.exponentials import Exponentials, constant
from exactrel.numbers.rational import Rational, from_flint


def change_times(model: Model) -> list[Rational]:
    times = {time for each in model.components for time, _ in each.changes}
    return sorted(times | {time for each in model.demands.values() for time, _ in each.changes})


def needs_time(model: Model) -> bool:
    return bool(change_times(model)) or any(_varies(each.law) for each in model.components)


def _varies(law: Law) -> bool:
    return isinstance(law, Chain) or (isinstance(law, Lifetime) and law.unreliability.needs_time)


def model_at(model: Model, time: Time) -> Model:
    """With the thresholds and demands of that time, and each law that is then rational as such."""
    components = tuple(
        replace(
            each,
            law=_law_at(each, time),
            threshold=in_force(each.threshold, each.changes, time),
            changes=(),
        )
        for each in model.components
    )
    demands = {
        name: replace(each, requirement=in_force(each.requirement, each.changes, time), changes=())
        for name, each in model.demands.items()
    }
    return replace(model, components=components, demands=demands)


def _law_at(component: Component, time: Time) -> Law:
    law = component.law
    if isinstance(law, Chain):
        if time == 0 or chains.is_stationary(law):
            return Fixed(law.initial)
        return Fixed(tuple(map(from_flint, chains.steady(law)))) if isinstance(time, str) else law
    if not isinstance(law, Lifetime):
        return law
    if isinstance(time, Period):
        _require_probability_throughout(component.name, law.unreliability)
        return law
    failed = law.unreliability.limit() if isinstance(time, str) else law.unreliability.at(time)
    if not is_probability(failed):
        cause = (
            f"at time {time_text(time)}, the probability of {component.name!r} is not from 0 to 1"
        )
        raise InputError(cause)
    return Lifetime(failed) if (q := failed.rational) is None else Fixed((q, 1 - q))


def _require_probability_throughout(name: str, function: Exponentials) -> None:
    """A constant plus one decaying exponential lies between its two ends."""
    varying = [shape for shape, _ in function.terms if shape.power or shape.rate]
    if len(varying) > 1 or any(shape.power or shape.rate > 0 for shape in varying):
        raise InputError(f"an average over time needs an exponential law, which {name!r} lacks")
    for end in (function.at(0), function.limit()):
        if not is_probability(end):
            raise InputError(f"the probability of {name!r} is not always from 0 to 1")


def balls(law: Chain | Lifetime, time: Time | None) -> tuple[arb, ...]:
    """The distribution at the precision in force."""
    if isinstance(law, Lifetime):
        return ball_of(law.unreliability), ball_of(constant(1) - law.unreliability)
    assert time is not None and not isinstance(time, str | Period)
    return tuple(chains.transient(law, time))


def stand_in(component: Component) -> tuple[fmpq, ...]:
    """A rational distribution in which just the same states can occur."""
    law = component.law
    possible = [True] * len(component.performance)
    if isinstance(law, Chain):
        possible = chains.reachable(law)
    elif isinstance(law, Intervals):
        spare = 1 - sum(law.low)
        possible = [
            bool(low or (high and spare)) for low, high in zip(law.low, law.high, strict=True)
        ]
    elif not isinstance(law, Lifetime):
        possible = [p != 0 for p in law.probabilities]
    shares = [can * (2 * state + 3) for state, can in enumerate(possible)]
    return tuple(fmpq(share, sum(shares)) for share in shares)


def has_one_support(component: Component) -> bool:
    """Whether the same states can occur in every distribution that the law allows."""
    law = component.law
    if isinstance(law, Intervals):
        return all(low or not p for low, p in zip(law.low, stand_in(component), strict=True))
    return not isinstance(law, Symbolic)


@lru_cache(4096)
def mpmath_agrees(law: Chain | Lifetime, time: Time | None, bits: int) -> bool:
    """The second opinion, from code that shares nothing with Arb."""
    import mpmath

    def real(number: Rational) -> object:
        return mpmath.mpf(number.numerator) / number.denominator

    with mpmath.workprec(bits + 100), ctx.workprec(bits):
        row = balls(law, time)
        if isinstance(law, Lifetime):
            terms = law.unreliability.terms
            failed = mpmath.fsum(real(c) * mpmath.exp(real(shape.offset)) for shape, c in terms)
            theirs = [failed, 1 - failed]
        else:
            assert time is not None and not isinstance(time, str | Period)
            rows = chains.generator(law).tolist()
            matrix = mpmath.matrix([[real(from_flint(rate) * time) for rate in r] for r in rows])
            with mpmath.extraprec(2 * int(mpmath.mag(1 + mpmath.norm(matrix)))):
                theirs = list(mpmath.matrix([list(map(real, law.initial))]) * mpmath.expm(matrix))
        slack = arb(0, arb(2) ** -ctx.prec)
        return all((ours + slack).overlaps(arb(p)) for ours, p in zip(row, theirs, strict=True))
