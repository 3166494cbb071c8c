"""Numbers and ranges as ETAs print them. What could be two numbers is never read as one."""

import re
from collections.abc import Iterable
from functools import lru_cache
from math import isfinite, log
from statistics import median
from typing import NamedTuple

SLACK_MM = 6.0
"""How far 2 H + B may lie from the blank. Some ETAs tabulate a blank 5 mm off its name."""
DASHES = "-‐‑‒–—―−"
_TO_HYPHEN = str.maketrans(dict.fromkeys(DASHES, "-"))
_FOOTNOTE = re.compile(r"\^\{[^{}]*\}|[⁰¹²³⁴⁵⁶⁷⁸⁹]+⁾?|\^?\(?\*+\)?|[†‡]")
_UNIT = re.compile(r"(?<=\d) ?[\[(]?(mm|kN|N|kg/m3?|MPa|pcs\.?)[\])]?$")
_NUMBER = re.compile(
    r"""(?P<sign>-?)(?:
        (?P<whole>[0-9]{1,15})(?:[.,](?P<part>[0-9]{1,15}))?
      | (?P<groups>[1-9][0-9]{0,2}(?P<gap>[ '’.,])[0-9]{3}(?:(?P=gap)[0-9]{3}){0,3})
        (?:(?!(?P=gap))[.,](?P<rest>[0-9]{1,15}))?
    )""",
    re.VERBOSE,
)
_SIMPLE = re.compile(r"[0-9]{1,9}(?:[.,]([0-9]{1,2}))?")
_NONE = re.compile(r"[- ]+|/|n[./]?a\.?", re.IGNORECASE)
_SPECKS = "_'’`\"|~;:·• "
# Left out: letters that may be a misread digit (l, O, S, B, ...) or tell sizes apart (620a, 620b, 4X).
_STRAY_END = re.compile(r"(?<=[0-9])[.,]$|(?<=[.,][0-9]{2})[cefhkmnprtuvwy]$")
_ONE = r"[0-9]+(?:[.,][0-9]+)?"
_SYMBOL = r"[A-Za-z][A-Za-z0-9_{}]*"
_BETWEEN = re.compile(
    rf"(?:(?:from|von|de|fra|min\.?) ?)?({_ONE}) ?(?:mm ?)?"
    rf"(?:-+|-:-|\.{{2,3}}|…|÷|(?:up )?to|bis|til|à|a|[,;/]? ?max\.?|(?:≤|<=|<) ?{_SYMBOL} ?(?:≤|<=|<))"
    rf" ?({_ONE})",
    re.IGNORECASE,
)


class Number(NamedTuple):
    """A number as read from a cell."""

    value: float
    decimals: int = 0
    """Digits printed after the decimal mark."""
    stray: bool = False
    """Characters had to be dropped: `5_`, `24,68e`."""
    grouped: float | None = None
    """The other reading, where the mark could also set off thousands: 1234 for `1,234`."""


class Range(NamedTuple):
    """From `low` to `high`. One number is a range of no length."""

    low: float
    high: float
    swapped: bool = False
    """The greater end was printed first."""


@lru_cache(maxsize=1 << 16)
def bare(text: str) -> str:
    """The text without footnote marks, with plain spaces and hyphens."""
    return " ".join(_FOOTNOTE.sub(" ", text).translate(_TO_HYPHEN).split())


def is_dash(text: str) -> bool:
    """Whether a cell says "there is none", which an empty cell does not."""
    return bool(_NONE.fullmatch(bare(text)))


def is_empty(text: str) -> bool:
    """Whether a cell holds nothing, or only specks."""
    return not bare(text).strip(_SPECKS + ".,")


@lru_cache(maxsize=1 << 16)
def parse_number(text: str) -> Number | None:
    """The one number in the text, else None: `4,5` is 4.5, `1 234` is 1234, `20 20` is none."""
    if simple := _SIMPLE.fullmatch(text):  # Nearly every cell.
        return Number(float(text.replace(",", ".")), len(simple[1] or ""))
    plain = _UNIT.sub("", bare(text))
    clean = _STRAY_END.sub("", plain.strip(_SPECKS))
    match = _NUMBER.fullmatch(clean)
    if match is None:
        return None
    whole = match["whole"] or match["groups"].replace(match["gap"], "")
    part = match["part"] or match["rest"] or ""
    ambiguous = match["part"] and len(part) == 3 and len(whole) <= 3 and whole[0] != "0"
    grouped = float(match["sign"] + whole + part) if ambiguous else None
    return Number(float(f"{match['sign']}{whole}.{part}"), len(part), clean != plain, grouped)


@lru_cache(maxsize=1 << 16)
def number(text: str) -> float | None:
    """The value of `parse_number`, for telling what a cell is. `1,234` counts as 1.234."""
    parsed = parse_number(text)
    return None if parsed is None else parsed.value


def parse_range(text: str) -> Range | None:
    """`38-79`, `38 to 79`, `38 ≤ B ≤ 79`, `38...79` or one number, else None."""
    if single := parse_number(text):
        return Range(single.value, single.value)
    match = _BETWEEN.fullmatch(_UNIT.sub("", bare(text)).strip(_SPECKS))
    if match is None:
        return None
    first, second = (float(end.replace(",", ".")) for end in match.groups())
    return Range(min(first, second), max(first, second), first > second) if isfinite(first + second) else None


def settle(ambiguous: Number, column: Iterable[Number], limits: tuple[float, float] | None = None) -> float | None:
    """The one reading of `1,234` that its column's limits or its other numbers allow, else None."""
    readings = [ambiguous.value] if ambiguous.grouped is None else [ambiguous.value, ambiguous.grouped]
    if limits:
        readings = [reading for reading in readings if limits[0] <= reading <= limits[1]]
    sizes = [log(other.value) for other in column if other.grouped is None and other.value > 0]
    if len(readings) > 1 and sizes:
        readings = [reading for reading in readings if abs(log(abs(reading)) - median(sizes)) < log(20)]
    return readings[0] if len(readings) == 1 else None


@lru_cache(maxsize=4096)
def size_key(label: str) -> str:
    """What all spellings of a size share: `620-a` and `620a`, `90x195` and `90/195`, `5.50/10` and `5.5/10`."""
    parts = re.findall(rf"{_ONE}|[a-z]+", re.sub(r"(?<=\d) ?[x×] ?(?=\d)", "/", bare(label).lower()))
    return "/".join(show(float(part.replace(",", "."))) if part[0].isdigit() else part for part in parts)


def first_number(label: str) -> float | None:
    """The number that a size is named for: 380 for `380/127`, 100 for `H=100`."""
    found = re.search(_ONE, label)
    return float(found[0].replace(",", ".")) if found else None


def show(value: object, decimals: int | None = None) -> str:
    """A value for a message: 45 and not 45.0."""
    if isinstance(value, float):
        return f"{value:.10g}" if decimals is None else f"{value:.{decimals}f}"
    return str(value)
