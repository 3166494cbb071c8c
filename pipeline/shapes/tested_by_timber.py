"""Tested capacities of one product, with a column for each timber class."""

import re

from pipeline.model import Cell, RawTable
from pipeline.numbers import number
from pipeline.records import Record
from pipeline.shapes.base import Context, Reading, Shape
from pipeline.shapes.body import Cells, stated
from pipeline.shapes.designations import product_name
from pipeline.shapes.listing import field_of, listing_of, unread
from pipeline.shapes.tested_list import DIRECTIONS
from pipeline.shapes.vocabulary import one_of, terms

_CLASS = re.compile(r"C\d\d|GL ?\d\d[hc]?")


def read(table: RawTable, context: Context) -> Reading | None:
    """Numbers are paired with classes by their order, as the header may stand a cell to the side."""
    listing = listing_of(table, context)
    classes = max(
        ([cell for cell in row if _CLASS.fullmatch(cell.text)] for row in listing.header), key=len, default=[]
    )
    if len(classes) < 2 or not listing.section.families:
        return None
    names = [name for row in listing.body if listing.outline.families.named_in(name := product_name(row[0].text))]
    model = names[0] if len(names) == 1 else listing.section.title
    reading = Reading()
    densities: Cells = []
    for row in listing.body:
        values = [cell for cell in row if number(cell.text) is not None]
        directions = [_direction(row) or _direction_above(listing.header, timber) for timber in classes]
        if len(values) == len(classes) and "density" in terms(row[0].text):
            densities = values
        elif len(values) != len(classes) or not all(directions) or len(names) > 1:
            reading.remarks.append(unread(row, "The row does not have one value for each timber class and direction."))
        else:
            for index, (timber, direction) in enumerate(zip(classes, directions, strict=True)):
                fields = stated(family=listing.family_of(model), model=model, direction=direction)
                fields |= {"timber": field_of(timber), "value_kn": field_of(values[index])}
                fields |= {"density_kg_m3": field_of(densities[index])} if densities else {}
                reading.records.append(Record("tested_value", table.number, fields))
    listing.mended.mark(reading.records)
    return reading


def _direction(row: Cells) -> str | None:
    """The last direction that the cells name."""
    return next(filter(None, (one_of(cell.text, *DIRECTIONS) for cell in reversed(row))), None)


def _direction_above(header: list[Cells], timber: Cell) -> str | None:
    return _direction([cell for row in header for cell in row[: timber.col + 1]])


SHAPE = Shape("tested_by_timber", read, order=28)
