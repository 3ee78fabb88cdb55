"""Dynamic fault trees as Galileo text: aimed ones, generated ones, and the ways to misread one."""

import re
from collections.abc import Iterator

from exactrel.conformance.cases import Description
from exactrel.elements.random_models import Choose, pick, some

_RATES = ("1", "2", "0.5", "3", "1.5")

_MISREADINGS = (
    ("order-ignored", r" pand ", " and "),
    ("order-ignored", r" por ", " or "),
    ("dormancy", r"dorm=[\d.]+", "dorm=1"),
    ("dormancy", r"dorm=[\d.]+", "dorm=0"),
    ("dependency-ignored", r".* (fdep|pdep=\S+) .*\n", ""),
    ("dependency-ignored", r" pdep=\S+ ", " fdep "),
    ("restriction-ignored", r".* (seq|mutex) .*\n", ""),
    ("phases-ignored", r" phases=\d+", ""),
)


def galileo(*gates: str, **attributes: str) -> Description:
    """Each gate is its name, its type and its inputs, and the top is T. The events are A to E, each
    with a rate of its own and the attributes that are given for it."""
    lines, names = ['toplevel "T";'], set()
    for name, kind, *inputs in map(str.split, gates):
        lines.append(" ".join([f'"{name}"', kind, *(f'"{each}"' for each in inputs)]) + ";")
        names.update(inputs)
    for name, rate in zip("ABCDE", _RATES, strict=True):
        if name in names:
            own = attributes.get(name, "")
            words = [f"lambda={rate}" * ("lambda" not in own), own, "dorm=1" * ("dorm" not in own)]
            lines.append(f'"{name}" {" ".join(filter(None, words))};')
    return {"galileo": "\n".join(lines) + "\n"}


def aimed_dynamic_trees() -> Iterator[tuple[str, Description]]:
    yield "k-side", galileo("T 2of5 A B C D E")
    yield "k-side", galileo("T 3of4 A B C D")
    yield "order-ignored", galileo("T or G C", "G pand A B")
    yield "order-ignored", galileo("T or G D", "G pand A B C")
    yield "order-ignored", galileo("T or G C", "G por A B")
    for gate in ("pand", "por"):
        yield "simultaneous", galileo("T or P D", f"P {gate} G H", "G or A C", "H or B C")
    for dormancy in ("0", "0.25"):
        yield "dormancy", galileo("T wsp A B", B=f"dorm={dormancy}")
    for top in ("and", "or"):
        yield "shared-spare", galileo(f"T {top} G H", "G wsp A C", "H wsp B C", C="dorm=0.5")
    yield "dependency-ignored", galileo("T and A B", "F fdep C A B")
    yield "dependency-ignored", galileo("T and A B", "F pdep=0.25 A B")
    yield "restriction-ignored", galileo("T and A B", "S seq A B")
    yield "restriction-ignored", galileo("T or G C", "G and A B", "S mutex A B")
    yield "phases-ignored", galileo("T and A B", B="phases=3")
    yield "phases-ignored", galileo("T or A B", A="phases=2")


def never_certain() -> Iterator[Description]:
    """Each may end in a state in which the top event can no longer occur."""
    yield galileo("T pand A B")
    yield galileo("T por A B")
    yield galileo("T and G C", "G pand A B")


def impossible() -> Iterator[Description]:
    for attribute in ("res=7", "res=-1", "cov=7"):
        yield galileo("T and A B", A=attribute)


def random_dynamic_tree(choose: Choose) -> Description:
    """Nothing in it leaves the order of simultaneous failures open."""
    names = iter("ABCDE")
    events = some(choose, lambda: next(names), 2, 5)
    attributes = {name: f"lambda={pick(choose, _RATES)}" for name in events}
    gates, unused, plain = [], list(events), list(events)
    spare_gates = min(choose(0, 2), len(events) - 1)
    if spare_gates:
        *primaries, spare = events[: spare_gates + 1]
        attributes[spare] += f" dorm={pick(choose, ('0', '0.5', '1'))}"
        gates = [f"S{primary} wsp {primary} {spare}" for primary in primaries]
        plain = events[spare_gates + 1 :]
        unused = [*plain, *(f"S{primary}" for primary in primaries)]
    while True:
        inputs = [unused.pop(0) for _ in range(min(choose(2, 3), len(unused)))]
        if plain and choose(0, 3) == 3:
            inputs = list(dict.fromkeys([*inputs, pick(choose, plain)]))
            unused = [each for each in unused if each not in inputs]
        kinds = ("or", "and", "pand", "por", f"2of{len(inputs)}")[: 5 if inputs[1:] else 1]
        name = f"G{len(gates)}" if unused else "T"
        gates.append(f"{name} {pick(choose, kinds)} {' '.join(inputs)}")
        if not unused:
            break
        unused.append(name)
    if len(plain) > 1 and (link := pick(choose, ("", "", "fdep", "pdep=0.5", "seq"))):
        first = pick(choose, plain)
        gates.append(f"L {link} {first} {pick(choose, [it for it in plain if it != first])}")
    return galileo(*gates, **attributes)


def misread_dynamic_trees(text: str) -> Iterator[tuple[str, Description]]:
    for flag, pattern, replacement in _MISREADINGS:
        yield flag, {"galileo": re.sub(pattern, replacement, text)}
    other_side = re.sub(r" (\d+)of(\d+) ", lambda m: f" {int(m[2]) + 1 - int(m[1])}of{m[2]} ", text)
    yield "k-side", {"galileo": other_side}
    yield "shared-spare", {"galileo": _with_own_spares(text)}


def _with_own_spares(text: str) -> str:
    spares = re.findall(r' wsp "\w+" ("\w+");', text)
    for number, spare in enumerate(spares):
        definition = re.search(rf"^{spare}( lambda=.*)", text, re.MULTILINE)
        if definition and spare in spares[:number]:
            text = text.replace(f" {spare};", f' "copy{number}";', 1)
            text += f'"copy{number}"{definition[1]}\n'
    return text
