"""Quantities of the performance's distribution, and of one state vector."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

from exactrel.analysis import measures
from exactrel.analysis.answer import Answer, by_definition, evidenced
from exactrel.analysis.solver import solve
from exactrel.analysis.study import Study
from exactrel.elements.demand import Band
from exactrel.elements.performance import Performance, reaches
from exactrel.errors import InputError
from exactrel.model.claim import Question
from exactrel.numbers.value import exactly
from exactrel.quantities.quantity import Finder, Quantity, asked_demand, asked_view
from exactrel.quantities.reliability import over_the_profile


def _measuring(measure: Callable[[Question], measures.Measure]) -> Finder:
    return lambda study, question: study.measure(measure(question), asked_view(study, question))


def _unsupplied(study: Study, question: Question) -> Answer:
    demand = asked_demand(study, question)
    if not demand.asks_for_a_least:
        raise InputError(f"the demand {demand.name!r} has no 'at_least' or 'levels' to fall below")
    return study.measure(measures.unsupplied(demand.requirement, question.axis), demand.view)


def _utility(study: Study, question: Question) -> Answer:
    if study.original.utility is None:
        raise InputError("the quantity 'utility' needs a [utility] section")
    return study.measure(measures.utility(study.original.utility), asked_view(study, question))


def _extreme(choose: Callable[..., int], study: Study, question: Question) -> Answer:
    if not all(each.law.has_one_support for each in study.model.components):
        raise InputError("which performances can occur depends on the symbols or the intervals")
    view = asked_view(study, question)
    extreme = choose(each[question.axis] for each in study.performances(view))
    solution = solve(study.possibilities(view), None, study.options)
    return evidenced(exactly(extreme), solution)


def _state_probability(study: Study, question: Question) -> Answer:
    if study.original.events.groups:
        raise InputError("the probability of one state vector needs independent components")
    return study.measure(measures.StateProbability(question.states))


def _performance_at(study: Study, question: Question) -> Performance:
    study.require_one_structure()
    model, view = study.declared.events, asked_view(study, question)
    copies = zip(model.copies, question.states, strict=True)
    outputs = [component.outputs(view.from_state)[state] for component, state in copies]
    return model.structure.seen_by(view).performance(question.states, outputs)


def _met(study: Study, question: Question) -> Answer:
    requirement = asked_demand(study, question).requirement
    if not isinstance(requirement, Band):
        raise InputError("whether a random demand is met depends on more than the states")
    return by_definition(requirement.chance(_performance_at(study, question)))


def _increasing(study: Study, question: Question) -> Answer:
    """Larsen et al., Definition I; with multipliers, Definition II."""
    model = study.original
    own = model.structure.alone()
    rows = (each.performance for each in model.components)
    return by_definition(
        all(
            reaches(better, worse)
            for row in (rows if own is None else map(own.merits, rows))
            for worse, better in pairwise(row)
        )
    )


_of_performance = partial(Quantity, unit="performance", takes=("demand", "name", "units"))
_of_shortfall = partial(_of_performance, needs=("demand",), takes=("name",), safer="lower")

MEMBERS = (
    _of_shortfall("unsupplied", "the expected shortfall below the demand", _unsupplied),
    _of_shortfall(
        "unsupplied_total",
        "the same, summed over the periods of a load profile",
        over_the_profile(_unsupplied),
    ),
    _of_performance(
        "mean", "the expected performance", _measuring(lambda it: measures.mean(it.axis))
    ),
    _of_performance(
        "variance", "its variance", _measuring(lambda it: measures.Variance(it.axis)), unit=""
    ),
    _of_performance("lowest", "the least performance that can occur", partial(_extreme, min)),
    _of_performance("highest", "the greatest that can occur", partial(_extreme, max)),
    Quantity("utility", "the expected utility", _utility, takes=("demand", "units")),
    Quantity(
        "probability",
        "that of one performance: a term of the generating function",
        _measuring(lambda it: measures.Mass(it.performance)),
        needs=("performance",),
        takes=("demand", "component"),
    ),
    Quantity(
        "state_probability",
        "that of one state vector",
        _state_probability,
        needs=("states",),
        takes=("component",),
    ),
    _of_performance(
        "performance",
        "that of one state vector",
        lambda study, it: by_definition(_performance_at(study, it)[it.axis]),
        needs=("states",),
        takes=("demand", "component", "name"),
    ),
    Quantity(
        "met",
        "whether one state vector meets the demand",
        _met,
        "truth",
        needs=("demand", "states"),
    ),
    Quantity(
        "increasing",
        "whether performances rise with the state (Larsen's Definitions I and II)",
        _increasing,
        "truth",
        takes=("component",),
    ),
)
