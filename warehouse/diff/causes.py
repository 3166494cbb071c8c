"""Group changes by their cause: one changed factor and the capacities that follow from it are one entry."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from hangerdb.warehouse.cells import cell_text
from hangerdb.warehouse.diff.changes import IN_FIRE, SECTIONS, Change, describe
from hangerdb.warehouse.diff.facts import FactChange
from hangerdb.warehouse.diff.snapshot import CAPACITIES

DIRECTIONS = {
    **dict.fromkeys(("k_h1", "n_j_ef1"), "down"),
    **dict.fromkeys(("k_h2", "n_j_ef2"), "up"),
    **dict.fromkeys(("e1_mm", "e2_mm", "e_j0_mm", "i_p_fl_mm4"), "lateral"),
}
"""The values that enter one direction only."""
SHARED = ("family", "series", "model", "blank_mm", "nailing", "direction")
"""Where a row and a capacity both have one of these, the row can enter the capacity only if they agree."""


@dataclass(frozen=True)
class Cause:
    """The changes to one column of one printed table, or its rows that came or went; and what they do to capacities."""

    rows: list[Change]
    """Empty for capacities that no changed value explains: the profile has other facts for the two issues."""
    capacities: list[Change] = field(default_factory=list)
    fact: FactChange | None = None
    """Which of those facts."""

    @property
    def title(self) -> str:
        """`k_h2 12.5 -> 6.5 (-48.0%) in 14 rows of form_factors: ESSVE, blank 320, full`."""
        if not self.rows:
            return self.fact.title if self.fact else "The profile's facts, or values that other hangers lend"
        first, count = self.rows[0], len(self.rows)
        common = {name: value for name, value in first.keys.items() if all(r.keys[name] == value for r in self.rows)}
        where = f"{count} row{'s' * (count > 1)} of {first.view}"
        what = f"{first.field} {_values(self.rows)} in {where}" if first.field else f"{where} {first.change}"
        return ": ".join(filter(None, (what, describe(common) or _listed(self.rows))))

    @property
    def source(self) -> str | None:
        """Where its first row is printed."""
        return self.rows[0].source if self.rows else None

    @property
    def fallen(self) -> list[Change]:
        """The capacities, computed or printed, that are now lower or not available; the steepest fall first."""
        return [change for change in self.capacities or self.rows if change.went_down]

    @property
    def effect(self) -> str | None:
        """What happens to the computed capacities."""
        fallen = [change for change in self.capacities if change.went_down]
        risen = [change for change in self.capacities if not change.went_down]
        told = [f"{_capacities(risen)} up{_by(risen)}."] if risen else []
        if fallen:
            worst = fallen[0]
            now = "not available" if worst.new is None else f"{worst.new:.2f} kN"
            told.insert(
                0, f"{_capacities(fallen)} down{_by(fallen)}. Most: {worst.label}, {worst.old:.2f} kN -> {now}."
            )
        return " ".join(told) or None

    @property
    def section(self) -> str:
        """One of `SECTIONS`."""
        down, removed, changed, added, up = SECTIONS
        if self.fallen:
            return down
        return {"removed": removed, "changed": changed, "added": added}[self.rows[0].change] if self.rows else up


def causes(changes: Sequence[Change], facts: Sequence[FactChange] = ()) -> list[Cause]:
    """Each change in one entry. Those by which capacities fall come first, the steepest first."""
    groups: dict[tuple[Any, ...], Cause] = defaultdict(lambda: Cause([]))
    by_family: dict[str | None, list[tuple[Change, Cause]]] = defaultdict(list)
    for change in changes:
        if change.view != CAPACITIES:
            nailing = change.keys.get("nailing") if change.field else None
            table = change.row.get("table_no") if change.view != "hangers" else change.row["family"]
            cause = groups[change.change, change.view, table, change.field, nailing]
            cause.rows.append(change)
            if change.view not in IN_FIRE:
                by_family[change.row.get("family")].append((change, cause))
    for capacity in changes:
        if capacity.view == CAPACITIES:
            candidates = (*by_family[capacity.row["family"]], *by_family[None])
            fitting = [pair for pair in candidates if _can_enter(pair[0], capacity)]
            nearest = min(fitting, key=lambda pair: _distance(pair[0], capacity), default=None)
            fact = next((one for one in facts if one.concerns(capacity.row["family"], capacity.row["direction"])), None)
            (nearest[1] if nearest else groups.setdefault((fact,), Cause([], fact=fact))).capacities.append(capacity)
    return sorted(groups.values(), key=_urgency)


def by_section(found: Sequence[Cause]) -> dict[str, list[Cause]]:
    """The entries under the titles of `SECTIONS` that have any."""
    return {title: listed for title in SECTIONS if (listed := [cause for cause in found if cause.section == title])}


def _can_enter(change: Change, capacity: Change) -> bool:
    if change.view == "fasteners" and None not in (capacity.old, capacity.new):
        return False  # A list of fasteners allows a connection or forbids it.
    row = {"direction": DIRECTIONS.get(change.field or ""), **change.row}
    nail = (row.get("nail") or "").partition(" ")[0]
    return nail in (capacity.row["fastener"] or nail) and all(
        None in (row.get(key), capacity.row.get(key)) or row[key] == capacity.row[key] for key in SHARED
    )


def _distance(change: Change, capacity: Change) -> tuple[object, ...]:
    """The row that has most in common with the capacity, and then the nearest width."""
    common = sum(change.row.get(key) is not None and capacity.row.get(key) is not None for key in SHARED)
    widths = change.row.get("width_mm"), capacity.row.get("width_mm")
    return -common, abs(widths[0] - widths[1]) if widths[0] and widths[1] else 0, change.field is None


def _urgency(cause: Cause) -> tuple[int, float]:
    steepest = min(((change.new or 0) / change.old for change in cause.fallen), default=0)
    return SECTIONS.index(cause.section), steepest


def _values(rows: Sequence[Change]) -> str:
    old, new = ({cell_text(getattr(row, side)) or "empty" for row in rows} for side in ("old", "new"))
    percents = sorted(f for row in rows if (f := row.percent) is not None)
    by = " to ".join(dict.fromkeys(f"{percent:+.1f}%" for percent in (*percents[:1], *percents[-1:])))
    if len(old) == len(new) == 1:
        return f"{old.pop()} -> {new.pop()}" + (f" ({by})" if by else "")
    return "no longer printed" if new == {"empty"} else "now printed" if old == {"empty"} else f"changed {by}".strip()


def _listed(rows: Sequence[Change]) -> str:
    return "; ".join(row.label for row in rows[:2]) + ("; ..." if rows[2:] else "")


def _capacities(changes: Sequence[Change]) -> str:
    return "1 capacity goes" if len(changes) == 1 else f"{len(changes)} capacities go"


def _by(changes: Sequence[Change]) -> str:
    percents = [abs(change.percent) for change in changes if change.percent is not None]
    return f", by up to {max(percents):.1f}%" if percents else ""
