"""Find the writing on a scan: connected bits of ink, gathered into runs that lie on one line and within one cell.

Blots are the rows of an array: left, top, right and bottom in pixels, sorted from left to right.
"""

from collections.abc import Iterator

import cv2
import numpy as np

from hangerdb.pipeline.readers.scan.image import Pixels, Scan

_GAP = 8.0
"""Ink closer than this along a line, in points, is one run."""
_SPECK = 0.6
"""The area of dirt, in square points."""
TALLEST, _TWO_LINES = 30.0, 12.0
"""In points: the greatest height of a letter, and the least of two lines."""


def find_runs(scan: Scan, rules: Pixels) -> Iterator[Pixels]:
    """The blots of each run. `rules` marks where rules were painted out: no run crosses them."""
    ink = _letters(scan, rules)
    smeared = cv2.morphologyEx(ink, cv2.MORPH_CLOSE, np.ones((1, round(_GAP * scan.scale) | 1), np.uint8))
    smeared = cv2.dilate(smeared, np.ones((3, 1), np.uint8)) & (1 - rules)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(smeared)
    for label, (left, top, width, height, _) in enumerate(stats[1:].tolist(), 1):
        window = np.s_[top : top + height, left : left + width]
        own = ink[window] & (labels[window] == label)
        if own.any():
            blots = _blots(scan.grey[window], own) + np.array([left, top, left, top])
            yield from _lines(blots) if height > _TWO_LINES * scan.scale else [blots]


def heights(blots: Pixels) -> Pixels:
    """Of each blot."""
    each: Pixels = blots[:, 3] - blots[:, 1]
    return each


def extent(blots: Pixels) -> tuple[int, int, int, int]:
    """The box around all."""
    (left, top), (right, bottom) = blots[:, :2].min(axis=0).tolist(), blots[:, 2:].max(axis=0).tolist()
    return left, top, right, bottom


def picture(scan: Scan, blots: Pixels) -> Pixels:
    """The blots cut out, in full contrast and with a margin of paper."""
    left, top, right, bottom = extent(blots)
    cut = scan.grey[max(0, top - 2) : bottom + 2, max(0, left - 1) : right + 1]
    cut = cv2.normalize(cut, cut.copy(), 0, 255, cv2.NORM_MINMAX)
    return np.pad(cut, round(0.2 * len(cut)), constant_values=int(np.percentile(cut, 85)))


def _letters(scan: Scan, rules: Pixels) -> Pixels:
    """The ink without dirt, pictures, underlines and the crumbs that painted-out rules leave."""
    count, labels, stats, _ = cv2.connectedComponentsWithStats(scan.ink)
    width, height = stats[:, 2] / scan.scale, stats[:, 3] / scan.scale
    beside_rule = cv2.dilate(rules, np.ones((3, 3), np.uint8)).astype(bool)
    crumb = np.bincount(labels[beside_rule], minlength=count) > stats[:, 4] / 2
    keep = (stats[:, 4] > _SPECK * scan.scale**2) & (height < TALLEST) & (width < 12 * height) & ~crumb
    keep[0] = False
    letters: Pixels = keep.take(labels.astype(np.intp, copy=False)).astype(np.uint8)
    return letters


def _blots(grey: Pixels, ink: Pixels) -> Pixels:
    """The blur between letters is cut off, so that they come apart."""
    shades = grey[ink > 0]
    core = ink & (grey <= 0.35 * np.percentile(shades, 5) + 0.65 * shades.max())
    boxes: Pixels = cv2.connectedComponentsWithStats(core)[2][1:, :4]
    boxes[:, 2:] += boxes[:, :2]
    return boxes[boxes[:, 0].argsort()]


def _lines(blots: Pixels) -> list[Pixels]:
    """The blots of each line, where close-set lines ran together."""
    size = np.percentile(heights(blots), 70)
    middles = (blots[:, 1] + blots[:, 3]) / 2
    of_letters = np.sort(middles[(heights(blots) > 0.6 * size) & (heights(blots) < 1.5 * size)])
    gaps = np.flatnonzero(np.diff(of_letters) > 0.8 * size)
    line = np.searchsorted((of_letters[gaps] + of_letters[gaps + 1]) / 2, middles)
    return [blots[line == number] for number in np.unique(line)]
