"""exactrel conform"""

import json
import shlex
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

import click

from exactrel.cli import common
from exactrel.conformance.cases import Case
from exactrel.conformance.flags import ALL_FLAGS
from exactrel.conformance.judge import judge
from exactrel.conformance.marks import Strictness
from exactrel.conformance.process import Command
from exactrel.conformance.report import Report
from exactrel.conformance.run import Ask, read_strictness, run
from exactrel.conformance.suite import KINDS, select
from exactrel.errors import InputError
from exactrel.output.as_text import aligned
from exactrel.output.files import write_whole
from exactrel.output.junit import junit_xml
from exactrel.parallel import progress

_KINDS_IN = {"open-psa": ("fault-tree", "cut-sets"), "galileo": ("dynamic",)}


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
@click.option("--gap", default="0", help="How far a design may be from the optimum, as in 1%.")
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
@click.option(
    "--format",
    "form",
    type=click.Choice(list(_KINDS_IN)),
    help="Send each case as a file, and run the command once for each.",
)
@click.option("--pattern", metavar="REGEX", help="Its first group finds the number in the output.")
@click.option(
    "--export",
    metavar="FILE",
    help="Write the cases, one JSON object a line. With --format, a folder of files.",
)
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
    if options["pattern"] is not None and not (options["form"] and arguments):
        raise click.UsageError("--pattern needs --format and a command")
    if options["form"] and not options["kinds"]:
        options["kinds"] = _KINDS_IN[options["form"]]
    cases = _cases(options, filters)
    if options["export"]:
        _export(cases, Path(options["export"]), options["form"])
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


def _cases(options: dict[str, Any], filters: dict[str, Any]) -> list[Case]:
    if options["path"]:
        from exactrel.conformance.oracle import cases_of_file

        cases = cases_of_file(options["path"], options["settings"], options["kinds"])
    else:
        cases = select(options["kinds"], **filters)
    if not options["form"]:
        return cases
    from exactrel.conformance.files import has_form

    if not (cases := [case for case in cases if has_form(case, options["form"])]):
        raise InputError(f"none of these cases can be written as {options['form']}")
    return cases


def _export(cases: list[Case], path: Path, form: str | None) -> None:
    if form is not None:
        from exactrel.conformance.files import file_name, file_text

        for case in cases:
            write_whole(path / file_name(case, form), file_text(case))
        path /= "cases.jsonl"
    write_whole(path, "".join(json.dumps(case.request()) + "\n" for case in cases))


def _asking(
    arguments: tuple[str, ...], strictness: Strictness, options: dict[str, Any]
) -> AbstractContextManager[Ask]:
    if not options["form"]:
        return Command(arguments, options["timeout"], strictness)
    from exactrel.conformance.files import FileCommand, read_pattern

    pattern = read_pattern(options["pattern"])
    return nullcontext(
        FileCommand(arguments, options["timeout"], strictness, options["form"], pattern)
    )


def _test(cases: list[Case], arguments: tuple[str, ...], options: dict[str, Any]) -> Report:
    strictness = read_strictness(0 if options["exact"] else options["tolerance"], options["gap"])
    if options["answers"]:
        from exactrel.conformance.answers import read_answers

        answers = read_answers(Path(options["answers"]), options["decimal"], cases, common.warn)
        absent = {"unsupported": True}
        return run(cases, lambda case: judge(case, answers.get(case.id, absent), strictness))
    with common.cleaning_up_on_signals(), _asking(arguments, strictness, options) as ask:
        if not options["examples"]:
            return run(progress(cases, len(cases)), ask)
        from exactrel.conformance.search import as_model_file, search

        report, case = search(ask, options["kinds"], options["examples"], options["seed"])
    if case is not None:
        path = options["save"]
        if case.galileo is not None:
            path = str(Path(path).with_suffix(".dft"))
        write_whole(path, as_model_file(case))
        replay = ["exactrel", "conform", "--model", path, *_replay_options(case, options)]
        common.warn(
            f"the smallest failure is in {path}; "
            f"replay it with: {shlex.join([*replay, '--', *arguments])}"
        )
    return report


def _replay_options(case: Case, options: dict[str, Any]) -> Iterator[str]:
    if case.subject is not None:
        yield from ("--kind", case.subject)
    yield from ["--exact"] if options["exact"] else ["--tolerance", options["tolerance"]]
    if case.subject == "design":
        yield from ("--gap", options["gap"])
    for flag, key in (("--format", "form"), ("--pattern", "pattern")):
        yield from (flag, options[key]) if options[key] else ()
