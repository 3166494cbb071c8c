"""The PDFium calls that are made for every glyph or path, bound to take plain addresses.

pypdfium2's own bindings build a pointer object for each argument and result, which costs more than the call.
"""

import ctypes
from collections.abc import Callable, Iterable
from ctypes import c_double, c_int, c_void_p
from typing import Any

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import DTypeLike, NDArray


def _bind(function: Any, result: Any, *arguments: Any) -> Callable[..., Any]:
    return ctypes.PYFUNCTYPE(result, *arguments)(address(function))


def address(handle: Any) -> int:
    """Where a ctypes pointer points."""
    return ctypes.cast(handle, c_void_p).value or 0


def gather(
    function: Callable[..., Any], count: int, *arguments: Iterable[int], shape: tuple[int, int], dtype: DTypeLike
) -> NDArray[Any]:
    """Call a function `count` times and return what it wrote, a row for each call.

    `shape` is the number of output pointers that it takes after `arguments`, and the values behind each.
    """
    pointers, values = shape
    result = np.zeros((count, pointers * values), dtype)
    first, step = result.ctypes.data, pointers * values * result.itemsize
    targets = [range(first + n * values * result.itemsize, first + count * step, step) for n in range(pointers)]
    list(map(function, *arguments, *targets))
    return result


def results(function: Callable[..., Any], *arguments: Iterable[int]) -> NDArray[Any]:
    """Call a function for each set of arguments, and return the whole numbers or addresses that it gives."""
    return np.fromiter(map(function, *arguments), np.int64)


char_is_generated = _bind(raw.FPDFText_IsGenerated, c_int, c_void_p, c_int)
char_is_unmapped = _bind(raw.FPDFText_HasUnicodeMapError, c_int, c_void_p, c_int)
char_code = _bind(raw.FPDFText_GetUnicode, ctypes.c_uint, c_void_p, c_int)
char_box = _bind(raw.FPDFText_GetLooseCharBox, c_int, c_void_p, c_int, c_void_p)
char_matrix = _bind(raw.FPDFText_GetMatrix, c_int, c_void_p, c_int, c_void_p)
char_size = _bind(raw.FPDFText_GetFontSize, c_double, c_void_p, c_int)
char_object = _bind(raw.FPDFText_GetTextObject, ctypes.c_size_t, c_void_p, c_int)
text_font = _bind(raw.FPDFTextObj_GetFont, ctypes.c_size_t, c_void_p)
text_mode = _bind(raw.FPDFTextObj_GetTextRenderMode, c_int, c_void_p)
font_name = _bind(raw.FPDFFont_GetBaseFontName, ctypes.c_size_t, c_void_p, c_void_p, ctypes.c_size_t)

page_count_objects = _bind(raw.FPDFPage_CountObjects, c_int, c_void_p)
page_object = _bind(raw.FPDFPage_GetObject, ctypes.c_size_t, c_void_p, c_int)
form_count_objects = _bind(raw.FPDFFormObj_CountObjects, c_int, c_void_p)
form_object = _bind(raw.FPDFFormObj_GetObject, ctypes.c_size_t, c_void_p, ctypes.c_ulong)
object_type = _bind(raw.FPDFPageObj_GetType, c_int, c_void_p)
object_matrix = _bind(raw.FPDFPageObj_GetMatrix, c_int, c_void_p, c_void_p)
object_bounds = _bind(raw.FPDFPageObj_GetBounds, c_int, *[c_void_p] * 5)
object_clip = _bind(raw.FPDFPageObj_GetClipPath, ctypes.c_size_t, c_void_p)
set_active = _bind(raw.FPDFPageObj_SetIsActive, c_int, c_void_p, c_int)
stroke_width = _bind(raw.FPDFPageObj_GetStrokeWidth, c_int, c_void_p, c_void_p)
fill_colour = _bind(raw.FPDFPageObj_GetFillColor, c_int, *[c_void_p] * 5)
stroke_colour = _bind(raw.FPDFPageObj_GetStrokeColor, c_int, *[c_void_p] * 5)

path_mode = _bind(raw.FPDFPath_GetDrawMode, c_int, c_void_p, c_void_p, c_void_p)
path_count_segments = _bind(raw.FPDFPath_CountSegments, c_int, c_void_p)
path_segment = _bind(raw.FPDFPath_GetPathSegment, c_void_p, c_void_p, c_int)
segment_type = _bind(raw.FPDFPathSegment_GetType, c_int, c_void_p)
segment_point = _bind(raw.FPDFPathSegment_GetPoint, c_int, c_void_p, c_void_p, c_void_p)

clip_count_paths = _bind(raw.FPDFClipPath_CountPaths, c_int, c_void_p)
clip_count_segments = _bind(raw.FPDFClipPath_CountPathSegments, c_int, c_void_p, c_int)
clip_segment = _bind(raw.FPDFClipPath_GetPathSegment, ctypes.c_size_t, c_void_p, c_int, c_int)
