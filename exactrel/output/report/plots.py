"""Lines on axes."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import groupby
from math import ceil, floor, log10

from exactrel.numbers.digits import decimal_text, magnitude
from exactrel.numbers.rational import Rational
from exactrel.output.report.canvas import Canvas
from exactrel.output.report.notation import in_notation

Points = Sequence[tuple[Rational, Rational]]

MAX_LINES = 6
"""The page has a style for so many."""

_LEFT, _TOP, _WIDTH, _HEIGHT, _KEY_WIDTH = 70, 12, 520, 170, 260
_STEPS, _RATIO_FOR_LOGARITHMS = 6, 100


class _Axis:
    """With round numbers that span the values."""

    def __init__(
        self, values: Sequence[Rational], may_be_logarithmic: bool, is_whole: bool = False
    ) -> None:
        low, high = Fraction(min(values)), Fraction(max(values))
        self._is_logarithmic = may_be_logarithmic and 0 < low * _RATIO_FOR_LOGARITHMS <= high
        self.ticks = (
            _powers_of_ten(low, high) if self._is_logarithmic else _multiples(low, high, is_whole)
        )

    def share(self, value: Rational) -> float:
        first, last = self.ticks[0], self.ticks[-1]
        if self._is_logarithmic:
            return _logarithm(value / first) / _logarithm(last / first)
        return float((value - first) / (last - first))


def plot(
    caption: str,
    across: str,
    lines: Mapping[str, Points],
    is_marked: bool = False,
    in_steps: bool = False,
    limits: Mapping[str, Points] | None = None,
) -> Canvas:
    """Marked points are a sweep's, whose axes are logarithmic if they span a wide range. Values
    `in_steps` are whole and are not joined, as a SIL has none between 2 and 3. The `limits` are
    lines that no computed points lie behind."""
    limits = limits or {}
    lines = {**lines, **limits}
    height = max(_TOP + _HEIGHT + 42, _TOP + 28 * len(lines))
    canvas = Canvas(caption, _LEFT + _WIDTH + (_KEY_WIDTH if len(lines) > 1 else 40), height)
    xs = _Axis([x for points in lines.values() for x, _ in points], is_marked)
    ys = _Axis([y for points in lines.values() for _, y in points], is_marked, in_steps)

    def at(x: Rational, y: Rational) -> tuple[int, int]:
        return _LEFT + round(xs.share(x) * _WIDTH), _TOP + round((1 - ys.share(y)) * _HEIGHT)

    for tick in xs.ticks:
        x, y = at(tick, ys.ticks[0])
        canvas.stroke(f"M{x} {y}V{_TOP}", "grid")
        canvas.write(x, y + 12, _tick_text(tick))
    for tick in ys.ticks:
        x, y = at(xs.ticks[0], tick)
        canvas.stroke(f"M{x} {y}h{_WIDTH}", "grid")
        canvas.write(x - 6, y, _tick_text(tick), "end")
    canvas.write(_LEFT + _WIDTH // 2, _TOP + _HEIGHT + 31, across)

    def draw(places: Sequence[str], style: str, is_limit: bool) -> None:
        if is_limit or not in_steps:
            canvas.stroke("M" + "L".join(places), style)
        if is_marked and not is_limit:
            dots = "".join(f"M{each}m0 -2a2 2 0 1 0 .1 0" for each in places)
            canvas.stroke(dots, f"{style} dots")

    for number, (name, points) in enumerate(lines.items()):
        places = [place for place, _ in groupby("{} {}".format(*at(*each)) for each in points)]
        style = f"line line-{number % MAX_LINES}"
        draw(places, style, name in limits)
        if len(lines) > 1:
            left, y = _LEFT + _WIDTH + 14, _TOP + 8 + 28 * number
            draw([f"{left} {y}", f"{left + 30} {y}"], style, name in limits)
            canvas.paragraph(left + 36, y, name, 30, 2, "start")
    return canvas


def _tick_text(tick: Fraction) -> str:
    return in_notation(decimal_text(tick, 12, small=-3))


def _logarithm(number: Fraction) -> float:
    """Even of one that is beyond the range of a float."""
    return log10(number.numerator) - log10(number.denominator)


def _powers_of_ten(low: Fraction, high: Fraction) -> list[Fraction]:
    first, last = magnitude(low), magnitude(high)
    last += Fraction(10) ** last < high
    step = ceil(Fraction(last - first, _STEPS))
    return [Fraction(10) ** each for each in range(first, last + step, step)]


def _multiples(low: Fraction, high: Fraction, is_whole: bool) -> list[Fraction]:
    span = high - low or abs(high) or Fraction(1)
    power = Fraction(10) ** magnitude(span / _STEPS)
    step = next(power * each for each in (1, 2, 5, 10) if power * each * _STEPS >= span)
    step = max(step, Fraction(1)) if is_whole else step
    first = floor(low / step)
    return [step * each for each in range(first, max(ceil(high / step), first + 1) + 1)]
