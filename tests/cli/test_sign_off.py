"""A new issue from arrival to sign-off: flagged, held back, confirmed and removed."""

import math
import os
import shutil
import tomllib
from datetime import date
from pathlib import Path

import pytest
from made_up_eta import CAPTION, WIDTHS, row, write_transcript
from released import released_project

import hangerdb
from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.project import changing

ETA, FIRST, SECOND = "ETA-31/0042", "ETA-31/0042@2031-03-04", "ETA-31/0042@2032-01-02"
PROFILE = Path("raw_pdfs/ETA-31-0042.toml")


@pytest.fixture(scope="module")
def two_issues(tmp_path_factory):
    """The confirmed first issue, and a second that lowers the density cap from 440 to 400."""
    folder = released_project(tmp_path_factory.mktemp("two_issues"))
    write_transcript(folder / "raw_pdfs" / "second.txt", issued="2032/01/02", cap=400)
    hangerdb.build(folder / "raw_pdfs", db=folder / "hangers.duckdb")
    return folder


@pytest.fixture
def enter(tmp_path, monkeypatch):
    """Work in a copy of a project, so that each test also shows that a copy stands alone."""

    def enter(project):
        monkeypatch.chdir(shutil.copytree(project, tmp_path / "copy"))
        monkeypatch.delenv("HANGERDB_DB")

    return enter


def down(**options):
    return hangerdb.capacity("Nordbeslag", width=50, fv=1900, fax=900, **options)["down"]


def files(folder="."):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file() and path.suffix != ".lock"}


def ask(query):
    with hangerdb.Warehouse() as warehouse:
        return warehouse.connection.execute(query).fetchall()


def test_an_issue_is_flagged_until_it_is_confirmed_and_the_earlier_one_keeps_its_facts(cli, two_issues, enter):
    original = files(two_issues)
    enter(two_issues)
    assert (down().status, down(as_of=date(2031, 6, 1)).status) == ("flagged", "ok")
    assert "hangerdb confirm" in down().reason
    written = PROFILE.read_text()
    run = cli("confirm", "31/0042", "--by", "AB", "--reason", "Read it.", "--set", "density_cap_kg_m3=400")
    assert (run.code, run.err, down().status, down(as_of=date(2031, 6, 1)).status) == (0, "", "ok", "ok")
    assert ask("SELECT confirmed_by, confirmed_on FROM documents") == [("AB", date.today())]
    assert ask("SELECT density_cap_kg_m3 FROM design.profiles ORDER BY doc_id") == [(440,), (400,)]
    assert PROFILE.read_text().startswith(written)
    assert tomllib.loads(PROFILE.read_text())["confirmations"][0]["reason"] == "Read it."
    assert files(two_issues) == original

    write_transcript(Path("raw_pdfs/second.txt"), issued="2032/01/02", cap=400, extra="Corrigendum.")
    with pytest.raises(HangerdbError, match=r"second\.txt has changed since the build"):
        hangerdb.confirm(ETA, by="AB")
    assert hangerdb.build().documents[-1].profile == "carried_over"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["31/0042", "--by", " "], "say who"),
        (["31/0042@2040-01-01", "--by", "AB"], "no issue '2040-01-01'"),
        (["31/0042", "--by", "AB", "--set", "densty=400"], "densty: unknown key"),
        (["31/0042", "--by", "AB", "--set", "density_cap_kg_m3=much"], "density_cap_kg_m3"),
        (["31/0042", "--by", "AB", "--set", "density_cap_kg_m3"], "one value"),
    ],
)
def test_a_confirmation_that_is_refused_changes_nothing(cli, two_issues, enter, arguments, cause):
    enter(two_issues)
    before = files()
    run = cli("confirm", *arguments)
    assert (run.code, files()) == (2, before)
    assert cause in run.err


def test_a_changed_equation_stays_flagged_until_the_profile_has_it_too(cli, tmp_path, enter):
    enter(released_project(tmp_path / "old"))
    equation = "Force downward:\n\nF = min { (n_{J} + 1) · F_{v} ; n_{H} · F_{v} }"
    added = hangerdb.add(write_transcript(tmp_path / "later.txt", issued="2032/01/02", extra=equation))
    assert added.to_confirm[-1].endswith("--set seat_nails=1")
    run = cli("confirm", ETA, "--by", "AB")
    assert "the text has n_J + 1, and the profile has n_J + 2" in run.err
    assert (down().status, "(n_J + 1)" in down().reason) == ("flagged", True)
    assert hangerdb.confirm(ETA, by="AB", settings={"seat_nails": 1}).doubts == []
    assert (down().status, down().r_k_kn) == ("ok", pytest.approx((8 + 1) * 1.9))
    with pytest.raises(UsageError, match=f"would also change {SECOND}"):
        hangerdb.confirm(FIRST, by="AB", settings={"thick_plate": True})


def test_remove_moves_the_file_aside_and_add_brings_it_back(cli, two_issues, enter):
    enter(two_issues)
    second = Path("raw_pdfs/second.txt").read_bytes()
    Path("raw_pdfs/second (1).txt").write_bytes(second)
    run = cli("remove", ETA)
    assert (run.code, run.err) == (0, "")
    assert list(files("raw_pdfs/.removed").values()) == [second, second]
    assert [document.doc_id for document in hangerdb.build().documents] == [FIRST]
    assert down().status == "ok"
    before = files()
    assert "only document" in cli("remove", ETA).err
    assert files() == before
    assert cli(*run.out.split()[-2:]).code == 0
    assert ask("SELECT doc_id FROM documents") == [(SECOND,)]


def test_the_profile_leaves_and_returns_with_the_last_issue_of_its_eta(tmp_path, enter):
    enter(released_project(tmp_path / "old"))
    hangerdb.add(write_transcript(tmp_path / "other.txt", eta="ETA-31/0043"))
    written = PROFILE.read_bytes()
    removed = hangerdb.remove(FIRST)
    assert (PROFILE.exists(), removed.build.warnings) == (False, [])
    assert hangerdb.add(removed.path).drafted_profile is None
    assert PROFILE.read_bytes() == written


def test_an_issue_whose_table_is_not_understood_is_held_back(cli, tmp_path, enter):
    enter(released_project(tmp_path / "old"))
    other = CAPTION.replace("B1", "B2").replace("300", "320")
    later = write_transcript(tmp_path / "later.txt", issued="2032/01/02")
    heading, _, rest = later.read_text(encoding="utf-8").partition("B [mm]")
    readable = [[str(width), str((320 - width) // 2), *row(width)[2:]] for width in WIDTHS]
    table = "\n".join(["B [mm]" + rest.split("\n")[0], rest.split("\n")[1], *map("\t".join, readable)])
    unreadable = "\n".join(map("\t".join, [[f"Zq{n}" for n in range(14)], *map(row, WIDTHS)]))
    later.write_text(f"{heading}{unreadable}\n\n{other}\n\n{table}\n", encoding="utf-8")

    run = cli("add", later)
    assert run.code == 1
    assert all(step in run.out for step in ("held back", "--accept-losses", f"hangerdb remove {SECOND}"))
    assert max(map(len, run.out.splitlines()[1:])) <= 120
    assert ask("SELECT DISTINCT doc_id, blank_mm FROM form_factors") == [(FIRST, 300)]
    assert ask(f"SELECT DISTINCT blank_mm FROM history.form_factors WHERE doc_id = '{SECOND}'") == [(320,)]
    for result in (down(), down(as_of=date(2033, 1, 1))):
        # 1 / sqrt((1 / (14 × 1900))² + (1 / (30 × 900))²), by the first issue.
        assert (result.status, result.r_k_kn) == ("flagged", pytest.approx(18.949, abs=0.005))
        assert "held back" in result.reason
    assert cli("build", "--strict").code == 1
    assert "--accept-losses" in cli("confirm", ETA, "--by", "AB").err
    assert hangerdb.confirm(ETA, by="AB", accept_losses=True).document.is_current


def test_a_stored_project_of_format_1_answers_and_is_built_again_where_it_now_lies(tmp_path):
    folder = released_project(tmp_path / "moved")
    db, stored = folder / "hangers.duckdb", (folder / "hangers.duckdb").read_bytes()

    def corrected():
        return hangerdb.capacity("Nordbeslag", width=60, fv=1900, fax=900, db=db)["down"]

    expected = pytest.approx(1 / math.hypot(1 / (14 * 1900), 1 / (27.9 * 900)) / 1000, abs=0.001)
    assert (corrected().status, corrected().r_k_kn) == ("ok", expected)
    assert len(hangerdb.sql("FROM form_factors", db=db)) == 2 * len(WIDTHS)
    assert {finding.rule for finding in hangerdb.findings(db=db)} >= {"correction", "note"}
    assert db.read_bytes() == stored
    assert hangerdb.confirm(ETA, by="AB", db=db).profile.resolve() == (folder / PROFILE).resolve()
    assert (corrected().status, corrected().r_k_kn) == ("ok", expected)


def test_a_copy_does_not_take_the_profile_of_the_folder_that_it_came_from(two_issues, enter, tmp_path):
    enter(two_issues)
    PROFILE.write_text(PROFILE.read_text().replace("= 440", "= 400"))
    PROFILE.rename("raw_pdfs/mine.toml")
    hangerdb.add(write_transcript(tmp_path / "other.txt", eta="ETA-31/0043"))
    assert ask(f"SELECT density_cap_kg_m3 FROM design.profiles WHERE doc_id = '{SECOND}'") == [(400,)]
    assert ask(f"FROM meta.sources WHERE NOT starts_with(path, '{Path.cwd()}')") == []


@pytest.mark.skipif(os.name == "nt", reason="Windows has no names that are not Unicode")
def test_a_file_name_in_latin_1(cli, tmp_path, enter):
    enter(released_project(tmp_path / "old"))
    run = cli("add", write_transcript(tmp_path / os.fsdecode(b"Balkenschuh f\xfcr.txt"), issued="2032/01/02"))
    assert run.code == 0
    assert "Balkenschuh für.txt" in run.out
    assert hangerdb.confirm(ETA, by="AB").document.file_name == "Balkenschuh für.txt"


def test_a_change_that_fails_puts_each_file_back(two_issues, enter):
    enter(two_issues)
    before = files()
    with pytest.raises(UsageError), changing(None) as project:
        project.write(PROFILE, b"spoilt")
        project.write(Path("raw_pdfs/new/list.csv"), b"")
        project.set_aside(Path("raw_pdfs/second.txt"))
        raise UsageError
    assert files() == before
    assert not any(path.is_dir() for path in Path("raw_pdfs").iterdir())
