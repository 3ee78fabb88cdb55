"""Nested sums, minima, maxima and k-th largest values."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, reduce
from itertools import accumulate, pairwise
from typing import Annotated, Any, ClassVar, Literal

from exactrel.components.component import Component
from exactrel.components.parts import Copies, Parts
from exactrel.elements.performance import (
    Outputs,
    Performance,
)
from exactrel.elements.random_models import (
    Choose,
    amounts,
    demand,
    free_components,
    model,
    pick,
    some,
)
from exactrel.errors import InputError, at
from exactrel.numbers.digits import exact_text
from exactrel.numbers.rational import Rational
from exactrel.numbers.sizes import capped_product, multisets
from exactrel.reading.fields import (
    Items,
    NameOr,
    Whole,
)
from exactrel.reading.sections import Section, Table, read_section
from exactrel.structures.inputs import Inputs, Member, sum_reaches
from exactrel.structures.sketch import Branch, Sketch, leaf
from exactrel.structures.structure import Misread, Structure

MAX_NESTING = 100


@dataclass(frozen=True, eq=False)
class Block:
    operator: Literal["sum", "min", "max", "k"]
    parts: tuple["Block | Copies", ...]
    k: int = 0

    def value(self, outputs: Sequence[Performance]) -> Rational:
        values: list[Rational] = []
        for part in self.parts:
            if isinstance(part, Block):
                values.append(part.value(outputs))
            else:
                values.extend(outputs[position][0] for position in part.positions)
        if self.operator == "sum":
            return sum(values)
        if self.operator == "min":
            return min(values)
        if self.operator == "max":
            return max(values)
        return sorted(values, reverse=True)[self.k - 1]

    @cached_property
    def size(self) -> int:
        """How many values the operator sees."""
        return sum(1 if isinstance(part, Block) else len(part.positions) for part in self.parts)

    @property
    def rank(self) -> int:
        """Which largest value the block takes, unless it is a sum."""
        return {"max": 1, "min": self.size}.get(self.operator, self.k)

    def leaves(self) -> Iterator[Copies]:
        for part in self.parts:
            yield from part.leaves() if isinstance(part, Block) else (part,)

    def rebuilt(
        self, leaves: Callable[[Copies], Sequence[Copies]], mirror: bool = False
    ) -> "Block":
        """With each name replaced, and with `mirror` each k counted from the other side."""
        parts = [
            new
            for part in self.parts
            for new in ([part.rebuilt(leaves, mirror)] if isinstance(part, Block) else leaves(part))
        ]
        return Block(self.operator, tuple(parts), self.size - self.k + 1 if mirror else self.k)

    def work(self, rows: Sequence[tuple[int, Outputs]], step: Rational) -> tuple[int, int, int]:
        """Bounds on its distinct values, on its range in steps, and on the work to compose it."""
        parts = []
        for part in self.parts:
            if isinstance(part, Block):
                parts.append((*part.work(rows, step), 1))
            else:
                count, outputs = rows[part.component]
                reach = max(abs(output[0] // step) for output in outputs)
                parts.append((len(outputs), 2 * reach, 0, count))
        if self.operator == "sum":
            reach = sum(reach * count for _, reach, _, count in parts)
            values = capped_product(multisets(values, count) for values, _, _, count in parts)
            per_value = sum(values * count for values, _, _, count in parts)
        else:
            reach = max(reach for _, reach, _, _ in parts)
            values = sum(values for values, _, _, _ in parts)
            per_value = len(parts) * min(self.rank, self.size - self.rank + 1)
        values = min(values, reach + 1)
        return values, reach, values * per_value + sum(work for _, _, work, _ in parts)

    def member(self, inputs: Inputs, step: Rational) -> Member:
        """Its value in steps."""
        circuit, members = inputs.circuit, []
        for part in self.parts:
            if isinstance(part, Block):
                members.append(part.member(inputs, step))
            else:
                steps = [output[0] // step for output in inputs.outputs[part.positions[0]]]
                members += [inputs.member(position, steps) for position in part.positions]

        def sums(totals: set[int], member: Member) -> set[int]:
            circuit.budget.check(100 * len(totals) * len(member.values()))
            return {total + value for total in totals for value in member.values()}

        def values() -> list[int]:
            if self.operator == "sum":
                return sorted(reduce(sums, members, {0}))
            return sorted({value for member in members for value in member.values()})

        def reaches(level: int) -> int:
            if self.operator == "sum":
                return sum_reaches(circuit, members, level)
            return circuit.at_least(self.rank, [member.reaches(level) for member in members])

        return Member(cache(values), cache(reaches))


_Member = Annotated[Any, NameOr(lambda: BlockSection)]


class BlocksSection(Section):
    structure: _Member


class BlockSection(Section):
    sum: Items[_Member] | None = None
    min: Items[_Member] | None = None
    max: Items[_Member] | None = None
    k: Whole | None = None
    of: Items[_Member] | None = None


def _block(given: object, parts: Parts, depth_left: int) -> Block | Copies:
    if isinstance(given, str):
        return parts.find(given)
    if depth_left == 0:
        raise InputError(f"blocks may be nested at most {MAX_NESTING} deep")
    if not isinstance(given, Mapping):
        raise InputError("expected a component's name, or a table such as { sum = [...] }")
    section = read_section(BlockSection, given)
    key = section.exactly_one("sum", "min", "max", "of")
    if (section.k is None) == (key == "of"):
        raise InputError("'k' and 'of' go together, as in { k = 2, of = [...] }")
    members = []
    for index, member in enumerate(getattr(section, key)):
        with at(key, index):
            members.append(_block(member, parts, depth_left - 1))
    if not members:
        raise InputError("a block needs at least one member", key)
    operator: Any = "k" if key == "of" else key
    block = Block(operator, tuple(members), section.k or 0)
    if key == "of" and not 1 <= block.k <= block.size:
        raise InputError(f"must be from 1 to {block.size}, the number of members", "k")
    return block


def _random(choose: Choose) -> Table:
    amount = amounts(choose)
    components = free_components(choose, amount, 4)
    counts = {f"c{index + 1}": each["count"] for index, each in enumerate(components)}
    unused, may_share = list(counts), choose(0, 1)

    def block(depth: int) -> Table:
        def member() -> Any:
            if depth and choose(0, 2) == 2:
                return block(depth - 1)
            return unused.pop(0) if unused else pick(choose, list(counts))

        members = [member()]
        while len(members) < 4 and (unused or may_share) and choose(0, 3):
            members.append(member())
        operator = pick(choose, ("sum", "min", "max", "of"))
        size = sum(counts[each] if isinstance(each, str) else 1 for each in members)
        return ({"k": choose(1, size)} if operator == "of" else {}) | {operator: members}

    def level() -> str:
        return exact_text(sum(some(choose, amount, 1, 2)))

    return model(components, {"kind": "blocks", "structure": block(2)}, [demand(choose, level)])


@dataclass(frozen=True)
class Blocks(Structure):
    """The value of the expression. Tian 2007, eq. 2.2, is a `min` of `max` blocks."""

    kind = "blocks"
    Keys = BlocksSection
    Nested = BlockSection
    meaning = (
        "the value of `structure`: a name, `{ sum = [...] }`, `{ min = [...] }`, `{ max = [...] }` "
        "or `{ k = 2, of = [...] }` for the k-th largest, nested. A name stands for all its "
        "copies, and a name used twice is one component"
    )
    in_words = (
        "that of the block diagram. Blocks in series give the least of their performances, and "
        "blocks side by side what their heading says: the greatest (max), the sum, or one of a "
        "given rank. A component that is drawn twice is one component"
    )
    families: ClassVar = {"blocks": _random}
    is_monotone = True
    keeps_steps = True
    treats_copies_alike = True

    root: Block

    @classmethod
    def read(cls, keys: BlocksSection, parts: Parts) -> Structure:
        parts.require_one_performance(cls.kind)
        with at("structure"):
            root = _block(keys.structure, parts, MAX_NESTING)
            if isinstance(root, Copies) and len(root.positions) > 1:
                raise InputError("say how the copies combine: put the name in a sum, min or max")
        parts.note_unused()
        return cls(root if isinstance(root, Block) else Block("sum", (root,)))

    def keys(self, parts: Parts) -> Table:
        def form(part: Block | Copies) -> Any:
            if isinstance(part, Copies):
                return parts.components[part.component].name
            members = list(map(form, part.parts))
            return (
                {"k": part.k, "of": members} if part.operator == "k" else {part.operator: members}
            )

        return {"structure": form(self.root)}

    def performance(self, states: Sequence[int], outputs: Sequence[Performance]) -> Performance:
        return (self.root.value(outputs),)

    @cached_property
    def uses(self) -> Counter[int]:
        """How often each component is named."""
        return Counter(leaf.component for leaf in self.root.leaves())

    @property
    def shared(self) -> list[int]:
        return [component for component, times in self.uses.items() if times > 1]

    def in_runs(self, runs: Sequence[Sequence[int]]) -> Structure:
        firsts = list(accumulate(map(len, runs), initial=0))

        def split(name: Copies) -> list[Copies]:
            ends = pairwise(accumulate(runs[name.component], initial=name.positions.start))
            return [Copies(firsts[name.component] + i, range(*each)) for i, each in enumerate(ends)]

        return Blocks(self.root.rebuilt(split))

    def circuit_work(self, rows: Sequence[tuple[int, Outputs]]) -> int:
        return self.root.work(rows, self.resolution([outputs for _, outputs in rows]) or 1)[2]

    def reaches(self, inputs: Inputs, level: Rational) -> int:
        step = self.resolution(inputs.outputs) or 1
        return self.root.member(inputs, step).reaches(level // step)

    def sketch(self, parts: Parts) -> Sketch:
        def branch(part: Block | Copies) -> Branch:
            if isinstance(part, Copies):
                return leaf(parts.components[part.component])
            label = f"largest no. {part.k}" if part.operator == "k" else part.operator
            if label == "min":
                return Branch(label, map(branch, part.parts), "series")
            needs = part.k if part.operator == "k" else 1
            return Branch(label, map(branch, part.parts), "parallel", needs=needs)

        return branch(self.root)

    def misreadings(self, parts: Parts) -> Iterator[Misread]:
        mirrored = self.root.rebuilt(lambda name: [name], mirror=True)
        yield Misread("k-side", "k counted from the other side", Blocks(mirrored))
        if not self.shared:
            return
        apart: list[Component] = []

        def own(name: Copies) -> list[Copies]:
            start, original = sum(each.count for each in apart), parts.components[name.component]
            apart.append(replace(original, name=str(start)))
            return [Copies(len(apart) - 1, range(start, start + original.count))]

        unshared, words = Blocks(self.root.rebuilt(own)), "a shared component counted as several"
        yield Misread("shared-component", words, unshared, tuple(apart))


MEMBERS = (Blocks,)
