"""The report of a job, its workbook, and the files that they may replace."""

import datetime
import io
import re

import openpyxl
import pytest

import hangerdb
from hangerdb.pipeline.errors import HangerdbError
from hangerdb.report.files import HTML, WORKBOOK, destination
from hangerdb.report.job import job_report
from hangerdb.report.templating import ratio
from hangerdb.report.workbook import results_workbook
from hangerdb.warehouse.schedule.sheets import ScheduleFile

JOB = """First floor;;
Pos;Hanger;Joist;Qty;Down [N];Lateral;Fv;Fax;Duration;Bolts;Notes
007;ESSVE 45x137;45x195;12;6500;;;;;;=HYPERLINK("x")
J2;452252;45x195;4;6500;;;;;;
<b>J3;BB08 60x130;60x200;2;13500;3,5;1900;900;;;
J4;ESSVE 45x137;45x195;5;30000;;;;;;
J5;;45x195;0;3000;;;;;;
J6;SGB80/120;;1;3000;;;;;;
J7;SBG80/120;80x180;3;3000;;;;;2xM10;
Total;;;27;;
"""
PROJECT = '</style><script>Mill "Lane"'


@pytest.fixture(scope="module")
def job(warehouse):
    return hangerdb.check(ScheduleFile("job.csv", JOB.encode()), choose=True, db=warehouse)


@pytest.fixture(scope="module")
def html(warehouse, job):
    return job_report(warehouse, job, PROJECT, "AB")


def text_of(html):
    return " ".join(re.sub(r"<[^>]*>", " ", html).split())


def sheet(html, position):
    return next(part for part in html.split("<article")[2:] if re.search(f"<p>For [^<]*{position}", part))


def test_the_report_has_its_parts_and_a_sheet_for_each_distinct_connection(html):
    front = text_of(html.split("<article")[1])
    for part in ("Author AB", str(datetime.date.today()), "Summary", "remains to be checked", "nails to order"):
        assert part in front
    assert "the job does not pass" in front
    assert "Did you mean SBG80/120" in front
    assert "Header splitting" in front
    assert re.findall("<p>For (.*)</p>", html) == ["007, J2", "&lt;b&gt;J3", "J4", "J5", "J7"]


def test_the_report_stands_alone_and_text_stays_text(html):
    assert not re.search(r'<script|<b>J3|src=|href="(?!#)', html)
    assert html.count("</style>") == 1
    ids = re.findall(r' id="([^"]*)"', html)
    assert len(ids) == len(set(ids))


def test_a_sheet_shows_the_loaded_directions_and_the_combined_check(html, job):
    one, both = sheet(html, "J2"), sheet(html, "J3")
    assert re.findall(r"<h2>(\w+)", one) == ["Conditions", "Down"]
    assert re.findall(r"<h2>(\w+)", both)[:2] == ["Combined", "Conditions"]
    assert set(re.findall(r"<h2>(\w+)", both)[2:]) == {"Down", "Lateral"}
    combined = (13.5 / (24.41 * 0.8 / 1.3)) ** 2 + (3.5 / job[2].lateral_r_d_kn) ** 2
    shown = re.search(r"Combined check.*?governs.*?<strong>([\d.]+)", both, re.DOTALL)
    assert float(shown[1]) == pytest.approx(combined, abs=0.002)
    assert "6.50 / 8.62 = 0.754" in text_of(one)
    assert re.findall(r'<h3>([^<]*) <span class="tag">governs', one) == ["Eq B.1.1, header nails"]


def test_a_utilisation_above_one_is_never_shown_as_one():
    assert [ratio(value) for value in (0.9996, 1, 1.0002, 1.25)] == ["1.000", "1.000", "1.001", "1.250"]


def test_the_order_counts_the_rows_that_hold(job):
    """ESSVE 45x137 takes 12 + 8 nails; SBG80/120 takes 10 in the joist."""
    order = {one.name: one.quantity for one in job.order}
    assert [row.name for row in job if row.verdict == "ok"] == ["007", "J2", "J5", "J7"]
    assert order == {"ESSVE 45x137": 16, "4.0x40 ARS": 16 * 20, "SBG320/80": 3, "4.0x50 ARS": 30, "M10": 6}
    assert job.order_remarks() == ["Not in this list, because they are not ok: <b>J3, J4, J6."]


def test_the_workbook_keeps_the_columns_and_can_be_checked_again(job, warehouse):
    data = results_workbook(job)
    book = openpyxl.load_workbook(io.BytesIO(data))
    title, header, *rows = book.active.iter_rows(values_only=True)
    assert (title[0], ";".join(header[:11]), rows[-1][0]) == ("First floor", JOB.splitlines()[1], "Total")
    first, chosen = (dict(zip(header, rows[index], strict=True)) for index in (0, 4))
    assert [first[name] for name in ("Pos", "Qty", "Down [N]", "Check: verdict")] == ["007", 12, 6500, "ok"]
    assert first["Check: utilisation"] == pytest.approx(6.5 / 8.62, abs=0.001)
    assert (chosen["Hanger"], chosen["nailing"]) == (job[4].hanger, job[4].nailing)
    assert (first["Notes"], book.active["K3"].data_type) == ('=HYPERLINK("x")', "s")

    again = hangerdb.check(ScheduleFile("job.xlsx", data), db=warehouse)
    assert [(row.line, row.verdict, row.utilisation) for row in again] == [
        (row.line, row.verdict, row.utilisation) for row in job
    ]
    second = openpyxl.load_workbook(io.BytesIO(results_workbook(again)))
    assert second.sheetnames == book.sheetnames
    assert [cell.value for cell in second.active[2]].count("Check: verdict") == 1


def test_both_reports_at_once_even_if_no_row_can_be_read(cli, db, tmp_path):
    (tmp_path / "s.csv").write_text("hanger,down\nnone,1\n")
    reports = ["--report", tmp_path / "r.html", "--report", tmp_path / "r.xlsx"]
    for _ in range(2):
        run = cli("check", tmp_path / "s.csv", *reports, "--project", "Mill Lane", "--db", db)
        assert (run.code, run.err.count("Wrote")) == (1, 2)
    assert "Mill Lane" in (tmp_path / "r.html").read_text("utf-8")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["r.html", "r.xlsx", "s.csv"]


def test_records_give_a_workbook_too(warehouse, tmp_path):
    hangerdb.check([{"hanger": "none", "down": 1}], report=tmp_path / "r.xlsx", db=warehouse)
    rows = list(openpyxl.load_workbook(tmp_path / "r.xlsx").active.iter_rows(values_only=True))
    assert [row[:3] for row in rows] == [("hanger", "down", "Check: verdict"), ("none", 1, "error")]


def test_only_a_report_as_we_wrote_it_is_replaced(job, html, tmp_path):
    edited = io.BytesIO()
    openpyxl.load_workbook(io.BytesIO(results_workbook(job))).save(edited)
    released = (
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n<meta name="viewport" content="">\n'
        "<title>SBG320/80 · calculation sheet</title>\n<style>/* Text, tables and the calculation sheet."
    )
    ours = {"a.html": html.encode(), "b.html": released.encode(), "c.html": b"", "d.xlsx": results_workbook(job)}
    others = {"e.html": b"<!doctype html><p>About hangerdb", "f.xlsx": edited.getvalue(), "notes": b"mine"}
    for name, content in (ours | others).items():
        (tmp_path / name).write_bytes(content)
    assert all(destination(tmp_path / name, (HTML, WORKBOOK), {}) for name in ours)
    for name in others:
        with pytest.raises(HangerdbError, match=f"{name}: this file exists"):
            destination(tmp_path / name, (HTML, WORKBOOK), {})


@pytest.mark.parametrize("command", ["check", "capacity"])
@pytest.mark.parametrize(("name", "words"), [("x.PDF", "print the HTML"), ("mine.html", "exists"), (".", "a folder")])
def test_a_refused_report_changes_nothing(cli, db, tmp_path, command, name, words):
    files = {tmp_path / "s.csv": "hanger,down\n452252,1\n", tmp_path / "mine.html": "<p>mine"}
    for path, text in files.items():
        path.write_text(text)
    run = cli(command, tmp_path / "s.csv" if command == "check" else "452252", "--report", tmp_path / name, "--db", db)
    assert run.code
    assert words in run.err
    assert {path: path.read_text() for path in tmp_path.iterdir()} == files


def test_the_schedule_is_not_its_own_report(job, warehouse, tmp_path):
    (tmp_path / "r.xlsx").write_bytes(results_workbook(job))
    with pytest.raises(HangerdbError, match="that is the schedule"):
        hangerdb.check(tmp_path / "r.xlsx", report=tmp_path / "r.xlsx", db=warehouse)


def test_the_summary_shows_what_is_particular_to_a_row(warehouse):
    rows = [
        {"id": "A", "hanger": "SBG80/120", "header": "120x240", "down": 2, "room": "Hall"},
        {"id": "B", "hanger": "SBG80/120", "header": "120x240", "down": 4, "steel": "stainless"},
    ]
    result = hangerdb.check(rows, db=warehouse)
    front = text_of(job_report(warehouse, result).split("<article")[1])
    assert "named SBG80/120, header 120x240 · room: Hall" in front
    assert "= 0.18 to 0.36 kNm under 2.00 to 4.00 kN" in front  # F (120 / 2 + 30 mm)
    hangers = [(one.quantity, "stainless" in one.remark) for one in result.order if one.kind == "hanger"]
    assert hangers == [(1, False), (1, True)]
