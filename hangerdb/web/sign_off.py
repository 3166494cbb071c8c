"""The form that confirms a profile: the facts that can be changed on it, and what speaks against them."""

import json
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Literal, NamedTuple

from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.pipeline.profile import Profile, load_profiles
from hangerdb.warehouse.build.summary import DocumentSummary
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.diff.agreement import FactCheck, beside_clauses
from hangerdb.warehouse.diff.facts import stored_facts
from hangerdb.warehouse.diff.text import prose_of
from hangerdb.warehouse.sources.recorded import recorded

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


class SignOff(NamedTuple):
    """What the form shows for one issue."""

    issue: DocumentSummary
    facts: list[tuple[str, Fact, str]]
    """The key, the question and today's answer, for each fact that the profile's equations use."""
    doubts: list[FactCheck]
    """Where the text of the issue seems to say otherwise."""


def is_waiting(issue: DocumentSummary) -> bool:
    """Whether it needs someone to confirm it."""
    return bool(issue.held_back) or (issue.has_hanger_data and issue.profile != "checked")


def profiles_of(warehouse: Warehouse) -> dict[str, Profile]:
    """The profiles as they are now; none if one cannot be read, which the next decision will report."""
    files = [source.path for source in recorded(warehouse.path, warehouse).sources if source.kind == "profile"]
    with suppress(HangerdbError):
        return load_profiles(files)
    return {}


def sign_off(warehouse: Warehouse, issue: DocumentSummary, profile: Profile | None) -> SignOff:
    """The form of an issue that waits."""
    if profile is None:
        return SignOff(issue, [], [])
    design = profile.for_issue(issue.issued).design.model_dump(mode="json")
    facts = [
        (key, fact, _text(fact, _at(design, key)))
        for key, fact in FACTS.items()
        if fact.only_for in (None, design["equations"])
    ]
    checks = beside_clauses(
        stored_facts(warehouse.connection, issue.doc_id), prose_of(warehouse.connection, issue.doc_id)
    )
    return SignOff(issue, facts, list({check.doubt: check for check in checks if check.doubt}.values()))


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


def _at(table: dict[str, Any], key: str) -> Any:
    name, _, rest = key.partition(".")
    return _at(table[name], rest) if rest else table.get(name)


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
