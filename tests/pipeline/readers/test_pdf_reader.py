"""One small table, typeset with the habits of different programs, reads the same in every engine."""

import pytest
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas
from typesetter import Sheet

from hangerdb.pipeline import verify
from hangerdb.pipeline.readers import read_document, scan
from hangerdb.pipeline.readers.pdf import ENGINES, read_pages
from hangerdb.pipeline.readers.picture import render_page

CAPTION = "Table 3: Form factors"
ROWS = [
    ["Width", "Height", "Factor"],
    ["40", "99", "8,72"],
    ["42", "98", "12.0"],
    ["44", "97", "-"],
    ["46", "96", "7,5"],
]
LEFT, TOP, WIDTH, HEIGHT = 100, 400, 70, 18
XS = [LEFT + WIDTH * col for col in range(4)]
YS = [TOP - HEIGHT * row for row in range(6)]


def stroked_lines(canvas):
    canvas.grid(XS, YS)


def thin_rectangles(canvas):
    """As Word draws rules: a filled bar for each side of each cell."""
    for x in XS:
        for y in YS[1:]:
            canvas.rect(x - 0.25, y, 0.5, HEIGHT, stroke=0, fill=1)
    for y in YS:
        for x in XS[:-1]:
            canvas.rect(x, y - 0.25, WIDTH, 0.5, stroke=0, fill=1)


def a_box_for_each_cell(canvas):
    for x in XS[:-1]:
        for y in YS[1:]:
            canvas.rect(x, y, WIDTH, HEIGHT)


def shaded_cells(canvas):
    canvas.setFillGray(0.85)
    for x in XS[:-1]:
        canvas.rect(x + 5, YS[1] + 2, WIDTH - 10, HEIGHT - 4, stroke=0, fill=1)
    canvas.setFillGray(0)
    thin_rectangles(canvas)


def in_a_page_frame(canvas):
    canvas.rect(40, 40, 420, 420)
    stroked_lines(canvas)


def horizontal_rules_only(canvas):
    for y in (YS[0], YS[1], YS[-1]):
        canvas.line(XS[0], y, XS[-1], y)


def no_rules(canvas):
    pass


RULES = [
    stroked_lines,
    thin_rectangles,
    a_box_for_each_cell,
    shaded_cells,
    in_a_page_frame,
    horizontal_rules_only,
    no_rules,
]


def typeset(path, rules=stroked_lines, *, twice=False, turn=0, rotate=0, mark=False, encrypt=None):
    canvas = Canvas(str(path), pagesize=(500, 500), encrypt=encrypt)
    canvas.setPageRotation(rotate)
    canvas.translate(250, 250)
    canvas.rotate(turn)
    canvas.translate(-250, -250)
    rules(canvas)
    canvas.setFont("Helvetica", 9)
    canvas.drawString(LEFT, TOP + 12, CAPTION)
    for row, y in zip(ROWS, YS[1:], strict=True):
        for text, x in zip(row, XS, strict=False):
            for shift in (0, 0.3)[: 1 + twice]:
                canvas.drawString(x + 10 + shift, y + 5, text)
    if mark:
        canvas.setFont("Helvetica", 6)
        canvas.drawString(XS[2] + 10 + canvas.stringWidth("12.0", "Helvetica", 9), YS[3] + 8.5, "2)")
    canvas.save()
    return path


def read(path, engine="pdfium"):
    return [(table.caption, table.rows()) for table in read_document(path, engine=engine).tables]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("rules", RULES)
def test_any_way_of_drawing_rules(tmp_path, rules, engine):
    assert read(typeset(tmp_path / "a.pdf", rules), engine) == [(CAPTION, ROWS)]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "habit", [{"twice": True}, {"turn": 90}, {"turn": 270}, {"rotate": 90}, {"turn": 90, "rotate": 90}]
)
def test_bold_by_printing_twice_and_turned_pages(tmp_path, habit, engine):
    assert read(typeset(tmp_path / "a.pdf", **habit), engine) == [(CAPTION, ROWS)]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_footnote_mark_does_not_become_a_digit(tmp_path, engine):
    ((_, rows),) = read(typeset(tmp_path / "a.pdf", mark=True), engine)
    assert rows[2][2] == "12.0^{2)}"


@pytest.mark.parametrize("engine", ENGINES)
def test_a_file_that_is_only_protected_against_copying(tmp_path, engine):
    locked = StandardEncryption("", ownerPassword="owner", canCopy=0)
    assert read(typeset(tmp_path / "a.pdf", encrypt=locked), engine) == [(CAPTION, ROWS)]


def test_verification_names_the_cell_that_the_engines_read_otherwise(tmp_path):
    path = typeset(tmp_path / "a.pdf")
    (page,) = read_pages(path, [1])
    assert verify.compare_pages(path, [page]).disagreements == []
    table = page.blocks[-1]
    table.cells = [cell._replace(text="27,8") if cell.text == "8,72" else cell for cell in table.cells]
    found = verify.compare_pages(path, [page])
    assert {(one.engine, one.text, one.other) for one in found.disagreements} == {
        ("pdfplumber", "27,8", "8,72"),
        ("camelot", "27,8", "8,72"),
        *([("page", "27,8", "shows '8,72'")] if scan.is_installed() else []),
    }
    assert found.compared["pdfplumber"] == found.compared["camelot"] == found.compared["page"] == 11


@pytest.mark.parametrize("turn", [0, 90])
@pytest.mark.parametrize(
    ("printed", "misread", "objection"),
    [
        ("8,72", "", "shows something where the cell is empty"),
        ("8,72", "18,172", "shows 3 digits"),
        ("99", "9", "shows 2 digits"),
        ("", "5", "shows nothing"),
    ],
)
def test_the_rendered_page_objects_without_ocr(tmp_path, monkeypatch, turn, printed, misread, objection):
    monkeypatch.setattr(scan, "is_installed", lambda: False)
    monkeypatch.setattr(verify, "OTHER_ENGINES", ())
    monkeypatch.setitem(globals(), "ROWS", [*ROWS[:-1], ["46", "96", ""]])
    path = typeset(tmp_path / "a.pdf", turn=turn, mark=True)
    (page,) = read_pages(path, [1])
    assert verify.compare_pages(path, [page]).disagreements == []
    table = page.blocks[-1]
    table.cells = [cell._replace(text=misread) if cell.text == printed else cell for cell in table.cells]
    assert [(one.engine, one.other) for one in verify.compare_pages(path, [page]).disagreements] == [
        ("page", objection)
    ]


@pytest.mark.skipif(not scan.is_installed(), reason="needs the extra [ocr]")
def test_a_font_that_lies_about_its_digits_is_caught_by_the_picture_alone(tmp_path):
    sheet = Sheet(tmp_path / "a.pdf", 2)
    sheet.table()
    sheet.path.write_bytes(sheet.save().read_bytes().replace(b"<33> <0033>", b"<33> <0038>"))
    found = verify.compare_pages(sheet.path, read_pages(sheet.path, [1])).disagreements
    wrong = [text for row in sheet.rows for text in row[1:] if "3" in text]
    assert wrong
    assert [(one.engine, one.text, one.other) for one in found] == [
        ("page", text.replace("3", "8"), f"shows {text!r}") for text in wrong
    ]


@pytest.fixture
def pasted(tmp_path):
    """A page of text on which the table is a picture."""
    picture = render_page(typeset(tmp_path / "a.pdf"), 1, crop=(95, 97, 315, 195), scale=4)
    canvas = Canvas(str(tmp_path / "pasted.pdf"), pagesize=(500, 500))
    canvas.drawString(LEFT, TOP + 12, CAPTION)
    canvas.drawImage(ImageReader(picture), 95, 305, 220, 98)
    canvas.save()
    return tmp_path / "pasted.pdf"


@pytest.mark.skipif(not scan.is_installed(), reason="needs the extra [ocr]")
def test_a_table_pasted_as_a_picture_is_read(pasted):
    assert read(pasted) == [(CAPTION, ROWS)]


def test_without_ocr_a_pasted_table_is_reported(pasted, monkeypatch):
    monkeypatch.setattr(scan, "is_installed", lambda: False)
    assert "page 1: a picture that may be a table" in read_document(pasted).warnings[0]
