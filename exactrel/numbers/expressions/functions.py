"""The mathematical functions. Each gives a rational where it can, and checks its domain."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial, reduce
from math import floor

from flint import ctx, fmpz

from exactrel.errors import InputError
from exactrel.numbers.balls import enclosure
from exactrel.numbers.digits import magnitude
from exactrel.numbers.expressions.evaluation import ball, certain_sign
from exactrel.numbers.expressions.tree import (
    MAX_BITS,
    Expression,
    Real,
    is_constant,
    quotient,
    total,
    within_size,
)
from exactrel.numbers.rational import Rational

_RATIONAL_POINTS = {"cos": (0, 1), "cosh": (0, 1), "exp": (0, 1), "acos": (1, 0), "log": (1, 0)}
_INVERSES = {"exp": "log", "log": "exp"}
_COMPARISONS = {"eq": (0,), "df": (-1, 1), "lt": (-1,), "gt": (1,), "leq": (-1, 0), "geq": (0, 1)}


def elementary(name: str, argument: Real) -> Real:
    if is_constant(argument):
        if name == "log" and certain_sign(argument) <= 0:
            raise InputError("a logarithm needs a number above 0")
        if name in ("asin", "acos") and certain_sign(1 - argument * argument) < 0:
            raise InputError(f"{name}() needs a number from -1 to 1")
    point, value = _RATIONAL_POINTS.get(name, (0, 0))
    if argument == point:
        return value
    if isinstance(argument, Expression) and argument.operator == _INVERSES.get(name):
        return argument.arguments[0]
    return Expression(name, (argument,))


def exp(argument: Real) -> Real:
    return elementary("exp", argument)


def power(base: Real, exponent: Real) -> Real:
    exponent = total([exponent])
    if exponent == 0 or base == 1:
        return 1
    if exponent == 1:
        return base
    if base == 0 and is_constant(exponent):
        if certain_sign(exponent) < 0:
            raise InputError("it divides by 0")
        return 0
    if is_constant(base) and not isinstance(exponent, int) and certain_sign(base) < 0:
        raise InputError("a negative number has only whole powers")
    if not isinstance(exponent, Expression):
        if isinstance(base, Expression):
            if base.operator == "pow" and is_constant(base) and isinstance(exponent, int):
                return power(base.arguments[0], base.arguments[1] * exponent)
        elif (exact := _rational_power(base, exponent)) is not None:
            return exact
    return Expression("pow", (base, exponent))


def divide(above: Real, *divisors: Real) -> Real:
    for each in filter(is_constant, divisors):
        certain_sign(each)
    return reduce(quotient, divisors, above)


def _rational_power(base: Rational, exponent: Rational) -> Rational | None:
    size = max(abs(base.numerator), base.denominator).bit_length() - 1
    if size * max(exponent, -exponent) > MAX_BITS:
        raise InputError("a power has too many digits")
    degree, parts = exponent.denominator, (base.numerator, base.denominator)
    if degree > max(size, 1):
        return None
    roots = parts if degree == 1 else tuple(int(fmpz(each).root(degree)) for each in parts)
    if tuple(root**degree for root in roots) != parts:
        return None
    return within_size(Fraction(*roots) ** exponent.numerator)


def _log10(argument: Real) -> Real:
    logarithm = elementary("log", argument)
    if not isinstance(argument, Expression) and Fraction(10) ** magnitude(argument) == argument:
        return magnitude(argument)
    return quotient(logarithm, elementary("log", 10))


def floor_of(argument: Real) -> int:
    if not isinstance(argument, Expression):
        return floor(argument)
    with ctx.workprec(1024):
        value = enclosure(ball(argument))
    if floor(value.lower) != floor(value.upper):
        raise InputError("a value is too close to a whole number to round it")
    return floor(value.lower)


def _remainder(above: Real, below: Real) -> Real:
    """With the sign of the first argument, as in C."""
    ratio = divide(above, below)
    return above - below * (floor_of(ratio) if certain_sign(ratio) >= 0 else -floor_of(-ratio))


def _extreme(direction: int, *arguments: Real) -> Real:
    return reduce(lambda a, b: b if certain_sign(b - a) == direction else a, arguments)


def _compare(signs: tuple[int, ...], first: Real, second: Real) -> int:
    return int(certain_sign(first - second) in signs)


Function = tuple[Callable[..., Real], tuple[int, ...] | None]
"""With the numbers of arguments that it takes; None for one or more."""

SMOOTH: dict[str, Function] = {
    "div": (divide, None),
    "pow": (power, (2,)),
    "sqrt": (lambda argument: power(argument, Fraction(1, 2)), (1,)),
    "pi": (lambda: Expression("pi"), (0,)),
    "log10": (_log10, (1,)),
    "mean": (lambda *arguments: quotient(total(arguments), len(arguments)), None),
    **{
        name: (partial(elementary, name), (1,))
        for name in ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")
    },
    **{name: (partial(elementary, name), (1,)) for name in ("asin", "acos", "atan")},
}

STEPWISE: dict[str, Function] = {
    "abs": (lambda argument: certain_sign(argument) * argument, (1,)),
    "floor": (floor_of, (1,)),
    "ceil": (lambda argument: -floor_of(-argument), (1,)),
    "mod": (_remainder, (2,)),
    "min": (partial(_extreme, -1), None),
    "max": (partial(_extreme, 1), None),
    "not": (lambda argument: int(not certain_sign(argument)), (1,)),
    "and": (lambda *arguments: int(all(map(certain_sign, arguments))), None),
    "or": (lambda *arguments: int(any(map(certain_sign, arguments))), None),
    **{name: (partial(_compare, signs), (2,)) for name, signs in _COMPARISONS.items()},
}
"""These decide something, so they wait until their arguments are numbers."""
