"""Typeset extracts of ETA transcripts as PDFs. The same input, font and reportlab give the same bytes.

    python -m tools.starter_set TRANSCRIPT... --out raw_pdfs

It needs reportlab and the free font DejaVu Sans (Debian: fonts-dejavu-core).
"""

import argparse
import re
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFError, TTFont
from reportlab.platypus import KeepTogether, Paragraph, SimpleDocTemplate, Table

from hangerdb.pipeline.errors import HangerdbError
from hangerdb.pipeline.model import RawTable, TextLine
from hangerdb.pipeline.profile.files import load_profiles
from hangerdb.pipeline.readers.margins import EXTRACT_NOTICE
from hangerdb.pipeline.readers.transcript import read_transcript
from tools.extract import Extract, make_extract

FONT, BOLD = "DejaVuSans", "DejaVuSans-Bold"
MARGIN = 36
TEXT_WIDTH = A4[0] - 2 * MARGIN - 12
PADDING = 2.5
CELL_SIZES = (7.0, 6.5, 6.0, 5.5, 5.0, 4.5)
"""Font sizes in points. A table gets the largest at which no word has to break."""

EXPLANATION = (
    "These pages hold only the headings, labels and product tables of a machine transcription, with its errors. "
    "The text, equations, drawings and conditions of use are left out. Design from the official document."
)
_SCRIPT = re.compile(r"([_^])\{((?:[^{}]|\{[^{}]*\})*)\}")


def typeset(extract: Extract, path: Path) -> None:
    """Write the extract as a PDF. A table starts a new page rather than break, if it fits on one."""
    for name in FONT, BOLD:
        pdfmetrics.registerFont(TTFont(name, f"{name}.ttf"))
    eta = extract.identity.eta
    template = SimpleDocTemplate(
        str(path),
        pagesize=A4,
        leftMargin=MARGIN,
        rightMargin=MARGIN,
        topMargin=MARGIN + 12,
        bottomMargin=MARGIN,
        title=f"Extract of {eta}",
        author="hangerdb",
        invariant=True,
        initialFontName=FONT,
    )
    header = partial(_draw_header, f"{EXTRACT_NOTICE}: tables from {eta}")
    template.build(list(_story(extract)), onFirstPage=header, onLaterPages=header)


def _draw_header(text: str, canvas: Any, template: Any) -> None:
    canvas.setFont(FONT, 8)
    canvas.drawString(MARGIN + 6, A4[1] - MARGIN, f"{text}, page {template.page}")


def _story(extract: Extract) -> Iterator[Any]:
    yield from map(_paragraph, [*extract.cover, TextLine(EXPLANATION)])
    labels = []
    for block in extract.blocks:
        if isinstance(block, TextLine):
            labels.append(_paragraph(block))
        else:
            yield KeepTogether([*labels, _table(block)])
            labels = []


def _paragraph(line: TextLine) -> Any:
    font, size = (BOLD, 10) if line.is_heading else (FONT, 8.5)
    style = ParagraphStyle("text", fontName=font, fontSize=size, leading=1.3 * size, spaceBefore=10, spaceAfter=4)
    return Paragraph(_markup(line.text, size), style)


def _table(table: RawTable) -> Any:
    rows = [[_printable(text) for text in row] for row in table.rows()]
    size, widths = _column_widths(rows)
    style = ParagraphStyle("cell", fontName=FONT, fontSize=size, leading=1.45 * size, alignment=1, splitLongWords=0)
    cells = [
        [
            Paragraph(_markup(text, size), style) if "{" in text or _width(text, size) > width else text
            for text, width in zip(row, widths, strict=True)
        ]
        for row in rows
    ]
    whole = (0, 0), (-1, -1)
    commands = [
        ("FONT", *whole, FONT, size, 1.2 * size),
        ("GRID", *whole, 0.4, "black"),
        ("ALIGN", *whole, "CENTER"),
        ("VALIGN", *whole, "MIDDLE"),
        *((f"{side}PADDING", *whole, PADDING - 0.5) for side in ("LEFT", "RIGHT")),
        *((f"{side}PADDING", *whole, 0.8) for side in ("TOP", "BOTTOM")),
    ]
    return Table(cells, colWidths=widths, style=commands, hAlign="LEFT", spaceBefore=6, spaceAfter=12)


def _column_widths(rows: list[list[str]]) -> tuple[float, list[float]]:
    """The font size, and widths that fit each column's longest word and as much of its longest cell as they can."""
    columns = list(zip(*rows, strict=True))
    for size in CELL_SIZES:
        least = [max(_width(word, size) for text in column for word in [*text.split(), "00"]) for column in columns]
        if sum(least) <= TEXT_WIDTH:
            break
    wanted = [max(0, max(_width(t, size) for t in column) - low) for column, low in zip(columns, least, strict=True)]
    share = min(1, max(0, TEXT_WIDTH - sum(least)) / (sum(wanted) or 1))
    return size, [low + share * more for low, more in zip(least, wanted, strict=True)]


def _width(text: str, size: float) -> float:
    return float(pdfmetrics.stringWidth(_SCRIPT.sub(r"\2", text), FONT, size)) + 2 * PADDING


def _printable(text: str) -> str:
    """A character that the font lacks becomes the replacement character."""
    glyphs = pdfmetrics.getFont(FONT).face.charToGlyph
    return "".join(sign if ord(sign) in glyphs else "\ufffd" for sign in text)


def _markup(text: str, size: float) -> str:
    def script(match: re.Match[str]) -> str:
        tag, rise = ("sub", 0.2) if match[1] == "_" else ("super", 0.35)
        return f'<{tag} size="{0.7 * size:.1f}" rise="{rise * size:.1f}">{match[2]}</{tag}>'

    return _SCRIPT.sub(script, escape(text))


def main() -> None:
    """Write one PDF for each transcript named on the command line."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("transcripts", nargs="+", type=Path)
    parser.add_argument("--out", type=Path, default=Path("raw_pdfs"))
    arguments = parser.parse_args()
    profiles = load_profiles()
    for source in arguments.transcripts:
        target = arguments.out / f"{source.stem}_extract.pdf"
        try:
            arguments.out.mkdir(parents=True, exist_ok=True)
            typeset(make_extract(read_transcript(source), profiles), target)
        except (HangerdbError, OSError, TTFError) as error:
            sys.exit(f"{source}: {error}")
        print(target)


if __name__ == "__main__":
    main()
