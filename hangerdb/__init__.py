"""Joist hanger ETAs as one checked DuckDB warehouse, and the capacities that follow from it.

Each command is a function of the same name. Names are imported when first used, so that a query does not wait for
pandas and the PDF libraries.
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

# Installed, `pipeline`, `validation` and `warehouse` lie inside this package. In a clone they lie beside it.
_HERE = Path(__file__).resolve().parent
if not (_HERE / "pipeline").is_dir():
    __path__ = [str(_HERE), str(_HERE.parent)]

_EXPORTS = {
    "hangerdb.api.add": ("AddResult", "add", "add_products"),
    "hangerdb.api.build": ("BuildResult", "build"),
    "hangerdb.api.capacity": ("Capacities", "capacity"),
    "hangerdb.api.check": ("CheckedRow", "ScheduleCheck", "check"),
    "hangerdb.api.compare": ("ComparedValue", "Comparison", "compare"),
    "hangerdb.api.confirm": ("ConfirmResult", "confirm"),
    "hangerdb.api.diff": ("Diff", "diff"),
    "hangerdb.api.export": ("export",),
    "hangerdb.api.findings": ("findings",),
    "hangerdb.api.remove": ("RemoveResult", "remove"),
    "hangerdb.api.schema": ("schema",),
    "hangerdb.api.select": ("Choice", "Selection", "select"),
    "hangerdb.api.settle": ("Settled", "Settlement", "settle"),
    "hangerdb.api.sql": ("sql",),
    "hangerdb.api.tables": ("tables",),
    "hangerdb.api.verify": ("verify",),
    "hangerdb.pipeline.errors": ("HangerdbError", "ProfileError", "SourceError", "UsageError"),
    "hangerdb.warehouse.connection": ("Warehouse",),
    "hangerdb.warehouse.design": ("Capacity", "Conditions", "Input", "Outcome", "Term"),
    "hangerdb.warehouse.diff.changes": ("Change",),
    "hangerdb.warehouse.diff.causes": ("Cause",),
    "hangerdb.warehouse.diff.agreement": ("FactCheck",),
    "hangerdb.warehouse.diff.wording": ("TextChange",),
    "hangerdb.warehouse.export.writer": ("ExportedFolder",),
    "hangerdb.warehouse.review.findings": ("Finding",),
    "hangerdb.warehouse.build.summary": ("DocumentSummary",),
    "hangerdb.web.serve": ("serve",),
}
_HOMES = {name: module for module, names in _EXPORTS.items() for name in names}

if TYPE_CHECKING:
    from hangerdb.api.add import AddResult as AddResult
    from hangerdb.api.add import add as add
    from hangerdb.api.add import add_products as add_products
    from hangerdb.api.build import BuildResult as BuildResult
    from hangerdb.api.build import build as build
    from hangerdb.api.capacity import Capacities as Capacities
    from hangerdb.api.capacity import capacity as capacity
    from hangerdb.api.check import CheckedRow as CheckedRow
    from hangerdb.api.check import ScheduleCheck as ScheduleCheck
    from hangerdb.api.check import check as check
    from hangerdb.api.compare import ComparedValue as ComparedValue
    from hangerdb.api.compare import Comparison as Comparison
    from hangerdb.api.compare import compare as compare
    from hangerdb.api.confirm import ConfirmResult as ConfirmResult
    from hangerdb.api.confirm import confirm as confirm
    from hangerdb.api.diff import Diff as Diff
    from hangerdb.api.diff import diff as diff
    from hangerdb.api.export import export as export
    from hangerdb.api.findings import findings as findings
    from hangerdb.api.remove import RemoveResult as RemoveResult
    from hangerdb.api.remove import remove as remove
    from hangerdb.api.schema import schema as schema
    from hangerdb.api.select import Choice as Choice
    from hangerdb.api.select import Selection as Selection
    from hangerdb.api.select import select as select
    from hangerdb.api.settle import Settled as Settled
    from hangerdb.api.settle import Settlement as Settlement
    from hangerdb.api.settle import settle as settle
    from hangerdb.api.sql import sql as sql
    from hangerdb.api.tables import tables as tables
    from hangerdb.api.verify import verify as verify
    from hangerdb.pipeline.errors import HangerdbError as HangerdbError
    from hangerdb.pipeline.errors import ProfileError as ProfileError
    from hangerdb.pipeline.errors import SourceError as SourceError
    from hangerdb.pipeline.errors import UsageError as UsageError
    from hangerdb.warehouse.build.summary import DocumentSummary as DocumentSummary
    from hangerdb.warehouse.connection import Warehouse as Warehouse
    from hangerdb.warehouse.design import Capacity as Capacity
    from hangerdb.warehouse.design import Conditions as Conditions
    from hangerdb.warehouse.design import Input as Input
    from hangerdb.warehouse.design import Outcome as Outcome
    from hangerdb.warehouse.design import Term as Term
    from hangerdb.warehouse.diff.agreement import FactCheck as FactCheck
    from hangerdb.warehouse.diff.causes import Cause as Cause
    from hangerdb.warehouse.diff.changes import Change as Change
    from hangerdb.warehouse.diff.wording import TextChange as TextChange
    from hangerdb.warehouse.export.writer import ExportedFolder as ExportedFolder
    from hangerdb.warehouse.review.findings import Finding as Finding
    from hangerdb.web.serve import serve as serve
else:
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'hangerdb' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return __all__
