"""Rules: small functions that repair or doubt values. A finding bears the name of the function that made it."""

from hangerdb.validation.rows import Rows
from hangerdb.validation.rules import (
    capacities,
    checks,
    constancy,
    counts,
    integrity,
    keys,
    order,
    smoothness,
    straps,
    timber,
    twins,
)
from hangerdb.validation.rules.base import Rule, apply

KEY_REPAIRS: tuple[Rule, ...] = (keys.wrong_blank, keys.wrong_width)
CELL_REPAIRS: tuple[Rule, ...] = (constancy.constant_column, twins.identical_twin)
DOUBTS: tuple[Rule, ...] = (
    # Those that can name the wrong value come first: later ones leave a doubted value out of their comparisons.
    constancy.not_constant,
    constancy.k_h2_varies,
    twins.repeated_column,
    smoothness.off_curve,
    smoothness.gap_in_curve,
    smoothness.step_in_series,
    smoothness.off_height_curve,
    keys.height_mismatch,
    twins.twin_differs,
    counts.counts_differ,
    counts.counts_differ_by_direction,
    counts.uneven_count,
    counts.same_nails_differ,
    counts.off_count_curve,
    counts.k_h2_out_of_proportion,
    timber.k_mod_mismatch,
    timber.off_density_curve,
    timber.same_at_every_density,
    straps.strap_differs,
    straps.strap_bearing,
    checks.beyond_geometry,
    checks.partial_above_full,
    checks.effective_above_count,
    checks.size_against_blank,
    order.not_falling_with_width,
    order.not_rising_with_height,
    order.not_rising_with_blank,
    order.fire_out_of_order,
    order.more_with_fewer_fasteners,
    capacities.out_of_pattern,
    capacities.peak_in_series,
    capacities.more_in_weaker_timber,
    capacities.more_with_shorter_fasteners,
)


def repair_keys(rows: Rows) -> None:
    """Mend the keys that are certain, before rows are joined by them."""
    apply(KEY_REPAIRS, rows)


def check(rows: Rows) -> None:
    """Compare the assembled rows with each other: fill the cells that are certain, and doubt what does not fit."""
    apply((*CELL_REPAIRS, *DOUBTS), rows)


def conclude(rows: Rows) -> None:
    """Hold the rows to their tables' definitions, and carry doubts about a size over to its values."""
    integrity.out_of_limits(rows)
    integrity.empty_cell(rows)
    integrity.duplicate_key(rows)
    apply([keys.doubted_size], rows)
