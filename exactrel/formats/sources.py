"""The files that one model is read from."""

import codecs
import hashlib
import os
from dataclasses import dataclass, field
from pathlib import Path

from exactrel.errors import InputError
from exactrel.formats.text import decode, parse_data, read_bytes, without_code_fence


@dataclass
class Sources:
    folder: Path
    """What the paths inside the model start from."""
    digests: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def path(self, name: str | os.PathLike[str]) -> Path:
        """A path that was written on Windows works elsewhere too."""
        path = self.folder / name
        if "\\" in str(name) and not os.path.exists(path):
            return self.folder / str(name).replace("\\", "/")
        return path

    def read(self, name: str | os.PathLike[str]) -> bytes:
        content = read_bytes(self.path(name))
        self.digests[Path(name).as_posix()] = hashlib.sha256(content).hexdigest()
        return content

    def data(self, name: str) -> object:
        earlier, text = len(self.notes), self.text(name)
        try:
            return parse_data(text, Path(name).suffix)
        except InputError as error:
            hint = "; it is not UTF-8, so save it as that" * (len(self.notes) > earlier)
            raise InputError(error.cause + hint) from None

    def text(self, name: str | os.PathLike[str]) -> str:
        return without_code_fence(self.decoded(self.read(name), name))

    def decoded(self, content: bytes, name: str | os.PathLike[str]) -> str:
        """Every Windows code page agrees on digits and keys, so only names can come out wrong."""
        try:
            return decode(content)
        except InputError:
            if b"\0" in content or content.startswith(codecs.BOM_UTF8):
                raise
        self.notes.append(f"{Path(name).name} is not UTF-8, and was read as Windows-1252")
        # Its five unused bytes must stay distinct from each other.
        letters = "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(256))
        return decode(content.decode("latin-1").translate(letters).encode())
