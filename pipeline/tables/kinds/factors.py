"""Form factors: a series by width, or statements that hold for a whole size."""

from collections import Counter
from collections.abc import Iterator

from hangerdb.pipeline.numbers import bare, first_number, is_dash, number, show
from hangerdb.pipeline.records import Field, Record, Remark
from hangerdb.pipeline.tables.cells import FIGURES, form_of, is_filled, nail_count, stated
from hangerdb.pipeline.tables.context import Context, Reading
from hangerdb.pipeline.tables.interpreter import Interpretation
from hangerdb.pipeline.tables.kinds.products import articles, design_of, ends, is_range, names_of, picked
from hangerdb.pipeline.tables.kinds.sizes import dimension_records
from hangerdb.pipeline.tables.names import product_name
from hangerdb.pipeline.tables.observations import Entry
from hangerdb.pipeline.tables.quantities import FACTORS
from hangerdb.pipeline.tables.sections import variant_in

SIZES = ("blank_mm", "width_mm", "height_mm", "joist_flap_mm", "thickness_mm")
OF_SERIES = frozenset({*SIZES, "n_h", "n_j", "k_h1", "k_h2", "e1_mm", "e2_mm", "e_j0_mm"})
REPEATED = Remark("repeated_rows", "The row repeats an earlier one in every cell, and is loaded once.", None)
NO_NAILING = Remark("nailing_not_stated", "The table names no nailing; it is taken to be for all holes filled.", None)
NO_BLANK = Remark("blank_not_stated", "The table names no blank; B + 2H stands for it.", None)


def is_of_series(entry: Entry) -> bool:
    """Whether it gives form factors for one width."""
    is_by_name = "model" in entry.cols and "k_h1" not in entry.cols and "e1_mm" not in entry.cols
    return entry.lead.quantity in FACTORS and "width_mm" in entry.fields and not is_by_name and not is_range(entry)


def counts_by_name(entries: list[Entry], series: list[Entry]) -> dict[tuple[str, str], Entry]:
    """The entries that only count the nails of a name under which another table lists several sizes."""
    names = {entry.text("model") for entry in series if "n_h" not in entry.fields} - {""}
    counting = [
        e for e in entries if e.text("model") in names and e.cols.keys() - {"nailing"} == {"model", "n_h", "n_j"}
    ]
    found = {(entry.text("model"), _nailing(entry)): entry for entry in counting}
    return found if len(found) == len(counting) else {}


def _nailing(entry: Entry) -> str:
    return entry.lead.facts.get("nailing", Field("full")).text


def read_series(entries: list[Entry], found: Interpretation, context: Context, reading: Reading) -> None:
    """A row of `form_factors` for each size and nailing, and a product for each article or name."""
    corner = next(cell for _, cell in entries[0].row.fields if cell)
    blanks = _blanks(entries) if "blank_mm" not in entries[0].fields else {}
    reading.remarks += [(corner, NO_BLANK)] * bool(blanks)
    reading.remarks += [(corner, NO_NAILING)] * any("nailing" not in entry.lead.facts for entry in entries)
    seen: set[object] = context.memory.setdefault("series", set())
    designs: dict[object, dict[str, Field]] = {}
    is_named = not {"model", "article_numbers"}.isdisjoint(entries[0].fields)
    for entry, name in zip(entries, names_of(entries) if is_named else [None] * len(entries), strict=True):
        if all(is_dash(entry.fields[each].text) for each in entry.cols if each in FACTORS):
            continue
        model = name.text if name and "model" in entry.fields else ""
        if (key := (entry.lead, entry.text("thickness_mm"), model)) not in designs:
            designs[key] = design_of(entry, found, context, model)
        size = (entry.text("width_mm"), entry.text("height_mm"))
        fields = {each: field for each, field in entry.fields.items() if each in OF_SERIES} | designs[key]
        fields |= stated(blank_mm=blanks.get(size), nailing=_nailing(entry))
        if counted := context.memory["counts"].get((entry.text("model"), _nailing(entry))):
            fields = picked(counted, "n_h", "n_j") | fields
        printed = frozenset((each, text.replace(",", ".")) for each, (text, _) in fields.items())
        if printed not in seen:
            reading.records.append(Record("form_factors", found.table.number, fields, entry.remarks))
        elif (cell := fields["width_mm"].cell) and (cell, REPEATED) not in reading.remarks[-1:]:
            reading.remarks.append((cell, REPEATED))
        seen.add(printed)
        if name and "height_mm" in fields and (name, size) not in seen:
            product = picked(entry, *SIZES) | designs[key] | articles(entry) | ({"name": name} if model else {})
            reading.records.append(Record("product", found.table.number, product))
            seen.add((name, size))


def _blanks(entries: list[Entry]) -> dict[tuple[str, str], str]:
    """B + 2H of each size, evened out: heights are rounded, and one odd row between equal ones is of their blank.

    Not so if it has other nails than they, or if that blank has another row of its width.
    """
    nails: dict[tuple[str, str], list[str]] = {}
    for entry in entries:
        nails.setdefault((entry.text("width_mm"), entry.text("height_mm")), []).append(entry.text("n_h"))
    sizes = list(nails)
    totals = [b + 2 * h if (b := number(width)) and (h := number(height)) else None for width, height in sizes]
    counts = Counter(filter(None, totals))
    even = [
        total and max((near for near in counts if abs(near - total) <= 1), key=lambda n: (n % 10 == 0, counts[n], -n))
        for total in totals
    ]
    usual, times = Counter(even).most_common(1)[0]
    for index, (above, own, below) in enumerate(zip([None, *even], even, [*even[1:], None], strict=False)):
        meant = usual if 4 * times > 3 * len(even) else above if above and above == below else own
        if own not in (above, below) and meant != own:
            theirs = [size for size, blank in zip(sizes, even, strict=True) if blank == meant]
            is_new_width = all(width != sizes[index][0] for width, _ in theirs)
            is_alike = any(nails[size] == nails[sizes[index]] for size in theirs)
            even[index] = meant if is_new_width and is_alike and (not own or counts[own] < 2) else own
    return {size: show(total) for size, total in zip(sizes, even, strict=True) if total}


def read_statements(entries: list[Entry], found: Interpretation, context: Context, reading: Reading) -> None:
    """Counts and factors for each size and nailing. A table that names no nailing counts every hole."""
    families, number_ = context.outline.families, found.table.number
    for entry, name in _with_group_names(entries, context):
        values = picked(entry, *FACTORS, "e_j0_mm", "height_mm" * ("width_mm" not in entry.cols or is_range(entry)))
        remarks = list(entry.remarks)
        for count, printed in picked(entry, "n_h", "n_j", "n_nails").items():
            values[count], broken = nail_count(printed, count)
            remarks += broken
        if "nailing" in entry.lead.case and not any(
            form_of(values[each].text) in FIGURES for each in values.keys() & entry.cols.keys() - {"height_mm"}
        ):
            continue
        is_effective = "n_j_ef1" in values  # Taken for partial nailing, whose values are the lower.
        values |= stated(nailing=entry.text("nailing") or ("partial" if is_effective else "full"))
        size = _size(entry, name, context)
        if size is None:
            reading.remarks.append(entry.row.unread("The row names no size."))
            continue
        text = f"{name.text} {entry.text('size')}"
        named = families.named_in(name.text or " ".join(cell.text for cell in found.part.titles))
        for family in named if len(named) > 1 else [context.family_of(text.strip(), found.table, tuple(found.titles))]:
            own = size | stated(family=family)
            if "band" in size:
                own |= stated(name=f"{family} {size['band'].text}/{number(entry.text('height_mm')):g}")
                reading.records += _listed_by_height(entry, own, values, number_)
                values.pop("height_mm", None)
            reading.records.append(Record("stated_factors", number_, own | values, remarks))


def _with_group_names(entries: list[Entry], context: Context) -> Iterator[tuple[Entry, Field]]:
    """Each entry with the name beside its group of rows, which ends where the sizes start again."""
    groups: list[tuple[list[Field], list[Entry]]] = [([], [])]
    seen: set[Field] = set()
    last, name = 0.0, Field("")
    for entry in entries:
        own = entry.fields.get("model", Field(""))
        is_grouped = not {"size", "blank_mm", "width_mm"}.isdisjoint(entry.cols)
        is_new = own not in seen and bool(context.outline.families.named_in(own.text) or not is_grouped)
        size = first_number(entry.text("size") or entry.text("blank_mm")) or last
        if size < last or (is_new and groups[-1][0] and own.text != groups[-1][0][0].text):
            groups.append(([], []))
        groups[-1][0].extend([own] * is_new)
        groups[-1][1].append(entry)
        last = size
        seen.add(own)
    for names, members in groups:
        name = names[0] if names else name
        yield from ((entry, name) for entry in members)


def _size(entry: Entry, name: Field, context: Context) -> dict[str, Field] | None:
    """The label by which the tables of sizes know it. Where a name says the size, a blank beside it is its blank."""
    cell = entry.fields["width_mm"].cell if entry.cols.get("width_mm") == entry.cols.get("height_mm", ()) else None
    printed = Field(cell.text, cell) if cell else entry.fields.get("size", name)
    label = context.outline.families.size_in(product_name(printed.text, squeezed=True))
    blank = picked(entry, "blank_mm")
    fields = stated(variant=variant_in(bare(name.text)))
    if is_filled(label) and (label[0].isdigit() or not blank):
        return fields | {"label": Field(label, printed.cell)} | blank
    if is_filled(entry.text("blank_mm")) and (
        "blank_mm" in {*entry.cols, *entry.lead.case} or "k_h1" not in entry.cols
    ):
        return fields | {"label": blank["blank_mm"]}
    if (height := number(entry.text("height_mm"))) and (widths := ends(entry, "width")):
        band = "-".join(dict.fromkeys(bare(field.text).replace(" ", "") for field in widths.values()))
        return stated(variant=f"H={height:g}", label=f"H={height:g}", band=band)
    return None


def _listed_by_height(entry: Entry, size: dict[str, Field], values: dict[str, Field], table: int) -> list[Record]:
    """In a list by height for a band of widths, each height is a size too."""
    dimensions = dimension_records(entry, size, table, None)
    for dimension in dimensions:
        dimension.fields["symbol"] = Field(f"{dimension.fields['symbol'].text} ({values['nailing'].text} nailing)")
    return [Record("listed_size", table, size | ends(entry, "width") | ends(entry, "height")), *dimensions]
