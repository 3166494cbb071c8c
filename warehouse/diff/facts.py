"""What a profile says of an issue, in words."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import duckdb

from hangerdb.warehouse.connection import literal

if TYPE_CHECKING:
    from hangerdb.pipeline.profile import Profile
    from hangerdb.pipeline.profile.design import Rule

STORED = "SELECT fact, value, clause FROM history.profile_facts WHERE doc_id = {doc_id} ORDER BY fact_no"
TOPICS = {"density_cap_kg_m3": "density", "service_class_3": "steel", "lateral_with_partial_nailing": "partial_nailing"}
LEFT_OUT = {"density_cap_kg_m3": "350 (not stated)"}
NO_EQUATION = ("tabulated", "printed", "bolt_shear_force", "bolt_tension_force")
"""How the modes begin that only take a value from a table, or share out a load."""


class Fact(NamedTuple):
    """One thing that a profile says. `name` is its key there, or the direction of an equation."""

    name: str
    value: str
    clause: str | None = None

    @property
    def is_equation(self) -> bool:
        """Whether the value is a formula."""
        return self.name.startswith("equation")

    @property
    def title(self) -> str:
        """`equation down (Eq 35)`."""
        return f"{self.name} ({self.clause})" if self.clause else self.name

    @property
    def is_rule(self) -> bool:
        """Whether it comes from a design rule, and so is known by its clause."""
        return self.name.startswith(("equation", "rule"))


class FactChange(NamedTuple):
    """A fact that the profile states otherwise for a later issue."""

    old: Fact
    new: Fact

    @property
    def title(self) -> str:
        """`The profile's equation down (Eq 35): 0.9 -> 0.7`."""
        was, now = (Counter(re.findall(r"[\w.]+", fact.value)) for fact in self)
        return (
            f"The profile's {self.new.title}: {' '.join(was - now) or 'nothing'} -> {' '.join(now - was) or 'nothing'}"
        )

    def concerns(self, family: str | None, direction: str) -> bool:
        """Whether it can enter a capacity."""
        scope = self.new.value.partition("  [")[2].rstrip("]").split(", ")
        directions = self.new.name.split()[1:] if self.new.is_rule else []
        return direction in (directions or [direction]) and (family in scope or not any(map(str.isupper, scope)))


def fact_changes(old: Sequence[Fact], new: Sequence[Fact]) -> list[FactChange]:
    """The facts of one name and clause that differ."""
    gone = [fact for fact in old if fact not in new]
    changes = []
    for fact in (fact for fact in new if fact not in old):
        if before := next((one for one in gone if one.title == fact.title), None):
            gone.remove(before)
            changes.append(FactChange(before, fact))
    return changes


def facts_of(profile: "Profile", formulas: Mapping[str, str]) -> Iterator[Fact]:
    """All that the profile takes from the ETA. `formulas` are by the name of their mode."""
    from hangerdb.pipeline.profile.design import SUPPORT_RULES

    design = profile.design
    clauses: dict[Any, str] = dict(design.clauses)
    stated: dict[str, Any] = LEFT_OUT | design.model_dump(exclude={"rules", "clauses", "equations"}, exclude_unset=True)
    stated |= {f"printed.{name}": value for name, value in dict(stated.pop("printed", {})).items()}
    for name, value in stated.items():
        yield Fact(name, _in_words(value), clauses.get(TOPICS.get(name)))
    for name, family in profile.families.items():
        if family.thickness_mm:
            yield Fact(f"families.{name}.thickness_mm", _in_words(family.thickness_mm), family.clause)
    for rule in design.all_rules():
        # A shared rule without a direction repeats a key from above.
        if rule in design.rules or (rule.directions and rule not in SUPPORT_RULES):
            yield from filter(None, [_of_rule(rule, formulas)])


def stored_facts(connection: duckdb.DuckDBPyConnection, doc_id: str) -> list[Fact]:
    """The facts that the warehouse has for an issue."""
    return [Fact(*row) for row in connection.execute(STORED.format(doc_id=literal(doc_id))).fetchall()]


def _of_rule(rule: "Rule", formulas: Mapping[str, str]) -> Fact | None:
    if rule.modes and all(mode.startswith(NO_EQUATION) for mode in rule.modes):
        return None
    modes = [formulas.get(mode, mode) for mode in rule.modes]
    formula = f"min({'; '.join(modes)})" if len(modes) > 1 else "".join(modes)
    formula = " * ".join(
        [*map(_in_words, rule.factors), formula if len(modes) > 1 or not rule.factors else f"({formula})"]
    )
    said = [formula if modes else "", _in_words(rule.values), rule.refusal and f"refused: {rule.refusal}", rule.doubt]
    if not any(said):
        return None
    scope = ", ".join([*rule.families, *(trait for trait in rule.when if trait not in ("timber", "anchored"))])
    name = " ".join(["equation" if modes else "rule", *rule.directions])
    clause = None if rule.clause.endswith(" equation") else rule.clause
    return Fact(name, "; ".join(filter(None, said)) + (f"  [{scope}]" if scope else ""), clause)


def _in_words(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} = {_in_words(item)}" for key, item in value.items() if item is not None)
    if isinstance(value, list):
        return ", ".join(map(_in_words, value))
    return f"{value:g}" if isinstance(value, float) else str(value).lower() if isinstance(value, bool) else str(value)
