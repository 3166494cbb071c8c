"""Nail counts, and the k_H,2 that goes with them, from table to table and from blank to blank."""

from collections.abc import Iterator
from math import exp, log

from hangerdb.pipeline.numbers import show
from hangerdb.validation.rows import Row
from hangerdb.validation.rules.base import Data, Verdict, is_sound
from hangerdb.validation.rules.curves import robust_line
from hangerdb.validation.rules.series import SYMBOLS, Column, commonest, grouped
from hangerdb.validation.rules.smoothness import strays, strict_curve

DESIGN = ("family", "variant", "flanges", "nailing")
LEAST_BLANKS = 5
"""Fewer show no trend."""
SCATTER = 1.5
"""At equal nail counts the k_H,2 of a family's blanks differ by less than this factor, and 1."""
OUT_OF_PROPORTION = 1.25


def counts_differ(data: Data) -> Iterator[Verdict]:
    """The table of sizes gives a hanger other counts than full nailing has in the table of form factors."""
    full = {rows[0].get("series"): rows for (*_, nailing), rows in data.series.items() if nailing == "full"}
    for hanger in data.of("hangers"):
        for field in ("n_h", "n_j"):
            holes, rows = hanger.get(field), full.get(hanger.get("series") or "", [])
            counts = [row.get(field) for row in rows]
            if not holes or holes in counts or not all(is_sound(row, field) for row in rows):
                continue
            evidence = (
                f"{SYMBOLS[field]} is {holes} in the table of sizes, and "
                f"{' or '.join(map(str, sorted(set(counts))))} for full nailing in the table of form factors."
            )
            if any(count > holes for count in counts):
                yield from (Verdict(row, field, evidence, holes) for row in rows if row.get(field) > holes)
            elif counts:
                yield Verdict(hanger, field, f"{evidence} Capacities take the lower.", max(counts))


def counts_differ_by_direction(data: Data) -> Iterator[Verdict]:
    """The tables for two directions of load count the nails of one pattern differently."""
    for rows in grouped(
        data.of("tabulated_capacities"), ("model", "nailing", "support", "n_bolts"), "n_nails"
    ).values():
        few, many = rows[0], rows[-1]
        if few.get("nailing") and few.get("n_nails") != many.get("n_nails"):
            evidence = (
                f"This nailing has {few.get('n_nails')} nails in the table for {few.get('direction')}ward load, and "
                f"{many.get('n_nails')} in that for {many.get('direction')}ward load. Fit the greater number."
            )
            yield Verdict(few, "n_nails", evidence, many.get("n_nails"), "as_printed")


def uneven_count(data: Data) -> Iterator[Verdict]:
    """Where n_J keeps step with n_H from blank to blank, one blank has as many joist nails as a larger one."""
    counted = (row for row in data.of("nail_layouts") if row.get("n_h") and row.get("n_j"))
    for rows in grouped(counted, DESIGN, "blank_mm").values():
        header, joist = ([row.get(field) for row in rows] for field in ("n_h", "n_j"))
        if len(set(header)) < LEAST_BLANKS or header != sorted(header):
            continue
        start, slope = robust_line(header, joist)
        # Nails come in pairs, so a count may be up to two off the line.
        off = [index for index, n_h in enumerate(header) if joist[index] > start + slope * n_h + 2]
        if len(off) == 1 and joist[off[0]] >= min(joist[off[0] + 1 :], default=0):
            row, n_h = rows[off[0]], header[off[0]]
            evidence = f"From blank to blank n_J runs {', '.join(map(str, joist))}, otherwise in step with n_H."
            yield Verdict(row, "n_j", evidence, round(start + slope * n_h))


def same_nails_differ(data: Data) -> Iterator[Verdict]:
    """Two or more blanks with as many header nails share one k_H,2, and just one other has a higher one."""
    counted = (row for row in data.of("nail_layouts") if is_sound(row, "k_h2") and is_sound(row, "n_h"))
    for (*_, count), rows in grouped(counted, ("family", "flanges", "nailing", "n_h")).items():
        printed: dict[object, Row] = {row.values["k_h2"].cell or row: row for row in rows}
        usual, times = commonest(row.get("k_h2") for row in printed.values())
        if times >= 2 and times == len(printed) - 1:
            evidence = f"The {times} other sizes with {count} header nails have k_H,2 = {show(usual)}."
            yield from (Verdict(row, "k_h2", evidence, usual) for row in rows if row.get("k_h2") > usual)


def off_count_curve(data: Data) -> Iterator[Verdict]:
    """k_H,2 leaves the curve that its family follows over the number of header nails, or is far from its trend."""
    counted = (row for row in data.of("nail_layouts") if is_sound(row, "k_h2") and is_sound(row, "n_h"))
    for rows in grouped(counted, ("family", "flanges", "nailing"), "n_h").values():
        column = Column(rows, "k_h2", "n_h")
        if len(set(column.x)) >= 8 and (curve := strict_curve(column, 8)):
            yield from strays(column, curve, "nail counts")
        elif len(set(column.x)) >= LEAST_BLANKS - 1 and min(column.x + column.y) > 0:
            yield from _far_from_trend(column)


def _far_from_trend(column: Column) -> Iterator[Verdict]:
    start, power = robust_line([log(x) for x in column.x], [log(y) for y in column.y])
    for row, count, value in zip(column.rows, column.x, column.y, strict=True):
        usual = exp(start) * count**power
        if not usual / SCATTER - 1 < value < usual * SCATTER + 1:
            yield Verdict(row, "k_h2", f"The other blanks point to a k_H,2 near {usual:.3g} for {count} header nails.")


def k_h2_out_of_proportion(data: Data) -> Iterator[Verdict]:
    """Both form factors are sums over the same nails. One blank's k_H,2 exceeds its k_H,1 as no other's does."""
    ratios = {}
    for layout in data.layouts:
        if is_sound(layout[0], "k_h2") and is_sound(layout[0], "k_h1") and layout[0].get("k_h1") > 0:
            ratios[layout[0]] = layout[0].get("k_h2") / layout[0].get("k_h1")
    for rows in grouped(ratios, ("family", "nailing")).values():
        *others, highest = sorted(rows, key=ratios.__getitem__)
        # The ratio grows with the number of nails, so the series with the most has none to be compared with.
        is_matched = any((row.get("n_h") or 0) >= (highest.get("n_h") or 0) for row in others)
        if (
            is_matched
            and len(rows) >= LEAST_BLANKS
            and ratios[highest] > max(1, OUT_OF_PROPORTION * ratios[others[-1]])
        ):
            evidence = (
                f"k_H,2 is {ratios[highest]:.2f} times k_H,1 here, and at most {ratios[others[-1]]:.2f} times "
                f"in the {len(others)} other series of the family."
            )
            yield Verdict(highest, "k_h2", evidence)
