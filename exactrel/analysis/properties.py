"""Monotonicity, relevancy and coherency (Tian 2007, section 2.1.3)."""

from dataclasses import dataclass

from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.display import Displayed
from exactrel.elements.demand import Demand
from exactrel.errors import in_file
from exactrel.limits import Limits
from exactrel.model.model import Model, select_demands


@dataclass(frozen=True, kw_only=True)
class Witness:
    """States that meet a demand, and states one step better in one component that do not."""

    demand: str
    component: str
    met: tuple[int, ...]
    missed: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Properties(Displayed):
    witness: Witness | None
    irrelevant: tuple[str, ...]
    """The components whose state never decides whether a demand is met."""

    @property
    def monotone(self) -> bool:
        return self.witness is None

    @property
    def coherent(self) -> bool:
        return self.monotone and not self.irrelevant


def properties(
    model: Model, *, demand: str | None = None, limits: Limits | None = None
) -> Properties:
    """Whether the structure is monotone and coherent, whatever the probabilities.

    Args:
        model: From `load` or `build`.
        demand: The name of one demand; by default all.
        limits: On time and memory.

    Returns:
        A witness if it is not monotone, and the components that never matter.

    Raises:
        InputError: The demand is unknown.
        LimitError: A limit was reached.

    >>> pumps = {"pump": {"reliability": 0.9, "count": 3}}
    >>> model = exactrel.build({"components": pumps, "system": {"kind": "k-out-of-n", "k": 2}})
    >>> exactrel.properties(model).coherent
    True
    """
    with in_file(model.file):
        study = Study(model, Options(limits=limits or Limits()))
        return properties_for(study, select_demands(model, demand))


def properties_for(study: Study, demands: list[Demand]) -> Properties:
    from exactrel.methods.diagrams.structure import diagram_of, harmful_improvement

    study = study.of_events()
    study.require_one_structure()
    names = study.model.component_names
    witness = None
    unseen = set(range(len(names)))
    for demand in demands:
        problem = study.plain_problem(demand.view)
        for band, _ in demand.requirement.bands:
            if unseen:
                unseen -= {level.position for level in diagram_of(problem, band).levels}
            if witness is None and (pair := harmful_improvement(problem, band)):
                name = next(
                    name
                    for name, *states in zip(names, *pair, strict=True)
                    if states[0] != states[1]
                )
                witness = Witness(demand=demand.name, component=name, met=pair[0], missed=pair[1])
    return Properties(witness=witness, irrelevant=tuple(names[each] for each in sorted(unseen)))
