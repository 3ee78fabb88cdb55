"""The files that one model is read from."""

import hashlib
import os
from dataclasses import dataclass, field
from pathlib import Path

from exactrel.formats.text import read_bytes


@dataclass
class Sources:
    folder: Path
    """What the paths inside the model start from."""
    digests: dict[str, str] = field(default_factory=dict)

    def path(self, name: str | os.PathLike[str]) -> Path:
        return self.folder / name

    def read(self, name: str | os.PathLike[str]) -> bytes:
        content = read_bytes(self.path(name))
        self.digests[Path(name).as_posix()] = hashlib.sha256(content).hexdigest()
        return content
