"""What a calculation gives: the rows of the macros `capacities` and `checks` as typed values."""

from dataclasses import dataclass
from typing import Literal

Status = Literal["ok", "flagged", "unavailable"]
DESIGN_RULES = {
    **dict.fromkeys(("timber", "table"), "× k_mod / γ_M"),
    "steel": "/ γ_M,steel",
    "mixed": "× min(k_mod / γ_M, 1 / γ_M,steel)",
    "duration": "/ γ_M",
    "fire": "/ γ_M,fi",
    "force": "for F = the design load, or else R_d",
}


@dataclass(frozen=True)
class Input:
    """One value put into a formula, and where it came from."""

    symbol: str
    value: float | None
    unit: str
    source: str | None
    status: str | None
    """That of its cell; None if it comes from no table."""
    view: str | None
    row_id: int | None
    row_id_to: int | None
    """The second row, for a value between two widths."""
    field: str | None


@dataclass(frozen=True)
class Term:
    """One failure mode, or one force on the bolts. The formula is in N and mm."""

    mode: str
    kind: str
    """timber, steel, mixed, table or fire; duration limits only the design value; force is no capacity."""
    clause: str
    formula: str
    numbers: str
    """The formula with the values put in."""
    value_kn: float | None
    design_kn: float | None
    inputs: tuple[Input, ...]

    @property
    def design_rule(self) -> str:
        """How the design value follows from the value."""
        return DESIGN_RULES[self.kind]


@dataclass(frozen=True)
class Capacity:
    """What one hanger carries in one direction."""

    direction: str
    r_k_kn: float | None
    r_d_kn: float | None
    governing: str | None
    status: Status
    reason: str | None
    """Why it is flagged or unavailable."""
    missing: list[str]
    """The symbols without which it is unavailable."""
    governing_design: str | None
    clause: str | None
    source: str
    interpolated: bool
    n_h: int | None
    n_j: int | None
    n_nails: int | None
    fastener: str | None
    header_fastener: str | None
    k_mod: float | None
    notes: list[str]
    terms: tuple[Term, ...] = ()

    @property
    def inputs(self) -> list[Input]:
        """The inputs of all terms, each once."""
        return list({given.symbol: given for term in self.terms for given in term.inputs}.values())

    def governs(self, term: Term) -> bool:
        """Whether R_k is this term's value."""
        return (term.mode, term.value_kn) == (self.governing, self.r_k_kn)


@dataclass(frozen=True)
class Outcome:
    """Whether one hanger carries its design loads."""

    verdict: Literal["ok", "fails", "flagged", "unavailable"]
    utilisation: float | None
    governing: str | None
    reason: str | None
    down_r_d_kn: float | None
    up_r_d_kn: float | None
    lateral_r_d_kn: float | None
    axial_r_d_kn: float | None
    n_h: int | None
    n_j: int | None
    n_nails: int | None
    fastener: str | None
    header_fastener: str | None
    missing: list[str]
    notes: list[str]
    source: str
