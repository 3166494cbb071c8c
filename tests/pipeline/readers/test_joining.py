"""Tables that run over pages are one table. Unrelated ones never are."""

import pytest
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

from hangerdb.pipeline.readers import read_document

GRID = [("GRID", (0, 0), (-1, -1), 0.5, "black")]
HEADER = [["B [mm]", "H [mm]", "Factor"]]


def sizes(first, last, blank=400):
    return [[str(b), str((blank - b) // 2), f"{blank / b:.2f}"] for b in range(first, last + 1, 2)]


def grid(rows, style=(), **options):
    return Table(rows, colWidths=options.pop("widths", 90), style=[*GRID, *style], **options)


def text(words):
    return Paragraph(words, getSampleStyleSheet()["BodyText"])


def running_lines(canvas, document):
    canvas.drawString(70, 810, f"Page {document.page} of European Technical Assessment ETA-31/0042")
    canvas.drawString(290, 30, str(document.page))


@pytest.fixture
def read(tmp_path):
    def run(*story):
        path = tmp_path / "parts.pdf"
        SimpleDocTemplate(str(path)).build(list(story), onFirstPage=running_lines, onLaterPages=running_lines)
        return read_document(path).tables

    return run


@pytest.mark.parametrize("repeated", [0, 1])
def test_a_long_table(read, repeated):
    rows = HEADER + sizes(20, 260)
    (table,) = read(text("Table 1: Sizes"), grid(rows, repeatRows=repeated))
    assert (table.caption, table.rows()) == ("Table 1: Sizes", rows)
    assert {cell.page for cell in table.cells} == {1, 2, 3, 4}


def test_a_last_row_alone_on_its_page(read):
    (table,) = read(grid(HEADER + sizes(40, 60)), PageBreak(), grid(sizes(62, 62)))
    assert table.rows() == HEADER + sizes(40, 62)


def test_a_header_alone_on_its_page_whose_span_hides_a_column(read):
    top = [["Size", "", "Value"]]
    story = Spacer(0, 650), grid(top, [("SPAN", (0, 0), (1, 0))]), PageBreak(), grid(HEADER + sizes(40, 50))
    (table,) = read(*story)
    assert table.rows() == top + HEADER + sizes(40, 50)
    assert table.cells[0].col_span == 2


@pytest.mark.parametrize("again", ["Table 1 (continued)", "Table 1 (contd.): Sizes", "Tabelle 1: Sizes (Fortsetzung)"])
def test_a_caption_that_says_continued(read, again):
    first, second = grid(HEADER + sizes(40, 60)), grid(HEADER + sizes(62, 80))
    (table,) = read(text("Table 1: Sizes"), first, PageBreak(), text(again), second)
    assert table.rows() == HEADER + sizes(40, 80)


def test_a_table_of_words_that_the_page_cuts(read):
    rows = [["Symbol", "Meaning"], *([f"s{chr(97 + n % 26)}", f"word {n}"] for n in range(50))]
    assert [table.rows() for table in read(grid(rows))] == [rows]


UNRELATED = {
    "its own caption": [PageBreak(), text("Table 2: More sizes"), grid(HEADER + sizes(62, 80))],
    "another table continued": [PageBreak(), text("Table 2 (continued)"), grid(HEADER + sizes(62, 80))],
    "continued with other facts": [PageBreak(), text("Table 1 (contd.): Blank 500"), grid(HEADER + sizes(62, 80))],
    "another header": [PageBreak(), grid([["Nail", "Length", "Load"], *sizes(62, 80)])],
    "more columns": [PageBreak(), grid([[*row, "1"] for row in sizes(62, 80)])],
    "the same sizes again": [PageBreak(), grid(sizes(40, 60, blank=500))],
    "smaller sizes under the same header": [PageBreak(), grid(HEADER + sizes(46, 80, blank=500))],
    "words": [PageBreak(), grid([["Drawn", "Checked", "Scale"], ["AB", "CD", "none"]])],
    "a page between": [PageBreak(), Spacer(0, 10), PageBreak(), grid(sizes(62, 80))],
    "room for a drawing between": [Spacer(0, 150), grid(HEADER + sizes(62, 80))],
}


@pytest.mark.parametrize("name", UNRELATED)
def test_unrelated_tables_stay_apart(read, name):
    first, _ = read(text("Table 1: Sizes"), grid(HEADER + sizes(40, 60)), *UNRELATED[name])
    assert first.rows() == HEADER + sizes(40, 60)


def test_tables_of_words_stay_apart_where_the_page_had_room(read):
    assert len(read(grid([["Date", "Sign"], ["today", "AB"]]), PageBreak(), grid([["Part", "Steel"], ["a", "b"]]))) == 2


def test_a_header_that_differs_only_in_its_numbers_starts_a_table(read):
    def part(blanks, first):
        return grid([["Width", "Blank", "Blank"], ["", *blanks], *sizes(first, first + 20)])

    assert len(read(part(["300", "340"], 40), PageBreak(), part(["380", "440"], 62))) == 2


def test_a_page_break_in_a_transcript(tmp_path):
    path = tmp_path / "eta.txt"
    parts = [HEADER + sizes(40, 50), HEADER + sizes(52, 60), sizes(62, 62), HEADER + sizes(40, 50, blank=500)]
    path.write_text("\n\n".join("\n".join(map("\t".join, rows)) for rows in parts))
    assert [table.rows() for table in read_document(path).tables] == [HEADER + sizes(40, 62), parts[-1]]
