"""Transcripts: markup, table formats, encodings, captions and headings."""

import pytest

from hangerdb.pipeline.errors import SourceError
from hangerdb.pipeline.readers.markup import plain
from hangerdb.pipeline.readers.transcript import read_transcript

TEXT = "Table B1: Größen für Ø 4 × 40\n\nB [mm]\tk<sub>H,1</sub>\n40\t13,1\n42\t12,9\n"
ROWS = [["B [mm]", "k_{H,1}"], ["40", "13,1"], ["42", "12,9"]]


@pytest.fixture
def read(tmp_path):
    def run(content):
        path = tmp_path / "eta.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_transcript(path)

    return run


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("k <sub>H,1</sub>", "k_{H,1}"),
        ("$k_{H,1}$", "k_{H,1}"),
        ("$e_1$ [mm]", "e_{1} [mm]"),
        ("n_H", "n_{H}"),
        ("e₂", "e_{2}"),
        ("12.0<sup>2)</sup>", "12.0^{2)}"),
        ("12.0²⁾", "12.0^{2)}"),
        ("12.0²)", "12.0^{2)}"),
        ("(kg/m³)", "(kg/m^{3})"),
        ("12.0^2)", "12.0^{2)}"),
        ("(kg/m^3)", "(kg/m^{3})"),
        (r"$34 \text{ mm} \leq \rho_k$", "34 mm ≤ ρ_{k}"),
        ("$4{,}5$", "4,5"),
        ("**Full**<br>nailing", "Full nailing"),
        ("4&nbsp;&lt;&nbsp;5", "4 < 5"),
        ("B < 80 and H > 120", "B < 80 and H > 120"),
        ("ARS* or ST**", "ARS* or ST**"),
    ],
)
def test_markup_becomes_one_notation(source, expected):
    assert plain(source) == expected


def test_markup_inside_a_number_is_remembered(read):
    cells = read("B\tH\n<b>1</b>70\t<b>80</b>").tables[0].grid()[1]
    assert [(cell.text, cell.markup) for cell in cells] == [("170", "<b>1</b>70"), ("80", None)]


@pytest.mark.parametrize(
    "table",
    [
        "B [mm]\tk_{H,1}\t\n40\t13,1\t\n42\t12,9\t",
        "| B [mm] | k_{H,1} |\n|---|:-:|\n| 40 | 13,1 |\n| 42 | 12,9 |",
        "B [mm] | k_{H,1}\n--- | ---\n40 | 13,1\n42 | 12,9",
        "| | |\n|-|-|\n| B [mm] | k_{H,1} |\n| 40 | 13,1 |\n| 42 | 12,9 |",
    ],
)
def test_table_formats(read, table):
    assert [found.rows() for found in read(f"Text\n\n{table}\n\nMore text").tables] == [ROWS]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(read, encoding, line_end):
    (table,) = read(TEXT.replace("\n", line_end).encode(encoding)).tables
    assert (table.caption, table.rows()) == ("Table B1: Größen für Ø 4 × 40", ROWS)
    assert [row[0].line for row in table.grid()] == [3, 4, 5]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b" \n\n", "the file is empty"),
        (b"%PDF-1.4\n", "not a text file but a PDF"),
        (b"PK\x03\x04\x14\x00word/document.xml", "not a text file"),
        (TEXT.encode() + b"4\xff5", "damaged at byte"),
    ],
)
def test_what_is_no_transcript_is_named(read, content, cause):
    with pytest.raises(SourceError, match=f"eta.txt: .*{cause}"):
        read(content)


def test_headings_nest_by_their_numbers(read):
    table = "a\tb\n1\t2"
    parts = ["ANNEX C", "C4 Formulas", "C4.1 Nails", table, "C5 Bolts", "Table of sizes", table]
    parts += ["Annex D gives the sizes", "ANNEX D", "D1 Hanger type BSN", "C24 Timber only", table]
    assert [found.headings for found in read("\n\n".join(parts)).tables] == [
        ("ANNEX C", "C4 Formulas", "C4.1 Nails"),
        ("ANNEX C", "C5 Bolts"),
        ("ANNEX D", "D1 Hanger type BSN"),
    ]


@pytest.mark.parametrize(
    ("before", "caption"),
    [
        ("Text.\nTable C1:\nBlank 320", "Table C1: Blank 320"),
        ("Text.\nBeam shoe 220", "Beam shoe 220"),
        ("The values are for C24.", ""),
        ("1) Footnote of the last table", ""),
        ("Figure 3: Holes", ""),
    ],
)
def test_captions(read, before, caption):
    assert read(f"{before}\n\na\tb\n1\t2").tables[0].caption == caption
