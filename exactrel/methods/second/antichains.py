"""Counts minimal vectors from the bottom up, in the manner of Jung, Han and Ha 2004.

Each gate gets the family of its minimal sets of conditions, from those of its inputs. The first
method builds the top event's Boolean diagram in oxidd and minimises that; here there is none.
Families share their parts as in Minato 1993. The cost follows the number of those parts.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce

from exactrel.errors import LimitError
from exactrel.methods.allowance import Allowance
from exactrel.methods.second.gates import TRUE, Logic, Test
from exactrel.methods.second.rewriting import Nodes, rewritten

NONE, EMPTY_SET = 0, 1
_LAST = 2**62
_BATCH = 2**13
_MICROSECONDS_A_STEP = 1.6


class Families:
    """Families of sets of which none holds another. A member is a number: 2i is a condition, and
    2i + 1 its opposite, and no set has both."""

    def __init__(self, allowance: Allowance) -> None:
        self._nodes = [(_LAST, NONE, NONE), (_LAST, NONE, NONE)]
        """The least member, the sets without it, and the rests of the sets with it."""
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._either: dict[tuple[int, int], int] = {}
        self._both: dict[tuple[int, int], int] = {}
        self._unabsorbed: dict[tuple[int, int], int] = {}
        self._allowance, self._steps = allowance, 0

    def only(self, members: Sequence[int]) -> int:
        return reduce(lambda rest, m: self._node(m, NONE, rest), sorted(members)[::-1], EMPTY_SET)

    def least_member(self, family: int) -> int:
        return self._nodes[family][0]

    def either(self, first: int, second: int) -> int:
        if first > second:
            first, second = second, first
        if first in (NONE, second):
            return second
        if first == EMPTY_SET:
            return first
        if (known := self._either.get((first, second))) is None:
            member, lack, have, other_lack, other_have = self._split(first, second)
            lacking = self.either(lack, other_lack)
            having = self._without(self.either(have, other_have), lacking)
            known = self._either[first, second] = self._node(member, lacking, having)
        return known

    def both(self, first: int, second: int) -> int:
        if first > second:
            first, second = second, first
        if first in (EMPTY_SET, second):
            return second
        if first == NONE:
            return first
        if (known := self._both.get((first, second))) is None:
            member, lack, have, other_lack, other_have = self._split(first, second)
            lacking = self.both(lack, other_lack)
            having = self.either(
                self.both(have, self.either(other_lack, other_have)), self.both(lack, other_have)
            )
            having = self._without(having, lacking)
            known = self._both[first, second] = self._node(member, lacking, having)
        return known

    def without_opposites(self, family: int) -> int:
        """The minimal sets that are left when the odd members are struck from every set."""

        def struck(member: int, lacking: int, having: int) -> int:
            if member % 2:
                return self.either(lacking, having)
            return self._node(member, lacking, self._without(having, lacking))

        return self._folded(family, struck)

    def count(self, family: int) -> int:
        return self._folded(family, lambda _, lacking, having: lacking + having)

    def _folded(self, family: int, combine: Callable[[int, int, int], int]) -> int:
        wanted, results = {family}, {NONE: 0, EMPTY_SET: 1}
        for number in range(family, EMPTY_SET, -1):
            if number in wanted:
                wanted.update(self._nodes[number][1:])
        for number in sorted(wanted - results.keys()):
            member, lacking, having = self._nodes[number]
            results[number] = combine(member, results[lacking], results[having])
        return results[family]

    def _without(self, family: int, smaller: int) -> int:
        """The sets of the family that hold no set of `smaller`."""
        if family == NONE:
            return NONE
        member, lack, have = self._nodes[family]
        while self._nodes[smaller][0] < member:
            smaller = self._nodes[smaller][1]
        if smaller == NONE:
            return family
        if smaller in (EMPTY_SET, family):
            return NONE
        if (known := self._unabsorbed.get((family, smaller))) is None:
            other, other_lack, other_have = self._nodes[smaller]
            if other > member:
                other_lack, other_have = smaller, NONE
            having = self._without(self._without(have, other_have), other_lack)
            known = self._node(member, self._without(lack, other_lack), having)
            self._unabsorbed[family, smaller] = known
        return known

    def _split(self, first: int, second: int) -> tuple[int, int, int, int, int]:
        member, lack, have = self._nodes[first]
        other, other_lack, other_have = self._nodes[second]
        if member < other:
            return member, lack, have, second, NONE
        if other < member:
            return other, first, NONE, other_lack, other_have
        return member, lack, have, other_lack, other_have

    def _node(self, member: int, lacking: int, having: int) -> int:
        self._steps += 1
        if self._steps % _BATCH == 0:
            self._allowance.spend(_BATCH * _MICROSECONDS_A_STEP, 200 * self._steps)
        if self._nodes[having][0] == member ^ 1:
            having = self._nodes[having][1]
        if having == NONE:
            return lacking
        node = member, lacking, having
        number = self._numbers.setdefault(node, len(self._nodes))
        if number == len(self._nodes):
            self._nodes.append(node)
        return number


def count_minimal(
    logic: Logic, root: int, state_counts: Sequence[int], cuts: bool, allowance: Allowance
) -> int:
    """Of the least state vectors that make the literal true, or with `cuts` of the greatest."""
    if abs(root) == TRUE:
        return int(root == TRUE)
    nodes = rewritten(logic.needed_by(root), allowance)
    try:
        counter = _Counter(nodes, root, state_counts, cuts, Families(allowance))
        return counter.count(root)
    except RecursionError:
        raise LimitError("the sets are nested too deeply") from None


class _Counter:
    def __init__(
        self, nodes: Nodes, root: int, state_counts: Sequence[int], cuts: bool, families: Families
    ) -> None:
        self._nodes, self._state_counts, self._cuts = nodes, state_counts, cuts
        self._families, self._known = families, dict[int, int]()
        self._sizes: dict[int, int] = {}
        self._ranks: dict[int, int] = {}
        self._stride = 2 * max(state_counts)
        for position in reversed(list(self._positions(abs(root), set()))):
            self._ranks.setdefault(position, len(self._ranks))

    def count(self, root: int) -> int:
        return self._families.count(self._families.without_opposites(self._family(root)))

    def _size(self, literal: int) -> int:
        if (number := abs(literal)) not in self._sizes:
            self._sizes[number] = 1 + sum(
                map(self._size, getattr(self._nodes[number], "inputs", ()))
            )
        return self._sizes[number]

    def _positions(self, number: int, seen: set[int]) -> Iterator[int]:
        seen.add(number)
        node = self._nodes[number]
        if isinstance(node, Test):
            yield node.position
            return
        for each in sorted(map(abs, node.inputs), key=self._size, reverse=True):
            if each not in seen:
                yield from self._positions(each, seen)

    def _family(self, literal: int) -> int:
        if literal not in self._known:
            self._known[literal] = self._built(literal)
        return self._known[literal]

    def _built(self, literal: int) -> int:
        node, families, is_true = self._nodes[abs(literal)], self._families, literal > 0
        if isinstance(node, Test):
            return families.only(self._members(node, is_true))
        if node.kind == "odd":
            first, second = node.inputs[0], node.inputs[1] * (-1 if is_true else 1)
            ways = (
                families.both(self._family(s * first), self._family(s * second)) for s in (1, -1)
            )
            return families.either(*ways)
        inputs = [self._family(each if is_true else -each) for each in node.inputs]
        inputs.sort(key=families.least_member, reverse=True)
        if node.kind == "all":
            return reduce(families.both if is_true else families.either, inputs)
        k = node.k if is_true else len(inputs) - node.k + 1
        at_least = [EMPTY_SET] + [NONE] * k
        for each in inputs:
            for number in range(k, 0, -1):
                with_it = families.both(each, at_least[number - 1])
                at_least[number] = families.either(at_least[number], with_it)
        return at_least[k]

    def _members(self, test: Test, is_true: bool) -> list[int]:
        """A condition comes with all that it implies, so that a subset is a lesser vector."""
        first, states = self._ranks[test.position] * self._stride, self._state_counts[test.position]
        if is_true != self._cuts:
            implied = range(1, test.state + 1) if is_true else range(test.state, states)
            return [first + 2 * state for state in implied]
        if states > 2:
            raise LimitError("a component of more than two states is negated")
        return [first + 2 * test.state + 1]
