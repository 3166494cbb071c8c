"""Imports run one way, queries stay light, and the public names are all there."""

import ast
import subprocess
import sys
from collections import defaultdict
from functools import cache
from graphlib import TopologicalSorter

import pytest
from project import ROOT

import hangerdb
from hangerdb.cli.main import COMMANDS

LAYERS = ["pipeline", "validation", "warehouse", "hangerdb"]
PIPELINE_RESULTS = {"pipeline/model", "pipeline/records", "pipeline/profile", "pipeline/numbers"}
"""What the pipeline hands on, and how a number is written in it."""
LATE_IMPORTS = {
    ("warehouse/connection", "warehouse/upgrade"),  # A file of an earlier format is upgraded as it is opened.
}
"""Imports against the direction, inside the one function that needs them."""
HEAVY = {"pandas", "pandera", "pypdfium2", "pdfplumber", "camelot"}
RUN = """
import atexit, sys
atexit.register(lambda: print(*sys.modules))
from hangerdb.cli.main import main
main(sys.argv[1:])
"""


@cache
def imports(path):
    """(module, name) for each name that the file imports, at any depth."""
    nodes = (node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Import | ast.ImportFrom))
    return [(getattr(node, "module", None) or alias.name, alias.name) for node in nodes for alias in node.names]


def part_of(module):
    """The folder or file one step below a layer: `hangerdb.pipeline.readers.pdf` lies in `pipeline/readers`."""
    names = module.split(".")
    return "/".join(names[1:3] if names[1] in LAYERS else names[:2])


@cache
def uses():
    """For each part, the other parts that it imports."""
    graph = defaultdict(set)
    for path in (path.relative_to(ROOT) for layer in LAYERS for path in (ROOT / layer).rglob("*.py")):
        part = "/".join(path.with_suffix("").parts[:2])
        ours = (f"{module}.{name}" for module, name in imports(ROOT / path) if module.split(".")[0] == "hangerdb")
        graph[part] |= set(map(part_of, ours)) - {part}
    return graph


def imported_by(layer):
    """(the part of this layer, the part that it imports)"""
    pairs = [(part, used) for part in uses() for used in sorted(uses()[part]) if part.startswith(f"{layer}/")]
    assert pairs
    return pairs


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_no_layer_imports_one_above_it(layer):
    allowed = tuple(LAYERS[: LAYERS.index(layer) + 1])
    assert [pair for pair in imported_by(layer) if not pair[1].startswith(allowed)] == []


def test_validation_takes_only_the_results_of_the_pipeline():
    pairs = [pair for pair in imported_by("validation") if pair[1].startswith("pipeline/")]
    assert [pair for pair in pairs if pair[1] not in PIPELINE_RESULTS] == []


def test_no_parts_import_each_other():
    graph = {part: {used for used in uses()[part] if (part, used) not in LATE_IMPORTS} for part in uses()}
    order = list(TopologicalSorter(graph).static_order())
    front = ["hangerdb/report", "hangerdb/api", "hangerdb/web", "hangerdb/cli"]
    assert sorted(front, key=order.index) == front


def test_nothing_imports_a_layer_by_the_name_of_its_folder():
    """That works in a clone, and nowhere else."""
    files = [path for folder in (*LAYERS, "tools", "tests") for path in (ROOT / folder).rglob("*.py")]
    assert [(path, name) for path in files for name, _ in imports(path) if name.split(".")[0] in LAYERS[:-1]] == []


def modules_loaded_by(*arguments):
    run = subprocess.run([sys.executable, "-c", RUN, *arguments], capture_output=True, text=True, check=True)
    return set(run.stdout.splitlines()[-1].split())


def test_the_list_of_commands_loads_no_command_and_no_database():
    modules = modules_loaded_by("--help")
    assert "typer" in modules
    assert not modules & {"duckdb", "pydantic", "rich", "hangerdb.api", *HEAVY}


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
    modules = modules_loaded_by(*arguments, "--db", db)
    assert "duckdb" in modules
    assert not modules & HEAVY


def test_every_command_is_a_function_and_every_public_name_is_typed_and_documented():
    typed = {name for module, name in imports(ROOT / "hangerdb" / "__init__.py") if "." in module}
    assert set(COMMANDS) <= set(hangerdb.__all__) == typed
    assert all(getattr(hangerdb, name).__doc__ for name in hangerdb.__all__)
