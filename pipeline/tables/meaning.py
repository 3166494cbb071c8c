"""What a body cell means, by the labels over it, beside it and around its table."""

import re
from dataclasses import dataclass, field
from math import prod
from typing import NamedTuple

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.records import Field
from hangerdb.pipeline.tables.columns import Column, pieces_of
from hangerdb.pipeline.tables.labels import FASTENERS, FIELDS, SEVERAL, Label, read_label
from hangerdb.pipeline.tables.legend import sentences
from hangerdb.pipeline.tables.quantities import CAPACITY, FACTORS, UNUSED, facts_of, quantity_of
from hangerdb.pipeline.tables.vocabulary import DIRECTIONS, mentions, one_of, terms, tokens

TELLING = ("nailing", "direction", "duration", "support", "flanges", "blank_mm", "model", "width_mm", "height_mm")
"""What must agree between the cells of one row of data."""
CONDITIONS = ("fastener", "timber", "density_kg_m3", "nail_length", "n_nails", "n_bolts", "thickness_mm", "basis")
"""What must not differ between them."""
ANY = "such as capacity, down, characteristic, kN"
_SYMBOLS = ("n_h", "n_j", "k_h1", "k_h2", "e1", "e2")
_CHOICES = ("nailing", "direction", "timber", "density_kg_m3", "fastener", "flanges", "basis", "duration", "support")


class Doubt(NamedTuple):
    """Why a cell is not loaded. `choices` are what a profile could say that the label means."""

    label: Cell
    why: str
    choices: str | None = None


@dataclass(eq=False)
class Meaning:
    """What the cells with the same labels are taken for."""

    col: int
    quantity: str | None
    labels: list[Label]
    """Those inside the table, the nearest first."""
    case: dict[str, str] = field(default_factory=dict)
    """What they say."""
    facts: dict[str, Field] = field(default_factory=dict)
    """That, and what holds for the whole table."""
    unit: str | None = None
    is_across: bool = False
    """The start of its row names the quantity, and its column is one size or case."""
    doubt: Doubt | None = None
    label: Cell | None = None
    """The label that a message names."""
    printed: tuple[str, ...] = ()
    """Its labels as they stand in the table."""

    @property
    def terms(self) -> frozenset[str]:
        """All that its labels name."""
        return frozenset().union(*(label.terms for label in self.labels))


@dataclass(eq=False)
class Stub:
    """The labels at the start of a row, and the sub-headings over it."""

    labels: list[Label]
    quantity: str | None
    unknown: list[Cell]
    cell: Cell | None = None
    """The nearest of them."""


def meanings_of(
    col: int, column: Column, stub: Stub, around: list[Label], shape: tuple[int, ...], notes: list[str]
) -> list[Meaning]:
    """The meaning of a cell; for one that holds several values, of each. `8 + 6 (4 + 4)` has the shape (2, 2)."""
    labels = [*column.labels, *stub.labels]
    is_free = column.quantity in (None, CAPACITY) and column.form != "word"
    quantity = (stub.quantity if is_free else None) or column.quantity

    def by_label(count: int) -> list[list[Label]]:
        sides = [[read_label("width")], [read_label("height")]] * (quantity == "size" and count == 2)
        return _parts(labels, count, may_name=True) or sides

    def by_text(count: int) -> list[list[Label]]:
        return _parts(around, count, is_free) or _parts_by_sentence(notes, column, count)

    if (count := prod(shape)) > 1 and quantity not in ("model", "article_numbers", "fastener", UNUSED):
        if len(shape) == 1:
            parts = by_label(count) or by_text(count)
        else:
            parts = [[*inner, *outer] for outer in by_text(shape[0]) for inner in by_label(shape[1])]
        found = [_meaning(col, column, stub, around, part, quantity_of([*part, *labels])) for part in parts]
        if len({(each.quantity, *sorted(each.case.items())) for each in found}) == count:
            return found
    return [_meaning(col, column, stub, around, [], quantity)]


def _parts(labels: list[Label], count: int, may_name: bool) -> list[list[Label]]:
    """The label of each value in a cell: a piece of the nearest label that has as many.

    The pieces differ in one dimension, or, if they `may_name` quantities, each names its own.
    """
    for label in labels:
        symbols = [each.term for each in mentions(label.text) if each.term in _SYMBOLS]
        texts = symbols if may_name and len(set(symbols)) == len(symbols) == count else pieces_of(label.text, count)
        texts = ["height" if "depth" in terms(text) and "width" in label.terms else text for text in texts]
        texts = _with_other_member(texts) if label.terms & {"count", *FASTENERS} else texts
        pieces = [read_label(f"{text} nailing" if "nailing" in label.terms else text) for text in texts]
        said = [{piece.facts.get(name) for piece in pieces} for name in _CHOICES]
        common = _without_choices(label)
        said += [{quantity_of([piece, common]) for piece in pieces}] * may_name
        is_coded = may_name and pieces and all("undefined" in piece.terms for piece in pieces)
        if is_coded or any(len(each - {None}) == count for each in said):
            return [[piece, common] for piece in pieces]
        if count == 2 and "brackets" in terms(label.text) and label.facts:
            other = {"full": "partial", "partial": "full"}.get(label.facts.get("nailing", ""))
            return [[read_label(other)] if other else [], [Label(label.text, frozenset(), label.facts)]]
    return []


def _with_other_member(pieces: list[str]) -> list[str]:
    """Of two counts, one is the header's if the other is the joist's and nothing else parts them: `face + joist`."""
    members = [one_of(piece, "header", "joist") for piece in pieces]
    if len(pieces) != 2 or members.count(None) != 1 or any(read_label(each).facts.keys() & _CHOICES for each in pieces):
        return pieces
    return [member or ("header" if "joist" in members else "joist") for member in members]


def _parts_by_sentence(lines: list[str], column: Column, count: int) -> list[list[Label]]:
    """`The first value is for full nailing, that in brackets for partial`, or `Number is header + joist`."""
    said = [sentence for line in lines for sentence in sentences(line)]
    clauses = [clause for sentence in said for clause in sentence.split("; ")]
    sides = ({"no_brackets", "first"}, {"brackets", "second"})
    halves = [next((clause for clause in clauses if side & terms(clause)), "") for side in sides]
    for sentence in [" ".join(halves)] * (all(halves) and halves[0] != halves[1]) + said:
        named = terms(sentence)
        if "alters" not in named and (choices := _choices_in_order(sentence, count)):
            return [[read_label(choice)] for choice in choices]
        names_column = len(column.symbol) > 2 and column.symbol.casefold() in sentence.casefold()
        if parts := _parts([read_label(sentence)], count, names_column):
            return parts
    return []


def _choices_in_order(sentence: str, count: int) -> list[str]:
    """The nailings or directions that it names. One that is said to stand in brackets comes last."""
    found = mentions(sentence)
    for choices in ({"full": "full", "total": "full", "partial": "partial"}, {each: each for each in DIRECTIONS}):
        places = {choices[each.term]: each.start for each in reversed(found) if each.term in choices}
        if len(places) == count:
            mark = next((each for each in found if each.term in ("first", "brackets", "no_brackets")), None)
            if not mark and "full" not in places:  # A wrong order of nailings would show. One of directions would not.
                return []
            marks = {each.term for each in found} & {"brackets", "no_brackets"}
            is_turned = bool(mark and mark.term == "brackets" and (len(marks) > 1 or mark.start < min(places.values())))
            return sorted(places, key=places.__getitem__, reverse=is_turned)
    return []


def _without_choices(label: Label) -> Label:
    """What a label such as `Nails header / joist` says of all its values."""
    return Label(label.text, label.terms & {"count", "nail", "fastener", "capacity"}, {})


def _meaning(
    col: int, column: Column, stub: Stub, around: list[Label], part: list[Label], quantity: str | None
) -> Meaning:
    own = [*part, *column.labels, *stub.labels]
    case = facts_of(own) | {name: key.text for name, key in column.keys.items()}
    said = facts_of([*own, *around])
    is_free = column.quantity in (None, CAPACITY) and column.form != "word"
    if quantity is None and is_free and not column.unknown and not stub.unknown and _names_a_case(own, column):
        quantity = _of_the_table(around, said)
    if "duration" not in case and not _includes_k_mod(around):
        said.pop("duration", None)
    facts = {name: Field(text) for name, text in said.items()} | column.keys
    unit = said.get("force unit") if quantity == CAPACITY else case.get("other unit") or said.get("length unit")
    meaning = Meaning(col, quantity, own, case, facts, unit, is_free and stub.quantity is not None)
    meaning.printed = tuple(
        dict.fromkeys((*(cell.text for cell in column.cells), *(each.text for each in stub.labels)))
    )
    worded = (cell for cell in column.cells if tokens(re.sub(r"\b(?:k|da)?N\b", "", cell.text)))
    label = next(iter((*column.unknown, *stub.unknown, *worded, *column.cells)), None)
    label = stub.cell if meaning.is_across and not column.unknown and not stub.unknown else label or stub.cell
    meaning.label = label
    if quantity == CAPACITY and not label:
        meaning.quantity = None
    elif quantity == CAPACITY and label:
        meaning.doubt = _doubt_on_capacity(meaning, label, [*column.unknown, *stub.unknown], around)
    elif quantity is None and label and column.form not in ("word", "empty"):
        meaning.doubt = Doubt(label, "is not understood", ANY)
    elif quantity and label and quantity.endswith("_mm") and unit not in (None, "mm", "cm"):
        meaning.doubt = Doubt(label, f"is in {unit}, not in mm")
    return meaning


def _names_a_case(labels: list[Label], column: Column) -> bool:
    """Whether the labels say for what a value holds, or call it a value, and call it nothing else."""
    named = frozenset().union(*(label.terms for label in labels))
    is_case = any(label.facts.keys() - {"length unit", "other unit", "fastener kind"} for label in labels)
    is_measure = any(
        "length unit" in label.facts and not label.facts.keys() & FIELDS.values() and not label.is_known
        for label in labels
    )
    return (
        bool(is_case or column.keys or named & {"value", "form_factor"})
        and not is_measure
        and "other_subject" not in named
    )


def _of_the_table(around: list[Label], said: dict[str, str]) -> str | None:
    """The one quantity that a title or caption names, for columns that only say for what it holds."""
    for label in around:
        quantity = quantity_of([label]) if len(label.terms & {"k_h1", "k_h2", "e1", "e2"}) < 2 else UNUSED
        if quantity in (CAPACITY, UNUSED, *FACTORS):
            return None if quantity == UNUSED else quantity
    return CAPACITY if "force unit" in said and "direction" in said else None


def _includes_k_mod(around: list[Label]) -> bool:
    """A load duration in a caption lowers the values only if the caption says so, or calls them nothing else."""
    label = next((label for label in around if "duration" in label.facts), None)
    is_duration = label is not None and ("duration" in label.terms or "term" in label.text or "k_mod" in label.terms)
    return bool(label and is_duration and ("k_mod" in label.terms or "basis" not in label.facts))


def _doubt_on_capacity(meaning: Meaning, label: Cell, unknown: list[Cell], around: list[Label]) -> Doubt | None:
    """Direction, unit and the kind of value have no default."""
    said = {name: fact.text for name, fact in meaning.facts.items()}
    basis, direction = said.get("basis"), said.get("direction", "")
    if "undefined" in meaning.terms and "direction" not in meaning.case:
        direction = next((each.facts["direction"] for each in around[:3] if "direction" in each.facts), "")
    is_shared = any(SEVERAL in each.facts.get("direction", "") and _joins(each) for each in meaning.labels)
    if basis in ("design_value", "other_value") or "other unit" in meaning.case:
        return Doubt(
            label, f"holds {'design' if basis == 'design_value' else 'other'} values, not characteristic capacities"
        )
    if unknown:
        return Doubt(label, "is not understood", "full, partial, a direction, timber or fastener")
    if not direction or (SEVERAL in direction and not is_shared):
        return Doubt(
            label, "does not say for which one direction of load the capacities hold", "down, up, lateral, axial"
        )
    if meaning.unit is None:
        return Doubt(label, "does not say in which unit the capacities are", "kN, N")
    if basis != "characteristic" and (basis or "duration" not in said):
        return Doubt(label, "does not say that the capacities are characteristic values", "characteristic")
    return None


def _joins(label: Label) -> bool:
    return "=" in label.text or "both" in terms(label.text)
