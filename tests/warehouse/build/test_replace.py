"""Nothing that happens to a build leaves a broken warehouse, or costs a user's own data."""

import os
import resource
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest
from made_up_eta import write_transcript

import hangerdb
from hangerdb.warehouse.build import replace

BUILD = [sys.executable, "-m", "hangerdb", "build"]


@pytest.fixture
def old(db, tmp_path):
    return shutil.copy(db, tmp_path / "hangers.duckdb")


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """The first build of it fills the cache, and the others take the file from there."""
    return write_transcript(tmp_path_factory.mktemp("in") / "a.txt")


def etas(path):
    with hangerdb.Warehouse(path) as warehouse:
        return [row["eta"] for row in warehouse.rows("SELECT eta FROM documents")]


def test_a_build_killed_while_it_loads_leaves_the_old_file_and_the_next_one_tidies_up(db, old, source, tmp_path):
    script = """
import os, signal, sys, hangerdb, hangerdb.warehouse.build.load
hangerdb.warehouse.build.load.install = lambda *_: os.kill(os.getpid(), signal.SIGKILL)
hangerdb.build(sys.argv[1], db=sys.argv[2])
"""
    assert subprocess.run([sys.executable, "-c", script, write_transcript(tmp_path / "a.txt"), old]).returncode == -9
    assert old.read_bytes() == db.read_bytes()
    assert list(tmp_path.glob("*.building"))
    hangerdb.build(source, db=old)
    assert etas(old) == ["ETA-31/0042"]
    assert not list(tmp_path.glob("*.building"))


@pytest.mark.parametrize("cached", [False, True])
def test_a_full_disk_leaves_the_old_file(db, old, source, tmp_path, cached):
    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    if cached:
        hangerdb.build(source, db=tmp_path / "other.duckdb")
    else:
        source = write_transcript(tmp_path / "a.txt")
    run = subprocess.run([*BUILD, source, "--db", old], preexec_fn=fill_disk, capture_output=True, text=True)
    assert run.returncode == 1
    assert f"{old}: cannot be written" in " ".join(run.stderr.split())
    assert old.read_bytes() == db.read_bytes()
    assert not list(tmp_path.glob("*.building"))


def test_two_builds_at_once_both_succeed_and_one_stands_whole(old, source, tmp_path):
    other = write_transcript(tmp_path / "other" / "b.txt", eta="ETA-31/0043")
    builds = [subprocess.Popen([*BUILD, path, "--db", old], stdout=subprocess.DEVNULL) for path in (source, other)]
    assert [build.wait() for build in builds] == [0, 0]
    assert etas(old) in (["ETA-31/0042"], ["ETA-31/0043"])


def test_an_open_reader_keeps_the_old_content_and_a_new_one_gets_the_new(old, source):
    with hangerdb.Warehouse(old) as reader:
        hangerdb.build(source, db=old)
        assert reader.rows("SELECT count(*) AS n FROM form_factors WHERE eta = 'ETA-23/0235'") == [{"n": 748}]
        assert etas(old) == ["ETA-31/0042"]


def test_a_file_open_for_writing_is_not_replaced_even_by_force(db, old, source):
    with duckdb.connect(str(old)):
        run = subprocess.run([*BUILD, source, "--db", old, "--force"], capture_output=True, text=True)
    assert run.returncode == 1
    assert "open for writing" in " ".join(run.stderr.split())
    assert etas(old) == etas(db)


@pytest.mark.parametrize(
    ("statement", "name"),
    [
        ("CREATE TABLE prices AS SELECT 1 AS eur", "main.prices"),
        ("CREATE SCHEMA mine; CREATE VIEW mine.wide AS FROM hangers", "mine.wide"),
        ("CREATE MACRO twice(x) AS 2 * x", "main.twice()"),
        ("ALTER TABLE raw.tables ADD COLUMN seen BOOLEAN", "raw.tables.seen"),
    ],
)
def test_what_the_user_added_is_replaced_only_by_force(cli, old, source, statement, name):
    with duckdb.connect(str(old)) as connection:
        connection.execute(statement)
    changed = old.read_bytes()
    run = cli("build", source, "--db", old)
    assert (run.code, old.read_bytes()) == (1, changed)
    assert f": {name}\n" in run.err
    assert cli("build", source, "--db", old, "--force").code == 0
    assert etas(old) == ["ETA-31/0042"]


def test_a_table_that_is_only_in_the_log_of_a_crashed_client_is_seen_and_not_replayed(cli, old, source):
    script = "import duckdb, os, sys; c = duckdb.connect(sys.argv[1]); c.execute('CREATE TABLE t (x INT)'); os._exit(0)"
    subprocess.run([sys.executable, "-c", script, old], check=True)
    assert "main.t" in cli("build", source, "--db", old).err
    hangerdb.build(source, db=old, force=True)
    replace.check_replaceable(old, force=False)


@pytest.mark.parametrize("kind", ["text", "database"])
def test_a_file_that_is_no_warehouse_is_replaced_only_by_force(cli, source, tmp_path, kind):
    target = tmp_path / "thesis.duckdb"
    target.write_text("my thesis") if kind == "text" else duckdb.connect(str(target)).close()
    before = target.read_bytes()
    run = cli("build", source, "--db", target)
    assert (run.code, target.read_bytes()) == (1, before)
    assert "thesis.duckdb" in run.err
    assert cli("build", source, "--db", target, "--force").code == 0


def test_a_warehouse_of_a_later_format_is_named_as_such(cli, old, source):
    with duckdb.connect(str(old)) as connection:
        connection.execute("UPDATE meta.build SET format_version = 99")
    for arguments in (["sql", "SELECT 1"], ["build", source]):
        run = cli(*arguments, "--db", old)
        assert run.code == 1
        assert "needs a later hangerdb" in run.err


def test_a_path_that_duckdb_does_not_take(source, tmp_path):
    for name in ("what?/a?b.duckdb", os.fsdecode(b"l\xf8n/hangers.duckdb")):
        hangerdb.build(source, db=tmp_path / name)
        assert etas(tmp_path / name) == ["ETA-31/0042"]


def test_a_file_that_windows_holds_is_waited_for_and_then_named_without_a_word_of_force(cli, old, source, monkeypatch):
    refusals = [PermissionError(13, "Access is denied")] * 3
    rename = Path.replace

    def held(path, target):
        if target == old and refusals:
            raise refusals.pop()
        return rename(path, target)

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(replace, "PATIENCE_SECONDS", -1)
    before, run = old.read_bytes(), cli("build", source, "--db", old)
    assert (run.code, old.read_bytes()) == (1, before)
    assert "another program has it open" in run.err
    assert "--force" not in run.err
    monkeypatch.setattr(replace, "PATIENCE_SECONDS", 60)
    assert (cli("build", source, "--db", old).code, refusals) == (0, [])
