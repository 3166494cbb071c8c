"""Read the picture of one line with RapidOCR's recognition model.

The model is run directly: RapidOCR's own call pads every cell to a long line, and it gives the mean
confidence, in which one doubtful digit is lost.
"""

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np
import onnxruntime

from hangerdb.pipeline.errors import SourceError
from hangerdb.pipeline.readers.scan.image import Pixels

_HEIGHT = 48
_LONG_LINE = 400
_SQUEEZE = 0.8
"""Time grows with width, and long lines read as well when they are narrowed by this factor."""
_SYMBOLS = "–“”‘’•≤≥·γρφηψξ"
_ALIKE = (("", " "), (",", "."), ("x", "×"), ("-", "–"))
"""Doubt between these does not count: they say the same."""


class Reading(NamedTuple):
    """Text, and the probability of its least certain character."""

    text: str
    confidence: float


def recognise_line(picture: Pixels, stretch: float = 1.0) -> Reading:
    """The text in a grey picture of one line, drawn wider by `stretch`."""
    session, characters, allowed = _model()
    width = stretch * _HEIGHT * picture.shape[1] / picture.shape[0]
    width = max(_HEIGHT / 2, min(width, _LONG_LINE), width * _SQUEEZE)
    scaled = cv2.resize(picture, (round(width), _HEIGHT), interpolation=cv2.INTER_CUBIC).astype(np.float32) / 127.5 - 1
    steps = session.run(None, {session.get_inputs()[0].name: np.tile(scaled, (1, 3, 1, 1))})[0][0][:, allowed]
    return _decoded(steps, characters)


def _decoded(steps: Pixels, characters: list[str]) -> Reading:
    """Each step gives the probability of each character and of none (0). A character may last several steps."""
    best = steps.argmax(axis=1)
    starts = np.flatnonzero(np.diff(best, prepend=-1))
    text = "".join(characters[index] for index in best[starts]).strip()
    for pair in _ALIKE:
        one, other = map(characters.index, pair)
        steps[:, one] += steps[:, other]
        steps[:, other] = 0
        best[best == other] = one
    peaks = np.maximum.reduceat(steps[np.arange(len(best)), best], starts)[best[starts] > 0]
    # What nearly was a character may be a lost comma. The echo of a neighbour is harmless.
    for neighbour in best, np.roll(best, 1), np.roll(best, -1):
        steps[np.arange(len(best)), neighbour] = 0
    overlooked = steps[best == 0].max(initial=0)
    return Reading(text, round(float(min(peaks.min(initial=1), 1 - overlooked)), 3) if text else 0.0)


@cache
def _model() -> tuple[Any, list[str], list[int]]:
    """The session, the characters that European documents use, and their places in the model's output."""
    package = find_spec("rapidocr")
    models = sorted(Path(package.origin).parent.glob("models/*_rec*.onnx")) if package and package.origin else []
    if not models:
        raise SourceError("the installed rapidocr holds no recognition model: install rapidocr 3.10 or later")
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_cpu_mem_arena = False
    session = onnxruntime.InferenceSession(str(models[-1]), options, providers=["CPUExecutionProvider"])
    characters = ["", *session.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
    allowed = [index for index, sign in enumerate(characters) if sign < "\u0180" or sign in _SYMBOLS]
    return session, [characters[index] for index in allowed], allowed
