"""Fixtures that all tests share. Each warehouse is built once per run."""

import os
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from hangerdb.cli.main import main

ROOT = Path(__file__).parents[1]

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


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


def _built(tmp_path_factory, source):
    import hangerdb

    path = tmp_path_factory.mktemp("warehouse") / "hangers.duckdb"
    hangerdb.build([source], db=path)
    return path


@pytest.fixture(scope="session")
def db(tmp_path_factory):
    """Path of the warehouse built from the starter set. Do not change the file."""
    return _built(tmp_path_factory, ROOT / "raw_pdfs")


@pytest.fixture(scope="session")
def warehouse(db):
    """That warehouse, open."""
    import hangerdb

    with hangerdb.Warehouse(db) as opened:
        yield opened


@pytest.fixture(scope="session")
def transcript_db(tmp_path_factory, corpus):
    """Path of the warehouse built from the five transcripts."""
    return _built(tmp_path_factory, corpus / "etas" / "transcripts")


@pytest.fixture(scope="session")
def typeset_db(tmp_path_factory, corpus):
    """Path of the warehouse built from the five ETAs as a word processor typesets them."""
    return _built(tmp_path_factory, corpus / "etas" / "typeset")


@pytest.fixture
def cli(capsys):
    """Run a command in this process: `cli("sql", "SELECT 1", "--db", db)`."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Run(stop.value.code or 0, *capsys.readouterr())

    return run
