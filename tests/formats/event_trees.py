"""Random event trees as XML, and a plain walk that gives their sequences' probabilities.

The walk fixes which basic events have occurred, and then follows the XML step by step.
"""

import random
from collections import Counter
from fractions import Fraction
from itertools import product
from math import prod
from xml.etree import ElementTree

EVENTS = {"a": Fraction(1, 10), "b": Fraction(1, 3), "c": Fraction(3, 4), "d": Fraction(2, 7)}
HOUSES = ("h0", "h1")
GATES = ("g0", "g1", "g2")
STYLES = ("formulas", "expressions", "both")


def tag(name, /, *children, **attributes):
    pairs = "".join(f' {key.replace("_", "-")}="{value}"' for key, value in attributes.items())
    return f"<{name}{pairs}>{''.join(children)}</{name}>"


def number(value):
    return tag("div", tag("int", value=value.numerator), tag("int", value=value.denominator))


class Generator:
    """With "formulas" the paths of a fork may overlap. Otherwise they exclude each other."""

    def __init__(self, seed):
        self.random, self.style = random.Random(seed), STYLES[seed % 3]

    def model(self):
        pick = self.random.choice
        gates = [tag("define-gate", self.formula(GATES[:i]), name=n) for i, n in enumerate(GATES)]
        events = [tag("define-basic-event", number(p), name=name) for name, p in EVENTS.items()]
        houses = [tag("define-house-event", self.constant(), name=name) for name in HOUSES]
        phases = [
            tag("define-phase", self.setting(), name=name, time_fraction=share)
            for name, share in (("run", 0.75), ("rest", 0.25))
        ]
        return tag(
            "opsa-mef",
            *(tag("define-initiating-event", name=n, event_tree=pick("TTU")) for n in ("I", "J")),
            tag("define-rule", self.instruction(2), self.instruction(2), name="rule"),
            self.tree("T", link=tag("event-tree", name="U")),
            self.tree("U"),
            tag("define-fault-tree", *gates, *events, *houses, name="systems"),
            pick(["", "", tag("define-alignment", *phases, name="year")]),
        )

    def tree(self, name, link=""):
        events = [f"F{index}" for index in range(3)]
        ends = [tag("sequence", name=f"{name}{index}") for index in range(3)]
        last = self.random.choice([link, link and tag("if", self.condition(), link)])
        return tag(
            "define-event-tree",
            *(tag("define-functional-event", name=each) for each in events),
            tag("define-sequence", name=f"{name}0"),
            tag("define-sequence", *self.instructions(), name=f"{name}1"),
            tag("define-sequence", *self.instructions(), last, name=f"{name}2"),
            tag("define-branch", self.branch(events[2:], ends), name="shared"),
            tag("initial-state", self.branch(events[:2], [*ends, tag("branch", name="shared")])),
            name=name,
        )

    def branch(self, events, ends):
        if not events:
            return "".join(self.instructions()) + self.random.choice(ends)
        paths = (
            tag("path", first, self.branch(events[self.random.choice([1, 1, 2]) :], ends), state=n)
            for n, first in zip(("ok", "lost", "weak"), self.alternatives(), strict=False)
        )
        return "".join(self.instructions()) + tag("fork", *paths, functional_event=events[0])

    def alternatives(self):
        if self.style == "formulas" and self.random.random() < 0.4:
            return ["", *(tag("collect-formula", self.formula(GATES)) for _ in range(2))]
        if self.style == "formulas" or (self.style == "both" and self.random.random() < 0.6):
            formula = self.formula(GATES)
            return [tag("collect-formula", each) for each in (tag("not", formula), formula)]
        weights = [self.random.randint(1, 5) for _ in range(self.random.randint(2, 3))]
        return [tag("collect-expression", number(Fraction(w, sum(weights)))) for w in weights]

    def instructions(self):
        return [self.instruction(0) for _ in range(self.random.choice([0, 0, 1, 2]))]

    def instruction(self, depth):
        kind = self.random.randrange(6 if depth < 2 else 3)
        if kind < 2:
            return self.setting()
        if kind == 2 and self.style != "expressions" and self.random.random() < 0.6:
            return tag("collect-formula", self.formula(GATES))
        if kind == 2 and self.style != "formulas":
            shares = number(Fraction(1, 2)), number(Fraction(4, 5))
            return tag("collect-expression", tag("ite", self.condition(), *shares))
        if kind == 2:
            return tag("block")
        if kind == 3:
            return tag("rule", name="rule")
        inner = [self.instruction(depth + 1) for _ in range(self.random.randint(1, 2))]
        return tag("if", self.condition(), *inner) if kind == 4 else tag("block", *inner)

    def setting(self):
        return tag("set-house-event", self.constant(), name=self.random.choice(HOUSES))

    def constant(self):
        return tag("constant", value=self.random.choice(["true", "false"]))

    def condition(self):
        pick = self.random.choice
        first = tag("test-initiating-event", name=pick("IJ"))
        second = tag("test-functional-event", name=pick(["F0", "F1"]), state=pick(["ok", "lost"]))
        return pick([first, second, tag("not", second), tag("or", first, second)])

    def formula(self, gates):
        names = self.random.sample([*EVENTS, *HOUSES, *gates, *gates], 3)
        first, *others = (tag("event", name=name) for name in dict.fromkeys(names))
        first = self.random.choice([first, first, tag("not", first)])
        return tag(self.random.choice(["and", "or", "or"]), first, *others)


class Walk:
    def __init__(self, text, overlaps):
        self.root, self.overlaps = ElementTree.fromstring(text), overlaps

    def probabilities(self):
        """By the name of the demand."""
        found = Counter()
        for occurred in product((False, True), repeat=len(EVENTS)):
            state = dict(zip(EVENTS, occurred, strict=True))
            chance = prod(p if state[name] else 1 - p for name, p in EVENTS.items())
            for house in self.root.iter("define-house-event"):
                state[house.get("name")] = self.value(house[0], state)
            for phase in list(self.root.iter("define-phase")) or [None]:
                for name, weight in self.sequences(state, phase).items():
                    if phase is None:
                        found[name] += chance * weight
                    else:
                        found[f"{name}/{phase.get('name')}"] += chance * weight
                        found[name] += chance * weight * Fraction(phase.get("time-fraction"))
        return dict(found)

    def sequences(self, state, phase):
        weights = Counter()
        for initiator in self.root.iter("define-initiating-event"):
            start = self.defined("event-tree", initiator.get("event-tree"))
            steps = [*(() if phase is None else phase), start]
            for name, weight in self.ends(steps, state | {"initiator": initiator.get("name")}, 1):
                key = f"{initiator.get('name')}/{name}"
                weights[key] = max(weights[key], weight) if self.overlaps else weights[key] + weight
        return weights

    def defined(self, kind, name, within=None):
        return (self.root if within is None else within).find(f".//define-{kind}[@name='{name}']")

    def ends(self, steps, state, weight):
        """A path whose formulas do not hold goes on with the weight 0."""
        if not steps:
            return [(state["sequence"], weight)]
        step, rest, name = steps[0], steps[1:], steps[0].get("name")
        match step.tag:
            case "fork":
                event = step.get("functional-event")
                return [
                    end
                    for path in step
                    for end in self.ends(list(path), state | {event: path.get("state")}, weight)
                ]
            case "define-event-tree":
                state = state | {"tree": step, "F0": None, "F1": None, "F2": None}
                rest = list(step.find("initial-state"))
            case "event-tree":
                rest = [self.defined("event-tree", name)]
            case "branch" | "sequence":
                state = state | {step.tag: name}
                rest = list(self.defined(step.tag, name, state["tree"]))
            case "rule":
                rest = [*self.defined("rule", name), *rest]
            case "block":
                rest = [*step, *rest]
            case "if":
                rest = [*(step[1:2] if self.value(step[0], state) else step[2:]), *rest]
            case "set-house-event":
                state = state | {name: self.value(step[0], state)}
            case _:
                weight *= self.value(step[0], state)
        return self.ends(rest, state, weight)

    def value(self, node, state):
        name, inner = node.get("name"), [self.value(each, state) for each in node]
        if node.tag == "event":
            return (
                state[name] if name in state else self.value(self.defined("gate", name)[0], state)
            )
        return {
            "constant": lambda: node.get("value") == "true",
            "int": lambda: int(node.get("value")),
            "div": lambda: Fraction(*inner),
            "ite": lambda: inner[1] if inner[0] else inner[2],
            "and": lambda: all(inner),
            "or": lambda: any(inner),
            "not": lambda: not inner[0],
            "test-initiating-event": lambda: state["initiator"] == name,
            "test-functional-event": lambda: state[name] == node.get("state"),
        }[node.tag]()
