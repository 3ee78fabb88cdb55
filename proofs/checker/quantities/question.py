"""What a claim or a result is about."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from ..enclosures import ZERO, Enclosure, exactly
from ..long_run import intervals_of_tests, settled_cycle
from ..model import Model
from ..parts.components import Inventory
from ..parts.demands import Demand
from ..parts.times import Moment, Period, read_time
from ..reading import Table, read_name, require
from ..study import Measure, Study, study_of
from ..systems.fault_trees import FaultTree
from ..systems.open_psa import BasicEvents
from ..systems.vectors import States, read_state_vector
from ..systems.weighted import Weighted


@dataclass(frozen=True)
class Question:
    model: Model
    keys: Table
    """Those of the claim, such as its demand and its time."""
    witness: object = None
    """From the certificate: a design that may decide the claim."""
    is_decided_by: Callable[[Enclosure], bool] = lambda value: False
    """Whether bounds are already narrow enough, so that a long search can be spared."""
    time_share: Fraction = Fraction(1)

    def demand(self) -> Demand:
        demand = self.model.demand(self.keys.get("demand"))
        require(not demand.terms, f"this quantity is unsupported for the demand {demand.name!r}")
        return demand

    def terms(self) -> list[tuple[Fraction, "Question"]]:
        """Weights and plain questions. The demand's unreliability is their weighted sum."""
        demand = self.model.demand(self.keys.get("demand"))
        terms = []
        for term in demand.terms:
            model = model_with_top(self.model, demand.name, term.top)
            terms.append((term.weight, replace(self, model=model, time_share=term.time_share)))
        return terms or [(Fraction(1), self)]

    def only_term(self) -> "Question":
        (weight, question), *others = self.terms()
        require(weight == 1 and not others, "this quantity is unsupported for a sum")
        return question

    def from_state(self) -> int:
        return self.demand().from_state if "demand" in self.keys else 0

    def index(self) -> int:
        """Of the performance that is meant."""
        names = self.model.names
        if "name" not in self.keys:
            require(len(names) == 1, "it is not said which performance is meant")
            return 0
        name = read_name(self.keys["name"], "name")
        require(name in names, f"there is no performance {name!r}")
        return names.index(name)

    def states(self) -> States:
        has_other_events = isinstance(self.model.inventory, BasicEvents) or self.model.groups
        require(not has_other_events, "a state vector is unsupported for this model")
        return read_state_vector(self.keys.get("states"), self.model.inventory, self.model.scope)

    def alone(self) -> "Question":
        """If the claim names a component: about one copy of it, as a system of its own."""
        if "component" not in self.keys:
            return self
        name = read_name(self.keys["component"], "component")
        return replace(self, model=component_alone(self.model, name))

    def changes(self) -> list[Fraction]:
        """The times at which a threshold or a demand changes."""
        times: set[Fraction] = set()
        for component in self.model.inventory.components:
            times.update(time for time, _ in component.outputs.changes)
        for demand in self.model.demands.values():
            times.update(time for time, _ in demand.requirement.changes)
        return sorted(times)

    def time(self) -> Moment | Period:
        if "time" in self.keys:
            time = read_time(self.keys["time"], self.model.scope)
            if isinstance(time, Period):
                return Period(time.start * self.time_share, time.end * self.time_share)
            return time if time == "steady" else time * self.time_share
        is_ageing = any(each.law.changes_with_time for each in self.model.inventory.components)
        require(not is_ageing and not self.changes(), "the model changes with time: name a time")
        return Fraction(0)

    def at_one_moment(self) -> Study:
        time = self.time()
        require(not isinstance(time, Period), "this quantity is unsupported over a period")
        return study_of(self.model, time)

    def extremes(self, measure_at: Callable[[Moment], Measure]) -> tuple[Enclosure, Enclosure]:
        """The least and the greatest mean. They differ only under interval probabilities."""
        model = self.model
        time = self.time()
        if time == "steady" and intervals_of_tests(model):
            require(not self.changes(), "the long run is unsupported with both tests and changes")
            model, time = settled_cycle(model)
        if not isinstance(time, Period):
            return study_of(model, time).extremes(measure_at(time))
        # The average over a period is that of its pieces, in each of which nothing jumps.
        breaks = set(self.changes())
        for source in model.sources():
            breaks |= source.breaks(time)
        inside = sorted(each for each in breaks if time.start < each < time.end)
        least = ZERO
        greatest = ZERO
        for start, end in pairwise([time.start, *inside, time.end]):
            study = study_of(model, Period(start, end))
            measure = measure_at(start)
            is_one_corner = not inside or len(study.corners(measure)) == 1
            require(is_one_corner, "intervals are unsupported over a period with changes")
            least_of_piece, greatest_of_piece = study.extremes(measure)
            share = exactly((end - start) / (time.end - time.start))
            least = least + share * least_of_piece
            greatest = greatest + share * greatest_of_piece
        return least, greatest

    def mean(self, measure_at: Callable[[Moment], Measure]) -> Enclosure:
        """It encloses the mean for every distribution that fits the intervals."""
        least, greatest = self.extremes(measure_at)
        return Enclosure(least.lower, greatest.upper)


@dataclass(frozen=True)
class Quantity:
    value: Callable[[Question], Enclosure]
    keys: Sequence[str]
    """The keys, besides `time`, with which a claim may say what it is about."""
    is_truth: bool = False
    """If so, its value is 1 for yes and 0 for no."""


def truth(holds: bool) -> Enclosure:
    return exactly(int(holds))


@lru_cache(maxsize=32)
def component_alone(model: Model, name: str) -> Model:
    require(not is_in_group(model, name), "a member of a group cannot be taken alone")
    inventory = Inventory([replace(model.inventory.named(name), count=1)], model.inventory.names)
    multipliers = model.system.multipliers if isinstance(model.system, Weighted) else None
    return replace(model, inventory=inventory, groups=(), system=Weighted(inventory, multipliers))


@lru_cache(maxsize=32)
def model_with_top(model: Model, demand: str, top: str | None) -> Model:
    system = model.system
    if top is not None and isinstance(system, FaultTree):
        system = system.under(top)
    return replace(model, system=system, demands={demand: replace(model.demands[demand], terms=())})


def is_in_group(model: Model, name: str) -> bool:
    position = model.inventory.positions_of(name)[0]
    return any(position in group.positions for group in model.groups)
