"""The default engine: the characters and paths that PDFium finds, and the grids that they form."""

import ctypes
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import repeat
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from hangerdb.pipeline.model import Page
from hangerdb.pipeline.readers.pdf import native
from hangerdb.pipeline.readers.pdf.cells import enclosed
from hangerdb.pipeline.readers.pdf.content import Characters, Content, image_box
from hangerdb.pipeline.readers.pdf.engine import read_with
from hangerdb.pipeline.readers.pdf.geometry import Matrix, multiply
from hangerdb.pipeline.readers.pdf.glyphs import SPACES, Array
from hangerdb.pipeline.readers.pdf.native import gather
from hangerdb.pipeline.readers.pdf.rules import Outline, Point

_Placed = tuple[int, Matrix]
"""A page object, and the matrix from the space of its page or form to the viewer's."""


def read(path: Path, numbers: Iterable[int]) -> list[Page]:
    return read_with(path, numbers, _content, enclosed)


def _content(page: pdfium.PdfPage, _number: int, view: Matrix) -> Content:
    handle = native.address(page.raw)
    objects = list(map(native.page_object, repeat(handle), range(native.page_count_objects(handle))))
    found = list(_graphics(objects, view))
    outlines = list(_outlines([placed for kind, placed in found if kind == raw.FPDF_PAGEOBJ_PATH]))
    images = _matrices([placed for kind, placed in found if kind == raw.FPDF_PAGEOBJ_IMAGE])
    with closing(page.get_textpage()) as text:
        return Content(_characters(text), outlines, list(map(image_box, images)))


def _graphics(objects: list[int], view: Matrix) -> Iterator[tuple[int, _Placed]]:
    """The objects other than text, with those inside forms."""
    for item, kind in zip(objects, map(native.object_type, objects), strict=True):
        if kind == raw.FPDF_PAGEOBJ_FORM:
            inner = list(map(native.form_object, repeat(item), range(native.form_count_objects(item))))
            yield from _graphics(inner, _matrices([(item, view)])[0])
        elif kind != raw.FPDF_PAGEOBJ_TEXT:
            yield kind, (item, view)


def _matrices(placed: list[_Placed]) -> list[Matrix]:
    own = gather(native.object_matrix, len(placed), (item for item, _ in placed), shape=(1, 6), dtype=np.float32)
    return [multiply(matrix, view) for matrix, (_, view) in zip(own.tolist(), placed, strict=True)]


def _outlines(paths: list[_Placed]) -> Iterator[Outline]:
    items = [item for item, _ in paths]
    modes = gather(native.path_mode, len(items), items, shape=(2, 1), dtype=np.intc).tolist()
    fills = gather(native.fill_colour, len(items), items, shape=(4, 1), dtype=np.uintc).tolist()
    strokes = gather(native.stroke_colour, len(items), items, shape=(4, 1), dtype=np.uintc).tolist()
    for item, matrix, (filled, stroked), fill, stroke in zip(
        items, _matrices(paths), modes, fills, strokes, strict=True
    ):
        stroke_colour = tuple(stroke[:3]) if stroked and stroke[3] else None
        fill_colour = tuple(fill[:3]) if filled and fill[3] else None
        for points in _straight_parts(item, matrix):
            if len(points) > 1:
                yield Outline(points, stroke_colour, fill_colour)


def _straight_parts(path: int, matrix: Matrix) -> Iterator[list[Point]]:
    """The runs of straight lines in a path. A curve ends a run as a jump does."""
    a, b, c, d, e, f = matrix
    point = (ctypes.c_float * 2)()
    target = ctypes.addressof(point)
    points: list[Point] = []
    for index in range(native.path_count_segments(path)):
        segment = native.path_segment(path, index)
        native.segment_point(segment, target, target + ctypes.sizeof(ctypes.c_float))
        if native.segment_type(segment) != raw.FPDF_SEGMENT_LINETO:
            yield points
            points = []
        x, y = point
        points.append((a * x + c * y + e, b * x + d * y + f))
    yield points


def _characters(text: pdfium.PdfTextPage) -> Characters:
    page = native.address(text.raw)
    codes = _codes(text)
    blank = np.isin(codes, (*SPACES, 0x0A, 0x0D))
    index = np.flatnonzero(~blank)
    code, numbers = codes[index], index.tolist()
    box = gather(native.char_box, len(index), repeat(page), numbers, shape=(1, 4), dtype=np.float32)

    # All else is the same throughout a text object, so it is asked for once for each.
    objects = np.fromiter(map(native.char_object, repeat(page), numbers), np.uint64, len(index))
    items, firsts, of = np.unique(objects, return_index=True, return_inverse=True)
    handles, first = items.tolist(), index[firsts].tolist()
    matrix = gather(native.char_matrix, len(first), repeat(page), first, shape=(1, 6), dtype=np.float32)
    size = np.fromiter(map(native.char_size, repeat(page), first), float, len(first))
    mode = np.fromiter(map(native.text_mode, handles), int, len(first))
    colour = gather(native.fill_colour, len(first), handles, shape=(4, 1), dtype=np.uintc)
    fonts, font = np.unique(np.fromiter(map(native.text_font, handles), np.uint64, len(first)), return_inverse=True)
    names = [_font_name(handle) for handle in fonts.tolist()]
    spaced = np.isin(np.append(codes, 0)[index + 1], SPACES)
    return Characters(code, box, matrix[of], size[of], mode[of], colour[of], font[of], spaced, names)


def _codes(text: pdfium.PdfTextPage) -> Array:
    """The Unicode value of each character. One call gives all, unless PDFium leaves some out of its text."""
    count = text.count_chars()
    buffer = (ctypes.c_ushort * (2 * count + 1))()
    if count and raw.FPDFText_GetText(text, 0, count, buffer) == count + 1:
        codes = np.frombuffer(buffer, np.uint16, count).astype(np.uint32)
    else:
        codes = np.fromiter(map(native.char_code, repeat(native.address(text.raw)), range(count)), np.uint32, count)
    unknown = (codes < 0x20) & ~np.isin(codes, (0x02, 0x09, 0x0A, 0x0D))
    return np.where(unknown, 0xFFFD, codes)


def _font_name(font: int) -> str:
    buffer = ctypes.create_string_buffer(256)
    native.font_name(font, buffer, len(buffer))
    return buffer.value.decode("latin-1")
