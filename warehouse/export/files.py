"""Write a sheet as CSV or Parquet."""

import json
import re
import tempfile
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

import duckdb

from hangerdb.warehouse.cells import Dialect, write_csv
from hangerdb.warehouse.connection import literal
from hangerdb.warehouse.export.sheets import Sheet

DECIMAL = re.compile(r"\d+\.\d+")


def write_csv_file(path: Path, sheet: Sheet, dialect: Dialect) -> None:
    """Write the sheet as CSV."""
    with path.open("w", encoding=dialect.encoding, newline="") as stream:
        write_csv(stream, sheet.header, _with_numbers(sheet), dialect)


def _with_numbers(sheet: Sheet) -> Sequence[Sequence[Any]]:
    """A suggested 12.5 takes the decimal mark of the file: a German spreadsheet would make it the 12th of May."""
    if "suggestion" not in sheet.header:
        return sheet.rows
    at = sheet.header.index("suggestion")
    return [
        (*row[:at], Decimal(row[at]), *row[at + 1 :]) if DECIMAL.fullmatch(row[at] or "") else row for row in sheet.rows
    ]


def write_parquet_file(path: Path, sheet: Sheet) -> None:
    """Write the sheet as Parquet, with its types and lists. DuckDB takes the rows in fastest as JSON."""
    header = sheet.header
    types = ", ".join(f"{literal(column.name)}: {literal(column.type)}" for column in sheet.columns)
    with tempfile.TemporaryDirectory() as folder, duckdb.connect(config={"threads": 1}) as connection:
        lines = Path(folder) / "rows.json"
        lines.write_text(
            "".join(json.dumps(dict(zip(header, row, strict=True)), default=str) + "\n" for row in sheet.rows)
        )
        rows = f"read_json({literal(lines)}, format = 'newline_delimited', columns = {{{types}}})"
        connection.execute(f"COPY (FROM {rows}) TO {literal(path.absolute())} (FORMAT parquet)")
