"""Find the pieces of writing on a scan, each on one line and within one cell, and read them."""

from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np

from pipeline.model import Box
from pipeline.readers.scan.image import Pixels, Scan
from pipeline.readers.scan.recogniser import recognise_line

_GAP = 8.0
"""Ink closer than this along a line, in points, is one piece."""
_SPECK, _LOWEST, _TALLEST = 0.6, 3.0, 30.0
"""In points: the area of dirt, and the heights between which a piece is writing."""


class Piece(NamedTuple):
    """Words that were read together. Lengths are in points."""

    text: str
    confidence: float
    box: Box
    baseline: float
    script: int = 0
    """1 for a footnote mark, -1 for a subscript."""


def read_pieces(scan: Scan, borders: Pixels) -> Iterator[Piece]:
    """All the writing on a page whose rules, `borders`, were painted out."""
    ink = _letters(scan, borders)
    smeared = cv2.morphologyEx(ink, cv2.MORPH_CLOSE, np.ones((1, round(_GAP * scan.scale) | 1), np.uint8))
    smeared = cv2.dilate(smeared, np.ones((3, 1), np.uint8)) & (1 - borders)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(smeared)
    for label, (left, top, width, height, _) in enumerate(stats[1:].tolist(), 1):
        window = np.s_[top : top + height, left : left + width]
        own = ink[window] & (labels[window] == label)
        if own.any():
            yield from _read(scan, _blots(scan.grey[window], own) + np.array([left, top, left, top]))


def _letters(scan: Scan, borders: Pixels) -> Pixels:
    """The ink without dirt, pictures, underlines and the crumbs that painted-out rules leave."""
    count, labels, stats, _ = cv2.connectedComponentsWithStats(scan.ink)
    width, height = stats[:, 2] / scan.scale, stats[:, 3] / scan.scale
    beside_rule = cv2.dilate(borders, np.ones((3, 3), np.uint8)).astype(bool)
    crumb = np.bincount(labels[beside_rule], minlength=count) > stats[:, 4] / 2
    keep = (stats[:, 4] > _SPECK * scan.scale**2) & (height < _TALLEST) & (width < 12 * height) & ~crumb
    keep[0] = False
    letters: Pixels = keep[labels].astype(np.uint8)
    return letters


def _blots(grey: Pixels, ink: Pixels) -> Pixels:
    """Left, top, right and bottom of each connected bit of ink, from left to right. Blur between them is cut off."""
    shades = grey[ink > 0]
    core = ink & (grey <= 0.35 * np.percentile(shades, 5) + 0.65 * shades.max())
    boxes = cv2.connectedComponentsWithStats(core)[2][1:, :4]
    boxes[:, 2:] += boxes[:, :2]
    return boxes[boxes[:, 0].argsort()]


def _read(scan: Scan, blots: Pixels) -> Iterator[Piece]:
    box = _box(scan, blots)
    width, height = box[2] - box[0], box[3] - box[1]
    if height < _LOWEST:
        if width > max(2, 1.5 * height):
            yield Piece("-" * min(len(blots), 2), 1.0, box, box[3] + 2)
    elif height < _TALLEST:
        scripts = _scripts(blots)
        body = blots[scripts == 0]
        heights = body[:, 3] - body[:, 1]
        baseline = float(np.median(body[heights > 0.6 * heights.max(), 3]))
        starts = np.flatnonzero(np.diff(scripts)) + 1
        for run, script in zip(np.split(blots, starts), scripts[[0, *starts]].tolist(), strict=True):
            yield _piece(scan, run, baseline)._replace(script=script)


def _scripts(blots: Pixels) -> Pixels:
    """For each blot 1 if it is raised, -1 if it is lowered, else 0. Read with the rest, a mark would be a digit."""
    scripts = np.zeros(len(blots), int)
    gaps = blots[1:, 0] - np.maximum.accumulate(blots[:-1, 2])
    for word in np.split(np.arange(len(blots)), np.flatnonzero(gaps > 0.28 * (blots[:, 3] - blots[:, 1]).max()) + 1):
        if _is_symbol(blots[word]):
            scripts[word[1:]] = -1
    if not scripts[-1]:
        scripts[_start_of_mark(blots) :] = 1
    return scripts


def _is_symbol(word: Pixels) -> bool:
    """Whether a word is one letter with a subscript, as are the headers of form factors."""
    (_, top, _, foot), rest = word[0], word[1:]
    size = foot - top
    if not len(rest) or (rest[:, 3] - rest[:, 1]).max() < 0.45 * size or rest[:, 1].min() > foot - 0.22 * size:
        return False
    return bool(rest[:, 1].min() > top + 0.2 * size and np.median(rest[:, 3]) > foot + 0.05 * size)


def _start_of_mark(blots: Pixels) -> int:
    """Where a footnote mark starts: at the end of a piece, well above the foot of the tallest blot before it."""
    for start in range(max(1, len(blots) - 6), len(blots)):
        body, mark = blots[max(0, start - 4) : start], blots[start:]
        top, foot = body[(body[:, 3] - body[:, 1]).argmax(), 1::2]
        size = foot - top
        is_raised = mark[:, 3].min() < foot - 0.3 * size and mark[:, 3].max() < foot - 0.1 * size
        if is_raised and mark[:, 1].min() < top + 0.1 * size and (mark[:, 3] - mark[:, 1]).min() > 0.4 * size:
            return start
    return len(blots)


def _box(scan: Scan, blots: Pixels) -> Box:
    left, top = blots[:, :2].min(axis=0) / scan.scale
    right, bottom = blots[:, 2:].max(axis=0) / scan.scale
    return float(left), float(top), float(right), float(bottom)


def _piece(scan: Scan, blots: Pixels, baseline: float) -> Piece:
    (left, top), (right, bottom) = blots[:, :2].min(axis=0), blots[:, 2:].max(axis=0)
    picture = scan.grey[max(0, top - 2) : bottom + 2, max(0, left - 1) : right + 1]
    picture = cv2.normalize(picture, picture.copy(), 0, 255, cv2.NORM_MINMAX)
    margin = round(0.2 * len(picture))
    text, confidence = recognise_line(np.pad(picture, margin, constant_values=int(np.percentile(picture, 85))))
    return Piece(text, confidence, _box(scan, blots), baseline / scan.scale)
