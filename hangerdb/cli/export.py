"""`hangerdb export`."""

import re
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from hangerdb.api.export import export
from hangerdb.cli.common import DbOption, say, show
from hangerdb.cli.conditions import decimal, with_conditions
from hangerdb.cli.output import print_rows, printable


class FileFormat(StrEnum):
    """What the tables are written as."""

    csv = "csv"
    xlsx = "xlsx"
    parquet = "parquet"
    pdf = "pdf"


@with_conditions(without=("timber", "fastener"))
def command(
    directory: Annotated[Path, typer.Argument(metavar="DIR", help="Where the manufacturers' folders go.")],
    *,
    manufacturer: Annotated[list[str] | None, typer.Option(help="Only this manufacturer. May be repeated.")] = None,
    eta: Annotated[list[str] | None, typer.Option(help="Only this ETA. May be repeated.")] = None,
    family: Annotated[list[str] | None, typer.Option(help="Only this product family. May be repeated.")] = None,
    timber: Annotated[list[str] | None, typer.Option(help="For the load table. Default: C24. May be repeated.")] = None,
    fastener: Annotated[
        list[str] | None, typer.Option(help="For the load table. Default: one that fits. May be repeated.")
    ] = None,
    widths: Annotated[str, typer.Option(metavar="45,60,...", help="For size ranges. Default: the usual ones.")] = "",
    listed_only: Annotated[
        bool, typer.Option("--listed-only", help="Only articles, and sizes that the ETA lists.")
    ] = False,
    design: Annotated[bool, typer.Option("--design", help="Add design values.")] = False,
    conditions: dict[str, Any],
    format: Annotated[FileFormat, typer.Option(case_sensitive=False, help="The kind of file.")] = FileFormat.csv,
    locale: Annotated[str | None, typer.Option(help="The catalogue's language, and CSV to suit: de, fr, ...")] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace files that you have edited or put there.")] = False,
    db: DbOption = None,
) -> None:
    """Write one folder per manufacturer: a catalogue, a load table, its data and the findings in its ETA.

    Example: hangerdb export out --manufacturer ESSVE --timber C24 --timber GL24h --locale sv
    """
    folders = export(
        directory,
        manufacturer=manufacturer,
        eta=eta,
        family=family,
        timber=timber,
        fastener=fastener,
        widths=[decimal(width) for width in re.split(r"[,;\s]+", widths) if width],
        listed_only=listed_only,
        design=design or not conditions.keys().isdisjoint(("duration", "gamma_m", "gamma_m_steel", "service_class")),
        format=format,
        locale=locale,
        force=force,
        db=db,
        **conditions,
    )
    print_rows(
        {
            "folder": str(folder.path),
            "files": len(folder.files),
            "catalogue_rows": folder.rows["catalogue"],
            "load_table_rows": folder.rows.get("load_table"),
            "findings": folder.rows["findings"],
        }
        for folder in folders
    )
    for folder in folders:
        if format == FileFormat.pdf:
            show(printable(f"Wrote {folder.files[0]}"))
        if folder.unmatched:
            names = ", ".join(folder.unmatched[:10]) + (", ..." if len(folder.unmatched) > 10 else "")
            say(printable(f"{folder.path}: not in the catalogue: {names}. The view `products` says why."))
        if folder.removed:
            names = ", ".join(path.name for path in folder.removed)
            say(f"{folder.path}: removed what an earlier export of other data left: {names}")
