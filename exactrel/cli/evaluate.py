"""exactrel evaluate"""

import json
from typing import Any

import click

from exactrel.analysis.distribution import distribution
from exactrel.analysis.evaluate import evaluate
from exactrel.analysis.generating_function import from_distribution
from exactrel.analysis.rsdp_terms import rsdp_terms
from exactrel.certificates.certificate import certificate
from exactrel.cli import common
from exactrel.model.model import Model, input_paths
from exactrel.output.as_json import distribution_json, result_json, terms_json, without_absent
from exactrel.output.as_text import distribution_lines, heading_lines, result_lines, terms_lines
from exactrel.output.files import write_whole


@click.command("evaluate")
@common.model_argument
@common.demand_option
@click.option(
    "--time",
    "times",
    metavar="T",
    multiple=True,
    help="A time, steady, or a period such as 0..2 for the average. Repeatable.",
)
@common.digits_option
@common.method_option
@common.cross_check_option
@click.option(
    "--distribution",
    "with_distribution",
    is_flag=True,
    help="Also the distribution of the performance, its mean, variance and utility, "
    "and the unsupplied demand.",
)
@click.option("--ugf", is_flag=True, help="Also the generating function.")
@click.option("--terms", is_flag=True, help="Also the terms of RSDP.")
@click.option("--certificate", "proof", metavar="FILE", help="Write a certificate of the results.")
@common.limit_options
@common.worker_options
@common.json_option
def command(
    model: Model,
    times: tuple[str, ...],
    with_distribution: bool,
    ugf: bool,
    terms: bool,
    proof: str | None,
    as_json: bool,
    **options: Any,
) -> int:
    """The exact reliability of each demand of MODEL."""
    if len(times) > 1 and (with_distribution or ugf or terms):
        raise click.UsageError("--distribution, --ugf and --terms take one --time")
    if proof is not None and options["digits"]:
        raise click.UsageError("a certificate is of the exact result, so it takes no --digits")
    time = times[0] if times else None
    whole = distribution(model, time=time, **options) if with_distribution or ugf else None
    results = [
        result
        for each in (times or [None] if model.demands or not whole else [])
        for result in evaluate(model, time=each, **options)
    ]
    function = str(from_distribution(whole)) if whole and ugf else None
    shown = whole if with_distribution else None
    by_demand = {
        each.demand: rsdp_terms(model, demand=each.demand, time=time, limits=options["limits"])
        for each in (results if terms else ())
    }
    if as_json:
        common.print_json(
            without_absent(
                results=list(map(result_json, results)),
                distribution=shown and distribution_json(shown),
                ugf=function,
                terms={name: terms_json(each) for name, each in by_demand.items()} or None,
            ),
            model.notes,
        )
    else:
        lines = heading_lines(model) + [line for each in results for line in result_lines(each)]
        lines += [line for each in by_demand.items() for line in terms_lines(*each)]
        lines += distribution_lines(shown) if shown else []
        common.print_lines(lines + (["", f"U(z) = {function}"] if function else []))
    if proof is not None:
        write_whole(
            proof,
            json.dumps(certificate(model, limits=options["limits"])) + "\n",
            input_paths(model),
        )
    return common.UNDECIDED if any(result.limit for result in results) else common.OK
