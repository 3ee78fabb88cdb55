"""What the tests of the checker share."""

import io
import json
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from fractions import Fraction
from functools import reduce
from operator import getitem
from pathlib import Path
from types import SimpleNamespace

import mpmath

import exactrel
from exactrel.certificates.source import checker_source
from exactrel.numbers.digits import fraction_text
from proofs.checker.command import main
from tests.formats.test_open_psa import group
from tests.support import (
    blocks,
    describe,
    gate,
    k_out_of_n,
    open_psa,
)

GONE = object()


class Runner:
    """Runs the checker on a path, a description or XML; by default with the true results."""

    def __init__(self, folder):
        self.folder = folder
        self.save(PLAIN, "plain.xml")

    def save(self, content, name):
        if isinstance(content, Path):
            return content
        text = content if isinstance(content, str | bytes) else json.dumps(content)
        # Overwriting makes some file systems wait for the disk.
        (self.folder / name).unlink(missing_ok=True)
        (self.folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return self.folder / name

    def __call__(self, model, certificate=GONE, *more, apart=False):
        path = self.save(model, "model.xml" if isinstance(model, str) else "model.json")
        if certificate is GONE:
            certificate = stating(exactrel.load(path, *more))
        arguments = list(map(str, [path, self.save(certificate, "certificate.json"), *more]))
        if apart:
            command = [sys.executable, "-I", "-S", self.save(checker_source(), "check.py")]
            done = subprocess.run(command + arguments, capture_output=True, text=True)
            return SimpleNamespace(code=done.returncode, out=done.stdout, err=done.stderr)
        with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
            code = main(arguments)
        return SimpleNamespace(code=code, out=out.getvalue(), err=err.getvalue())

    def verdict(self, description, **claim):
        """The one verdict that the checker accepts, or None if it checks neither."""
        codes = []
        for verdict in ("confirmed", "refuted"):
            certificate = {"certificate": 2, "claims": [{"id": "c", "verdict": verdict}]}
            codes.append(self(description | {"claims": [{"id": "c"} | claim]}, certificate).code)
        return {(0, 1): "confirmed", (1, 0): "refuted", (3, 3): None}[tuple(codes)]

    def finds(self, description, expected, **subject):
        """The checker finds this rational exactly, or what this function gives to 30 decimals."""
        if callable(expected):
            with mpmath.workdps(60):
                figure = f"{int(mpmath.nint(expected() * 10**30))}e-30"
        else:
            figure = f"{expected.numerator}/{expected.denominator}"
        assert self.verdict(description, printed=figure, **subject) == "confirmed"


def accepted(outcome):
    assert (outcome.code, outcome.err) == (0, ""), outcome.err
    return outcome.out


def refused(outcome, code, message=""):
    assert outcome.code == code, outcome.err
    assert message in outcome.err, outcome.err
    assert outcome.err.count("\n") == 1
    assert "Accepted" not in outcome.out


def incomplete(outcome):
    """What the checker lists as not checked."""
    assert (outcome.code, outcome.err) == (3, ""), outcome.err
    assert "Accepted" not in outcome.out
    return outcome.out.partition("NOT CHECKED:\n")[2]


def stating(model):
    """A certificate of the package's results, with no hint."""
    found = exactrel.evaluate(model)
    results = [
        {"demand": it.demand, "reliability": fraction_text(it.reliability.exact)} for it in found
    ]
    top = {"top": model.structure.top} if model.structure.kind == "fault-tree" else {}
    return {"certificate": 2, "results": results} | top


def verdicts(findings):
    """A certificate of the package's verdicts."""
    entries = [
        {"id": each.id, "verdict": each.verdict}
        | ({"design": list(each.better.subsystems)} if each.better else {})
        for each in findings
    ]
    return {"certificate": 2, "claims": entries}


def truth(model):
    found = exactrel.evaluate(model, method="enumeration")
    return {each.demand: each.reliability.exact for each in found}


def claimed(certificate):
    return {each["demand"]: Fraction(each["reliability"]) for each in certificate["results"]}


def changed(document, path, value):
    """A copy with one value replaced or, given GONE, removed."""
    if isinstance(path, str):
        path = [int(key) if key.isdigit() else key for key in path.split()]
    if not path:
        return value
    document = json.loads(json.dumps(document))
    parent = reduce(getitem, path[:-1], document)
    if value is GONE:
        del parent[path[-1]]
    else:
        parent[path[-1]] = value
    return document


def places(value, path=()):
    if path:
        yield path, value
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))


THREE = {"probability": ["0.2", "0.3", "0.5"]}
TWO = {"reliability": "0.9"}
NAMED = THREE | {"performance": {"x": [0, 1, 2], "y": [0, 3, 4]}}


def links(*triples):
    listed = [dict(zip(("from", "to", "component"), each, strict=True)) for each in triples]
    return {"kind": "network", "source": "s", "sink": "t", "directed": True, "links": listed}


BASES = {
    "sums": describe({"a": THREE | {"count": 2}, "b": TWO}, at_least=2),
    "named": describe({"a": NAMED, "b": NAMED}, at_least={"x": 2}),
    "counts": describe({"a": THREE, "b": THREE}, k_out_of_n([2, 1])),
    "blocks": describe({"a": THREE, "b": TWO}, blocks({"min": ["a", "b"]}), at_least=1),
    "levels": describe({"a": THREE}, blocks("a"), levels=[1, 2]),
    "paths": describe({"a": THREE, "b": TWO}, {"kind": "paths", "vectors": [[1, 1]]}),
    "network": describe({"a": THREE, "b": TWO}, links("sma", "mtb"), at_least=1),
    "tree": {"system": {"kind": "fault-tree", "files": ["plain.xml"]}},
}
PLAIN = open_psa({"top": gate("or", "A", "g"), "g": gate("and", "A", "B")}, {"A": 0.1, "B": 0.2})


def event(name, expression):
    return f'<define-basic-event name="{name}">{expression}</define-basic-event>'


HALF = '<float value="0.5"/>'
BETA = group("beta-factor", f3=0.2)


UNLIKE = {"a": THREE, "b": {"probability": ["1/7", "2/7", "4/7"]}, "c": TWO}

RELEASED = json.loads((Path(__file__).parent / "format-1.json").read_text())
"""For each of the bases, the certificate that the first release wrote."""


def near(value):
    """Values of the same type, which a sloppy checker could take for the right one."""
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, int):
        return [value + 1, value - 1, 0, 1]
    if isinstance(value, list):
        return [value[::-1], value[1:] + value[:1], value[:-1], value + value[-1:]]
    if isinstance(value, dict):
        swapped = {"from": "to", "to": "from", "at_least": "below", "min": "max", "sum": "min"}
        return [{swapped.get(key, key): each for key, each in value.items()}]
    try:
        x = Fraction(value)
    except ValueError:
        words = {"G": "F", "huang": "tian", "paths": "cuts", "c1": "c2", "s": "a", "t": "a"}
        return [(words | {b: a for a, b in words.items()}).get(value, "c1")]
    return [str(each) for each in (x + 1, x - 1, 1 - x, x / 2, x + Fraction(1, 10**30))]
