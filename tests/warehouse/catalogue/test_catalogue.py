"""The catalogue of an export: as CSV, as a sheet and as a PDF."""

import csv
import re
import tomllib

import openpyxl
import pypdfium2
import pytest
from project import ROOT

import hangerdb
from hangerdb.warehouse.catalogue.language import Language
from hangerdb.warehouse.catalogue.layout import all_fields
from hangerdb.warehouse.catalogue.reading import meanings

WORDS = tomllib.loads((ROOT / "warehouse" / "catalogue" / "words.toml").read_text(encoding="utf-8"))
DOWN = "{} nailing, Characteristic capacity, Downward [kN]"


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def essve(warehouse, tmp_path_factory):
    out = tmp_path_factory.mktemp("catalogue")
    for options in ({}, {"format": "xlsx"}, {"format": "pdf", "locale": "pl"}):
        (folder,) = hangerdb.export(out, manufacturer="ESSVE", widths=[45, 70], db=warehouse, **options)
    return folder.path


def test_articles_come_first_each_once_and_all_with_one_nail(essve):
    table = rows(essve / "catalogue.csv")
    assert all(row["Article number"] for row in table[:22]) and not any(row["Article number"] for row in table[22:])
    assert len({row["Product"] for row in table}) == len(table) > 22
    assert {row["Fastener"] for row in table} == {"ring-shank nail 4.0x40"}
    assert not any("_" in heading for heading in table[0])
    assert "--" not in (essve / "catalogue.csv").read_text(encoding="utf-8")


def test_the_values_are_those_of_capacity_with_the_stated_nail(essve, warehouse):
    table = rows(essve / "catalogue.csv")
    for row, nailing in ((table[15], "full"), (table[-1], "partial")):  # Wide enough for a longer nail.
        down = hangerdb.capacity(row["Product"], nailing=nailing, fastener="4.0x40", db=warehouse)["down"]
        assert float(row[DOWN.format(nailing.title())]) == pytest.approx(down.r_k_kn, abs=0.0051)


@pytest.mark.parametrize("file", ["catalogue.csv", "load_table.csv"])
def test_compare_finds_no_fault_in_an_export(essve, warehouse, file):
    result = hangerdb.compare(essve / file, db=warehouse)
    assert result.passed and result.counts.keys() == {"agrees", "unconfirmed"}
    loads = [value for row in rows(essve / file) for name, value in row.items() if name.endswith(("[kN]", "_kn"))]
    assert len(result) == sum(map(bool, loads))


def test_doubts_and_lower_bounds_have_footnotes(essve):
    loads = {(row["product"], row["nailing"]): row for row in rows(essve / "load_table.csv")}
    seen = set()
    for row in rows(essve / "catalogue.csv"):
        own = [loads[row["Product"], nailing] for nailing in ("full", "partial")]
        in_doubt = any(one["status"] == "flagged" for one in own)
        is_bound = any(value == "true" for one in own for name, value in one.items() if name.endswith("lower_bound"))
        assert ("In doubt" in row["Notes"], "Lower bound" in row["Notes"]) == (in_doubt, is_bound)
        seen |= {in_doubt and "doubt", is_bound and "bound"}
    assert seen >= {"doubt", "bound"}


def test_the_workbook_opens_with_the_catalogue_and_prints_on_a4(essve):
    sheet = openpyxl.load_workbook(essve / "ESSVE.xlsx").worksheets[0]
    assert (sheet.title, sheet.page_setup.paperSize, sheet.page_setup.orientation) == ("catalogue", 9, "landscape")
    first = rows(essve / "catalogue.csv")[0]
    (line,) = (line for line in sheet.values if line[0] == first["Article number"])
    assert float(first[DOWN.format("Full")]) in line


def test_each_page_of_the_pdf_is_a4_and_stands_alone(essve):
    with pypdfium2.PdfDocument(essve / "catalogue.pdf") as pdf:
        assert {tuple(map(round, page.get_size())) for page in pdf} == {(842, 595)}
        texts = [page.get_textpage().get_text_bounded() for page in pdf]
    assert len(texts) > 1
    for text in texts:
        assert all(words in text for words in ("ETA-23/0235", "2023-04-24", "C24", "4,0x40", "Gwoździowanie pełne"))
        assert set(re.findall(r"\d,\d\d ?([a-z])[,)]", text)) <= set(re.findall(r"^([a-z])\) ", text, re.MULTILINE))
    for row in rows(essve / "catalogue.csv"):
        (line,) = (
            line for text in texts for line in text.splitlines() if re.search(rf"{re.escape(row['Product'])} \d", line)
        )
        assert f"{float(row[DOWN.format('Partial')]):.2f}".replace(".", ",") in line


@pytest.fixture(scope="module")
def simpson(warehouse, tmp_path_factory):
    out, families = tmp_path_factory.mktemp("simpson"), ["AG703", "BSN", "HGUS", "MF", "SAE", "THAI"]
    for options in ({}, {"format": "pdf", "locale": "de"}):
        (folder,) = hangerdb.export(out, family=families, widths=[38, 47, 75], db=warehouse, **options)
    return folder.path


def test_a_size_without_a_downward_capacity_is_no_product(simpson):
    statuses = {row["status"] for row in rows(simpson / "load_table.csv") if row["product"] == "AG703 47"}
    table = [row for row in rows(simpson / "catalogue.csv") if row["Family"] == "AG703"]
    assert statuses == {"unavailable"}
    assert all(row[DOWN.format("Full")] for row in table) and "AG703 47" in table[0]["Conditions"]


def test_each_table_holds_for_the_nails_that_it_states(simpson, warehouse):
    result = hangerdb.compare(simpson / "catalogue.csv", tolerance=0, db=warehouse)
    assert result.counts.keys() <= {"agrees", "unconfirmed"} and result.counts["agrees"] > 150


def test_the_contents_lead_to_the_tables(simpson):
    with pypdfium2.PdfDocument(simpson / "catalogue.pdf") as pdf:
        contents, *texts = (page.get_textpage().get_text_bounded() for page in pdf)
    listed = re.findall(r"^(\S+) (.* – C24) (\d+)\s*$", contents, re.MULTILINE)
    assert "ETA-06/0270" in contents and len(listed) > 6
    assert all(f"{family} – {rest}" in texts[int(page) - 2] for family, rest, page in listed)
    assert not re.search(r"Annex|of the|the ETA", "".join(texts))


def test_every_requirement_has_its_words():
    sql = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("warehouse/sql/**/*.sql"))
    profiles = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("pipeline/profile/built_in/*.toml"))
    names = {*re.findall(r"requirement\(\s*'(\w+)'", sql), *re.findall(r'requirement = "(\w+)"', profiles)}
    assert len(names) > 30 and names - WORDS["requirements"].keys() == set()


def test_every_entry_has_every_language():
    for texts in (*WORDS["words"].values(), *WORDS["phrases"].values(), *WORDS["requirements"].values()):
        assert len(texts) == len(WORDS["languages"]) == 6
        assert len({text.count("{}") for text in texts}) == 1


@pytest.mark.parametrize("code", WORDS["languages"])
def test_compare_understands_the_headings_of_each_language(code):
    for field in all_fields(["r_k", "r_d"]):
        if field.basis:
            heading = " ".join(field.headings(Language(code)))
            basis = "design" if field.basis == "r_d" else "characteristic"
            said = [meanings(topic, heading) for topic in ("nailing", "direction", "basis")]
            assert said == [[field.nailing], [field.name], [basis]], heading
