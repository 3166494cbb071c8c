"""What the undamaged rows around a damaged one let expect of its cells."""

from collections.abc import Sequence
from statistics import linear_regression
from typing import NamedTuple

from hangerdb.pipeline.numbers import parse_number

REACH = 8
"""How many rows to either side are looked at."""
NEAREST = 4
"""How many of those make a trend."""


class Expected(NamedTuple):
    """What a column should hold in one row."""

    value: float
    tolerance: float
    """Small enough to tell the row from the next one, as far as the printed digits do."""
    is_constant: bool

    def miss(self, text: str) -> float:
        """How far off a number is, in tolerances: up to 1 it fits."""
        parsed = parse_number(text)
        return abs(parsed.value - self.value) / self.tolerance if parsed else float("inf")


def expected_at(key: float, known: Sequence[tuple[float, str]]) -> Expected | None:
    """The straight line through the known rows that are nearest to the key. None if they are too few."""
    parsed = {x: number for x, text in known if (number := parse_number(text))}
    keys = sorted(sorted(parsed, key=lambda x: abs(x - key))[:NEAREST])
    if len(keys) < 2:
        return None
    values = [parsed[x].value for x in keys]
    last_digit = 0.1 ** max(parsed[x].decimals for x in keys)
    if len(set(values)) == 1:
        return Expected(values[0], 1.5 * last_digit, is_constant=True)
    slope, intercept = linear_regression(keys, values)
    step = abs(slope) * min(abs(x - key) for x in keys if x != key)
    value = intercept + slope * key
    return Expected(value, max(0.6 * step, 1.5 * last_digit, 0.004 * abs(value)), is_constant=False)
