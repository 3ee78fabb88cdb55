"""Basic events as components, and common-cause groups."""

from exactrel.dependence.common_cause import MODELS, lowest_level
from exactrel.errors import InputError
from exactrel.formats.open_psa.definitions import Scope, content, members_of
from exactrel.formats.open_psa.expressions import Expressions, whole_attribute
from exactrel.formats.xml_tree import Element
from exactrel.numbers.expressions.periodic_tests import ARGUMENTS
from exactrel.numbers.expressions.tree import TIME, Expression, Real
from exactrel.reading.fields import format_word
from exactrel.reading.sections import Table


def law_keys(holder: Element, scope: Scope, expressions: Expressions) -> Table:
    """A built-in of the mission time is the law of that name in a model file."""
    if not content(holder):
        return {"unquantified": True}
    value = expressions.unaliased(expressions.held_by(holder, scope))
    if not isinstance(value, Expression) or not value.arguments:
        return {"unreliability": value}
    *given, time = value.arguments
    if expressions.unaliased(time) is not TIME or any(map(expressions.has_time, given)):
        return {"unreliability": value}
    if value.operator == "exponential":
        return {"failure_rate": given[0]}
    if value.operator == "glm":
        return {"initial": [given[0], "rest"], "failure_rate": given[1], "repair_rate": given[2]}
    if value.operator == "weibull":
        return {"weibull": dict(zip(("scale", "shape", "location"), given, strict=True))}
    if value.operator == "periodic_test":
        table = dict(zip(ARGUMENTS[len(value.arguments)], given, strict=True))
        return {"periodic_test" if "repair_rate" in table else "tested": table}
    return {"unreliability": value}


def distribution_of(group: Element) -> Element:
    totals = [each for each in content(group) if each.tag == "distribution"]
    if len(totals) != 1:
        group.refuse("needs exactly one <distribution>")
    return totals[0]


def group_keys(group: Element, members: list[str], scope: Scope, expressions: Expressions) -> Table:
    try:
        model = format_word(group.required("model"), MODELS, "model")
    except InputError as error:
        group.refuse(error.cause)
    lowest, size = lowest_level(model, len(members)), len(members_of(group))
    given = [
        each
        for part in content(group)
        if part.tag not in ("members", "distribution")
        for each in (content(part) if part.tag == "factors" else [part])
    ]
    factors: dict[int, Real] = {}
    level = lowest - 1
    for factor in given:
        if factor.tag != "factor":
            factor.refuse("not supported inside a common-cause group")
        factor.allow("level")
        level = whole_attribute(factor, "level", level + 1)
        if not lowest <= level <= size or level in factors:
            factor.refuse(
                f"each level from {lowest} to {size} can be given once, and this is {level}"
            )
        factors[level] = expressions.held_by(factor, scope)
    for level in range(lowest, max(factors, default=lowest) + 1):
        if level not in factors:
            group.refuse(f"has no factor for level {level}")
    return {
        "kind": "common-cause",
        "members": members,
        "model": model,
        "factors": [factors[level] for level in sorted(factors)],
        "split": "probability",
    }
