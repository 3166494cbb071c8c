"""The load table and the findings of an export from the starter set."""

import csv

import frictionless
import pytest

import hangerdb
from hangerdb.warehouse.cells import cell_text
from hangerdb.warehouse.design.calculate import planned_quickly


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def essve(db, tmp_path_factory):
    options = {"timber": ["C24", "GL28h"], "fastener": ["4.0x40", "4.0x50"], "widths": [45, 60], "design": True}
    (folder,) = hangerdb.export(tmp_path_factory.mktemp("export"), manufacturer="essve", db=db, **options)
    return folder.path


def test_a_row_for_each_size_nailing_fastener_and_timber(essve):
    own = [row for row in rows(essve / "load_table.csv") if row["article_numbers"] == "452252"]
    assert len({(row["nailing"], row["fastener"], row["timber"]) for row in own}) == len(own) == 8


def test_a_row_holds_what_capacity_gives(essve, warehouse):
    table = [row for row in rows(essve / "load_table.csv") if row["down_r_k_kn"]]
    for row in (table[5], table[-2]):
        options = {name: row[name] for name in ("nailing", "fastener", "timber")}
        down = hangerdb.capacity(row["product"], db=warehouse, **options)["down"]
        assert float(row["down_r_k_kn"]) == pytest.approx(down.r_k_kn, abs=0.005)
        assert float(row["down_r_d_kn"]) == pytest.approx(down.r_k_kn * 0.8 / 1.3, abs=0.005)
        assert row["down_governing"] == down.governing


def test_the_whole_view_agrees_with_capacities(warehouse):
    ways = ", ".join(
        f"('{way}', {way}_r_k_kn, {way}_r_d_kn, {way}_status)" for way in ("down", "up", "lateral", "axial")
    )
    query = f"""WITH cases AS (SELECT rowid AS case_id, hanger_id, width_mm, height_mm, nailing FROM design.load_table)
        SELECT count(*) AS compared, count(*) FILTER (
            c.product <> l.product
            OR NOT list_contains([{ways}], (direction, round(r_k_kn, 2), round(r_d_kn, 2), c.status))
        ) AS differing, (SELECT 4 * count(*) FROM load_table) AS expected
        FROM capacities('cases') AS c JOIN design.load_table AS l ON l.rowid = c.case_id"""
    with planned_quickly(warehouse.connection):
        (counts,) = warehouse.rows(query)
    assert (counts["compared"], counts["differing"]) == (counts["expected"], 0)


def test_what_is_in_doubt_or_not_allowed_says_why(essve):
    table = rows(essve / "load_table.csv")
    assert {row["up_status"] for row in table} == {"ok", "flagged", "unavailable"}
    assert all(bool(row["up_reason"]) == (row["up_status"] != "ok") for row in table)
    assert all(bool(row["up_r_k_kn"]) == (row["up_status"] != "unavailable") for row in table)


def test_the_folder_holds_one_maker_and_is_a_valid_package(essve):
    assert {row["eta"] for path in essve.glob("*.csv") for row in rows(path)} == {"ETA-23/0235"}
    assert len(rows(essve / "form_factors.csv")) == 748
    assert any(row["rule"] == "k_h2_varies" for row in rows(essve / "findings.csv"))
    assert frictionless.validate(essve / "datapackage.json").valid


def test_the_requirements_are_those_of_capacity(essve, warehouse):
    connection = {"nailing": "full", "fastener": "4.0x40", "timber": "C24"}
    wanted = ("ESSVE 45x137", "4.0x40 ARS", "C24")
    exported = {
        (direction, row["name"], row["outcome"], row["detail"])
        for row in rows(essve / "requirements.csv")
        if (row["product"], row["fastener"], row["timber"]) == wanted and "full" in row["nailings"]
        for direction in row["directions"].split(" | ")
    }
    result = hangerdb.capacity("ESSVE 45x137", db=warehouse, **connection)
    assert exported == {
        (way.direction, one.name, one.outcome, one.detail) for way in result for one in way.requirements
    }
    assert exported


def test_the_macro_gives_the_rows_of_the_export(essve, warehouse):
    with planned_quickly(warehouse.connection):
        view = warehouse.rows("FROM load_table(timber := 'GL28h', fastener := '4.0x40') WHERE manufacturer = 'ESSVE'")
    in_sql = {(row["product"], row["nailing"]): row for row in view}
    exported = [
        row for row in rows(essve / "load_table.csv") if (row["timber"], row["fastener"]) == ("GL28h", "4.0x40 ARS")
    ]
    assert len(exported) > 44
    for row in exported:
        assert row == {name: cell_text(in_sql[row["product"], row["nailing"]][name]) for name in row}


def test_the_view_is_the_export_under_default_conditions(warehouse, tmp_path):
    (folder,) = hangerdb.export(tmp_path, manufacturer="SIMA", design=True, db=warehouse)
    view = warehouse.rows("SELECT * EXCLUDE (hanger_id) FROM load_table WHERE manufacturer = 'SIMA'")
    assert rows(folder.path / "load_table.csv") == [
        {name: cell_text(value) for name, value in row.items()} for row in view
    ]


def test_the_view_has_every_hanger_and_each_product_once_for_each_nailing(warehouse):
    (counts,) = warehouse.rows("""SELECT count(*) - count(DISTINCT (product, nailing)) AS repeated,
        count(DISTINCT manufacturer) AS makers, count(*) FILTER (status = 'ok' AND down_r_k_kn IS NULL) AS empty,
        (SELECT count(*) FROM hangers WHERE row_id NOT IN (SELECT hanger_id FROM load_table) AND width_mm > 0) AS lost
        FROM load_table""")
    assert counts == {"repeated": 0, "makers": 4, "empty": 0, "lost": 0}
