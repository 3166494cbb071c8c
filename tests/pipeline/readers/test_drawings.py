"""Drawings are no tables, and no page ends the reading of a file."""

import random

import pytest
from typesetter import Sheet

from hangerdb.pipeline.errors import SourceError
from hangerdb.pipeline.readers import read_document
from hangerdb.pipeline.readers.pdf import engine, read_pages

WORDS = [
    "40",
    "12,5",
    "-",
    "n/a",
    "Table 2",
    "Type",
    "(mm)",
    ".....",
    "----------",
    "Ø5",
    "k",
    "Full nailing",
    "$",
    ".",
]


def scribble(canvas, chance):
    """Rules, boxes and texts at random, on a coarse or a fine raster so that they meet and nearly meet."""
    step = chance.choice([1.9, 3.8, 11, 30])

    def point():
        return 100 + step * chance.randrange(10), 300 + 0.5 * step * chance.randrange(14)

    for _ in range(chance.choice([0, 3, 12, 40])):
        (x0, y0), (x1, y1) = point(), point()
        canvas.setFillGray(chance.choice([0, 0.7, 1]))
        canvas.line(x0, y0, *chance.choice([(x0, y1), (x1, y0), (x1, y0), (x1, y1)]))
        if chance.random() < 0.3:
            canvas.rect(x0, y0, x1 - x0, y1 - y0, stroke=chance.randrange(2), fill=chance.randrange(2))
    canvas.setFillGray(0)
    for _ in range(chance.choice([0, 2, 15, 70])):
        canvas.saveState()
        canvas.translate(*point())
        canvas.rotate(chance.choice([0] * 12 + [90, 180, 270, 30]))
        canvas.setFont("Helvetica", chance.choice([0.2, 4, 8, 8, 8, 8, 30]))
        canvas.drawString(2, 3, chance.choice(WORDS[: chance.choice([2, 14])]))
        canvas.restoreState()


def test_random_pages_give_sound_grids(tmp_path, monkeypatch):
    monkeypatch.setenv("HANGERDB_DEBUG", "1")
    sheet, chance = Sheet(tmp_path / "a.pdf", 0), random.Random(12)
    for _ in range(80):
        scribble(sheet.canvas, chance)
        sheet.canvas.showPage()
    tables = sheet.read().tables
    assert len(tables) > 5
    for table in tables:
        places = [(c.row + i, c.col + j) for c in table.cells for i in range(c.row_span) for j in range(c.col_span)]
        assert len(places) == len(set(places))
        assert all(0 <= row < table.n_rows and 0 <= col < table.n_cols for row, col in places)


def hanger(canvas, x, y, holes):
    """The front view of a hanger, with dimension lines and figures."""
    canvas.setFont("Helvetica", 7)
    for left, width in (0, 40), (40, 60), (100, 40):
        canvas.rect(x + left, y, width, 120)
        canvas.line(x + left, y - 25, x + left, y)
        canvas.drawCentredString(x + left + width / 2, y - 17, str(width))
    canvas.lines([(x, y - 20, x + 140, y - 20), (x + 140, y - 25, x + 140, y), (x + 40, y + 3.8, x + 100, y + 3.8)])
    for n in range(6):
        canvas.line(x - 25, y + 20 * n, x + 165, y + 20 * n)
        for left in (-18, 148):
            canvas.drawString(x + left, y + 20 * n + 7, "20")
        for left in (12, 28, 112, 128) if holes else ():
            canvas.circle(x + left, y + 10 + 20 * n, 2.5)


@pytest.mark.parametrize("holes", [False, True])
def test_dimension_figures_do_not_become_data(tmp_path, holes):
    sheet = Sheet(tmp_path / "a.pdf", 0)
    sheet.table()
    for x in (100, 330, 560):
        hanger(sheet.canvas, x, 300, holes)
    assert [table.rows() for table in sheet.read().tables] == [sheet.rows]


def test_a_page_of_50_000_paths(tmp_path):
    sheet, chance = Sheet(tmp_path / "a.pdf", 0), random.Random(1)
    sheet.table()
    for _ in range(50_000):
        x, y, length = chance.uniform(30, 780), chance.uniform(30, 480), chance.uniform(1, 20)
        dx, dy = chance.choice([(length, 0), (0, length), (length, 4)])
        sheet.canvas.addLiteral(f"{x:.1f} {y:.1f} m {x + dx:.1f} {y + dy:.1f} l S")
    for _ in range(200):
        sheet.canvas.drawString(chance.uniform(30, 780), chance.uniform(30, 480), str(chance.randrange(200)))
    document = sheet.read()
    assert ([table.rows() for table in document.tables], document.alterations) == ([sheet.rows], [])


def test_a_page_that_cannot_be_read_costs_that_page(tmp_path, monkeypatch):
    sheet = Sheet(tmp_path / "a.pdf", 0)
    for _ in range(2):
        sheet.table()
        sheet.canvas.showPage()
    compose = engine.compose
    monkeypatch.delenv("HANGERDB_DEBUG", raising=False)
    monkeypatch.setattr(engine, "compose", lambda number, *rest: compose(number, *rest) if number == 2 else 1 / 0)
    document = sheet.read()
    assert [(table.page, table.rows()) for table in document.tables] == [(2, sheet.rows)]
    assert document.warnings[0].startswith("page 1: cannot be read (division by zero), left unread")
    with pytest.raises(SourceError, match=r"a\.pdf: page 1: cannot be read"):
        read_document(sheet.path, [1])
    assert read_pages(sheet.path, [1])[0].blocks == []
