"""The file opens in DuckDB 1.1, and its views and macros give there what they give here."""

import json
import os
import subprocess
import sys

import duckdb
import pytest
from cookbook import recipes

import hangerdb

CLIENT = """
import json, sys, duckdb
connection = duckdb.connect(sys.argv[1], read_only=True)
connection.execute("SET enable_progress_bar = false")
results = [connection.execute(query).fetchall() for query in json.load(sys.stdin)]
json.dump([duckdb.__version__, results], sys.stdout, default=str)
"""
EVERY_HANGER = """
WITH cases AS (
    SELECT 2 * row_id + (nailing = 'full')::INTEGER AS case_id, row_id AS hanger_id, nailing, {conditions},
        coalesce(width_mm, width_max_mm) AS width_mm
    FROM hangers, (VALUES ('full'), ('partial')) AS nailings(nailing)
)
SELECT case_id, direction, r_k_kn, r_d_kn, governing, status, len(terms) FROM capacities('cases') ORDER BY 1, 2
"""


@pytest.fixture(scope="module")
def compare(db):
    """Run queries in the old client and in this one, require equal results, and give them."""
    folder = os.environ.get("HANGERDB_OLD_DUCKDB")
    if not folder:
        pytest.skip("needs an old client: pip install --target DIR duckdb==1.1.3, and set HANGERDB_OLD_DUCKDB=DIR")

    def run(queries):
        command, environment = [sys.executable, "-c", CLIENT, db], os.environ | {"PYTHONPATH": folder}
        old = subprocess.run(command, input=json.dumps(queries), env=environment, capture_output=True, text=True)
        assert old.returncode == 0, old.stderr
        version, results = json.loads(old.stdout, parse_float=rounded)
        assert version.startswith("1.1.")
        with duckdb.connect(db, read_only=True) as connection:
            for query, result in zip(queries, results, strict=True):
                here = json.dumps(connection.execute(query).fetchall(), default=str)
                assert result == json.loads(here, parse_float=rounded), query
        return results

    return run


def rounded(text):
    return round(float(text), 6)


def test_every_view_and_comment_is_read(compare, db):
    views = [found.sql_name for found in hangerdb.schema(db=db) if found.columns]
    catalogue = "SELECT comment FROM {} WHERE database_name = current_database() AND NOT internal ORDER BY 1"
    queries = [f"FROM {view} ORDER BY ALL LIMIT 50" for view in views]
    queries += [catalogue.format(name) for name in ("duckdb_views()", "duckdb_functions()")]
    assert all(compare(queries)[-2:])


@pytest.mark.parametrize("conditions", ["'C24' AS timber", "1900 AS fv, 900 AS fax"])
def test_the_macros_give_the_same_capacities(compare, conditions):
    (rows,) = compare([EVERY_HANGER.format(conditions=conditions)])
    assert sum(row[2] is not None for row in rows) > 1000


def test_the_cookbook_runs(compare):
    results = compare([recipe.query for recipe in recipes().values()])
    assert list(map(len, results)) == [len(recipe.answer.splitlines()) - 2 for recipe in recipes().values()]
