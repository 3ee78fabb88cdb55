"""The verdict on one figure, or on one list, of a report."""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, partial
from typing import TypeVar

from exactrel.analysis.answer import Answer
from exactrel.claims.families import difference_text
from exactrel.claims.margins import Sides, error_of
from exactrel.claims.verdicts import Finding, compare, with_answer
from exactrel.errors import LimitError
from exactrel.formats.scram_report import NOT_FINITE, Figure
from exactrel.model.claim import Span, Verdict
from exactrel.numbers.digits import magnitude
from exactrel.numbers.rational import read_digits, read_number
from exactrel.numbers.results import affine, numeric
from exactrel.numbers.value import INFINITY, Value, exactly

_Item = TypeVar("_Item", bound=Hashable)

DIGITS = 6
"""SCRAM prints that many, and leaves out zeros at the end: its 0.28 says 0.280000."""

_WORDS = {"inf": "infinite", "nan": "undefined", "-nan": "undefined"}
_HIDDEN_DIVISION = "a division by 0, for which SCRAM prints 0 or rounding noise"
_INFINITE = Value(INFINITY, INFINITY)


@lru_cache(4096)
def printed_span(text: str) -> Span:
    """The numbers that round to the figure. A tie counts either way, and 0 is exactly 0."""
    number, last_digit = read_digits(text)
    if number == 0:
        return Span(0, 0)
    size = abs(Fraction(number))
    leading = Fraction(10) ** magnitude(size)
    outward = min(last_digit, leading / 10 ** (DIGITS - 1)) / Fraction(2)
    inward = outward / 10 if size == leading else outward
    ends = size - inward, size + outward
    return Span(*ends) if number > 0 else Span(-ends[1], -ends[0])


@dataclass(frozen=True)
class Judge:
    """Of the figures about one target. An answer with a `reason` is no number, but that word."""

    about: str
    demand: str | None = None
    notes: tuple[str, ...] = ()
    of_a_sequence: bool = False

    def number(
        self, label: str, quantity: str, figure: Figure, find: Callable[[], Answer]
    ) -> Finding:
        sides = sides_of_figure(quantity, self.of_a_sequence)
        return self._finding(label, quantity, figure, find, partial(_of_a_number, sides))

    def counts(
        self, label: str, quantity: str, figure: Figure, find: Callable[[], Answer]
    ) -> Finding:
        """One whole number, or several as the answer's `reason`."""

        def judged(finding: Finding, answer: Answer) -> Finding:
            true = answer.reason or str(answer.value.exact)
            holds = [str(read_number(each)) for each in figure.text.split()] == true.split()
            return replace(finding, verdict=_verdict(holds))

        return self._finding(label, quantity, figure, find, judged)

    def members(
        self,
        label: str,
        quantity: str,
        listed: tuple[Sequence[_Item], int],
        find: Callable[[], tuple[Collection[_Item], Answer]],
        show: Callable[[_Item], str],
    ) -> Finding:
        """That the items, listed from that line on, are just the true ones, each once."""
        claimed, line = listed

        def judged(finding: Finding, answer: Answer) -> Finding:
            true, given = find()[0], Counter(claimed)
            kinds: dict[str, Iterable[_Item]] = {
                "missing": (each for each in true if each not in given),
                "too much": (each for each in given if each not in true),
                "given twice": (each for each in given if given[each] > 1),
            }
            wrong = {kind: list(items) for kind, items in kinds.items()}
            texts = [difference_text(kind, it, len(it), show) for kind, it in wrong.items() if it]
            return replace(
                finding,
                verdict=_verdict(not texts),
                value=exactly(not texts),
                found=f"{len(true):,} in all",
                printed=None,
                counterexample="; ".join(texts) or None,
            )

        figure = Figure(f"the {len(claimed):,} listed", line)
        return self._finding(label, quantity, figure, lambda: find()[1], judged)

    def _finding(
        self,
        label: str,
        quantity: str,
        figure: Figure,
        find: Callable[[], Answer],
        judged: Callable[[Finding, Answer], Finding],
    ) -> Finding:
        finding = Finding(
            id=f"{self.about}: {label}",
            quantity=quantity,
            claimed=figure.text,
            printed=figure.text,
            verdict="undecided",
            subject=label,
            source=f"line {figure.line}",
            demand=self.demand,
            notes=self.notes,
            value=None,
        )
        try:
            answer = find()
        except LimitError as error:
            return replace(finding, limit=str(error))
        return judged(replace(with_answer(finding, answer), found=answer.reason), answer)


def sides_of_figure(quantity: str, of_a_sequence: bool) -> Sides:
    return Sides("lower" if quantity == "unreliability" else None, of_a_sequence=of_a_sequence)


def _of_a_number(sides: Sides, finding: Finding, answer: Answer) -> Finding:
    text = finding.claimed
    if answer.reason or NOT_FINITE.fullmatch(text):
        holds = _WORDS.get(text.lower(), "") == answer.reason
        is_hidden = answer.reason in _WORDS.values() and not holds
        return replace(
            finding,
            verdict=_verdict(holds),
            value=answer.value if answer.reason in (None, "infinite") else None,
            diagnosis=(_HIDDEN_DIVISION,) * is_hidden,
        )
    value, span = numeric(answer.value), printed_span(text)
    if (verdict := compare(value, span)) != "refuted":
        return replace(finding, verdict=verdict)
    is_turned = compare(numeric(affine(value, -1)), span) == "confirmed"
    return replace(
        finding,
        verdict=verdict,
        off_by=error_of(read_digits(text)[0], value, answer.truth, sides),
        diagnosis=("only the sign is wrong",) * is_turned,
    )


def in_words(word: str, like: Answer) -> Answer:
    """A value that is "infinite", or that has no number at all."""
    value = _INFINITE if word == "infinite" else exactly(0)
    return replace(like, value=value, reason=word)


def _verdict(holds: bool) -> Verdict:
    return "confirmed" if holds else "refuted"
