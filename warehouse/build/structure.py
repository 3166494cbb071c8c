"""The schemas, tables, views and comments of a warehouse file, from the table definitions."""

from collections.abc import Iterator, Sequence

from hangerdb.validation.schemas import TABLES, observations
from hangerdb.validation.schemas.base import DOC_ID, Column
from hangerdb.validation.schemas.documents import CHANGES, DOCUMENTS, PROFILE_FACTS, RAW_CELLS, RAW_TABLES, RAW_TEXT
from hangerdb.warehouse.connection import literal

Definition = tuple[str, Sequence[Column]]

HISTORY: dict[str, Definition] = {
    "documents": ("One row per issue of an ETA, with what it was read from.", DOCUMENTS),
    **{name: (table.description, table.columns) for name, table in TABLES.items()},
    "changes": ("What an issue changed against the one before it: rows, values and text.", CHANGES),
    "profile_facts": ("What the profile says of each issue, in words.", PROFILE_FACTS),
}
"""Tables of `history`. Each has a view in `main` of the current issues."""

OTHERS: dict[str, Definition] = {
    "raw.tables": ("Every table of every document as read, and what became of it.", RAW_TABLES),
    "raw.cells": ("Every cell as read. A spanning cell stands once, at its top left position.", RAW_CELLS),
    "raw.text": ("The text outside the tables, without page headers and footers.", RAW_TEXT),
    **observations.TABLES,
    "meta.build": (
        "What wrote this file.",
        (
            Column("format_version", "INTEGER", "Version of the file's layout."),
            Column("hangerdb_version", "VARCHAR", "Version of the program."),
            Column("engine", "VARCHAR", "The PDF reader."),
            Column("home", "VARCHAR", "The folder in which this file lay at the time of the build."),
            Column("folder", "VARCHAR", "The project's folder at that time: where decisions are written."),
        ),
    ),
    "meta.sources": (
        "The files that were read: documents, and the user's profiles and product lists.",
        (
            Column(DOC_ID.name, "VARCHAR", "The issue that is loaded from the file, if any."),
            Column("path", "VARCHAR", "Where the file was at the time of the build."),
            Column("sha256", "VARCHAR", "Hash of its content."),
            Column("verified", "BOOLEAN", "Whether the other engines read it again."),
            Column("kind", "VARCHAR", "document, passed_over (another of the same issue), profile or product_list."),
            Column("passed_over_for", "VARCHAR", "The issue of a document that was passed over."),
        ),
    ),
    "meta.objects": (
        "What the build put in this file. A later build does not replace a file that holds more, short of --force.",
        (Column("name", "VARCHAR", "A table, column, view or macro."),),
    ),
}

STORED = {f"history.{name}": definition for name, definition in HISTORY.items()} | OTHERS


def statements() -> Iterator[str]:
    """The SQL that makes an empty warehouse, but for the equations."""
    for schema in ("history", "raw", "meta"):
        yield f"CREATE SCHEMA {schema}"
    for name, (description, columns) in STORED.items():
        listed = ", ".join(f'"{column.name}" {column.type}' for column in columns)
        yield f"CREATE TABLE {name} ({listed})"
        yield from _comments("TABLE", name, description, columns)
    for name, (description, columns) in HISTORY.items():
        current = (
            "is_current" if name == "documents" else "doc_id IN (SELECT doc_id FROM history.documents WHERE is_current)"
        )
        yield f"CREATE VIEW main.{name} AS SELECT * FROM history.{name} WHERE {current}"
        yield from _comments("VIEW", f"main.{name}", description, columns)
    for name, (description, columns, query) in observations.VIEWS.items():
        yield f"CREATE VIEW {name} AS {query}"
        yield from _comments("VIEW", name, description, columns)


def _comments(kind: str, name: str, description: str, columns: Sequence[Column]) -> Iterator[str]:
    yield f"COMMENT ON {kind} {name} IS {literal(description)}"
    for column in columns:
        yield f'COMMENT ON COLUMN {name}."{column.name}" IS {literal(column.description)}'
