"""A small made-up ETA, as a transcript or a PDF, for tests of building, adding and comparing."""

from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

BLANK = 300
WIDTHS = range(40, 70, 2)
HEADER = [
    ["B [mm]", "H [mm]", "full nailing", *[""] * 5, "partial nailing", *[""] * 5],
    ["", "", *["nH", "nJ", "kH,1", "kH,2", "e1 [mm]", "e2 [mm]"] * 2],
]
CAPTION = f"Table B1: Joist hanger Blank {BLANK} with external flanges: Form factors; eJ,0 = 32 mm"


def row(width, k_h2=12.5):
    """One size. Full nailing has n_H 14, n_J 8 and k_H,1 = 40 - B/5."""
    full = [14, 8, f"{40 - width / 5:.1f}", k_h2, 500 + 15 * width, 400 + 4 * width]
    partial = [8, 4, f"{21 - width / 10:.1f}", 6.2, 200 + 7 * width, 210 + 2 * width]
    return [str(value).replace(".", ",") for value in (width, (BLANK - width) // 2, *full, *partial)]


def prose(eta="ETA-31/0042", issued="2031/03/04", holder="Nordbeslag AB", cap=440):
    return [
        f"European Technical Assessment {eta} of {issued}",
        "Trade name of the construction product:",
        "Nordbeslag joist hangers",
        "Manufacturer:",
        holder,
        f"Formulas apply to a characteristic density of up to {cap} kg/m³.",
        "2,0 mm thick galvanised steel.",
        CAPTION,
    ]


def write_transcript(path, rows=None, extra="", **cover):
    table = "\n".join("\t".join(cells) for cells in HEADER + (rows or [row(width) for width in WIDTHS]))
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n\n".join([*prose(**cover), table, extra]), encoding="utf-8")
    return path


def write_pdf(path, encrypt=None, **cover):
    style = [("GRID", (0, 0), (-1, -1), 0.5, "black"), ("FONTSIZE", (0, 0), (-1, -1), 7)]
    style += [("SPAN", (2, 0), (7, 0)), ("SPAN", (8, 0), (13, 0))]
    story = [Paragraph(text, getSampleStyleSheet()["BodyText"]) for text in prose(**cover)]
    table = Table(HEADER + [row(width) for width in WIDTHS], style=style, spaceBefore=10)
    path.parent.mkdir(parents=True, exist_ok=True)
    SimpleDocTemplate(str(path), pagesize=A4, encrypt=encrypt, invariant=True).build([*story, table])
    return path
