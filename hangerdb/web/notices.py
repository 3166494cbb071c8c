"""What a posted form has done, kept for the page that the browser is sent to next."""

import secrets
from dataclasses import dataclass, field

MOST_KEPT = 50


@dataclass(frozen=True)
class Notice:
    """Sentences, with what the user may want to do next."""

    lines: list[str]
    is_warning: bool = False
    undo: dict[str, str] = field(default_factory=dict)
    """The fields of a form that takes it back."""
    compare: str | None = None
    """An issue whose changes are worth a look."""


class Notices:
    """An address holds only a notice's name, so that no link can make the page say something."""

    def __init__(self) -> None:
        self._kept: dict[str, Notice] = {}

    def keep(self, notice: Notice) -> str:
        """Its name."""
        name = secrets.token_hex(6)
        self._kept = dict([*self._kept.items(), (name, notice)][-MOST_KEPT:])
        return name

    def get(self, name: str) -> Notice | None:
        """The notice of that name, if it is still kept."""
        return self._kept.get(name)
