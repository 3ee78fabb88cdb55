"""What a claim is about, in words."""

from exactrel.analysis.answer import Answer
from exactrel.design.allocation import named_units, units_text
from exactrel.model.claim import Question
from exactrel.model.model import Model
from exactrel.quantities.registry import QUANTITIES


def subject_of(model: Model, question: Question) -> str:
    quantity = QUANTITIES.find(question.quantity)
    noun = about = quantity.noun(model, question)
    if question.criterion is not None:
        about += f" in {question.criterion}"
    if question.component is not None:
        about += f" of {question.component}"
    if question.units is not None and model.design is not None:
        about += f" ({units_text(named_units(model, question.units))})"
    return quantity.with_unit(quantity.words(model, question).replace(noun, about, 1), model)


def notes_on_a_difference(
    holder: Model, first: Answer, subtracted: Model, second: Answer
) -> tuple[str, ...]:
    """A note that holds for only one of the two values says which."""
    of_second = [*(each for each in subtracted.notes if each not in holder.notes), *second.notes]
    notes = [it if it in of_second else f"before the subtraction, {it}" for it in first.notes]
    notes += [f"in what is subtracted, {it}" for it in of_second if it not in first.notes]
    if holder.time_unit != subtracted.time_unit:
        unit = holder.time_unit or subtracted.time_unit
        notes.append(f"only one of the two models names a time_unit; both are taken in {unit}")
    return tuple(notes)
