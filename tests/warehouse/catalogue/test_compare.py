"""`hangerdb compare`: the layouts of published tables, and the verdicts."""

import json

import openpyxl
import pytest

import hangerdb
from hangerdb.pipeline.errors import HangerdbError
from hangerdb.warehouse.catalogue.published import read_published

EXPECTED = [("full", "down", 21.6), ("full", "up", 13.3), ("partial", "down", 14.7), ("partial", "up", 11.1)]
LAYOUTS = {
    "a value in each row": "product,fastener,nailing,direction,value_kN\n"
    + "".join(f"SBG80/120,CNA4.0x50,{nailing},{way},{value}\n" for nailing, way, value in EXPECTED),
    "three rows of headings": """Tabelle 2: Charakteristische Werte der Tragfähigkeit [kN]
Balkenschuh;CNA;Vollausnagelung;;;Teilausnagelung;;
;4,0x;Anzahl;R1,k down;R1,k up;Anzahl;R1,k down;R1,k up
SBG80/120;50;26;21,6;13,3*;14;14,7;11,1 1)
""",
    "the names in the lower row": """;;Clouage total;;Clouage partiel;
Référence;Pointes;Descendante [daN];Ascendante [daN];Descendante [daN];Ascendante [daN]
SBG80/120;pointe CNA Ø4,0x50;2160;1330;1470;1110
""",
    "the name only once, and a first row without a value": """Product;Nails;Nailing;Direction;kN
SBG60/100;CNA4.0x40;full;down;
SBG80/120;CNA4.0x50;full;down;21,6
;CNA4.0x50;full;up;13,3
;CNA4.0x50;partial;down;14,7
;CNA4.0x50;partial;up;11,1
Total;;;;60,7
""",
    "two tables, with a footnote between them": """Full nailing with CNA4.0x50
Product,Down [kN],Up [kN]
SBG80/120,21.6,13.3
Full nailing needs a joist 66 mm wide.

Partial nailing with CNA4.0x50
Product,Down [kN],Up [kN]
SBG80/120,14.7,11.1
""",
    "sub-headings": """Load table for nails CNA 4.0 x 50
Product,Width [mm],Down [N],Uplift [N],Lateral [N]
Full nailing
SBG80/120,80,21600,13300,-
Partial nailing
SBG80/120,80,14700,11100,
""",
}


def read(tmp_path, content, **told):
    (tmp_path / "table.csv").write_text(content, encoding="utf-8")
    return read_published(tmp_path / "table.csv", told)


def facts(table):
    assert {(one.fault, one.labels["fastener"]) for one in table.values} == {(None, "CNA4.0x50")}
    return [(one.labels["nailing"], one.labels["direction"], one.value_kn) for one in table.values]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_values(tmp_path, layout):
    table = read(tmp_path, LAYOUTS[layout])
    assert (facts(table), table.unread) == (EXPECTED, [])


@pytest.mark.parametrize(
    ("title", "verdict", "eta_kn"),
    [
        ("Design values, k_mod = 0.8", "too_high", 14.01 * 0.8 / 1.3),
        ("Design values, kmod 0,6, γM = 1,35", "too_high", 14.01 * 0.6 / 1.35),
        ("Design values, k_mod = 0.75", "unreadable", None),
        ("Design values, medium term, service class 3", "not_allowed", None),
    ],
)
def test_the_factors_in_a_title_are_used(tmp_path, warehouse, title, verdict, eta_kn):
    (tmp_path / "t.csv").write_text(f"{title}, nails 4.0x40\nProduct;Down [kN]\nESSVE 45x137;12\n", encoding="utf-8")
    (one,) = hangerdb.compare(tmp_path / "t.csv", db=warehouse).values
    assert (one.verdict, one.eta_kn) == (verdict, eta_kn and pytest.approx(eta_kn, abs=0.01))


def test_a_workbook_with_merged_headings(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append(["Product", "Nails", "Full nailing", None, "Partial nailing"])
    sheet.append([None, None, *["Down [kN]", "Up [kN]"] * 2])
    sheet.append(["SBG80/120", "CNA4.0x50", *(value for *_, value in EXPECTED)])
    for cells in ("A1:A2", "B1:B2", "C1:D1", "E1:F1"):
        sheet.merge_cells(cells)
    book.save(tmp_path / "table.xlsx")
    assert facts(read_published(tmp_path / "table.xlsx", {})) == EXPECTED


def test_a_symbol_has_no_direction_until_it_is_given_one(tmp_path):
    content = "Product;R1,k down;R2,k;Price\nSBG80/120;21,6;9,7;3,50\n"
    table = read(tmp_path, content)
    assert (len(table.values), table.ignored) == (1, ["Price"]) and "'R2,k'" in table.unread[0]
    told = read(tmp_path, content, **{"R2,k": "lateral"})
    assert ([one.labels["direction"] for one in told.values], told.unread) == (["down", "lateral"], [])


@pytest.mark.parametrize("content", ["Product,Safe working load down [kN]\nSBG80/120,5\n", "a,b\n1,2\n", "Product\n"])
def test_a_file_without_capacities_is_an_error(tmp_path, content):
    with pytest.raises(HangerdbError, match=r"table\.csv: no capacities"):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("line", "words"),
    [("SBG80/120,21600", "check the unit"), ("SBG80/120,ask us", "not a number"), (",21.6", "names no hanger")],
)
def test_a_value_that_cannot_be_used_is_listed(tmp_path, line, words):
    first, second = read(tmp_path, f"Product,Down [kN]\n{line}\nSBG60/100,12.5\n").values
    assert words in first.fault and (second.fault, second.value_kn) == (None, 12.5)


def test_a_sheet_that_may_hold_capacities_is_not_passed_over_like_one_of_prices(tmp_path):
    book = openpyxl.Workbook()
    sheets = {"Loads": ["Product", "Down [kN]"], "Prices": ["Product", "Price"], "Odd": ["Thing", "Down [kN]"]}
    for name, header in sheets.items():
        sheet = book.create_sheet(name)
        sheet.append(header)
        sheet.append(["SBG80/120", 21.6])
    book.save(tmp_path / "table.xlsx")
    table = read_published(tmp_path / "table.xlsx", {})
    assert (len(table.values), table.unread) == (1, ["sheet Odd: no load table was found"])
    assert "sheet Prices" in table.ignored


def test_verdicts_with_the_worst_first(cli, db, tmp_path):
    # ETA-23/0235, Table B3: n_J = 8 for 45x137 with full nailing. Joist nails of 120 N give (8 + 2) x 0.12 = 1.2 kN.
    lines = [
        "452252,full,down,1.2,",
        "452252,full,down,1.5,",
        "452252,full,down,0.9,",
        "ESSVE 45x137,full,down,2.4,",
        "452252,full,down,1.2,4.0x100",
        "ESSVE 300x300,full,down,1.2,",
        "452252,full,down,1.2.3,",
        "452252,full,backwards,1.2,",
    ]
    (tmp_path / "table.csv").write_text("\n".join(["product,nailing,direction,kN,fastener", *lines]))
    options = ["--fv", 120, "--fax", 100, "--header-fv", 2000, "--header-fax", 1000]
    run = cli("compare", tmp_path / "table.csv", *options, "--format", "json", "--db", db)
    assert run.code == 1
    assert [(row["verdict"], row["ratio"]) for row in json.loads(run.out)] == [
        ("too_high", 2),
        ("too_high", 1.25),
        ("not_allowed", None),
        ("not_found", None),
        *[("unreadable", None)] * 2,
        ("lower", 0.75),
        ("agrees", 1),
    ]


def test_a_design_value_is_compared_with_the_design_value(warehouse, tmp_path):
    (tmp_path / "table.csv").write_text('Article,"Down R_d, short term [kN]"\n452252,0.83\n')
    declared = {"fv": 120, "fax": 100, "header_fv": 2000, "header_fax": 1000}
    result = hangerdb.compare(tmp_path / "table.csv", db=warehouse, **declared)
    assert [(one.verdict, one.eta_kn) for one in result] == [("agrees", round(1.2 * 0.9 / 1.3, 2))]
    assert result.passed and "full nailing" in result.assumed


def test_simpsons_published_table(corpus, warehouse):
    result = hangerdb.compare(corpus / "reference" / "catalogue_bsi.csv", db=warehouse)
    assert len(result) == 138 and not result.unread and not result.counts.keys() & {"unreadable", "not_found"}
    ratios = [one.ratio for one in result if one.verdict == "too_high"]
    assert ratios == sorted(ratios, reverse=True) == [one.ratio for one in result.values[: len(ratios)]]
    assert ("BSI100/90-B", "down") in {(one.product, one.direction) for one in result.values[: len(ratios)]}
    assert not any(one.verdict == "too_high" for one in result if one.lower_bound)
