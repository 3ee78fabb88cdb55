"""Splits a circuit into modules: gates that share no component with the rest."""

from collections import Counter, defaultdict

from exactrel.structures.circuit import Circuit


def regrouped(circuit: Circuit, root: int) -> int:
    """The same function with more modules: nested ANDs or ORs are merged, and then the modules
    that feed just the same gates are gathered under one."""
    root = _merged(circuit, root)
    gates = circuit.under(root)
    parents = defaultdict(list)
    for number in gates:
        for each in circuit.gates[number].inputs:
            parents[each].append(number)
    alike = defaultdict(list)
    for module in modules(circuit, root):
        if len(kinds := {_kind(circuit, each) for each in parents[module]}) == 1 and kinds != {
            None
        }:
            alike[tuple(parents[module])].append(module)
    gathered = {each: key for key, members in alike.items() for each in members}
    new: dict[int, int] = {}
    for number in gates:
        combine = circuit.any_of if _kind(circuit, number) == "or" else circuit.all_of
        own = circuit.gates[number].inputs
        groups = {
            key: combine(new[member] for member in alike[key])
            for key in dict.fromkeys(gathered[each] for each in own if each in gathered)
        }
        inputs = [groups[gathered[each]] if each in gathered else new[each] for each in own]
        new[number] = _rebuilt(circuit, number, inputs)
    return new[root]


def modules(circuit: Circuit, root: int) -> list[int]:
    """Each after those inside it. A gate is a module if all that lies under it is visited only
    between the first entry to it and the first exit (Dutuit and Rauzy 1996)."""

    def inputs(number: int) -> tuple[int, ...]:
        if number < 0:
            return ()
        gate = circuit.gates[number]
        return (-1 - gate.number,) if gate.operator == "in" else gate.inputs

    first, last, left = {root: 0}, {root: 0}, {}
    stack, clock = [(root, iter(inputs(root)))], 0
    while stack:
        clock += 1
        each = next(stack[-1][1], None)
        if each is None:
            left[stack.pop()[0]] = clock
            continue
        last[each] = clock
        if each not in first:
            first[each] = clock
            stack.append((each, iter(inputs(each))))
    found = []
    earliest, latest = dict(first), dict(last)
    for number in left:
        low = min((earliest[each] for each in inputs(number)), default=clock + 1)
        high = max((latest[each] for each in inputs(number)), default=0)
        if number >= 0 and first[number] < low and high < left[number]:
            found.append(number)
        earliest[number], latest[number] = min(low, first[number]), max(high, last[number])
    return found


def _kind(circuit: Circuit, number: int) -> str | None:
    gate = circuit.gates[number]
    return (
        {1: "or", len(gate.inputs): "and"}.get(gate.number) if gate.operator == "at_least" else None
    )


def _merged(circuit: Circuit, root: int) -> int:
    gates = circuit.under(root)
    uses = Counter(each for number in gates for each in circuit.gates[number].inputs)
    inner = {
        each
        for number in gates
        for each in circuit.gates[number].inputs
        if uses[each] == 1 and (kind := _kind(circuit, number)) and kind == _kind(circuit, each)
    }
    new: dict[int, int] = {}
    for number in gates:
        if number not in inner:
            inputs, waiting = [], list(reversed(circuit.gates[number].inputs))
            while waiting:
                if (each := waiting.pop()) in inner:
                    waiting += reversed(circuit.gates[each].inputs)
                else:
                    inputs.append(new[each])
            new[number] = _rebuilt(circuit, number, inputs)
    return new[root]


def _rebuilt(circuit: Circuit, number: int, inputs: list[int]) -> int:
    gate = circuit.gates[number]
    if gate.operator == "at_least":
        return circuit.at_least(
            len(inputs) if _kind(circuit, number) == "and" else gate.number, inputs
        )
    if gate.operator == "not":
        return circuit.negation(*inputs)
    return circuit.xor(*inputs) if gate.operator == "xor" else number
