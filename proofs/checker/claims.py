"""Claims, and the rule that decides them."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from .enclosures import Enclosure
from .expressions import Scope, read_figure
from .library import THE_MODEL, Library
from .quantities.designs import built, design_of
from .quantities.expectations import EXPECTATIONS
from .quantities.importance import IMPORTANCE
from .quantities.optima import OF_DESIGNS
from .quantities.passages import OF_PASSAGES
from .quantities.question import Quantity, Question
from .quantities.screening import OF_SCREENINGS
from .quantities.states import OF_STATES
from .quantities.thesis import OF_THE_THESIS
from .reading import (
    Table,
    exact_text,
    only_key,
    read_name,
    read_names,
    read_table,
    read_word,
    require,
    rough_text,
)

QUANTITIES = (
    EXPECTATIONS | OF_STATES | IMPORTANCE | OF_DESIGNS | OF_SCREENINGS | OF_THE_THESIS | OF_PASSAGES
)

ASSERTIONS = ("printed", "at_least", "at_most")
REMARKS = ("id", "source", "note", "expect")
CHANGED_BY_MINUS = ("demand", "time", "component", "units", "series", "terms")


@dataclass(frozen=True)
class Span:
    """The values that make a claim true. The ends belong to it, and None leaves one open."""

    lowest: Fraction | None
    highest: Fraction | None

    def verdict(self, value: Enclosure) -> str:
        """Confirmed or refuted only if that holds wherever in its enclosure the value lies."""
        lowest = value.lower if self.lowest is None else self.lowest
        highest = value.upper if self.highest is None else self.highest
        if lowest <= value.lower and value.upper <= highest:
            return "confirmed"
        if value.upper < lowest or value.lower > highest:
            return "refuted"
        return "undecided"

    def __str__(self) -> str:
        ends = []
        if self.lowest is not None:
            ends.append(f"at least {exact_text(self.lowest)}")
        if self.highest is not None:
            ends.append(f"at most {exact_text(self.highest)}")
        return " and ".join(ends)


def read_span(claim: Table, is_truth: bool, scope: Scope) -> Span:
    key = only_key(claim, ASSERTIONS, "a claim")
    require("within" not in claim or (key == "printed" and not is_truth), "'within' needs a figure")
    if is_truth:
        answer = read_word(claim.get("printed"), "the answer", ["yes", "no"])
        return Span(Fraction(answer == "yes"), Fraction(answer == "yes"))
    if key == "at_least":
        return Span(scope.rational(claim[key], key), None)
    if key == "at_most":
        return Span(None, scope.rational(claim[key], key))

    require(isinstance(claim[key], str), "a printed figure must be in quotes")
    figure, last_digit = read_figure(claim[key])
    if "within" not in claim:
        # The rounding rule: the truth is within half a unit of the last digit. A tie counts.
        return Span(figure - last_digit / 2, figure + last_digit / 2)
    # |figure - truth| <= share * |truth|, solved for the truth.
    share = scope.rational(claim["within"], "within")
    require(0 <= share < 1, "'within' is supported from 0 to under 100%")
    ends = [figure / (1 + share), figure / (1 - share)]
    return Span(min(ends), max(ends))


def value_of(quantity: str, question: Question) -> Enclosure:
    if "units" in question.keys and quantity not in OF_DESIGNS:
        design = design_of(question.model)
        units = design.read_units(question.keys["units"])
        question = replace(question, model=built(design, units))
    return QUANTITIES[quantity].value(question)


def subject_text(keys: Table) -> str:
    words = [f"{key} {plain_text(value)}" for key, value in keys.items()]
    return f" ({', '.join(words)})" if words else ""


def plain_text(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {plain_text(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(plain_text(each) for each in value) + "]"
    return repr(value) if isinstance(value, str) else str(value)


@dataclass(frozen=True)
class Judgement:
    verdict: str
    words: str
    """The claim as it was understood, and the true value."""


def judge_claim(claim: Table, witness: object, library: Library, settings: Table) -> Judgement:
    name = read_word(claim.get("quantity", "reliability"), "the quantity", QUANTITIES)
    quantity: Quantity = QUANTITIES[name]
    subject_keys = ["time", *quantity.keys]
    other_keys = ["quantity", "set", "minus", "within", *ASSERTIONS, *REMARKS]
    read_table(claim, "the claim", optional=[*subject_keys, *other_keys])
    subject = {key: claim[key] for key in subject_keys if key in claim}
    own_settings = read_names(claim.get("set", {}), "set")
    settings = settings | own_settings
    model = library.model(THE_MODEL, settings)
    span = read_span(claim, quantity.is_truth, model.scope)
    words = name + subject_text(subject | ({"set": own_settings} if own_settings else {}))

    if "minus" in claim:
        require(not quantity.is_truth, "only a number can be subtracted")
        changeable = ["model", "set", *(key for key in CHANGED_BY_MINUS if key in subject_keys)]
        changes = read_table(claim["minus"], "minus", optional=changeable)
        words += f", less the same{subject_text(changes)},"
        other_file = read_name(changes.pop("model", THE_MODEL), "model")
        # What is set for this model does not carry over to another file.
        inherited = settings if other_file == THE_MODEL else {}
        other_settings = inherited | read_names(changes.pop("set", {}), "set")
        other_model = library.model(other_file, other_settings)
        time_units = {model.scope.time_unit, other_model.scope.time_unit} - {None}
        require(len(time_units) < 2, "the two models have different units of time")
        subtracted = value_of(name, Question(other_model, subject | changes))
        value = value_of(name, Question(model, subject)) - subtracted
    else:

        def is_decided_by(bounds: Enclosure) -> bool:
            return span.verdict(bounds) != "undecided"

        value = value_of(name, Question(model, subject, witness, is_decided_by))

    if quantity.is_truth:
        answer = "yes" if value.lower == 1 else "no"
        words += f" is claimed as {claim['printed']!r}; the answer is {answer}"
    else:
        words += f" is claimed to be {span}; it is {brief_text(value)}"
    return Judgement(span.verdict(value), words)


def brief_text(value: Enclosure) -> str:
    text = str(value)
    return text if len(text) <= 80 else f"about {rough_text(value.lower)}"
