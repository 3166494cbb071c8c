"""`hangerdb.select`."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Unpack

from hangerdb.warehouse.connection import Database, opened
from hangerdb.warehouse.design import ConditionArguments, Conditions
from hangerdb.warehouse.design.demand import Joist, design_loads, joist_of, nailing_of
from hangerdb.warehouse.names.lookup import flange_side
from hangerdb.warehouse.selection.choices import Choice as Choice
from hangerdb.warehouse.selection.choices import Search, choices, maker_of
from hangerdb.warehouse.selection.ranking import Recommendation, list_order, recommend
from hangerdb.warehouse.selection.reasons import makers_without, no_such_width, reasons


@dataclass(frozen=True)
class Selection:
    """The hangers for a joist. Iterate over it for all that are offered."""

    joist: Joist
    loads: dict[str, float]
    conditions: Conditions
    chosen: list[Choice]
    left_out: list[Choice]
    """Those of the joist's width, or of the name asked about, that are not offered."""
    recommended: list[Recommendation] = field(default_factory=list)
    """A few of `chosen` for each maker, current approvals first."""
    reasons: list[str] = field(default_factory=list)
    """If none is offered, the two or three reasons that matter."""

    @property
    def makers_without(self) -> dict[str, str]:
        """Where other makers have a hanger to offer: why each of these has none."""
        return makers_without(self.chosen, self.left_out) if self.chosen else {}

    @property
    def best(self) -> Choice | None:
        """The first recommendation, unless it is flagged."""
        return next((one.choice for one in self.recommended if one.choice.verdict == "ok"), None)

    def __iter__(self) -> Iterator[Choice]:
        return iter(self.chosen)

    def __len__(self) -> int:
        return len(self.chosen)

    def __getitem__(self, index: int) -> Choice:
        return self.chosen[index]


def select(
    joist: str | tuple[float, float],
    *,
    down: float | None = None,
    up: float | None = None,
    lateral: float | None = None,
    axial: float | None = None,
    nailing: str | None = None,
    flanges: str | None = None,
    manufacturer: str | None = None,
    include_flagged: bool = False,
    why_not: str | None = None,
    db: Database = None,
    **conditions: Unpack[ConditionArguments],
) -> Selection:
    """The hangers of all makers that fit a joist (`45x195`) and carry its design loads in kN.

    Articles come first, then other listed sizes, then sizes within a range; among those, the fewest nails first.
    `why_not` narrows the answer to one name, whether it fits or not.
    """
    section, stated = joist_of(joist), Conditions(**conditions)
    loads = design_loads({"down": down, "up": up, "lateral": lateral, "axial": axial})
    with opened(db) as warehouse:
        search = Search(
            section,
            loads,
            stated,
            nailing and nailing_of(nailing),
            flanges and flange_side(flanges),
            manufacturer and maker_of(warehouse, manufacturer),
            include_flagged,
        )
        found = sorted(choices(warehouse, search, why_not), key=list_order)
        offered, left_out = [one for one in found if not one.excluded], [one for one in found if one.excluded]
        why = [] if offered or why_not else reasons(left_out) or [no_such_width(warehouse, search)]
        return Selection(section, loads, stated, offered, left_out, recommend(warehouse, offered), why)
