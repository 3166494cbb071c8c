"""What a calculation gives: the rows of the macros `capacities` and `checks` as typed values."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

Status = Literal["ok", "flagged", "unavailable"]
DESIGN_RULES = {
    **dict.fromkeys(("timber", "table"), "× k_mod / γ_M"),
    "steel": "/ γ_M,steel",
    "mixed": "× min(k_mod / γ_M, 1 / γ_M,steel)",
    "duration": "/ γ_M",
    "fire": "/ γ_M,fi",
    "force": "for F = the design load, or else R_d",
    "design": "as it is",
    "header": "× k_mod / γ_M",
}


@dataclass(frozen=True)
class Requirement:
    """One condition of use, and how the connection stands to it."""

    name: str
    clause: str | None
    outcome: Literal["met", "violated", "unknown", "not_checked"]
    """`unknown`: the data cannot settle it, which flags the result. `not_checked`: an input was not given."""
    detail: str
    needs: str | None = None
    """The input that would settle it."""

    @property
    def title(self) -> str:
        """The name in words."""
        return self.name.replace("_", " ").capitalize()


@dataclass(frozen=True, kw_only=True)
class Basis:
    """What a capacity or a check rests on."""

    requirements: tuple[Requirement, ...] = ()
    lower_bound: bool = False
    """Whether geometry that the ETA does not print was bounded on the safe side."""
    premise: str | None = None
    """What that bound assumes."""
    raised_by: Sequence[str] = ()
    """The symbols whose measurement can raise it."""
    fastener_source: str | None = None
    """Where the capacities of the fastener come from."""
    approval: str | None = None
    """That the issue has expired or is outdated, in a few words."""
    anchor_shear_kn: float | None = None
    """Design forces on one bolt or anchor: under the load, or else under R_d."""
    anchor_tension_kn: float | None = None
    header_moment_knm: float | None = None
    """The moment that twists a header which carries joists on one side."""


@dataclass(frozen=True)
class Input:
    """One value put into a formula, and where it came from."""

    symbol: str
    value: float | None
    unit: str
    source: str | None
    status: str | None
    """That of its cell; `bound` for geometry taken on the safe side; else None."""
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
    """timber, steel, mixed, table or fire; duration and design limit R_d only; force and header limit nothing."""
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
class Capacity(Basis):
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
        """Whether R_d is this term's design value."""
        return (term.mode, term.design_kn) == (self.governing_design, self.r_d_kn)


@dataclass(frozen=True)
class Outcome(Basis):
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
    _: KW_ONLY
    refused_by: str | None = None
    """The name of the first requirement that is violated."""
    combined: float | None = None
    """The left side of the combined check; None under one load."""
    combined_clause: str | None = None
    combined_formula: str | None = None
    combined_numbers: str | None = None
