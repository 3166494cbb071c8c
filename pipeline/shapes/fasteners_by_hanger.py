"""Hangers | kind | diameter | length | bolts: which fasteners each family takes."""

import re
import unicodedata

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.numbers import bare
from hangerdb.pipeline.records import Field, Record
from hangerdb.pipeline.shapes.base import Context, Reading
from hangerdb.pipeline.shapes.body import Cells, stated
from hangerdb.pipeline.shapes.designations import shank_of
from hangerdb.pipeline.shapes.listing import Listing, field_of, listing_shape
from hangerdb.pipeline.shapes.vocabulary import one_of

NAME = "fasteners_by_hanger"
MM_PER_INCH = 25.4
_INCHES = re.compile(r"(\d+)? ?([¼½¾⅛⅜])")


def knows(listing: Listing) -> bool:
    """Diameter and length, by hanger or with a finish for each service class."""
    sized = listing.terms >= {"type", "diameter", "length"}
    return sized and ("hanger" in listing.column_terms[0] or "finish" in listing.terms)


def read(listing: Listing, context: Context) -> Reading:
    """A fastener for each row and family. The families are printed once for the rows that share them."""
    kind, diameter, length = (listing.columns(term)[0] for term in ("type", "diameter", "length"))
    families: list[str | None] = [None]
    reading = Reading()
    for row in listing.body:
        if kind and row[0].text:
            families = [*listing.outline.families.named_in(row[0].text)] or [row[0].text]
        if not row[diameter].text:
            continue
        fields = stated(kind=shank_of(row[kind].text) or one_of(row[kind].text, "screw", "bolt"))
        fields |= {"description": Field(bare(row[kind].text), row[kind])}
        fields |= _ends("diameter", _metric(row[diameter])) | _ends("length", _metric(row[length]))
        listed = [stated(family=family) | fields for family in families] + _bolts(listing, row, families)
        reading.records += [Record("family_fastener", listing.table.number, fields) for fields in listed]
    return reading


def _ends(name: str, field: Field) -> dict[str, Field]:
    return {f"{name}_min_mm": field, f"{name}_max_mm": field}


def _metric(cell: Cell) -> Field:
    """A size with a fraction is in inches."""
    inches = _INCHES.match(cell.text)
    if inches is None:
        return field_of(cell)
    return Field(f"{(int(inches[1] or 0) + unicodedata.numeric(inches[2])) * MM_PER_INCH:g}", cell)


def _bolts(listing: Listing, row: Cells, families: list[str | None]) -> list[dict[str, Field]]:
    """`M10` for the row's families, or `BSN, GSE: M8 - M12` for some of them."""
    col = listing.column("bolt")
    sizes = re.findall(r"\bM ?(\d\d?)\b", row[col].text) if col else []
    if not col or not sizes:
        return []
    fields = stated(kind="bolt", description="-".join(f"M{size}" for size in sizes))
    fields |= _ends("diameter", Field("-".join(sizes), row[col]))
    return [stated(family=family) | fields for family in listing.outline.families.named_in(row[col].text) or families]


SHAPE = listing_shape(NAME, knows, read)
