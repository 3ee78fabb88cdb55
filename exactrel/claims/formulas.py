"""Claims about a result that depends on symbols."""

import random
from collections.abc import Mapping
from fractions import Fraction
from itertools import product

from flint import fmpq_mpoly

from exactrel.errors import InputError, LimitError
from exactrel.model.claim import Span, Verdict
from exactrel.model.component import Symbolic
from exactrel.model.model import Model
from exactrel.numbers.digits import brief_text
from exactrel.numbers.polynomial import (
    Formula,
    constant_term,
    in_one_ring,
    negative_point,
    polynomial_of,
    ring,
    substituted,
    symbols_of,
)
from exactrel.numbers.rational import Rational, to_flint
from exactrel.numbers.results import Outcome

Point = dict[str, Rational]
Ranges = Mapping[str, tuple[Rational, Rational]]

_MAX_CORNER_SYMBOLS = 12


def as_polynomial(outcome: Outcome) -> fmpq_mpoly:
    if isinstance(outcome, Formula):
        return polynomial_of(outcome)
    if outcome.exact is None:
        raise InputError("a claim about symbols needs a result that is a polynomial")
    return ring([]).constant(to_flint(outcome.exact))


def judge_identity(
    model: Model, outcome: Outcome, claimed: fmpq_mpoly
) -> tuple[Verdict, str | None]:
    """The verdict, and a counterexample: if possible one with valid probabilities."""
    truth, claimed, *rows = in_one_ring([as_polynomial(outcome), claimed, *_probabilities(model)])
    if truth == claimed:
        return "confirmed", None
    generator, names = random.Random(0), truth.context().names()
    fallback = None
    for attempt in range(2000):
        steps = 10 ** (1 + attempt // 400)
        top = steps // generator.choice((1, 2, 5)) - 1
        point: Point = {name: Fraction(generator.randint(1, top), steps) for name in names}
        ours, theirs, *probabilities = (
            constant_term(substituted(p, point)) for p in (truth, claimed, *rows)
        )
        if ours != theirs:
            fallback = (
                f"at {_text(point)} it is {brief_text(ours)}, and the formula {brief_text(theirs)}"
            )
            if min(probabilities, default=0) >= 0:
                break
    return "refuted", fallback


def judge_range(
    model: Model, outcome: Outcome, span: Span, ranges: Ranges
) -> tuple[Verdict, str | None]:
    truth = as_polynomial(outcome)
    for polynomial in (truth, *_probabilities(model)):
        for name in set(symbols_of(polynomial)) - ranges.keys():
            example = f"for_all = {{ {name} = [0.9, 1] }}"
            raise InputError(f"the model has the symbol {name!r}; give 'formula', or {example}")
    for polynomial in _probabilities(model):
        if point := _negative_point(polynomial, ranges):
            raise InputError(
                f"at {_text(point)} the probability {polynomial} is below 0", "for_all"
            )
    margins = [] if span.lowest is None else [truth - to_flint(span.lowest)]
    margins += [] if span.highest is None else [to_flint(span.highest) - truth]
    for margin in margins:
        if (point := _negative_point(margin, ranges)) is not None:
            return (
                "refuted",
                f"at {_text(point)} it is {brief_text(constant_term(substituted(truth, point)))}",
            )
    return "confirmed", None


def _negative_point(polynomial: fmpq_mpoly, ranges: Ranges) -> Point | None:
    """A symbol of degree 1 has its extremes at the ends of its range; one other may be free."""
    point: Point = {name: low for name, (low, _) in ranges.items()}
    polynomial = substituted(
        polynomial, {n: low for n, (low, high) in ranges.items() if low == high}
    )
    degrees = dict(zip(polynomial.context().names(), polynomial.degrees(), strict=True))
    *others, free = sorted(symbols_of(polynomial), key=degrees.__getitem__) or [""]
    if not free:
        return point if constant_term(polynomial) < 0 else None
    if len(others) > _MAX_CORNER_SYMBOLS:
        raise LimitError(f"a claim may range over at most {_MAX_CORNER_SYMBOLS + 1} symbols")
    for ends in product(*(ranges[name] for name in others)):
        corner = dict(zip(others, ends, strict=True))
        if (found := negative_point(substituted(polynomial, corner), *ranges[free])) is not None:
            return point | corner | {free: found}
    if any(degrees[name] > 1 for name in others):
        raise LimitError(
            "no counterexample was found, but a proof needs all symbols but one to be of degree 1"
        )
    return None


def _probabilities(model: Model) -> list[fmpq_mpoly]:
    laws = (each.law for each in model.components)
    return [p for law in laws if isinstance(law, Symbolic) for p in law.probabilities]


def _text(point: Point) -> str:
    return ", ".join(f"{name} = {brief_text(value)}" for name, value in point.items())
