"""Plain Markov chains for the kind dynamic, with a switch for each known fault.

It knows only the protocol. As a script: dynamic_reference.py [FAULT]
"""

import math
import re
import sys
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy as np
from flint import fmpq, fmpq_mat

sys.path.insert(0, str(Path(__file__).parent))
import reference

STEPS = np.polynomial.legendre.leggauss(12)


def explored(start, moves, is_up):
    """The generator, whose first state is the start, and which states are up."""
    states, rates = [start], []
    for source, state in enumerate(states):
        for rate, target in moves(state):
            if rate:
                states += [target] * (target not in states)
                rates.append((source, states.index(target), rate))
    generator = np.full((len(states), len(states)), Fraction(0))
    for source, target, rate in rates:
        generator[source, target] += rate
        generator[source, source] -= rate
    return generator, np.array([is_up(state) for state in states])


def solved(matrix, right, fault):
    if fault == "stiff-chain":
        return np.linalg.solve(matrix.astype(float), np.array(right, float))
    rows = [[fmpq(*Fraction(each).as_integer_ratio()) for each in row] for row in matrix]
    found = fmpq_mat(rows).solve(fmpq_mat([[each] for each in right]))
    return np.array([float(each) for each in found.entries()])


def distribution(generator, time, fault):
    size = len(generator)
    if time == "steady":
        return solved(np.vstack([generator.T[1:], [1] * size]), [0] * (size - 1) + [1], fault)
    rates = generator.astype(float) * (1 - np.eye(size))
    return reference.distribution({"rates": rates, "initial": np.eye(size)[0]}, time, None)


def figure(generator, up, request, fault):
    quantity, time = request["quantity"], request.get("time")
    is_repaired = generator[~up][:, up].any()
    if quantity == "frequency" or (fault == "up-time-for-mttf" and is_repaired and not time):
        masses = distribution(generator, "steady", fault)[up]
        frequency = float(masses @ generator[up][:, ~up].sum(axis=1))
        if quantity == "mttf":
            return {quantity: masses.sum() / frequency}
        return {quantity: frequency / (masses.sum() if fault == "rate-for-frequency" else 1)}
    if quantity == "mttf":
        moving = up & (generator.diagonal() != 0)
        if (moving != up).any() and fault != "infinite-mttf":
            return {quantity: "inf"}
        return {quantity: solved(-generator[moving][:, moving], [1] * moving.sum(), fault)[0]}
    if quantity == "survival" and fault != "availability-for-survival":
        generator[~up] = 0
    masses = distribution(generator, time, fault)
    return {quantity: masses[up].sum(), "unreliability": masses[~up].sum()}


def plant(model, fault):
    """A state says which components are up."""
    units = list(model["components"].values())
    [group], [k] = model.get("groups", [{}]), model["system"]["k"]
    k = len(units) + 1 - k if fault == "k-side" else k
    active = group.get("active", len(units))
    dormancy = 1 if fault == "dormancy" else Fraction(group.get("dormancy", 1))
    switch = 1 if fault == "switch-ignored" else Fraction(group.get("switch", 1))
    crews = len(units) if fault == "crews-ignored" else group.get("crews", len(units))
    factors = group.get("factors") if fault != "load-ignored" else None

    def moves(working):
        broken = [index for index in range(len(units)) if index not in working]
        spares = sorted(working)[active:]
        for index in working:
            rate = Fraction(units[index]["failure_rate"])
            rate *= Fraction(factors[len(broken)]) if factors else 1
            if index in spares:
                yield rate * dormancy, working - {index}
            else:
                yield rate * switch, working - {index}
                yield rate * (1 - switch), working - {index, *spares}
        for index in broken[:crews] if fault != "repair-ignored" else ():
            yield Fraction(units[index].get("repair_rate", 0)), working | {index}

    return explored(frozenset(range(len(units))), moves, lambda working: len(working) >= k)


class Tree:
    """A state holds the failed elements, the gates that can no longer fail, the event that each
    spare gate uses, and the phases that events have passed."""

    def __init__(self, text, fault):
        self.fault, self.gates, self.events = fault, {}, {}
        for name, *words in (line.split() for line in re.sub('[";]', "", text).splitlines()[1:]):
            if words[0].startswith("lambda"):
                self.events[name] = {k: Fraction(v) for k, v in (it.split("=") for it in words)}
            else:
                self.gates[name] = words[0], words[1:]
        known = {"lambda", "dorm", "phases"}
        if fault != "ignored-attribute" and any(it.keys() - known for it in self.events.values()):
            raise ValueError("an attribute is not supported")

    def of_kind(self, *kinds):
        return [(name, *gate) for name, gate in self.gates.items() if gate[0].startswith(kinds)]

    def chain(self):
        uses = frozenset((name, inputs[0]) for name, _, inputs in self.of_kind("wsp"))
        start = frozenset(), frozenset(), uses, ()
        return explored(start, self.moves, lambda state: state != "failed")

    def moves(self, state):
        if state == "failed":
            return
        failed, safe, uses, passed = state
        waiting = {it[2][1] for it in self.of_kind("wsp")} - {event for _, event in uses}
        for name, event in self.events.items():
            if name in failed or self.is_restricted(name, failed):
                continue
            is_dormant = name in waiting and self.fault != "dormancy"
            rate = event["lambda"] * (event["dorm"] if is_dormant else 1)
            if passed.count(name) + 1 < event.get("phases", 1) and self.fault != "phases-ignored":
                yield rate, (failed, safe, uses, tuple(sorted([*passed, name])))
                continue
            after, chance, dependents = self.after(state, name), 0, []
            for _, kind, (trigger, *others) in self.of_kind("fdep", "pdep"):
                if trigger == name and self.fault != "dependency-ignored":
                    chance, dependents = Fraction(kind.partition("=")[2] or 1), others
            yield rate * (1 - chance), after
            for each in dependents:
                after = self.after(after, each)
            yield rate * chance, after

    def is_restricted(self, name, failed):
        return self.fault != "restriction-ignored" and any(
            set(inputs[: inputs.index(name)]) - failed if kind == "seq" else failed & set(inputs)
            for _, kind, inputs in self.of_kind("seq", "mutex")
            if name in inputs
        )

    def after(self, state, event):
        if state == "failed":
            return state
        before, safe, uses = state[0], set(state[1]), dict(state[2])
        failed = {*before, event}

        def settle(name):
            if name not in self.gates or name in failed or name in safe:
                return name in failed
            kind, inputs = self.gates[name]
            down = list(map(settle, inputs))
            if kind == "wsp":
                is_free = inputs[1] not in uses.values() or self.fault == "shared-spare"
                if down[0] and not down[1] and is_free:
                    uses[name] = inputs[1]
                occurs = uses[name] in failed
            elif kind in ("pand", "por") and self.fault != "order-ignored":
                is_tie = sum(it in failed - before for it in inputs) > 1
                if down != sorted(down, reverse=True) and not (kind == "por" and down[0]):
                    safe.add(name)
                safe.update([name] * (is_tie and self.fault == "simultaneous"))
                occurs = name not in safe and (all(down) if kind == "pand" else down[0])
            elif "of" in kind:
                k = int(kind[0])
                occurs = sum(down) >= (len(down) + 1 - k if self.fault == "k-side" else k)
            else:
                occurs = all(down) if kind.endswith("and") else any(down)
            failed.update([name] * occurs)
            return occurs

        if settle("T"):
            return "failed"
        return frozenset(failed), frozenset(safe), frozenset(uses.items()), state[3]


def pfd_avg(sheet, fault):
    good, size = map(int, sheet["voting"].split("oo"))
    keys = "lambda_d", "coverage", "beta", "beta_d", "proof_test", "mttr"
    rate, coverage, beta, beta_d, interval, repair = (float(Fraction(sheet[k])) for k in keys)
    if fault == "group-ignored":
        beta = beta_d = 0
    hidden, detected, faults = rate * (1 - coverage), rate * coverage, size - good + 1
    if fault in ("annex-b", "wide-voting", "declared"):
        own = (1 - beta) * hidden + (1 - beta_d) * detected
        times = [(1 - coverage) * interval / (n + 2) + repair for n in range(faults)]
        orders = math.factorial(size) if fault == "wide-voting" else math.perm(size, faults)
        common = beta * hidden * (interval / 2 + repair) + beta_d * detected * repair
        value = orders * own**faults * math.prod(times) + common
        return {"pfd_avg": value} | ({} if fault == "annex-b" else {"approximation": "iec-61508"})

    def down(hidden, detected, time):
        def by(span):
            return -math.expm1(-hidden * span)

        found = by(interval) / (1 + by(interval) - by(interval - repair))
        unseen = found * (1 if time < repair else by(time - repair)) + (1 - found) * by(time)
        return unseen + (1 - unseen) * detected * repair / (1 + detected * repair)

    def lost(time):
        one = down((1 - beta) * hidden, (1 - beta_d) * detected, time)
        common = down(beta * hidden, beta_d * detected, time)
        terms = (math.comb(size, n) * one**n * (1 - one) ** (size - n) for n in range(faults, 9))
        return common + (1 - common) * sum(terms)

    area = sum(
        weight * (end - start) / 2 * lost(start + (point + 1) * (end - start) / 2)
        for start, end in ((0, repair), (repair, interval))
        for point, weight in zip(*STEPS, strict=True)
    )
    return {"pfd_avg": area / interval}


def answer(request, fault=None):
    if fault == "repair-ignored" and request["quantity"] not in ("survival", "mttf"):
        fault = None
    if request["quantity"] == "pfd_avg":
        return pfd_avg(request["model"]["system"]["subsystems"][0], fault)
    if "galileo" in request:
        chain = Tree(request["galileo"], fault).chain
    else:
        chain = partial(plant, request["model"], fault)
    found = figure(*chain(), request, fault)
    return {key: it if it == "inf" else float(it) for key, it in found.items()}


if __name__ == "__main__":
    reference.serve(answer)
