"""Values that another value of the same hanger sets a limit to."""

from collections.abc import Iterator

from hangerdb.pipeline.numbers import show
from hangerdb.validation.rules.base import Data, Verdict, is_sound
from hangerdb.validation.rules.series import HANGER, SYMBOLS, grouped

LEAST_LEVER_MM = 20
"""No joist's nails are nearer to the header than this."""
NAILED = (
    ("form_factors", (*HANGER, "width_mm", "width_min_mm"), ("k_h1", "k_h2", "n_h", "n_j")),
    ("nail_layouts", (*HANGER, "width_min_mm"), ("k_h2", "n_h", "n_j", "n_j_ef1", "n_j_ef2")),
    (
        "tabulated_capacities",
        ("family", "model", "width_min_mm", "direction", "duration", "support", "fastener", "timber"),
        ("value_kn",),
    ),
)


def partial_above_full(data: Data) -> Iterator[Verdict]:
    """Partial nailing uses some of the nails of full nailing, so none of its values can be higher."""
    for kind, keys, fields in NAILED:
        for pair in grouped(data.of(kind), keys).values():
            by_nailing = {row.get("nailing"): row for row in pair}
            full, partial = by_nailing.get("full"), by_nailing.get("partial")
            if not (full and partial):
                continue
            for field in fields:
                ours, limit = partial.get(field), full.get(field)
                if ours is not None and limit is not None and ours > limit and is_sound(full, field):
                    evidence = (
                        f"{SYMBOLS[field]} is higher for partial nailing than for full nailing of the same size. "
                        "The suggestion is the value for full nailing, which is an upper limit."
                    )
                    yield Verdict(partial, field, evidence, limit)


def effective_above_count(data: Data) -> Iterator[Verdict]:
    """More effective joist nails than nails. Downward the seat counts as two more."""
    for row in data.of("nail_layouts"):
        nails = row.get("n_j")
        for field, seat in (("n_j_ef1", 2), ("n_j_ef2", 0)):
            if nails is not None and (row.get(field) or 0) > nails + seat:
                evidence = f"{SYMBOLS[field]} is more than the {nails} joist nails{' and 2 for the seat' * bool(seat)}."
                yield Verdict(row, field, evidence, nails + seat, this_row_only=True)


def beyond_geometry(data: Data) -> Iterator[Verdict]:
    """A form factor above what n_H nails would give if all stood at the hanger's full height."""
    for row in data.of("form_factors"):
        nails, height = row.get("n_h"), row.get("height_mm")
        if not (nails and height):
            continue
        limit = nails * height / LEAST_LEVER_MM
        for field in ("k_h1", "k_h2"):
            if (row.get(field) or 0) > limit and all(is_sound(row, name) for name in (field, "n_h", "height_mm")):
                evidence = f"{nails} header nails within {show(height)} mm give no {SYMBOLS[field]} above {limit:.0f}."
                yield Verdict(row, field, evidence)
