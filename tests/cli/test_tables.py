"""`hangerdb tables` and `hangerdb.tables`."""

import json

import pytest
from made_up_eta import CAPTION, HEADER, WIDTHS, row, write_pdf, write_transcript
from PIL import Image

import hangerdb

ROWS = HEADER + [row(width) for width in WIDTHS]


@pytest.fixture(scope="module")
def pdf(tmp_path_factory):
    return write_pdf(tmp_path_factory.mktemp("tables") / "eta.pdf")


@pytest.fixture(scope="module")
def extract(request):
    return request.config.rootpath / "raw_pdfs" / "ETA-23-0235_2023_extract.pdf"


def test_json_has_page_caption_and_rows(cli, pdf, tmp_path):
    run = cli("tables", pdf, "--json", "--db", tmp_path / "none.duckdb")
    assert (run.code, run.err) == (0, "")
    assert json.loads(run.out) == hangerdb.tables(pdf) == [{"page": 1, "caption": CAPTION, "rows": ROWS}]
    assert not list(tmp_path.iterdir())


def test_a_transcript_has_no_pages(cli, tmp_path):
    path = write_transcript(tmp_path / "eta.txt")
    assert hangerdb.tables(str(path)) == [{"page": None, "caption": CAPTION, "rows": ROWS}]
    assert cli("tables", path).out.startswith("Lines 17-33: 17 × 14\n")
    assert cli("tables", path, "--pages", "1").code == 2


def test_columns_line_up_under_a_span(cli, pdf):
    place, caption, _, top, symbols, first, *_ = cli("tables", pdf).out.splitlines()
    assert (place, caption) == ("Page 1: 17 × 14", CAPTION)
    assert [part.strip() for part in top.split("|")] == ["B [mm]", "H [mm]", "full nailing", "partial nailing"]
    assert [part.strip() for part in first.split("|")] == row(40)
    assert top.index("partial") == symbols.rindex("nH")


@pytest.mark.parametrize(
    ("pages", "expected"), [("4-6", {4, 5, 6}), ("7, 4", {4, 7}), ("5", {5}), (5, {5}), ([6, 4], {4, 6})]
)
def test_choosing_pages(extract, pages, expected):
    assert {table["page"] for table in hangerdb.tables(extract, pages)} == expected


def test_pages_to_the_end(extract):
    assert hangerdb.tables(extract, "9-")[-1]["caption"].startswith("Table B12")


def test_the_image_shows_the_table_in_red(cli, pdf, tmp_path):
    assert cli("tables", pdf, "--pages", "1", "--image", tmp_path / "new" / "out.png").code == 0
    with Image.open(tmp_path / "new" / "out.png") as image:
        red, green, _ = (channel.tobytes() for channel in image.split())
    assert any(r > 200 and g < 50 for r, g in zip(red, green, strict=True))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--pages", "2"], "there is no page 2; the last is 1"),
        (["--pages", "0"], "there is no page 0"),
        (["--pages", "1-999999999"], "there is no page 2"),
        (["--pages", "5-3"], "no choice of pages"),
        (["--pages", "one"], "no choice of pages"),
        (["--pages", ""], "no choice of pages"),
        (["--engine", "tabula"], "choose from pdfium, pdfplumber, camelot"),
        (["--image", "eta.pdf"], "must end in .png"),
    ],
)
def test_wrong_use(cli, pdf, options, message):
    run = cli("tables", pdf, *options)
    assert (run.code, run.out) == (2, "")
    assert message in run.err


@pytest.mark.parametrize(("content", "cause"), [(None, "No such file"), (b"", "empty"), (b"<html>", "not a PDF")])
def test_a_bad_file_is_named(cli, tmp_path, content, cause):
    if content is not None:
        (tmp_path / "bad.pdf").write_bytes(content)
    run = cli("tables", tmp_path / "bad.pdf")
    assert (run.code, run.out) == (1, "")
    assert "bad.pdf" in run.err and cause in run.err


def test_a_document_without_tables(cli, tmp_path):
    (tmp_path / "letter.txt").write_text("Dear all,\n\nthanks.")
    run = cli("tables", tmp_path / "letter.txt", "--json")
    assert (run.code, json.loads(run.out)) == (0, [])
    assert "no tables found" in run.err
