"""The text of a document as the warehouse keeps it, so that two issues can be compared."""

from typing import NamedTuple

from hangerdb.pipeline.model import RawDocument


class Passage(NamedTuple):
    """A row of `raw.text`."""

    text_no: int
    text: str
    is_heading: bool
    page: int | None
    line: int | None
    left_pt: float | None = None
    top_pt: float | None = None
    right_pt: float | None = None
    bottom_pt: float | None = None


def passages(document: RawDocument) -> list[Passage]:
    """The lines outside the tables, without page furniture."""
    lines = [line for line in document.text if not line.is_furniture]
    return [
        Passage(n, line.text, line.is_heading, line.page, line.line, *line.box or ()) for n, line in enumerate(lines)
    ]
