"""Hanger | blank | counts | k_H,2 or n_J,ef, each in a column for full and one for partial nailing."""

import re
from dataclasses import dataclass, field

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.numbers import bare
from hangerdb.pipeline.records import Field, Record, Remark
from hangerdb.pipeline.shapes.base import Context, Reading
from hangerdb.pipeline.shapes.body import Cells, stated
from hangerdb.pipeline.shapes.designations import first_number, product_name
from hangerdb.pipeline.shapes.listing import Listing, field_of, listing_shape, unread
from hangerdb.pipeline.shapes.sections import variant_in
from hangerdb.pipeline.shapes.vocabulary import one_of, terms

NAME = "factors_by_nailing"
_SIZE = re.compile(r"(?:H ?= ?)?\d{2,4}(?: ?[-/x×] ?\w+|[a-z])?")


@dataclass
class Group:
    """Rows under one label. The label spans them, so it may have been put beside any of them."""

    label: Cell | None = None
    rows: list[tuple[Cells, list[Remark]]] = field(default_factory=list)


def knows(listing: Listing) -> bool:
    """Two columns for each quantity, after the size and perhaps the hanger's name."""
    by_size = bool(listing.terms & {"blank", "size"}) and bool(listing.section.families)
    return by_size and "k_h1" not in listing.terms and len(listing.headings) - len(_columns(listing)) in (1, 2)


def read(listing: Listing, context: Context) -> Reading:
    """A statement for each row and nailing that has values."""
    columns = _columns(listing)
    key = len(listing.headings) - len(columns) - 1
    label = None
    reading = Reading()
    for group in _groups(listing, key):
        label = group.label or label
        for row, remarks in group.rows:
            if not row[key].text:
                reading.remarks.append(unread(row, "The row names no size."))
                continue
            size = _size(listing, label, row[key])
            for nailing in ("full", "partial"):
                cells = {name: cell for (name, of), cell in zip(columns, row[key + 1 :], strict=True) if of == nailing}
                if any(re.search(r"\d", cell.text) for cell in cells.values()):
                    fields = size | stated(nailing=nailing) | {name: field_of(cell) for name, cell in cells.items()}
                    reading.records += [
                        Record("stated_factors", listing.table.number, fields | stated(family=family), remarks)
                        for family in listing.families_of(label.text if label else listing.headings[0].text)
                    ]
    return reading


def _columns(listing: Listing) -> list[tuple[str, str]]:
    """Field and nailing of each column of values. Only their order is trusted, as header rows slip sideways."""
    rows = ([name for cell in row if (name := one_of(cell.text, "full", "partial"))] for row in listing.header)
    nailings = next((names[:2] for names in reversed(list(rows)) if len(set(names[:2])) == 2), [])
    if "k_h2" in listing.terms:
        quantities = {"count": "n_h", "k_h2": "k_h2"}
    elif listing.terms >= {"count", "joist", "down", "up"}:
        quantities = {"count": "n_j", "down": "n_j_ef1", "up": "n_j_ef2"}
    else:
        return []
    places = {term: cell.col for row in listing.header for cell in row for term in terms(cell.text) if cell.col}
    in_order = sorted(quantities, key=lambda term: places.get(term, len(listing.headings)))
    return [(quantities[term], nailing) for term in in_order for nailing in nailings]


def _groups(listing: Listing, key: int) -> list[Group]:
    """A group ends where the sizes start again, or where another name follows its own."""
    groups, last = [Group()], 0.0
    for row, remarks in listing.aligned(key, _SIZE.fullmatch):
        named = row[0] if key and listing.outline.families.named_in(row[0].text) else None
        size = first_number(row[key].text) or last
        if size < last or (named and groups[-1].label and named.text != groups[-1].label.text):
            groups.append(Group())
        groups[-1].label = groups[-1].label or named
        groups[-1].rows.append((row, remarks))
        last = size
    return groups


def _size(listing: Listing, label: Cell | None, cell: Cell) -> dict[str, Field]:
    """Where the label is itself a product's name, the size beside it is that product's blank."""
    name = bare(label.text) if label else ""
    fields = stated(variant=variant_in(name))
    own = listing.outline.families.size_in(product_name(name))
    if own[:1].isdigit():
        return fields | {"label": Field(own, label), "blank_mm": field_of(cell)}
    return fields | {"label": field_of(cell)}


SHAPE = listing_shape(NAME, knows, read)
