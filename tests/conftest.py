"""Fixtures that all tests share."""

import os
from pathlib import Path
from typing import NamedTuple

import pytest
from filelock import FileLock
from hypothesis import settings
from project import ROOT

from hangerdb.cli.main import main

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")

SHARED_CACHE = ROOT / ".pytest_cache" / "hangerdb"
"""The build cache of all test processes, and of later runs. Its keys change with the code."""


class Run(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture(scope="session", autouse=True)
def private_environment(tmp_path_factory):
    """No test touches the user's cache or warehouse."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HANGERDB_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("HANGERDB_DB", str(tmp_path_factory.mktemp("default") / "hangers.duckdb"))
        yield


@pytest.fixture(scope="session")
def corpus():
    """The folder with the full ETAs and reference cases, which cannot be passed on with the project."""
    folder = Path(os.environ.get("HANGERDB_CORPUS", ROOT.parent / "shared"))
    if not (folder / "etas").is_dir():
        pytest.skip("needs the full ETAs and reference cases: set HANGERDB_CORPUS")
    return folder


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """Build a folder's warehouse. One test process does the work, and the others take a copy from the shared cache."""
    import hangerdb

    SHARED_CACHE.mkdir(parents=True, exist_ok=True)

    def build(source):
        path = tmp_path_factory.mktemp("warehouse") / "hangers.duckdb"
        with FileLock(SHARED_CACHE / f"{source.name}.lock"), pytest.MonkeyPatch.context() as patch:
            patch.setenv("HANGERDB_CACHE", str(SHARED_CACHE))
            patch.chdir(ROOT)  # The working folder is part of the cache's key.
            hangerdb.build([source], db=path)
        return path

    return build


@pytest.fixture(scope="session")
def db(built):
    """Path of the warehouse built from the starter set. Do not change the file."""
    return built(ROOT / "raw_pdfs")


@pytest.fixture
def warm_cache(db, monkeypatch):
    """For a test that builds from files of the starter set: they are not read and checked again."""
    monkeypatch.setenv("HANGERDB_CACHE", str(SHARED_CACHE))


@pytest.fixture(scope="session")
def warehouse(db):
    """That warehouse, open."""
    import hangerdb

    with hangerdb.Warehouse(db) as opened:
        yield opened


@pytest.fixture(scope="session")
def transcript_db(built, corpus):
    """Path of the warehouse built from the five transcripts."""
    return built(corpus / "etas" / "transcripts")


@pytest.fixture(scope="session")
def typeset_db(built, corpus):
    """Path of the warehouse built from the five ETAs as a word processor typesets them."""
    return built(corpus / "etas" / "typeset")


@pytest.fixture
def cli(capsys):
    """Run a command in this process: `cli("sql", "SELECT 1", "--db", db)`."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Run(stop.value.code or 0, *capsys.readouterr())

    return run
