"""The system signature (Samaniego 1985)."""

from dataclasses import replace
from fractions import Fraction
from math import comb

from exactrel.analysis.answer import Answer, answer_from
from exactrel.analysis.solver import Solution, solve
from exactrel.analysis.study import Study
from exactrel.elements.demand import Demand
from exactrel.errors import InputError
from exactrel.methods.problem import Problem, Variable
from exactrel.model.claim import Question
from exactrel.model.model import Model
from exactrel.numbers.rational import from_flint, to_flint
from exactrel.numbers.rings import ring
from exactrel.quantities.quantity import Quantity, asked_demand
from exactrel.reading.fields import Whole
from exactrel.reading.sections import Section, Table


class SignatureSection(Section):
    failure: Whole


def _entry(study: Study, question: Question) -> Answer:
    demand, size = asked_demand(study, question), len(study.original.copies)
    if not 1 <= question.own.failure <= size:
        raise InputError(f"must be from 1 to {size}, the number of components", "failure")
    solution = study.remember((_signature, demand.name), lambda: _signature(study, demand))
    entry = to_flint(solution.answer[question.own.failure - 1])
    return answer_from(replace(solution, answer=entry))


def _signature(study: Study, demand: Demand) -> Solution:
    """For each i, the share of the orders of failure in which the i-th fails the system.

    That is the share of the sets of n - i + 1 components that keep it up, less the same for n - i
    (Boland 2001). The cost is one evaluation in which every reliability is one symbol.
    """
    problem = _with_one_symbol(study, demand)
    _require_monotone(problem, demand)
    solution = solve(problem, demand.requirement, study.options)
    polynomial = ring(["p"]).constant(0) + solution.answer
    coefficients = {int(power): from_flint(each) for (power,), each in polynomial.terms()}
    shares = []
    for up in range(problem.size + 1):
        problem.budget.check()
        shares.append(_share_of_sets(coefficients, up, problem.size))
    if shares[0] != 0 or shares[-1] != 1:
        raise InputError(
            "a signature needs a demand that is met with every component up, and missed with "
            "every component down"
        )
    signature = [shares[up] - shares[up - 1] for up in range(problem.size, 0, -1)]
    return replace(solution, answer=signature)


def _share_of_sets(coefficients: dict[int, Fraction], up: int, size: int) -> Fraction:
    """A term p^j stands for j components being up, which holds in C(size - j, up - j) sets."""
    sets = sum(each * comb(size - j, up - j) for j, each in coefficients.items() if j <= up)
    return Fraction(sets, comb(size, up))


def _with_one_symbol(study: Study, demand: Demand) -> Problem:
    study.require_one_structure()
    model, view, [p] = study.declared, demand.view, ring(["p"]).gens()
    model.structure.require_built()
    if model.groups:
        raise InputError("a signature needs independent components, and no [[groups]]")
    model.parts.require_two_states("signature")
    variables = (
        Variable(each.count, each.outputs(view.from_state), (1 - p, p)) for each in model.components
    )
    return Problem(model.structure.seen_by(view), tuple(variables), study.budget, study.shapes)


def _require_monotone(problem: Problem, demand: Demand) -> None:
    from exactrel.methods.diagrams.structure import harmful_improvement

    for band, _ in demand.requirement.bands:
        if witness := harmful_improvement(problem, band):
            raise InputError(
                f"a signature needs a monotone system, but the states {witness[0]} meet the "
                f"demand and the better {witness[1]} do not"
            )


def _every_failure(model: Model) -> dict[str, Table]:
    return {str(number): {"failure": number} for number in range(1, len(model.copies) + 1)}


MEMBERS = (
    Quantity(
        "signature",
        "the probability that the system fails at the component failure with the number "
        "`failure`, if every order of failure is equally likely",
        _entry,
        unit="probability",
        needs=("demand",),
        own_keys=SignatureSection,
        entries=_every_failure,
        called=lambda model, question: f"signature at failure {question.own.failure}",
    ),
)
