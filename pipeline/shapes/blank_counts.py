"""Blank | n_H n_J | width from, to | height from, to: the ranges of a product section."""

from pipeline.records import Field, Record
from pipeline.shapes.base import Context, Reading
from pipeline.shapes.lettered import LISTED, dimension_records, size_fields
from pipeline.shapes.listing import Cells, Listing, field_of, fields_of, listing_shape, stated


def knows(listing: Listing) -> bool:
    """Counts and widths by blank, and no factors."""
    by_blank = "blank" in listing.column_terms[0] and bool(listing.section.families)
    return by_blank and listing.terms >= {"n_h", "n_j", "width"} and listing.terms.isdisjoint({"k_h1", "k_h2"})


def read(listing: Listing, context: Context) -> Reading:
    """A listed size for each row, and its partial nailing where the table has one."""
    full = {name: listing.column(name, but=("partial",)) for name in ("n_h", "n_j")}
    partial = {name: listing.column(name, "partial") for name in ("n_h", "n_j")}
    widths, heights = listing.columns("width"), listing.columns("height")
    columns = full | {"bolt_hole_mm": listing.column("diameter")}
    used = {0, *columns.values(), *partial.values(), *widths, *heights}
    reading = Reading()
    for row, size in size_fields(listing, next(iter(widths)), _variant(listing, context), reading):
        fields = size | fields_of(row, columns) | _ends(row, widths, "width") | _ends(row, heights, "height")
        reading.records.append(Record("listed_size", listing.table.number, fields))
        if counts := fields_of(row, partial):
            fields = size | stated(nailing="partial") | counts
            reading.records.append(Record("stated_factors", listing.table.number, fields))
        reading.records += dimension_records(listing, row, size, used)
    return reading


def _variant(listing: Listing, context: Context) -> str | None:
    """The label above holds for this table unless the dimensions under that label were of other blanks."""
    lettered = context.memory.get(LISTED, {}).get(listing.section)
    return listing.section.variant if not lettered or lettered & {row[0].text for row in listing.body} else None


def _ends(row: Cells, columns: list[int], name: str) -> dict[str, Field]:
    """One number under both labels is one size."""
    cells = [row[col] for col in columns if row[col].text] or [row[col] for col in columns]
    return {f"{name}_min_mm": field_of(cells[0]), f"{name}_max_mm": field_of(cells[-1])} if cells else {}


SHAPE = listing_shape("blank_counts", knows, read)
