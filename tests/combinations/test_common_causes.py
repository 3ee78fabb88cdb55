"""Open-PSA trees with common causes, negations, shared gates, house events and time."""

from tests.combinations.claims import check_claims_near
from tests.combinations.examples import run_examples
from tests.oracle import fault_trees, times
from tests.oracle.truths import one_value
from tests.support import gate, open_psa

_ARITIES = {
    "and": 2,
    "or": 3,
    "atleast": 3,
    "not": 1,
    "xor": 2,
    "nand": 2,
    "nor": 2,
    "iff": 2,
    "imply": 2,
}
_FRACTIONS = (0, 0.05, 0.1, 0.25, 0.5, 0.9, 1)


def law(rng, is_timed):
    if is_timed and rng.random() < 0.6:
        return {"rate": rng.choice([0.25, 0.5, 1])}
    return {"probability": rng.choice(_FRACTIONS[1:])}


def group(rng, members, is_timed):
    model, n = rng.choice(["beta-factor", "MGL", "alpha-factor"]), len(members)
    if model == "alpha-factor":
        factors = rng.choice(
            [[0.9, 0.1], [0, 1], [0.9, 0.07, 0.03], [0.5, 0, 0.5], [0.4, 0.3, 0.2, 0.1]][
                : {2: 2, 3: 4, 4: 5}[n]
            ]
        )
    else:
        factors = rng.choices(_FRACTIONS, k=1 if model == "beta-factor" else rng.randint(1, n - 1))
    return {"members": members, "model": model, "factors": factors} | law(rng, is_timed)


def random_tree(rng, is_timed):
    memberships = rng.choice([["AB"], ["ABC"], ["ABC"], ["ABCD"], ["AB", "CD"]])
    names = ["E", *"".join(memberships)]
    houses = {"H": rng.random() < 0.5}

    def formula(inputs):
        operator = rng.choice(["and", "or", "atleast"] if rng.random() < 0.7 else list(_ARITIES))
        return [operator, *rng.sample(inputs, _ARITIES[operator])]

    gates = {"g": formula([*names, "H"])}
    gates["h"] = formula([*names, "g"])
    return {
        "top": formula([*rng.sample(names, 2), "g", "h"]),
        "gates": gates,
        "houses": houses,
        "events": {"E": law(rng, is_timed)},
        "groups": [group(rng, list(each), is_timed) for each in memberships],
    }


def law_xml(given):
    if "probability" in given:
        return f'<float value="{given["probability"]}"/>'
    return f'<exponential><float value="{given["rate"]}"/><system-mission-time/></exponential>'


def group_xml(given):
    members = "".join(f'<basic-event name="{name}"/>' for name in given["members"])
    first = {"beta-factor": len(given["members"]), "MGL": 2, "alpha-factor": 1}[given["model"]]
    factors = "".join(
        f'<factor level="{level}"><float value="{value}"/></factor>'
        for level, value in enumerate(given["factors"], first)
    )
    return (
        f'<define-CCF-group name="of-{given["members"][0]}" model="{given["model"]}">'
        f"<members>{members}</members><distribution>{law_xml(given)}</distribution>"
        f"<factors>{factors}</factors></define-CCF-group>"
    )


def tree_xml(tree):
    gates = {
        name: gate('atleast min="2"' if operator == "atleast" else operator, *inputs)
        for name, (operator, *inputs) in ({"top": tree["top"]} | tree["gates"]).items()
    }
    houses = [
        gate(f'define-house-event name="{name}"', f'<constant value="{str(on).lower()}"/>')
        for name, on in tree["houses"].items()
    ]
    events = {name: law_xml(each) for name, each in tree["events"].items()}
    return open_psa(gates, events, "\n".join([*houses, *map(group_xml, tree["groups"])]))


def test_common_causes(saved):
    def check(rng, shown):
        time = rng.choice([None] * 20 + [0, "1/2", 2, "steady"] * 3 + ["1/2..1"])
        tree = random_tree(rng, time is not None)
        shown.append(tree)
        true = sum(
            share * fault_trees.top_probability(tree, instant)
            for _, instants in times.stretches(time, (), varies=True)
            for instant, share in instants
        )
        path = saved(tree_xml(tree), "tree.xml")
        description = {"system": {"kind": "fault-tree", "files": [str(path)], "top": "top"}}
        claim = {"quantity": "unreliability"} | ({} if time is None else {"time": time})
        error = 0 if time in (None, "steady") else times.ERROR
        check_claims_near(rng, description, claim, one_value(true, error), shown)

    run_examples("common causes", check)
