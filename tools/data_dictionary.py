"""Write docs/data-dictionary.md from the comments of an empty warehouse: `python -m tools.data_dictionary`."""

import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from hangerdb.api.schema import schema
from hangerdb.validation.schemas.base import DOC_ID, DOCUMENT, PROVENANCE
from hangerdb.warehouse.build.load import Content, write_warehouse
from hangerdb.warehouse.definitions import ColumnDefinition, Definition

PAGE = Path(__file__).parents[1] / "docs" / "data-dictionary.md"
SHARED = [ColumnDefinition(column.name, column.type, column.description) for column in (*DOCUMENT, *PROVENANCE, DOC_ID)]
INTRODUCTION = """\
# Data dictionary

The views, tables and macros of the warehouse, as `hangerdb schema` prints them. [SQL](sql.md) shows how to query them.
`python -m tools.data_dictionary` writes this page from the definitions that also build the file.

A view in schema `main` shows the current issues. The table of the same name in `history` has all issues.

## Columns of every data view
"""


def page() -> str:
    """The text of the page."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "empty.duckdb"
        write_warehouse(path, Content())
        definitions = schema(db=path)
    in_main = {found.name for found in definitions if found.schema == "main"}
    relations = [
        found for found in definitions if found.columns and (found.schema != "history" or found.name not in in_main)
    ]
    macros = [found for found in definitions if not found.columns]
    parts = [INTRODUCTION, _columns(SHARED)]
    for name in dict.fromkeys(found.schema for found in relations):
        parts += [f"## Schema {name}\n", *(_relation(found) for found in relations if found.schema == name)]
    for name in dict.fromkeys(found.schema for found in macros):
        rows = [(f"`{found.signature}`", found.kind, found.comment) for found in macros if found.schema == name]
        parts += [f"## Macros in {name}\n", _table(("macro", "kind", "meaning"), rows)]
    return "\n".join(parts)


def _relation(found: Definition) -> str:
    is_data = set(SHARED) <= set(found.columns)
    own = [column for column in found.columns if not (is_data and column in SHARED)]
    note = " It also has the [columns of every data view](#columns-of-every-data-view)." if is_data else ""
    return f"### {found.sql_name}\n\n{_escaped(found.comment)}{note}\n\n{_columns(own)}"


def _columns(columns: Iterable[ColumnDefinition]) -> str:
    return _table(("column", "type", "meaning"), [(f"`{c.name}`", c.type, c.comment) for c in columns])


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(map(_escaped, row))} |\n" for row in (header, ["---"] * len(header), *rows))


def _escaped(text: str) -> str:
    return " ".join(text.split()).replace("|", r"\|").replace("*", r"\*").replace("<", "&lt;")


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
