"""A proof of each result of a model."""

from collections.abc import Iterator
from math import comb
from typing import Any

from flint import fmpq

from exactrel.analysis.moments import needs_time
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.elements.demand import Band, Demand
from exactrel.errors import InputError, LimitError, in_file
from exactrel.limits import Limits
from exactrel.methods.k_out_of_n.nominal import are_identical
from exactrel.methods.networks.plan import steps_of
from exactrel.methods.problem import Problem
from exactrel.methods.sums import Addend, distribution_of_sum
from exactrel.methods.weighted.lattice import lattice_of
from exactrel.methods.weighted.product_tree import addends_of
from exactrel.model.model import Model, select_demands
from exactrel.numbers.digits import fraction_text
from exactrel.numbers.results import numeric
from exactrel.numbers.scalar import divided
from exactrel.structures.fault_tree import FaultTree
from exactrel.structures.k_out_of_n import KOutOfN
from exactrel.structures.network import Network
from exactrel.structures.weighted import Weighted

Proof = dict[str, Any]

_MAX_BYTES = 200 * 10**6
_TOO_LARGE = f"the certificate would be larger than {_MAX_BYTES // 10**6} MB, so there is none"


def certificate(model: Model, *, limits: Limits | None = None) -> dict[str, Any]:
    """A proof of the model's results, which the independent checker verifies against its file.

    Args:
        model: From `load` or `build`.
        limits: On time and memory.

    Returns:
        JSON data.

    Raises:
        InputError: The checker could not verify a certificate of this model.
        LimitError: A limit was reached before the exact result.

    >>> model = exactrel.load("examples/pumping-station.toml")
    >>> [each["demand"] for each in exactrel.certificate(model)["results"]]
    ['flow']
    """
    with in_file(model.file):
        if reason := why_no_certificate(model):
            raise InputError(reason)
        study = Study(model, Options(limits=limits or Limits()))
        demands = select_demands(model, None)
    proofs: dict[object, tuple[int, Proof]] = {}
    results = []
    for demand in demands:
        measured = study.reliability(demand.name)
        reliability = numeric(measured.value).exact
        if reliability is None:
            raise LimitError(f"there is no certificate without an exact result: {measured.limit}")
        numbers = [
            proofs.setdefault(key, (len(proofs), proof))[0] for key, proof in _proofs(study, demand)
        ]
        results.append(
            {"demand": demand.name, "reliability": fraction_text(reliability), "proofs": numbers}
        )
    content: dict[str, Any] = {"certificate": 1}
    if isinstance(model.structure, FaultTree):
        content |= {"top": model.structure.top, "events": model.component_names}
    return content | {"results": results, "proofs": [proof for _, proof in proofs.values()]}


def why_no_certificate(model: Model) -> str | None:
    is_rational = all(each.law.numbers == "rational" for each in model.components)
    if needs_time(model) or not is_rational or model.structure.kind == "design":
        return (
            "there is no certificate: one needs a system with rational probabilities, "
            "and no chain, interval, symbol or change with time"
        )
    if model.is_derived:
        return (
            "the checker does not read function diagrams, graphs, tables or rescaled rows; "
            "run `exactrel export MODEL > plain.json`, and certify that file"
        )
    return None


def _proofs(study: Study, demand: Demand) -> Iterator[tuple[object, Proof]]:
    problem = study.plain_problem(demand.view)
    system = problem.structure
    if isinstance(system, Weighted):
        tables = problem.remember(_sums, lambda: _sums(problem, system))
        yield demand.from_state, {"form": "sums", "from_state": demand.from_state, "tables": tables}
    elif isinstance(system, KOutOfN) and are_identical(problem):
        yield (
            None,
            {
                "form": "counts",
                "tables": problem.remember(_counts, lambda: _counts(problem, system)),
            },
        )
    else:
        size = 0
        for band, _ in demand.requirement.bands:
            proof = _diagram(problem, band)
            size += 25 * len(proof["nodes"])
            if size > _MAX_BYTES:
                raise LimitError(_TOO_LARGE)
            yield (demand.from_state, band), proof


def _sums(problem: Problem, system: Weighted) -> list[list[object]]:
    unpack, tables = lattice_of(problem).unpack, []
    least = [
        [
            variable.count * min(column)
            for column in zip(*map(system.contribution, variable.outputs), strict=True)
        ]
        for variable in problem.variables
    ]
    to_come = list(map(sum, zip(*least, strict=True)))
    table: dict[int, Any] = {0: 1}
    total, size = 1, 0
    for variable, addend, own in zip(problem.variables, addends_of(problem), least, strict=True):
        to_come = [rest - each for rest, each in zip(to_come, own, strict=True)]
        table = distribution_of_sum([Addend(table), addend], problem.budget)
        total *= variable.total**variable.count
        size += len(table) * (30 + total.bit_length() * 6 // 10)
        if size > _MAX_BYTES:
            raise LimitError(_TOO_LARGE)
        rows: list[object] = [
            [
                [fraction_text(a - rest) for a, rest in zip(unpack(packed), to_come, strict=True)],
                str(divided(w, total)),
            ]
            for packed, w in sorted(table.items())
            if w
        ]
        tables.append(rows)
    return tables


def _counts(problem: Problem, system: KOutOfN) -> list[list[object]]:
    probabilities, tables = problem.variables[0].probabilities, []
    table: dict[tuple[int, int], Any] = {(0, 0): fmpq(1)}
    for level, too_many in enumerate(system.k_as("F"), 1):
        problem.budget.expect(len(table) * system.n * problem.operation_cost)
        powers = [probabilities[level - 1] ** exponent for exponent in range(system.n + 1)]
        grown: dict[tuple[int, int], Any] = {}
        for (before, state), weight in table.items():
            problem.budget.check(len(grown) * problem.bits)
            for count in range(before, system.n + 1):
                rises = count < too_many and (system.definition == "huang" or state == level - 1)
                key = count, level if rises else state
                grown[key] = (
                    grown.get(key, 0) + weight * comb(count, before) * powers[count - before]
                )
        table = {key: weight for key, weight in grown.items() if weight}
        rows: list[object] = [[*key, str(weight)] for key, weight in sorted(table.items())]
        tables.append(rows)
    return tables


def _diagram(problem: Problem, band: Band) -> Proof:
    from exactrel.methods.diagrams.structure import diagram_of

    diagram = diagram_of(problem, band)
    if 25 * len(diagram.heights) > _MAX_BYTES:
        raise LimitError(_TOO_LARGE)
    order = [level.position for level in reversed(diagram.levels)]
    if isinstance(problem.structure, Network):
        order = [step.position for step in steps_of(problem)]
    return {
        "form": "diagram",
        "order": list(dict.fromkeys([*order, *range(len(problem.copies))])),
        "nodes": [[at, row] for at, children in diagram.levels for row in children.tolist()],
        "root": diagram.root,
    }
