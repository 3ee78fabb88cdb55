"""The stochastic layer: the probabilities of basic events, and of common causes."""

from fractions import Fraction
from functools import reduce
from math import comb
from operator import add, mul, sub

from exactrel.errors import InputError, unknown
from exactrel.formats.open_psa.definitions import (
    Definition,
    Definitions,
    Scope,
    content,
    descendants,
    in_dependency_order,
    members_of,
    only_child,
)
from exactrel.formats.schema import read_probability, read_whole
from exactrel.formats.xml_tree import Element
from exactrel.numbers.balls import is_probability
from exactrel.numbers.exponentials import TIME, Exponentials, constant
from exactrel.numbers.rational import Rational, read_number

_ARITY = {"neg": 1, "exp": 1, "exponential": 2, "lognormal-deviate": 3}
_FOLDS = {"add": add, "sub": sub, "mul": mul}
_MODELS = ("beta-factor", "MGL", "alpha-factor")


class Expressions:
    def __init__(self, definitions: Definitions, notes: list[str]) -> None:
        self._definitions = definitions
        self._notes = notes
        self._units: set[str] = set()
        self._parameters: dict[Definition, Exponentials] = {}

    def probability(self, holder: Element, scope: Scope) -> Exponentials:
        value = self._held(holder, scope)
        if value.rational is not None:
            try:
                read_probability(value.rational)
            except InputError as error:
                holder.refuse(error.cause.partition(";")[0])
        if not value.needs_time and not is_probability(value):
            holder.refuse("the value is not a probability, from 0 to 1")
        return value

    def common_causes(self, group: Element, scope: Scope) -> dict[int, Exponentials]:
        """For each k, the probability of the event that fails k given members at once."""
        model, n = group.required("model"), len(members_of(group))
        if model not in _MODELS:
            group.refuse(unknown("or unsupported model", model, _MODELS))
        totals = [each for each in content(group) if each.tag == "distribution"]
        if len(totals) != 1:
            group.refuse("needs exactly one <distribution>")
        first = {"beta-factor": n, "MGL": 2, "alpha-factor": 1}[model]
        factors = self._factors(group, scope, range(first, n + 1))
        shares: dict[int, Rational] = {}
        if model == "beta-factor":
            shares = {1: 1 - factors[n], n: factors[n]}
        elif model == "MGL":
            reached: Rational = 1
            for k in range(1, max(factors) + 1):
                reached *= factors.get(k, 1)
                shares[k] = Fraction(reached * (1 - factors.get(k + 1, 0)), comb(n - 1, k - 1))
        else:
            mean_size = sum(k * alpha for k, alpha in factors.items())
            if mean_size == 0:
                group.refuse("the alpha factors are all 0")
            self._note("alpha factors are for non-staggered testing")
            for k, alpha in factors.items():
                shares[k] = Fraction(k * alpha, mean_size * comb(n - 1, k - 1))
        total = self.probability(totals[0], scope)
        return {k: total * constant(share) for k, share in shares.items()}

    def _factors(self, group: Element, scope: Scope, levels: range) -> dict[int, Rational]:
        given = [
            each
            for part in content(group)
            if part.tag not in ("members", "distribution")
            for each in (content(part) if part.tag == "factors" else [part])
        ]
        if not 1 <= len(given) <= len(levels):
            group.refuse(f"needs factors for levels {levels[0]} up to at most {levels[-1]}")
        factors = {}
        for level, factor in zip(levels, given, strict=False):
            if factor.tag != "factor":
                factor.refuse("not supported inside a common-cause group")
            factor.allow("level")
            if whole_attribute(factor, "level", level) != level:
                factor.refuse(f"expected level {level} here")
            value = self.probability(factor, scope).rational
            if value is None:
                factor.refuse("a factor must be a rational number")
            factors[level] = value
        return factors

    def _held(self, holder: Element, scope: Scope) -> Exponentials:
        for each in in_dependency_order(
            self._unread(holder, scope), lambda it: self._unread(it.element, it.scope)
        ):
            self._check_unit(each.element)
            self._parameters[each] = self._value(only_child(each.element, "expression"), each.scope)
        return self._value(only_child(holder, "expression"), scope)

    def _unread(self, holder: Element, scope: Scope) -> list[Definition]:
        named = (self._definitions.find(it, scope) for it in descendants(holder, ("parameter",)))
        return [each for each in named if each not in self._parameters]

    def _value(self, element: Element, scope: Scope) -> Exponentials:
        self._check_unit(element)
        if element.tag == "parameter":
            return self._parameters[self._definitions.find(element, scope)]
        if element.tag not in (*_ARITY, *_FOLDS, "div", "float", "int", "system-mission-time"):
            element.refuse("this kind of expression is not supported")
        element.allow("value", "unit")
        arguments = [self._value(each, scope) for each in content(element)]
        try:
            return self._apply(element, arguments)
        except InputError as error:
            if error.file is not None:
                raise
            element.refuse(error.cause)

    def _apply(self, element: Element, arguments: list[Exponentials]) -> Exponentials:
        tag, expected = element.tag, _ARITY.get(element.tag, 0)
        if tag in (*_FOLDS, "div"):
            expected = max(len(arguments), 1)
        if len(arguments) != expected:
            raise InputError(f"is supported with {expected} arguments, and has {len(arguments)}")
        if tag in ("float", "int"):
            return constant(read_number(element.required("value")))
        if tag == "system-mission-time":
            return TIME
        if tag in _FOLDS:
            return reduce(_FOLDS[tag], arguments)
        first, *others = arguments
        if tag == "div":
            divisor = reduce(mul, others, constant(1)).rational
            if not divisor:
                raise InputError("a divisor must be a rational number other than 0")
            return first * constant(1 / Fraction(divisor))
        if tag == "lognormal-deviate":
            self._note("each lognormal deviate stands for its mean")
            return first
        if tag == "exponential":
            if any(c < 0 for each in arguments for _, c in each.terms[-1:]):
                raise InputError("a rate or a time cannot be negative")
            return constant(1) - (constant(-1) * first * others[0]).exp()
        return first.exp() if tag == "exp" else constant(-1) * first

    def _check_unit(self, element: Element) -> None:
        unit = element.attributes.get("unit", "").removesuffix("-1")
        self._units |= {unit} & {"hours", "years"}
        if unit == "fit" or len(self._units) > 1:
            element.refuse("units are not converted; give every rate and time in hours or in years")

    def _note(self, note: str) -> None:
        if note not in self._notes:
            self._notes.append(note)


def whole_attribute(element: Element, name: str, default: int | None = None) -> int:
    if default is not None and name not in element.attributes:
        return default
    text = element.required(name)
    try:
        return read_whole(text)
    except InputError as error:
        element.refuse(f"{name}: {error.cause}")
