"""What one nail layout fixes: n_H, n_J and k_H,2 are the same at every width."""

from collections.abc import Iterator

from hangerdb.pipeline.numbers import show
from hangerdb.validation.rows import Row
from hangerdb.validation.rules.base import Data, Verdict
from hangerdb.validation.rules.series import CONSTANT, SYMBOLS, commonest


def _varies(values: list[float]) -> bool:
    """Whether no one value stands in most rows."""
    return len(values) >= 4 and commonest(values)[1] <= len(values) * 0.6


def _known(layout: list[Row], field: str) -> list[float]:
    return [value for row in layout if (value := row.get(field)) is not None]


def constant_column(data: Data) -> Iterator[Verdict]:
    """An empty cell in a column that is the same at every width has that value."""
    for layout in data.layouts:
        for field in CONSTANT:
            known = _known(layout, field)
            if len(known) == len(layout):
                continue
            usual, count = commonest(known)
            if count < 3 or count < 0.8 * len(known):
                continue
            evidence = f"{SYMBOLS[field]} is {show(usual)} at {count} other widths with these nails."
            for index, row in enumerate(layout):
                if row.get(field) is None and _is_certain(layout, index, field, usual):
                    yield Verdict(row, field, evidence, usual, "repaired")


def _is_certain(layout: list[Row], index: int, field: str, usual: float) -> bool:
    """Between two rows that print it; or past the last of them, if what the row does print shows the same nails."""
    before, after = _known(layout[:index], field)[-1:], _known(layout[index + 1 :], field)[:1]
    if any(value != usual for value in before + after):
        return False
    others = [name for name in CONSTANT if layout[index].get(name) is not None]
    same_nails = bool(others) and all(layout[index].get(name) == commonest(_known(layout, name))[0] for name in others)
    return bool(before and after) or same_nails


def not_constant(data: Data) -> Iterator[Verdict]:
    """A nail count or k_H,2 that differs from the rest of its column."""
    for layout in data.layouts:
        for field in CONSTANT:
            known = _known(layout, field)
            usual, count = commonest(known)
            if count == len(known) or (field == "k_h2" and _varies(known)):
                continue
            evidence = f"{SYMBOLS[field]} is {show(usual)} at {count} of the {len(known)} widths with these nails."
            decided = 2 * count > len(known)
            for row in layout:
                if row.get(field) is not None and (row.get(field) != usual or not decided):
                    yield Verdict(row, field, evidence, usual if decided else None)


def k_h2_varies(data: Data) -> Iterator[Verdict]:
    """k_H,2 follows from the nails' distances to each other. If it changes with the width, so does the nail group."""
    for layout in data.layouts:
        known = _known(layout, "k_h2")
        if not _varies(known):
            continue
        widths = " and ".join(show(row.get("width_mm")) for row in (layout[0], layout[-1]))
        evidence = (
            f"k_H,2 runs from {show(known[0])} to {show(known[-1])} between widths {widths}, "
            "though with the same nails it does not depend on the width. "
            "It may count a hole that n_H does not; e_1 and e_2 come from the same nail group."
        )
        for row in layout:
            for field in ("k_h2", "e1_mm", "e2_mm"):
                if row.get(field) is not None:
                    yield Verdict(row, field, evidence)
