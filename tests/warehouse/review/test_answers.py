"""What an answer means, and the findings as a maker returns them."""

import csv
import shutil
from datetime import date

import openpyxl
import pytest
from doubted_eta import doubt, doubted_project, files_of, k_h1, misprinted
from made_up_eta import write_transcript

import hangerdb
from hangerdb.validation.typed import column_of
from hangerdb.warehouse.review.answers import understood, values_for
from hangerdb.warehouse.review.returned import read_replies
from hangerdb.warehouse.review.values import Doubted


def cell(field, printed, used, doubts=()):
    column = column_of("form_factors", field)
    return Doubted({}, (), "form_factors", {field: used}, column, printed, dict.fromkeys(doubts), set(), False, None)


@pytest.mark.parametrize(
    ("doubted", "answer", "value"),
    [
        (cell("k_h1", "4,40", 4.4), " 4,04 ", 4.04),
        (cell("k_h1", "4,40", 4.4), "4.045", 4.045),
        (cell("k_h1", "4,40", 4.4), "4.4", "as printed"),
        (cell("k_h1", "4,40", 4.4), "As-Printed.", "as printed"),
        (cell("k_h1", "4,40", 4.4), "wie gedruckt", "as printed"),
        (cell("e1_mm", "1243", 1243.0), "1.234", 1234),
        (cell("e1_mm", "1243", 1243.0), "1\xa0234 mm", 1234),
        (cell("value_kn", "12500", 12.5), "12300", 12.3),
        (cell("value_kn", "12500", 12.5), "12,3", 12.3),
        (cell("f_v_n", "1800", 1800.0), "1,9 kN", 1900),
        (cell("nailing", "full", "full"), "Partial", "partial"),
    ],
)
def test_an_answer_as_people_write_it(doubted, answer, value):
    assert values_for(understood(answer), [doubted]) == [(doubted, value)]


@pytest.mark.parametrize(
    ("doubted", "answer", "words"),
    [
        (cell("e1_mm", "", None), "1,234", "can be 1.234 or 1234"),
        (cell("e1_mm", "1,234", 1.234, ["ambiguous_number"]), "as printed", "two numbers"),
        (cell("width_mm", "6", 60.0), "8", "with its unit"),
        (cell("n_h", "8", 8), "6,5", "whole number"),
        (cell("k_h1", "4,40", 4.4), "4,04 or 4,05", "not understood"),
        (cell("k_h1", "4,40", 4.4), "not as printed", "not understood"),
        (cell("k_h1", "4,40", 4.4), float("inf"), "not understood"),
        (cell("nailing", "full", "full"), "half", "full, partial"),
    ],
)
def test_an_answer_that_could_mean_two_things_is_refused(doubted, answer, words):
    with pytest.raises(hangerdb.UsageError, match=words):
        values_for(understood(answer), [doubted])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("k1,4,04", "decimal comma"),
        ("k1,4,04,a misprint", "decimal comma"),
        ("k1,,We will look into it", "the row says: We will look into it"),
        (",4.04,", "no key"),
        ('k1,"4.04', "cannot be read"),
    ],
)
def test_no_row_with_writing_is_passed_over(tmp_path, line, words):
    (tmp_path / "f.csv").write_text(f"Key,Answer,Answer reason\nk0,,\n{line}\n")
    (reply,) = read_replies(tmp_path / "f.csv")
    assert (reply.place, words in reply.trouble) == ("line 3", True)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    db = doubted_project(tmp_path_factory.mktemp("doubted"))
    hangerdb.export(db.parent / "csv", locale="de", db=db)
    hangerdb.export(db.parent / "xlsx", format="xlsx", db=db)
    return db


@pytest.fixture
def db(original, tmp_path):
    return shutil.copytree(original.parent, tmp_path / "copy") / original.name


def returned(db, answers, change=lambda rows: rows):
    """The exported CSV file, answered by what a row prints, sorted, and saved as a German Excel does."""
    with next(db.parent.glob("csv/*/findings.csv")).open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file, delimiter=";"))
    assert {row["answer"] + row["answer_reason"] for row in rows} == {""}
    for row in rows:
        row["answer"], row["answer_reason"] = answers.get(row["printed"][:4].strip(), ("", ""))
        row["issued"] = "04.03.2031"
    with (db.parent / "back.csv").open("w", encoding="cp1252", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), delimiter=";")
        writer.writeheader()
        writer.writerows(change(rows[::-1]))
    return db.parent / "back.csv"


def test_answers_find_their_cells_after_a_new_issue(cli, db):
    theirs = '=HYPERLINK("x"); Maß <b>geprüft</b>\n[[notes]]'
    file = returned(db, {"39,0": ("30,1", theirs), "23,0": ("28", ""), "6,2": ("As printed", "")})
    write_transcript(db.parent / "raw_pdfs" / "second.txt", misprinted(b60="22,0"), issued="2032/01/02")
    hangerdb.build(db.parent / "raw_pdfs", db=db)
    run = cli("settle", "--from", file, "--by", "AB", "--db", db)
    assert (run.code, "2 applied" in run.err, "No longer matches: line 2" in run.out) == (1, True, True)
    assert (k_h1(db, 50), k_h1(db, 60)) == ((30.1, False), (22, True))
    assert hangerdb.findings(rule="k_h2_varies", db=db) == []
    assert hangerdb.findings(rule="correction", db=db)[0].evidence.startswith(theirs.replace("\n", " "))

    before = files_of(db)
    again = hangerdb.settle(from_file=file, db=db)
    assert [each.outcome for each in again.answers] == ["no longer matches", "already settled", "already settled"]
    (other,) = hangerdb.settle(from_file=returned(db, {"39,0": ("30,2", "")}), db=db).answers
    assert "already settled otherwise: 30.1 (AB" in other.detail
    assert files_of(db) == before


def test_a_workbook(db):
    path = next(db.parent.glob("xlsx/*/*.xlsx"))
    book = openpyxl.load_workbook(path)
    header, *rows = book["findings"].rows
    at = {cell.value: index for index, cell in enumerate(header)}
    for row in rows:
        answer = {"39,0": 30.0, "23,0": date(2031, 1, 28)}.get(row[at["printed"]].value)
        row[at["answer"]].value = answer
        book["findings"].row_dimensions[row[0].row].hidden = answer == 30
    book.save(path)
    result = hangerdb.settle(from_file=path, db=db)
    assert (k_h1(db, 50), k_h1(db, 60)) == ((30, False), (23, True))
    assert ["made a date" in each.detail for each in result.left_over] == [True]


def swap_keys(rows):
    rows[0]["key"], rows[1]["key"] = rows[1]["key"], rows[0]["key"]
    return rows


@pytest.mark.parametrize(
    ("answers", "change", "words"),
    [
        ({"39,0": ("3000", "")}, list, "must be between"),
        ({"23,0": ("280", "")}, list, "lost its decimal mark"),
        ({"39,0": ("ja", "")}, list, "not understood"),
        ({"6,2": ("6,2", "")}, list, "one value does not fit them all"),
        ({"39,0": ("30", ""), "23,0": ("28", "")}, swap_keys, "only some columns sorted"),
        ({"23,0": ("28", "")}, lambda rows: [*rows, rows[0] | {"answer": "as printed"}], "two answers"),
    ],
)
def test_a_doubtful_answer_is_reported_and_not_applied(original, answers, change, words):
    before = files_of(original)
    result = hangerdb.settle(from_file=returned(original, answers, change), db=original)
    assert {(each.outcome, words in each.detail) for each in result.answers} == {("not applied", True)}
    assert files_of(original) == before


def test_a_file_without_answers_says_so(cli, original, tmp_path):
    (tmp_path / "other.csv").write_text(f"key,value\n{doubt(original, '39,0').key},30\n")
    for file, words in (
        (returned(original, {}), "back.csv: the column `answer` is empty"),
        (tmp_path / "other.csv", "other.csv: no row has the headings"),
        (tmp_path / "none.csv", "none.csv: No such file"),
    ):
        run = cli("settle", "--from", file, "--db", original)
        assert (run.code, words in " ".join(run.err.split())) == (1, True), run.err
