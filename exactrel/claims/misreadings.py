"""The usual ways to misread a model. They explain wrong figures, and never decide a verdict."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from math import floor, prod
from typing import NamedTuple

from exactrel.analysis.study import Study
from exactrel.analysis.vectors import vectors_for
from exactrel.components.component import Component
from exactrel.elements.demand import WHOLE, Band, Demand, RandomDemand
from exactrel.laws.fixed import rational_row
from exactrel.model.model import Model
from exactrel.numbers.rational import Rational, common_denominator, from_flint, to_flint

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
    rows = [rational_row(law) for law in laws if law.numbers == "rational"]
    for cuts in (
        (True, False) if len(rows) == len(laws) and not study.original.events.groups else ()
    ):
        family = vectors_for(study, demand, cuts)
        if 1 < family.count <= _MAX_SUMMED_VECTORS:
            tails = [
                [to_flint(sum(row[: s + 1] if cuts else row[s:])) for s in range(len(row))]
                for row in rows
            ]
            total = from_flint(sum(prod(map(list.__getitem__, tails, vector)) for vector in family))
            kind = "cut" if cuts else "path"
            yield f"a rare-event sum over the minimal {kind} vectors", 1 - total if cuts else total


def _of_system(model: Model) -> Iterator[Misreading]:
    for flag, words, structure, components in model.structure.misreadings(model.parts):
        if components is None or not model.groups:
            other = replace(model, structure=structure, components=components or model.components)
            yield Misreading(flag, words, other)


def _of_components(model: Model) -> Iterator[Misreading]:
    def whole(to: Callable[[Rational], int]) -> Callable[[Component], Component]:
        return lambda it: replace(it, performance=tuple(tuple(map(to, p)) for p in it.performance))

    for flag, words, change in (
        (
            "model-iii",
            "the components' thresholds ignored (Model I)",
            lambda it: replace(it, threshold=(None,) * len(it.threshold)),
        ),
        ("integer-capacities", "performances rounded to whole numbers", whole(round)),
        ("integer-capacities", "performances cut to whole numbers", whole(floor)),
    ):
        if (components := tuple(map(change, model.components))) != model.components:
            yield Misreading(flag, words, replace(model, components=components))
    misread = [{it[:2]: it[2] for it in each.law.misreadings()} for each in model.components]
    for key in dict.fromkeys(key for own in misread for key in own):
        pairs = zip(model.components, misread, strict=True)
        components = tuple(replace(each, law=own.get(key, each.law)) for each, own in pairs)
        if components != model.components:
            yield Misreading(*key, replace(model, components=components))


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
        yield "model-ii", "every state counted (Model I)", replace(demand, terms=((1, WHOLE),))
    for step in (1, -1):
        yield "off-by-one", f"a demand {'higher' if step > 0 else 'lower'} by 1", moved(step)
    for other in list(model.demands.values())[:20]:
        if other.name != demand.name:
            yield "other-demand", f"the demand {other.name!r}", other
