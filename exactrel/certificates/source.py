"""The independent checker as one file, joined from its modules."""

import ast
from functools import cache
from pathlib import Path

# The file starts with what a reader needs first. Each module still comes after those it uses.
_READING_ORDER = ("kernel.py", "systems/weighted.py", "model.py", "command.py")

_VERSION_GUARD = """import sys

if sys.version_info < (3, 11):
    print("check.py needs Python 3.11 or later", file=sys.stderr)
    sys.exit(2)"""

_START = """if __name__ == "__main__":
    run()"""


@cache
def checker_source() -> str:
    package = Path(__file__).resolve().parents[1]
    # A wheel carries the modules inside the package; a checkout has them beside it.
    folder = next(filter(Path.is_dir, [package / "_checker", package.parent / "proofs/checker"]))
    modules: dict[Path, str] = {}
    for name in _READING_ORDER:
        _add(folder / name, modules)
    parts = [(folder / "__init__.py").read_text(encoding="utf-8"), _VERSION_GUARD]
    for path, text in modules.items():
        name = ".".join(path.relative_to(folder).with_suffix("").parts)
        parts += [f"# {f' {name} ':=^98}", text]
    return "\n\n\n".join(part.strip() for part in [*parts, _START]) + "\n"


def _add(path: Path, modules: dict[Path, str]) -> None:
    """Add a module after the others that it imports, and without those imports."""
    if path in modules:
        return
    text = path.read_text(encoding="utf-8")
    dropped: set[int] = set()
    for node in ast.parse(text).body:
        if isinstance(node, ast.ImportFrom) and node.level and node.module:
            _add(path.parents[node.level - 1] / f"{node.module.replace('.', '/')}.py", modules)
            dropped.update(range(node.lineno, (node.end_lineno or node.lineno) + 1))
    lines = [line for number, line in enumerate(text.splitlines(), 1) if number not in dropped]
    modules[path] = "\n".join(lines).replace("\n\n\n\n", "\n\n\n")
