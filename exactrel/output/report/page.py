"""The page's content. The same input gives the same bytes, so it has no date."""

import json
import platform
import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from itertools import islice
from typing import Any, NamedTuple

import jinja2
from flint import ctx

from exactrel._version import __version__
from exactrel.certificates.carried import settings_of
from exactrel.certificates.certificate import why_no_certificate
from exactrel.claims.verdicts import Finding
from exactrel.formats.plain import demand_form, group_form, system_form
from exactrel.laws.chain import Chain
from exactrel.model.claim import Claim, Span
from exactrel.model.model import Model
from exactrel.numbers.balls import enclosure
from exactrel.numbers.digits import decimal_text, exact_text, fraction_text
from exactrel.numbers.expressions.evaluation import ball
from exactrel.numbers.expressions.text import real_text
from exactrel.numbers.expressions.tree import Expression, is_constant
from exactrel.numbers.value import INFINITY, Value
from exactrel.output.as_text import finding_rows, printable, true_text
from exactrel.output.report.drawing import drawing_of
from exactrel.reading.parameters import Parameter

_MAX_ROWS, _MAX_ITEMS, _MAX_FRACTION = 300, 24, 400
_LIBRARIES = ("python-flint", "sympy", "mpmath", "networkx", "numpy", "oxidd")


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
        (name, _described(keys)) for name, keys in islice(model.distributions.items(), _MAX_ROWS)
    ]
    reason, quoted = why_no_certificate(model), shlex.quote(path if path[0] != "-" else f"./{path}")
    settings = "".join(f" --set {shlex.quote('='.join(it))}" for it in settings_of(model).items())
    return {
        "title": model.title or path,
        "path": path,
        "claims": [_claim(*pair) for pair in zip(model.claims, findings, strict=True)],
        "meaning": f"The performance is {model.structure.meaning.replace('`', '')}.",
        "system": _described(system_form(model)),
        "groups": [_described(group_form(each)) for each in model.groups[:_MAX_ROWS]],
        "chains": list(_chains(model)),
        "parameters": list(map(_parameter, model.definitions.items())),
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
            f"exactrel audit {quoted}{settings} --certificate certificate.json",
            "exactrel checker > check.py",
            f"python check.py {quoted} certificate.json",
        ],
    }


def _chains(model: Model) -> Iterator[dict[str, Any]]:
    """Those that were derived from groups: each state by name, with the moves out of it."""
    for variable in model.independent.components if model.groups else ():
        if isinstance(law := variable.law, Chain) and (names := law.state_names):
            rows = [
                (name, "; ".join(f"to [{names[to]}] at {real_text(rate)}" for to, rate in moves))
                for name, moves in islice(zip(names, law.process.moves, strict=True), _MAX_ROWS)
            ]
            yield {"members": variable.name, "rows": rows, "omitted": len(names) - len(rows)}


def _claim(claim: Claim, finding: Finding) -> dict[str, Any]:
    rows, value = finding_rows(finding), finding.value
    if (
        isinstance(value, Value)
        and isinstance(claim.assertion, Span)
        and INFINITY not in (value.upper, claim.assertion.lowest)
    ):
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
        shown = [
            f"{key} = {_described(it, False)}" for key, it in islice(content.items(), _MAX_ROWS)
        ]
        text = "; ".join(shown + [f"... {len(content):,} in all"] * (len(content) > _MAX_ROWS))
        return text if is_outermost else f"{{{text}}}"
    if isinstance(content, list):
        more = [f"... {len(content):,} in all"] if len(content) > _MAX_ITEMS else []
        return f"[{', '.join([_described(each, False) for each in content[:_MAX_ITEMS]] + more)}]"
    return content if isinstance(content, str) else json.dumps(content)


def _parameter(named: tuple[str, Parameter]) -> tuple[str, str, str]:
    name, parameter = named
    value = real_text(parameter.value)
    if isinstance(parameter.value, Expression) and is_constant(parameter.value):
        with ctx.workprec(200):
            value = str(enclosure(ball(parameter.value)))
    return name, parameter.expression + " (set for this audit)" * parameter.is_set, value


def _assumptions(model: Model) -> Iterator[str]:
    apart = ", apart from the members of a group" if model.groups else ""
    yield f"The components are independent{apart}, copies included, and so is a random demand."
    yield "Every number means exactly the digits written. Nothing here says that they are right."
    yield "A printed figure is confirmed if the true value rounds to it; a tie counts either way."
    yield from filter(None, dict.fromkeys(each.law.assumption for each in model.components))
    for kind, meaning in {each.kind: each.meaning for each in model.groups}.items():
        yield f"In a {kind} group, {meaning.replace('`', '')}."
