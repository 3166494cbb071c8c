"""Dates as European documents spell them. Where day and month are both numbers, the day comes first."""

import re
import unicodedata
from contextlib import suppress
from datetime import date

_MONTHS = (
    "january januar janner janvier gennaio stycznia enero januari janeiro ledna tammikuuta",
    "february februar fevrier febbraio lutego febrero februari fevereiro unora helmikuuta",
    "march marz maerz mars marts marzo marca maart marco brezna maaliskuuta",
    "april avril aprile kwietnia abril dubna huhtikuuta",
    "may mai maj maggio maja mayo mei maio kvetna toukokuuta",
    "june juni juin giugno czerwca junio junho cervna kesakuuta",
    "july juli juillet luglio lipca julio julho cervence heinakuuta",
    "august aout agosto sierpnia augusti augustus srpna elokuuta",
    "september septembre settembre wrzesnia septiembre setembro zari syyskuuta",
    "october oktober octobre ottobre pazdziernika octubre outubro rijna lokakuuta",
    "november novembre listopada noviembre novembro listopadu marraskuuta",
    "december dezember decembre dicembre grudnia diciembre desember dezembro prosince joulukuuta",
)
"""English, German, French, Danish, Italian, Polish, Spanish, Dutch, Swedish, Portuguese, Czech, Finnish."""
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_DAY = r"(?P<day>\d\d?)"
_SUFFIX = r"(?:\^\{\w+\}| ?st| ?nd| ?rd| ?th|er|°|\.)?"
_MONTH = r"(?P<month>\d\d?)"
_NAME = r"(?P<month>[^\W\d_]{3,})\.?"
_BAR = r" ?[-–‐‑./][ +]?"
"""A cover may have a slip of the finger beside the hyphen."""
_SPELLINGS = [
    re.compile(rf"(?<![\d/]){pattern}(?!\d)")
    for pattern in (
        f"{_YEAR}{_BAR}{_MONTH}{_BAR}{_DAY}",
        f"{_DAY}{_BAR}{_MONTH}{_BAR}{_YEAR}",
        f"{_DAY}{_SUFFIX}[ -]?(?:of |de )?{_NAME},?[ -]?(?:de )?{_YEAR}",
        f"{_NAME} {_DAY}{_SUFFIX}(?:, ?| ){_YEAR}",
    )
]


def find_dates(text: str) -> list[date]:
    """Every whole date in the text, in order."""
    return [day for _, _, day in _found(text)]


def without_dates(text: str) -> str:
    """The text with a space in place of each date."""
    for start, end, _ in reversed(_found(text)):
        text = f"{text[:start]} {text[end:]}"
    return text


def _found(text: str) -> list[tuple[int, int, date]]:
    """Start, end and value of each date. Of two that overlap, as in `01.09.2008 - 31.08.2013`, the first counts."""
    candidates = []
    for spelling in _SPELLINGS:
        for match in spelling.finditer(text):
            with suppress(ValueError):
                candidates.append((*match.span(), date(int(match["year"]), _month(match["month"]), int(match["day"]))))
    found: list[tuple[int, int, date]] = []
    for candidate in sorted(candidates):
        if not found or candidate[0] >= found[-1][1]:
            found.append(candidate)
    return found


def _month(word: str) -> int:
    """The month's number, from its name or the start of it. 0 if that is not certain."""
    if word.isdigit():
        return int(word)
    start = unicodedata.normalize("NFKD", word.lower()).encode("ascii", "ignore").decode()
    months = [n for n, names in enumerate(_MONTHS, 1) if any(name.startswith(start) for name in names.split())]
    months = [n for n in months if _MONTHS[n - 1].startswith(start)] or months  # "Mar" is English.
    return months[0] if len(months) == 1 and len(start) >= 3 else 0
