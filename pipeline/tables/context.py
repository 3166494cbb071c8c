"""The document around a table: its text, its products, and what it and its profile say that labels mean."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, islice
from typing import Any

from hangerdb.pipeline.identity.identify import identify
from hangerdb.pipeline.model import Cell, RawDocument, RawTable
from hangerdb.pipeline.numbers import bare
from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.records import Record, Remark
from hangerdb.pipeline.tables import legend
from hangerdb.pipeline.tables.cells import form_of
from hangerdb.pipeline.tables.labels import FORCE_SYMBOL, SEVERAL, Label, read_label
from hangerdb.pipeline.tables.names import family_after_hanger, leading_name
from hangerdb.pipeline.tables.quantities import quantity_of
from hangerdb.pipeline.tables.sections import Outline, outline_of
from hangerdb.pipeline.tables.surroundings import Surroundings, Text, conditions_in, is_label
from hangerdb.pipeline.tables.vocabulary import terms, terms_beside, tokens, whole_terms

_FIXED_SYMBOLS = frozenset({"n_h", "n_j", "k_h1", "k_h2", "e1", "e2", "e_j0", "capacity"})
"""No note gives these another meaning. The symbols of forces have a legend of their own."""


@dataclass
class Reading:
    """What was made of one table: its records, or the reason to ignore or to refuse it."""

    records: list[Record] = field(default_factory=list)
    remarks: list[tuple[Cell, Remark]] = field(default_factory=list)
    ignored: str | None = None
    refused: str | None = None
    """Why a table of hanger data cannot be read with certainty."""


def label_key(text: str) -> str:
    """What a profile's label and a printed one must have in common."""
    return re.sub(r"[\s_{}]", "", bare(text)).casefold()


def _defined_as(words: str) -> Label:
    """A definition that names a direction or a nailing may go on about other things: `downward, self-weight`."""
    label = read_label(words)
    is_case = not label.facts.keys().isdisjoint({"direction", "nailing"})
    return replace(label, terms=label.terms - {"unused", "remark", "other_subject"}) if is_case else label


class Context:
    """All that is known of a document as a whole."""

    def __init__(self, document: RawDocument, profile: Profile | None) -> None:
        self.document, self.profile = document, profile
        self.outline: Outline = outline_of(document, profile)
        self.reads_prose = not (profile and profile.design.rules)
        """A profile with design rules of its own says what the prose says of timber and fasteners."""
        self.previous: str | None = None
        """The reader of the table before, which a table without a header may continue."""
        self.memory: dict[object, Any] = {}
        """What readers carry from table to table, each under its own name."""
        self._text = Text(document, self.reads_prose)
        self._around: dict[int, Surroundings] = {}
        self._defined: dict[tuple[str, int], list[Label]] = {}
        self._meanings = {label_key(label): said for label, said in (profile.labels if profile else {}).items()}

    def around(self, table: RawTable) -> Surroundings:
        """The text that belongs to a table. What the profile says of its caption or a heading comes first."""
        if table.number not in self._around:
            found = self._around[table.number] = self._text.around(table)
            marked = [note for name in found.names[:1] for note in self.footnotes(name, table)]
            defined = [label for name in found.names[:1] for label in self._by_legend(name)]
            found.labels[:0] = [*(label for name in found.names for label in self.by_profile(name)), *defined, *marked]
        return self._around[table.number]

    def by_profile(self, text: str) -> list[Label]:
        """What the profile says that a label means."""
        meaning = self._meanings.get(label_key(text)) if self._meanings else None
        return [read_label(meaning)] if meaning else []

    def read(self, text: str, table: RawTable, beside: frozenset[str] = frozenset()) -> list[Label]:
        """A label inside a table: by the profile, the document, the vocabulary and its footnotes, in that order.

        `beside` are the terms of the labels over it, or of the whole header.
        """
        own = read_label(text)
        beside |= {"fastener"} if beside & {"nail", "screw", "count"} and "capacity" not in beside else set()
        implied = frozenset().union(*(terms_beside(text, term) for term in beside & {"k_ef", "duration", "fastener"}))
        if "nailing" in beside or ("partial" in beside and "total" in whole_terms(text)):
            implied |= (
                terms(read_label(f"{text} nailing").facts.get("nailing", "")) if len(tokens(text)) == 1 else set()
            )
        if implied >= {"short"} and text == "S" and any(cell.text == "K" for cell in table.cells):
            implied = frozenset({"permanent"})  # German: ständig, lang, mittel, kurz.
        if implied:
            own = Label(text, implied, read_label(" ".join(implied)).facts)
        defined = self._by_legend(text) or self._by_notes(own, table)
        if defined and len(tokens(text)) == 1 and len(tokens(text)[0]) == 1:
            own = Label(text, frozenset(), own.facts)
        return [*self.by_profile(text), *defined, own, *self.footnotes(text, table)]

    def _by_legend(self, text: str) -> list[Label]:
        """The directions that the document gives to the symbols of forces."""
        said = [self._directions.get(legend.force_key(symbol)) for symbol in FORCE_SYMBOL.finditer(text)]
        said = [self._directions[sign] for sign in text if sign in "←→↔⇔⇄" and sign in self._directions] or said
        if not said or not all(said) or "direction" in read_label(text).facts:
            return []
        return [Label(text, frozenset(), {"direction": SEVERAL.join(dict.fromkeys(map(str, said)))})]

    def _by_notes(self, own: Label, table: RawTable) -> list[Label]:
        """What the text near a table says of a letter, or of a label that the vocabulary cannot place."""
        words = tokens(re.sub(r"(?<=\S) \([^)]*\)$", "", own.text))
        is_open = not own.is_known or (bool(words) and len(words[-1]) <= 2 and not own.facts.keys() - {"length unit"})
        is_open = is_open or (bool(own.terms) and own.terms <= {"min", "max", "standard", "total", "reduced"})
        if not (self.reads_prose and is_open and words) or own.terms & _FIXED_SYMBOLS or form_of(own.text) != "word":
            return []
        if (own.text, table.number) not in self._defined:
            nearest = sorted(self.document.tables, key=lambda other: abs(other.number - table.number - 0.1))[:9]
            siblings = [other for other in nearest if other.headings == table.headings]
            near = [line for other in siblings for line in (*self.notes(other), *other.before[:-9:-1])]
            near += self._legend_lines
            spelt = bare(own.text).split()
            longer = {cell.text for cell in table.cells[:60] if cell.text.endswith(f" {spelt[0]}")}
            for label in longer:  # What is said of `Pattern B` is not said of `B`.
                near = [re.sub(re.escape(label), "", line, flags=re.IGNORECASE) for line in near]
            tries = [
                (own.text, near + self._lines * (len("".join(words)) > 1)),
                (" ".join(spelt[-2:]), near),
                (spelt[-1], near),
            ]
            is_coded = len(words[-1].replace("iii", "")) <= 2 and not (spelt[-1].islower() and len(spelt[-1]) > 1)
            said = (legend.definition(label, lines) for label, lines in tries[: 3 if is_coded else 1])
            labels: Iterator[Label] = map(_defined_as, filter(None, said))
            if own.terms & {"width", "height"}:  # Only another measure, or a case, takes these letters' place.
                labels = filter(lambda label: label.facts or quantity_of([label]), labels)
            self._defined[own.text, table.number] = [*islice(labels, 1)]
        return self._defined[own.text, table.number]

    def notes(self, table: RawTable) -> list[str]:
        """The lines below a table."""
        return self._text.notes(table)

    def footnotes(self, text: str, table: RawTable) -> list[Label]:
        """The conditions in the footnotes that a text points to."""
        notes = [note for _, note in self.marked(text, table)] if self.reads_prose else []
        return conditions_in([*(note.partition(":")[0] for note in notes if ":" in note), *notes])

    def marked(self, text: str, table: RawTable) -> list[tuple[str, str]]:
        """Each footnote mark on a text, with the first note of that mark after the table."""
        if form_of(text) == "empty" or not (marks := legend.marks_in(text)):
            return []
        later = (line for other in self.document.tables[table.number : table.number + 4] for line in self.notes(other))
        notes = legend.footnotes_in(later)
        return [(mark, notes[mark]) for mark in marks if mark in notes]

    @cached_property
    def _lines(self) -> list[str]:
        return [line.text for line in self.document.text]

    @cached_property
    def _legend_lines(self) -> list[str]:
        return legend.legend_lines(self.document)

    @cached_property
    def _directions(self) -> dict[str, str]:
        rows = (cell.text for table in self.document.tables for cell in table.cells if cell.col_span > 2)
        return legend.directions_defined([*self._lines, *self._legend_lines, *rows]) if self.reads_prose else {}

    @cached_property
    def is_about_hangers(self) -> bool:
        """Whether the document has a profile, or speaks of hangers in a caption, a heading or on its first pages.

        One that names no other product counts too, if it has downward loads or form factors.
        """
        titles = (line for table in self.document.tables for line in (table.caption, *table.headings))
        cells = (cell.text for table in self.document.tables[:2] for cell in table.cells[:40])
        lines = chain(titles, (line[:200] for line in self._lines[:80]), cells)
        if self.profile or "hanger" in (named := frozenset().union(*map(terms, lines))):
            return True
        labels = (cell.text for table in self.document.tables for cell in table.cells[:60] if len(cell.text) < 60)
        return "other_product" not in named and not named.union(*map(terms, labels)).isdisjoint({"down", "k_h1"})

    def family_in(self, text: str) -> str | None:
        """A known family, or the capitals that follow the word for a hanger: `Balkenschuh NB08`, `Typ A`."""
        if known := self.outline.families.named_in(text):
            return known[0]
        name = family_after_hanger(text)
        return f"{self.maker} {name}" if name and len(name) == 1 else name

    def family_of(self, name: str, table: RawTable, labels: tuple[str, ...] = ()) -> str:
        """The family of a product: by its name, its section, the labels around it, or else the only one there is."""
        section = self.outline.sections[table.number]
        labelled = (self.family_in(text) for text in (*labels, *self.around(table).names))
        by_labels = None if name and section.families else next(filter(None, labelled), None)
        by_name = self.outline.family_of(name, section) or leading_name(name) if name else None
        return by_name or by_labels or next(iter(section.families), None) or self._usual_family

    @cached_property
    def _usual_family(self) -> str:
        tables = self.document.tables
        lines = {line for t in tables for line in (*t.headings, t.caption, *filter(is_label, t.before[-6:]))}
        named = set(self.profile.families if self.profile else ()) or set(filter(None, map(self.family_in, lines)))
        return named.pop() if len(named) == 1 else self.maker

    @cached_property
    def maker(self) -> str:
        """The first word of the holder's name; without one, the ETA's number."""
        identity = identify(self.document, {})
        holder = self.profile.manufacturer if self.profile else identity.holder
        return (holder or identity.eta or "Hanger").split()[0].strip(",")
