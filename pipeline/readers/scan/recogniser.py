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

from pipeline.errors import SourceError
from pipeline.readers.scan.image import Pixels

_HEIGHT = 48
_LONG_LINE = 400
_SQUEEZE = 0.8
"""Time grows with width, and long lines read as well when they are narrowed by this factor."""
_SYMBOLS = "–“”‘’•≤≥·γρφηψξ"


class Reading(NamedTuple):
    """Text, and the probability of its least certain character."""

    text: str
    confidence: float


def recognise_line(picture: Pixels) -> Reading:
    """The text in a grey picture of one line."""
    session, characters, allowed = _model()
    width = _HEIGHT * picture.shape[1] / picture.shape[0]
    width = max(_HEIGHT / 2, min(width, _LONG_LINE), width * _SQUEEZE)
    scaled = cv2.resize(picture, (round(width), _HEIGHT), interpolation=cv2.INTER_CUBIC).astype(np.float32) / 127.5 - 1
    steps = session.run(None, {session.get_inputs()[0].name: np.tile(scaled, (1, 3, 1, 1))})[0][0][:, allowed]
    best = steps.argmax(axis=1)
    # Each step names a character or none (0), and a character may last several steps.
    starts = np.flatnonzero(np.diff(best, prepend=-1))
    peaks = np.maximum.reduceat(steps.max(axis=1), starts)
    read = [(characters[index], float(peak)) for index, peak in zip(best[starts], peaks, strict=True) if index]
    confidence = min((peak for sign, peak in read if sign != " "), default=0.0)
    return Reading("".join(sign for sign, _ in read).strip(), confidence)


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
