"""Model | W | H | other letters | thickness | holes: products by name, or the one product of a section."""

from hangerdb.pipeline.numbers import number
from hangerdb.pipeline.records import Field, Record
from hangerdb.pipeline.shapes.base import Context, Reading
from hangerdb.pipeline.shapes.body import Cells, stated
from hangerdb.pipeline.shapes.designations import first_number, product_name
from hangerdb.pipeline.shapes.lettered import dimension_records, size_fields, symbol
from hangerdb.pipeline.shapes.listing import Listing, field_of, fields_of, listing_shape

LEAST_BOLT_HOLE_MM = 8


def knows(listing: Listing) -> bool:
    """Widths or thicknesses of known families, and neither factors nor capacities."""
    named = any(listing.outline.families.named_in(product_name(row[0].text)) for row in listing.body)
    unnamed = bool(listing.section.families) and bool(listing.column_terms[0] & {"inner_width", "thickness", "model"})
    sized = bool(listing.terms & {"inner_width", "thickness"})
    return (named or unnamed) and sized and listing.terms.isdisjoint({"k_h1", "k_h2", "k_ef", "capacity", "timber"})


def read(listing: Listing, context: Context) -> Reading:
    """A listed size for each row. A thickness that is printed once holds for the rows below."""
    widths, thickness = listing.columns("inner_width"), listing.column("thickness")
    columns = _counts(listing) | {"depth_mm": listing.column("depth")}
    used = {*columns.values(), thickness, *([] if _is_unnamed(listing) else [0])}
    columns |= {"width_min_mm": widths[0], "width_max_mm": widths[-1]} if widths else {}
    kind = "listed_detail" if _is_unnamed(listing) and not widths else "listed_size"
    reading, above = Reading(), {}
    for row, size in _sizes(listing, widths, reading):
        if thickness is not None and row[thickness].text:
            above = {"thickness_mm": field_of(row[thickness])}
        fields = size | above | fields_of(row, columns) | _heights(listing, row)
        if (bolts := columns["n_bolt_holes"]) is not None:
            label = listing.headings[bolts].cells[-1]
            fields["bolt_hole_mm"] = Field(f"{first_number(label.text):g}", label)
        reading.records.append(Record(kind, listing.table.number, fields))
        reading.records += dimension_records(listing, row, size, used)
    return reading


def _is_unnamed(listing: Listing) -> bool:
    return number(listing.body[0][0].text) is not None


def _sizes(listing: Listing, widths: list[int], reading: Reading) -> list[tuple[Cells, dict[str, Field]]]:
    if not _is_unnamed(listing):
        return list(size_fields(listing, widths, None, reading))
    name = listing.section.title
    size = stated(family=listing.family_of(), name=name, label=listing.outline.families.size_in(name))
    return [(row, size) for row in listing.body]


def _heights(listing: Listing, row: Cells) -> dict[str, Field]:
    """None where the height is a formula, such as `(680-W)/2`."""
    height = listing.column("height")
    if height is None or "W" in row[height].text:
        return {}
    return fields_of(row, {"height_min_mm": height, "height_max_mm": height})


def _counts(listing: Listing) -> dict[str, int | None]:
    """Holes are told apart by where they are and by their diameter. N and N' are those in the sides and flanges.

    `n_nails` is all holes together.
    """
    columns: dict[str, int | None] = dict.fromkeys(("n_h", "n_j", "n_bolt_holes"))
    for col, named in enumerate(listing.column_terms):
        letter = symbol(listing, col)
        diameter = first_number(letter)
        if diameter and "flanges" in named:
            columns["n_h" if diameter < LEAST_BOLT_HOLE_MM else "n_bolt_holes"] = col
        elif diameter and "sides" in named:
            columns["n_j"] = col
        elif letter in ("N'", "N’", "N′") and symbol(listing, col - 1) == "N":
            columns |= {"n_j": col - 1, "n_h": col}
        elif named >= {"count", "holes"} and len(listing.columns("holes")) == 1 and "flanges" not in listing.terms:
            columns["n_nails"] = col
    return columns


SHAPE = listing_shape("model_list", knows, read, order=35)
