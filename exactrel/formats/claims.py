"""The [[claims]] section."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Annotated, Any

from exactrel.errors import InputError, at, quoted, unknown
from exactrel.formats.expressions import read_polynomial
from exactrel.formats.parts import check_states
from exactrel.formats.schema import (
    ByName,
    Items,
    Name,
    Number,
    Section,
    Text,
    Whole,
    all_by_name,
    each_at,
    field_reader,
    is_list,
    one_of,
    read_section,
)
from exactrel.formats.times import read_time
from exactrel.model.claim import QUANTITIES, Assertion, Claim, Span, Vectors, Verdict
from exactrel.model.component import UNNAMED, Symbolic
from exactrel.model.model import Model, find_component, find_demand
from exactrel.numbers.digits import exact_text, fraction_text
from exactrel.numbers.polynomial import symbols_of
from exactrel.numbers.rational import Rational, read_digits, read_number

_SUBJECT_KEYS = (
    "demand",
    "name",
    "component",
    "performance",
    "states",
    "state",
    "series",
    "terms",
    "term",
    "units",
    "criterion",
    "rule",
)
_VECTOR = r"\(\s*\d{1,9}(?:\s*,\s*\d{1,9})*\s*\)"


def _read_printed(given: object) -> str:
    if not isinstance(given, str):
        raise InputError('put the figure in quotes, as in "0.90": its digits set the precision')
    return given


class MinusSection(Section):
    model: Text | None = None
    demand: Name | None = None
    time: Any = None
    terms: Any = None
    series: Any = None
    component: Any = None
    units: Any = None


class RuleSection(Section):
    curve: Text
    alignment: Whole
    designs: Whole


class UnitsSection(Section):
    units: Items[dict[str, Whole]]


class ClaimSection(Section):
    id: Name
    quantity: Annotated[str, one_of(*QUANTITIES)] = "reliability"
    printed: Annotated[str, field_reader(_read_printed, str)] | None = None
    at_least: Number | None = None
    at_most: Number | None = None
    formula: Text | None = None
    for_all: dict[str, Any] | None = None
    time: Annotated[Any, field_reader(read_time)] = None
    minus: MinusSection | None = None
    demand: Name | None = None
    name: Text | None = None
    component: Name | None = None
    performance: ByName[Number] | None = None
    states: Items[Whole] | None = None
    state: Whole | None = None
    series: Annotated[str, one_of("upper", "lower", "second_lower")] | None = None
    terms: Whole | None = None
    term: Whole | None = None
    units: Any = None
    criterion: Text | None = None
    rule: RuleSection | None = None
    source: Text | None = None
    expect: Annotated[Verdict, one_of("confirmed", "refuted", "undecided")] | None = None
    note: Text | None = None


def read_claims(
    tables: Sequence[object], model: Model, other: Callable[[str], Model]
) -> tuple[Claim, ...]:
    """`other` loads another model that a claim names."""
    claims = each_at("claims", lambda table: _claim(table, model, other), tables)
    seen: set[str] = set()
    for index, claim in enumerate(claims):
        if claim.id in seen:
            raise InputError(f"another claim has the id {claim.id!r}", "claims", index, "id")
        seen.add(claim.id)
    return tuple(claims)


def _claim(table: Any, model: Model, other: Callable[[str], Model]) -> Claim:
    section = read_section(ClaimSection, table)
    quantity = QUANTITIES[section.quantity]
    for key in section.given(*_SUBJECT_KEYS):
        if key not in quantity.needs + quantity.takes:
            raise InputError(f"has no meaning for the quantity {section.quantity!r}", key)
    for key in quantity.needs:
        if key != "demand" and getattr(section, key) is None:
            raise InputError(f"the quantity {section.quantity!r} needs the key {key!r}")
    key = section.exactly_one("printed", "at_least", "at_most", "formula")
    figure = getattr(section, key)
    with at(key):
        assertion, statement = _assertion(section)
    for_all = _ranges(section.for_all, model)
    for name, (low, high) in (for_all or {}).items():
        statement += f", for {name} from {exact_text(low)} to {exact_text(high)}"
    if section.minus is not None:
        parts = (
            f"{key} {getattr(section.minus, key)}"
            for key in section.minus.given(*MinusSection.model_fields)
        )
        statement = f"{statement}, as the excess over that of {', '.join(parts)}"
    rule = section.rule
    claim = Claim(
        section.id,
        section.quantity,
        assertion,
        statement,
        f"{key} {figure if isinstance(figure, str) else fraction_text(figure)}",
        section.printed,
        state=section.state,
        time=section.time,
        for_all=for_all,
        series=section.series,
        terms=section.terms or 0,
        term=section.term or 0,
        criterion=section.criterion,
        rule=None if rule is None else (rule.curve, rule.alignment, rule.designs),
        source=section.source,
        expect=section.expect,
        note=section.note,
    )
    if section.minus is not None:
        with at("minus"):
            if quantity.form != "number":
                raise InputError("only a number can be subtracted")
            changed = section.minus
            second = model if changed.model is None else other(changed.model)
            own = {
                key: getattr(changed, key)
                for key in changed.given(*MinusSection.model_fields)
                if key != "model"
            }
            claim = replace(
                claim, minus=(second, _claim({**table, **own, "minus": None}, second, other))
            )
    return _with_subject(claim, section, model)


def _ranges(
    given: dict[str, Any] | None, model: Model
) -> dict[str, tuple[Rational, Rational]] | None:
    if given is None:
        return None
    laws = [each.law for each in model.components if isinstance(each.law, Symbolic)]
    symbols = {name: None for law in laws for p in law.probabilities for name in symbols_of(p)}
    ranges = {}
    for name, ends in given.items():
        with at("for_all", name):
            numbers = list(map(read_number, ends if is_list(ends) else [ends, ends]))
            if name not in symbols:
                raise InputError(unknown("symbol", name, symbols))
            if len(numbers) != 2 or numbers[0] > numbers[1]:
                raise InputError("give a number, or a range from low to high such as [0.9, 1]")
        ranges[name] = numbers[0], numbers[1]
    return ranges


def _assertion(section: ClaimSection) -> tuple[Assertion, str]:
    form = QUANTITIES[section.quantity].form
    if section.printed is None and form != "number":
        raise InputError(f"the quantity {section.quantity!r} is not a number; use 'printed'")
    if section.formula is not None:
        if section.for_all is not None:
            raise InputError("a formula is claimed for all values, so it takes no 'for_all'")
        return read_polynomial(section.formula), section.formula
    if section.at_least is not None:
        return Span(section.at_least, None), f"at least {exact_text(section.at_least)}"
    if section.at_most is not None:
        return Span(None, section.at_most), f"at most {exact_text(section.at_most)}"
    printed = (section.printed or "").strip()
    if form == "truth":
        if printed not in ("yes", "no"):
            raise InputError(unknown("answer", printed, ("yes", "no")))
        return printed == "yes", printed
    if form == "vectors":
        return _vectors(printed), printed
    figure, last_digit = read_digits(printed)
    half = Fraction(last_digit, 2)
    return Span(figure - half, figure + half), printed


def _vectors(printed: str) -> Vectors:
    if re.sub(rf"{_VECTOR}|[\s,]", "", printed):
        raise InputError(f'{quoted(printed)} is not vectors like "(2, 1, 0), (0, 1, 2)"')
    return tuple(
        tuple(map(int, re.findall(r"\d+", vector))) for vector in re.findall(_VECTOR, printed)
    )


def _with_subject(claim: Claim, section: ClaimSection, model: Model) -> Claim:
    """Resolve what the claim is about against the model."""
    quantity = QUANTITIES[claim.quantity]
    if section.demand is not None or "demand" in quantity.needs:
        claim = replace(claim, demand=find_demand(model, section.demand).name)
    if section.units is not None:
        from exactrel.formats.designs import read_units

        is_one = not is_list(section.units)
        tables = read_section(
            UnitsSection, {"units": [section.units] if is_one else section.units}
        ).units
        with at("units"):
            if section.component is not None:
                raise InputError("give only one of 'units' and 'component'")
            claim = replace(claim, units=read_units(tables[0] if is_one else tables, model))
    if section.component is not None:
        with at("component"):
            claim = replace(claim, component=find_component(model, section.component))
    if "name" in quantity.takes:
        with at("name"):
            claim = replace(claim, axis=_axis(section.name, model.performance_names))
    if section.performance is not None:
        with at("performance"):
            performance = all_by_name(section.performance, model.performance_names)
        claim = replace(claim, performance=performance)
    if section.states is not None:
        subjects = model.copies if claim.component is None else [model.components[claim.component]]
        with at("states"):
            check_states(section.states, subjects)
        claim = replace(claim, states=tuple(section.states))
    return claim


def _axis(name: str | None, names: tuple[str, ...]) -> int:
    if name is None:
        if len(names) > 1:
            raise InputError(f"say which performance is meant: {', '.join(map(repr, names))}")
        return 0
    if name not in names:
        raise InputError(unknown("performance", name, () if names == UNNAMED else names))
    return names.index(name)
