"""Lists of probabilities that must sum to exactly 1."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Annotated, Literal

from exactrel.errors import InputError
from exactrel.numbers.digits import brief_text
from exactrel.numbers.rational import Rational, common_denominator, simplest
from exactrel.reading.fields import field_reader, is_word, read_probability


def read_share(given: object) -> Rational | Literal["rest"]:
    return "rest" if is_word(given, "rest") else read_probability(given)


Share = Annotated[Rational | Literal["rest"], field_reader(read_share)]


def complete(shares: Sequence[Share], hint: str = "") -> tuple[Rational, ...]:
    """The probabilities, with "rest" filled in. Nothing is normalised."""
    known = [share for share in shares if not isinstance(share, str)]
    total = _sum(known)
    if len(shares) - len(known) > 1:
        raise InputError('only one entry may be "rest"')
    if len(known) == len(shares) and total != 1:
        raise InputError(
            f"probabilities sum to {brief_text(total)}, not 1; "
            f'correct them, or write "rest" for one of them{hint}'
        )
    if total > 1:
        raise InputError(f'probabilities sum to {brief_text(total)} before the "rest"')
    return tuple(simplest(1 - total) if isinstance(share, str) else share for share in shares)


def _sum(numbers: Sequence[Rational]) -> Rational:
    """Over one denominator, which is several times quicker than adding fractions."""
    below = common_denominator(numbers)
    return Fraction(sum(each.numerator * (below // each.denominator) for each in numbers), below)
