"""An audit with its second opinion, beside the same audit without."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, cast

import exactrel
from benchmarks.harness import Row, Work, measure
from benchmarks.networks import grid
from benchmarks.weighted import description, with_numpy

RTS_79 = Path(__file__).parents[1] / "examples" / "ieee-rts-79.toml"
CLAIMS = {"claims": [{"id": "c", "quantity": "reliability", "demand": "d", "at_least": 0}]}


def audit(source: Path | dict[str, Any], second_opinion: bool) -> Work:
    """Reading the model and judging its claims, with the libraries already imported."""

    def work() -> tuple[object, ...]:
        model = exactrel.load(source) if isinstance(source, Path) else exactrel.build(source)
        findings = exactrel.audit(model, second_opinion=second_opinion)
        if second_opinion and any(each.not_checked for each in findings):
            raise RuntimeError("a claim got no second opinion")
        return tuple(each.value for each in findings)

    work()
    return work


def workloads() -> Iterator[tuple[str, Path | dict[str, Any], float | None]]:
    yield "RTS-79", RTS_79, 3
    yield "weighted, 300", description(300) | CLAIMS, 3
    yield "binary grid, 10 x 10", grid(10, 10, [0.1, 0.9], 1) | CLAIMS, None


def six_digits(printed: str, second_opinion: bool) -> Work:
    claim = {"id": "c", "quantity": "reliability", "demand": "d", "printed": printed}
    source = description(1000) | {"claims": [claim]}

    def work() -> object:
        [finding] = exactrel.audit(exactrel.build(source), second_opinion=second_opinion)
        if finding.verdict != "confirmed" or (second_opinion and finding.not_checked):
            raise RuntimeError("NumPy's six digits were not confirmed and checked")
        return cast(exactrel.Value, finding.value).lower

    work()
    return work


def rows() -> Iterator[Row]:
    peer, name = measure(with_numpy, 1000), "audit of six digits, weighted, 1000"
    alone, checked = (measure(six_digits, f"{peer.answer:.5e}", each) for each in (False, True))
    yield Row(name, alone, "NumPy (float)", peer, at_most=1)
    yield Row(f"{name}, with its second opinion", checked, "NumPy (float)", peer)
    for name, source, target in workloads():
        ours, without = measure(audit, source, True), measure(audit, source, False)
        yield Row(f"audit, {name}", ours, "no second opinion", without, at_most=target)
