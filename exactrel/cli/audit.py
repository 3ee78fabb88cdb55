"""exactrel audit"""

from typing import Any

import click

from exactrel.claims.verdicts import audit
from exactrel.cli import common
from exactrel.errors import ExactrelError
from exactrel.formats.model_file import load
from exactrel.output.as_json import finding_json, without_absent
from exactrel.output.as_text import finding_lines, heading_lines, tally

_CODES = {"confirmed": common.OK, "refuted": common.FAILED, "undecided": common.UNDECIDED}


@click.command("audit")
@click.argument("paths", metavar="MODEL...", nargs=-1, required=True)
@common.method_option
@common.cross_check_option
@common.limit_options
@common.json_option
def command(paths: tuple[str, ...], as_json: bool, **options: Any) -> int:
    """A verdict on each claim of each MODEL."""
    codes, claims, errors, notes = [], [], [], []
    for path in paths:
        try:
            model = load(path)
            findings = audit(model, **options)
        except ExactrelError as error:
            codes.append(common.complain(error))
            errors.append({"file": path, "error": str(error)})
            continue
        codes += [_CODES[finding.verdict] for finding in findings]
        if as_json:
            claims += [finding_json(finding) | {"file": path} for finding in findings]
            notes += [f"{path}: {note}" for note in model.notes]
        else:
            lines = [line for finding in findings for line in finding_lines(finding)]
            gap = [] if path == paths[-1] else [""]
            common.print_lines([*heading_lines(model), *lines, "", tally(findings), *gap])
    if claims:
        common.print_json(without_absent(claims=claims, errors=errors or None, notes=notes or None))
    return common.gravest(codes)
