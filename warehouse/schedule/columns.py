"""What each column of a schedule holds, told from its heading."""

import re
import tomllib
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import NamedTuple

from hangerdb.pipeline.errors import HangerdbError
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

DIRECTIONS = ("down", "up", "lateral", "axial")
LOADS = (*DIRECTIONS, "load")
"""`load` acts downward, unless a column `direction` says otherwise."""

UNITS: dict[str, Units] = {
    **dict.fromkeys(LOADS, KILONEWTON),
    **dict.fromkeys(("blank", "width", "height", "joist_width", "joist_height"), MILLIMETRE),
    **dict.fromkeys(("fv", "fax", "header_fv", "header_fax"), NEWTON),
    **dict.fromkeys(("density", "header_density"), DENSITY),
    "gamma_m": PLAIN,
}
"""The fields that hold a number. The others hold text."""

_AROUND_A_DIRECTION = frozenset({"design", "load", "force", "f", "d", "ed", "fd", "fed", "uls"})
_UNIT_AT_END = re.compile(r"(.+?)(?:\s*[(\[]([^()\[\]]*)[)\]]|(?:\s+in\s+|[\s_/,]+)(kg[/_]m[3³]|[a-z]+))\s*[:*]?")
_LETTERS = str.maketrans({"æ": "ae", "ø": "o"})


class Vocabulary(NamedTuple):
    """The content of headings.toml."""

    fields: dict[str, str]
    notes: frozenset[str]
    loads: frozenset[str]


@dataclass(frozen=True)
class Column:
    """One column. It has a field that the check reads, or a doubt, or it is a note."""

    heading: str
    field: str | None = None
    unit: str | None = None
    doubt: str | None = None
    """Why any value in this unknown column keeps its row from being checked."""
    is_note: bool = False
    """Known to hold nothing for the check. In other unknown columns a number may be a load."""


@cache
def _vocabulary() -> Vocabulary:
    words = tomllib.loads(Path(__file__).with_name("headings.toml").read_text(encoding="utf-8"))
    fields = {"".join(_words(text)): field for field, texts in words["columns"].items() for text in texts.split(",")}
    return Vocabulary(fields, frozenset(words["notes"].split()), frozenset(words["loads"].split()))


def _words(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", text.strip().casefold()).translate(_LETTERS)
    return re.findall(r"[^\W_]+|^#$", "".join(sign for sign in plain if not unicodedata.combining(sign)))


def field_of(name: str) -> str | None:
    """The field that a word names, if any."""
    fields, words = _vocabulary().fields, _words(name)
    core = fields.get("".join(word for word in words if word not in _AROUND_A_DIRECTION))
    return fields.get("".join(words)) or (core if core in DIRECTIONS else None)


def _split_unit(heading: str) -> tuple[str, str | None]:
    """`Down [kN]`, `down_kn` and `Down in kN` are `down` and `kn`. Other text in brackets stays in the name."""
    match = _UNIT_AT_END.fullmatch(heading.casefold())
    unit = unit_name(match[2] or match[3] or "") if match else None
    if match and unit in ("", "-"):
        return match[1], None
    return (match[1], unit) if match and unit in KNOWN_UNITS else (heading, None)


def column(heading: str) -> Column:
    """The meaning of a heading."""
    name, unit = _split_unit(heading)
    if field := field_of(name):
        return Column(heading, field, unit)
    vocabulary, words = _vocabulary(), _words(name)
    is_force = unit is not None and unit not in MILLIMETRE and unit not in DENSITY
    if is_force or vocabulary.loads.intersection(words):
        return Column(heading, doubt="may hold a load")
    if vocabulary.notes.intersection(words):
        return Column(heading, is_note=True)
    spellings = [spelling for spelling in vocabulary.fields if len(spelling) > 3]
    close = get_close_matches("".join(words), spellings, n=1, cutoff=0.75)
    if close and vocabulary.fields[close[0]] != "id":
        return Column(heading, doubt=f"may mean {vocabulary.fields[close[0]]}")
    return Column(heading)


def is_header(cells: Sequence[Cell]) -> bool:
    """Whether the row names the hanger's column and another that is known."""
    fields = {field_of(_split_unit(cell)[0]) for cell in cells if isinstance(cell, str) and 0 < len(cell) < 60}
    return "hanger" in fields and len(fields - {None}) > 1


def columns(headings: Sequence[str], ignore: Collection[str], where: str) -> list[Column]:
    """The columns under a header. One that cannot be used as a whole is an error, which begins with `where`."""
    ignored = {"".join(_words(name)) for name in ignore}
    found = [Column(heading, is_note=True) if _is_named(heading, ignored) else column(heading) for heading in headings]
    found = _one_for_each_field(found, where)
    for one in found:
        allowed = UNITS.get(one.field or "", MILLIMETRE)
        if one.unit and one.unit not in allowed:
            units = " or ".join(allowed) or "left out"
            raise HangerdbError(f"{where}: column {one.heading!r}: the unit must be {units}")
    fields = {one.field for one in found}
    if "hanger" not in fields or not fields.intersection(LOADS):
        raise HangerdbError(
            f"{where}: a schedule needs the column hanger and one of {', '.join(DIRECTIONS)} (design loads in kN). "
            f"It has: {', '.join(filter(None, headings))}"
        )
    return found


def _is_named(heading: str, names: Collection[str]) -> bool:
    return any("".join(_words(text)) in names for text in (heading, _split_unit(heading)[0]))


def _one_for_each_field(found: list[Column], where: str) -> list[Column]:
    """Of two labels the first is the id, and beside `hanger` a `type` is a note. Other doubles are an error."""
    has_hanger = any(_words(one.heading) == ["hanger"] for one in found)
    seen: dict[str, Column] = {}
    result = []
    for one in found:
        second_label = one.field == "id" and "id" in seen
        if second_label or (one.field == "hanger" and has_hanger and _words(one.heading) != ["hanger"]):
            one = Column(one.heading, is_note=True)
        elif one.field and seen.setdefault(one.field, one) is not one:
            raise HangerdbError(
                f"{where}: the columns {seen[one.field].heading!r} and {one.heading!r} both give {one.field}. "
                "Remove one, or name it with --ignore."
            )
        result.append(one)
    return result
