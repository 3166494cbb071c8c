"""The transcripts, the same ETAs typeset by a word processor, and the starter set load the same values."""

from collections import Counter

import duckdb
import pytest

from hangerdb.pipeline.readers import read_document
from hangerdb.pipeline.readers.margins import EXTRACT_NOTICE
from hangerdb.validation.schemas import DATA_TABLES

PLACE = "source, source_page, source_line, table_no, row_id"
MENDED = "status, changed_fields"
"""Markup inside a number is a repair in a transcript, and does not show in print."""


def rows(path, query):
    with duckdb.connect(path, read_only=True) as connection:
        return Counter(map(repr, connection.sql(query).fetchall()))


@pytest.fixture(params=["typeset_db", "db"])
def printed_db(request, corpus):
    return request.getfixturevalue(request.param)


@pytest.mark.parametrize("view", sorted(DATA_TABLES))
def test_every_data_view(transcript_db, printed_db, view):
    query = f"""SELECT * EXCLUDE ({PLACE}, {MENDED}), replace(status, 'repaired', 'as_printed') FROM history.{view}"""
    expected, found = rows(transcript_db, query), rows(printed_db, query)
    assert expected
    assert (found - expected, expected - found) == (Counter(), Counter())


def test_the_same_documents(transcript_db, printed_db):
    query = """SELECT eta, issued, issue, holder, valid_until, is_current, tables_loaded, tables_unrecognised
               FROM history.documents"""
    assert len(rows(transcript_db, query)) == 5
    assert rows(printed_db, query) == rows(transcript_db, query)


def test_the_same_warnings_and_errors(transcript_db, printed_db):
    query = """SELECT eta, rule, status, view_name, family, model, blank_mm, width_mm, field, suggestion
               FROM history.findings WHERE severity <> 'info'"""
    assert rows(printed_db, query) == rows(transcript_db, query)


def test_every_page_of_the_starter_set_says_that_it_is_an_extract(request):
    documents = [read_document(path) for path in (request.config.rootpath / "raw_pdfs").glob("ETA-*_extract.pdf")]
    assert len(documents) == 5
    for document in documents:
        assert document.origin == "extract"
        assert len({line.page for line in document.text if EXTRACT_NOTICE in line.text}) == document.pages
