"""Certificates of format 1, which list every table and every node of a diagram.

The results are worked out as for any other certificate. This module compares the tables and the
diagrams with what the kernel finds, so that a certificate with a false one is still rejected.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import comb
from typing import Any

from .expressions import read_figure
from .kernel import Distribution, Variable, advance
from .model import Model
from .parts.demands import Bound, Bounds, Demand, Load
from .reading import Table, confirm, read_list, read_names, read_table
from .study import Measure, Study, being_met, study_of
from .systems.fault_trees import FaultTree
from .systems.k_out_of_n import KOutOfN
from .systems.open_psa import BasicEvents
from .systems.system import common_denominator, remembered_sweep
from .systems.weighted import Weighted


def stated_rational(value: Any) -> Fraction:
    confirm(isinstance(value, str), "a rational must be in quotes")
    number, _ = read_figure(value)
    return number


def stated_integer(value: Any, what: str) -> int:
    confirm(type(value) is int, f"{what} must be an integer")
    return int(value)


def stated_index(value: Any, size: int, what: str) -> int:
    confirm(0 <= stated_integer(value, what) < size, f"{what} is out of range")
    return int(value)


def variables_in_file_order(study: Study) -> list[Variable]:
    variables = [study.variable(source, {}) for source in study.sources]
    return sorted(variables, key=lambda variable: variable.positions)


def check_sums(study: Study, demand: Demand, proof: Any) -> None:
    """Table i is the distribution of the sum of the first i + 1 components."""
    keys = read_table(proof, "the proof", ["form", "from_state", "tables"])
    from_state = stated_integer(keys["from_state"], "from_state")
    confirm(from_state == demand.from_state, "wrong from_state")
    inventory = study.model.inventory
    tables = read_list(keys["tables"], "tables", len(inventory.components))
    whole_sum = Measure(demand.requirement.first.chance, from_state)
    form = study.normal_form(variables_in_file_order(study), whole_sum)
    sums = Distribution({form.start: 1}, 1)
    for component, table in zip(inventory.components, tables, strict=True):
        for position in inventory.positions[component.name]:
            sums = advance(sums, form.stages[position])
        stated = {}
        for row in read_list(table, "a table", len(sums.weights)):
            amounts, chance = read_list(row, "a row", 2)
            performance = tuple(stated_rational(each) for each in read_list(amounts, "a sum"))
            stated[performance] = stated_rational(chance) * sums.denominator
        true = {form.performance(totals): weight for totals, weight in sums.weights.items()}
        confirm(stated == true, f"the table for {component.name!r} does not follow")


def check_counts(study: Study, system: KOutOfN, proof: Any) -> None:
    """Table j is the kernel's after state j, for one choice of the components that are placed."""
    keys = read_table(proof, "the proof", ["form", "tables"])
    tables = read_list(keys["tables"], "tables", system.top_state)
    first, *others = variables_in_file_order(study)
    are_alike = all(other.chances == first.chances for other in others)
    confirm(are_alike, "'counts' needs identical components")
    chances = list(first.chances.values())
    denominator = common_denominator([[tuple(chances)]])
    form = system.by_counting(chances)
    tallies = Distribution({form.start: 1}, 1)
    for number, table in enumerate(tables):
        tallies = advance(tallies, form.stages[number])
        true = {}
        for (placed, state), weight in tallies.weights.items():
            if weight > 0:
                true[placed, state] = Fraction(
                    weight, comb(system.size, placed) * denominator**placed
                )
        stated = {}
        for row in read_list(table, "a table", len(true)):
            placed, state, weight = read_list(row, "a row", 3)
            key = stated_integer(placed, "a count"), stated_integer(state, "a state")
            stated[key] = stated_rational(weight)
        confirm(stated == true, f"table {number} does not follow")


def stated_order(model: Model, positions: Sequence[int], proof: Table) -> list[int]:
    order = []
    for entry in read_list(proof["order"], "order"):
        order.append(positions[stated_index(entry, len(positions), "a position")])
    confirm(len(order) == len(set(order)) == len(positions), "a position is not listed once")
    if isinstance(model.system, FaultTree):
        is_whole = set(model.system.natural_order()) <= set(order)
        confirm(is_whole, "'events' lacks a basic event under the top")
    return order + sorted(set(range(len(model.inventory.copies))) - set(order))


def check_diagram(study: Study, is_met: Measure, positions: Sequence[int], proof: Any) -> list[int]:
    """Walks the diagram and the structure side by side, through all states. Returns the order."""
    keys = read_table(proof, "the proof", ["form", "order", "nodes", "root"])
    order = stated_order(study.model, positions, keys)
    depth = {position: index for index, position in enumerate(order)}
    state_counts = study.model.inventory.state_counts
    # Node 0 means that the demand is missed, and node 1 that it is met.
    depths = [len(order), len(order)]
    children: list[list[int]] = [[], []]
    for row in read_list(keys["nodes"], "nodes"):
        index, entries = read_list(row, "a node", 2)
        position = positions[stated_index(index, len(positions), "a node's position")]
        entries = read_list(entries, "children", state_counts[position])
        own = [stated_index(entry, len(children), "a child") for entry in entries]
        confirm(all(depths[child] > depth[position] for child in own), "a node breaks the order")
        depths.append(depth[position])
        children.append(own)
    root = stated_index(keys["root"], len(children), "the root")

    sweep = remembered_sweep(study.system, study.request(order, is_met))
    pairs = {(sweep.start, root)}
    for position in order:
        following = set()
        for summary, node in pairs:
            for state in range(state_counts[position]):
                child = children[node][state] if depths[node] == depth[position] else node
                following.add((sweep.step(summary, position, state), child))
        pairs = following
    for summary, node in pairs:
        agrees = is_met.function(sweep.performance(summary)) == node
        confirm(agrees, "the diagram disagrees with the structure")
    return order


def check_proofs(model: Model, demand: Demand, proofs: Sequence[Any], events: Any) -> Model:
    """Checks the proofs that one result cites. Returns the model with their order as its hint."""
    study = study_of(model, Fraction(0))
    forms = [read_names(proof, "a proof").get("form") for proof in proofs]
    if isinstance(model.system, Weighted):
        confirm(forms == ["sums"], "a weighted system needs one proof of the form 'sums'")
        check_sums(study, demand, proofs[0])
        return model
    if isinstance(model.system, KOutOfN) and forms == ["counts"]:
        check_counts(study, model.system, proofs[0])
        return model

    positions = list(range(len(model.inventory.copies)))
    if isinstance(model.inventory, BasicEvents):
        positions = [model.inventory.positions_of(name)[0] for name in read_list(events, "events")]
    requirement = demand.requirement.first
    if isinstance(requirement, Load):
        cases = [Bounds((Bound(0, "at_least", level),)) for (level,) in requirement.sorted_levels]
    else:
        cases = [requirement]
    confirm(forms == ["diagram"] * len(cases), "expected one 'diagram' for each level")
    for bounds, proof in zip(cases, proofs, strict=True):
        order = check_diagram(study, being_met(bounds, demand.from_state), positions, proof)
    return replace(model, order=[model.inventory.labels[position] for position in order])
