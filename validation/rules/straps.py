"""The parameters of strap hangers against their dimensions."""

from collections.abc import Iterator

from hangerdb.pipeline.numbers import show
from hangerdb.validation.rows import Row
from hangerdb.validation.rules.base import Data, Verdict
from hangerdb.validation.rules.order import out_of_line
from hangerdb.validation.rules.series import ROUNDED_MM, commonest, grouped

SPREAD_MM = 30
"""A contact length counts for up to this much more on each side: EN 1995-1-1, 6.1.5."""
SAME_AT_EVERY_WIDTH = ("l_mm", "s_mm", "arm_mm", "e_mm", "c_hor_mm", "k_ef", "d", "n_eff_smooth", "n_eff_ring")


def _of_one_pressing(data: Data) -> list[list[Row]]:
    """Models that differ only in their width."""
    return list(grouped(data.of("strap_parameters"), ("family", "t_mm", "seat_mm"), "width_mm").values())


def strap_bearing(data: Data) -> Iterator[Verdict]:
    """An effective length exceeds the real one with its spread, or does not go with the width as it must."""
    for row in data.of("strap_parameters"):
        inward = min(SPREAD_MM, (row.get("width_mm") or 2 * SPREAD_MM) / 2)
        for field, real, spread in (("l_eff_mm", "l_mm", SPREAD_MM + inward), ("b_eff_mm", "seat_mm", SPREAD_MM)):
            if row.get(field) and row.get(real) and row.get(field) > row.get(real) + spread + ROUNDED_MM:
                evidence = f"{real} is {show(row.get(real))}, and the pressure spreads by at most {show(spread)} mm."
                yield Verdict(row, field, evidence, row.get(real) + spread)
    yield from out_of_line(_of_one_pressing(data), "b_eff_mm", "to fall with the width", -1)
    yield from out_of_line(_of_one_pressing(data), "l_eff_mm", "to rise with the width")


def strap_differs(data: Data) -> Iterator[Verdict]:
    """A parameter that the other widths of the same strap share, or H - C, differs in one model."""
    for rows in _of_one_pressing(data):
        for field in SAME_AT_EVERY_WIDTH:
            usual, count = commonest(row.get(field) for row in rows)
            if count >= 2 and 2 * count > len(rows):
                evidence = f"{field} is {show(usual)} in {count} other models with this seat and steel."
                yield from (Verdict(row, field, evidence, usual) for row in rows if row.get(field) not in (usual, None))
        rests = {
            row: row.get("height_mm") - row.get("c_mm") for row in rows if row.get("height_mm") and row.get("c_mm")
        }
        usual, count = commonest(rests.values())
        for row, rest in rests.items():
            if count >= 2 and 2 * count > len(rests) and abs(rest - usual) > 2 * ROUNDED_MM:
                evidence = (
                    f"H - C is {show(rest)} here, and {show(usual)} in {count} other models with this seat and steel."
                )
                yield Verdict(row, "c_mm", evidence, row.get("height_mm") - usual)
    for rows in grouped(data.of("strap_parameters"), ("family", *SAME_AT_EVERY_WIDTH)).values():
        for field in ("t_mm", "seat_mm"):
            usual, count = commonest(row.get(field) for row in rows)
            if count >= 2 and 2 * count > len(rows):
                evidence = f"{field} is {show(usual)} in {count} other models with the same parameters."
                yield from (Verdict(row, field, evidence, usual) for row in rows if row.get(field) not in (usual, None))
