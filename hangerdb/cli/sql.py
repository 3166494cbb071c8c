"""`hangerdb sql`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from hangerdb.cli.common import DbOption, say
from hangerdb.cli.output import Format, FormatOption, print_rows
from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.query import column_names, executed


def command(
    query: Annotated[str | None, typer.Argument(help="The query, a .sql file, or - for standard input.")] = None,
    file: Annotated[Path | None, typer.Option("--file", "-f", help="Read the query from this file.")] = None,
    format: FormatOption = Format.table,
    db: DbOption = None,
) -> None:
    """Run one read-only SQL query on the warehouse. `hangerdb schema` lists the views and macros.

    Example: hangerdb sql "SELECT manufacturer, count(*) AS hangers FROM hangers GROUP BY ALL"
    """
    text = _query_text(query, file)
    with Warehouse(db) as warehouse, executed(warehouse, text) as result:
        names = column_names(result)
        rows = [dict(zip(names, row, strict=True)) for row in result.fetchall()]
    if format == Format.table and names == ["explain_key", "explain_value"]:
        print("\n".join(row["explain_value"] for row in rows))
        return
    print_rows(rows, format, columns=names)
    if format == Format.table and (sys.stdout.isatty() or not rows):
        say(f"{len(rows):,} row{'' if len(rows) == 1 else 's'}")


def _query_text(query: str | None, file: Path | None) -> str:
    if query is not None and file is not None:
        raise UsageError("give a query or --file, not both")
    if query is not None and query != "-" and not _names_file(query):
        return query
    name = str(file or query or "-")
    if name == "-" and query is None and sys.stdin.isatty():
        raise UsageError('give a query, a file or standard input: hangerdb sql "FROM documents"')

    from hangerdb.pipeline.encoding import decode

    try:
        return (
            decode(sys.stdin.buffer.read(), "standard input") if name == "-" else decode(Path(name).read_bytes(), name)
        )
    except OSError as error:
        raise HangerdbError(f"{name}: {error.strerror}") from error


def _names_file(argument: str) -> bool:
    try:
        return Path(argument).is_file() or (argument.lower().endswith(".sql") and " " not in argument)
    except OSError:  # A query may be too long to be a path.
        return False
