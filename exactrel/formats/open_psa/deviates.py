"""Whether a result with each deviate at its mean is the mean of the result.

It is if the result is linear in each deviate. A probability is linear in that of each independent
event, so it is enough that every deviate bears on one event alone, and linearly.
"""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from exactrel.formats.open_psa.definitions import Definition, Definitions, Scope, content
from exactrel.formats.xml_tree import Element


class _Use(NamedTuple):
    deviates: frozenset[Element]
    is_linear: bool


def deviate_notes(
    definitions: Definitions,
    parameters: Iterable[Definition],
    single: Iterable[tuple[Element, Scope]],
    shared: Iterable[tuple[Element, Scope]],
) -> list[str]:
    """`parameters` come each after those that it needs. Each of `single` holds the probability of
    one event, and each of `shared` bears on several."""
    known: dict[Definition, _Use] = {}

    def use(element: Element, scope: Scope) -> _Use:
        if element.tag == "parameter":
            found = definitions.find(element, scope)
            return known.get(found) or use(found.element, found.scope)
        parts = [use(each, scope) for each in content(element)]
        deviates = frozenset[Element]().union(*(each.deviates for each in parts))
        if element.tag.endswith("-deviate") or element.tag == "histogram":
            return _Use(deviates | {element}, not deviates)
        if element.tag == "mul":
            keeps = sum(len(each.deviates) for each in parts) == len(deviates)
        elif element.tag == "div":
            keeps = not any(each.deviates for each in parts[1:])
        else:
            is_holder = len(parts) == 1 and element.tag.startswith(("define-", "collect-"))
            keeps = not deviates or is_holder or element.tag in ("add", "sub", "neg", "mean")
        return _Use(deviates, keeps and all(each.is_linear for each in parts))

    for parameter in parameters:
        known[parameter] = use(parameter.element, parameter.scope)
    own, others = [use(*each) for each in single], [use(*each) for each in shared]
    counts = Counter(deviate for each in own + others for deviate in each.deviates)
    if not counts:
        return []
    kinds = dict.fromkeys(sorted(each.tag.replace("-", " ") for each in counts))
    notes = [f"each {kind} stands for its mean" for kind in kinds]
    if "histogram" in kinds:
        notes.append(
            "a histogram's bin holds a value, and is drawn in proportion to its width, as the "
            "standard says; SCRAM takes that number for the bin's weight"
        )
    if not all(each.is_linear for each in own):
        reason = "a probability is not linear in its deviate"
    elif max(counts.values()) > 1 or any(each.deviates for each in others):
        reason = "a deviate bears on several events"
    else:
        return [
            *notes,
            "each deviate bears linearly on one event, so a probability is the true mean",
        ]
    return [*notes, f"{reason}, so a result need not be the mean over the deviates"]
