"""Fault trees, cut sets, redundancy allocation, standby and repair with RePyability."""

from fractions import Fraction
from itertools import pairwise

import repyability as rp
from protocol import Json, demand, probabilities, require, serve
from surpyval import Exponential, FixedEventProbability


def number(text: str) -> float:
    return float(Fraction(text))


def common_cause(group: Json) -> rp.CCFGroup:
    """With the options that give Open-PSA's definitions, which are not the package's defaults."""
    factors = list(map(number, group["factors"]))
    if group["model"] == "alpha-factor":
        model = rp.AlphaFactor(factors, testing="non-staggered", shocks="independent")
    elif group["model"] == "mgl":
        model = rp.MGL(*factors, shocks="independent")
    else:
        model = rp.BetaFactor(*factors)
    return rp.CCFGroup(group["members"], model)


def fault_tree(case: Json) -> Json:
    model, gates = case["model"], {}
    require(model["system"]["kind"] == "fault-tree")
    for name, gate in model["system"]["gates"].items():
        require(isinstance(gate, dict) and not gate.keys() & {"not", "xor"})
        gates[name] = (
            ("vote", gate["atleast"], gate["of"]) if "of" in gate else next(iter(gate.items()))
        )
    events = {name: float(probabilities(it)[0]) for name, it in model["components"].items()}
    groups = list(map(common_cause, model.get("groups", [])))
    tree = rp.FaultTree(gates, events, model["system"]["top"], ccf_groups=groups)
    if case["quantity"] == "cut_sets":
        return {"cut_sets": list(map(sorted, tree.minimal_cut_sets()))}
    reply: Json = {"reliability": str(tree.sf()), "unreliability": str(tree.ff())}
    if len(events) <= 3:
        reply["risk_reduction_worth"] = {n: str(v) for n, v in tree.risk_reduction_worth().items()}
        reply["fussell_vesely"] = {n: str(v) for n, v in tree.fussell_vesely().items()}
    return reply


def design(case: Json) -> Json:
    problem, units = case["model"]["design"], case["model"]["components"]
    subsystems = {f"subsystem {n}": each for n, each in enumerate(problem["subsystems"])}
    require(demand(case) == {"at_least": "1"})
    require(all(each["min_units"] == 1 for each in subsystems.values()))
    [mixing] = {each["mixing"] for each in subsystems.values()}

    def option(name: str) -> rp.ComponentOption:
        resources = {key: number(units[name][key]) for key in ("cost", "weight")}
        return rp.ComponentOption(name, float(probabilities(units[name])[1]), resources)

    # The options take the place of each node's own model.
    nodes = dict.fromkeys(subsystems, FixedEventProbability.from_params(0.5))
    diagram = rp.NonRepairableRBD(pairwise(["in", *subsystems, "out"]), nodes)
    target = problem["at_least"].get("reliability")
    try:
        found = diagram.allocate_redundancy(
            {name: list(map(option, each["choices"])) for name, each in subsystems.items()},
            budget={key: number(most) for key, most in problem["limits"].items()} or None,
            target=target and number(target),
            max_units={name: each["max_units"] for name, each in subsystems.items()},
            mixing=mixing,
        )
    except ValueError:  # how the package says that no design is feasible
        return {"infeasible": True}
    chosen = [found.mix[name] for name in subsystems]
    return {"units": chosen, "reliability": found.reliability, **found.resources}


def plant(case: Json) -> Json:
    model, quantity = case["model"], case["quantity"]
    units, [k], [group] = model["components"], model["system"]["k"], model.get("groups", [{}])
    lives = {n: Exponential.from_params([number(it["failure_rate"])]) for n, it in units.items()}
    edges = [edge for name in units for edge in (("in", name), (name, "out"))]
    if any("repair_rate" in each for each in units.values()):
        require(case.get("time") == "steady" and group.get("kind") in (None, "repair"))
        parts = {
            name: {
                "reliability": lives[name],
                "repairability": Exponential.from_params([number(each["repair_rate"])]),
            }
            for name, each in units.items()
        }
        # Its crews finish a repair before they turn to another, which matters if the units differ.
        require(not group or all(each == units["A"] for each in units.values()))
        diagram = rp.RepairableRBD(edges, parts, {"out": k}, repair_crews=group.get("crews"))
        if quantity == "frequency":
            return {quantity: diagram.system_failure_frequency()}
        return {
            quantity: diagram.mean_availability(),
            "unreliability": diagram.mean_unavailability(),
        }
    require(group.get("kind") in (None, "standby"))
    if group:
        switch, dormancy = number(group["switch"]), number(group["dormancy"])
        require(switch == 1 or (dormancy == 0 and k == 1))
        system = rp.StandbyModel(
            list(lives.values()), k, switching_probability=switch, dormancy_factor=dormancy
        )
        require(not system.is_simulated)
    else:
        system = rp.NonRepairableRBD(edges, lives, {"out": k})
    return {
        quantity: float(system.mean() if quantity == "mttf" else system.sf(number(case["time"])))
    }


def answer(case: Json) -> Json:
    require("model" in case and "quantity" in case and case["quantity"] != "pfd_avg")
    if case["quantity"] == "units":
        return design(case)
    is_plant = any("failure_rate" in each for each in case["model"]["components"].values())
    return plant(case) if is_plant else fault_tree(case)


if __name__ == "__main__":
    serve(answer)
