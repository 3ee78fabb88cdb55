"""Weighted sums beyond the standard suite, and the fault of dropping small terms."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product

from exactrel.conformance.aimed import WEIGHTED, described, rows, sized, up
from exactrel.conformance.cases import QUANTITIES, Case
from exactrel.conformance.judge import Judgement
from exactrel.conformance.marks import TOLERANCE, relative_error
from exactrel.numbers.value import exactly

_CUT_OFFS = [10.0**-power for power in range(4, 21)]
_WITH_SMALL_TERMS = {"small-terms", "transform-noise", "lost-tail"}
_MOST_COMPONENTS = 12


def sum_cases() -> Iterator[Case]:
    """Sent only when their flag is asked for. Ids are permanent."""
    # Each is one term and smaller ones, so that dropping those leaves neither 0 nor noise.
    for number, chance in enumerate(("1e-3", "1e-5", "1e-7", "3e-8"), 1):
        description = described(sized(chance, 1, 2, 4), WEIGHTED, at_least=6 if number > 2 else 5)
        yield Case(f"small-terms-{number}", description, ("small-terms",))
    loads = (up(0.9, 0.8), rows([0.2, 0.3, 0.5]), sized(0, 5))
    for number, units in enumerate(loads, 1):
        description, share = described(units, WEIGHTED, at_least=0), {"quantity": "unserved_share"}
        yield Case(f"zero-load-{number}", description, ("zero-load",), extra=share)


def dropped_below(judgements: Sequence[Judgement]) -> float | None:
    """A cut-off for the terms of a generating function that gives every wrong answer, and also
    spares every small value that was right. Without the second test, any 0 would fit."""
    failures = [each for each in judgements if each.is_failure]
    if not failures or not all(each.mark.got and _is_plain_sum(each.case) for each in failures):
        return None
    spared = [
        each
        for each in judgements
        if each.mark.got and _WITH_SMALL_TERMS & set(each.case.flags) and _is_plain_sum(each.case)
    ]
    for cut_off, at_each_step in product(reversed(_CUT_OFFS), (True, False)):
        if all(_fits(each, cut_off, at_each_step) for each in (*failures, *spared)):
            return cut_off
    return None


def _is_plain_sum(case: Case) -> bool:
    if case.family != "weighted" or case.is_invalid or case.components > _MOST_COMPONENTS:
        return False
    return list(case.plain["demands"][case.demand]) == ["at_least"] and all(
        isinstance(each["performance"], list) and "probability" in each and "threshold" not in each
        for each in case.plain["components"].values()
    )


def _fits(judgement: Judgement, cut_off: float, at_each_step: bool) -> bool:
    case, answer = judgement.case, judgement.answer
    terms = {Fraction(0): 1.0}
    for unit in case.plain["components"].values():
        states = list(zip(unit["performance"], unit["probability"], strict=True))
        for _ in range(unit["count"]):
            grown = defaultdict[Fraction, float](float)
            for (total, chance), (amount, share) in product(terms.items(), states):
                grown[total + Fraction(amount)] += chance * float(Fraction(share))
            terms = {at: p for at, p in grown.items() if p >= cut_off or not at_each_step}
    level = Fraction(case.plain["demands"][case.demand]["at_least"])
    sums = dict.fromkeys(QUANTITIES, 0.0)
    for total, chance in terms.items():
        sums[QUANTITIES[total < level]] += chance * (chance >= cut_off)
    # The smaller side shows what was dropped.
    key = min((key for key in QUANTITIES if answer.get(key) is not None), key=sums.__getitem__)
    if not sums[key]:
        return relative_error(answer[key], exactly(0)) == 0
    return relative_error(answer[key], exactly(Fraction(sums[key]))) <= TOLERANCE
