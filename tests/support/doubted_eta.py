"""A project whose made-up ETA has two misprints and a doubted column."""

from made_up_eta import HEADER, WIDTHS, prose, row, write_transcript
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table

import hangerdb

ETA = "ETA-31/0042"
PROFILE = """# Größen: ask before you change this
format = 1
eta = "ETA-31/0042"
manufacturer = "Nordbeslag"  # the short name
confirmed = true
checked_issues = [2031-03-04]

# From clause 1
[families.Nordbeslag]
clause = "1"

[design]
equations = "form_factors"
density_cap_kg_m3 = 440
"""


def misprinted(**changes):
    """k_H,1 is 40 - B/5 for full nailing. It is printed too high for B = 50 (30,0), and too low for B = 60 (28,0)."""
    rows = {width: row(width) for width in WIDTHS}
    for name, text in ({"b50": "39,0", "b60": "23,0"} | changes).items():
        rows[int(name[1:])][4] = text
    for width, cells in rows.items():
        cells[11] = f"{6.2 + (width - 40) / 20:.1f}".replace(".", ",")  # k_H,2 of partial nailing should be constant.
    return list(rows.values())


def write_doubted_pdf(path, rows, header=HEADER, down=0, **cover):
    """The headings have a blue ground. `down` pushes the table towards the end of the page."""
    style = [("GRID", (0, 0), (-1, -1), 0.5, "black"), ("FONTSIZE", (0, 0), (-1, -1), 7)]
    style += [("SPAN", (2, 0), (7, 0)), ("SPAN", (8, 0), (13, 0)), ("BACKGROUND", (0, 0), (-1, 1), "#c8dcff")]
    *story, caption = (Paragraph(text, getSampleStyleSheet()["BodyText"]) for text in prose(**cover))
    table = Table(header + rows, style=style, spaceBefore=10)
    path.parent.mkdir(parents=True, exist_ok=True)
    SimpleDocTemplate(str(path), pagesize=A4, invariant=True).build([*story, Spacer(0, down), caption, table])
    return path


def doubted_project(folder):
    """The path of its warehouse. The ETA and `mine.toml` are in `raw_pdfs` beside it."""
    write_transcript(folder / "raw_pdfs" / "first.txt", misprinted())
    (folder / "raw_pdfs" / "mine.toml").write_text(PROFILE, encoding="utf-8")
    return hangerdb.build(folder / "raw_pdfs", db=folder / "hangers.duckdb").path


def doubt(db, printed):
    """The finding on the cell that prints this."""
    return next(each for each in hangerdb.findings(db=db, each=True) if each.printed == printed)


def k_h1(db, width):
    """(value, whether it is in doubt), for full nailing."""
    query = "SELECT k_h1, 'k_h1' IN suspect_fields FROM form_factors WHERE nailing = 'full' AND width_mm = "
    with hangerdb.Warehouse(db) as warehouse:
        return warehouse.connection.execute(f"{query}{width}").fetchone()


def files_of(db):
    """Everything that a decision could change."""
    return {path: path.read_bytes() for path in (db, *(db.parent / "raw_pdfs").rglob("*")) if path.is_file()}


def write_new_maker_pdf(path):
    """Printed capacities under symbols that only a sentence in Czech explains. TK 45/137 carries 16.7 and 8.0 kN."""
    text = (
        "European Technical Assessment ETA-31/0333 of 2031/01/28",
        "Manufacturer: Tatra Kovo a.s.",
        "Three-dimensional nailing plate (joist hanger for wood to wood connections)",
        "The joist hangers have external flanges, and are folded from 2,0 mm thick steel.",
        "Sila R2,k miri vzhuru.",
        "Table B1: Characteristic capacities of type TK, nails 4,0 x 40, full nailing",
    )
    rows = [
        ["Model", "B [mm]", "H [mm]", "nH", "nJ", "R1,k [kN]", "R2,k [kN]", "Zorn [kN]"],
        ["TK 45/107", 45, 107, 12, 8, "12,3", "6,0", "3,65"],
        ["TK 60/100", 60, 100, 12, 8, "12,0", "6,0", "3,80"],
        ["TK 45/137", 45, 137, 16, 10, "16,7", "8,0", "4,45"],
        ["TK 60/130", 60, 130, 16, 10, "16,4", "8,0", "4,60"],
    ]
    story = [Paragraph(line, getSampleStyleSheet()["BodyText"]) for line in text]
    table = Table(rows, style=[("GRID", (0, 0), (-1, -1), 0.5, "black")], spaceBefore=10)
    SimpleDocTemplate(str(path), pagesize=A4, invariant=True).build([*story, table])
    return path
