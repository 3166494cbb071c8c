"""Data frames of rows, and the pandera schemas that the tables' definitions give."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa

from hangerdb.validation.rows import Row
from hangerdb.validation.schemas.base import PROVENANCE, Column, Table

DTYPES = {"VARCHAR": "str", "INTEGER": "Int64", "DOUBLE": "float64", "BOOLEAN": "boolean"}
"""Any other type is held as Python objects."""
_UNIQUE = pa.DataFrameSchema(checks=pa.Check(lambda frame: ~frame.duplicated(keep=False), name="duplicate_key"))


def make_frame(table: Table, columns: dict[str, list[Any]]) -> pd.DataFrame:
    """The frame of a table, but for the columns that name the document. A column that is not given is NULL."""
    size = max(map(len, columns.values()), default=0)
    filled = (*table.own_columns, *(PROVENANCE if table.keys else ()))
    return pd.DataFrame({each.name: _array(each, columns.get(each.name, [None] * size)) for each in filled}, copy=False)


def _array(column: Column, values: list[Any]) -> Any:
    if column.type == "DOUBLE":
        return np.array(values, dtype=float)
    if column.type in DTYPES:
        return pd.Series(values, dtype=DTYPES[column.type])
    return pd.Series(values, dtype=object)


@cache
def schema(table: Table) -> pa.DataFrameSchema:
    """What a table's definition demands of its values: limits, choices, and that required ones are there."""
    columns = {
        column.name: pa.Column(
            checks=[
                *([pa.Check.in_range(*column.limits)] if column.limits else []),
                *([pa.Check.isin(column.choices)] if column.choices else []),
            ],
            nullable=not column.required,
            required=False,
            description=column.description,
        )
        for column in table.own_columns
        if column.limits or column.choices or column.required
    }
    return pa.DataFrameSchema(columns, name=table.name, description=table.description)


def failures(checks: pa.DataFrameSchema, frame: pd.DataFrame) -> Iterator[tuple[str, int]]:
    """Run a schema on a frame, which its parsers change. Gives the check's name and the row of each failure case."""
    try:
        checks.validate(frame, lazy=True, inplace=True)
    except pa.errors.SchemaErrors as errors:
        for error in errors.schema_errors:
            if error.check_output is None:
                raise
            yield from ((error.check.name, index) for index in np.flatnonzero(~error.check_output.to_numpy()).tolist())


def duplicates(table: Table, rows: Sequence[Row]) -> list[Row]:
    """The rows that fail the check that a table's keys are unique."""
    keys = pd.DataFrame({"key": pd.Series([hash(tuple(map(row.get, table.keys))) for row in rows], dtype="int64")})
    return [rows[index] for _, index in failures(_UNIQUE, keys)] if len(rows) > 1 else []


def schema_failures(table: Table, rows: Sequence[Row]) -> Iterator[tuple[Row, Column]]:
    """Every value that fails its table's schema."""
    checked = {column.name: column for column in table.own_columns if column.name in schema(table).columns}
    values = {name: [row.get(name) for row in rows] for name in checked}
    # Each column costs pandera a millisecond, and most tables leave some unused.
    used = (name for name, column in checked.items() if column.required or values[name].count(None) < len(rows))
    frame = pd.DataFrame({name: np.array(values[name], float if checked[name].limits else object) for name in used})
    try:
        schema(table).validate(frame, lazy=True, inplace=True)
    except pa.errors.SchemaErrors as errors:
        for index, name in errors.failure_cases[["index", "column"]].itertuples(index=False):
            yield rows[index], checked[name]
