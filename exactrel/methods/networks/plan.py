"""A network restated for a sweep: whole capacities, no useless links, and a narrow order."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import gcd
from typing import NamedTuple

from exactrel.methods.problem import Problem
from exactrel.numbers.rational import Rational
from exactrel.structures.network import Link, Network

Neighbours = dict[str, dict[str, None]]


class Step(NamedTuple):
    """One component, with every link that it carries."""

    position: int
    links: list[Link]
    entering: list[str]
    leaving: list[str]
    """Source and sink never enter or leave the frontier: each has a side of its own."""


@dataclass(frozen=True)
class Flows:
    """Capacities and demand in their largest common unit, and no capacity above the demand."""

    network: Network
    capacities: list[tuple[int, ...]]
    demand: int

    @property
    def is_connectivity(self) -> bool:
        return self.demand == 1 and not any(link.directed for link in self.network.links)


def network_of(problem: Problem) -> Network:
    return problem.structure_of(Network)


def flows_of(problem: Problem, level: Rational) -> Flows:
    demand = max(-(-level // problem.resolution), 0)
    rows = [[out[0] // problem.resolution for out in copy.outputs] for copy in problem.copies]
    rows = [[max(capacity, 0) for capacity in row] for row in rows]
    unit = gcd(*(each for row in rows for each in row if each < demand)) or max(demand, 1)
    units = -(-demand // unit)
    capacities = [tuple(c // unit if c < demand else units for c in row) for row in rows]
    return Flows(network_of(problem), capacities, units)


def steps_of(problem: Problem) -> list[Step]:
    return problem.shape.remember(
        (Step, problem.structure), lambda: _best_steps(network_of(problem))
    )


def widths(steps: Iterable[Step]) -> Iterator[int]:
    width = 0
    for step in steps:
        width += len(step.entering)
        yield width
        width -= len(step.leaving)


def useful_links(network: Network) -> list[Link]:
    """Without loops, and without links that the source cannot reach or that lead nowhere."""
    ends = network.source, network.sink
    arcs = [
        [(u, v) for u, v in link.arcs if u != v and u != ends[1] and v != ends[0]]
        for link in network.links
    ]
    reached = set(_breadth_first(_neighbours(arc for each in arcs for arc in each), ends[0]))
    leading = set(_breadth_first(_neighbours((v, u) for each in arcs for u, v in each), ends[1]))
    return [
        link
        for link, each in zip(network.links, arcs, strict=True)
        if any(u in reached and v in leading for u, v in each)
    ]


def _best_steps(network: Network) -> list[Step]:
    links = useful_links(network)
    neighbours = _neighbours(arc for each in links for arc in each._replace(directed=False).arcs)
    starts = [network.source, network.sink]
    starts += [_breadth_first(neighbours, start)[-1] for start in starts]
    node_orders = [
        order(neighbours, start)
        for start in dict.fromkeys(starts)
        for order in (_breadth_first, _greedy)
    ]
    link_orders = [links]
    for nodes in node_orders if links else ():
        rank = {node: index for index, node in enumerate(nodes)}
        ends = {link: sorted((rank[link.tail], rank[link.head])) for link in links}
        link_orders.append(sorted(links, key=ends.__getitem__))
        link_orders.append([link for _, link in sorted((ends[each][::-1], each) for each in links)])
    return min((_steps(network, order) for order in link_orders), key=_effort)


def _effort(steps: list[Step]) -> int:
    return sum(
        4**width + 3 * 4 ** (width - len(step.leaving))
        for width, step in zip(widths(steps), steps, strict=True)
    )


def _steps(network: Network, links: list[Link]) -> list[Step]:
    by_position = defaultdict(list)
    for link in links:
        by_position[link.position].append(link)
    left = Counter(end for link in links for end in (link.tail, link.head))
    seen = {network.source, network.sink}
    steps = []
    for position, own in by_position.items():
        ends = [end for link in own for end in (link.tail, link.head)]
        left.subtract(ends)
        inner = [end for end in dict.fromkeys(ends) if end not in (network.source, network.sink)]
        entering = [end for end in inner if end not in seen]
        seen.update(entering)
        steps.append(Step(position, own, entering, [end for end in inner if not left[end]]))
    return steps


def _neighbours(arcs: Iterable[tuple[str, str]]) -> Neighbours:
    neighbours: Neighbours = defaultdict(dict)
    for tail, head in arcs:
        neighbours[tail][head] = None
    return neighbours


def _breadth_first(neighbours: Neighbours, start: str) -> list[str]:
    order, seen = [start], {start}
    for node in order:
        order += [each for each in neighbours[node] if each not in seen]
        seen.update(neighbours[node])
    return order


def _greedy(neighbours: Neighbours, start: str) -> list[str]:
    """Next is always the node that brings the fewest new ones into view."""
    order, seen, waiting = [], {start}, [start]
    while waiting:
        node = min(waiting, key=lambda each: len(neighbours[each].keys() - seen))
        waiting.remove(node)
        order.append(node)
        waiting += [each for each in neighbours[node] if each not in seen]
        seen.update(neighbours[node])
    return order
