"""The [[claims]] section."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any

from exactrel.errors import InputError, at, quoted, unknown
from exactrel.formats.assertions import AssertionSection, read_assertion
from exactrel.formats.questions import QuestionSection, quantity_in, question_keys, read_question
from exactrel.model.claim import Claim, Question, Variant, Verdict
from exactrel.model.model import Model
from exactrel.numbers.digits import exact_text
from exactrel.numbers.expressions.text import real_text
from exactrel.numbers.rational import Rational
from exactrel.reading.fields import Name, Text, is_list, one_of
from exactrel.reading.reals import read_rational, unbound
from exactrel.reading.scope import current_scope
from exactrel.reading.sections import Section, Table, each_at, keys_of, known_keys, read_section

Variants = Callable[[Variant], Model]
"""Gives the model that a claim is about."""


class MinusSection(Section):
    model: Text | None = None
    set: dict[str, Any] | None = None
    demand: Name | None = None
    time: Any = None
    terms: Any = None
    series: Any = None
    component: Any = None
    units: Any = None


class FrameSection(Section):
    id: Name
    set: dict[str, Any] | None = None
    minus: MinusSection | None = None
    source: Text | None = None
    expect: Annotated[Verdict, one_of("confirmed", "refuted", "undecided")] | None = None
    note: Text | None = None


class ClaimSection(QuestionSection, AssertionSection, FrameSection):
    """Every key of a claim. Its three parts are read apart."""


def read_claims(tables: Sequence[object], variants: Variants) -> tuple[Claim, ...]:
    claims = each_at("claims", lambda table: _named_in_errors(table, variants), tables)
    seen: set[str] = set()
    for index, claim in enumerate(claims):
        if claim.id in seen:
            raise InputError(f"another claim has the id {claim.id!r}", "claims", index, "id")
        seen.add(claim.id)
    return tuple(claims)


def _named_in_errors(given: object, variants: Variants) -> Claim:
    """A claim's number says little if it comes from a row of a table."""
    try:
        return _claim(given, variants)
    except InputError as error:
        if isinstance(given, Mapping) and isinstance(given.get("id"), str) and error.file is None:
            error.cause += f" (in the claim {quoted(given['id'])})"
        raise


def _only(table: Table, keys: Sequence[str]) -> Table:
    return {key: value for key, value in table.items() if key in keys}


def _claim(given: object, variants: Variants) -> Claim:
    quantity = quantity_in(given if isinstance(given, Mapping) else {})
    table = known_keys(given, {*keys_of(ClaimSection), *question_keys(quantity)})
    frame = read_section(FrameSection, _only(table, keys_of(FrameSection)))
    asked, variant = _only(table, question_keys(quantity)), Variant(None, _settings(frame.set))
    model, outer = variants(variant), current_scope()
    with model.scope() as scope:
        question = replace(read_question(asked, model), variant=variant)
        section = read_section(AssertionSection, _only(table, keys_of(AssertionSection)))
        assertion, statement, written = read_assertion(section, quantity, model)
        for_all = _ranges(section.for_all, model)
    outer.used |= scope.used
    for name, (low, high) in (for_all or {}).items():
        statement += f", for {name} from {exact_text(low)} to {exact_text(high)}"
    if variant.settings:
        statement += f", with {', '.join(f'{name} = {text}' for name, text in variant.settings)}"
    minus = None
    if frame.minus is not None:
        with at("minus"):
            if quantity.form != "number":
                raise InputError("only a number can be subtracted")
            minus = _subtracted(frame.minus, asked, variant, variants)
        keys = frame.minus.given(*keys_of(MinusSection))
        changed = ", ".join(_change_text(key, getattr(frame.minus, key)) for key in keys)
        statement += f", as the excess over that of {changed}"
    return Claim(
        frame.id,
        question,
        assertion,
        statement,
        written,
        section.printed,
        for_all,
        minus,
        frame.source,
        frame.expect,
        frame.note,
    )


def _settings(given: Mapping[str, object] | None) -> tuple[tuple[str, str], ...]:
    settings = []
    for name, value in (given or {}).items():
        with at("set", name):
            settings.append((name, real_text(unbound(value))))
    return tuple(settings)


def _change_text(key: str, given: Any) -> str:
    if key != "set":
        return f"{key} {given}"
    return ", ".join(f"{name} = {text}" for name, text in _settings(given))


def _subtracted(section: MinusSection, asked: Table, own: Variant, variants: Variants) -> Question:
    """The claim's own `set` carries over, unless the other model is another file."""
    inherited = dict(own.settings) if section.model is None else {}
    variant = Variant(section.model, tuple((inherited | dict(_settings(section.set))).items()))
    changed = {key: getattr(section, key) for key in section.given(*keys_of(MinusSection))}
    model = variants(variant)
    units = variants(own).time_unit, model.time_unit
    if None not in units and units[0] != units[1]:
        cause = f"is in {units[1]}, and this model in {units[0]}"
        raise InputError(f"{cause}; a difference needs one 'time_unit'", "model")
    with model.scope():
        question = read_question(asked | _only(changed, keys_of(QuestionSection)), model)
    return replace(question, variant=variant)


def _ranges(
    given: dict[str, Any] | None, model: Model
) -> dict[str, tuple[Rational, Rational]] | None:
    if given is None:
        return None
    symbols = sorted({name for each in model.components for name in each.law.symbols})
    ranges = {}
    for name, ends in given.items():
        with at("for_all", name):
            numbers = list(map(read_rational, ends if is_list(ends) else [ends, ends]))
            if name not in symbols:
                raise InputError(unknown("symbol", name, symbols))
            if len(numbers) != 2 or numbers[0] > numbers[1]:
                raise InputError("give a number, or a range from low to high such as [0.9, 1]")
        ranges[name] = numbers[0], numbers[1]
    return ranges
