"""Imports run one way, queries stay light, and the public names are all there."""

import ast
import subprocess
import sys

import pytest
from project import ROOT

import hangerdb
from hangerdb.cli.main import COMMANDS

LAYERS = ["pipeline", "validation", "warehouse", "hangerdb"]
HEAVY = {"pandas", "pandera", "pypdfium2", "pdfplumber", "camelot"}
RUN = """
import atexit, sys
atexit.register(lambda: print(*sys.modules))
from hangerdb.cli.main import main
main(sys.argv[1:])
"""


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                yield getattr(node, "module", None) or alias.name, alias.name


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_no_package_imports_one_above_it(layer):
    allowed = tuple(f"hangerdb.{name}" for name in LAYERS[: LAYERS.index(layer) + 1])
    ours = [(p, module) for p in (ROOT / layer).rglob("*.py") for module, _ in imports(p) if "hangerdb" in module]
    assert ours
    assert [(path, module) for path, module in ours if not module.startswith(allowed)] == []


@pytest.mark.parametrize(
    "arguments",
    [
        ["sql", "SELECT count(*) FROM hangers"],
        ["schema"],
        ["findings"],
        ["diff", "23/0235"],
        ["capacity", "SBG80/120"],
        ["select", "--joist", "45x195", "--down", "6.5"],
    ],
    ids=lambda arguments: arguments[0],
)
def test_a_query_imports_neither_pandas_nor_a_pdf_library(db, arguments):
    run = subprocess.run(
        [sys.executable, "-c", RUN, *arguments, "--db", db], capture_output=True, text=True, check=True
    )
    modules = set(run.stdout.splitlines()[-1].split())
    assert "duckdb" in modules
    assert not modules & HEAVY


def test_every_command_is_a_function_and_every_public_name_is_typed_and_documented():
    typed = {name for module, name in imports(ROOT / "hangerdb" / "__init__.py") if "." in module}
    assert set(COMMANDS) <= set(hangerdb.__all__) == typed
    assert all(getattr(hangerdb, name).__doc__ for name in hangerdb.__all__)
