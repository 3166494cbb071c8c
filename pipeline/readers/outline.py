"""What the text around tables is: paragraphs and headings."""

import re
from collections.abc import Sequence

from hangerdb.pipeline.model import Page, RawTable, TextLine

ANNEX = re.compile(
    r"(?i:annexe?|anexo|anejo|appendix|anhang|anlage|bilaga?|bijlage|vedlegg|allegato|załącznik)\s+([A-Z]|[IVX]+|\d+)(?=[\W\d]|$|[A-Z][a-z])"
)
_TABLE = r"(?i:table(?:au)?|tabel(?:l?[ae]|l)?|tabl(?:ic)?a|cuadro|prospetto|tafel|tab\.)"
_TABLE_WORD = re.compile(rf"{_TABLE}(?![a-z])")
TABLE_LABEL = re.compile(rf"{_TABLE}\s*((?:[A-Z][ .-]?)?\d+(?:[.-]\d+)*[a-z]?|(?<= )[IVX]+(?![.-]?\d))\b")
FIGURE_LABEL = re.compile(r"(?i:figu(?:ur|r[ae]?)|fig\.|abbildung|abb\.|bild|afbeelding|rysunek|rys\.)\s*[A-Z]?\.?\d")
_IN_SENTENCE = re.compile(r"[,)]|\.?$(?<=\.)| (?:[a-zà-ÿ]{2,} )")
_PART = re.compile(r"[IVX]{1,3}\.? [A-Z]\w")
_CLAUSE = re.compile(r"(?:([A-Z])\.?)?(\d{1,2}(?:\.\d{1,2})*)\.?(?: [–-])? (?=[^\W\d_]{2})(.)")
_OPEN_END = re.compile(r"(?:,|\b(?:and|or|of|for|with|the|to|in|und|mit|für|et|de|avec|og|med))$")
_LOWER_CASE_WORD = re.compile(r"[a-zà-ÿ]{2}")
_LONGEST_HEADING = 150
_UNNUMBERED = 99


def starts_caption(text: str) -> bool:
    """Whether a text starts with a table's label, and is no sentence such as "Table 3 gives the values"."""
    label = TABLE_LABEL.match(text)
    return label is not None and not _IN_SENTENCE.match(text[label.end() :])


def paragraphs(page: Page, blocks: Sequence[TextLine | RawTable]) -> list[TextLine | RawTable]:
    """The blocks with wrapped lines joined again."""
    boxes = [block.box for block in blocks if isinstance(block, TextLine) and block.box]
    if not boxes:
        return list(blocks)
    margin = max(page.width - min(box[0] for box in boxes), *(box[2] for box in boxes))
    result: list[TextLine | RawTable] = []
    for above, block in zip([None, *blocks], blocks, strict=False):
        last = result[-1] if result else None
        if isinstance(last, TextLine) and isinstance(block, TextLine) and _wraps(last, above, block, margin):
            result[-1] = _extended(last, block)
        else:
            result.append(block)
    return result


def _wraps(paragraph: TextLine, above: TextLine | RawTable | None, below: TextLine, margin: float) -> bool:
    """Whether `below` goes on where `above` ran out of room."""
    if not (isinstance(above, TextLine) and above.box and below.box):
        return False
    left, top, right, bottom = below.box
    height = min(bottom - top, above.box[3] - above.box[1])
    if not (above.box[1] < top < above.box[3] + 0.6 * height and left < above.box[2] and above.box[0] < right):
        return False
    if _OPEN_END.search(above.text):
        return True
    if TABLE_LABEL.match(below.text) or (below.is_heading and not above.is_heading):
        return False
    if _is_rest_of_caption(paragraph, below):
        return True
    first_word = (right - left) * (len(below.text.split()[0]) + 2) / len(below.text)
    in_sentence = len(above.text) > 40 and bool(_LOWER_CASE_WORD.match(below.text))
    return in_sentence or above.box[2] + first_word > margin


def _is_rest_of_caption(paragraph: TextLine, below: TextLine) -> bool:
    """A caption may wrap at the edge of its table. Left alone, a second line in bold would pass for a heading."""
    is_like = below.is_heading == paragraph.is_heading and (below.is_heading or below.text[0].islower())
    return is_like and starts_caption(paragraph.text) and not (_CLAUSE.match(below.text) or ANNEX.match(below.text))


def _extended(paragraph: TextLine, line: TextLine) -> TextLine:
    box = paragraph.box
    if box and line.box:
        box = (min(box[0], line.box[0]), box[1], max(box[2], line.box[2]), line.box[3])
    return paragraph._replace(text=f"{paragraph.text} {line.text}", box=box)


class Outline:
    """The headings in force. Depth follows from numbering, as markup and font sizes are unreliable."""

    def __init__(self) -> None:
        self._open: dict[int, str] = {}

    @property
    def headings(self) -> tuple[str, ...]:
        """Outermost first."""
        return tuple(self._open.values())

    def take(self, line: TextLine) -> bool:
        """Note the line if it is a heading, and say whether it is."""
        depth = self._depth(line)
        if depth is not None:
            self._open = {level: text for level, text in self._open.items() if level < depth} | {depth: line.text}
        return depth is not None

    def _depth(self, line: TextLine) -> int | None:
        text = line.text
        if _TABLE_WORD.match(text) or FIGURE_LABEL.match(text) or "....." in text:
            return None
        if not line.is_heading and (len(text) > _LONGEST_HEADING or text.endswith((".", ",", ";"))):
            return None
        if annex := ANNEX.match(text):
            title = text[annex.end() :].lstrip(" .:–-0123456789")
            return 0 if line.is_heading or not title[:1].islower() else None
        if _PART.match(text):
            return 0
        if (clause := _CLAUSE.match(text)) and clause[3].isupper() and (line.is_heading or self._belongs(clause[1])):
            return 1 + clause[2].count(".")
        return _UNNUMBERED if line.is_heading else None

    def _belongs(self, letter: str | None) -> bool:
        """In Annex D clauses are numbered D1, D2: a line that starts with "C24" or "2" is none."""
        annex = ANNEX.match(self._open.get(0, ""))
        return annex is None or (letter == annex[1] if annex[1].isalpha() else letter is not None)
