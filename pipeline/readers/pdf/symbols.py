"""Characters as fonts deliver them, turned into what a reader sees."""

import re

UNKNOWN = "\ufffd"
"""Stands for a glyph that its font gives no character for."""
PRIVATE_USE = range(0xF020, 0xF100)
"""Where word processors put the characters of symbol fonts: 0xF000 plus the font's own code."""

_SYMBOL = {
    **dict(enumerate(" !∀#∃%&∋()*+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾", 0x20)),
    **dict(enumerate("αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}~", 0x61)),
    **dict(enumerate("€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√·¬∧∨⇔⇐⇑⇒⇓", 0xA0)),
    **dict(enumerate("◊〈®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪ 〉∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭", 0xE0)),
}
_WINGDINGS = {0x6E: "■", 0x6F: "□", 0x71: "□", 0xA7: "▪", 0xA8: "□", 0xD8: "►", 0xDF: "←", 0xE0: "→", 0xE8: "→"}
_WINGDINGS |= {0xFB: "✗", 0xFC: "✓", 0xFD: "☒", 0xFE: "☑"}

_PLAIN = str.maketrans(
    {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st"}
    | dict.fromkeys("\x02\xad\ufffe\u2010\u2011", "-")  # PDFium reports a hyphen that ends a line as 0x02 or 0xFFFE.
    | dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff", "")
)
_NOT_PLAIN = re.compile(f"[{''.join(map(chr, _PLAIN))}]")
_BOLD = re.compile(r"bold|black|heavy|demi|[-,]bd\b", re.IGNORECASE)


def from_symbol_font(code: int, font: str) -> int:
    """The Unicode character for one in `PRIVATE_USE`. A pictogram without one becomes a bullet."""
    table = _WINGDINGS if "dings" in font.lower() else _SYMBOL
    return ord(table.get(code - 0xF000, "•"))


def plain(text: str) -> str:
    """Ligatures as their letters, every hyphen as `-`, and no characters of zero width."""
    return text.translate(_PLAIN) if _NOT_PLAIN.search(text) else text


def is_bold(font: str) -> bool:
    return _BOLD.search(font) is not None
