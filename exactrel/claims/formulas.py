"""Claims about a result that depends on symbols."""

import random
from collections.abc import Mapping
from fractions import Fraction
from itertools import product

from flint import fmpq_mpoly

from exactrel.errors import InputError, LimitError
from exactrel.laws.symbolic import polynomials_of
from exactrel.model.claim import Span, Verdict
from exactrel.model.model import Model
from exactrel.numbers.digits import brief_text
from exactrel.numbers.formula import Formula, polynomial_of
from exactrel.numbers.polynomial import constant_term, negative_point, substituted
from exactrel.numbers.quotients import Quotient
from exactrel.numbers.rational import Rational, to_flint
from exactrel.numbers.results import ValueOrFormula, symbolic
from exactrel.numbers.rings import in_one_ring, symbols_of

Point = dict[str, Rational]
Ranges = Mapping[str, tuple[Rational, Rational]]

_MAX_CORNER_SYMBOLS = 12


def judge_identity(
    model: Model, value: ValueOrFormula, claimed: Quotient
) -> tuple[Verdict, str | None]:
    """The verdict, and a counterexample: if possible one with valid probabilities."""
    truth = symbolic(value)
    if truth == claimed:
        return "confirmed", None
    parts = truth.numerator, truth.denominator, claimed.numerator, claimed.denominator
    polynomials = in_one_ring([*parts, *_probabilities(model)])
    generator, names = random.Random(0), polynomials[0].context().names()
    fallback = None
    for attempt in range(2000):
        steps = 10 ** (1 + attempt // 400)
        top = steps // generator.choice((1, 2, 5)) - 1
        point: Point = {name: Fraction(generator.randint(1, top), steps) for name in names}
        a, b, c, d, *probabilities = (constant_term(substituted(p, point)) for p in polynomials)
        if b and d and a / b != c / d:
            ours, theirs = brief_text(a / b), brief_text(c / d)
            fallback = f"at {_text(point)} it is {ours}, and the formula {theirs}"
            if min(probabilities, default=0) >= 0:
                break
    return "refuted", fallback


def judge_range(
    model: Model, value: ValueOrFormula, span: Span, ranges: Ranges
) -> tuple[Verdict, str | None]:
    truth = polynomial_of(Formula(symbolic(value)))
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
    return polynomials_of([each.law for each in model.components])


def _text(point: Point) -> str:
    return ", ".join(f"{name} = {brief_text(value)}" for name, value in point.items())
