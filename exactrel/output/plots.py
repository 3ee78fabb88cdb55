"""Plots. They are pictures, so floats will do."""

import io
from collections.abc import Mapping, Sequence
from fractions import Fraction
from pathlib import Path

from exactrel.errors import InputError, needs_extra, unknown, within_floats
from exactrel.output.as_text import printable
from exactrel.output.files import write_whole

Points = Sequence[tuple[Fraction, Fraction]]

_METADATA: dict[str, dict[str, None]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
_DASHES = ("-", "--", "-.", ":", (0, (8, 2)), (0, (3, 1, 1, 1, 1, 1)))


def check_plot(path: str | Path) -> str:
    """The format. Call it before long work, so that the work is not lost."""
    needs_extra("matplotlib", "plot")
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in _METADATA:
        raise InputError(unknown("kind of picture", suffix, _METADATA))
    return suffix


def write_plot(
    path: str | Path,
    title: str,
    labels: tuple[str, str],
    series: Mapping[str, Points],
    joined: bool = True,
) -> None:
    suffix = check_plot(path)
    import matplotlib
    from matplotlib.figure import Figure

    with matplotlib.rc_context(
        {"text.parse_math": False, "text.usetex": False, "svg.hashsalt": "0"}
    ):
        figure = Figure(figsize=(6.4, 4.2), layout="constrained")
        axes = figure.subplots()
        lines = []
        for index, points in enumerate(series.values()):
            with within_floats("a plot"):
                columns = [[float(point[axis]) for point in points] for axis in (0, 1)]
            lines += axes.plot(
                *columns,
                linestyle=_DASHES[index % len(_DASHES)] if joined else "",
                marker="" if joined else "ox+s"[index % 4],
            )
        axes.set(title=printable(title), xlabel=printable(labels[0]), ylabel=printable(labels[1]))
        axes.grid(alpha=0.3)
        axes.legend(lines, list(map(printable, series)))
        picture = io.BytesIO()
        figure.savefig(picture, format=suffix, dpi=150, metadata=_METADATA[suffix])
    write_whole(path, picture.getvalue())
