"""The objects of a page as PDFium holds them, in the order in which they are painted."""

import ctypes
from collections.abc import Iterator
from contextlib import closing, contextmanager

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from hangerdb.pipeline.readers.pdf import native
from hangerdb.pipeline.readers.pdf.content import Characters
from hangerdb.pipeline.readers.pdf.geometry import Matrix, multiply, viewer_matrix
from hangerdb.pipeline.readers.pdf.glyphs import SPACES, Array
from hangerdb.pipeline.readers.pdf.paths import Paths

TEXT, PATH, IMAGE, SHADING = raw.FPDF_PAGEOBJ_TEXT, raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_IMAGE, 4
_IS_BLANK = np.isin(np.arange(0x10000), (*SPACES, 0x0A, 0x0D))
_EVERYWHERE = (-1e9, -1e9, 1e9, 1e9)
_MOST_PIXELS = 40_000_000


class Scene:
    """An object is known by its place in the order of painting. Those inside forms count as the page's own."""

    def __init__(self, page: pdfium.PdfPage, own_objects: int | None = None) -> None:
        """`own_objects` is how many objects the page had before its annotations were painted on it."""
        self.page = page
        self.size: tuple[float, float] = page.get_size()
        self.view = viewer_matrix(page.get_bbox(), page.get_rotation())
        self._matrices: list[Matrix] = [self.view]
        self._form_clips = [np.array(_EVERYWHERE)]
        handle = native.address(page.raw)
        objects = native.page_object(handle, np.arange(native.page_count_objects(handle)[0]))
        own = list(self._flattened(objects[:own_objects], 0))
        added = list(self._flattened(objects[len(objects) if own_objects is None else own_objects :], 0))
        self.handle, self.kind, self._space = map(np.concatenate, zip(*own, *added, strict=True))
        self.first_annotation = sum(len(handles) for handles, _, _ in own)

    def of_kind(self, *kinds: int) -> Array:
        return np.flatnonzero(np.logical_or.reduce([self.kind == kind for kind in kinds]))

    def paths(self) -> Paths:
        objects = self.of_kind(PATH)
        handles = self.handle[objects]
        modes = native.path_mode.written(handles, shape=(2, 1), dtype=np.intc)
        paints = np.zeros((2, len(handles), 4), int)
        for paint, used, colour in zip(paints, modes.T > 0, (native.fill_colour, native.stroke_colour), strict=True):
            paint[used] = colour.written(handles[used], shape=(4, 1), dtype=np.uintc)
        path, index = _each(native.path_count_segments(handles))
        segments = native.path_segment(handles[path], index)
        own = native.object_matrix.written(handles, shape=(1, 6), dtype=np.float32)
        points = self._on_page(_applied(own[path], _points(segments)), self._space[objects][path])
        return Paths(points, native.segment_type(segments), path, paints[1], paints[0])

    def boxes(self, objects: Array) -> Array:
        """The bounds of what the objects paint, in the viewer's coordinates."""
        if not len(objects):
            return np.zeros((0, 4))
        own = native.object_bounds.written(self.handle[objects], shape=(4, 1), dtype=np.float32)
        corners = [self._on_page(own[:, corner], self._space[objects]) for corner in ([0, 1], [0, 3], [2, 1], [2, 3])]
        return np.hstack((np.min(corners, axis=0), np.max(corners, axis=0)))

    def stroke_widths(self, objects: Array) -> Array:
        items = self.handle[objects]
        own = native.object_matrix.written(items, shape=(1, 6), dtype=np.float32)
        widths = native.stroke_width.written(items, shape=(1, 1), dtype=np.float32)[:, 0]
        outer = np.array(self._matrices)[self._space[objects]]
        scaled: Array = widths * np.hypot(own[:, 0], own[:, 1]) * np.hypot(outer[:, 0], outer[:, 1])
        return scaled

    def clips(self, objects: Array) -> Array:
        """For each object a box inside which it is surely not clipped."""
        return self._clips(self.handle[objects], self._space[objects])

    def characters(self) -> Characters:
        """Those of the text objects that are switched on."""
        with closing(self.page.get_textpage()) as text:
            return self._characters(text)

    def characters_in(self, objects: Array) -> Characters:
        """Those of some text objects. The rest is moved away: PDFium drops an object that repeats one below it."""
        others = self.handle[np.setdiff1d(self.of_kind(TEXT), objects)]
        in_place = native.object_matrix.written(others, shape=(1, 6), dtype=np.float32)
        moved, rows = in_place + np.array([0, 0, 0, 0, 1e4, 1e4], np.float32), np.arange(len(others)) * 24
        native.set_matrix(others, moved.ctypes.data + rows)
        try:
            with self.only_text(objects):
                return self.characters()
        finally:
            native.set_matrix(others, in_place.ctypes.data + rows)

    @contextmanager
    def only_text(self, objects: Array) -> Iterator[None]:
        """Switch off all other text for a while."""
        others = self.handle[np.setdiff1d(self.of_kind(TEXT), objects)]
        native.set_active(others, 0)
        try:
            yield
        finally:
            native.set_active(others, 1)

    def picture(self, scale: float) -> tuple[Array, float]:
        """The page in colour, and its pixels to a point, which are fewer than asked for on a huge page."""
        scale = min(scale, (_MOST_PIXELS / max(1.0, self.size[0] * self.size[1])) ** 0.5)
        bitmap = self.page.render(scale=scale, draw_annots=False, may_draw_forms=False)
        return np.array(bitmap.to_numpy()[:, :, :3]), scale

    def _flattened(self, objects: Array, space: int) -> Iterator[tuple[Array, Array, Array]]:
        kinds, start = native.object_type(objects), 0
        for at in [*np.flatnonzero(kinds == raw.FPDF_PAGEOBJ_FORM).tolist(), len(objects)]:
            yield objects[start:at], kinds[start:at], np.full(at - start, space)
            start = at + 1
            for form in objects[at:start].tolist():
                (own,) = native.object_matrix.written(form, shape=(1, 6), dtype=np.float32).tolist()
                self._form_clips.append(self._clips(objects[at:start], np.array([space]))[0])
                self._matrices.append(multiply(own, self._matrices[space]))
                inner = native.form_object(form, np.arange(native.form_count_objects(form)[0]))
                yield from self._flattened(inner, len(self._matrices) - 1)

    def _on_page(self, points: Array, spaces: Array) -> Array:
        matrices = np.array(self._matrices, float)
        return _applied(matrices[spaces] if len(matrices) > 1 else matrices, points)

    def _clips(self, handles: Array, spaces: Array) -> Array:
        boxes: Array = np.array(self._form_clips)[spaces]
        clips = native.object_clip(handles)
        counts = native.clip_count_paths(clips)
        if not len(clipped := np.flatnonzero(counts > 0)):
            return boxes
        # Objects under one clip share its points, so it is measured once.
        keys = native.clip_segment(clips[clipped], (counts[clipped] - 1), 0)
        _, first, alike = np.unique(keys, return_index=True, return_inverse=True)
        clip, number = _each(counts[clipped[first]])
        owners = clipped[first][clip]
        lengths = native.clip_count_segments(clips[owners], number)
        path, index = _each(np.clip(lengths, 1, 5))
        segments = native.clip_segment(clips[owners][path], number[path], index)
        points = self._on_page(_points(segments), spaces[owners][path])
        low, high = (extreme.reduceat(points, np.flatnonzero(index == 0)) for extreme in (np.minimum, np.maximum))
        off_corner = np.minimum(points - low[path], high[path] - points).max(axis=1) > 0.5
        is_box = (lengths > 3) & (lengths < 6) & (np.bincount(path, off_corner) == 0)
        high[~is_box] = low[~is_box]
        starts = np.flatnonzero(number == 0)
        boxes[clipped, :2] = np.maximum(boxes[clipped, :2], np.maximum.reduceat(low, starts)[alike])
        boxes[clipped, 2:] = np.minimum(boxes[clipped, 2:], np.minimum.reduceat(high, starts)[alike])
        return boxes

    def _characters(self, text: pdfium.PdfTextPage) -> Characters:
        page = native.address(text.raw)
        codes = _codes(text)
        # PDFium adds spaces and line ends of its own. In a font without a map, such a code may be any glyph.
        blank, unmapped = _IS_BLANK[codes.clip(max=0xFFFF)], np.zeros(len(codes), bool)
        written = np.flatnonzero(blank)
        written = written[native.char_is_generated(page, written) == 0]
        doubtful = written[native.char_is_unmapped(page, written) == 1]
        blank[doubtful], unmapped[doubtful] = False, True
        is_space = np.zeros(len(codes) + 1, bool)
        is_space[written] = blank[written]
        index = np.flatnonzero(~blank)
        box = native.char_box.written(page, index, shape=(1, 4), dtype=np.float32)

        # All else is the same throughout a text object, so it is asked for once for each.
        objects = native.char_object(page, index)
        handles, firsts, of = np.unique(objects, return_index=True, return_inverse=True)
        first = index[firsts]
        matrix = native.char_matrix.written(page, first, shape=(1, 6), dtype=np.float32)
        size = native.char_size(page, first)
        mode = native.text_mode(handles)
        colour = native.fill_colour.written(handles, shape=(4, 1), dtype=np.uintc).astype(int)
        fonts, font = np.unique(native.text_font(handles), return_inverse=True)
        by_handle = np.argsort(self.handle)
        piece = by_handle[np.searchsorted(self.handle, handles, sorter=by_handle).clip(max=len(by_handle) - 1)]
        # One character of each code and font tells whether the font maps that code.
        _, samples, like = np.unique(font[of] << 32 | codes[index], return_index=True, return_inverse=True)
        unmapped[index] |= (native.char_is_unmapped(page, index[samples]) == 1)[like]
        names = np.array([*map(native.font_name, fonts.tolist())], object)
        spaces_before = np.cumsum(is_space)
        spaced = np.diff(spaces_before[index], append=spaces_before[-1]) > 0
        spaced |= self._precede_a_space(piece)[of] & (np.diff(of, append=-1) != 0)
        return Characters(
            codes[index], box, matrix[of], size[of], mode[of], spaced, piece[of],
            fonts[font][of], names[font][of], colour[of], unmapped[index],
        )  # fmt: skip

    def _precede_a_space(self, pieces: Array) -> Array:
        """PDFium leaves out a space that is an object of its own. Such an object has no width."""
        is_unread = np.append(self.kind == TEXT, False)
        is_unread[pieces] = False
        found: Array = is_unread[pieces + 1]
        boxes = self.boxes(pieces[found] + 1)
        found[found] = (boxes[:, 2:] - boxes[:, :2]).min(axis=1) < 0.01
        return found


def _each(counts: Array) -> tuple[Array, Array]:
    """For items with so many members each: the item of each member, and its number in the item."""
    counts = counts.clip(min=0)
    item = np.repeat(np.arange(len(counts)), counts)
    return item, np.arange(len(item)) - (np.cumsum(counts) - counts)[item]


def _points(segments: Array) -> Array:
    return native.segment_point.written(segments, shape=(2, 1), dtype=np.float32).astype(float)


def _applied(matrices: Array, points: Array) -> Array:
    placed = points[:, :1] * matrices[:, 0:2] + points[:, 1:] * matrices[:, 2:4] + matrices[:, 4:]
    bounded: Array = np.fmin(np.fmax(placed, -1e6), 1e6)  # Also where it is not a number.
    return bounded


def _codes(text: pdfium.PdfTextPage) -> Array:
    """The Unicode value of each character. One call gives all, unless PDFium leaves some out of its text."""
    count = text.count_chars()
    buffer = (ctypes.c_ushort * (2 * count + 1))()
    if count and raw.FPDFText_GetText(text, 0, count, buffer) == count + 1:
        codes = np.frombuffer(buffer, np.uint16, count).astype(np.uint32)
        hyphens = np.flatnonzero(codes >= 0xFFFE)
        codes[hyphens] = native.char_code(native.address(text.raw), hyphens)
        return codes
    return native.char_code(native.address(text.raw), np.arange(count)).astype(np.uint32)
