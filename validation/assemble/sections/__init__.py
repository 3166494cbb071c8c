"""Join the tables of an ETA that gives each product a section: sizes, counts, factors and tested values."""

from hangerdb.pipeline.profile import Profile
from hangerdb.validation.assemble.sections import fire, repeats, straps, tested
from hangerdb.validation.assemble.sections.columns import attach_columns
from hangerdb.validation.assemble.sections.factors import add_factors
from hangerdb.validation.assemble.sections.hangers import finished
from hangerdb.validation.assemble.sections.sizes import Sizes
from hangerdb.validation.assemble.sections.statements import attach_statements
from hangerdb.validation.rows import Row, Rows
from hangerdb.validation.schemas import DATA_TABLES

AS_LISTED = ("dimensions", "nail_capacities", "nail_factors", "nail_patterns", "strap_parameters")
"""Tables whose rows the shapes give whole."""


def assemble(rows: Rows, profile: Profile | None) -> None:
    """Add the warehouse's rows for what the shapes of such an ETA have read."""
    straps.match_nails(rows)
    for kind in AS_LISTED:
        repeats.drop_repeats(rows, kind)
    fasteners = (Row("fasteners", row.table, row.values) for row in rows.of("family_fastener"))
    rows.of("fasteners").extend(repeats.once(fasteners, DATA_TABLES["fasteners"].keys, findings=[]))
    sizes = Sizes(rows, profile.families if profile else {})
    attach_columns(rows, sizes)
    attach_statements(rows, sizes)
    add_factors(rows, sizes)
    hangers = [hanger for size in sizes for hanger in size.hangers]
    tested.add_tested(rows, hangers)
    straps.add_straps(rows, hangers)
    fire.add_fire(rows, sizes)
    rows.of("hangers").extend(finished(rows, hangers, sizes.families))
