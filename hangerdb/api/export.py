"""`hangerdb.export`."""

import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, product
from pathlib import Path
from typing import Any

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.catalogue.language import Language, language_for
from hangerdb.warehouse.catalogue.loads import Loads
from hangerdb.warehouse.catalogue.sizes import Entry, entries
from hangerdb.warehouse.catalogue.tables import catalogue_tables
from hangerdb.warehouse.connection import Database, Warehouse, opened
from hangerdb.warehouse.design import Conditions
from hangerdb.warehouse.design.demand import joist_length
from hangerdb.warehouse.export.catalogue import MakersCatalogue
from hangerdb.warehouse.export.findings import findings_sheet
from hangerdb.warehouse.export.load_table import LoadTable, load_sheets
from hangerdb.warehouse.export.locales import dialect_for
from hangerdb.warehouse.export.scope import Scope, scopes
from hangerdb.warehouse.export.sheets import data_sheets, documents_sheet, product_sheets
from hangerdb.warehouse.export.writer import FORMATS, Contents, ExportedFolder, write_folders
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.warehouse.names.lookup import labelled

Names = str | Iterable[str] | None
"""One name, several, or None for the default."""


def export(
    directory: str | os.PathLike[str],
    *,
    manufacturer: Names = None,
    eta: Names = None,
    family: Names = None,
    timber: Names = None,
    fastener: Names = None,
    widths: Iterable[float] = (),
    listed_only: bool = False,
    design: bool = False,
    format: str = "csv",
    locale: str | None = None,
    force: bool = False,
    db: Database = None,
    **conditions: Any,
) -> list[ExportedFolder]:
    """Write one folder per manufacturer: its catalogue, load table, data, findings and a Frictionless descriptor.

    The load table has rows for each `timber` and `fastener`, under the other `conditions` (fields of Conditions), and
    for size ranges at the given `widths`, or with `listed_only` just for the sizes that the ETA or the maker lists.
    `design` adds design values. The format `pdf` is the catalogue alone.
    If anything fails, no folder changes. `force` replaces files that the user has edited or put there.
    """
    if format not in FORMATS:
        raise UsageError(f"unknown format {format!r}. Known: {', '.join(FORMATS)}.")
    dialect = dialect_for(locale)
    say = language_for(locale, dialect.decimal)
    fasteners: Sequence[str | None] = _names(fastener)
    pairs = product(_names(timber) or ["C24"], fasteners or [None])
    table = LoadTable(
        tuple(dict.fromkeys(Conditions(timber=one, fastener=other, **conditions) for one, other in pairs)),
        tuple(sorted({joist_length("width", width) for width in widths})),
        design,
        listed_only,
    )
    if listed_only and table.widths:
        raise UsageError("--widths is for the sizes within ranges, which --listed-only leaves out: give one of the two")
    with opened(db) as warehouse:
        chosen = scopes(warehouse, _names(manufacturer), _names(eta), _names(family))
        contents = list(_contents(warehouse, chosen, table, say, any_timber=timber is None))
    return write_folders(Path(directory), contents, format, dialect, force)


def _names(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(dict.fromkeys(names or ()))


def _contents(
    warehouse: Warehouse, chosen: Sequence[Scope], table: LoadTable, say: Language, any_timber: bool
) -> Iterator[Contents]:
    """The capacities of all makers are calculated together: each query takes a while to plan."""
    sizes = [_sizes(warehouse, scope, table) for scope in chosen]
    everything = list(chain.from_iterable(sizes))
    loads = Loads(warehouse)
    loads.rows(product(everything, table.conditions))
    tables = catalogue_tables(warehouse, loads, everything, table.conditions, any_timber=any_timber)
    for scope, own in zip(chosen, sizes, strict=True):
        load_table, requirements = load_sheets(loads, own, table)
        data, findings = data_sheets(warehouse, scope), findings_sheet(warehouse, scope)
        catalogue = MakersCatalogue(scope, [one for one in tables if one.doc_id in scope.doc_ids], say, table.design)
        sheets = [load_table, *data, findings, documents_sheet(scope), requirements, *product_sheets(warehouse, scope)]
        yield Contents(scope, sheets, table.assumptions, catalogue)


def _sizes(warehouse: Warehouse, scope: Scope, table: LoadTable) -> list[Entry]:
    catalogue = catalogue_of(warehouse)
    return [
        entry
        for entry in entries(warehouse, scope.doc_ids, table.widths)
        if not scope.families or entry.hanger.family in scope.families
        if not table.listed_only or labelled(catalogue, entry.size).listed
    ]
