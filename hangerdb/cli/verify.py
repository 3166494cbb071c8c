"""`hangerdb verify`."""

from typing import Annotated

import typer

from hangerdb.api.build import BuildResult
from hangerdb.api.verify import verify
from hangerdb.cli.build import ForceOption
from hangerdb.cli.common import DbOption, JsonOption, print_json, say
from hangerdb.cli.output import print_rows
from hangerdb.cli.progress import page_progress
from hangerdb.pipeline.extras import install_command
from hangerdb.pipeline.readers import scan


def command(
    eta: Annotated[str | None, typer.Argument(help="Only this ETA. Default: all.")] = None,
    db: DbOption = None,
    force: ForceOption = False,
    as_json: JsonOption = False,
) -> None:
    """Check every numeric cell against pdfplumber, camelot and the rendered page. Disagreements become findings.

    Example: hangerdb verify ETA-23/0235
    """
    with page_progress() as progress:
        result = verify(eta, db=db, force=force, progress=progress)
    if as_json:
        print_json(_counts(result))
    else:
        print_verification(result)
    if any(counts["disagreements"] for counts in result.verification.values()):
        say(
            "The readings disagree: see `hangerdb findings --rule engines_disagree` "
            "and `hangerdb findings --rule page_disagrees`."
        )
        raise typer.Exit(1)


def print_verification(result: BuildResult) -> None:
    """The counts of numeric cells, per document."""
    if result.verification:
        print_rows(_counts(result))
    if any(counts["page_compared"] for counts in result.verification.values()) and not scan.is_installed():
        say(f"To have the numbers read from the rendered page too, install the extra [ocr]: {install_command('ocr')}")
    if not any(count for counts in result.verification.values() for count in counts.values()):
        say("Nothing was verified: the other engines need a PDF with a text layer and numbers in tables.")


def _counts(result: BuildResult) -> list[dict[str, object]]:
    return [{"doc_id": doc_id, **counts} for doc_id, counts in result.verification.items()]
