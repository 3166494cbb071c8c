"""Find profile files, and lay a user's over the built-in ones."""

import re
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from hangerdb.pipeline.encoding import decode
from hangerdb.pipeline.errors import ProfileError
from hangerdb.pipeline.profile.model import FORMAT_VERSION, Profile

BUILT_IN = Path(__file__).with_name("built_in")
ADDITIVE = ("corrections", "notes", "checked_issues")
"""Lists to which a later file adds. Any other value is replaced."""


def load_profiles(user_files: Iterable[Path] = ()) -> dict[str, Profile]:
    """The built-in profiles with the given files laid over them, by ETA number."""
    merged: dict[str, dict[str, Any]] = {}
    last_file: dict[str, Path] = {}
    for path in [*sorted(BUILT_IN.glob("*.toml")), *user_files]:
        data = _read(path)
        earlier = merged.get(data["eta"], {})
        added = {key: earlier.get(key, []) + data[key] for key in ADDITIVE if isinstance(data.get(key), list)}
        merged[data["eta"]] = _overlay(earlier, data | added)
        last_file[data["eta"]] = path
    return {eta: _validate(data, last_file[eta]) for eta, data in merged.items()}


def _read(path: Path) -> dict[str, Any]:
    try:
        data = tomllib.loads(re.sub(r"\r\n?", "\n", decode(path.read_bytes(), path)))
    except (OSError, ValueError) as error:
        raise ProfileError(f"{path}: not a readable TOML profile: {error}") from error
    if not isinstance(data.get("eta"), str):
        raise ProfileError(f'{path}: a profile must name its ETA, as in eta = "ETA-23/0235"')
    version = data.get("format")
    if type(version) is not int or version < 1:
        raise ProfileError(f"{path}: a profile must state its format, as in format = {FORMAT_VERSION}")
    if version > FORMAT_VERSION:
        raise ProfileError(f"{path}: profile format {version} needs a later hangerdb; this one reads {FORMAT_VERSION}")
    return data


def _overlay(under: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    result = dict(under)
    for key, value in over.items():
        both_tables = isinstance(value, dict) and isinstance(under.get(key), dict)
        result[key] = _overlay(under[key], value) if both_tables else value
    return result


def _validate(data: dict[str, Any], path: Path) -> Profile:
    try:
        return Profile.model_validate(data)
    except ValidationError as error:
        faults = []
        for fault in error.errors():
            cause = "unknown key" if fault["type"] == "extra_forbidden" else fault["msg"]
            faults.append(f"{'.'.join(map(str, fault['loc']))}: {cause}")
        raise ProfileError(f"{path}: {'; '.join(faults)}") from error
