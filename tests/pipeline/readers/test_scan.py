"""Pages without a text layer. The scans are made here from typeset pages, so their true text is known."""

import json
from datetime import date

import numpy as np
import pytest
from made_up_eta import write_pdf
from PIL import Image
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

import hangerdb
from hangerdb.pipeline.identity.identify import identify
from hangerdb.pipeline.model import Identity
from hangerdb.pipeline.readers import read_document, scan
from hangerdb.pipeline.readers.pdf import read_pages
from hangerdb.validation.typed import LEAST_CONFIDENCE
from tools.scan_accuracy import score, write_scan

needs_ocr = pytest.mark.skipif(not scan.is_installed(), reason="needs the extra [ocr]")

PRINTED = [
    ["Hanger type", "n<sub>H</sub>", "Downward load"],
    ["SBG80/120", "14", "12.0<super size=7 rise=4>2)</super>"],
    ["SBG90/145", "6", "8,72"],
    ["SBG100/140", "9", "-"],
]
READ = [
    ["Hanger type", "n_{H}", "Downward load"],
    ["SBG80/120", "14", "12.0^{2)}"],
    ["SBG90/145", "6", "8,72"],
    ["SBG100/140", "9", "-"],
]
CAPTION = "Table 4: Capacities of the hangers"


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    path = tmp_path_factory.mktemp("scan") / "small.pdf"
    style = getSampleStyleSheet()["BodyText"]
    rules = [("GRID", (0, 0), (-1, -1), 0.5, "black"), ("BACKGROUND", (0, 0), (-1, 0), "#cccccc")]
    table = Table([[Paragraph(text, style) for text in row] for row in PRINTED], style=rules, spaceBefore=10)
    SimpleDocTemplate(str(path), pagesize=(420, 300)).build([Paragraph(CAPTION, style), table])
    return path


def middle(box):
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


@needs_ocr
@pytest.mark.parametrize(("dpi", "skew", "turn"), [(200, 0, 0), (300, -3, 90), (200, 1.5, 180), (240, 0.5, 270)])
def test_any_way_up(small, tmp_path, dpi, skew, turn):
    document = read_document(write_scan(small, [1], tmp_path / "scan.pdf", dpi, skew, turn))
    assert document.origin == "scan"
    assert [(table.caption, table.rows()) for table in document.tables] == [(CAPTION, READ)]


@needs_ocr
def test_a_box_is_where_a_viewer_shows_the_cell(small, tmp_path):
    x, y = middle(read_document(small).tables[0].cells[0].box)
    turned = read_document(write_scan(small, [1], tmp_path / "scan.pdf", skew=0, turn=90)).tables[0].cells[0].box
    assert middle(turned) == pytest.approx((y, 420 - x), abs=2)
    assert turned[3] - turned[1] > turned[2] - turned[0]


@needs_ocr
def test_a_smudged_number_has_a_low_confidence(small, tmp_path):
    from hangerdb.pipeline.readers.picture import render_page

    left, top, _, bottom = (round(3 * edge) for edge in read_document(small).tables[0].grid()[2][2].box)
    shades = np.array(render_page(small, 1, scale=3).convert("L"))
    smudge = shades[top + 12 : bottom - 12, left + 40 : left + 62]
    smudge[:] = np.kron(np.random.default_rng(1).choice([30, 255], (20, 20)), np.ones((3, 3)))[: len(smudge), :22]
    Image.fromarray(shades).save(tmp_path / "scan.pdf", resolution=216)
    _, clean, smudged = read_document(tmp_path / "scan.pdf").tables[0].grid()[2]
    assert smudged.confidence < LEAST_CONFIDENCE < clean.confidence


@needs_ocr
def test_a_blank_page_is_no_fault(tmp_path):
    Image.new("L", (600, 800), 250).save(tmp_path / "blank.pdf", resolution=200)
    assert hangerdb.tables(tmp_path / "blank.pdf") == []


@needs_ocr
def test_a_scanned_eta_is_identified_and_loaded(tmp_path):
    printed = write_pdf(tmp_path / "printed.pdf")
    hangerdb.build([write_scan(printed, [1], tmp_path / "scan.pdf")], db=tmp_path / "h.duckdb")
    documents = hangerdb.sql("SELECT eta, issued::text, holder, origin FROM documents", db=tmp_path / "h.duckdb")
    assert documents.values.tolist() == [["ETA-31/0042", "2031-03-04", "Nordbeslag AB", "scan"]]
    query = "SELECT width_mm, k_h1 FROM form_factors WHERE nailing = 'full' ORDER BY width_mm"
    values = hangerdb.sql(query, db=tmp_path / "h.duckdb").values
    assert values == pytest.approx(np.array([[width, 40 - width / 5] for width in range(40, 70, 2)]))


@needs_ocr
def test_a_dense_page_of_the_starter_set(request, tmp_path):
    source = request.config.rootpath / "raw_pdfs" / "ETA-23-0235_2023_extract.pdf"
    result = score(read_pages(source, [5])[0], read_pages(write_scan(source, [5], tmp_path / "scan.pdf"), [1])[0])
    assert result.right >= 0.995 * (result.right + len(result.wrong)) > 400
    assert result.unnoticed == 0


@needs_ocr
def test_the_poor_scan(corpus):
    truth = json.loads((corpus / "etas" / "layouts" / "scan.json").read_text())
    tables = read_document(corpus / "etas" / "layouts" / "scan.pdf").tables
    assert [table.caption[:33] for table in tables] == [
        "Table B1: Joist hanger Blank 238 ",
        "Table B6: Joist hanger Blank 500 ",
    ]
    assert (np.array([table.rows()[2:] for table in tables]) == np.array(truth)).mean() >= 0.995


@needs_ocr
def test_the_cover_of_an_official_scan(corpus):
    cover = read_document(corpus / "etas" / "real" / "ETA-08-0040_scan.pdf", [1])
    assert identify(cover, {}) == Identity("ETA-08/0040", date(2018, 5, 16), "SPIT")


def test_without_the_extra_the_message_says_what_to_install(cli, small, tmp_path, monkeypatch, request):
    monkeypatch.setattr(scan, "is_installed", lambda: False)
    run = cli("tables", write_scan(small, [1, 1], tmp_path / "scan.pdf"))
    assert (run.code, run.out) == (1, "")
    assert "scan.pdf: pages 1-2: a scan" in run.err
    assert "pip install" in run.err and f"{request.config.rootpath}[ocr]" in run.err
