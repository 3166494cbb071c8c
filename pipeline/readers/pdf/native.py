"""The PDFium calls that are made for every glyph or path, bound to take arrays of plain addresses.

pypdfium2's own bindings check and wrap each argument and result, which costs several times as much as the call.
"""

import ctypes
from collections import deque
from collections.abc import Iterable, Iterator
from ctypes import c_double, c_int, c_size_t, c_uint, c_void_p
from itertools import repeat
from typing import Any

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import DTypeLike, NDArray

Argument = int | NDArray[Any]
"""One value for all calls, or an array with one for each."""


class Call:
    """A function of PDFium that takes a handle, then whole numbers, then the addresses to which it writes."""

    def __init__(self, function: Any, result: Any = c_int, argtypes: tuple[Any, ...] | None = None) -> None:
        """`argtypes` are needed where a number is not a C int. They make each call slower."""
        untyped: Any = ctypes.PYFUNCTYPE(result)(address(function))
        untyped.argtypes = argtypes
        self._function = untyped
        self._dtype = float if result is c_double else np.int64

    def __call__(self, handle: Argument, *numbers: Argument) -> NDArray[Any]:
        """What each call returns."""
        count, columns = _columns(handle, numbers)
        return np.fromiter(map(self._function, *columns), self._dtype, count)

    def written(self, handle: Argument, *numbers: Argument, shape: tuple[int, int], dtype: DTypeLike) -> NDArray[Any]:
        """What each call writes, as a row. `shape` is the number of addresses, and of the values behind each."""
        (count, columns), (pointers, values) = _columns(handle, numbers), shape
        result = np.zeros((count, pointers * values), dtype)
        first, size = result.ctypes.data, values * result.itemsize
        targets = (range(first + n * size, first + result.nbytes, pointers * size) for n in range(pointers))
        deque(map(self._function, *columns, *map(_pointers, targets)), maxlen=0)
        return result


def address(handle: Any) -> int:
    """Where a ctypes pointer points."""
    return ctypes.cast(handle, c_void_p).value or 0


def font_name(font: int) -> str:
    buffer = ctypes.create_string_buffer(256)
    raw.FPDFFont_GetBaseFontName(ctypes.cast(font, raw.FPDF_FONT), buffer, len(buffer))
    return buffer.value.decode("latin-1")


def _pointers(addresses: Iterable[int]) -> Iterator[Any]:
    """Without this, ctypes would cut an address down to 32 bits."""
    return map(c_void_p.from_param, addresses)


def _columns(handle: Argument, numbers: tuple[Argument, ...]) -> tuple[int, list[Iterable[Any]]]:
    count = next((len(argument) for argument in (handle, *numbers) if not isinstance(argument, int)), 1)
    handles = repeat(c_void_p.from_param(handle), count) if isinstance(handle, int) else _pointers(handle.tolist())
    return count, [handles, *(repeat(own) if isinstance(own, int) else own.tolist() for own in numbers)]


char_is_generated = Call(raw.FPDFText_IsGenerated)
char_is_unmapped = Call(raw.FPDFText_HasUnicodeMapError)
char_code = Call(raw.FPDFText_GetUnicode, c_uint)
char_box = Call(raw.FPDFText_GetLooseCharBox)
char_matrix = Call(raw.FPDFText_GetMatrix)
char_size = Call(raw.FPDFText_GetFontSize, c_double)
char_object = Call(raw.FPDFText_GetTextObject, c_size_t)
text_font = Call(raw.FPDFTextObj_GetFont, c_size_t)
text_mode = Call(raw.FPDFTextObj_GetTextRenderMode)

page_count_objects = Call(raw.FPDFPage_CountObjects)
page_object = Call(raw.FPDFPage_GetObject, c_size_t)
form_count_objects = Call(raw.FPDFFormObj_CountObjects)
form_object = Call(raw.FPDFFormObj_GetObject, c_size_t, (c_void_p, ctypes.c_ulong))
object_type = Call(raw.FPDFPageObj_GetType)
object_matrix = Call(raw.FPDFPageObj_GetMatrix)
set_matrix = Call(raw.FPDFPageObj_SetMatrix, c_int, (c_void_p, c_void_p))
object_bounds = Call(raw.FPDFPageObj_GetBounds)
object_clip = Call(raw.FPDFPageObj_GetClipPath, c_size_t)
set_active = Call(raw.FPDFPageObj_SetIsActive)
stroke_width = Call(raw.FPDFPageObj_GetStrokeWidth)
fill_colour = Call(raw.FPDFPageObj_GetFillColor)
stroke_colour = Call(raw.FPDFPageObj_GetStrokeColor)

path_mode = Call(raw.FPDFPath_GetDrawMode)
path_count_segments = Call(raw.FPDFPath_CountSegments)
path_segment = Call(raw.FPDFPath_GetPathSegment, c_size_t)
segment_type = Call(raw.FPDFPathSegment_GetType)
segment_point = Call(raw.FPDFPathSegment_GetPoint)

clip_count_paths = Call(raw.FPDFClipPath_CountPaths)
clip_count_segments = Call(raw.FPDFClipPath_CountPathSegments)
clip_segment = Call(raw.FPDFClipPath_GetPathSegment, c_size_t)
