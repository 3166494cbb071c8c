"""Nail | plate thickness | timber class | density | F_ax,Rk | F_v,Rk: an ETA's own nail values."""

import re

from hangerdb.pipeline.records import Field, Record
from hangerdb.pipeline.shapes.base import Context, Reading
from hangerdb.pipeline.shapes.body import stated
from hangerdb.pipeline.shapes.designations import nail_name
from hangerdb.pipeline.shapes.listing import Listing, field_of, fields_of, listing_shape, unread

NAME = "nail_table"
_TIMBER = re.compile(r"(?:C|GL ?|D)\d\d[hc]?|[A-Z]{3}")


def knows(listing: Listing) -> bool:
    """Both capacities of a nail, by timber class and plate."""
    return listing.terms >= {"f_ax", "f_v", "timber", "thickness"} and "nail" in listing.column_terms[0]


def read(listing: Listing, context: Context) -> Reading:
    """A row for each class. Nail and plate are printed once for the rows that share them."""
    timber, plate = listing.columns("timber")[0], listing.columns("thickness")[0]
    columns = {"timber": timber, "density_kg_m3": listing.column("density")}
    columns |= {"f_ax_n": listing.column("f_ax"), "f_v_n": listing.column("f_v")}
    named = listing.outline.families.named_in(listing.table.caption or " ".join(listing.table.before[-1:]))
    if listing.table.before or context.previous_shape != NAME:
        context.memory[f"{NAME} family"] = named[0] if len(named) == 1 else None
    above = stated(family=context.memory[f"{NAME} family"])
    reading = Reading()
    for row, remarks in listing.aligned(timber, _TIMBER.fullmatch):
        if nail := nail_name(row[0].text):
            above |= {"nail": Field(nail, row[0]), "plate_mm": field_of(row[plate])}
        elif row[plate].text:
            above["plate_mm"] = field_of(row[plate])
        if "nail" in above and row[timber].text:
            fields = above | fields_of(row, columns)
            reading.records.append(Record("nail_capacities", listing.table.number, fields, remarks))
        else:
            reading.remarks.append(unread(row, "The row has no nail or no timber class."))
    return reading


SHAPE = listing_shape(NAME, knows, read)
