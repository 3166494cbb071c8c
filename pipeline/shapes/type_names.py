"""The names of hanger types whose capacities are tabulated: `Beam shoe 230-65 U/I and 240-65 U/I`."""

import re

from hangerdb.pipeline.readers.outline import TABLE_LABEL
from hangerdb.pipeline.shapes.vocabulary import after

SIDES = {"U": "external", "A": "external", "E": "external", "O": "external", "I": "internal"}
"""Flanges by the initials of their words in Danish, German, French and English."""

SIZED = re.compile(r"(?P<blank>\d{3})-\d{2,3}(?: (?P<sides>[UAEOI](?:/[UAEOI])?)\b)?(?P<rest>(?: [A-Z]+)*)")
"""A type named after its blank and its flanges: `220-65 U PL`, `240-65 U/I`."""

_WORD = r"(?:[A-Z]+(?![^\W\d])|\d+(?:[.,]\d)?(?!\d| ?(?:mm|kN))|[-/x×])"
_NAME = re.compile(rf"{_WORD}(?: ?{_WORD})*")
_LEAD = re.compile(r"[ :]*(?:(?:types?|typ|model+|modèle)\b[ :]*)?", re.IGNORECASE)
_AND = re.compile(r",? (?:and|or|und|oder|et|ou|og|eller|&) |, ")


def types_in(line: str) -> list[str]:
    """The types that a caption or label names after the word for a hanger, or as its whole text."""
    label = TABLE_LABEL.match(line)
    line = line[label.end() :].lstrip(" :.–-") if label else line
    rest = after(line, "hanger")
    text = _LEAD.sub("", line if rest is None else rest, count=1)
    names = []
    for part in _AND.split(text):
        found = (SIZED.fullmatch if rest is None else _NAME.match)(part)
        if not found or not re.search(r"\d", found[0]):
            break
        names.append(found[0].rstrip(" -/x×"))
        if found.end() < len(part):
            break
    return _with_common_ending(names)


def sides_of(name: str) -> list[tuple[str, str | None]]:
    """The hangers that a type stands for, each with its flanges: `240-65 U/I` is `240-65 U` and `240-65 I`."""
    found = SIZED.fullmatch(name)
    if not found or not found["sides"]:
        return [(name, None)]
    return [(name.replace(found["sides"], letter, 1), SIDES[letter]) for letter in found["sides"].split("/")]


def _with_common_ending(names: list[str]) -> list[str]:
    """In `230-65 or 240-65 U/I` the letters hold for both."""
    if not all(map(SIZED.fullmatch, names)) or not names:
        return names
    ending = names[-1].partition(" ")[2]
    return [name if " " in name else f"{name} {ending}".strip() for name in names]
