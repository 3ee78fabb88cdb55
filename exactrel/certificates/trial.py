"""A run of the checker on a new certificate, in a process of its own."""

import json
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from exactrel.certificates.source import checker_source
from exactrel.errors import LimitError
from exactrel.formats.model_file import TREE_SUFFIXES
from exactrel.formats.plain import plain_form
from exactrel.limits import Limits
from exactrel.model.model import Model, input_paths
from exactrel.reading.sections import Table

PATIENCE = 5
"""Seconds for which the checker may go on once it has read the model."""

REJECTED, UNREADABLE = 1, 2


@dataclass(frozen=True)
class Trial:
    code: int | None
    """The checker's exit code; None if it had read the model, but not finished."""
    complaint: str
    unchecked: Sequence[str]

    @property
    def lacks_digits(self) -> bool:
        return any("it stays undecided" in line for line in self.unchecked)


def try_out(model: Model, content: Table, limits: Limits) -> Trial:
    with TemporaryDirectory() as name:
        folder = Path(name)
        checker, proof, output = folder / "check.py", folder / "proof.json", folder / "output"
        checker.write_text(checker_source(), encoding="utf-8")
        proof.write_text(json.dumps(content))
        first, *more = _files(model, folder)
        command = [
            sys.executable,
            "-I",
            "-S",
            "-X",
            "utf8",
            *map(str, [checker, first, proof, *more]),
        ]
        with output.open("wb") as sink:
            process = subprocess.Popen(command, stdout=sink, stderr=subprocess.STDOUT)
        try:
            code = _wait(process, output, limits)
        finally:
            process.kill()
            process.wait()
        text = output.read_text(encoding="utf-8", errors="replace")
    if code not in (None, 0, 1, 2, 3):
        raise LimitError(f"there is no certificate: the checker was stopped, with code {code}")
    _, _, complaint = text.rstrip().rpartition("\n")[2].partition(": ")
    unchecked = text.partition("\nNOT CHECKED:\n")[2].splitlines()
    return Trial(code, complaint, [line.strip() for line in unchecked])


def _files(model: Model, folder: Path) -> list[Path]:
    if model.file is None:
        (folder / "model.json").write_text(json.dumps(plain_form(model, as_written=True)))
        return [folder / "model.json"]
    path = Path(model.file)
    if path.suffix.lower() not in TREE_SUFFIXES:
        return [path]
    return [path, *(each for each in input_paths(model) if not each.samefile(path))]


def _wait(process: subprocess.Popen[bytes], output: Path, limits: Limits) -> int | None:
    deadline = time.monotonic() + limits.seconds
    while True:
        try:
            return process.wait(PATIENCE)
        except subprocess.TimeoutExpired:
            if b"The problem" in output.read_bytes():
                return None
            if time.monotonic() > deadline:
                cause = "the checker did not read the model within the time limit"
                raise LimitError(f"there is no certificate: {cause}") from None
