"""Questions about a model, and claims: what someone says that the answer is."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from exactrel.elements.performance import Performance
from exactrel.elements.time import Time
from exactrel.model.design import Units
from exactrel.numbers.quotients import Quotient
from exactrel.numbers.rational import Rational

Verdict = Literal["confirmed", "refuted", "undecided"]


@dataclass(frozen=True)
class Span:
    """The claim that a number lies in a closed interval; None leaves an end open."""

    lowest: Rational | None
    highest: Rational | None


StateVectors = tuple[tuple[int, ...], ...]
Assertion = Span | bool | StateVectors | Quotient


class Variant(NamedTuple):
    """Names a model that a claim is about, beside the one that holds it."""

    file: str | None = None
    settings: tuple[tuple[str, str], ...] = ()
    """Parameters, with the expressions that replace theirs."""


SAME = Variant()


@dataclass(frozen=True)
class Question:
    """A quantity, and the keys that say what it is about, resolved against its model."""

    quantity: str
    variant: Variant = SAME
    demand: str | None = None
    time: Time | None = None
    axis: int = 0
    component: str | None = None
    performance: Performance = ()
    states: tuple[int, ...] = ()
    state: int | None = None
    units: Units | None = None
    criterion: str | None = None
    rule: tuple[str, int, int] | None = None
    """The curve, the alignment level and the number of designs of the horse-racing rule."""
    series: str | None = None
    terms: int = 0
    term: int = 0
    approximation: str | None = None
    own: Any = None
    """The keys that only this quantity has, as its section read them."""


@dataclass(frozen=True)
class Claim:
    id: str
    question: Question
    assertion: Assertion
    statement: str
    written: str
    """The key and the figure alone, which no change of wording affects."""
    printed: str | None = None
    for_all: Mapping[str, tuple[Rational, Rational]] | None = None
    minus: Question | None = None
    """The claim is about the answer to its own question less the answer to this one."""
    source: str | None = None
    expect: Verdict | None = None
    note: str | None = None
