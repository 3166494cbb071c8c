"""The load table and the catalogue of a new maker whose ETA prints its capacities."""

import csv

import pytest

import hangerdb

NAILS = ("4.0x40", "4.0x60")
PRINTED = {
    "NA50/135": {"4.0x40": (12.4, 5.1), "4.0x60": (17.2, 8.3)},
    "NA60/130": {"4.0x40": (12.1, 5.1), "4.0x60": (16.8, 8.3)},
    "NA80/150": {"4.0x40": (15.6, 7.4), "4.0x60": (21.9, 11.0)},
}
"""Downward and upward."""
PROFILE = """format = 1
eta = "ETA-31/0042"
manufacturer = "Nord"
confirmed = true
checked_issues = [2031-03-04]
[families.NA]
clause = "Annex A"
[design]
equations = "printed"
"""


@pytest.fixture(scope="module")
def nord(tmp_path_factory):
    folder = tmp_path_factory.mktemp("nord")
    lines = ["European Technical Assessment ETA-31/0042 of 2031/03/04", "", "Manufacturer:", "", "Nord AB"]
    for number, nail in enumerate(NAILS, start=1):
        lines += ["", f"Table B{number}: Characteristic capacities, full nailing, nails {nail}, timber C24", ""]
        lines += ["Model\tB [mm]\tH [mm]\tDownward [kN]\tUplift [kN]"]
        lines += ["\t".join(map(str, [name, *name[2:].split("/"), *own[nail]])) for name, own in PRINTED.items()]
    (folder / "eta.txt").write_text("\n".join(lines), encoding="utf-8")
    (folder / "nord.toml").write_text(PROFILE, encoding="utf-8")
    with hangerdb.Warehouse(hangerdb.build(folder, db=folder / "hangers.duckdb").path) as warehouse:
        yield warehouse


def test_the_view_has_the_printed_values_of_the_nail_that_it_names(nord):
    view = nord.rows("FROM load_table")
    assert [row["product"] for row in view] == list(PRINTED)
    for row in view:
        assert (row["down_r_k_kn"], row["up_r_k_kn"]) == PRINTED[row["product"]][row["fastener"].split()[0]]
        assert (row["status"], row["lateral_status"]) == ("ok", "unavailable")


def test_the_catalogue_has_a_table_for_each_printed_nail(nord, tmp_path):
    (folder,) = hangerdb.export(tmp_path, db=nord)
    with (folder.path / "catalogue.csv").open(encoding="utf-8", newline="") as file:
        table = list(csv.DictReader(file))
    columns = [f"Full nailing, Characteristic capacity, {way} [kN]" for way in ("Downward", "Upward")]
    found = [(row["Product"], row["Fastener"].split()[-1], *(float(row[name]) for name in columns)) for row in table]
    assert found == [(name, nail, *own[nail]) for nail in NAILS for name, own in PRINTED.items()]
    assert ["In doubt" in row["Notes"] for row in table[3:]] == [True, False, False]  # 60 mm nails in a 50 mm joist.
