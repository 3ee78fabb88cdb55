"""Probabilities that are given: numbers, polynomials in symbols, or other expressions."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Annotated, Any

from exactrel.elements.random_models import Choose, probabilities
from exactrel.errors import InputError, at
from exactrel.laws.by_formula import law_of_row
from exactrel.laws.fixed import Fixed
from exactrel.laws.law import Law, LawKeys
from exactrel.numbers.digits import brief_text
from exactrel.numbers.expressions.algebra import as_exponentials, as_polynomial
from exactrel.numbers.expressions.text import real_text
from exactrel.numbers.expressions.tree import Expression, Real, names_in, total
from exactrel.numbers.polynomial import constant_term
from exactrel.numbers.rational import Rational, simplest
from exactrel.reading.fields import Items, field_reader, is_word, one_of
from exactrel.reading.reals import as_probability, read_real
from exactrel.reading.scope import note
from exactrel.reading.sections import Table
from exactrel.reading.shares import complete


def _read_entry(given: object) -> Real | str:
    if is_word(given, "rest"):
        return "rest"
    return _checked(read_real(given), is_typed=not isinstance(given, Expression))


def _checked(value: Real, is_typed: bool = False) -> Real:
    is_symbolic = isinstance(value, Expression) and value.names
    if is_symbolic and (polynomial := as_polynomial(value)).is_constant():
        value = simplest(constant_term(polynomial))
    return as_probability(value, is_typed)


Entry = Annotated[Any, field_reader(_read_entry)]


class GivenKeys(LawKeys):
    name = "given"
    selectors = ("probability", "reliability", "unreliability")
    meaning = (
        'one probability a state, summing to exactly 1, of which one may be `"rest"`; or for two '
        "states that of being up, or down"
    )

    probability: Items[Entry] | None = None
    reliability: Entry = None
    unreliability: Entry = None
    rounded: Annotated[str, one_of("rescale")] | None = None

    def law(self, component: str) -> Law:
        key = self.exactly_one(*self.selectors)
        entries: Sequence[Any] = {
            "reliability": ["rest", self.reliability],
            "unreliability": [self.unreliability, "rest"],
            "probability": self.probability or [],
        }[key]
        if self.rounded is not None:
            entries = _rescaled(self.probability or [], component)
        with at(key):
            if any(isinstance(entry, Expression) for entry in entries):
                return law_of_row(_with_the_rest(entries))
            return Fixed(complete(entries, ', or accept rounded figures with rounded = "rescale"'))

    @staticmethod
    def random(choose: Choose) -> Table:
        return {"probability": probabilities(choose, 2)}


def _rescaled(row: list[Any], component: str) -> list[Rational]:
    """Divided by its sum, if rounding can account for the gap."""
    if not row or not all(isinstance(each, Rational) for each in row):
        raise InputError("needs a 'probability' list of plain numbers", "rounded")
    whole = sum(row)
    if whole == 1:
        return row
    places = next((n for n in range(2, 30) if all(p * 10**n % 1 == 0 for p in row)), 30)
    # A figure that was cut off loses up to a whole unit of its last place.
    if abs(whole - 1) * 10**places > len(row) or not whole:
        cause = f"sum to {brief_text(whole)}, which rounding to {places} decimals cannot explain"
        raise InputError(f"probabilities {cause}", "probability")
    note(
        f"the probabilities of {component!r} sum to {brief_text(whole)}, "
        "and were divided by that sum"
    )
    return [Fraction(each, whole) for each in row]


def _with_the_rest(entries: Sequence[Any]) -> list[Real]:
    known = [entry for entry in entries if not isinstance(entry, str)]
    if len(entries) - len(known) > 1:
        raise InputError('only one entry may be "rest"')
    rest = _checked(total([1, -total(known)])) if len(known) < len(entries) else None
    if rest is None and not _is_one(whole := total(known)):
        shown = as_polynomial(whole) if names_in([whole]) else real_text(whole)
        raise InputError(f'probabilities sum to {shown}, not 1; write "rest" for one of them')
    return [rest or 0 if isinstance(entry, str) else entry for entry in entries]


def _is_one(real: Real) -> bool:
    if names_in([real]):
        return bool(as_polynomial(real).is_one())
    normal = as_exponentials(real)
    return normal is not None and normal.rational == 1


MEMBERS = (GivenKeys,)
