"""The warehouse explains itself: comments in the file, `hangerdb schema`, and the data dictionary."""

import json

import duckdb
import pytest

import hangerdb
from tools import data_dictionary

CATALOGUES = {
    "duckdb_views()": "view_name",
    "duckdb_tables()": "table_name",
    "duckdb_columns()": "table_name || '.' || column_name",
    "duckdb_functions()": "function_name",
}


@pytest.mark.parametrize(("catalogue", "name"), CATALOGUES.items())
def test_everything_in_the_file_has_a_comment(db, catalogue, name):
    with duckdb.connect(db, read_only=True) as connection:
        comments = connection.execute(
            f"SELECT schema_name || '.' || {name}, comment FROM {catalogue} "
            "WHERE database_name = current_database() AND NOT internal"
        ).fetchall()
    assert comments
    assert [name for name, comment in comments if not (comment or "").strip()] == []


def test_schema_prints_every_name_and_comment(cli, db):
    printed = "".join(cli("schema", "--db", db).out.split())
    definitions = hangerdb.schema(db=db)
    assert {"view", "table", "macro", "table macro"} == {found.kind for found in definitions}
    for found in definitions:
        for part in (found, *found.columns):
            assert part.name in printed
            assert "".join(part.comment.split()) in printed


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Form_Factors", ["form_factors"]),
        ("history.hangers", ["history.hangers"]),
        ("meta", ["meta.build", "meta.objects", "meta.sources"]),
        ("cells", ["raw.cells"]),
        ("form_factors.k_h1", ["form_factors"]),
    ],
)
def test_a_name_picks_its_definitions(db, name, expected):
    assert [found.sql_name for found in hangerdb.schema(name, db=db)] == expected


def test_a_column_is_shown_wherever_it_occurs(cli, db):
    rows = json.loads(cli("schema", "k_h2", "--format", "json", "--db", db).out)
    assert {row["column"] for row in rows} == {None, "k_h2"}
    assert {"form_factors", "nail_layouts"} <= {row["name"] for row in rows}


def test_brief_has_a_line_for_each_name(cli, db):
    assert len(cli("schema", "--brief", "--db", db).out.splitlines()) == 2 + len(hangerdb.schema(db=db))


def test_an_unknown_name_gets_the_near_ones(cli, db):
    result = cli("schema", "hangars", "--db", db)
    assert result.code == 2
    assert "Did you mean hangers" in result.err


def test_the_data_dictionary_is_current():
    written = data_dictionary.PAGE.read_text(encoding="utf-8")
    assert written == data_dictionary.page(), "run `python -m tools.data_dictionary`"
