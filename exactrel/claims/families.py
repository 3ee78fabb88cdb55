"""Claims about a whole family of vectors."""

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice
from typing import NamedTuple, TypeVar

from exactrel.methods.vectors.family import Family, States
from exactrel.model.claim import StateVectors

_Item = TypeVar("_Item")

_MAX_SHOWN = 20


class Comparison(NamedTuple):
    holds: bool
    found: str
    """The true vectors, or some of them."""
    difference: str | None


def vector_text(states: States) -> str:
    return f"({', '.join(map(str, states))})"


def compare_families(
    claimed: StateVectors, family: Family, show: Callable[[States], str]
) -> Comparison:
    # More than were claimed are enough to refute, however many there are.
    some = list(islice(family, len(claimed) + _MAX_SHOWN))
    shown = some[: max(len(claimed) + 1, _MAX_SHOWN)]
    found = ", ".join(map(vector_text, shown if family.keeps_order else sorted(shown))) or "none"
    more = f", ... ({family.count} in all)" if family.count > len(shown) else ""
    counts = Counter(claimed)
    true = {each for each in counts if len(each) == family.size and family.holds(each)}
    missing = sorted(each for each in some if each not in counts)
    surplus = [each for each in counts if each not in true]
    differences = [
        difference_text("missing", missing, family.count - len(true), show),
        difference_text("too much", surplus, len(surplus), show),
        difference_text(
            "given twice", twice := [it for it in counts if counts[it] > 1], len(twice), show
        ),
    ]
    difference = "; ".join(filter(None, differences))
    return Comparison(not difference, found + more, difference or None)


def difference_text(
    label: str, vectors: Iterable[_Item], count: int, show: Callable[[_Item], str]
) -> str:
    if not count:
        return ""
    texts = list(map(show, islice(vectors, _MAX_SHOWN)))
    return f"{label}: {', '.join(texts)}" + (
        f", ... ({count} in all)" if count > len(texts) else ""
    )
