"""What the equations of some hangers need besides: strap parameters, and an ETA's own nail values and factors."""

from hangerdb.pipeline.records import Field, Record
from hangerdb.pipeline.tables.cells import stated
from hangerdb.pipeline.tables.context import Context, Reading
from hangerdb.pipeline.tables.interpreter import Interpretation
from hangerdb.pipeline.tables.kinds.products import picked
from hangerdb.pipeline.tables.names import nail_name, product_name
from hangerdb.pipeline.tables.observations import Entry

STRAP = (
    *("width_mm", "height_mm", "seat_mm", "c_mm", "l_mm", "l_eff_mm", "s_mm", "b_eff_mm", "arm_mm", "e_mm"),
    *("c_hor_mm", "k_ef", "d"),
)


def kind_of(quantities: set[str], entries: list[Entry]) -> str | None:
    """The table that such entries fill, if they are of one of these."""
    if quantities >= {"k_ef", "c_hor_mm", "arm_mm"}:
        return "strap_parameters"
    if quantities >= {"f_ax_n", "f_v_n", "timber", "thickness_mm"}:
        return "nail_capacities"
    return "nail_factors" if "k_j_ef" in quantities and entries else None


def read(kind: str, found: Interpretation, context: Context, reading: Reading) -> None:
    """A record for each row."""
    named = context.outline.families.named_in(
        found.titles[0] if found.titles[:1] != [*found.table.headings[-1:]] else ""
    )
    for entry in found.entries:
        if kind == "strap_parameters":
            fields = _strap(entry, found, context)
        else:
            fields = _nail(entry)
            fields |= stated(family=named[0]) if fields and len(named) == 1 and kind == "nail_capacities" else {}
        if fields:
            reading.records.append(Record(kind, found.table.number, fields, entry.remarks))
        else:
            reading.remarks.append(entry.row.unread("The row names no model, nail or timber class."))


def _strap(entry: Entry, found: Interpretation, context: Context) -> dict[str, Field]:
    """One n_eff holds for both kinds of nail."""
    text, cell = entry.fields.get("model", Field(""))
    if not (model := product_name(text)):
        return {}
    family = next(iter(context.outline.families.named_in(model)), None) or context.family_of(model, found.table)
    fields = (
        dict.fromkeys(STRAP, Field("")) | picked(entry, *STRAP) | {"t_mm": entry.fields.get("thickness_mm", Field(""))}
    )
    for name, own in (("n_eff_smooth", "n_eff_smooth"), ("n_eff_ring", "n_eff_threaded")):
        if printed := entry.fields.get(own) or entry.fields.get("n_eff"):
            fields[name] = printed
    return stated(family=family) | {"model": Field(model, cell)} | fields


def _nail(entry: Entry) -> dict[str, Field]:
    text, cell = entry.row.fields[0]
    if not (nail := nail_name(text, with_shank=True)) or ("timber" in entry.cols and not entry.text("timber")):
        return {}
    names = {
        "thickness_mm": "plate_mm",
        **{name: name for name in ("timber", "density_kg_m3", "f_ax_n", "f_v_n", "k_j_ef")},
    }
    return {"nail": Field(nail, cell)} | {names[name]: entry.fields[name] for name in entry.cols if name in names}
