"""Blank | B | C | D | ...: the lettered dimensions of a drawing. Other shapes use it for their lettered columns."""

import re
from collections import Counter
from collections.abc import Container, Iterator

from hangerdb.pipeline.numbers import bare, is_dash, number, parse_range
from hangerdb.pipeline.records import Field, Record
from hangerdb.pipeline.shapes.base import Context, Reading
from hangerdb.pipeline.shapes.body import Cells, stated
from hangerdb.pipeline.shapes.designations import first_number, product_name
from hangerdb.pipeline.shapes.listing import Listing, field_of, fields_of, listing_shape, unread
from hangerdb.pipeline.shapes.vocabulary import terms

LISTED = "lettered blanks"
"""In the context's memory: the blanks that each section, with its label, has dimensions for."""
Span = tuple[float, float]
_LETTER = re.compile(r"[A-Z]\d?")
_NO_PART_OF_SYMBOL = re.compile(r"\^\S*|\(?\bmm\b\)?|(?i:min ?- ?max)|(?<=[A-Z])_\{(?=\d\})|(?<=[A-Z]_\{\d)\}")


def knows(listing: Listing) -> bool:
    """Letters by blank, and no counts."""
    letters = sum(bool(_LETTER.fullmatch(symbol(listing, col))) for col in range(len(listing.headings)))
    by_blank = "blank" in listing.column_terms[0] and bool(listing.section.families)
    return by_blank and letters >= 3 and listing.terms.isdisjoint({"n_h", "k_h1", "k_h2"})


def read(listing: Listing, context: Context) -> Reading:
    """The dimensions, and each size's widths and polar moment to compare with its other listings."""
    widths = [col for col in range(len(listing.headings)) if symbol(listing, col) == "B"][:1]
    width = next(iter(widths), None)
    columns = {"width_min_mm": width, "width_max_mm": width, "i_p_fl_mm4": listing.column("i_p")}
    reading = Reading()
    for row, size in size_fields(listing, widths, listing.section.variant, reading):
        context.memory.setdefault(LISTED, {}).setdefault(listing.section, set()).add(size["label"].text)
        reading.records.append(Record("listed_detail", listing.table.number, size | fields_of(row, columns)))
        reading.records += dimension_records(listing, row, size, {0, columns["i_p_fl_mm4"]})
    return reading


def symbol(listing: Listing, col: int) -> str:
    """The last label over a column, without its unit."""
    cells = listing.headings[col].cells
    return _NO_PART_OF_SYMBOL.sub("", bare(cells[-1].text)).strip() if cells else ""


def size_fields(
    listing: Listing, widths: list[int], variant: str | None, reading: Reading
) -> Iterator[tuple[Cells, dict[str, Field]]]:
    """Each size's row, with its family, variant and label. The widths tell rows of one label apart: `380/127`."""
    rows = [(row, product_name(row[0].text), _span(row, widths)) for row in listing.body if not _is_tolerance(row)]
    uses = Counter(name for name, _ in {(name, span) for _, name, span in rows})
    for row, name, span in rows:
        family = listing.family_of(name)
        if not name or not family:
            reading.remarks.append(unread(row, "The row names no size."))
            continue
        is_blank, band = name[0].isdigit(), None
        label = label_of(listing, row)
        if span and uses[name] > 1 and span[0] == span[1]:
            label = f"{label}/{span[0]:g}"
        elif span and uses[name] > 1 and (not is_blank or _has_other_range(name, span, rows)):
            band = f"{span[0]:g}-{span[1]:g}"
        fields = stated(family=family, variant=band or variant) | {"label": Field(label, row[0])}
        if is_blank:
            fields["blank_mm"] = field_of(row[0]) if number(row[0].text) else Field(f"{first_number(name):g}", row[0])
        yield row, fields | {"name": Field(f"{family}{label}" if is_blank else name, row[0])}


def label_of(listing: Listing, row: Cells) -> str:
    """The size that a row names, without its family: `238` for `238 BSI`, `30/98` for `BSN2P30/98`."""
    label = listing.outline.families.size_in(product_name(row[0].text))
    return label.removesuffix(listing.family_of(label) or "") if label[:1].isdigit() else label


def _span(row: Cells, widths: list[int]) -> Span | None:
    ends = [span for col in widths if (span := parse_range(row[col].text))]
    return (min(end.low for end in ends), max(end.high for end in ends)) if ends else None


def _has_other_range(name: str, span: Span, rows: list[tuple[Cells, str, Span | None]]) -> bool:
    return any(other == name and ends and ends != span and ends[0] < ends[1] for _, other, ends in rows)


def dimension_records(
    listing: Listing, row: Cells, size: dict[str, Field], used: Container[int | None]
) -> list[Record]:
    """A dimension for each filled cell outside the columns already used."""
    tolerances = next(filter(_is_tolerance, listing.body), None)
    keys = {name: size[name] for name in ("family", "variant") if name in size} | {"size": size["name"]}
    records = []
    for col, cell in enumerate(row):
        if col in used or not cell.text or is_dash(cell.text) or not (letter := symbol(listing, col)):
            continue
        fields = keys | {"symbol": Field(letter), "printed": Field(bare(cell.text), cell)}
        if _LETTER.fullmatch(letter) and number(cell.text) is not None:
            fields["value_mm"] = field_of(cell)
        if tolerances:
            fields["tolerance"] = field_of(tolerances[col])
        records.append(Record("dimensions", listing.table.number, fields))
    return records


def _is_tolerance(row: Cells) -> bool:
    return "deviation" in terms(row[0].text)


SHAPE = listing_shape("lettered_dimensions", knows, read)
