"""Which field a column holds, by its labels."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.records import Remark
from hangerdb.pipeline.shapes.body import Cells, Loose
from hangerdb.pipeline.shapes.headers import Heading
from hangerdb.pipeline.shapes.vocabulary import fold, is_part_of, one_of, terms, whole_terms

SYMBOLS = {"e_j0": "e_j0_mm", "n_h": "n_h", "n_j": "n_j", "k_h1": "k_h1", "k_h2": "k_h2", "e1": "e1_mm", "e2": "e2_mm"}
WORDS = {
    **{"article": "article_numbers", "blank": "blank_mm", "joist_flap": "joist_flap_mm"},
    **{"width": "width_mm", "height": "height_mm", "thickness": "thickness_mm"},
    **{"nailing": "nailing", "flanges": "flanges"},
}
"""Fields by their terms."""

CHOICES = {"nailing": ("full", "partial"), "flanges": ("external", "internal")}

HEADER_LOST = Remark("header_lost", "The column's label is unreadable; it is read like that of a similar column.", None)
HEADER_SHIFTED = Remark("shifted_header", "The labels fit the columns only when moved sideways.", None)

_OTHER_UNIT = re.compile(r"[\[(] ?(?:cm|m|in\.?|inch(?:es)?|N|daN|kg|lbf?) ?[\])]|\b(?:cm|daN|inch(?:es)?)\b")
_OF_ANOTHER_PART = frozenset({"header", "holes", "nail", "screw", "bolt", "deviation"})


def field_under(heading: Heading) -> str | None:
    """The field that a column's labels name. A label that is all one term counts first, and the lowest of those."""
    return _field_of_labels(tuple(cell.text for cell in heading.cells))


@lru_cache(maxsize=1024)
def choice_in(text: str, field: str) -> str | None:
    """The one nailing, or the one kind of flanges, that a text names. An `inside width` says nothing of flanges."""
    if field == "flanges":
        text = " ".join(word for clause in re.split(r"[,:;] ", text) for word in _without_measures(clause.split()))
    return one_of(text, *CHOICES[field])


def is_garbled(heading: Heading) -> bool:
    """Whether a column's own label, its nailing aside, is too short to be a word for something else."""
    labels = [
        cell.text
        for cell in heading.cells
        if not any(word in whole_terms(cell.text) or is_part_of(cell.text, word) for word in CHOICES["nailing"])
    ]
    return not labels or len(fold(labels[-1])) <= 2


def other_unit(text: str) -> str | None:
    """A unit other than mm and kN that a label states."""
    found = _OTHER_UNIT.search(text)
    return found[0].strip("[]() ") if found else None


def used_columns(body: Sequence[Cells]) -> list[int]:
    """The columns that most rows fill."""
    columns = enumerate(zip(*body, strict=True))
    return [col for col, cells in columns if 2 * sum(bool(cell.text) for cell in cells) > len(body)]


def moved_headers(header: list[Cells]) -> Iterator[list[Cells]]:
    """The header with its last row, or all of it, moved sideways, as far as no label is pushed out."""
    for offset in (1, -1, 2, -2, 3, 4):
        for first in dict.fromkeys((len(header) - 1, 0)):
            moved = [_moved(row, offset) for row in header[first:]]
            if all(_texts(new) == _texts(old) for new, old in zip(moved, header[first:], strict=True)):
                yield header[:first] + moved


def unread_columns(headings: Sequence[Heading], body: Sequence[Cells], columns: Sequence[int]) -> Loose:
    """A remark on each of these columns, which give no field."""
    evidence = "The column has no known meaning and is not loaded."
    return [(body[0][col], Remark("unread_column", evidence, None, printed=headings[col].text)) for col in columns]


@lru_cache(maxsize=4096)
def _field_of_labels(labels: tuple[str, ...]) -> str | None:
    exact = [whole_terms(label) for label in reversed(labels)]
    loose = [terms(label) for label in (*reversed(labels), " ".join(labels))]
    field, named = next(filter(None, map(_field, exact + loose)), None), frozenset().union(*loose)
    if field in ("width_mm", "height_mm") and not named.isdisjoint(_OF_ANOTHER_PART):
        return None
    return field or _count_in_words(named)


def _field(named: frozenset[str]) -> str | None:
    if "n_j_ef" in named:
        return None
    if "e_j0" in named:
        return SYMBOLS["e_j0"]
    if symbols := named & SYMBOLS.keys():
        return SYMBOLS[min(symbols)] if len(symbols) == 1 else None
    words = named & WORDS.keys() - ({"height"} if "joist_flap" in named else set())
    return WORDS[min(words)] if len(words) == 1 else None


def _without_measures(words: list[str]) -> Iterator[str]:
    """The words but those that stand beside one for a dimension, and not beside one for flanges."""
    for index, word in enumerate(words):
        beside = terms(" ".join((*words[max(index - 1, 0) : index], *words[index + 1 : index + 2])))
        if "flanges" in beside or beside.isdisjoint({"width", "measure"}):
            yield word


def _count_in_words(named: frozenset[str]) -> str | None:
    """`Nails in the header`, `Anzahl Nebenträger`."""
    if named.isdisjoint({"count", "nail", "fastener"}) or named & {"n_j_ef", "length", "diameter"}:
        return None
    if ("header" in named) == ("joist" in named):
        return None
    return "n_h" if "header" in named else "n_j"


def _moved(row: Cells, offset: int) -> Cells:
    return [row[col - offset] if 0 <= col - offset < len(row) else Cell("", 0, col) for col in range(len(row))]


def _texts(row: Cells) -> list[str]:
    return [cell.text for cell in row if cell.text]
