"""What a column of a schedule holds, told from its heading."""

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from typing import Literal

from hangerdb.warehouse.design.standards import DIRECTIONS, symbols
from hangerdb.warehouse.schedule.headings import UNKNOWN, field_of, glossary, split_unit, terms_of
from hangerdb.warehouse.schedule.quantities import (
    DENSITY,
    FORCES,
    KILONEWTON,
    MILLIMETRE,
    NEWTON,
    PLAIN,
    SPREAD_LOADS,
    Units,
)
from hangerdb.warehouse.schedule.sheets import Cell
from hangerdb.warehouse.schedule.vocabulary import key, listed, words

LOADS = (*DIRECTIONS, "load")
"""`load` acts downward, unless a column `direction` says otherwise."""
LOAD_PARTS = ("dead", "imposed", "unfactored")
"""Characteristic loads. They do no harm where the downward design load is seen to come from them."""
FASTENER_CAPACITIES = ("fv", "fax", "header_fv", "header_fax")
MEASURES = tuple(
    name for name, one in symbols().items() if one.limits and one.unit == "mm" and name[1:] and name != "pitch"
)
"""The inputs of `--set` that can have a column of their own, such as `seat`. A column `pitch` is the roof's."""
RESULT_PREFIX = "Check: "
"""Begins the headings that the results workbook adds. They are passed over when that workbook is checked again."""

UNITS: dict[str, Units] = {
    **dict.fromkeys((*LOADS, *LOAD_PARTS, "anchor_shear", "anchor_tension"), KILONEWTON),
    **dict.fromkeys(("blank", "width", "height", "joist_below", "lateral_at", *MEASURES), MILLIMETRE),
    **dict.fromkeys(("joist_width", "joist_height", "header_width", "header_height"), MILLIMETRE),
    **dict.fromkeys(FASTENER_CAPACITIES, NEWTON),
    **dict.fromkeys(("density", "header_density"), DENSITY),
    **dict.fromkeys(("gamma_m", "gamma_m_steel", "k_mod", "plies"), PLAIN),
}
"""The fields that hold a number. The others hold text."""

Kind = Literal["unknown", "remarks", "labels", "cases", "capacities", "spread", "skew", "ignored"]
"""What an unread column is. It says how far its cells are trusted: a bare number does no harm among labels."""

MAY_HOLD_A_LOAD = "may hold a load"
NAMES = ("hanger", "product", "hanger_or_id")
"""The fields that may name the hanger. The first of them that a table has does."""
_LABELS = {"place", "unit", "figure", "length", "quantity", "id", "number", "code", "size", "member"}
_BESIDE_LABELS = {"name", "product", "joist", "hanger", "header", "connection", "manufacturer", "greatest", "required"}
_BESIDE_LABELS |= {"total", "angle", "class", "support"}
_LOAD_TERMS = {"load", "design_load", "vertical", "characteristic", "dead", "imposed", "wind", "tension", *DIRECTIONS}
_LOAD_TERMS |= {"across", "rd", "rk"}
_BESIDE_A_CAPACITY = {"hanger", "design", "characteristic", "symbol", "rk", "rd", "fv", "vertical", "z", *DIRECTIONS}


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


@lru_cache(maxsize=4096)
def column(heading: str) -> Column:
    """The meaning of a heading."""
    if heading.startswith(RESULT_PREFIX):
        return Column(heading, kind="ignored")
    name, unit = split_unit(heading)
    terms = set(terms_of(name))
    if unit in SPREAD_LOADS and terms <= {"load", "spread", "dead", "imposed", "design", "characteristic", "place"}:
        return Column(heading, kind="spread", is_figure=True)
    field = field_of(name, unit) or next((one for one in MEASURES if symbols()[one].is_called(name)), None)
    if field and (field in UNITS or unit not in FORCES):
        return Column(heading, field, unit)
    if "/" in name and not unit and terms_of(name)[-1:] in (("rd",), ("capacity",)):
        return Column(heading, kind="labels", is_figure=True)
    if kind := _kind(terms, unit):
        return Column(heading, kind=kind, is_figure=kind == "capacities")
    said = words(name)
    is_compound = any(word.endswith(("kraft", "last", "lasten", "load", "loads")) for word in said)
    if unit in FORCES | SPREAD_LOADS or terms & _LOAD_TERMS or listed("loads", "everyday_loads").intersection(said):
        return Column(heading, doubt=MAY_HOLD_A_LOAD)
    if "offset" in terms:
        return Column(heading, doubt="may give a gap or an eccentricity, which the check does not take")
    if _holds_labels(terms_of(name), unit):
        return Column(heading, kind="labels", is_figure=bool(unit or terms & {"figure", "length"}))
    if is_compound:
        return Column(heading, doubt=MAY_HOLD_A_LOAD)
    meant = "fire" if "fire" in terms else _misspelt(name)
    return Column(heading, doubt=meant and f"may mean {meant}")


def _kind(terms: set[str], unit: str | None) -> Kind | None:
    if "capacity" in terms and terms - {"capacity"} <= _BESIDE_A_CAPACITY:
        return "capacities"
    if unit in FORCES | SPREAD_LOADS:
        return None
    if "remark" in terms:
        return "remarks"
    if ("skew" in terms or "angle" in terms) and not terms & {"place", "figure"}:
        return "skew"
    is_case = "case" in terms or terms == {"load", "product"}
    beside = {"case", "load", "product", "design", "greatest", "number", "name"}
    return "cases" if is_case and terms <= beside else None


def _holds_labels(terms: Sequence[str], unit: str | None) -> bool:
    """A place must stand among harmless words: `Grid line` does, `Minor axis` not. `Element ID` is by its ending."""
    if {"fastener", "bolts", "timber", "density", "below", "at"}.intersection(terms) or unit in DENSITY:
        return False
    is_measure = {"figure", "quantity"}.intersection(terms) and terms.count(UNKNOWN) < 2
    if unit or is_measure or (len(terms) > 1 and terms[-1] in ("id", "number", "code")):
        return True
    return bool(_LABELS.intersection(terms)) and set(terms) <= _LABELS | _BESIDE_LABELS


def _misspelt(name: str) -> str | None:
    """The field that changes a result and whose heading is nearly this one."""
    if UNKNOWN not in terms_of(name):
        return None
    spellings = [spelling for spelling in glossary() if len(spelling) > 4 and spelling[0] == key(name)[:1]]
    close = get_close_matches(key(name), spellings, n=1, cutoff=0.8)
    field = field_of(close[0]) if close else None
    return None if field in ("id", "quantity", "manufacturer", "product") else field


def is_header(cells: Sequence[Cell], *, surely: bool = False) -> bool:
    """Whether the row names the hanger's column and another that is known, or else the joist's and a load's.

    `Hanger ref` may be the hanger's name or its mark, so it does not make a header `surely`.
    """
    fields = {_field(cell) for cell in cells if isinstance(cell, str) and cell} - {None}
    if fields & {"joist", "joist_width"} and fields.intersection(LOADS):
        return True
    return bool(fields.intersection(NAMES[:2] if surely else NAMES)) and len(fields) > 1


@lru_cache(maxsize=4096)
def _field(heading: str) -> str | None:
    return field_of(*split_unit(heading))
