"""What must hold within a row or a table, as named pandera checks. Each failure case becomes a verdict."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pandera.pandas as pa

from hangerdb.pipeline.numbers import show
from hangerdb.validation.frames import failures
from hangerdb.validation.rows import Row, Status
from hangerdb.validation.rules.base import Data, Rule, Verdict, is_sound
from hangerdb.validation.rules.series import HANGER, SYMBOLS

LEAST_LEVER_MM = 20
"""No joist's nails are nearer to the header than this."""
BEND_MM = 2
"""B + 2H may differ by this much from the blank that a type is named after."""
MOST_PER_NAIL_KN = 8
"""No nail or connector screw carries this much."""
CAPACITY = ("family", "model", "width_min_mm", "direction", "duration", "support")


class Columns:
    """The columns of some rows, made when a check asks for them."""

    def __init__(self, rows: list[Row]) -> None:
        self.rows = rows
        self._made: dict[str, pd.Series[float]] = {}
        self._partners: list[Row | None] = []

    def __getitem__(self, name: str) -> "pd.Series[float]":
        if name not in self._made:
            self._made[name] = pd.Series(np.array([row.get(name) for row in self.rows], dtype=float))
        return self._made[name]

    def sound(self, name: str) -> "pd.Series[float]":
        """The values that nothing doubts so far."""
        return self[name].where(np.array([is_sound(row, name) for row in self.rows]))

    def of_full_nailing(self, keys: tuple[str, ...]) -> list[Row | None]:
        """For each row of partial nailing, that of full nailing with the same keys."""
        if not self._partners:
            sizes = [(tuple(map(row.get, keys)), row.get("nailing")) for row in self.rows]
            full = {size: row for (size, nailing), row in zip(sizes, self.rows, strict=True) if nailing == "full"}
            self._partners = [full.get(size) if nailing == "partial" else None for size, nailing in sizes]
        return self._partners


@dataclass(frozen=True)
class Bound:
    """A value of one table that may not exceed a limit. Where the limit is unknown, it says nothing."""

    table: str
    fields: tuple[str, ...]
    limit: Callable[[Columns, str], "pd.Series[float]"]
    evidence: Callable[[Row, str, float], str]
    suggests_limit: bool = True
    this_row_only: bool = False
    status: Status = "suspect"


def check(name: str, *bounds: Bound) -> Rule:
    """The rule that runs the pandera check of this name on each of the bounds."""
    schema = pa.DataFrameSchema(checks=pa.Check(lambda f: ~(f["value"] > f["limit"]), name=name, ignore_na=False))

    def rule(data: Data) -> Iterator[Verdict]:
        tables = [(bound, Columns(data.of(bound.table))) for bound in bounds if data.of(bound.table)]
        cases = [(bound, field, columns) for bound, columns in tables for field in bound.fields]
        places = [(bound, field, row) for bound, field, columns in cases for row in columns.rows]
        if places:
            values = np.concatenate([columns[field] for _, field, columns in cases])
            limits = np.concatenate([bound.limit(columns, field) for bound, field, columns in cases])
            for _, index in failures(schema, pd.DataFrame({"value": values, "limit": limits})):
                (bound, field, row), limit = places[index], float(limits[index])
                suggestion = limit if bound.suggests_limit else None
                yield Verdict(
                    row, field, bound.evidence(row, field, limit), suggestion, bound.status, bound.this_row_only
                )

    rule.__name__ = name
    return rule


def _of_full_nailing(*keys: str) -> Callable[[Columns, str], "pd.Series[float]"]:
    def limit(columns: Columns, field: str) -> "pd.Series[float]":
        partners = columns.of_full_nailing(keys)
        return pd.Series([row.get(field) if row and is_sound(row, field) else None for row in partners], dtype=float)

    return limit


def _above_full(row: Row, field: str, limit: float) -> str:
    return (
        f"{SYMBOLS[field]} is higher for partial nailing than for full nailing of the same size. "
        "The suggestion is the value for full nailing, which is an upper limit."
    )


partial_above_full = check(
    "partial_above_full",
    Bound(
        "form_factors",
        ("k_h1", "k_h2", "n_h", "n_j"),
        _of_full_nailing(*HANGER, "width_mm", "width_min_mm"),
        _above_full,
    ),
    Bound(
        "nail_layouts",
        ("k_h2", "n_h", "n_j", "n_j_ef1", "n_j_ef2"),
        _of_full_nailing(*HANGER, "width_min_mm"),
        _above_full,
    ),
    Bound(
        "tabulated_capacities",
        ("value_kn",),
        _of_full_nailing(*CAPACITY, "fastener", "timber", "density_kg_m3"),
        _above_full,
    ),
)
"""Partial nailing uses some of the nails of full nailing, so none of its values can be higher."""

effective_above_count = check(
    "effective_above_count",
    Bound(
        "nail_layouts",
        ("n_j_ef1", "n_j_ef2"),
        lambda columns, field: columns["n_j"] + 2 * (field == "n_j_ef1"),
        lambda row, field, _: (
            f"{SYMBOLS[field]} is more than the {row.get('n_j')} joist nails"
            f"{' and 2 for the seat' * (field == 'n_j_ef1')}."
        ),
        this_row_only=True,
    ),
)
"""Downward the seat counts as two more nails."""

beyond_geometry = check(
    "beyond_geometry",
    Bound(
        "form_factors",
        ("k_h1", "k_h2"),
        lambda c, field: (
            (c.sound("n_h") * c.sound("height_mm") / LEAST_LEVER_MM).where(c.sound(field).notna()).replace(0, np.nan)
        ),
        lambda row, field, limit: (
            f"{row.get('n_h')} header nails within {show(row.get('height_mm'))} mm "
            f"give no {SYMBOLS[field]} above {limit:.0f}."
        ),
        suggests_limit=False,
    ),
    Bound(
        "tabulated_capacities",
        ("value_kn",),
        lambda c, _: ((c["n_h"] + c["n_j"]) * MOST_PER_NAIL_KN).where(c["n_bolts"].isna()),
        lambda row, _, limit: f"{row.get('n_h')} and {row.get('n_j')} fasteners do not carry more than {limit:.0f} kN.",
        suggests_limit=False,
    ),
)
"""A form factor above what n_H nails would give if all stood at the hanger's full height; a capacity likewise."""


def _height_by_blank(columns: Columns, _: str) -> "pd.Series[float]":
    """A height that misses the blank of its type either way is above a limit of nothing."""
    miss = (columns["width_mm"] + 2 * columns["height_mm"] - columns["blank_mm"]).abs()
    is_typed = pd.Series(["designation" in row.values for row in columns.rows])
    return pd.Series(0.0, miss.index).where(is_typed & (miss > BEND_MM))


size_against_blank = check(
    "size_against_blank",
    Bound(
        "hangers",
        ("height_mm",),
        _height_by_blank,
        lambda row, *_: (
            f"B + 2H is {show(row.get('width_mm') + 2 * row.get('height_mm'))}, "
            f"and the type is named after a blank of {show(row.get('blank_mm'))}."
        ),
        suggests_limit=False,
        status="as_printed",
    ),
)
"""A blank is bent to a seat and two sides."""
