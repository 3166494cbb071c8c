"""Check the entries of a schedule, under the issues in force and under those before them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from datetime import date
from math import inf
from typing import Any

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design import Conditions, Outcome, checks
from hangerdb.warehouse.names.catalogue import catalogue_of, key
from hangerdb.warehouse.names.lookup import Size, ambiguous
from hangerdb.warehouse.schedule.cases import CaseMaker, Demand
from hangerdb.warehouse.schedule.cells import NAIL_COUNTS
from hangerdb.warehouse.schedule.entries import Schedule
from hangerdb.warehouse.schedule.order import order_list
from hangerdb.warehouse.schedule.results import CheckedRow, Connection, ScheduleCheck
from hangerdb.warehouse.schedule.rows import Entry

Chooser = Callable[[Entry, Demand], Connection | str]
"""Gives the connection with a hanger that serves, or says why there is none."""

_FROM_OUTCOME = {one.name for one in fields(Outcome)} & {one.name for one in fields(CheckedRow)}


@dataclass
class _Plan:
    """What is to be calculated for one entry."""

    entry: Entry
    demand: Demand | None = None
    sizes: Sequence[Size] = ()
    earlier: Sequence[Size] = ()
    problems: list[str] = field(default_factory=list)
    no_choice: str | None = None

    def connections(self, sizes: Iterable[Size]) -> list[Connection]:
        return [Connection(size, self.demand) for size in sizes if self.demand]


def check_schedule(
    warehouse: Warehouse,
    schedule: Schedule,
    defaults: Conditions,
    *,
    nailing: str | None = None,
    as_of: str | None = None,
    since: str | None = None,
    chooser: Chooser | None = None,
) -> ScheduleCheck:
    """A verdict for each entry. Connections that are alike are calculated once."""
    maker = CaseMaker(warehouse, defaults, nailing)
    plans = [_plan(maker, entry, as_of, chooser) for entry in schedule.entries]
    _add_earlier(warehouse, maker, plans, since)
    distinct = list(dict.fromkeys(one for plan in plans for one in plan.connections([*plan.sizes, *plan.earlier])))
    outcomes = dict(zip(distinct, checks(warehouse, [demand.case(size) for size, demand in distinct]), strict=True))
    result = ScheduleCheck([], schedule.notes, defaults, schedule)
    for plan in plans:
        row = _row(warehouse, plan, [outcomes[one] for one in plan.connections(plan.sizes)])
        earlier = [outcomes[one] for one in plan.connections(plan.earlier)]
        if earlier:  # Of several sizes that the name could mean then, the strongest shows a change for the worse.
            strongest = min(earlier, key=lambda one: (one.verdict != "ok", one.utilisation or inf))
            is_one_of_them = not _agree(earlier) and any(_agree([one, row]) for one in earlier)
            row = row if is_one_of_them else _compared(row, _issue_of(warehouse, plan.earlier[0]), strongest)
        result.rows.append(row)
        if plan.sizes and row.verdict != "error":
            (first,) = plan.connections(plan.sizes[:1])
            result.connections.setdefault(first, (outcomes[first], []))[1].append(row)
    return replace(result, order=order_list(warehouse, result.connections))


def _plan(maker: CaseMaker, entry: Entry, as_of: str | None, chooser: Chooser | None) -> _Plan:
    plan = _Plan(entry, problems=list(entry.problems))
    if plan.problems:
        return plan
    try:
        if "hanger" not in entry.values and chooser is None:
            if entry.table and entry.table.place_of("hanger") is None:
                raise UsageError("no column names the hanger. Head one `hanger`, or let --choose pick the hangers")
            can_choose = entry.values.keys() & {"joist", "joist_width"}
            raise UsageError("no hanger is named" + (". Name one, or let --choose pick one" if can_choose else ""))
        plan.demand = maker.demand(entry)
        if "hanger" in entry.values:
            plan.sizes = maker.sizes(entry.values, plan.demand, as_of)
            plan.demand = replace(plan.demand, nailing=plan.demand.nailing or "full")
        elif chooser and isinstance(choice := chooser(entry, plan.demand), Connection):
            plan.sizes, plan.demand = [choice.size], choice.demand
        else:
            plan.no_choice = str(choice)
    except UsageError as error:
        plan.problems.append(str(error))
    return plan


def _add_earlier(warehouse: Warehouse, maker: CaseMaker, plans: Sequence[_Plan], since: str | None) -> None:
    """Find each named hanger in the issue before. One that no longer exists is looked for in all such issues."""
    before = _issues_before(warehouse)
    for plan in plans if before or since else ():
        values = plan.entry.values
        if plan.demand is None or "hanger" not in values:
            continue
        now = {_issue_of(warehouse, size) for size in plan.sizes}
        issues = [before[one] for one in now or catalogue_of(warehouse).current if one in before]
        for narrowed in [values] if since else [values | {"eta": issue} for issue in issues]:
            with suppress(UsageError):
                sizes = maker.sizes(narrowed, plan.demand, since)
                plan.earlier = [size for size in sizes if _issue_of(warehouse, size) not in now]


def _issues_before(warehouse: Warehouse) -> dict[str, str]:
    """For each issue, the last one of the same ETA that answered before it."""
    issues = sorted(catalogue_of(warehouse).issues.values(), key=lambda issue: issue.issued or date.min)
    last: dict[str | None, str] = {}
    before = {}
    for issue in issues:
        if issue.eta and (issue.is_current or issue.superseded_by):
            if issue.eta in last:
                before[issue.doc_id] = last[issue.eta]
            last[issue.eta] = issue.doc_id
    return before


def _issue_of(warehouse: Warehouse, size: Size) -> str:
    return catalogue_of(warehouse).hangers[size.hanger_id].doc_id


def _agree(outcomes: Iterable[Outcome | CheckedRow]) -> bool:
    return len({(one.verdict, round(one.utilisation or 0, 6)) for one in outcomes}) <= 1


def _row(warehouse: Warehouse, plan: _Plan, outcomes: Sequence[Outcome]) -> CheckedRow:
    entry, demand, problems = plan.entry, plan.demand, plan.problems
    name = entry.values.get("hanger")
    own: dict[str, Any] = {"sheet": entry.sheet, "quantity": entry.values.get("quantity", 1)}
    own |= {"labels": entry.unused("labels", "cases"), "remarks": entry.unused("remarks", "unknown") + entry.comments}
    if not _agree(outcomes):
        problems = [str(ambiguous(warehouse, str(name), plan.sizes))]
    elif outcomes:
        problems = list(_too_few_nails(entry, outcomes[0]))
    if problems or demand is None:
        reason = "; ".join(problems).replace(":\n  ", ": ").replace("\n  ", "; ")
        return CheckedRow(entry.values.get("id"), entry.line, name, "error", reason=reason, **own)
    own |= {f"{direction}_kn": load for direction, load in demand.loads}
    own |= {"nailing": demand.nailing, "conditions": demand.conditions.describe(), "joist": demand.joist}
    if plan.no_choice:
        return CheckedRow(entry.values.get("id"), entry.line, None, "unavailable", reason=plan.no_choice, **own)
    own |= {one: getattr(outcomes[0], one) for one in _FROM_OUTCOME}
    label = plan.sizes[0].label
    own["named_as"] = name if name and key(name) != key(label) else None
    return CheckedRow(entry.values.get("id"), entry.line, label, chosen=name is None, **own)


def _too_few_nails(entry: Entry, outcome: Outcome) -> Iterator[str]:
    """A row that counts its nails must have those that the capacity rests on."""
    total = outcome.n_nails or (outcome.n_h or 0) + (outcome.n_j or 0)
    for name, needed in zip(NAIL_COUNTS, (total, outcome.n_j, outcome.n_h), strict=True):
        if name in entry.values and not 0 < (needed or 0) <= entry.values[name]:
            rests = f"this nailing takes {needed}" if needed else "the ETA's tables do not say how many it takes"
            yield f"the row has {entry.values[name]} {name.replace('_', ' ')}, but {rests}"


def _compared(row: CheckedRow, issue: str, earlier: Outcome) -> CheckedRow:
    was, now = (
        f"{one.verdict}{'' if one.utilisation is None else f' at {one.utilisation:.2f}'}" for one in (earlier, row)
    )
    if row.verdict == "error":
        now = "not found under this name"
    change = None if was == now else f"{was} under {issue}, now {now}"
    return replace(
        row,
        earlier_issue=issue,
        earlier_verdict=earlier.verdict,
        earlier_utilisation=earlier.utilisation,
        change=change,
    )
