"""From a value back to where it was printed: its raw cell, the cells around it, and the file."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from hangerdb.pipeline.model import Box
from hangerdb.pipeline.numbers import number
from hangerdb.pipeline.sources import file_hash
from hangerdb.warehouse.connection import Warehouse, literal
from hangerdb.warehouse.sources.recorded import recorded

PLACES = """
    SELECT wanted.row_id, wanted.field, coalesce(own.doc_id, other.doc_id),
        coalesce(own.table_no, other.table_no), coalesce(own.row_no, other.row_no), own.col_no
    FROM (VALUES {wanted}) AS wanted (row_id, field)
    LEFT JOIN history.value_cells AS own USING (row_id, field)
    JOIN history.value_cells AS other ON other.row_id = wanted.row_id
    ORDER BY other.table_no, other.row_no
"""
FIRST_DATA_ROW = """
    SELECT min(row_no) AS row_no FROM (
        SELECT max(row_no) AS row_no FROM history.value_cells
        WHERE doc_id = {doc_id} AND table_no = {table_no} GROUP BY row_id
    )
"""
"""A data row also takes values from the headings, but its lowest cell is its own."""
NEAR_ROWS = 2
MOST_HEADINGS = 6
SOURCE = "FROM history.documents WHERE doc_id = {doc_id}"
TABLE = "FROM raw.{name} WHERE doc_id = {doc_id} AND table_no = {table_no}"


class Place(NamedTuple):
    """A cell of a raw table. Without `col` it is the whole row."""

    doc: str
    table: int
    row: int
    col: int | None


@dataclass(frozen=True)
class SourceFile:
    """The file that an issue was read from."""

    path: Path
    origin: str
    trouble: str | None
    """Why the file there cannot be shown as the source."""


@dataclass(frozen=True)
class Printed:
    """A place, with its table."""

    place: Place
    caption: str
    cells: list[dict[str, Any]]
    """The rows of `raw.cells` of the whole table."""
    marked: list[dict[str, Any]]
    file: SourceFile
    headings: int
    """How many rows at the top of the table are column headings."""

    @property
    def page(self) -> int | None:
        """The page of a PDF."""
        page: int | None = self.marked[0]["page"]
        return page

    @property
    def line(self) -> int | None:
        """The line of a transcript."""
        line: int | None = self.marked[0]["line"]
        return line

    @property
    def box(self) -> Box | None:
        """Around what is marked."""
        return around(cell for cell in self.marked if cell["page"] == self.page)

    @property
    def runs(self) -> list[range]:
        """The rows to show: the headings and the marked row's neighbours, as one run if they meet."""
        last = max(cell["row_no"] for cell in self.cells)
        near = range(max(self.place.row - NEAR_ROWS, 0), min(max(self.place.row + NEAR_ROWS, self.headings), last) + 1)
        return [range(near.stop)] if near.start <= self.headings else [range(self.headings), near]

    def grid(self, rows: range) -> list[list[dict[str, Any] | None]]:
        """The cells that start in each of these rows, with their spans cut to fit. None fills a hole."""
        starts, covered = {}, set()
        for cell in self.cells:
            top, bottom = max(cell["row_no"], rows.start), min(cell["row_no"] + cell["row_span"], rows.stop)
            if top < bottom:
                starts[top, cell["col_no"]] = cell | {"row_span": bottom - top, "is_marked": cell in self.marked}
                covered |= set(product(range(top, bottom), range(cell["col_no"], cell["col_no"] + cell["col_span"])))
        columns = range(max(cell["col_no"] + cell["col_span"] for cell in self.cells))
        spanned = covered - starts.keys()
        return [[starts.get((row, col)) for col in columns if (row, col) not in spanned] for row in rows]


def around(cells: Iterable[dict[str, Any]]) -> Box | None:
    """The box around cells of one page."""
    own = [cell for cell in cells if cell["left_pt"] is not None]
    if not own:
        return None
    left, top = (min(cell[edge] for cell in own) for edge in ("left_pt", "top_pt"))
    right, bottom = (max(cell[edge] for cell in own) for edge in ("right_pt", "bottom_pt"))
    return left, top, right, bottom


def places(warehouse: Warehouse, values: Iterable[tuple[int, str]]) -> dict[tuple[int, str], Place]:
    """The cell of each (row_id, field). A value without a cell of its own, as from a caption, leads to its row."""
    wanted = ", ".join(f"({int(row_id)}, {literal(field)})" for row_id, field in set(values))
    rows = warehouse.connection.execute(PLACES.format(wanted=wanted)).fetchall() if wanted else []
    return {(row_id, field): Place(*place) for row_id, field, *place in reversed(rows)}


def printed_at(warehouse: Warehouse, place: Place) -> Printed | None:
    """What stands at a place, if the warehouse has it."""
    tables, cells = (
        warehouse.rows(TABLE.format(name=name, doc_id=literal(place.doc), table_no=int(place.table)))
        for name in ("tables", "cells")
    )
    cells.sort(key=lambda cell: (cell["row_no"], cell["col_no"]))
    marked = [cell for cell in cells if cell["row_no"] == place.row and place.col in (None, cell["col_no"])]
    if not marked:
        return None
    (body,) = warehouse.rows(FIRST_DATA_ROW.format(doc_id=literal(place.doc), table_no=int(place.table)))
    headings = body["row_no"] if 0 < (body["row_no"] or 0) <= MOST_HEADINGS else _rows_of_words(cells)
    return Printed(place, tables[0]["caption"], cells, marked, source_file(warehouse, place.doc), headings)


def _rows_of_words(cells: list[dict[str, Any]]) -> int:
    """The first row, and those after it that hold more words than numbers."""
    for row in range(1, MOST_HEADINGS):
        texts = [cell["text"] for cell in cells if cell["row_no"] == row and cell["text"]]
        if 2 * sum(number(text) is not None for text in texts) >= len(texts):
            return row
    return 1


def source_file(warehouse: Warehouse, doc_id: str) -> SourceFile:
    """The issue's file, and whether it still is what was read."""
    (row,) = warehouse.rows(SOURCE.format(doc_id=literal(doc_id)))
    path = next(source.path for source in recorded(warehouse.path, warehouse).sources if source.doc_id == doc_id)
    try:
        status = path.stat()
        is_same = path.is_file() and _hash(path, status.st_mtime_ns, status.st_ctime_ns) == row["sha256"]
        trouble = None if is_same else f"{path} has changed since the warehouse was built"
    except OSError:
        trouble = f"{path} was moved or deleted since the warehouse was built"
    return SourceFile(path, row["origin"], trouble)


@lru_cache(maxsize=256)
def _hash(path: Path, *_times: int) -> str:
    return file_hash(path)
