"""Rows become one data frame per table, each checked against the pandera schema of its definition."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa

from pipeline.errors import HangerdbError
from validation.schemas.base import PROVENANCE, Column, Table

DTYPES = {"VARCHAR": "str", "INTEGER": "Int64", "DOUBLE": "float64", "BOOLEAN": "boolean"}
"""Any other type is held as Python objects."""


def frame_columns(table: Table) -> tuple[Column, ...]:
    """The columns that validation fills. The loader adds those that name the document."""
    return (*table.own_columns, *(PROVENANCE if table.keys else ()))


def make_frame(table: Table, columns: dict[str, list[Any]]) -> pd.DataFrame:
    """The checked frame of a table. A column that is not given is NULL."""
    size = max(map(len, columns.values()), default=0)
    arrays = {column.name: _array(column, columns.get(column.name, [None] * size)) for column in frame_columns(table)}
    frame = pd.DataFrame(arrays, copy=False)
    if size:
        try:
            schema(table).validate(frame, lazy=True, inplace=True)
        except pa.errors.SchemaErrors as error:
            cases = error.failure_cases[["column", "check", "failure_case"]].head(3).to_dict("records")
            raise HangerdbError(f"{table.name} does not meet its schema: {cases}") from error
    return frame


def _array(column: Column, values: list[Any]) -> Any:
    if column.type == "DOUBLE":
        return np.array(values, dtype=float)
    if column.type in DTYPES:
        return pd.array(values, dtype=DTYPES[column.type])
    return pd.Series(values, dtype=object)


@cache
def schema(table: Table) -> pa.DataFrameSchema:
    """Types, choices and limits. A row may break a limit or lack a value only where its status says so."""
    columns = {
        column.name: pa.Column(
            DTYPES.get(column.type),
            pa.Check.isin(column.choices) if column.choices else None,
            nullable=not column.required or (bool(table.keys) and column not in PROVENANCE),
            description=column.description,
        )
        for column in frame_columns(table)
    }

    def trusted_rows_are_sound(frame: pd.DataFrame) -> bool:
        trusted = ~frame["status"].isin(("suspect", "missing")).to_numpy()
        return not any(_unsound(column, frame[column.name])[trusted].any() for column in table.own_columns)

    checks = [pa.Check(trusted_rows_are_sound)] if table.keys else []
    return pa.DataFrameSchema(columns, checks=checks, strict=True, name=table.name, description=table.description)


def _unsound(column: Column, values: "pd.Series[Any]") -> Any:
    unsound = values.isna().to_numpy() if column.required else np.zeros(len(values), dtype=bool)
    if column.limits:
        numbers = values.to_numpy(dtype=float, na_value=np.nan)
        unsound = unsound | (numbers < column.limits[0]) | (numbers > column.limits[1])
    return unsound
