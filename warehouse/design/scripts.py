"""Read `warehouse/sql`. The comment above a table or macro, or beside a column, goes into the warehouse."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from hangerdb.warehouse.connection import literal

FOLDER = Path(__file__).parents[1] / "sql"
_COMMENT = r"((?:^--.*\n)+)"
_TABLE = re.compile(rf"{_COMMENT}CREATE TABLE ([\w.]+) \(\n((?:    .*\n)+)\);", re.MULTILINE)
_COLUMN = re.compile(r"^    (\w+) .* -- (.*)$", re.MULTILINE)
_MACRO = re.compile(rf"{_COMMENT}CREATE MACRO ([\w.]+)\(([^)]*)\) AS( TABLE)?\s((?s:.*?));$", re.MULTILINE)
_TOKEN = re.compile(r"--.*|'[^']*'|\bif\(|[][(){},]")


class Macro(NamedTuple):
    """A macro as it is written."""

    name: str
    parameters: list[str]
    body: str
    comment: str
    is_table: bool


def read(name: str) -> str:
    """The text of a file, such as `macros/helpers`, or of the files that a pattern matches."""
    return "\n".join(path.read_text(encoding="utf-8") for path in sorted(FOLDER.glob(f"{name}.sql")))


def macros(script: str) -> list[Macro]:
    """The macros that a script makes."""
    return [
        Macro(
            name,
            [word.strip() for word in parameters.split(",")],
            " ".join(body.split()),
            _joined(comment),
            bool(table),
        )
        for comment, name, parameters, table, body in _MACRO.findall(script)
    ]


def temporary_tables(script: str) -> list[str]:
    """The temporary tables that a script makes."""
    return re.findall(r"^CREATE TEMP TABLE (\w+)", script, re.MULTILINE)


def commented(script: str) -> str:
    """The script as it is run, followed by the statements that store its comments."""
    return ";\n".join([with_case_for_if(script).rstrip().removesuffix(";"), *_comments(script)])


def with_case_for_if(script: str) -> str:
    """Write `if(a, b, c)` out. DuckDB 2 stores it as the call of a function that DuckDB 1.1 does not have."""
    to_come: list[list[str]] = []

    def translate(token: re.Match[str]) -> str:
        text = token[0]
        if text == "if(":
            to_come.append([" END)", " ELSE ", " THEN "])
            return "(CASE WHEN "
        if text in "([{":
            to_come.append([])
        elif text in ")]}":
            return "".join(to_come.pop()) or text
        elif text == "," and to_come and to_come[-1]:
            return to_come[-1].pop()
        return text

    return _TOKEN.sub(translate, script)


def _comments(script: str) -> Iterator[str]:
    for comment, table, columns in _TABLE.findall(script):
        yield f"COMMENT ON TABLE {table} IS {literal(_joined(comment))}"
        for column, text in _COLUMN.findall(columns):
            yield f'COMMENT ON COLUMN {table}."{column}" IS {literal(text)}'
    for macro in macros(script):
        yield f"COMMENT ON MACRO {'TABLE ' if macro.is_table else ''}{macro.name} IS {literal(macro.comment)}"


def _joined(comment: str) -> str:
    return " ".join(line.removeprefix("--").strip() for line in comment.splitlines())
