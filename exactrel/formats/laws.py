"""How a component's states are distributed: the keys that can say it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Annotated, Any, TypeVar

from flint import fmpq_mpoly

from exactrel.errors import InputError, at
from exactrel.formats.distributions import Share, complete, read_share
from exactrel.formats.expressions import read_polynomial
from exactrel.formats.schema import (
    Items,
    Number,
    Probability,
    Section,
    field_reader,
    one_of,
    read_probability,
)
from exactrel.model.component import Chain, Fixed, Intervals, Symbolic
from exactrel.numbers.digits import brief_text
from exactrel.numbers.polynomial import constant_term, in_one_ring, ring
from exactrel.numbers.rational import Rational, looks_like_number, to_flint

MAX_CHAIN_STATES = 200

LAW_KEYS = (
    "probability",
    "reliability",
    "unreliability",
    "probability_low",
    "rates",
    "failure_rate",
)


_Section = TypeVar("_Section", bound="LawSection")


def _read_entry(given: object) -> Share | fmpq_mpoly:
    if not isinstance(given, str) or given == "rest" or looks_like_number(given):
        return read_share(given)
    polynomial = read_polynomial(given)
    return read_probability(constant_term(polynomial)) if polynomial.is_constant() else polynomial


Entry = Annotated[Any, field_reader(_read_entry)]


class LawSection(Section):
    probability: Items[Entry] | None = None
    reliability: Entry = None
    unreliability: Entry = None
    probability_low: Items[Probability] | None = None
    probability_high: Items[Probability] | None = None
    rates: Items[Items[Number]] | None = None
    failure_rate: Number | None = None
    initial: Items[Share] | None = None
    rounded: Annotated[str, one_of("rescale")] | None = None


def with_rounding_repaired(section: _Section) -> tuple[_Section, str | None]:
    """`rounded = "rescale"` divides a row by its sum, if rounding can account for the gap."""
    row = section.probability
    if not row or not all(isinstance(each, Rational) for each in row):
        raise InputError("needs a 'probability' list of plain numbers", "rounded")
    total = sum(row)
    if total == 1:
        return section, None
    places = next((n for n in range(2, 30) if all(p * 10**n % 1 == 0 for p in row)), 30)
    # A figure that was cut off loses up to a whole unit of its last place.
    if abs(total - 1) * 10**places > len(row) or not total:
        cause = f"sum to {brief_text(total)}, which rounding to {places} decimals cannot explain"
        raise InputError(f"probabilities {cause}", "probability")
    rescaled = section.model_copy(update={"probability": [Fraction(each, total) for each in row]})
    return rescaled, f"sum to {brief_text(total)}, and were divided by that sum"


def read_law(section: LawSection) -> Fixed | Symbolic | Intervals | Chain:
    if (section.probability_low is None) != (section.probability_high is None):
        raise InputError("'probability_low' and 'probability_high' go together")
    key = section.exactly_one(*LAW_KEYS)
    if key in ("rates", "failure_rate"):
        return _chain(section, key)
    if section.initial is not None:
        raise InputError("has a meaning only beside 'rates'", "initial")
    if key == "probability_low":
        return _intervals(section.probability_low or [], section.probability_high or [])
    entries = {
        "reliability": ["rest", section.reliability],
        "unreliability": [section.unreliability, "rest"],
        "probability": section.probability or [],
    }[key]
    with at(key):
        if any(isinstance(entry, fmpq_mpoly) for entry in entries):
            return _symbolic(entries)
        return Fixed(complete(entries, ', or accept rounded figures with rounded = "rescale"'))


def _symbolic(entries: Sequence[Any]) -> Symbolic:
    given = [entry for entry in entries if not isinstance(entry, str)]
    if len(entries) - len(given) > 1:
        raise InputError('only one entry may be "rest"')
    known = in_one_ring(
        each if isinstance(each, fmpq_mpoly) else ring([]).constant(to_flint(each))
        for each in given
    )
    rest = 1 - sum(known[1:], known[0])
    if len(given) < len(entries):
        known.insert([isinstance(entry, str) for entry in entries].index(True), rest)
    elif not rest.is_zero():
        raise InputError(f'probabilities sum to {1 - rest}, not 1; write "rest" for one of them')
    for each in known:
        if each.is_constant():
            read_probability(constant_term(each))
    return Symbolic(tuple(known))


def _intervals(low: list[Rational], high: list[Rational]) -> Intervals:
    if len(low) != len(high):
        raise InputError(f"has {len(high)} entries for {len(low)} states", "probability_high")
    for state, ends in enumerate(zip(low, high, strict=True)):
        if ends[0] > ends[1]:
            cause = f"{brief_text(ends[0])} is above its upper end, {brief_text(ends[1])}"
            raise InputError(cause, "probability_low", state)
    if sum(low) > 1 or sum(high) < 1:
        key, total = (
            ("probability_low", sum(low)) if sum(low) > 1 else ("probability_high", sum(high))
        )
        raise InputError(f"sums to {brief_text(total)}, so no distribution fits the intervals", key)
    return Intervals(tuple(low), tuple(high))


def _chain(section: LawSection, key: str) -> Chain:
    rates = section.rates
    if section.failure_rate is not None:
        rates = [[0, 0], [section.failure_rate, 0]]
    if not rates or len(rates) > MAX_CHAIN_STATES:
        raise InputError(f"give from 1 to {MAX_CHAIN_STATES} rows, one a state", key)
    for i, row in enumerate(rates):
        if len(row) != len(rates):
            raise InputError(f"has {len(row)} entries for {len(rates)} states", key, i)
        if row[i] != 0:
            raise InputError("the diagonal must be 0; it follows from the other rates", key, i, i)
        if min(row) < 0:
            place = (i, row.index(min(row))) if key == "rates" else ()
            raise InputError("a rate cannot be negative", key, *place)
    initial: Sequence[Share] = [0] * (len(rates) - 1) + [1]
    with at("initial"):
        if section.initial is not None:
            initial = section.initial
        if len(initial) != len(rates):
            raise InputError(f"has {len(initial)} entries for {len(rates)} states")
        return Chain(tuple(map(tuple, rates)), complete(initial))
