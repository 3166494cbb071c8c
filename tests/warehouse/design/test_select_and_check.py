"""Choosing a hanger across makers, and checking a schedule."""

import csv
import json

import pandas as pd
import pytest
from project import ROOT

import hangerdb

BB08_DOWN_KN = 24.41 * 0.8 / 1.3
"""BB08 60x130 with F_v = 1900 N and F_ax = 900 N."""


@pytest.fixture(scope="module")
def found(warehouse):
    return hangerdb.select("45x195", down=6.5, db=warehouse)


def test_what_is_offered_fits_and_carries(found):
    assert len({one.manufacturer for one in found}) == 4
    for one in found:
        assert 45 <= one.width_mm <= 48
        assert (one.verdict, one.utilisation) == ("ok", pytest.approx(6.5 / one.down_r_d_kn))
        assert one.utilisation <= 1
        assert one.n_nails
    assert all(one.excluded for one in found.left_out)


def test_articles_come_first(found):
    has_article = [bool(one.article_numbers) for one in found]
    assert has_article[0]
    assert has_article == sorted(has_article, reverse=True)


def test_a_choice_can_be_asked_about_by_its_name(found, warehouse):
    for one in found.chosen[::9]:
        result = hangerdb.capacity(one.hanger, nailing=one.nailing, joist="45x195", db=warehouse)
        assert result["down"].r_d_kn == pytest.approx(one.down_r_d_kn)


def test_flagged_ones_stay_out_unless_asked_for(found, warehouse):
    more = hangerdb.select("45x195", down=6.5, include_flagged=True, db=warehouse)
    flagged = [one for one in more if one.verdict == "flagged"]
    assert flagged
    assert len(more) == len(found) + len(flagged)
    assert all("FLAGGED" in one.remark for one in flagged)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--down", 9, "--why-not", "ESSVE 45x137"], "too weak"),
        (["--down", 3, "--why-not", "SBG80/120"], "77 to 80 mm wide"),
        (["--down", 3, "--lateral", 1, "--why-not", "452252"], "needs e_H, e_J90"),
        (["--down", 3, "--why-not", "212900"], "flagged"),
        (["--down", 3, "--why-not", "452252"], "not excluded"),
    ],
)
def test_why_not(cli, db, arguments, words):
    assert words in cli("select", "--joist", "45x195", *arguments, "--db", db).out


def test_select_as_json_and_with_nothing_to_offer(cli, db):
    first = json.loads(cli("select", "--joist", "45x195", "--down", "6,5", "--json", "--db", db).out)[0]
    assert first.keys() >= {"hanger", "manufacturer", "utilisation", "n_nails", "article_numbers"}
    run = cli("select", "--joist", "45x195", "--down", 900, "--db", db)
    assert run.code == 0
    assert "0 found" in run.err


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
    frame = pd.DataFrame({"hanger": [452252, "BB08 60x130"], "down": [3, 3], "lateral": [None, 1]})
    frame.to_excel(tmp_path / "s.xlsx", index=False)
    for schedule in (frame, tmp_path / "s.xlsx"):
        result = hangerdb.check(schedule, db=warehouse)
        assert [(row.hanger, row.verdict) for row in result] == [("ESSVE 45x137", "ok"), ("BB08 60x130", "unavailable")]
        assert not result.ok


def test_a_flagged_connection_does_not_pass(warehouse):
    result = hangerdb.check([{"hanger": "212900", "down": 1}], db=warehouse)
    assert (result[0].verdict, result.ok) == ("flagged", False)
