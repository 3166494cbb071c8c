"""n_J and n_J,ef in rows, with a column for each blank."""

from pipeline.model import RawTable
from pipeline.records import Record
from pipeline.shapes.base import Context, Reading, Shape
from pipeline.shapes.body import stated
from pipeline.shapes.listing import field_of, listing_of
from pipeline.shapes.sections import nailing_in
from pipeline.shapes.vocabulary import terms

ROWS = {"label": {"blank"}, "n_j": {"count", "joist"}, "n_j_ef1": {"n_j_ef", "down"}, "n_j_ef2": {"n_j_ef", "up"}}


def read(table: RawTable, context: Context) -> Reading | None:
    """A statement for each blank. Where no nailing is named, partial is the safe reading: the lower value is used."""
    listing = listing_of(table, context)
    if len(listing.body) != len(ROWS) or not listing.section.families:
        return None
    rows = {name: row for row in listing.body for name, wanted in ROWS.items() if wanted <= terms(row[0].text)}
    if len(rows) < len(ROWS):
        return None
    shared = stated(family=listing.family_of(), nailing=nailing_in(table.before) or "partial")
    columns = ({name: field_of(row[col]) for name, row in rows.items()} for col in range(1, len(listing.headings)))
    return Reading(
        [Record("stated_factors", table.number, shared | fields) for fields in columns if fields["label"].text]
    )


SHAPE = Shape("effective_nails_across", read, order=30)
