"""The manual's tables, in Markdown, from the registries and the public API."""

import inspect
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import exactrel
from exactrel.dependence.registry import GROUPS
from exactrel.laws.registry import LAWS
from exactrel.methods.algorithm import Algorithm
from exactrel.methods.registry import METHODS
from exactrel.methods.tasks import PROBABILITY, TASKS
from exactrel.output.as_text import aligned
from exactrel.quantities.quantity import Quantity
from exactrel.quantities.registry import QUANTITIES
from exactrel.reading.sections import keys_of
from exactrel.structures.registry import STRUCTURES

if TYPE_CHECKING:
    from exactrel.methods.second.plan import SecondMethod


def methods_table() -> list[str]:
    return _table(("method", "systems", "source", "cost follows"), map(_described, METHODS))


def algorithms_table() -> list[str]:
    rows = [
        (task.finds, *_described(each))
        for task in TASKS
        if task is not PROBABILITY
        for each in task.algorithms
    ]
    return _table(("finds", "algorithm", "systems", "source", "cost follows"), rows)


def second_methods_table() -> list[str]:
    from exactrel.methods.second.registry import SECOND_METHODS

    header = ("second method", "systems", "source", "cost follows")
    return _table(header, map(_described, SECOND_METHODS))


def laws_table() -> list[str]:
    return _table(("keys", "law"), ((_keys(keys_of(each)), each.meaning) for each in LAWS))


def structures_table() -> list[str]:
    rows = ((f"`{it.kind}`", _keys(keys_of(it.Keys)), it.meaning) for it in STRUCTURES)
    return _table(("`kind`", "keys", "the performance is"), rows)


def groups_table() -> list[str]:
    rows = ((f"`{it.kind}`", _keys(keys_of(it.Keys)), it.meaning) for it in GROUPS)
    return _table(("`kind`", "keys", "meaning"), rows)


def quantities_table() -> list[str]:
    def row(quantity: Quantity) -> tuple[str, ...]:
        own = keys_of(quantity.own_keys) if quantity.own_keys else ()
        return (
            f"`{quantity.name}`",
            quantity.meaning,
            _keys(quantity.needs),
            _keys(quantity.takes + own),
        )

    return _table(("`quantity`", "is", "needs", "may have"), map(row, QUANTITIES))


def functions_table() -> list[str]:
    public = (getattr(exactrel, name) for name in dir(exactrel))
    rows = (_documented(each) for each in public if inspect.isfunction(each))
    return _table(("function", "returns", "purpose"), rows)


TABLES = {
    "methods": methods_table,
    "algorithms": algorithms_table,
    "second_methods": second_methods_table,
    "laws": laws_table,
    "structures": structures_table,
    "groups": groups_table,
    "quantities": quantities_table,
    "functions": functions_table,
}


def with_current_tables(page: str) -> str:
    """Each table that follows a comment such as `<!-- table of laws -->` is made anew."""
    return re.sub(
        r"(<!-- table of (\w+) -->\n)(?:\|.*\n)*",
        lambda match: (
            match[1] + "".join(re.sub(" +", " ", line) + "\n" for line in TABLES[match[2]]())
        ),
        page,
    )


def _described(algorithm: "Algorithm[Any] | SecondMethod") -> tuple[str, ...]:
    systems = ", ".join(algorithm.systems) or "all"
    return f"`{algorithm.name}`", systems, algorithm.source, algorithm.growth


def _documented(function: Callable[..., object]) -> tuple[str, ...]:
    signature = inspect.signature(function)
    untyped = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
    returned = inspect.formatannotation(signature.return_annotation)
    without_modules = re.sub(r"(\w+\.)+", "", returned)
    return (
        f"`{function.__name__}{inspect.Signature(untyped)}`",
        f"`{without_modules}`".replace("|", r"\|"),  # a bare bar would end the cell
        (inspect.getdoc(function) or "").partition("\n")[0],
    )


def _keys(keys: Iterable[str]) -> str:
    return ", ".join(f"`{key}`" for key in keys)


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> list[str]:
    lines = (header, ("---",) * len(header), *rows)
    return aligned(([*(f"| {cell}" for cell in line), "|"] for line in lines), indent="")


if __name__ == "__main__":
    for path in Path("docs").glob("*.md"):
        path.write_text(with_current_tables(path.read_text(encoding="utf-8")), encoding="utf-8")
