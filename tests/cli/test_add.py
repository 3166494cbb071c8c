"""Taking in a new ETA with `add`."""

import json
import shutil
import tomllib
from datetime import date
from pathlib import Path

import pytest
from made_up_eta import WIDTHS, row, write_pdf, write_transcript

import hangerdb

CAPACITY = ("capacity", "Nordbeslag", "--width", 50, "--fv", 1900, "--fax", 900, "--json")


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.delenv("HANGERDB_DB")


@pytest.fixture(scope="module")
def confirmed_by_hand(tmp_path_factory):
    """A project of the made-up ETA alone, with its drafted profile confirmed by hand."""
    folder = tmp_path_factory.mktemp("first_issue")
    source, db = write_transcript(folder / "raw_pdfs" / "first.txt"), folder / "hangers.duckdb"
    profile = hangerdb.add(source, folder=source.parent, db=db).drafted_profile
    profile.write_text(profile.read_text().replace("confirmed = false", "confirmed = true"))
    hangerdb.build(source.parent, db=db)
    return folder


@pytest.fixture
def first_issue(confirmed_by_hand):
    shutil.copytree(confirmed_by_hand, ".", dirs_exist_ok=True)


def files():
    return {path: path.read_bytes() for path in Path().rglob("[!.]*") if path.is_file()}


def test_the_first_add_keeps_the_starter_set_and_drafts_a_profile(cli, tmp_path, warm_cache):
    source = write_pdf(tmp_path / "download.pdf")
    run = cli("add", source)
    assert run.code == 0
    assert Path("raw_pdfs/download.pdf").read_bytes() == source.read_bytes()
    assert f"other readers: {14 * len(WIDTHS)}. Disagreements: 0." in " ".join(run.out.split())
    assert "confirmed = true" in run.out.partition("Left to confirm")[2]
    draft = tomllib.loads(Path("raw_pdfs/ETA-31-0042.toml").read_text())
    assert (draft["confirmed"], draft["checked_issues"]) == (False, [date(2031, 3, 4)])
    assert (draft["design"]["density_cap_kg_m3"], draft["design"]["e_j0_mm"]) == (440, 32)
    assert draft["families"]["Nordbeslag"]["thickness_mm"] == [2]
    assert {result["status"] for result in json.loads(cli(*CAPACITY).out)} == {"unavailable"}
    assert len(hangerdb.build().documents) == 6
    assert "starter set is copied" in run.out


def test_a_new_maker_with_printed_capacities_from_its_pdf_to_a_capacity(cli, corpus):
    source = corpus / "etas/invented/r1_to_r4.pdf"
    key = json.loads(source.with_suffix(".key.json").read_text(encoding="utf-8"))
    rows = [row for row in key["capacities"] if (row["model"], row["nailing"]) == ("FJ 60/130", "full")]
    printed = {row["direction"]: row["value_kn"] for row in rows}
    write_transcript(Path("raw_pdfs/first.txt"))  # It keeps the starter set out, which takes long to build.
    assert cli("add", source, "--no-verify").code == 0
    assert "not found" not in cli("diff", key["eta"]).out
    assert cli("confirm", key["eta"], "--by", "AB").code == cli("build").code == 0
    results = json.loads(cli("capacity", "FJ 60/130", "--json").out)
    assert {row["direction"]: row["r_k_kn"] for row in results if row["status"] == "ok"} == printed


def test_a_confirmed_draft_gives_capacities(cli, first_issue):
    # 1 / sqrt((1 / (14 × 1900))² + (1 / (30 × 900))²) = 18,949 N, below the joist's (8 + 2) × 1900.
    result = json.loads(cli(*CAPACITY).out)[0]
    assert (result["status"], result["r_k_kn"]) == ("ok", pytest.approx(18.949, abs=0.005))


def test_a_product_list_is_kept_and_a_file_that_is_none_is_not(cli, tmp_path, first_issue):
    (tmp_path / "Nordbeslag.csv").write_text("Article number;Name;Width;Height\nN-50;Nord 50;50;125\n")
    assert cli("add", tmp_path / "Nordbeslag.csv").code == 0
    assert hangerdb.capacity("N-50", fv=1900, fax=900)["down"].r_k_kn == pytest.approx(18.949, abs=0.005)
    before = files()
    (tmp_path / "Nordbeslag.csv").write_text("Day;Weather\nMonday;rain\n")
    assert (cli("add", tmp_path / "Nordbeslag.csv").code, files()) == (1, before)


def test_a_later_issue_shows_what_went_down_and_how_to_confirm_it(cli, tmp_path, first_issue):
    later = write_transcript(tmp_path / "first.txt", [row(width, k_h2=6.5) for width in WIDTHS], issued="2032/01/02")
    before = files()
    run = cli("add", later)
    assert "Capacities that went down" in run.out
    assert "hangerdb confirm ETA-31/0042 --by" in run.out
    assert set(files()) - set(before) == {Path("raw_pdfs/ETA-31-0042_2032-01-02.txt")}
    assert all(files()[path] == content for path, content in before.items() if path.suffix != ".duckdb")
    now, then = (json.loads(cli(*CAPACITY, *more).out)[1] for more in ([], ["--as-of", "2031-12-31"]))
    assert now["r_k_kn"] < then["r_k_kn"]
    assert "carried over" in json.dumps(now)
    assert "carried over" not in json.dumps(then)


def test_a_better_reading_of_the_same_issue_is_compared_with_the_one_it_replaces(tmp_path):
    write_transcript(Path("raw_pdfs", "typed.txt"), [row(width, k_h2=13.5) for width in WIDTHS])
    hangerdb.build()
    result = hangerdb.add(write_pdf(tmp_path / "official.pdf"), verify=False)
    assert result.document.origin == "pdf"
    told = {(change.view, change.field, change.old, change.new) for change in result.diff.changes}
    # The drafted profile adds the thickness, which is one of a hanger's keys.
    assert told == {("form_factors", "k_h2", 13.5, 12.5), ("hangers", None, None, None)}


def test_a_file_that_is_passed_over_is_said_to_be(tmp_path):
    write_pdf(Path("raw_pdfs", "official.pdf"))
    result = hangerdb.add(write_transcript(tmp_path / "typed.txt"))
    assert "typed.txt is not loaded" in result.to_confirm[0]


def test_the_same_file_again_changes_nothing(tmp_path, first_issue):
    before = set(files())
    result = hangerdb.add(write_transcript(tmp_path / "again.txt"))
    assert (result.path, result.drafted_profile, set(files())) == (Path("raw_pdfs/first.txt"), None, before)


def test_the_warehouse_keeps_its_sources_from_elsewhere(cli, tmp_path):
    elsewhere = write_transcript(tmp_path / "archive" / "a.txt", eta="ETA-31/0043")
    hangerdb.build(elsewhere)
    result = hangerdb.add(write_transcript(tmp_path / "b.txt"))
    assert [document.eta for document in result.build.documents] == ["ETA-31/0042", "ETA-31/0043"]
    elsewhere.unlink()
    run = cli("add", write_transcript(tmp_path / "c.txt", eta="ETA-31/0044"))
    assert run.code == 1
    assert "a.txt: the warehouse holds it, but it is gone" in run.err


def test_a_bad_file_leaves_an_empty_folder_empty(cli, tmp_path):
    (tmp_path / "bad.pdf").write_text("<html>")
    run = cli("add", tmp_path / "bad.pdf")
    assert run.code == 1
    assert "bad.pdf: not a PDF" in run.err
    assert list(Path().iterdir()) == []


def test_a_failed_build_takes_the_copy_and_the_draft_out_again(cli, tmp_path, first_issue):
    Path("raw_pdfs/broken.pdf").write_text("no")
    before = files()
    assert cli("add", write_transcript(tmp_path / "b.txt", eta="ETA-31/0043")).code == 1
    assert files() == before
