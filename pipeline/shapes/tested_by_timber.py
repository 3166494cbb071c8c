"""Tested capacities of one product, with a column for each timber class."""

import re

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.numbers import number
from hangerdb.pipeline.records import Record
from hangerdb.pipeline.shapes.base import Context, Reading
from hangerdb.pipeline.shapes.body import Cells, stated
from hangerdb.pipeline.shapes.designations import product_name
from hangerdb.pipeline.shapes.listing import Listing, field_of, listing_shape, unread
from hangerdb.pipeline.shapes.tested_list import DIRECTIONS
from hangerdb.pipeline.shapes.vocabulary import one_of, terms

_CLASS = re.compile(r"C\d\d|GL ?\d\d[hc]?")


def knows(listing: Listing) -> bool:
    """A row of timber classes over the values."""
    return bool(listing.section.families) and len(_classes(listing)) >= 2


def read(listing: Listing, context: Context) -> Reading:
    """Numbers are paired with classes by their order, as the header may stand a cell to the side."""
    classes = _classes(listing)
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
                reading.records.append(Record("tested_value", listing.table.number, fields))
    return reading


def _classes(listing: Listing) -> Cells:
    return max(([cell for cell in row if _CLASS.fullmatch(cell.text)] for row in listing.header), key=len)


def _direction(row: Cells) -> str | None:
    """The last direction that the cells name."""
    return next(filter(None, (one_of(cell.text, *DIRECTIONS) for cell in reversed(row))), None)


def _direction_above(header: list[Cells], timber: Cell) -> str | None:
    return _direction([cell for row in header for cell in row[: timber.col + 1]])


SHAPE = listing_shape("tested_by_timber", knows, read, order=28)
