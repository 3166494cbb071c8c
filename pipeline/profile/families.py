"""A profile's `[families.NAME]`: what the text says about each product family."""

from typing import Literal

from pipeline.profile.base import Part


class Family(Part):
    """One product family."""

    clause: str
    flanges: Literal["external", "internal"] | None = None
    """Where the text, and not each table, says which."""
    thickness_mm: list[float] = []
    aliases: list[str] = []
    """Other spellings of the family's name."""
