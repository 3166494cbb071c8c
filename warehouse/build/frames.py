"""Rows in and out of data frames, and frames into the warehouse."""

from collections.abc import Mapping
from typing import Any

import duckdb
import pandas as pd

from hangerdb.warehouse.build.structure import STORED

Row = dict[str, Any]
SEPARATOR = "\x1f"


def records(frame: pd.DataFrame) -> list[Row]:
    """The rows, with None for each missing value."""
    rows = frame.astype(object).where(frame.notna(), None).itertuples(index=False)
    return [dict(zip(frame.columns, row, strict=True)) for row in rows]


def insert_frame(
    connection: duckdb.DuckDBPyConnection, table: str, frame: pd.DataFrame, computed: Mapping[str, str]
) -> None:
    """Insert the rows. `computed` has the SQL of columns that are not taken as they are; one that is absent is NULL."""
    columns = STORED[table][1]
    # DuckDB scans text many times faster than Python lists.
    lists = [column.name for column in columns if column.type == "VARCHAR[]" and column.name in frame]
    joined = {name: pd.Series([SEPARATOR.join(items or ()) for items in frame[name]], frame.index) for name in lists}
    split = {name: f"if({name} = '', [], string_split({name}, chr({ord(SEPARATOR)})))" for name in lists}
    known = {**{str(name): f'"{name}"' for name in frame}, **split, **computed}
    expressions = [known.get(column.name, "NULL") for column in columns]
    connection.register("frame", frame.assign(**joined))
    connection.execute(f"INSERT INTO {table} SELECT {', '.join(expressions)} FROM frame")
    connection.unregister("frame")


def frame_of(rows: list[Row]) -> pd.DataFrame:
    """Rows as a frame that `insert_frame` takes. DuckDB casts each value to the type of its column."""
    names = dict.fromkeys(name for row in rows for name in row)
    return pd.DataFrame([[row.get(name) for name in names] for row in rows], columns=list(names), dtype=object)
