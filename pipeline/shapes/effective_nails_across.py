"""n_J and n_J,ef in rows, with a column for each blank."""

from hangerdb.pipeline.records import Record
from hangerdb.pipeline.shapes.base import Context, Reading
from hangerdb.pipeline.shapes.body import Cells, stated
from hangerdb.pipeline.shapes.listing import Listing, field_of, listing_shape
from hangerdb.pipeline.shapes.sections import nailing_in
from hangerdb.pipeline.shapes.vocabulary import terms

ROWS = {"label": {"blank"}, "n_j": {"count", "joist"}, "n_j_ef1": {"n_j_ef", "down"}, "n_j_ef2": {"n_j_ef", "up"}}


def knows(listing: Listing) -> bool:
    """Just these four rows."""
    return bool(listing.section.families) and len(listing.body) == len(ROWS) == len(_rows(listing))


def read(listing: Listing, context: Context) -> Reading:
    """A statement for each blank and nailing. Where no nailing is named it is partial, whose values are the lower."""
    rows = _rows(listing)
    shared = stated(family=listing.family_of(), nailing=nailing_in(listing.table.before[-3:]) or "partial")
    columns = ({name: field_of(row[col]) for name, row in rows.items()} for col in range(1, len(listing.headings)))
    return Reading([Record("stated_factors", listing.table.number, shared | c) for c in columns if c["label"].text])


def _rows(listing: Listing) -> dict[str, Cells]:
    return {name: row for row in listing.body for name, wanted in ROWS.items() if wanted <= terms(row[0].text)}


SHAPE = listing_shape("effective_nails_across", knows, read)
