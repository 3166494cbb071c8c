"""The sizes and nailings that a catalogue lists."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import duckdb

from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.names.catalogue import Catalogue, Hanger, catalogue_of, key
from hangerdb.warehouse.names.matching import Match, at_size, without_ranges_of_listed

USUAL_WIDTHS = (38, 45, 47, 50, 60, 63, 70, 75, 80, 90, 100, 120, 140, 160, 180, 200, 220, 240)
"""Widths in mm of sawn timber, LVL and glulam as sold in Europe."""


class Entry(NamedTuple):
    """One line of a catalogue: a hanger at one size, nailed one way."""

    hanger: Hanger
    width_mm: float | None
    height_mm: float | None
    nailing: str

    @property
    def size(self) -> Match:
        """The hanger at its size."""
        return Match(self.hanger, self.width_mm, self.height_mm)


def entries(warehouse: Warehouse, doc_ids: Collection[str], widths: Sequence[float] = ()) -> list[Entry]:
    """Every listed product of these issues, and every size range at the given widths, by default the usual ones."""
    return listed_entries(warehouse.connection, catalogue_of(warehouse), doc_ids, widths)


def listed_entries(
    connection: duckdb.DuckDBPyConnection, catalogue: Catalogue, doc_ids: Collection[str], widths: Sequence[float] = ()
) -> list[Entry]:
    """As `entries`, of a file that may still be open for writing."""
    nailings = dict(connection.execute("SELECT hanger_id, nailings FROM design.hangers").fetchall())
    hangers = [hanger for hanger in catalogue.hangers.values() if hanger.doc_id in doc_ids]
    sizes = {size for hanger in hangers for size in _sizes(hanger, widths)}
    sizes |= {size for size in catalogue.products if size.hanger.doc_id in doc_ids}
    return [
        Entry(*size, nailing)
        for size in sorted(without_ranges_of_listed(sizes), key=_order)
        for nailing in nailings[size.hanger.row_id]
    ]


def _sizes(hanger: Hanger, widths: Sequence[float]) -> Iterator[Match]:
    is_range = hanger.width_mm is None and hanger.width_min_mm and hanger.width_max_mm
    wanted: Sequence[float | None] = (widths or _usual_widths(hanger)) if is_range else [None]
    return filter(None, (at_size(hanger, width, None) for width in wanted))


def _usual_widths(hanger: Hanger) -> list[float]:
    """The usual widths within a range, and the one it is named after. A range that has none stands by its ends."""
    least, greatest = hanger.width_min_mm or 0, hanger.width_max_mm or 0
    nominal = [float(key(hanger.name)[-2])] if hanger.stem != hanger.name else []
    inside = {float(width) for width in (*USUAL_WIDTHS, *nominal) if least <= width <= greatest}
    return sorted(inside or {least, greatest})


def _order(size: Match) -> tuple[object, ...]:
    hanger = size.hanger
    design = (hanger.doc_id, hanger.family, hanger.variant, hanger.flanges)
    lengths = (hanger.thickness_mm, hanger.blank_mm, size.width_mm, size.height_mm)
    return *(text or "" for text in design), *(length or 0 for length in lengths), hanger.name, hanger.row_id
