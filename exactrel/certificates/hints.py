"""What makes the checker fast enough, and precise enough. No hint can change what it proves."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.errors import InputError, LimitError
from exactrel.limits import Limits
from exactrel.model.model import Model
from exactrel.numbers.rational import Rational
from exactrel.structures.links import Linked

LEAST_DIGITS = 40
_GUARD_DIGITS = 20

_FEW_COMPONENTS = 16
_ORDERED_KINDS = ("blocks", "network", "general-network", "paths", "cuts", "fault-tree")


def leading_zeros(number: Rational) -> int:
    """About how many zeros follow the point."""
    size = abs(Fraction(number))
    return max(size.denominator.bit_length() - size.numerator.bit_length(), 0) * 31 // 100


def digits_to_resolve(gaps: Iterable[Rational]) -> int:
    return max([LEAST_DIGITS, *(leading_zeros(gap) + _GUARD_DIGITS for gap in gaps)])


def order_of(model: Model, limits: Limits) -> list[str]:
    """That of the model's own decision diagram, or for a network that of its sweep."""
    names = model.component_names
    if len(names) <= _FEW_COMPONENTS or model.structure.kind not in _ORDERED_KINDS:
        return []
    # The checker could not follow a diagram that takes the package longer than this.
    brief = replace(limits, seconds=min(limits.seconds, 10), nodes=min(limits.nodes, 5_000_000))
    try:
        positions = _positions(model, brief)
    except (InputError, LimitError):
        return []
    ordered = [names[position] for position in positions]
    if model.groups:
        # The checker may know a common-cause event, such as "[a b]", only by its members.
        ordered = [each for name in ordered for each in (name, *name.strip("[]").split())]
    return list(dict.fromkeys(ordered))


def _positions(model: Model, limits: Limits) -> list[int]:
    from exactrel.methods.diagrams.structure import diagram_of
    from exactrel.methods.networks.plan import steps_of

    if not model.demands or model.events.groups:
        return []
    demand = next(iter(model.demands.values()))
    _, view = demand.terms[0]
    problem = Study(model, Options(limits=limits)).plain_problem(view)
    if isinstance(problem.structure, Linked):
        return [step.position for step in steps_of(problem)]
    bands = demand.requirement.bands
    band, _ = bands[len(bands) // 2]
    return [level.position for level in reversed(diagram_of(problem, band).levels)]
