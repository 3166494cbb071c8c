"""Profiles: what an ETA says in prose, as TOML. The built-in ones are in `built_in/`."""

from hangerdb.pipeline.profile.files import load_profiles
from hangerdb.pipeline.profile.model import Profile

__all__ = ["Profile", "load_profiles"]
