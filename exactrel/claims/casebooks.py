"""Audit a paper against the verdicts that its casebook records."""

import os
from dataclasses import replace

from exactrel.analysis.solver import Options
from exactrel.claims.verdicts import Finding, judge_claims
from exactrel.formats.casebook_file import Casebook, load_casebook
from exactrel.methods.limits import Limits


def casebook(
    name: str | os.PathLike[str], *, cross_check: bool = False, limits: Limits | None = None
) -> list[Finding]:
    """Judge every claim of a casebook that ships with the package, or of a casebook folder."""
    options = Options(cross_check=cross_check, limits=limits or Limits())
    return judge_casebook(load_casebook(os.fspath(name)), options)


def judge_casebook(book: Casebook, options: Options) -> list[Finding]:
    return [
        replace(finding, casebook=book.name)
        for model in book.models
        for finding in judge_claims(model, options)
    ]


def is_as_recorded(finding: Finding) -> bool:
    stopped_short = finding.verdict == "undecided" and finding.limit is not None
    return finding.verdict == (finding.expect or "confirmed") and not stopped_short
