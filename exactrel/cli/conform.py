"""exactrel conform"""

import json
import shlex
from pathlib import Path
from typing import Any

import click

from exactrel.cli import common
from exactrel.conformance.answers import read_answers
from exactrel.conformance.cases import Case
from exactrel.conformance.judge import judge
from exactrel.conformance.process import Command
from exactrel.conformance.report import Report
from exactrel.conformance.run import read_tolerance, run
from exactrel.conformance.suite import ALL_FLAGS, KINDS, select
from exactrel.elements.time import time_text
from exactrel.errors import in_file
from exactrel.formats.model_file import load
from exactrel.formats.plain import plain_form
from exactrel.model.model import select_demands
from exactrel.output.as_text import aligned
from exactrel.output.files import write_whole
from exactrel.output.junit import junit_xml
from exactrel.parallel import progress


@click.command("conform", context_settings={"allow_interspersed_args": False})
@click.argument("arguments", metavar="-- COMMAND...", nargs=-1)
@click.option("--kind", "kinds", multiple=True, type=click.Choice(KINDS), help="Only these.")
@click.option(
    "--flag", "flags", metavar="FLAG", multiple=True, help="Only cases with one of these."
)
@click.option("--without", metavar="FLAG", multiple=True, help="No case with one of these.")
@click.option("--max-components", type=click.IntRange(1), help="Only cases this small.")
@click.option("--invalid", is_flag=True, help="Also invalid models, which must be refused.")
@click.option("--list-flags", is_flag=True, help="Say what each flag means.")
@click.option("--tolerance", default="1e-9", help="The relative error allowed.")
@click.option("--exact", is_flag=True, help="Allow no error.")
@click.option(
    "--timeout", type=click.FloatRange(0, 10**6, min_open=True), default=10, help="Seconds a case."
)
@click.option(
    "--search",
    "examples",
    metavar="N",
    type=click.IntRange(1),
    help="Try N generated models, and shrink a failure. Only --kind filters them.",
)
@click.option("--seed", default=0, help="Of the search.")
@click.option(
    "--save", metavar="FILE", default="smallest-failure.json", help="For the search's model."
)
@click.option("--model", "path", metavar="FILE", help="Only this model, as to replay a failure.")
@common.set_option
@click.option("--export", metavar="FILE", help="Write the cases, one JSON object a line.")
@click.option("--answers", metavar="FILE", help="Judge this CSV, xlsx or JSON file.")
@click.option("--decimal", type=click.Choice([".", ","]), help="Of that file, if it is unclear.")
@click.option("--junit", metavar="FILE", help="Also write JUnit XML.")
@common.json_option
def command(arguments: tuple[str, ...], as_json: bool, **options: Any) -> int:
    """Test another implementation against exact results."""
    if options["list_flags"]:
        common.print_lines(aligned(ALL_FLAGS.items(), indent=""))
        return common.OK
    if sum(map(bool, (arguments, options["export"], options["answers"]))) != 1:
        raise click.UsageError("give one of: -- COMMAND..., --export FILE, --answers FILE")
    filters = {key: options[key] for key in ("flags", "without", "max_components", "invalid")}
    if options["examples"] and (not arguments or options["path"] or any(filters.values())):
        raise click.UsageError("--search needs a command, and takes no filter but --kind")
    if options["settings"] and not options["path"]:
        raise click.UsageError("--set needs --model")
    cases = (
        _cases_of(options["path"], options["settings"])
        if options["path"]
        else select(options["kinds"], **filters)
    )
    if options["export"]:
        write_whole(options["export"], "".join(json.dumps(case.request()) + "\n" for case in cases))
        common.warn(f"wrote {len(cases)} cases")
        return common.OK
    report = _test(cases, arguments, options)
    if as_json:
        common.print_json(report.to_json())
    else:
        common.print_lines(str(report).split("\n"))
    if options["junit"]:
        write_whole(options["junit"], junit_xml(report))
    return common.OK if report.ok else common.FAILED


def _test(cases: list[Case], arguments: tuple[str, ...], options: dict[str, Any]) -> Report:
    tolerance = 0 if options["exact"] else read_tolerance(options["tolerance"])
    if options["answers"]:
        answers = read_answers(Path(options["answers"]), options["decimal"], cases, common.warn)
        absent = {"unsupported": True}
        return run(cases, lambda case: judge(case, answers.get(case.id, absent), tolerance))
    with common.cleaning_up_on_signals(), Command(arguments, options["timeout"], tolerance) as ask:
        if not options["examples"]:
            return run(progress(cases, len(cases)), ask)
        from exactrel.conformance.search import as_model_file, search

        report, case = search(ask, options["kinds"], options["examples"], options["seed"])
    if case is not None:
        write_whole(options["save"], json.dumps(as_model_file(case), indent=2) + "\n")
        strictness = ["--exact"] if options["exact"] else ["--tolerance", options["tolerance"]]
        replay = ["exactrel", "conform", "--model", options["save"], *strictness, "--", *arguments]
        common.warn(
            f"the smallest failure is in {options['save']}; replay it with: {shlex.join(replay)}"
        )
    return report


def _cases_of(path: str, settings: dict[str, str]) -> list[Case]:
    """Each demand, at each time that the model's claims name."""
    model = load(path, set=settings)
    times = dict.fromkeys(
        time_text(time) for each in model.claims if (time := each.question.time) is not None
    )
    with in_file(path):
        cases = [
            Case(
                demand.name + (f"@{time}" if time else ""), plain_form(model), (), demand.name, time
            )
            for demand in select_demands(model, None)
            for time in list[str | None](times) or [None]
        ]
        for case in cases:
            case.require_one_answer()
    return cases
