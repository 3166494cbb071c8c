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
        r"|skew|short_nails|glulam|service class \d|\d+ bolts|M\d+|(joist|header) \d\.\d+x\d+ (ARS|SS|ST|screw))$"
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
    """For forces on bolts: without their inputs the result is flagged, and not unavailable."""
    values: dict[str, float] = {}
    """Coefficients by symbol. A later rule overrides an earlier one."""
    combined: str | None = None
    """The clause by which this direction enters the combined check as a square."""
    refusal: str | None = None
    """Why there is no capacity."""
    doubt: str | None = None
    """Why the result is flagged."""
    note: str | None = None

    @model_validator(mode="after")
    def _says_one_thing(self) -> Self:
        if self.refusal and (self.modes or self.values):
            raise ValueError("a rule with a refusal has no modes and no values")
        if bool(self.modes or self.refusal or self.doubt or self.note) != bool(self.directions):
            raise ValueError("modes, refusals, doubts and notes go with directions")
        if not (self.directions or self.values):
            raise ValueError("a rule needs modes, values, a refusal, a doubt or a note")
        if self.values and (self.unless or self.width_below_mm or self.density_below_kg_m3):
            raise ValueError("values cannot depend on unless, width_below_mm or density_below_kg_m3")
        return self


class TableNail(Part):
    """The nail for which all of an ETA's tabulated capacities were calculated. An equal or better one may serve."""

    clause: str
    name: Nail
    f_v_n: PositiveFloat
    f_ax_n: PositiveFloat


class Fire(Part):
    """Conditions of the fire table that no rule can state."""

    fastener: Nail
    joist_above_hanger_mm: float = Field(ge=0)


class Design(Part):
    """The design rules of one ETA. Each default is on the safe side."""

    density_cap_kg_m3: PositiveFloat | None = None
    """None: 350."""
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

    overlapping_nails: list[str] | None = None
    """Families whose joist must be l + 4d wide for full nailing. None: the ETA does not say which, and results warn."""
    strap_families: list[str] = []
    """Only these use the ETA's own nail tables."""
    default_fasteners: dict[str, Nail] = {}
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
        return [*stated, *calculated, *(self._printed_rules() if self.equations else ()), *self.rules]

    def _printed_rules(self) -> list[Rule]:
        directions: list[Direction] = ["down", "up", "lateral", "axial"]
        modes = ["tabulated", "tabulated_for_duration"]
        return [Rule(clause="its table", directions=directions, unless=["fire"], modes=modes)]

    def _form_factor_rules(self) -> list[Rule]:
        def rule(topic: Topic, direction: Direction, **rest: object) -> Rule:
            clause = self.clauses.get(topic, f"{direction} equation")
            return Rule.model_validate({"clause": clause, "directions": [direction], **rest})

        nailed = ["timber", "anchored"]
        rules = [
            rule("down", "down", when=nailed, modes=["joist_down", "header_down"]),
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
                rule("partial_nailing", "lateral", when=["partial"], refusal="lateral load needs full nailing")
            )
        if self.f_u_mpa:
            modes = ["joist_down", "plate_bearing", "bolt_shear_force", "bolt_tension_force"]
            rules.append(rule("bolted", "down", when=["bolted", "anchored"], modes=modes))
        return rules
