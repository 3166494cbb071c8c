"""What `diff` says about two issues of a made-up ETA."""

import csv
import io
import json
import math

import duckdb
import pytest
from made_up_eta import WIDTHS, row, write_transcript

import hangerdb

PROFILE = """format = 1
eta = "ETA-31/0042"
manufacturer = "Nordbeslag"
confirmed = true
checked_issues = [2031-03-04]
[families.Nordbeslag]
clause = "1"
thickness_mm = [2.0]
[design]
equations = "form_factors"
e_j0_mm = 32
"""


@pytest.fixture(scope="module")
def issues(tmp_path_factory):
    """2032 drops width 40, adds 70 and lowers k_H,2 of full nailing from 12.5 to 6.5. 2033 is as 2032."""
    folder = tmp_path_factory.mktemp("issues")
    later = [row(width, k_h2=6.5) for width in [*WIDTHS[1:], 70]]
    write_transcript(folder / "a.txt")
    write_transcript(folder / "b.txt", later, issued="2032/01/02")
    write_transcript(folder / "c.txt", later, issued="2033/01/02")
    (folder / "profile.toml").write_text(PROFILE)
    return hangerdb.build(folder, db=folder / "hangers.duckdb").path


@pytest.fixture(scope="module")
def result(issues):
    return hangerdb.diff("ETA-31/0042", new="2032-01-02", db=issues)


@pytest.fixture
def changes(result):
    return result.as_dicts()


def test_sizes_added_and_removed_and_values_changed(changes):
    rows = [change for change in changes if change["view"] == "form_factors"]
    told = {(c["change"], c["width_mm"], c["nailing"], c["field"], c["old"], c["new"]) for c in rows}
    assert len(rows) == len(told)
    assert told == {
        *(("removed", 40, nailing, None, None, None) for nailing in ("full", "partial")),
        *(("added", 70, nailing, None, None, None) for nailing in ("full", "partial")),
        *(("changed", width, "full", "k_h2", 12.5, 6.5) for width in WIDTHS[1:]),
    }


def test_the_capacities_that_went_down_come_first(changes):
    fallen = [change for change in changes if change["view"] == "capacities" and change["new"] < change["old"]]
    assert changes[: len(fallen)] == fallen
    assert {(change["direction"], change["nailing"]) for change in fallen} == {("up", "full")}
    assert {change["width_mm"] for change in fallen} >= set(WIDTHS[1:])


def test_a_fallen_capacity_is_that_of_the_equation(changes, issues):
    (fallen,) = [change for change in changes if change.get("direction") == "up" and change["width_mm"] == 50]
    up = next(r for r in hangerdb.capacity("Nordbeslag", width=50, db=issues) if r.direction == "up")
    nail = {each.symbol: each.value for term in up.terms for each in term.inputs}
    header = 1 / math.hypot(1 / (14 * nail["F_v_H"]), 1 / (6.5 * nail["F_ax_H"]))
    assert fallen["new"] == pytest.approx(min(8 * nail["F_v_J"], header) / 1000, abs=0.001)


def test_the_other_way_round_what_fell_rises(issues, result):
    back = hangerdb.diff("31/0042", old="2032-01-02", new="2031-03-04", db=issues).changes
    risen = {(c.label, c.new, c.old) for c in back if c.view == "capacities" and not c.went_down}
    assert back[-1].view == "capacities"
    assert risen == {(c.label, c.old, c.new) for c in result.changes if c.went_down}


def test_by_default_the_latest_issue_is_compared_with_the_one_before(cli, issues):
    run = cli("diff", "eta 31-0042", "--db", issues)
    assert run.out.splitlines() == ["ETA-31/0042@2032-01-02 -> ETA-31/0042@2033-01-02", "No size and no value differs."]


def test_the_table_and_the_csv_tell_the_same_changes(cli, issues, changes):
    arguments = ("diff", "31/0042", "--new", "2032-01-02", "--db", issues)
    rows = list(csv.DictReader(io.StringIO(cli(*arguments, "--format", "csv").out)))
    assert [(r["change"], r["view"], r["field"] or None) for r in rows] == [
        (c["change"], c["view"], c["field"]) for c in changes
    ]
    assert json.loads(cli(*arguments, "--json").out) == changes
    table = cli(*arguments).out
    assert table.splitlines()[2].startswith("Capacities that went down")
    assert "-48.0%" in table


def test_one_changed_factor_and_its_capacities_are_one_entry(result):
    factor, *others = result.causes
    assert factor.title.startswith("k_h2 12.5 -> 6.5 (-48.0%) in 14 rows of form_factors")
    assert factor.capacities == [change for change in result.changes if change.went_down]
    assert sum(len(cause.rows) + len(cause.capacities) for cause in (factor, *others)) == len(result.changes)


def test_text_is_compared_with_the_last_confirmed_issue(issues):
    assert hangerdb.diff("31/0042", db=issues).text_against == "ETA-31/0042@2031-03-04"
    assert hangerdb.diff("31/0042", old="2032-01-02", db=issues).text_against == "ETA-31/0042@2032-01-02"


def test_sql_has_the_changes_of_each_issue(issues):
    query = """SELECT DISTINCT issued::VARCHAR, old_doc_id, old_value, new_value, round(change_percent), count(*)
               FROM history.changes WHERE view_name = 'form_factors' AND change = 'changed' GROUP BY ALL"""
    found = hangerdb.sql(query, db=issues).to_numpy().tolist()
    assert found == [["2032-01-02", "ETA-31/0042@2031-03-04", 12.5, 6.5, -48, len(WIDTHS) - 1]]


def test_sql_has_the_capacities_that_changed(issues, changes):
    with hangerdb.Warehouse(issues) as warehouse:
        fallen = warehouse.rows("FROM capacity_changes('31/0042', since := '2031-12-31')")
        assert warehouse.rows("FROM capacity_changes('ETA-31/0042')") == []
        with pytest.raises(duckdb.Error, match="no such ETA"):
            warehouse.rows("FROM capacity_changes('ETA-31/0024')")
    assert fallen[0]["change_percent"] == min(row["change_percent"] for row in fallen) < 0
    assert {row["width_mm"] for row in fallen} == {45, 47, 50, 60, 63}
    assert {
        (row["width_mm"], row["nailing"], row["direction"], row["old_r_k_kn"], row["new_r_k_kn"]) for row in fallen
    } <= {
        (c["width_mm"], c["nailing"], c["direction"], c["old"], c["new"]) for c in changes if c["view"] == "capacities"
    }


def test_one_issue_has_nothing_to_compare(cli, db):
    run = cli("diff", "ETA-23/0235", "--json", "--db", db)
    assert (run.code, json.loads(run.out)) == (0, [])
    assert "no issue before" in run.err


@pytest.mark.parametrize("arguments", [["ETA-99/9999"], ["31/0042", "--old", "2030-01-01"]])
def test_an_unknown_eta_or_issue_lists_the_known_ones(cli, issues, arguments):
    run = cli("diff", *arguments, "--db", issues)
    assert run.code == 2
    assert "ETA-31/0042" in run.err
