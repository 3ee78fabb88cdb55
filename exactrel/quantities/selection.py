"""The keys that say which cut sets count."""

from typing import TYPE_CHECKING

from exactrel.model.claim import Question
from exactrel.reading.fields import Flag, Probability, Whole
from exactrel.reading.sections import Section, read_section

if TYPE_CHECKING:
    from exactrel.analysis.cut_sets import Selection


class SelectionSection(Section):
    max_order: Whole | None = None
    cutoff: Probability | None = None
    prime_implicants: Flag | None = None


def selection_of(question: Question) -> "Selection":
    from exactrel.analysis.cut_sets import Selection

    keys = question.own or read_section(SelectionSection, {})
    return Selection(None, keys.cutoff, keys.max_order, bool(keys.prime_implicants))
