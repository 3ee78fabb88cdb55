"""The ways in which people and programs write a number in a cell."""

import re
from functools import lru_cache

from exactrel.numbers.rational import looks_like_number

_SPACES = "\u00a0\u2007\u2009\u200a\u202f\u3000"
_DASHES = "\u2010\u2011\u2012\u2013\u2212"
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_PLAIN = _FULL_WIDTH | str.maketrans(
    _SPACES + _DASHES + "\u2019", " " * len(_SPACES) + "-" * len(_DASHES) + "'"
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")

_POWER = r"10 ?(?:(?:\^|\*\*) ?([+-]?\d+|\([+-]?\d+\)|\{[+-]?\d+\})|([⁺⁻]?[⁰¹²³⁴-⁹]+))"
_TIMES_A_POWER = re.compile(rf"(?:^|(?<=\d) ?[xX*\u00d7\u00b7\u22c5] ?){_POWER}(?= ?%?$)")


def _numeral(mark: str, other: str) -> re.Pattern[str]:
    """Nobody groups thousands before an exponent, so there a comma is a decimal mark."""
    thousands = rf"[1-9]\d{{0,2}}(?P<gap>[{other} '])\d{{3}}(?:(?P=gap)\d{{3}})*"
    lakhs = rf"[1-9]\d?(?:[{other}]\d\d)+[{other}]\d{{3}}" if mark == "." else "(?!)"
    return re.compile(
        rf"(?P<sign>[+-]?)(?=[{mark}]?\d)(?P<whole>(?:{thousands}|{lakhs})(?!.*[eEdD])|\d*)"
        rf"(?:[{mark}](?P<decimals>(?:\d{{3}} )+\d{{1,3}}|\d*))?"
        r"(?P<exponent>[eEdD][+-]?\d+)? ?(?P<percent>%?)",
        re.ASCII,
    )


_NUMERALS = {".": _numeral(".", ","), ",": _numeral(",", ".")}


@lru_cache(4096)
def by_decimal_mark(text: str) -> dict[str, str]:
    """For each decimal mark under which `text` is a number, that number in plain digits.

    Every digit that was typed is kept, since the last one says how a figure was rounded.
    """
    text = _TIMES_A_POWER.sub(_as_exponent, text.translate(_PLAIN))
    found = {}
    for mark, numeral in _NUMERALS.items():
        if match := numeral.fullmatch(text):
            whole = re.sub(r"\D", "", match["whole"])
            decimals = "" if match["decimals"] is None else "." + match["decimals"].replace(" ", "")
            exponent = re.sub("[dD]", "e", match["exponent"] or "")
            found[mark] = match["sign"] + whole + decimals + exponent + match["percent"]
    return found


def is_numeral(text: str) -> bool:
    return bool(by_decimal_mark(text)) or looks_like_number(text)


def _as_exponent(match: re.Match[str]) -> str:
    exponent = match[1].strip("(){}") if match[1] else match[2].translate(_RAISED)
    return f"e{exponent}" if match.start() else f"1e{exponent}"
