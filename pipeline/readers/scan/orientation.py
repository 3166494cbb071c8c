"""Which way up a scan is: the way in which a few of its words read best."""

from statistics import fmean

import numpy as np

from hangerdb.pipeline.readers.scan.blots import extent, find_runs, picture
from hangerdb.pipeline.readers.scan.image import Pixels, Scan
from hangerdb.pipeline.readers.scan.recogniser import recognise_line

_SAMPLE = 12
_LONGEST = 8
"""A sample is cut off after this many times its height."""
_LEGIBLE = 0.75
"""Words read with this mean confidence do not lie on their side."""
_MARGIN = 0.05
"""In doubt, a page is the right way up."""


def upright(scan: Scan) -> Scan:
    """The scan turned so that its lines are level and read from left to right."""
    best, legibility = _level_and_upright(scan)
    if legibility < _LEGIBLE:
        sideways, sideways_legibility = _level_and_upright(scan.turned())
        if sideways_legibility > legibility + _MARGIN:
            return sideways
    return best


def _level_and_upright(scan: Scan) -> tuple[Scan, float]:
    level = scan.levelled()
    words = _sample(level)
    as_it_is, upside_down = _legibility(words), _legibility([np.rot90(word, 2) for word in words])
    return (level.turned().turned(), upside_down) if upside_down > as_it_is + _MARGIN else (level, as_it_is)


def _sample(scan: Scan) -> list[Pixels]:
    """Runs of several letters, from all over the page."""
    runs = [blots for blots in find_runs(scan, np.zeros_like(scan.ink)) if len(blots) >= 3 and _is_long(blots)]
    pictures = (picture(scan, blots) for blots in runs[:: len(runs) // _SAMPLE + 1])
    return [word[:, : _LONGEST * len(word)] for word in pictures]


def _is_long(blots: Pixels) -> bool:
    left, top, right, bottom = extent(blots)
    return right - left > 1.5 * (bottom - top)


def _legibility(words: list[Pixels]) -> float:
    return fmean(recognise_line(word).confidence for word in words) if words else 0.0
