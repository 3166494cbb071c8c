"""Choose what of an ETA goes into its extract: identity, headings, table labels and product tables."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from hangerdb.pipeline.errors import SourceError
from hangerdb.pipeline.identity.identify import identify
from hangerdb.pipeline.model import Identity, RawDocument, RawTable, TextLine
from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.readers.outline import ANNEX, TABLE_LABEL
from hangerdb.pipeline.tables import recognise

OMISSION = TextLine("[…]")
"""Stands before a table where text was left out, so that the table does not seem to continue the one above."""

_VERB = re.compile(r"\b(?:is|are|be|shall|can|may|must|has|have|see|use|used|includes?|exists?|given|applies)\b", re.I)
_ABOUT_PRODUCTS = re.compile(r"hanger|shoe|flange|nail|blank|force|capacit|fastener", re.IGNORECASE)
_MODEL = re.compile(r"[A-Z]{3,}[\d/A-Z]*(?:-[a-z])?")
_TYPE = re.compile(r"\d+-\d+ [A-Z/ ]+")
_NO_LABEL = re.compile(r"[-•●►*^(\[]|\d[).]|figure|technical drawing|.*(?:[=≤≥]|mm thick|drawing:|:$)", re.IGNORECASE)
_NAILING = re.compile(r"(?:k_\{\w,\w\} factors for )?(?:Full|Partial) nail(?:ing pattern| fixing)")
"""Transcripts glue this label to the sentence before or after it."""
_LONGEST_LABEL = 20
"""In words."""
_NEAR = 6
"""A label stands within this many lines of its table."""


@dataclass
class Extract:
    """What is to be typeset."""

    identity: Identity
    cover: list[TextLine]
    blocks: list[TextLine | RawTable]


def make_extract(document: RawDocument, profiles: Mapping[str, Profile]) -> Extract:
    """The extract of a transcript. Tables that the build ignores are left out."""
    identity = identify(document, profiles)
    if identity.eta is None:
        raise SourceError("the document does not say which ETA it is")
    outcomes = recognise(document, profiles.get(identity.eta)).outcomes
    tables = [table for table, outcome in zip(document.tables, outcomes, strict=True) if outcome.state != "ignored"]
    return Extract(identity, list(_cover(document, identity)), list(_blocks(document, tables)))


def _cover(document: RawDocument, identity: Identity) -> Iterator[TextLine]:
    text = " ".join(line.text for line in document.text).lower()
    kind = max("Assessment", "Approval", key=lambda word: text.count(f"european technical {word.lower()}"))
    dated = f" of {identity.issued}" if identity.issued else ""
    yield TextLine(f"European Technical {kind} {identity.eta}{dated}", is_heading=True)
    stated = {"Issue": identity.issue, "Manufacturer": identity.holder, "Valid until": identity.valid_until}
    for label, value in stated.items():
        if value:
            yield TextLine(f"{label}: {value}")


def _blocks(document: RawDocument, tables: list[RawTable]) -> Iterator[TextLine | RawTable]:
    start = 0
    for table in tables:
        end = table.line or 0
        lines = [line for line in document.text if start < (line.line or 0) < end]
        labels = [label for line in lines if (label := _label(line, lines[-_NEAR:], table))]
        yield from labels
        if lines and (not labels or labels[-1].line != lines[-1].line):
            yield OMISSION
        yield table
        start = end


def _label(line: TextLine, near: list[TextLine], table: RawTable) -> TextLine | None:
    """The line, or the part of it, that is needed to understand the table."""
    text = line.text
    in_caption = line in near[-3:] and text in table.caption
    if in_caption and (TABLE_LABEL.search(table.caption) or len(text.split()) <= 2):
        return line
    if not (table.headings and ANNEX.match(table.headings[0])):
        return None
    if (line.is_heading and text in table.headings) or _TYPE.fullmatch(text) or (line in near and _is_label(text)):
        return line
    nailing = _NAILING.search(text) if line in near[-2:] else None
    return TextLine(nailing[0], line=line.line) if nailing else None


def _is_label(text: str) -> bool:
    is_long = len(text.split()) > (_LONGEST_LABEL // 3 if text.endswith(".") else _LONGEST_LABEL)
    is_prose = is_long or _VERB.search(text) or _NO_LABEL.match(text)
    return not is_prose and bool(_ABOUT_PRODUCTS.search(text) or _MODEL.fullmatch(text))
