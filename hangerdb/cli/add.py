"""`hangerdb add`."""

import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from hangerdb.api.add import AddResult, add, add_products
from hangerdb.cli.build import PIPE_WIDTH, ForceOption, print_summary, print_warnings, tell
from hangerdb.cli.common import DbOption, line_width, say
from hangerdb.cli.diff import HINT, print_diff
from hangerdb.cli.output import print_rows, printable
from hangerdb.cli.progress import page_progress
from hangerdb.pipeline.encoding import as_text
from hangerdb.pipeline.sources import LIST_SUFFIXES
from hangerdb.starter import INPUT_FOLDER

MOST_ENTRIES = 5
"""Of a longer list, the rest is left to `diff`."""


def command(
    file: Annotated[Path, typer.Argument(help="The ETA, as a PDF or a transcript; or a maker's product list.")],
    folder: Annotated[Path, typer.Option(help="The folder of ETAs and profiles.")] = INPUT_FOLDER,
    verify: Annotated[bool, typer.Option(help="Read a PDF again with the other engines.")] = True,
    force: ForceOption = False,
    db: DbOption = None,
) -> None:
    """Take in a new ETA: copy it into raw_pdfs, verify it, draft its profile, build, and show what changed.

    An issue that would lose data, because its tables were not understood, is held back. The exit status is then 1.

    Example: hangerdb add ~/Downloads/ETA-23-0235.pdf
    """
    if file.suffix.lower() in LIST_SUFFIXES:
        with page_progress() as progress:
            built = add_products(file, folder=folder, db=db, force=force, progress=progress)
        tell(f'{file} is kept as {folder / file.name}. To see its products:\n  hangerdb sql "FROM products"')
        print_warnings(built)
        return
    with page_progress() as progress:
        result = add(file, folder=folder, db=db, verify=verify, force=force, progress=progress)
    document = result.document
    tell(f"{file} is {document.doc_id}, of {document.manufacturer}.\nIt is kept as {result.path}.")
    if result.drafted_profile:
        tell(f"Its profile is drafted in {result.drafted_profile}.")
    if result.starter_files:
        tell(f"The folder had no document, so the starter set is copied there too ({len(result.starter_files)} files).")
    print_summary(result.build, document.eta)
    _print_verification(result)
    _print_diff(result)
    _print_findings(result)
    print("\nLeft to confirm" if result.to_confirm else "\nNothing is left to confirm.")
    for number, step in enumerate(result.to_confirm, start=1):
        tell(f"{number}. " + step.replace("\n", "\n     "))
    if result.held_back:
        say(f"hangerdb: {printable(as_text(result.path))} is held back. The steps above say what to do.")
        raise typer.Exit(1)


def _print_verification(result: AddResult) -> None:
    counts = result.build.verification.get(result.document.doc_id, {})
    numbers = (count for name, count in counts.items() if name.endswith("_compared") and name != "page_compared")
    if compared := max(numbers, default=0):
        tell(f"\nNumbers read again by other readers: {compared:,}. Disagreements: {counts['disagreements']:,}.")


def _print_diff(result: AddResult) -> None:
    found, width = result.diff, line_width(sys.stdout) or PIPE_WIDTH
    if found.old is None:
        return
    if found.old == found.new:
        # No later command can show this again: the warehouse holds one reading of an issue.
        tell("\nAgainst the reading of this issue that the warehouse had")
        print_diff(replace(found, facts=[check for check in found.facts if check.doubt]), width)
    else:
        tell(f"\nAgainst {found.old} (in full: `hangerdb diff {found.new}`)")
        text, facts = [change for change in found.text if not change.urgency], [c for c in found.facts if c.doubt]
        print_diff(replace(found, text=text, facts=facts), width, MOST_ENTRIES)
        if found.changes or found.text or found.facts:
            tell(f"\n{HINT}")


def _print_findings(result: AddResult) -> None:
    tell(f"\nFindings: {len(result.findings)}")
    if result.findings:
        counts = Counter((finding.severity, finding.rule) for finding in result.findings)
        print_rows({"severity": severity, "rule": rule, "count": count} for (severity, rule), count in counts.items())
        tell(f"In full: `hangerdb findings --eta {result.document.doc_id}`")
