"""The calculation sheet of one hanger: on its page, and as a file of its own."""

from dataclasses import replace
from datetime import date
from importlib.metadata import version
from pathlib import Path
from typing import Any

from hangerdb.pipeline.errors import HangerdbError
from hangerdb.report.curves import capacity_curves, fasteners_of
from hangerdb.report.templating import render
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design.hanger import Capacities
from hangerdb.warehouse.review.provenance import places

HANGER = """
    SELECT h.*, d.origin, d.file_name, d.sha256, design.thickness_mm AS steel_mm
    FROM history.hangers AS h JOIN history.documents AS d USING (doc_id)
    JOIN design.hangers AS design ON hanger_id = row_id
    WHERE row_id = {row_id}
"""


def sheet_context(warehouse: Warehouse, result: Capacities) -> dict[str, Any]:
    """What the template `sheet.html` shows."""
    (hanger,) = warehouse.rows(HANGER.format(row_id=int(result.case.hanger_id)))
    given = [one for capacity in result for one in capacity.inputs]
    cells = ((row_id, one.field) for one in given for row_id in (one.row_id, one.row_id_to) if row_id and one.field)
    return {
        "result": result,
        "hanger": hanger,
        "places": places(warehouse, cells),
        "fasteners": fasteners_of(result),
        "today": date.today(),
        "version": version("hangerdb"),
    }


def write_sheet(warehouse: Warehouse, result: Capacities, path: Path) -> None:
    """Write the sheet as one HTML file that needs nothing else."""
    case = replace(result.case, conditions=replace(result.case.conditions, **fasteners_of(result)))
    context = sheet_context(warehouse, result) | {"places": {}, "chart": capacity_curves(warehouse, case)}
    html = render("report.html", **context)
    try:
        if path.exists() and path.samefile(warehouse.path):
            raise HangerdbError(f"{path}: that is the warehouse. Name another file for the sheet.")
        path.write_text(html, encoding="utf-8")
    except OSError as error:
        raise HangerdbError(f"{path}: the sheet cannot be written: {error.strerror}") from error
