"""Find the rows that a profile names by their view, family and size."""

from collections import defaultdict
from collections.abc import Mapping
from difflib import get_close_matches
from itertools import product

from hangerdb.pipeline.numbers import number, show
from hangerdb.validation.rows import Row, Rows
from hangerdb.validation.schemas import DATA_TABLES


class NoMatch(Exception):
    """An amendment does not fit the document. The message says why."""


class Picker:
    """The rows, indexed by the columns that are asked for: one decision may name hundreds of cells."""

    def __init__(self, rows: Rows) -> None:
        self._rows = rows
        self._indexes: dict[tuple[str, ...], dict[tuple[object, ...], list[Row]]] = {}

    def pick(self, view: str, family: object, size: Mapping[str, object], fields: list[str]) -> list[Row]:
        """The rows that match. Raises NoMatch if there are none, or if the view lacks one of the columns."""
        _require(view, list(DATA_TABLES), "there is no view")
        for name in (*size, *fields):
            _require(name, [column.name for column in DATA_TABLES[view].own_columns], f"{view} has no column")
        picked = self.matching(view, family, size)
        if not picked:
            raise NoMatch("no row has that family and size")
        return picked

    def matching(self, view: str, family: object, size: Mapping[str, object]) -> list[Row]:
        """The rows with these values. A list stands for any of its values."""
        wanted = {"family": family, **size} if family else size
        if (view, *wanted) not in self._indexes:
            index = self._indexes[view, *wanted] = defaultdict(list)
            for row in self._rows.of(view):
                index[tuple(_sort(row.get(name)) for name in wanted)].append(row)
        choices = product(*(value if isinstance(value, list) else [value] for value in wanted.values()))
        return [
            row
            for choice in choices
            for row in self._indexes[view, *wanted].get(tuple(map(_sort, choice)), ())
            if all(map(same, map(row.get, wanted), choice))
        ]


def same(first: object, second: object) -> bool:
    """Equal as text or, if either is a number, as numbers. None equals the empty text."""
    if isinstance(first, str) and isinstance(second, str):
        return first.strip() == second.strip()
    return _sort(first) == _sort(second)


def _sort(value: object) -> object:
    """Is equal for all values that may be the same."""
    text = "" if value is None else show(value).strip()
    return text if (parsed := number(text)) is None else parsed


def _require(name: str, known: list[str], complaint: str) -> None:
    if name not in known:
        near = get_close_matches(name, known, n=1)
        raise NoMatch(f"{complaint} {name}" + (f" (there is {near[0]})" if near else ""))
