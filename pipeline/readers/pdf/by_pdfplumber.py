"""The pdfplumber engine: the characters and paths of its parser, pdfminer.six, and its table finder."""

import logging
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import pdfplumber
from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdffont import PDFFont, PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFGraphicState, PDFPageInterpreter, PDFResourceManager, PDFTextState
from pdfplumber.table import edges_to_intersections, intersections_to_cells

from hangerdb.pipeline.model import Box, Page
from hangerdb.pipeline.readers.pdf.content import Content, Shown, characters_of, rgb
from hangerdb.pipeline.readers.pdf.engine import blamed_on, read_with
from hangerdb.pipeline.readers.pdf.geometry import Matrix, multiply
from hangerdb.pipeline.readers.pdf.paths import Traced, paths_of
from hangerdb.pipeline.readers.pdf.rules import Rules

logging.getLogger("pdfminer").setLevel(logging.ERROR)


def read(path: Path, numbers: Iterable[int]) -> list[Page]:
    with blamed_on("pdfplumber", path), pdfplumber.open(path) as document:
        return read_with(path, numbers, partial(_content, document), _cells)


class _Recorder(PDFTextDevice):
    """Notes what is painted. pdfplumber's own `chars` do not tell the text rise."""

    def __init__(self, resources: PDFResourceManager, view: Matrix) -> None:
        super().__init__(resources)
        self.view, self.mode, self.piece = view, 0, 0
        self.shown: list[Shown] = []
        self.traced: list[Traced] = []
        self.outer: list[Matrix] = []

    def begin_figure(self, name: str, bbox: Box, matrix: Matrix) -> None:
        self.outer.append(self._matrix)

    def end_figure(self, name: str) -> None:
        self.set_ctm(self.outer.pop())

    def render_string(self, textstate: PDFTextState, *rest: Any) -> None:
        self.mode, self.piece = textstate.render, self.piece + 1
        super().render_string(textstate, *rest)

    def render_char(
        self, matrix: Matrix, font: PDFFont, size: float, scaling: float, rise: float, cid: int, *_: Any
    ) -> float:
        try:
            text = font.to_unichr(cid)
        except PDFUnicodeNotDefined:
            text = None
        placed, advance = multiply((size * scaling, 0, 0, size, 0, rise), matrix), font.char_width(cid)
        self.shown.append(Shown(text, placed, advance, self.mode, self.piece, str(font.fontname)))
        return advance * size * scaling

    def paint_path(self, state: PDFGraphicState, stroke: bool, fill: bool, evenodd: bool, path: Sequence[Any]) -> None:
        segments = [(operator, list(zip(values[::2], values[1::2], strict=True))) for operator, *values in path]
        stroke_colour = rgb(state.scs.name, state.scolor) if stroke else None
        fill_colour = rgb(state.ncs.name, state.ncolor) if fill else None
        self.traced.append(Traced(segments, multiply(self._matrix, self.view), stroke_colour, fill_colour))

    @property
    def _matrix(self) -> Matrix:
        return self.ctm or (1, 0, 0, 1, 0, 0)


def _content(document: pdfplumber.pdf.PDF, number: int, view: Matrix) -> Content:
    page, recorder = document.pages[number - 1].page_obj, _Recorder(document.rsrcmgr, view)
    PDFPageInterpreter(document.rsrcmgr, recorder).render_contents(page.resources, page.contents)
    return Content(characters_of(recorder.shown), paths_of(recorder.traced))


def _cells(network: Rules) -> list[Box]:
    edges = [_edge("h", (start, at, end, at)) for at, start, end in network.horizontal]
    edges += [_edge("v", (at, start, at, end)) for at, start, end in network.vertical]
    return intersections_to_cells(edges_to_intersections(edges))


def _edge(orientation: str, box: Box) -> dict[str, object]:
    return {"orientation": orientation, **dict(zip(("x0", "top", "x1", "bottom"), box, strict=True))}
