"""What the header of a width × blank grid says. Its rows are often shifted, so labels are counted, not looked up."""

import re
from collections import Counter
from dataclasses import dataclass, field

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.numbers import SLACK_MM, bare, first_number, number, parse_range
from hangerdb.pipeline.records import Field, Remark
from hangerdb.pipeline.tables.cells import Cells, nail_count
from hangerdb.pipeline.tables.names import product_name
from hangerdb.pipeline.tables.vocabulary import terms, whole_terms

_LABEL = re.compile(r"(?P<name>[A-Z]{2}[A-Z-]*)? ?(?P<size>\d{3,5}(?:/\d+|-?[a-z])?|(?<=[A-Z ])\d\d)")
_COUNT = re.compile(r"\d\d?(?: ?\+ ?\d ?\d?)?")
_FACTOR = re.compile(r"\d+[.,]\d+")
_BAND = re.compile(r"(?<![\d/])\d{2,3} ?- ?\d{2,3}(?![\d/])")


@dataclass
class Column:
    """One pair of columns."""

    label: Cell | None
    name: str = ""
    size: str = ""
    blank: float | None = None
    only_width: float | None = None
    """For a label such as `380/127`."""
    counts: dict[str, Field] = field(default_factory=dict)
    remarks: list[Remark] = field(default_factory=list)


@dataclass
class GridHeader:
    """The columns, and the texts beside them."""

    columns: list[Column]
    titles: list[str]
    has_heights: bool
    """Whether each k_H,1 follows a height, or else stands before a k_H,2."""

    @property
    def band(self) -> str:
        """The widths that a title limits the grid to: `38-79`."""
        return next((found[0] for title in self.titles if (found := _BAND.search(bare(title)))), "")


def read_header(rows: list[Cells]) -> GridHeader | None:
    """The header, if the rows pair k_H,1 with a height or with k_H,2 under a row of blanks."""
    symbols = max(rows, key=_factors, default=[])
    named = frozenset().union(*(terms(cell.text) for cell in symbols))
    labels = max(
        ([cell for cell in row if _LABEL.fullmatch(product_name(cell.text, squeezed=True))] for row in rows),
        key=len,
        default=[],
    )
    n_pairs = max(_factors(symbols), len(labels))
    if not _factors(symbols) or 2 * len(labels) <= n_pairs or named & {"n_h", "e1"} or len(symbols) > 2 * n_pairs + 2:
        return None
    has_heights = bool(named & {"height", "depth"})
    if not has_heights and "k_h2" not in named:
        return None
    columns = [_column(label) for label in _spread(labels, n_pairs, 2)]
    for row in rows:
        _add_counts(row, columns)
    return GridHeader(
        columns, [cell.text for row in rows if row is not symbols for cell in row if cell.text], has_heights
    )


def settle_blanks(header: GridHeader, body: list[Cells]) -> None:
    """Take a column's blank from its heights where its label has none, or one that they contradict throughout."""
    for index, column in enumerate(header.columns if header.has_heights else ()):
        sizes = [(number(row[0].text), number(row[1 + 2 * index].text)) for row in body if 1 + 2 * index < len(row)]
        lengths = [width + 2 * height for width, height in sizes if width and height]
        length, support = Counter(lengths).most_common(1)[0] if lengths else (0.0, 0)
        if support < 3 or 2 * support <= len(lengths) or abs(length - (column.blank or 0)) <= SLACK_MM:
            continue
        if column.blank or not column.label:
            evidence = f"The column's heights give a blank of {length:g} by H = (blank − B)/2."
            column.remarks.append(Remark("wrong_blank_label", evidence, fields=("blank_mm",), printed=column.size))
            column.size = f"{length:g}"
        column.blank = length


def _factors(row: Cells) -> int:
    return sum("k_h1" in whole_terms(cell.text) for cell in row)


def _spread(cells: Cells, count: int, step: int) -> list[Cell | None]:
    """The cells in their order if none is lost, else each by its position."""
    if len(cells) == count:
        return [*cells]
    placed = {(cell.col - 1) // step: cell for cell in cells}
    return [placed.get(index) for index in range(count)]


def _column(label: Cell | None) -> Column:
    found = _LABEL.fullmatch(product_name(label.text, squeezed=True)) if label else None
    if found is None:
        return Column(None)
    size = found["size"]
    is_blank = re.match(r"[1-9]\d{2,3}(?!\d)", size)
    only_width = number(size.partition("/")[2])
    return Column(label, found["name"] or "", size, first_number(size) if is_blank else None, only_width)


def _add_counts(row: Cells, columns: list[Column]) -> None:
    """A row of n_H and n_J for each column, or of one count for each, which is then that of the header's flanges."""
    cells = [cell for cell in row if _COUNT.fullmatch(product_name(cell.text, squeezed=True))]
    names = ("n_h",) if len(cells) == len(columns) and all(cell.col % 2 for cell in cells) else ("n_h", "n_j")
    if 2 * len(cells) < len(columns) * len(names):
        return
    for index, cell in enumerate(_spread(cells, len(columns) * len(names), 2 // len(names))):
        column, name = columns[index // len(names)], names[index % len(names)]
        column.counts[name], remarks = nail_count(Field(cell.text, cell), name) if cell else (Field(""), [])
        column.remarks += remarks


def is_body(row: Cells) -> bool:
    """Whether a row holds a factor, or starts with a width and is no row of counts or blanks that has slipped left."""
    if any(_FACTOR.fullmatch(cell.text) for cell in row):
        return True
    filled = [cell for cell in row if cell.text]
    counts = len(filled) > 3 and all(_COUNT.fullmatch(product_name(cell.text, squeezed=True)) for cell in filled)
    blanks = len(filled) > 1 and all(_LABEL.fullmatch(cell.text) and cell.col % 2 == 0 for cell in filled)
    return parse_range(row[0].text) is not None and not counts and not blanks
