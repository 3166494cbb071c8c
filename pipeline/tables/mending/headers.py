"""Mend a header that stands beside its columns, or whose labels are garbled."""

from collections import Counter
from collections.abc import Callable, Iterator
from statistics import median

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.records import Remark
from hangerdb.pipeline.tables.cells import Cells, column_numbers, used_columns
from hangerdb.pipeline.tables.columns import Column
from hangerdb.pipeline.tables.labels import Label, read_label
from hangerdb.pipeline.tables.quantities import COUNTS, FACTORS, facts_of
from hangerdb.pipeline.tables.vocabulary import fold

Remarks = list[tuple[Cell, Remark]]
HEADER_LOST = Remark("header_lost", "The column's label is unreadable; it is read like that of a similar column.", None)
HEADER_SHIFTED = Remark("shifted_header", "The labels fit the columns only when moved sideways.", None)
OF_A_NAILING = FACTORS | {"n_h", "n_j"}


def mended_columns(
    header: list[Cells], body: list[Cells], read: Callable[[list[Cells]], list[Column]], before: list[Column]
) -> tuple[list[Column], Remarks]:
    """The columns as `read` finds them under the header; if labels and numbers do not meet, under a moved one."""
    columns, remarks = read(header), []
    if header and _misfits(columns, header, body):
        fitting = (tried for moved in _moved_headers(header) if not _misfits(tried := read(moved), moved, body))
        if (best := max(fitting, key=_known, default=None)) and _known(best) >= _known(columns):
            columns, remarks = best, [(header[-1][0], HEADER_SHIFTED)]
    if header and any(column.quantity in ("k_h1", "e1_mm", "width_min_mm") for column in columns):
        guessed = _by_analogy(columns, body, before)
        remarks += [(header[-1][col], HEADER_LOST) for col in guessed if columns[col].quantity in OF_A_NAILING]
        _name_blocks(columns, body)
    return columns, remarks


def _known(columns: list[Column]) -> int:
    return sum(column.quantity is not None for column in columns if column.form != "empty")


def _misfits(columns: list[Column], header: list[Cells], body: list[Cells]) -> bool:
    """Whether a label stands over no numbers or numbers under none, or a label for a case over a column of names."""
    last, labelled = len(columns) - 1, [any(row[col].text for row in header) for col in range(len(columns))]
    bare = [col for col in used_columns(body) if columns[col].form != "word" and not labelled[col]]
    is_idle = any(is_labelled and not any(row[col].text for row in body) for col, is_labelled in enumerate(labelled))
    over_words = (row[col] for row in header for col, column in enumerate(columns) if column.form == "word")
    cases = [(cell, read_label(cell.text).facts) for cell in over_words if cell.col_span == 1]
    is_early = any("timber" in said or ("nailing" in said and cell in header[-1]) for cell, said in cases)
    return is_early or (is_idle and bool(bare)) or (last in bare and len(header) > 1)


def _moved_headers(header: list[Cells]) -> Iterator[list[Cells]]:
    """The header with its last row, or all of it, moved sideways, as far as no label is pushed out."""
    width = len(header[0])
    own = [
        [cell if not col or cell is not row[col - 1] else _blank(cell) for col, cell in enumerate(row)]
        for row in header
    ]
    own[-1] = [_blank(cell) if any(cell in row for row in header[:-1]) else cell for cell in own[-1]]
    for offset in (1, -1, 2, -2, 3, 4):
        for first in dict.fromkeys((len(header) - 1, 0)):
            moved = [
                [row[col - offset] if 0 <= col - offset < width else _blank(row[0]) for col in range(width)]
                for row in own[first:]
            ]
            if [_texts(row) for row in moved] == [_texts(row) for row in own[first:]]:
                yield header[:first] + moved
    labels = [cell._replace(col_span=1) for cell in own[-1] if cell.text]
    yield [*header[:-1], [_blank(own[-1][0])] * (width - len(labels)) + labels]


def _blank(cell: Cell) -> Cell:
    return cell._replace(text="", col_span=1)


def _texts(row: Cells) -> list[str]:
    return [cell.text for cell in row if cell.text]


def _is_garbled(column: Column) -> bool:
    """Whether its own label, pieces of a nailing aside, is too short to be a word for something else."""
    labels = [fold(cell.text) for cell in column.cells if not _nailing_in(cell.text)]
    labels = [label for label in labels if not label or label not in "nailing"]
    return not labels or len(labels[0]) <= 2


def _by_analogy(columns: list[Column], body: list[Cells], before: list[Column]) -> list[int]:
    """Give garbled labels the quantities of the table before, or of the other block, if all readable labels agree."""
    first = {column.quantity: col for col, column in reversed(list(enumerate(columns)))}
    is_open = [
        c.quantity in (None, "n_nails") or (c.quantity == "height_mm" and col > first[c.quantity])
        for col, c in enumerate(columns)
    ]
    garbled = [col for col in used_columns(body) if is_open[col] and _is_garbled(columns[col])]
    known = {col: column.quantity for col, column in enumerate(columns) if column.quantity and col not in garbled}
    models = [{col: column.quantity for col, column in enumerate(before) if column.quantity}]
    anchors = [col for col, quantity in known.items() if quantity == "k_h1"]
    if len(anchors) == 2:
        factors, period = {col: name for col, name in known.items() if name in OF_A_NAILING}, anchors[1] - anchors[0]
        once = {col: name for col, name in factors.items() if Counter(factors.values())[name] == 1}
        models.append({col + period * (1 if col < min(factors) + period else -1): q for col, q in once.items()} | known)
    for model in models:
        if known.items() <= model.items() and (guessed := [col for col in garbled if col in model]):
            for col in guessed:
                columns[col].quantity, columns[col].unknown = model[col], []
            return guessed
    return []


def _nailing_in(text: str) -> str | None:
    """The nailing that a label names, or of which it is a piece, as when column rules cut it: `tial na`."""
    key = fold(text)
    pieces = [name for name in ("full", "partial") if len(key) >= 4 and key in f"{name}nailing"]
    return read_label(text).facts.get("nailing") or (pieces[0] if len(pieces) == 1 else None)


def _name_blocks(columns: list[Column], body: list[Cells]) -> None:
    """Two blocks of factors side by side, whose labels do not reach over them or are cut to pieces."""
    order = [col for col, column in enumerate(columns) if column.quantity in OF_A_NAILING]
    quantities = [columns[col].quantity for col in order]
    cut = next((index for index, quantity in enumerate(quantities) if quantity in quantities[:index]), 0)
    blocks = order[:cut], order[cut:]
    said = [[facts_of(columns[col].labels) for col in block] for block in blocks]
    if cut < 3 or len(set(quantities[cut:])) < len(blocks[1]) or any("flanges" in each for each in said[1]):
        return
    named = [
        {_nailing_in(cell.text) for col in block for cell in columns[col].cells if cell.col in block} - {None}
        for block in blocks
    ]
    nails = [
        sum(median(column_numbers(body, c) or [0]) for c in block if columns[c].quantity in COUNTS) for block in blocks
    ]
    words = ("full", "partial") if nails[0] > nails[1] else ("partial", "full")
    if all(len(each) == 1 for each in named) and named[0] != named[1]:
        words = str(*named[0]), str(*named[1])
    elif len(named[0]) == 2 and not named[1] and nails[0] != nails[1]:
        pass  # Both labels have slipped over the first block. That with more nails is full nailing.
    elif nails[0] == nails[1] or not any(named) or not all(each <= {w} for each, w in zip(named, words, strict=True)):
        return
    for block, word in zip(blocks, words, strict=True):
        for col in block:
            columns[col].labels.insert(0, Label(word, frozenset(), {"nailing": word}))
