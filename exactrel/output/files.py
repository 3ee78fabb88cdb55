"""Files that are written whole or not at all."""

import os
from collections.abc import Iterable
from pathlib import Path

from exactrel.errors import InputError, in_file


def write_whole(
    path: str | os.PathLike[str], content: str | bytes, keep: Iterable[Path] = ()
) -> None:
    """`keep` are the inputs, which a slip of the hand must not overwrite."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    with in_file(str(path)):
        try:
            target = Path(path)
            if target.exists() and not target.is_file():
                target.write_bytes(data)
                return
            target = target.resolve()
            if target in map(Path.resolve, keep):
                raise InputError("is an input, so it is left as it is; choose another name")
            target.parent.mkdir(parents=True, exist_ok=True)
            draft = target.with_name(f".{target.name}.{os.getpid()}.part")
            try:
                draft.write_bytes(data)
                draft.replace(target)
            finally:
                draft.unlink(missing_ok=True)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot be written: {getattr(error, 'strerror', error)}") from None
