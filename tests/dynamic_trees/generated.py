"""Random dynamic fault trees: as they are meant, and as Galileo text."""

from fractions import Fraction

from exactrel.dependence.dynamic.tree import DynamicGate, DynamicTree, Event, below

RATES = (1, 1, 1, 2, Fraction(1, 2))
DORMANCIES = (0, 0, Fraction(1, 2), 1)


class Builder:
    """With few different numbers, so that symmetries are common."""

    def __init__(self, random, most_events):
        self.random, self.most_events = random, most_events
        self.events, self.gates = {}, {}
        self.shared, self.spares = [], []

    def event(self):
        name, kind = f"e{len(self.events)}", self.random.random()
        if kind < 0.1:
            self.events[name] = Event(down=self.random.choice((0, 1, Fraction(1, 4))))
        else:
            rate, dormancy = self.random.choice(RATES), self.random.choice(DORMANCIES)
            self.events[name] = Event(rate, dormancy, 2 if kind > 0.95 else 1)
        return name

    def gate(self, *fields, **keys):
        name = f"g{len(self.gates)}"
        self.gates[name] = DynamicGate(*fields, **keys)
        return name

    def subtree(self, depth, may_share):
        is_full = len(self.events) >= self.most_events
        if may_share and self.shared and (is_full or self.random.random() < 0.15):
            return self.random.choice(self.shared)
        if is_full or depth == 0 or self.random.random() < 0.2:
            name = self.event()
        else:
            name = self.any_gate(depth, may_share)
        if may_share:
            self.shared.append(name)
        return name

    def any_gate(self, depth, may_share):
        kind = self.random.choice(("and", "or", "atleast", "pand", "por", "spare", "spare"))
        size = self.random.choice((2, 2, 3))
        if kind == "spare":
            inputs = [self.subtree(depth - 1, False), *(self.spare(depth) for _ in range(size - 1))]
        else:
            inputs = [self.subtree(depth - 1, may_share) for _ in range(size)]
        inputs = tuple(dict.fromkeys(inputs))
        return self.gate(kind, inputs, min(2, len(inputs)) * (kind == "atleast"))

    def spare(self, depth):
        if not self.spares or self.random.random() < 0.4:
            self.spares.append(self.subtree(depth - 1, False))
            return self.spares[-1]
        return self.random.choice(self.spares)

    def copy(self, name):
        """Of a subtree, but with the same spares."""
        if name in self.spares:
            return name
        if name in self.events:
            self.events[twin := f"e{len(self.events)}"] = self.events[name]
            return twin
        gate = self.gates[name]
        return self.gate(*gate._replace(inputs=tuple(map(self.copy, gate.inputs))))

    def rule(self, elements):
        kind = self.random.choice(("fdep", "fdep", "fdep", "pdep", "pdep", "seq", "mutex"))
        size = self.random.choice((2, 2, 3))
        if kind in ("seq", "mutex"):
            inputs = self.random.choices(elements, k=size)
        else:
            dependents = self.random.choices(list(self.events), k=size)
            inputs = [self.random.choice([*elements, None]) or self.event(), *dependents]
        inputs = tuple(dict.fromkeys(inputs))
        if len(inputs) > 1:
            probability = Fraction(1, 4) if kind == "pdep" else 1
            self.gate(kind.replace("pdep", "fdep"), inputs, probability=probability)


def random_tree(random, most_events=4):
    builder = Builder(random, most_events)
    top = builder.any_gate(random.choice((1, 2, 3)), True)
    if len(builder.events) <= most_events and random.random() < 0.6:
        top = builder.gate(random.choice(("and", "or", "pand")), (top, builder.copy(top)))
    elements = sorted(below(builder.gates, [top]))
    for _ in range(random.choice((0, 1, 1, 2, 3))):
        builder.rule(elements)
    return DynamicTree(builder.events, builder.gates, (top,))


def galileo_text(tree):
    lines = [f'toplevel "{tree.outputs[0]}";']
    for name, gate in tree.gates.items():
        word = f"vot{gate.k}" if gate.type == "atleast" else gate.type
        word = f"pdep={float(gate.probability)}" if gate.probability != 1 else word
        lines.append(f'"{name}" {word} {" ".join(gate.inputs)};')
    for name, event in tree.events.items():
        law = f"lambda={float(event.rate)} dorm={float(event.dormancy)} phases={event.phases}"
        lines.append(f'"{name}" {law if event.rate else f"prob={float(event.down)}"};')
    return "\n".join(lines) + "\n"
