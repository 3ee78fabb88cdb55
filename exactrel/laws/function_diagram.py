"""Function diagrams: a component's states, derived from its links (Tian 2007, section 5.3.4)."""

from collections.abc import Callable, Mapping
from functools import cached_property
from itertools import product
from math import prod
from typing import Any

from exactrel.elements.performance import Performance
from exactrel.elements.random_models import Choose, probabilities
from exactrel.errors import InputError, at, unknown
from exactrel.laws.fixed import Fixed
from exactrel.laws.law import Law, LawKeys
from exactrel.numbers.rational import Rational, simplest
from exactrel.reading.fields import Items, Number, Probability, is_list
from exactrel.reading.sections import Section, Table, declare, each_at, read_section

MAX_LINKS = 16
_MAX_NESTING = 20

Condition = Callable[[Mapping[str, bool]], bool]


class ConditionSection(Section):
    all: Items[Any] | None = None
    any: Items[Any] | None = None
    negated: Any = declare(default=None, spelt="not")


class LevelSection(Section):
    when: Any
    value: Number


class FunctionDiagramKeys(LawKeys):
    name = "function-diagram"
    selectors = ("links", "functions")
    meaning = "a function diagram, which gives the performances too"

    links: dict[str, Probability] | None = None
    functions: dict[str, Any] | None = None

    @cached_property
    def _states(self) -> tuple[Fixed, dict[str, list[Rational]]]:
        return _derived(self.links or {}, self.functions or {})

    def law(self, component: str) -> Law:
        return self._states[0]

    def performance(self) -> Mapping[str, list[Rational]]:
        return self._states[1]

    @staticmethod
    def random(choose: Choose) -> Table:
        links = {name: probabilities(choose, 2)[1] for name in ("motor", "drive")}
        return {"links": links, "functions": {"turning": {"all": list(links)}}}


def _derived(
    links: Mapping[str, Rational], functions: Mapping[str, object]
) -> tuple[Fixed, dict[str, list[Rational]]]:
    """One state for each combination of values that can occur, the first function fastest."""
    if not links or not functions or "" in functions:
        raise InputError("a function diagram needs both 'links' and named 'functions'")
    if len(links) > MAX_LINKS:
        raise InputError(f"a component may have at most {MAX_LINKS} links", "links")
    levels = []
    for name, given in functions.items():
        with at("functions", name):
            levels.append(_levels(given, links))
    states: dict[Performance, Rational] = {}
    for working in product((False, True), repeat=len(links)):
        up = dict(zip(links, working, strict=True))
        values = tuple(max((v for holds, v in each if holds(up)), default=0) for each in levels)
        chance = prod(p if up[name] else 1 - p for name, p in links.items())
        states[values] = states.get(values, 0) + chance
    ordered = sorted(states, key=lambda values: values[::-1])
    columns = {name: [values[i] for values in ordered] for i, name in enumerate(functions)}
    return Fixed(tuple(simplest(states[values]) for values in ordered)), columns


def _levels(given: Any, links: Mapping[str, Rational]) -> list[tuple[Condition, Rational]]:
    if not is_list(given):
        return [(_condition(given, links, _MAX_NESTING), 1)]
    levels = []
    for index, table in enumerate(given):
        with at(index):
            level = read_section(LevelSection, table)
            with at("when"):
                levels.append((_condition(level.when, links, _MAX_NESTING), level.value))
    return levels


def _condition(given: object, links: Mapping[str, Rational], depth_left: int) -> Condition:
    if isinstance(given, str):
        if given not in links:
            raise InputError(unknown("link", given, links))
        return lambda up: up[given]
    if depth_left == 0:
        raise InputError(f"conditions may be nested at most {_MAX_NESTING} deep")
    section = read_section(ConditionSection, given)
    if len(section.given("all", "any", "negated")) != 1:
        raise InputError("give one of 'all', 'any' and 'not'")
    if section.negated is not None:
        with at("not"):
            inner = _condition(section.negated, links, depth_left - 1)
        return lambda up: not inner(up)
    key, combine = ("any", any) if section.all is None else ("all", all)
    members = getattr(section, key)
    parts = each_at(key, lambda each: _condition(each, links, depth_left - 1), members)
    return lambda up: combine(part(up) for part in parts)


MEMBERS = (FunctionDiagramKeys,)
