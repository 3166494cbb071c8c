"""Read a form. Each field that is wrong gets its own message, and one that the page does not use is refused."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from difflib import get_close_matches
from typing import Any, TypeVar

from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.warehouse.design import Conditions
from hangerdb.warehouse.design.standards import DIRECTIONS
from hangerdb.web.fields import CONDITIONS, CONNECTION, FIELDS, MEASURED, read

Row = TypeVar("Row")
Sorts = Mapping[str, Callable[[Row], str | float]]
"""The columns that a table can be sorted by."""
_OPTION = re.compile(r"(?<![\w-])--([a-z][a-z-]*)")


class Form:
    """The fields as typed, their values, and the messages to show beside them."""

    fields = FIELDS

    def __init__(self, sent: Iterable[tuple[str, str]], names: Collection[str], sorts: Collection[str] = ()) -> None:
        self.typed: dict[str, str] = {}
        self.values: dict[str, Any] = {}
        self.errors: dict[str, str] = {}
        self.unused: dict[str, str] = {}
        """A message for each field that is not among the page's `names`."""
        for name, text in ((name, text.strip()) for name, text in sent if text.strip()):
            if name not in names:
                self.unused[name] = _not_used(name, text, names)
            elif self.typed.setdefault(name, text) != text:
                self.errors[name] = f"the address gives it twice: {self.typed[name]} and {text}"
        for name, text in self.typed.items():
            try:
                self.values[name] = read(name, text)
            except UsageError as error:
                self.errors[name] = self.reworded(str(error))
        if "sort" in self.values and self.values["sort"].removeprefix("-") not in sorts:
            self.errors["sort"] = f"sort must be one of {', '.join(sorts)}; not {self.values.pop('sort')!r}"
        if not self.errors:
            try:
                Conditions(**self.conditions())
            except UsageError as error:
                self.blame(error, next(iter(self.take("anchor_shear", "anchor_tension")), "settings"))

    @property
    def faults(self) -> list[str]:
        """All messages. While there is one, nothing is calculated."""
        return [*self.unused.values(), *self.errors.values()]

    @property
    def status(self) -> int:
        """The HTTP status of the page."""
        return 400 if self.faults else 200

    def take(self, *names: str) -> dict[str, Any]:
        """The values of those of the fields that are filled in."""
        return {name: self.values[name] for name in names if name in self.values}

    def conditions(self) -> dict[str, Any]:
        """The arguments of Conditions. What was measured is among the settings."""
        conditions = self.take(*CONDITIONS)
        settings = dict(conditions.get("settings", {}))
        for field, value in self.take(*MEASURED).items():
            if settings.setdefault(MEASURED[field], value) != value:
                raise UsageError(f"{field} differs from the {MEASURED[field]} under “{FIELDS['settings'].label}”")
        return conditions | {"settings": settings}

    def connection(self) -> dict[str, Any]:
        """The joist, the loads other than zero and the conditions, as `select` and `capacity` take them."""
        loads = {name: load for name, load in self.take(*DIRECTIONS).items() if load}
        return self.take("joist", "nailing") | self.conditions() | loads

    def carried(self) -> dict[str, str]:
        """The fields to keep on the way from one page to another."""
        return {name: text for name, text in self.typed.items() if name in CONNECTION}

    def in_order(self, rows: list[Row], sorts: Sorts[Row]) -> list[Row]:
        """The rows as the field `sort` asks. A minus before the column turns the order round."""
        if not (sort := self.values.get("sort")):
            return rows
        return sorted(rows, key=lambda row: _natural(sorts[sort.lstrip("-")](row)), reverse=sort.startswith("-"))

    @staticmethod
    def reworded(message: str) -> str:
        """A message with the labels of the fields in place of the command's options."""

        def label(option: re.Match[str]) -> str:
            field = FIELDS.get({"set": "settings"}.get(option[1], option[1].replace("-", "_")))
            return f"“{field.label.partition(', ')[0]}”" if field else option[0]

        return _OPTION.sub(label, message)

    def blame(self, error: HangerdbError, otherwise: str) -> None:
        """Put a message beside the field that it begins with."""
        first = str(error).partition(" ")[0].removeprefix("--").replace("-", "_").rstrip(",:")
        self.errors[first if first in self.typed or first in CONNECTION else otherwise] = self.reworded(str(error))


def _natural(value: str | float) -> list[str] | float:
    """A name with its numbers padded, so that 97 comes before 137."""
    if not isinstance(value, str):
        return value
    return [part.zfill(8) if part.isdigit() else part for part in re.split(r"(\d+)", value.casefold())]


def _not_used(name: str, text: str, names: Collection[str]) -> str:
    word = name.casefold()
    close = get_close_matches(word, names, n=1, cutoff=0.75) or [one for one in names if word.startswith(one)][:1]
    close = [] if name in FIELDS else close
    return f"This page does not use {name}={text}." + "".join(f" Did you mean {one}?" for one in close)
