"""What a table's caption, and the labels and headings above it, say of all its rows."""

import re
from collections.abc import Iterable

from hangerdb.pipeline.identity.identify import identify
from hangerdb.pipeline.model import RawTable
from hangerdb.pipeline.numbers import number
from hangerdb.pipeline.readers.outline import TABLE_LABEL
from hangerdb.pipeline.shapes.base import Context
from hangerdb.pipeline.shapes.columns import choice_in
from hangerdb.pipeline.shapes.designations import Families
from hangerdb.pipeline.shapes.vocabulary import after, terms, whole_terms

Facts = dict[str, str]
"""Text by the name of its field."""

_NUMBER = r"\d+(?:[.,]\d+)?"
_E_J0 = re.compile(rf"\be[_{{ ]*[J1IN] ?[,.]? ?0[}} ]*[=:] ?({_NUMBER})(?= ?mm|\W*$)", re.IGNORECASE)
_BLANK_AFTER = re.compile(r"(?:\W*[^\W\d]+){0,3}?\W*(\d{3,4})(?![\d.,]\d|\d)")
_BLANK_BEFORE = re.compile(r"(?<![\d.,])(\d{3,4}) ?(?:mm)?[ -]?([^\W\d_]+)")
_THICKNESS = re.compile(r"(?<![\d.,])([0-4][.,]\d\d?) ?mm")
_NAME = re.compile(
    r"[ :]*(?P<type>(?i:type?|model+|modèle) )?(?!(?:ETA|EAD|EN|DIN|CE)\b)"
    r"(?P<name>[A-Z]{2,}[A-Z-]*\d{0,2}(?!\d)|[A-Z]+)(?![^\W\d])"
)
_NEAR = 6
"""A label stands within this many lines of its table."""
_LONGEST_LABEL = 20
"""In words."""


def facts_in(text: str, context: Context) -> Facts:
    """The family, blank, flanges, nailing, steel thickness and e_J,0 that one caption or label states."""
    known: dict[str, Facts] = context.memory.setdefault("facts by text", {})
    if text not in known:
        known[text] = _read_facts(text, context)
    return known[text]


def _read_facts(text: str, context: Context) -> Facts:
    e_j0, thicknesses = _E_J0.search(text), _THICKNESS.findall(text)
    is_of_steel = len(thicknesses) == 1 and terms(text).isdisjoint({"nail", "screw", "bolt", "diameter"})
    found = {
        "family": _family_in(text, context),
        "blank_mm": _blank_in(text),
        "flanges": choice_in(text, "flanges"),
        "nailing": choice_in(text, "nailing"),
        "thickness_mm": thicknesses[0] if is_of_steel else None,
        "e_j0_mm": e_j0[1] if e_j0 else None,
    }
    return {name: value for name, value in found.items() if value}


def facts_of(table: RawTable, context: Context) -> Facts:
    """What holds for a table: what is said right above it, else on its other pages, else in its headings."""
    headed = {name: value for text in table.headings for name, value in facts_in(text, context).items()}
    return headed | _agreed(table, context) | own_facts(table, context)


def own_facts(table: RawTable, context: Context) -> Facts:
    """What a table's caption says, and else the labels above it."""
    is_caption = TABLE_LABEL.search(table.caption) or is_label(table.caption)
    texts = [*reversed(labels_above(table)), table.caption if is_caption else ""]
    return {name: value for text in texts for name, value in facts_in(text, context).items()}


def labels_above(table: RawTable) -> list[str]:
    """The lines before a table that are no sentences, the nearest first."""
    return [line for line in reversed(table.before[-_NEAR:]) if is_label(line)]


def is_label(line: str) -> bool:
    """Whether a line names something: it is no sentence, list item, drawing's legend or pointer to another table."""
    pointer = TABLE_LABEL.search(line)
    is_prose = line.endswith(".") or len(line.split()) > _LONGEST_LABEL or ";" in line
    return line[:1].isalnum() and not is_prose and not (pointer and pointer.start())


def table_label(table: RawTable) -> str | None:
    """`C1` for a table whose caption has `Table C1`."""
    found = TABLE_LABEL.search(table.caption)
    return found[1] if found else None


def with_family(facts: Facts, context: Context) -> Facts:
    """The facts, with the family, its flanges by the profile, and the thickness as variant where there are several."""
    name = facts.get("family") or _usual_family(context)
    family = context.profile.families.get(name) if context.profile else None
    known = {"family": name, "flanges": family.flanges if family else None}
    if thickness := number(facts.get("thickness_mm", "")):
        usual = set(family.thickness_mm if family else ()) or _thicknesses(context)
        known["variant"] = None if usual <= {thickness} else f"{thickness:g} mm"
    return {name: value for name, value in known.items() if value} | facts


def _thicknesses(context: Context) -> set[float]:
    if "thicknesses" not in context.memory:
        said = (own_facts(table, context).get("thickness_mm", "") for table in context.document.tables)
        context.memory["thicknesses"] = set(filter(None, map(number, said)))
    thicknesses: set[float] = context.memory["thicknesses"]
    return thicknesses


def _usual_family(context: Context) -> str:
    """The family of a table that names none: the only one that the profile or the captions know, else the maker."""
    if "usual family" not in context.memory:
        tables = context.document.tables
        lines = dict.fromkeys(
            line for table in tables for line in (*table.headings, table.caption, *labels_above(table))
        )
        listed = set(context.profile.families) if context.profile else set()
        named = listed or {name for line in lines if (name := _family_in(line, context))}
        context.memory["usual family"] = named.pop() if len(named) == 1 else _maker(context)
    family: str = context.memory["usual family"]
    return family


def is_about_hangers(context: Context) -> bool:
    """Whether the document has a profile or speaks of hangers in a caption or heading, or on its first pages."""
    if "about hangers" not in context.memory:
        titles = (line for table in context.document.tables for line in (table.caption, *table.headings))
        lines = (*titles, *(line.text for line in context.document.text[:80] if len(line.text) < 200))
        context.memory["about hangers"] = bool(context.profile) or any("hanger" in terms(line) for line in lines)
    return bool(context.memory["about hangers"])


def _agreed(table: RawTable, context: Context) -> Facts:
    """What the captions with this table's number say, where they do not contradict each other."""
    if "facts by label" not in context.memory:
        captions = {other.caption: table_label(other) for other in context.document.tables}
        context.memory["facts by label"] = {
            label: _common(facts_in(text, context) for text, own in captions.items() if own == label)
            for label in set(captions.values()) - {None}
        }
    facts: Facts = context.memory["facts by label"].get(table_label(table), {})
    return facts


def _common(statements: Iterable[Facts]) -> Facts:
    said: dict[str, set[str]] = {}
    for facts in statements:
        for name, value in facts.items():
            said.setdefault(name, set()).add(value)
    return {name: values.pop() for name, values in said.items() if len(values) == 1}


def _blank_in(text: str) -> str | None:
    """`Blank 238`, `Zuschnittlänge L = 238 mm` or `238 mm blank`; not `blanks 238 and 260`."""
    rest = after(text, "blank")
    if rest is None:
        return None
    if found := _BLANK_AFTER.match(rest):
        is_one = not re.match(r" ?(?:mm)? ?(?:[-–,/]|[a-z]{2,3}) ?\d{3}", rest[found.end() :])
        return found[1] if is_one else None
    return next((number for number, word in _BLANK_BEFORE.findall(text) if "blank" in whole_terms(word)), None)


def _family_in(text: str, context: Context) -> str | None:
    """A family of the profile, or the capitals that follow the word for a hanger: `Balkenschuh NB08`, `Typ A`."""
    listed = context.profile.families if context.profile else {}
    spellings = {spelling: name for name, family in listed.items() for spelling in (name, *family.aliases)}
    if known := Families(spellings).named_in(text):
        return known[0]
    found = None if text.isupper() else _NAME.match(after(text, "hanger") or "")
    if found is None or len(found["name"]) == 1:
        return f"{_maker(context)} {found['name']}" if found and found["type"] else None
    return found["name"].rstrip("-")


def _maker(context: Context) -> str:
    """The first word of the holder's name; without one, the ETA's number."""
    if "maker" not in context.memory:
        identity = identify(context.document, {})
        holder = context.profile.manufacturer if context.profile else identity.holder
        context.memory["maker"] = (holder or identity.eta or "Hanger").split()[0].strip(",")
    maker: str = context.memory["maker"]
    return maker
