"""Records what a release gives, for test_release.py.

    PYTHONPATH=CHECKOUT python tests/released/record.py CHECKOUT

The tests call the same functions on today's code.
"""

import contextlib
import dataclasses
import hashlib
import inspect
import io
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import exactrel
import exactrel.strategies
from exactrel.cli.main import main

RECORDS = Path(__file__).parent / "records"
LONGEST = 24  # A longer text is stored as a digest.

ANALYSES = (
    "evaluate",
    "evaluate --cross-check",
    "evaluate --digits 40",
    "evaluate --distribution --ugf",
    "evaluate --terms",
    "importance",
    "bounds",
    "formula",
    "gaussian",
)
OTHER_COMMANDS = ("audit", "vectors", "vectors --cuts", "properties", "optimize")
TIMES = {"markov-pumps.toml": ("", " --time 0.25", " --time steady", " --time 0..1")}
ONLY = {"ieee-rts-79.toml": ("evaluate", "audit", "gaussian --demand daily")}
CERTIFIED = ("combined-heat-and-power", "oil-supply", "pumping-station", "production", "valves")
FAULT_TREE = """<opsa-mef><define-fault-tree name="tree">
<define-gate name="top"><and><basic-event name="A"/><basic-event name="B"/></and></define-gate>
<define-CCF-group name="pumps" model="beta-factor">
<members><basic-event name="A"/><basic-event name="B"/></members>
<distribution><float value="0.1"/></distribution><factor><float value="0.2"/></factor>
</define-CCF-group></define-fault-tree></opsa-mef>"""


def command(*arguments):
    out = io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
        code = main(list(map(str, arguments)))
    return code, out.getvalue()


def digest(text):
    if len(text) <= LONGEST:
        return text
    return "#" + hashlib.sha256(text.encode()).hexdigest()[:8]


def shortened(data):
    """Exact values and long texts become digests. An enclosure keeps its ends, which may move."""
    if isinstance(data, dict):
        if "exact" in data and "decimal" in data:
            return digest(" ".join(data[key] for key in ("exact", "lower", "upper", "decimal")))
        if isinstance(data.get("lower"), str):
            return {key: value for key, value in data.items() if key != "decimal"}
        return {key: shortened(value) for key, value in data.items()}
    if isinstance(data, list):
        return [shortened(each) for each in data]
    return digest(data) if isinstance(data, str) else data


def example(checkout, name, line):
    """The exit code and the JSON of one command line on one example."""
    verb, *flags = line.split()
    if verb != "export":
        flags.append("--json")
    with contextlib.chdir(checkout):
        code, out = command(verb, f"examples/{name}", *flags)
    return {"code": code, "json": shortened(json.loads(out)) if out else None}


def examples(checkout):
    records = {}
    for path in sorted(checkout.glob("examples/*.toml")):
        lines = [each + time for each in ANALYSES for time in TIMES.get(path.name, [""])]
        for line in ONLY.get(path.name, [*lines, *OTHER_COMMANDS, "export"]):
            outcome = example(checkout, path.name, line)
            if outcome["json"] and outcome["code"] < 2:
                records[f"{path.name} {line}"] = outcome
    return records


def casebook_claims(output):
    return {f"{each['casebook']} {each['id']}": shortened(each) for each in output["claims"]}


def conformance_cases():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "cases.jsonl"
        command("conform", "--invalid", "--export", path)
        return by_id(path.read_text(encoding="utf-8"))


def served(cases):
    lines = "".join(json.dumps(each) + "\n" for each in cases.values())
    serve = [sys.executable, "-P", "-m", "exactrel", "serve"]
    return by_id(subprocess.run(serve, input=lines, capture_output=True, text=True).stdout)


def by_id(lines):
    return {each["id"]: each for each in map(json.loads, lines.splitlines())}


def certificates(checkout):
    """Each with the text of its model, as a user would have stored the two."""
    paths = [checkout / f"examples/{name}.toml" for name in CERTIFIED]
    with tempfile.TemporaryDirectory() as folder:
        tree = Path(folder) / "common-cause.xml"
        tree.write_text(FAULT_TREE)
        return {
            path.name: {
                "model": path.read_text(encoding="utf-8"),
                "certificate": exactrel.certificate(exactrel.load(path)),
            }
            for path in [*paths, tree]
        }


def parameters(function):
    """Name, kind and default of each. A default that is an object is shown by its class."""
    found = []
    for each in inspect.signature(function).parameters.values():
        default = each.default
        if default is each.empty:
            shown = "required"
        elif isinstance(default, str | int | float | tuple | None):
            shown = repr(default)
        else:
            shown = type(default).__name__
        found.append([each.name, each.kind.name, shown])
    return found


def public_names():
    names = {name: getattr(exactrel, name) for name in exactrel.__all__ if name != "__version__"}
    records = {"strategies.models": {"parameters": parameters(exactrel.strategies.models)}}
    for name, thing in names.items():
        if name == "Model":
            records[name] = {"attributes": ["component_names", "notes", "title"]}
        elif name in ("Limits", "Workers") or not inspect.isclass(thing):
            records[name] = {"parameters": parameters(thing)}
        else:
            records[name] = {"attributes": [each for each in attributes(thing) if each[0] != "_"]}
    return records


def attributes(class_):
    fields = dataclasses.fields(class_) if dataclasses.is_dataclass(class_) else ()
    return sorted({*dir(class_), *(each.name for each in fields)} - set(dir(Exception)))


def flags(verb):
    """Each flag in the command's help, and each choice that it lists."""
    options = command(verb, "--help")[1].partition("Options:")[2]
    found = re.findall(r"(?:^  |, | / )(--[a-z][a-z-]+)", options, re.MULTILINE)
    for flag, choices in re.findall(r"^  (--[a-z-]+) \[(\S+)\]", options, re.MULTILINE):
        found += [f"{flag} {choice}" for choice in choices.split("|")]
    return found


def write(name, records):
    """One record a line, so that a change is easy to see."""
    lines = [
        f"{json.dumps(key)}:{json.dumps(value, separators=(',', ':'))}"
        for key, value in records.items()
    ]
    RECORDS.mkdir(exist_ok=True)
    (RECORDS / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


def record(checkout):
    if checkout not in Path(exactrel.__file__).parents:
        sys.exit(f"exactrel was not imported from {checkout}; set PYTHONPATH")
    write("names", public_names())
    verbs = re.findall(r"^  (\w+) ", command("--help")[1].partition("Commands:")[2], re.MULTILINE)
    write("flags", {verb: flags(verb) for verb in verbs})
    write("examples", examples(checkout))
    cases = conformance_cases()
    write("cases", cases)
    write("answers", served(cases))
    write("certificates", certificates(checkout))
    write("casebooks", casebook_claims(json.loads(command("casebook", "--json")[1])))


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve())
