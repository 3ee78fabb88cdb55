"""The statements of a Galileo file, in the dialect that Storm reads."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from exactrel.dependence.dynamic.tree import DynamicGate
from exactrel.errors import InputError, quoted, unknown
from exactrel.numbers.expressions.tree import Real
from exactrel.reading.parameters import check_parameter_name
from exactrel.reading.reals import as_probability, as_rate, unbound

_TOKEN = re.compile(
    r'(?P<blank>\s+|//[^\n]*|/\*.*?\*/)|"[^"\n]*"|;'
    r'|(?:(?<!<)[ \t]*=[ \t]*|=|(?!/[/*])[^\s";=])+',
    re.DOTALL,
)
_VOTING = re.compile(r"(\d{1,9})of(\d{1,9})|vot(\d{1,9})", re.ASCII)

_TYPES = {
    **{word: word for word in ("and", "or", "pand", "por", "seq", "mutex", "fdep")},
    **dict.fromkeys(("spare", "wsp", "csp", "hsp"), "spare"),
    **{word + ending: word for word in ("pand", "por") for ending in ("-incl", "<=")},
}
_EXCLUSIVE = ("pand-excl", "pand<", "por-excl", "por<")

_LAWS = ({"prob"}, {"lambda"}, {"lambda", "phases"}, {"rate", "shape"})
_ONLY_NEUTRAL = {
    "cov": (1, "a coverage factor"),
    "res": (0, "a restoration factor"),
    "repl": (1, "replication"),
    "repair": (0, "repair"),
}
_REFUSED = {
    "interval": "inspection",
    **dict.fromkeys(("mean", "stddev"), "a lognormal lifetime"),
}
_ATTRIBUTES = ("lambda", "dorm", "prob", "phases", "rate", "shape", *_ONLY_NEUTRAL, *_REFUSED)

Attributes = dict[str, Real]


@dataclass
class Galileo:
    top: str | None = None
    parameters: list[str] = field(default_factory=list)
    events: dict[str, Attributes] = field(default_factory=dict)
    gates: dict[str, DynamicGate] = field(default_factory=dict)
    words: dict[str, str] = field(default_factory=dict)
    """The type of each gate as it was written."""
    lines: dict[str, int] = field(default_factory=dict)

    def place(self, name: str) -> str:
        return f"line {self.lines[name]}, {quoted(name)}"

    def fault(self, name: str, cause: str) -> InputError:
        return InputError(f"{self.place(name)}: {cause}")


def parse(text: str) -> Galileo:
    tree = Galileo()
    for line, tokens in _statements(text):
        try:
            _add(tree, tokens, line)
        except InputError as error:
            subject = "" if tokens[0] in ("toplevel", "param") else f", {quoted(_name(tokens[0]))}"
            raise InputError(f"line {line}{subject}: {error.cause}") from None
    return tree


def _statements(text: str) -> Iterator[tuple[int, list[str]]]:
    tokens: list[str] = []
    position, line, first = 0, 1, 1
    while position < len(text):
        match = _TOKEN.match(text, position)
        if match is None:
            raise InputError(f"line {line}: a quotation mark or a comment is not closed")
        if match[0] == ";":
            if tokens:
                yield first, tokens
            tokens = []
        elif not match["blank"]:
            first = first if tokens else line
            tokens.append(match[0])
        position, line = match.end(), line + match[0].count("\n")
    if tokens:
        raise InputError(f"line {first}: the statement does not end in a semicolon")


def _name(token: str) -> str:
    return token.strip('"')


def _add(tree: Galileo, tokens: list[str], line: int) -> None:
    first, *rest = tokens
    if first in ("toplevel", "param"):
        if len(rest) != 1:
            raise InputError(f"{first!r} takes one name, and then a semicolon")
        if first == "param":
            check_parameter_name(_name(rest[0]))
            tree.parameters.append(_name(rest[0]))
        elif tree.top is not None:
            raise InputError("there is a 'toplevel' already")
        else:
            tree.top = _name(rest[0])
        return
    name = _name(first)
    if not name or not rest:
        raise InputError("expected a name, and then a gate's type or an event's attributes")
    if name in tree.lines:
        raise InputError(f"it is defined in line {tree.lines[name]} already")
    tree.lines[name], word = line, rest[0].lower()
    if "=" in word and word not in _TYPES and not word.startswith("pdep"):
        tree.events[name] = _attributes(rest)
    else:
        tree.gates[name], tree.words[name] = _gate(rest[0], rest[1:]), word


def _gate(given: str, tokens: list[str]) -> DynamicGate:
    word, inputs = given.lower(), tuple(map(_name, tokens))
    for token in tokens:
        if "=" in token and not token.startswith('"'):
            raise InputError(
                f"a gate takes no attribute such as {quoted(token)}; is a ';' missing?"
            )
    if word in _TYPES:
        return DynamicGate(_TYPES[word], inputs)
    if word.partition("=")[0].strip() == "pdep":
        return DynamicGate("fdep", inputs, probability=_value("pdep", given.partition("=")[2]))
    if voting := _VOTING.fullmatch(word):
        if voting[2] and int(voting[2]) != len(inputs):
            raise InputError(f"the gate is {word}, but it has {len(inputs)} inputs")
        k = int(voting[1] or voting[3])
        return DynamicGate("and", inputs) if k == len(inputs) else DynamicGate("atleast", inputs, k)
    if word in _EXCLUSIVE:
        raise InputError(f"{word!r} is not supported: inputs that fail together count as in order")
    raise InputError(unknown("type of gate", given, ["2of3", "pdep=0.5", *_TYPES]))


def _attributes(tokens: list[str]) -> Attributes:
    attributes: Attributes = {}
    for token in tokens:
        key, is_pair, text = (part.strip() for part in token.partition("="))
        if not is_pair:
            raise InputError(f"expected an attribute, found {quoted(token)}; is a ';' missing?")
        key = key.lower()
        if key not in _ATTRIBUTES:
            raise InputError(unknown("attribute", key, _ATTRIBUTES))
        if key in attributes:
            raise InputError(f"{key!r} is given twice")
        if key in _REFUSED:
            raise InputError(f"{quoted(token)}: {_REFUSED[key]} is not supported")
        attributes[key] = _value(key, text)
        if key in _ONLY_NEUTRAL and attributes[key] != _ONLY_NEUTRAL[key][0]:
            neutral, meaning = _ONLY_NEUTRAL[key]
            raise InputError(f"{quoted(token)}: {meaning} is not supported, only {key}={neutral}")
    if attributes.keys() - {"dorm", *_ONLY_NEUTRAL} not in _LAWS:
        raise InputError("give one law: lambda, lambda and phases, prob, or rate and shape")
    return attributes


def _value(key: str, text: str) -> Real:
    """With its parameters still in it."""
    try:
        value = unbound(text)
        return as_probability(value) if key in ("prob", "dorm", "pdep") else as_rate(value)
    except InputError as error:
        raise InputError(f"{key}: {error.cause}") from None
