"""One page with what the casebooks found."""

from collections import defaultdict
from collections.abc import Sequence

from exactrel.claims.verdicts import Finding
from exactrel.formats.casebook_file import Casebook
from exactrel.output.as_text import tally, true_text
from exactrel.output.tables import markdown_text

_OUR_COPY = "Possibly a fault of our copy of the text: "
_INTRODUCTION = """# Errata

`exactrel casebook --tables DIR` generates this page. It lists the few printed results that exact
recomputation does not reproduce, in the hope of helping readers of these papers, to whose authors
this project owes all that it computes. Where a note says so, the figure is a heuristic's result
that can be beaten, and no miscalculation. We worked from text extracted from PDF files, so what
may be a fault of our copy is kept apart. `exactrel casebook --all` shows what could not be checked.
"""


def errata_page(books: Sequence[tuple[Casebook, Sequence[Finding]]]) -> str:
    lines = [_INTRODUCTION]
    for book, findings in books:
        counts = f"{tally(findings)}, {len(book.not_checkable)} not checkable."
        lines += [
            f"## {markdown_text(book.name)}\n",
            f"{markdown_text(book.citation)}\n",
            f"{counts}\n",
        ]
        for heading, is_ours in (("In the paper", False), ("Possibly in our copy", True)):
            by_note = defaultdict(list)
            for each in findings:
                if each.verdict == "refuted" and (each.note or "").startswith(_OUR_COPY) == is_ours:
                    by_note[" ".join((each.note or "").removeprefix(_OUR_COPY).split())].append(
                        each
                    )
            lines += [f"### {heading}\n"] * bool(by_note)
            for note, own in by_note.items():
                lines.append(f"- {markdown_text(note[:1].upper() + note[1:])}")
                for each in own:
                    place = (
                        f"{each.source or each.id}: claimed {each.claimed}, found {true_text(each)}"
                    )
                    lines.append(f"  - {markdown_text(place)}")
            lines += [""] * bool(by_note)
    return "\n".join(lines).rstrip() + "\n"
