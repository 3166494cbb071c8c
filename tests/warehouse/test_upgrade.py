"""A file that release 0.1.0 wrote opens whole, and answers by today's rules."""

import os
import shutil

import duckdb
import pytest
from released import released_project

import hangerdb

SIZE = {"blank": 300, "width": 50, "fv": 2000, "fax": 1000}


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    """The file, with tables of the user's own. One has a name that today's layout uses."""
    path = released_project(tmp_path_factory.mktemp("released")) / "hangers.duckdb"
    with duckdb.connect(path) as connection:
        connection.execute("CREATE TABLE products AS SELECT 2.5::DOUBLE AS price; CREATE VIEW mine AS FROM products")
    return path


@pytest.fixture(scope="module")
def opened(old):
    before = old.read_bytes()
    with hangerdb.Warehouse(old) as warehouse:
        yield warehouse
    assert old.read_bytes() == before


def test_every_row_is_there(old, opened):
    with duckdb.connect(old, read_only=True) as plain:
        assert plain.execute("SELECT format_version FROM meta.build").fetchall() == [(1,)]
        tables = "SELECT schema_name || '.' || table_name FROM duckdb_tables() WHERE schema_name <> 'design'"
        for (table,) in plain.execute(tables).fetchall():
            columns = ", ".join(f'"{name}"' for name, *_ in plain.execute(f"FROM {table} LIMIT 0").description)
            query = f"SELECT {columns} FROM {table} ORDER BY ALL"
            assert opened.connection.execute(query).fetchall() == plain.execute(query).fetchall()
    assert opened.rows("FROM mine") == [{"price": 2.5}]


def test_it_answers_with_its_own_profile_and_todays_checks(opened):
    """The made-up ETA has n_H = 14, n_J = 8 and k_H,1 = 30 at this width."""
    (family,) = {row["family"] for row in opened.rows("FROM hangers")}
    result = hangerdb.capacity(family, **SIZE, db=opened)
    assert result["down"].r_k_kn == pytest.approx(min(10 * 2, (1 / 28**2 + 1 / 30**2) ** -0.5))
    assert (result["down"].status, result["lateral"].lower_bound) == ("ok", True)
    assert hangerdb.capacity(family, **SIZE, header="90x95", db=opened)["down"].status == "unavailable"


def test_its_macros_no_longer_mix_cases_with_one_id(opened):
    query = "WITH cases AS (FROM fitting(45, 240) UNION ALL FROM fitting(60, 240)) FROM capacities('cases')"
    found = {
        (row["width_mm"], row["nailing"]): row["r_k_kn"] for row in opened.rows(query) if row["direction"] == "down"
    }
    assert len(set(found.values())) == len(found) == 4


@pytest.mark.parametrize("name", ["what?/hangers?x=1.duckdb", os.fsdecode(b"tr\xe4/h.duckdb")])
@pytest.mark.skipif(os.name == "nt", reason="Windows has no such names")
def test_a_warehouse_opens_under_any_name(db, tmp_path, name):
    (tmp_path / name).parent.mkdir()
    shutil.copy(db, tmp_path / name)
    with hangerdb.Warehouse(tmp_path / name) as warehouse:
        assert warehouse.rows("SELECT count(*) AS n FROM documents") == [{"n": 4}]
