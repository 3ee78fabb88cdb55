"""Units of time. A model in one unit keeps it; one that mixes them is converted to hours."""

from fractions import Fraction

from exactrel.errors import unknown
from exactrel.formats.xml_tree import Element
from exactrel.numbers.expressions.tree import TIME, Expression, Real

_OF_TIME = {
    "hours": ("hours", 1),
    "hours-1": ("hours", -1),
    "years": ("years", 1),
    "years-1": ("years", -1),
    "fit": ("fit", -1),
}
"""Each with its span of time, and the power of that."""
_HOURS = {"hours": 1, "years": 8760, "fit": 10**9}
_SINGULAR = {"hours": "hour", "years": "year", "fit": "10^9 hours"}
_OTHERS = ("bool", "int", "float", "demands")
_TAKES_A_UNIT = ("exponential", "GLM", "Weibull", "periodic-test")
_TAKES_A_FREQUENCY = ("collect-expression", "define-basic-event")


class Units:
    def __init__(self, converts: bool) -> None:
        self._converts = converts
        self.spans: set[str] = set()
        """Those that were met."""
        self.frequencies: set[str] = set()
        """The spans of the frequencies that stand for probabilities. They are never converted."""
        self.has_time = False

    @property
    def are_mixed(self) -> bool:
        return len(self.spans) > 1 or "fit" in self.spans

    @property
    def of_the_model(self) -> str | None:
        """The standard's rates are hourly unless they say otherwise."""
        if self.spans == {"years"}:
            return "years"
        return "hours" if self.spans or self.has_time else None

    @property
    def notes(self) -> list[str]:
        return [
            f"a frequency per {_SINGULAR[span]} stands for a probability, so a result that it "
            "multiplies is a frequency in that unit too"
            for span in sorted(self.frequencies)
        ]

    def converted(
        self, value: Real, element: Element, defined_by: Element, parent: Element, holder: Element
    ) -> Real:
        """The value of `element`, in the span of time of the parameter or event that holds it."""
        stated = {self._unit(each) for each in (element, defined_by)} - {None}
        if len(stated) > 1:
            element.refuse("its unit is not that of its definition")
        span, power = next(filter(None, stated), ("", 0))
        if power < 0 and parent is holder and holder.tag in _TAKES_A_FREQUENCY:
            self.frequencies.add(span)
            return value
        own = (self._unit(holder) or ("", 0))[0]
        if span:
            self.spans |= {span, own or span}
        if value is TIME:
            self.has_time, span, power = True, "hours", 1
        own = own or "hours"
        if not self._converts or not power or span == own:
            return value
        is_times_time = parent.tag == "mul" and any(
            it.tag == "system-mission-time" for it in parent.children
        )
        if parent is not holder and parent.tag not in _TAKES_A_UNIT and not is_times_time:
            element.refuse(
                f"a value in another unit of time stands in <{parent.tag}>, which may be "
                "converting it already; give every rate and time in one unit"
            )
        return Expression("mul", (Fraction(_HOURS[span], _HOURS[own]) ** power, value))

    def _unit(self, element: Element) -> tuple[str, int] | None:
        unit = element.attributes.get("unit")
        if unit is None or unit in _OTHERS:
            return None
        if unit not in _OF_TIME:
            element.refuse(unknown("unit", unit, (*_OF_TIME, *_OTHERS)))
        return _OF_TIME[unit]
