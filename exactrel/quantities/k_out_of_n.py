"""The thesis's quantities of k-out-of-n systems: nominal systems, and bounds."""

from exactrel.analysis.answer import Answer
from exactrel.analysis.bounds import bound, bounding_k, k_out_of_n_in, nominal_for
from exactrel.analysis.measures import StatesProbability
from exactrel.analysis.study import Study
from exactrel.errors import InputError
from exactrel.methods.vectors.family import Listed
from exactrel.model.claim import Question
from exactrel.model.model import find_component
from exactrel.numbers.value import exactly
from exactrel.quantities.quantity import Quantity, asked_demand


def _one_vector(k: tuple[int, ...]) -> Answer:
    return Answer(exactly(1), "definition", family=Listed([k], len(k)))


def _nominal_k(study: Study, question: Question) -> Answer:
    nominal = nominal_for(study, asked_demand(study, question))
    k = nominal.k
    if question.series is not None:
        k = bounding_k(k, question.series, question.terms)
    return _one_vector(k if nominal.is_failure else k[::-1])


def _equivalent_k(study: Study, question: Question) -> Answer:
    system = k_out_of_n_in(study.original)
    return _one_vector(system.k_as("F" if system.type == "G" else "G"))


def _nominal_probability(study: Study, question: Question) -> Answer:
    classes = sorted(nominal_for(study, asked_demand(study, question)).classes, key=min)
    if question.state is None or question.state >= len(classes):
        raise InputError(f"the nominal system has only states 0 to {len(classes) - 1}", "state")
    if question.component is None and len(study.model.components) > 1:
        raise InputError("say which 'component' is meant")
    index = 0 if question.component is None else find_component(study.model, question.component)
    return study.measure(StatesProbability(index, classes[question.state]))


def _bound(study: Study, question: Question) -> Answer:
    return bound(study, asked_demand(study, question), question.series or "", question.terms)


_OF_A_BOUND = ("demand", "series", "terms")

MEMBERS = (
    Quantity("equivalent_k", "k as the other of G and F", _equivalent_k, "vectors"),
    Quantity(
        "nominal_k", "k of a level's nominal system", _nominal_k, "vectors", needs=("demand",)
    ),
    Quantity(
        "nominal_probability",
        "that of a nominal state",
        _nominal_probability,
        needs=("demand", "state"),
        takes=("component",),
        isolates=False,
    ),
    Quantity(
        "bound",
        "a bound of the thesis; `series` is `upper`, `lower` or `second_lower`",
        _bound,
        needs=_OF_A_BOUND,
    ),
    Quantity("bound_k", "the k of such a bound", _nominal_k, "vectors", needs=_OF_A_BOUND),
)
