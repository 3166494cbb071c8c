"""The values that one document of an ETA lacks against another, and the signs that they were only not understood."""

import re
from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import pandas as pd

from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.warehouse.build.frames import records
from hangerdb.warehouse.build.issue import Issue
from hangerdb.warehouse.build.prepare import unpack

Frames = Mapping[str, pd.DataFrame]
Place = tuple[Any, ...]

NOT_UNDERSTOOD = ("unrecognised_table", "unknown_label")
"""The rules that report a table, or a part of one, that gave no data."""
NOT_READ = ("unread_column", "unreadable_row")
"""These count only where they are new: a document may have them issue after issue."""
CAPACITY_VIEWS = ("form_factors", "tabulated_capacities", "strap_parameters", "fire_capacities")
LEAST_NUMBERS = 6
"""So many of the lost numbers, and half of them, do not stand elsewhere in a document by chance."""


class Losses:
    """What the document `new` lacks against `old`."""

    def __init__(self, new: Issue, old: Issue) -> None:
        self._warnings, self._new, self._old = new.warnings, unpack(new), unpack(old)

    @property
    def count(self) -> int:
        """How many values."""
        return len(self._lost)

    @property
    def share_left(self) -> float:
        """The number of its values, as a share of the other's."""
        new, old = self._values
        return len(new) / max(len(old), 1)

    @property
    def cause(self) -> str | None:
        """The sign that it holds more than was read from it, if there is one."""
        new, old = self._new, self._old
        if tables := self._tables_in_doubt():
            return f"{tables} of its tables {'was' if tables == 1 else 'were'} not understood, in whole or in part"
        text = " ".join(new["raw.text"]["text"])
        if captions := [one for one in _loaded_captions(old) - _loaded_captions(new) if one in text]:
            return f'its table "{min(captions)}" was not understood'
        if any("unread" in warning for warning in self._warnings):
            return "parts of its pages could not be read"
        if not any(len(new[view]) for view in CAPACITY_VIEWS) and any(len(old[view]) for view in CAPACITY_VIEWS):
            return "no table of capacities or form factors was found in it"
        decimals = {value for value in self._lost if value % 1}
        if len(decimals & _unused_numbers(new, text)) >= max(LEAST_NUMBERS, len(decimals) / 2):
            return "it still prints numbers that were not understood"
        return None

    @cached_property
    def _values(self) -> tuple[list[tuple[Place, float]], list[tuple[Place, float]]]:
        return _values(self._new), _values(self._old)

    @cached_property
    def _lost(self) -> list[float]:
        new, old = self._values
        left, lost = Counter(place for place, _ in new), []
        for place, value in old:
            left[place] -= 1
            lost += [value] if left[place] < 0 else []
        return lost

    def _tables_in_doubt(self) -> int:
        findings, earlier = self._new["findings"], self._old["findings"]
        is_new = ~findings["evidence"].isin(earlier["evidence"])
        in_doubt = findings["rule"].isin(NOT_UNDERSTOOD) | (findings["rule"].isin(NOT_READ) & is_new)
        return int(findings[in_doubt]["table_no"].nunique(dropna=False))


def _values(frames: Frames) -> list[tuple[Place, float]]:
    """Each value with its view, row and column. Articles carry over, and so do not count."""
    numeric = {
        view: [column.name for column in table.own_columns if column.type in ("DOUBLE", "INTEGER")]
        for view, table in DATA_TABLES.items()
    }
    return [
        ((key, name), row[name])
        for view, table in DATA_TABLES.items()
        for row in records(frames[view])
        if not row.get("article_numbers") and (key := (view, *map(row.get, table.keys)))
        for name in numeric[view]
        if row.get(name) is not None
    ]


def _loaded_captions(frames: Frames) -> set[str]:
    """Of the tables that gave data. A caption that is only a number may be another table's in the next issue."""
    tables = frames["raw.tables"]
    return {caption for caption in tables[tables["state"] == "loaded"]["caption"] if len(caption.split()) > 3}


def _unused_numbers(frames: Frames, text: str) -> set[float]:
    """The decimal numbers in the text, and in the tables that gave no data."""
    tables, cells = frames["raw.tables"], frames["raw.cells"]
    unused = cells[cells["table_no"].isin(tables[tables["state"] != "loaded"]["table_no"])]["text"]
    printed = re.findall(r"(?<![\w.,])\d+[.,]\d+(?![\w.,]\w)", " ".join([text, *unused]))
    return {float(number.replace(",", ".")) for number in printed}
