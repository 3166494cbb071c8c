"""What one label says, by the vocabulary: its terms, and the facts that it states."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from hangerdb.pipeline.numbers import bare
from hangerdb.pipeline.readers.outline import TABLE_LABEL
from hangerdb.pipeline.tables.names import NAIL_SIZE, SHANKS, SIZED_CODE, nail_name
from hangerdb.pipeline.tables.vocabulary import (
    DIRECTIONS,
    DURATIONS,
    after,
    mentions,
    one_of,
    terms,
    tokens,
    whole_terms,
)

SEVERAL = "|"
"""Stands between the values of a fact, where a label names more than one."""
FOR = " for "
"""Stands in the name of a fact that holds for one nailing: `n_h for full`."""
FORCES = ("kN", "N", "daN")
FASTENERS = frozenset({"nail", "screw", "bolt", "anchor", "fastener"})
FIELDS = {
    **{name: name for name in ("n_h", "n_j", "k_h1", "k_h2")},
    **{name: f"{name}_mm" for name in ("e_j0", "e1", "e2", "blank", "width", "height", "thickness")},
    "density": "density_kg_m3",
}
"""The terms to which a label can give a value, as in `n_H = 16`, with their fields."""

FORCE_SYMBOL = re.compile(
    r"(?<![^\W_])([FRNV]|[HLPQSTU](?=_\{R?[kd]\}))"
    r"(?:_\{([^}]*)\}|_([\w,]+)|( ?\d(?:/\d)?[,.] ?R?[kd]|\d(?:/\d)?|(?:[a-zA-Z]{1,5},)?R?[kd]))"
    r"(?![^\W_]|[.,]\d)"
)
_NUMBER = r"\d+(?:[.,]\d+)?"
_EQUALS = re.compile(
    rf"(?<![^\W_])([^\W\d_](?:_\{{[^}}]*\}}|[\w,]*| [A-Z1](?:[,.] ?\d)?)) ?[=:≥] ?({_NUMBER})(?! ?[x×])"
    rf"(?: ?[/(] ?({_NUMBER})(?! ?[x×\d]))?"
)
_WIDTHS = re.compile(r"(\d+) ?(?:mm)? ?(?:≤|<=)(\D{1,20})(?:≤|<=) ?(\d+)")
_BLANK_AFTER = re.compile(r"(?:\W*[^\W\d]+){0,3}?\W*(\d{3,4})(?![\d.,]\d|\d)")
_WITH_WORD = re.compile(r"(?<![\d.,x×M])(\d{1,4}) ?(?:mm|x |× )?[ -]?([^\W\d_]+)")
_COUNTED = re.compile(r"(?<![\w.,×])(?<![x×] )(\d\d?) (?!mm|[x×] )([^\d,;+/]+)")
_THICKNESS = re.compile(r"(?<![\d.,])([0-4][.,]\d\d?) ?mm")
_DIAMETER = re.compile(r"(?<![\d.,])([3-6][.,]\d\d?) ?(?:mm|[x×] ?(?:[Ll…]|$))|[Ø⌀] ?([3-6](?:[.,]\d\d?)?)(?![\d.,])")
_TIMBER = re.compile(
    r"(?<![^\W_])(?:C ?(?:1[468]|2[0247]|3[05]|4[05]|50)(?![/.]?\d)|GL ?[23]\d ?[hc]?|D[2-8][04]|TR26|LVL|SCL)"
    r"(?![^\W_])"
)
_DENSITY = re.compile(r"(?<![\d.,])([2-9]\d\d) ?kg")
_UNIT = re.compile(
    r"\b((?i:kN)|daN|mm|cm)\b(?! ?[/·])|(?:^(?=N$)|[\[(,] ?|\b(?:in|en|i|w) )(N)(?= ?(?:[\]),;.]|$)| [a-z(])"
)
_OTHER_UNIT = re.compile(
    r"(?:[\[(] ?|, (?=\S\S+$))(m|in\.?|inch(?:es)?|kg|kp|t|lbf?s?|kNm|k?N/[^\])]+?|Nm+|MPa) ?(?:[\])]|$)"
)
_ARROWS = dict.fromkeys("↓⇓⬇▼", "down") | dict.fromkeys("↑⇑⬆▲", "up")
_NEWTONS = re.compile(r"\b(kilo-?)?(?:newton|niuton)\w*", re.IGNORECASE)
_LONG_OR_SHORT = frozenset({"series", "size", "type", "model", "flanges", "blank", "width", "height", "length"})
"""Beside these, `long` and `medium` are no load durations."""
_CLAUSE = re.compile(r"^[A-Z]\.?\d+(?:\.\d+)* (?=[A-Z][a-z])")


@dataclass(frozen=True, eq=False)
class Label:
    """One label as read."""

    text: str
    terms: frozenset[str]
    """Without those that `facts` has a value for: `Blank 320` does not head a column of blanks."""
    facts: Mapping[str, str]
    is_known: bool = True
    """Whether it says more than a unit, or has no more to say."""


@lru_cache(maxsize=8192)
def read_label(text: str) -> Label:
    """What the vocabulary makes of a header cell, a stub cell, a caption or a sentence."""
    plain = _CLAUSE.sub("", TABLE_LABEL.sub("", bare(text)))
    plain = _NEWTONS.sub(lambda unit: "[kN]" if unit[1] else "[N]", plain)
    named = {*terms(SIZED_CODE.sub("", plain)), *_of_symbols(plain), *_of_letter(plain)}
    named |= {direction for arrow, direction in _ARROWS.items() if arrow in plain}
    if re.fullmatch(r"[A-Z](?: ?[\[(]?mm[\])]?)?", plain):
        named &= {"width", "height"}  # Any other capital is a letter of a drawing.
    facts = {**_choices(plain, named), **_fastening(plain, named), **_numbers(plain, named)}
    is_known = bool(named or facts) or not tokens(_UNIT.sub("", plain))
    units = [unit or newton for unit, newton in _UNIT.findall(plain)] + _OTHER_UNIT.findall(plain)
    for unit in reversed(units):
        unit = "kN" if unit.lower() == "kn" else unit
        facts["force unit" if unit in FORCES else "length unit" if unit in ("mm", "cm") else "other unit"] = unit
    if re.match("N/mm|MPa", facts.get("other unit", "")):
        named = named - {"capacity", "undefined"} | {"other_subject"}
    elif "force unit" in facts and plain != "N":
        named.add("capacity")
    named -= {term for term, name in FIELDS.items() if name in facts or f"{name}{FOR}full" in facts}
    if facts.keys() & {"n_nails", "n_bolts"} or ("nailing" in facts and "count" not in named):
        named -= {"count", "holes"}
    return Label(text, frozenset(named), facts, is_known)


def symbol_index(symbol: re.Match[str]) -> list[str]:
    """What tells a force's symbol from the others: `1` of `R_{1,k}`, `z` and `+` of `R_{z+}`."""
    index = "".join(filter(None, symbol.groups()[1:]))
    signs = ["+" if sign == "+" else "-" for sign in re.findall(r"[-+−–](?!\w)|^[-+−–]", index)]
    return [word for word in tokens(index) if word not in ("k", "rk", "d", "rd")] + signs


def _of_symbols(text: str) -> Iterator[str]:
    """`R_{1,k}` is a characteristic capacity. Its index says nothing until the document defines it."""
    for symbol in FORCE_SYMBOL.finditer(text):
        words, index = tokens("".join(filter(None, symbol.groups()[1:]))), symbol_index(symbol)
        named = frozenset().union(*map(whole_terms, index))
        directions = [*named.intersection(DIRECTIONS)] or ["lateral"] * ("sides" in named)
        yield from ("capacity", *directions)
        yield from ["characteristic"] * bool({"k", "rk"} & {*words})
        yield from ["design_value"] * bool({"d", "rd", "ed"} & {*words})
        yield from ["other_value"] * ("fi" in words)
        yield from ["undefined"] * bool(index and not directions)


def _of_letter(text: str) -> frozenset[str]:
    """`B_min`, `max H` and `Opening B [mm]` are widths and heights."""
    words = [word for word in tokens(text) if not whole_terms(word) & {"min", "max", "measure", "size"}]
    words = words[-1:] if re.search(r"[a-z] [BHW],? [\[(]?mm", text) and not terms(text) else words
    return whole_terms(words[0]) & {"width", "height"} if len(words) == 1 else frozenset()


def _choices(text: str, named: set[str]) -> dict[str, str]:
    if "nailing" in named and "count" not in named:
        named |= {"full"} if named & {"total", "max"} else {"partial"} if named & {"reduced", "min"} else set()
    if "design" in named and (len(tokens(text)) == 1 or "characteristic" not in named) and "alters" not in named:
        named |= {"design_value"} if named & {"capacity", "value"} or len(tokens(text)) == 1 else set()
    is_of_timber = "density" in named and named.isdisjoint({"capacity", "design_value"})
    basis = named & {"characteristic", "design_value", "other_value"} - {"characteristic" * is_of_timber}
    sides = (word for clause in re.split(r"[,:;] ", text) for word in _without_measures(clause.split()))
    found = {
        "direction": SEVERAL.join(each for each in DIRECTIONS if each in named),
        "nailing": _only(named, "full", "partial"),
        "flanges": one_of(" ".join(sides), "external", "internal") if named & {"external", "internal"} else None,
        "duration": _only(named, *DURATIONS) if "duration" in named or named.isdisjoint(_LONG_OR_SHORT) else None,
        "basis": "other_value" if "other_value" in basis else SEVERAL.join(sorted(basis)),
        "timber": SEVERAL.join(dict.fromkeys(found.replace(" ", "") for found in _TIMBER.findall(text))),
        "timber kind": _only(named, "solid", "glulam"),
    }
    return {name: value for name, value in found.items() if value}


def _only(named: set[str], *choices: str) -> str | None:
    found = named.intersection(choices)
    return min(found) if len(found) == 1 else None


def _without_measures(words: list[str]) -> Iterator[str]:
    """The words but those that stand beside one for a dimension: an `inside width` says nothing of flanges."""
    for index, word in enumerate(words):
        beside = terms(" ".join((*words[max(index - 1, 0) : index], *words[index + 1 : index + 2])))
        if "flanges" in beside or beside.isdisjoint({"width", "height", "size", "measure"}):
            yield word


def _fastening(text: str, named: set[str]) -> dict[str, str]:
    """The fasteners by size and kind, their numbers, and what the hanger is fixed to."""
    sizes = list(NAIL_SIZE.finditer(text))
    starts, ends = [0, *(size.end() for size in sizes)], [*(size.start() for size in sizes), len(text)]
    kinds = [one_of(text[start:end], "nail", "screw", "anchor") for start, end in zip(starts, ends, strict=True)]
    kinds = kinds[1:] if kinds[-1] and not kinds[0] else kinds[:-1]
    shank = next((code for code, kind in SHANKS.items() if kind in named or re.search(rf"\b{code}\b", text)), "")
    names = [
        f"{nail_name(size[0])} {'screw' if kind == 'screw' else shank.replace('ARS', '')}".strip()
        for size, kind in zip(sizes, kinds, strict=True)
        if kind != "anchor"
    ]
    if named >= {"header", "joist"}:
        names = sorted(names, key=lambda name: float(re.split("[x ]", name)[1]))[-1:]  # The longer is asked of both.
    counts = {one_of(word, "nail", "screw", "bolt", "anchor"): n for n, word in _WITH_WORD.findall(text)}
    diameter = _DIAMETER.search(text) if named & {"nail", "screw"} else None
    is_rigid = named & {"bolt", "anchor", "rigid"} and not re.search(r"\b(?:or|oder|ou|eller|lub|of?)\b", text)
    found = {
        "fastener": SEVERAL.join(dict.fromkeys(names)),
        "fastener kind": _only(named, "nail", "screw"),
        "nail_diameter": diameter and (diameter[1] or diameter[2]),
        "n_nails": counts.get("nail") or counts.get("screw"),
        "n_bolts": counts.get("bolt") or counts.get("anchor"),
        "support": "bolted" if is_rigid else None,
    }
    return {name: value for name, value in found.items() if value}


def _numbers(text: str, named: set[str]) -> dict[str, str]:
    """`Blank 320`, `n_H = 16`, `350 kg/m³`, `80 mm ≤ B ≤ 250 mm`."""
    thicknesses, densities = _THICKNESS.findall(text), set(_DENSITY.findall(text))
    found = {
        "blank_mm": _blank_in(text) if "blank" in named else None,
        "thickness_mm": thicknesses[0] if len(thicknesses) == 1 and not named & {*FASTENERS, "diameter"} else None,
        "density_kg_m3": densities.pop() if len(densities) == 1 else None,
    }
    found |= _stated_values(text)
    for term in named & {"width", "height"}:
        if value := re.match(rf" ?({_NUMBER}) ?mm", after(text, term) or ""):
            found[FIELDS[term]] = value[1]
        elif before := [size for size, word in _WITH_WORD.findall(text) if term in terms(word) and len(word) > 2]:
            found[FIELDS[term]] = before[0] if len(before) == 1 and re.search(rf"{before[0]} ?mm", text) else None
    for low, symbol, high in _WIDTHS.findall(text):
        if "width" in terms(symbol):
            found |= {"width_min_mm": low, "width_max_mm": high}
    return {name: value for name, value in found.items() if value}


def _stated_values(text: str) -> dict[str, str | None]:
    """`n_H = 16`. Two values of one symbol count only if each has its nailing: `n_H = 16 / 8 (full / partial)`."""
    said: dict[str, list[str]] = {}
    for symbol, *values in _EQUALS.findall(text):
        if term := next((term for term in FIELDS if term in whole_terms(symbol)), None):
            said.setdefault(FIELDS[term], []).extend(filter(None, values))
    for member, counts in _counts_by_member(text).items():
        said.setdefault(member, counts)
    nailings = list(dict.fromkeys(each.term for each in mentions(text) if each.term in ("full", "partial")))
    found: dict[str, str | None] = {}
    for name, values in said.items():
        found[name] = values[0] if len(set(values)) == 1 else None
        if not found[name] and len(values) == len(nailings):
            found |= {f"{name}{FOR}{nailing}": value for nailing, value in zip(nailings, values, strict=True)}
    return found


def _counts_by_member(text: str) -> dict[str, list[str]]:
    """`12 nails in the header, 8 in the joist`."""
    found: dict[str, list[str]] = {}
    for count, words in _COUNTED.findall(text) if terms(text) & FASTENERS else ():
        if member := one_of(words, "header", "joist"):
            found.setdefault("n_h" if member == "header" else "n_j", []).append(count)
    return found if len(found) == 2 else {}


def _blank_in(text: str) -> str | None:
    """`Blank 238`, `Zuschnittlänge L = 238 mm` or `238 mm blank`; not `blanks 238 and 260`."""
    rest = after(text, "blank") or ""
    if found := _BLANK_AFTER.match(rest):
        is_one = not re.match(r" ?(?:mm)? ?(?:[-–,/]|[a-z]{2,3}) ?\d{3}", rest[found.end() :])
        return found[1] if is_one else None
    return next((size for size, word in _WITH_WORD.findall(text) if len(size) > 2 and "blank" in terms(word)), None)
