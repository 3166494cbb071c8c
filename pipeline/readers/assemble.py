"""Pages to a document: tables joined and numbered, each with its caption and headings."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pipeline.model import Origin, Page, RawDocument, RawTable, TextLine
from pipeline.readers import joining, scan
from pipeline.readers.margins import EXTRACT_NOTICE, is_furniture, running_lines
from pipeline.readers.markup import tidy
from pipeline.readers.outline import Outline, caption, paragraphs


def assemble(pages: list[Page]) -> RawDocument:
    """The document that the pages make, in the order given. The pages are not changed."""
    document = RawDocument(_origin(pages), [], [], len(pages), _warnings(pages))
    outline = Outline()
    before: list[str] = []
    last: RawTable | None = None
    for block, furniture in _blocks(pages):
        if isinstance(block, TextLine):
            is_heading = not furniture and outline.take(block)
            document.text.append(block._replace(is_heading=is_heading))
            before += [] if furniture else [block.text]
        elif furniture:
            document.tables.append(block)
        else:
            repeated = _continues(last, before, block)
            if last and repeated is not None:
                joining.append(last, block, repeated)
            else:
                last = replace(block, caption=caption(before), headings=outline.headings, before=tuple(before))
                document.tables.append(last)
            before = []
    for number, table in enumerate(document.tables):
        table.number = number
        table.cells = [cell._replace(table=number) for cell in table.cells]
    return document


def _continues(last: RawTable | None, between: list[str], part: RawTable) -> int | None:
    if last is None or not joining.only_says_continued(last, between):
        return None
    pages_apart = (part.page or 0) - (last.cells[-1].page or 0)
    return joining.repeated_rows(last, part) if pages_apart <= 1 else None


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
    cells = [cell if (text := tidy(cell.text)) == cell.text else cell._replace(text=text) for cell in block.cells]
    return replace(block, cells=cells)


def _origin(pages: Sequence[Page]) -> Origin:
    if pages and all(any(isinstance(b, TextLine) and EXTRACT_NOTICE in b.text for b in page.blocks) for page in pages):
        return "extract"
    return "scan" if sum(page.scanned for page in pages) > len(pages) / 2 else "pdf"


def _warnings(pages: Sequence[Page]) -> list[str]:
    unread = [page.number for page in pages if page.scanned and not page.blocks]
    if not unread or scan.is_installed():
        return []
    return [f"no text layer on page {_ranges(unread)}, left unread: {scan.INSTALL_HINT}"]


def _ranges(numbers: list[int]) -> str:
    """`[1, 2, 3, 7]` as `1-3, 7`."""
    starts = [number for number in numbers if number - 1 not in numbers]
    ends = [number for number in numbers if number + 1 not in numbers]
    return ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(starts, ends, strict=True))
