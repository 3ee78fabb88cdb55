"""Blocks in series and in parallel, from left to right."""

from collections.abc import Iterator
from typing import NamedTuple

from exactrel.output.report.canvas import Canvas
from exactrel.structures.sketch import Branch

_BOX_WIDTH, _BOX_HEIGHT, _GAP, _HEADING = 112, 28, 14, 18
_VOTER_RADIUS = 12
_SHEET_WIDTH, _MAX_COPIES, _MAX_BRANCHES = 860, 6, 24


class _Block(NamedTuple):
    branch: Branch
    members: list["_Block"]
    width: int
    height: int


def block_sheets(root: Branch) -> Iterator[Canvas]:
    """A long series runs on from one sheet to the next."""
    whole = _measured(root)
    rows: list[list[_Block]] = [[]]
    for each in whole.members if root.joined == "series" else [whole]:
        if rows[-1] and sum(it.width for it in rows[-1]) + each.width > _SHEET_WIDTH:
            rows.append([])
        rows[-1].append(each)
    for number, row in enumerate(rows):
        series = _in_series(Branch("", joined="series"), row)
        canvas = Canvas("continued, in series" * (number > 0), series.width, series.height)
        _place(canvas, series, 0, series.height // 2)
        yield canvas


def _measured(branch: Branch) -> _Block:
    if branch.children is None:
        return _Block(branch, [], _BOX_WIDTH + 2 * _GAP, _BOX_HEIGHT + 8)
    children = _with_copies(list(branch.children))
    if branch.joined == "series":
        return _in_series(branch, list(map(_measured, children)))
    if len(children) > _MAX_BRANCHES:
        children[_MAX_BRANCHES:] = [Branch(f"… {len(children) - _MAX_BRANCHES:,} more")]
    members = list(map(_measured, children))
    width = max([7 * len(branch.label), *(each.width for each in members)]) + 2 * _GAP
    return _Block(branch, members, width, sum(each.height for each in members) + 2 * _HEADING)


def _with_copies(branches: list[Branch]) -> list[Branch]:
    """A box for each copy if they are few, and else one box with their number."""
    are_few, boxes = sum(each.copies for each in branches) <= _MAX_COPIES, []
    for each in branches:
        if each.copies == 1:
            boxes.append(each)
        elif are_few:
            boxes += [Branch(f"{each.label}#{number + 1}") for number in range(each.copies)]
        else:
            boxes.append(Branch(f"{each.copies:,} x {each.label}"))
    return boxes


def _in_series(branch: Branch, members: list[_Block]) -> _Block:
    height = max(each.height for each in members)
    return _Block(branch, members, sum(each.width for each in members), height)


def _place(canvas: Canvas, block: _Block, left: int, y: int, is_wired: bool = True) -> None:
    if block.branch.children is None and block.branch.joined is None:
        if is_wired:
            canvas.stroke(f"M{left} {y}h{block.width}")
        middle = left + block.width // 2
        canvas.box(middle, y, _BOX_WIDTH, _BOX_HEIGHT, block.branch.label, "component")
    elif block.branch.joined == "series":
        for each in block.members:
            _place(canvas, each, left, y)
            left += each.width
    else:
        _place_stack(canvas, block, left, y)


def _place_stack(canvas: Canvas, block: _Block, left: int, y: int) -> None:
    """Between two rails if its members are in parallel, and else in a frame."""
    is_parallel, right = block.branch.joined == "parallel", left + block.width
    top = y - block.height // 2 + _HEADING
    canvas.write(left + block.width // 2, top - 7, block.branch.label)
    canvas.stroke(f"M{left} {y}h{_GAP}M{right} {y}h{-_GAP}")
    if not is_parallel:
        inner = block.width - 2 * _GAP
        canvas.stroke(f"M{left + _GAP} {top - 17}h{inner}v{block.height - 12}h{-inner}z")
    for each in block.members:
        start, middle = left + (block.width - each.width) // 2, top + each.height // 2
        if is_parallel:
            canvas.stroke(f"M{left + _GAP} {y}V{middle}H{start}")
            canvas.stroke(f"M{right - _GAP} {y}V{middle}H{start + each.width}")
        _place(canvas, each, start, middle, is_parallel)
        top += each.height
    if block.branch.needs > 1:
        _place_voter(canvas, right - _GAP, y, block.branch.needs)


def _place_voter(canvas: Canvas, x: int, y: int, needs: int) -> None:
    radius = _VOTER_RADIUS
    canvas.stroke(f"M{x} {y - radius}a{radius} {radius} 0 1 0 .1 0z", "plain")
    canvas.write(x, y, f"≥{needs}", "middle small")
