"""The least and the greatest value of a function of distributions that lie within intervals."""

from fractions import Fraction
from itertools import combinations, permutations, product

from tests.oracle.arithmetic import number

SLACK = Fraction(1, 10**5)
"""How far a search may stop short of an extreme."""
_HALVINGS = 14


def box_of(component):
    ends = zip(component["probability_low"], component["probability_high"], strict=True)
    return [(number(low), number(high)) for low, high in ends]


def fits(row, box):
    return sum(row) == 1 and all(low <= p <= high for p, (low, high) in zip(row, box, strict=True))


def corners(box):
    """The distributions with every probability but one at an end of its interval."""
    found = set()
    for free in range(len(box)):
        for ends in product(*box[:free], *box[free + 1 :]):
            found.add((*ends[:free], 1 - sum(ends), *ends[free:]))
    return sorted(row for row in found if fits(row, box))


def extremes(function, boxes, curved=()):
    """Both are values that the function takes. It is linear in each distribution but the `curved`
    ones, so without any the corners give the extremes. With some, a search goes on from the best
    points of a grid."""
    grids = [_grid(box) if name in curved else corners(box) for name, box in boxes.items()]
    points = [dict(zip(boxes, rows, strict=True)) for rows in product(*grids)]
    tried = sorted(((function(point), point) for point in points), key=lambda each: each[0])
    if not curved:
        return tried[0][0], tried[-1][0]
    return _climb(function, boxes, *tried[0], -1), _climb(function, boxes, *tried[-1], 1)


def _grid(box):
    ends = corners(box)
    steps = 8 if len(ends) == 2 else 2
    between = [
        tuple(a + Fraction(step, steps) * (b - a) for a, b in zip(first, second, strict=True))
        for first, second in combinations(ends, 2)
        for step in range(1, steps)
    ]
    return ends + between


def _climb(function, boxes, best, point, sign):
    """Moves ever smaller masses from one state to another, while that gains."""
    for halving in range(3, _HALVINGS):
        gained = True
        while gained:
            gained = False
            for other in _neighbours(point, boxes, Fraction(1, 2**halving)):
                if sign * ((value := function(other)) - best) > 0:
                    best, point, gained = value, other, True
    return best


def _neighbours(point, boxes, step):
    for name, row in point.items():
        box = boxes[name]
        for source, target in permutations(range(len(row)), 2):
            moved = min(step, row[source] - box[source][0], box[target][1] - row[target])
            if moved:
                other = list(row)
                other[source] -= moved
                other[target] += moved
                yield point | {name: tuple(other)}
