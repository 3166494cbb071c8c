"""A page reads as a person sees it, and each change to it is reported."""

import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfdoc, pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from typesetter import FONTS, Sheet

from hangerdb.pipeline.readers import read_document, scan
from hangerdb.pipeline.readers.pdf import ENGINES

SEEDS = range(4)
HIDDEN, STRUCK, ANNOTATED = "text_hidden", "text_struck_out", "text_annotated"
STAMPED = {("text_stamped", None, None)}


def covered_and_rewritten(sheet):
    sheet.table()
    sheet.paint(sheet.box(6, 5))
    sheet.rows[6][5] = sheet.rows[6][5][:-1] + str((int(sheet.rows[6][5][-1]) + 1) % 10)
    sheet.write(6, 5, sheet.rows[6][5])
    return {(HIDDEN, 6, 5)}


def decimals_covered_and_rewritten(sheet):
    sheet.rows[6][5] = "15,19"
    sheet.table()
    x, y = sheet.place(6, 5, sheet.width("15,19"))
    sheet.paint((x + sheet.width("15"), y - 0.25 * sheet.size, sheet.width(",19"), 1.05 * sheet.size))
    sheet.canvas.drawString(x + sheet.width("15"), y, ",79")
    sheet.rows[6][5] = "15,79"
    return {(HIDDEN, 6, 5)}


def covered_with_its_rules(sheet):
    sheet.table()
    sheet.paint((sheet.x(5) + 1, sheet.y(5) + 1, sheet.widths[5] - 2, 2 * sheet.pitch - 2))
    sheet.rows[3][5] = sheet.rows[4][5] = ""
    return {(HIDDEN, 3, 5), (HIDDEN, 4, 5)}


def blacked_out(sheet):
    sheet.table()
    sheet.paint(sheet.box(2, 4, 0), (0, 0, 0))
    sheet.rows[2][4] = ""
    return {(HIDDEN, 2, 4)}


def covered_by_a_picture(sheet):
    sheet.table()
    sheet.canvas.drawImage(ImageReader(Image.new("RGB", (4, 4), "white")), *sheet.box(2, 4))
    sheet.rows[2][4] = ""
    return {(HIDDEN, 2, 4)}


def covered_by_a_white_stroke(sheet):
    sheet.table()
    sheet.canvas.setStrokeGray(1)
    sheet.canvas.setLineWidth(sheet.size * 1.2)
    sheet.canvas.line(sheet.x(4) + 1, sheet.y(2.5), sheet.x(5) - 1, sheet.y(2.5))
    sheet.rows[2][4] = ""
    return {(HIDDEN, 2, 4)}


def highlighted(sheet):
    sheet.table()
    sheet.paint(sheet.box(2, 4), (1, 1, 0), alpha=0.4)
    return set()


def in_the_colour_of_its_cell(sheet):
    sheet.paint(sheet.box(3, 4, 0), (0.2, 0.4, 0.8))
    sheet.table(but=[(3, 4)])
    sheet.canvas.setFillColorRGB(0.2, 0.41, 0.8)
    sheet.write(3, 4, sheet.rows[3][4])
    sheet.rows[3][4] = ""
    return {(HIDDEN, 3, 4)}


def white_on_a_dark_header(sheet):
    sheet.paint((sheet.x(0), sheet.y(1), sum(sheet.widths), sheet.pitch), (0, 0.1, 0.4))
    sheet.table(but=[(0, col) for col in range(6)])
    sheet.canvas.setFillGray(1)
    for col, text in enumerate(sheet.rows[0]):
        sheet.write(0, col, text)
    return set()


def download_is_a_load(sheet):
    sheet.rows[0][4] = "Download, kN"
    return white_on_a_dark_header(sheet)


def transparent_under_a_value(sheet):
    sheet.table()
    sheet.canvas.setFillAlpha(0)
    sheet.write(2, 4, "99,99")
    return {(HIDDEN, 2, 4)}


def clipped_rows(sheet):
    sheet.caption()
    window = sheet.canvas.beginPath()
    window.rect(0, sheet.y(5) - 0.2 * sheet.pitch, 800, 600)
    sheet.canvas.clipPath(window, stroke=0)
    sheet.rules()
    sheet.text()
    del sheet.rows[5:]
    return {(HIDDEN, None, None)}


def clipped_by_a_form(sheet):
    sheet.caption()
    sheet.canvas.beginForm("table", 0, sheet.y(4) - 1, 800, 760)
    sheet.rules()
    sheet.text()
    sheet.canvas.endForm()
    sheet.canvas.doForm("table")
    del sheet.rows[4:]
    return {(HIDDEN, None, None)}


def clipped_label(sheet):
    sheet.table(but=[(2, 0)])
    window = sheet.canvas.beginPath()
    window.rect(sheet.x(0), sheet.y(3), 3 + sheet.width("KL 230 in") + 0.5, sheet.pitch)
    sheet.canvas.clipPath(window, stroke=0)
    sheet.write(2, 0, "KL 230 inner flanges 2", align="left")
    sheet.rows[2][0] = "KL 230 in"
    return {(HIDDEN, 2, 0)}


def label_runs_over(sheet):
    label = "KL 230 A"
    while sheet.width(label) < sheet.widths[0] + sheet.size:
        label += "4" if len(label) % 3 else " A"
    sheet.align = "right"
    sheet.table(but=[(2, 0)])
    sheet.write(2, 0, label, align="left")
    sheet.rows[2][0] = label
    return set()


def strike(sheet, row, col, text, slope=0):
    x, y = sheet.place(row, col, sheet.width(sheet.rows[row][col]))
    middle = y + 0.3 * sheet.size
    sheet.canvas.line(x, middle - slope * sheet.size, x + sheet.width(text), middle + slope * sheet.size)


def struck_and_corrected(sheet):
    sheet.rows[3][4] = "27,10 21,70"
    sheet.table()
    strike(sheet, 3, 4, "27,10")
    sheet.rows[3][4] = "21,70"
    return {(STRUCK, 3, 4)}


def slashed(sheet):
    sheet.table()
    strike(sheet, 3, 4, sheet.rows[3][4], slope=0.4)
    sheet.rows[3][4] = ""
    return {(STRUCK, 3, 4)}


def row_struck_word_by_word(sheet):
    sheet.table()
    for col, text in enumerate(sheet.rows[3]):
        strike(sheet, 3, col, text)
    del sheet.rows[3]
    return {(STRUCK, None, None)}


def row_struck_from_edge_to_edge(sheet):
    sheet.table()
    sheet.canvas.line(sheet.x(0), sheet.y(3.5), sheet.x(6), sheet.y(3.5))
    del sheet.rows[3]
    return {(STRUCK, None, None)}


def row_struck_without_rules(sheet):
    sheet.caption()
    sheet.text()
    sheet.canvas.line(sheet.x(0), sheet.y(3.5), sheet.x(6), sheet.y(3.5))
    del sheet.rows[3]
    return {(STRUCK, None, None)}


def underlined(sheet):
    sheet.table()
    x, y = sheet.place(3, 4, sheet.width(sheet.rows[3][4]))
    sheet.canvas.line(x, y - 1, x + sheet.width(sheet.rows[3][4]), y - 1)
    return set()


def struck_by_an_annotation(sheet):
    sheet.table()
    x, y = sheet.place(3, 4, width := sheet.width(sheet.rows[3][4]))
    low, high = y - 0.2 * sheet.size, y + 0.85 * sheet.size
    corners = pdfdoc.PDFArray([x, high, x + width, high, x, low, x + width, low])
    sheet.annotate("StrikeOut", (x, low, width, high - low), QuadPoints=corners, C="[1 0 0]")
    sheet.rows[3][4] = ""
    return {(STRUCK, 3, 4)}


def typed(sheet, row, col, text, ground=""):
    x, y = sheet.place(row, col, sheet.width(sheet.rows[row][col]))
    sheet.rows[row][col] = text
    return f"{ground} 1 0 0 rg BT /H {sheet.size} Tf {x} {y} Td ({text}) Tj ET"


def annotation_on_white(sheet):
    sheet.table()
    ground = "1 g {} {} {} {} re f".format(*sheet.box(2, 4))
    sheet.annotate("FreeText", sheet.box(2, 4), typed(sheet, 2, 4, "4,4", ground))
    return {(HIDDEN, 2, 4), (ANNOTATED, 2, 4)}


def annotation_written_over(sheet):
    sheet.table()
    sheet.annotate("Stamp", sheet.box(2, 4), typed(sheet, 2, 4, "4,4"))
    return {(HIDDEN, 2, 4), (ANNOTATED, 2, 4)}


def annotation_that_is_hidden(sheet):
    sheet.table()
    sheet.annotate("FreeText", sheet.box(2, 4), "1 g {} {} {} {} re f".format(*sheet.box(2, 4)), F=2)
    return set()


def white_square_annotation(sheet):
    sheet.table()
    sheet.annotate("Square", sheet.box(2, 4, 0.6), IC="[1 1 1]", C="[1 1 1]")
    sheet.rows[2][4] = ""
    return {(HIDDEN, 2, 4)}


def sticky_note(sheet):
    sheet.table()
    sheet.annotate("Text", sheet.box(2, 4), Contents=pdfdoc.PDFString("should be 4,4"))
    return {(ANNOTATED, 2, 4)}


def stamp(sheet, text, size, angle, x, y):
    sheet.canvas.saveState()
    sheet.canvas.translate(x, y)
    sheet.canvas.rotate(angle)
    sheet.canvas.setFont("Helvetica-Bold", size)
    sheet.canvas.drawCentredString(0, 0, text)
    sheet.canvas.restoreState()


def pale_watermark(sheet):
    sheet.canvas.setFillGray(0.8)
    stamp(sheet, "Copy 5528 of 17.04.2031", 2 * sheet.size, 0, sheet.x(3), sheet.y(3.7))
    sheet.canvas.setFillGray(0)
    sheet.table()
    return set()


def red_stamp_on_top(sheet):
    sheet.table()
    sheet.canvas.setFillColorRGB(1, 0, 0, alpha=0.6)
    stamp(sheet, "For order 88213 only, 2031", 1.4 * sheet.size, 0, sheet.x(3), sheet.y(2.8))
    return STAMPED


def small_stamp_between_rows(sheet):
    sheet.table()
    sheet.canvas.setFillGray(0.4)
    stamp(sheet, "Printed for customer 5528 on 17.04.2031 at 10:22", 0.7 * sheet.size, 0, sheet.x(3), sheet.y(3.15))
    return STAMPED


def upright_stamp(sheet):
    sheet.table()
    stamp(sheet, "Order 8206 / 31", sheet.size, 90, sheet.x(4) + sheet.widths[4] / 2, sheet.y(3.5))
    return STAMPED


def watermark_without_rules(sheet):
    sheet.caption()
    sheet.text()
    sheet.canvas.setFillGray(0, alpha=0.2)
    stamp(sheet, "DRAFT 2", 3 * sheet.size, 0, sheet.x(3), sheet.y(4))
    stamp(sheet, "DRAFT 2", 3 * sheet.size, 30, sheet.x(4), sheet.y(4))
    return set()


def spaced_letters(sheet):
    cells = [(row, col) for row in range(7) for col in (0, 1, 3, 4)][4:]
    sheet.table(but=cells)
    for row, col in cells:
        sheet.write(row, col, sheet.rows[row][col], spacing=(0.15 + 0.08 * (sheet.seed % 4)) * sheet.size)
    return set()


def spaced_by_typing(sheet):
    sheet.font = "Helvetica"
    sheet.table(but=[(2, 4)])
    sheet.write(2, 4, " ".join(sheet.rows[2][4]))
    return set()


CHANGES = [
    *(covered_and_rewritten, decimals_covered_and_rewritten, covered_with_its_rules, blacked_out, highlighted),
    *(covered_by_a_picture, covered_by_a_white_stroke, in_the_colour_of_its_cell, white_on_a_dark_header),
    *(transparent_under_a_value, clipped_rows, clipped_by_a_form, clipped_label, label_runs_over),
    *(struck_and_corrected, slashed, row_struck_word_by_word, row_struck_from_edge_to_edge, row_struck_without_rules),
    *(underlined, struck_by_an_annotation, annotation_on_white, annotation_written_over, annotation_that_is_hidden),
    *(white_square_annotation, sticky_note, pale_watermark, red_stamp_on_top, small_stamp_between_rows),
    download_is_a_load,
    *(upright_stamp, watermark_without_rules, spaced_letters, spaced_by_typing),
]


def reported(document):
    return {(one.rule, *(one.cell[1:3] if one.cell else (None, None))) for one in document.alterations}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("change", CHANGES)
def test_a_changed_page(tmp_path, change, seed):
    sheet = Sheet(tmp_path / "a.pdf", seed)
    expected = change(sheet)
    document = sheet.read()
    assert [table.rows() for table in document.tables] == [sheet.rows]
    assert (reported(document), document.warnings) == (expected, [])


@pytest.mark.parametrize("change", [covered_and_rewritten, label_runs_over, spaced_letters, pale_watermark])
def test_each_glyph_is_painted_apart_as_a_browser_does_it(tmp_path, change):
    sheet = Sheet(tmp_path / "a.pdf", 2, glyph_by_glyph=True)
    expected = change(sheet)
    document = sheet.read()
    assert ([table.rows() for table in document.tables], reported(document)) == ([sheet.rows], expected)


@pytest.mark.parametrize("engine", ENGINES[1:])
@pytest.mark.parametrize(
    "change", [covered_and_rewritten, clipped_rows, annotation_on_white, row_struck_from_edge_to_edge]
)
def test_the_other_engines_see_the_same(tmp_path, change, engine):
    sheet = Sheet(tmp_path / "a.pdf", 0)
    change(sheet)
    assert [table.rows() for table in sheet.read(engine).tables] == [sheet.rows]


def test_a_changed_cell_is_suspect_and_both_values_are_named(tmp_path):
    sheet = Sheet(tmp_path / "a.pdf", 0)
    old = sheet.rows[2][4]
    annotation_on_white(sheet)
    hidden, written = sheet.read().alterations
    assert (hidden.status, written.status) == ("suspect", "suspect")
    assert repr(old) in hidden.evidence
    assert "the cell reads '4,4'" in hidden.evidence


def test_a_table_that_is_crossed_out_is_suspect_throughout(tmp_path):
    sheet = Sheet(tmp_path / "a.pdf", 0)
    sheet.table()
    sheet.canvas.line(sheet.x(0), sheet.y(0), sheet.x(6), sheet.y(7))
    assert reported(sheet.read()) == {(STRUCK, row, col) for row in range(1, 7) for col in range(6)}


@pytest.mark.parametrize("as_form", [False, True])
def test_a_layer_that_is_off_lies_under_one_that_is_on(tmp_path, as_form):
    sheet = Sheet(tmp_path / "a.pdf", 0)
    sheet.table(but=[(6, 5)])
    pdf = sheet.canvas._doc
    layer = pdf.Reference(pdfdoc.PDFDictionary({"Type": "/OCG", "Name": pdfdoc.PDFString("Draft")}))
    layers = pdfdoc.PDFArray([layer])
    pdf.Catalog.OCProperties = pdfdoc.PDFDictionary({"OCGs": layers, "D": pdfdoc.PDFDictionary({"OFF": layers})})
    pdf.Catalog.__NoDefault__ = [*pdf.Catalog.__NoDefault__, "OCProperties"]
    x, y = sheet.place(6, 5, sheet.width(sheet.rows[6][5]))
    old = f"BT /F1 {sheet.size} Tf {x} {y} Td ({sheet.rows[6][5][:-2]}77) Tj ET"
    fonts = {"Font": pdfdoc.PDFObjectReference("BasicFonts")}
    resources = pdfdoc.PDFDictionary(fonts | {"Properties": pdfdoc.PDFDictionary({"Old": layer})})
    form = {"Type": "/XObject", "Subtype": "/Form", "BBox": "[0 0 842 760]", "Resources": resources}
    content = old if as_form else f"/OC /Old BDC {old} EMC"
    pdf.Reference(
        pdfdoc.PDFStream(pdfdoc.PDFDictionary(form | ({"OC": layer} if as_form else {})), content), "FormXob.old"
    )
    sheet.canvas.doForm("old")
    sheet.write(6, 5, sheet.rows[6][5])
    document = sheet.read()
    assert (document.tables[0].rows(), reported(document)) == (sheet.rows, {(HIDDEN, 6, 5)})


def without_map(path, seed, cols):
    """These columns are in a font that numbers its glyphs as they are used, and does not say what they are."""
    sheet = Sheet(path, seed)
    cells = [(row, col) for row in range(7) for col in cols]
    sheet.table(but=cells)
    sheet.font = f"Numbered{seed}"
    pdfmetrics.registerFont(TTFont(sheet.font, FONTS / ["VeraIt.ttf", "VeraBd.ttf"][seed], asciiReadable=False))
    for row, col in cells:
        sheet.write(row, col, sheet.rows[row][col])
    path.write_bytes(sheet.save().read_bytes().replace(b"/ToUnicode", b"/NoUnicode"))
    return sheet


@pytest.mark.skipif(not scan.is_installed(), reason="needs the extra [ocr]")
@pytest.mark.parametrize(("seed", "cols"), [(0, [5]), (1, range(6))])
def test_a_font_without_a_map_is_read_from_the_picture(tmp_path, seed, cols):
    sheet = without_map(tmp_path / "a.pdf", seed, cols)
    document = read_document(sheet.path)
    assert (document.tables[0].rows(), document.warnings) == (sheet.rows, [])
    assert {cell.col for cell in document.tables[0].cells if cell.confidence} == set(cols)


def test_without_ocr_such_a_font_is_reported(tmp_path, monkeypatch):
    monkeypatch.setattr(scan, "is_installed", lambda: False)
    document = read_document(without_map(tmp_path / "a.pdf", 0, [5]).path)
    assert "page 1: text in a font without a character map, left unread" in document.warnings[0]
    assert not any(map(str.isdigit, document.tables[0].rows()[1][5]))
