"""`hangerdb diff`."""

from collections.abc import Sequence
from typing import Annotated

import typer

from hangerdb.api.diff import diff
from hangerdb.cli.common import DbOption, JsonOption, print_json, say
from hangerdb.cli.output import Format, FormatOption, print_rows
from hangerdb.warehouse.diff.changes import COLUMNS, Change, sections
from hangerdb.warehouse.diff.snapshot import CAPACITIES, CONDITIONS


def command(
    eta: Annotated[str, typer.Argument(help="The ETA: ETA-23/0235 or 23/0235.")],
    old: Annotated[str | None, typer.Option(metavar="DATE", help="Default: the issue before the new one.")] = None,
    new: Annotated[str | None, typer.Option(metavar="DATE", help="Default: the latest issue.")] = None,
    format: FormatOption = Format.table,
    as_json: JsonOption = False,
    db: DbOption = None,
) -> None:
    """Show what changed from one issue of an ETA to the next: first of all, the capacities that went down.

    Example: hangerdb diff ETA-23/0235 --format csv
    """
    result = diff(eta, old=old, new=new, db=db)
    if result.old is None:
        say(f"The warehouse has no issue before {result.new}: there is nothing to compare.")
    if as_json or format == Format.json:
        print_json([change.as_dict() for change in result.changes])
    elif format == Format.csv:
        print_rows((change.as_dict() for change in result.changes), format, columns=COLUMNS)
    elif result.old:
        print(f"{result.old} -> {result.new}")
        print_changes(result.changes)


def print_changes(changes: Sequence[Change], most: int | None = None) -> None:
    """A table for each kind of change, of at most `most` rows."""
    if not changes:
        print("No size and no value differs.")
    for title, listed in sections(changes).items():
        print(f"\n{title}: {len(listed)}")
        rows = [_shown(change) for change in listed[:most]]
        print_rows(rows, columns=[name for name in rows[0] if any(row[name] is not None for row in rows)])
        if len(rows) < len(listed):
            print(f"... and {len(listed) - len(rows)} more")
    if any(change.view == CAPACITIES for change in changes):
        print(f"\nCapacities are characteristic, for {CONDITIONS.describe()}")


def _shown(change: Change) -> dict[str, object]:
    return {
        "view": change.view,
        "row": change.label,
        "field": change.field,
        "old": change.old,
        "new": change.new,
        "by": None if change.percent is None else f"{change.percent:+.1f}%",
        "status": change.status,
        "source": change.source,
    }
