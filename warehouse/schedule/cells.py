"""What a cell gives, in a column that is read."""

import re
from contextlib import suppress
from datetime import date
from typing import Any

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.design.conditions import checked
from hangerdb.warehouse.design.demand import nailing_of
from hangerdb.warehouse.design.standards import DIRECTIONS
from hangerdb.warehouse.schedule.columns import LOAD_PARTS, UNITS, Column
from hangerdb.warehouse.schedule.mentions import has_number, is_i_joist
from hangerdb.warehouse.schedule.quantities import quantity
from hangerdb.warehouse.schedule.sheets import Cell, Unreadable, text_of
from hangerdb.warehouse.schedule.vocabulary import in_english, key, listed, short_under, words

STRONGEST_NAIL_N = 4000
NAIL_COUNTS = ("nails", "joist_nails", "header_nails")

_COUNT = re.compile(r"(\d{1,6}(?=[.,]0+\b)|[1-9]\d{0,2}[.,'’ ]\d{3}|\d{1,6})(?:[.,]0+)? ?([^\W\d]*)\.?")
_NAILS = re.compile(
    r"(?P<count>\d{1,3}(?: ?\+ ?\d{1,3})?)(?:(?: ?(?:x|×|-|/|no\.?|nr\.?|stk\.?) ?| )(?P<nail>.*\d.*))?"
)
_SECTION = re.compile(r"\d ?(?:[cm]m)? ?(?:[x×*/]|by) ?\d", re.IGNORECASE)
_GRADE = re.compile(r"\b(?:C\d\d|GL ?\d\d ?[hc]|LVL)\b", re.IGNORECASE)
_SPACING = re.compile(
    r"(?:@|\bat\b|\be ?=|\bc/c|\bcc)\s*[\d.,]+ ?(?:[cm]?m)? ?(?:c/c|cc|crs|ctrs|centres)?\.?", re.IGNORECASE
)
_MARK = re.compile(r"[A-Za-z]{1,2}[-. ]?\d\d?(?:\.\d+)?[a-z]?|[BJ]-?\d{3}")
_OR_SIMILAR = re.compile(
    r"[ ,(]+(?:or (?:approved )?(?:similar|equal|equivalent)|o\.e\.|oder gleichw|o\. ?glw|ou [ée]quiv|eller tilsv)\D*$",
    re.IGNORECASE,
)
_RELATED = {
    "fixing": ("nailing", "fastener", "bolts", "support"),
    "fastener": ("nailing",),
    "nailing": ("fastener",),
    "steel": ("timber",),
}
"""What else a column is used for: `Material` may hold C24, and `Nails` may hold `full`."""


def values_of(one: Column, cell: Cell, mark: str | None) -> dict[str, Any]:
    """What a cell gives, by field. A member that is named by its mark, such as `B12`, gives nothing."""
    name, text = one.field or "", text_of(cell)
    if name == "quantity":
        return {name: _count(text)}
    if isinstance(cell, Unreadable):
        raise UsageError(cell.reason)
    # A joist always bears down, so there n/a is "not available" rather than "not applicable".
    if name in (*DIRECTIONS, *LOAD_PARTS) and key(text) in listed("no_load") and (name, key(text)) != ("down", "na"):
        return {}
    if name in UNITS:
        return {name: _number(one, cell, mark)}
    if name in ("joist", "header", "support"):
        return _member(name, text, one.unit)
    if name in ("hanger", "id"):
        return {name: _OR_SIMILAR.sub("", text) if name == "hanger" else text}
    if name in NAIL_COUNTS or name.endswith("fastener"):
        return _nails(one, text)
    return _word(name, one.heading, text)


def _count(text: str) -> int | None:
    count = _COUNT.fullmatch(text)
    return int(re.sub(r"\D", "", count[1])) if count and key(count[2]) in listed("counts") | {""} else None


def _member(name: str, text: str, unit: str | None) -> dict[str, str]:
    """A cross-section, and the timber that may stand beside it: `45x195 C24`."""
    if name != "joist" and _is_valid("support", text):
        return {"support": in_english("support", text).casefold()}
    member = "joist" if name == "joist" else "header"
    timber = _GRADE.search(text)
    grade = {"timber" if name == "joist" else "header_timber": timber[0]} if timber else {}
    size = _SPACING.sub("", in_english("timber", _GRADE.sub("", text)) if timber else text).strip(" ,()")
    if _SECTION.search(size):
        return {member: f"{size} {unit}" if unit and size[-1:].isdigit() else size} | grade
    is_other = is_i_joist(text) or listed("not_timber").intersection(re.findall("[a-z]+", " ".join(words(text))))
    is_mark = _MARK.fullmatch(size) or not (re.search(r"\d", size) if name == "joist" else has_number(size))
    if is_other or not is_mark:
        return {name: text}
    return {}


def _nails(one: Column, text: str) -> dict[str, Any]:
    """A fastener, their number, or both: `20 no. 4.0x40`."""
    name = one.field or ""
    side = "header" if name.startswith("header") else "joist" if name.startswith("joist") else ""
    field = "header_fastener" if side == "header" else "fastener"
    whole = _count(text)
    found = _NAILS.fullmatch(text.casefold())
    if whole is None and not (found and (not found["nail"] or _is_valid(field, found["nail"]))):
        return _word(field, one.heading, text)
    count = whole if whole is not None else sum(map(int, found["count"].split("+"))) if found else 0
    nail = {field: in_english(field, found["nail"])} if whole is None and found and found["nail"] else {}
    return {f"{side}_nails".lstrip("_"): count} | nail


def _number(one: Column, cell: str | float | date, mark: str | None) -> float:
    name, text = one.field or "", text_of(cell)
    if name in ("lateral", "axial") and isinstance(cell, str):
        cell = re.sub(r"^(?:±|\+/?-) ?", "", cell)
    value = quantity(cell, UNITS[name], one.unit, mark)
    # F_v and F_ax are also what engineers call the loads on a connection.
    is_bare = name in ("fv", "fax") and not re.search("rk|nail", key(one.heading))
    if is_bare and (one.unit == "kn" or "kn" in text.casefold() or value > STRONGEST_NAIL_N):
        raise UsageError(
            f"{text} may be a load, or what one nail carries. For a load, name the column down, up, lateral or axial. "
            f"For the nail, name it {name.capitalize()},Rk"
        )
    return value


def _word(name: str, heading: str, text: str) -> dict[str, str]:
    if name in _RELATED and not _is_valid(name, text):
        name = next((other for other in _RELATED[name] if _is_valid(other, text)), name)
    word = in_english(name, text)
    if name == "fire" and word not in ("yes", "no", "1", "0"):
        raise UsageError(f"the only fire class that can be checked is R30. Write R30, yes or no; not {text!r}")
    if name == "duration" and (under := short_under(key(text))):
        if not under.intersection(words(heading)):
            raise UsageError(f"{text!r} can stand for more than one duration. Write it out")
        word = "short"
    return {name: word}


def _is_valid(name: str, text: str) -> bool:
    with suppress(UsageError):
        word = in_english(name, text)
        return bool(nailing_of(word) if name == "nailing" else checked(name, word))
    return False
