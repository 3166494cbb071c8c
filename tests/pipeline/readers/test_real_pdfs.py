"""Official ETAs of other products, and ESSVE's tables in other layouts. Expected text was read off the pages."""

import json
from datetime import date

import pytest

from hangerdb.pipeline.identity.identify import identify
from hangerdb.pipeline.model import RawTable
from hangerdb.pipeline.readers import read_document, scan
from hangerdb.pipeline.readers.pdf import ENGINES, read_pages


@pytest.mark.parametrize(
    ("name", "eta", "issued"),
    [
        ("ETA-18-0447", "ETA-18/0447", date(2021, 7, 5)),
        ("ETA-18-0649", "ETA-18/0649", date(2018, 9, 18)),
        ("ETA-20-0831", "ETA-20/0831", date(2023, 9, 18)),
    ],
)
def test_covers(corpus, name, eta, issued):
    found = identify(read_document(corpus / "etas" / "real" / f"{name}.pdf", [1, 2]), {})
    assert (found.eta, found.issued, found.holder.split()[0]) == (eta, issued, "TECNARIA")


def captioned(corpus, name, page, engine):
    tables = read_document(corpus / "etas" / "real" / f"{name}.pdf", [page], engine).tables
    return next(table for table in tables if table.caption.startswith("Table"))


@pytest.mark.parametrize("engine", ENGINES)
def test_row_spans_inside_a_page_frame(corpus, engine):
    table = captioned(corpus, "ETA-18-0447", 14, engine)
    assert (table.n_rows, table.n_cols) == (46, 6)
    assert table.rows()[0][2] == "Characteristic Resistance P_{Rk} [kN]"
    assert table.rows()[1][:4] == ["CTF 020", "C20/25", "14,2", "11,4"]
    assert next(cell.row_span for cell in table.cells if cell.text == "C20/25") == 5


@pytest.mark.parametrize("engine", ENGINES)
def test_shaded_cells_footnote_marks_and_symbols(corpus, engine):
    rows = captioned(corpus, "ETA-20-0831", 16, engine).rows()
    assert rows[7][1:] == ["6.0", "9.0", "12.5^{2)}", "12.0^{2)}", "22.0^{2)}", "20.0^{2)}", "34.0^{2)}"]
    assert rows[5][0].startswith("γ_{Ms}")


@pytest.mark.parametrize(("name", "page", "tables"), [("ETA-20-0831", 6, 1), ("ETA-18-0447", 8, 2)])
def test_a_drawing_is_no_table_and_no_scan(corpus, name, page, tables):
    document = read_document(corpus / "etas" / "real" / f"{name}.pdf", [page])
    assert (document.origin, len(document.tables)) == ("pdf", tables)


@pytest.mark.parametrize(
    ("name", "truth", "engine"),
    [
        ("rectangle_rules", "rectangle_rules", "pdfium"),
        *((name, "rotated_and_sideways", engine) for name in ("rotated", "sideways") for engine in ENGINES),
    ],
)
def test_layouts(corpus, name, truth, engine):
    folder = corpus / "etas" / "layouts"
    expected = json.loads((folder / f"{truth}.json").read_text())
    pages = read_pages(folder / f"{name}.pdf", range(1, len(expected) + 1), engine)
    for page, body in zip(pages, expected, strict=True):
        rows = [row for block in page.blocks if isinstance(block, RawTable) for row in block.rows()]
        assert [row for row in rows if row[0].isdigit()] == body


def test_pages_that_other_tools_misread(corpus):
    for key in sorted((corpus / "faults" / "pdf").glob("*.json")):
        if scan.is_installed() or "no_unicode" not in key.name:
            rows = [row for table in read_document(key.with_suffix(".pdf")).tables for row in table.rows()[1:]]
            assert rows == json.loads(key.read_text(encoding="utf-8")), key.name


def test_a_shaded_band_and_a_tracked_change(corpus):
    document = read_document(corpus / "etas" / "real" / "ETA-20-0831.pdf", [5, 20])
    band, row = document.tables[-1].rows()[3:5]
    assert (band[0], row[1:3]) == ("Shear loads: steel failure without lever arm", ["53.5", "40.3"])
    assert [(one.rule, one.page) for one in document.alterations] == [("text_struck_out", 5)]
