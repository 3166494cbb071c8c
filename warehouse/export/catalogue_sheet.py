"""The catalogue as the first sheet of a workbook, set up to print on A4."""

from collections.abc import Iterator, Sequence
from math import ceil
from typing import Any

from hangerdb.warehouse.catalogue.language import Language
from hangerdb.warehouse.catalogue.layout import NAMES, Cell, Field, Page, all_fields, heading_spans
from hangerdb.warehouse.export.catalogue import MakersCatalogue
from hangerdb.warehouse.export.styles import CellWriter, fit_to_paper

LINE_POINTS = 13
PAPER_POINTS = (785, 500)
"""The room on landscape A4 within the margins."""
CHARACTER_POINTS = 5.25
FONT = {"font_size": 9}
HEAD = FONT | {
    "bold": True,
    "bg_color": "#D9E1F2",
    "border": 1,
    "align": "center",
    "valign": "vcenter",
    "text_wrap": True,
}
RULED: dict[str, Any] = FONT | {"bottom": 4, "bottom_color": "#BFBFBF"}
PROSE = FONT | {"text_wrap": True, "valign": "top"}


def write_catalogue(sheet: Any, catalogue: MakersCatalogue, cells: CellWriter) -> None:
    """The tables one below the other, each column in the same place. Each printed page has its head and footnotes."""
    pages, say = catalogue.pages(), catalogue.say
    used = {_slot(field) for page in pages for field in page.fields} | {Field("name")}
    slots = [slot for slot in all_fields(["r_k"]) if slot in used]
    widths = [_width(slot, pages, say) for slot in slots]
    for at, width in enumerate(widths):
        sheet.set_column(at, at, width)
    writer = _Writer(sheet, cells, say, slots, sum(widths))
    for page in pages:
        writer.table(page, catalogue.title)
    fit_to_paper(sheet)
    sheet.set_margins(left=0.4, right=0.4, top=0.4, bottom=0.7)
    sheet.set_footer(f"&L&7{say('notice')}&R&8&P / &N")
    sheet.set_h_pagebreaks(writer.breaks)
    sheet.hide_gridlines(2)


def _slot(field: Field) -> Field:
    return field._replace(basis="r_k") if field.basis else field


def _width(slot: Field, pages: Sequence[Page], say: Language) -> float:
    """In characters of the default font, which is larger than this sheet's."""
    texts = slot.headings(say)[-1].split()
    for page in pages if slot.name in NAMES else ():
        if slot in page.fields:
            at = page.fields.index(slot)
            texts += [f"{row[at].value or ''}  " for section in page.sections for row in section.rows]
    return min(max(0.85 * max(map(len, texts)) + 1.5, 9 if slot.basis else 6), 45)


class _Writer:
    def __init__(self, sheet: Any, cells: CellWriter, say: Language, slots: list[Field], characters: float) -> None:
        self.sheet, self.cells, self.say, self.slots, self.characters = sheet, cells, say, slots, characters
        scale = min(1, PAPER_POINTS[0] / (characters * CHARACTER_POINTS + 4 * len(slots)))
        self.lines_on_paper = int(PAPER_POINTS[1] / scale / LINE_POINTS)
        self.row = 0
        self.breaks: list[int] = []

    def table(self, page: Page, title: str) -> None:
        head = [f"{title} – {page.issue}", page.conditions]
        foot = [*(f"{letter}) {note}" for note, letter in page.letters.items()), *page.remarks]
        room = self.lines_on_paper - 6 - sum(map(self._lines, head + foot))
        for number, part in enumerate(_parts(page, max(room, 10))):
            self.breaks += [self.row] if self.row else []
            continued = f" ({self.say('continued')})" if number else ""
            self._across(page.title + continued, {"bold": True, "font_size": 13}, 1.5)
            for text in head:
                self._across(text, PROSE)
            if part:
                self._headings(page)
            for row in part:
                if isinstance(row, str):
                    self._across(row, FONT | {"bold": True, "bg_color": "#EDEDED"})
                else:
                    self._values(page, row)
            for text in foot:
                self._across(text, PROSE)
            self.row += 1

    def _lines(self, text: str) -> int:
        return ceil(len(text) / (1.2 * self.characters)) or 1

    def _across(self, text: str, style: dict[str, Any], lines: float | None = None) -> None:
        self.sheet.set_row(self.row, LINE_POINTS * (lines or self._lines(text)))
        self.cells.merged(self.sheet, (self.row, 0, self.row, len(self.slots) - 1), text, style)
        self.row += 1

    def _headings(self, page: Page) -> None:
        basis = next((field.basis for field in page.fields if field.basis), None)
        fields = [slot._replace(basis=basis) if slot.basis else slot for slot in self.slots]
        for (top, left, bottom, right), text in heading_spans([field.headings(self.say) for field in fields]):
            self.cells.merged(self.sheet, (self.row + top, left, self.row + bottom, right), text, HEAD)
        for _ in range(3):
            self.sheet.set_row(self.row, LINE_POINTS)
            self.row += 1

    def _values(self, page: Page, row: list[Cell]) -> None:
        own = {_slot(field): cell for field, cell in zip(page.fields, row, strict=True)}
        self.sheet.set_row(self.row, LINE_POINTS)
        for at, slot in enumerate(self.slots):
            cell = own.get(slot, Cell(None))
            marks = f" {page.marks(cell)})" if cell.notes else ""
            if slot.basis and cell.value is None:
                self.cells.write(self.sheet, self.row, at, f"–{marks}", **RULED, align="center", indent=0)
            else:
                # The letters are part of the number's format, so that the cell stays a number.
                number = (f'0.00"{marks}"' if marks else "0.00_ _a_)") if slot.basis else ""
                align: dict[str, Any] = {} if slot.basis or slot.name in NAMES else {"align": "center"}
                mark = "flagged" if cell.in_doubt else None
                self.cells.write(self.sheet, self.row, at, cell.value, mark, number, **RULED, **align)
        self.row += 1


def _parts(page: Page, room: int) -> Iterator[list[str | list[Cell]]]:
    """The sub-headings and rows of each printed page."""
    part: list[str | list[Cell]] = []
    for section in page.sections:
        for number, row in enumerate(section.rows):
            if len(part) + (number == 0) >= room:
                yield part
                part = []
            part += [section.heading, row] if number == 0 or not part else [row]
    yield part
