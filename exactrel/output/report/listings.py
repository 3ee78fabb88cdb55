"""The model in tables."""

from collections.abc import Iterator
from itertools import starmap
from typing import NamedTuple

from flint import ctx

from exactrel.elements.demand import Demand
from exactrel.formats.plain import demand_form, system_form
from exactrel.laws.chain import Chain
from exactrel.model.documentation import GalileoTree
from exactrel.model.model import Model
from exactrel.numbers.balls import enclosure
from exactrel.numbers.expressions.evaluation import ball
from exactrel.numbers.expressions.text import real_text
from exactrel.numbers.expressions.tree import Expression, Real, is_constant
from exactrel.output.report.load_profiles import profile_words
from exactrel.output.report.notation import described, in_notation
from exactrel.reading.labels import Label, LabelSection
from exactrel.reading.parameters import Parameter
from exactrel.reading.sections import keys_of, lower_keys

_MAX_ROWS, _MAX_STATES, _SHORT_ROWS, _SHORT_LETTERS = 5000, 300, 30, 2500
_LABELS = keys_of(LabelSection)
_SUBSYSTEM_HEADS = {
    "lambda_d": "dangerous failure rate",
    "coverage": "detected share",
    "beta": "common share, hidden",
    "beta_d": "common share, detected",
    "proof_test": "test interval",
    "mttr": "time to restore, detected",
    "mrt": "time to repair, after a test",
}


class Listing(NamedTuple):
    caption: str
    heads: list[str]
    rows: list[list[str]]
    omitted: int
    is_drawn: bool = False

    @property
    def is_for_the_appendix(self) -> bool:
        """It is long, or a drawing says the same."""
        letters = sum(len(cell) for row in self.rows for cell in row)
        return self.is_drawn or len(self.rows) > _SHORT_ROWS or letters > _SHORT_LETTERS


def listings(model: Model) -> list[Listing]:
    own = model.documentation
    groups = [
        [each.kind, described({"members": each.members, **each.keys()})]
        for each in model.groups
        if not (own.galileo and each.has_stand_ins)
    ]
    are_plain = all(_goes_without_saying(model, each) for each in model.demands.values())
    demands = [
        [name, profile_words(each) or described(demand_form(each, model.performance_names))]
        for name, each in model.demands.items()
        if not are_plain
    ]
    parameters = list(map(_parameter, model.definitions.items()))
    others = [[name, kind, *_cells(label)] for (kind, name), label in own.other_labels.items()]
    found = [
        *(_galileo(own.galileo) if own.galileo else _system(model)),
        _listing("Components, as they were written", ["name", "law", *_LABELS], _written(model)),
        _listing("Parameters", ["name", "expression", "value", *_LABELS], parameters),
        _listing("Groups", ["kind", "keys"], groups),
        _listing("Demands", ["name", "keys"], demands),
        _listing("Further descriptions", ["name", "kind", *_LABELS], others),
        *_chains(model),
    ]
    return [each for each in found if each.rows]


def _goes_without_saying(model: Model, demand: Demand) -> bool:
    """That a top event does not occur, or that a safety function works."""
    if not (model.structure.has_top_event or model.structure.brings_components):
        return False
    keys = demand_form(demand, model.performance_names)
    return keys in ({"at_least": "1"}, {"at_least": "1", "top": demand.name})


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
        keys = [key for key in subsystems[0] if key not in _LABELS]
        written = map(lower_keys, model.documentation.system["subsystems"])
        rows = [
            [described(own.get(key) or each[key]) for key in keys]
            for each, own in zip(subsystems, written, strict=True)
        ]
        heads = [f"{_SUBSYSTEM_HEADS[it]} ({it})" if it in _SUBSYSTEM_HEADS else it for it in keys]
        yield _listing("Subsystems", heads, rows)
        rows = [[each["name"], *_cells(each)] for each in subsystems if any(_cells(each))]
        yield _listing("Descriptions of the subsystems", ["name", *_LABELS], rows)
    if gates := form.pop("gates", None):
        labels = model.documentation.labels
        rows = [[name, described(it), *_cells(labels.get(name, {}))] for name, it in gates.items()]
        yield _listing("Gates", ["name", "inputs", *_LABELS], rows)._replace(is_drawn=True)
    if form.keys() != {"kind"}:
        yield _listing("System", ["key", "value"], [[k, described(it)] for k, it in form.items()])


def _galileo(tree: GalileoTree) -> Iterator[Listing]:
    rows = [[name, tree.words[name], described(it.inputs)] for name, it in tree.gates.items()]
    yield _listing("Gates", ["name", "type", "inputs"], rows)._replace(is_drawn=True)
    yield _listing("System", ["key", "value"], [["toplevel", tree.top]])


def _written(model: Model) -> list[list[str]]:
    own, rows = model.documentation, []
    for name, table in own.components.items():
        keys = {k: it for k, it in lower_keys(table).items() if k not in _LABELS and it is not None}
        rows.append([name, described(keys), *_cells(own.labels.get(name, {}))])
    return rows


def _cells(label: Label) -> list[str]:
    return [label.get(key, "") for key in _LABELS]


def _chains(model: Model) -> Iterator[Listing]:
    """Those that were derived from groups: each state with the moves out of it. States are
    numbered, since two may have the same name."""
    for variable in model.independent.components if model.groups else ():
        if isinstance(law := variable.law, Chain) and (names := law.state_names):
            rows = [
                [str(state + 1), names[state], "; ".join(starmap(_move, moves)) or "none"]
                for state, moves in enumerate(law.process.moves[:_MAX_STATES])
            ]
            caption = f"The chain derived for {variable.name}"
            heads = ["state", "meaning", "moves, with their rates"]
            yield _listing(caption, heads, rows, len(names) - len(rows))


def _move(state: int, rate: Real) -> str:
    return f"to {state + 1} at {in_notation(real_text(rate))}"


def _parameter(named: tuple[str, Parameter]) -> list[str]:
    name, parameter = named
    value = real_text(parameter.value)
    if isinstance(parameter.value, Expression) and is_constant(parameter.value):
        with ctx.workprec(200):
            value = str(enclosure(ball(parameter.value)))
    expression = described(parameter.expression) + " (set for this audit)" * parameter.is_set
    return [name, expression, in_notation(value), *_cells(parameter.label)]
