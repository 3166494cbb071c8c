"""`hangerdb settle`: deciding, undoing, and what a later issue makes of a decision."""

import json
import re
import shutil
import tomllib
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
from doubted_eta import ETA, PROFILE, doubt, doubted_project, files_of, k_h1, misprinted
from made_up_eta import write_transcript
from project import ROOT
from released import released_project

import hangerdb
from hangerdb.validation import corrections


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return doubted_project(tmp_path_factory.mktemp("doubted"))


@pytest.fixture
def db(original, tmp_path):
    return shutil.copytree(original.parent, tmp_path / "copy") / original.name


def profile_of(db):
    return (db.parent / "raw_pdfs" / "mine.toml").read_text(encoding="utf-8")


def block_of(db):
    return next(each for each in hangerdb.findings(db=db) if each.rule == "k_h2_varies")


def test_a_value_is_recorded_used_replaced_and_undone(cli, db):
    found = doubt(db, "39,0")
    run = cli("settle", found.finding_id, "--value", "30,1", "--by", "AB", "--reason", "The letter", "--db", db)
    assert (run.code, k_h1(db, 50)) == (0, (30.1, False))
    assert "width 50" in run.out and f"hangerdb settle {found.key} --undo" in run.err
    assert profile_of(db).startswith(PROFILE)
    (record,) = tomllib.loads(profile_of(db))["corrections"]
    assert (record["by"], record["on"], record["reason"]) == ("AB", date.today(), "The letter")
    result = hangerdb.capacity("Nordbeslag 50x125", fv=1900, fax=900, db=db)["down"]
    assert "The letter (AB" in " ".join(result.notes)

    run = cli("settle", found.key.upper(), "--as-printed", "--json", "--db", db)
    assert (json.loads(run.out)["answers"][0]["outcome"], k_h1(db, 50)) == ("applied", (39, False))
    assert len(tomllib.loads(profile_of(db))["corrections"]) == 1

    assert cli("settle", found.key, "--undo", "--db", db).code == 0
    assert (profile_of(db), k_h1(db, 50), doubt(db, "39,0")) == (PROFILE, (39, True), found)


def test_a_block_is_settled_as_a_whole_and_undone_by_the_cell(db):
    block = block_of(db)
    (done,) = hangerdb.settle(block.finding_id, as_printed=True, db=db).answers
    assert (done.cells, hangerdb.findings(rule="k_h2_varies", db=db)) == (block.count, [])
    assert len(tomllib.loads(profile_of(db))["corrections"]) == 1
    again = hangerdb.settle(block.key, as_printed=True, db=db)
    assert (again.answers[0].outcome, again.build) == ("already settled", None)
    hangerdb.settle(doubt(db, "6,2").finding_id, undo=True, cell=True, db=db)
    assert (block_of(db).count, block_of(db).printed) == (1, "6,2")
    hangerdb.settle(block.key, undo=True, db=db)
    assert (profile_of(db), block_of(db)) == (PROFILE, block)


def test_what_does_not_fit_changes_nothing(cli, original):
    before, key, block = files_of(original), doubt(original, "39,0").key, block_of(original)
    for arguments, words in (
        ([key], "exactly one of"),
        ([key, "--as-printed", "--value", "3"], "exactly one of"),
        (["--as-printed"], "name findings"),
        ([key, "99999999999", "--as-printed"], "no finding with this number"),
        (["kaaaaaaaa", "--as-printed"], "No finding has this key"),
        ([key, "--value", "ok"], "not understood"),
        ([key, "--value", "nan"], "not understood"),
        ([key, "--value", "-30"], "must be between"),
        ([key, "--value", "30 kN"], "not measured in kN"),
        ([key, "--value", "30", "--field", "n_h"], "concerns k_h1, not n_h"),
        ([block.finding_id, "--value", "6.2"], f"{block.count} cells"),
        ([block.key, "--as-suggested"], "no suggestion"),
        ([key, "--undo"], "No decision"),
    ):
        run = cli("settle", *arguments, "--db", original)
        assert (run.code, words in " ".join(run.err.split())) == (2, True), (arguments, run.err)
    assert files_of(original) == before


def in_another_unit(row):
    if row.values["k_h1"].is_corrected:
        row.values["k_h1"].value /= 10


def test_a_failed_build_or_a_decision_without_effect_changes_nothing(db, monkeypatch):
    before, key = files_of(db), doubt(db, "39,0").key
    with monkeypatch.context() as patch:
        patch.setattr(corrections, "_decide", lambda *_: None)
        with pytest.raises(hangerdb.UsageError, match="reaches no value"):
            hangerdb.settle(key, value=30.2, db=db)
        patch.undo()
        patch.setattr(corrections, "correct_rows", lambda rows, _: list(map(in_another_unit, rows.of("form_factors"))))
        with pytest.raises(hangerdb.UsageError, match=r"would make 3\.03 of 30\.3"):
            hangerdb.settle(key, value=30.3, db=db)
    assert files_of(db) == before
    (db.parent / "raw_pdfs" / "first.txt").write_text("Another text.")
    before = files_of(db)
    with pytest.raises(hangerdb.HangerdbError, match=r"first\.txt has changed"):
        hangerdb.settle(key, value=30, db=db)
    assert files_of(db) == before


def test_two_people_at_once_lose_no_decision_and_a_lost_decimal_mark_stays_in_doubt(db):
    keys = [doubt(db, printed).key for printed in ("39,0", "23,0")]
    with ThreadPoolExecutor(2) as both:
        slip, right = both.map(lambda key, value: hangerdb.settle(key, value=value, db=db), keys, ["300", 28])
    assert (k_h1(db, 50), k_h1(db, 60)) == ((300, True), (28, False))
    assert (slip.answers[0].detail[:10], right.answers[0].detail) == ("Still open", None)


def test_an_eta_without_a_profile_gets_one_that_is_not_confirmed(tmp_path):
    source = write_transcript(tmp_path / "etas" / "a.txt", misprinted())
    db = hangerdb.build(source.parent, db=tmp_path / "h.duckdb").path
    result = hangerdb.settle(doubt(db, "39,0").key, as_suggested=True, db=db)
    assert [path.resolve().parent for path in result.profiles] == [source.parent]
    assert (k_h1(db, 50), result.build.documents[0].profile) == ((30, False), "unconfirmed")


def test_decisions_carry_over_where_the_cell_is_unchanged(db):
    answers = f"{doubt(db, '39,0').key},30\n{doubt(db, '23,0').key},as suggested\n{block_of(db).key},as printed"
    (db.parent / "answers.csv").write_text(f"key,answer\n{answers}")
    hangerdb.settle(from_file=db.parent / "answers.csv", db=db)
    write_transcript(db.parent / "raw_pdfs" / "second.txt", misprinted(b60="22,0"), issued="2032/01/02")
    hangerdb.build(db.parent / "raw_pdfs", db=db, strict=True)
    assert (k_h1(db, 50), k_h1(db, 60)) == ((30, False), (22, True))
    found = {each.rule: each for each in hangerdb.findings(db=db)}
    assert set(found) == {"correction", "confirmation", "not_carried_over", "off_curve"}
    assert "carried over from the issue 2031-03-04" in found["correction"].evidence
    assert "prints 22,0" in found["not_carried_over"].evidence

    # A decision for the new issue leaves the old one as it was.
    hangerdb.settle(found["correction"].key, as_printed=True, db=db)
    old = hangerdb.findings(f"{ETA}@2031-03-04", rule="correction", each=True, db=db)
    assert (k_h1(db, 50), [each.suggestion for each in old]) == ((39, False), ["30", "28"])
    hangerdb.settle(found["correction"].key, undo=True, db=db)
    assert k_h1(db, 50) == (30, False)


def test_a_finding_is_listed_with_its_key_its_cell_and_its_evidence(cli, original):
    found, run = doubt(original, "39,0"), cli("findings", "--db", original)
    (lines,) = (part.splitlines() for part in run.out.split("\n\n") if part.startswith(found.key))
    assert lines[2].endswith("width 50, full nailing: k_h1")
    assert lines[3:] == ["  Printed: 39,0. Suggested: 30.0.", f"  {found.evidence}"]


def test_the_printed_correction_can_be_pasted(cli, db):
    text = cli("findings", "--correction", doubt(db, "39,0").finding_id, "--db", db).out
    later = text.replace("2031-03-04", "2040-01-01")
    (db.parent / "raw_pdfs" / "pasted.toml").write_text(text + later[later.index("[[") :], encoding="utf-8")
    hangerdb.build(db.parent / "raw_pdfs", db=db)
    (stale,) = hangerdb.findings(rule="stale_correction", db=db)
    assert (k_h1(db, 50), "2040-01-01, which is not loaded" in stale.evidence) == ((30, False), True)
    hangerdb.settle(stale.key, undo=True, db=db)
    assert (k_h1(db, 50), hangerdb.findings(rule="stale_correction", db=db)) == ((30, False), [])


def test_a_correction_in_a_project_of_the_first_release_can_be_changed(tmp_path):
    db = released_project(tmp_path) / "hangers.duckdb"
    (old,) = hangerdb.findings(rule="correction", db=db)
    result = hangerdb.settle(old.key, as_printed=True, db=db)
    assert [path.name for path in result.profiles] == ["ETA-31-0042.toml"]
    assert {each.rule for each in hangerdb.findings(db=db)} == {"confirmation", "note"}


def test_the_keys_in_the_manual_are_those_of_the_starter_set(built):
    """Makers hold files with keys, so a change in how they are made needs a reason."""
    shown = set(re.findall(r"settle (k\w{8})", (ROOT / "docs" / "findings.md").read_text(encoding="utf-8")))
    assert len(shown) == 2 and shown <= {each.key for each in hangerdb.findings(db=built(ROOT / "raw_pdfs"))}
