"""Pages to a document: tables joined and numbered, each with its caption and headings."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hangerdb.pipeline.model import Cell, Origin, Page, RawDocument, RawTable, TextLine
from hangerdb.pipeline.readers import joining
from hangerdb.pipeline.readers.captions import Followed, caption, take_captions_below
from hangerdb.pipeline.readers.margins import EXTRACT_NOTICE, depth, is_furniture, repeated_lines, running_lines
from hangerdb.pipeline.readers.markup import tidy
from hangerdb.pipeline.readers.outline import Outline, paragraphs

_FULL_PAGE = 0.75
"""A table that the page's end cuts reaches at least this far down."""
_BLANK_LINES = 45.0
"""In points."""


def assemble(pages: list[Page]) -> RawDocument:
    """The document that the pages make, in the order given. The pages are not changed."""
    document = RawDocument(_origin(pages), [], [], len(pages), _warnings(pages))
    by_number, repeated = {page.number: page for page in pages}, repeated_lines(pages)
    outline = Outline()
    before: list[str] = []
    between: list[str] = []
    tables: list[Followed] = []
    for block, furniture in _blocks(pages):
        if isinstance(block, TextLine):
            is_heading = not furniture and outline.take(block)
            document.text.append(block._replace(is_heading=is_heading, is_furniture=furniture or block in repeated))
            before += [] if furniture else [block.text]
            between += [] if furniture or block in repeated else [block.text]
            if tables and not furniture:
                tables[-1].after.append(block)
        elif furniture:
            document.tables.append(block)
        else:
            last = tables[-1].table if tables else None
            if last and _joined(last, between, block, by_number):
                tables[-1].after.clear()
            else:
                title = last.caption if last and not before and _is_beside(last, block) else caption(before)
                table = replace(block, caption=title, headings=outline.headings, before=tuple(before))
                document.tables.append(table)
                tables.append(Followed(table, []))
            before, between = [], []
    take_captions_below(tables)
    for number, table in enumerate(document.tables):
        table.number = number
        table.cells = [tuple.__new__(Cell, (*cell[:5], number, *cell[6:])) for cell in table.cells]
    if alterations := [alteration for page in pages for alteration in page.alterations]:
        cells = {(cell.page, cell.box): cell for table in document.tables for cell in table.cells}
        document.alterations = [one._replace(cell=cells.get((one.page, one.box))) for one in alterations]
    return document


def _joined(last: RawTable, between: list[str], part: RawTable, pages: dict[int, Page]) -> bool:
    """Join the part to the last table if it continues it. A transcript does not show where pages end."""
    end = last.cells[-1]
    if not joining.only_says_continued(last, between) or not _follows(end, part):
        return False
    page_is_full = bool(end.page and end.box and depth(end.box, pages[end.page])[1] > _FULL_PAGE)
    return joining.join(last, part, cut_by_page=page_is_full and part.page != end.page)


def _is_beside(table: RawTable, other: RawTable) -> bool:
    """Two tables side by side may stand under one caption."""
    if not (table.box and other.box and table.page == other.page):
        return False
    return abs(table.box[1] - other.box[1]) < 5 and table.box[2] <= other.box[0] + 1


def _follows(end: Cell, part: RawTable) -> bool:
    """Whether the part stands on the next page, or so close below that no drawing fits between."""
    if end.page is None or end.box is None or part.box is None:
        return True
    return part.page == end.page + 1 or (part.page == end.page and 0 < part.box[1] - end.box[3] < _BLANK_LINES)


def _blocks(pages: Sequence[Page]) -> Iterator[tuple[TextLine | RawTable, bool]]:
    """Tidied copies of all blocks, and whether each is page furniture."""
    running = running_lines(pages)
    for page in pages:
        content = []
        for block in page.blocks:
            if is_furniture(block, page, running):
                yield _tidied(block), True
            elif block.cells if isinstance(block, RawTable) else block.text.strip():
                content.append(_tidied(block))
        yield from ((block, False) for block in paragraphs(page, content))


def _tidied(block: TextLine | RawTable) -> TextLine | RawTable:
    if isinstance(block, TextLine):
        return block._replace(text=tidy(block.text))
    cells, whole = list(block.cells), "|".join([cell.text for cell in block.cells])
    if tidy(whole) != whole or " |" in whole or "| " in whole:  # Most tables are tidy already.
        cells = [cell._replace(text=tidy(cell.text)) for cell in cells]
    blank = next((cell.row for cell in cells if cell.text), 0)
    if blank and all(cell.row + cell.row_span <= blank for cell in cells if cell.row < blank):
        # An empty first row is the header that Markdown demands, or a spacer.
        cells = [cell._replace(row=cell.row - blank) for cell in cells if cell.row >= blank]
        return replace(block, cells=cells, n_rows=block.n_rows - blank)
    return replace(block, cells=cells)


def _origin(pages: Sequence[Page]) -> Origin:
    if pages and all(any(isinstance(b, TextLine) and EXTRACT_NOTICE in b.text for b in page.blocks) for page in pages):
        return "extract"
    return "scan" if sum(page.scanned for page in pages) > len(pages) / 2 else "pdf"


def _warnings(pages: Sequence[Page]) -> list[str]:
    """Each once, with the pages that it holds for."""
    numbers: dict[str, list[int]] = {}
    for page in pages:
        for warning in page.warnings:
            numbers.setdefault(warning, []).append(page.number)
    return [f"page{'s' * (len(on) > 1)} {_ranges(on)}: {warning}" for warning, on in numbers.items()]


def _ranges(numbers: list[int]) -> str:
    """`[1, 2, 3, 7]` as `1-3, 7`."""
    starts = [number for number in numbers if number - 1 not in numbers]
    ends = [number for number in numbers if number + 1 not in numbers]
    return ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(starts, ends, strict=True))
