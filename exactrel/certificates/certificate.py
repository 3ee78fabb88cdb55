"""A certificate states results or verdicts, with the hints by which the checker proves them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

from exactrel.analysis.study import Number
from exactrel.certificates.carried import plain_models, settings_of
from exactrel.certificates.hints import digits_to_resolve, leading_zeros, order_of
from exactrel.certificates.trial import PATIENCE, REJECTED, UNREADABLE, Trial, try_out
from exactrel.claims.audit import audit
from exactrel.claims.verdicts import Finding
from exactrel.errors import DisagreementError, InputError, LimitError, in_file
from exactrel.evaluation.evaluate import Result, evaluate
from exactrel.limits import Limits
from exactrel.model.claim import Span
from exactrel.model.model import Model
from exactrel.numbers.digits import exact_text, fraction_text
from exactrel.numbers.rational import Rational
from exactrel.numbers.value import INFINITY, Value
from exactrel.reading.sections import Table, present
from exactrel.structures.fault_tree import FaultTree

FORMAT = 2

_STATED_DIGITS = 20
"""Of a result that is not rational."""


@dataclass(frozen=True)
class Certified:
    content: Table
    remarks: Sequence[str]
    """What its holder should know before handing it on."""


def certificate(
    model: Model, *, limits: Limits | None = None, time: Number | None = None, claims: bool = False
) -> Table:
    """JSON data that the independent checker verifies against the model's file.

    Args:
        model: From `load`. For one from `build`, the checker takes its description as JSON.
        limits: On the work.
        time: For a model that changes with time.
        claims: Whether to state the verdicts on the model's claims, in place of its reliabilities.

    Returns:
        The certificate, on which the checker has been tried for a few seconds.

    Raises:
        InputError: The checker cannot read the model, and the message says why.
        LimitError: A limit was reached before the exact result.

    >>> exactrel.certificate(exactrel.load("examples/valves.toml"), claims=True)["claims"]
    [{'id': 'requirement', 'verdict': 'confirmed'}]
    """
    limits = limits or Limits()
    if claims:
        return of_verdicts(model, audit(model, limits=limits), limits).content
    return of_results(model, [time], limits).content


def why_no_certificate(model: Model) -> str | None:
    """The reasons that are known without asking the checker."""
    kinds = {each.law.numbers for each in model.components}
    if "symbolic" in kinds:
        return "there is no certificate: the checker takes numbers, and no symbols"
    if model.is_dynamic_tree:
        return "there is no certificate: the checker does not take dynamic gates"
    if "unknown" in kinds:
        return "there is no certificate: some component has no probability"
    return None


def of_results(model: Model, times: Sequence[Number | None], limits: Limits) -> Certified:
    with in_file(model.file):
        if reason := why_no_certificate(model):
            raise InputError(reason)
        results = [each for time in times for each in evaluate(model, time=time, limits=limits)]
        digits = digits_to_resolve(_margin(each.reliability) for each in results)
        # The checker can only enclose a rational that comes from irrational numbers.
        for may_be_exact in (True, False):
            statements = {"results": [_stated(each, may_be_exact) for each in results]}
            certified, trial = _tried(model, statements, digits, limits)
            if not trial.lacks_digits:
                break
        if trial.unchecked:
            cause = f"the checker cannot check the {trial.unchecked[0]}"
            raise InputError(f"there is no certificate: {cause}")
        return certified


def of_verdicts(model: Model, findings: Sequence[Finding], limits: Limits) -> Certified:
    with in_file(model.file):
        if reason := why_no_certificate(model):
            raise InputError(reason)
        if model.file is None:
            raise InputError("a certificate of claims needs the model's file; load it from one")
        statements = {"claims": [_verdict(model, each) for each in findings]}
        digits = digits_to_resolve(_gaps(model, findings))
        certified, trial = _tried(model, statements, digits, limits)
        # A ratio of small probabilities needs more digits than its own value shows.
        if trial.lacks_digits and digits < 200:
            certified, trial = _tried(model, statements, 200, limits)
    left = [f"the checker will not check {line}" for line in trial.unchecked]
    return Certified(certified.content, [*certified.remarks, *left])


def _margin(value: Value) -> Fraction:
    """A power of ten that leaves enough digits of both the value and its complement."""
    zeros = max(leading_zeros(value.upper), leading_zeros(1 - value.lower))
    return Fraction(1, 10 ** (zeros + _STATED_DIGITS))


def _stated(result: Result, may_be_exact: bool) -> Table:
    if result.limit:
        raise LimitError(f"there is no certificate without an exact result: {result.limit}")
    value, subject = result.reliability, {"demand": result.demand} | present({"time": result.time})
    if value.exact is not None and may_be_exact:
        return subject | {"reliability": fraction_text(value.exact)}
    # The checker's own enclosure must fit inside, so this one has room on both sides.
    margin = _margin(value)
    lower = max((floor(value.lower / margin) - 1) * margin, Fraction(0))
    upper = min((ceil(value.upper / margin) + 1) * margin, Fraction(1))
    return subject | {"lower": exact_text(lower), "upper": exact_text(upper)}


def _verdict(model: Model, finding: Finding) -> Table:
    # What the package could only bound within its limits is out of the checker's reach.
    entry: Table = {"id": finding.id, "verdict": "undecided" if finding.limit else finding.verdict}
    if finding.better is not None and model.design is not None:
        entry["design"] = list(map(dict, finding.better.subsystems))
    return entry


def _gaps(model: Model, findings: Sequence[Finding]) -> Iterator[Rational]:
    """How near each value comes to the ends of what is claimed."""
    for claim, finding in zip(model.claims, findings, strict=True):
        span, value = claim.assertion, finding.value
        if isinstance(span, Span) and isinstance(value, Value) and value.exact is None:
            ends = [end for end in (span.lowest, span.highest) if end is not None]
            if INFINITY not in (*ends, value.upper):
                yield from (end - own for end in ends for own in (value.lower, value.upper))


def _tried(model: Model, statements: Table, digits: int, limits: Limits) -> tuple[Certified, Trial]:
    hints = {"digits": digits} | present({"order": order_of(model, limits)})
    context = present({"set": settings_of(model), "top": _chosen_top(model)})
    content = {"certificate": FORMAT, **context, **statements, "hints": hints}
    variants = list(model.variants) if "claims" in statements else []
    remarks = []

    trial = try_out(model, content, limits)
    needs_plain = trial.code == UNREADABLE or any(model.variant(it).is_derived for it in variants)
    if needs_plain and model.file is not None:
        content["plain"] = plain_models(model, variants)
        trial = try_out(model, content, limits)
        remarks.append("the certificate carries a plain model, which the checker prints and trusts")
    if trial.code == UNREADABLE:
        cause = f"the checker cannot read the model: {trial.complaint}"
        raise InputError(f"there is no certificate: {cause}")
    if trial.code == REJECTED and trial.complaint.startswith("the top event"):
        cause = f"{trial.complaint}; to certify another gate, name it as `top` in a model file"
        raise InputError(f"there is no certificate: {cause}")
    if trial.code == REJECTED:
        raise DisagreementError(
            f"there is no certificate: the checker rejects it: {trial.complaint}"
        )
    if trial.code is None:
        remarks.append(f"the checker reads the model, but needs over {PATIENCE} s to finish")
    return Certified(content, remarks), trial


def _chosen_top(model: Model) -> str | None:
    tree = model.structure
    return tree.top if isinstance(tree, FaultTree) and not tree.tops else None
