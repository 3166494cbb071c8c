"""Checking a schedule: verdicts, choosing, and what a new issue changes."""

import csv
import json

import pandas as pd
import pytest
from made_up_eta import WIDTHS, row, write_transcript
from project import ROOT
from released import released_project

import hangerdb
from hangerdb.pipeline.errors import UsageError

BB08_DOWN_KN = 24.41 * 0.8 / 1.3
"""BB08 60x130 with F_v = 1900 N and F_ax = 900 N."""


def test_the_example_schedule_holds(cli, db):
    run = cli("check", ROOT / "examples" / "schedule.csv", "--format", "csv", "--db", db)
    assert (run.code, {row["verdict"] for row in csv.DictReader(run.out.splitlines())}) == (0, {"ok"})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_schedule_as_a_spreadsheet_saves_it(cli, db, tmp_path, encoding):
    lines = ["Decke über EG", "", "ID;HANGER;FV;FAX;Down", "Ä1;BB08 60x130;1900;900;7,5", ";;;;"]
    lines += ["Ä2;BB08 60x130;1900;900;16", "Ä3;SGB80/120;;;1", "Ä4;SBG80/120;;;-1", "Ä5;SBG80/120;;;1"]
    (tmp_path / "s.csv").write_text("\r\n".join(lines), encoding)
    run = cli("check", tmp_path / "s.csv", "--json", "--db", db)
    rows = json.loads(run.out)
    assert run.code == 1
    assert [(row["id"], row["verdict"]) for row in rows] == list(
        zip(["Ä1", "Ä2", "Ä3", "Ä4", "Ä5"], ["ok", "fails", "error", "error", "ok"], strict=True)
    )
    assert [row["utilisation"] for row in rows[:2]] == pytest.approx([7.5 / BB08_DOWN_KN, 16 / BB08_DOWN_KN], rel=1e-3)
    assert "Did you mean SBG80/120" in rows[2]["reason"]
    assert "negative" in rows[3]["reason"]


def test_a_workbook_and_a_frame(warehouse, tmp_path):
    frame = pd.DataFrame({"hanger": [452252, "BB08 60x130"], "down": [3, 3], "fire": [None, "R30"]})
    frame.to_excel(tmp_path / "s.xlsx", index=False)
    for schedule in (frame, tmp_path / "s.xlsx"):
        result = hangerdb.check(schedule, db=warehouse)
        assert [(row.hanger, row.verdict) for row in result] == [("ESSVE 45x137", "ok"), ("BB08 60x130", "unavailable")]
        assert not result.ok


def test_a_flagged_connection_does_not_pass(warehouse):
    result = hangerdb.check([{"hanger": "212900", "down": 1}], db=warehouse)
    assert (result[0].verdict, result.ok) == ("flagged", False)


def test_requirements_are_objects_in_json(cli, db, tmp_path):
    (tmp_path / "s.csv").write_text("hanger,down,joist,header\n452252,3,45x195,90x95\n452252,3,45x195,\n")
    low, silent = json.loads(cli("check", tmp_path / "s.csv", "--json", "--db", db).out)
    outcomes = [{one["name"]: one["outcome"] for one in row["requirements"]} for row in (low, silent)]
    assert (low["verdict"], outcomes[0]["header_height"]) == ("unavailable", "violated")
    assert (silent["verdict"], outcomes[1]["header_height"]) == ("ok", "not_checked")
    assert low["requirements"][0].keys() >= {"name", "clause", "outcome", "detail"}


def test_the_faulty_schedules(corpus, warehouse):
    """ESSVE 45x137 carries 8.62 kN down and 3.23 kN up. In C16, or under permanent load, it does not carry 8 kN."""
    expected = {
        **dict.fromkeys(("load_dir_da", "load_dir_dir", "load_type"), ("fails", 2.01)),
        **dict.fromkeys(("de", "da", "fr", "fr2", "totals", "x_merged_units", "merged_column"), ("ok", 0.75)),
        "gamma_m": ("fails", 8 / (14.01 * 0.8 / 1.5)),
        "cond_dur": ("fails", 8 / (14.01 * 0.6 / 1.3)),
        **dict.fromkeys(("cond_classe", "cond_holzart"), ("fails", None)),
        "fire_r30": ("unavailable", None),
    }
    for path in (corpus / "faults" / "schedules").iterdir():
        verdict, utilisation = expected.get(path.stem, ("error", None))
        rows = [one for one in hangerdb.check(path, db=warehouse) if verdict != "error" or one.verdict != "ok"]
        assert {one.verdict for one in rows} == {verdict}, path.name
        assert utilisation is None or rows[0].utilisation == pytest.approx(utilisation, abs=0.01), path.name


def test_choose_fills_empty_cells_as_select_recommends(warehouse):
    demand = {"joist": "2/45x220", "down": 9, "up": 1, "timber": "C16", "header": "140x315"}
    rows = [demand, demand | {"hanger": "452252"}, {"down": 3}, {"joist": "45x195", "down": 900}]
    chosen, named, no_joist, too_heavy = hangerdb.check(rows, choose=True, db=warehouse)
    best = hangerdb.select(**demand, db=warehouse).best
    assert (chosen.hanger, chosen.nailing, chosen.verdict, chosen.chosen) == (best.hanger, best.nailing, "ok", True)
    assert chosen.utilisation == pytest.approx(best.utilisation)
    assert (named.hanger, named.chosen, named.verdict) == ("ESSVE 45x137", False, "unavailable")
    assert (no_joist.verdict, "needs a joist" in no_joist.reason) == ("error", True)
    assert (too_heavy.verdict, too_heavy.hanger, "too weak" in too_heavy.reason) == ("unavailable", None, True)
    assert "--choose" in hangerdb.check([demand], db=warehouse)[0].reason


def test_choose_keeps_to_the_maker_and_the_nailing(warehouse):
    rows = [{"joist": "45x195", "down": 3}, {"joist": "45x195", "down": 3, "maker": "ESSVE", "nailing": "partial"}]
    silent, own = hangerdb.check(rows, choose=True, manufacturer="BB", nailing="full", db=warehouse)
    assert (silent.hanger[:4], silent.nailing, own.hanger[:5], own.nailing) == ("BB08", "full", "ESSVE", "partial")


@pytest.mark.parametrize(
    "options", [{"choose": True, "as_of": "2020-01-01"}, {"manufacturer": "BB"}, {"project": "A"}, {"since": "May"}]
)
def test_an_option_that_would_have_no_effect_is_refused(warehouse, options):
    with pytest.raises(UsageError, match=next(iter(options))):
        hangerdb.check([{"hanger": "452252", "down": 1}], db=warehouse, **options)


def test_a_new_issue_that_turns_a_connection_is_named(cli, tmp_path):
    """The second issue lowers k_H,2 from 12.5 to 10, and drops the widest sizes. Uplift is governed by the header:
    1 / sqrt(1 / (14 * 1.9)² + 1 / (k * 0.9)²) is 10.36 and 8.53 kN, and R_d is 6.38 and 5.25 kN."""
    folder = released_project(tmp_path)
    rows = [row(width, k_h2=10) for width in WIDTHS if width < 66]
    write_transcript(folder / "raw_pdfs" / "second.txt", rows, issued="2032/01/02")
    db, job = folder / "hangers.duckdb", tmp_path / "job.csv"
    hangerdb.build(folder / "raw_pdfs", db=db)
    job.write_text("id,hanger,width,down,up\nA,Nordbeslag,50,,6\nB,Nordbeslag,50,3,\nC,Nordbeslag,68,3,\n")
    run = cli("check", job, "--fv", 1900, "--fax", 900, "--db", db)
    assert "A: ok at 0.94 under ETA-31/0042@2031-03-04, now fails at 1.14" in run.out
    assert "no longer do: A, C" in run.err
    for since, earlier in ((None, "ok"), ("2031-12-31", "ok"), ("2032-02-01", None)):
        result = hangerdb.check(job, fv=1900, fax=900, since=since, db=db)
        assert [(one.earlier_verdict, one.verdict) for one in result] == [
            (earlier, verdict) for verdict in ("fails", "flagged", "error")
        ]


def test_a_row_that_counts_its_nails_must_have_enough(warehouse):
    """ESSVE 45x137, fully nailed, takes 12 nails in the header and 8 in the joist."""
    counts = [{"nails": "20 no. 4.0x40"}, {"nails": "12+8"}, {"nails": 10}, {"header nails": 12, "joist nails": 4}]
    rows = [{"hanger": "ESSVE 45x137 or similar approved", "down": 3} | one for one in counts]
    result = hangerdb.check(rows, db=warehouse)
    assert [row.verdict for row in result] == ["ok", "ok", "error", "error"]
    assert result[3].reason == "the row has 4 joist nails, but this nailing takes 8"


def test_the_table_marks_an_issue_that_is_not_current(cli, db):
    out = cli("check", ROOT / "examples" / "schedule.csv", "--db", db).out
    last_word = {line.split()[1]: line.split()[-1] for line in out.splitlines()[2:9]}
    assert [last_word[name] for name in ("J1", "J3", "J4")] == ["nails", "expired", "outdated"]
    assert "all rows: installation: the load must be static" in out
