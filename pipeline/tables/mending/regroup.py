"""Make one row of each size again, in tables whose rows are mended by their pattern of filled cells alone."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.records import Remark
from hangerdb.pipeline.tables.cells import Cells
from hangerdb.pipeline.tables.context import Reading

Owner = Callable[[Cells, int], int | None]
"""Which of the sizes in a merged row a cell with one number is for, if that is certain."""

MERGED = Remark("merged_rows", "One printed row holds the numbers of several sizes.")
LONE = Remark("merged_rows", "The cell has one entry for several sizes. It is taken for the first.", "suspect")
SPLIT = Remark("split_row", "The numbers of one size are spread over two printed rows.")
TOO_FAR_RIGHT = Remark("shifted_row", "The row has an empty cell too many, and ends beyond the last column.")
REPEATED = Remark("repeated_rows", "Rows for the same sizes are printed a second time. They count once.", None)
_FIGURES = re.compile(r"(?:\d[\d.,]*(?:-\d[\d.,]*)?|-+)(?: (?:\d[\d.,]*(?:-\d[\d.,]*)?|-+))+")
_DIGIT = re.compile(r"\d")


@dataclass
class Regrouping:
    """Mends rows, and keeps what it did to which cell until there are records to say it of."""

    remarks: dict[Cell, list[Remark]] = field(default_factory=dict)
    remarks_on_rows: list[tuple[Cell, Remark]] = field(default_factory=list)

    def once(self, rows: Sequence[Cells]) -> list[Cells]:
        """The rows that are not empty, without any run that repeats the run just above it."""
        result = [row for row in rows if any(cell.text for cell in row)]
        texts = [tuple(cell.text for cell in row) for row in result]
        index = len(texts) if len(set(texts)) == len(texts) else 1
        while index < len(texts):
            starts = (start for start in range(index) if texts[start:index] == texts[index : 2 * index - start])
            if (start := next(starts, None)) is None:
                index += 1
                continue
            self.remarks_on_rows.append((result[index][0], REPEATED))
            del result[index : 2 * index - start], texts[index : 2 * index - start]
        return result

    def unmerged(self, rows: Sequence[Cells], owner: Owner = lambda row, col: None) -> list[Cells]:
        """The rows, with one for each size where most cells of a row hold as many numbers."""
        result = []
        counts = [_sizes_in(row) for row in rows]
        if len(rows) > 2 and 2 * counts.count(1) < len(rows):
            return list(rows)  # So many are no damage: the spaces set off thousands.
        for row, count in zip(rows, counts, strict=True):
            result += [row] if count == 1 else self._divided(row, count, owner)
        return result

    def _divided(self, row: Cells, count: int, owner: Owner) -> list[Cells]:
        columns = []
        for col, cell in enumerate(row):
            texts, remark = _shares(cell.text, count), MERGED
            if texts is None:
                index = owner(row, col) if " " not in cell.text else None
                texts = [cell.text if each == (index or 0) else "" for each in range(count)]
                remark = LONE if index is None and (col or cell.text[:1].isdigit()) else MERGED
            columns.append([cell._replace(text=text) for text in texts])
            self.note(columns[-1], remark)
        return [list(cells) for cells in zip(*columns, strict=True)]

    def rejoined(self, body: Sequence[Cells], keyed: bool = False) -> list[Cells]:
        """The rows, with two made one where each fills the other's gaps.

        Together they must look like a third row, or the lower must go on where the upper stops. In a `keyed` table,
        where every size has its first cell, it is enough that only one of them has.
        """
        patterns = [_pattern(row) for row in body]
        usual = set(patterns)
        result: list[Cells] = []
        joined = False
        for index, row in enumerate(body):
            above, own = patterns[index - 1], patterns[index]
            joined = index > 0 and not joined and above.isdisjoint(own)
            joined = joined and (above | own in usual or max(above) + 1 == min(own) or (keyed and 0 in above))
            if joined:
                result[-1] = [upper if upper.text else lower for upper, lower in zip(result[-1], row, strict=True)]
                self.note(result[-1], SPLIT)
            else:
                result.append(row)
        return result

    def unshifted(self, labels: Sequence[Sequence[Cell]], body: Sequence[Cells]) -> list[Cells]:
        """The body, where a few rows reach into a last column without a label because they hold a gap too many."""
        beyond = sum(bool(row[-1].text) for row in body)
        if not 0 < 3 * beyond <= len(body) or labels[-1]:
            return list(body)
        usual = {_pattern(row) for row in body if not row[-1].text}
        return [self._without_gap(row, usual) if row[-1].text else row for row in body]

    def _without_gap(self, row: Cells, usual: set[frozenset[int]]) -> Cells:
        for col, cell in enumerate(row):
            if not cell.text and _pattern(moved := [*row[:col], *row[col + 1 :], cell]) in usual:
                self.note(moved[col:], TOO_FAR_RIGHT)
                return moved
        return row

    def note(self, cells: Cells, remark: Remark) -> None:
        """Keep a remark for these cells."""
        for cell in cells:
            if cell.text and remark not in self.remarks.setdefault(cell, []):
                self.remarks[cell].append(remark)

    def mark(self, reading: Reading) -> None:
        """Put the remarks on the fields that were read from mended cells."""
        reading.remarks += self.remarks_on_rows
        for record in reading.records if self.remarks else ():
            touched: dict[Remark, list[str]] = {}
            for name, (_, cell) in record.fields.items():
                for remark in self.remarks.get(cell, ()) if cell else ():
                    touched.setdefault(remark, []).append(name)
            record.remarks = record.remarks + [replace(each, fields=tuple(names)) for each, names in touched.items()]


def _pattern(row: Cells) -> frozenset[int]:
    return frozenset(col for col, cell in enumerate(row) if cell.text)


def _sizes_in(row: Cells) -> int:
    """How many numbers at least half of the row's numeric cells hold."""
    several = (cell.text for cell in row if " " in cell.text and _FIGURES.fullmatch(cell.text))
    counts = [text.count(" ") + 1 for text in several if not re.fullmatch(r"[\d.,]+ - [\d.,]+", text)]
    if len(counts) < 2:
        return 1
    count, times = Counter(counts).most_common(1)[0]
    return count if times >= 2 and 2 * times >= sum(cell.text[:1].isdigit() for cell in row) else 1


def _shares(text: str, count: int) -> list[str] | None:
    """The text in equal parts, if each is a number, a range, a name with a number or a dash."""
    words = text.split()
    size, left_over = divmod(len(words), count)
    parts = [" ".join(words[index * size : (index + 1) * size]) for index in range(count)]
    return parts if not left_over and all(_DIGIT.search(part) or not part.strip("-–~") for part in parts) else None
