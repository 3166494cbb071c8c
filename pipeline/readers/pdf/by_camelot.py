"""The camelot engine: the characters and paths of its parser, PLAYA, and its lattice of vector rules."""

import logging
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
import playa
from camelot.core import Table
from camelot.image_processing import find_joints_from_lines
from playa.content import PathObject, TextObject

from hangerdb.pipeline.model import Box, Page
from hangerdb.pipeline.readers.pdf.cells import boxes_between
from hangerdb.pipeline.readers.pdf.content import Content, Shown, characters_of, rgb
from hangerdb.pipeline.readers.pdf.engine import blamed_on, read_with
from hangerdb.pipeline.readers.pdf.geometry import Matrix, multiply
from hangerdb.pipeline.readers.pdf.paths import Traced, paths_of
from hangerdb.pipeline.readers.pdf.rules import Rules

logging.getLogger("playa").setLevel(logging.ERROR)


def read(path: Path, numbers: Iterable[int]) -> list[Page]:
    with blamed_on("camelot", path), playa.open(path, space="default") as document:
        return read_with(path, numbers, partial(_content, document), _cells)


def _content(document: playa.Document, number: int, view: Matrix) -> Content:
    shown, traced = list[Shown](), list[Traced]()
    for piece, item in enumerate(document.pages[number - 1].flatten()):
        if isinstance(item, TextObject):
            shown += _shown(item, piece)
        elif isinstance(item, PathObject):
            traced.append(_traced(item, view))
    return Content(characters_of(shown), paths_of(traced))


def _shown(text: TextObject, piece: int) -> Iterator[Shown]:
    mode = text.gstate.render_mode
    for glyph in text:
        yield Shown(glyph.text, glyph.matrix, glyph.font.hdisp(glyph.cid), mode, piece, glyph.font.fontname)


def _traced(path: PathObject, view: Matrix) -> Traced:
    state = path.gstate
    stroke = rgb(state.scs.name, state.scolor.values) if path.stroke else None
    fill = rgb(state.ncs.name, state.ncolor.values) if path.fill else None
    return Traced(path.raw_segments, multiply(path.ctm, view), stroke, fill)


def _cells(network: Rules) -> list[Box]:
    """camelot's y axis points up."""
    horizontal = [(start, -at, end, -at) for at, start, end in network.horizontal]
    vertical = [(at, -end, at, -start) for at, start, end in network.vertical]
    joints = [joint for own in find_joints_from_lines(horizontal, vertical).values() for joint in own]
    if not joints:
        return []
    xs, ys = sorted({x for x, _ in joints}), sorted({-y for _, y in joints})
    table = Table(list(pairwise(xs)), [(-top, -bottom) for top, bottom in pairwise(ys)])
    cells = table.set_edges(vertical, horizontal).set_border().cells
    above, before = np.array([[(cell.top, cell.left) for cell in row] for row in cells]).transpose(2, 0, 1)
    return boxes_between(xs, ys, above, before)
