"""Hanger | installation | fixing | counts under each kind of nail, for the header's top and face and for the joist."""

from hangerdb.pipeline.model import Cell, RawTable
from hangerdb.pipeline.numbers import number
from hangerdb.pipeline.records import Field, Record, Remark
from hangerdb.pipeline.tables.cells import Cells, field_of, stated, unread
from hangerdb.pipeline.tables.context import Context, Reading
from hangerdb.pipeline.tables.layout import labels_of, layout_of
from hangerdb.pipeline.tables.mending.regroup import Regrouping
from hangerdb.pipeline.tables.names import leading_name, nail_name, product_name
from hangerdb.pipeline.tables.vocabulary import one_of, terms

NAME = "nail_patterns"


def read(table: RawTable, context: Context) -> Reading | None:
    """A pattern for each row. Hanger and installation are printed once for the rows that share them."""
    if not frozenset().union(*(terms(c.text) for c in table.cells if c.row < 4)) >= {"installation", "top", "face"}:
        return None
    parts, mended = layout_of(table).parts, Regrouping()
    labels = labels_of(parts[0].header)
    body = mended.unmerged(mended.once([row for part in parts for row in part.body]))
    above: dict[str, Field] = {}
    reading, last = Reading(), None
    for row in mended.rejoined(mended.unshifted(labels, body)):
        if row[0] is not last and (name := product_name(row[0].text, squeezed=True)):
            family = next(iter(context.outline.families.named_in(name)), None) or leading_name(name)
            above = stated(family=family, variant=name if name != family else None, installation="standard")
        last = row[0]
        above |= _choice(row, "installation", "standard", "underslung")
        header, joist = _counts(labels, row, "header"), _counts(labels, row, "joist")
        placed = len(header) + len(joist) == sum(bool(number(cell.text)) for cell in row)
        if "family" not in above or not placed or len({nail.text for nail, _ in header}) != 1 or len(joist) > 1:
            reading.remarks.append(unread(row, "The row does not give one hanger one kind of nail for each member."))
            continue
        fields = above | {"header_nail": header[0][0], "n_top": Field("0"), "n_face": Field("0"), "n_joist": Field("")}
        fields |= {
            "n_top" if "top" in terms(labels[row.index(c)][0].text) else "n_face": field_of(c) for _, c in header
        }
        for nail, cell in joist:
            fields |= {"joist_nail": nail, "n_joist": field_of(cell)}
        fixing, remarks = _fixing(row, bool(number(fields["n_top"].text)))
        reading.records.append(Record(NAME, table.number, fields | fixing, remarks))
    mended.mark(reading)
    return reading


def _choice(row: Cells, name: str, *choices: str) -> dict[str, Field]:
    return next(({name: Field(choice, cell)} for cell in row[1:] if (choice := one_of(cell.text, *choices))), {})


def _counts(labels: list[tuple[Cell, ...]], row: Cells, member: str) -> list[tuple[Field, Cell]]:
    """The nail and the cell of each count for that member."""
    return [
        (Field(nail, label), row[col])
        for col, path in enumerate(labels)
        for label in path
        if member in terms(path[-1].text) and (nail := nail_name(label.text, with_shank=True)) and number(row[col].text)
    ]


def _fixing(row: Cells, has_top_nails: bool) -> tuple[dict[str, Field], list[Remark]]:
    """Only a strap that is wrapped over the header can be nailed to its top, and it must be."""
    fixing = "wrap_over" if has_top_nails else "face_fix"
    printed = _choice(row, "fixing", "face_fix", "wrap_over").get("fixing", Field(""))
    evidence = f"The row has {'' if has_top_nails else 'no '}nails in the header's top, which makes it {fixing}."
    remarks = [] if printed.text == fixing else [Remark("fixing_against_nails", evidence, fields=("fixing",))]
    return {"fixing": Field(fixing, printed.cell)}, remarks
