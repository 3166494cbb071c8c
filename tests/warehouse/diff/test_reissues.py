"""Later issues of the real ETAs."""

import pytest
from project import ROOT

import hangerdb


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
    assert (check.fact.name, check.doubt) == ("equation down", "the text does not have n_J + 2")
    assert "(n_{J} + 1)" in check.sentences[0].text
