"""What each column of a schedule holds, told from its heading."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from typing import Literal

from hangerdb.pipeline.errors import HangerdbError
from hangerdb.warehouse.design.standards import DIRECTIONS, symbols
from hangerdb.warehouse.schedule.quantities import (
    DENSITY,
    KILONEWTON,
    KNOWN_UNITS,
    MILLIMETRE,
    NEWTON,
    PLAIN,
    Units,
    unit_name,
)
from hangerdb.warehouse.schedule.sheets import Cell
from hangerdb.warehouse.schedule.vocabulary import field_of, headings, key, listed, values, words

LOADS = (*DIRECTIONS, "load")
"""`load` acts downward, unless a column `direction` says otherwise."""
FASTENER_CAPACITIES = ("fv", "fax", "header_fv", "header_fax")
MEASURES = tuple(name for name, one in symbols().items() if one.limits and one.unit == "mm" and len(name) > 1)
"""The inputs of `--set` that can have a column of their own, such as `seat`."""
RESULT_PREFIX = "Check: "
"""Begins the headings that the results workbook adds. They are passed over when that workbook is checked again."""

UNITS: dict[str, Units] = {
    **dict.fromkeys((*LOADS, "anchor_shear", "anchor_tension"), KILONEWTON),
    **dict.fromkeys(("blank", "width", "height", "joist_below", "lateral_at", *MEASURES), MILLIMETRE),
    **dict.fromkeys(("joist_width", "joist_height", "header_width", "header_height"), MILLIMETRE),
    **dict.fromkeys(FASTENER_CAPACITIES, NEWTON),
    **dict.fromkeys(("density", "header_density"), DENSITY),
    **dict.fromkeys(("gamma_m", "gamma_m_steel"), PLAIN),
}
"""The fields that hold a number. The others hold text."""

Kind = Literal["unknown", "remarks", "labels", "ignored"]
"""What an unread column is. It says how far its cells are trusted: a bare number does no harm among labels."""

_LONGEST_HEADING = 60
_UNIT_AT_END = re.compile(
    r"(.+?)(?:\s*[(\[]([^()\[\]]*)[)\]]|(?:\s+(?:in|en|i)\s+|[\s_/,]+)(kg[/_]m[3³]|[a-z]+))\s*[:*]?"
)
_LOAD_COMPOUND = re.compile(r".{3,}(?:kraft|krafte|last|lasten|load|loads)")


@dataclass(frozen=True)
class Column:
    """One column. The check reads it if it has a field."""

    heading: str
    field: str | None = None
    unit: str | None = None
    kind: Kind = "unknown"
    doubt: str | None = None
    """Why any value in this unknown column keeps its row from being checked."""
    is_figure: bool = False
    """Whether its numbers are measures, such as spans or prices."""


def split_unit(heading: str) -> tuple[str, str | None]:
    """`Down [kN]`, `down_kn` and `Down in kN` are `down` and `kn`. Other text in brackets stays in the name."""
    is_whole = key(heading) in headings() or len(heading) > 2 * _LONGEST_HEADING
    match = None if is_whole else _UNIT_AT_END.fullmatch(heading.casefold())
    unit = unit_name(match[2] or match[3] or "") if match else None
    if match and unit in ("", "-"):
        return match[1], None
    return (match[1], unit) if match and unit in KNOWN_UNITS else (heading, None)


@lru_cache(maxsize=4096)
def column(heading: str) -> Column:
    """The meaning of a heading."""
    if heading.startswith(RESULT_PREFIX):
        return Column(heading, kind="ignored")
    name, unit = split_unit(heading)
    if field := field_of(name) or next((one for one in MEASURES if symbols()[one].is_called(name)), None):
        return Column(heading, field, unit)
    found = set(words(name))
    is_force = unit is not None and unit not in MILLIMETRE and unit not in DENSITY
    if found & listed("remarks") and not is_force:
        return Column(heading, kind="remarks")
    if is_force or found & listed("loads", "everyday_loads") or any(map(_LOAD_COMPOUND.fullmatch, found)):
        return Column(heading, doubt="may hold a load")
    if _holds_labels(words(name)):
        return Column(heading, kind="labels", is_figure=bool(found & listed("figures")))
    meant = "fire" if found & listed("fire") else _misspelt(name)
    return Column(heading, doubt=meant and f"may mean {meant}")


def _holds_labels(said: list[str]) -> bool:
    """All words must be harmless: `Grid line` is, but `Minor axis` is not. `Element ID` is by its ending."""
    known = {word for word in said if word in listed("places", "figures") or headings().get(word) == "quantity"}
    if known and set(said) - known <= listed("fillers"):
        return True
    is_identifier = bool(said) and (said[-1] in listed("identifiers") or said[-1].endswith("nummer"))
    return is_identifier and not any(headings().get(word) in ("fastener", "bolts", "timber") for word in said)


def _misspelt(name: str) -> str | None:
    """The field that changes a result and whose heading is nearly this one."""
    known = headings() | values("direction")
    close = get_close_matches(key(name), [spelling for spelling in known if len(spelling) > 3], n=1, cutoff=0.8)
    return known[close[0]] if close and known[close[0]] not in ("id", "quantity", "manufacturer", "product") else None


def is_header(cells: Sequence[Cell]) -> bool:
    """Whether the row names the hanger's column and another that is known, or else the joist's and a load's."""
    texts = (cell for cell in cells if isinstance(cell, str) and 0 < len(cell) < _LONGEST_HEADING)
    fields = {_field(text) for text in texts} - {None}
    if fields & {"joist", "joist_width"} and fields.intersection(LOADS):
        return True
    return bool(fields & {"hanger", "product"}) and len(fields) > 1


@lru_cache(maxsize=4096)
def _field(heading: str) -> str | None:
    return field_of(split_unit(heading)[0])


def columns(names: Sequence[str], ignore: Collection[str], where: str) -> list[Column]:
    """The columns under a header. One that cannot be used as a whole is an error, which begins with `where`."""
    found = [Column(name, kind="ignored") if is_named(name, ignore) else column(name) for name in names]
    found = _one_for_each_field(found, where)
    for one in found:
        allowed = UNITS.get(one.field or "", MILLIMETRE)
        if one.unit and one.unit not in allowed:
            units = " or ".join(allowed) or "left out"
            raise HangerdbError(f"{where}: column {one.heading!r}: the unit must be {units}")
    if not any(one.field in LOADS for one in found):
        raise HangerdbError(
            f"{where}: a schedule needs the column hanger and one of {', '.join(DIRECTIONS)} (design loads in kN). "
            f"It has: {', '.join(filter(None, names))}"
        )
    return found


def is_named(heading: str, names: Collection[str]) -> bool:
    """Whether one of the names is this heading, with or without its unit."""
    return any(key(name) in (key(heading), key(split_unit(heading)[0])) for name in names)


def _one_for_each_field(found: list[Column], where: str) -> list[Column]:
    """Of two labels the first is read. A `type` or `article` is the hanger, unless another column is."""
    names = [one for one in found if one.field == "hanger"]
    hanger = next((one for one in names if key(one.heading) == "hanger"), None)
    seen: dict[str, Column] = {}
    result = []
    for one in found:
        is_second_label = one.field in ("id", "quantity", "manufacturer") and one.field in seen
        is_second_name = (one.field == "product" and names) or (one.field == "hanger" and hanger and one != hanger)
        if is_second_label or is_second_name:
            one = Column(one.heading, kind="labels")
        elif one.field == "product":
            one = Column(one.heading, "hanger", one.unit)
        if one.field in seen:
            raise HangerdbError(
                f"{where}: the columns {seen[one.field].heading!r} and {one.heading!r} both give {one.field}. "
                "Remove one, or name it with --ignore."
            )
        if one.field:
            seen[one.field] = one
        result.append(one)
    return result
