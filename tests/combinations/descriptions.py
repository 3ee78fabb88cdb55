"""Small random descriptions. Their numbers come from short lists, so that ties are common."""

from fractions import Fraction
from itertools import pairwise
from math import prod

from tests.oracle.designs import all_units
from tests.oracle.laws import state_count, varies
from tests.oracle.systems import System
from tests.oracle.times import change_times

AMOUNTS = (0, 0, 1, 1, 2, 2, 3, 4, "1/2", 1.5)
LEVELS = (0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, "1/2", 2.5)
INSTANTS = (0, "1/4", "1/2", 1, "3/2", 2, "steady")
PERIODS = ("0..1", "0..1/2", "1/2..1", "1/4..3/2", "1..2", "0..2")
KINDS = ("weighted",) * 3 + ("blocks",) * 3 + ("k-out-of-n", "network", "paths", "cuts")
_OF_STATES_ALONE = ("k-out-of-n", "paths", "cuts")
_MOST_VECTORS = 54


def sometimes(rng, chance, **keys):
    return keys if rng.random() < chance else {}


def tenths(rng, size):
    """A distribution, in which a state may be impossible."""
    inner = rng.sample(range(1, 10), size - 1)
    if rng.random() < 0.15:
        inner = rng.choices([0, 5, 10], k=size - 1)
    cuts = [0, *sorted(inner), 10]
    return [Fraction(high - low, 10) for low, high in pairwise(cuts)]


def fixed(rng, size):
    row = [str(each) for each in tenths(rng, size)]
    if size == 2 and rng.random() < 0.5:
        return {rng.choice(["reliability", "unreliability"]): float(Fraction(row[0]))}
    if rng.random() < 0.3:
        row[rng.randrange(size)] = "rest"
    return {"probability": row}


def intervals(rng, size):
    row, widths = tenths(rng, size), [Fraction(each, 10) for each in (0, 1, 2, 4, 7, 7)]
    return {
        "probability_low": [str(max(p - rng.choice(widths), 0)) for p in row],
        "probability_high": [str(min(p + rng.choice(widths), 1)) for p in row],
    }


def chain(rng, size):
    if size == 2 and rng.random() < 0.4:
        return {"failure_rate": rng.choice(["1/4", 1, 2])}
    rates = [
        [rng.choice([0, "1/2", "1/2", 1]) if i != j else 0 for j in range(size)]
        for i in range(size)
    ]
    return {"rates": rates} | sometimes(rng, 0.3, initial=list(map(str, tenths(rng, size))))


def symbolic(rng, size):
    p, q = rng.choice("ppq"), rng.choice("pq")
    rows = {
        2: [["rest", p], [p, f"1 - {p}"], ["rest", f"{p}^2"], [f"{p}*{q}", "rest"]],
        3: [
            [f"(1 - {p})^2", "rest", f"{p}^2"],
            [f"{p}/2", f"{q}/2", "rest"],
            ["1/5", f"4*{p}/5", "rest"],
        ],
    }
    return {"probability": rng.choice(rows[size])}


def performance_column(rng, size, negative=False):
    column = rng.sample(AMOUNTS + (-1, -2) * negative, size)
    return sorted(column, key=Fraction) if rng.random() < 0.7 else column


def for_names(rng, names, choices, every=True):
    """A number, or a table of numbers by name."""
    if not names:
        return rng.choice(choices)
    named = names if every else rng.sample(names, rng.randint(1, len(names)))
    return {name: rng.choice(choices) for name in named}


def changes(rng, make):
    times = sorted(rng.sample(["1/2", 1, "3/2"], rng.randint(1, 2)), key=Fraction)
    return [{"time": time} | make() for time in times]


def reachable(description, units=None, from_state=0):
    """By name, the performances that the system can have at first, in rising order."""
    found = list(System(description, units).performances(0, from_state).values())
    return {name: sorted({each[name] for each in found}) for name in found[0]}


def _by_name(table):
    """As a description writes it."""
    written = {name: str(each) for name, each in table.items()}
    return written.get("", written)


def level(rng, amounts, every=True):
    """Mostly one that the system sometimes reaches and sometimes misses, and can meet exactly."""
    names = list(amounts) if every else rng.sample(list(amounts), rng.randint(1, len(amounts)))
    choices = {name: amounts[name][1:] if rng.random() < 0.9 else [] for name in names}
    return _by_name({name: rng.choice(own or LEVELS) for name, own in choices.items()})


def rising_requirement(rng, amounts):
    if rng.random() < 0.6:
        return {"at_least": level(rng, amounts, every=False)}
    drawn = [level(rng, amounts) for _ in range(rng.randint(1, 3))]
    if rng.random() < 0.5:
        return {"levels": drawn, "probability": list(map(str, tenths(rng, len(drawn))))}
    if "" in amounts and rng.random() < 0.2:
        drawn.append({"product": [[1, 2], ["1/2", 1]]})
    return {"levels": drawn}


def band(rng, amounts):
    """Mostly one that the system can miss on either side."""
    name, upper = rng.choice(list(amounts)), rng.choice(["at_most", "below"])
    own = amounts[name] + [amounts[name][-1] + 1] * max(3 - len(amounts[name]), 0)
    first, last = sorted(rng.choices(range(1, len(own) - 1), k=2))
    return {
        "at_least": _by_name({name: own[first]}),
        upper: _by_name({name: own[last + (upper == "below")]}),
    }


def requirement(rng, amounts):
    form = rng.random()
    if form < 0.4:
        return rising_requirement(rng, amounts)
    if form < 0.7:
        return band(rng, amounts)
    keys = [rng.choice(["at_most", "below", "below"])] + ["at_least"] * (len(amounts) > 1)
    return {key: level(rng, amounts, every=False) for key in keys}


def demand(rng, amounts, changing=False):
    table = requirement(rng, amounts)
    if changing and rng.random() < 0.6:
        table["changes"] = changes(rng, lambda: requirement(rng, amounts))
    return table


def utility(rng, names=(), rising=False):
    values = rng.choices(AMOUNTS, k=rng.randint(1, 3))
    if rising or rng.random() < 0.5:
        values.sort(key=Fraction)
    levels = sorted(rng.sample(range(5), len(values)))
    if names:
        return {"values": values, "levels": [dict.fromkeys(names, each) for each in levels]}
    return {"values": values} | sometimes(rng, 0.7, levels=levels)


def model(rng, laws, changing=False):
    """The first component has the first of the `laws`, and the others any. It has the demands d and
    e. With `changing`, thresholds and demands may change with time."""
    kind = rng.choice(KINDS)
    names = ["x", "y"] if kind == "weighted" and rng.random() < 0.3 else []
    components = _components(rng, laws, same_size=kind == "k-out-of-n")
    if kind not in _OF_STATES_ALONE:
        for component in components.values():
            component |= _performances(rng, state_count(component), kind, names, changing)
    system = {"kind": kind} | _SYSTEMS[kind](rng, components)
    if names and rng.random() < 0.3:
        system["multipliers"], names = for_names(rng, names, (1, 2, -1, "1/2", 0)), []
    description = {"components": components, "system": system, "utility": utility(rng, names)}
    counted = {} if kind in _OF_STATES_ALONE else _from_state(rng, components)
    amounts = reachable(description, **counted)
    if max(map(len, amounts.values())) == 1 and rng.random() < 0.9:
        return model(rng, laws, changing)
    demands = {name: demand(rng, amounts, changing) for name in "de"}
    demands["d"] |= counted
    return description | {"demands": demands}


def _from_state(rng, components):
    best = max(map(state_count, components.values())) - 1
    return sometimes(rng, 0.2, from_state=rng.randint(1, best))


def _components(rng, laws, same_size):
    while True:
        sizes = rng.choices([2, 2, 3], k=rng.randint(1, 3))
        sizes = sizes[:1] * len(sizes) if same_size else sizes
        counts = rng.choices([1, 1, 1, 2, 2, 3], k=len(sizes))
        if prod(map(pow, sizes, counts)) <= _MOST_VECTORS and sum(counts) <= 5:
            break
    chosen = [laws[0], *rng.choices(laws, k=len(sizes) - 1)]
    return {
        name: law(rng, size) | ({"count": count} if count > 1 else {})
        for name, law, size, count in zip("abc", chosen, sizes, counts, strict=False)
    }


def _performances(rng, size, kind, names, changing):
    def threshold():
        return {"threshold": for_names(rng, names, LEVELS[:9], every=False)}

    negative = kind != "network" and rng.random() < 0.2
    columns = {name: performance_column(rng, size, negative) for name in names}
    keys = {"performance": columns or performance_column(rng, size, negative)}
    keys = (keys if names else sometimes(rng, 0.7, **keys)) | sometimes(rng, 0.2, **threshold())
    return keys | sometimes(rng, 0.4 * changing, changes=changes(rng, threshold))


def _copies(components):
    return [name for name, each in components.items() for _ in range(each.get("count", 1))]


def _blocks(rng, components):
    """Names are drawn with replacement, so components are often shared between blocks."""

    def block(depth):
        members = [
            block(depth - 1) if depth and rng.random() < 0.5 else rng.choice(list(components))
            for _ in range(rng.randint(1, 3))
        ]
        operator = rng.choice(["sum", "sum", "min", "max", "of"])
        return {operator: members} | (
            {"k": rng.randint(1, len(members))} if operator == "of" else {}
        )

    return {"structure": block(1)}


def k_out_of_n(rng, components):
    levels = state_count(components["a"]) - 1
    return {
        "k": [rng.randint(1, len(_copies(components))) for _ in range(levels)],
        "type": rng.choice("GF"),
        "definition": rng.choice(["huang", "tian"]),
    }


def _network(rng, components):
    singles = [name for name, each in components.items() if "count" not in each]
    names = _copies(components) + rng.sample(singles, rng.randint(0, len(singles)))
    rng.shuffle(names)
    pairs = ["st"] if len(names) == 1 else ["su", "ut"]
    pairs += rng.choices(["st", "su", "ut", "us", "tu", "sv", "vt", "uv"], k=len(names))
    links = [
        {"from": u, "to": v, "component": name} | sometimes(rng, 0.1, directed=rng.random() < 0.5)
        for name, (u, v) in zip(names, pairs, strict=False)
    ]
    return {"source": "s", "sink": "t", "directed": rng.random() < 0.5, "links": links}


def _vectors(rng, components):
    sizes = [state_count(components[name]) for name in _copies(components)]
    return {"vectors": [list(map(rng.randrange, sizes)) for _ in range(rng.randint(1, 3))]}


_SYSTEMS = {
    "weighted": lambda *_: {},
    "blocks": _blocks,
    "k-out-of-n": k_out_of_n,
    "network": _network,
    "paths": _vectors,
    "cuts": _vectors,
}


def mixed_model(rng, laws=(fixed, fixed, intervals, chain)):
    """Any of these laws together, and perhaps changes with time."""
    return model(rng, rng.sample(laws, len(laws)), changing=rng.random() < 0.35)


def when(rng, description, periods=True):
    """The `time` of a question, if it needs one. Averages of chains are too dear to be common."""
    has_chain = any(map(varies, description["components"].values()))
    if not has_chain and not change_times(description):
        return {}
    return {"time": rng.choice(INSTANTS + PERIODS * (periods and not has_chain))}


def design_problem(rng, laws):
    """Subsystems often share a choice. The design has no goal yet."""
    components = {}
    for name in "abc"[: rng.choice([1, 2, 2, 3])]:
        size = rng.choice([2, 2, 2, 3])
        components[name] = (
            rng.choice(laws)(rng, size)
            | sometimes(rng, 0.7, performance=performance_column(rng, size))
            | sometimes(rng, 0.1, threshold=rng.choice(LEVELS[:9]))
            | {"cost": rng.choice(AMOUNTS), "weight": rng.choice(AMOUNTS)}
        )
    subsystems = [
        {
            "choices": rng.sample(list(components), rng.randint(1, min(len(components), 2))),
            "max_units": most,
            "combine": rng.choice(["sum", "sum", "max"]),
        }
        | sometimes(rng, 0.2, min_units=rng.randint(1, most))
        | sometimes(rng, 0.2, mixing=False)
        for most in rng.choice([[3], [2, 1], [2, 2], [2, 2], [1, 2, 1]])
    ]
    description = {
        "components": components,
        "utility": utility(rng, rising=True),
        "design": {"demand": "d", "subsystems": subsystems},
    }
    counted = _from_state(rng, components)
    amounts = reachable(description, rng.choice(all_units(description["design"])), **counted)
    return description | {"demands": {"d": rising_requirement(rng, amounts) | counted}}
