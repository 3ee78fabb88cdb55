"""The model in tables and sentences."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from flint import ctx

from exactrel.formats.plain import demand_form, group_form, system_form
from exactrel.laws.chain import Chain
from exactrel.model.model import Model
from exactrel.numbers.balls import enclosure
from exactrel.numbers.expressions.evaluation import ball
from exactrel.numbers.expressions.text import real_text
from exactrel.numbers.expressions.tree import Expression, Real, is_constant
from exactrel.output.report.notation import described, in_notation
from exactrel.reading.labels import Label, LabelSection
from exactrel.reading.parameters import Parameter
from exactrel.reading.sections import keys_of, lower_keys

_MAX_ROWS, _MAX_STATES, _SHORT_ROWS, _SHORT_LETTERS = 5000, 300, 30, 2500
_LABELS = keys_of(LabelSection)


class Listing(NamedTuple):
    caption: str
    heads: list[str]
    rows: list[list[str]]
    omitted: int

    @property
    def is_long(self) -> bool:
        letters = sum(len(cell) for row in self.rows for cell in row)
        return len(self.rows) > _SHORT_ROWS or letters > _SHORT_LETTERS


def listings(model: Model) -> list[Listing]:
    groups = [[each.kind, described(group_form(each))] for each in model.groups]
    demands = [
        [name, described(demand_form(each, model.performance_names))]
        for name, each in model.demands.items()
    ]
    parameters = list(map(_parameter, model.definitions.items()))
    found = [
        *_system(model),
        _listing("Components, as they were written", ["name", "law", *_LABELS], _written(model)),
        _listing("Parameters", ["name", "expression", "value", *_LABELS], parameters),
        _listing("Groups", ["kind", "keys"], groups),
        _listing("Demands", ["name", "keys"], demands),
        *_chains(model),
    ]
    return [each for each in found if each.rows]


def understood_components(model: Model) -> Listing:
    rows = [[name, described(keys)] for name, keys in model.distributions.items()]
    caption = "Components as they were understood, with states from the worst"
    return _listing(caption, ["name", "law"], rows)


def _listing(caption: str, heads: list[str], rows: list[list[str]], omitted: int = 0) -> Listing:
    """Without its empty columns."""
    used = [column for column in range(len(heads)) if any(row[column] for row in rows)]
    shown = [[row[column] for column in used] for row in rows[:_MAX_ROWS]]
    omitted += len(rows) - len(shown)
    return Listing(caption, [heads[column] for column in used], shown, omitted)


def _system(model: Model) -> Iterator[Listing]:
    form = system_form(model)
    if subsystems := form.pop("subsystems", None):
        rows = [list(map(described, each.values())) for each in subsystems]
        yield _listing("Subsystems", list(subsystems[0]), rows)
    if gates := form.pop("gates", None):
        yield _listing("Gates", ["name", "inputs"], [[n, described(it)] for n, it in gates.items()])
    yield _listing("System", ["key", "value"], [[key, described(it)] for key, it in form.items()])


def _written(model: Model) -> list[list[str]]:
    own, rows = model.documentation, []
    for name, table in own.components.items():
        keys = {k: it for k, it in lower_keys(table).items() if k not in _LABELS and it is not None}
        rows.append([name, described(keys), *_cells(own.labels.get(name, {}))])
    return rows


def _cells(label: Label) -> list[str]:
    return [label.get(key, "") for key in _LABELS]


def _chains(model: Model) -> Iterator[Listing]:
    """Those that were derived from groups: each state by name, with the moves out of it."""
    for variable in model.independent.components if model.groups else ():
        if isinstance(law := variable.law, Chain) and (names := law.state_names):
            rows = [
                [name, "; ".join(_move(names[to], rate) for to, rate in moves) or "none"]
                for name, moves in islice(zip(names, law.process.moves, strict=True), _MAX_STATES)
            ]
            caption = f"The chain derived for {variable.name}"
            heads = ["state", "moves, with their rates"]
            yield _listing(caption, heads, rows, len(names) - len(rows))


def _move(state: str, rate: Real) -> str:
    return f"to [{state}] at {in_notation(real_text(rate))}"


def _parameter(named: tuple[str, Parameter]) -> list[str]:
    name, parameter = named
    value = real_text(parameter.value)
    if isinstance(parameter.value, Expression) and is_constant(parameter.value):
        with ctx.workprec(200):
            value = str(enclosure(ball(parameter.value)))
    expression = described(parameter.expression) + " (set for this audit)" * parameter.is_set
    return [name, expression, in_notation(value), *_cells(parameter.label)]


def assumptions(model: Model) -> Iterator[str]:
    apart = ", apart from the members of a group" if model.groups else ""
    yield f"The components are independent{apart}, copies included, and so is a random demand."
    yield "Every number means exactly the digits written. Nothing here says that they are right."
    yield "A printed figure is confirmed if the true value rounds to it; a tie counts either way."
    yield from filter(None, dict.fromkeys(each.law.assumption for each in model.components))
    for kind, meaning in {each.kind: each.meaning for each in model.groups}.items():
        yield f"In a {kind} group, {meaning.replace('`', '')}."
