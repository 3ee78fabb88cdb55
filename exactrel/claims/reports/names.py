"""What a report's names stand for in the model."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import TypeVar

from exactrel.elements.demand import Demand
from exactrel.errors import InputError, unknown
from exactrel.formats.open_psa.assembly import WITH_SUBSTITUTIONS
from exactrel.formats.open_psa.identifiers import identifier_for
from exactrel.formats.scram_report import ReportedEvent, Target
from exactrel.methods.cut_sets.products import Event
from exactrel.model.model import Model
from exactrel.structures.fault_tree import FaultTree

_Item = TypeVar("_Item")

DOWN, UP = range(1), range(1, 2)

Literal = Event | str
"""An event of the model, or the name of one that it lacks."""


class Names:
    """A name may also be the one that `export` gives, as `pump-1` for `pump#1`."""

    def __init__(self, model: Model, tree: FaultTree) -> None:
        self._model, self._names = model, model.component_names
        self._positions = _with_exported({name: at for at, name in enumerate(self._names)})
        self._causes = {
            key: name for name in self._names if name.endswith("]") for key in _keys_of_cause(name)
        }
        self._tops = _with_exported(
            {
                (each.view.top or tree.top).removesuffix(WITH_SUBSTITUTIONS): each
                for each in model.demands.values()
                if not each.is_sum and each.view.time_share == 1
            }
        )
        self._known: dict[ReportedEvent, Literal] = {}

    def demand(self, target: Target) -> Demand:
        name = "/".join(filter(None, [target.initiator, target.name]))
        for ending in _endings(target):
            if name + ending in self._model.demands:
                return self._model.demands[name + ending]
        if target.phase is None and name in self._tops:
            return self._tops[name]
        known = dict.fromkeys([*self._tops, *(it for it in self._model.demands if "/" in it)])
        cause = unknown("top event or sequence", name + _endings(target)[-1], known)
        raise InputError(
            f"{cause}; the model must be the report's revision, with all its files and the top '*'"
        )

    def sequences(self, initiator: Target) -> list[str]:
        """Of the initiating event, in its phase."""
        found = []
        for name in self._model.demands:
            first, _, rest = name.partition("/")
            sequence = rest.partition("/")[0]
            if first == initiator.name and rest.removeprefix(sequence) in _endings(initiator):
                found.append(sequence)
        return found

    def literal(self, event: ReportedEvent) -> Literal:
        if event not in self._known:
            name = event.members[0] if event.group is None else self._of_a_cause(event)
            if name in self._positions:
                self._known[event] = Event(self._positions[name], UP if event.is_negated else DOWN)
            else:
                self._known[event] = "not " * event.is_negated + name
        return self._known[event]

    def _of_a_cause(self, event: ReportedEvent) -> str:
        """The members of a private group are named without their container."""
        container, members = (event.group or "").rpartition(".")[0], tuple(sorted(event.members))
        return self._causes.get((container, members), f"{container}[{' '.join(members)}]")

    def text(self, literal: Literal) -> str:
        if isinstance(literal, str):
            return literal
        return "not " * (literal.states == UP) + self._names[literal.position]

    def product_text(self, literals: Iterable[Literal]) -> str:
        return f"{{{', '.join(sorted(map(self.text, literals)))}}}"


def _keys_of_cause(name: str) -> list[tuple[str, tuple[str, ...]]]:
    """The container and the members of an event such as `tree[a b]`."""
    container, _, inside = name[:-1].partition("[")
    members = inside.split()
    return [(container, tuple(sorted(own))) for own in (members, map(identifier_for, members))]


def _endings(target: Target) -> list[str]:
    """A demand names its alignment only if the model has several."""
    return [f"/{target.alignment}/{target.phase}", f"/{target.phase}"] if target.phase else [""]


def _with_exported(known: Mapping[str, _Item]) -> dict[str, _Item]:
    exported = {name: identifier_for(name) for name in known}
    uses = Counter(exported.values())
    return {new: known[name] for name, new in exported.items() if uses[new] == 1} | dict(known)
