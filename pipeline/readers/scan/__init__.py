"""Pages without a text layer, read by OCR. This module loads without the extra `ocr`; those beside it do not."""

from dataclasses import replace
from importlib.util import find_spec
from typing import TYPE_CHECKING

from hangerdb.pipeline.extras import install_command
from hangerdb.pipeline.model import Box, Page, RawTable
from hangerdb.pipeline.readers.pdf.geometry import turned
from hangerdb.pipeline.readers.pdf.text import is_value

if TYPE_CHECKING:
    import pypdfium2

_LEGIBLE = 0.8


def is_installed() -> bool:
    """Whether scans can be read."""
    return all(find_spec(name) for name in ("cv2", "onnxruntime", "rapidocr"))


def read_scanned_page(page: "pypdfium2.PdfPage", number: int) -> Page:
    """The page's text lines and tables. Without the extra it has none, and the document gets a warning."""
    if not is_installed():
        width, height = page.get_size()
        return Page(number, width, height, scanned=True, warnings=[unread("a scan with no text layer to rely on")])

    from hangerdb.pipeline.readers.scan.page import read_page

    return read_page(page, number)


def with_pictured_tables(read: Page, page: "pypdfium2.PdfPage", pictures: list[Box]) -> Page:
    """A page of text with the tables added that these pictures on it show, or with a warning."""
    if not is_installed():
        return replace(read, warnings=[*read.warnings, unread("a picture that may be a table")])

    from hangerdb.pipeline.readers.scan.page import read_page

    blocks = list(read.blocks)
    for table in read_page(page, read.number, only=pictures).blocks:
        if isinstance(table, RawTable) and table.box and _holds_numbers(table):
            top = turned(table.box, read.turn)[1]
            above = [
                index for index, block in enumerate(blocks, 1) if block.box and turned(block.box, read.turn)[1] < top
            ]
            blocks.insert(max(above, default=0), table)
    no_table = "a picture that may be a table, but in which no table of numbers was read"
    warnings = [] if len(blocks) > len(read.blocks) else [no_table]
    return replace(read, blocks=blocks, warnings=read.warnings + warnings)


def _holds_numbers(table: RawTable) -> bool:
    """The lines of a drawing make cells too, but few of them with a legible number."""
    legible = sum(
        is_value(cell.text) and cell.text[-1].isdigit() and (cell.confidence or 0) > _LEGIBLE for cell in table.cells
    )
    return legible >= max(4, len(table.cells) / 4)


def unread(what: str) -> str:
    """The warning for something that only OCR can read."""
    return f"{what}, left unread. To read scans, install the extra [ocr]: {install_command('ocr')}"
