"""A profile's `[design]`: which equations apply, with which coefficients and under which conditions."""

from typing import Annotated, Literal, Self

from pydantic import Field, PositiveFloat, model_validator

from hangerdb.pipeline.profile.base import Part

Direction = Literal["down", "up", "lateral", "axial"]
Topic = Literal[
    "density", "steel", "joist", "nail_length", "partial_nailing", "down", "up", "lateral", "combined", "bolted"
]
Nail = Annotated[str, Field(pattern=r"^(CNA|SDS )?\d(\.\d+)?x\d+( (ARS|SS|ST|screw))?$")]
Trait = Annotated[
    str,
    Field(
        pattern=r"^(timber|bolted|fire|full|partial|anchored|plain|ring_shank|smooth_shank|face_fix|wrap_over|standard|underslung"
        r"|threaded|skew|short_nails|glulam|LVL|CNA|concrete|steel"
        r"|service class \d|\d+ bolts|M\d+|(joist|header) \d\.\d+x\d+ (ARS|SS|ST|screw))$"
    ),
]


class Rule(Part):
    """One statement of the ETA: for these hangers, under these conditions, this holds."""

    clause: str

    families: list[str] = []
    """Empty: all."""
    flanges: Literal["external", "internal"] | None = None
    thickness_mm: PositiveFloat | None = None
    blank_min_mm: PositiveFloat | None = None
    blank_max_mm: PositiveFloat | None = None
    height_max_mm: PositiveFloat | None = None
    width_below_mm: PositiveFloat | None = None
    density_below_kg_m3: PositiveFloat | None = None
    directions: list[Direction] = []
    when: list[Trait] = []
    """The connection has all of these traits."""
    unless: list[Trait] = []
    """The rule lapses if the connection has all of these."""

    modes: list[str] = []
    """Macros of the schema `equation`. The capacity is the least of the modes of all rules that apply."""
    factors: list[PositiveFloat] = []
    """They multiply each mode."""
    optional: bool = False
    """The modes count only where their inputs are given, as with the resistances of anchors."""
    cross_check: bool = False
    """The modes give no capacity. A printed capacity above them is flagged."""
    values: dict[str, float] = {}
    """Coefficients by symbol. A later rule overrides an earlier one."""
    combined: str | None = None
    """The clause by which this direction enters the combined check as a square."""
    refusal: str | None = None
    """Why there is no capacity."""
    doubt: str | None = None
    """Why the result is flagged."""
    to_check: str | None = None
    """What the designer has yet to check."""
    requirement: str = "scope"
    """The name under which a refusal, a doubt or a thing to check is listed."""
    note: str | None = None

    @model_validator(mode="after")
    def _says_one_thing(self) -> Self:
        if self.refusal and (self.modes or self.values):
            raise ValueError("a rule with a refusal has no modes and no values")
        if bool(self.modes or self.refusal or self.doubt or self.to_check or self.note) != bool(self.directions):
            raise ValueError("modes, refusals, doubts and notes go with directions")
        if not (self.directions or self.values):
            raise ValueError("a rule needs modes, values, a refusal, a doubt or a note")
        if self.values and (self.unless or self.width_below_mm or self.density_below_kg_m3):
            raise ValueError("values cannot depend on unless, width_below_mm or density_below_kg_m3")
        return self


def _support_rule(
    clause: str, when: list[str], *modes: str, directions: tuple[Direction, ...] = ("down", "up")
) -> Rule:
    return Rule(clause=clause, directions=list(directions), when=when, modes=list(modes), optional=True)


SUPPORT_RULES = (
    _support_rule("the anchors' resistance", ["bolted"], "bolts_in_shear", "anchor_group"),
    _support_rule("the anchors' resistance", ["bolted"], "anchors_in_shear", "anchors_in_tension"),
    _support_rule("EN 1992-4, 7.2.3", ["bolted", "concrete"], "anchors_in_concrete"),
    _support_rule("EN 1993-1-8, Table 3.4", ["bolted", "steel"], "bolts_in_steel"),
    _support_rule("EN 1995-1-1, 8.1.4", ["timber", "face_fix"], "header_splitting_down", directions=("down",)),
    _support_rule("EN 1995-1-1, 8.1.4", ["timber", "face_fix"], "header_splitting_up", directions=("up",)),
)
"""What every ETA leaves to the Eurocodes."""


class TableNail(Part):
    """The nail for which all of an ETA's tabulated capacities were calculated. An equal or better one may serve."""

    clause: str
    name: Nail
    f_v_n: PositiveFloat
    f_ax_n: PositiveFloat
    product: str | None = None
    """Its maker's name for it."""


class Fire(Part):
    """Conditions of the fire table that no rule can state."""

    fastener: Nail
    joist_above_hanger_mm: float = Field(ge=0)
    least_width_mm: float = Field(default=0, ge=0)
    """Of the joist and the header."""
    clause: str | None = None


class Printed(Part):
    """What the text says of the printed capacities, where their tables do not."""

    timber: str | PositiveFloat | None = None
    """The class or density that they are for."""
    fastener: Nail | None = None
    lighter_timber: bool = False
    """The ETA allows lighter timber, with the values reduced by the square of the densities' ratio."""


class Letters(Part):
    """Which letters of a family's drawing, as its table of dimensions has them, mean what."""

    top_nail: str | None = None
    """The distance from the top edge to the upper joist nail."""
    second_bolt: str | None = None
    """The distance to a second bolt hole in each flange. A size without it has one."""


class Design(Part):
    """The design rules of one ETA. Each default is on the safe side."""

    density_cap_kg_m3: PositiveFloat | None = None
    """None: 350."""
    least_density_kg_m3: PositiveFloat = 290
    """That of C14."""
    least_glulam: int = 24
    """The lowest class of glulam: 24 for GL24."""
    thick_plate: bool = False
    """The ETA allows Eurocode 5's equations for thick steel plates."""
    service_class_3: list[Literal["stainless", "z350"]] = []
    """The steels with which service class 3 is allowed."""
    f_u_mpa: PositiveFloat | None = None
    e_j0_mm: PositiveFloat | None = None
    clauses: dict[Topic, str] = {}

    equations: Literal["form_factors", "printed"] | None = None
    """The rules that many ETAs share: their `printed` capacities alone, or those and the `form_factors` equations."""
    lateral_with_partial_nailing: bool = False
    least_e_j90: float = Field(default=0.2, ge=0, le=1)
    """As a share of the hanger's height."""
    seat_nails: float = Field(default=2, ge=0, le=10)
    """The seat counts as this many nails: the 2 of (n_J + 2)."""
    printed: Printed = Printed()

    overlapping_nails: list[str] | None = None
    """Families whose joist must be l + 4d wide for full nailing. None: the ETA does not say which, and results warn."""
    strap_families: list[str] = []
    """Only these use the ETA's own nail tables."""
    nail_tables_serve: dict[str, list[Nail]] = {}
    """Other families, and the nails for which they may use those tables too."""
    wrap_over_mm: dict[str, PositiveFloat] = {}
    """By family: how far the straps must reach over the top of the header."""
    bolt_counts: dict[str, list[int]] = {}
    """By family: the numbers of bolts that the equations are for, where they are not for any."""
    bolt_holes_to_order: list[str] = []
    """Families that are made with as many bolt holes as are ordered."""
    partial_is_half: str | None = None
    """The clause by which partial nailing has at least half the nails. It serves where no counts are printed."""
    half_the_joist_nails: list[str] = []
    """Families in which partial nailing counts only half the joist's holes, though the table prints more nails."""
    nails_at_bend: list[str] = []
    """Families whose n_Hb is the row of header nails next to the bend, which partial nailing fills."""
    letters: dict[str, Letters] = {}
    default_fasteners: dict[str, Nail] = {}
    """By family or by a hanger's name."""
    other_fasteners: dict[str, list[Nail]] = {}
    """By family: what the text allows beyond the ETA's list of fasteners."""
    table_nail: TableNail | None = None
    fire: Fire | None = None
    rules: list[Rule] = []

    def all_rules(self) -> list[Rule]:
        """The shared rules that `equations` names, then the profile's own."""
        constants = {"f_u": self.f_u_mpa, "e_J0": self.e_j0_mm}
        stated = [Rule(clause="the ETA's text", values={name: value}) for name, value in constants.items() if value]
        calculated = self._form_factor_rules() if self.equations == "form_factors" else []
        printed = self._printed_rules() if self.equations else []
        return [*stated, *calculated, *printed, *self.rules, *SUPPORT_RULES]

    def _printed_rules(self) -> list[Rule]:
        modes = ["tabulated", "tabulated_for_duration"]
        if not self.printed.lighter_timber:
            modes = ["printed", "printed_for_duration"]
        directions: list[Direction] = ["down", "up", "lateral", "axial"]
        rules = [Rule(clause="the table", directions=directions, unless=["fire"], modes=modes)]
        if combined := self.clauses.get("combined"):
            rules.append(Rule.model_construct(clause=combined, directions=["lateral"], combined=combined))
        if not (self.equations == "form_factors" and self.f_u_mpa):
            forces = ["bolt_shear_force", "bolt_tension_force"]
            rules.append(Rule(clause="statics", directions=["down", "up"], when=["bolted"], modes=forces))
        return rules

    def _form_factor_rules(self) -> list[Rule]:
        def rule(topic: Topic, direction: Direction, **rest: object) -> Rule:
            clause = self.clauses.get(topic, "its profile" if topic == "partial_nailing" else "form factors")
            return Rule.model_validate({"clause": clause, "directions": [direction], **rest})

        nailed = ["timber", "anchored"]
        joist, seat = ("joist_down", {}) if self.seat_nails == 2 else ("joist_and_seat", {"n_seat": self.seat_nails})
        rules = [
            rule("down", "down", when=nailed, modes=[joist, "header_down"], values=seat),
            rule("up", "up", when=nailed, modes=["joist_nails", "header_up"]),
            rule(
                "lateral",
                "lateral",
                when=nailed,
                modes=["joist_lateral_least_e" if self.least_e_j90 else "joist_lateral", "header_lateral"],
                values={"k_e": self.least_e_j90},
                combined=self.clauses.get("combined", "combined forces"),
            ),
        ]
        if not self.lateral_with_partial_nailing:
            rules.append(
                rule(
                    "partial_nailing",
                    "lateral",
                    when=["partial"],
                    requirement="nailing",
                    refusal="lateral load needs full nailing",
                )
            )
        if self.f_u_mpa:
            modes = [joist, "plate_bearing", "bolt_shear_force", "bolt_tension_force"]
            rules.append(rule("bolted", "down", when=["bolted", "anchored"], modes=modes, values=seat))
        return rules
