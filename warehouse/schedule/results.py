"""A schedule after its check: a verdict for each row."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from hangerdb.warehouse.design import Conditions, Outcome
from hangerdb.warehouse.design.results import Requirement
from hangerdb.warehouse.design.standards import symbols
from hangerdb.warehouse.names.lookup import Size
from hangerdb.warehouse.schedule.cases import Demand
from hangerdb.warehouse.schedule.columns import MEASURES
from hangerdb.warehouse.schedule.entries import Schedule

Verdict = Literal["ok", "fails", "flagged", "unavailable", "error"]
HOLDING = ("ok", "flagged")
"""The verdicts with a utilisation of at most 1."""
LISTED = 8
"""The most rows that a message names."""
_NUMBER = re.compile(r"(?<![^ (])\d+(?:\.\d+)?(?![^ ,;)])")


@dataclass(frozen=True)
class CheckedRow:
    """One connection of a schedule and how it fares. A row that cannot be read has the verdict `error`."""

    id: str | None
    line: int
    hanger: str | None
    verdict: Verdict
    utilisation: float | None = None
    governing: str | None = None
    reason: str | None = None
    nailing: str | None = None
    down_kn: float | None = None
    up_kn: float | None = None
    lateral_kn: float | None = None
    axial_kn: float | None = None
    down_r_d_kn: float | None = None
    up_r_d_kn: float | None = None
    lateral_r_d_kn: float | None = None
    axial_r_d_kn: float | None = None
    fastener: str | None = None
    header_fastener: str | None = None
    conditions: str | None = None
    source: str | None = None
    notes: list[str] = field(default_factory=list)
    sheet: str | None = None
    named_as: str | None = None
    """The hanger's name in the schedule, if that is another than `hanger`."""
    joist: str | None = None
    quantity: int | None = 1
    """None if the schedule's cell is no whole number."""
    chosen: bool = False
    """Whether the row named no hanger, and this one was chosen for it."""
    approval: str | None = None
    lower_bound: bool = False
    anchor_shear_kn: float | None = None
    anchor_tension_kn: float | None = None
    header_moment_knm: float | None = None
    requirements: tuple[Requirement, ...] = ()
    earlier_issue: str | None = None
    """The issue before the one that answers, if the warehouse has one with this hanger."""
    earlier_verdict: Verdict | None = None
    earlier_utilisation: float | None = None
    change: str | None = None
    """How the verdict or the utilisation differs from that under the earlier issue."""
    labels: list[str] = field(default_factory=list)
    """The row's places, dates and other labels, each with its heading."""
    remarks: list[str] = field(default_factory=list)
    """The row's remarks and unknown cells. The check has not used them, so a person must read them."""

    @property
    def name(self) -> str:
        """Its id, or else its place in the file."""
        return self.id or f"{f'{self.sheet} ' if self.sheet else ''}line {self.line}"


class Connection(NamedTuple):
    """One hanger under one demand. Rows that are alike share it."""

    size: Size
    demand: Demand


class OrderLine(NamedTuple):
    """One item to order."""

    kind: str
    name: str
    manufacturer: str | None
    article_numbers: tuple[str, ...]
    remark: str
    quantity: int | None
    """None where the ETA does not say how many."""
    rows: list[CheckedRow]

    @property
    def other_names(self) -> list[str]:
        """What the schedule calls this hanger, apart from its name and article numbers."""
        names = (row.named_as for row in self.rows if self.kind == "hanger")
        return [name for name in dict.fromkeys(names) if name and name not in self.article_numbers]


@dataclass(frozen=True)
class ScheduleCheck:
    """The rows of a schedule, checked. Iterate over it for them."""

    rows: list[CheckedRow]
    notes: list[str]
    """What else stood in the file, and was not checked."""
    defaults: Conditions
    schedule: Schedule = field(default_factory=lambda: Schedule("schedule", []), repr=False, compare=False)
    """The file as it was read. It has an entry for each row."""
    connections: dict[Connection, tuple[Outcome, list[CheckedRow]]] = field(
        default_factory=dict, repr=False, compare=False
    )
    """The distinct connections that were calculated, each with its rows."""
    order: list[OrderLine] = field(default_factory=list, repr=False, compare=False)
    """The hangers and fasteners of the rows that are `ok`."""

    @property
    def ok(self) -> bool:
        """Whether every connection holds, with no value in doubt."""
        return all(row.verdict == "ok" for row in self.rows)

    @property
    def turned(self) -> list[CheckedRow]:
        """The rows that carried their loads under the earlier issue of their ETA, and no longer do."""
        return [row for row in self.rows if row.earlier_verdict in HOLDING and row.verdict not in HOLDING]

    def open_requirements(self) -> list[tuple[Requirement, list[CheckedRow]]]:
        """What remains to be checked for the rows that may be built. The points that flag a row come first."""
        found: dict[Requirement, list[CheckedRow]] = {}
        for row in self.rows:
            for one in dict.fromkeys(row.requirements if row.verdict in HOLDING else ()):
                if one.outcome in ("unknown", "not_checked"):
                    found.setdefault(one, []).append(row)
        return sorted(found.items(), key=lambda pair: (pair[0].outcome != "unknown", pair[0].name))

    def open_points(self) -> list[tuple[Requirement, list[CheckedRow]]]:
        """The same, but requirements that differ only in their numbers are one, with the range of each number."""
        alike: dict[Requirement, list[tuple[Requirement, list[CheckedRow]]]] = {}
        for one, rows in self.open_requirements():
            alike.setdefault(replace(one, detail=_NUMBER.sub("0", one.detail), clause=None), []).append((one, rows))
        points = []
        for pattern, members in alike.items():
            detail = _with_ranges([one.detail for one, _ in members])
            clause = "; ".join(dict.fromkeys(one.clause for one, _ in members if one.clause)) or None
            concerned = {id(row) for _, rows in members for row in rows}
            rows = [row for row in self.rows if id(row) in concerned]
            points.append((replace(pattern, detail=detail, clause=clause), rows))
        return points

    def names(self, rows: list[CheckedRow], most: int | None = LISTED) -> str:
        """The rows by name, or `all rows`."""
        return "all rows" if len(rows) == len(self.rows) > 2 else names_of(rows, most)

    def order_remarks(self) -> list[str]:
        """Why the order may be incomplete."""
        remarks = {
            "Not in this list, because they are not ok": [row for row in self.rows if row.verdict != "ok"],
            "Counted once, because the quantity is no whole number": [
                row for row in self.rows if row.verdict == "ok" and row.quantity is None
            ],
        }
        return [f"{text}: {names_of(rows, 200)}." for text, rows in remarks.items() if rows]

    def __iter__(self) -> Iterator[CheckedRow]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, index: int) -> CheckedRow:
        return self.rows[index]


def names_of(rows: list[CheckedRow], most: int | None = LISTED) -> str:
    """`J1, J2 and 5 more`."""
    names = list(dict.fromkeys(row.name for row in rows))
    rest = len(names) - len(names[:most])
    return ", ".join(names[:most]) + (f" and {rest} more" if rest else "")


def _with_ranges(texts: list[str]) -> str:
    """`needs 56 mm` and `needs 66 mm` are `needs 56 to 66 mm`."""
    places = zip(*map(_NUMBER.findall, texts), strict=True)
    ranges = (" to ".join(dict.fromkeys((min(place, key=float), max(place, key=float)))) for place in places)
    return _NUMBER.sub(lambda _: next(ranges), texts[0])


def column_for(needs: str) -> str:
    """Where a schedule gives the input that a requirement needs."""
    if needs in symbols() and needs not in MEASURES:
        return f"{needs}=... in a column `set`"
    return f"a column `{needs if needs in MEASURES else needs.replace('_', ' ')}`"
