"""Tables with few rules or none: each layout under each kind of ruling, and their captions."""

import pytest
from reportlab.platypus import Paragraph
from typesetter import CAPTION, HEADER, Sheet, body

from hangerdb.pipeline.readers import read_document

SEEDS = range(4)


def zebra(sheet, _):
    for row in range(0, len(sheet.rows), 2):
        sheet.paint((sheet.x(0), sheet.y(row + 1), sum(sheet.widths), sheet.pitch), (0.88, 0.88, 0.9))


def boxed(sheet, first, last):
    """A full grid for these rows."""
    sheet.rules(range(first, last + 1), [])
    sheet.canvas.lines(
        [(sheet.x(col), sheet.y(first), sheet.x(col), sheet.y(last)) for col in range(len(sheet.widths) + 1)]
    )


RULINGS = {
    "none": lambda sheet, header: None,
    "three rules": lambda sheet, header: sheet.rules([0, header, -1], []),
    "under the header": lambda sheet, header: sheet.rules([header], []),
    "each row": lambda sheet, header: sheet.rules([0, *range(header, len(sheet.rows) + 1)], []),
    "one upright": lambda sheet, header: sheet.rules([0, header, -1], [1]),
    "group uprights": lambda sheet, header: sheet.rules([0, header, -1], [0, 1, 4, -1]),
    "rows and groups": lambda sheet, header: sheet.rules([0, *range(header, len(sheet.rows) + 1)], [0, 1, 4, -1]),
    "all uprights": lambda sheet, header: sheet.rules([0, header, -1]),
    "header only": lambda sheet, header: boxed(sheet, 0, header),
    "box": lambda sheet, header: sheet.rules([0, -1], [0, -1]),
    "zebra": zebra,
}


def plain(sheet):
    sheet.text()


def rows_without_numbers(sheet):
    sheet.rows[1][1:] = ["n/a"] * 5
    sheet.rows[3][3:] = ["see", "on request", "–"]
    sheet.rows[6][1:] = ["any", "any", "all", "n/a", "n/a"]
    sheet.text()


def gaps(sheet):
    for row, col in (1, 5), (2, 5), (3, 1), (4, 4), (4, 5), (6, 2), (6, 3):
        sheet.rows[row][col] = ""
    sheet.text()


def columns_of_words(sheet):
    sheet.rows[0][1:4] = ["Nailing", "Nail", "Timber"]
    for n, row in enumerate(sheet.rows[1:]):
        row[1:4] = [["full", "partial"][n % 2], f"RN 4,0x{40 + 10 * (n % 3)}", "Glulam"]
    sheet.text()


def subheadings(sheet):
    sheet.rows[4:4] = [["Partial", *[""] * 5]]
    sheet.rows[1:1] = [["Full", *[""] * 5], ["Timber C24", *[""] * 5]]
    sheet.text()


LAYOUTS = [plain, rows_without_numbers, gaps, columns_of_words, subheadings]


def tables(sheet):
    document = sheet.read()
    assert document.warnings == []
    return document.tables


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("ruling", RULINGS)
def test_layouts(tmp_path, ruling, seed):
    for layout in LAYOUTS:
        ground, sheet = (Sheet(tmp_path / name, seed) for name in ("ground.pdf", "a.pdf"))
        layout(ground)
        sheet.rows = ground.rows
        RULINGS[ruling](sheet, 1)
        sheet.caption()
        sheet.text()
        assert [(table.caption, table.rows()) for table in tables(sheet)] == [(CAPTION, sheet.rows)], layout.__name__


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("ruling", ["none", "three rules", "each row", "one upright", "group uprights"])
def test_labels_over_groups_of_columns(tmp_path, ruling, seed):
    sheet = Sheet(tmp_path / "a.pdf", seed, [[""] * 6, ["", "B", "H", "t", "Down", "Up"], *body(seed)])
    RULINGS[ruling](sheet, 2)
    sheet.caption()
    sheet.text()
    sheet.write(0.5, 0, "Type")
    align = "left" if sheet.align == "left" else "centre"
    sheet.write(0, 1, "Size [mm]", span=3, align=align)
    sheet.write(0, 4, "Capacity [kN]", span=2, align=align)
    (table,) = tables(sheet)
    spans = [cell[:5] for cell in table.cells if cell.row == 0]
    assert spans == [("Type", 0, 0, 2, 1), ("Size [mm]", 0, 1, 1, 3), ("Capacity [kN]", 0, 4, 1, 2)]
    assert table.rows()[1:] == sheet.rows[1:]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("ruled", [False, True])
@pytest.mark.parametrize("groups", [(2, 2, 2), (3, 3), (4, 1, 3)])
def test_a_label_in_the_middle_of_its_rows(tmp_path, groups, ruled, seed):
    sheet = Sheet(tmp_path / "a.pdf", seed, [HEADER, *(["", *row[1:]] for row in body(seed, sum(groups)))])
    starts = [1 + sum(groups[:n]) for n in range(len(groups))]
    sheet.rules([0, *starts, -1] if ruled else [], [])
    sheet.caption()
    sheet.text()
    for start, count in zip(starts, groups, strict=True):
        sheet.write(start + (count - 1) / 2, 0, f"KL {start}00")
        sheet.rows[start][0] = f"KL {start}00"
    (table,) = tables(sheet)
    assert table.rows() == sheet.rows
    assert tuple(cell.row_span for cell in table.cells if cell.col == 0 and cell.row) == groups


@pytest.mark.parametrize("size", [2, 3])
def test_a_label_at_the_head_of_its_rows_takes_none_above_it(tmp_path, size):
    sheet = Sheet(tmp_path / "a.pdf", 0, [HEADER, *body(0, 4 * size)])
    for n, row in enumerate(sheet.rows[1:]):
        row[0] = "" if n % size else row[0]
    sheet.rules([0, 1, -1], [])
    sheet.text()
    assert [table.rows() for table in tables(sheet)] == [sheet.rows]


def test_rules_that_stop_short_of_a_label_of_two_lines(tmp_path):
    sheet = Sheet(tmp_path / "a.pdf", 1, [HEADER, *(["", *row[1:]] for row in body(1))])
    sheet.rules([0, 1, 4, -1], [])
    sheet.canvas.lines([(sheet.x(1), sheet.y(row), sheet.x(6), sheet.y(row)) for row in (2, 3, 5, 6)])
    sheet.text()
    for row, lines in (2, ("Nails", "4,0x50")), (5, ("Screws", "5,0x40")):
        for shift, text in zip((-0.58, 0.58), lines, strict=True):
            sheet.write(row + shift * sheet.size / sheet.pitch, 0, text)
    (table,) = tables(sheet)
    assert [cell[:4] for cell in table.cells if cell.col == 0][1:] == [
        ("Nails 4,0x50", 1, 0, 3),
        ("Screws 5,0x40", 4, 0, 3),
    ]


@pytest.mark.parametrize("seed", SEEDS)
def test_labels_of_one_and_two_lines_centred_in_the_header(tmp_path, seed):
    sheet = Sheet(tmp_path / "a.pdf", seed, [[""] * 6, [""] * 6, *body(seed)])
    sheet.rules([0, 2, -1], [])
    sheet.text()
    labels = [["Hanger", "type"], ["B"], ["H"], ["Nails"], ["Down", "[kN]"], ["Up"]]
    for col, lines in enumerate(labels):
        for n, text in enumerate(lines):
            sheet.write(0.5 + (n - (len(lines) - 1) / 2) * 1.2 * sheet.size / sheet.pitch, col, text)
    assert [table.rows() for table in tables(sheet)] == [[list(map(" ".join, labels)), *body(seed)]]


def test_a_table_of_uprights_that_fills_the_page_is_no_frame(tmp_path):
    sheet = Sheet(tmp_path / "a.pdf", 0, [HEADER, *body(0, 34)], top=740)
    sheet.pitch, sheet.widths[0] = 20, 280
    sheet.rules([0, 1, -1])
    sheet.text()
    assert [table.rows() for table in tables(sheet)] == [sheet.rows]


@pytest.mark.parametrize(("first", "last"), [(1, 7), (0, 6)])
def test_a_header_or_a_last_row_outside_the_grid(tmp_path, first, last):
    sheet = Sheet(tmp_path / "a.pdf", 0)
    boxed(sheet, first, last)
    sheet.text()
    assert [table.rows() for table in tables(sheet)] == [sheet.rows]


def test_the_heading_after_two_tables_side_by_side_follows_both(tmp_path):
    sheet = Sheet(tmp_path / "a.pdf", 0, [row[:3] for row in [HEADER, *body(0)]])
    sheet.widths = sheet.widths[:3]
    sheet.canvas.setFont("Helvetica-Bold", 11)
    sheet.canvas.drawString(sheet.left, sheet.top + 35, "1 Blank 300")
    sheet.canvas.drawString(sheet.left, sheet.y(7) - 25, "2 Blank 380")
    for number in 1, 2:
        sheet.caption(f"Table {number}")
        sheet.rules()
        sheet.text()
        sheet.left = sheet.x(3) + 25
    assert [table.headings for table in tables(sheet)] == [("1 Blank 300",)] * 2


def test_a_subscript_half_a_line_low_stays_with_its_letter(tmp_path):
    sheet = Sheet(tmp_path / "a.pdf", 0)
    line = Paragraph("Form factors k<sub>H,1</sub> for e<sub>J,0</sub> = 32 mm")
    line.wrap(400, 20)
    line.drawOn(sheet.canvas, 60, 600)
    assert [line.text for line in sheet.read().text] == ["Form factors k_{H,1} for e_{J,0} = 32 mm"]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("uprights", ["through the band", "short of the band"])
def test_a_shaded_band_parts_rows_as_a_rule_does(tmp_path, uprights, seed):
    sheet = Sheet(tmp_path / "a.pdf", seed)
    sheet.rows[3] = ["Partial", *[""] * 5]
    sheet.paint((sheet.x(0), sheet.y(4), sum(sheet.widths), sheet.pitch), (0.6, 0.8, 0.9))
    sheet.rules([0, 1, 2, 5, 6, 7], None if uprights == "through the band" else [0, -1])
    for col in range(1, 6):
        sheet.canvas.lines([(sheet.x(col), sheet.y(a), sheet.x(col), sheet.y(b)) for a, b in ((0, 3), (4, 7))])
    sheet.text()
    assert [table.rows() for table in tables(sheet)] == [sheet.rows]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("ruling", ["none", "three rules", "each row", "one upright", "grid"])
def test_two_tables_side_by_side(tmp_path, ruling, seed):
    sheet = Sheet(tmp_path / "a.pdf", seed)
    sheet.widths, expected = sheet.widths[:4], []
    for number, count in (1, 4), (2, 6):
        sheet.rows = [[*row[:3], row[4]] for row in [HEADER, *body(seed + number, count)]]
        RULINGS.get(ruling, lambda sheet, _: sheet.rules())(sheet, 1)
        sheet.caption(f"Table {number}: Nailing {number}")
        sheet.text()
        expected.append((f"Table {number}: Nailing {number}", sheet.rows))
        sheet.left = sheet.x(4) + 25
    assert [(table.caption, table.rows()) for table in tables(sheet)] == expected


@pytest.mark.parametrize("ruling", ["none", "three rules", "grid"])
def test_captions_below_their_tables(tmp_path, ruling):
    sheet = Sheet(tmp_path / "a.pdf", 0)
    for name in "Tabelle 1: Abwärts", "Tabelle 2: Aufwärts":
        RULINGS.get(ruling, lambda sheet, _: sheet.rules())(sheet, 1)
        sheet.text()
        sheet.caption(name, row=8)
        sheet.top = sheet.y(9)
    assert [table.caption for table in tables(sheet)] == ["Tabelle 1: Abwärts", "Tabelle 2: Aufwärts"]


def test_a_caption_that_wraps_is_no_heading(tmp_path):
    sheet = Sheet(tmp_path / "a.pdf", 0)
    sheet.canvas.setFont("Helvetica-Bold", 10)
    for n, line in enumerate(["Tabla 3: Capacidades", "Clavado parcial", "Madera C24", "Clavos 4,0 x 40"]):
        sheet.canvas.drawString(sheet.left, sheet.top + 44 - 12 * n, line)
    sheet.rules()
    sheet.text()
    (table,) = tables(sheet)
    assert (table.caption, table.headings) == ("Tabla 3: Capacidades Clavado parcial Madera C24 Clavos 4,0 x 40", ())


@pytest.mark.parametrize(
    ("word", "again"),
    [
        *(("Table", "Table 4 (continued)"), ("Tabelle", "Fortsetzung von Tabelle 4"), ("Tableau", "Tableau 4 (suite)")),
        *(("Tabel", "Tabel 4, fortsat"), ("Tabell", "Tabell 4 (forts.)"), ("Tabell", "Fortsetter på neste side")),
        *(("Tabela", "Tabela 4 (cd.)"), ("Tablica", "Tablica 4 – ciąg dalszy"), ("Tabella", "Tabella 4 (segue)")),
        *(("Tabla", "Tabla 4 (continuación)"), ("Tabel", "Tabel 4: Lasten (vervolg)")),
    ],
)
def test_continued_in_any_language(tmp_path, word, again):
    rows = ["\t".join(row) for row in [HEADER, *body(0)]]
    lines = [f"{word} 4: Lasten", *rows[:4], again, rows[0], *rows[4:]]
    (tmp_path / "a.txt").write_text("\n".join(lines), encoding="utf-8")
    (table,) = read_document(tmp_path / "a.txt").tables
    assert (table.caption, table.rows()) == (f"{word} 4: Lasten", [HEADER, *body(0)])


def test_a_row_that_is_left_out_is_reported(tmp_path):
    sheet = Sheet(tmp_path / "a.pdf", 0)
    sheet.table()
    sheet.write(7, 0, "    ".join(body(1)[0] * 2), align="left")
    assert sheet.read().warnings == ["page 1: a line of numbers next to a table was not read as one of its rows"]
