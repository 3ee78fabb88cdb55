"""One design, evaluated exactly as the system that it is."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce

from exactrel.analysis import measures
from exactrel.analysis.answer import Answer
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.components.component import Component
from exactrel.components.parts import Copies
from exactrel.design.compromises import score
from exactrel.design.resources import amount, has_resource, unit_amounts
from exactrel.display import Displayed
from exactrel.errors import InputError, LimitError
from exactrel.laws.fixed import Fixed, rational_row
from exactrel.model.design import COMPROMISES, RESOURCES, Design, Units
from exactrel.model.model import Model
from exactrel.numbers.results import numeric, plus
from exactrel.numbers.value import Value, exactly
from exactrel.structures.blocks import Block, Blocks


@dataclass(frozen=True, kw_only=True)
class Allocation(Displayed):
    subsystems: tuple[Mapping[str, int], ...]
    values: Mapping[str, Value]
    """By name: the reliability, the cost and whatever else the problem gives a meaning."""
    states: Mapping[str, Mapping[str, tuple[Fraction, ...]]] | None = None
    """If the components themselves were designed: each one's `probability` and `performance`."""
    _units: Units = field(default=(), repr=False)

    @property
    def units(self) -> dict[str, int]:
        return dict(sum(map(Counter, self.subsystems), Counter[str]()))


def design_of(model: Model) -> Design:
    if model.design is None:
        raise InputError("the model has no [design] section")
    return model.design


def named_units(model: Model, units: Units) -> tuple[Mapping[str, int], ...]:
    """For each subsystem, the components that it has any of."""
    return tuple(
        {
            model.components[index].name: n
            for index, n in zip(each.choices, counts, strict=True)
            if n
        }
        for each, counts in zip(design_of(model).subsystems, units, strict=True)
    )


def units_text(subsystems: Iterable[Mapping[str, int]]) -> str:
    return " | ".join(
        ", ".join(f"{n} x {name}" for name, n in each.items()) or "nothing" for each in subsystems
    )


def built(model: Model, units: Units) -> Model:
    """The design as a `blocks` system."""
    components: list[Component] = []
    blocks, start = [], 0
    for subsystem, counts in zip(design_of(model).subsystems, units, strict=True):
        pairs = zip(subsystem.choices, counts, strict=True)
        own = [replace(model.components[index], count=count) for index, count in pairs if count]
        parts = []
        for each in own or [Component("nothing", Fixed((1,)), ((0,),), (None,))]:
            parts.append(Copies(len(components), range(start, start + each.count)))
            components.append(each)
            start += each.count
        blocks.append(Block(subsystem.combine, tuple(parts)))
    system = Blocks(Block("min", tuple(blocks)))
    return replace(model, components=tuple(components), structure=system, claims=())


def resource(model: Model, units: Units, name: str) -> Value:
    design = design_of(model)
    if not has_resource(model, design, name):
        raise InputError(f"not every choice has a {name!r}")
    pairs = zip(design.subsystems, units, strict=True)
    return reduce(
        plus, (amount(design, name, unit_amounts(model, design, s, name), n) for s, n in pairs)
    )


def benefits(model: Model, units: Units, options: Options) -> dict[str, Answer]:
    """A design's reliability and its utility, as far as the problem has them."""
    demand, answers = design_of(model).demand, {}
    wanted = {name: each for name, each in model.demands.items() if name == demand}
    study = Study(replace(built(model, units), demands=wanted), options)
    if demand is not None:
        answers["reliability"] = study.reliability(demand)
    if model.utility is not None:
        answers["utility"] = study.measure(measures.utility(model.utility))
    return answers


def appraise(study: Study, units: Units) -> Allocation:
    """By the general methods, which share nothing with the search that proposed the design."""
    model, values = study.model, {}
    design = design_of(model)
    answers = benefits(model, units, replace(study.options, checked=False))
    if design.demand is not None:
        values["reliability"] = whole = numeric(answers["reliability"].value)
        ends = {"reliability_low": whole.lower, "reliability_high": whole.upper}
        values |= {name: exactly(end) for name, end in ends.items() if name in design.benefits}
        if not whole.sharp:
            raise LimitError("the design could not be evaluated exactly within the limits")
    if model.utility is not None:
        values["utility"] = numeric(answers["utility"].value)
    values |= {
        each: resource(model, units, each)
        for each in RESOURCES
        if has_resource(model, design, each)
    }
    if design.criteria[0] in COMPROMISES:
        values[design.criteria[0]] = score(design, values)
    return Allocation(subsystems=named_units(model, units), values=values, _units=units)


def violation(design: Design, allocation: Allocation) -> str | None:
    """Why the design is not feasible, or None if it is."""
    for number, (subsystem, counts) in enumerate(
        zip(design.subsystems, allocation._units, strict=True), 1
    ):
        if not subsystem.allows(counts):
            return f"subsystem {number} may not have these units"
    for name, least in design.at_least.items():
        if allocation.values[name].lower < least:
            return f"its {name}, {allocation.values[name]}, is too low"
    for name, most in design.limits.items():
        value = allocation.values[name]
        if value.lower > most:
            return f"its {name}, {value}, is too high"
        if value.upper > most:
            raise LimitError(f"the {name} is too close to its limit to tell")
    return None


def is_minimised(criterion: str) -> bool:
    return criterion in (*RESOURCES, "preference")


def advantage(first: Allocation, second: Allocation, criterion: str) -> int:
    """1 if the first is provenly better, -1 if worse, and 0 if their enclosures overlap."""
    a, b = first.values[criterion], second.values[criterion]
    order = (a.lower > b.upper) - (a.upper < b.lower)
    return -order if is_minimised(criterion) else order


def dominates(first: Allocation, second: Allocation, criteria: tuple[str, ...]) -> bool:
    advantages = [advantage(first, second, each) for each in criteria]
    return min(advantages) >= 0 and max(advantages) > 0


def states_of(model: Model) -> dict[str, dict[str, tuple[Fraction, ...]]]:
    return {
        each.name: {
            "probability": tuple(map(Fraction, rational_row(each.law))),
            "performance": tuple(Fraction(amount) for (amount,) in each.performance),
        }
        for each in model.components
        if each.law.numbers == "rational"
    }
