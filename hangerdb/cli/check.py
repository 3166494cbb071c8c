"""`hangerdb check`."""

from collections import Counter
from pathlib import Path
from typing import Annotated, Any

import typer

from hangerdb.api.check import ScheduleCheck, check
from hangerdb.cli.common import DbOption, JsonOption, say
from hangerdb.cli.conditions import with_conditions
from hangerdb.cli.output import Format, FormatOption, print_rows, printable

LISTED = 8


@with_conditions()
def command(
    schedule: Annotated[Path, typer.Argument(metavar="SCHEDULE", help="A CSV or XLSX file, a connection a row.")],
    *,
    nailing: Annotated[str, typer.Option(help="full or partial.")] = "full",
    conditions: dict[str, Any],
    as_of: Annotated[str | None, typer.Option(metavar="DATE", help="Use the issues in force on this day.")] = None,
    ignore: Annotated[list[str] | None, typer.Option(metavar="COLUMN", help="A column that holds no load.")] = None,
    format: FormatOption = Format.table,
    json: JsonOption = False,
    db: DbOption = None,
) -> None:
    """Check a list of connections. Exits with 1 unless all are ok. The options hold where a row is silent.

    Example: hangerdb check examples/schedule.csv --format csv
    """
    result = check(schedule, nailing=nailing, as_of=as_of, ignore=ignore or (), db=db, **conditions)
    say(f"Where a row is silent: {nailing} nailing, {result.defaults.describe()}")
    if json or format != Format.table:
        print_rows(map(vars, result), Format.json if json else format)
    else:
        sheets = ["sheet"] if len({row.sheet for row in result}) > 1 else []
        columns = [
            *sheets,
            "line",
            "id",
            "hanger",
            "nailing",
            "fastener",
            "utilisation",
            "verdict",
            "governing",
            "reason",
        ]
        print_rows(map(vars, result), columns=columns, decimals={"utilisation": 3})
        _print_notes(result)
    for note in result.notes:
        say(printable(f"{schedule}: {note}"))
    counts = Counter(row.verdict for row in result)
    say(f"{len(result)} checked: {', '.join(f'{count} {verdict}' for verdict, count in counts.most_common())}")
    if not result.ok:
        raise typer.Exit(1)


def _print_notes(result: ScheduleCheck) -> None:
    lines: dict[str, list[str]] = {}
    for row in result:
        for note in row.notes:
            lines.setdefault(note, []).append(str(row.line))
    if lines:
        print()
    for note, numbers in lines.items():
        more = f" and {len(numbers) - LISTED} more" if len(numbers) > LISTED else ""
        print(printable(f"Note (line {', '.join(numbers[:LISTED])}{more}): {note}"))
