"""HTML, Markdown, LaTeX and Unicode markup to the one notation: `k_{H,1}`, `12.0^{2)}`."""

import html
import re
import unicodedata

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿ"
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼ"
_UNICODE_SCRIPT = re.compile(f"([{_SUPERSCRIPTS}]+\\)?)|([{_SUBSCRIPTS}]+)")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")

_HTML_SCRIPT = re.compile(r"<(sub|sup)\b[^<>]*>(.*?)</\1>", re.IGNORECASE)
_BREAKING_TAG = re.compile(r"</?(?:br|p|div|ul|ol|li|img|hr)\b[^<>]*>", re.IGNORECASE)
_INLINE_TAG = re.compile(r"</?(?:b|i|u|s|em|strong|del|ins|small|span|font|mark|math|sub|sup|a)(?: [^<>]*)?>", re.I)
_IMAGE = re.compile(r"!\[[^\]]*\]\([^)]*\)")
_LINK = re.compile(r"\[([^\]]+)\]\((?:https?:|mailto:|#)[^)]*\)")
_EMPHASIS = re.compile(
    r"(?<![*\\^])(\*{2,3})(?=[^\s*)]|\*\w)(.+?)(?<=[^\s\\(])\1|(?<![\w*\\^(])\*(?=\w)([^*]+)(?<=\S)\*(?!\w)"
)
_UNDERSCORED = re.compile(r"(?<![\w\\])(_{1,2})(?=[^\W_])([^_]+)(?<=\S)\1(?![\w{])")
_WHOLLY_BOLD = re.compile(r"<(b|strong)>[^<>]*</\1>|(\*{2,3})(?:[^*]|\*[^*]+\*)+\2", re.IGNORECASE)
_ESCAPE = re.compile(r"\\([*_|%#&$<>\[\]().+-])")

_MATH = re.compile(r"\$\$(.+?)\$\$|(?<!\\)\$(.+?)(?<!\\)\$|\\\((.+?)\\\)")
_LATEX_TEXT = re.compile(r"\\(?:text(?:bf|it|rm)?|math(?:rm|bf|it)|operatorname)\s*\{([^{}]*)\}")
_LATEX_COMMAND = re.compile(r"\\([A-Za-z]+|[ ,;!\\{}])")
_LATEX_SYMBOLS = {
    **dict.fromkeys(("left", "right", "!"), ""),
    **dict.fromkeys(("quad", "qquad", " ", ",", ";", "\\"), " "),
    **{"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "times": "×", "cdot": "·", "pm": "±", "approx": "≈"},
    **{"varnothing": "Ø", "emptyset": "Ø", "circ": "°", "sqrt": "√"},
}
_BARE_SUBSCRIPT = re.compile(r"(?<=[^\W\d_]) ?(?<!\\)_([^\W_]+)")
_BARE_SUPERSCRIPT = re.compile(r"\^(\([^()]*\)|\d+\)?|[^\W_]|\*+)")
_SPACED_SCRIPT = re.compile(r" (?=[_^]\{)")
_SPLIT_SCRIPT = re.compile(r"([_^])\{([^{}]*)\}\1\{(?=[),])")
_MARKUP_SIGN = re.compile(r"[<&*_^$\\\[]")
_NUMBER = re.compile(r"[\d.,\s]*\d[\d.,\s]*")


def plain(source: str) -> str:
    """Marked-up text in the canonical notation."""
    if not _MARKUP_SIGN.search(source):
        return tidy(source)
    text = _LINK.sub(r"\1", _IMAGE.sub("", source))
    text = _MATH.sub(lambda match: _latex(match[match.lastindex or 0]), text)
    text = _HTML_SCRIPT.sub(_html_script, text)
    text = _INLINE_TAG.sub("", _BREAKING_TAG.sub(" ", text))
    text = _UNDERSCORED.sub(r"\2", _without_emphasis(text))
    text = _BARE_SUPERSCRIPT.sub(_superscript, _BARE_SUBSCRIPT.sub(r"_{\1}", text))
    return tidy(html.unescape(_ESCAPE.sub(r"\1", text)))


def tidy(text: str) -> str:
    """Single spaces, Unicode sub- and superscripts spelt out, and each script next to its base."""
    if not text.isascii():
        text = _UNICODE_SCRIPT.sub(_unicode_script, unicodedata.normalize("NFC", _INVISIBLE.sub("", text)))
    text = " ".join(text.split())
    return _SPLIT_SCRIPT.sub(r"\1{\2", _SPACED_SCRIPT.sub("", text)) if "{" in text else text


def is_bold(source: str) -> bool:
    """Whether the whole text is marked as bold."""
    return bool(_WHOLLY_BOLD.fullmatch(source.strip()))


def stray_markup(source: str, text: str) -> str | None:
    """The source of a number that had markup in it, other than bold on the whole: `<b>1</b>70`."""
    marked = _INLINE_TAG.search(source) or _EMPHASIS.search(source)
    return source.strip() if marked and _NUMBER.fullmatch(text) and not is_bold(source) else None


def _without_emphasis(text: str) -> str:
    """Runs of bold that touch, `**a****b**`, are lines that lost their break."""
    text = re.sub(r"(?<=[^\s*])\*{4}(?=[^\s*])", "** **", text)
    text = re.sub(r"(?<=[^\W\d_])(?=\*\*[A-Z►][^*]*\*\*)", " ", text)
    for _ in ("outer", "inner"):
        text = _EMPHASIS.sub(lambda match: match[2] or match[3], text)
    return text


def _superscript(match: re.Match[str]) -> str:
    """A bracket after the digits belongs to a footnote mark, unless it closes one: `(kg/m^3)`."""
    before, script = match.string[: match.start()], unicodedata.normalize("NFKC", match[1])
    closes = script[0].isdigit() and script[-1] == ")" and before.count("(") > before.count(")")
    return f"^{{{script[:-1]}}})" if closes else f"^{{{script}}}"


def _html_script(match: re.Match[str]) -> str:
    sign, content = "_" if match[1].lower() == "sub" else "^", match[2].strip()
    return f"{sign}{{{content}}}" if content else ""


def _unicode_script(match: re.Match[str]) -> str:
    return _superscript(match) if match[1] else f"_{{{unicodedata.normalize('NFKC', match[0])}}}"


def _latex(formula: str) -> str:
    text = _LATEX_TEXT.sub(r"\1", formula).replace("{,}", ",").replace("^\\circ", "°")
    text = _LATEX_COMMAND.sub(lambda match: _latex_symbol(match[1]), text)
    return re.sub(r"(?<!\\)([_^])([^\s{])", r"\1{\2}", text)


def _latex_symbol(name: str) -> str:
    if name in _LATEX_SYMBOLS:
        return _LATEX_SYMBOLS[name]
    try:
        return unicodedata.lookup(f"GREEK {'CAPITAL' if name[0].isupper() else 'SMALL'} LETTER {name}")
    except KeyError:
        return name
