"""A profile's `[families.NAME]`: what the text says about each product family."""

from typing import Literal

from pydantic import Field, PositiveFloat

from hangerdb.pipeline.profile.base import Part

Flanges = Literal["external", "internal"]
Borrowed = Literal["k_h1", "k_h2", "n_j_ef", "fire"]


class Special(Part):
    """What holds for some hangers of a family only."""

    of: list[str] = Field(min_length=1)
    """Their names or variants: `SAE590`, `model 2`."""
    flanges: Flanges | None = None
    thickness_mm: list[PositiveFloat] = []


class Family(Part):
    """One product family."""

    clause: str
    flanges: Flanges | None = None
    """Where the text, and not each table, says which."""
    thickness_mm: list[PositiveFloat] = []
    """Every thickness that the text names for the family."""
    aliases: list[str] = []
    """Other spellings of the family's name."""
    borrows: dict[Borrowed, str] = {}
    """The family whose table the text refers to: `{ k_h1 = "GSE" }`. A table that names both needs no entry."""
    special: list[Special] = []
