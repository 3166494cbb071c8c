"""The assembler: join the records of all tables of a document into the warehouse's rows.

First the hangers, each with its form factors; then what is printed for a hanger, such as its capacities.
"""

from hangerdb.pipeline.profile import Profile
from hangerdb.validation.assemble.capacities import add_capacities
from hangerdb.validation.assemble.factors import add_factors
from hangerdb.validation.assemble.fire import add_fire
from hangerdb.validation.assemble.grids import attach_columns
from hangerdb.validation.assemble.hangers import finished
from hangerdb.validation.assemble.repeats import drop_repeats, once
from hangerdb.validation.assemble.series import hangers_of_series
from hangerdb.validation.assemble.sizes import Sizes
from hangerdb.validation.assemble.statements import attach_statements
from hangerdb.validation.assemble.straps import add_straps, match_nails
from hangerdb.validation.assemble.types import hangers_of_types
from hangerdb.validation.rows import Rows
from hangerdb.validation.schemas import DATA_TABLES

AS_LISTED = ("dimensions", "nail_capacities", "nail_factors", "nail_patterns", "strap_parameters")
"""Tables whose rows are read whole."""


def assemble(rows: Rows, profile: Profile | None) -> None:
    """Add the rows of the warehouse's tables, from records of any kind."""
    match_nails(rows)
    for kind in AS_LISTED:
        drop_repeats(rows, kind)
    rows.by_kind["fasteners"] = once(rows.of("fasteners"), DATA_TABLES["fasteners"].keys, findings=[])
    hangers = [*hangers_of_types(rows), *hangers_of_series(rows)]
    sizes = Sizes(rows, profile.families if profile else {})
    attach_columns(rows, sizes)
    attach_statements(rows, sizes)
    add_factors(rows, sizes)
    hangers += [hanger for size in sizes for hanger in size.hangers]
    add_capacities(rows, hangers)
    add_straps(rows, hangers)
    add_fire(rows, sizes)
    rows.of("hangers").extend(finished(rows, hangers, sizes.families))
