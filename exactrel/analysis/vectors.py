"""Minimal path and cut vectors."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from exactrel.analysis.networks import network_graph
from exactrel.analysis.solver import Options, carry_out
from exactrel.analysis.study import Study
from exactrel.display import Displayed, Results
from exactrel.elements.demand import Band, Demand
from exactrel.errors import InputError, at, in_file
from exactrel.limits import Budget, Limits
from exactrel.methods.tasks import VECTORS
from exactrel.methods.vectors.family import Family, States, Wanted
from exactrel.methods.vectors.patterns import Permutations
from exactrel.model.model import Model, demands_with_a_structure


@dataclass(frozen=True, kw_only=True)
class Vectors(Displayed):
    """The minimal vectors of one demand. Iterate for tuples of states in component order."""

    demand: str
    count: int
    patterns: tuple[States, ...] | None
    """For a k-out-of-n system, the vectors of which all the others are permutations."""
    method: str
    checked_by: tuple[str, ...]
    not_checked: str | None = None
    """Why it has no second opinion, and which flag would get one."""
    _family: Family = field(repr=False)
    _model: Model = field(repr=False)

    def __iter__(self) -> Iterator[States]:
        return iter(self._family)

    def __contains__(self, states: Sequence[int]) -> bool:
        return len(states) == self._family.size and self._family.holds(states)

    def networks(self) -> Iterator[Any]:
        """For a network, each vector as a networkx multigraph.

        Each edge has a `component`, a `state`, its `capacity` in that state, and `directed`.
        """
        from_state = self._model.demands[self.demand].from_state
        return (network_graph(self._model, states, from_state) for states in self)

    def graph(self, limits: Limits | None = None) -> Any:
        """A layered `networkx.DiGraph` whose paths from "source" to "sink" are the vectors.

        Each edge has a `component`, its `position` in a vector, and a `state`.
        """
        import networkx

        budget, family, names = Budget(limits), self._family, self._model.component_names
        graph = networkx.DiGraph()
        graph.add_node("source", layer=0)
        graph.add_node("sink", layer=len(names))
        current: dict[Any, Any] = {family.start: "source"} if self.count else {}
        for layer, position in enumerate(family.order):
            following: dict[Any, Any] = {}
            for node, tail in current.items():
                budget.check(1500 * len(graph))
                for state, successor in family.moves(layer, node):
                    name = "sink" if layer + 1 == len(names) else (layer + 1, len(following))
                    head = following.setdefault(successor, name)
                    graph.add_node(head, layer=layer + 1)
                    graph.add_edge(
                        tail, head, component=names[position], position=position, state=state
                    )
            current = following
        return graph


def vectors(
    model: Model,
    *,
    demand: str | None = None,
    cuts: bool = False,
    cross_check: bool = False,
    limits: Limits | None = None,
) -> list[Vectors]:
    """The minimal path vectors of each demand, or its minimal cut vectors.

    Args:
        model: From `load` or `build`.
        demand: The name of one demand; by default all.
        cuts: Whether to find the cut vectors.
        cross_check: Whether every method that applies and is affordable must agree.
        limits: On time and memory.

    Returns:
        For each demand a family, which is counted at once and listed only on request.

    Raises:
        InputError: The demand is unknown, or the system is not monotone.
        LimitError: A limit was reached.
        DisagreementError: Two methods disagree, so there is no result.

    >>> pumps = {"pump": {"reliability": 0.9, "count": 3}}
    >>> model = exactrel.build({"components": pumps, "system": {"kind": "k-out-of-n", "k": 2}})
    >>> [paths] = exactrel.vectors(model)
    >>> sorted(paths)
    [(0, 1, 1), (1, 0, 1), (1, 1, 0)]
    """
    study = Study(model, Options(None, cross_check, limits or Limits()))
    with in_file(model.file):
        demands = demands_with_a_structure(model, demand)
        return Results(vectors_for(study, each, cuts) for each in demands)


def vectors_for(study: Study, demand: Demand, cuts: bool) -> Vectors:
    study = study.of_events()
    study.require_one_structure()
    problem, band = study.plain_problem(demand.view), demand.requirement
    with at("demands", demand.name):
        if not isinstance(band, Band):
            raise InputError("a random demand has no minimal vectors; give it 'at_least'")
        wanted = Wanted(band, cuts)
        solution = problem.remember(
            (VECTORS, wanted), lambda: carry_out(VECTORS, problem, wanted, study.options)
        )
    family = solution.answer
    return Vectors(
        demand=demand.name,
        count=family.count,
        patterns=tuple(family.patterns) if isinstance(family, Permutations) else None,
        method=solution.method,
        checked_by=solution.checked_by,
        not_checked=solution.not_checked,
        _family=family,
        _model=study.model,
    )


def family_of(found: Vectors) -> Family:
    return found._family


def cut_set_text(names: Sequence[str], states: States) -> str:
    failed = (name for name, state in zip(names, states, strict=False) if state == 0)
    return f"{{{', '.join(failed)}}}"
