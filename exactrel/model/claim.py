"""Claims: what someone says of a model, in a form that can be judged."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from flint import fmpq_mpoly

from exactrel.model.component import Performance
from exactrel.model.design import Units
from exactrel.model.time import Time
from exactrel.numbers.rational import Rational

if TYPE_CHECKING:
    from exactrel.model.model import Model

Verdict = Literal["confirmed", "refuted", "undecided"]


@dataclass(frozen=True)
class Span:
    """The claim that a number lies in a closed interval; None leaves an end open."""

    lowest: Rational | None
    highest: Rational | None


Vectors = tuple[tuple[int, ...], ...]
Assertion = Span | bool | Vectors | fmpq_mpoly


@dataclass(frozen=True)
class Quantity:
    """What can be claimed: the form of the answer, and the keys that say what it is about."""

    form: Literal["number", "truth", "vectors"]
    needs: tuple[str, ...] = ()
    takes: tuple[str, ...] = ()
    isolates: bool = True
    """Whether a `component` is taken as a system of its own."""


_OF_DEMAND = Quantity("number", needs=("demand",), takes=("units",))
_VECTORS_OF_DEMAND = Quantity("vectors", needs=("demand",))
_OF_PERFORMANCE = Quantity("number", takes=("demand", "name", "units"))

_OF_STATE = Quantity("number", needs=("component", "state"), isolates=False)
IMPORTANCE = (
    "birnbaum",
    "fussell_vesely",
    "risk_decrease",
    "risk_achievement_worth",
    "risk_reduction_worth",
)

OF_DESIGNS = {
    "cost": Quantity("number", takes=("units",)),
    "weight": Quantity("number", takes=("units",)),
    "membership": Quantity("number", needs=("units",)),
    "preference": Quantity("number", needs=("units",)),
    "feasible": Quantity("truth", needs=("units",)),
    "optimal": Quantity("truth", needs=("units",), takes=("criterion",)),
    "not_dominated": Quantity("truth", needs=("units",)),
    "optimum": Quantity("number", takes=("criterion",)),
    "screened_cost": Quantity("number"),
    "screened_lowest": Quantity("number"),
    "screened_highest": Quantity("number"),
    "subset_size": Quantity("number", needs=("rule",)),
}

QUANTITIES = {
    "reliability": _OF_DEMAND,
    "unreliability": _OF_DEMAND,
    "reliability_low": _OF_DEMAND,
    "reliability_high": _OF_DEMAND,
    "uptime": _OF_DEMAND,
    "loss_of_load": _OF_DEMAND,
    "unsupplied": Quantity("number", needs=("demand",), takes=("name",)),
    "unsupplied_total": Quantity("number", needs=("demand",), takes=("name",)),
    "mean": _OF_PERFORMANCE,
    "variance": _OF_PERFORMANCE,
    "highest": _OF_PERFORMANCE,
    "lowest": _OF_PERFORMANCE,
    "utility": Quantity("number", takes=("demand", "units")),
    "probability": Quantity("number", needs=("performance",), takes=("demand", "component")),
    "state_probability": Quantity("number", needs=("states",), takes=("component",)),
    "performance": Quantity("number", needs=("states",), takes=("demand", "component", "name")),
    "met": Quantity("truth", needs=("demand", "states")),
    "increasing": Quantity("truth", takes=("component",)),
    "worst_case_probability": _OF_STATE,
    "best_case_probability": _OF_STATE,
    **dict.fromkeys(IMPORTANCE, Quantity("number", ("demand", "component"), ("state",), False)),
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
    **OF_DESIGNS,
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
    written: str
    """The key and the figure alone, which no change of wording affects."""
    printed: str | None = None
    demand: str | None = None
    axis: int = 0
    component: int | None = None
    performance: Performance = ()
    states: tuple[int, ...] = ()
    state: int | None = None
    time: Time | None = None
    for_all: Mapping[str, tuple[Rational, Rational]] | None = None
    minus: "tuple[Model, Claim] | None" = None
    """The claim is about its own quantity less this one."""
    units: Units | None = None
    criterion: str | None = None
    rule: tuple[str, int, int] | None = None
    """The curve, the alignment level and the number of designs of the horse-racing rule."""
    series: str | None = None
    terms: int = 0
    term: int = 0
    source: str | None = None
    expect: Verdict | None = None
    note: str | None = None
