"""Blank × seat width, filled with heights (the sizes that a fire rating covers) or with capacities after fire."""

import re

from pipeline.model import RawTable
from pipeline.numbers import is_dash, number
from pipeline.records import Field, Record, Remark
from pipeline.shapes.base import Context, Reading, Shape
from pipeline.shapes.body import Cells, stated
from pipeline.shapes.listing import field_of, listing_of, unread
from pipeline.shapes.pairs import fits
from pipeline.shapes.vocabulary import terms

NAME = "fire_grid"
_THICKNESS = re.compile(r"(\d(?:[.,]\d+)?) ?mm")
_FIRE = re.compile(r"\bR ?30\b|,fi\b")


def read(table: RawTable, context: Context) -> Reading | None:
    """Sizes for the families that the caption names, or capacities for all of them."""
    listing = listing_of(table, context)
    body = listing.body
    if not listing.header and context.previous_shape == NAME and len(context.memory[NAME][1]) == len(listing.headings):
        caption, widths = context.memory[NAME]
    elif "width" in listing.terms and len(body) > 1 and len(body[0]) > 2 and not body[0][1].text:
        caption, widths, body = table.caption or " ".join(table.before[-1:]), body[0], body[1:]
        if not any("blank" in terms(row[0].text) for row in body):
            return None
    else:
        return None
    reading = Reading()
    cells = _cells(body, widths, reading)
    are_heights = 2 * sum(_is_height(fields) for fields, _ in cells) > len(cells)
    if not are_heights and cells and not _FIRE.search(caption):
        return None
    context.memory[NAME] = caption, widths
    thickness = _THICKNESS.search(caption)
    for fields, remarks in cells:
        value = fields.pop("value")
        if not are_heights:
            reading.records.append(Record("fire_value", table.number, fields | {"value_kn": value}, remarks))
            continue
        for family in listing.outline.families.named_in(caption) or listing.section.families:
            size = stated(family=family, thickness_mm=thickness[1] if thickness else None) | {"height_mm": value}
            reading.records.append(Record("fire_size", table.number, fields | size, remarks))
    listing.mended.mark(reading.records)
    return reading


def _cells(body: list[Cells], widths: Cells, reading: Reading) -> list[tuple[dict[str, Field], list[Remark]]]:
    """Each cell that is no dash, with its blank and width."""
    found: list[tuple[dict[str, Field], list[Remark]]] = []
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


SHAPE = Shape(NAME, read, order=30)
