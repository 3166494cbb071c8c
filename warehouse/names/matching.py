"""Read a hanger's name as a stem, sizes and qualifiers, and find the hangers that answer to it."""

import re
import tomllib
from collections.abc import Collection, Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from hangerdb.warehouse.names.catalogue import Catalogue, Hanger, Key, key
from hangerdb.warehouse.names.catalogue import Match as Match

ROUNDING_MM = 0.5
"""Names give a height of 137.5 mm as 137 or 138."""

NOMINAL_MM = 3
"""A maker's catalogue may round a height by this much."""

FLANGE_WORDS = {
    **dict.fromkeys(("internal", "interior", "inside", "inward", "concealed"), "internal"),
    **dict.fromkeys(("external", "exterior", "outside", "outward"), "external"),
}

# What the numbers after a stem can mean: 60/130, 380/50, 600/4x100, 250/38/1.5.
READINGS = (
    (),
    ("blank",),
    ("width",),
    ("thickness",),
    ("width", "height"),
    ("blank", "width"),
    ("blank", "thickness"),
    ("width", "thickness"),
    ("thickness", "width"),
    ("blank", "width", "height"),
    ("blank", "width", "thickness"),
    ("blank", "thickness", "width"),
    ("width", "height", "thickness"),
    ("thickness", "width", "height"),
    ("blank", "thickness", "width", "height"),
)
_BRACKET = re.compile(r"(.+?)\s*\(([^()]+)\)")
_FLANGES = re.compile(rf"(?<![a-z])({'|'.join(FLANGE_WORDS)})(?: flanges?)?(?![a-z])", re.IGNORECASE)
_NUMBERED = re.compile(r"(blank|row) (\d+(?:\.\d+)?)", re.IGNORECASE)
_ENDING = re.compile(r"(.*\d)\s*-\s*([a-z]{1,3})", re.IGNORECASE)
_ATTRIBUTES = {
    "blank": "blank_mm",
    "thickness": "thickness_mm",
    "flanges": "flanges",
    "maker": "manufacturer",
    "row": "row_id",
}

Wish = tuple[str, float | str]
"""One thing that a name or an option asks for: `("width", 60)`."""


class Reading(NamedTuple):
    """One way to read a name: the hangers that its stem stands for, and what its other parts may ask of them."""

    hangers: list[Hanger]
    alternatives: list[tuple[Wish, ...]]


def split_issue(name: str) -> tuple[str, str | None]:
    """A name without the ETA that stands in brackets at its end, and that ETA."""
    found = re.fullmatch(r"(.+?)\s*\[([^\[\]]+)\]", name.strip())
    return (found[1], found[2]) if found else (name.strip(), None)


def find(catalogue: Catalogue, name: str, issues: frozenset[str], wishes: tuple[Wish, ...] = ()) -> list[Match]:
    """The products of that name, and for the makers that have none, the matches of the first reading that has any."""
    products = [
        size
        for size in catalogue.product_names.get(key(name), ())
        if matches(catalogue, Reading([size.hanger], [_lengths(size)]), issues, wishes)
    ]
    attempts = (matches(catalogue, reading, issues, wishes) for reading in readings(catalogue, name))
    found = next(filter(None, attempts), [])
    if len(found) > 1:
        found = [size for size in found if plainer_name(size.hanger) != key(name)] or found
    makers = {size.hanger.manufacturer for size in products}
    return products + [size for size in found if size.hanger.manufacturer not in makers]


def find_nominal(catalogue: Catalogue, name: str, issues: frozenset[str], wishes: tuple[Wish, ...]) -> list[Match]:
    """A name with a maker's ending is from its catalogue, which rounds heights: `BSI76/120-B` is 122 mm high."""
    offsets = sorted((step / 2 for step in range(-2 * NOMINAL_MM, 2 * NOMINAL_MM + 1)), key=abs)
    for hangers, alternatives in readings(catalogue, name) if without_ending(name) != name else ():
        sized = [each for each in alternatives if [field for field, _ in each[:2]] == ["width", "height"]]
        for offset in offsets:
            moved = [(width, ("height", float(height) + offset), *rest) for width, (_, height), *rest in sized]
            if found := matches(catalogue, Reading(hangers, moved), issues, wishes):
                return found
    return []


def plainer_name(hanger: Hanger) -> Key | None:
    """The name of a special model without its last letters. That means the plain one: SBE45/168 is no SBE45/168/TF."""
    parts = key(hanger.name)
    is_special = hanger.width_mm and len(parts) > 2 and isinstance(parts[-1], str) and parts[-1] not in FLANGE_WORDS
    return parts[:-1] if is_special else None


@cache
def _makers_endings() -> list[dict[str, Any]]:
    return list(tomllib.loads(Path(__file__).with_name("endings.toml").read_text(encoding="utf-8"))["endings"])


def endings(hanger: Hanger) -> list[str]:
    """The maker's endings that the hanger answers to, as `-b`; and as `-b!` where it is the variant sold under it."""
    found = []
    for entry in _makers_endings():
        if entry["maker"] == hanger.manufacturer:
            is_usual = hanger.variant and entry.get("usual", {}).get(hanger.family) == hanger.variant
            found += [f"-{entry['ending'].lower()}{mark}" for mark in (("", "!") if is_usual else ("",))]
    return found


def without_ending(name: str) -> str:
    """`BSI80/120-B` as `BSI80/120`."""
    found = _ENDING.fullmatch(name.strip())
    return found[1] if found else name


def _lengths(size: Match) -> tuple[Wish, ...]:
    return tuple((side, length) for side, length in (("width", size.width_mm), ("height", size.height_mm)) if length)


def readings(catalogue: Catalogue, name: str) -> Iterator[Reading]:
    """The ways to read a name, the most literal first."""
    yield from _by_stem(catalogue, key(name), ())
    bare, wishes = _qualifiers(catalogue, name)
    if wishes:
        yield from _by_stem(catalogue, key(bare), wishes)
    for maker in catalogue.makers:
        if rest := catalogue.without_maker(key(bare), maker):
            yield from _by_stem(catalogue, rest, (*wishes, ("maker", maker)))
    if ending := _ENDING.fullmatch(bare.strip()):
        for mark in ("!", ""):
            for hangers, alternatives in readings(catalogue, ending[1]):
                if sold := [hanger for hanger in hangers if f"-{ending[2].lower()}{mark}" in endings(hanger)]:
                    yield Reading(sold, [(*alternative, *wishes) for alternative in alternatives])


def _by_stem(catalogue: Catalogue, name: Key, wishes: tuple[Wish, ...]) -> Iterator[Reading]:
    """A reading for each known stem that only numbers follow, the longest first."""
    for cut in range(len(name), 0, -1):
        if hangers := catalogue.stems.get(name[:cut]):
            meanings = (fields for fields in READINGS if len(fields) == len(name) - cut)
            yield Reading(hangers, [(*zip(fields, name[cut:], strict=True), *wishes) for fields in meanings])
        if isinstance(name[cut - 1], str):
            return


def _qualifiers(catalogue: Catalogue, name: str) -> tuple[str, tuple[Wish, ...]]:
    """A name without its qualifiers, and those: `(internal, 4 mm)`, `inside`, `model 2`."""
    wishes: list[Wish] = [("flanges", FLANGE_WORDS[word.lower()]) for word in _FLANGES.findall(name)]
    name = _FLANGES.sub("", name).strip().removesuffix("()")
    if bracket := _BRACKET.fullmatch(name):
        name = bracket[1]
        for part in filter(None, (part.strip(" ,") for part in re.split(r", |;", bracket[2]))):
            numbered = _NUMBERED.fullmatch(part)
            wishes.append((numbered[1].lower(), float(numbered[2])) if numbered else ("variant", part))
    for variant in sorted({variant for _, variant in catalogue.variants}):
        if name.casefold().endswith(f" {variant.casefold()}"):
            name = name[: -len(variant)]
            wishes.append(("variant", variant))
    return name, tuple(wishes)


def matches(catalogue: Catalogue, reading: Reading, issues: frozenset[str], wishes: tuple[Wish, ...]) -> list[Match]:
    """The sizes that answer to a reading and to the wishes of the options."""
    hangers = [hanger for hanger in reading.hangers if hanger.doc_id in issues]
    found: dict[Match, None] = {}
    for alternative in reading.alternatives:
        asked = (*alternative, *wishes)
        left = hangers
        for field, value in asked:
            if attribute := _ATTRIBUTES.get(field):
                left = [hanger for hanger in left if getattr(hanger, attribute) == value]
            elif field == "variant":
                left = [hanger for hanger in left if is_variant(catalogue, hanger, str(value))]
        if not left:
            continue
        widths, heights = ({float(value) for field, value in asked if field == side} for side in ("width", "height"))
        if len(widths) > 1 or max(heights, default=0) - min(heights, default=0) > ROUNDING_MM:
            continue
        width, height = min(widths, default=None), min(heights, default=None)
        found |= dict.fromkeys(match for hanger in left if (match := at_size(hanger, width, height)))
    return without_ranges_of_listed(found)


def is_variant(catalogue: Catalogue, hanger: Hanger, text: str) -> bool:
    """`2` is model 2 in a family that has one, and else a thickness, as `2 mm` always is."""
    wanted, own = key(text), key(hanger.variant or "")
    if wanted == own:
        return True
    numbered = {key(variant)[-1:] for family, variant in catalogue.variants if family == hanger.family}
    if wanted in numbered and "mm" not in text.lower():
        return wanted == own[-1:]
    return wanted == (hanger.thickness_mm,)


def at_size(hanger: Hanger, width: float | None, height: float | None) -> Match | None:
    """The hanger at that width and height, with what follows from its blank; None if it is not made so."""
    folds = hanger.blank_mm is not None and (hanger.height_mm is None or hanger.width_mm is not None)
    if width is None:
        width = hanger.width_mm
    if width is None and height is not None and hanger.blank_mm and folds:
        width = hanger.blank_mm - 2 * height
    least, greatest = hanger.width_min_mm or hanger.width_mm, hanger.width_max_mm or hanger.width_mm
    if width is not None and not (least and greatest and least <= width <= greatest):
        return None
    folded = (hanger.blank_mm - width) / 2 if hanger.blank_mm and width and folds else None
    heights = [own for own in (hanger.height_mm, folded) if own is not None]
    if height is None or any(abs(height - own) <= ROUNDING_MM for own in heights):
        return Match(hanger, width, heights[0] if heights else None)
    if not heights and hanger.height_max_mm and (hanger.height_min_mm or 0) <= height <= hanger.height_max_mm:
        return Match(hanger, width, height)
    return None


def without_ranges_of_listed(found: Collection[Match]) -> list[Match]:
    """A listed size stands for the range that it is cut from."""
    listed = {(design_of(hanger), width) for hanger, width, _ in found if hanger.width_mm is not None}
    if not listed:
        return list(found)
    return [m for m in found if m.hanger.width_mm is not None or (design_of(m.hanger), m.width_mm) not in listed]


def design_of(hanger: Hanger) -> tuple[object, ...]:
    """What a range and the sizes that are cut from it have in common."""
    table = hanger.series or hanger.blank_mm or hanger.family
    return hanger.doc_id, hanger.family, hanger.flanges, hanger.thickness_mm, table
