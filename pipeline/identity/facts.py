"""The facts that an ETA's text states in a set form, to compare with its profile or to draft one."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from hangerdb.pipeline.model import RawDocument
from hangerdb.pipeline.profile import Profile

Name = Literal[
    "density_cap_kg_m3",
    "thickness_mm",
    "e_j0_mm",
    "seat_nails",
    "form_factors",
    "printed_capacities",
    "without_timber",
    "without_fastener",
]
"""What the text states, and how many rows of some kinds the tables give."""

_NUMBER = r"\d+(?:[.,]\d+)?"
_NUMBERS = rf"{_NUMBER}(?:\s*(?:mm)?\s*(?:and|or|und|oder|et|ou|og|eller|/|;|, )\s*{_NUMBER})*"
_DENSITY = r"(?:densit\w+|densidad|dichte|dichtheid|mass[ea] volumi\w+|volumieke massa|gęstoś\w+)"
_AT_MOST = (
    r"(?:up to|at most|m[aá]x\w*\.?|not exceed\w*|(?:not|no)\b[^.\d]{0,25}?(?:higher|greater|more) than"
    r"|limit\w+|≤|bis(?: zu)?|höchstens|jusqu.à|op til|opp til|upp till|h[øö][jgy]e?st|fino a|hasta"
    r"|tot|ten hoogste|\bdo\b)"
)
_THICKNESS = (
    r"(?:steel thickness|blechdicke|stahldicke|épaisseur de (?:la )?tôle|pla[dt]etykkelse|plåttjocklek|plaatdikte"
    r"|blachy\D{0,20}grubości|(?:acciaio|lamiera)\D{0,20}spessore|(?:acero|chapa)\D{0,20}espesor)"
)
_STEEL = r"(?=.{0,60}(?:steel|stahl|acier|stål|blech|staal))"
PATTERNS: dict[Name, tuple[str, ...]] = {
    "density_cap_kg_m3": (
        rf"{_DENSITY}[^.]{{0,40}}?{_AT_MOST}[^.\d]{{0,20}}(\d{{3}})\s*kg",
        rf"{_AT_MOST}[^.]{{0,40}}?{_DENSITY}[^.\d]{{0,20}}(\d{{3}})\s*kg",
    ),
    "thickness_mm": (
        rf"(?<![\d.,])({_NUMBERS})\s*mm\s+(?:thick\b|dick|stark|d.épaisseur|tyk){_STEEL}",
        rf"(?:acier|acero)\D{{0,30}}({_NUMBERS})\s*mm\s+d(?:.épaisseur|e espesor)",
        rf"{_THICKNESS}\D{{0,12}}({_NUMBERS})\s*mm",
    ),
    # Transcripts read the J as 1 or I.
    "e_j0_mm": (rf"\be[_{{ ]*[J1I] ?[,.] ?0[}} ]*=\s*({_NUMBER})\s*mm",),
    "seat_nails": (r"\(\s*n[_{ ]*J[} ]*\+\s*(\d(?:[.,]\d)?)\s*\)",),
}
WORDS: dict[Name, str] = {
    "density_cap_kg_m3": "a density cap of {} kg/m³",
    "thickness_mm": "a steel thickness of {} mm",
    "e_j0_mm": "e_J,0 = {} mm",
    "seat_nails": "(n_J + {})",
}


@dataclass(frozen=True)
class Fact:
    """One stated number."""

    name: Name
    value: float
    place: str
    heading: str
    """The last heading above it."""


def stated_facts(document: RawDocument) -> list[Fact]:
    """Every statement of a density cap, a steel thickness, e_J,0 or the 2 of (n_J + 2), in the order of the text."""
    facts = []
    heading = ""
    headings = {heading for table in document.tables for heading in table.headings}
    for line, following in zip(document.text, [*document.text[1:], None], strict=False):
        if line.is_heading or line.text in headings:
            heading = line.text
        # A sentence in a PDF may run on into the next line.
        text = f"{line.text} {following.text}" if following and line.page else line.text
        if "mm" not in text and "kg" not in text and "+" not in text:
            continue
        place = f"page {line.page}" if line.page else f"line {line.line}"
        for name, patterns in PATTERNS.items():
            matches = (m for p in patterns for m in re.finditer(p, text, re.IGNORECASE) if m.start() < len(line.text))
            numbers = (number for match in matches for number in re.findall(_NUMBER, match[1]))
            facts += [Fact(name, float(number.replace(",", ".")), place, heading) for number in numbers]
    return facts


def conflicts(facts: Iterable[Fact], profile: Profile) -> list[str]:
    """The stated facts that the profile has otherwise, each once and in words."""
    found: dict[tuple[Name, float], str] = {}
    for fact in facts:
        known = _in_profile(fact, profile)
        if known and fact.value not in known:
            said = WORDS[fact.name].format(f"{fact.value:g}")
            listed = " or ".join(f"{value:g}" for value in sorted(known))
            found.setdefault(
                (fact.name, fact.value), f"the text states {said} ({fact.place}); the profile has {listed}"
            )
    return list(found.values())


def settings_from(facts: Sequence[Fact], profile: Profile) -> dict[str, float]:
    """The keys of `[design]` that would end the conflicts, where the text states one value only."""
    return {
        fact.name: fact.value
        for fact in facts
        if fact.name in WORDS and fact.name != "thickness_mm" and conflicts([fact], profile)
        if all(other.value == fact.value for other in facts if other.name == fact.name)
    }


def _in_profile(fact: Fact, profile: Profile) -> set[float]:
    if fact.name == "seat_nails" and profile.design.equations != "form_factors":
        return set()
    if fact.name != "thickness_mm":
        return {getattr(profile.design, fact.name)} - {None}
    named = [
        family
        for name, family in profile.families.items()
        if any(names_family(fact.heading, spelling) for spelling in (name, *family.aliases))
    ]
    return {value for family in named or profile.families.values() for value in family.thickness_mm}


def names_family(heading: str, family: str) -> bool:
    """Whether a heading has the family's name as a word."""
    return bool(re.search(rf"(?<![A-Za-z]){re.escape(family)}(?![A-Za-z])", heading))
