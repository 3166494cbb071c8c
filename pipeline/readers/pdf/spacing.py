"""Letters that are spaced out, as in `1 5 , 1 9`, read as the words that they form."""

import re

import numpy as np

from hangerdb.pipeline.readers.pdf.glyphs import Array, Glyphs, text_of
from hangerdb.pipeline.readers.pdf.paths import meet

_APART = 0.11
"""Letters of a word that is not spaced out stand closer than this, in font sizes."""
_KERNED = [*map(ord, "AFLPTVWY")]
"""These letters may stand close to the next one even in a word that is spaced out."""
_SPACE, _WIDEST = 0.24, 1.0
_NAME = re.compile(r"[0-9]{2}|(?=...)[^\W_]+(?:[-/,][^\W_]+)*")
_UNMISTAKABLE = re.compile(r"\d[.,]\d|[^\W\d_]{4}")
"""Nobody sets these as separate signs."""


def closed_up(glyphs: Glyphs, strokes: Array) -> Glyphs:
    """The glyphs, with each of a spaced-out word reaching to the next. No such word runs through a stroke."""
    if len(glyphs.code) < 2:
        return glyphs
    size = glyphs.size[1:]
    gap = (glyphs.start[1:] - glyphs.end[:-1]) / size
    in_line = (np.abs(np.diff(glyphs.baseline)) < 0.02 * size) & (np.abs(np.diff(glyphs.size)) < 0.02 * size)
    in_line &= (np.diff(glyphs.turn) == 0) & (gap > -1)
    is_kerned = np.isin(glyphs.code[:-1], _KERNED) & np.append(
        in_line[1:] & ~glyphs.spaced[1:-1] & (gap[1:] > _APART) & (gap[1:] < 0.5), False
    )
    touches = np.concatenate(([False], in_line & (gap < _APART) & ~is_kerned, [False]))
    alone = ~touches[:-1] & ~touches[1:]
    link = alone[:-1] & alone[1:] & in_line & (gap < _WIDEST)
    if not len(links := _unparted(np.flatnonzero(link), glyphs, strokes)):
        return glyphs
    together = glyphs.painted_together()
    chains = [_tightest(chain, gap, glyphs) for chain in np.split(links, np.flatnonzero(np.diff(links) > 1) + 1)]
    words = [word for chain in chains for word in chain]
    sure = [_is_word(word, gap, glyphs, is_one_string=bool(together[word].all())) for word in words]
    # Two digits may be two cells. They are one number if the page spaces out other words just as far.
    habits = np.array([_usual(gap[word]) for word, known in zip(words, sure, strict=True) if known and len(word) > 1])
    end, spaced = glyphs.end.copy(), glyphs.spaced.copy()
    for word, known in zip(words, sure, strict=True):
        if known or (not glyphs.spaced[word].any() and (np.abs(habits - _usual(gap[word])) < 0.03).any()):
            end[word], spaced[word] = glyphs.start[word + 1], False
            # The spaces on both sides of the word are spaced out too.
            for space in (at for at in (word[0] - 1, word[-1] + 1) if 0 <= at < len(gap) and in_line[at]):
                widest = 0.7 if glyphs.spaced[space] else 0.4 if together[space] else -1
                if 0.25 < gap[space] < widest + 2 * _usual(gap[word]):
                    end[space] = glyphs.start[space + 1] - 0.25 * size[space]
    return glyphs._replace(end=end, spaced=spaced)


def _unparted(links: Array, glyphs: Glyphs, strokes: Array) -> Array:
    if not len(links):
        return links
    middles = np.column_stack((glyphs.x[links], glyphs.y[links], glyphs.x[links + 1], glyphs.y[links + 1]))
    between = np.hstack((np.minimum(middles[:, :2], middles[:, 2:]), np.maximum(middles[:, :2], middles[:, 2:])))
    parts = np.array_split(between, 1 + len(links) * len(strokes) // 2_000_000)
    return links[~np.concatenate([meet(some, strokes).any(axis=1) for some in parts])]


def _usual(gaps: Array) -> float:
    """The gap between letters. Kerning makes a few narrower, and spaces make some wider."""
    return float(np.sort(gaps)[len(gaps) // 3])


def _tightest(chain: Array, gap: Array, glyphs: Glyphs) -> list[Array]:
    """The runs of a chain's narrowest gaps. The wider ones are those between words."""
    inner = chain[gap[chain] < min(_usual(gap[chain]) + 0.12, _WIDEST)]
    inner = inner if glyphs.spaced[inner].all() else inner[~glyphs.spaced[inner]]
    return np.split(inner, np.flatnonzero(np.diff(inner) > 1) + 1) if len(inner) else []


def _is_word(links: Array, gap: Array, glyphs: Glyphs, *, is_one_string: bool) -> bool:
    text = text_of(glyphs.code[links[0] : links[-1] + 2])
    if glyphs.spaced[links].any():
        return _UNMISTAKABLE.search(text) is not None and gap[links].max() < 0.7
    is_close = gap[links].max() < (0.55 if is_one_string and _NAME.fullmatch(text) else _SPACE)
    return bool(is_close or _UNMISTAKABLE.search(text))
