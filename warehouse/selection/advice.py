"""What holds for the hangers that are shown, each point said once."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import filterfalse

from hangerdb.warehouse.design import ConditionArguments, Conditions, Requirement
from hangerdb.warehouse.selection.choices import MENDED, Choice

NAIL_KINDS = {"ARS": "a ring-shank connector nail", "ST": "a square twist nail", "SS": "a smooth nail"}


def wanting_input(shown: Sequence[Choice]) -> dict[str, str]:
    """For each condition that was not given, the requirements that it would settle."""
    found: dict[str, dict[str, None]] = defaultdict(dict)
    for choice in shown:
        for one in choice.requirements:
            if one.outcome == "not_checked" and one.needs and _wants_input(one):
                found[one.needs][one.title.lower()] = None
    return {needs: ", ".join(titles) for needs, titles in found.items()}


def still_to_check(shown: Sequence[Choice]) -> list[str]:
    """The other requirements that were not checked, each with the hangers that it concerns."""
    found: dict[str, dict[str, Requirement]] = defaultdict(dict)
    for choice in shown:
        for one in choice.requirements:
            if one.outcome == "not_checked" and not _wants_input(one):
                found[one.title].setdefault(choice.hanger, one)
    sentences = []
    for title, by_hanger in found.items():
        (hanger, first), others = next(iter(by_hanger.items())), len(by_hanger) - 1
        is_general = (
            by_hanger.keys() == {one.hanger for one in shown} and len({one.detail for one in by_hanger.values()}) == 1
        )
        concerned = "" if is_general else f" ({hanger}{f' and {others} more' if others else ''})"
        sentences.append(f"{title}{concerned}: {first.detail}.")
    return sentences


def _wants_input(requirement: Requirement) -> bool:
    return requirement.needs in ConditionArguments.__annotations__


def key_to_nails(shown: Sequence[Choice]) -> str:
    """What the short names of the fasteners mean."""
    words = {word for one in shown for name in (one.fastener, one.header_fastener) for word in (name or "").split()}
    kinds = "".join(f" {short} is {text}." for short, text in NAIL_KINDS.items() if short in words)
    return f"In brackets is where the strength of the fastener comes from.{kinds}"


def notes(shown: Sequence[Choice], conditions: Conditions) -> list[str]:
    """The notes, with their makers unless they concern all. Mended values are told on the row."""
    found: dict[str, dict[str, None]] = defaultdict(dict)
    for choice in shown:
        outdated = [f"The ETA is {choice.approval}."] if choice.standing == "outdated" else []
        for note in (*outdated, *filterfalse(MENDED.search, choice.notes)):
            found[note][choice.maker] = None
    everyone = {choice.maker for choice in shown}
    if shown and (measured := ", ".join(conditions.settings)):
        found[f"The same {measured} is used for every hanger. It must be true of the one that you choose."] = (
            dict.fromkeys(everyone)
        )
    return [note if makers.keys() == everyone else f"{', '.join(makers)}: {note}" for note, makers in found.items()]
