"""Write a sheet as CSV or Parquet."""

import json
import tempfile
from pathlib import Path

import duckdb

from warehouse.cells import Dialect, write_csv
from warehouse.connection import literal
from warehouse.export.sheets import Sheet


def write_csv_file(path: Path, sheet: Sheet, dialect: Dialect) -> None:
    """Write the sheet as CSV."""
    with path.open("w", encoding=dialect.encoding, newline="") as stream:
        write_csv(stream, sheet.header, sheet.rows, dialect)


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
