"""What every quantity says and does."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from exactrel.analysis.answer import Answer
from exactrel.analysis.study import Study
from exactrel.elements.demand import WHOLE, Demand, View
from exactrel.elements.time import Period, time_words
from exactrel.model.claim import Question, StateVectors
from exactrel.model.model import Model
from exactrel.reading.sections import Section, Table

Finder = Callable[[Study, Question], Answer]

Unit = Literal["probability", "time", "rate", "performance", "periods", "count", "band", ""]


@dataclass(frozen=True)
class Quantity:
    name: str
    meaning: str
    """For the manual."""
    find: Finder
    form: Literal["number", "truth", "vectors"] = "number"
    unit: Unit = ""
    needs: tuple[str, ...] = ()
    takes: tuple[str, ...] = ()
    """The keys of a claim that say what it is about. Every quantity takes `time`."""
    own_keys: type[Section] | None = None
    """Keys that no other quantity has. They reach `find` as the question's `own`."""
    entries: Callable[[Model], Mapping[str, Table]] | None = None
    """If it is a list of numbers: the own keys of each, by its label."""
    safer: Literal["higher", "lower"] | None = None
    """Which way the system is better, so that a wrong figure can be called optimistic."""
    isolates: bool = True
    """Whether a `component` is taken as a system of its own."""
    builds: bool = True
    """Whether `units` are built into a system, in place of being judged as a design."""
    is_total: bool = False
    """Whether it adds up over a period, in place of averaging."""
    is_timeless: bool = False
    """Whether it is about all time, so that it takes no `time`."""
    until: bool = False
    """Whether it is about all time up to its `time`."""
    confused_with: tuple[str, ...] = ()
    """Quantities that a wrong figure may have been."""
    canonical: Callable[[StateVectors], StateVectors] | None = None
    """For vectors: one spelling of those that mean the same."""
    called: Callable[[Model, Question], str | None] | None = None
    """Its name in the user's words, where that depends on the model."""
    caveat: Callable[[Study, Question], str | None] | None = None
    """What its name might wrongly suggest."""

    def noun(self, model: Model, question: Question) -> str:
        return (self.called and self.called(model, question)) or self.name

    def words(self, model: Model, question: Question) -> str:
        """What the value is, and when."""
        noun, time = self.noun(model, question), question.time
        if time is None:
            return noun
        if isinstance(time, str):
            return f"{noun} {'for ever' if self.until else 'in the steady state'}"
        when = time_words(time, model.time_unit)
        if isinstance(time, Period):
            return f"{noun} {'in total' if self.is_total else 'averaged'} over {when}"
        return f"{noun} {'until' if self.until else 'at'} time {when}"

    def with_unit(self, words: str, model: Model) -> str:
        """A time or a rate has one, if the model names its unit of time."""
        if model.time_unit is None or self.unit not in ("time", "rate"):
            return words
        unit = model.time_unit if self.unit == "time" else f"per {model.time_unit[:-1]}"
        return f"{words} ({unit})"


def asked_demand(study: Study, question: Question) -> Demand:
    return study.declared.demands[question.demand or ""]


def asked_view(study: Study, question: Question) -> View:
    return WHOLE if question.demand is None else asked_demand(study, question).view
