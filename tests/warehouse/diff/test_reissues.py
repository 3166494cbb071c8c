"""Later issues of the real ETAs."""

import shutil
from dataclasses import replace

import pytest
from project import ROOT

import hangerdb
from hangerdb.warehouse.diff.agreement import beside_clauses
from hangerdb.warehouse.diff.facts import stored_facts
from hangerdb.warehouse.diff.text import prose_of
from hangerdb.warehouse.diff.wording import TextChange


@pytest.fixture(scope="module")
def essve(corpus, tmp_path_factory):
    """The extract, which has article numbers and no prose, and an issue of three blanks that has n_J + 1."""
    sources = [ROOT / "raw_pdfs" / "ETA-23-0235_2023_extract.pdf", corpus / "etas/reissues/equation_changed.pdf"]
    return hangerdb.build(sources, db=tmp_path_factory.mktemp("essve") / "hangers.duckdb").path


def test_an_article_number_leads_to_the_new_issue_which_is_flagged(essve):
    result = hangerdb.capacity("452252", db=essve)["down"]
    assert result.status == "flagged"
    row = hangerdb.sql("FROM hangers WHERE list_contains(article_numbers, '452252')", db=essve).iloc[0]
    assert (row.doc_id, row.width_mm, row.blank_mm) == ("ETA-23/0235@2026-09-21", 45, 320)
    assert row.source.startswith("carried over from ETA-23/0235@2023-04-24")


def test_after_an_extract_the_profile_stands_beside_the_changed_equation(essve):
    check, *others = hangerdb.diff("23/0235", db=essve).facts
    assert not any(other.doubt for other in others)
    assert (check.fact.name, check.doubt) == ("equation down", "the text has n_J + 1, and the profile has n_J + 2")
    assert "(n_{J} + 1)" in check.sentences[0].text


def test_a_confirmed_equation_is_the_cause_of_what_it_lowers(corpus, tmp_path):
    (tmp_path / "raw_pdfs").mkdir()
    for source in (ROOT / "raw_pdfs" / "ETA-23-0235_2023_extract.pdf", corpus / "etas/reissues/equation_changed.pdf"):
        shutil.copy(source, tmp_path / "raw_pdfs")
    db = hangerdb.build(tmp_path / "raw_pdfs", db=tmp_path / "hangers.duckdb").path
    hangerdb.confirm("23/0235", by="AB", settings={"seat_nails": 1}, db=db)
    (cause,) = (cause for cause in hangerdb.diff("23/0235", db=db).causes if cause.capacities)
    assert cause.title.startswith("The profile's equation down (Eq B.1.1): 2 -> ")
    # This issue lists no fasteners.
    results = (hangerdb.capacity("452252", fastener=nail, db=db)["down"] for nail in ("4.0x40", "3.1x40"))
    assert [result.status for result in results] == ["ok", "flagged"]


@pytest.mark.parametrize(
    ("old", "new", "is_other"),
    [
        ("The values are for timber C24.", "The values are for timber C30.", True),
        ("Fully nailed with CNA4,0x75mm.", "Fully nailed with CNA4,0x100mm.", True),
        ("Use nails of 4,0 x 50.", "Take nails of 4.0x50.", False),
    ],
)
def test_another_timber_or_nail_is_a_changed_condition(transcript_db, old, new, is_other):
    with hangerdb.Warehouse(transcript_db) as warehouse:
        sentence = prose_of(warehouse.connection, "ETA-23/0235@2023-04-24")[0]
    assert TextChange(replace(sentence, text=old), replace(sentence, text=new)).names_other_material == is_other


@pytest.fixture(scope="module")
def doubts(transcript_db):
    """A function that gives the doubts on an ETA's built-in profile, after some edits of its text."""
    with hangerdb.Warehouse(transcript_db) as warehouse:
        issues = {
            row["eta"]: (
                stored_facts(warehouse.connection, row["doc_id"]),
                prose_of(warehouse.connection, row["doc_id"]),
            )
            for row in warehouse.rows("FROM history.documents")
        }

    def doubts(eta, old="", new=""):
        facts, text = issues[eta]
        edited = [replace(sentence, text=sentence.text.replace(old, new)) for sentence in text]
        return {check.doubt for check in beside_clauses(facts, edited)} - {None}

    return doubts


@pytest.mark.parametrize("eta", ["ETA-06/0270", "ETA-07/0043", "ETA-08/0007", "ETA-08/0184", "ETA-23/0235"])
def test_no_built_in_profile_is_doubted_beside_its_own_eta(doubts, eta):
    assert doubts(eta) == set()


def test_a_changed_coefficient_is_doubted_without_an_earlier_text(doubts):
    assert "the text has 2.8, and the profile has 3.2" in doubts("ETA-06/0270", "3,2 with 4 bolts", "2,8 with 4 bolts")
