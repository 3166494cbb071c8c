"""Height | k_H,1 | n_H | n_J, under a title that gives the widths for which all rows hold."""

import re

from hangerdb.pipeline.numbers import bare, number
from hangerdb.pipeline.records import Field, Record
from hangerdb.pipeline.shapes.base import Context, Reading
from hangerdb.pipeline.shapes.body import stated
from hangerdb.pipeline.shapes.lettered import dimension_records
from hangerdb.pipeline.shapes.listing import Listing, fields_of, listing_shape, unread
from hangerdb.pipeline.shapes.sections import nailing_in

_WIDTHS = re.compile(r"(\d+) ?(?:mm)? ?(?:≤|<=)\D{1,20}(?:≤|<=) ?(\d+)")


def knows(listing: Listing) -> bool:
    """Factors and counts by height, for stated widths and a stated nailing."""
    if "height" not in listing.column_terms[0] or not listing.terms >= {"n_h", "n_j"}:
        return False
    titles = _titles(listing)
    return len(listing.symbol_columns("k_h1")) == 1 and bool(
        _WIDTHS.search(titles[-1]) and nailing_in(titles) and listing.family_of(titles[-1])
    )


def read(listing: Listing, context: Context) -> Reading:
    """Each height is a listed size of each family that the title names, with its factor and counts."""
    titles = _titles(listing)
    low, high = _WIDTHS.findall(titles[-1])[-1]
    title, nailing = listing.header[0][0], nailing_in(titles)
    columns = {"k_h1": listing.symbol_columns("k_h1")[0], "n_h": listing.column("n_h"), "n_j": listing.column("n_j")}
    widths = {"width_min_mm": Field(low, title), "width_max_mm": Field(high, title)}
    reading = Reading()
    for row in listing.body:
        height = number(row[0].text)
        if height is None:
            reading.remarks.append(unread(row, "The row has no height."))
            continue
        for family in listing.families_of(titles[-1]):
            size = stated(family=family, variant=f"H={height:g}", label=f"H={height:g}", band=f"{low}-{high}")
            size |= stated(name=f"{family} {low}-{high}/{height:g}")
            listed = size | widths | fields_of(row, {"height_min_mm": 0, "height_max_mm": 0})
            factors = size | stated(nailing=nailing) | fields_of(row, columns)
            reading.records.append(Record("listed_size", listing.table.number, listed))
            reading.records.append(Record("stated_factors", listing.table.number, factors))
            for dimension in dimension_records(listing, row, size, {0, *columns.values()}):
                dimension.fields["symbol"] = Field(f"{dimension.fields['symbol'].text} ({nailing} nailing)")
                reading.records.append(dimension)
    return reading


def _titles(listing: Listing) -> list[str]:
    """The title stands in the header's first column, or else in the caption."""
    inside = bare(listing.headings[0].text)
    return [inside] if _WIDTHS.search(inside) else [inside, bare(listing.table.caption)]


SHAPE = listing_shape("height_list", knows, read)
