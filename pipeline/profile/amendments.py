"""A profile's `[[corrections]]` and `[[notes]]`: what a reader knows about single values."""

from pipeline.profile.base import Part


class Correction(Part):
    """Replaces one printed value."""

    reason: str


class Note(Part):
    """A doubt that only a reader of the prose can have."""

    text: str
    clause: str
