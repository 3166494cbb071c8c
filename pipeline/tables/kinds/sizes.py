"""What is made: ranges of sizes, articles, products by name, and the lettered dimensions of their drawings."""

import re
from collections import Counter
from collections.abc import Iterator

from hangerdb.pipeline.numbers import SLACK_MM, bare, first_number, is_dash, number, parse_range
from hangerdb.pipeline.records import Field, Record, Remark
from hangerdb.pipeline.tables.cells import is_filled, stated
from hangerdb.pipeline.tables.context import Context, Reading
from hangerdb.pipeline.tables.interpreter import Interpretation
from hangerdb.pipeline.tables.kinds.products import articles, described, design_of, ends, is_range, names_of, picked
from hangerdb.pipeline.tables.kinds.types import type_of
from hangerdb.pipeline.tables.names import product_name
from hangerdb.pipeline.tables.observations import Entry
from hangerdb.pipeline.tables.vocabulary import terms

HOLES = ("n_h", "n_j", "n_nails", "n_bolt_holes", "bolt_hole_mm")
LENGTHS = ("blank_mm", "width_mm", "height_mm", "joist_flap_mm", "thickness_mm")
MEASURES = frozenset({"width_mm", "width_min_mm", "thickness_mm", "n_h", "description"})
"""A list of sizes has one of these."""
Span = tuple[float, float]


def read(found: Interpretation, context: Context, has_series: bool, reading: Reading) -> None:
    """A record for each size that a table lists."""
    entries, table = found.entries, found.table.number
    quantities = {name for entry in entries for name in entry.cols}
    is_keyed = not quantities.isdisjoint({"model", "size", "blank_mm", "article_numbers", "width_min_mm"})
    is_own = bool(context.outline.sections[table].title) and len(entries) == 1
    if quantities.isdisjoint(MEASURES) or not (is_keyed or is_own or any("model" in e.fields for e in entries)):
        return
    if not has_series and ("article_numbers" not in quantities or "model" in quantities):
        _read_listed(found, context, reading)
        return
    of_type = type_of(found.table, context, reading) if "article_numbers" in quantities else {}
    for entry, name in zip(entries, names_of(entries), strict=True):
        model = {"name": name} if name and "model" in entry.fields else {}
        fields = design_of(entry, found, context, name.text if name and model else "") | picked(entry, *LENGTHS, *HOLES)
        fields |= described(entry)
        if entry.lead.case.get("nailing") == "partial":
            counts = picked(entry, "blank_mm", "n_h", "n_j") | stated(nailing=entry.text("nailing"))
            counts |= stated(label=name.text if name else entry.text("blank_mm") or "?")
            reading.records.append(Record("stated_factors", table, fields | counts | model, entry.remarks))
        elif is_range(entry) or ("blank_mm" in fields and "width_mm" not in fields):
            nominal = {
                each: field
                for each, field in fields.items()
                if "width_min_mm" in entry.fields or each not in ("width_mm", "height_mm")
            }
            heights = (
                ends(entry, "height") if "height_mm" not in nominal else picked(entry, "height_min_mm", "height_max_mm")
            )
            reading.records.append(Record("size_range", table, nominal | ends(entry, "width") | heights, entry.remarks))
        elif fields.keys() >= {"width_mm", "height_mm"}:
            fields = {each: field for each, field in fields.items() if each != "blank_mm" or each in entry.cols}
            reading.records.append(Record("product", table, fields | model | articles(entry) | of_type, entry.remarks))
        else:
            reading.remarks.append(entry.row.unread("The row names no width and height."))


def _read_listed(found: Interpretation, context: Context, reading: Reading) -> None:
    """Sizes by name or by blank, to which other tables give factors or capacities."""
    table, section = found.table.number, context.outline.sections[found.table.number]
    tolerances = next((entry for entry in found.entries if "deviation" in terms(entry.row.fields[0].text)), None)
    entries = [entry for entry in found.entries if not tolerances or entry.row is not tolerances.row]
    is_by_blank = "model" not in entries[0].fields and any("blank" in each.terms for each in entries[0].columns)
    is_detail = (
        {"n_h", "n_j"}.isdisjoint(entries[0].cols)
        if is_by_blank
        else not (ends(entries[0], "width") or "model" in entries[0].fields)
    )
    lettered: set[str] = context.memory.setdefault(("lettered", section), set())
    for entry in entries if is_by_blank and not is_detail and "blank_mm" in entries[0].cols else ():
        _mend_blank(entry, lettered)
    sizes = list(_sizes(entries, found, context, reading))
    is_own_variant = is_detail or not lettered or any(size["label"].text.split("/")[0] in lettered for _, size in sizes)
    for entry, size in sizes:
        if is_by_blank and is_own_variant and section.variant:
            size.setdefault("variant", Field(section.variant))
        if entry.lead.case.get("nailing") == "partial":
            counts = picked(entry, "n_h", "n_j") | stated(nailing="partial")
            reading.records.append(Record("stated_factors", table, size | counts, entry.remarks))
            continue
        lettered.update([size["label"].text] if is_detail and is_by_blank else [])
        own = {
            name: entry.fields[name]
            for name in (*HOLES, "thickness_mm", "depth_mm", "i_p_fl_mm4")
            if name in entry.cols
        }
        own |= {name: key for column in entry.columns for name, key in column.keys.items() if name == "bolt_hole_mm"}
        fields = size | own | ends(entry, "width") | ends(entry, "height") | articles(entry)
        reading.records.append(Record("listed_detail" if is_detail else "listed_size", table, fields, entry.remarks))
        reading.records += dimension_records(entry, size, table, tolerances)


def _mend_blank(entry: Entry, lettered: set[str]) -> None:
    """Replace a blank by the one that both ends of its range fold from, if the dimensions are listed for that."""
    across, up = (
        sorted({n for f in ends(entry, side).values() if (n := number(f.text))}) for side in ("width", "height")
    )
    lengths = {width + 2 * height for width, height in zip(across, reversed(up), strict=False)}
    text, cell = entry.fields["blank_mm"]
    blank, forced = number(text), lengths.pop() if len(lengths) == 1 and len(across) == len(up) else None
    if blank and forced and abs(forced - blank) > SLACK_MM and f"{forced:g}" in lettered:
        evidence = f"The row's widths and heights give a blank of {forced:g} by H = (blank − B)/2."
        entry.fields["blank_mm"] = Field(f"{forced:g}", cell)
        entry.remarks.append(Remark("wrong_blank_label", evidence, fields=("label", "blank_mm", "name"), printed=text))


def _sizes(
    entries: list[Entry], found: Interpretation, context: Context, reading: Reading
) -> Iterator[tuple[Entry, dict[str, Field]]]:
    """Each size with its family, variant, label and name. The widths tell rows of one label apart: `380/127`."""
    title, families = context.outline.sections[found.table.number].title, context.outline.families
    blanks = [entry.fields.get("blank_mm") if "blank_mm" in entry.cols else Field(title) for entry in entries]
    keys = [name or blank or Field("") for name, blank in zip(names_of(entries), blanks, strict=True)]
    rows = [
        (product_name(key.text, squeezed=bool(key.cell and key.text[:1].isdigit())), _span(e))
        for key, e in zip(keys, entries, strict=True)
    ]
    uses = Counter(name for name, _ in set(rows))
    for entry, (_, cell), (name, span) in zip(entries, keys, rows, strict=True):
        if not is_filled(name):
            reading.remarks.append(entry.row.unread("The row names no size."))
            continue
        family = context.family_of(name, found.table, tuple(found.titles))
        is_blank, band = name[0].isdigit() and "model" not in entry.fields, None
        label = families.size_in(name)
        label = label.removesuffix(family) if is_blank else label
        if span and uses[name] > 1 and span[0] == span[1]:
            label = f"{label}/{span[0]:g}"
        elif span and uses[name] > 1 and (not is_blank or _has_other_range(name, span, rows)):
            band = f"{span[0]:g}-{span[1]:g}"
        fields = stated(family=family, variant=band) | {"label": Field(label, cell)}
        if is_blank:
            fields["blank_mm"] = Field(name, cell) if number(name) else Field(f"{first_number(name):g}", cell)
        elif "model" in entry.fields:
            fields |= picked(entry, "blank_mm") if "blank_mm" in entry.cols else {}
        yield entry, fields | {"name": Field(f"{family}{label}" if is_blank else name, cell)}


def _span(entry: Entry) -> Span | None:
    spans = [span for field in ends(entry, "width").values() if (span := parse_range(field.text))]
    return (min(span.low for span in spans), max(span.high for span in spans)) if spans else None


def _has_other_range(name: str, span: Span, rows: list[tuple[str, Span | None]]) -> bool:
    return any(other == name and own and own != span and own[0] < own[1] for other, own in rows)


def dimension_records(entry: Entry, size: dict[str, Field], table: int, tolerances: Entry | None) -> list[Record]:
    """A dimension for each filled cell under a letter, or under a label that names no quantity."""
    keys = {name: size[name] for name in ("family", "variant") if name in size} | {"size": size["name"]}
    records = []
    for col, (column, (text, cell)) in enumerate(zip(entry.columns, entry.row.fields, strict=True)):
        is_size = column.is_lettered and (column.quantity or "").startswith(("width", "height"))
        if not (is_size or column.quantity in (None, "unused")) or not text or is_dash(text) or not column.symbol:
            continue
        if entry.lead.is_across or column.keys:
            continue
        fields = keys | {"symbol": Field(column.symbol), "printed": Field(bare(text), cell)}
        if re.fullmatch(r"[A-Z]\d?", column.symbol) and number(text) is not None:
            fields["value_mm"] = Field(text, cell)
        if tolerances:
            fields["tolerance"] = tolerances.row.fields[col]
        records.append(Record("dimensions", table, fields))
    return records
