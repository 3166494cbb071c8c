"""Make records of a table's entries. The quantities that an entry has say which kind of record it is."""

from hangerdb.pipeline.tables.context import Context, Reading
from hangerdb.pipeline.tables.interpreter import Interpretation
from hangerdb.pipeline.tables.kinds import capacities, factors, parameters, sizes
from hangerdb.pipeline.tables.quantities import CAPACITY, FACTORS


def records_of(found: Interpretation, context: Context, has_series: bool) -> tuple[str, Reading]:
    """The kind of a table, and its records. `has_series` tells that the document lists form factors by width."""
    reading, entries = Reading(), found.entries
    quantities = {name for entry in entries for name in entry.cols}
    series = [entry for entry in entries if factors.is_of_series(entry)]
    if series:
        factors.read_series(series, found, context, reading)
    if not context.is_about_hangers:
        return "form_factors", reading
    if kind := parameters.kind_of(quantities, entries):
        parameters.read(kind, found, context, reading)
        return kind, reading
    stated = [entry for entry in entries if entry.lead.quantity in FACTORS and not factors.is_of_series(entry)]
    factors.read_statements(stated, found, context, reading)
    if CAPACITY in quantities:
        capacities.read([entry for entry in entries if CAPACITY in entry.cols], found, context, reading)
    if series or stated or CAPACITY in quantities:
        return ("form_factors" if series or stated else "capacities"), reading
    if not any(doubt.choices for doubt in found.doubts if capacities.is_meant(found)):
        sizes.read(found, context, has_series, reading)
    return "sizes", reading
