"""Assembly."""

from pipeline.profile import Profile
from validation.rows import Rows


def assemble(rows: Rows, profile: Profile | None) -> None:
    """To be overwritten by its owner."""
