"""The plain product chain of a described plant, in fractions. It uses nothing of the package.

A plant is a weighted sum of components with rates, one band of demand, and groups.
"""

from fractions import Fraction
from itertools import product
from math import prod

import mpmath


def _chain(component):
    if "rates" in component:
        return [list(map(Fraction, row)) for row in component["rates"]]
    failure, repair = Fraction(component["failure_rate"]), Fraction(component.get("repair_rate", 0))
    return [[0, repair], [failure, 0]]


def solved(rows):
    """Gauss and Jordan, for rows that end with their right side."""
    rows = [list(map(Fraction, row)) for row in rows]
    for column in range(len(rows)):
        pivot = next(at for at in range(column, len(rows)) if rows[at][column])
        rows[column], rows[pivot] = rows[pivot], rows[column]
        rows[column] = [each / rows[column][column] for each in rows[column]]
        for at, row in enumerate(rows):
            if at != column and row[column]:
                rows[at] = [a - row[column] * b for a, b in zip(row, rows[column], strict=True)]
    return [row[-1] for row in rows]


class Plant:
    def __init__(self, description):
        components = description["components"]
        self.units = [(name, it) for name, it in components.items() for _ in range(it["count"])]
        self.chains = [_chain(unit) for _, unit in self.units]
        self.groups = [
            (group, [i for m in group["members"] for i, it in enumerate(self.units) if it[0] == m])
            for group in description.get("groups", [])
        ]
        [self.band] = description["demands"].values()
        self.start = tuple(len(chain) - 1 for chain in self.chains)
        self.rates = {
            s: self._rates_from(s) for s in product(*(range(len(c)) for c in self.chains))
        }

    def is_met(self, state):
        total = sum(unit["performance"][s] for (_, unit), s in zip(self.units, state, strict=True))
        return self.band["at_least"] <= total <= self.band.get("at_most", total)

    def _rates_from(self, state):
        rates = {}
        for unit, chain in enumerate(self.chains):
            for to, rate in enumerate(chain[state[unit]]):
                for down, own in self._outcomes(state, unit, to, rate) if rate else ():
                    target = [0 if at in down else each for at, each in enumerate(state)]
                    target = (*target[:unit], to, *target[unit + 1 :])
                    rates[target] = rates.get(target, 0) + own
        return {target: rate for target, rate in rates.items() if rate}

    def _outcomes(self, state, unit, to, rate):
        lost = [((), 1)]
        for group, places in self.groups:
            if unit not in places:
                continue
            up = [at for at in places if state[at]]
            down = [at for at in places if not state[at]]
            if group["kind"] == "repair" and to == 1:
                rate *= down.index(unit) < group["crews"]
            if group["kind"] == "load-sharing" and to == 0:
                rate *= Fraction(group["factors"][len(down)])
            if group["kind"] == "standby" and to == 0:
                spares, switch = up[group["active"] :], Fraction(group["switch"])
                if unit in spares:
                    rate *= Fraction(group["dormancy"])
                    continue
                lost = [
                    (spares[:n], (1 - switch) ** n * (switch if n < len(spares) else 1))
                    for n in range(len(spares) + 1)
                ]
        return [(down, rate * chance) for down, chance in lost]

    def reached(self, start, stops):
        found = [start]
        for state in found:
            if not (stops and not self.is_met(state)):
                found += [target for target in self.rates[state] if target not in found]
        return found

    def entry(self, state, target):
        return self.rates[state].get(target, 0) - (state == target) * sum(
            self.rates[state].values()
        )

    def mttf(self):
        """None if it is infinite."""
        working = [each for each in self.reached(self.start, True) if self.is_met(each)]
        if any(all(map(self.is_met, self.reached(each, True))) for each in working):
            return None
        rows = [[*(self.entry(each, other) for other in working), -1] for each in working]
        return solved(rows)[0] if working else 0

    def steady(self):
        """Of a plant in which everything is repaired."""
        states = self.reached(self.start, False)
        balance = [[*(self.entry(other, each) for other in states), 0] for each in states[1:]]
        return dict(zip(states, solved([*balance, [1] * (len(states) + 1)]), strict=True))

    def at(self, time, stops=False):
        """By Taylor's series, at the precision of mpmath in force."""
        states = self.reached(self.start, stops)
        moving = [each for each in states if self.is_met(each) or not stops]
        term = dict.fromkeys(states, mpmath.mpf(0)) | {self.start: mpmath.mpf(1)}
        total, order = dict(term), 0
        while max(map(abs, term.values())) > mpmath.eps:
            order, following = order + 1, dict.fromkeys(states, mpmath.mpf(0))
            for state in moving:
                for target, rate in self.rates[state].items():
                    flow = term[state] * prod([rate, time]).numerator / order
                    flow /= prod([rate, time]).denominator
                    following[target] += flow
                    following[state] -= flow
            term = following
            total = {state: total[state] + term[state] for state in states}
        return total

    def availability(self, distribution):
        return sum(p for state, p in distribution.items() if self.is_met(state))

    def frequency(self, distribution):
        return sum(
            p * rate.numerator / rate.denominator
            for state, p in distribution.items()
            for target, rate in self.rates[state].items()
            if self.is_met(state) and not self.is_met(target)
        )
