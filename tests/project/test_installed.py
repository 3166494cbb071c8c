"""A wheel holds the whole program under one name, and leaves a user's own modules alone."""

import os
import shutil
import subprocess
import sys
import tomllib
import zipfile

import pytest
from project import ROOT

FOLDERS = {
    "hangerdb": "hangerdb",
    "pipeline": "hangerdb/pipeline",
    "validation": "hangerdb/validation",
    "warehouse": "hangerdb/warehouse",
}
"""Each folder of the source, and its place in the wheel."""

USERS_PIPELINE = """
import sys
import hangerdb

hangerdb.build(sys.argv[1])
print(hangerdb.__file__)
print(len(hangerdb.sql("FROM form_factors")))
"""


def files_in(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return [path.relative_to(folder).as_posix() for path in files if not path.name.startswith(".")]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The unpacked wheel of a clone whose owner keeps an ETA of their own in raw_pdfs/."""
    clone, site = tmp_path_factory.mktemp("clone"), tmp_path_factory.mktemp("site")
    for folder in (*FOLDERS, "raw_pdfs"):
        shutil.copytree(ROOT / folder, clone / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, clone)
    shutil.copy(ROOT / "examples" / "new-eta.pdf", clone / "raw_pdfs" / "not_to_be_passed_on.pdf")
    command = [sys.executable, "-c", "from setuptools.build_meta import build_wheel; build_wheel('dist')"]
    run = subprocess.run(command, cwd=clone, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    (wheel,) = clone.glob("dist/*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    return site


def run_installed(site, *arguments, cwd=None, **variables):
    environment = os.environ | {"PYTHONPATH": str(site), **variables}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=cwd or site.parent, env=environment, capture_output=True, encoding="utf-8")


def test_the_wheel_takes_one_name(installed):
    assert [path.name for path in installed.iterdir() if path.suffix != ".dist-info"] == ["hangerdb"]


def test_the_wheel_holds_every_file_of_the_source_and_the_extracts_and_no_more(installed):
    source = {f"{place}/{name}" for folder, place in FOLDERS.items() for name in files_in(ROOT / folder)}
    extracts = {f"hangerdb/starter_set/{path.name}" for path in ROOT.glob("raw_pdfs/*_extract.pdf")}
    packed = {f"hangerdb/{name}" for name in files_in(installed / "hangerdb")}
    assert packed == source | extracts, "see package-data in pyproject.toml"


def test_a_users_own_pipeline_validation_and_warehouse_are_left_alone(installed, tmp_path):
    (tmp_path / "pipeline.py").write_text(USERS_PIPELINE)
    (tmp_path / "validation").mkdir()
    for name in ("validation/__init__.py", "warehouse.py", "tools.py"):
        (tmp_path / name).write_text(f"raise SystemExit('{name} was imported')")
    eta = ROOT / "examples" / "new-eta.pdf"
    run = run_installed(installed, "pipeline.py", eta, cwd=tmp_path, HANGERDB_DB="hangers.duckdb")
    two_tables_of_nine_widths_and_two_nailings = str(2 * 9 * 2)
    expected = [str(installed / "hangerdb" / "__init__.py"), two_tables_of_nine_widths_and_two_nailings]
    assert run.stdout.splitlines() == expected, run.stderr


def test_the_version_is_that_of_the_project(installed):
    version = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    assert run_installed(installed, "-m", "hangerdb", "--version").stdout == f"hangerdb {version}\n"


def test_a_message_in_a_pipe_is_utf_8_under_a_windows_code_page_too(installed):
    run = run_installed(installed, "-m", "hangerdb", "sql", "SELECT 1", "--db", "γ.duckdb", PYTHONIOENCODING="cp1252")
    assert "γ.duckdb" in run.stderr
