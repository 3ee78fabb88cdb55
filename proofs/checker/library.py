"""The models that a certificate is about, from their files or in the plain form that it carries."""

from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from typing import Any

from .model import PROBLEM_SECTIONS, Hints, Model, read_model
from .reading import Refusal, Table, confirm, load_document, read_file, read_keys, say

THE_MODEL = ""
"""Stands for the file that the checker was given. Any other is named from that file's folder."""


@dataclass(frozen=True)
class PlainModel:
    """What exactrel made of a model that the checker cannot read, such as one from a workbook."""

    file: str
    settings: Table
    digests: dict[str, str]
    """The SHA-256 of each file that it was made from."""
    sections: Table


def content_of(path: Path) -> Table:
    """The sections of a model file. Any other kind of file stands for a system by itself."""
    suffix = path.suffix.lower()
    if suffix in (".xml", ".opsa", ".dft"):
        return {"system": {"kind": "fault-tree", "files": [path.name]}}
    if suffix == ".graphml":
        return {"system": {"kind": "network", "graph": path.name}}
    return read_keys(load_document(path, is_json=suffix == ".json"), "the model")


class Library:
    """Reads each model once, and prints it as it was understood."""

    def __init__(
        self,
        path: Path,
        more_files: Sequence[Path],
        hints: Hints,
        plain_models: Sequence[PlainModel] = (),
    ) -> None:
        self.path = path
        self.more_files = more_files
        self.hints = hints
        self.plain_models = plain_models
        self.models: dict[str, Model] = {}
        self.has_used_plain_model = False

    def model(self, file: str, settings: Table) -> Model:
        title = "The problem" if file == THE_MODEL else f"The problem of {file!r}"
        if settings:
            title += " with " + ", ".join(f"{name!r} = {value}" for name, value in settings.items())
        if title not in self.models:
            model = self.read(file, settings)
            self.models[title] = model
            say(f"{title}, where components are independent unless they are in a group:")
            for line in model.describe():
                say(f"  {line}")
        return self.models[title]

    def read(self, file: str, settings: Table) -> Model:
        if file == THE_MODEL:
            path, more_files, hints = self.path, self.more_files, self.hints
        else:
            path, more_files, hints = self.path.parent / file, (), Hints(self.hints.digits)
        content = content_of(path)
        try:
            return read_model(content, settings, hints, path.parent, more_files)
        except Refusal as refusal:
            for plain in self.plain_models:
                if plain.file == file and as_texts(plain.settings) == as_texts(settings):
                    say(f"NOTE: the checker cannot read {path.name!r} itself ({refusal}).")
                    self.confirm_origin(plain, [path, *more_files])
                    return read_model(with_plain(content, plain), settings, hints, path.parent)
            raise

    def confirm_origin(self, plain: PlainModel, given_paths: Sequence[Path]) -> None:
        """That the files are as they were. That the plain model says the same is not proven."""
        for path in given_paths:
            is_listed = sha256(read_file(path)).hexdigest() in plain.digests.values()
            confirm(is_listed, f"the certificate was not made from {path.name!r} as it is now")
        for name, digest in plain.digests.items():
            is_same = sha256(read_file(self.path.parent / name)).hexdigest() == digest
            confirm(is_same, f"the certificate was not made from {name!r} as it is now")
        say(f"NOTE: the certificate carries a plain model, made from {list(plain.digests)}.")
        say("NOTE: it is printed below. Whether it says the same as they do is for you to judge.")
        self.has_used_plain_model = True


def as_texts(settings: Table) -> dict[str, str]:
    return {name: str(value) for name, value in settings.items()}


def with_plain(content: Table, plain: PlainModel) -> dict[str, Any]:
    """The problem comes from the plain model. The claims and all else come from the file."""
    merged = {key: value for key, value in content.items() if key not in PROBLEM_SECTIONS}
    tables = read_keys(merged.pop("tables", {}), "tables")
    for key in PROBLEM_SECTIONS:
        if key in plain.sections:
            merged[key] = plain.sections[key]
    claims_of_tables = plain.sections.get("claims", [])
    confirm("claims" in tables or not claims_of_tables, "the plain model adds claims to the file's")
    is_lacking = plain.file == THE_MODEL and "claims" in tables and not claims_of_tables
    confirm(not is_lacking, "the plain model lacks the claims of the tables")
    if claims_of_tables:
        merged["claims"] = [*merged.get("claims", []), *claims_of_tables]
    return merged
