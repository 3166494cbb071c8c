"""Capacities that an ETA prints as numbers: by model, direction, nailing, fastener and timber."""

import re
from collections.abc import Iterator
from itertools import product

from hangerdb.pipeline.numbers import first_number, number
from hangerdb.pipeline.records import Field, Record, Remark
from hangerdb.pipeline.tables.cells import form_of, nail_count, stated
from hangerdb.pipeline.tables.context import Context, Reading
from hangerdb.pipeline.tables.interpreter import Interpretation
from hangerdb.pipeline.tables.kinds.products import articles, design_of, ends, names_of, picked, size_text
from hangerdb.pipeline.tables.kinds.types import SIZED, type_records, types_in
from hangerdb.pipeline.tables.labels import SEVERAL, read_label
from hangerdb.pipeline.tables.names import NAIL_SIZE, nail_name, names_in, product_name
from hangerdb.pipeline.tables.observations import Entry
from hangerdb.pipeline.tables.quantities import CAPACITY

_OTHER_PRODUCT = re.compile(r"[a-z]+ ([A-Z]{2}.*)")


def is_meant(found: Interpretation) -> bool:
    """Whether a table has a caption or a column that is meant for capacities, understood or not."""
    is_announced = any("force unit" in label.facts for label in found.around[:1])
    return is_announced or any(meaning.quantity == CAPACITY for line in found.observations[:40] for meaning, _ in line)


def read(entries: list[Entry], found: Interpretation, context: Context, reading: Reading) -> None:
    """A record for each value, and for each direction, timber and fastener that it holds for."""
    table, types = found.table, _types(found, context)
    entries = _with_second_fasteners(entries)
    nailings = _nailings(entries)
    has_weight = any(entry.text("direction") in ("down", "up") for entry in entries)
    for entry, name in zip(entries, names_of(entries), strict=True):
        value = entry.fields[CAPACITY]
        other = _OTHER_PRODUCT.fullmatch(value.text)
        if not other and (form_of(value.text) == "dash" or not re.search(r"\d|^$", value.text)):
            continue
        models = _models(entry, name, types, found, context) if name or has_weight or size_text(entry) else []
        if not models:
            reading.remarks.append(entry.row.unread("Nothing says for which hanger the capacity holds."))
            continue
        fields, remarks = _fastening(entry)
        fields |= {"same_as": Field(product_name(other[1]), value.cell)} if other else {CAPACITY: value}
        fields |= ends(entry, "width") | ends(entry, "height") | picked(entry, "density_kg_m3", "depth_mm")
        fields |= stated(nailing=nailings.get(entry.lead) or _said(entry, "nailing"), duration=_said(entry, "duration"))
        fields |= stated(support=_said(entry, "support") or ("timber" if entry.lead in nailings else None))
        fields |= {each: entry.fields[each] for each in ("thickness_mm", "blank_mm") if each in entry.cols}
        remarks += [*entry.remarks, *_footnotes(entry, found, context)]
        directions, timbers = (_said(entry, each).split(SEVERAL) for each in ("direction", "timber"))
        for model, direction, timber, fastener in product(models, directions, timbers, _fasteners(entry)):
            case = stated(direction=direction, timber=timber, fastener=fastener)
            reading.records.append(Record("capacity", table.number, fields | case | model, remarks))
    for each in types if reading.records and all(map(SIZED.fullmatch, types)) else ():
        family = {name: each for name, each in reading.records[-1].fields.items() if name in ("family", "flanges")}
        reading.records += [Record("type", table.number, family | fields) for fields in type_records(each)]


def _said(entry: Entry, name: str) -> str:
    """What the labels say, or the cell of a row or column that is headed so."""
    if name in entry.lead.case or name not in entry.cols:
        return entry.lead.facts.get(name, Field("")).text
    return read_label(f"{entry.text(name)} {name}").facts.get(name, "")


def _types(found: Interpretation, context: Context) -> list[str]:
    """The hangers that the nearest label names, else the one of the section."""
    labels = [title for title in found.titles if title not in found.table.headings]
    title = context.outline.sections[found.table.number].title
    named = [*map(types_in, labels), [title] if title else [], *map(types_in, reversed(found.table.headings))]
    return next(filter(None, named), [])


def _models(
    entry: Entry, name: Field | None, types: list[str], found: Interpretation, context: Context
) -> list[dict[str, Field]]:
    """The products that an entry is for: by its own name, by its size, or by the labels around its table."""
    size = size_text(entry)
    if name or (is_sized := "x" in size) or not types:
        design = design_of(entry, found, context, name.text if name else "")
        design.pop("variant", None)
        if name:
            design |= articles(entry) if name.text != entry.text("article_numbers") else {}
            names = names_in(name.text) if context.reads_prose else [name.text]
            return [design | {"model": Field(each, name.cell)} for each in names]
        stem = types[0] if len(types) == 1 else design["family"].text
        return [design | stated(model=stem if re.search(r"\d[x/]\d", stem) else f"{stem} {size}")] if is_sized else []
    if all(map(SIZED.fullmatch, types)):
        return [design_of(entry, found, context) | stated(type=";".join(types))]
    return [stated(family=context.family_of(each, found.table), model=each) for each in types]


def _fastening(entry: Entry) -> tuple[dict[str, Field], list[Remark]]:
    """The numbers of fasteners. A cell may name the fastener after its count: `4 bolts Ø12`, `12 - 4,0x50`."""
    fields, remarks = {}, []
    for name, printed in picked(entry, "n_h", "n_j", "n_nails", "n_bolts").items():
        fields[name], broken = nail_count(printed, name)
        remarks += broken
        if form_of(fields[name].text) in ("word", "size") and (count := first_number(printed.text)):
            fields[name] = Field(f"{count:g}", printed.cell)
    if "bolt" in read_label(entry.text("fastener")).terms and "n_h" in fields:
        fields["n_bolts"] = fields.pop("n_h")
    return fields, remarks


def _fasteners(entry: Entry) -> list[str]:
    """`4.0x50`, `3.75x30 ST` or `5.0x40 screw`. One of another kind keeps its own words: `SDS 6.35x63`."""
    own, said = entry.text("fastener") if "fastener" in entry.cols else "", _said(entry, "fastener")
    if len(entry.cols.get("fastener", ())) > 1 and ("+" in own or not read_label(own).terms & {"nail", "screw"}):
        return [NAIL_SIZE.sub(lambda size: str(nail_name(size[0])), re.sub(r"\bCNA", "", own))]
    counted = [entry.text(name) for name in ("n_j", "n_h")]
    counted += [
        cell.text for name in ("n_j", "n_h") for col in entry.cols.get(name, ()) for cell in entry.columns[col].cells
    ]
    beside = [each for text in counted if (each := read_label(re.sub(r"^\d+ ?[x×] ", "", text)).facts.get("fastener"))]
    if beside and "fastener" not in entry.lead.case and not entry.lead.case.get("fastener kind"):
        said = max(beside, key=lambda name: number(re.split("[x ]", name)[1]) or 0)
    kind = " screw" * (entry.text("fastener kind") == "screw")
    if length := number(entry.text("nail_length")):
        diameter = number(entry.text("nail_diameter")) or first_number(said)
        return [f"{diameter}x{length:g}{kind}" if diameter else f"{length:g} mm{kind}"]
    return (said or kind.strip()).split(SEVERAL)


def _with_second_fasteners(entries: list[Entry]) -> list[Entry]:
    """A row that names another fastener and has no value of its own adds that fastener to the row above."""
    kept: list[Entry] = []
    for entry in entries:
        value, above = entry.fields[CAPACITY], kept[-1] if kept else None
        is_added = above and "model" not in entry.fields and "fastener" in entry.cols and entry.row is not above.row
        if above and is_added and (not value.text or value.cell == above.fields[CAPACITY].cell):
            above.fields |= {name: field for name, field in picked(entry, "n_h", "n_j").items() if number(field.text)}
            above.fields["fastener"] = Field(f"{above.text('fastener')} + {entry.text('fastener')}")
        else:
            kept.append(entry)
    return kept


def _nailings(entries: list[Entry]) -> dict[object, str]:
    """Where columns only count their nails: of two on one support, that with more is full nailing, as is a lone one."""
    counted = {entry.lead for entry in entries if "n_nails" in entry.lead.case and "nailing" not in entry.lead.facts}
    named: dict[object, str] = {}
    for lead in counted:
        rivals = [
            each for each in counted if all(each.case.get(n) == lead.case.get(n) for n in ("direction", "support"))
        ]
        nails = {int(each.case["n_nails"]) for each in rivals}
        if len(nails) <= 2:
            named[lead] = "full" if int(lead.case["n_nails"]) == max(nails) else "partial"
    return named


def _footnotes(entry: Entry, found: Interpretation, context: Context) -> Iterator[Remark]:
    """A footnote on a value is told with it. One that states another condition, or none that is known, is a doubt."""
    cell = entry.fields[CAPACITY].cell
    for mark, note in context.marked(cell.text, found.table) if cell else ():
        said = {
            n: v
            for n, v in read_label(note).facts.items()
            if n in ("direction", "nailing", "fastener", "timber", "basis")
        }
        differs = any(_said(entry, name) not in value.split(SEVERAL) for name, value in said.items())
        yield Remark("footnote", f"Footnote {mark}: {note}", "suspect" if differs else None, (CAPACITY,))
