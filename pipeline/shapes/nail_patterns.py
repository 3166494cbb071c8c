"""Hanger | installation | fixing | counts under each kind of nail, for the header's top and face and for the joist."""

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.numbers import number
from hangerdb.pipeline.records import Field, Record, Remark
from hangerdb.pipeline.shapes.base import Context, Reading
from hangerdb.pipeline.shapes.body import Cells, stated
from hangerdb.pipeline.shapes.designations import leading_name, nail_name, product_name
from hangerdb.pipeline.shapes.listing import Listing, field_of, listing_shape, unread
from hangerdb.pipeline.shapes.vocabulary import one_of

NAME = "nail_patterns"


def knows(listing: Listing) -> bool:
    """Counts for top and face, by installation."""
    return listing.terms >= {"installation", "top", "face"}


def read(listing: Listing, context: Context) -> Reading:
    """A pattern for each row. Hanger and installation are printed once for the rows that share them."""
    above: dict[str, Field] = {}
    reading = Reading()
    for row in listing.body:
        if name := product_name(row[0].text):
            family = next(iter(listing.outline.families.named_in(name)), None) or leading_name(name)
            above = stated(family=family, variant=name if name != family else None, installation="standard")
        above |= _choice(row, "installation", "standard", "underslung")
        header, joist = _counts(listing, row, "header"), _counts(listing, row, "joist")
        placed = len(header) + len(joist) == sum(bool(number(cell.text)) for cell in row)
        if "family" not in above or not placed or len({nail.text for nail, _ in header}) != 1 or len(joist) > 1:
            reading.remarks.append(unread(row, "The row does not give one hanger one kind of nail for each member."))
            continue
        fields = above | {"header_nail": header[0][0], "n_top": Field("0"), "n_face": Field("0"), "n_joist": Field("")}
        fields |= {
            "n_top" if "top" in listing.column_terms[cell.col] else "n_face": field_of(cell) for _, cell in header
        }
        for nail, cell in joist:
            fields |= {"joist_nail": nail, "n_joist": field_of(cell)}
        fixing, remarks = _fixing(row, bool(number(fields["n_top"].text)))
        reading.records.append(Record(NAME, listing.table.number, fields | fixing, remarks))
    return reading


def _choice(row: Cells, name: str, *choices: str) -> dict[str, Field]:
    return next(({name: Field(choice, cell)} for cell in row[1:] if (choice := one_of(cell.text, *choices))), {})


def _counts(listing: Listing, row: Cells, member: str) -> list[tuple[Field, Cell]]:
    """The nail and the cell of each count for that member."""
    return [
        (Field(nail, label), row[col])
        for col in listing.columns(member)
        for label in listing.headings[col].cells
        if (nail := nail_name(label.text)) and number(row[col].text)
    ]


def _fixing(row: Cells, has_top_nails: bool) -> tuple[dict[str, Field], list[Remark]]:
    """Only a strap that is wrapped over the header can be nailed to its top, and it must be."""
    fixing = "wrap_over" if has_top_nails else "face_fix"
    printed = _choice(row, "fixing", "face_fix", "wrap_over").get("fixing", Field(""))
    evidence = f"The row has {'' if has_top_nails else 'no '}nails in the header's top, which makes it {fixing}."
    remarks = [] if printed.text == fixing else [Remark("fixing_against_nails", evidence, fields=("fixing",))]
    return {"fixing": Field(fixing, printed.cell)}, remarks


SHAPE = listing_shape(NAME, knows, read)
