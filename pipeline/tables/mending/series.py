"""Make one row of each size again, where two rows were merged in one or one was split over two.

A transcription may put a number a line too high or too low, but keeps each column's order. So the numbers of a column
are dealt out to the sizes in order, and where there are too few or too many, by the trend of the undamaged rows.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.numbers import Number, is_empty, number, parse_number
from hangerdb.pipeline.records import Field, Remark
from hangerdb.pipeline.tables.cells import BodyRow, numbers_in
from hangerdb.pipeline.tables.mending.trend import REACH, Expected, expected_at

MERGED = Remark("merged_rows", "One printed row holds the numbers of several sizes.")
SPLIT = Remark("split_row", "The numbers of one size are spread over two printed rows.")
MOVED = Remark("shifted_cells", "One cell holds two numbers and the cell above or below it none.")
JOINED = Remark("split_number", "A space stands inside the number; joined, it fits its column.")
CLEANED = Remark("stray_characters", "The cell holds more than its number.")
UNPLACED = Remark("unplaced_number", "No number of the damaged cell fits this size.", "missing")
SPECKS = Remark("empty_row", "The row holds no number.", None)


@dataclass
class _Group:
    """The printed rows that make one size, or the one row that makes several."""

    rows: list[BodyRow]
    keys: list[float | None]
    numbers: dict[int, list[Field]] = field(default_factory=dict)
    """By column. Empty for a row that needs no mending."""
    moved: set[int] = field(default_factory=set)

    def surplus(self, col: int) -> int:
        return len(self.numbers[col]) - len(self.keys) if self.numbers else 0


class Mender:
    """Mends the body of one table.

    `key` is the column that has another number in each row. Where the other `numeric` columns follow it smoothly,
    `series` names the columns that are the same in rows that can be compared; else it is None.
    """

    def __init__(self, numeric: Sequence[int], key: int, series: Sequence[int] | None = None) -> None:
        self.numeric, self.key, self.series = numeric, key, series
        self.remarks: list[tuple[Cell, Remark]] = []
        self._groups: list[_Group] = []

    def mend(self, rows: Sequence[BodyRow]) -> list[BodyRow]:
        """One row for each size. Rows that give none are reported in `remarks`."""
        for index, row in enumerate(rows):
            self._join_split_numbers(row, rows[max(index - 2, 0) : index + 3])
        self._groups = self._grouped(rows)
        damaged = [index for index, group in enumerate(self._groups) if group.numbers]
        for index in damaged:
            for col in self.numeric:
                self._spill(index, col)
        return [row for index in range(len(self._groups)) for row in self._sizes(index)]

    def _join_split_numbers(self, row: BodyRow, near: Sequence[BodyRow]) -> None:
        """`79 1` is 791 where that is like the numbers above and below it, and 79 and 1 are not."""
        for col in self.numeric:
            text, cell = row.fields[col]
            if " " in text and len(pieces := numbers_in(text)) > 1:
                others = [each for other in near if other is not row and (each := parse_number(other.fields[col].text))]
                joined = text.replace(" ", "")
                if _is_like(joined, others) and not all(_is_like(piece, others) for piece in pieces):
                    row.fields[col] = Field(joined, cell)
                    row.remarks.append((JOINED, col))

    def _grouped(self, rows: Sequence[BodyRow]) -> list[_Group]:
        groups = {index: _Group([row], keys) for index, row in enumerate(rows) if (keys := self._keys(row))}
        keyed = set(groups)
        for index, row in enumerate(rows):
            if index in keyed:
                continue
            filled = sum(bool(numbers_in(row.fields[col].text)) for col in self.numeric)
            gains = {near: self._gain(row, rows[near]) for near in (index - 1, index + 1) if near in keyed}
            best = max(gains, key=gains.__getitem__, default=None)
            if not any(character.isdigit() for each in row.fields for character in each.text):
                self.remarks.append((row.unread("")[0], SPECKS))
            elif filled and best is not None and gains[best] >= 0:
                groups[best].rows.insert(0 if index < best else len(groups[best].rows), row)
            elif 2 * filled > len(self.numeric):
                groups[index] = _Group([row], [None])
            else:
                self.remarks.append(row.unread("The row names no size, and completes neither of its neighbours."))
        return [self._with_numbers(groups[index]) for index in sorted(groups)]

    def _keys(self, row: BodyRow) -> list[float | None]:
        """The sizes that a row names: several only if other cells hold as many numbers."""
        keys = [number(text) for text in dict.fromkeys(numbers_in(row.fields[self.key].text))]
        if len(keys) > 1 and sum(len(numbers_in(row.fields[col].text)) == len(keys) for col in self.numeric) < 3:
            return [None]
        return keys

    def _gain(self, fragment: BodyRow, row: BodyRow) -> int:
        """The gaps of a row that the fragment fills, less the cells in which they contradict each other."""
        pairs = [(numbers_in(fragment.fields[col].text), numbers_in(row.fields[col].text)) for col in self.numeric]
        return sum(-1 if own else 1 for offered, own in pairs if offered and offered != own)

    def _with_numbers(self, group: _Group) -> _Group:
        fields = group.rows[0].fields
        if len(group.rows) > 1 or any(numbers_in(fields[col].text) != (fields[col].text,) for col in self.numeric):
            group.numbers = {
                col: [
                    Field(text, row.fields[col].cell) for row in group.rows for text in numbers_in(row.fields[col].text)
                ]
                for col in self.numeric
            }
        return group

    def _spill(self, index: int, col: int) -> None:
        """Pass a number too many on to the one neighbour that lacks one."""
        group = self._groups[index]
        lacking = [near for near in (index - 1, index + 1) if 0 <= near < len(self._groups) and self._lacks(near, col)]
        if group.surplus(col) != 1 or len(lacking) != 1 or col == self.key:
            return
        taker = self._groups[lacking[0]]
        if lacking[0] < index:
            taker.numbers[col].append(group.numbers[col].pop(0))
        else:
            taker.numbers[col].insert(0, group.numbers[col].pop())
        group.moved.add(col)
        taker.moved.add(col)

    def _lacks(self, index: int, col: int) -> bool:
        return self._groups[index].surplus(col) < 0

    def _sizes(self, index: int) -> list[BodyRow]:
        group = self._groups[index]
        if not group.numbers:
            return group.rows
        main = next((row for row in group.rows if numbers_in(row.fields[self.key].text)), group.rows[0])
        whole = [MERGED] if len(group.keys) > 1 else [SPLIT] if len(group.rows) > 1 else []
        remarks = [*main.remarks, *((remark, None) for remark in whole)]
        sizes = [BodyRow(list(main.fields), list(remarks)) for _ in group.keys]
        for col, numbers in group.numbers.items():
            printed = main.fields[col]
            if not (whole or col in group.moved) and [each.text for each in numbers] in ([], [printed.text]):
                continue
            for size, dealt in zip(sizes, self._deal(index, col), strict=True):
                size.fields[col] = dealt or Field(
                    "" if numbers or is_empty(printed.text) else printed.text, printed.cell
                )
                if dealt is None and numbers:
                    size.remarks.append((UNPLACED, col))
                elif dealt and not whole:
                    size.remarks.append((MOVED if col in group.moved else CLEANED, col))
        self._report_leftovers(group, sizes)
        return sizes

    def _report_leftovers(self, group: _Group, sizes: list[BodyRow]) -> None:
        """Numbers left over in several columns are those of a size that could not be told."""
        left = [
            any(number(each.text) not in {number(size.fields[col].text) for size in sizes} for each in numbers)
            for col, numbers in group.numbers.items()
        ]
        if sum(left) >= 3:
            self.remarks.append(group.rows[0].unread("The row holds more numbers than fit the sizes that it names."))

    def _deal(self, index: int, col: int) -> list[Field | None]:
        """The number of each size of a group in one column."""
        group = self._groups[index]
        numbers = group.numbers[col]
        if len(numbers) > len(group.keys):
            numbers = list({number(each.text): each for each in numbers}.values())
        in_order: list[Field | None] = [*numbers] if len(numbers) == len(group.keys) else [None] * len(group.keys)
        is_certain = len(numbers) == len(group.keys) and (col == self.key or len(numbers) == 1)
        trend = [self._expected(index, col, key) for key in group.keys]
        expected = [each for each in trend if each]
        if (is_certain and col not in group.moved) or len(expected) < len(trend):
            return in_order
        if all(each and wanted.miss(each.text) <= 1 for each, wanted in zip(in_order, expected, strict=True)):
            return in_order
        return [_fitting(numbers, wanted, expected) for wanted in expected]

    def _expected(self, index: int, col: int, key: float | None) -> Expected | None:
        if self.series is None or key is None:
            return None
        group = self._groups[index]
        known = [
            (near.keys[0], near.rows[0].fields[col].text)
            for near in self._groups[max(index - REACH, 0) : index + REACH + 1]
            if near.keys[0] is not None and _is_plain(near, col) and self._same_series(group, near.rows[0])
        ]
        return expected_at(key, known)

    def _same_series(self, group: _Group, other: BodyRow) -> bool:
        for col in self.series or ():
            own = {each.text for each in group.numbers.get(col, [group.rows[0].fields[col]])}
            if own and other.fields[col].text not in own:
                return False
        return True


def _is_plain(group: _Group, col: int) -> bool:
    return len(group.rows) == len(group.keys) == 1 and col not in group.moved and not group.surplus(col)


def _is_like(text: str, others: Sequence[Number]) -> bool:
    """Near one of the others, and with no more decimals: `37,7 8` is not 37.78 in a column of tenths."""
    own = parse_number(text)
    return own is not None and any(
        abs(own.value - other.value) <= 0.15 * other.value and own.decimals <= other.decimals for other in others
    )


def _fitting(numbers: Sequence[Field], wanted: Expected, rivals: Sequence[Expected]) -> Field | None:
    """The one number that fits a size, and no other size of the group better."""
    fitting = {
        number(each.text): each
        for each in numbers
        if wanted.miss(each.text) <= (0 if wanted.is_constant else min(1, *(rival.miss(each.text) for rival in rivals)))
    }
    return next(iter(fitting.values())) if len(fitting) == 1 else None
