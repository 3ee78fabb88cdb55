"""Expressions as shared, immutable nodes, with the arithmetic that needs no rounding."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, ClassVar, TypeVar
from weakref import WeakValueDictionary

from exactrel.errors import InputError
from exactrel.numbers.rational import Rational, simplest

_Result = TypeVar("_Result")

MAX_BITS = 400_000
_MAX_DEPTH = 250


class Expression:
    """An operator and its arguments, or a name. Equal expressions are one object, so a parameter
    that is used a thousand times is stored and evaluated once."""

    _existing: ClassVar[WeakValueDictionary[object, "Expression"]] = WeakValueDictionary()

    operator: str
    arguments: tuple["Real", ...]
    name: str
    names: frozenset[str]
    has_time: bool
    depth: int

    def __new__(
        cls, operator: str, arguments: tuple["Real", ...] = (), name: str = ""
    ) -> "Expression":
        key = operator, arguments, name
        if (existing := cls._existing.get(key)) is not None:
            return existing
        node = super().__new__(cls)
        inner = [each for each in arguments if isinstance(each, Expression)]
        node.operator, node.arguments, node.name = key
        node.names = frozenset([name] if name else []).union(*(each.names for each in inner))
        node.has_time = operator == "time" or any(each.has_time for each in inner)
        node.depth = 1 + max((each.depth for each in inner), default=0)
        if node.depth > _MAX_DEPTH:
            raise InputError(f"an expression may be nested at most {_MAX_DEPTH} deep")
        cls._existing[key] = node
        return node

    def __reduce__(self) -> tuple[Any, ...]:
        return Expression, (self.operator, self.arguments, self.name)

    # There is no `/`: between two ints Python would make a float of it. Use `quotient`.
    def __add__(self, other: "Real") -> "Real":
        return total([self, other])

    def __radd__(self, other: "Real") -> "Real":
        return total([other, self])

    def __sub__(self, other: "Real") -> "Real":
        return total([self, -other])

    def __rsub__(self, other: "Real") -> "Real":
        return total([other, -self])

    def __mul__(self, other: "Real") -> "Real":
        return product([self, other])

    def __rmul__(self, other: "Real") -> "Real":
        return product([other, self])

    def __neg__(self) -> "Real":
        return product([-1, self])


Real = Rational | Expression
"""A rational where it is known to be one. Otherwise it may be irrational, or hold symbols or the
mission time."""

TIME = Expression("time")


def named(name: str) -> Expression:
    return Expression("name", (), name)


def is_constant(real: Real) -> bool:
    """Whether it is one number, rational or not."""
    return not isinstance(real, Expression) or not (real.names or real.has_time)


def names_in(reals: Iterable[Real]) -> set[str]:
    return {name for each in reals if isinstance(each, Expression) for name in each.names}


def has_time(real: Real) -> bool:
    return isinstance(real, Expression) and real.has_time


def total(terms: Iterable[Real]) -> Real:
    """Like terms are collected, so that 1 - (1 - x) is x."""
    constant: Rational = 0
    multiples: dict[Expression, Rational] = {}
    waiting: list[tuple[Rational, Real]] = [(1, term) for term in reversed(list(terms))]
    while waiting:
        factor, term = waiting.pop()
        if not isinstance(term, Expression):
            constant += factor * term
            continue
        own, rest = _split(term)
        if rest.operator == "add":
            waiting += [(factor * own, each) for each in reversed(rest.arguments)]
        else:
            multiples[rest] = multiples.get(rest, 0) + factor * own
    kept = [product([factor, term]) for term, factor in multiples.items() if factor]
    return _joined("add", within_size(constant), kept, neutral=0)


def product(factors: Iterable[Real]) -> Real:
    constant: Rational = 1
    others: list[Real] = []
    for factor in factors:
        if isinstance(factor, Expression):
            own, rest = _split(factor)
            others.append(rest)
        else:
            own = factor
        constant = within_size(constant * own)
    return _joined("mul", constant, others, neutral=1) if constant else 0


def quotient(above: Real, below: Real) -> Real:
    if isinstance(below, Expression):
        return 0 if above == 0 else Expression("div", (above, below))
    if below == 0:
        raise InputError("it divides by 0")
    return product([above, 1 / Fraction(below)])


def within_size(number: Rational) -> Rational:
    if max(abs(number.numerator), number.denominator).bit_length() > MAX_BITS:
        raise InputError("its value has too many digits")
    return simplest(number)


def folded(
    real: Real,
    of_rational: Callable[[Rational], _Result],
    of_node: Callable[[Expression, list[_Result]], _Result],
    known: dict[Expression, _Result] | None = None,
) -> _Result:
    """Evaluate from the leaves up, each shared node once."""
    results = {} if known is None else known

    def visit(each: Real) -> _Result:
        if not isinstance(each, Expression):
            return of_rational(each)
        if each not in results:
            results[each] = of_node(each, list(map(visit, each.arguments)))
        return results[each]

    return visit(real)


def _split(term: Expression) -> tuple[Rational, Expression]:
    """Its rational factor, and the rest."""
    if term.operator != "mul" or isinstance(factor := term.arguments[0], Expression):
        return 1, term
    first, *others = term.arguments[1:]
    is_alone = isinstance(first, Expression) and not others
    return factor, first if is_alone else Expression("mul", (first, *others))  # type: ignore[return-value]


def _joined(operator: str, constant: Rational, others: list[Real], neutral: int) -> Real:
    parts = others if constant == neutral and others else [constant, *others]
    return parts[0] if len(parts) == 1 else Expression(operator, tuple(parts))
