"""Arithmetic on results, whether they are values or formulas."""

from dataclasses import replace

from flint import fmpq_mpoly

from exactrel.errors import InputError
from exactrel.numbers.polynomial import Formula, constant_term, polynomial_of
from exactrel.numbers.rational import Rational, from_flint, to_flint
from exactrel.numbers.scalar import Scalar
from exactrel.numbers.value import Value, exactly

Outcome = Value | Formula


def outcome_of(scalar: Scalar) -> Outcome:
    """Of a rational or a polynomial."""
    if not isinstance(scalar, fmpq_mpoly):
        return exactly(from_flint(scalar))
    return exactly(constant_term(scalar)) if scalar.is_constant() else Formula(scalar)


def numeric(outcome: Outcome) -> Value:
    if isinstance(outcome, Formula):
        raise InputError("this needs numbers, and the result depends on symbols")
    return outcome


def affine(outcome: Outcome, factor: Rational, offset: Rational = 0) -> Outcome:
    """offset + factor x outcome."""
    if isinstance(outcome, Formula):
        return outcome_of(polynomial_of(outcome) * to_flint(factor) + to_flint(offset))
    lower, upper = (
        offset + factor * end for end in (outcome.lower, outcome.upper)[:: 1 if factor > 0 else -1]
    )
    return replace(outcome, lower=lower, upper=upper)


def complement(outcome: Outcome) -> Outcome:
    return affine(outcome, -1, 1)


def plus(first: Outcome, second: Outcome) -> Value:
    a, b = numeric(first), numeric(second)
    is_sharp = a.sharp and b.sharp and not (a.is_range and b.is_range)
    total = Value(a.lower + b.lower, a.upper + b.upper, is_sharp, a.is_range or b.is_range)
    return replace(total, digits=a.digits)
