"""Later issues of the real ETAs."""

from dataclasses import replace

import pytest
from project import ROOT

import hangerdb
from hangerdb.warehouse.diff.agreement import beside_clauses
from hangerdb.warehouse.diff.facts import stored_facts
from hangerdb.warehouse.diff.text import prose_of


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
    check = hangerdb.diff("23/0235", db=essve).facts[0]
    assert (check.fact.name, check.doubt) == ("equation down", "the text has n_J + 1, and the profile has n_J + 2")
    assert "(n_{J} + 1)" in check.sentences[0].text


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
