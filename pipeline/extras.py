"""The optional parts of an installation, and how to add one."""

import json
import os
import shlex
import sys
from importlib.util import find_spec
from pathlib import Path

from hangerdb.pipeline.errors import HangerdbError

PACKAGES = {"ocr": ("onnxruntime", "rapidocr"), "web": ("fastapi", "jinja2", "python_multipart", "uvicorn")}


def require(extra: str, purpose: str) -> None:
    """Stop, saying what to install, unless the extra is there."""
    if not all(map(find_spec, PACKAGES[extra])):
        raise HangerdbError(f"{purpose} needs the extra [{extra}]: {install_command(extra)}")


def install_command(extra: str) -> str:
    """How to add the extra to this installation. hangerdb is not on PyPI, so the command names where it came from."""
    from importlib.metadata import distributions

    pip = [sys.executable, "-m", "pip", "install"]
    project = Path(__file__).parents[1]
    if (project / "pyproject.toml").is_file():
        return _typed([*pip, "-e", f"{project}[{extra}]"])
    records = (found.read_text("direct_url.json") for found in distributions(name="hangerdb"))
    origin = json.loads(next(filter(None, records), "{}"))
    if "vcs_info" in origin:
        return _typed([*pip, f"hangerdb[{extra}] @ git+{origin['url']}@{origin['vcs_info']['commit_id']}"])
    return _typed([*pip, f"hangerdb[{extra}] @ {origin['url']}"] if origin else [*pip, *PACKAGES[extra]])


def _typed(command: list[str]) -> str:
    """The command as it is typed here. The Windows command prompt knows only double quotes."""
    return (
        " ".join(f'"{part}"' if " " in part else part for part in command) if os.name == "nt" else shlex.join(command)
    )
