"""Read a form from the address. Each field that is wrong gets its own message."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.design import ConditionArguments, Conditions
from hangerdb.warehouse.design.conditions import checked
from hangerdb.warehouse.design.demand import design_load, joist_of, nailing_of
from hangerdb.warehouse.design.standards import DIRECTIONS, k_mod, timbers
from hangerdb.warehouse.names.lookup import flange_side

CONDITIONS = tuple(ConditionArguments.__annotations__)
CHOICES = {
    "timber": list(timbers()),
    "duration": list(k_mod()),
    "fastener": ["4.0x35", "4.0x40", "4.0x50", "4.0x60", "CNA4.0x40", "CNA4.0x50", "3.75x30 ST"],
}
"""What the fields offer. They take other values too."""


def _load(direction: str, text: str) -> float:
    return design_load(direction, text.replace(",", ".").removesuffix("kN"))


READERS: dict[str, Callable[[str], Any]] = {
    "name": str,
    "manufacturer": str,
    "joist": joist_of,
    "nailing": nailing_of,
    "flanges": flange_side,
    "include_flagged": lambda text: text.casefold() not in ("no", "false", "0"),
    **{direction: partial(_load, direction) for direction in DIRECTIONS},
    **{name: partial(checked, name) for name in CONDITIONS},
}


class Form:
    """The fields as typed, their values, and the messages to show beside them."""

    choices = CHOICES

    def __init__(self, query: Mapping[str, str]) -> None:
        self.typed = {name: query[name].strip() for name in READERS if query.get(name, "").strip()}
        self.values: dict[str, Any] = {}
        self.errors: dict[str, str] = {}
        for name, text in self.typed.items():
            try:
                self.values[name] = READERS[name](text)
            except UsageError as error:
                self.errors[name] = str(error)
        if not self.errors:
            try:
                Conditions(**self.take(*CONDITIONS))
            except UsageError as error:
                self.blame(error, "fv")

    def take(self, *names: str) -> dict[str, Any]:
        """The values of those of the fields that are filled in."""
        return {name: self.values[name] for name in names if name in self.values}

    def connection(self) -> dict[str, Any]:
        """The joist, the loads other than zero and the conditions, as `select` and `capacity` take them."""
        loads = {name: load for name, load in self.take(*DIRECTIONS).items() if load}
        return self.take("joist", "nailing", *CONDITIONS) | loads

    def carried(self) -> dict[str, str]:
        """The fields to keep on the way to a hanger's page."""
        return {name: text for name, text in self.typed.items() if name in ("joist", *DIRECTIONS, *CONDITIONS)}

    def blame(self, error: UsageError, otherwise: str) -> None:
        """Put a message beside the field that it begins with."""
        first = str(error).partition(" ")[0]
        self.errors[first if first in READERS else otherwise] = str(error)
