"""From words to lines, and from lines to text in the canonical notation."""

import re
from collections import defaultdict
from functools import lru_cache
from itertools import groupby, pairwise
from operator import attrgetter, sub
from typing import NamedTuple

from hangerdb.pipeline.model import Box
from hangerdb.pipeline.readers.markup import tidy
from hangerdb.pipeline.readers.pdf.geometry import turned
from hangerdb.pipeline.readers.pdf.glyphs import WORD_GAP, Word

_SMALL = 0.88
"""Sub- and superscripts are smaller than this share of their line's size."""
_STRAY = 0.72
"""A line smaller than this share of its table's text is all sub- or superscript."""
_MARK = re.compile(r"(?:\(?\w\),?|\*)+")
_NUMBER = r"[-+±≤≥<>Ø]? ?\d+(?:[.,]\d+)?"
_VALUE = re.compile(rf"(?:{_NUMBER}(?: ?[-–+x×/] ?{_NUMBER})?|[-–—]+)\**(?:\^\{{.*\}})?")
_MISSING = re.compile(r"[-–—−/″\"†‡#*…]+|(?i:n[./]? ?[ad]\.?|npd|k\. ?a\.)")
_SCRIPT = re.compile(r"[_^]\{[^}]*\}")
_JOINING_END = re.compile(r"\w[-/]$")


class Line(NamedTuple):
    """Words from left to right, and the size and baseline of those that are neither raised nor lowered."""

    words: list[Word]
    baseline: float
    size: float

    @property
    def start(self) -> float:
        return self.words[0].start

    @property
    def end(self) -> float:
        return self.words[-1].end

    @property
    def box(self) -> Box:
        _, starts, ends, baselines, sizes, turns, _, _ = zip(*self.words, strict=True)
        heights = set(zip(baselines, sizes, strict=True))
        top, bottom = min(y - 0.8 * size for y, size in heights), max(y + 0.2 * size for y, size in heights)
        return turned((min(starts), top, max(ends), bottom), -turns[0])


def is_value(text: str) -> bool:
    """Whether the text is one number, a range, a size or a dash, with or without a footnote mark."""
    return _VALUE.fullmatch(text) is not None


@lru_cache(maxsize=4096)
def is_figure(text: str) -> bool:
    """Whether the text is more digits than letters, as in `(12 %)` or `4.0x50`, or a sign for a missing number."""
    text = _SCRIPT.sub("", text) if "{" in text else text
    return sum(map(str.isdigit, text)) > sum(map(str.isalpha, text)) or _MISSING.fullmatch(text) is not None


def find_lines(words: list[Word]) -> list[Line]:
    """The lines from top to bottom. All words must run in one direction."""
    strands: dict[tuple[float, float], list[Word]] = defaultdict(list)
    for (size, baseline), run in groupby(words, attrgetter("size", "baseline")):
        strands[round(size, 1), round(baseline, 1)] += run
    lines: list[Line] = []
    for (size, baseline), level in sorted(strands.items(), key=lambda item: (-item[0][0], -len(item[1]))):
        if not (strand := _without_scripts(level, lines)):
            continue
        near = [line for line in lines if -0.6 * line.size < baseline - line.baseline < 0.45 * line.size]
        # Scripts rise further than they drop.
        home = min(near, key=lambda line: abs(baseline - line.baseline + 0.1 * line.size), default=None)
        if home and not _collide(home.words, strand, size >= _SMALL * home.size):
            home.words.extend(strand)
        else:
            lines.append(Line(strand, baseline, size))
    for line in lines:
        line.words.sort(key=attrgetter("start"))
    return sorted(lines, key=attrgetter("baseline"))


def _without_scripts(strand: list[Word], lines: list[Line]) -> list[Word]:
    """Give a small word to the line of the word that it touches, however far it is raised or lowered."""
    size, baseline = strand[0].size, strand[0].baseline
    near = [line for line in lines if size < _SMALL * line.size and abs(baseline - line.baseline) < 0.7 * line.size]
    if not near or (len(near) == 1 and -0.6 * near[0].size < baseline - near[0].baseline < 0.45 * near[0].size):
        return strand
    rest: list[Word] = []
    for word in sorted(strand, key=attrgetter("start")):
        gaps = [(abs(word.start - base.end) / base.size, n) for n, line in enumerate(near) for base in line.words]
        gap, home = min(gaps)
        (near[home].words if gap < 0.2 or (gap < 0.5 and near[home].words[-1].baseline == baseline) else rest).append(
            word
        )
    return rest


def _collide(line: list[Word], strand: list[Word], alike: bool) -> bool:
    """Whether words of the line's own size lie over or under its words."""
    return alike and any(min(a.end, b.end) - max(a.start, b.start) > 0.4 * b.size for a in strand for b in line)


def split_at_gaps(line: Line, gap: float) -> list[Line]:
    """The parts of a line that lie more than `gap` font sizes apart."""
    parts = [[line.words[0]]]
    for before, word in pairwise(line.words):
        if word.start - before.end > gap * line.size:
            parts.append([])
        parts[-1].append(word)
    return [line._replace(words=part) for part in parts]


def line_text(line: Line) -> str:
    if len(line.words) == 1 and line.words[0].text.isascii():
        return line.words[0].text
    return _level_text(line.words) or _notation(_pieces(line))


def cell_text(words: list[Word], box: Box, body_size: float) -> str:
    """The text of a cell on one line. `body_size` is the usual font size of its table."""
    if len(words) == 1 and words[0].size > _STRAY * body_size:
        return words[0].text if words[0].text.isascii() else tidy(words[0].text)
    if words[0].size >= _STRAY * body_size and (text := _level_text(words)):
        return text
    pieces: list[_Piece] = []
    for turn in sorted({word.turn for word in words}):
        left, _, right, _ = turned(box, turn)
        above = None
        for line in find_lines([word for word in words if word.turn == turn]):
            own = _pieces(line)
            if line.size < _STRAY * body_size:
                own = _as_script(own, pieces[-1].role if pieces else "")
            own[0] = own[0]._replace(spaced=above is None or not _broken_word(above, line, right - left))
            pieces += own
            above = line
    return _notation(pieces)


def _level_text(words: list[Word]) -> str | None:
    """A short cut for words of one size that follow each other on one baseline, with spaces between them."""
    texts, starts, ends, baselines, sizes, turns, _, _ = zip(*words, strict=True)
    if len({*baselines}) + len({*sizes}) + len({*turns}) > 3:
        return None
    return tidy(" ".join(texts)) if min(map(sub, starts[1:], ends), default=1e6) > WORD_GAP * sizes[0] else None


class _Piece(NamedTuple):
    text: str
    role: str
    """`_`, `^` or nothing."""
    spaced: bool
    """Whether a space comes before it."""


def _pieces(line: Line) -> list[_Piece]:
    pieces = []
    before = None
    base = max(line.words, key=attrgetter("size"))
    for word in line.words:
        gap = word.start - before.end if before else 0.0
        is_level = word.size == base.size and word.baseline == base.baseline
        role = "" if is_level else _role(word, base, before if gap < line.size else None)
        spaced = before is not None and gap > (0.02 if before.spaced else WORD_GAP) * min(word.size, before.size)
        pieces.append(_Piece(word.text, role, spaced))
        before = word
        base = base if role else word
    return pieces


def _role(word: Word, base: Word, neighbour: Word | None) -> str:
    """Whether a word is a subscript or a superscript to the last word that is neither."""
    rise = (base.baseline - word.baseline) / base.size
    if word.size < _SMALL * base.size:
        follows_digit = neighbour is base and base.text[-1].isdigit() and word.start - base.end < WORD_GAP * word.size
        if rise > 0.12 or (rise >= -0.03 and follows_digit and word.text[0].isdigit()):
            return "^"
        return "_" if rise < -0.03 else ""
    if neighbour and abs(rise) > 0.18 and word.size < base.size / _SMALL and word.text[0].isalnum():
        return "^" if rise > 0 else "_"
    return ""


def _as_script(pieces: list[_Piece], role_before: str) -> list[_Piece]:
    """Small text with no base on its line: a footnote mark, or the rest of a script that was wrapped."""
    role = "^" if _MARK.fullmatch("".join(piece.text for piece in pieces)) else role_before
    return [piece._replace(role=piece.role or role) for piece in pieces]


def _broken_word(above: Line, below: Line, room: float) -> bool:
    """Whether the line break fell inside a word: after its hyphen, or because the word alone overfills the cell."""
    last, first = above.words[-1], below.words[0]
    if last.spaced:
        return False
    if _JOINING_END.search(last.text):
        return True
    if last.text[-1].islower() and first.text[0].isupper():
        return False
    one_word = not any(piece.spaced for piece in _pieces(above))
    return one_word and above.end - above.start + (first.end - first.start) / len(first.text) > room - 3


def _notation(pieces: list[_Piece]) -> str:
    parts = []
    for role, group in groupby(pieces, attrgetter("role")):
        text = "".join(" " + piece.text if piece.spaced else piece.text for piece in group)
        parts.append(f"{role}{{{text.strip()}}}" if role else text)
    return tidy("".join(parts))
