"""A case: one question for another implementation."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from exactrel.analysis.solver import Options
from exactrel.errors import InputError, LimitError
from exactrel.evaluation.evaluate import Request, Result, results_of
from exactrel.formats.model_file import build
from exactrel.formats.plain import plain_form
from exactrel.model.model import Model
from exactrel.numbers.value import Value
from exactrel.quantities.inquiry import Inquiry

Description = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Case:
    id: str
    description: Description
    flags: tuple[str, ...] = ()
    demand: str = "d"
    time: str | None = None
    extra: Mapping[str, str] = field(default_factory=dict)
    """A claim's keys for one further quantity, which is judged only if the answer has it."""

    @property
    def is_invalid(self) -> bool:
        """If so, the right answer is to refuse it."""
        return "invalid-input" in self.flags

    @property
    def kind(self) -> str:
        return str(self.description["system"]["kind"])

    @property
    def family(self) -> str:
        return self.kind if self.time is None else "markov"

    @property
    def components(self) -> int:
        return sum(each.get("count", 1) for each in self.description["components"].values())

    @cached_property
    def model(self) -> Model:
        return build(self.description)

    @cached_property
    def plain(self) -> Description:
        if self.is_invalid:
            return self.description
        spelt = plain_form(self.model)
        return spelt | {"demands": {self.demand: spelt["demands"][self.demand]}}

    @cached_property
    def expected(self) -> Result:
        """The suite's cases, which all have a flag, are cross-checked once by the tests."""
        inquiry = Inquiry(Options(checked=not self.flags))
        return results_of(self.model, Request(self.demand, (self.time,)), inquiry)[0]

    def require_one_answer(self) -> None:
        value = self.expected.reliability
        if self.expected.limit:
            raise LimitError(self.expected.limit)
        if not isinstance(value, Value) or value.is_range:
            raise InputError("the protocol has no form for intervals or symbols")

    def request(self) -> Description:
        when = {} if self.time is None else {"time": self.time}
        return {"id": self.id, "model": self.plain, "demand": self.demand} | when
