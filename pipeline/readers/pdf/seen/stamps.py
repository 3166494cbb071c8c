"""Watermarks and download stamps: lines of text that are printed across a page's own."""

import re

import numpy as np

from hangerdb.pipeline.readers.pdf.glyphs import Array, Glyphs, text_of
from hangerdb.pipeline.readers.pdf.paths import THIN, meet

PALE, _VERY_PALE = 125, 70
"""Text with less contrast than this may be a stamp, and surely is one."""
_SHORTEST = 4
_MOST_STROKES = 20_000
_WORDING = re.compile(
    r"downloaded|heruntergeladen|téléchargé|licen[cs]edto|lizenziert|(?:electronic|controlled)copy|elektronischekopie",
    re.IGNORECASE,
)


def find_stamps(glyphs: Glyphs, colour: Array, contrast: Array, hidden: Array, strokes: Array) -> Array:
    """Which glyphs belong to a stamp. The more a line differs from the page's text, the less it has to cross."""
    if len(glyphs.code) < 2 * _SHORTEST:
        return np.zeros(len(glyphs.code), bool)
    size, gap = glyphs.size[1:], glyphs.start[1:] - glyphs.end[:-1]
    step = np.diff(glyphs.piece)
    is_one_string = (step == 0) | (glyphs.spaced[:-1] & (step == 2))  # A space may be a piece of its own.
    breaks = (gap > np.where(is_one_string, 0.8, 0.4) * size) | (np.diff(glyphs.start) < -0.2 * size)
    breaks |= np.diff(glyphs.turn) != 0
    breaks |= (np.abs(np.diff(glyphs.baseline)) > 0.05 * size) | (np.abs(np.diff(glyphs.size)) > 0.05 * size)
    first = np.flatnonzero(np.append(True, breaks))
    length = np.diff(first, append=len(glyphs.code))
    runs = glyphs.where(first)
    one, other = runs.boxes(0.6), glyphs.where(first + length - 1).boxes(0.6)
    boxes = np.hstack((np.minimum(one[:, :2], other[:, :2]), np.maximum(one[:, 2:], other[:, 2:])))

    # The page's own text is told by its many runs: a stamp may have more letters than a small table.
    shows = np.add.reduceat(~hidden, first) > length / 2
    pale, ratio = shows & (contrast[first] < PALE), runs.size / np.sort(runs.size)[len(first) // 2]
    is_turned = runs.turn != np.bincount(runs.turn).argmax()
    pale &= pale.mean() < 0.8
    stamped = pale & ((ratio > 1.3) | (is_turned & (length >= _SHORTEST)))
    tinted = np.abs(colour[first] - np.sort(colour[first], axis=0)[len(first) // 2]).max(axis=1) > 60
    differs = pale | tinted | is_turned | (ratio > 1.25) | (ratio < 0.8)
    letters = np.add.reduceat(glyphs.code >= ord("A"), first)
    is_long = (length >= np.where(differs, _SHORTEST, 3 * _SHORTEST)) & (
        pale | (letters >= np.where(tinted, 2, _SHORTEST))
    )
    stamped |= pale & (contrast[first] < _VERY_PALE) & (length > 8) & (letters > 1)
    long = np.flatnonzero(is_long & shows & ~stamped)
    for some in np.array_split(long, 1 + len(long) // 500):
        row, other = np.nonzero(meet(boxes[some], boxes, -0.3))
        run = some[row]
        # Bold that is made by printing twice, and a label that runs into the next cell, keep to their line.
        in_line = (np.abs(runs.baseline[run] - runs.baseline[other]) < 0.8) & (runs.turn[run] == runs.turn[other])
        in_line &= np.abs(runs.size[run] - runs.size[other]) < 0.5
        in_line &= tinted[run] == tinted[other]
        crossed = np.bincount(row, ~in_line & shows[other] & ~stamped[other], len(some))
        stands_out = (pale[some] & (length[some] > 8)) | (tinted[some] & (is_turned[some] | (ratio[some] > 1.25)))
        stamped[some] = crossed >= np.where(stands_out, 1, np.where(differs[some], 2, 3))
    foreign = pale | (tinted & (colour[first, :3].min(axis=1) < 200) & (is_turned | (np.abs(ratio - 1) > 0.08)))
    if len(odd := long[differs[long] & ~stamped[long] & ((length[long] > 8) | foreign[long])]):
        text, touched = text_of(glyphs.code), meet(boxes[odd], strokes[:_MOST_STROKES])
        for run, own in zip(odd.tolist(), touched, strict=True):
            is_cut = own.any() and _walls(boxes[run], strokes[:_MOST_STROKES][own]) >= (1 if foreign[run] else 3)
            stamped[run] = is_cut or _WORDING.search(text, first[run], first[run] + length[run]) is not None
    return np.repeat(stamped, length)


def _walls(box: Array, strokes: Array) -> int:
    """How many rules cut right through a line of text."""
    along, across = (0, 1) if box[2] - box[0] > box[3] - box[1] else (1, 0)
    middle = (box[across] + box[across + 2]) / 2
    cut = (
        (strokes[:, across] - 1 <= middle)
        & (middle <= strokes[:, across + 2] + 1)
        & (strokes[:, along + 2] - strokes[:, along] <= THIN)
    )
    cut &= (box[along] < strokes[:, along]) & (strokes[:, along + 2] < box[along + 2])
    return len(np.unique((strokes[cut, along] / 4).round()))
