"""`hangerdb compare`."""

from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any

import typer

from hangerdb.api.compare import TOLERANCE_PERCENT, ComparedValue, Comparison, compare
from hangerdb.cli.common import DbOption, say, show
from hangerdb.cli.conditions import number_option, with_conditions
from hangerdb.cli.output import Format, FormatOption, print_rows, printable
from hangerdb.pipeline.errors import UsageError

SHOWN = ("verdict", "product", "hanger", "nailing", "direction", "fastener", "published_kn", "eta_kn", "ratio", "see")
WORDS = {
    "too_high": "too high",
    "not_allowed": "not allowed by the ETA",
    "unconfirmed": "not confirmed",
    "not_found": "not found in the ETA",
    "unreadable": "not readable",
    "lower": "lower than the ETA's",
    "agrees": "in agreement",
}


@with_conditions()
def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The published load table, as CSV or .xlsx.")],
    *,
    manufacturer: Annotated[str | None, typer.Option(help="Whose table it is, if its names do not say.")] = None,
    eta: Annotated[str | None, typer.Option(help="Compare with this ETA only.")] = None,
    nailing: Annotated[str, typer.Option(help="full or partial, where the file does not say.")] = "full",
    design: Annotated[bool, typer.Option("--design", help="They are design values, unless the file says.")] = False,
    tolerance: Annotated[float, number_option("Allowed difference, besides rounding.", "PERCENT")] = TOLERANCE_PERCENT,
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="HEADING=WORDS", help="What a column holds, such as 'R2,k=lateral'. May be repeated."),
    ] = None,
    conditions: dict[str, Any],
    format: FormatOption = Format.table,
    db: DbOption = None,
) -> None:
    """Compare a maker's published load table with what the ETA gives. Values that are too high come first.

    Example: hangerdb compare published.csv --timber C24
    """
    if wrong := [text for text in column or () if "=" not in text]:
        raise UsageError(f"--column takes HEADING=WORDS, such as 'R2,k=lateral', not {wrong[0]!r}")
    result = compare(
        file,
        manufacturer=manufacturer,
        eta=eta,
        nailing=nailing,
        design=design,
        tolerance=tolerance,
        columns=dict(text.rsplit("=", 1) for text in column or ()),
        db=db,
        **conditions,
    )
    if format == Format.table:
        _print_table(result)
    else:
        print_rows(map(vars, result), format, columns=[field.name for field in fields(ComparedValue)])
    tell = show if format == Format.table else say
    counts = ", ".join(f"{count} {WORDS[verdict]}" for verdict, count in result.counts.items())
    tell(f"{len(result)} values: {counts}.")
    if result.assumed:
        tell(f"Taken where the file does not say: {', '.join(result.assumed)}.")
    if result.ignored:
        tell(printable(f"Not compared, since they hold no capacities: {', '.join(result.ignored)}."))
    for text in result.unread:
        say(printable(f"{file}: not read: {text}"))
    if not result.passed:
        raise typer.Exit(1)


def _print_table(result: Comparison) -> None:
    """Many values have the same reason, so the reasons stand below the table."""
    numbers: dict[str, int] = {}
    rows = []
    for one in result:
        reason = f"{one.source}: {one.reason}" if one.verdict == "unreadable" else one.reason
        rows.append(vars(one) | {"see": f"{numbers.setdefault(reason, len(numbers) + 1)})" if reason else None})
    print_rows(rows, columns=SHOWN, decimals={"published_kn": 2, "eta_kn": 2, "ratio": 2})
    print()
    for reason, number in numbers.items():
        show(printable(f"{number}) {reason}"))
