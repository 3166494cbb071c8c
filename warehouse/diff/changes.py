"""Compare two snapshots row by row."""

import dataclasses
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, Literal

from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.diff.snapshot import CAPACITIES, LAYOUTS, Layout, Row, Snapshot, printed_rows, with_capacities

CAPACITY_FIELDS = ("r_k_kn", "value_kn", "f_ax_n", "f_v_n")
IN_FIRE = ("fire_capacities",)
"""No capacity follows from these here: capacities are compared at normal temperature."""
KEYS = tuple(dict.fromkeys(key for layout in LAYOUTS.values() for key in layout.keys))
COLUMNS = ("change", "view", "eta", *KEYS, "field", "old", "new", "status", "source")
"""All names that `Change.as_dict` can have."""
SECTIONS = ("Capacities that went down", "Rows removed", "Values changed", "Rows added", "Capacities that went up")


@dataclass(frozen=True)
class Change:
    """A row that was added or removed, or one field of a row that changed."""

    change: Literal["added", "removed", "changed"]
    view: str
    """A view of the warehouse, or `capacities` for what follows from the rows and the equations."""
    eta: str
    keys: dict[str, Any]
    """The columns that say which row it is."""
    field: str | None
    old: Any
    new: Any
    status: str
    """Of the new row; of the old one, if it was removed."""
    source: str | None
    """Where that row was printed."""
    row: Row = dataclasses.field(default_factory=dict, compare=False, repr=False)
    """All of that row."""
    old_row_id: int | None = dataclasses.field(default=None, compare=False, repr=False)
    """Of a changed value: its row in the earlier issue."""

    @property
    def went_down(self) -> bool:
        """Whether this is a capacity, computed or printed, that is now lower or no longer available."""
        return self.field in CAPACITY_FIELDS and self.old is not None and (self.new is None or self.new < self.old)

    @property
    def percent(self) -> float | None:
        """By how much a number changed."""
        numbers = isinstance(self.old, int | float) and isinstance(self.new, int | float)
        return 100 * (self.new / self.old - 1) if numbers and self.old else None

    @property
    def label(self) -> str:
        """The keys in words: `BB08, external, blank 320, width 60, full`."""
        return describe(self.keys)

    def as_dict(self) -> dict[str, Any]:
        """One flat object, with the keys among the other fields."""
        what = {"field": self.field, "old": self.old, "new": self.new, "status": self.status, "source": self.source}
        return {"change": self.change, "view": self.view, "eta": self.eta, **self.keys, **what}


def compare_issues(warehouse: Warehouse, old: str, new: str) -> list[Change]:
    """As `compare`. Capacities at every printed width take long, so they are computed only where a row differs."""
    before, after = (printed_rows(warehouse.connection, doc_id) for doc_id in (old, new))
    rows = [(change.view, change.row) for change in compare(before, after) if change.view not in IN_FIRE]
    series = {row.get("series") for _, row in rows} - {None}
    borrowers = [row for side in (before, after) for row in side.rows["nail_layouts"] if row["lender_series"] in series]
    families = {row.get("family") for row in (*(row for _, row in rows), *borrowers)}
    some = None if any(view == "fasteners" for view, _ in rows) else families
    return compare(with_capacities(warehouse, old, before, some), with_capacities(warehouse, new, after, some))


def describe(keys: Row) -> str:
    """Keys of a row in words."""
    told = {name: value for name, value in keys.items() if value is not None and name != "series"}
    if "name" in told:
        told.pop("family", None)
    return ", ".join(
        value if isinstance(value, str) else f"{name.removesuffix('_mm')} {value:g}" for name, value in told.items()
    )


def compare(old: Snapshot, new: Snapshot) -> list[Change]:
    """Capacities that went down, the steepest first; then the changed rows; then the other capacities."""
    changes = [
        change
        for view, layout in LAYOUTS.items()
        for before, after in _pairs(old.rows.get(view, ()), new.rows.get(view, ()), layout)
        for change in _changes(new.eta, view, layout, before, after)
    ]
    return sorted(changes, key=_urgency)


def _pairs(old: Sequence[Row], new: Sequence[Row], layout: Layout) -> Iterator[tuple[Row | None, Row | None]]:
    """The rows of equal keys that differ. Where a key stands twice, equal rows cancel and the rest pair in order."""
    sides: dict[tuple[Any, ...], tuple[list[Row], list[Row]]] = defaultdict(lambda: ([], []))
    for row in old:
        sides[_pick(row, layout.keys)][0].append(row)
    for row in new:
        before, after = sides[_pick(row, layout.keys)]
        twin = next((other for other in before if _pick(other, layout.fields) == _pick(row, layout.fields)), None)
        if twin is None:
            after.append(row)
        else:
            before.remove(twin)
    for before, after in sides.values():
        yield from zip_longest(before, after)


def _changes(eta: str, view: str, layout: Layout, before: Row | None, after: Row | None) -> Iterator[Change]:
    row = after or before
    assert row is not None
    keys = {name: row[name] for name in layout.keys}
    if before and after:
        for field in layout.fields:
            if before[field] != after[field]:
                yield Change(
                    "changed", view, eta, keys, field, before[field], after[field], *_origin(row), before.get("row_id")
                )
    elif view != CAPACITIES:  # A size that came or went is told once, by its own rows.
        yield Change("added" if after else "removed", view, eta, keys, None, None, None, *_origin(row))


def _pick(row: Row, names: Sequence[str]) -> tuple[Any, ...]:
    return tuple(row[name] for name in names)


def _origin(row: Row) -> tuple[str, str | None, Row]:
    return row["status"], row.get("source"), row


def _section(change: Change) -> str:
    down, removed, changed, added, up = SECTIONS
    if change.went_down:
        return down
    return up if change.view == CAPACITIES else {"removed": removed, "changed": changed, "added": added}[change.change]


def _urgency(change: Change) -> tuple[int, float]:
    return SECTIONS.index(_section(change)), (change.new or 0) / change.old if change.went_down else 0
