"""Blank × seat width, filled with heights (the sizes that a fire rating covers) or with capacities after fire."""

import re

from hangerdb.pipeline.model import RawTable
from hangerdb.pipeline.numbers import is_dash, number
from hangerdb.pipeline.records import Field, Record, Remark
from hangerdb.pipeline.tables.cells import Cells, field_of, stated, unread
from hangerdb.pipeline.tables.context import Context, Reading
from hangerdb.pipeline.tables.special.pairs import fits
from hangerdb.pipeline.tables.vocabulary import terms

Entry = tuple[dict[str, Field], list[Remark]]
_THICKNESS = re.compile(r"(\d(?:[.,]\d+)?) ?mm")
_FIRE = re.compile(r"\bR ?30\b|,fi\b")


def read(table: RawTable, context: Context) -> Reading | None:
    """Sizes for the families that the caption names, or capacities after fire for all of them."""
    top = [cell for cell in table.cells if cell.row < 3 and cell.text]
    if (
        table.n_cols < 4
        or table.n_rows < 3
        or not any(c.row == 2 and not c.col and "blank" in terms(c.text) for c in top)
    ):
        return None
    _, widths, *body = table.grid()
    if "width" not in terms(top[0].text) or widths[1].text:
        return None
    caption, reading = table.caption or " ".join(table.before[-1:]), Reading()
    cells = _cells([row for row in body if any(cell.text for cell in row)], widths, reading)
    are_heights, thickness = 2 * sum(_is_height(fields) for fields, _ in cells) > len(cells), _THICKNESS.search(caption)
    if not are_heights and not _FIRE.search(caption):
        return None
    for fields, remarks in cells:
        value = fields.pop("value")
        if not are_heights:
            reading.records.append(Record("fire_value", table.number, fields | {"value_kn": value}, remarks))
            continue
        for family in context.outline.families.named_in(caption) or context.outline.sections[table.number].families:
            size = stated(family=family, thickness_mm=thickness[1] if thickness else None) | {"height_mm": value}
            reading.records.append(Record("fire_size", table.number, fields | size, remarks))
    return reading


def _cells(body: list[Cells], widths: Cells, reading: Reading) -> list[Entry]:
    """Each cell that is no dash, with its blank and width."""
    found: list[Entry] = []
    for row in body:
        remarks = []
        if number(row[0].text) and not row[-1].text:
            row = [row[-1], *row[:-1]]
            remarks = [Remark("shifted_row", "The row starts with its blank and ends in an empty cell.")]
        if not number(row[1].text):
            reading.remarks.append(unread(row, "The row has no blank."))
            continue
        found += [
            ({"blank_mm": field_of(row[1]), "width_mm": field_of(width), "value": field_of(cell)}, remarks)
            for width, cell in zip(widths[2:], row[2:], strict=True)
            if width.text and not is_dash(cell.text)
        ]
    return found


def _is_height(fields: dict[str, Field]) -> bool:
    cell, width = fields["value"].cell, number(fields["width_mm"].text)
    return cell is not None and width is not None and fits(cell, width, number(fields["blank_mm"].text))
