"""Model | sizes | fasteners | capacity by direction: values found by test."""

import re

from hangerdb.pipeline.numbers import number
from hangerdb.pipeline.records import Field, Record
from hangerdb.pipeline.shapes.base import Context, Reading
from hangerdb.pipeline.shapes.body import Cells, stated
from hangerdb.pipeline.shapes.designations import first_number, nail_name, product_name
from hangerdb.pipeline.shapes.listing import Listing, field_of, fields_of, listing_shape, unread
from hangerdb.pipeline.shapes.vocabulary import one_of, terms

DIRECTIONS = ("down", "up", "lateral", "axial")


def knows(listing: Listing) -> bool:
    """Columns of capacities, each with its direction. One alone needs none: it is the downward one."""
    columns = listing.columns("capacity")
    directed = len(columns) == 1 or all(_direction(listing, col) for col in columns)
    return (
        bool(listing.section.families and columns) and columns[0] > 0 and directed and "duration" not in listing.terms
    )


def read(listing: Listing, context: Context) -> Reading:
    """A tested value for each row and direction. A cell that names another product refers to that one's factors."""
    width, height = listing.column("width"), listing.column("height")
    sizes = {"width_min_mm": width, "width_max_mm": width, "height_min_mm": height, "height_max_mm": height}
    by_model = listing.column_terms[0].isdisjoint({"fastener", "type"})
    reading = Reading()
    for row, below in _products(listing, by_model):
        model = Field(product_name(row[0].text), row[0]) if by_model else Field(listing.section.title)
        if not model.text:
            reading.remarks.append(unread(row, "The row names no model."))
            continue
        shared = {"model": model} | stated(family=listing.family_of(model.text)) | fields_of(row, sizes)
        shared |= _fastening(listing, row, by_model)
        for extra in below:
            shared |= _second_fastener(shared, _fastening(listing, extra, by_model))
        for col in listing.columns("capacity"):
            other = re.fullmatch(r"[a-z]+ ([A-Z]{2}.*)", row[col].text)
            value = {"same_as": Field(product_name(other[1]), row[col])} if other else {"value_kn": field_of(row[col])}
            fields = shared | stated(direction=_direction(listing, col) or "down") | value
            reading.records.append(Record("tested_value", listing.table.number, fields))
    return reading


def _products(listing: Listing, by_model: bool) -> list[tuple[Cells, list[Cells]]]:
    """Each row with a capacity, and the rows below it that only add another fastener."""
    products: list[tuple[Cells, list[Cells]]] = []
    for row in listing.body:
        cells = [row[col] for col in listing.columns("capacity")]
        if products and not by_model and all(not cell.text or cell in products[-1][0] for cell in cells):
            products[-1][1].append(row)
        else:
            products.append((row, []))
    return products


def _second_fastener(first: dict[str, Field], second: dict[str, Field]) -> dict[str, Field]:
    """Both fasteners by name, and the counts that only the second has."""
    counts = {name: field for name, field in second.items() if number(field.text)}
    return counts | stated(fastener=f"{first['fastener'].text} + {second['fastener'].text}")


def _direction(listing: Listing, col: int) -> str | None:
    return one_of(listing.headings[col].text, *DIRECTIONS)


def _fastening(listing: Listing, row: Cells, by_model: bool) -> dict[str, Field]:
    """The fastener and the counts. Several columns for the carried members are added up."""
    header = listing.column("n_h") or listing.column("header", but=("rigid",))
    joist = listing.columns("n_j") or listing.columns("joist", but=("type",))
    fields = fields_of(row, {"n_h": header}) | stated(fastener=_fastener(listing, row, by_model))
    if counts := [count for col in joist if (count := number(row[col].text)) is not None]:
        fields["n_j"] = Field(f"{sum(counts):g}", row[joist[0]])
    rigid = listing.column("rigid")
    if rigid is not None and (bolts := first_number(row[rigid].text)):
        fields["n_bolts"] = Field(f"{bolts:g}", row[rigid])
    if "bolt" in terms(row[0].text) and "n_h" in fields:
        fields |= {"n_bolts": fields.pop("n_h")} | stated(support="bolted")
    return fields


def _fastener(listing: Listing, row: Cells, by_model: bool) -> str | None:
    if not by_model:
        return " ".join(nail_name(cell.text) or cell.text for cell in row[:2])
    texts = [*(heading.text for heading in listing.headings), *(row[col].text for col in listing.columns("fastener"))]
    return next(filter(None, map(nail_name, texts)), None)


SHAPE = listing_shape("tested_list", knows, read)
