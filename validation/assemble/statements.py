"""Find the sizes that each row of nail counts, k_H,2 or n_J,ef is for."""

from difflib import SequenceMatcher

from hangerdb.pipeline.numbers import size_key
from hangerdb.pipeline.profile.families import Borrowed
from hangerdb.validation.assemble.repeats import with_finding
from hangerdb.validation.assemble.sizes import Size, Sizes, picked
from hangerdb.validation.rows import Finding, Row, Rows

COUNTS = ("n_h", "n_j")
LENT: dict[Borrowed, str] = {"k_h1": "k_h1", "k_h2": "k_h2", "n_j_ef": "n_j_ef1"}
"""The field by which a statement is known for what a profile borrows."""
MOST_AGREE = 0.8


def attach_statements(rows: Rows, sizes: Sizes) -> None:
    """Give each statement to the sizes that it names. One that names none is reported."""
    by_family: dict[str, list[Row]] = {}
    for statement in rows.of("stated_factors"):
        by_family.setdefault(statement.get("family"), []).append(statement)
    for family, statements in by_family.items():
        _note_misspelt(statements, sizes.of(family))
        for statement in _attach(statements, sizes.of(family)):
            evidence = f"No table lists a size {statement.get('label')} of {family}, so its factors serve no hanger."
            statement.add_finding("label", Finding("unmatched_row", evidence, "missing"))
    for family in sizes.families:
        for what, field in LENT.items():
            if not any(field in own.values for own in by_family.get(family, ())):
                lent = by_family.get(sizes.lender(family, what) or "", [])
                _attach([statement for statement in lent if field in statement.values], sizes.of(family))


def _attach(statements: list[Row], sizes: list[Size]) -> list[Row]:
    """The statements that are left over."""
    variants = {variant: _stated_as(variant, statements, sizes) for variant in {s.first.get("variant") for s in sizes}}
    left = []
    for statement in statements:
        variant = statement.get("variant")
        found = [
            size
            for size in _named(statement, sizes)
            if variant is None or variants[size.first.get("variant")] in (None, variant)
        ]
        for size in found:
            size.statements.append(_for(size, statement))
        left += [] if found else [statement]
    return left


def _named(statement: Row, sizes: list[Size]) -> list[Size]:
    key, band = size_key(statement.get("label") or ""), statement.get("band")
    named = (size for size in sizes if key == size.key or (size.other_label and key == size_key(size.other_label)))
    return [size for size in named if band in (None, size.first.get("band"))]


def _stated_as(variant: str | None, statements: list[Row], sizes: list[Size]) -> str | None:
    """What the statements call a variant: its own name, unless its holes are clearly those stated under another."""
    own = [size for size in sizes if size.first.get("variant") == variant]
    agreeing: dict[str, list[bool]] = {}
    for statement in statements if variant else ():
        if statement.get("variant") and statement.get("nailing") == "full":
            agreeing.setdefault(statement.get("variant"), []).extend(
                size.first.get(name) == statement.get(name)
                for size in _named(statement, own)
                for name in COUNTS
                if size.first.get(name) and statement.get(name)
            )
    share = {name: sum(votes) / len(votes) for name, votes in agreeing.items() if votes}
    best = max(share, key=share.__getitem__, default=None)
    return best if best and share[best] >= MOST_AGREE and share.get(variant or "", 0) <= 0.5 else variant


def _for(size: Size, statement: Row) -> Row:
    """The statement as the size holds it. Where it stands under another variant's name, its factors say so."""
    stated, own = statement.get("variant"), size.first.get("variant")
    if None in (stated, own) or stated == own:
        return statement
    evidence = f"The rows headed {stated} have the nail counts of blank {own}, and are used for it."
    finding = Finding("variant_by_nail_count", evidence)
    factors = picked(statement, "k_h2", "n_j_ef1", "n_j_ef2")
    marked = {name: with_finding(value, finding) for name, value in factors.items()}
    return Row(statement.kind, statement.table, statement.values | marked)


def _note_misspelt(statements: list[Row], sizes: list[Size]) -> None:
    """An unknown name is that of the one size without statements that is spelt alike and has its counts and height."""
    unknown = [statement for statement in statements if not _named(statement, sizes)]
    stated = {size for statement in statements for size in _named(statement, sizes)} if unknown else set(sizes)
    for statement in unknown:
        label = statement.get("label") or ""
        same = (size for size in sizes if size not in stated and _is_same_product(statement, size))
        alike = [size for size in same if SequenceMatcher(None, label, size.label).ratio() >= MOST_AGREE]
        if len(alike) == 1:
            alike[0].other_label = label
            name = alike[0].first.get("name")
            evidence = f"The row has the height and nail counts of {name}, which has no other row."
            finding = Finding(
                "name_differs", evidence, "repaired", suggestion=name, cell=statement.values["label"].cell
            )
            for other in (row for row in unknown if row.get("label") == label):
                for factor in picked(other, "k_h1", "k_h2"):
                    other.add_finding(factor, finding)


def _is_same_product(statement: Row, size: Size) -> bool:
    pairs = [(statement.get(name), size.first.get(name)) for name in COUNTS]
    pairs.append((statement.get("height_mm"), size.first.get("height_min_mm")))
    return all(ours is not None and ours == theirs for ours, theirs in pairs)
