"""exactrel audit"""

import hashlib
from functools import partial
from itertools import chain, tee
from pathlib import Path
from typing import Any

import click

from exactrel.claims.audit import findings_of
from exactrel.claims.verdicts import Finding
from exactrel.cli import common
from exactrel.errors import ExactrelError
from exactrel.formats.model_file import load
from exactrel.limits import Limits
from exactrel.model.model import Model, input_paths
from exactrel.output.as_json import without_absent
from exactrel.output.as_text import heading_lines
from exactrel.output.audit_text import audit_lines
from exactrel.output.files import write_whole
from exactrel.output.findings import finding_json
from exactrel.parallel import Workers, spread

_CODES = {"confirmed": common.OK, "refuted": common.FAILED, "undecided": common.UNDECIDED}


@click.command("audit")
@click.argument("paths", metavar="MODEL...", nargs=-1, required=True)
@click.option("--report", metavar="FILE.html", help="Also write one page to file as evidence.")
@click.option("--certificate", "proof", metavar="FILE", help="Write a certificate of the verdicts.")
@click.option("--against", metavar="REPORT.xml", help="Judge each figure of this SCRAM report.")
@click.option("--with", "more", metavar="FILE", multiple=True, help="More of the fault tree.")
@click.option("--all", "show_all", is_flag=True, help="Show every claim of a long audit.")
@click.option(
    "--sweep",
    metavar="NAME=V1,V2,...",
    multiple=True,
    help="In the report, plot each claimed quantity against a parameter. Repeatable.",
)
@common.set_option
@common.method_option
@common.cross_check_option
@click.option(
    "--second-opinion/--no-second-opinion",
    default=True,
    help="By default, a second method, with code of its own, must agree.",
)
@common.limit_options
@common.worker_options
@common.json_option
def command(
    paths: tuple[str, ...],
    report: str | None,
    proof: str | None,
    against: str | None,
    more: tuple[str, ...],
    sweep: tuple[str, ...],
    settings: dict[str, str],
    show_all: bool,
    as_json: bool,
    workers: Workers,
    **options: Any,
) -> int:
    """A verdict on each claim of each MODEL."""
    if proof is not None and len(paths) > 1:
        raise click.UsageError("a certificate is of one model")
    if sweep and (report is None or against is not None or len(paths) > 1):
        raise click.UsageError("--sweep takes one MODEL and a --report, and no --against")
    if against is not None:
        from exactrel.cli.against import audit_against

        if len(paths) > 1 or proof:
            raise click.UsageError("--against takes one MODEL, and no --certificate")
        files = (*paths, *more)
        tree, judged = audit_against(files, against, settings, as_json, show_all, **options)
        if report is not None:
            flags = ["--against", against, *(word for it in more for word in ("--with", it))]
            flags += _flags(settings, **options)
            _write_report(report, [(paths[0], tree, judged)], [], flags, options["limits"], against)
        return common.gravest(_CODES[each.verdict] for each in judged)
    if more:
        raise click.UsageError("--with goes with --against; a model file names its own `files`")
    first = _loaded(paths[0], settings)
    values = _checked_sweep(sweep, first)
    models, to_audit = tee(chain([first], (_loaded(path, settings) for path in paths[1:])))
    only_prints = not (as_json or report or proof)
    task = partial(_audited, options | {"only_prints": only_prints})
    results = spread(workers, task, to_audit, len(paths))
    codes, audited, errors = [], [], []
    for path, model, findings in zip(paths, models, results, strict=True):
        if isinstance(findings, ExactrelError):
            codes.append(common.complain(findings))
            errors.append({"file": path, "error": str(findings)})
        if isinstance(findings, ExactrelError) or isinstance(model, ExactrelError):
            continue
        codes += [_CODES[finding.verdict] for finding in findings]
        audited.append((path, model, findings))
        if not as_json:
            lines = [*heading_lines(model), *audit_lines(findings, show_all)]
            common.print_lines([""] * (len(audited) > 1) + lines)
    if as_json and audited:
        claims = [
            finding_json(each) | {"file": path}
            for path, _, findings in audited
            for each in findings
        ]
        common.print_json(without_absent(claims=claims, errors=errors or None))
    if report is not None and audited:
        failures = [each["error"] for each in errors]
        flags = [*(word for it in sweep for word in ("--sweep", it)), *_flags(settings, **options)]
        # Not this file's name, which would make the page depend on it.
        flags += ["--report", "audit.html"] * bool(sweep)
        _write_report(report, audited, failures, flags, options["limits"], sweep=values)
    if proof is not None and audited:
        from exactrel.certificates.certificate import of_verdicts
        from exactrel.cli.certificates import write_certificate

        [(_, model, findings)] = audited
        write_certificate(proof, model, of_verdicts(model, findings, options["limits"]))
    return common.gravest(codes)


def _write_report(
    file: str,
    audited: list[tuple[str, Model, list[Finding]]],
    errors: list[str],
    flags: list[str],
    limits: Limits,
    against: str | None = None,
    sweep: dict[str, list[str]] | None = None,
) -> None:
    from exactrel.output.report.page import Audited, report_html

    inputs, other = [path for _, model, _ in audited for path in input_paths(model)], None
    if against is not None:
        inputs.append(Path(against))
        other = against, hashlib.sha256(Path(against).read_bytes()).hexdigest()
    page = report_html([Audited(*each, other, sweep) for each in audited], errors, flags, limits)
    write_whole(file, page, keep=inputs)


def _checked_sweep(
    texts: tuple[str, ...], model: Model | ExactrelError
) -> dict[str, list[str]] | None:
    if not texts or isinstance(model, ExactrelError):
        return None
    from exactrel.output.report.sweeps import check_sweep

    values = common.sweep_values(texts, model)
    check_sweep(model, values)
    return values


def _loaded(path: str, settings: dict[str, str]) -> Model | ExactrelError:
    try:
        return load(path, set=settings)
    except ExactrelError as error:
        return error


def _audited(
    options: dict[str, Any], model: Model | ExactrelError
) -> list[Finding] | ExactrelError:
    """One bad model must not cost the others their results."""
    try:
        return model if isinstance(model, ExactrelError) else findings_of(model, **options)
    except ExactrelError as error:
        return error


def _flags(
    settings: dict[str, str],
    method: str | None,
    cross_check: bool,
    second_opinion: bool,
    limits: Limits,
) -> list[str]:
    """Those that can change what an audit finds."""
    flags = ["--cross-check"] * cross_check + (["--method", method] if method else [])
    flags += ["--no-second-opinion"] * (not second_opinion)
    flags += [word for name, text in settings.items() for word in ("--set", f"{name}={text}")]
    for flag, name in (
        ("--time-limit", "seconds"),
        ("--max-memory", "megabytes"),
        ("--max-nodes", "nodes"),
    ):
        if getattr(limits, name) != getattr(Limits, name):
            flags += [flag, str(getattr(limits, name))]
    return flags
