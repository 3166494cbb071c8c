"""Say in a few sentences why no hanger was found, and what holds for those that were."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from enum import IntEnum
from itertools import filterfalse

from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design.standards import symbols
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.warehouse.selection.choices import MENDED, Choice, Search
from hangerdb.warehouse.selection.ranking import merit

MOST_REASONS = 3
SIZE_REQUIREMENTS = ("joist_height", "joist_width", "hanger_height", "top_nail")
"""Most hangers of any width fail these. That is worth saying only if there is little else to say."""


class Obstacle(IntEnum):
    """What keeps a hanger from being offered, the nearest miss first."""

    FLAGGED = 1
    TOO_WEAK = 2
    UNMEASURED = 3
    NOT_ALLOWED = 4
    NO_CAPACITY = 5
    WRONG_SIZE = 6


def obstacle(choice: Choice) -> Obstacle:
    """The kind of reason for which a hanger is left out."""
    if choice.verdict in ("flagged", "fails"):
        return Obstacle.FLAGGED if choice.verdict == "flagged" else Obstacle.TOO_WEAK
    if choice.refused_by:
        return Obstacle.WRONG_SIZE if choice.refused_by in SIZE_REQUIREMENTS else Obstacle.NOT_ALLOWED
    return Obstacle.UNMEASURED if to_measure(choice) else Obstacle.NO_CAPACITY


def to_measure(choice: Choice) -> list[str]:
    """The inputs that would give it a capacity; none if it also lacks one that the user cannot give."""
    return choice.missing if all(symbols()[name].limits for name in choice.missing) else []


def reasons(left_out: Iterable[Choice]) -> list[str]:
    """The obstacles that matter most, each with the number of hangers and the one that came nearest."""
    nearest: dict[str, Choice] = {}
    for choice in sorted(left_out, key=lambda one: (obstacle(one), _excess(one), merit(one))):
        nearest.setdefault(choice.hanger, choice)
    groups: dict[tuple[Obstacle, str | None], list[Choice]] = defaultdict(list)
    for choice in nearest.values():
        kind = obstacle(choice)
        groups[kind, choice.refused_by if kind == Obstacle.NOT_ALLOWED else None].append(choice)
    ranked = sorted(groups.items(), key=lambda group: (group[0][0], -len(group[1])))
    return [_sentence(kind, concerned) for (kind, _), concerned in ranked[:MOST_REASONS]]


def _excess(choice: Choice) -> float:
    return (choice.utilisation or float("inf")) if choice.verdict == "fails" else 0


def _sentence(kind: Obstacle, concerned: Sequence[Choice]) -> str:
    count, first = len(concerned), concerned[0]
    hangers, are = ("1 hanger", "is") if count == 1 else (f"{count} hangers", "are")
    if kind == Obstacle.TOO_WEAK:
        how = (first.excluded or "").removeprefix("too weak: ")
        return f"{hangers} {are} too weak. The nearest is {first.hanger}, {first.nailing} nailing: {how.rstrip('.')}."
    if kind == Obstacle.UNMEASURED:
        needs = Counter(tuple(one.missing) for one in concerned).most_common(1)[0][0]
        example = next(one for one in concerned if tuple(one.missing) == needs)
        words = "; ".join(symbols()[name].description for name in needs)
        return f"{hangers} cannot be calculated from the ETA's tables alone. {example.hanger} needs: {words}."
    usual = Counter(one.reason for one in concerned).most_common(1)[0][0]
    example = (
        next(one for one in concerned if one.reason == usual) if kind != Obstacle.WRONG_SIZE else _lowest(concerned)
    )
    lead = {
        Obstacle.FLAGGED: f"{hangers} would carry the loads, but {are} flagged",
        Obstacle.NOT_ALLOWED: f"{hangers} {are} not allowed in this connection",
        Obstacle.NO_CAPACITY: f"{hangers} {'has' if count == 1 else 'have'} no capacity for these loads and conditions",
        Obstacle.WRONG_SIZE: f"{hangers} {are} too high for the joist",
    }[kind]
    return f"{lead}. {example.hanger}{', for example' if count > 1 else ''}: {(example.reason or '').rstrip('.')}."


def _lowest(concerned: Sequence[Choice]) -> Choice:
    return min(concerned, key=lambda one: one.height_mm or float("inf"))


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


def still_to_check(choices: Iterable[Choice]) -> dict[str | None, list[str]]:
    """The requirements that were not checked for some of these hangers, by the input that would settle them."""
    found: dict[str | None, dict[str, None]] = defaultdict(dict)
    for one in choices:
        for requirement in one.requirements:
            if requirement.outcome == "not_checked":
                found[requirement.needs][requirement.title.lower()] = None
    return {needs: list(titles) for needs, titles in found.items()}


def notes_by_maker(choices: Iterable[Choice]) -> dict[str, list[str]]:
    """The notes on these choices, each with the makers that it concerns. Mended values are told in `remark`."""
    found: dict[str, dict[str, None]] = {}
    for one in choices:
        for note in filterfalse(MENDED.search, one.notes):
            found.setdefault(note, {})[one.manufacturer or ""] = None
    return {note: list(makers) for note, makers in found.items()}
