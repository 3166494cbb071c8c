"""Blank | n_H n_J | width from, to | height from, to: the ranges of a product section."""

from collections.abc import Container
from dataclasses import replace

from hangerdb.pipeline.numbers import number
from hangerdb.pipeline.records import Field, Record, Remark
from hangerdb.pipeline.shapes.base import Context, Reading
from hangerdb.pipeline.shapes.body import Cells, stated
from hangerdb.pipeline.shapes.lettered import LISTED, dimension_records, label_of, size_fields
from hangerdb.pipeline.shapes.listing import Listing, field_of, fields_of, listing_shape
from hangerdb.pipeline.shapes.pairs import SLACK_MM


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
    listing = _with_blanks_mended(listing, widths, heights, context.memory.get(LISTED, {}).get(listing.section, ()))
    for row, size in size_fields(listing, widths, _variant(listing, context), reading):
        fields = size | fields_of(row, columns) | _ends(row, widths, "width") | _ends(row, heights, "height")
        reading.records.append(Record("listed_size", listing.table.number, fields))
        if counts := fields_of(row, partial):
            fields = size | stated(nailing="partial") | counts
            reading.records.append(Record("stated_factors", listing.table.number, fields))
        reading.records += dimension_records(listing, row, size, used)
    return reading


def _with_blanks_mended(listing: Listing, widths: list[int], heights: list[int], lettered: Container[str]) -> Listing:
    """Replace a blank by the one that both ends of its range fold from, if the dimensions are listed for that."""
    body = []
    for row in listing.body:
        across, up = ([value for col in cols if (value := number(row[col].text))] for cols in (widths, heights))
        lengths = {width + 2 * height for width, height in zip(sorted(across), sorted(up, reverse=True), strict=False)}
        blank, forced = number(row[0].text), lengths.pop() if len(lengths) == 1 and len(across) == len(up) else None
        if blank and forced and abs(forced - blank) > SLACK_MM and f"{forced:g}" in lettered:
            evidence = f"The row's widths and heights give a blank of {forced:g} by H = (blank − B)/2."
            remark = Remark("wrong_blank_label", evidence, printed=row[0].text)
            row = [row[0]._replace(text=f"{forced:g}"), *row[1:]]
            listing.mended.note(row[:1], remark)
        body.append(row)
    return replace(listing, body=body)


def _variant(listing: Listing, context: Context) -> str | None:
    """The label above holds for this table unless the dimensions under that label were of other blanks."""
    lettered = context.memory.get(LISTED, {}).get(listing.section)
    same_blanks = not lettered or any(label_of(listing, row) in lettered for row in listing.body)
    return listing.section.variant if same_blanks else None


def _ends(row: Cells, columns: list[int], name: str) -> dict[str, Field]:
    """One number under both labels is one size."""
    cells = [row[col] for col in columns if row[col].text] or [row[col] for col in columns]
    return {f"{name}_min_mm": field_of(cells[0]), f"{name}_max_mm": field_of(cells[-1])} if cells else {}


SHAPE = listing_shape("blank_counts", knows, read)
