"""A scanned page as pixels: set straight, and parted into rules and writing."""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from pipeline.model import Box
from pipeline.readers.pdf.rules import Rule, Rules

Pixels = NDArray[Any]

_DPI = 200
_LONGEST_SIDE = 4800
_MOST_SKEW = 5.0
"""In degrees."""
_SHORTEST_HORIZONTAL, _SHORTEST_VERTICAL, _THICKEST = 14.0, 10.5, 4.0
"""Of a rule, in points. The strokes of letters are shorter."""


@dataclass
class Scan:
    """A straightened page. Its boxes and rules are in points."""

    grey: Pixels
    ink: Pixels
    scale: float
    """Pixels per point."""
    to_page: Pixels
    """The affine map back to the pixels of the page as it was scanned."""

    def on_page(self, box: Box) -> Box:
        """A box of the same size around the same spot of the page as a viewer shows it."""
        middle = np.array([box[0] + box[2], box[1] + box[3]]) / 2
        dx, dy = self.to_page @ [*(middle * self.scale), 1] / self.scale - middle
        left, top, right, bottom = (round(float(edge), 2) for edge in np.add(box, (dx, dy, dx, dy)))
        return left, top, right, bottom


def straightened(page: Any) -> Scan:
    """Render a pypdfium2 page and turn it until its lines are level."""
    cv2.setNumThreads(1)
    scale = min(_DPI / 72, _LONGEST_SIDE / max(page.get_size()))
    grey = np.array(page.render(scale=scale, grayscale=True).to_pil().convert("L"))
    height, width = grey.shape
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), _skew(_ink(grey)), 1)
    level = cv2.warpAffine(grey, turn, (width, height), flags=cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
    return Scan(level, _ink(level), scale, cv2.invertAffineTransform(turn))


def _ink(grey: Pixels) -> Pixels:
    """What is darker than its surroundings, so that shading and uneven light do not count."""
    smooth = cv2.GaussianBlur(grey, (3, 3), 0)
    paper = cv2.morphologyEx(smooth, cv2.MORPH_CLOSE, np.ones((15, 15), np.uint8))
    return (smooth < 0.8 * paper).astype(np.uint8)


def _skew(ink: Pixels) -> float:
    """The angle at which the ink gathers most sharply in rows."""
    ys, xs = np.nonzero(ink[:, ::4])
    if not len(ys):
        return 0.0

    def sharpness(angle: float) -> float:
        rows = np.round(ys - 4 * xs * np.tan(np.radians(angle))).astype(int)
        return float(np.square(np.bincount(rows - rows.min())).sum())

    rough = max(np.arange(-_MOST_SKEW, _MOST_SKEW, 0.2), key=sharpness)
    return float(max(np.arange(rough - 0.2, rough + 0.2, 0.02), key=sharpness))


def find_rules(scan: Scan) -> Rules:
    """The long thin runs of ink. A short upright one must run from rule to rule, or it is a bracket or an l."""
    horizontal = _runs(scan.ink, scan.scale, _SHORTEST_HORIZONTAL)

    def meets(x: float, y: float) -> bool:
        return any(abs(rule.at - y) < 1.5 and rule.start - 2 < x < rule.end + 2 for rule in horizontal)

    vertical = [
        rule
        for rule in _runs(scan.ink.T, scan.scale, _SHORTEST_VERTICAL)
        if rule.end - rule.start > 2 * _SHORTEST_VERTICAL or (meets(rule.at, rule.start) and meets(rule.at, rule.end))
    ]
    return Rules(horizontal, vertical)


def _runs(ink: Pixels, scale: float, shortest: float) -> list[Rule]:
    length = round(shortest * scale) | 1
    runs = cv2.morphologyEx(np.ascontiguousarray(ink), cv2.MORPH_OPEN, np.ones((1, length), np.uint8))
    runs = cv2.morphologyEx(runs, cv2.MORPH_CLOSE, np.ones((1, 9), np.uint8))
    _, _, stats, centres = cv2.connectedComponentsWithStats(runs)
    return [
        Rule((y + 0.5) / scale, left / scale, (left + width) / scale)
        for (left, _, width, _, area), (_, y) in zip(stats[1:].tolist(), centres[1:].tolist(), strict=True)
        if area / width <= _THICKEST * scale
    ]


def erase_borders(scan: Scan, cells: list[Box]) -> Pixels:
    """Paint out the rules around the cells, so that only writing is left. Returns where they were."""
    near = np.zeros_like(scan.ink)
    for left, top, right, bottom in (np.array(cells).reshape(-1, 4) * scan.scale).round().astype(int).tolist():
        cv2.rectangle(near, (left, top), (right, bottom), 1, round(_THICKEST * scan.scale))
    length = round(_SHORTEST_VERTICAL * scan.scale) | 1
    across, down = (cv2.morphologyEx(scan.ink, cv2.MORPH_OPEN, np.ones(s, np.uint8)) for s in ((1, length), (length, 1)))
    borders = cv2.dilate((across | down) & near, np.ones((3, 3), np.uint8))
    paper = cv2.morphologyEx(scan.grey, cv2.MORPH_CLOSE, np.ones((11, 11), np.uint8))
    scan.grey = np.where(borders, paper, scan.grey)
    scan.ink = np.where(borders, 0, scan.ink).astype(np.uint8)
    return borders
