"""The paper, type and colours of the PDF."""

import re
from functools import cache
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import font_source_sans_pro
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph

PAPER = landscape(A4)
LEFT, WIDTH = 12 * mm, PAPER[0] - 24 * mm
TOP, BOTTOM = PAPER[1] - 19 * mm, 15 * mm
PLAIN, BOLD = "SourceSansPro-Regular", "SourceSansPro-Bold"
SIZE, HEAD_SIZE, MARK_SIZE = 9, 8, 6.5
ROW, PADDING, GAP = 12.5, 3, 14
INK, HEAD, STRIPE, SECTION, DOUBT = map(HexColor, ("#1F3A5F", "#DCE4EF", "#F4F6F9", "#E6E6E6", "#FFE699"))
TITLE = ParagraphStyle("title", fontName=BOLD, fontSize=13, leading=17, textColor=INK)
TEXT = ParagraphStyle("text", fontName=PLAIN, fontSize=SIZE, leading=11.5)
NOTE = ParagraphStyle("note", fontName=PLAIN, fontSize=HEAD_SIZE, leading=9.8)
HEADING = ParagraphStyle("heading", fontName=BOLD, fontSize=HEAD_SIZE, leading=8.5, alignment=1, textColor=INK)
_SYMBOL = re.compile(r"\b([A-Za-zγρ])_(\w+(?:,[A-Z]\w*)*)")


@cache
def register_fonts() -> None:
    """The fonts that every PDF reader has lack Polish and Greek letters."""
    for name in PLAIN, BOLD:
        registerFont(TTFont(name, Path(font_source_sans_pro.font_directory, f"{name}.ttf")))


def set_text(text: str, style: Any, width: float = WIDTH) -> Any:
    """The text as a paragraph whose height is known. A symbol such as k_H1 gets its subscript."""
    paragraph = Paragraph(
        _SYMBOL.sub(r'\1<sub rise="1.5" size="6">\2</sub>', escape(text)).replace("\n", "<br/>"), style
    )
    paragraph.wrap(width, PAPER[1])
    return paragraph


def fitted(text: str, font: str, size: float, room: float) -> float:
    """The size of type at which the text fits."""
    return float(min(size, size * room / (stringWidth(text, font, size) or 1)))
