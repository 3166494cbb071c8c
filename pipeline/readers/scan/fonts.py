"""Learn from the rendered page which characters the glyphs of a font are.

A glyph looks the same wherever it stands. So a few words that hold it are read, and the readings vote.
"""

from collections import Counter, defaultdict

import cv2
import numpy as np

from hangerdb.pipeline.readers.pdf.glyphs import Array, Glyphs, word_numbers
from hangerdb.pipeline.readers.pdf.scene import Scene
from hangerdb.pipeline.readers.pdf.symbols import UNKNOWN
from hangerdb.pipeline.readers.scan.recogniser import recognise_line

_SCALE = 5.0
_VOTES = 5
_LEGIBLE = 0.5


def read_glyphs(scene: Scene, glyphs: Glyphs, shapes: Array) -> tuple[Array, Array]:
    """The character and a confidence for each glyph. `shapes` is equal for glyphs that look alike."""
    ink, scale = _ink(scene)
    own = glyphs.boxes(1.3)
    narrow = glyphs._replace(start=0.8 * glyphs.start + 0.2 * glyphs.end, end=0.2 * glyphs.start + 0.8 * glyphs.end)
    cores = narrow.boxes(0.8)
    _, samples, shape = np.unique(shapes, return_index=True, return_inverse=True)
    blank = np.array([_cut(ink, cores[sample], scale).max(initial=0) < 60 for sample in samples])[shape]
    printed = np.flatnonzero(~blank)
    words = word_numbers(glyphs.where(printed), np.zeros(len(printed)))
    votes: dict[int, list[tuple[str, float]]] = defaultdict(list)
    # Long words first: a letter by itself may be a 0 or an O.
    for word in sorted(np.split(printed, np.flatnonzero(np.diff(words)) + 1), key=len, reverse=True):
        if any(len(votes[kind]) < _VOTES for kind in shape[word]):
            box = np.append(own[word, :2].min(axis=0), own[word, 2:].max(axis=0))
            picture = np.rot90(_cut(ink, box, scale), int(glyphs.turn[word[0]]))
            if picture.size:
                margin = len(picture) // 4
                text, confidence = recognise_line(255 - np.pad(picture, ((2, 2), (margin, margin))))
                text = text.replace(" ", "")
                for kind, sign in zip(shape[word], text, strict=True) if len(text) == len(word) else ():
                    votes[kind] += [(sign, confidence)] if confidence > _LEGIBLE else []
    signs, confidences = zip(*(_elected(votes[kind]) for kind in range(len(samples))), strict=True)
    return np.where(blank, 0x20, np.array(list(map(ord, signs)))[shape]), np.array(confidences)[shape]


def _ink(scene: Scene) -> tuple[Array, float]:
    """What the text that is switched on adds to the page. Rules and shading drop out."""
    pixels, scale = scene.picture(_SCALE)
    with scene.only_text(np.zeros(0, int)):
        blank, _ = scene.picture(_SCALE)
    return cv2.cvtColor(cv2.absdiff(pixels, blank), cv2.COLOR_BGR2GRAY), scale


def _cut(ink: Array, box: Array, scale: float) -> Array:
    left, top, right, bottom = (box * scale).round().clip(min=0).astype(int)
    return ink[top:bottom, left:right]


def _elected(votes: list[tuple[str, float]]) -> tuple[str, float]:
    """The character with the most votes. One reading against it in five still leaves no doubt."""
    if not votes:
        return UNKNOWN, 0.0
    sign, count = Counter(sign for sign, _ in votes).most_common(1)[0]
    return sign, max(confidence for own, confidence in votes if own == sign) * min(1.0, 1.25 * count / len(votes))
