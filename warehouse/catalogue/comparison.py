"""Hold published values against what the ETAs give."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.catalogue.identify import candidates, deciding_column, nearly, why_none
from hangerdb.warehouse.catalogue.published import Published
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design import Capacity, Case, Conditions, capacities
from hangerdb.warehouse.design.standards import k_mod
from hangerdb.warehouse.names.catalogue import Catalogue, Match, catalogue_of
from hangerdb.warehouse.names.lookup import labelled

Verdict = Literal["too_high", "not_allowed", "unconfirmed", "not_found", "unreadable", "lower", "agrees"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)
"""In the order in which they are listed."""
NOMINAL = "the ETA has no size of just this height, so one that differs by a few mm is taken"
FROM_LABELS = ("fastener", "header_fastener", "timber", "duration", "service_class", "gamma_m")


@dataclass(frozen=True)
class ComparedValue:
    """One published value beside the ETA's."""

    verdict: Verdict
    """too_high; not_allowed: the ETA rules the connection out; unconfirmed: the ETA gives no value, a doubtful one, or
    a lower bound below the published one; not_found: no such size; unreadable; lower; agrees."""
    product: str
    """As the file names it."""
    source: str
    """The file and line."""
    direction: str | None = None
    nailing: str | None = None
    basis: str | None = None
    """characteristic or design."""
    published_kn: float | None = None
    eta_kn: float | None = None
    ratio: float | None = None
    """Published, divided by the ETA's."""
    lower_bound: bool = False
    hanger: str | None = None
    """The size of the ETA that it was compared with."""
    fastener: str | None = None
    timber: str | None = None
    reason: str | None = None


@dataclass(frozen=True)
class Defaults:
    """What holds where the file does not say."""

    conditions: Mapping[str, Any]
    nailing: str
    basis: str
    tolerance: float
    """The share by which a value may differ, besides its rounding, and still agree."""


def compared(
    warehouse: Warehouse, values: Sequence[Published], issues: frozenset[str], defaults: Defaults
) -> list[ComparedValue]:
    """Each value with its verdict: those published too high first, and of those the worst."""
    catalogue = catalogue_of(warehouse)
    found, cases = [], {}
    waiting: list[tuple[Published, ComparedValue, dict[Match, tuple[object, ...]]]] = []
    for one in values:
        row = _as_read(one, defaults)
        try:
            if one.fault:
                raise UsageError(one.fault)
            stated = {name: one.labels[name] for name in FROM_LABELS if name in one.labels}
            conditions = _with_k_mod(Conditions(**{**defaults.conditions, **stated}), one.labels)
            exact = candidates(catalogue, one.product, issues)
            sizes = exact or nearly(catalogue, one.product, issues)
        except UsageError as error:
            found.append(replace(row, reason=str(error)))
            continue
        if len({size.hanger.manufacturer for size in sizes}) != 1:
            reason = "several makers have this size: name one with --manufacturer" if sizes else None
            found.append(replace(row, verdict="not_found", reason=reason or why_none(catalogue, one.product, issues)))
            continue
        keys: dict[Match, tuple[object, ...]] = {size: (size, row.nailing, conditions) for size in sizes}
        for (hanger, width, height), case_key in keys.items():
            cases[case_key] = Case(hanger.row_id, width, height, str(row.nailing), conditions)
        waiting.append((one, replace(row, timber=str(conditions.timber), reason=None if exact else NOMINAL), keys))
    results = dict(zip(cases, capacities(warehouse, list(cases.values())), strict=True))
    for one, row, keys in waiting:
        own = {size: results[case_key][one.labels["direction"]] for size, case_key in keys.items()}
        found.append(_of_sizes(catalogue, row, own, one.step_kn, defaults.tolerance))
    return sorted(found, key=lambda row: (VERDICTS.index(row.verdict), -(row.ratio or 0)))


def _with_k_mod(conditions: Conditions, labels: Mapping[str, str]) -> Conditions:
    """The k_mod of a design value stands for the load duration that has it."""
    if "k_mod" not in labels or labels.get("basis") != "design":
        return conditions
    durations = [labels["duration"]] if "duration" in labels else list(k_mod())
    for duration in durations:
        if k_mod()[duration][conditions.service_class - 1] == float(labels["k_mod"]):
            return replace(conditions, duration=duration)
    raise UsageError(f"k_mod = {labels['k_mod']} is not that of its load duration and service class")


def _as_read(one: Published, defaults: Defaults) -> ComparedValue:
    product, labels = one.product, one.labels
    size = "x".join(f"{length:g}" for length in (product.width, product.height) if length)
    return ComparedValue(
        "unreadable",
        product.name or product.article_number or f"{product.family} {size}".strip(),
        one.source,
        labels.get("direction"),
        labels.get("nailing", defaults.nailing),
        labels.get("basis", defaults.basis),
        one.value_kn,
        fastener=labels.get("fastener"),
    )


def _of_sizes(
    catalogue: Catalogue, row: ComparedValue, results: Mapping[Match, Capacity], step_kn: float, tolerance: float
) -> ComparedValue:
    """A name that can be several sizes has a verdict only if it is the same, or as good, for all of them."""
    rows = [
        _judged(replace(row, hanger=labelled(catalogue, size).label), result, step_kn, tolerance)
        for size, result in results.items()
    ]
    rows.sort(key=lambda one: one.ratio or math.inf)
    verdicts = {one.verdict for one in rows}
    if verdicts <= {"agrees", "lower"}:
        return rows[-1]
    if len(verdicts) == 1:
        return rows[0]
    column = deciding_column(list(results))
    reason = f"the name can mean several sizes, of which the strongest is shown. Say which in a column `{column}`"
    return replace(rows[0], verdict="unconfirmed", reason=reason)


def _judged(row: ComparedValue, result: Capacity, step_kn: float, tolerance: float) -> ComparedValue:
    reason = "; ".join(filter(None, (row.reason, result.reason))) or None
    row = replace(row, fastener=result.fastener, reason=reason, lower_bound=result.lower_bound)
    value = result.r_d_kn if row.basis == "design" else result.r_k_kn
    if value is None or row.published_kn is None:
        is_ruled_out = any(one.outcome == "violated" for one in result.requirements)
        return replace(row, verdict="not_allowed" if is_ruled_out else "unconfirmed")
    excess, allowed = row.published_kn - value, step_kn / 2 + tolerance * value
    row = replace(row, eta_kn=round(value, 2), ratio=round(row.published_kn / value, 3))
    if excess > allowed and result.lower_bound:
        reason = "the ETA does not print all the geometry, so its value is a lower bound"
        return replace(row, verdict="unconfirmed", reason=reason)
    if excess > allowed:
        return replace(row, verdict="too_high")
    if result.status == "flagged":
        return replace(row, verdict="unconfirmed")
    return replace(row, verdict="lower" if excess < -allowed else "agrees")
