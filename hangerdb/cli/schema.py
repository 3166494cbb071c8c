"""`hangerdb schema`."""

import shutil
import textwrap
from collections.abc import Iterator
from typing import Annotated

import typer

from hangerdb.api.schema import schema
from hangerdb.cli.common import DbOption
from hangerdb.cli.output import Format, FormatOption, print_rows, printable, table_lines
from hangerdb.warehouse.definitions import ColumnDefinition, Definition

INDENT = "    "


def command(
    name: Annotated[str | None, typer.Argument(help="A view, macro, column or schema. Default: all.")] = None,
    brief: Annotated[bool, typer.Option("--brief", help="Leave out the columns.")] = False,
    format: FormatOption = Format.table,
    db: DbOption = None,
) -> None:
    """Print the views, columns and macros of the warehouse, with what each means.

    Example: hangerdb schema form_factors
    """
    definitions = schema(name, db=db)
    if brief or format != Format.table:
        rows = [row for found in definitions for row in _rows(found) if not (brief and row["column"])]
        print_rows(rows, format, columns=["name", "kind", "comment"] if brief else None)
    else:
        print("\n\n".join("\n".join(_lines(found, definitions)) for found in definitions))


def _rows(found: Definition) -> Iterator[dict[str, str | None]]:
    parameters = ", ".join(found.parameters) or None
    own = {"name": found.sql_name, "kind": found.kind, "parameters": parameters, "column": None, "type": None}
    yield own | {"comment": found.comment}
    for column in found.columns:
        yield own | {"column": column.name, "type": column.type, "comment": column.comment}


def _lines(found: Definition, shown: list[Definition]) -> Iterator[str]:
    width = max(shutil.get_terminal_size((120, 0)).columns, 60)
    yield from textwrap.wrap(printable(f"{found.signature}  [{found.kind}]"), width, subsequent_indent=INDENT * 2)
    yield from textwrap.wrap(printable(found.comment), width, initial_indent=INDENT, subsequent_indent=INDENT)
    first = next(other for other in shown if (other.name, other.columns) == (found.name, found.columns))
    if found.columns and first is not found:
        yield f"{INDENT}Its columns are those of {printable(first.sql_name)}."
    elif found.columns:
        rows = [_described(column) for column in found.columns]
        yield from (
            INDENT + line for line in table_lines(["column", "type", "meaning"], rows, width=width - len(INDENT))
        )


def _described(column: ColumnDefinition) -> tuple[str, str, str]:
    """A struct's fields follow the meaning, where there is room for them."""
    if column.type.startswith("STRUCT("):
        fields, _, brackets = column.type.removeprefix("STRUCT(").rpartition(")")
        return column.name, f"STRUCT{brackets}", f"{column.comment} Fields: {fields}."
    return column.name, column.type, column.comment
