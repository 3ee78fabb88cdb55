"""Generated models, from the registries."""

from collections.abc import Callable, Sequence
from functools import partial

from exactrel.conformance.cases import Description
from exactrel.dependence.registry import GROUPS
from exactrel.elements.performance import texts
from exactrel.elements.random_models import Choose, component, model, pick, probabilities, some
from exactrel.laws.law import LawKeys
from exactrel.laws.registry import LAWS
from exactrel.reading.sections import read_section
from exactrel.structures.registry import STRUCTURES

STANDARD_FAMILIES = (
    "weighted",
    "vector-weighted",
    "blocks",
    "k-out-of-n",
    "network",
    "paths",
    "cuts",
)
"""Those that a caller gets without asking. The list never grows, so that an adapter which passes
today keeps passing."""


def families() -> dict[str, Callable[[Choose], Description]]:
    """Those of the structures, and "grouped" for any of them with a group."""
    return _of_structures() | {"grouped": partial(with_a_group, kinds=("common-cause",))}


def _of_structures() -> dict[str, Callable[[Choose], Description]]:
    return {name: make for kind in STRUCTURES for name, make in kind.families.items()}


def _with_a_pair(choose: Choose) -> tuple[Description, list[Description]]:
    """A model in which two or more components have two states, with those components."""
    makers = [
        make for kind in STRUCTURES if not kind.brings_components for make in kind.families.values()
    ]
    for _ in range(20):
        description = pick(choose, makers)(choose)
        binary = [it for it in description["components"].values() if len(it["probability"]) == 2]
        if sum(each["count"] for each in binary) > 1:
            return description, binary
    pair = component(choose, range(2), 2)
    return model([pair], {"kind": "weighted"}, [{"at_least": "1"}]), [pair]


def with_a_law(choose: Choose, law: type[LawKeys]) -> Description:
    """A model of any structure, with that law in some of its components."""
    keys = law.random(choose)
    if read_section(law, keys).performance() is not None:
        # Its performances have names, which no other component has.
        return model([keys | {"count": choose(1, 3)}], {"kind": "weighted"}, [{"at_least": "1"}])
    description, binary = _with_a_pair(choose)
    for each in binary[: choose(1, 3)]:
        del each["probability"]
        each.update(law.random(choose))
    return description


def with_a_group(choose: Choose, kinds: Sequence[str]) -> Description:
    """A model of any structure, with a group of one of those kinds."""
    description, binary = _with_a_pair(choose)
    kind, members = GROUPS.find(pick(choose, kinds)), binary[: choose(2, 3)]
    shared = {"probability": probabilities(choose, 2)}
    for each in members:
        del each["probability"]
        each.update(shared if kind.gives_events else LAWS.find("exponential").random(choose))
    names = [
        name for name, it in description["components"].items() if any(it is m for m in members)
    ]
    size = sum(each["count"] for each in members)
    group = {"kind": kind.kind, "members": names} | kind.random(choose, size)
    return description | {"groups": [group]}


def with_chains(choose: Choose) -> tuple[Description, str]:
    """A model of repairable components, and a time. The rates are mild enough for doubles."""

    def make() -> Description:
        states = range(choose(2, 3))
        rates = [[str(choose(1, 5) * (i != j)) for j in states] for i in states]
        return {"rates": rates, "performance": texts(states), "count": 1}

    components = some(choose, make, 1, 3)
    need = {"at_least": str(choose(1, len(components)))}
    return model(components, {"kind": "weighted"}, [need]), pick(
        choose, ("1", "0.1", "0.5", "steady")
    )
