"""Values beside their neighbours: the series that a doubted value belongs to, and a hanger's other widths."""

from dataclasses import dataclass
from typing import NamedTuple

from hangerdb.pipeline.numbers import number
from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.warehouse.connection import Warehouse, literal
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.warehouse.names.matching import Match, at_size

DURATIONS = "list_position(['permanent', 'long', 'medium', 'short', 'instantaneous'], a.duration)"
RUNS = {
    "form_factors": ("a.width_mm", "width, mm", ("series", "nailing")),
    "fire_capacities": ("a.width_mm", "width, mm", ("family", "blank_mm", "thickness_mm")),
    "nail_layouts": ("a.blank_mm", "blank, mm", ("family", "variant", "flanges", "nailing")),
    "hangers": ("a.blank_mm", "blank, mm", ("family", "variant", "flanges", "thickness_mm")),
    "nail_capacities": ("a.density_kg_m3", "density, kg/m³", ("nail", "family", "plate_mm")),
    "strap_parameters": ("a.width_mm", "width, mm", ("family",)),
    "tabulated_capacities": (
        f"coalesce({DURATIONS}, a.density_kg_m3)",
        "load duration (1 permanent to 5 instantaneous), or density",
        ("model", "direction", "nailing", "support", "fastener"),
    ),
}
"""By view: what a series runs along, that in words, and the columns that its rows share."""
POINTS = """
    SELECT {x} AS x, a.{field} AS y, f.finding_id, f.suggestion, f.printed, f.status
    FROM history.{view} AS a
    JOIN history.{view} AS own ON own.row_id = {row_id} AND own.doc_id = a.doc_id AND {same}
    LEFT JOIN history.findings AS f ON f.row_id = a.row_id AND f.field = {name} AND f.block_id = {block_id}
    WHERE a.doc_id = {doc_id}
    ORDER BY x, a.row_id
"""
WIDTHS = "SELECT DISTINCT width_mm FROM history.form_factors WHERE doc_id = {doc_id} AND series = {series}"

Point = tuple[float, float]


@dataclass(frozen=True)
class Series:
    """One column of a table along its key."""

    x_label: str
    field: str
    points: list[Point]
    """The values that the finding does not concern."""
    doubted: list[Point]
    """Those that it does, as printed."""
    suggested: list[Point]


class _Row(NamedTuple):
    x: float
    y: float | None
    finding_id: int | None
    suggestion: str | None
    printed: str | None
    status: str | None


def series_of(warehouse: Warehouse, finding_id: int) -> Series | None:
    """The series of a finding's value, with all findings of its block marked. None if it stands in none."""
    (finding,) = warehouse.rows(f"FROM history.findings WHERE finding_id = {int(finding_id)}")
    view, field = finding["view_name"], finding["field"]
    if view not in RUNS or finding["row_id"] is None:
        return None
    if not any(c.name == field and c.type in ("DOUBLE", "INTEGER") for c in DATA_TABLES[view].own_columns):
        return None
    x, x_label, shared = RUNS[view]
    if x == f"a.{field}":
        x, x_label = "row_number() OVER (ORDER BY a.row_id)", "row"
    same = " AND ".join(f"a.{name} IS NOT DISTINCT FROM own.{name}" for name in shared)
    values = {"row_id": finding["row_id"], "block_id": finding["block_id"], "doc_id": literal(finding["doc_id"])}
    query = POINTS.format(x=x, field=field, name=literal(field), view=view, same=same, **values)
    rows = [_Row(*row) for row in warehouse.connection.execute(query).fetchall() if row[0] is not None]
    if len({row.x for row in rows}) < 3:
        return None
    marked = [row for row in rows if row.finding_id]
    mended = ("repaired", "corrected")
    return Series(
        x_label,
        field,
        [(row.x, row.y) for row in rows if not row.finding_id and row.y is not None],
        [(r.x, y) for r in marked if (y := number(r.printed or "") if r.status in mended else r.y) is not None],
        [(r.x, y) for r in marked if (y := r.y if r.status in mended else number(r.suggestion or "")) is not None],
    )


def other_widths(warehouse: Warehouse, hanger_id: int) -> list[Match]:
    """The hanger's design at each width that the ETA prints for it, from narrow to wide."""
    hangers = catalogue_of(warehouse).hangers
    own = hangers[hanger_id]
    shared = ("doc_id", "family", "variant", "flanges", "thickness_mm", "series")
    alike = [other for other in hangers.values() if all(getattr(other, key) == getattr(own, key) for key in shared)]
    listed = [other.width_mm for other in alike if other.width_mm]
    if not own.series and len(set(listed)) < len(listed):  # The family has several heights.
        alike = [other for other in alike if other is own or (own.blank_mm and other.blank_mm == own.blank_mm)]
    alike.sort(key=lambda other: other is not own)
    rows = warehouse.rows(WIDTHS.format(doc_id=literal(own.doc_id), series=literal(own.series)))
    ends = [width for other in alike for width in (other.width_min_mm, other.width_max_mm)]
    widths = sorted(set(filter(None, [*ends, *(row["width_mm"] for row in rows)])))
    sizes = (next(filter(None, (at_size(one, width, None) for one in alike)), None) for width in widths)
    return [size for size in sizes if size]
