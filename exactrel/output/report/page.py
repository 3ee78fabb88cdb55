"""The page's content. The same input gives the same bytes, so it has no date."""

import platform
import shlex
from collections import Counter
from collections.abc import Sequence
from functools import cache
from importlib.metadata import version
from itertools import islice
from typing import Any, NamedTuple

import jinja2

from exactrel._version import __version__
from exactrel.certificates.carried import settings_of
from exactrel.certificates.certificate import why_no_certificate
from exactrel.claims.verdicts import Finding
from exactrel.limits import Limits
from exactrel.model.model import Model
from exactrel.output.as_text import printable
from exactrel.output.audit_text import gravity, unchecked_lines
from exactrel.output.audited_report import gravity_of_figure
from exactrel.output.report.behaviour import Behaviour
from exactrel.output.report.drawing import sheets_of
from exactrel.output.report.listings import listings, understood_components
from exactrel.output.report.load_profiles import profile_plots
from exactrel.output.report.notation import in_notation
from exactrel.output.report.sentences import assumptions, meaning_of
from exactrel.output.report.sweeps import Values, asked_sweeps, claimed_sweeps
from exactrel.output.report.verdicts import Row, row_of

_IN_THE_CONCLUSION, _IN_DETAIL, _SHEETS_IN_THE_BODY, _MAX_SHEETS = 10, 60, 16, 400
_LIBRARIES = ("python-flint", "sympy", "mpmath", "networkx", "numpy", "oxidd")
_MAX_CAVEATS = 5


class Audited(NamedTuple):
    path: str
    model: Model
    findings: Sequence[Finding]
    against: tuple[str, str] | None = None
    """Another tool's report that made the claims, with its SHA-256."""
    sweep: Values | None = None


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("exactrel.output.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        # A macro's markup is a subclass of str, and must stay as it is.
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    return environment.get_template("page.html")


def report_html(
    audited: Sequence[Audited], errors: Sequence[str], flags: Sequence[str], limits: Limits
) -> str:
    counts = Counter(finding.verdict for each in audited for finding in each.findings)
    libraries = ", ".join(f"{name} {version(name)}" for name in _LIBRARIES)
    return _template().render(
        counts={verdict: counts[verdict] for verdict in ("confirmed", "refuted", "undecided")},
        errors=errors,
        models=[_model(each, limits) | _claims(each) for each in audited],
        command=shlex.join(["exactrel", "audit", *flags, "--", *(each.path for each in audited)]),
        versions=f"exactrel {__version__}, Python {platform.python_version()}, {libraries}",
    )


def _claims(audited: Audited) -> dict[str, Any]:
    findings = audited.findings
    claims = [None] * len(findings) if audited.against else audited.model.claims
    rows = [row_of(audited.model, *pair) for pair in zip(findings, claims, strict=True)]
    rows.sort(key=lambda row: (gravity_of_figure if audited.against else gravity)(row.finding))
    is_short = len(rows) <= _IN_THE_CONCLUSION
    sizes = Counter(each.quantity for each in findings)

    def is_notable(row: Row) -> bool:
        """A failure, a confirmed formula that is off the truth, or the only one of its kind."""
        finding = row.finding
        return finding.verdict != "confirmed" or bool(row.error) or sizes[finding.quantity] == 1

    notable = rows if is_short else list(filter(is_notable, rows))
    leading = notable[:_IN_THE_CONCLUSION]
    failures = [row for row in leading if row.finding.verdict != "confirmed"]
    families: dict[tuple[str, str], list[Row]] = {}
    for row in rows[len(failures) :]:
        families.setdefault((row.finding.verdict, row.finding.quantity), []).append(row)
    return {
        "leading": leading,
        "is_short": is_short,
        "failures": failures,
        "caveats": _caveats(rows[len(failures) :]),
        "families": families,
        "in_detail": len(rows) <= _IN_DETAIL,
        "unchecked": unchecked_lines(findings),
    }


def _caveats(folded: Sequence[Row]) -> list[str]:
    """The remarks on claims whose details stand only in the appendix."""
    ids: dict[str, list[str]] = {}
    for row in folded:
        for remark in row.finding.remarks:
            ids.setdefault(remark, []).append(row.finding.id)
    caveats = []
    for remark, (first, *others) in islice(ids.items(), _MAX_CAVEATS):
        caveats.append(
            f"On {first}{f' and {len(others):,} more' * bool(others)}: {in_notation(remark)}"
        )
    return caveats + ["The appendix has further notes."] * (len(ids) > _MAX_CAVEATS)


def _model(audited: Audited, limits: Limits) -> dict[str, Any]:
    path, model, findings, against, sweep = audited
    reason, quoted = why_no_certificate(model), shlex.quote(path if path[0] != "-" else f"./{path}")
    settings = "".join(f" --set {shlex.quote('='.join(it))}" for it in settings_of(model).items())
    sheets = sheets_of(model, _MAX_SHEETS)
    return {
        "title": model.title or path,
        "against": against and against[0],
        "settings": ", ".join(f"{name} = {it}" for name, it in settings_of(model).items()),
        "documentation": model.documentation,
        "meaning": meaning_of(model),
        "is_tree": model.structure.has_top_event,
        "time_unit": model.time_unit,
        "sheets": sheets[:_SHEETS_IN_THE_BODY],
        "further_sheets": sheets[_SHEETS_IN_THE_BODY:_MAX_SHEETS],
        "is_partly_drawn": len(sheets) > _MAX_SHEETS,
        "profiles": list(profile_plots(model)),
        "listings": listings(model),
        "understood": understood_components(model),
        "behaviour": Behaviour(model, findings, limits),
        "claimed_sweeps": list(claimed_sweeps(model, findings)),
        "sweeps": list(asked_sweeps(model, sweep, limits)) if sweep else [],
        "assumptions": list(assumptions(model)),
        "notes": findings[0].notes if against else model.notes,
        "inputs": [*model.inputs, *filter(None, [against])],
        "no_certificate": "there is no certificate of another tool's report" if against else reason,
        "certify": [
            f"exactrel audit {quoted}{settings} --certificate certificate.json",
            "exactrel checker > check.py",
            f"python check.py {quoted} certificate.json",
        ],
    }
