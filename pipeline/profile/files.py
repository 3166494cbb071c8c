"""Read profile files, and lay a user's over the built-in ones."""

import re
import tomllib
from collections.abc import Collection, Iterable
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from hangerdb.pipeline.encoding import decode
from hangerdb.pipeline.errors import ProfileError, SourceError
from hangerdb.pipeline.profile.model import FORMAT_VERSION, Profile, overlay
from hangerdb.pipeline.sources import MAX_PROFILE_BYTES

BUILT_IN = Path(__file__).with_name("built_in")
ADDITIVE = ("corrections", "notes", "checked_issues", "confirmations", "later_issues")
"""Lists to which a later file adds. Any other value is replaced."""
PASTED = {
    "[\xa0\u2000-\u200b\u202f]": ". It has a special space: type a plain one",
    "[“”„‘’]": '. It has curly quotes: type "',
    "^```": ". Delete it: it only frames an example",
    r"= *\d+,\d": ". Write numbers with a decimal point",
}
MAX_DEPTH = 20
"""Of tables and lists within each other. A real profile has at most 7."""
_LONG_KEY = re.compile(r"""(?m)(?:^[ \t\[]*+|[{,][ \t]*+)(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+){100}""")
"""A dotted key costs the TOML parser the square of its length, so it is refused before."""


def load_profiles(user_files: Iterable[Path] = ()) -> dict[str, Profile]:
    """The built-in profiles with the given files laid over them, by ETA number."""
    merged: dict[str, dict[str, Any]] = {}
    files: dict[str, list[Path]] = {}
    for path in [*sorted(BUILT_IN.glob("*.toml")), *user_files]:
        data = read_profile(path)
        earlier = merged.get(data["eta"], {})
        added = {key: earlier.get(key, []) + data[key] for key in ADDITIVE if key in data}
        merged[data["eta"]] = overlay(earlier, data | added)
        files.setdefault(data["eta"], []).append(path)
    return {eta: _validate(data, files[eta]) for eta, data in merged.items()}


def profiles_of(eta: str, files: Iterable[Path]) -> list[Path]:
    """Those of the files that are profiles of this ETA."""
    return [path for path in files if path.suffix.lower() == ".toml" and read_profile(path)["eta"] == eta]


def unused_profiles(user_files: Iterable[Path], etas: Collection[str]) -> dict[Path, str]:
    """A message for each file whose ETA is not among these."""
    messages = {}
    for path in user_files:
        if (eta := read_profile(path)["eta"]) not in etas:
            near = "".join(f" Did you mean {other}?" for other in get_close_matches(eta, etas, n=1, cutoff=0.8))
            messages[path] = f"{path}: this profile is not used, because {eta} is not among the sources.{near}"
    return messages


def read_profile(path: Path) -> dict[str, Any]:
    """The content of one file, which may be only a part of a profile."""
    data = _parse(path)
    if not isinstance(data.get("eta"), str):
        raise ProfileError(f'{path}: a profile must name its ETA, as in eta = "ETA-23/0235"')
    version = data.get("format")
    if type(version) is not int or version < 1:
        raise ProfileError(f"{path}: a profile must state its format, without quotes: format = {FORMAT_VERSION}")
    if version > FORMAT_VERSION:
        raise ProfileError(f"{path}: profile format {version} needs a later hangerdb; this one reads {FORMAT_VERSION}")
    for key in ADDITIVE:
        if not isinstance(data.get(key, []), list):
            raise ProfileError(f"{path}: {key} must be a list: write {key} = [...], or [[{key}]] above each entry")
    return data


def _parse(path: Path) -> dict[str, Any]:
    too_deep = ProfileError(f"{path}: its tables or lists are nested deeper than the limit of {MAX_DEPTH} levels")
    try:
        if path.stat().st_size > MAX_PROFILE_BYTES:
            raise ProfileError(f"{path}: it is over the limit of {MAX_PROFILE_BYTES / 1e6:.0f} MB for a profile")
        text = re.sub(r"\r*\n|\r", "\n", decode(path.read_bytes(), path))
        if _LONG_KEY.search(text):
            raise too_deep
        data = tomllib.loads(text)
    except RecursionError:
        raise too_deep from None
    except tomllib.TOMLDecodeError as error:
        raise ProfileError(f"{path}: not a readable TOML profile: {error}{_quoted_line(text, error)}") from error
    except SourceError as error:
        raise ProfileError(str(error)) from error
    except (OSError, ValueError) as error:
        raise ProfileError(f"{path}: not a readable TOML profile: {error}") from error
    level: list[Any] = [data]
    for _ in range(MAX_DEPTH):
        inner = (each.values() if isinstance(each, dict) else each for each in level)
        level = [value for values in inner for value in values if isinstance(value, dict | list)]
    if level:
        raise too_deep
    return data


def _quoted_line(text: str, error: Exception) -> str:
    """The line that the parser names, with what a copy from a web page or a word processor may have put in it."""
    number = re.search(r"at line (\d+)", str(error))
    line = text.split("\n")[int(number[1]) - 1][:80] if number else ""
    hints = [hint for sign, hint in PASTED.items() if re.search(sign, line)]
    return f". The line is {line!r}{''.join(hints)}" if line else ""


def _validate(data: dict[str, Any], paths: list[Path]) -> Profile:
    named, within = ", ".join(str(path) for path in paths if path.parent != BUILT_IN) or paths[-1], ""
    try:
        profile = Profile.model_validate(data)
        for day in sorted(profile.from_issue):
            within = f"from_issue.{day}."
            profile.for_issue(day)
    except ValidationError as error:
        faults = []
        for fault in error.errors():
            cause = "unknown key" if fault["type"] == "extra_forbidden" else fault["msg"].removeprefix("Value error, ")
            if fault["type"] == "missing" and fault["loc"] == ("manufacturer",):
                cause = f"it is missing, and no built-in profile has it. Is {data['eta']} the right number?"
            faults.append(f"{within}{'.'.join(map(str, fault['loc']))}: {cause}")
        raise ProfileError(f"{named}: {'; '.join(faults)}") from error
    except ValueError as error:
        raise ProfileError(f"{named}: {within}coefficients: {error}") from error
    return profile
