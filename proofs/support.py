"""What the tests of the checker share."""

import io
import json
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from fractions import Fraction
from functools import cache, reduce
from operator import getitem
from pathlib import Path
from types import SimpleNamespace

import exactrel
from proofs import check
from tests.formats.test_open_psa import group
from tests.support import (
    blocks,
    describe,
    gate,
    k_out_of_n,
    open_psa,
)

GONE = object()


def runner(tmp_path_factory):
    """Runs the checker on a path, a description or XML; by default with the true certificate."""
    folder = tmp_path_factory.mktemp("check")

    def save(content, name):
        if isinstance(content, Path):
            return content
        text = content if isinstance(content, str | bytes) else json.dumps(content)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return folder / name

    def run(model, certificate=GONE, *more, apart=False):
        path = save(model, "model.xml" if isinstance(model, str) else "model.json")
        if certificate is GONE:
            certificate = exactrel.certificate(exactrel.load(path, *more))
        arguments = list(map(str, [path, save(certificate, "certificate.json"), *more]))
        if apart:
            command = [sys.executable, "-I", "-S", check.__file__, *arguments]
            done = subprocess.run(command, capture_output=True, text=True)
            return SimpleNamespace(code=done.returncode, out=done.stdout, err=done.stderr)
        with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
            code = check.main(arguments)
        return SimpleNamespace(code=code, out=out.getvalue(), err=err.getvalue())

    run.save = save
    return run


def accepted(outcome):
    assert (outcome.code, outcome.err) == (0, ""), outcome.err
    return outcome.out


def refused(outcome, code, message=""):
    assert outcome.code == code, outcome.err
    assert message in outcome.err, outcome.err
    assert outcome.err.count("\n") == 1
    assert "Accepted" not in outcome.out


def certify(description):
    return exactrel.certificate(exactrel.build(description))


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


def true_certificates(run):
    run.save(PLAIN, "plain.xml")
    return cache(lambda base: exactrel.certificate(exactrel.load(run.save(BASES[base], "b.json"))))
