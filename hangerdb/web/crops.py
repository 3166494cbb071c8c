"""A cell as it is printed, with its neighbours and under its column headings."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from PIL import Image

from hangerdb.pipeline.readers.picture import render_page
from hangerdb.warehouse.review.provenance import Printed, around

SCALE = 2
"""Pixels a point."""
MARGIN_PT = 1
GAP = 10
"""Pixels between the headings and the rows, where they are not neighbours on the page."""


def crop_of(printed: Printed) -> Image.Image:
    """The heading rows above the rows around the cell, upright. The headings may stand on an earlier page."""

    @cache
    def picture(page: int) -> Image.Image:
        return render_page(printed.file.path, page, printed.box if page == printed.page else None, scale=SCALE)

    placed = [cell for cell in printed.cells if cell["left_pt"] is not None]
    turn = _turn([cell for cell in placed if cell["page"] == printed.page])
    strips = []
    for rows in printed.runs:
        own = [cell for cell in placed if rows.start <= cell["row_no"] <= rows.stop - cell["row_span"]]
        page = printed.page if printed.place.row in rows else next((cell["page"] for cell in own), None)
        strip, table = (around(cell for cell in cells if cell["page"] == page) for cells in (own, placed))
        if page and strip and table:
            # Across the rows it is as wide as the table, so that the columns of the two strips line up.
            across, along = (strip, table) if turn % 180 else (table, strip)
            box = (across[0] - MARGIN_PT, along[1] - MARGIN_PT, across[2] + MARGIN_PT, along[3] + MARGIN_PT)
            left, top, right, bottom = (round(edge * SCALE) for edge in box)
            strips.append(picture(page).crop((left, top, right, bottom)).rotate(turn, expand=True))
    return _stacked(strips) if strips else picture(printed.page or 1)


def _turn(cells: Sequence[dict[str, Any]]) -> int:
    """The degrees, anticlockwise, that make the table's rows run from left to right."""
    for first, second in pairwise(cells):
        if first["row_no"] == second["row_no"] and first["row_span"] == second["row_span"]:
            right, down = (second[edge] - first[edge] for edge in ("left_pt", "top_pt"))
            return (0 if right > 0 else 180) if abs(right) > abs(down) else (90 if down > 0 else 270)
    return 0


def _stacked(strips: Sequence[Image.Image]) -> Image.Image:
    size = max(strip.width for strip in strips), sum(strip.height + GAP for strip in strips) - GAP
    sheet, top = Image.new("RGB", size, "#d5dbe1"), 0
    for strip in strips:
        sheet.paste(strip, (0, top))
        top += strip.height + GAP
    return sheet
