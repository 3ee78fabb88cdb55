"""The cost of a system whose components are themselves designed (Chen et al. 2018)."""

from flint import arb, ctx

from exactrel.analysis.study import Study
from exactrel.errors import InputError
from exactrel.laws.fixed import rational_row
from exactrel.model.design import ComponentDesign
from exactrel.numbers.balls import enclosure
from exactrel.numbers.rational import to_flint
from exactrel.numbers.results import numeric
from exactrel.numbers.value import Value


def system_cost(study: Study, design: ComponentDesign) -> Value:
    """Each component's performance cost (eq. 15) and availability cost (eq. 16), and the expected
    cost of failure (eq. 12)."""
    reliability = numeric(study.reliability(design.demand).value)
    with ctx.workprec(200):
        total = (
            1 - arb(to_flint(reliability.lower)).union(arb(to_flint(reliability.upper)))
        ) * to_flint(design.failure_cost)
        for each in study.model.components:
            row = rational_row(each.law)
            mean = sum(p * amount for p, (amount,) in zip(row[1:], each.outputs()[1:], strict=True))
            availability = 1 - row[0]
            if availability >= design.max_availability:
                raise InputError(
                    f"{each.name!r} is at or above max_availability, where the cost has no value"
                )
            strain = to_flint(availability - design.min_availability) / to_flint(
                design.max_availability - availability
            )
            own = arb(to_flint(mean - design.min_performance)).exp() * to_flint(
                design.performance_feasibility
            )
            total += each.count * (
                own + arb(strain * to_flint(1 - design.availability_feasibility)).exp()
            )
        return enclosure(total)
