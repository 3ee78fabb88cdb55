"""What a certificate states, and whether that is so."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from .claims import Span, brief_text, judge_claim, subject_text
from .enclosures import ONE, Enclosure
from .format_1 import check_proofs, stated_index, stated_integer, stated_rational
from .library import THE_MODEL, Library, PlainModel
from .model import PROBLEM_SECTIONS, Hints, Model
from .quantities.expectations import reliability
from .quantities.question import Question
from .reading import (
    Refusal,
    Table,
    confirm,
    read_keys,
    read_list,
    read_name,
    read_names,
    read_table,
    read_word,
    rough_text,
    without_repeats,
)
from .systems.open_psa import BasicEvents


@dataclass(frozen=True)
class Certificate:
    keys: Table = field(default_factory=dict)
    hints: Hints = field(default_factory=Hints)
    settings: Table = field(default_factory=dict)
    """The parameters that were replaced."""
    plain_models: list[PlainModel] = field(default_factory=list)


@dataclass(frozen=True)
class Report:
    proven: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)


def stated_text(value: Any, what: str) -> str:
    confirm(isinstance(value, str), f"{what} must be in quotes")
    return str(value)


def read_plain_model(value: Any) -> PlainModel:
    keys = read_table(value, "a plain model", ["inputs", "model"], ["file", "set"])
    return PlainModel(
        file=stated_text(keys.get("file", THE_MODEL), "a file"),
        settings=read_names(keys.get("set", {}), "set"),
        digests=read_names(keys["inputs"], "inputs"),
        sections=read_table(keys["model"], "a plain model", optional=[*PROBLEM_SECTIONS, "claims"]),
    )


def read_certificate(content: Any) -> Certificate:
    version = stated_integer(read_keys(content, "the certificate").get("certificate"), "the format")
    confirm(version in (1, 2), "unknown version")
    if version == 1:
        needed, optional = ["certificate", "results", "proofs"], ["top", "events"]
    else:
        needed, optional = ["certificate"], ["results", "claims", "set", "plain", "hints", "top"]
    keys = read_table(content, "the certificate", needed, optional)
    confirm("results" in keys or "claims" in keys, "the certificate states nothing")

    given = read_table(keys.get("hints", {}), "hints", optional=["digits", "order"])
    digits = stated_integer(given.get("digits", Hints.digits), "digits")
    confirm(1 <= digits <= 20_000, "digits is out of range")
    order = [stated_text(name, "a name") for name in read_list(given.get("order", []), "order")]
    top = stated_text(keys["top"], "the top event") if "top" in keys else None
    settings = read_names(keys.get("set", {}), "set")
    plain_models = [read_plain_model(entry) for entry in read_list(keys.get("plain", []), "plain")]
    return Certificate(keys, Hints(digits, order, top), settings, plain_models)


def result_lines(subject: Table, value: Enclosure) -> list[str]:
    when = subject_text({"time": subject["time"]} if "time" in subject else {})
    lines = []
    for name, each in (("reliability", value), ("unreliability", ONE - value)):
        text = f"{each.lower} (about {rough_text(each.lower)})" if each.is_exact else str(each)
        lines.append(f"demand {subject['demand']!r}{when}: {name} {text}")
    return lines


def check_first_format(keys: Table, model: Model, report: Report) -> None:
    is_tree = isinstance(model.inventory, BasicEvents)
    confirm(("top" in keys) == ("events" in keys) == is_tree, "'top' and 'events' go with a tree")
    proofs = read_list(keys["proofs"], "proofs")
    left = dict(model.demands)
    confirm(left, "the model has no demand")
    for entry in read_list(keys["results"], "results", len(model.demands)):
        result = read_table(entry, "a result", ["demand", "reliability", "proofs"])
        name = stated_text(result["demand"], "a demand")
        confirm(name in left, f"unknown or repeated demand {name!r}")
        indexes = read_list(result["proofs"], "indexes")
        cited = [proofs[stated_index(index, len(proofs), "an index")] for index in indexes]
        ordered_model = check_proofs(model, left.pop(name), cited, keys.get("events"))
        value = reliability(Question(ordered_model, {"demand": name}))
        stated = stated_rational(result["reliability"])
        confirm(value == Enclosure(stated, stated), f"wrong reliability for {name!r}")
        report.proven.extend(result_lines({"demand": name}, value))


def stated_reliability(result: Table) -> tuple[Fraction, Fraction]:
    if "reliability" in result:
        read_table(result, "a result", ["demand", "reliability"], ["time"])
        return stated_rational(result["reliability"]), stated_rational(result["reliability"])
    read_table(result, "a result", ["demand", "lower", "upper"], ["time"])
    return stated_rational(result["lower"]), stated_rational(result["upper"])


def check_results(entries: Any, model: Model, report: Report) -> None:
    results = [read_keys(entry, "a result") for entry in read_list(entries, "results")]
    confirm(results, "the certificate has no result")
    left = dict(model.demands)
    for result in results:
        lower, upper = stated_reliability(result)
        name = stated_text(result["demand"], "a demand")
        confirm(name in model.demands, f"unknown demand {name!r}")
        left.pop(name, None)
        subject: Table = {key: result[key] for key in ("demand", "time") if key in result}
        try:
            value = reliability(Question(model, subject))
        except Refusal as refusal:
            report.unchecked.append(f"demand {name!r}: {refusal}")
            continue
        verdict = Span(lower, upper).verdict(value)
        confirm(verdict != "refuted", f"wrong reliability for {name!r}: it is {brief_text(value)}")
        if verdict == "confirmed":
            report.proven.extend(result_lines(subject, value))
        else:
            report.unchecked.append(f"demand {name!r}: it stays undecided: it is {value}")
    for name in left:
        report.unchecked.append(f"demand {name!r}: the certificate has no result for it")


def by_id(entries: Any, what: str) -> dict[str, Table]:
    tables = [read_keys(entry, "a claim") for entry in read_list(entries, what)]
    return without_repeats((read_name(table.get("id"), "an id"), table) for table in tables)


def check_claims(certificate: Certificate, model: Model, library: Library, report: Report) -> None:
    claims = by_id(model.sections.get("claims", []), "the model's claims")
    entries = by_id(certificate.keys["claims"], "the certificate's claims")
    confirm(claims, "the model has no claim")
    for name in entries:
        confirm(name in claims, f"the model has no claim {name!r}")
    tally = Counter[str]()
    for name, claim in claims.items():
        entry = entries.get(name, {"id": name, "verdict": "undecided"})
        read_table(entry, "a verdict", ["id", "verdict"], ["design"])
        stated = read_word(entry["verdict"], "a verdict", ["confirmed", "refuted", "undecided"])
        if stated == "undecided":
            report.unchecked.append(f"claim {name!r}: the certificate does not decide it")
            continue
        try:
            judgement = judge_claim(claim, entry.get("design"), library, certificate.settings)
        except Refusal as refusal:
            report.unchecked.append(f"claim {name!r}: {refusal}")
            continue
        if judgement.verdict == "undecided":
            report.unchecked.append(f"claim {name!r}: it stays undecided: {judgement.words}")
            continue
        is_same = judgement.verdict == stated
        confirm(is_same, f"claim {name!r} is {judgement.verdict}, not {stated}: {judgement.words}")
        report.proven.append(f"claim {name!r} is {stated}: {judgement.words}")
        tally[stated] += 1
    counts = f"{tally['confirmed']} confirmed and {tally['refuted']} refuted"
    report.proven.append(f"{counts}, of {len(claims)} in the model")


def check_certificate(certificate: Certificate, model: Model, library: Library) -> Report:
    report = Report()
    if certificate.keys["certificate"] == 1:
        check_first_format(certificate.keys, model, report)
        return report
    if "results" in certificate.keys:
        check_results(certificate.keys["results"], model, report)
    if "claims" in certificate.keys:
        check_claims(certificate, model, library, report)
    return report
