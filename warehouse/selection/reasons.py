"""Say in a few sentences why no hanger was found."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Sequence
from enum import IntEnum

from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design import Requirement
from hangerdb.warehouse.design.standards import symbols
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.warehouse.selection.choices import TOO_WEAK, Choice, Search
from hangerdb.warehouse.selection.ranking import merit

MOST_REASONS = 3
FEW = 0.05
"""An obstacle to a smaller share of the hangers is not worth a sentence."""
LONGEST_EXAMPLE = 240


class Obstacle(IntEnum):
    """What keeps a hanger from being offered, the nearest miss first."""

    FLAGGED = 1
    TOO_WEAK = 2
    UNMEASURED = 3
    NOT_ALLOWED = 4
    NO_CAPACITY = 5
    TOO_HIGH = 6


def obstacle(choice: Choice) -> Obstacle:
    """The kind of reason for which a hanger is left out."""
    if choice.verdict == "flagged":
        return Obstacle.FLAGGED
    if (choice.excluded or "").startswith(TOO_WEAK):
        return Obstacle.TOO_WEAK
    if violated := _violated(choice):
        return Obstacle.TOO_HIGH if violated.name == "joist_height" else Obstacle.NOT_ALLOWED
    can_be_given = choice.missing and all(symbols()[name].limits for name in choice.missing)
    return Obstacle.UNMEASURED if can_be_given else Obstacle.NO_CAPACITY


def _violated(choice: Choice) -> Requirement | None:
    violated = [one for one in choice.requirements if one.outcome == "violated"]
    return min(violated, key=lambda one: one.name != choice.refused_by, default=None)


def reasons(left_out: Iterable[Choice]) -> list[str]:
    """The obstacles that matter most, each with the number of hangers and the one that came nearest."""
    nearest: dict[str, Choice] = {}
    for choice in sorted(left_out, key=nearness):
        nearest.setdefault(choice.hanger, choice)
    groups: dict[tuple[Obstacle, str | None], list[Choice]] = defaultdict(list)
    for choice in nearest.values():
        kind, violated = obstacle(choice), _violated(choice)
        groups[kind, violated.name if violated and kind == Obstacle.NOT_ALLOWED else None].append(choice)
    # The near misses come first. After them count the obstacles that hold back many, but not that some are too high:
    # of the hangers of any width, many are.
    ranked = sorted(groups.items(), key=lambda group: (_place(group[0][0], group[1][0]), -len(group[1])))
    many = [group for group in ranked[1:] if len(group[1]) >= FEW * len(nearest) or group[0][0] == Obstacle.TOO_WEAK]
    told = ranked[:1] + ([group for group in many if group[0][0] != Obstacle.TOO_HIGH] or many)
    return [_sentence(kind, concerned) for (kind, _), concerned in told[:MOST_REASONS]]


def _place(kind: Obstacle, nearest: Choice) -> Obstacle:
    """Among obstacles of one place, the greater number decides. One that lacks a capacity too is no near miss."""
    is_far = kind == Obstacle.NO_CAPACITY or (kind == Obstacle.TOO_WEAK and nearest.utilisation is None)
    return Obstacle.NOT_ALLOWED if is_far else kind


def makers_without(offered: Iterable[Choice], left_out: Iterable[Choice]) -> dict[str, str]:
    """For each maker that has the joist's width and no hanger to offer, the reason that matters most."""
    served = {choice.manufacturer for choice in offered}
    by_maker: dict[str, list[Choice]] = defaultdict(list)
    for choice in left_out:
        if choice.manufacturer and choice.manufacturer not in served:
            by_maker[choice.manufacturer].append(choice)
    return {maker: reasons(own)[0] for maker, own in sorted(by_maker.items())}


def nearness(choice: Choice) -> tuple[float | str, ...]:
    """The order of those left out: by obstacle, then the strongest of the weak and the lowest of the high."""
    kind = obstacle(choice)
    measures = {
        Obstacle.TOO_WEAK: choice.utilisation,
        Obstacle.UNMEASURED: len(choice.missing),
        Obstacle.NO_CAPACITY: len(choice.reason or ""),
        Obstacle.TOO_HIGH: choice.height_mm,
    }
    return kind, measures.get(kind) or math.inf, *merit(choice)


def _sentence(kind: Obstacle, concerned: Sequence[Choice]) -> str:
    count, first = len(concerned), concerned[0]
    hangers, are, have = ("1 hanger", "is", "has") if count == 1 else (f"{count} hangers", "are", "have")
    violated, example, detail = _violated(first), first.hanger + (", for example" if count > 1 else ""), first.reason
    if kind == Obstacle.TOO_WEAK:
        lead, example = f"{hangers} {are} too weak", f"The nearest is {first.hanger}, {first.nailing} nailing"
        detail = (first.excluded or "").removeprefix(TOO_WEAK)
    elif kind == Obstacle.FLAGGED:
        lead = f"{hangers} would carry the loads, but {are} flagged"
        detail = (detail or "").partition(". ")[0]
    elif kind == Obstacle.UNMEASURED:
        lead = f"{hangers} cannot be calculated from the ETA's tables alone"
        detail = "it needs the " + " and the ".join(symbols()[name].description for name in first.missing)
    elif violated:
        is_too_high = kind == Obstacle.TOO_HIGH
        lead = (
            f"{hangers} {are} {'too high for the joist' if is_too_high else f'not allowed ({violated.title.lower()})'}"
        )
        detail = violated.detail + (f" ({violated.clause})" if violated.clause else "")
    else:
        lead = f"{hangers} {have} no capacity for these loads and conditions"
    return f"{lead}. {example}: {textwrap.shorten(detail or '', LONGEST_EXAMPLE, placeholder=' …').rstrip('.')}."


def no_such_width(warehouse: Warehouse, search: Search) -> str:
    """That no wanted hanger has the joist's width, and which widths come nearest."""
    catalogue, width = catalogue_of(warehouse), search.joist.width_mm
    filters = {name: value for name, value in search.filters.items() if name != "nailing"}
    widths = {
        end
        for hanger in catalogue.hangers.values()
        if hanger.doc_id in catalogue.current and all(getattr(hanger, name) == one for name, one in filters.items())
        for end in (hanger.width_mm, hanger.width_min_mm, hanger.width_max_mm)
        if end
    }
    nearest = (
        max((one for one in widths if one < width), default=0),
        min((one for one in widths if one > width), default=0),
    )
    kind = " and ".join(f"{name} = {value}" for name, value in search.filters.items())
    told = " and ".join(f"{one:g}" for one in nearest if one and not search.nailing)
    advice = f" The nearest hangers are {told} mm wide." if told else ""
    return f"No hanger{' with ' + kind if kind else ''} takes a joist {width:g} mm wide.{advice}"
