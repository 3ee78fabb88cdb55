"""Puts values in place of names, and works out whatever then can be."""

from collections.abc import Callable

from exactrel.errors import InputError, unknown
from exactrel.numbers.expressions import lifetimes, periodic_tests
from exactrel.numbers.expressions.deviates import DEVIATES
from exactrel.numbers.expressions.evaluation import certain_sign
from exactrel.numbers.expressions.functions import SMOOTH, STEPWISE, Function
from exactrel.numbers.expressions.tree import (
    TIME,
    Expression,
    Real,
    is_constant,
    named,
    product,
    total,
)

_AT_ONCE: dict[str, Function] = {
    "add": (lambda *terms: total(terms), None),
    "mul": (lambda *factors: product(factors), None),
    "time": (lambda: TIME, (0,)),
    **SMOOTH,
    "exponential": (lifetimes.exponential, (2,)),
    "glm": (lifetimes.repairable, (4,)),
}
_OF_NUMBERS: dict[str, Function] = {
    **STEPWISE,
    **DEVIATES,
    "weibull": (lifetimes.weibull, (4,)),
    "periodic_test": (periodic_tests.periodic_test, tuple(periodic_tests.ARGUMENTS)),
    "if": (lambda condition, then, otherwise: then if certain_sign(condition) else otherwise, (3,)),
}
FUNCTIONS = _AT_ONCE | _OF_NUMBERS


def bound(real: Real, value_of: Callable[[str], Real] = named, time: Real = TIME) -> Real:
    """`value_of` gives each name its value, or else the name again as a symbol."""
    results: dict[Expression, Real] = {TIME: time}

    def visit(each: Real) -> Real:
        if not isinstance(each, Expression):
            return each
        if each not in results:
            results[each] = value_of(each.name) if each.name else applied(each)
        return results[each]

    def applied(node: Expression) -> Real:
        function = function_of(node)
        # The branch that is not taken may have no value.
        if node.operator == "if" and is_constant(condition := visit(node.arguments[0])):
            return visit(node.arguments[1 if certain_sign(condition) else 2])
        arguments = tuple(map(visit, node.arguments))
        if node.operator in _OF_NUMBERS and not all(map(is_constant, arguments)):
            return Expression(node.operator, arguments)
        return function(*arguments)

    return visit(real)


def at_time(real: Real, time: Real) -> Real:
    return bound(real, time=time)


def function_of(node: Expression) -> Callable[..., Real]:
    if node.operator not in FUNCTIONS:
        raise InputError(unknown("function", node.operator, ("exp", "log", "sqrt", *FUNCTIONS)))
    function, counts = FUNCTIONS[node.operator]
    given = len(node.arguments)
    if given not in (counts or range(1, given + 1)):
        wanted = " or ".join(map(str, counts)) if counts else "one or more"
        noun = "argument" if wanted == "1" else "arguments"
        raise InputError(f"{node.operator}() takes {wanted} {noun}, and has {given}")
    return function
