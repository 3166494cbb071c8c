"""Read a text transcript of an ETA: paragraphs, and tables that are tab-separated or in Markdown."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from hangerdb.pipeline.encoding import decode
from hangerdb.pipeline.errors import SourceError
from hangerdb.pipeline.model import Cell, Page, RawDocument, RawTable, TextLine
from hangerdb.pipeline.readers.assemble import assemble
from hangerdb.pipeline.readers.markup import is_bold, plain, stray_markup

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
LINE_END = re.compile(r"\r*\n|\r")
_PIPE = re.compile(r"(?<!\\)\|")
_RULER = re.compile(r"\s*\|?\s*:?-+:?\s*(\|\s*:?-+:?\s*)*\|?\s*")
_HASHES = re.compile(r"#{1,6}\s+")

Line = tuple[int, str]


def read_transcript(path: Path) -> RawDocument:
    """The file's text and tables. Line numbers are those that an editor shows."""
    blocks = list(_blocks(LINE_END.split(read_text(path))))
    if not blocks:
        raise SourceError(f"{path}: the file is empty")
    return replace(assemble([Page(1, 0, 0, blocks)]), origin="transcript", pages=None)


def read_text(path: Path) -> str:
    """The text of a file in any usual encoding."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise SourceError(f"{path}: {error.strerror}") from error
    if data.startswith(b"%PDF-"):
        raise SourceError(f"{path}: not a text file but a PDF: give it the ending .pdf")
    text = decode(data, path)
    if _CONTROL.search(text):
        raise SourceError(f"{path}: not a text file")
    return text


def _blocks(lines: list[str]) -> Iterator[TextLine | RawTable]:
    for kind, group in groupby(zip(_kinds(lines), enumerate(lines, 1), strict=True), key=lambda pair: pair[0]):
        run = [line for _, line in group]
        if kind == "text":
            yield from filter(None, map(_text_line, run))
        elif table := _table(_markdown_rows(run) if kind == "markdown" else _tabbed_rows(run)):
            yield table


def _kinds(lines: list[str]) -> Iterator[str]:
    """Each line as `markdown`, `tabbed` or `text`."""
    kind = "text"
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        in_markdown = kind == "markdown" or ("|" in following and _RULER.fullmatch(following))
        if line.lstrip().startswith("|") or (in_markdown and "|" in line):
            kind = "markdown"
        elif "\t" in line and (kind == "tabbed" or "\t" in line.strip() or "\t" in following):
            kind = "tabbed"
        else:
            kind = "text"
        yield kind


def _text_line(line: Line) -> TextLine | None:
    number, source = line[0], line[1].strip()
    hashes = _HASHES.match(source)
    text = plain(source[hashes.end() :] if hashes else source)
    if not text.strip("-*_= "):
        return None
    return TextLine(text, line=number, is_heading=bool(hashes) or is_bold(source))


def _tabbed_rows(run: list[Line]) -> dict[int, list[str]]:
    return {number: line.split("\t") for number, line in run}


def _markdown_rows(run: list[Line]) -> dict[int, list[str]]:
    if len(run) > 1 and _RULER.fullmatch(run[1][1]):
        run = [run[0], *run[2:]]
    return {number: _PIPE.split(line.strip().removeprefix("|").removesuffix("|")) for number, line in run}


def _table(rows: dict[int, list[str]]) -> RawTable | None:
    cells = []
    for row, (line, sources) in enumerate(rows.items()):
        for col, source in enumerate(sources):
            text = plain(source)
            cells.append(Cell(text, row, col, line=line, markup=stray_markup(source, text)))
    # Tabs at the ends of all lines make no column.
    width = max((cell.col + 1 for cell in cells if cell.text), default=0)
    return RawTable([cell for cell in cells if cell.col < width], len(rows), width, line=min(rows)) if width else None
