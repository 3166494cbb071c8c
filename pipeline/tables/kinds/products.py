"""Which product an entry is about: its name, its size and its family."""

import re
from collections.abc import Iterable

from hangerdb.pipeline.numbers import bare, is_dash, number, parse_range, show
from hangerdb.pipeline.records import Field
from hangerdb.pipeline.tables.cells import is_filled, stated
from hangerdb.pipeline.tables.context import Context
from hangerdb.pipeline.tables.interpreter import Interpretation
from hangerdb.pipeline.tables.labels import read_label
from hangerdb.pipeline.tables.names import product_name
from hangerdb.pipeline.tables.observations import Entry

_SIZE = re.compile(r"(?<![\d.,])(\d{2,3}(?:[.,]\d)?) ?[xX×/] ?(\d{2,3}(?:[.,]\d)?)(?!\d)")


def picked(entry: Entry, *names: str) -> dict[str, Field]:
    """Those of the named fields that the entry has."""
    return {name: field for name, field in entry.fields.items() if name in names}


def ends(entry: Entry, side: str) -> dict[str, Field]:
    """The least and greatest width or height. One number is both, and so is one under two labels."""
    found = [*picked(entry, f"{side}_min_mm", f"{side}_max_mm").items()] or [*picked(entry, f"{side}_mm").items()]
    fields = [field for _, field in sorted(found, reverse=True) if field.text] or [field for _, field in found]
    if not fields or re.search(r"[A-Z]\)", fields[0].text):  # A formula: (680-W)/2.
        return {}
    return {f"{side}_min_mm": fields[0], f"{side}_max_mm": fields[-1]}


def is_range(entry: Entry) -> bool:
    """Whether it holds for several widths."""
    span = parse_range(entry.text("width_mm"))
    return "width_min_mm" in entry.fields or bool(span and span.low < span.high)


def described(entry: Entry) -> dict[str, Field]:
    """The size and the flanges in a description such as `JOIST HANGER 45X137 INSIDE`."""
    fields: dict[str, Field] = {}
    for text, cell in picked(entry, "description", "size").values():
        if (size := _SIZE.search(text)) and "width_mm" not in entry.fields:
            fields |= {"width_mm": Field(size[1], cell), "height_mm": Field(size[2], cell)}
        if side := read_label(text).facts.get("flanges"):
            fields["flanges"] = Field(side, cell)
    return fields


def articles(entry: Entry) -> dict[str, Field]:
    """Its article numbers, if it has any."""
    text, cell = entry.fields.get("article_numbers", Field(""))
    return {"article_numbers": Field(bare(text), cell)} if text and not is_dash(text) else {}


def size_text(entry: Entry) -> str:
    """`60x130`."""
    lengths = (number(entry.text(name)) for name in ("width_mm", "height_mm"))
    return "x".join(show(length) for length in lengths if length)


def names_of(entries: Iterable[Entry]) -> list[Field | None]:
    """The name of each entry's product as printed. Where one name stands for several sizes, with the size."""
    names: list[tuple[Field | None, str]] = []
    sizes: dict[str | None, set[str]] = {}
    for entry in entries:
        parts = [field for field in picked(entry, "model", "size").values() if is_filled(field.text)]
        parts = parts or [field for field in picked(entry, "article_numbers").values() if is_filled(field.text)]
        parts = parts[-1:] if parts and parts[-1].text.startswith(parts[0].text) else parts
        name = Field(" ".join(product_name(part.text) for part in parts), parts[0].cell) if parts else None
        names.append((name, size_text(entry)))
        sizes.setdefault(name.text if name else None, set()).add(names[-1][1])
    typed = any(len(each - {""}) > 2 for name, each in sizes.items() if name) or all(
        name is None or not re.search(r"\d", name) for name in sizes
    )
    return [Field(f"{n.text} {size}", n.cell) if n and size and typed and "x" in size else n for n, size in names]


def design_of(entry: Entry, found: Interpretation, context: Context, name: str = "") -> dict[str, Field]:
    """Family and flanges, and the steel's thickness as the variant where the family is made in several."""
    labels = tuple(label.text for label in entry.lead.labels if len(label.text) > 8)
    family = context.family_of(name, found.table, (*labels, *found.titles))
    listed = context.profile.families.get(family) if context.profile else None
    flanges = entry.lead.facts.get("flanges", Field("")).text or (listed.flanges if listed else None)
    fields = stated(family=family, flanges=flanges)
    if thickness := number(entry.text("thickness_mm")):
        usual = set(listed.thickness_mm if listed else ()) or context.memory["thicknesses"]
        fields |= stated(variant=None if usual <= {thickness} else f"{thickness:g} mm")
    return fields
