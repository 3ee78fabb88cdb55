"""Claims: what someone says of a model, in a form that can be judged."""

from dataclasses import dataclass
from typing import Literal

from exactrel.model.component import Performance
from exactrel.numbers.rational import Rational

Verdict = Literal["confirmed", "refuted", "undecided"]


@dataclass(frozen=True)
class Span:
    """The claim that a number lies in a closed interval; None leaves an end open."""

    lowest: Rational | None
    highest: Rational | None


Vectors = tuple[tuple[int, ...], ...]
Assertion = Span | bool | Vectors


@dataclass(frozen=True)
class Quantity:
    """What can be claimed: the form of the answer, and the keys that say what it is about."""

    form: Literal["number", "truth", "vectors"]
    needs: tuple[str, ...] = ()
    takes: tuple[str, ...] = ()
    isolates: bool = True
    """Whether a `component` is taken as a system of its own."""


_OF_DEMAND = Quantity("number", needs=("demand",))
_VECTORS_OF_DEMAND = Quantity("vectors", needs=("demand",))
_OF_PERFORMANCE = Quantity("number", takes=("demand", "name"))

QUANTITIES = {
    "reliability": _OF_DEMAND,
    "unreliability": _OF_DEMAND,
    "loss_of_load": _OF_DEMAND,
    "unsupplied": Quantity("number", needs=("demand",), takes=("name",)),
    "unsupplied_total": Quantity("number", needs=("demand",), takes=("name",)),
    "mean": _OF_PERFORMANCE,
    "variance": _OF_PERFORMANCE,
    "highest": _OF_PERFORMANCE,
    "lowest": _OF_PERFORMANCE,
    "utility": Quantity("number", takes=("demand",)),
    "probability": Quantity("number", needs=("performance",), takes=("demand", "component")),
    "state_probability": Quantity("number", needs=("states",), takes=("component",)),
    "performance": Quantity("number", needs=("states",), takes=("demand", "component", "name")),
    "met": Quantity("truth", needs=("demand", "states")),
    "increasing": Quantity("truth", takes=("component",)),
    "path_vectors": _VECTORS_OF_DEMAND,
    "cut_vectors": _VECTORS_OF_DEMAND,
    "path_patterns": _VECTORS_OF_DEMAND,
    "cut_patterns": _VECTORS_OF_DEMAND,
    "path_vector_count": _OF_DEMAND,
    "cut_vector_count": _OF_DEMAND,
    "is_minimal_path_vector": Quantity("truth", needs=("demand", "states")),
    "is_minimal_cut_vector": Quantity("truth", needs=("demand", "states")),
    "monotone": Quantity("truth", takes=("demand",)),
    "coherent": Quantity("truth", takes=("demand",)),
    "equivalent_k": Quantity("vectors"),
    "nominal_k": _VECTORS_OF_DEMAND,
    "nominal_probability": Quantity("number", ("demand", "state"), ("component",), isolates=False),
    "rsdp_term": Quantity("number", needs=("demand", "term")),
    "bound": Quantity("number", needs=("demand", "series", "terms")),
    "bound_k": Quantity("vectors", needs=("demand", "series", "terms")),
}


@dataclass(frozen=True)
class Claim:
    id: str
    quantity: str
    assertion: Assertion
    statement: str
    """The assertion as it was written."""
    printed: str | None = None
    demand: str | None = None
    axis: int = 0
    component: int | None = None
    performance: Performance = ()
    states: tuple[int, ...] = ()
    state: int = 0
    series: str | None = None
    terms: int = 0
    term: int = 0
    source: str | None = None
    expect: Verdict | None = None
    note: str | None = None
