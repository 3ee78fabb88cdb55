"""Lines on axes."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import ceil, floor

from exactrel.numbers.digits import decimal_text, magnitude
from exactrel.numbers.rational import Rational
from exactrel.output.report.canvas import Canvas

Points = Sequence[tuple[Rational, Rational]]

_LEFT, _TOP, _WIDTH, _HEIGHT = 70, 12, 520, 170


def plot(caption: str, across: str, lines: Mapping[str, Points], is_marked: bool = False) -> Canvas:
    canvas = Canvas(caption, _LEFT + _WIDTH + 200, _TOP + _HEIGHT + 42)
    xs = _ticks([x for points in lines.values() for x, _ in points])
    ys = _ticks([y for points in lines.values() for _, y in points])

    def at(x: Rational, y: Rational) -> tuple[int, int]:
        return (
            _LEFT + round((x - xs[0]) / (xs[-1] - xs[0]) * _WIDTH),
            _TOP + round((ys[-1] - y) / (ys[-1] - ys[0]) * _HEIGHT),
        )

    for tick in xs:
        x, y = at(tick, ys[0])
        canvas.stroke(f"M{x} {y}V{_TOP}", "grid")
        canvas.write(x, y + 12, decimal_text(tick, 12, small=-3))
    for tick in ys:
        x, y = at(xs[0], tick)
        canvas.stroke(f"M{x} {y}h{_WIDTH}", "grid")
        canvas.write(x - 6, y, decimal_text(tick, 12, small=-3), "end")
    canvas.write(_LEFT + _WIDTH // 2, _TOP + _HEIGHT + 31, across)
    for number, (name, points) in enumerate(lines.items()):
        places, style = ["{} {}".format(*at(*each)) for each in points], f"line line-{number}"
        canvas.stroke("M" + "L".join(places), style)
        if is_marked:
            canvas.stroke("".join(f"M{each}m0 -2a2 2 0 1 0 .1 0" for each in places), style)
        if len(lines) > 1:
            canvas.stroke(f"M{_LEFT + _WIDTH + 14} {_TOP + 8 + 18 * number}h24", style)
            canvas.write(_LEFT + _WIDTH + 44, _TOP + 8 + 18 * number, name, "start")
    return canvas


def _ticks(values: Sequence[Rational]) -> list[Fraction]:
    """Round numbers that span the values."""
    low, high = min(values), max(values)
    span = Fraction(high - low) or abs(Fraction(high)) or Fraction(1)
    power = Fraction(10) ** magnitude(span / 6)
    step = next(power * each for each in (1, 2, 5, 10) if power * each * 6 >= span)
    first = floor(low / step)
    return [step * each for each in range(first, max(ceil(high / step), first + 1) + 1)]
