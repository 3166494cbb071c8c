"""Joist hanger ETAs as one checked DuckDB warehouse, and the capacities that follow from it.

Each command is a function of the same name. Names are imported when first used, so that a query does not wait for
pandas and the PDF libraries.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_EXPORTS = {
    "hangerdb.api.add": ("AddResult", "add"),
    "hangerdb.api.build": ("BuildResult", "build"),
    "hangerdb.api.capacity": ("Capacities", "capacity"),
    "hangerdb.api.check": ("CheckedRow", "ScheduleCheck", "check"),
    "hangerdb.api.diff": ("Diff", "diff"),
    "hangerdb.api.export": ("export",),
    "hangerdb.api.findings": ("findings",),
    "hangerdb.api.schema": ("schema",),
    "hangerdb.api.select": ("Choice", "Selection", "select"),
    "hangerdb.api.serve": ("serve",),
    "hangerdb.api.sql": ("sql",),
    "hangerdb.api.tables": ("tables",),
    "hangerdb.api.verify": ("verify",),
    "pipeline.errors": ("HangerdbError", "ProfileError", "SourceError", "UsageError"),
    "warehouse.connection": ("Warehouse",),
    "warehouse.design": ("Capacity", "Conditions", "Input", "Outcome", "Term"),
    "warehouse.diff.changes": ("Change",),
    "warehouse.export.writer": ("ExportedFolder",),
    "warehouse.findings": ("Finding",),
    "warehouse.summary": ("DocumentSummary",),
}
_HOMES = {name: module for module, names in _EXPORTS.items() for name in names}

if TYPE_CHECKING:
    from hangerdb.api.add import AddResult as AddResult
    from hangerdb.api.add import add as add
    from hangerdb.api.build import BuildResult as BuildResult
    from hangerdb.api.build import build as build
    from hangerdb.api.capacity import Capacities as Capacities
    from hangerdb.api.capacity import capacity as capacity
    from hangerdb.api.check import CheckedRow as CheckedRow
    from hangerdb.api.check import ScheduleCheck as ScheduleCheck
    from hangerdb.api.check import check as check
    from hangerdb.api.diff import Diff as Diff
    from hangerdb.api.diff import diff as diff
    from hangerdb.api.export import export as export
    from hangerdb.api.findings import findings as findings
    from hangerdb.api.schema import schema as schema
    from hangerdb.api.select import Choice as Choice
    from hangerdb.api.select import Selection as Selection
    from hangerdb.api.select import select as select
    from hangerdb.api.serve import serve as serve
    from hangerdb.api.sql import sql as sql
    from hangerdb.api.tables import tables as tables
    from hangerdb.api.verify import verify as verify
    from pipeline.errors import HangerdbError as HangerdbError
    from pipeline.errors import ProfileError as ProfileError
    from pipeline.errors import SourceError as SourceError
    from pipeline.errors import UsageError as UsageError
    from warehouse.connection import Warehouse as Warehouse
    from warehouse.design import Capacity as Capacity
    from warehouse.design import Conditions as Conditions
    from warehouse.design import Input as Input
    from warehouse.design import Outcome as Outcome
    from warehouse.design import Term as Term
    from warehouse.diff.changes import Change as Change
    from warehouse.export.writer import ExportedFolder as ExportedFolder
    from warehouse.findings import Finding as Finding
    from warehouse.summary import DocumentSummary as DocumentSummary
else:
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'hangerdb' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return __all__
