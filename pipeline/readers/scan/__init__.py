"""Pages without a text layer, read by OCR. This module loads without the extra `ocr`; those beside it do not."""

from importlib.util import find_spec
from typing import TYPE_CHECKING

from pipeline.model import Page

if TYPE_CHECKING:
    import pypdfium2

INSTALL_HINT = 'scans need the extra "ocr"; in a clone of hangerdb, run: pip install ".[ocr]"'


def is_installed() -> bool:
    """Whether scans can be read."""
    return all(find_spec(name) for name in ("cv2", "onnxruntime", "rapidocr"))


def read_scanned_page(page: "pypdfium2.PdfPage", number: int) -> Page:
    """The page's text lines and tables. Without the extra it has none, and the document gets a warning."""
    if not is_installed():
        width, height = page.get_size()
        return Page(number, width, height, scanned=True)

    from pipeline.readers.scan.page import read_page

    return read_page(page, number)
