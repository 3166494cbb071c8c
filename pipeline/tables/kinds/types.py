"""The type of hanger that a label above a table names: `Beam shoe 230-65 U/I and 240-65 U/I`."""

import re

from hangerdb.pipeline.model import RawTable
from hangerdb.pipeline.readers.outline import ANNEX, TABLE_LABEL
from hangerdb.pipeline.records import Field, Remark
from hangerdb.pipeline.tables.cells import stated
from hangerdb.pipeline.tables.context import Context, Reading
from hangerdb.pipeline.tables.names import is_name
from hangerdb.pipeline.tables.vocabulary import after, terms

SIDES = {"U": "external", "A": "external", "E": "external", "O": "external", "I": "internal"}
"""Flanges by the initials of their words in Danish, German, French and English."""
SIZED = re.compile(r"(?P<blank>\d{3})-\d{2,3}(?: (?P<sides>[UAEOI](?:/[UAEOI])?)\b)?(?P<rest>(?: [A-Z]+)*)")
"""A type named after its blank and its flanges: `220-65 U PL`, `240-65 U/I`."""
SIDE_UNKNOWN = Remark(
    "flanges_not_stated", "The type has two kinds of flanges, and its tables do not say which is which.", None
)

_WORD = r"(?:[A-Z]+(?![^\W\d])|\d+(?:[.,]\d)?(?!\d| ?(?:mm|kN))|[-/x×])"
_NAME = re.compile(rf"{_WORD}(?: ?{_WORD})*")
_LEAD = re.compile(r"[ :]*(?:(?:types?|typ|tipo|model+o?|modèle)\b[ :]*)?", re.IGNORECASE)
_AND = re.compile(r",? (?:and|or|und|oder|et|ou|og|eller|&) ")


def types_in(line: str) -> list[str]:
    """The types that a caption or label names after the word for a hanger or a model, or as its whole text."""
    label = TABLE_LABEL.match(line)
    line = line[label.end() :].lstrip(" :.–-") if label else line
    rest = next((rest for term in ("hanger", "model", "type") if (rest := after(line, term)) is not None), None)
    text = _LEAD.sub("", line if rest is None else rest, count=1)
    if rest is None and is_name(head := re.split(r", |: | [–-] ", text)[0]):
        return [head]
    names = []
    for part in _AND.split(re.sub(r", (?=\d{3}-)", " and ", text)):
        found = (SIZED.fullmatch if rest is None else _NAME.match)(part)
        if not found or not re.search(r"\d", found[0]):
            break
        names.append(found[0].rstrip(" -/x×"))
        if found.end() < len(part):
            break
    if not names or not all(map(SIZED.fullmatch, names)):
        return names
    ending = names[-1].partition(" ")[2]  # In `230-65 or 240-65 U/I` the letters hold for both.
    return [name if " " in name else f"{name} {ending}".strip() for name in names]


def sides_of(name: str) -> list[tuple[str, str | None]]:
    """The hangers that a type stands for, each with its flanges: `240-65 U/I` is `240-65 U` and `240-65 I`."""
    found = SIZED.fullmatch(name)
    if not found or not found["sides"]:
        return [(name, None)]
    return [(name.replace(found["sides"], letter, 1), SIDES[letter]) for letter in found["sides"].split("/")]


def type_records(name: str) -> list[dict[str, Field]]:
    """The fields of each hanger that a type stands for."""
    blank = found["blank"] if (found := SIZED.fullmatch(name)) else None
    return [stated(type=name, designation=each, flanges=flanges, blank_mm=blank) for each, flanges in sides_of(name)]


def type_of(table: RawTable, context: Context, reading: Reading) -> dict[str, Field]:
    """The type of a list of articles. Under `240-65 U/I` the first list is for U and the second for I."""
    name, section = _section_of(table, context.document.tables)
    if name is None:
        return {}
    sides = sides_of(name)
    if len(sides) > 1:
        lists = [other.number for other in section if _is_list(other)]
        drawn = [side for side in _drawn(section) if side in sides]
        sides = drawn if len(drawn) == len(lists) else sides
        if len(sides) != len(lists) or table.number not in lists:
            reading.remarks.append((table.cells[0], SIDE_UNKNOWN))
            return stated(type=name, designation=name)
        sides = [sides[lists.index(table.number)]]
    return stated(type=name, designation=sides[0][0], flanges=sides[0][1])


def _section_of(table: RawTable, tables: list[RawTable]) -> tuple[str | None, list[RawTable]]:
    """The type in the last label above a table, and all tables up to the next such label or annex."""
    name: str | None = None
    section: list[RawTable] = []
    for other in tables:
        for line in other.before:
            named = (
                [each for each in types_in(line) if "hanger" in terms(line) or SIZED.fullmatch(each)]
                if len(line) < 60
                else []
            )
            is_side = bool(named and name and named[0] in dict(sides_of(name)))
            if (named and named != [name] and not is_side) or ANNEX.match(line):
                if other.number > table.number:
                    return name, section
                name, section = (named[0] if len(named) == 1 else None), []
        section.append(other)
    return name, section


def _is_list(table: RawTable) -> bool:
    named = [terms(cell.text) for cell in table.cells if cell.row < 2 and len(cell.text) < 30]
    return any("article" in each for each in named) and any("width" in each for each in named)


def _drawn(section: list[RawTable]) -> list[tuple[str, str | None]]:
    """The hangers that the labels and the drawings' title blocks name, in their order."""
    texts = (text for table in section for text in (*table.before, *(cell.text for cell in table.cells)))
    named = (sides_of(name) for text in texts if len(text) < 60 for name in types_in(text))
    return list(dict.fromkeys(sides[0] for sides in named if len(sides) == 1))
