"""Which columns hold the labels of their rows, and no values."""

import re
from collections.abc import Callable, Sequence

from hangerdb.pipeline.tables.cells import BodyRow
from hangerdb.pipeline.tables.columns import Column
from hangerdb.pipeline.tables.labels import Label, read_label
from hangerdb.pipeline.tables.quantities import CAPACITY, DIMENSIONS, NAMES, UNUSED, quantity_of
from hangerdb.pipeline.tables.vocabulary import tokens

Read = Callable[[str], list[Label]]
"""Reads a label with what the document defines."""
_UNITS = re.compile(r"k?N|daN|[mc]m|pcs")


def stub_columns_of(rows: list[BodyRow], columns: Sequence[Column], read: Read) -> list[int]:
    """Those that are headed as labels, hold cases or units, or hold known words before the numbers."""
    last = max((col for col, column in enumerate(columns) if column.form != "word"), default=0)
    is_turned = all(c.quantity in (None, CAPACITY) for c in columns if c.form not in ("word", "empty"))
    found = []
    for col, column in enumerate(columns):
        said = [read_label(row.fields[col].text) for row in rows] if column.form in ("word", "empty") else []
        names_measures = _names_measures(column, said)
        is_known = 2 * sum(label.is_known for label in said) > len(said)
        holds_cases = column.quantity in (None, UNUSED) and _are_cases(said, read)
        if holds_cases or (is_turned and column.form == "word" and names_measures and is_known):
            column.quantity = None
        is_before = col < last and (is_turned or (not column.is_lettered and "other_subject" not in column.terms))
        is_open = column.quantity is None and is_before and (names_measures or _say_something(said, read))
        if holds_cases or is_open or _is_headed_as_labels(column) or _are_units(said):
            found.append(col)
    return found


def _is_headed_as_labels(column: Column) -> bool:
    """`Nailing` is, and `Full nailing` is not."""
    is_one_case = any(label.facts.keys() & {"nailing", "direction"} for label in column.labels)
    return column.quantity in DIMENSIONS and not is_one_case


def _names_measures(column: Column, said: list[Label]) -> bool:
    """Under `Direction`, the joist of `across the joist` is no count of its nails."""
    measures = {quantity_of([label]) for label in said} - {None, *NAMES, UNUSED}
    return bool(measures - {CAPACITY, "n_h", "n_j"} if column.quantity in ("direction", "nailing") else measures)


def _say_something(said: list[Label], read: Read) -> bool:
    by_vocabulary = any(label.facts or label.terms & {"capacity", "total"} for label in said)
    return by_vocabulary or any(read(label.text)[0].facts for label in said[:4])


def _are_cases(said: list[Label], read: Read) -> bool:
    return bool(said) and all(read(label.text)[0].facts.keys() & {"nailing", "timber"} for label in said)


def _are_units(said: list[Label]) -> bool:
    has_force = any("force unit" in label.facts for label in said)
    return has_force and not any(tokens(_UNITS.sub("", label.text)) for label in said)
