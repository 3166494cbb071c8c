"""Type | size | k_H,1 | k_H,2 | counts, or some of them: one row for each product, and one nailing for all."""

import re

from hangerdb.pipeline.records import Field, Record
from hangerdb.pipeline.shapes.base import Context, Reading
from hangerdb.pipeline.shapes.body import Cells, stated
from hangerdb.pipeline.shapes.designations import product_name
from hangerdb.pipeline.shapes.listing import Listing, field_of, fields_of, listing_shape, nail_count, unread
from hangerdb.pipeline.shapes.sections import nailing_in


def knows(listing: Listing) -> bool:
    """One column for each factor, by type or name."""
    factors = [listing.symbol_columns(name) for name in ("k_h1", "k_h2")]
    by_name = bool(listing.section.families) and bool(listing.terms & {"type", "size"})
    return by_name and max(map(len, factors)) == 1 and not listing.terms >= {"full", "partial"}


def read(listing: Listing, context: Context) -> Reading:
    """A statement for each row. A table that does not name its nailing counts every hole."""
    key = listing.column("size") or 0
    nailing = nailing_in([*listing.table.before[-1:], *(heading.text for heading in listing.headings)]) or "full"
    columns = {name: next(iter(listing.symbol_columns(name)), None) for name in ("k_h1", "k_h2")}
    columns["height_mm"] = listing.column("height")
    counts = {name: col for name in ("n_h", "n_j") if (col := listing.column(name)) is not None}
    if not counts and (total := listing.column("count")) is not None:
        counts = {"n_nails": total}
    reading, family, is_family = Reading(), listing.family_of(), listing.outline.families.exactly
    for row, remarks in listing.aligned(key, lambda text: re.search(r"\d", text) or is_family(text)):
        if not row[key].text:
            reading.remarks.append(unread(row, "The row names no size."))
            continue
        family = is_family(row[0].text) or family
        fields = stated(family=family, nailing=nailing) | _size(listing, row, key) | fields_of(row, columns)
        for name, col in counts.items():
            fields[name], broken = nail_count(row[col], name)
            remarks = remarks + broken
        reading.records.append(Record("stated_factors", listing.table.number, fields, remarks))
    return reading


def _size(listing: Listing, row: Cells, key: int) -> dict[str, Field]:
    """A name with its size, or a family with a blank beside it."""
    name, blank = product_name(row[key].text), listing.column("blank")
    fields = stated(family=listing.family_of(name)) if listing.outline.families.named_in(name) else {}
    label = listing.outline.families.size_in(name)
    if blank is not None and not label:
        return fields | {"label": field_of(row[blank])}
    return fields | {"label": Field(label, row[key])} | fields_of(row, {"blank_mm": blank})


SHAPE = listing_shape("factor_list", knows, read, order=32)
