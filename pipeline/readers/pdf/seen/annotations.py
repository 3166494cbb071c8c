"""Annotations: what a viewer paints over the page counts as part of it."""

import ctypes

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from hangerdb.pipeline.readers.pdf.geometry import apply, bounds, viewer_matrix
from hangerdb.pipeline.readers.pdf.glyphs import Array, Glyphs, word_numbers
from hangerdb.pipeline.readers.pdf.paths import meet
from hangerdb.pipeline.readers.pdf.seen.alterations import Change

_NOT_CONTENT = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_HIGHLIGHT, raw.FPDF_ANNOT_UNDERLINE)
_NOTES = (raw.FPDF_ANNOT_TEXT, raw.FPDF_ANNOT_CARET, raw.FPDF_ANNOT_REDACT)
"""These remark on the text, and do not cover it."""
_REPORTED = (*_NOTES, raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_INK, raw.FPDF_ANNOT_STAMP, raw.FPDF_ANNOT_STRIKEOUT)
_OFF = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW


def paint_annotations(page: pdfium.PdfPage) -> tuple[int | None, list[Change]]:
    """Make the annotations part of the page, in memory only.

    Gives how many objects the page had before, or None if nothing was added, and a note on each that may be a change.
    """
    notes, paints = [], False
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        if not (annotation := raw.FPDFPage_GetAnnot(page, index)):
            continue
        kind, flags = raw.FPDFAnnot_GetSubtype(annotation), raw.FPDFAnnot_GetFlags(annotation)
        is_signature = _string(annotation, b"FT") == "Sig"
        if kind in _REPORTED and not flags & _OFF:
            notes.append(_note(page, annotation))
        if kind in (*_NOT_CONTENT, *_NOTES) or flags & _OFF or is_signature:
            raw.FPDFAnnot_SetFlags(annotation, flags | raw.FPDF_ANNOT_FLAG_HIDDEN)
        else:
            paints = True
        raw.FPDFPage_CloseAnnot(annotation)
    if not paints:
        return None, notes
    own_objects = raw.FPDFPage_CountObjects(page)
    page.render(scale=8 / max(page.get_size()))  # Gives an appearance to the annotations that have none.
    flattened = raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY) == raw.FLATTEN_SUCCESS
    return own_objects if flattened else None, notes


def overwritten(glyphs: Glyphs, added: Array) -> Array:
    """The glyphs of the page that an annotation's text is written over: whole words, unless it is a single sign."""
    under = np.zeros(len(added), bool)
    if added.any():
        word = word_numbers(glyphs, added)
        boxes = glyphs.boxes(0.5)
        hit = meet(boxes, boxes[added]) & ~added[:, None]
        by_word = hit[:, np.bincount(word)[word[added]] > 1].any(axis=1)
        under = hit.any(axis=1) | np.isin(word, word[by_word])
    return under


def _note(page: pdfium.PdfPage, annotation: object) -> Change:
    rect, view = raw.FS_RECTF(), viewer_matrix(page.get_bbox(), page.get_rotation())
    raw.FPDFAnnot_GetRect(annotation, rect)
    box = bounds(apply(view, corner) * 2 for corner in ((rect.left, rect.top), (rect.right, rect.bottom)))
    return Change("note", " ".join(_string(annotation, b"Contents").split()), box)


def _string(annotation: object, key: bytes) -> str:
    length = raw.FPDFAnnot_GetStringValue(annotation, key, None, 0)
    buffer = (ctypes.c_ushort * (length // 2))()
    raw.FPDFAnnot_GetStringValue(annotation, key, buffer, length)
    return bytes(buffer)[:-2].decode("utf-16-le", "replace")
