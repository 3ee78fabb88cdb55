"""The page's content. The same input gives the same bytes, so it has no date."""

import json
import platform
import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from typing import Any, NamedTuple

import jinja2

from exactrel._version import __version__
from exactrel.certificates.certificate import why_no_certificate
from exactrel.claims.verdicts import Finding
from exactrel.formats.plain import component_form, demand_form, system_form
from exactrel.model.claim import Claim, Span
from exactrel.model.component import Chain, Intervals, Lifetime
from exactrel.model.fault_tree import FaultTree
from exactrel.model.model import Model
from exactrel.numbers.digits import decimal_text, exact_text, fraction_text
from exactrel.numbers.value import Value
from exactrel.output.as_text import finding_rows, printable, true_text
from exactrel.output.report.drawing import drawing_of

_MAX_ROWS, _MAX_ITEMS, _MAX_FRACTION = 300, 24, 400
_LIBRARIES = ("python-flint", "sympy", "mpmath", "networkx", "numpy", "oxidd")
_MEANINGS = {
    "weighted": (
        "The performance is the sum of the components' performances, name by name, or with "
        "multipliers their weighted sum."
    ),
    "blocks": (
        "The performance is the value of the structure. A name stands for all its copies, and a"
        " name used twice is the same component."
    ),
    "k-out-of-n": (
        "The performance is the system state. A level holds in a G system if at least its k "
        "components reach it, and in an F system unless at least its k are below it. The state "
        "is the highest level that holds (Huang), or up to which all hold (Tian)."
    ),
    "network": "The performance is the maximum flow from source to sink. Nodes never fail.",
    "paths": (
        "The performance is 1 if the states are at or above one of the vectors, and otherwise 0."
    ),
    "cuts": (
        "The performance is 0 if the states are at or below one of the vectors, and otherwise 1."
    ),
    "fault-tree": (
        "The performance is 1 while the top event has not occurred. State 0 of a basic event is"
        " its having occurred."
    ),
    "design": (
        "The system is to be designed: subsystems in series, each made of units chosen from "
        "these components."
    ),
}


class Audited(NamedTuple):
    path: str
    model: Model
    findings: Sequence[Finding]


def report_html(audited: Sequence[Audited], errors: Sequence[str], flags: Sequence[str]) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("exactrel.output.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if isinstance(value, str) else value,
    )
    counts = Counter(finding.verdict for each in audited for finding in each.findings)
    libraries = ", ".join(f"{name} {version(name)}" for name in _LIBRARIES)
    return environment.get_template("page.html").render(
        counts={verdict: counts[verdict] for verdict in ("confirmed", "refuted", "undecided")},
        errors=errors,
        models=list(map(_model, audited)),
        command=shlex.join(["exactrel", "audit", *flags, "--", *(each.path for each in audited)]),
        versions=f"exactrel {__version__}, Python {platform.python_version()}, {libraries}",
    )


def _model(audited: Audited) -> dict[str, Any]:
    path, model, findings = audited
    components = [
        (each.name, _described(component_form(each, model.output_names)) + _lifetime(each.law))
        for each in model.components[:_MAX_ROWS]
    ]
    system = (
        {"top": model.system.top} if isinstance(model.system, FaultTree) else system_form(model)
    )
    reason, quoted = why_no_certificate(model), shlex.quote(path if path[0] != "-" else f"./{path}")
    return {
        "title": model.title or path,
        "path": path,
        "claims": [_claim(*pair) for pair in zip(model.claims, findings, strict=True)],
        "meaning": _MEANINGS[model.system.kind],
        "system": _described(system),
        "components": components,
        "omitted": len(model.components) - len(components),
        "demands": [
            (name, _described(demand_form(each, model.performance_names)))
            for name, each in model.demands.items()
        ],
        "drawing": drawing_of(model),
        "assumptions": list(_assumptions(model)),
        "notes": model.notes,
        "inputs": model.inputs,
        "no_certificate": reason,
        "certify": [
            f"exactrel evaluate {quoted} --certificate certificate.json",
            "exactrel checker > check.py",
            f"python check.py {quoted} certificate.json",
        ],
    }


def _claim(claim: Claim, finding: Finding) -> dict[str, Any]:
    rows, value = finding_rows(finding), finding.value
    if isinstance(value, Value) and isinstance(claim.assertion, Span):
        rows.insert(2, ("margin", _margin(value, claim.assertion, finding.verdict)))
        if (
            value.exact is not None
            and 20 < len(fraction := fraction_text(value.exact)) <= _MAX_FRACTION
        ):
            rows.insert(2, ("exactly", fraction))
    rows += [("demand", finding.demand), ("source", finding.source)]
    return {
        "id": finding.id,
        "verdict": finding.verdict,
        "claimed": rows[0][1],
        "true": true_text(finding),
        "rows": [(name, str(content)) for name, content in rows if content is not None],
    }


def _margin(value: Value, span: Span, verdict: str) -> str:
    ends = (("from", span.lowest), ("up to", span.highest))
    accepted = " ".join(f"{word} {exact_text(end)}" for word, end in ends if end is not None)
    inside = [] if span.lowest is None else [(value.lower - span.lowest, value.upper - span.lowest)]
    inside += (
        [] if span.highest is None else [(span.highest - value.upper, span.highest - value.lower)]
    )
    if verdict == "undecided":
        return f"the bounds lie on both sides of an end of the accepted values, {accepted}"
    side, size = (
        ("inside", min(a for a, _ in inside))
        if verdict == "confirmed"
        else ("outside", -min(b for _, b in inside))
    )
    return f"{decimal_text(size, 4, 'down')} {side} the accepted values, {accepted}"


def _described(content: Any, is_outermost: bool = True) -> str:
    if isinstance(content, dict):
        text = "; ".join(f"{key} = {_described(each, False)}" for key, each in content.items())
        return text if is_outermost else f"{{{text}}}"
    if isinstance(content, list):
        more = [f"... {len(content):,} in all"] if len(content) > _MAX_ITEMS else []
        return f"[{', '.join([_described(each, False) for each in content[:_MAX_ITEMS]] + more)}]"
    return content if isinstance(content, str) else json.dumps(content)


def _lifetime(law: object) -> str:
    if not isinstance(law, Lifetime):
        return ""
    terms = (
        f"{exact_text(c)} t^{s.power} exp({exact_text(s.rate)} t + {exact_text(s.offset)})"
        for s, c in law.unreliability.terms
    )
    return f"; unreliability = {' + '.join(terms)}"


def _assumptions(model: Model) -> Iterator[str]:
    laws = {type(each.law) for each in model.components}
    yield "The components are independent, copies included, and so is a random demand."
    yield "Every number means exactly the digits written. Nothing here says that they are right."
    yield "A printed figure is confirmed if the true value rounds to it; a tie counts either way."
    if laws & {Chain, Lifetime}:
        yield "Rates are constant, and in the same unit as the times."
    if Intervals in laws:
        yield "Copies share one unknown distribution, and a verdict holds for every one that fits."
