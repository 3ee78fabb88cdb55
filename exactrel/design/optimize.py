"""The best design: proven, or by one of the papers' methods beside the proven one."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.design.allocation import (
    Allocation,
    advantage,
    appraise,
    design_of,
    dominates,
    states_of,
    violation,
)
from exactrel.design.evolution.settings import Settings, defaults_of
from exactrel.design.optimum import Optimum, Solver, ranked
from exactrel.errors import InputError, in_file, needs_extra, within_floats
from exactrel.limits import Budget, Limits
from exactrel.model.model import Model
from exactrel.parallel import Workers

_PROOF_SECONDS = 60


def optimize(
    model: Model,
    *,
    method: str | None = None,
    seeds: Sequence[int] = (0,),
    population: int | None = None,
    generations: int | None = None,
    crossover: float | None = None,
    mutation: float | None = None,
    cross_check: bool = False,
    limits: Limits | None = None,
    workers: Workers | None = None,
) -> Optimum:
    """The best design, or the front of the designs that no other dominates.

    Args:
        model: With a design section.
        method: By default the exact solver; or the name of an evolutionary method.
        seeds: An evolutionary method runs once for each.
        population, generations, crossover, mutation: Its settings; by default its paper's.
        cross_check: Whether to get the second opinion even where it is not cheap.
        limits: On time and memory.
        workers: The cores or the cluster to use.

    Returns:
        The designs, and whether they are proven optimal. If a limit was reached, it says so.

    Raises:
        InputError: The model has no design, or the method does not take it or these settings.

    >>> model = exactrel.load("examples/pump-allocation.toml")
    >>> exactrel.optimize(model).optimal
    True
    """
    limits = limits or Limits()
    given = {
        "population": population,
        "generations": generations,
        "crossover": crossover,
        "mutation": mutation,
    }
    changed: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
    with in_file(model.file):
        method = method or (
            "component-nsga2" if model.component_design and not model.design else "exact"
        )
        if method == "exact":
            if changed:
                raise InputError(f"the exact method has no {next(iter(changed))}")
            solver = Solver(Study(model, Options(None, cross_check, limits)))
            return solver.solve(design_of(model).criteria)
        settings = replace(defaults_of(method), **changed)
        needs_extra("pymoo", "evolve")
        if not seeds or min(seeds) < 0:
            raise InputError("give one or more seeds, from 0 up")
        run = partial(evolved, model, method, settings, limits)
        with within_floats(f"the method {method}"):
            runs = list((workers or Workers()).map(run, seeds))
    criteria = ("reliability", "cost") if method == "component-nsga2" else design_of(model).criteria
    found = Optimum(
        criteria=criteria,
        designs=_best_of([each for designs, _ in runs for each in designs], criteria),
        optimal=False,
        method=method,
        limit=None
        if all(is_whole for _, is_whole in runs)
        else "a run was cut short (--time-limit)",
    )
    return (
        found
        if method in ("joint-ga", "component-nsga2")
        else _beside_the_optimum(model, found, limits)
    )


def evolved(
    model: Model, method: str, settings: Settings, limits: Limits, seed: int
) -> tuple[list[Allocation], bool]:
    """One run's feasible designs, evaluated exactly, and whether it ran to its end."""
    from exactrel.design.evolution import chen, sun, tian

    budget = Budget(limits)
    if method == "component-nsga2":
        return chen.component_nsga2(model, settings, seed, budget), budget.seconds_left > 0
    if method in ("ga", "joint-ga"):
        candidates = (tian.ga if method == "ga" else tian.joint_ga)(model, settings, seed, budget)
    else:
        found = (sun.nsga2 if method == "nsga2" else sun.co_sp_nsga2)(model, settings, seed, budget)
        candidates = [(model, units) for units in found]
    is_whole, designs = budget.seconds_left > 0, []
    for varied, units in dict.fromkeys(candidates):
        allocation = appraise(Study(varied, Options()), units)
        if violation(design_of(model), allocation) is None:
            designs.append(
                allocation if varied is model else replace(allocation, states=states_of(varied))
            )
    return designs, is_whole


def _best_of(designs: list[Allocation], criteria: tuple[str, ...]) -> tuple[Allocation, ...]:
    distinct = list(
        {tuple(each.values[name] for name in criteria): each for each in designs}.values()
    )
    kept = ranked(
        [it for it in distinct if not any(dominates(other, it, criteria) for other in distinct)],
        criteria[0],
    )
    return kept if len(criteria) > 1 else kept[:1]


def _beside_the_optimum(model: Model, found: Optimum, limits: Limits) -> Optimum:
    solver = Solver(
        Study(model, Options(limits=replace(limits, seconds=min(limits.seconds, _PROOF_SECONDS))))
    )
    optima = [solver.solve((name,)) for name in found.criteria]
    bounds = {name: bound for each in optima for name, bound in (each.bounds or {}).items()}
    proven, own = optima[0].best, found.best
    is_optimal = (
        len(optima) == 1
        and optima[0].optimal
        and bool(own and proven and advantage(own, proven, found.criteria[0]) >= 0)
    )
    return replace(
        found, bounds=bounds or None, optimal=is_optimal, infeasible=optima[0].infeasible
    )
