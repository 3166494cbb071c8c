"""What a warehouse file says of itself: its views, tables and macros, with their comments."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

from hangerdb.warehouse.connection import Warehouse

RELATIONS = """
SELECT schema_name, view_name, 'view', comment FROM duckdb_views() WHERE database_name = current_database()
    AND NOT internal
UNION ALL
SELECT schema_name, table_name, 'table', comment FROM duckdb_tables() WHERE database_name = current_database()
"""
COLUMNS = """
SELECT schema_name, table_name, column_name, data_type, comment FROM duckdb_columns()
WHERE database_name = current_database() ORDER BY column_index
"""
MACROS = """
SELECT schema_name, function_name, replace(function_type, '_', ' '), comment, parameters FROM duckdb_functions()
WHERE database_name = current_database() AND NOT internal
"""


@dataclass(frozen=True)
class ColumnDefinition:
    """A column of a view or table."""

    name: str
    type: str
    comment: str


@dataclass(frozen=True)
class Definition:
    """A view, table or macro of the warehouse."""

    schema: str
    name: str
    kind: Literal["view", "table", "macro", "table macro"]
    comment: str
    columns: tuple[ColumnDefinition, ...] = ()
    parameters: tuple[str, ...] = ()

    @property
    def sql_name(self) -> str:
        """The name as a query writes it."""
        return self.name if self.schema == "main" else f"{self.schema}.{self.name}"

    @property
    def signature(self) -> str:
        """The name, and a macro's parameters."""
        return self.sql_name if self.columns else f"{self.sql_name}({', '.join(self.parameters)})"


def relations(warehouse: Warehouse) -> list[Definition]:
    """All views and tables, those of schema `main` first."""
    columns = defaultdict(list)
    for schema, relation, name, type_, comment in warehouse.connection.execute(COLUMNS).fetchall():
        columns[schema, relation].append(ColumnDefinition(name, type_, comment or ""))
    return _ordered(
        Definition(schema, name, kind, comment or "", tuple(columns[schema, name]))
        for schema, name, kind, comment in warehouse.connection.execute(RELATIONS).fetchall()
    )


def macros(warehouse: Warehouse) -> list[Definition]:
    """All macros, those of schema `main` first."""
    return _ordered(
        Definition(schema, name, kind, comment or "", parameters=tuple(parameters))
        for schema, name, kind, comment, parameters in warehouse.connection.execute(MACROS).fetchall()
    )


def _ordered(definitions: Iterable[Definition]) -> list[Definition]:
    return sorted(definitions, key=lambda found: (found.schema != "main", found.schema, found.name))


def near_names(name: str, known: Iterable[str]) -> list[str]:
    """Up to five known names that are spelt like this one or contain it, the nearest first."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    wanted = name.casefold()
    containing = sorted((folded for folded in by_folded if len(wanted) > 1 and wanted in folded), key=len)
    found = dict.fromkeys(get_close_matches(wanted, by_folded, n=3) + containing)
    return [by_folded[folded] for folded in found][:5]


def did_you_mean(names: list[str]) -> str:
    """A sentence to append that offers the names; nothing if there are none."""
    return f" Did you mean {', '.join(names)}?" if names else ""
