"""`hangerdb.export`."""

import os
from collections.abc import Iterable
from pathlib import Path

from pipeline.errors import UsageError
from warehouse.connection import Database, Warehouse, opened
from warehouse.export.findings import findings_sheet
from warehouse.export.locales import dialect_for
from warehouse.export.scope import Scope, scopes
from warehouse.export.sheets import data_sheets, documents_sheet
from warehouse.export.writer import FORMATS, Contents, ExportedFolder, write_folders

Names = str | Iterable[str] | None
"""One name, several, or None for the default."""


def export(
    directory: str | os.PathLike[str],
    *,
    manufacturer: Names = None,
    eta: Names = None,
    family: Names = None,
    format: str = "csv",
    locale: str | None = None,
    force: bool = False,
    db: Database = None,
) -> list[ExportedFolder]:
    """Write one folder per manufacturer: its data, load table, findings and a Frictionless descriptor.

    If anything fails, no folder changes. `force` replaces files that no earlier export wrote.
    """
    if format not in FORMATS:
        raise UsageError(f"unknown format {format!r}. Known: {', '.join(FORMATS)}.")
    dialect = dialect_for(locale)
    with opened(db) as warehouse:
        chosen = scopes(warehouse, _names(manufacturer), _names(eta), _names(family))
        contents = [_contents(warehouse, scope) for scope in chosen]
    return write_folders(Path(directory), contents, format, dialect, force)


def _names(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(dict.fromkeys(names or ()))


def _contents(warehouse: Warehouse, scope: Scope) -> Contents:
    sheets = [*data_sheets(warehouse, scope), findings_sheet(warehouse, scope), documents_sheet(scope)]
    return Contents(scope, sheets, {})
