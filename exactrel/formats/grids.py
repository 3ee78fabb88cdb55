"""A grid of a layout: each printed figure of a table becomes a claim about one model."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from exactrel.errors import InputError, at, unknown
from exactrel.formats.claims import read_claims
from exactrel.formats.layout_file import GridLayout, TableLayout
from exactrel.formats.model_file import bind
from exactrel.formats.questions import quantity_in, question_keys
from exactrel.formats.sources import Sources
from exactrel.formats.tables.header import read_table
from exactrel.formats.tables.table import Columns, Row
from exactrel.model.claim import SAME, Claim, Variant
from exactrel.model.model import Model
from exactrel.numbers.rational import describe
from exactrel.reading.sections import Table, known_keys, lower_keys


class _Figure(NamedTuple):
    row: Row
    column: str
    claim: Table


def with_grid(model: Model, grid: GridLayout, sources: Sources) -> tuple[Model, TableLayout]:
    """The model with the grid's claims added, and the table that shows them."""
    _check(model, grid)
    headings = [*grid.labels, *grid.parameters, *grid.printed]
    wanted = Columns(
        headings, labels=grid.labels, never_empty=grid.parameters, may_have_totals=False
    )
    rows = read_table(grid, wanted, sources).rows
    figures = {figure.claim["id"]: figure for row in rows for figure in _figures(grid, row)}
    for name in grid.refuted.keys() - figures.keys():
        raise InputError(unknown("claim", name, figures), "refuted")
    variants = dict(model.variants)

    def variant(key: Variant) -> Model:
        if key != SAME and key not in variants:
            variants[key] = bind(model, dict(key.settings))
        return variants.get(key, model)

    claims: list[Claim] = []
    for row, column, claim in figures.values():
        try:
            with model.scope():
                claims += read_claims([claim], variant)
        except InputError as error:
            place = error.place[2:] if error.place[:1] == ("claims",) else error.place
            row.refuse(str(InputError(error.cause, *place)), column)
    cells = [
        [row.text(column) for column in (*grid.labels, *grid.parameters)]
        + [f"@{_id(grid, row, it)}" if _id(grid, row, it) in figures else "" for it in grid.printed]
        for row in rows
    ]
    table = TableLayout(name=grid.name, title=grid.title, header=headings, rows=cells)
    return replace(model, claims=(*model.claims, *claims), variants=variants), table


def _check(model: Model, grid: GridLayout) -> None:
    if not grid.printed:
        raise InputError("name at least one column of figures", "printed")
    for index, name in enumerate(grid.parameters):
        if name not in model.parameters:
            raise InputError(unknown("parameter", name, model.parameters), "parameters", index)
    for column, keys in grid.printed.items():
        with at("printed", column):
            own = known_keys(keys, [*question_keys(quantity_in(keys)), "within", "set"])
            settings = own.get("set", {})
            if not isinstance(settings, dict):
                raise InputError(f"expected a table, found {describe(settings)}", "set")
            for name in settings.keys() & set(grid.parameters):
                raise InputError(f"each row sets {name!r} already", "set")


def _id(grid: GridLayout, row: Row, column: str) -> str:
    return f"{grid.name} row {row.line}" + (f", {column}" if len(grid.printed) > 1 else "")


def _figures(grid: GridLayout, row: Row) -> Iterator[_Figure]:
    """An empty cell, or a dash, claims nothing."""
    settings = {name: row.number(name) for name in grid.parameters}
    for column, keys in grid.printed.items():
        if not row.text(column).strip(" -\N{EN DASH}\N{EM DASH}"):
            continue
        name = _id(grid, row, column)
        claim = lower_keys(keys)
        claim |= {"id": name, "source": grid.title, "set": settings | claim.get("set", {})}
        claim["printed"] = _printed(row, column, grid.decimals)
        if name in grid.refuted:
            claim |= {"expect": "refuted", "note": grid.refuted[name]}
        yield _Figure(row, column, claim)


def _printed(row: Row, column: str, decimals: int) -> str:
    if not isinstance(row.cell(column), str):
        row.refuse("a workbook's number loses its last zeros; type the figure as text", column)
    digits = row.digits(column)
    number = digits.removesuffix("%")
    whole, _, fraction = number.partition(".")
    if len(fraction) >= decimals or not (whole + fraction).lstrip("+-").isdecimal():
        return digits
    return f"{whole}.{fraction.ljust(decimals, '0')}{digits[len(number) :]}"
