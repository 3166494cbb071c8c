"""Diameter | length | type: the nails, screws and bolts that an ETA allows, for all its hangers or by family."""

import re
import unicodedata

from hangerdb.pipeline.model import Cell, RawTable
from hangerdb.pipeline.numbers import bare, number, parse_range
from hangerdb.pipeline.records import Field, Record
from hangerdb.pipeline.tables.cells import Cells, stated, unread
from hangerdb.pipeline.tables.context import Context, Reading
from hangerdb.pipeline.tables.labels import FASTENERS
from hangerdb.pipeline.tables.layout import labels_of
from hangerdb.pipeline.tables.names import shank_of
from hangerdb.pipeline.tables.vocabulary import one_of, terms

MM_PER_INCH = 25.4
_INCHES = re.compile(r"(\d+)? ?([¼½¾⅛⅜])")
_DIAMETER_SIGN = re.compile(r"[MØø⌀] ?(?=\d)")


def read(table: RawTable, context: Context) -> Reading | None:
    """A fastener for each row and diameter. A table may have a header for nails, and further down one for bolts."""
    named = frozenset().union(*(terms(cell.text) for cell in table.cells if cell.row < 3 and table.n_cols <= 7))
    if "diameter" not in named or named.isdisjoint(FASTENERS) or not context.is_about_hangers:
        return None
    rows = [row for row in table.grid() if any(cell.text for cell in row)]
    reading = Reading()
    header: list[Cells] = []
    families: list[str | None] = [None]
    for above, row in zip([None, *rows], rows, strict=False):
        if not any(_diameters(c.text) for c in row) and any(
            terms(c.text) & {"diameter", "type", "length"} for c in row
        ):
            header = [*header, row] if header and above is header[-1] else [row]
            continue
        labels = labels_of(header)
        if (cells := _cells(labels, row)) is None:
            return None
        if "hanger" in cells and cells["hanger"].text:
            families = [*context.outline.families.named_in(cells["hanger"].text)] or [cells["hanger"].text]
        listed = _fasteners(cells, " ".join(cell.text for cell in labels[cells["diameter"].col]))
        own = [stated(family=family) | fields for fields in listed for family in families]
        own += _bolts(cells["bolt"], families, context) if "bolt" in cells and listed else []
        reading.records += [Record("fasteners", table.number, fields) for fields in own]
        if not listed and "hanger" not in cells and any(cell.text for cell in cells.values()):
            reading.remarks.append(unread(row, "The row names no diameter."))
    return reading if reading.records else None


def _cells(labels: list[tuple[Cell, ...]], row: Cells) -> dict[str, Cell] | None:
    """The row's cells by their terms. None if the table holds other numbers."""
    found: dict[str, Cell] = {}
    for path, cell in zip(labels, row, strict=False):
        named = terms(path[0].text) if path else frozenset()
        name: str | None = next(
            (name for name in ("hanger", "holes", "diameter", "length", "type") if name in named), None
        )
        name = name or (None if named.isdisjoint(FASTENERS) else "bolt" if "type" in found else "type")
        if name in found or (name is None and number(cell.text) is not None and "other_subject" not in named):
            return None
        if name:
            found[name] = cell
    return found if "diameter" in found and len(found) > 1 else None


def _fasteners(cells: dict[str, Cell], heading: str) -> list[dict[str, Field]]:
    described = cells["type"].text if "type" in cells else ""
    kind = ("hanger" not in cells and one_of(heading, "nail", "screw", "bolt")) or one_of(described, "screw", "bolt")
    fields = stated(
        kind="bolt" if "anchor" in terms(described) else kind if kind in ("screw", "bolt") else shank_of(described)
    )
    if described:
        fields["description"] = Field(bare(described), cells["type"])
    if "length" in cells and cells["length"].text:
        fields |= _ends("length", _metric(cells["length"].text.partition("/")[0]), cells["length"])
    if "holes" in cells and number(cells["holes"].text) is not None:
        fields["hole_mm"] = Field(cells["holes"].text, cells["holes"])
    return [fields | _ends("diameter", text, cells["diameter"]) for text in _diameters(cells["diameter"].text)]


def _bolts(cell: Cell, families: list[str | None], context: Context) -> list[dict[str, Field]]:
    """`M10` for the row's families, or `BSN, GSE: M8 - M12` for some of them."""
    sizes = re.findall(r"\bM ?(\d\d?)\b", cell.text)
    fields = stated(kind="bolt", description="-".join(f"M{size}" for size in sizes))
    fields |= _ends("diameter", "-".join(sizes), cell)
    return [
        stated(family=family) | fields for family in context.outline.families.named_in(cell.text) or families if sizes
    ]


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
