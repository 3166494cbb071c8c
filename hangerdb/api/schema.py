"""`hangerdb.schema`."""

from dataclasses import replace

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.connection import Database, opened
from hangerdb.warehouse.definitions import Definition, did_you_mean, macros, near_names, relations


def schema(name: str | None = None, *, db: Database = None) -> list[Definition]:
    """The views, tables and macros of the warehouse, with the comments that the file holds.

    `name` picks one of them, a whole schema (`raw`), or a column wherever it occurs (`k_h1`).
    """
    with opened(db) as warehouse:
        definitions = relations(warehouse) + macros(warehouse)
    if name is None:
        return definitions
    if found := _named(definitions, name.strip().lower()):
        return found
    known = [found.sql_name for found in definitions] + [c.name for found in definitions for c in found.columns]
    raise UsageError(f"there is no view, column or macro {name}.{did_you_mean(near_names(name, known))}")


def _named(definitions: list[Definition], name: str) -> list[Definition]:
    with_column = [
        replace(found, columns=(column,))
        for found in definitions
        for column in found.columns
        if name in (column.name, f"{found.sql_name}.{column.name}")
    ]
    return (
        [found for found in definitions if name in (found.sql_name, f"{found.schema}.{found.name}", found.schema)]
        or [found for found in definitions if name == found.name]
        or with_column
    )
