"""Typeset the invented ETA of the walk-through: `python -m tools.example_eta`. It needs reportlab.

Its form factors follow from a nail pattern, as a real ETA's do. One of them is then misprinted on purpose.
"""

from pathlib import Path
from typing import Any

from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Table

FILE = Path(__file__).parents[1] / "examples" / "new-eta.pdf"

E_J0_MM = 30
WIDTHS_MM = range(40, 85, 5)
FLANGE_NAILS = {320: 7, 380: 9}
"""By blank: the header nails in each flange. They stand in two staggered columns, from the top edge down."""
TOP_NAIL_MM, NAIL_PITCH_MM, COLUMNS_MM = 10, 15, (12, 28)
MISPRINT = (320, 60, "full")
"""The blank, width and nailing whose k_H,1 is printed 10 too high."""

BODY = ParagraphStyle("body", fontName="Helvetica", fontSize=10, leading=15, spaceAfter=7)
HEADING = ParagraphStyle("heading", BODY, fontName="Helvetica-Bold", fontSize=12, spaceBefore=14)
TITLE = ParagraphStyle("title", HEADING, fontSize=16, leading=22)
CELL = ParagraphStyle("cell", BODY, fontSize=8, leading=12, alignment=1)

TEXT = [
    (TITLE, "European Technical Assessment ETA-26/9999 of 2026-03-02"),
    (BODY, "This document is invented, for practice with hangerdb. The maker and the product do not exist."),
    (BODY, "Trade name of the construction product:"),
    (BODY, "Example joist hangers"),
    (BODY, "Manufacturer:"),
    (BODY, "Example Connectors Ltd"),
    (HEADING, "1 The product"),
    (BODY, "The hangers have external flanges. They are folded from 2,0 mm thick galvanised steel."),
    (HEADING, "2 Use"),
    (BODY, "The hangers are nailed to solid timber or glulam, in service classes 1 and 2."),
    (BODY, "The equations hold for a characteristic density of up to 420 kg/m³."),
    (BODY, "A lateral load needs full nailing."),
    (HEADING, "3 Characteristic capacities"),
    (BODY, "Each capacity is the lesser of two values: that of the joist's nails, and that of the header's nails."),
    (BODY, "Down: (n_J + 2) F_v and 1 / sqrt((1 / (n_H F_v))² + (1 / (k_H,1 F_ax))²)"),
    (BODY, "Up: n_J F_v and 1 / sqrt((1 / (n_H F_v))² + (1 / (k_H,2 F_ax))²)"),
    (
        BODY,
        "Lateral: n_J F_v / sqrt((2 sqrt(e_J,0² + e_J,90²) / B)² + (F_v / F_ax)²) and "
        "F_v / sqrt((1 / n_H + e_H / e_1)² + (e_H / e_2)²)",
    ),
]
SYMBOLS = ["n<sub>H</sub>", "n<sub>J</sub>", "k<sub>H,1</sub>", "k<sub>H,2</sub>", "e<sub>1</sub>", "e<sub>2</sub>"]


def form_factors(blank: int, width: int, nailing: str) -> list[str]:
    """n_H, n_J, k_H,1, k_H,2, e_1 and e_2, as printed. Partial nailing takes the column next to the joist."""
    height = (blank - width) / 2
    holes = range(0, FLANGE_NAILS[blank], 1 if nailing == "full" else 2)
    below_top = [TOP_NAIL_MM + NAIL_PITCH_MM * hole for hole in holes]
    across = [width / 2 + COLUMNS_MM[hole % 2] for hole in holes]
    middle = sum(below_top) / len(holes)
    polar_moment = 2 * sum(y**2 + (z - middle) ** 2 for y, z in zip(across, below_top, strict=True))
    k_h1 = _form_factor([height - z for z in below_top]) + (10 if (blank, width, nailing) == MISPRINT else 0)
    k_h2 = _form_factor(below_top)
    e_1, e_2 = 2 * polar_moment / (max(below_top) - min(below_top)), polar_moment / max(across)
    n_j = 2 * ((len(holes) + 1) // 2)
    return [str(2 * len(holes)), str(n_j), _printed(k_h1), _printed(k_h2), f"{e_1:.0f}", f"{e_2:.0f}"]


def _form_factor(lever_arms: list[float] | list[int]) -> float:
    """The load at which the outermost nail is pulled out, over the withdrawal capacity of one nail."""
    return 2 * sum(arm**2 for arm in lever_arms) / (max(lever_arms) * E_J0_MM)


def _printed(number: float) -> str:
    return f"{number:.1f}".replace(".", ",")


def _table(blank: int) -> Any:
    symbols = [*SYMBOLS[:4], *(f"{symbol} [mm]" for symbol in SYMBOLS[4:])]
    header = [["B [mm]", "H [mm]", "Full nailing", *[""] * 5, "Partial nailing", *[""] * 5], ["", "", *symbols * 2]]
    body = [
        [
            str(width),
            _printed((blank - width) / 2),
            *(c for n in ("full", "partial") for c in form_factors(blank, width, n)),
        ]
        for width in WIDTHS_MM
    ]
    spans = [((0, 0), (0, 1)), ((1, 0), (1, 1)), ((2, 0), (7, 0)), ((8, 0), (13, 0))]
    style = [("GRID", (0, 0), (-1, -1), 0.5, "black"), *(("SPAN", *span) for span in spans)]
    cells = [[Paragraph(text, CELL) for text in row] for row in header + body]
    return Table(cells, colWidths=35, style=style, spaceAfter=18)


def main() -> None:
    """Write the PDF. The same reportlab gives the same bytes."""
    story = [*(Paragraph(text, style) for style, text in TEXT), PageBreak(), Paragraph("Annex A Form factors", HEADING)]
    for number, blank in enumerate(FLANGE_NAILS, 1):
        caption = f"Table A{number}: Joist hanger, blank {blank}, with external flanges; e<sub>J,0</sub> = {E_J0_MM} mm"
        story += [Paragraph(caption, BODY), _table(blank)]
    page = {"pagesize": A4, "leftMargin": 45, "rightMargin": 45}
    SimpleDocTemplate(str(FILE), title="An invented ETA", author="hangerdb", invariant=True, **page).build(story)


if __name__ == "__main__":
    main()
