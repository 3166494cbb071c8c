"""Glyphs whose font does not say which characters they are. They are read from the picture, or reported."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hangerdb.pipeline.model import Cell, Page, RawTable
from hangerdb.pipeline.readers import scan
from hangerdb.pipeline.readers.pdf.content import Characters
from hangerdb.pipeline.readers.pdf.glyphs import Array, Glyphs, text_of
from hangerdb.pipeline.readers.pdf.scene import Scene
from hangerdb.pipeline.readers.pdf.symbols import UNKNOWN

_PICTOGRAMS = re.compile(r"symbol|dings|math|extra|dingbats|^(?:\w{6}\+)?(?:cmex|cmsy|ms[ab]m)", re.IGNORECASE)
_PLAIN_TEXT = re.compile(r"[a-z0-9.,()/ -]")


class Doubts(NamedTuple):
    """The glyphs that were read from the picture, with a confidence for each. It is 0 for those still unknown."""

    glyphs: Glyphs
    confidence: Array
    is_illegible: bool = False


def decoded(scene: Scene, characters: Characters, glyphs: Glyphs) -> tuple[Glyphs, Doubts]:
    """The glyphs with the characters that the picture shows, where the font names none."""
    unknown = _unknown(characters, glyphs)
    if not unknown.any():
        return glyphs, Doubts(glyphs.where(unknown), np.zeros(0))
    code, confidence = np.where(unknown, ord(UNKNOWN), glyphs.code), np.zeros(len(unknown))
    is_illegible = bool(unknown.mean() > 0.5)
    if scan.is_installed():
        from hangerdb.pipeline.readers.scan.fonts import read_glyphs

        shapes = characters.font[unknown].astype(np.int64) << 21 ^ characters.code[unknown]
        with scene.only_text(np.unique(glyphs.piece[unknown])):
            code[unknown], confidence[unknown] = read_glyphs(scene, glyphs.where(unknown), shapes)
        # PDFium drops a repeated code 32 as if it were a space, so a font that prints something for it loses glyphs.
        is_illegible = bool((unknown & (characters.code == 0x20) & (code != 0x20) & _is_before_gap(glyphs)).any())
        is_illegible |= (code == ord(UNKNOWN)).mean() > 0.5
    blank = (code == 0x20) | ((code == ord(UNKNOWN)) & (characters.code == 0x20) & scan.is_installed())
    glyphs = glyphs._replace(code=code, spaced=glyphs.spaced | np.append(blank[1:], False))
    return glyphs.where(~blank), Doubts(glyphs.where(unknown & ~blank), confidence[unknown & ~blank], is_illegible)


def with_doubts(page: Page, doubts: Doubts) -> Page:
    """The page with a confidence for each cell that was read from the picture, and a warning for what was not."""
    if not len(doubts.confidence):
        return page

    def rated(cell: Cell) -> Cell:
        own = doubts.confidence[doubts.glyphs.inside(cell.box)] if cell.box else ()
        return cell._replace(confidence=round(float(min(own)), 3)) if len(own) else cell

    blocks = [replace(b, cells=list(map(rated, b.cells))) if isinstance(b, RawTable) else b for b in page.blocks]
    cells = (cell for block in blocks if isinstance(block, RawTable) for cell in block.cells)
    is_lost = any(UNKNOWN in cell.text for cell in cells) or (doubts.glyphs.code == ord(UNKNOWN)).sum() > 10
    what = "text in a font without a character map"
    warning = f"{what}, of which some was left unread" if scan.is_installed() else scan.unread(what)
    return replace(page, blocks=blocks, warnings=page.warnings + [warning] * int(is_lost))


def _unknown(characters: Characters, glyphs: Glyphs) -> Array:
    """Bullets and the pieces of large brackets are not worth reading. Old fonts have no map, but are in ASCII."""
    code = glyphs.code
    unknown: Array = characters.unmapped | (code == ord(UNKNOWN)) | ((code >= 0xE000) & (code < 0xF900))
    unknown &= (characters.code > 0) & (characters.code != ord(UNKNOWN))  # The page shows no character there either.
    for font in np.unique(characters.font[unknown | ((code >= ord("!")) & (code <= ord("$")))]):
        own = characters.font == font
        if _is_numbered(np.unique(characters.code[own])):
            unknown |= own
        if not (own := own & unknown).any():
            continue
        text = text_of(characters.code[own])
        is_ascii = (
            len(text) > 40 and len(_PLAIN_TEXT.findall(text)) > 0.8 * len(text) and not re.search(r'[!"#$]', text)
        )
        if is_ascii or (_PICTOGRAMS.search(characters.font_name[own][0]) and len(set(text)) < 8):
            unknown[own] = False
    return unknown


def _is_numbered(codes: Array) -> bool:
    """Whether a font numbers its glyphs as they are first used. PDFium takes the numbers from 33 on for ASCII."""
    odd = (codes < ord("%")) & ~np.isin(codes, (0, 2, 0x20))
    return bool(odd.sum() >= 3 and len(codes) >= 0.5 * (codes[-1] - codes[0]) and (odd.sum() > 4 or codes[-1] < 97))


def _is_before_gap(glyphs: Glyphs) -> Array:
    """Whether a glyph's width is missing after it, or it ends its piece of text."""
    gap = (glyphs.start[1:] - glyphs.end[:-1] > 0.2 * glyphs.size[1:]) | (np.diff(glyphs.piece) != 0)
    return np.append(gap, True)
