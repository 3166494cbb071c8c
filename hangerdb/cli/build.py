"""`hangerdb build`."""

import sys
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from hangerdb.api.build import BuildResult, build
from hangerdb.cli.common import DbOption, line_width, say, wrapped
from hangerdb.cli.output import print_rows, printable
from hangerdb.cli.progress import page_progress
from hangerdb.pipeline.encoding import as_text
from hangerdb.pipeline.readers.pdf import ENGINES
from hangerdb.warehouse.build.summary import DocumentSummary

ForceOption = Annotated[
    bool, typer.Option("--force", help="Replace a file that is no warehouse, or that holds tables of your own.")
]

PIPE_WIDTH = 100
NEXT = """
Try next:
  hangerdb select --joist 45x195 --down 6.5
  hangerdb capacity BB08 --blank 320 --width 60 --nailing full --fv 1900 --fax 900
  hangerdb sql "SELECT manufacturer, count(*) AS sizes FROM form_factors GROUP BY ALL ORDER BY 1"
  hangerdb findings --severity warning
  hangerdb export exports"""


def command(
    sources: Annotated[
        list[Path] | None,
        typer.Argument(help="PDFs, transcripts, profiles or folders. Default: ./raw_pdfs, else the starter set."),
    ] = None,
    db: DbOption = None,
    engine: Annotated[str, typer.Option(help=f"The PDF reader: {', '.join(ENGINES)}.")] = "pdfium",
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail on a table, correction, profile or issue that cannot be used.")
    ] = False,
    keep_going: Annotated[
        bool, typer.Option("--keep-going", help="Build without the files that fail. The exit status is still 1.")
    ] = False,
    force: ForceOption = False,
    verify: Annotated[
        bool | None,
        typer.Option(
            help="Read every PDF again with the other engines. Default: those on which they disagreed before."
        ),
    ] = None,
) -> None:
    """Read ETAs into a new warehouse.

    Example: hangerdb build raw_pdfs --strict
    """
    with page_progress() as progress:
        result = build(
            sources,
            db=db,
            engine=engine,
            strict=strict,
            keep_going=keep_going,
            force=force,
            verify=verify,
            progress=progress,
        )
    print_summary(result)
    if not sources:
        say(NEXT)
    if result.failures:
        raise typer.Exit(1)


def tell(text: str) -> None:
    """Sentences of a report. They are wrapped also in a file or a pipe, and may hold text from a document."""
    print(wrapped("\n".join(map(printable, as_text(text).split("\n"))), line_width(sys.stdout) or PIPE_WIDTH))


def print_summary(result: BuildResult, eta: str | None = None) -> None:
    """A line per document, or per issue of one ETA; then what the user should know about them."""
    documents = [document for document in result.documents if eta in (None, document.eta)]
    tell(f"Built {result.path}\n")
    print_rows(
        {
            "eta": document.eta,
            "issued": document.issued,
            "maker": document.manufacturer,
            "origin": document.origin,
            "tables": document.tables_loaded + document.tables_ignored + document.tables_unrecognised,
            "loaded": document.tables_loaded,
            "ignored": document.tables_ignored,
            "unrecognised": document.tables_unrecognised,
            "hangers": document.hangers,
            "findings": document.findings,
        }
        for document in documents
    )
    notes = [f"{document.doc_id}: {note}" for document in documents for note in _notes(document)]
    if any(document.origin == "extract" and document.is_current for document in documents):
        notes.append("An extract holds only tables, typeset from a transcript. Check against the official ETA.")
    tell("".join(f"\n{note}" for note in notes))
    print_warnings(result)


def print_warnings(result: BuildResult) -> None:
    """What the build has to say about its files."""
    for kind, messages in (("warning", result.warnings), ("left out", result.failures)):
        for message in messages:
            say(f"{kind}: {printable(as_text(message))}")


def _notes(document: DocumentSummary) -> list[str]:
    if document.held_back:
        return [f"held back: {document.held_back}. The earlier issue answers, flagged."]
    if not document.has_hanger_data:
        return ["no hanger data; its raw tables are kept."]
    notes = {
        "none": ["no profile: its tables are loaded, and capacities wait for one. `hangerdb add` drafts it."],
        "unconfirmed": ["capacities wait until its profile is confirmed: `hangerdb confirm`."],
        "carried_over": ["not confirmed: results are flagged until `hangerdb confirm`."],
    }.get(document.profile, [])
    if document.superseded_by:
        notes = [f"superseded by {document.superseded_by}; in schema history only."]
    elif document.later_issue:
        notes.append(f"outdated: an issue of {document.later_issue} exists.")
    if document.is_current and document.valid_until and document.valid_until < date.today():
        notes.append(f"expired on {document.valid_until}.")
    if document.stale_corrections:
        notes.append(
            f"{document.stale_corrections} stale correction(s): see `hangerdb findings --rule stale_correction`."
        )
    return notes
