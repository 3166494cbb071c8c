"""Choose how the rows of a table are mended, and repeat what is printed once for several of them."""

import re
from collections.abc import Sequence

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.numbers import is_dash, number
from hangerdb.pipeline.records import Field, Remark
from hangerdb.pipeline.tables.cells import BodyRow, Cells, numbers_in, used_columns, values_in
from hangerdb.pipeline.tables.columns import KEYS, Column
from hangerdb.pipeline.tables.labels import read_label
from hangerdb.pipeline.tables.mending.regroup import Regrouping
from hangerdb.pipeline.tables.mending.series import Mender
from hangerdb.pipeline.tables.mending.shifting import fill_down, unshift
from hangerdb.pipeline.tables.quantities import CAPACITY, DIMENSIONS, FACTORS, NAMES, UNUSED

PRINTED_ONCE = frozenset({*KEYS - NAMES, "joist_flap_mm", "e_j0_mm", "n_h", "n_j", "k_h2", *DIMENSIONS})
_SIZE = re.compile(r"(?:H ?= ?)?\d{2,4}(?: ?[-/x×] ?\w+|[a-z])?")


def mended_rows(body: list[Cells], columns: Sequence[Column], mended: Regrouping) -> list[BodyRow]:
    """One row for each size. A series by width is mended by its trends, any other table by its pattern of cells."""
    body = [row for cells in body for row in _unstacked(cells)] if any(c.form == "word" for c in columns) else body
    body = _with_pairs_marked(body, columns)
    quantities = [column.quantity for column in columns]
    is_listed = "article_numbers" in quantities and columns[quantities.index("article_numbers")].form != "word"
    is_by_width = quantities.count("width_mm") == 1 and {"model", CAPACITY}.isdisjoint(quantities)
    if is_by_width and ("k_h1" in quantities or "width_min_mm" in quantities or is_listed):
        return _by_trend(body, columns, mended.remarks_on_rows)
    body = mended.rejoined(mended.unshifted([column.cells for column in columns], mended.unmerged(mended.once(body))))
    rows = [_aligned(cells, columns) for cells in body]
    _carry_down(rows, columns)
    fill_down(rows, [0] * (quantities[0] in ("width_mm", "height_mm", "blank_mm")))
    return rows


def _unstacked(cells: Cells) -> list[Cells]:
    """A row for each line of a row such as `full partial | 16 8 | 8 4`. A cell of one line holds for all."""
    numbers = [() if values_in(cell.text) else numbers_in(cell.text) for cell in cells]
    counts = {len(each) for each in numbers if len(each) > 1}
    count = counts.pop() if len(counts) == 1 else 0
    labels = {col: own for col, cell in enumerate(cells) if count and (own := _stacked_labels(cell.text, count))}
    if not labels:
        return [cells]
    lines = [labels.get(col) or each for col, each in enumerate(numbers)]
    return [
        [cell._replace(text=of[index]) if len(of) == count else cell for cell, of in zip(cells, lines, strict=True)]
        for index in range(count)
    ]


def _with_pairs_marked(body: list[Cells], columns: Sequence[Column]) -> list[Cells]:
    """Columns that hold two numbers in every row, one below the other, hold them on purpose: `12 6` is `12 / 6`."""
    paired = [col for col, cells in enumerate(zip(*body, strict=True)) if all(map(_is_pair, cells))]
    if len(body) < 2 or 0 in paired or all(number(row[col].text) is not None for row in body for col in paired):
        return body
    for col in paired:
        columns[col].form = "several"
    return [
        [cell._replace(text=" / ".join(cell.text.split())) if col in paired else cell for col, cell in enumerate(row)]
        for row in body
    ]


def _is_pair(cell: Cell) -> bool:
    pieces = cell.text.split()
    return len(pieces) == 2 and all(number(piece) is not None or is_dash(piece) for piece in pieces)


def _stacked_labels(text: str, count: int) -> tuple[str, ...]:
    """The text in equal parts, if each names another nailing, direction, timber or fastener."""
    words = text.split()
    size, left_over = divmod(len(words), count)
    parts = () if left_over or not size else tuple(" ".join(words[at : at + size]) for at in range(0, len(words), size))
    for name in ("nailing", "direction", "timber", "fastener"):
        if len({read_label(f"{part} {name}").facts.get(name) for part in parts} - {None}) == count:
            return parts
    return ()


def _by_trend(body: list[Cells], columns: Sequence[Column], remarks: list[tuple[Cell, Remark]]) -> list[BodyRow]:
    rows = [BodyRow.of(cells) for cells in body]
    of = {col: column.quantity for col, column in enumerate(columns) if column.quantity}
    numeric = [
        col
        for col, name in of.items()
        if name not in {*NAMES, *DIMENSIONS, UNUSED} and columns[col].form in ("number", "empty")
    ]
    words = [col for col, name in of.items() if name in DIMENSIONS]
    is_series = not FACTORS.isdisjoint(of.values())
    if is_series:
        fill_down(rows, [col for col, name in of.items() if name in PRINTED_ONCE])
    if len(rows) > 2:
        unshift(rows, numeric, sorted({*range(len(columns))} - {*of, *used_columns(body)}), words)
    same = [*words, *(col for col, name in of.items() if name == "blank_mm"), *[c for c in of if of[c] == "n_h"][:1]]
    mender = Mender(numeric, next(col for col, name in of.items() if name == "width_mm"), same if is_series else None)
    rows = mender.mend(rows)
    remarks += mender.remarks
    for col in (col for col, name in of.items() if name == "article_numbers"):
        _deal_articles(rows, col)
    return rows


def _deal_articles(rows: list[BodyRow], col: int) -> None:
    """Where several sizes were merged in one printed row, give each its own article number."""
    sharing: dict[Field, list[BodyRow]] = {}
    for row in rows:
        sharing.setdefault(row.fields[col], []).append(row)
    for printed, merged in sharing.items():
        if len(merged) == len(printed.text.split()) > 1:
            for row, text in zip(merged, printed.text.split(), strict=True):
                row.fields[col] = Field(text, printed.cell)


def _aligned(cells: Cells, columns: Sequence[Column]) -> BodyRow:
    """The row, moved back if it has lost the empty cells before its size or timber class."""
    key = next((col for col, each in enumerate(columns) if each.quantity in ("timber", "size", "blank_mm")), 0)
    first = cells[0].text
    if key and columns[0].form != "number" and columns[-1].quantity and not any(cell.text for cell in cells[-key:]):
        is_timber = columns[key].quantity == "timber" and "timber" in read_label(first).facts
        if is_timber or (
            first and (_SIZE.fullmatch(first) or columns[0].quantity is None or columns[-1].form == "empty")
        ):
            evidence = f"The row starts with its key and ends in empty cells: it stands {key} too far left."
            return BodyRow(BodyRow.of([*cells[-key:], *cells[:-key]]).fields, [(Remark("shifted_row", evidence), None)])
    return BodyRow.of(cells)


def _carry_down(rows: list[BodyRow], columns: Sequence[Column]) -> None:
    """An empty cell in the stub stands for the label of its group of rows, as does an empty thickness."""
    labels = [
        col for col, column in enumerate(columns) if _holds_labels(column, [row.fields[col].text for row in rows])
    ]
    first_value = next((col for col, each in enumerate(columns) if each.quantity in (CAPACITY, *FACTORS)), len(columns))
    last = max((col for col in labels if col < first_value), default=0 if columns[0].form == "word" else -1)
    starts = {0}
    for col, column in enumerate(columns):
        if col > last and column.quantity != "thickness_mm":
            continue
        filled = [index for index, row in enumerate(rows) if row.fields[col].text]
        if filled and filled[0]:
            _spread_over_groups(rows, col, filled)
            continue
        for index in range(1, len(rows)):
            if not rows[index].fields[col].text and (index not in starts or column.quantity == "thickness_mm"):
                rows[index].fields[col] = rows[index - 1].fields[col]
        starts.update(index for index in filled if rows[index].fields[col] != rows[index - 1].fields[col])


def _holds_labels(column: Column, texts: list[str]) -> bool:
    said = (read_label(text) for text in texts if column.form == "word" and column.quantity is None)
    return column.quantity in DIMENSIONS or any(
        each.facts.keys() & DIMENSIONS or "capacity" in each.terms for each in said
    )


def _spread_over_groups(rows: list[BodyRow], col: int, filled: list[int]) -> None:
    """Labels that are centred beside groups of rows, where the groups are of one size and each has one."""
    size, left_over = divmod(len(rows), len(filled))
    if not left_over and all(index // size == group for group, index in enumerate(filled)):
        for index, row in enumerate(rows):
            row.fields[col] = rows[filled[index // size]].fields[col]
