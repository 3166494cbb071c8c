"""Blank × seat width, filled with heights (the sizes that a fire rating covers) or with capacities after fire."""

import re

from hangerdb.pipeline.numbers import is_dash, number
from hangerdb.pipeline.records import Field, Record, Remark
from hangerdb.pipeline.shapes.base import Context, Reading
from hangerdb.pipeline.shapes.body import Cells, stated
from hangerdb.pipeline.shapes.listing import Listing, field_of, listing_shape, unread
from hangerdb.pipeline.shapes.pairs import fits
from hangerdb.pipeline.shapes.vocabulary import terms

Entry = tuple[dict[str, Field], list[Remark]]
_THICKNESS = re.compile(r"(\d(?:[.,]\d+)?) ?mm")
_FIRE = re.compile(r"\bR ?30\b|,fi\b")


def knows(listing: Listing) -> bool:
    """A row of widths over rows of blanks, with heights in the cells or under a caption about fire."""
    widths, *body = listing.body
    if "width" not in listing.terms or len(widths) < 3 or widths[1].text:
        return False
    by_blank = any("blank" in terms(row[0].text) for row in body)
    return by_blank and (bool(_FIRE.search(_caption(listing))) or _are_heights(_cells(body, widths, Reading())))


def read(listing: Listing, context: Context) -> Reading:
    """Sizes for the families that the caption names, or capacities for all of them."""
    table, caption, reading = listing.table, _caption(listing), Reading()
    cells = _cells(listing.body[1:], listing.body[0], reading)
    are_heights, thickness = _are_heights(cells), _THICKNESS.search(caption)
    for fields, remarks in cells:
        value = fields.pop("value")
        if not are_heights:
            reading.records.append(Record("fire_value", table.number, fields | {"value_kn": value}, remarks))
            continue
        for family in listing.outline.families.named_in(caption) or listing.section.families:
            size = stated(family=family, thickness_mm=thickness[1] if thickness else None) | {"height_mm": value}
            reading.records.append(Record("fire_size", table.number, fields | size, remarks))
    return reading


def _caption(listing: Listing) -> str:
    return listing.table.caption or " ".join(listing.table.before[-1:])


def _are_heights(cells: list[Entry]) -> bool:
    return 2 * sum(_is_height(fields) for fields, _ in cells) > len(cells)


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


SHAPE = listing_shape("fire_grid", knows, read)
