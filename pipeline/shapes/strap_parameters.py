"""Model | W | H | B | ... | k_ef | d | n_eff: what the equations for strap hangers need."""

from hangerdb.pipeline.records import Field, Record
from hangerdb.pipeline.shapes.base import Context, Reading
from hangerdb.pipeline.shapes.body import stated
from hangerdb.pipeline.shapes.designations import leading_name, product_name
from hangerdb.pipeline.shapes.listing import Listing, fields_of, listing_shape, unread

TERMS = {
    "width_mm": "width",
    "height_mm": "height",
    "seat_mm": "seat",
    "c_mm": "strap_c",
    "l_mm": "flap_width",
    "l_eff_mm": "flap_width_eff",
    "t_mm": "thickness",
    "s_mm": "critical_width",
    "b_eff_mm": "seat_eff",
    "arm_mm": "arm",
    "e_mm": "eccentricity",
    "c_hor_mm": "c_hor",
    "k_ef": "k_ef",
    "d": "divisor",
}


def knows(listing: Listing) -> bool:
    """The symbols that only strap hangers have."""
    return all(len(listing.columns(term)) == 1 for term in ("k_ef", "c_hor", "arm")) and len(listing.headings) > 8


def read(listing: Listing, context: Context) -> Reading:
    """A row for each model, under whichever heading it stands. One n_eff holds for both kinds of nail."""
    columns = {name: listing.column(term) for name, term in TERMS.items()}
    columns["n_eff_smooth"] = listing.column("n_eff", but=("threaded",))
    columns["n_eff_ring"] = listing.column("n_eff", but=("smooth",))
    reading = Reading()
    for row in listing.body:
        model = product_name(row[0].text)
        family = next(iter(listing.outline.families.named_in(model)), None) or leading_name(model)
        if family is None:
            reading.remarks.append(unread(row, "The row names no model."))
            continue
        fields = stated(family=family) | {"model": Field(model, row[0])} | fields_of(row, columns)
        fields |= {name: Field("") for name in TERMS if name not in fields}
        reading.records.append(Record("strap_parameters", listing.table.number, fields))
    return reading


SHAPE = listing_shape("strap_parameters", knows, read, order=28)
