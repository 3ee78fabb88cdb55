"""One evaluation for each combination of values of some parameters."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from math import prod

from exactrel.analysis.solver import Options
from exactrel.analysis.study import Number
from exactrel.display import Results
from exactrel.errors import InputError, in_file
from exactrel.evaluation.evaluate import Request, Result, results_of
from exactrel.formats.model_file import bind
from exactrel.limits import Budget, Limits
from exactrel.memory import Memory
from exactrel.model.model import Model
from exactrel.numbers.expressions.text import real_text
from exactrel.parallel import Workers
from exactrel.quantities.inquiry import Inquiry
from exactrel.reading.fields import is_list
from exactrel.reading.reals import unbound

MAX_COMBINATIONS = 1_000_000
_BATCHES_ON_A_CLUSTER = 32


def sweep(
    model: Model,
    values: Mapping[str, Sequence[object]],
    *,
    demand: str | None = None,
    time: Number | None = None,
    digits: int | None = None,
    method: str | None = None,
    cross_check: bool = False,
    limits: Limits | None = None,
    workers: Workers | None = None,
    quantities: Sequence[str] = (),
    given: Mapping[str, object] | None = None,
) -> list[Result]:
    """Evaluate the model for each combination of values of some parameters.

    Whatever does not depend on the values, such as a decision diagram, is built once a worker.

    Args:
        model: From `load` or `build`.
        values: For each parameter, its numbers or expressions. The last changes fastest.
        demand, time, digits, method, cross_check, limits, workers, quantities, given: As for
            `evaluate`. The limits hold for each combination.

    Returns:
        The results of each combination in turn, each with the values in its `set`.

    Raises:
        InputError: A name is not a parameter, or the model is not valid with some values.

    >>> model = exactrel.load("examples/shutdown-valves.toml")
    >>> [each.set for each in exactrel.sweep(model, {"coverage": [0.6, 0.9]}, time=8760)]
    [{'coverage': '0.6'}, {'coverage': '0.9'}]
    """
    options = Options(method, cross_check, limits or Limits(), digits, workers)
    return swept(model, values, Request(demand, (time,), quantities, given or {}), options)


def swept(
    model: Model, values: Mapping[str, Sequence[object]], request: Request, options: Options
) -> list[Result]:
    with in_file(model.file):
        for name, own in values.items():
            if not is_list(own) or not len(own):
                raise InputError("give a list of one or more values", "sweep", name)
        if prod(map(len, values.values())) > MAX_COMBINATIONS:
            raise InputError(f"a sweep may have at most {MAX_COMBINATIONS:,} combinations")
        texts = [
            [v if isinstance(v, str) else real_text(unbound(v)) for v in own]
            for own in values.values()
        ]
    settings = [dict(zip(values, each, strict=True)) for each in product(*texts)]
    workers = options.workers or Workers()
    size = -(-len(settings) // (_BATCHES_ON_A_CLUSTER if workers.scheduler else workers.jobs))
    batches = [settings[start : start + size] for start in range(0, len(settings), size)]
    task = partial(_batch, model, request, replace(options, workers=None))
    return Results(result for results in workers.map(task, batches) for result in results)


def _batch(
    model: Model, request: Request, options: Options, settings: Sequence[dict[str, str]]
) -> list[Result]:
    shapes, results = Memory(), list[Result]()
    for each in settings:
        inquiry = Inquiry(options, Budget(options.limits), shapes)
        try:
            found = results_of(bind(model, each), request, inquiry)
        except InputError as error:
            error.cause += f" (with {', '.join(f'{n} = {text}' for n, text in each.items())})"
            raise
        results += (replace(result, set=each) for result in found)
    return results
