"""The load table and the findings of an export from the starter set."""

import csv

import frictionless
import pytest

import hangerdb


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


def test_a_row_holds_the_capacities_of_the_macros(essve, warehouse):
    table = [row for row in rows(essve / "load_table.csv") if row["down_r_k_kn"]]
    for row in table[:: len(table) // 6]:
        options = {name: row[name] for name in ("nailing", "fastener", "timber")}
        down = hangerdb.capacity(row["product"], db=warehouse, **options)["down"]
        assert float(row["down_r_k_kn"]) == pytest.approx(down.r_k_kn, abs=0.005)
        assert float(row["down_r_d_kn"]) == pytest.approx(down.r_k_kn * 0.8 / 1.3, abs=0.005)
        assert row["down_governing"] == down.governing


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
