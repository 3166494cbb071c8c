"""`hangerdb.check`."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import date
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Unpack

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.connection import Database, Warehouse, opened
from hangerdb.warehouse.design import Case, ConditionArguments, Conditions, Outcome, checks
from hangerdb.warehouse.design.demand import nailing_of
from hangerdb.warehouse.names.lookup import Size, ambiguous
from hangerdb.warehouse.schedule.cases import CaseMaker
from hangerdb.warehouse.schedule.entries import Entry, Schedule, read_file, read_records

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class CheckedRow:
    """One connection of a schedule and how it fares. A row that cannot be read has the verdict `error`."""

    id: str | None
    line: int
    hanger: str | None
    verdict: Literal["ok", "fails", "flagged", "unavailable", "error"]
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


@dataclass(frozen=True)
class ScheduleCheck:
    """The rows of a schedule, checked. Iterate over it for them."""

    rows: list[CheckedRow]
    notes: list[str]
    """What else stood in the file, and was not checked."""
    defaults: Conditions

    @property
    def ok(self) -> bool:
        """Whether every connection holds, with no value in doubt."""
        return all(row.verdict == "ok" for row in self.rows)

    def __iter__(self) -> Iterator[CheckedRow]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, index: int) -> CheckedRow:
        return self.rows[index]


def check(
    schedule: "str | os.PathLike[str] | pd.DataFrame | Iterable[Mapping[str, Any]]",
    *,
    nailing: str = "full",
    as_of: date | str | None = None,
    ignore: Collection[str] = (),
    db: Database = None,
    **conditions: Unpack[ConditionArguments],
) -> ScheduleCheck:
    """Check the connections of a CSV or XLSX file, a DataFrame or a list of dicts. A bad row does not stop the rest.

    `nailing` and the conditions hold where a row is silent. `ignore` names columns that hold no load.
    """
    defaults, read = Conditions(**conditions), _read(schedule, ignore)
    with opened(db) as warehouse:
        maker = CaseMaker(warehouse, defaults, nailing_of(nailing), str(as_of) if as_of else None)
        made = [_cases(maker, entry) for entry in read.entries]
        outcomes = iter(checks(warehouse, [case for cases in made for _, case in cases]))
        rows = [
            _row(warehouse, entry, cases, list(islice(outcomes, len(cases))))
            for entry, cases in zip(read.entries, made, strict=True)
        ]
    return ScheduleCheck(rows, read.notes, defaults)


def _read(schedule: Any, ignore: Collection[str]) -> Schedule:
    if isinstance(schedule, str | os.PathLike):
        return read_file(Path(schedule), ignore)
    return read_records(schedule.to_dict("records") if hasattr(schedule, "to_dict") else schedule, ignore)


def _cases(maker: CaseMaker, entry: Entry) -> list[tuple[Size, Case]]:
    """The row's cases; or none, with the cause among its problems."""
    try:
        return [] if entry.problems else maker.cases(entry.values)
    except UsageError as error:
        entry.problems.append(str(error))
        return []


_FROM_OUTCOME = {one.name for one in fields(Outcome)} & {one.name for one in fields(CheckedRow)}


def _row(
    warehouse: Warehouse, entry: Entry, cases: Sequence[tuple[Size, Case]], outcomes: Sequence[Outcome]
) -> CheckedRow:
    label, name = entry.values.get("id"), entry.values.get("hanger")
    if len({(one.verdict, round(one.utilisation or 0, 6)) for one in outcomes}) > 1:
        entry.problems.append(str(ambiguous(warehouse, str(name), [size for size, _ in cases])))
    if entry.problems:
        reason = "; ".join(entry.problems).replace(":\n  ", ": ").replace("\n  ", "; ")
        return CheckedRow(label, entry.line, name, "error", reason=reason, sheet=entry.sheet)
    size, case = cases[0]
    results = {key: getattr(outcomes[0], key) for key in _FROM_OUTCOME}
    results |= {f"{direction}_kn": load for direction, load in case.loads.items()}
    described = case.conditions.describe()
    return CheckedRow(
        label, entry.line, size.label, nailing=case.nailing, conditions=described, sheet=entry.sheet, **results
    )
