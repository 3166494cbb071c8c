"""Nail | k_J,ef: the reduction for skewed joist nails."""

from hangerdb.pipeline.records import Field, Record
from hangerdb.pipeline.shapes.base import Context, Reading
from hangerdb.pipeline.shapes.designations import nail_name
from hangerdb.pipeline.shapes.listing import Listing, fields_of, listing_shape, unread


def knows(listing: Listing) -> bool:
    """The factor, by nail."""
    return "k_j_ef" in listing.terms and "nail" in listing.column_terms[0]


def read(listing: Listing, context: Context) -> Reading:
    """A factor for each nail."""
    reading = Reading()
    for row in listing.body:
        if nail := nail_name(row[0].text):
            fields = {"nail": Field(nail, row[0])} | fields_of(row, {"k_j_ef": listing.column("k_j_ef")})
            reading.records.append(Record("nail_factors", listing.table.number, fields))
        else:
            reading.remarks.append(unread(row, "The row names no nail."))
    return reading


SHAPE = listing_shape("nail_factors", knows, read)
