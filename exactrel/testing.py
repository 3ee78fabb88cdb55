"""The conformance suite as pytest tests. This module is public."""

import json
from collections.abc import Callable, Collection

import pytest

from exactrel.analysis.study import Number
from exactrel.conformance.cases import Case
from exactrel.conformance.faults import likely_faults
from exactrel.conformance.marks import TOLERANCE
from exactrel.conformance.report import failure_lines
from exactrel.conformance.run import Adapter, ask_function, read_strictness
from exactrel.conformance.suite import select


def conformance_test(
    function: Adapter,
    *,
    kinds: Collection[str] = (),
    flags: Collection[str] = (),
    without: Collection[str] = (),
    max_components: int | None = None,
    tolerance: Number = TOLERANCE,
    gap: Number = 0,
) -> Callable[[Case], None]:
    """A test that pytest runs once for each case, under the case's id.

    Give it a name that begins with `test_`. The arguments are those of `exactrel.conform`, and an
    unsupported case is skipped.
    """
    strictness = read_strictness(tolerance, gap)
    cases = select(kinds, flags, without, max_components)

    @pytest.mark.parametrize("case", cases, ids=[case.id for case in cases])
    def test(case: Case) -> None:
        judgement = ask_function(function, strictness, case)
        if judgement.mark.outcome == "unsupported":
            pytest.skip("unsupported")
        if judgement.is_failure:
            request = f"request: {json.dumps(case.request())}"
            lines = [*failure_lines(judgement), *likely_faults([judgement]), request]
            pytest.fail("\n".join(lines), pytrace=False)

    return test
