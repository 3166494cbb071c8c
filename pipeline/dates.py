"""Dates as European documents spell them. Where day and month are both numbers, the day comes first."""

import re
import unicodedata
from contextlib import suppress
from datetime import date

_MONTHS = (
    "january januar janner janvier gennaio stycznia enero",
    "february februar fevrier febbraio lutego febrero",
    "march marz maerz mars marts marzo marca",
    "april avril aprile kwietnia abril",
    "may mai maj maggio maja mayo",
    "june juni juin giugno czerwca junio",
    "july juli juillet luglio lipca julio",
    "august aout agosto sierpnia",
    "september septembre settembre wrzesnia septiembre",
    "october oktober octobre ottobre pazdziernika octubre",
    "november novembre listopada noviembre",
    "december dezember decembre dicembre grudnia diciembre",
)
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_DAY = r"(?P<day>\d\d?)"
_SUFFIX = r"(?:\^\{\w+\}|st|nd|rd|th|er|°|\.)?"
_MONTH = r"(?P<month>\d\d?)"
_NAME = r"(?P<month>[^\W\d_]{3,})\.?"
_BAR = r" ?[-–‐‑./] ?"
_SPELLINGS = [
    re.compile(rf"(?<![\d/]){pattern}(?!\d)")
    for pattern in (
        f"{_YEAR}{_BAR}{_MONTH}{_BAR}{_DAY}",
        f"{_DAY}{_BAR}{_MONTH}{_BAR}{_YEAR}",
        f"{_DAY}{_SUFFIX}[ -]?(?:of |de )?{_NAME},?[ -]?(?:de )?{_YEAR}",
        f"{_NAME} {_DAY}{_SUFFIX},? {_YEAR}",
    )
]


def find_dates(text: str) -> list[date]:
    """Every whole date in the text, in order."""
    found: dict[int, date] = {}
    for spelling in _SPELLINGS:
        for match in spelling.finditer(text):
            with suppress(ValueError):
                found[match.start()] = date(int(match["year"]), _month(match["month"]), int(match["day"]))
    return [found[position] for position in sorted(found)]


def _month(word: str) -> int:
    """The month's number, from its name or the start of it. 0 if that is not certain."""
    if word.isdigit():
        return int(word)
    start = unicodedata.normalize("NFKD", word.lower()).encode("ascii", "ignore").decode()
    months = [n for n, names in enumerate(_MONTHS, 1) if any(name.startswith(start) for name in names.split())]
    return months[0] if len(months) == 1 else 0
