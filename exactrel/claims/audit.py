"""The audit of a model's own claims, or of another tool's report on it."""

import os
from dataclasses import replace

from exactrel.analysis.solver import Options
from exactrel.claims.verdicts import Finding, judge_claims
from exactrel.errors import InputError, in_file
from exactrel.limits import Limits
from exactrel.model.model import Model


def audit(
    model: Model,
    *,
    method: str | None = None,
    cross_check: bool = False,
    limits: Limits | None = None,
    second_opinion: bool = True,
    against: str | os.PathLike[str] | None = None,
) -> list[Finding]:
    """Judge every claim of the model, or every figure of another tool's report on it.

    Args:
        model: From `load` or `build`.
        method: The name of a method; by default the cheapest that applies.
        cross_check: Whether every method that applies and is affordable must agree.
        limits: On time and memory.
        second_opinion: False for no check at all.
        against: A report of SCRAM. Load the model with `top="*"`, so that it has every top event.

    Returns:
        A finding for each claim. One that meets a limit is undecided, unless bounds decide it.

    Raises:
        InputError: The model has no claim, or a claim has no meaning for it.
        DisagreementError: Two methods disagree, so there is no result.

    >>> model = exactrel.load("examples/symbolic-voter.toml")
    >>> [(each.id, each.verdict) for each in exactrel.audit(model)]
    [('textbook', 'confirmed'), ('requirement', 'confirmed')]
    """
    return findings_of(model, method, cross_check, limits, second_opinion, against)


def findings_of(
    model: Model,
    method: str | None,
    cross_check: bool,
    limits: Limits | None,
    second_opinion: bool,
    against: str | os.PathLike[str] | None = None,
    only_prints: bool = False,
) -> list[Finding]:
    """`audit`, with what only the command can know."""
    if cross_check and not second_opinion:
        raise InputError("--cross-check and --no-second-opinion ask for opposite things")
    with in_file(model.file):
        options = Options(method, cross_check, limits or Limits(), checked=second_opinion)
        if against is not None:
            from exactrel.claims.reports.audit import audit_report

            return audit_report(model, against, replace(options, is_audit=True))
        if not model.claims:
            raise InputError(
                "the model has no claim to audit; add a [[claims]] table (for XML or GraphML, in a "
                "model file that names it in `files` or `graph`)"
            )
        return judge_claims(model, replace(options, only_prints=only_prints))
