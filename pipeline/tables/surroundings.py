"""What the text around a table says of all its cells: caption, labels, notes, sentences and headings."""

import re
from dataclasses import dataclass, field, replace

from hangerdb.pipeline.model import RawDocument, RawTable
from hangerdb.pipeline.readers.outline import TABLE_LABEL
from hangerdb.pipeline.tables.labels import FOR, FORCE_SYMBOL, SEVERAL, Label, read_label, symbol_index
from hangerdb.pipeline.tables.legend import NOTE, sentences
from hangerdb.pipeline.tables.vocabulary import terms

CONDITIONS = frozenset(
    {"direction", "nailing", "basis", "force unit", "fastener", "fastener kind", "timber", "density_kg_m3", "support"}
    | {"n_h", "n_j", "k_h2", "e_j0_mm", "length unit"}
)
"""What a sentence can say of a table."""
_OF_LOADS = frozenset({"direction", "nailing", "fastener", "fastener kind", "timber", "support"})
_NOT_OF_ALL = frozenset({"alters", "brackets", "no_brackets"})
"""A sentence with one of these does not hold for all values of its table."""
_NEAR = 6
"""A label stands within this many lines of its table."""
_LONGEST_LABEL = 20
"""In words."""
_DEFINITION = re.compile(r"\S{1,2} ?: \D|[^\s=]{1,10}(?: \w)? ?= [^\W\d_]{3}")
_EQUATION = re.compile(r"[√≤]|frac|\bmin ?[\[{(]|= ?[(\[{]")


@dataclass
class Surroundings:
    """The text that belongs to one table."""

    names: list[str] = field(default_factory=list)
    """Its caption, the labels above it and its headings, the nearest first."""
    labels: list[Label] = field(default_factory=list)
    """Those, and the conditions that notes and sentences state, in the order in which they count."""


def is_label(line: str) -> bool:
    """Whether a line names something: it is no sentence, list item, footnote or pointer to another table."""
    pointer = TABLE_LABEL.search(line)
    is_prose = line.endswith(".") or len(line.split()) > _LONGEST_LABEL or ";" in line or NOTE.match(line)
    return line[:1].isalnum() and not is_prose and not (pointer and pointer.start())


def table_label(table: RawTable) -> str | None:
    """`C1` for a table whose caption has `Table C1`."""
    found = TABLE_LABEL.search(table.caption)
    return found[1] if found else None


def condition(sentence: str) -> Label | None:
    """The sentence as a label, if it says for what the values hold. `For C16, multiply by 0.8` does not."""
    named = terms(sentence)
    is_statement = "holds" in named and (
        named & {"value", "capacity", "form_factor"} or {"holes", "full"} == named & {"holes", "full", "nailing"}
    )
    is_short = len(sentence.split()) <= _LONGEST_LABEL
    is_list = is_short and ("holds" not in named or _names_one_case(sentence))
    is_of_one = "one_fastener" in named and "holes" not in named
    if not (is_statement or is_list) or is_of_one or named & _NOT_OF_ALL or _EQUATION.search(sentence):
        return None
    label = read_label(sentence)
    facts = {name: value for name, value in label.facts.items() if name.partition(FOR)[0] in CONDITIONS}
    if SEVERAL in facts.get("basis", "") or facts.get("basis") == "other_value":
        del facts["basis"]
    if _defines(sentence) or SEVERAL in facts.get("direction", "") or not named & {"value", "capacity"}:
        facts.pop("direction", None)
    return Label(sentence, frozenset(), facts) if facts and not _DEFINITION.match(sentence) else None


def _names_one_case(sentence: str) -> bool:
    """`All holes are filled with nails 4,0 x 60`, and not `Nails are at least 4,0 x 40`."""
    facts = read_label(sentence).facts
    named = [facts[name] for name in ("fastener", "timber") if name in facts]
    return bool(named) and SEVERAL not in "".join(named) and terms(sentence).isdisjoint({"min", "max", "interval"})


def _defines(line: str) -> bool:
    return any(symbol_index(symbol) for symbol in FORCE_SYMBOL.finditer(line)) and "undefined" in read_label(line).terms


def conditions_in(lines: list[str]) -> list[Label]:
    """The conditions that lines of prose state, in their order."""
    clauses = (clause for line in lines for sentence in sentences(line) for clause in _clauses(sentence))
    return list(filter(None, map(condition, clauses)))


def _clauses(sentence: str) -> list[str]:
    return sentence.split("; ") if "alters" in terms(sentence) or len(TABLE_LABEL.findall(sentence)) > 1 else [sentence]


class Text:
    """The text of a document, dealt out to its tables."""

    def __init__(self, document: RawDocument, read_prose: bool) -> None:
        self._tables, self._read_prose = document.tables, read_prose
        self._headings = {heading for table in document.tables for heading in table.headings}
        self._headings |= {line.text for line in document.text if line.is_heading}
        lines = [line.text for line in document.text if not line.is_furniture]
        last = next((table.before[-1] for table in reversed(document.tables) if table.before), None)
        tail = lines[len(lines) - lines[::-1].index(last) :] if last in lines else []
        self._gaps = [*(list(table.before) for table in document.tables), tail]
        self._captions: dict[str | None, list[str]] = {}
        for table in document.tables:
            self._captions.setdefault(table_label(table), []).append(table.caption)
        self._lines = lines
        self._sections: dict[str, list[tuple[int, Label]]] | None = None

    def around(self, table: RawTable) -> Surroundings:
        """What is said of one table."""
        own = [table.caption] if TABLE_LABEL.search(table.caption) or is_label(table.caption) else []
        near = [line for line in self._labels_above(table) if line not in table.caption]
        above = [read_label(line) for line in near]
        agreed = set(_common(above).facts if table_label(table) else CONDITIONS)
        agreed -= set() if self._read_prose else {"fastener", "fastener kind", "timber"}
        for index, label in enumerate(above):  # Above a caption stand the labels of drawings too.
            is_kept = {name for name in agreed if "holds" not in label.terms}
            above[index] = replace(
                label, facts={n: v for n, v in label.facts.items() if n in is_kept or n not in _OF_LOADS}
            )
        labels = [*map(read_label, own), *above, self._agreed(table), *self._conditions(table)]
        labels += [*map(read_label, reversed(table.headings)), self._of_document()]
        return Surroundings(
            [*own, *near, *reversed(table.headings)],
            list({id(each): each for each in labels if each.facts or each.terms}.values()),
        )

    def notes(self, table: RawTable) -> list[str]:
        """The lines below a table: its own last rows of text, and the text up to the next heading or caption."""
        last_rows = [cell.text for cell in table.cells[-8:] if cell.col == 0 and cell.col_span > 2]
        return last_rows + self._until_heading(self._gaps[table.number + 1])

    def _labels_above(self, table: RawTable) -> list[str]:
        """The nearest first. A line that leads to an equation is no label of the table."""
        found = []
        for line in reversed(table.before[-_NEAR:]):
            if len(line) > 40 and _EQUATION.search(line) and "=" in line:
                break
            is_note = table.number and self._read_prose and self._is_note_below(line, table)
            found += [line] if is_label(line) and not _defines(line) and not is_note else []
            if line in table.headings:
                break
        return found

    def _is_note_below(self, line: str, table: RawTable) -> bool:
        return line not in table.headings and any(
            said.text == line and self._trails(gap, said, table) for gap, said in self._section_of(table)
        )

    def _agreed(self, table: RawTable) -> Label:
        """What the captions with this table's number say, where they do not contradict each other."""
        captions = dict.fromkeys(self._captions[table_label(table)]) if table_label(table) else {}
        return _common([read_label(caption) for caption in captions])

    def _until_heading(self, lines: list[str]) -> list[str]:
        ends = (index for index, line in enumerate(lines) if line in self._headings or TABLE_LABEL.match(line))
        return lines[: next(ends, len(lines))]

    def _by_heading(self) -> dict[str, list[tuple[int, Label]]]:
        """The conditions under each heading, each with the number of the table that follows it."""
        if self._sections is None:
            self._sections, heading = {}, ""
            for number, lines in enumerate(self._gaps if self._read_prose else ()):
                caption = self._tables[number].caption if number < len(self._tables) else ""
                for line in lines:
                    if line in self._headings and not TABLE_LABEL.match(line):
                        heading = line
                    elif line not in caption and not NOTE.match(line) and not line.endswith(":"):
                        self._sections.setdefault(heading, []).extend((number, c) for c in conditions_in([line]))
        return self._sections

    def _section_of(self, table: RawTable) -> list[tuple[int, Label]]:
        return self._by_heading().get(table.headings[-1] if table.headings else "", [])

    def _trails(self, gap: int, said: Label, table: RawTable) -> bool:
        """Whether a sentence between two tables is of the upper: the section says such things below its tables."""
        numbers = [other.number for other in self._tables if other.headings == table.headings]
        alike = {number for number, other in self._section_of(table) if other.facts.keys() & said.facts.keys()}
        is_note = "remark" in terms(said.text.split()[0])
        return gap > numbers[0] and (gap > numbers[-1] or is_note or min(alike) > numbers[0] < numbers[-1] < max(alike))

    def _conditions(self, table: RawTable) -> list[Label]:
        """Sentences that name the table, notes below it, those above it in its sections, and one that ends them."""
        everywhere = [said for section in self._by_heading().values() for _, said in section]
        naming = [said for said in everywhere if table_label(table) in _tables_named(said.text)]
        section = [(gap, said) for gap, said in self._section_of(table) if not _tables_named(said.text)]
        trailing = [(gap, said) for gap, said in section if self._trails(gap, said, table)]
        below = [said for gap, said in trailing if gap == table.number + 1]
        above = [said for gap, said in reversed(section) if gap <= table.number and (gap, said) not in trailing]
        outer = [
            said
            for heading in reversed(table.headings[:-1])
            for _, said in reversed(self._by_heading().get(heading, []))
            if not _tables_named(said.text)
        ]
        last = [said for _, said in trailing] if len({gap for gap, _ in trailing}) == 1 else []
        closing = [said for said in last if trailing[0][0] > table.number and "remark" not in terms(said.text)]
        return [*naming, *below, *above, *outer, *closing]

    def _of_document(self) -> Label:
        """That the capacities are characteristic values, and the nails' diameter, may be said once for all."""
        if not hasattr(self, "_general"):
            short = [line for line in self._lines if len(line) < 400]
            is_said = any(terms(line) >= {"capacity", "characteristic"} for line in short if "ara" in line.lower())
            sized = (
                read_label(part) for line in short if "mm" in line and self._read_prose for part in sentences(line)
            )
            diameters = {each.facts.get("nail_diameter") for each in sized if "nail" in each.terms} - {None}
            facts = {
                "basis": "characteristic" * is_said,
                "nail_diameter": diameters.pop() if len(diameters) == 1 else "",
            }
            self._general = Label("", frozenset(), {name: value for name, value in facts.items() if value})
        return self._general


def _tables_named(sentence: str) -> list[str]:
    """`Table B1`, and in `Tables B1 and B2` both."""
    found = re.search(r"(?i:\btab\w*\.?) ((?:(?:[A-Z][ .-]?)?\d+(?:\.\d+)*(?:, | \w{1,4} )?)+)", sentence)
    return re.findall(r"(?:[A-Z][ .-]?)?\d+(?:\.\d+)*", found[1]) if found else []


def _common(labels: list[Label]) -> Label:
    said: dict[str, set[str]] = {}
    for name, value in (fact for label in labels for fact in label.facts.items()):
        said.setdefault(name, set()).add(value)
    facts = {name: values.pop() for name, values in said.items() if len(values) == 1}
    return replace(max(labels, key=lambda label: len(label.text), default=read_label("")), facts=facts)
