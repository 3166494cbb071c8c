"""A maker's product list: how it is read and matched, and where its products then appear."""

import csv
import shutil

import openpyxl
import pytest
from project import ROOT

import hangerdb
from hangerdb.warehouse.catalogue.products import match_products
from hangerdb.warehouse.names.catalogue import catalogue_of

HEADER = "Article number,Name,GTIN,Width,Height\n"
GTIN = "4006381333931"
"""The example of the standard's check digit that is commonly cited."""


@pytest.fixture
def match(warehouse, tmp_path):
    """The rows of the current issues, each with the name of its range, and the warnings."""

    def run(content, name="BB products.csv"):
        path, catalogue = tmp_path / name, catalogue_of(warehouse)
        if content is not None:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        rows, warnings = match_products(catalogue, [path])
        rows = [row | {"hanger": catalogue.hangers.get(row["hanger_id"])} for row in rows]
        return [row for row in rows if row["doc_id"] in catalogue.current], "\n".join(warnings)

    return run


@pytest.mark.parametrize(
    "content",
    [
        f"{HEADER}0701,Hanger,{GTIN},45,137.5\n",
        f"\ufeffListe 2026\n\nArt.-Nr.;Bezeichnung;EAN;Breite B [mm];Höhe H [mm]\n0701;Hanger;{GTIN};45;137,5\n",
        f"Varenr.\tNavn\tEAN-nr.\tHøjde (cm)\tBredde (cm)\r\n0701\tHanger\t{GTIN}\t13,75\t4,5\r\n".encode("utf-16"),
        f'{HEADER}0701,Hanger,"{int(GTIN):,}",45,137.5\nTotal,,,45,137.5\n',
        f"Référence;Désignation;Code EAN;Dimensions\n'0701;Hanger;{GTIN};45 × 137\n".encode("cp1252"),
        f'Nr art.;Nazwa;Kod EAN;Szerokość;Wysokość;Cena\n="0701";Hanger;{GTIN};45 mm;138 mm;12,5\nRazem;;;;;12,5\n',
    ],
)
def test_a_list_as_people_save_it(match, content):
    (row,), warnings = match(content)
    # A blank of 320 mm folds to 45 + 2 x 137.5.
    assert (row["article_number"], row["gtin"], row["width_mm"], row["height_mm"]) == ("0701", GTIN, 45, 137.5)
    assert (row["status"], row["hanger"].blank_mm, row["manufacturer"][:2], warnings) == ("matched", 320, "BB", "")


def test_a_workbook_that_holds_numbers_as_numbers(match, tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "BB"
    book.active.append(["SKU", "Product", "EAN", "B", "H"])
    book.active.append([70100, "Hanger", 36000291452, 60, 100])
    book.save(tmp_path / "list.xlsx")
    (row,), _ = match(None, "list.xlsx")
    assert (row["article_number"], row["gtin"], row["hanger"].blank_mm) == ("70100", "036000291452", 260)


@pytest.mark.parametrize(
    ("file", "line", "status", "words"),
    [
        ("BB", "1,Hanger,,160,400", "outside", "width 160, height 400"),
        ("BB", "1,Hanger,,60,102", "outside", "Nearest: BB08 60x100"),
        ("BB", "1,Balkenschuh innen,,60,100", "outside", "internal flanges"),
        ("BB", "1,Hanger 60x100,,80,120", "unreadable", "the name says 60x100"),
        ("BB", "1,Hanger,,sixty,100", "unreadable", "width: 'sixty' is not a number"),
        ("BB", "1,Hanger,,45,137,5", "unreadable", "more cells"),
        ("BB", "4.01235E+12,Hanger,,60,100", "unreadable", "shortened"),
        ("BB", "1,Hanger,4006381333932,60,100", "matched", "no GTIN"),
        ("BB", "1,Hanger,,60,100\n1,Hanger,,80,120", "ambiguous", "different sizes"),
        ("BB", "1,Hanger,,60,100\n1,Hanger,,60,100", "matched", "counts once"),
        ("ESSVE", "1,Balksko,,70,125", "ambiguous", "column `flanges`"),
        ("ESSVE", "452252,Balksko,,60,100", "outside", "452252"),
        ("ESSVE", "452 252,Balksko,,60,100", "outside", "452252"),
        ("ESSVE", "452252.0,Balksko,,60,100", "outside", "452252"),
        ("Simpson", "1,Hanger,,80,120", "ambiguous", "column `family`"),
        ("Simpson", "1,SBG 200x150,,200,150", "outside", "Nearest: SBG"),
    ],
)
def test_what_is_not_a_size_of_the_eta_is_reported(match, file, line, status, words):
    rows, warnings = match(f"{HEADER}{line}\n", f"{file}.csv")
    assert {row["status"] for row in rows} == {status}
    assert all((row["hanger_id"] is not None) == (status == "matched") for row in rows)
    assert words in warnings and f"{file}.csv, line " in warnings


def test_names_tell_the_maker_and_the_family(match):
    lines = "1,Sabot SBG80/120 galvanisé,,80,120\n2,SAE380/50,,,\n3,GSE600/4X100,,100,250\n"
    rows, warnings = match(HEADER + lines, "list.csv")
    assert [(row["hanger"].family, row["width_mm"], row["height_mm"]) for row in rows] == [
        ("SBG", 80, 120),
        ("SAE", 50, 165),
        ("GSE", 100, 250),
    ]
    assert (rows[2]["hanger"].thickness_mm, warnings) == (4, "")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (f"{HEADER}1,Hanger,,60,100\n", "does not say whose"),
        ("Manufacturer,Article,Width,Height\nNobody,1,60,100\n", "Nobody"),
        ("hanger,down\nSBG80/120,5\n", "no product list"),
        (b"PK\x03\x04 cut short", "damaged"),
    ],
)
def test_a_file_that_cannot_be_used_is_named(match, content, words):
    rows, warnings = match(content, "list.csv")
    assert rows == [] and "list.csv" in warnings and words in warnings


@pytest.fixture(scope="module")
def listed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("listed")
    shutil.copy(ROOT / "raw_pdfs" / "ETA-23-0235_2023_extract.pdf", folder)
    lines = f"X-900,Balksko utvändig 73x153,{GTIN},73,153\nX-901,Balksko 200x300,,200,300\n"
    (folder / "products.csv").write_text(HEADER + lines, encoding="utf-8")
    result = hangerdb.build(folder, db=folder / "hangers.duckdb")
    assert any("X-901" in warning for warning in result.warnings)
    with hangerdb.Warehouse(result.path) as warehouse:
        yield warehouse


def test_a_product_has_the_capacity_of_its_size_under_each_of_its_names(listed):
    expected = hangerdb.capacity("ESSVE", blank=380, width=73, flanges="external", db=listed)["down"].r_k_kn
    for name in ("x900", "ESSVE X-900", GTIN, "balksko utvändig 73 x 153"):
        assert hangerdb.capacity(name, db=listed)["down"].r_k_kn == expected > 0
    query = """SELECT r_k_kn FROM capacity('X-900') WHERE direction = 'down'
        UNION ALL SELECT down_r_k_kn FROM load_table WHERE article_numbers = ['X-900'] AND nailing = 'full'"""
    assert [row["r_k_kn"] for row in listed.rows(query)] == pytest.approx([expected] * 2, abs=0.005)
    assert listed.rows("SELECT status FROM products") == [{"status": "matched"}, {"status": "outside"}]


def test_select_offers_it_for_a_joist_within_its_tolerance(listed):
    offered = hangerdb.select("71x195", down=3, nailing="full", db=listed)
    assert [(one.width_mm, one.listed) for one in offered if one.article_numbers == ["X-900"]] == [(73, True)]


def test_the_catalogue_lists_it_among_the_articles(listed, tmp_path):
    (folder,) = hangerdb.export(tmp_path, listed_only=True, db=listed)
    with (folder.path / "catalogue.csv").open(encoding="utf-8") as file:
        (row,) = (row for row in csv.DictReader(file) if row["Article number"].startswith("X-"))
    assert (row["Group"], row["GTIN"], row["Width [mm]"]) == ("Articles, external flanges", GTIN, "73")
    assert folder.unmatched == ("X-901",) and "no such size" in (folder.path / "products.csv").read_text("utf-8")
    assert folder.rows["catalogue"] == 22 + 1


def test_a_product_outside_the_eta_is_refused_with_the_cause(listed):
    with pytest.raises(hangerdb.UsageError, match=r"products\.csv, line 3.*no such size \(width 200, height 300\)"):
        hangerdb.capacity("x901", db=listed)
