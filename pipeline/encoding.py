"""Text from bytes, in whichever usual encoding an editor or a shell saved it."""

import codecs
import re

from hangerdb.pipeline.errors import SourceError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, name: object) -> str:
    """The text, without a DOS end-of-file mark. `name` is what an error calls the file."""
    try:
        return data.decode(_encoding(data)).rstrip("\x1a")
    except UnicodeDecodeError as error:
        raise SourceError(f"{name}: not a text file, or damaged at byte {error.start}") from error


def as_text(name: object) -> str:
    """A file's name, or a message with one, as plain text. Bytes that are no UTF-8 are read as Latin-1."""
    return re.sub("[\ud800-\udfff]", lambda byte: chr(ord(byte[0]) & 0xFF), str(name))


def _encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    if data[1::2].count(0) > len(data) / 4:
        return "utf-16-le"
    if data[::2].count(0) > len(data) / 4:
        return "utf-16-be"
    # UTF-8 with a few bad bytes is damaged UTF-8: read as cp1252, all its symbols would change.
    beyond_ascii = [sign for sign in data.decode("utf-8", "replace") if not sign.isascii()]
    return "cp1252" if beyond_ascii.count("\ufffd") > len(beyond_ascii) / 2 else "utf-8"
