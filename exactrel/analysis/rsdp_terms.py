"""The terms of RSDP, as section 6.3.2 of the thesis shows them."""

from dataclasses import dataclass

from exactrel.analysis.answer import Answer
from exactrel.analysis.measures import Measure
from exactrel.analysis.solver import Options, Solution
from exactrel.analysis.study import Number, Study, study_at
from exactrel.elements.demand import Band, Demand
from exactrel.errors import InputError, in_file
from exactrel.limits import Limits
from exactrel.methods.problem import Problem
from exactrel.methods.unions.methods import Rsdp, disjoint_terms, union_for
from exactrel.methods.unions.union import Union
from exactrel.methods.vectors.find import asked_level
from exactrel.model.model import Model, find_demand
from exactrel.numbers.results import ValueOrFormula
from exactrel.numbers.scalar import divided


def rsdp_terms(
    model: Model,
    *,
    demand: str | None = None,
    time: Number | None = None,
    limits: Limits | None = None,
) -> list[tuple[tuple[int, ...], ValueOrFormula]]:
    """The terms of the recursive sum of disjoint products.

    Args:
        model: From `load` or `build`.
        demand: The name of a demand; needed if the model has several.
        time: As for `evaluate`.
        limits: On time and memory.

    Returns:
        Each vector with its term TM_i. For cut vectors the terms sum to the unreliability.

    Raises:
        InputError: The system is not given by vectors or as a network.
        LimitError: A limit was reached.

    >>> pumps = {"pump": {"reliability": 0.9, "count": 2}}
    >>> system = {"kind": "paths", "vectors": [[1, 0], [0, 1]]}
    >>> model = exactrel.build({"components": pumps, "system": system})
    >>> [(vector, term.exact) for vector, term in exactrel.rsdp_terms(model)]
    [((1, 0), Fraction(9, 10)), ((0, 1), Fraction(9, 100))]
    """
    with in_file(model.file):
        study = study_at(model, Options(limits=limits or Limits()), time)
        chosen = find_demand(study.model, demand)
        problem = study.plain_problem(chosen.view)
        union = _union(problem, chosen)
        tops = [len(copy.outputs) - 1 for copy in problem.copies]
        return [
            (
                tuple(
                    top - s if union.is_failure else s for top, s in zip(tops, vector, strict=True)
                ),
                rsdp_term(study, chosen, number).value,
            )
            for number, vector in enumerate(union.vectors, 1)
        ]


def rsdp_term(study: Study, demand: Demand, number: int) -> Answer:
    return study.measure(_Term(demand, number), demand.view)


@dataclass(frozen=True)
class _Term(Measure):
    demand: Demand
    number: int

    def of(self, problem: Problem, options: Options) -> Solution:
        union = _union(problem, self.demand)
        if not 1 <= self.number <= len(union.vectors):
            raise InputError(f"there are only terms 1 to {len(union.vectors)}")
        key = _Term, self.demand.name
        terms = problem.remember(key, lambda: list(disjoint_terms(union, union.vectors)))
        return Solution(divided(terms[self.number - 1], problem.total), Rsdp.name)


def _union(problem: Problem, demand: Demand) -> Union:
    band = demand.requirement
    if reason := Rsdp().declines(problem, band):
        raise InputError(f"RSDP does not apply: {reason}")
    level = asked_level(problem, band) if isinstance(band, Band) else None
    if level is None:
        raise InputError(
            "RSDP's terms need a demand that is just 'at_least'", "demands", demand.name
        )
    return union_for(problem, level)
