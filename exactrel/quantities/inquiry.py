"""From a question to its answer. Questions about the same model at the same time share a study."""

from collections.abc import Hashable
from dataclasses import replace

from exactrel.analysis.answer import Answer
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study, component_alone
from exactrel.limits import Budget
from exactrel.memory import Memory
from exactrel.model.claim import Question
from exactrel.model.model import Model
from exactrel.quantities.registry import QUANTITIES


class Inquiry:
    def __init__(
        self, options: Options, budget: Budget | None = None, shapes: Memory | None = None
    ) -> None:
        self.options = options
        self._budget = budget or Budget(options.limits, options.workers)
        self._shapes = shapes or Memory()
        self._studies: dict[Hashable, Study] = {}

    def answer(self, model: Model, question: Question, digits: int | None = None) -> Answer:
        quantity = QUANTITIES.find(question.quantity)
        study = self.study(model, question, digits)
        answer = quantity.find(study, question)
        caveat = quantity.caveat and quantity.caveat(study, question)
        return replace(answer, notes=(*answer.notes, caveat)) if caveat else answer

    def study(self, model: Model, question: Question, digits: int | None = None) -> Study:
        quantity = QUANTITIES.find(question.quantity)
        alone = question.component if quantity.isolates else None
        units = question.units if quantity.builds else None
        key = model, alone, units, question.time, digits
        if key not in self._studies:
            if units is not None:
                from exactrel.design.allocation import built

                model = built(model, units)
            if alone is not None:
                model = component_alone(model, alone)
            options = replace(self.options, digits=digits or self.options.digits)
            self._studies[key] = Study(model, options, question.time, self._budget, self._shapes)
        return self._studies[key]
