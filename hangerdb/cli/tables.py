"""`hangerdb tables`."""

import shutil
import sys
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from textwrap import wrap
from typing import Annotated

import typer

from hangerdb.api.tables import Observed, Table, described, read
from hangerdb.cli.common import DbOption, JsonOption, print_json, say
from hangerdb.cli.output import printable
from hangerdb.cli.progress import page_progress
from hangerdb.pipeline.model import Cell, RawTable
from hangerdb.pipeline.readers.pdf import ENGINES

_BAR = " | "
_WIDEST, _NARROWEST = 60, 8
"""Longer text is wrapped to the first width, and as far as the second to fit a terminal."""


def command(
    file: Annotated[Path, typer.Argument(help="A PDF or a transcript. It need not be an ETA.")],
    pages: Annotated[str | None, typer.Option(help="Only these pages, as in 4, 3-5 or 3-5,9. Default: all.")] = None,
    as_json: JsonOption = False,
    engine: Annotated[str, typer.Option(help=f"The PDF reader: {', '.join(ENGINES)}.")] = "pdfium",
    image: Annotated[Path | None, typer.Option(help="Draw what was found on the pages, into this PNG file.")] = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Say what each cell is taken for, and what is not understood.")
    ] = False,
    db: DbOption = None,
) -> None:
    """Show the raw tables of any document, as a build reads them. The warehouse is not touched.

    Example: hangerdb tables raw_pdfs/ETA-23-0235_2023_extract.pdf --pages 3 --image page3.png
    """
    with page_progress() as progress:
        document = read(file, pages, engine, image, progress)
    found = described(file, document, explain=explain)
    if as_json:
        print_json(found)
    elif document.tables:
        pairs = zip(document.tables, found, strict=True)
        print("\n\n".join("\n".join((*_lines(table), *_explanation(told))) for table, told in pairs))
    for warning in (*document.warnings, *(alteration.evidence for alteration in document.alterations)):
        say(f"{file}: {warning}")
    if not document.tables:
        say(f"{file}: no tables found")
    if image:
        say(f"Drew {image}: tables in red, cells in blue, other text in green.")


def _lines(table: RawTable) -> Iterator[str]:
    yield f"{_place(table)}: {table.n_rows} × {table.n_cols}"
    if table.caption:
        yield printable(table.caption)
    widths = _widths(table)
    yield "-" * _room(widths)
    for row in table.grid():
        cells = list(_shown(row))
        rooms = [_room(widths[cell.col : cell.col + cell.col_span]) for cell in cells]
        texts = [wrap(printable(cell.text), room) or [""] for cell, room in zip(cells, rooms, strict=True)]
        for line in zip_longest(*texts, fillvalue=""):
            yield _BAR.join(map(str.ljust, line, rooms)).rstrip()


def _explanation(table: Table) -> Iterator[str]:
    """A line for each meaning: the cells that have it, their labels, and what they were taken for."""
    if "state" not in table:
        return
    yield f"\n{table['state']}{': ' + printable(table['reason'].partition(chr(10))[0]) if table['reason'] else ''}"
    alike: dict[tuple[object, ...], list[Observed]] = {}
    for cell in table["observations"]:
        alike.setdefault((*cell["labels"], cell["quantity"], cell["dimensions"]), []).append(cell)
    for first, *others in alike.values():
        taken = f"{first['quantity']}{' in ' + first['unit'] if first['unit'] else ''}"
        meaning = f"not loaded: {first['doubt']}" if first["doubt"] else taken if first["quantity"] else "not used"
        where = f"column {first['col'] + 1}, {1 + len(others)} cell(s), {' < '.join(first['labels']) or 'no label'}"
        yield printable(f"- {where}: {'; '.join(filter(None, (meaning, first['dimensions'])))}")


def _place(table: RawTable) -> str:
    unit, first, last = ("Page", table.page, table.cells[-1].page)
    if first is None:
        unit, first, last = ("Line", table.line, table.cells[-1].line)
    return f"{unit} {first}" if first == last else f"{unit}s {first}-{last}"


def _shown(row: list[Cell]) -> Iterator[Cell]:
    """The cells of a row but for the positions that a span to their left covers."""
    col = 0
    while col < len(row):
        yield row[col]
        col += row[col].col_span


def _widths(table: RawTable) -> list[int]:
    """Each column's width. Words stay whole."""
    widths, least = [1] * table.n_cols, [_NARROWEST] * table.n_cols
    for cell in sorted(table.cells, key=lambda cell: cell.col_span):
        words = printable(cell.text).split()
        longest = max(map(len, words), default=0)
        wanted = min(len(" ".join(words)), _WIDEST) if cell.col_span == 1 else 0
        widths[cell.col] += max(0, max(wanted, longest) - _room(widths[cell.col : cell.col + cell.col_span]))
        least[cell.col] = max(least[cell.col], longest)
    limit = shutil.get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize
    while _room(widths) > limit and (wide := [col for col, width in enumerate(widths) if width > least[col]]):
        widths[max(wide, key=widths.__getitem__)] -= 1
    return widths


def _room(widths: list[int]) -> int:
    return sum(widths) + len(_BAR) * (len(widths) - 1)
