"""The performance of each state vector, and whether it meets a demand."""

from fractions import Fraction
from itertools import combinations, product
from math import prod

from tests.oracle.arithmetic import number
from tests.oracle.laws import completed, state_count
from tests.oracle.times import in_force


class System:
    """A description's system, or with `units` that design of it. `copies` has the component's name
    at each place of a state vector."""

    def __init__(self, description, units=None):
        self.components = description["components"]
        if units is None:
            self.table = description["system"]
            self.copies = [
                name for name, each in self.components.items() for _ in range(each.get("count", 1))
            ]
        else:
            self.table = {"kind": "design", "units": units} | description["design"]
            self.copies = [name for own in units for name, n in own.items() for _ in range(n)]
        self.sizes = [state_count(self.components[name]) for name in self.copies]

    def performances(self, time=None, from_state=0):
        """For every state vector, the system's performance by name."""
        outputs = [_outputs(self.components[name], time, from_state) for name in self.copies]
        rule = getattr(self, "_" + self.table["kind"].replace("-", "_"))
        found = {}
        for states in product(*map(range, self.sizes)):
            own = [each[state] for each, state in zip(outputs, states, strict=True)]
            performance = rule(states, own)
            found[states] = performance if isinstance(performance, dict) else {"": performance}
        return found

    def _weighted(self, _, outputs):
        totals = {name: sum(each[name] for each in outputs) for name in outputs[0]}
        if "multipliers" not in self.table:
            return totals
        return sum(by_name(self.table["multipliers"], name) * totals[name] for name in totals)

    def _blocks(self, _, outputs):
        def values(block):
            if isinstance(block, str):
                return [outputs[at][""] for at, name in enumerate(self.copies) if name == block]
            [key] = block.keys() - {"k"}
            members = [value for member in block[key] for value in values(member)]
            if key == "of":
                return [sorted(members)[-block["k"]]]
            return [{"sum": sum, "min": min, "max": max}[key](members)]

        [value] = values(self.table["structure"])
        return value

    def _design(self, _, outputs):
        left, totals = iter(outputs), []
        for subsystem, own in zip(self.table["subsystems"], self.table["units"], strict=True):
            amounts = [next(left)[""] for _ in range(sum(own.values()))] or [0]
            totals.append(max(amounts) if subsystem.get("combine") == "max" else sum(amounts))
        return min(totals)

    def _k_out_of_n(self, states, _):
        holds = []
        for level, k in enumerate(self.table["k"], 1):
            if self.table["type"] == "G":
                holds.append(sum(state >= level for state in states) >= k)
            else:
                holds.append(sum(state < level for state in states) < k)
        if self.table["definition"] == "tian":
            return [*holds, False].index(False)
        return max((level for level, does in enumerate(holds, 1) if does), default=0)

    def _paths(self, states, _):
        return int(any(at_or_below(path, states) for path in self.table["vectors"]))

    def _cuts(self, states, _):
        return int(not any(at_or_below(states, cut) for cut in self.table["vectors"]))

    def _network(self, _, outputs):
        """The least capacity of a cut, which is the maximum flow."""
        arcs, used = [], []
        for link in self.table["links"]:
            places = [at for at, name in enumerate(self.copies) if name == link["component"]]
            capacity = outputs[places[used.count(link["component"]) % len(places)]][""]
            used.append(link["component"])
            arcs.append((link["from"], link["to"], capacity))
            if not link.get("directed", self.table["directed"]):
                arcs.append((link["to"], link["from"], capacity))
        source, sink = self.table["source"], self.table["sink"]
        inner = {node for arc in arcs for node in arc[:2]} - {source, sink}
        sides = [{source, *some} for n in range(len(inner) + 1) for some in combinations(inner, n)]
        return min(sum(c for u, v, c in arcs if u in side and v not in side) for side in sides)


def at_or_below(first, second):
    return all(a <= b for a, b in zip(first, second, strict=True))


def by_name(given, name):
    """Of a number, or of a table of numbers. None if it is not given."""
    own = given.get(name) if isinstance(given, dict) else given
    return None if own is None else number(own)


def _outputs(component, time, from_state):
    states = range(state_count(component))
    columns = component.get("performance", states)
    columns = columns if isinstance(columns, dict) else {"": columns}
    threshold = in_force(component, time).get("threshold")

    def output(name, state):
        amount, least = number(columns[name][state]), by_name(threshold, name)
        counts = state >= from_state and (least is None or amount >= least)
        return amount if counts else 0

    return [{name: output(name, state) for name in columns} for state in states]


def draws(demand):
    """The demand as tables of bounds, each with the probability that it is the one to meet."""
    if "levels" not in demand:
        return [(demand, 1)]
    levels = []
    for entry in demand["levels"]:
        if isinstance(entry, dict) and "product" in entry:
            levels += [prod(map(number, factors)) for factors in product(*entry["product"])]
        else:
            levels.append(entry)
    chances = completed(demand.get("probability", [Fraction(1, len(levels))] * len(levels)))
    return [({"at_least": level}, q) for level, q in zip(levels, chances, strict=True)]


def meets(performance, bounds):
    for name, amount in performance.items():
        least, most, below = (
            by_name(bounds.get(k), name) for k in ("at_least", "at_most", "below")
        )
        if least is not None and amount < least:
            return False
        if (most is not None and amount > most) or (below is not None and amount >= below):
            return False
    return True
