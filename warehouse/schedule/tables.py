"""The tables of a sheet: their headers, and which lines are connections, totals or remarks."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, zip_longest

from hangerdb.warehouse.schedule.columns import LOADS, UNITS, Column, column, columns, is_header, split_unit
from hangerdb.warehouse.schedule.mentions import has_force, has_number, is_code, is_number, names_place
from hangerdb.warehouse.schedule.quantities import KNOWN_UNITS, decimal_mark, looks_like_quantity, unit_name
from hangerdb.warehouse.schedule.sheets import Cell, Line, Sheet, Unreadable, text_of
from hangerdb.warehouse.schedule.vocabulary import key, listed, plain, words

NOTHING = frozenset({"", "-", "–", "—"})
_BEYOND_THE_HEADER = Column("")
_NAME_THEN_LOAD = re.compile(r"(?:\d[x×/]\d+|[a-z]\d{3}|\b\d{6})[ ,;|]+\d{1,3}(?:[.,]\d+)?(?:[,;|]|$| \d)")


@dataclass(frozen=True, eq=False)
class Table:
    """A header and the lines below it."""

    sheet: Sheet
    header_line: int
    columns: list[Column]
    body: list[Line]

    def cells(self, line: Line) -> Iterator[tuple[int, Column, Cell]]:
        """The cells of a line that hold something, each with its place and its column."""
        for index, cell in enumerate(line.cells):
            if cell not in NOTHING:
                yield index, self.columns[index] if index < len(self.columns) else _BEYOND_THE_HEADER, cell

    def place_of(self, field: str) -> int | None:
        """The index of the column that gives a field."""
        return next((index for index, one in enumerate(self.columns) if one.field == field), None)

    @cached_property
    def decimal_mark(self) -> str | None:
        """The decimal mark that the table's numbers are seen to use."""
        numbers = (cell for line in self.body for _, one, cell in self.cells(line) if one.field in UNITS)
        return decimal_mark(numbers, self.sheet.delimiter)

    @cached_property
    def coded(self) -> frozenset[int]:
        """The columns of labels such as B2 or C15. There C16 is one more label, and no timber."""
        return frozenset(
            index
            for line in self.body
            for index, one, cell in self.cells(line)
            if one.kind == "labels" and is_code(text_of(cell))
        )

    def is_total(self, line: Line) -> bool:
        """Whether the line sums up others: it says so or shows the sum, and describes no connection."""
        filled = [(index, one, cell) for index, one, cell in self.cells(line) if one.kind != "ignored"]
        described = [cell for _, one, cell in filled if one.field not in (None, "id", "quantity", *LOADS)]
        if not all(map(_says_total, described)):
            return False
        if any(_says_total(cell) for _, one, cell in filled if one.kind != "remarks" or not self._has_id(line)):
            return True
        is_bare = all(one.field in ("quantity", *LOADS) for _, one, _ in filled)
        return is_bare and line is self.body[-1] and all(self._is_sum(index, cell) for index, _, cell in filled)

    def _has_id(self, line: Line) -> bool:
        return any(one.field == "id" for _, one, _ in self.cells(line))

    def _is_sum(self, index: int, cell: Cell) -> bool:
        try:
            above = [line.cells[index] for line in self.body[:-1] if index < len(line.cells)]
            total, *parts = (float(text_of(one).replace(",", ".")) for one in (cell, *above) if one not in NOTHING)
        except ValueError:
            return False
        return len(parts) > 1 and math.isclose(total, sum(parts), abs_tol=0.051)

    def is_remark(self, line: Line) -> bool:
        """Whether the line is a heading or a comment between the connections, with no number that may be a load."""
        filled = [(one, cell) for _, one, cell in self.cells(line) if one.kind != "ignored"]
        if any(isinstance(cell, Unreadable) for _, cell in filled):
            return False
        text = " ".join(text_of(cell) for _, cell in filled)
        if has_force(text) or has_number(text) or _NAME_THEN_LOAD.search(plain(text)):
            return False
        if all(one.field in (None, "id") for one, _ in filled):
            return not is_code(text) or names_place(text)
        first = text_of(filled[0][1])
        if len(filled) == 1:
            return (
                first.startswith("#") or names_place(first) or (len(words(first)) > 3 and not re.search(r"\d", first))
            )
        return first.endswith(":") or column(first).kind in ("labels", "remarks")


def _says_total(cell: Cell) -> bool:
    said = words(text_of(cell))
    return isinstance(cell, str) and bool(listed("totals").intersection([*said[:1], *said[-1:], "".join(said[:2])]))


def line_text(line: Line) -> str:
    """All that a line holds, as one text."""
    return " ".join(filter(None, map(text_of, line.cells)))


def may_be_connection(line: Line) -> bool:
    """Whether a line outside any table may hold a hanger and its load. `Project no; 4711` does not."""
    texts = [text_of(cell) for cell in line.cells if cell not in NOTHING]
    if has_force(line_text(line)) or any(_NAME_THEN_LOAD.search(plain(text)) for text in texts):
        return True
    bare = [text for before, text in pairwise(["", *texts]) if not _is_label(before)]
    numbers = [text for text in bare if is_number(text)]
    return bool(numbers) and (len(texts) > 2 or sum(bool(re.search(r"\d", text)) for text in bare) > 1)


def _is_label(text: str) -> bool:
    one = column(text)
    is_known = one.kind == "labels" or one.field not in (None, "hanger", "product", *LOADS)
    return is_known or (text.endswith(":") and one.field not in LOADS and not one.doubt)


def tables_of(sheet: Sheet, ignore: Collection[str], where: str) -> tuple[list[Line], list[Table]]:
    """The lines above the first header, and the tables. A later header holds for the lines below it."""
    starts = [index for index, line in enumerate(sheet.lines) if _starts_table(line)]
    starts = [index for before, index in pairwise([-2, *starts]) if not _continues(sheet.lines, before, index)]
    titles, tables = sheet.lines[: starts[0]] if starts else sheet.lines, []
    for start, end in pairwise([*starts, len(sheet.lines)]):
        header, *body = sheet.lines[start:end]
        names = [text_of(cell) for cell in header.cells]
        while body and _is_subheader(header, body[0]):
            names = _joined(names, _below(header, body.pop(0)))
        if body or end == len(sheet.lines):
            tables.append(Table(sheet, header.number, columns(names, ignore, where), body))
    return titles, tables


def _starts_table(line: Line) -> bool:
    return not any(looks_like_quantity(cell) for cell in line.cells) and is_header(line.cells)


def _continues(lines: Sequence[Line], before: int, index: int) -> bool:
    return before == index - 1 and _is_subheader(lines[before], lines[index])


def _below(header: Line, line: Line) -> list[str]:
    """The texts of a header's further line. A cell that is merged with the heading above it adds nothing."""
    pairs = zip_longest(header.cells, line.cells, fillvalue="")
    return ["" if cell == above or cell in NOTHING else text_of(cell) for above, cell in pairs]


def _is_subheader(header: Line, line: Line) -> bool:
    """Whether the line holds only units, or headings that divide those above: `down` and `up` under `Load`."""
    texts = [text for text in _below(header, line) if text]
    units = [text for text in texts if unit_name(text) in KNOWN_UNITS | {"-", "stk", "pcs"}]
    parts = [text for text in texts if column(text).field in (*LOADS, "width", "height") or key(text) in ("b", "h")]
    return bool(texts) and len(units) + len(parts) == len(texts)


def _joined(names: Sequence[str], below: Sequence[str]) -> list[str]:
    """A heading also stands over the columns to its right that have only a part of their own."""
    joined, group = [], ""
    for name, part in zip_longest(names, below, fillvalue=""):
        if unit_name(part) in KNOWN_UNITS:
            joined.append(f"{name} [{unit_name(part)}]")
        elif not part or unit_name(part) in ("-", "stk", "pcs"):
            joined.append(name)
        else:
            group = name or group
            (top, top_unit), (own, own_unit) = split_unit(group), split_unit(part)
            unit = own_unit or top_unit
            joined.append(f"{top} {own}".strip() + (f" [{unit}]" if unit else ""))
    return joined
