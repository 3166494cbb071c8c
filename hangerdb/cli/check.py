"""`hangerdb check`."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from hangerdb.api.check import check
from hangerdb.cli.common import DbOption, JsonOption, say, show
from hangerdb.cli.conditions import with_conditions
from hangerdb.cli.output import Format, FormatOption, print_rows, printable
from hangerdb.warehouse.schedule.results import CheckedRow, ScheduleCheck, column_for, names_of

COLUMNS = ("line", "id", "hanger", "nailing", "fastener", "utilisation", "verdict", "governing")
NOT_CHECKED = "Not checked:"


@with_conditions()
def command(
    schedule: Annotated[Path, typer.Argument(metavar="SCHEDULE", help="A CSV or XLSX file, a connection a row.")],
    *,
    choose: Annotated[bool, typer.Option("--choose", help="Pick a hanger for each row that names none.")] = False,
    manufacturer: Annotated[str | None, typer.Option(metavar="NAME", help="Pick from this maker only.")] = None,
    report: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Write the job's report (.html) or the results (.xlsx). May be repeated."),
    ] = None,
    project: Annotated[str, typer.Option(metavar="NAME", help="The project, for the report.")] = "",
    author: Annotated[str, typer.Option(metavar="NAME", help="The author, for the report.")] = "",
    nailing: Annotated[str | None, typer.Option(help="full or partial. Default: full; --choose tries both.")] = None,
    conditions: dict[str, Any],
    as_of: Annotated[str | None, typer.Option(metavar="DATE", help="Use the issues in force on this day.")] = None,
    since: Annotated[
        str | None,
        typer.Option(metavar="DATE", help="Compare with the issues of this day. Default: the previous ones."),
    ] = None,
    ignore: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN", help="Pass over a column, a sheet or 'line 3'.")
    ] = None,
    format: FormatOption = Format.table,
    json: JsonOption = False,
    db: DbOption = None,
) -> None:
    """Check a list of connections. Exits with 1 unless all are ok. The options hold where a row is silent.

    Example: hangerdb check examples/schedule.csv --format csv
    """
    result = check(
        schedule,
        nailing=nailing,
        as_of=as_of,
        since=since,
        ignore=ignore or (),
        choose=choose,
        manufacturer=manufacturer,
        report=report,
        project=project,
        author=author,
        db=db,
        **conditions,
    )
    pattern = f"{nailing or 'full'} nailing{' (either, for a chosen hanger)' if choose and not nailing else ''}"
    say(f"Where a row is silent: {pattern}, {result.defaults.describe()}")
    if json or format == Format.json:
        print_rows((vars(row) | {"requirements": list(map(asdict, row.requirements))} for row in result), Format.json)
    elif format == Format.csv:
        print_rows((vars(row) | {"requirements": _not_met(row)} for row in result), format)
    else:
        sheets = ["sheet"] if len({row.sheet for row in result}) > 1 else []
        approval = ["approval"] if any(row.approval for row in result) else []
        print_rows(map(_in_table, result), columns=[*sheets, *COLUMNS, *approval], decimals={"utilisation": 3})
        for line in _remarks(result):
            show(printable(line))
    for note in result.notes:
        say(printable(f"{schedule}: {note}"))
    for path in report or ():
        say(f"Wrote {path}")
    counts = Counter(row.verdict for row in result)
    say(f"{len(result)} checked: {', '.join(f'{count} {verdict}' for verdict, count in counts.most_common())}")
    if result.turned:
        say(printable(f"Passed under the earlier issue, and no longer do: {names_of(result.turned, None)}"))
    if not result.ok:
        raise typer.Exit(1)


def _in_table(row: CheckedRow) -> dict[str, Any]:
    hanger = f"{row.hanger} ({row.named_as})" if row.named_as else row.hanger
    return vars(row) | {"hanger": hanger, "approval": row.approval and row.approval.split()[0].rstrip(":")}


def _not_met(row: CheckedRow) -> list[str]:
    return [f"{one.name}: {one.outcome}" for one in row.requirements if one.outcome != "met"]


def _remarks(result: ScheduleCheck) -> Iterator[str]:
    """What stands under the table. Each remark is made once, with the rows that it concerns."""
    groups: dict[str, dict[str, list[CheckedRow]]] = {}
    for row in result:
        remarks: dict[str, list[str | None]] = {
            "Reasons:": [row.reason],
            "Changed by a new issue:": [row.change],
            "Chosen, as `select` recommends:": [row.hanger if row.chosen else None],
            "Forces on one anchor:": [_anchor_forces(row)],
            NOT_CHECKED: [],
            "Text that was not used, and that you must judge:": [*row.remarks] if row.verdict == "ok" else [],
            "Notes:": [
                "The capacity is a lower bound." if row.lower_bound else None,
                *row.notes,
                f"The ETA is {row.approval}." if row.approval and row.approval.startswith("outdated") else None,
            ],
        }
        for heading, texts in remarks.items():
            group = groups.setdefault(heading, {})
            for text in filter(None, texts):
                group.setdefault(text, []).append(row)
    groups[NOT_CHECKED] = _open_points(result)
    for heading, group in groups.items():
        yield from ("", heading) if group else ()
        yield from (f"- {result.names(rows)}: {text}" for text, rows in group.items())


def _open_points(result: ScheduleCheck) -> dict[str, list[CheckedRow]]:
    """The requirements that were not checked. Those that wait for the joist or the header are named together."""
    found: dict[str, list[CheckedRow]] = {}
    members: dict[str, tuple[dict[str, None], dict[int, CheckedRow]]] = {}
    for one, rows in result.open_points():
        if one.outcome == "not_checked" and one.needs in ("joist", "header"):
            titles, waiting = members.setdefault(one.needs, ({}, {}))
            titles[one.title.lower()] = None
            waiting |= {id(row): row for row in rows}
        elif one.outcome == "not_checked":
            advice = f". Give {column_for(one.needs)}" if one.needs else ""
            found[f"{one.title.lower()}: {one.detail}{advice}"] = rows
    return {
        f"{', '.join(titles)}. Give the {needs}'s size in {column_for(needs)}": [r for r in result if id(r) in waiting]
        for needs, (titles, waiting) in members.items()
    } | found


def _anchor_forces(row: CheckedRow) -> str | None:
    forces = {"shear": row.anchor_shear_kn, "tension": row.anchor_tension_kn}
    return ", ".join(f"{name} {force:.2f} kN" for name, force in forces.items() if force) or None
