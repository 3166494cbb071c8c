"""Run a query that a user wrote. It may read the warehouse and other files, and writes nothing."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import duckdb

from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.warehouse.connection import Warehouse, literal
from hangerdb.warehouse.definitions import did_you_mean, macros, near_names, relations

Parameters = Sequence[Any] | Mapping[str, Any] | None

# MULTI is what DuckDB makes of a PIVOT.
QUERY_TYPES = {"SELECT", "EXPLAIN", "MULTI"}
QUERY_STARTS = re.compile(r"\(|select|from|with|values|table|(un)?pivot\w*|desc|describe|show|summarize")
READING_FUNCTIONS = re.compile(
    r"(read|duckdb|pragma|parquet)_\w+|range|generate_series|unnest|repeat|glob|sniff_csv|json_each|json_tree|summary"
)
"""The built-in table functions that a query may call. Others write logs and profiles, or run SQL given as text."""

UNKNOWN_NAMES = {
    "view": re.compile(r'Table with name "?(.+?)"? does not exist'),
    "macro": re.compile(r"Function with name (.+?) does not exist"),
    "column": re.compile(r'(?:Referenced column|a column named|Column) "(.+?)"(?: not found| does not exist|$)', re.M),
}


@contextmanager
def executed(warehouse: Warehouse, query: str, parameters: Parameters = None) -> Iterator[duckdb.DuckDBPyConnection]:
    """The result of the query, to fetch within the block. DuckDB's errors become ours."""
    with warehouse.connection.cursor() as cursor:
        # Without the setting, an unknown view would be looked up among Python's variables.
        cursor.execute("USE hangerdb; SET SESSION python_enable_replacements = false")
        try:
            _require_reading(cursor, query)
            yield cursor.execute(query, parameters)
        except duckdb.IOException as error:
            raise HangerdbError(str(error)) from error
        except duckdb.Error as error:
            raise UsageError(_explained(str(error), warehouse)) from error


def column_names(result: duckdb.DuckDBPyConnection) -> list[str]:
    """The names of a result's columns. A repeated one is numbered, as in a DataFrame: eta, eta_1."""
    names: list[str] = []
    for name, *_ in result.description:
        numbered = (f"{name}_{number}" if number else name for number in range(len(names) + 1))
        names.append(next(candidate for candidate in numbered if candidate not in names))
    return names


def _require_reading(cursor: duckdb.DuckDBPyConnection, query: str) -> None:
    """Refuse all but one query. A read-only file still lets COPY, ATTACH and some functions write other files."""
    statements = cursor.extract_statements(query)
    if not statements:
        raise UsageError("the query is empty")
    if len(statements) > 1:
        raise UsageError(f"give one read-only query at a time; this text holds {len(statements)} statements")
    words = _words(query)
    start = next(word for word in words if word not in ("explain", "analyze", "analyse", ";"))
    is_query = statements[0].type.name in QUERY_TYPES and QUERY_STARTS.fullmatch(start)
    if not is_query or ("(", "copy") in pairwise(words) or ("explain", "(") in pairwise(words):
        raise UsageError(
            "the warehouse is read-only, and only a query can be run: SELECT, FROM, WITH, PIVOT, DESCRIBE, SUMMARIZE, "
            "SHOW or EXPLAIN. To save a result, print it with --format csv."
        )
    called = {word.strip("\"'") for word, following in pairwise(words) if following == "("}
    doubtful = sorted(name for name in called if not READING_FUNCTIONS.fullmatch(name))
    if doubtful and (refused := _table_functions(cursor, doubtful)):
        raise UsageError(f"{refused[0]}() is not allowed in a read-only query")


def _words(query: str) -> list[str]:
    """DuckDB's tokens of the query in lower case, without comments. It counts positions in bytes."""
    data = query.encode()
    tokens = [*duckdb.tokenize(query), (len(data), None)]
    return [
        data[start:end].decode().strip().lower()
        for (start, kind), (end, _) in pairwise(tokens)
        if kind != duckdb.token_type.comment
    ]


def _table_functions(cursor: duckdb.DuckDBPyConnection, names: list[str]) -> list[str]:
    # The names are matched here, as binding a parameter would import pandas.
    built_in = cursor.execute("SELECT function_name FROM duckdb_functions() WHERE function_type = 'table'").fetchall()
    return [name for name in names if (name,) in built_in]


def _explained(message: str, warehouse: Warehouse) -> str:
    """DuckDB's message, or for an unknown name our own, which offers the near ones."""
    for kind, pattern in UNKNOWN_NAMES.items():
        if match := pattern.search(message):
            place = "".join(message.partition("\nLINE ")[1:])
            advice = _advice(kind, match[1], message, warehouse)
            return f"there is no {kind} {match[1]}{advice} `hangerdb schema` lists the names.{place}"
    return message


def _advice(kind: str, name: str, message: str, warehouse: Warehouse) -> str:
    offered = re.findall(r'"(.+?)"', "".join(re.findall(r"(?:Candidate bindings:|Did you mean)(.*)", message)))
    if kind == "macro":
        known = [macro.sql_name for macro in macros(warehouse)]
        return "." + did_you_mean(near_names(name, known + offered))
    views = relations(warehouse)
    if kind == "view":
        return "." + did_you_mean(near_names(name, [view.sql_name for view in views]))
    columns = [(view.sql_name, column.name) for view in views if view.schema != "history" for column in view.columns]
    if homes := [view for view, column in columns if column == name.lower()]:
        return f" here; it is in {', '.join(homes)}.{did_you_mean(near_names(name, offered))}"
    near = near_names(name, offered) or near_names(name, [column for _, column in columns])
    quoted = f'"{name}"' in message.partition("\nLINE ")[2]
    return " here." + did_you_mean(near) + (f" Text goes in single quotes: {literal(name)}." if quoted else "")
