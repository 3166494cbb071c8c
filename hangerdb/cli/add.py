"""`hangerdb add`."""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from hangerdb.api.add import AddResult, add
from hangerdb.cli.build import ForceOption, print_summary, tell
from hangerdb.cli.common import DbOption, say
from hangerdb.cli.diff import print_changes
from hangerdb.cli.output import print_rows, printable
from hangerdb.cli.progress import page_progress
from hangerdb.cli.verify import print_verification
from hangerdb.pipeline.encoding import as_text
from hangerdb.starter import INPUT_FOLDER

MOST_ROWS = 10
"""Of a longer list, the rest is left to `diff` and `findings`."""


def command(
    file: Annotated[Path, typer.Argument(help="The ETA: a PDF or a transcript.")],
    folder: Annotated[Path, typer.Option(help="The folder of ETAs and profiles.")] = INPUT_FOLDER,
    verify: Annotated[bool, typer.Option(help="Read a PDF again with the other engines.")] = True,
    force: ForceOption = False,
    db: DbOption = None,
) -> None:
    """Take in a new ETA: copy it into raw_pdfs, verify it, draft its profile, build, and show what changed.

    An issue that would lose data, because its tables were not understood, is held back. The exit status is then 1.

    Example: hangerdb add ~/Downloads/ETA-23-0235.pdf
    """
    with page_progress() as progress:
        result = add(file, folder=folder, db=db, verify=verify, force=force, progress=progress)
    document = result.document
    tell(f"{file} is {document.doc_id}, of {document.manufacturer}.\nIt is kept as {result.path}.")
    if result.drafted_profile:
        tell(f"Its profile is drafted in {result.drafted_profile}.")
    print_summary(result.build)
    if document.doc_id in result.build.verification:
        print("\nNumeric cells, read again with the other engines")
        print_verification(result.build)
    _print_diff(result)
    _print_findings(result)
    print("\nLeft to confirm" if result.to_confirm else "\nNothing is left to confirm.")
    for number, step in enumerate(result.to_confirm, start=1):
        tell(f"{number}. " + step.replace("\n", "\n     "))
    if result.held_back:
        say(f"hangerdb: {printable(as_text(result.path))} is held back. The steps above say what to do.")
        raise typer.Exit(1)


def _print_diff(result: AddResult) -> None:
    if result.diff.old is None:
        return
    if result.diff.old == result.diff.new:
        # No later command can show this again: the warehouse holds one reading of an issue.
        print("\nAgainst the reading of this issue that the warehouse had")
        print_changes(result.diff.changes)
    else:
        print(f"\nAgainst {result.diff.old} (in full: hangerdb diff {result.document.eta})")
        print_changes(result.diff.changes, MOST_ROWS)


def _print_findings(result: AddResult) -> None:
    tell(f"\nFindings: {len(result.findings)}")
    if result.findings:
        counts = Counter((finding.severity, finding.rule) for finding in result.findings)
        print_rows({"severity": severity, "rule": rule, "count": count} for (severity, rule), count in counts.items())
        tell(f"In full: `hangerdb findings --eta {result.document.doc_id}`")
