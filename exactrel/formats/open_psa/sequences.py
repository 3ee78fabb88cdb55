"""The paths that end in one sequence, as terms of a fault tree."""

from collections import Counter
from collections.abc import Sequence
from itertools import count

from exactrel.formats.open_psa.event_trees import Path
from exactrel.formats.open_psa.formulas import joined
from exactrel.formats.xml_tree import Element
from exactrel.numbers.expressions.tree import Expression, Real
from exactrel.reading.sections import Table
from exactrel.structures.gates import Term


class Sequences:
    """What a path multiplies by becomes an event of that probability."""

    def __init__(self) -> None:
        self.components: Table = {}
        self.places: dict[str, Element] = {}
        self.notes: list[str] = []
        self._most_on_a_path = Counter[Element]()

    @property
    def instructions(self) -> list[Element]:
        """Those that collected an expression, each as often as one path met it."""
        return list(self._most_on_a_path.elements())

    def terms(self, name: str, paths: Sequence[Path]) -> list[Term]:
        """Their probabilities add up to that of the sequence.

        Paths that differ only in their formulas are joined by "or". Factors are the probabilities
        of cases that exclude each other, so paths that collected different ones add up.
        """
        for path in paths:
            self._most_on_a_path |= Counter(each.instruction for each in path.factors)
        if len({bool(path.formulas or path.factors) for path in paths}) > 1:
            self.notes.append(
                f"a path to {name} collects nothing, so it is certain; SCRAM leaves such a path out"
            )
        if not any(path.formulas for path in paths):
            return [joined("and", self._event_for(name, paths))]
        cases: dict[tuple[int, ...], list[Path]] = {}
        for path in paths:
            cases.setdefault(tuple(each.step for each in path.factors), []).append(path)
        if len(cases) > 1:
            self.notes.append(
                f"the paths to {name} collect different expressions, so they are taken to exclude "
                "each other, and their probabilities are added"
            )
        return [self._case(name, each) for each in cases.values()]

    def _case(self, name: str, paths: Sequence[Path]) -> Term:
        logic = joined("or", [joined("and", path.formulas) for path in paths])
        return joined("and", [logic, *self._event_for(name, paths[:1])])

    def _event_for(self, sequence: str, paths: Sequence[Path]) -> list[str]:
        """The one whose probability is the sum of their products; none if they have no factor."""
        factors = [each for path in paths for each in path.factors]
        if not factors:
            return []
        keys = {"unreliability": Expression("add", tuple(map(_product, paths)))}
        name = fresh_name(f"(factor of {sequence})", self.components, keys)
        self.places[name] = factors[-1].instruction
        return [name]


def _product(path: Path) -> Real:
    return Expression("mul", (1, *(each.value for each in path.factors)))


def fresh_name(name: str, known: Table, entry: object) -> str:
    """The name under which `entry` is known, with a number if another has taken the plain one."""
    names = (name if number == 1 else f"{name} ({number})" for number in count(1))
    return next(each for each in names if known.setdefault(each, entry) == entry)
