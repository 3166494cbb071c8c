"""`hangerdb.compare`."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Unpack

from hangerdb.warehouse.catalogue.comparison import VERDICTS, Defaults, compared
from hangerdb.warehouse.catalogue.comparison import ComparedValue as ComparedValue
from hangerdb.warehouse.catalogue.published import read_published
from hangerdb.warehouse.connection import Database, opened
from hangerdb.warehouse.design import ConditionArguments, Conditions
from hangerdb.warehouse.design.conditions import number
from hangerdb.warehouse.design.demand import nailing_of
from hangerdb.warehouse.export.scope import scopes

TOLERANCE_PERCENT = 1.0


@dataclass(frozen=True)
class Comparison:
    """A published load table beside the ETA. Iterate over it for the values, those published too high first."""

    values: list[ComparedValue]
    unread: list[str]
    """The columns and sheets that may hold capacities, and why they were not read."""
    ignored: list[str]
    """The other columns of numbers, and the other sheets."""
    assumed: list[str]
    """What was taken to hold because the file does not say."""

    def __iter__(self) -> Iterator[ComparedValue]:
        return iter(self.values)

    def __len__(self) -> int:
        return len(self.values)

    @property
    def counts(self) -> dict[str, int]:
        """How many values have each verdict."""
        counts = Counter(one.verdict for one in self.values)
        return {verdict: counts[verdict] for verdict in VERDICTS if counts[verdict]}

    @property
    def passed(self) -> bool:
        """Whether all was read and found, and nothing is too high or not allowed."""
        return not self.unread and self.counts.keys() <= {"agrees", "lower", "unconfirmed"}


def compare(
    file: str | os.PathLike[str],
    *,
    manufacturer: str | None = None,
    eta: str | None = None,
    nailing: str = "full",
    design: bool = False,
    tolerance: float = TOLERANCE_PERCENT,
    columns: Mapping[str, str] | None = None,
    db: Database = None,
    **conditions: Unpack[ConditionArguments],
) -> Comparison:
    """Compare a maker's published load table, a CSV file or a workbook, with what the ETA gives.

    `nailing`, `design` and the conditions hold where the file does not say. A value agrees within its rounding and
    `tolerance` per cent. `columns` explains headings: {"R2,k": "lateral"}.
    """
    chosen = Conditions(**conditions)
    share = number("tolerance", tolerance, (0, 20), "%") / 100
    defaults = Defaults(conditions, nailing_of(nailing), "design" if design else "characteristic", share)
    table = read_published(Path(file), columns or {})
    with opened(db) as warehouse:
        wanted = scopes(warehouse, [manufacturer] if manufacturer else [], [eta] if eta else [], [])
        issues = frozenset(doc_id for scope in wanted for doc_id in scope.doc_ids)
        values = compared(warehouse, table.values, issues, defaults)
    taken = {
        "basis": f"{defaults.basis} values",
        "unit": "kN",
        "nailing": f"{defaults.nailing} nailing",
        "timber": f"timber {chosen.timber}",
        "fastener": f"fastener {chosen.fastener}" if chosen.fastener else "the fastener that `capacity` chooses",
    }
    read = [{*one.labels, "duration" * ("k_mod" in one.labels)} for one in table.values if not one.fault]
    if any(one.basis == "design" for one in values):
        taken |= {
            "duration": f"load duration {chosen.duration}",
            "service_class": f"service class {chosen.service_class}",
        }
        taken |= {"gamma_m": f"γ_M = {chosen.gamma_m:g}"}
    assumed = [text for name, text in taken.items() if any(name not in labels for labels in read)]
    return Comparison(values, table.unread, table.ignored, assumed)
