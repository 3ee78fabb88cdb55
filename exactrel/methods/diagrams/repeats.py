"""The probability of one diagram under many distributions in turn, as in a sweep."""

from collections.abc import Mapping

from flint import fmpq

from exactrel.limits import Budget
from exactrel.methods.diagrams.diagram import Diagram, weigh
from exactrel.methods.problem import Variable
from exactrel.numbers.scalar import Scalar, divided


class RepeatedWeighing:
    """A probability is the sum over one component's states of P(state) x P(true | state). So while
    only that component changes, one pass over the diagram for each of its states serves for all.
    The probabilities must be rational."""

    def __init__(self, diagram: Diagram) -> None:
        self._diagram = diagram
        self._rows: dict[int, tuple[Scalar, ...]] = {}
        self._last: Scalar = 0
        self._changing: list[int] = []
        self._times = 0
        self._given: list[Scalar] = []

    def probability(self, copies: Mapping[int, Variable], budget: Budget) -> Scalar:
        rows = {at: copy.probabilities for at, copy in copies.items()}
        changed = [at for at, row in rows.items() if row != self._rows.get(at)]
        if self._rows and not changed:
            return self._last
        if changed != self._changing:
            self._changing, self._times, self._given = changed, 0, []
        self._times += 1
        # Those passes are made only once twice as many have been spent on this component.
        if len(changed) == 1 and self._times > 2 * len(rows[changed[0]]):
            self._given = self._given or self._conditionals(copies, changed[0], budget)
            value = sum(p * given for p, given in zip(rows[changed[0]], self._given, strict=True))
        else:
            value = divided(*weigh(self._diagram, copies, budget))
        self._rows, self._last = rows, value
        return value

    def _conditionals(
        self, copies: Mapping[int, Variable], position: int, budget: Budget
    ) -> list[Scalar]:
        outputs = copies[position].outputs
        states = range(len(outputs))
        certain = (Variable(1, outputs, tuple(fmpq(int(s == at)) for s in states)) for at in states)
        return [
            divided(*weigh(self._diagram, {**copies, position: each}, budget)) for each in certain
        ]
