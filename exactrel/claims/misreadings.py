"""The usual ways to misread a model. They explain wrong figures, and never decide a verdict."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from math import floor, prod
from typing import NamedTuple

from exactrel.analysis.study import Study
from exactrel.analysis.vectors import vectors_for
from exactrel.model.blocks import Block, Blocks, Copies
from exactrel.model.component import Chain, Component, Fixed
from exactrel.model.demand import Band, Demand, RandomDemand
from exactrel.model.k_out_of_n import KOutOfN
from exactrel.model.model import Model
from exactrel.model.network import Network
from exactrel.numbers.rational import Rational, common_denominator

_MAX_SUMMED_VECTORS = 20_000


class Misreading(NamedTuple):
    flag: str
    """The conformance suite's name for the fault."""
    words: str
    model: Model


def misreadings(model: Model, demand: str | None) -> Iterator[Misreading]:
    yield from _of_system(model)
    yield from _of_components(model)
    if demand is not None:
        for flag, words, other in _of_demand(model, model.demands[demand]):
            demands = {**model.demands, demand: replace(other, name=demand)}
            yield Misreading(flag, words, replace(model, demands=demands))


def rare_event_sums(study: Study, demand: Demand) -> Iterator[tuple[str, Rational]]:
    """The "reliability" that adding up the minimal cuts gives, and then the minimal paths."""
    laws = [each.law for each in study.model.copies]
    rows = [law.probabilities for law in laws if isinstance(law, Fixed)]
    for cuts in (True, False) if len(rows) == len(laws) else ():
        family = vectors_for(study, demand, cuts)
        if 1 < family.count <= _MAX_SUMMED_VECTORS:
            tails = [
                [sum(row[: s + 1] if cuts else row[s:]) for s in range(len(row))] for row in rows
            ]
            total = sum(prod(map(list.__getitem__, tails, vector)) for vector in family)
            kind = "cut" if cuts else "path"
            yield f"a rare-event sum over the minimal {kind} vectors", 1 - total if cuts else total


def _of_system(model: Model) -> Iterator[Misreading]:
    system = model.system
    if isinstance(system, KOutOfN):
        other = replace(system, definition="tian" if system.definition == "huang" else "huang")
        words = f"{other.definition.title()}'s definition in place of {system.definition.title()}'s"
        yield Misreading("huang-or-tian", words, replace(model, system=other))
        other = replace(system, type="F" if system.type == "G" else "G")
        yield Misreading(
            "g-or-f", f"{other.type} in place of {system.type}", replace(model, system=other)
        )
        for step in (1, -1):
            other = replace(system, k=tuple(max(k + step, 0) for k in system.k))
            flag = "off-by-one"
            yield Misreading(
                flag, f"k = {other.k} in place of {system.k}", replace(model, system=other)
            )
    if isinstance(system, Network):
        for flag, directed, way in (
            ("one-way-links", False, "two"),
            ("two-way-links", True, "one"),
        ):
            links = tuple(link._replace(directed=directed) for link in system.links)
            changed = replace(model, system=replace(system, links=links))
            yield Misreading(flag, f"every link taken as {way}-way", changed)
    if isinstance(system, Blocks):
        mirrored = _rebuilt(system.root, lambda leaf: leaf, mirror=True)
        yield Misreading(
            "k-side", "k counted from the other side", replace(model, system=Blocks(mirrored))
        )
        if system.shared:
            yield Misreading(
                "shared-component",
                "a shared component counted as several",
                _unshared(model, system),
            )


def _rebuilt(block: Block, leaf: Callable[[Copies], Copies], mirror: bool = False) -> Block:
    parts = (_rebuilt(p, leaf, mirror) if isinstance(p, Block) else leaf(p) for p in block.parts)
    return Block(block.operator, tuple(parts), block.size - block.k + 1 if mirror else block.k)


def _unshared(model: Model, system: Blocks) -> Model:
    components: list[Component] = []

    def own(leaf: Copies) -> Copies:
        start, original = sum(each.count for each in components), model.components[leaf.component]
        components.append(replace(original, name=str(start)))
        return Copies(len(components) - 1, range(start, start + original.count))

    root = _rebuilt(system.root, own)
    return replace(model, system=Blocks(root), components=tuple(components))


def _of_components(model: Model) -> Iterator[Misreading]:
    def whole(to: Callable[[Rational], int]) -> Callable[[Component], Component]:
        return lambda it: replace(it, performance=tuple(tuple(map(to, p)) for p in it.performance))

    def from_the_best(it: Component) -> Component:
        if not isinstance(it.law, Chain):
            return it
        return replace(it, law=Chain(it.law.rates, (0,) * (len(it.law.rates) - 1) + (1,)))

    for flag, words, change in (
        (
            "model-iii",
            "the components' thresholds ignored (Model I)",
            lambda it: replace(it, threshold=(None,) * len(it.threshold)),
        ),
        ("integer-capacities", "performances rounded to whole numbers", whole(round)),
        ("integer-capacities", "performances cut to whole numbers", whole(floor)),
        ("initial-state", "every chain started in its best state", from_the_best),
    ):
        if (components := tuple(map(change, model.components))) != model.components:
            yield Misreading(flag, words, replace(model, components=components))


def _of_demand(model: Model, demand: Demand) -> Iterator[tuple[str, str, Demand]]:
    band = demand.requirement
    amounts = [amount for each in model.components for row in each.performance for amount in row]
    # Far below any gap between a performance and a level that was typed.
    nudge = Fraction(1, common_denominator(amounts) * 10**40)

    def moved(by: Rational) -> Demand:
        if isinstance(band, RandomDemand):
            levels = tuple(tuple(amount + by for amount in level) for level in band.levels)
            return replace(demand, requirement=replace(band, levels=levels))
        least = tuple(None if each is None else each + by for each in band.at_least)
        return replace(demand, requirement=replace(band, at_least=least))

    yield "strict-or-not", "more than the demand, in place of at least", moved(nudge)
    if isinstance(band, Band) and not band.is_rising:
        swapped = replace(demand, requirement=Band(band.at_least, band.below, band.at_most))
        yield "below-or-at-most", "'below' and 'at_most' exchanged", swapped
    if demand.from_state:
        yield "model-ii", "every state counted (Model I)", replace(demand, from_state=0)
    for step in (1, -1):
        yield "off-by-one", f"a demand {'higher' if step > 0 else 'lower'} by 1", moved(step)
    for other in list(model.demands.values())[:20]:
        if other.name != demand.name:
            yield "other-demand", f"the demand {other.name!r}", other
