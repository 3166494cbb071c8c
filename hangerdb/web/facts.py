"""The facts of a profile that can be changed on the form that confirms it."""

import json
from collections.abc import Sequence
from datetime import date
from functools import reduce
from typing import Any, Literal, NamedTuple

from hangerdb.pipeline.errors import UsageError
from hangerdb.pipeline.profile import Profile

YES_OR_NO = {"no": False, "yes": True}
STEELS = {"none": [], "stainless": ["stainless"], "Z350": ["z350"], "stainless or Z350": ["stainless", "z350"]}


class Fact(NamedTuple):
    """One question to the reader of the ETA."""

    label: str
    hint: str = ""
    options: dict[str, Any] = {}  # noqa: RUF012
    only_for: Literal["form_factors", "printed"] | None = None
    """The kind of equations that use it."""


FACTS = {
    "density_cap_kg_m3": Fact("Highest density to calculate with, kg/m³", "not stated: 350"),
    "service_class_3": Fact("Steel that is allowed in service class 3", options=STEELS),
    "printed.timber": Fact("Timber of the printed capacities", "as the tables say", only_for="printed"),
    "printed.fastener": Fact("Fastener of the printed capacities", "as the tables say", only_for="printed"),
    "printed.lighter_timber": Fact("Lighter timber, reduced by (ρ / ρ_{table})²", "", YES_OR_NO, "printed"),
    "seat_nails": Fact("Nails that the seat counts as: 2 in (n_{J} + 2)", only_for="form_factors"),
    "e_j0_mm": Fact("e_{J,0}, mm", "as the tables say", only_for="form_factors"),
    "thick_plate": Fact("Nails count as in a thick plate", "", YES_OR_NO, "form_factors"),
    "lateral_with_partial_nailing": Fact("Lateral load with partial nailing", "", YES_OR_NO, "form_factors"),
    "f_u_mpa": Fact("Tensile strength of the steel, MPa", "not stated: no bolts", only_for="form_factors"),
    "clauses.combined": Fact("Clause by which loads add as squares", "none: they add in full", only_for="printed"),
}
"""By their keys in the profile's `[design]`."""


def shown_facts(profile: Profile, issued: date | None) -> list[tuple[str, Fact, str]]:
    """The key, the question and today's answer, for each fact that this profile's equations use."""
    design = profile.for_issue(issued).design.model_dump(mode="json")
    return [
        (key, fact, _text(fact, reduce(lambda table, name: table.get(name), key.split("."), design)))
        for key, fact in FACTS.items()
        if fact.only_for in (None, design["equations"])
    ]


def changed_facts(keys: Sequence[str], before: Sequence[str], after: Sequence[str], others: str) -> dict[str, object]:
    """The settings for `confirm`: the fields that were changed, and `others`, such as `least_glulam=28; …`."""
    if not (len(keys) == len(before) == len(after) and FACTS.keys() >= set(keys)):
        raise UsageError("The form is not complete. Reload the page.")
    parts = [part.partition("=") for part in others.split(";") if part.strip()]
    if wrong := [key for key, _, value in parts if not (key.strip() and value.strip())]:
        raise UsageError(f'"{wrong[0].strip()}": write each fact as KEY=VALUE, with ; between them.')
    changed = {
        key: _value(key, new.strip()) for key, old, new in zip(keys, before, after, strict=True) if new.strip() != old
    }
    if twice := [key.strip() for key, _, _ in parts if key.strip() in changed]:
        raise UsageError(f"{twice[0]} is given twice: in its own field, and among the other facts.")
    return changed | {key.strip(): value.strip() for key, _, value in parts}


def _text(fact: Fact, value: Any) -> str:
    if fact.options:
        same = sorted(set(value)) if isinstance(value, list) else value
        return next(text for text, option in fact.options.items() if option == same)
    return "" if value is None else f"{value:g}" if isinstance(value, float) else str(value)


def _value(key: str, text: str) -> object:
    fact = FACTS[key]
    if not text:
        raise UsageError(f"“{fact.label}” was emptied. Give the value that this issue states.")
    # A clause such as 3.1 is a text, and `confirm` would take it for a number.
    return fact.options.get(text, json.dumps(text, ensure_ascii=False) if key.startswith("clauses.") else text)
