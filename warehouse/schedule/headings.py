"""From a heading to its unit, its terms and the field that they name, by `headings.toml`."""

import re
import tomllib
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from hangerdb.warehouse.design.standards import DIRECTIONS
from hangerdb.warehouse.schedule.quantities import FORCES, KNOWN_UNITS, unit_name
from hangerdb.warehouse.schedule.vocabulary import by_spelling, key, listed, values, words

LONGEST_HEADING = 120
UNKNOWN = "?"
"""The term of a word that is not known."""

_LONGEST_PHRASE = 4
_ENDINGS = ("s", "e", "n", "a", "es", "en", "er", "et")
_CAMEL_CASE = re.compile(r"(?<=[a-z]{2})(?<!\bda)(?<!_da)(?=[A-Z])")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_UNIT_AT_END = re.compile(r"(?:\s+(?:in|en|i)\s+|[\s_/,]+)(kg[/_]m[3³]|kn/m[2²]?|[a-z]+|[%€£°])\s*[:*]?$")
_KILONEWTON = re.compile(r"\b(kn|dan)\b(?! ?[/.·*] ?l?m)")
_BESIDE_A_LOAD = {"load", "design_load", "symbol", "design", "greatest", "hanger", "joist", "support", "connection"}


@cache
def _read() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("headings.toml").read_text(encoding="utf-8"))


@cache
def glossary() -> dict[str, str]:
    """The term of each known word or phrase, by its key."""
    return {word: term for term in ("place", "figure", "remark") for word in listed(f"{term}s")} | _phrases()


@cache
def _phrases() -> dict[str, str]:
    return values("direction") | by_spelling(_read()["terms"])


@cache
def _fields() -> dict[frozenset[str], str]:
    combined = _read()["columns"]
    found = {frozenset(one.split()): field for field, sets in combined.items() for one in sets.split(",")}
    own = (*combined, "k_mod", "service_class", "variant", "underslung", "set")
    return {frozenset([field] if field in _read()["terms"] else field.split("_")): field for field in own} | found


def split_unit(heading: str) -> tuple[str, str | None]:
    """`Down [kN]`, `down_kn` and `Load in kN, ULS` have the unit `kn`. Other text in brackets stays in the name."""
    text = _CAMEL_CASE.sub(" ", heading).casefold()
    if len(text) > LONGEST_HEADING or key(text) in glossary():
        return heading, None
    for match in (*_BRACKETS.finditer(text), *_UNIT_AT_END.finditer(text), *_KILONEWTON.finditer(text)):
        unit, name = unit_name(match[1]), f"{text[: match.start()]} {text[match.end() :]}".strip()
        if unit in KNOWN_UNITS:
            return name, unit
    return heading, None


@lru_cache(maxsize=4096)
def terms_of(name: str) -> tuple[str, ...]:
    """The terms of a heading's words, in their order and without those that say nothing."""
    said = words(_CAMEL_CASE.sub(" ", name).replace("°", "o")) if len(name) <= LONGEST_HEADING else [UNKNOWN]
    return tuple(term for term in _translated(said) if term != "filler")


def _translated(said: list[str]) -> Iterator[str]:
    while said:
        length = next((n for n in range(_LONGEST_PHRASE, 1, -1) if "".join(said[:n]) in _phrases()), 1)
        word = "".join(said[:length])
        yield from _compound(word) or [_shortened(word)]
        said = said[length:]


def _shortened(word: str) -> str:
    """The term of an abbreviation such as `Nutzungskl.`, if all words that begin so have the same."""
    terms = {term for known, term in glossary().items() if known.startswith(word)} if len(word) > 5 else set()
    return terms.pop() if len(terms) == 1 else UNKNOWN


@lru_cache(maxsize=4096)
def _compound(word: str) -> tuple[str, ...]:
    """The terms of a word that is known, has an ending, or is made of known words: `bemessung-s-last`."""
    if word in glossary():
        return (glossary()[word],)
    stems = (word.removesuffix(ending) for ending in _ENDINGS)
    if stem := next((stem for stem in stems if len(stem) > 3 and stem in glossary()), None):
        return (glossary()[stem],)
    for end in range(len(word) - 2, 2, -1):
        if word[:end] in glossary():
            for start in (end, end + 1) if word[end] in "sen" else (end,):
                if (len(word) - start > 2 or word[start:] in ("nr", "id")) and (rest := _compound(word[start:])):
                    return (glossary()[word[:end]], *rest)
    return ()


def field_of(name: str, unit: str | None = None) -> str | None:
    """The field that a heading names, if any."""
    terms = frozenset(terms_of(name))
    if unit in FORCES:
        # "Dim. last" is the design load, where "Dim." alone is a size.
        terms = frozenset("design" if term == "size" else term for term in terms)
    return _fields().get(terms) or _load(terms, unit in FORCES)


def _load(terms: frozenset[str], is_force: bool) -> str | None:
    """A load has one direction at most, and no word that may make it another than the design load on the hanger."""
    if terms >= {"required", "capacity"}:
        terms = terms - {"required", "capacity"} | {"load"}
    if terms & {"design", "design_load"}:
        terms = frozenset({"fv": "load", "fax": "axial"}.get(term, term) for term in terms)
    rest = terms - _BESIDE_A_LOAD - ({"rd"} if "load" in terms and is_force else set())
    for direction in DIRECTIONS:
        beside = {"down": {"vertical", "z"}, "up": {"vertical", "z", "wind"}, "lateral": {"vertical", "wind"}}
        if direction in rest and rest - {direction} <= beside.get(direction, set()):
            return direction
    if rest == {"vertical"}:
        return "down"
    is_load = terms & {"load", "design_load"} or (is_force and "design" in terms)
    return "load" if is_load and not rest else None
