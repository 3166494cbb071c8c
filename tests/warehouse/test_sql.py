"""`hangerdb sql`: what it reads, what it prints, and that it writes nothing."""

import io
import json
import shutil
import subprocess
import sys

import pytest

import hangerdb
from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.connection import Warehouse

HOLDER = "SELECT eta, issued, 'Ø' AS sign FROM documents WHERE manufacturer = 'ESSVE'"
HOLDER_ROWS = [{"eta": "ETA-23/0235", "issued": "2023-04-24", "sign": "Ø"}]


@pytest.fixture
def answer(cli, db):
    def run(*arguments):
        result = cli("sql", *arguments, "--format", "json", "--db", db)
        assert result.code == 0, result.err
        return json.loads(result.out)

    return run


def test_json_has_numbers_as_numbers(answer):
    query = "SELECT 1.50 AS a, 2::HUGEINT AS a, 'nan'::DOUBLE AS b, [0.5] AS c, {'k': 1.0} AS d, '05050' AS e"
    assert answer(query) == [{"a": 1.5, "a_1": 2, "b": None, "c": [0.5], "d": {"k": 1}, "e": "05050"}]


def test_no_rows_still_have_a_header(cli, db):
    assert cli("sql", "SELECT eta FROM documents LIMIT 0", "--format", "csv", "--db", db).out == "eta\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_the_query_comes_from_a_file_or_standard_input(answer, tmp_path, monkeypatch, encoding):
    data = f"-- Größe\r\n{HOLDER};\r\n".encode(encoding)
    file = tmp_path / "my query.sql"
    file.write_bytes(data)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert answer(file) == answer("--file", file) == answer() == HOLDER_ROWS


def test_a_missing_file_is_named(cli, db):
    assert cli("sql", "lost.sql", "--db", db)[::2] == (1, "hangerdb: lost.sql: No such file or directory\n")


@pytest.mark.parametrize(
    ("query", "offered"),
    [
        ("FROM formfactor", "Did you mean form_factors"),
        ("FROM cells", "raw.cells"),
        ("FROM histroy.hangers", "history.hangers"),
        ("FROM query", "no view query"),
        ("SELECT kh1 FROM form_factors", "Did you mean k_h1"),
        ("SELECT f.width FROM form_factors f", "width_mm"),
        ("SELECT k_h1 FROM hangers", "it is in form_factors"),
        ('FROM documents WHERE eta = "ETA-23/0235"', "single quotes: 'ETA-23/0235'"),
        ("FROM capacty(1)", "Did you mean capacity"),
        ("SELEC 1", "SELEC"),
        ("-- nothing", "empty"),
    ],
)
def test_a_mistake_is_explained(cli, db, query, offered):
    result = cli("sql", "--db", db, "--", query)
    assert (result.code, result.out) == (2, "")
    assert offered in result.err


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM history.hangers",
        "DROP VIEW hangers",
        "CREATE TEMP VIEW hangers AS SELECT 1",
        "COMMENT ON VIEW hangers IS 'x'",
        "COPY (SELECT 1) TO 'copy.duckdb'",
        "COPY (PIVOT documents ON origin) TO 'new.csv'",
        "EXPLAIN ANALYZE COPY documents TO 'new.csv'",
        "EXPLAIN (ANALYZE) COPY documents TO 'new.csv'",
        "WITH c AS ( /* out */ Copy documents TO 'new.csv') SELECT 1",
        "WITH d AS (DELETE FROM history.hangers RETURNING *) FROM d",
        "EXPORT DATABASE 'dump'",
        "ATTACH 'new.duckdb'",
        "DETACH hangerdb",
        "SELECT 1; COPY documents TO 'new.csv'",
        "PRAGMA enable_profiling",
        "SET log_query_path = 'copy.duckdb'",
        "FROM \"Enable_Logging\" (storage = 'file', storage_path = 'logs')",
        "FROM query('FROM enable_logging(storage = ''file'', storage_path = ''logs'')')",
    ],
)
def test_nothing_is_written(cli, db, tmp_path, monkeypatch, statement):
    monkeypatch.chdir(tmp_path)
    copy = shutil.copy(db, tmp_path / "copy.duckdb")
    result = cli("sql", statement, "--db", copy)
    assert result.code == 2
    assert "read-only" in result.err
    assert list(tmp_path.iterdir()) == [copy]
    assert copy.read_bytes() == db.read_bytes()


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("DESCRIBE form_factors", "k_h1"),
        ("SUMMARIZE documents", "ETA-23/0235"),
        ("SHOW TABLES", "form_factors"),
        ("EXPLAIN ANALYZE SELECT count(*) FROM hangers", "hangers"),
        ("PIVOT form_factors ON nailing USING count(*) GROUP BY eta", "partial"),
        ("/* é */ (SELECT '(copy; drop' AS \"copy\");", "(copy; drop"),
    ],
)
def test_every_kind_of_query_runs(cli, db, query, expected):
    assert expected in cli("sql", query, "--db", db).out


def test_a_query_reads_the_users_csv(answer, tmp_path):
    prices = tmp_path / "prices.csv"
    prices.write_text("eta,price\nETA-23/0235,2.5\n")
    query = f"SELECT manufacturer, price FROM read_csv('{prices}') JOIN documents USING (eta)"
    assert answer(query) == [{"manufacturer": "ESSVE", "price": 2.5}]


def test_python_gets_a_frame_and_an_open_warehouse_outlives_a_mistake(db):
    with Warehouse(db) as warehouse:
        with pytest.raises(UsageError):
            hangerdb.sql("SELECT 'x'::INTEGER", db=warehouse)
        frame = hangerdb.sql("SELECT count(*) AS n FROM form_factors WHERE eta = ?", ["ETA-23/0235"], db=warehouse)
    assert frame.to_dict("records") == [{"n": 748}]


@pytest.mark.parametrize("arguments", [["sql", "-"], ["schema"]])
def test_the_commands_load_no_heavy_library(db, arguments):
    command = [sys.executable, "-X", "importtime", "-m", "hangerdb", *arguments, "--db", db]
    run = subprocess.run(command, input="SELECT count(*) FROM hangers", capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert "duckdb" in imported
    assert not imported & {"pandas", "pandera", "pypdfium2"}
