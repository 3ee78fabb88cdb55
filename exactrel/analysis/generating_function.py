"""The universal generating function, handed out as a sympy polynomial."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import Any

from exactrel.analysis.distribution import Distribution, distribution
from exactrel.analysis.study import Number
from exactrel.elements.performance import UNNAMED
from exactrel.errors import InputError, LimitError
from exactrel.limits import Limits
from exactrel.model.model import Model
from exactrel.numbers.digits import exact_text
from exactrel.numbers.rational import common_denominator

# sympy's Poly is dense: it stores every coefficient up to the degree.
_MAX_DENSE_TERMS = 20_000_000


@dataclass(frozen=True)
class GeneratingFunction:
    """U(z) = the sum of probability x z^performance. `str` writes it as the papers do."""

    names: tuple[str, ...]
    terms: Mapping[tuple[Fraction, ...], Fraction]

    @property
    def origin(self) -> tuple[Fraction, ...]:
        """The performance that exponent 0 of `poly` stands for: 0, unless some is negative."""
        return tuple(min(Fraction(0), *column) for column in zip(*self.terms, strict=True))

    @property
    def step(self) -> tuple[Fraction, ...]:
        """What one unit of exponent of `poly` is worth: 1, unless some performance is not whole."""
        columns = zip(*self.terms, strict=True)
        return tuple(Fraction(1, common_denominator(column)) for column in columns)

    @property
    def poly(self) -> Any:
        """A `sympy.Poly` over QQ, one variable a name. Performance = origin + step x exponent."""
        import sympy

        scales = list(zip(self.origin, self.step, strict=True))
        coefficients = {
            tuple(
                (amount - origin) // step
                for amount, (origin, step) in zip(performance, scales, strict=True)
            ): sympy.QQ(probability.numerator, probability.denominator)
            for performance, probability in self.terms.items()
        }
        degrees = [max(column) + 1 for column in zip(*coefficients, strict=True)]
        if min(prod(degrees), len(coefficients) * sum(degrees)) > _MAX_DENSE_TERMS:
            raise LimitError("the exponents are too large for a sympy Poly; use as_expr()")
        return sympy.Poly.from_dict(coefficients, *self._variables(), domain=sympy.QQ)

    def as_expr(self) -> Any:
        """A sympy expression whose exponents are the performances themselves."""
        import sympy

        variables = self._variables()
        return sympy.Add(
            *(
                sympy.Rational(probability)
                * prod(z ** sympy.Rational(w) for z, w in zip(variables, performance, strict=True))
                for performance, probability in self.terms.items()
            )
        )

    def __str__(self) -> str:
        terms = []
        for performance in sorted(self.terms, reverse=True):
            exponent = ", ".join(map(exact_text, performance))
            if not exponent.replace(".", "").isdigit():
                exponent = f"({exponent})"
            terms.append(f"{exact_text(self.terms[performance])} z^{exponent}")
        return " + ".join(terms)

    def _variables(self) -> list[Any]:
        import sympy

        return [sympy.Symbol("z" if self.names == UNNAMED else f"z_{each}") for each in self.names]


def generating_function(
    model: Model,
    *,
    demand: str | None = None,
    component: str | None = None,
    time: Number | None = None,
    method: str | None = None,
    limits: Limits | None = None,
) -> GeneratingFunction:
    """The universal generating function of the system's performance.

    Args:
        model: From `load` or `build`.
        demand: As for `distribution`.
        component: The name of a component, to take one copy of it as the system.
        time: As for `evaluate`.
        method: The name of a method; by default the cheapest that applies.
        limits: On time and memory.

    Returns:
        Its terms, which are also a sympy polynomial.

    Raises:
        InputError: A name is unknown, or a time is needed.
        LimitError: A limit was reached.
        DisagreementError: Two methods disagree, so there is no result.

    >>> model = exactrel.load("examples/pumping-station.toml")
    >>> exactrel.generating_function(model, component="standby").as_expr()
    19*z**60/20 + 1/20
    """
    return from_distribution(
        distribution(
            model, demand=demand, component=component, time=time, method=method, limits=limits
        )
    )


def from_distribution(found: Distribution) -> GeneratingFunction:
    terms = {}
    for performance, probability in found.probabilities.items():
        if probability.exact is None:
            raise InputError("a generating function needs rational probabilities")
        terms[performance] = probability.exact
    return GeneratingFunction(found.names, terms)
