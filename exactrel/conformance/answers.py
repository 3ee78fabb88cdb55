"""Answers from a file, for a tool that cannot be driven by a pipe."""

from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any

from exactrel.conformance.cases import QUANTITIES, Case
from exactrel.conformance.questions.figures import FIGURES
from exactrel.conformance.suite import further_cases, standard_cases
from exactrel.errors import InputError, at, in_file, unknown
from exactrel.formats.sources import Sources
from exactrel.formats.tables.header import read_table
from exactrel.formats.tables.selection import TableSection
from exactrel.formats.tables.table import Columns
from exactrel.formats.text import parse_json

_NUMBERS = (*QUANTITIES, *FIGURES)
_KEYS = (*_NUMBERS, "unsupported", "error")


def read_answers(
    path: Path, decimal: str | None, cases: list[Case], note: Callable[[str], None]
) -> dict[str, Mapping[str, Any]]:
    """By id, from a table, a JSON list, an object by id, or one JSON object a line."""
    sources = Sources(path.parent)
    known = {case.id.lower(): case.id for case in (*standard_cases(), *further_cases(), *cases)}
    with in_file(str(path)):
        if path.suffix.lower() in (".json", ".jsonl", ".ndjson"):
            answers = list(map(_with_plain_keys, _from_json(sources.text(path.name))))
        else:
            answers = _from_table(TableSection(file=path.name, decimal=decimal), known, sources)
        by_id: dict[str, Mapping[str, Any]] = {}
        for index, answer in enumerate(answers):
            with at(index):
                if not isinstance(answer, Mapping) or not isinstance(answer.get("id"), str):
                    raise InputError("expected an object with an 'id'")
            name = answer["id"].strip().lower()
            if name not in known:
                raise InputError(unknown("case", answer["id"], known))
            if known[name] in by_id:
                raise InputError(f"the case {name!r} is answered twice")
            by_id[known[name]] = answer
    for each in dict.fromkeys(sources.notes):
        note(each)
    return by_id


def _with_plain_keys(answer: Any) -> Any:
    if not isinstance(answer, dict):
        return answer
    plain = {key.strip().lower(): value for key, value in answer.items()}
    if len(plain) < len(answer):
        raise InputError(f"an answer has one key in two spellings: {', '.join(map(repr, answer))}")
    return plain


def _from_json(text: str) -> list[Any]:
    try:
        content = parse_json(text)
    except InputError as error:
        if "Extra data" not in error.cause:
            raise
        return [
            parse_json("\n" * n + line) for n, line in enumerate(text.split("\n")) if line.strip()
        ]
    if isinstance(content, list):
        return content
    if not isinstance(content, dict) or "id" in map(str.lower, content):
        return [content]
    return [
        (it if isinstance(it, dict) else {"reliability": it}) | {"id": name}
        for name, it in content.items()
    ]


def _from_table(section: TableSection, ids: Collection[str], sources: Sources) -> list[Any]:
    wanted = Columns(
        ["id"],
        optional=_KEYS,
        labels=["id", "error", "unsupported"],
        probabilities=QUANTITIES,
        is_in_a_model=False,
        is_data=lambda row: str(row.at(row.table.columns["id"])).lower() in ids,
    )
    table = read_table(section, wanted, sources)
    if not any(map(table.has, _NUMBERS)):
        raise InputError("has no column 'reliability' or 'unreliability'")
    answers = []
    for row in table.rows:
        if not row.text("id"):
            row.refuse("is empty", "id")
        texts = {key: row.text(key).lower() for key in _KEYS if table.has(key) and row.text(key)}
        answer: dict[str, Any] = {"id": row.text("id"), "error": texts.get("error")}
        answer["unsupported"] = not texts or texts.get("unsupported", "no") not in (
            "no",
            "false",
            "0",
        )
        answer["unsupported"] |= "unsupported" in texts.values()
        for key in texts.keys() & set(_NUMBERS) if not answer["unsupported"] else ():
            is_a_word = not any(map(str.isdigit, texts[key])) or texts[key].startswith("#")
            answer[key] = texts[key] if is_a_word else row.number(key)
        answers.append(answer)
    return answers
