"""Read the writing on a scan. Footnote marks and subscripts are told by where they stand, and read apart."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hangerdb.pipeline.model import Box
from hangerdb.pipeline.readers.scan.blots import TALLEST, extent, find_runs, heights, picture
from hangerdb.pipeline.readers.scan.image import Pixels, Scan
from hangerdb.pipeline.readers.scan.recogniser import Reading, recognise_line

_LOWEST = 3.0
"""Ink that is less high than this, in points, is a dash or dirt."""
_SYMBOL = re.compile(r"[^\W\d](?![a-z]*[gpqy][a-z]*\W?$|[a-z]{4})")
"""A letter and its subscript. The rest of "Type" or "by" looks lowered too, and so does half a broken digit."""
_DIGITS = re.compile(r"\d+")
_SHORT_NUMBER = re.compile(r"[\d., ]{0,7}")
_DOUBT, _SURE = 0.5, 0.9
_WIDER = 1.5


class Piece(NamedTuple):
    """Words that were read together. Lengths are in points."""

    text: str
    confidence: float
    box: Box
    baseline: float
    script: int = 0
    """1 for a footnote mark, -1 for a subscript."""


def read_pieces(scan: Scan, rules: Pixels) -> Iterator[Piece]:
    """All the writing on a page. `rules` marks where rules were painted out."""
    for blots in find_runs(scan, rules):
        box = _box(scan, blots)
        width, height = box[2] - box[0], box[3] - box[1]
        if _LOWEST <= height < TALLEST:
            yield from _read_run(scan, blots)
        elif height < _LOWEST and width > max(2, 1.5 * height):
            yield Piece("-" * min(len(blots), 2), 1.0, box, box[3] + 2)


def _read_run(scan: Scan, blots: Pixels) -> Iterator[Piece]:
    scripts = _scripts(scan, blots)
    baseline = _foot(blots[scripts == 0]) / scan.scale
    for start, end in pairwise([0, *np.flatnonzero(np.diff(scripts)) + 1, len(blots)]):
        part, script = blots[start:end], int(scripts[start])
        text, confidence = _subscript(scan, blots[start - 1 : end]) if script < 0 else _read(scan, part)
        if script > 0 and _DIGITS.fullmatch(text):
            confidence = min(confidence, _DOUBT)  # Without a bracket, it may be the end of the number.
        yield Piece(text, confidence, _box(scan, part), baseline, script)


def _subscript(scan: Scan, symbol: Pixels) -> Reading:
    """Read alone, and with its letter: small print is read better enlarged, but a lone J passes for a 1."""
    alone, together = _read(scan, symbol[1:]), _read(scan, symbol)
    rest = together.text[1:].strip()
    return Reading(rest, together.confidence) if rest and together.confidence > alone.confidence else alone


def _foot(blots: Pixels) -> float:
    """The line on which most letters stand."""
    return float(np.median(blots[heights(blots) > 0.6 * heights(blots).max(), 3]))


def _read(scan: Scan, blots: Pixels) -> Reading:
    """A doubtful number is read again, drawn wider. If that gives another text, the doubt stays."""
    first = _attempt(scan, blots, 1.0)
    if first.confidence > _SURE or not _SHORT_NUMBER.fullmatch(first.text):
        return first
    second = _attempt(scan, blots, _WIDER)
    best = max(first, second, key=lambda reading: reading.confidence)
    return best if first.text == second.text else best._replace(confidence=min(best.confidence, _DOUBT))


def _attempt(scan: Scan, blots: Pixels, stretch: float) -> Reading:
    reading = recognise_line(picture(scan, blots), stretch)
    if _DIGITS.fullmatch(reading.text) and _shows_separator(blots):
        return reading._replace(confidence=min(reading.confidence, _DOUBT))
    return reading


def _shows_separator(blots: Pixels) -> bool:
    """Whether a dot stands at the foot of the line, between two digits. Without it, 13,1 would pass for 131."""
    _, top, _, foot = extent(blots)
    middles = (blots[:, 0] + blots[:, 2]) / 2
    digits = blots[heights(blots) > 0.5 * (foot - top)]
    dots = middles[blots[:, 1] > top + 0.6 * (foot - top)]
    return any(((digits[:-1, 2] <= dot) & (dot <= digits[1:, 0])).any() for dot in dots)


def _scripts(scan: Scan, blots: Pixels) -> Pixels:
    """For each blot 1 if it is raised, -1 if it is lowered, else 0. Read with the rest, a mark would be a digit."""
    scripts = np.zeros(len(blots), int)
    gaps = blots[1:, 0] - np.maximum.accumulate(blots[:-1, 2])
    _, top, _, bottom = extent(blots)
    for word in np.split(np.arange(len(blots)), np.flatnonzero(gaps > 0.26 * (bottom - top)) + 1):
        if _looks_like_symbol(blots[word]) and _SYMBOL.match(_read(scan, blots[word]).text):
            scripts[word[1:]] = -1
    if not scripts[-1]:
        scripts[_start_of_mark(blots) :] = 1
    return scripts


def _looks_like_symbol(word: Pixels) -> bool:
    """Whether a word is one letter with a subscript, as are the headers of form factors."""
    (_, top, _, foot), rest = word[0], word[1:]
    size = foot - top
    tallest = heights(rest).max(initial=0)
    if tallest < 0.45 * size or (tallest < 0.7 * size and rest[:, 1].min() > foot - 0.22 * size):  # A comma.
        return False
    letters = rest[heights(rest) >= 0.45 * size]
    return bool(rest[:, 1].min() > top + 0.1 * size and letters[:, 3].min() > foot + max(1, 0.05 * size))


def _start_of_mark(blots: Pixels) -> int:
    """Where a footnote mark starts: at the end of a run, well above the foot of the letters before it."""
    for start in range(max(1, len(blots) - 6), len(blots)):
        body, mark = blots[max(0, start - 6) : start], blots[start:]
        top, foot = body[:, 1].min(), _foot(body)
        size = foot - top
        is_raised = mark[0, 3] < foot - 0.1 * size and np.median(mark[:, 3]) < foot - 0.2 * size
        is_high = mark[:, 1].max() < top + 0.15 * size and mark[:, 3].min() < foot - 0.28 * size
        is_apart = mark[0, 0] >= body[:, 2].max() - 1  # Else it is the top of a broken digit.
        if is_raised and is_high and is_apart and 0.4 * size < heights(mark).min() < size:
            return start
    return len(blots)


def _box(scan: Scan, blots: Pixels) -> Box:
    left, top, right, bottom = (edge / scan.scale for edge in extent(blots))
    return left, top, right, bottom
