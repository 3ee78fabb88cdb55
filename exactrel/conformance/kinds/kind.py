"""What every further kind of case provides."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from exactrel.conformance.cases import Case, Description
from exactrel.conformance.questions.registry import QUESTIONS
from exactrel.elements.random_models import Choose
from exactrel.elements.time import time_text
from exactrel.model.model import Model


class Draft(NamedTuple):
    """A case that has no id yet."""

    description: Description
    quantity: str = "reliability"
    time: str | None = None
    extra: Mapping[str, str] = {}


@dataclass(frozen=True)
class Kind:
    name: str
    aimed: Callable[[], Iterable[tuple[str, Draft]]]
    """Each with its flag. Ids are permanent: add a case at the end of its flag."""
    generate: Callable[[Choose], Draft]
    misread: Callable[[Case], Iterable[tuple[str, Description]]]
    """The models that a program with some fault would take the case for, with the fault's flag."""
    questions: Callable[[Model], Iterable[tuple[str, str | None]]]
    """The quantities and times to ask of a user's own model."""
    features: Callable[[Draft], Iterable[str]] = field(default=lambda _: ())
    """Flags that follow from what a case holds."""

    def aimed_cases(self) -> Iterator[Case]:
        numbers = Counter[str]()
        for flag, draft in self.aimed():
            numbers[flag] += 1
            yield self.case(f"{self.name}-{flag}-{numbers[flag]}", draft, flag)

    def case(self, name: str, draft: Draft, flag: str | None = None) -> Case:
        description, quantity, time, extra = draft
        flags = () if flag is None else tuple(dict.fromkeys([flag, *self.features(draft)]))
        demand = next(iter(description.get("demands", "1")))
        return QUESTIONS[quantity](
            name, description, flags, demand, time, extra, self.name, quantity
        )


def reliabilities(model: Model) -> list[tuple[str, str | None]]:
    """At each time that the model's claims name."""
    times = (each.question.time for each in model.claims)
    texts = dict.fromkeys(time_text(time) for time in times if time is not None)
    return [("reliability", time) for time in texts] or [("reliability", None)]
