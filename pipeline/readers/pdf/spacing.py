"""Letters that are spaced out, as in `1 5 , 1 9`, read as the words that they form."""

import re

import numpy as np

from hangerdb.pipeline.readers.pdf.glyphs import Array, Glyphs, text_of

_APART = 0.11
"""Letters of a word that is not spaced out stand closer than this, in font sizes."""
_SPACE, _WIDEST = 0.24, 1.0
_UNMISTAKABLE = re.compile(r"\d[.,]\d|[^\W\d_]{4}")
"""Nobody sets these as separate signs."""


def closed_up(glyphs: Glyphs) -> Glyphs:
    """The glyphs, with each of a spaced-out word reaching to the next."""
    if len(glyphs.code) < 2:
        return glyphs
    size = glyphs.size[1:]
    gap = (glyphs.start[1:] - glyphs.end[:-1]) / size
    in_line = (np.abs(np.diff(glyphs.baseline)) < 0.02 * size) & (np.abs(np.diff(glyphs.size)) < 0.02 * size)
    in_line &= (np.diff(glyphs.turn) == 0) & (gap > -1)
    touches = np.concatenate(([False], in_line & (gap < _APART), [False]))
    alone = ~touches[:-1] & ~touches[1:]
    link = alone[:-1] & alone[1:] & in_line & (gap < _WIDEST)
    if not link.any():
        return glyphs
    links = np.flatnonzero(link)
    chains = [_tightest(chain, gap, glyphs) for chain in np.split(links, np.flatnonzero(np.diff(links) > 1) + 1)]
    words = [word for chain in chains for word in chain]
    sure = [_is_word(word, gap, glyphs) for word in words]
    # Two digits may be two cells. They are one number if the page spaces out other words just as far.
    habits = np.array([gap[word].min() for word, known in zip(words, sure, strict=True) if known and len(word) > 1])
    end, spaced = glyphs.end.copy(), glyphs.spaced.copy()
    for word, known in zip(words, sure, strict=True):
        if known or (not glyphs.spaced[word].any() and (np.abs(habits - gap[word].min()) < 0.02).any()):
            end[word], spaced[word] = glyphs.start[word + 1], False
    return glyphs._replace(end=end, spaced=spaced)


def _tightest(chain: Array, gap: Array, glyphs: Glyphs) -> list[Array]:
    """The runs of a chain's narrowest gaps. The wider ones are those between words."""
    inner = chain[gap[chain] < min(gap[chain].min() + 0.12, _WIDEST)]
    inner = inner if glyphs.spaced[inner].all() else inner[~glyphs.spaced[inner]]
    return np.split(inner, np.flatnonzero(np.diff(inner) > 1) + 1) if len(inner) else []


def _is_word(links: Array, gap: Array, glyphs: Glyphs) -> bool:
    text = text_of(glyphs.code[links[0] : links[-1] + 2])
    if glyphs.spaced[links].any():
        return _UNMISTAKABLE.search(text) is not None and gap[links].max() < 0.7
    is_one_piece = glyphs.piece[links[0]] == glyphs.piece[links[-1] + 1]
    is_close = gap[links].max() < (0.45 if is_one_piece and text.isalnum() else _SPACE)
    return bool(is_close or _UNMISTAKABLE.search(text))
