"""Diameter | length | type: the nails, screws and bolts that an ETA allows for all its hangers."""

import re
import unicodedata

from hangerdb.pipeline.model import Cell, RawTable
from hangerdb.pipeline.numbers import bare, number, parse_range
from hangerdb.pipeline.records import Field, Record
from hangerdb.pipeline.shapes import captions
from hangerdb.pipeline.shapes.base import Context, Reading, Shape
from hangerdb.pipeline.shapes.body import BodyRow, Cells, opening_terms, stated
from hangerdb.pipeline.shapes.designations import shank_of
from hangerdb.pipeline.shapes.headers import Heading, headings_of
from hangerdb.pipeline.shapes.vocabulary import one_of, terms

NAME = "fastener_list"
FASTENERS = frozenset({"nail", "screw", "bolt", "fastener"})
MM_PER_INCH = 25.4

_INCHES = re.compile(r"(\d+)? ?([¼½¾⅛⅜])")
_DIAMETER_SIGN = re.compile(r"[MØø⌀] ?(?=\d)")


def read(table: RawTable, context: Context) -> Reading | None:
    """A fastener for each row and diameter. A table may have a header for nails, and further down one for bolts."""
    named = opening_terms(table, context)
    if table.n_cols > 6 or "diameter" not in named or named.isdisjoint(FASTENERS):
        return None
    rows = [row for row in table.grid() if any(cell.text for cell in row)]
    reading = Reading()
    header: list[Cells] = []
    for above, row in zip([None, *rows], rows, strict=False):
        if _is_header(row):
            header = [*header, row] if header and above is header[-1] else [row]
            continue
        headings = headings_of(header)
        found = _columns(headings, row)
        if found is None:
            return None
        records = _records(table.number, row, found, headings)
        reading.records += records
        if not records and any(row[col].text for col in found.values()):
            reading.remarks += BodyRow.of(row).unread("The row names no diameter.")
    return reading if reading.records and captions.is_about_hangers(context) else None


def _is_header(row: Cells) -> bool:
    has_sizes = any(_diameters(cell.text) for cell in row)
    return not has_sizes and any(terms(cell.text) & {"diameter", "type", "length"} for cell in row)


def _columns(headings: list[Heading], row: Cells) -> dict[str, int] | None:
    """The columns by their terms. None if the table is by hanger or finish, or holds other numbers."""
    found: dict[str, int] = {}
    for col, heading in enumerate(headings):
        named = terms(heading.cells[-1].text) if heading.cells else frozenset()
        name = next((name for name in ("holes", "diameter", "length", "type") if name in named), None)
        name = name or ("type" if named & FASTENERS else None)
        if "hanger" in heading.terms or name in found or (name is None and number(row[col].text) is not None):
            return None
        if name:
            found[name] = col
    return found if "diameter" in found and len(found) > 1 else None


def _records(table: int, row: Cells, found: dict[str, int], headings: list[Heading]) -> list[Record]:
    cells = {name: row[col] for name, col in found.items()}
    described = cells["type"].text if "type" in cells else ""
    fields = stated(kind=_kind(described, headings[found["diameter"]].text))
    if described:
        fields["description"] = Field(bare(described), cells["type"])
    if "length" in cells and cells["length"].text:
        fields |= _ends("length", _metric(cells["length"].text.partition("/")[0]), cells["length"])
    if "holes" in cells and number(cells["holes"].text) is not None:
        fields["hole_mm"] = Field(cells["holes"].text, cells["holes"])
    diameters = _diameters(cells["diameter"].text)
    return [Record("fasteners", table, fields | _ends("diameter", text, cells["diameter"])) for text in diameters]


def _kind(described: str, heading: str) -> str | None:
    """A screw or bolt by its header or its type; a nail by its shank."""
    named = one_of(heading, "nail", "screw", "bolt") or one_of(described, "nail", "screw", "bolt")
    if "anchor" in terms(described):
        return "bolt"
    return named if named in ("screw", "bolt") else shank_of(described)


def _diameters(text: str) -> list[str]:
    """`4,0`, `M10`, `8 - 12`, `¼` or a list such as `10.0, 12.0`."""
    parts = [_metric(part) for part in re.split(r", |; ?| / | (?:and|or|und|oder|et|ou|og|eller) ", text)]
    return parts if all(map(parse_range, parts)) else []


def _metric(text: str) -> str:
    """A size with a fraction is in inches."""
    inches = _INCHES.match(text)
    if inches is None:
        return _DIAMETER_SIGN.sub("", text)
    return f"{(int(inches[1] or 0) + unicodedata.numeric(inches[2])) * MM_PER_INCH:g}"


def _ends(name: str, text: str, cell: Cell) -> dict[str, Field]:
    return dict.fromkeys((f"{name}_min_mm", f"{name}_max_mm"), Field(text, cell))


SHAPE = Shape(NAME, read, order=18)
