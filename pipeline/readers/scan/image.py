"""A scanned page as pixels: set straight, and parted into rules and writing."""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from hangerdb.pipeline.model import Box
from hangerdb.pipeline.readers.pdf.rules import Rule, Rules

Pixels = NDArray[Any]

_DPI = 200
_LONGEST_SIDE = 4800
_MOST_SKEW = 5.0
"""In degrees."""
_SHORTEST_HORIZONTAL, _SHORTEST_VERTICAL, _THICKEST = 14.0, 10.5, 4.0
"""Of a rule, in points. The strokes of letters are shorter."""
_WIDER_THAN_A_NUMBER = 22.0
"""The blurred feet of a number run together, and must not be painted out with the rule below them."""


@dataclass
class Scan:
    """A picture of a page, turned some way. Its boxes and rules are in points."""

    grey: Pixels
    ink: Pixels
    scale: float
    """Pixels per point."""
    to_page: Pixels
    """The 3 × 3 affine map back to the pixels of the page as a viewer shows it."""

    @property
    def size(self) -> tuple[float, float]:
        """Width and height."""
        return self.grey.shape[1] / self.scale, self.grey.shape[0] / self.scale

    def on_page(self, box: Box) -> Box:
        """A box of the same size around the same spot of the page as a viewer shows it."""
        start, end = np.array(box).reshape(2, 2)
        middle = (self.to_page @ [*((start + end) / 2 * self.scale), 1])[:2] / self.scale
        half = np.abs(self.to_page[:2, :2].round()) @ (end - start) / 2
        left, top, right, bottom = np.concatenate([middle - half, middle + half]).round(2).tolist()
        return left, top, right, bottom

    def turned(self) -> "Scan":
        """A quarter turn anticlockwise."""
        back = np.array([[0, -1, self.grey.shape[1]], [1, 0, 0], [0, 0, 1]])
        return Scan(np.rot90(self.grey).copy(), np.rot90(self.ink).copy(), self.scale, self.to_page @ back)

    def levelled(self) -> "Scan":
        """Turned by the few degrees that make its lines level."""
        height, width = self.grey.shape
        turn = cv2.getRotationMatrix2D((width / 2, height / 2), _skew(self.ink), 1)
        grey = cv2.warpAffine(self.grey, turn, (width, height), flags=cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
        return Scan(grey, _ink(grey), self.scale, self.to_page @ np.linalg.inv(np.vstack([turn, [0, 0, 1]])))


def rendered(page: Any, only: list[Box] | None = None) -> Scan:
    """A pypdfium2 page as a viewer shows it. Outside `only`, if given, it is blank."""
    cv2.setNumThreads(1)
    scale = min(_DPI / 72, _LONGEST_SIDE / max(page.get_size()))
    grey = np.array(page.render(scale=scale, grayscale=True).to_pil().convert("L"))
    if only:
        shown = np.zeros(grey.shape, bool)
        for left, top, right, bottom in (np.array(only) * scale).round().clip(0).astype(int).tolist():
            shown[top:bottom, left:right] = True
        grey[~shown] = 255
    return Scan(grey, _ink(grey), scale, np.eye(3))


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


def erase_rules(scan: Scan, rules: Rules, cells: list[Box]) -> Pixels:
    """Paint out the cells' borders and all upright rules, so that only writing is left. Returns where they were."""
    near = np.zeros_like(scan.ink)
    boxes = cells + [(rule.at, rule.start, rule.at, rule.end) for rule in rules.vertical]
    for left, top, right, bottom in (np.array(boxes).reshape(-1, 4) * scan.scale).round().astype(int).tolist():
        cv2.rectangle(near, (left, top), (right, bottom), 1, round(_THICKEST * scan.scale))
    long, short = (round(points * scan.scale) | 1 for points in (_WIDER_THAN_A_NUMBER, _SHORTEST_VERTICAL))
    across, down = (cv2.morphologyEx(scan.ink, cv2.MORPH_OPEN, np.ones(s, np.uint8)) for s in ((1, long), (short, 1)))
    borders = cv2.dilate(cv2.bitwise_or(across, down, mask=near), np.ones((3, 3), np.uint8))
    paper = cv2.morphologyEx(scan.grey, cv2.MORPH_CLOSE, np.ones((21, 21), np.uint8))
    scan.grey = np.where(borders, paper, scan.grey)
    scan.ink = np.where(borders, 0, scan.ink).astype(np.uint8)
    return borders
