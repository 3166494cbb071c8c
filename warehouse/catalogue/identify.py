"""Which size of an ETA a line of a maker's file speaks of."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.catalogue.reading import LENGTHS, Record, meanings
from hangerdb.warehouse.names.catalogue import Catalogue, Hanger, Match, key
from hangerdb.warehouse.names.lookup import describe, is_open, labelled
from hangerdb.warehouse.names.matching import (
    NOMINAL_MM,
    Reading,
    Wish,
    at_size,
    find,
    is_variant,
    matches,
    readings,
    without_ending,
    without_ranges_of_listed,
)

SHOWN = 3
MOST_WORDS = 12
_THOUSANDS = re.compile(r"(?<=\d)[ .,'’](?=\d{3}\b)")
_SIZE = re.compile(r"(?<![\d.,/-])(\d{2,3}(?:[.,]\d)?)\s*(?:mm)?\s*[x×*]\s*(\d{2,3}(?:[.,]\d)?)(?!\d)", re.IGNORECASE)


@dataclass(frozen=True)
class Description:
    """What a line says of a hanger. Empty or None: it does not say."""

    article_number: str = ""
    name: str = ""
    family: str = ""
    variant: str = ""
    flanges: str | None = None
    width: float | None = None
    height: float | None = None
    thickness: float | None = None
    blank: float | None = None


def described(record: Record, subheading: str = "") -> Description:
    """The hanger of a line. A line that contradicts itself is a UsageError."""
    name, family, article = record.text("name"), record.text("family"), record.text("article_number")
    if re.fullmatch(r"\d[.,]\d+e\+\d+", article, re.IGNORECASE):
        raise UsageError(f"a spreadsheet has shortened the article number to {article}: format that column as text")
    stated = record.text("flanges")
    inward = "inward" if "I" in f"{stated} {name} {family}".split() else ""  # The trade's letter for it.
    sides = meanings("flanges", f"{stated} {name} {family} {inward}") or meanings("flanges", subheading)
    if len(sides) > 1 or (stated and not meanings("flanges", f"{stated} {inward}")):
        raise UsageError("the flanges must be either external or internal")
    lengths = {field: record.length(field) for field in LENGTHS}
    if size := record.text("size"):
        if not (pair := _size_in(size.replace("/", "x"))):
            raise UsageError(f"the size {size!r} is not width x height in mm")
        lengths |= {side: lengths[side] or length for side, length in zip(("width", "height"), pair, strict=True)}
    return Description(article, name, family, record.text("variant"), next(iter(sides), None), **lengths)


def _size_in(text: str) -> tuple[float, float] | None:
    found = _SIZE.search(text)
    return (float(found[1].replace(",", ".")), float(found[2].replace(",", "."))) if found else None


def candidates(catalogue: Catalogue, one: Description, issues: frozenset[str]) -> list[Match]:
    """The sizes that fit all that the line says. Its size alone decides only where no word of it is a known name."""
    name = known_name(catalogue, one, issues)
    one = _with_size_of_name(one, is_read=bool(name and _size_in(name)))
    lengths = {"width": one.width, "height": one.height, "blank": one.blank}
    wishes: tuple[Wish, ...] = tuple((field, length) for field, length in lengths.items() if length)
    if name:
        found = find(catalogue, name, issues, wishes)
    else:
        found = matches(catalogue, Reading(list(catalogue.hangers.values()), [()]), issues, wishes) if wishes else []
    family = {size.hanger for size in find(catalogue, one.family, issues)} if one.family else set()
    found = [size for size in found if not is_open(size) and (not family or size.hanger in family)]
    return [size for size in found if _has_features(catalogue, size.hanger, one)]


def _has_features(catalogue: Catalogue, hanger: Hanger, one: Description) -> bool:
    return (
        (not one.flanges or hanger.flanges in (None, one.flanges))
        and (not one.thickness or hanger.thickness_mm in (None, one.thickness))
        and (not one.variant or not hanger.variant or is_variant(catalogue, hanger, one.variant))
    )


def _with_size_of_name(one: Description, *, is_read: bool) -> Description:
    pair = _size_in(one.name)
    if pair is None:
        return one
    if any(abs(own - named) > NOMINAL_MM for own, named in zip((one.width, one.height), pair, strict=True) if own):
        raise UsageError(f"the name says {pair[0]:g}x{pair[1]:g}, but the columns say {_size_text(one)}")
    return one if is_read else replace(one, width=one.width or pair[0], height=one.height or pair[1])


def known_name(catalogue: Catalogue, one: Description, issues: frozenset[str]) -> str | None:
    """The line's article number if it is known, else the longest run of its words that is a name in these issues."""
    for number in filter(None, (one.article_number, _THOUSANDS.sub("", one.article_number))):
        if any(_has_number(catalogue, size, key(number)) for size in find(catalogue, number, issues)):
            return number
    for text in (*_runs(one.name), *_runs(one.article_number), *_runs(one.family)):
        if _is_name(catalogue, text, issues):
            return text
    return None


def _has_number(catalogue: Catalogue, size: Match, number: object) -> bool:
    own = (product.article_number for product in catalogue.products.get(size, ()))
    return any(key(text) == number for text in (*(size.hanger.article_numbers or ()), *own) if text)


def _is_name(catalogue: Catalogue, text: str, issues: frozenset[str]) -> bool:
    """A known name, or one word that begins with a known name: SBG300/300 is an SBG, though none is so large."""
    if find(catalogue, text, issues):
        return True
    stems = (hanger for reading in readings(catalogue, text) for hanger in reading.hangers)
    return " " not in text and any(hanger.doc_id in issues for hanger in stems)


def _runs(text: str) -> Iterator[str]:
    """The text, then its runs of words that hold a letter, the longest first."""
    yield from filter(None, [text])
    parts = text.split()[:MOST_WORDS]
    for count in range(len(parts), 0, -1):
        runs = (" ".join(parts[start : start + count]).strip(",;") for start in range(len(parts) - count + 1))
        yield from (run for run in runs if run != text and run[:1].isalpha())


def nearly(catalogue: Catalogue, one: Description, issues: frozenset[str]) -> list[Match]:
    """The sizes of the line's family and width whose height is that of the line within a few mm."""
    name, one, hangers = _nearest(catalogue, one, issues)
    sizes = (at_size(hanger, one.width, None) for hanger in hangers if name and one.width)
    near = [size for size in sizes if size and abs((size.height_mm or 0) - (one.height or 0)) <= NOMINAL_MM]
    return [size for size in without_ranges_of_listed(near) if _has_features(catalogue, size.hanger, one)]


def why_none(catalogue: Catalogue, one: Description, issues: frozenset[str]) -> str:
    """That the ETA has no such size, and the size that comes nearest."""
    name, sized, hangers = _nearest(catalogue, one, issues)
    if not name and not (sized.width or sized.height):
        return f"no hanger is called {one.name or one.article_number!r}, and the line gives no size"
    size = _size_text(one if name else sized)
    facts = (name, size, one.flanges and f"{one.flanges} flanges", one.thickness and f"{one.thickness:g} mm")
    nearest = f". Nearest: {describe(hangers[0])}" if hangers else ""
    return f"the ETA has no such size ({', '.join(fact for fact in facts if fact)}){nearest}"


def _nearest(
    catalogue: Catalogue, one: Description, issues: frozenset[str]
) -> tuple[str | None, Description, list[Hanger]]:
    """The known name, the line with the size that its name gives, and the hangers of that name, the nearest first."""
    name = known_name(catalogue, one, issues)
    match key(without_ending(name or "")):
        case (*_, str(), float(width), float(height)) if not (one.width or one.height):
            one = replace(one, width=width, height=height)
        case _:
            one = _with_size_of_name(one, is_read=False)
    stems = (reading.hangers for reading in readings(catalogue, name or ""))
    hangers = [hanger for hanger in next(stems, catalogue.hangers.values()) if hanger.doc_id in issues]
    return name, one, sorted(hangers, key=lambda hanger: _distance(hanger, one))


def _distance(hanger: Hanger, one: Description) -> float:
    least, greatest = hanger.width_min_mm or hanger.width_mm or 0, hanger.width_max_mm or hanger.width_mm or 0
    width = min(max(one.width or least, least), greatest)
    size = at_size(hanger, width or None, None)
    height = (size and size.height_mm) or 0
    return abs(width - (one.width or width)) + abs(height - (one.height or height))


def _size_text(one: Description) -> str:
    sides = {"width": one.width, "height": one.height}
    return ", ".join(f"{side} {length:g}" for side, length in sides.items() if length)


def why_several(catalogue: Catalogue, found: list[Match]) -> str:
    """The sizes that a line can mean, and how to tell them apart."""
    labels = [labelled(catalogue, size).label for size in found[:SHOWN]]
    more = f" or {len(found) - SHOWN} more" if len(found) > SHOWN else ""
    return f"it can be {' or '.join(labels)}{more}. Say which in a column `{deciding_column(found)}`"


def deciding_column(found: list[Match]) -> str:
    """A column that would tell these sizes apart."""
    values: dict[str, set[object]] = {
        "eta": {size.hanger.doc_id for size in found},
        "family": {size.hanger.family for size in found},
        "flanges": {size.hanger.flanges for size in found},
        "thickness": {size.hanger.thickness_mm for size in found},
        "variant": {size.hanger.variant for size in found},
        "width": {size.width_mm for size in found},
        "height": {size.height_mm for size in found},
    }
    return next((name for name, seen in values.items() if len(seen) > 1), "name")
