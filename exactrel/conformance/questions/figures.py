"""A case that asks for one number, such as an MTTF."""

from functools import cached_property

from exactrel.conformance.cases import Case, one_number
from exactrel.evaluation.evaluate import Request, Result, results_of
from exactrel.numbers.value import Value
from exactrel.quantities.inquiry import Inquiry

FIGURES = ("survival", "mttf", "frequency", "pfd_avg")


class FigureCase(Case):
    @cached_property
    def expected(self) -> Result:
        request = Request(self.demand, (self.time,), (self.quantity,))
        return results_of(self.model, request, Inquiry(self.options))[0]

    @property
    def answer_keys(self) -> tuple[str, ...]:
        return (self.quantity,)

    def truths(self) -> dict[str, Value]:
        found = self.expected.quantities or {}
        return {self.quantity: one_number(self.expected, found[self.quantity])}
