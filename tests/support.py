"""What the tests share."""

import csv
import shutil
import subprocess
from fractions import Fraction
from itertools import product
from pathlib import Path

import mpmath
import networkx
import pytest

import exactrel

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"
REFERENCE_DATA = ROOT.parent / "shared" / "outside"

needs_reference_data = pytest.mark.skipif(
    not REFERENCE_DATA.is_dir(), reason="the public reference data is not beside the checkout"
)
needs_scram = pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")


def scram(report, *arguments):
    """Has SCRAM write its report, with probabilities."""
    command = ["scram", "--probability", "true", "-o", report, *arguments]
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return report


def reference_rows(name):
    """The rows of a reference table; none where the data is absent."""
    if not REFERENCE_DATA.is_dir():
        return []
    with (REFERENCE_DATA / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def two_state(**reliabilities):
    return {name: {"reliability": p} for name, p in reliabilities.items()}


def describe(components, system=None, **demand):
    demands = {"demands": {"d": demand}} if demand else {}
    return {"components": components, "system": system or {"kind": "weighted"}} | demands


def blocks(structure):
    return {"kind": "blocks", "structure": structure}


def result(description, **options):
    [only] = exactrel.evaluate(exactrel.build(description), **options)
    return only


def reliability(description):
    """The result, on which every affordable method has agreed."""
    return result(description, cross_check=True).reliability.exact


def finding(description, **claim):
    [only] = exactrel.audit(exactrel.build(description | {"claims": [{"id": "c"} | claim]}))
    return only


def k_out_of_n(k, type_="G", definition="huang"):
    return {"kind": "k-out-of-n", "k": k, "type": type_, "definition": definition}


def encloses(value, number):
    """Whether it holds mpmath's number, itself good to 45 digits, and has 25 digits."""
    exact = Fraction(*map(int, mpmath.libmp.to_rational(number._mpf_)))
    slack, width = abs(exact) / 10**45, abs(exact) / 10**25
    return value.lower - slack <= exact <= value.upper + slack <= value.lower + width


def is_met(model, demand, states):
    return bool(chance_of_meeting(model, demand, states))


def chance_of_meeting(model, demand, states):
    """By the definition of the structure alone."""
    outputs = [each.outputs()[state] for each, state in zip(model.copies, states, strict=True)]
    return model.demands[demand].requirement.chance(model.structure.performance(states, outputs))


def state_vectors(model):
    return list(product(*(range(len(each.performance)) for each in model.copies)))


def network(links, directed, source="s", sink="t"):
    """Each link is (from, to); its component is named by its number."""
    return {
        "kind": "network",
        "source": str(source),
        "sink": str(sink),
        "directed": directed,
        "links": [{"from": u, "to": v, "component": str(i)} for i, (u, v) in enumerate(links)],
    }


def alike(number, **component):
    return {str(index): component for index in range(number)}


def grid(rows, columns, demand=1, **component):
    graph = networkx.grid_2d_graph(rows, columns)
    for *_, data in graph.edges(data=True):
        data.update(component)
    system = {"kind": "network", "graph": graph, "source": (0, 0), "sink": (rows - 1, columns - 1)}
    return {"system": system, "demands": {"d": {"at_least": demand}}}


def all_terminal(graph, **component):
    for *_, data in graph.edges(data=True):
        data.update(component)
    system = {"kind": "network", "graph": graph, "terminals": "all"}
    return {"system": system, "demands": {"d": {"at_least": 1}}}


def open_psa(gates, events, more=""):
    """Gates map a name to its formula in XML; events map a name to a probability or XML."""
    parts = [
        f'<define-gate name="{name}">{formula}</define-gate>' for name, formula in gates.items()
    ]
    for name, p in events.items():
        expression = p if str(p).startswith("<") else f'<float value="{p}"/>'
        parts.append(f'<define-basic-event name="{name}">{expression}</define-basic-event>')
    body = "\n".join([*parts, more])
    return f'<opsa-mef>\n<define-fault-tree name="tree">\n{body}\n</define-fault-tree>\n</opsa-mef>'


def gate(tag, *inputs):
    inner = "".join(each if each.startswith("<") else f'<event name="{each}"/>' for each in inputs)
    return f"<{tag}>{inner}</{tag.split()[0]}>"
