"""Which product a table is about, in an ETA that gives each product a section of its own."""

import re
from dataclasses import dataclass, replace

from hangerdb.pipeline.model import RawDocument, RawTable
from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.tables.names import Families
from hangerdb.pipeline.tables.vocabulary import one_of, terms, tokens

_CLAUSE = r"(?:\w+ )?(?:[A-Z][ .-]?)?\d[\d.]*[a-z]?:? (?:[–-] )?"
_HEADING = re.compile(rf"(?P<clause>{_CLAUSE})?(?P<words>\D{{5,40}}?) (?P<title>[A-Z]{{2}}.*)")
_NO_HEADING = re.compile(r"(?i:tab|fig|abb|bild|see |siehe |voir |se )")
_RUN_TOGETHER = re.compile(r"(?<=\w)(?=[A-Z][a-z])")
_NAME = re.compile(r"\b[A-Z]{2,}(?:-[A-Z]+)?")
_LONGEST_HEADING = 120


@dataclass(frozen=True)
class Section:
    """What the headings and labels above a table say."""

    number: int = 0
    title: str = ""
    """The product as the heading names it: `SBE45/168/TF`."""
    families: tuple[str, ...] = ()
    """The one that the last label names comes first."""
    variant: str | None = None
    """From the last label such as `2nd blank model`."""


@dataclass(frozen=True)
class Outline:
    """The families of a document, and the section of each table by its number."""

    families: Families
    sections: dict[int, Section]

    def family_of(self, name: str, section: Section) -> str | None:
        """The family of a product's name. In the section of GSE-AL, `GSE500/4X-AL` is no GSE."""
        named = self.families.named_in(name)
        if not named:
            return section.families[0] if section.families else None
        longer = (family for family in section.families if re.match(rf"{re.escape(named[0])}[- ]", family))
        return next(longer, named[0])


def outline_of(document: RawDocument, profile: Profile | None) -> Outline:
    """The document's outline."""
    families = _families(document, profile)
    return Outline(families, _sections(document.tables, families))


def nailing_in(lines: list[str] | tuple[str, ...]) -> str | None:
    """Full or partial, as the last of the lines that names just one of them says."""
    named = (one_of(_RUN_TOGETHER.sub(" ", line), "full", "partial") for line in reversed(lines))
    return next(filter(None, named), None)


def variant_in(label: str) -> str | None:
    """`model 2` for `2nd blank form` or `BSI model 2 Internal flanges`."""
    words = tokens(label)
    if 0 < len(words) <= 4 and re.fullmatch(r"\d", words[0]) and terms(label) & {"blank", "model"}:
        return f"model {words[0]}"
    numbered = re.search(r"\bmod[eè]l\w* ?(\d)\b", label, re.IGNORECASE)
    return f"model {numbered[1]}" if numbered else None


def _title(line: str, table: RawTable) -> str | None:
    """The product that a heading such as `D5 Joist hanger type SAE` names."""
    heading = _HEADING.fullmatch(line) if len(line) <= _LONGEST_HEADING and not _NO_HEADING.match(line) else None
    if heading and (heading["clause"] or line in table.headings) and "hanger" in terms(heading["words"]):
        return heading["title"]
    return None


def _families(document: RawDocument, profile: Profile | None) -> Families:
    """Those of the profile, and those that only a heading names. `GSE-XL` is no GSE, but `GSE500` is."""
    listed = profile.families if profile else {}
    spellings = {spelling: name for name, family in listed.items() for spelling in (name, *family.aliases)}
    known = Families(spellings)
    titles = filter(None, (_title(line, table) for table in document.tables for line in table.before))
    new = (
        name
        for title in titles
        for name in _NAME.findall(title)[: 1 if known.named_in(title) else None]
        if not known.named_in(title) or ("-" in name and not known.exactly(name))
    )
    return Families({name: name for name in new} | spellings)


def _sections(tables: list[RawTable], families: Families) -> dict[int, Section]:
    section, sections = Section(), {}
    for table in tables:
        for line in table.before:
            if title := _title(line, table):
                section = Section(section.number + 1, title, tuple(families.named_in(title)))
            elif (family := families.exactly(line)) in section.families and family:
                section = replace(section, families=tuple(dict.fromkeys((family, *section.families))), variant=None)
            elif len(line) < 40 and (variant := variant_in(line)):
                section = replace(section, variant=variant)
        sections[table.number] = section
    return sections
