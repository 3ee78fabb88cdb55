"""The class of case for each quantity that a request can name."""

from exactrel.conformance.cases import Case
from exactrel.conformance.questions.designs import DesignCase
from exactrel.conformance.questions.figures import FIGURES, FigureCase
from exactrel.conformance.questions.vectors import FAMILIES, VectorsCase

QUESTIONS: dict[str, type[Case]] = {
    "reliability": Case,
    **dict.fromkeys(FIGURES, FigureCase),
    **dict.fromkeys(FAMILIES, VectorsCase),
    "units": DesignCase,
}
