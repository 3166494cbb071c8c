"""Measure OCR: print pages of a PDF as poor scans, read those, and compare with the PDF's own text.

python -m tools.scan_accuracy raw_pdfs/ETA-23-0235_2023_extract.pdf 3 4 --dpi 150 --skew -2 --turn 90
"""

import argparse
import re
import time
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image, ImageFilter

from hangerdb.pipeline.model import Cell, Page, RawTable
from hangerdb.pipeline.readers.pdf import read_pages
from hangerdb.pipeline.readers.picture import render_page
from hangerdb.validation.typed import LEAST_CONFIDENCE

_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_NOISE = 12
"""In shades of grey."""


@dataclass
class Score:
    """The numeric cells of a page."""

    right: int
    wrong: list[tuple[str, Cell | None]]
    """What was printed, and what was read in its place."""
    doubted: int
    """Right, but with a confidence that makes them suspect."""

    @property
    def unnoticed(self) -> int:
        """How many wrong ones were read as another number, with confidence."""
        read = [cell for _, cell in self.wrong if cell and _NUMBER.fullmatch(cell.text)]
        return sum((cell.confidence or 0) >= LEAST_CONFIDENCE for cell in read)


def write_scan(source: Path, pages: list[int], target: Path, dpi: int = 200, skew: float = 0.7, turn: int = 0) -> Path:
    """The pages askew, turned, blurred and noisy, as JPEG pictures in a PDF. Angles are degrees anticlockwise."""
    noise = np.random.default_rng(0)
    pictures = []
    for page in pages:
        picture = render_page(source, page, scale=dpi / 72).convert("L")
        picture = picture.rotate(skew, Image.Resampling.BICUBIC, fillcolor=255).rotate(turn, expand=True)
        shades = np.array(picture.filter(ImageFilter.GaussianBlur(0.6)), float)
        pictures.append(Image.fromarray((shades + noise.normal(0, _NOISE, shades.shape)).clip(0, 255).astype(np.uint8)))
    pictures[0].save(target, save_all=True, append_images=pictures[1:], resolution=dpi, quality=60)
    return target


def score(printed: Page, scanned: Page) -> Score:
    """A number is right if it stands in the same row and column of a table with as many rows and columns."""
    found = _tables(scanned)
    result = Score(0, [], 0)
    for table in _tables(printed):
        twin = next((other for other in found if (other.n_rows, other.n_cols) == (table.n_rows, table.n_cols)), None)
        grid = found.pop(found.index(twin)).grid() if twin else None
        for cell in (cell for cell in table.cells if _NUMBER.fullmatch(cell.text)):
            read = grid[cell.row][cell.col] if grid else None
            if read and read.text.replace(",", ".") == cell.text.replace(",", "."):
                result.right += 1
                result.doubted += (read.confidence or 0) < LEAST_CONFIDENCE
            else:
                result.wrong.append((cell.text, read))
    return result


def _tables(page: Page) -> list[RawTable]:
    return [block for block in page.blocks if isinstance(block, RawTable)]


def main() -> None:
    """Print one line for each page."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("pdf", type=Path)
    parser.add_argument("pages", nargs="+", type=int)
    parser.add_argument("--dpi", type=int, default=200)
    parser.add_argument("--skew", type=float, default=0.7)
    parser.add_argument("--turn", type=int, default=0, choices=(0, 90, 180, 270))
    given = parser.parse_args()
    for page in read_pages(given.pdf, given.pages):
        with TemporaryDirectory() as folder:
            scan = write_scan(given.pdf, [page.number], Path(folder, "scan.pdf"), given.dpi, given.skew, given.turn)
            start = time.process_time()
            result = score(page, read_pages(scan, [1])[0])
            seconds = time.process_time() - start
        print(
            f"page {page.number}: {result.right} right ({result.doubted} doubted), "
            f"{len(result.wrong)} wrong ({result.unnoticed} unnoticed), {seconds:.1f} CPU s",
            *(f"{text} as {cell.text!r}" for text, cell in result.wrong[:8] if cell),
        )


if __name__ == "__main__":
    main()
