"""What a build loads, from which files, and what it says about them."""

import json
import shutil
from datetime import date

import duckdb
import pypdfium2
import pytest
from made_up_eta import WIDTHS, row, write_pdf, write_transcript
from project import ROOT
from reportlab.lib.pdfencrypt import StandardEncryption

import hangerdb
from hangerdb.pipeline.sources import find_sources
from hangerdb.warehouse.build.structure import STORED

ESSVE_EXTRACT = ROOT / "raw_pdfs" / "ETA-23-0235_2023_extract.pdf"
PROFILE = 'format = 1\neta = "ETA-31/0042"\nmanufacturer = "Nordbeslag"\n'
NOT_UNDERSTOOD = "B [mm]\tZq [kN]\n40\t3,5\n50\t4,5\n60\t5,5\n"


@pytest.fixture
def target(tmp_path):
    return tmp_path / "out" / "hangers.duckdb"


def ask(path, query):
    with duckdb.connect(str(path), read_only=True) as connection:
        return connection.execute(query).fetchall()


def content(path):
    return {table: ask(path, f"FROM {table}") for table in STORED if table != "meta.sources"}


def test_the_starter_set_holds_the_five_etas(db):
    assert ask(db, "SELECT eta, issued, origin, is_current, tables_unrecognised FROM history.documents") == [
        ("ETA-06/0270", date(2014, 9, 2), "extract", True, 0),
        ("ETA-07/0043", None, "extract", False, 0),
        ("ETA-08/0007", date(2015, 8, 11), "extract", True, 0),
        ("ETA-08/0184", date(2010, 8, 23), "extract", True, 0),
        ("ETA-23/0235", date(2023, 4, 24), "extract", True, 0),
    ]
    assert ask(db, "SELECT count(*) FROM strap_parameters WHERE eta = 'ETA-07/0043'") == [(0,)]


def test_ids_of_different_documents_do_not_collide(db):
    stray = """SELECT count(*) FROM history.row_findings link JOIN history.findings finding USING (finding_id)
               WHERE link.doc_id <> finding.doc_id"""
    assert ask(db, stray) == [(0,)]
    ((rows, ids),) = ask(
        db,
        """SELECT count(*), count(DISTINCT row_id)
           FROM (SELECT row_id FROM history.hangers UNION ALL SELECT row_id FROM history.form_factors)""",
    )
    assert rows == ids


def test_the_summary_counts_tables_by_outcome(cli, tmp_path, target):
    source = write_transcript(tmp_path / "a.txt", extra=NOT_UNDERSTOOD)
    run = cli("build", source, "--db", target)
    header, *_, line = [line.split() for line in run.out.splitlines() if "unrecognised" in line or "transcript" in line]
    assert run.code == 0
    assert header[-5:-2] == ["loaded", "ignored", "unrecognised"]
    assert line[-5:-2] == ["1", "0", "1"]


def test_strict_fails_on_an_unrecognised_table(cli, tmp_path, target):
    source = write_transcript(tmp_path / "a.txt", extra=NOT_UNDERSTOOD)
    run = cli("build", source, "--db", target, "--strict")
    assert (run.code, target.exists()) == (1, False)
    assert "a.txt: 1 unrecognised" in run.err


def test_a_profile_beside_the_file_is_read_and_a_stale_correction_fails_strict(cli, tmp_path, target):
    source = write_transcript(tmp_path / "a.txt")
    correction = """[[corrections]]\nissue = 2031-03-04\nview = "form_factors"\nfamily = "Nordbeslag"
        size = { width_mm = 50, nailing = "full" }\nfield = "k_h1"\nprinted = "%s"\nvalue = 29.9\nreason = "a test"
        [families.Nordbeslag]\nclause = "1"\n"""
    (tmp_path / "mine.toml").write_text(PROFILE + correction % "30,0")
    assert cli("build", source, "--db", target, "--strict").code == 0
    assert ask(target, "SELECT k_h1 FROM form_factors WHERE status = 'corrected'") == [(29.9,)]
    (tmp_path / "mine.toml").write_text(PROFILE + correction % "31,7")
    run = cli("build", source, "--db", target, "--strict")
    assert run.code == 1
    assert "stale correction" in run.err


def test_a_bad_profile_is_named_and_one_of_a_mistyped_eta_is_not_passed_over(cli, tmp_path, target):
    write_transcript(tmp_path / "in" / "a.txt")
    (tmp_path / "in" / "mine.toml").write_text(PROFILE + "confirmd = true")
    run = cli("build", tmp_path / "in", "--db", target)
    assert run.code == 1
    assert "mine.toml: confirmd: unknown key" in run.err
    (tmp_path / "in" / "mine.toml").write_text(PROFILE.replace("0042", "0024"))
    for strict, code in (([], 0), (["--strict"], 1)):
        run = cli("build", tmp_path / "in", "--db", target, *strict)
        assert run.code == code
        assert "mine.toml: this profile is not used, because ETA-31/0024" in run.err


def test_the_same_input_gives_the_same_content_in_any_order_and_without_the_cache(tmp_path, monkeypatch):
    files = [write_pdf(tmp_path / "b.pdf"), write_transcript(tmp_path / "a.txt", eta="ETA-31/0043")]
    hangerdb.build(files, db=tmp_path / "one.duckdb")
    monkeypatch.setenv("HANGERDB_CACHE", str(tmp_path / "other cache"))
    hangerdb.build(files[::-1], db=tmp_path / "two.duckdb")
    assert content(tmp_path / "one.duckdb") == content(tmp_path / "two.duckdb")
    assert len(content(tmp_path / "two.duckdb")["history.form_factors"]) == 2 * 2 * len(WIDTHS)


def test_unchanged_files_are_not_read_again_and_a_damaged_cache_is_rebuilt(tmp_path, target, monkeypatch):
    monkeypatch.setenv("HANGERDB_CACHE", str(tmp_path / "cache"))
    first, second = write_pdf(tmp_path / "a.pdf"), write_pdf(tmp_path / "b.pdf", eta="ETA-31/0043")

    def pages_read(*files):
        totals = [0]
        hangerdb.build(files, db=target, progress=lambda _, total: totals.append(total))
        return max(totals)

    assert [pages_read(first), pages_read(first), pages_read(first, second)] == [1, 0, 1]
    whole = content(target)
    for entry in (tmp_path / "cache").iterdir():
        entry.write_bytes(entry.read_bytes()[:-9] + b"scribbled")
    assert pages_read(first, second) == 2
    assert content(target) == whole


def test_a_cache_that_cannot_be_written_only_costs_time(tmp_path, target, monkeypatch):
    (tmp_path / "cache").write_text("a file")
    monkeypatch.setenv("HANGERDB_CACHE", str(tmp_path / "cache"))
    assert hangerdb.build(write_pdf(tmp_path / "a.pdf"), db=target).documents[0].form_factors == 2 * len(WIDTHS)


def test_a_spreadsheet_that_only_lies_beside_a_named_document_is_not_read(tmp_path):
    (tmp_path / "prices.csv").write_text("Article;Price\n")
    assert find_sources([write_transcript(tmp_path / "a.txt")]).product_lists == []
    assert find_sources([tmp_path]).product_lists == [tmp_path / "prices.csv"]


def test_the_same_file_twice_loads_once(tmp_path, target):
    shutil.copy(write_transcript(tmp_path / "in" / "a.txt"), tmp_path / "in" / "a (1).txt")
    result = hangerdb.build([tmp_path / "in", tmp_path / "in" / "a.txt"], db=target)
    assert [document.file_name for document in result.documents] == ["a.txt"]
    assert "loaded once" in result.warnings[0]


def test_the_full_document_takes_precedence_over_the_extract(tmp_path, target, warm_cache):
    full = write_transcript(tmp_path / "z.txt", eta="ETA-23/0235", issued="2023/04/24")
    result = hangerdb.build([ESSVE_EXTRACT, full], db=target)
    assert [document.origin for document in result.documents] == ["transcript"]
    assert f"{ESSVE_EXTRACT}: not loaded" in result.warnings[0]


def test_a_later_issue_becomes_current_and_a_dropped_one_is_named(tmp_path, target):
    old = write_transcript(tmp_path / "z.txt")
    new = write_transcript(tmp_path / "a.txt", [row(width, k_h2=11.0) for width in WIDTHS], issued="2032/01/02")
    hangerdb.build([new, old], db=target)
    assert ask(target, "SELECT DISTINCT issued, k_h2 FROM form_factors WHERE nailing = 'full'") == [
        (date(2032, 1, 2), 11.0)
    ]
    assert ask(target, "SELECT superseded_by FROM history.documents") == [("ETA-31/0042@2032-01-02",), (None,)]
    assert "ETA-31/0042@2031-03-04 is not among these sources" in hangerdb.build(new, db=target).warnings[0]


def test_text_that_disagrees_with_the_profile_flags_the_results(cli, tmp_path, target):
    source = write_transcript(tmp_path / "a.txt", eta="ETA-08/0184", cap=420)
    hangerdb.build(source, db=target)
    ((state, conflicts),) = ask(target, "SELECT profile, profile_conflicts FROM documents")
    assert state == "carried_over"
    assert "420 kg/m³ (line 11); the profile has 460" in conflicts
    assert "e_J,0 = 32 mm" in conflicts
    run = cli("capacity", "BB08", "--blank", 300, "--width", 50, "--fv", 1900, "--fax", 900, "--json", "--db", target)
    assert json.loads(run.out)[0]["status"] == "flagged"


def test_the_five_etas_state_nothing_against_their_profiles(transcript_db, typeset_db):
    for path in (transcript_db, typeset_db):
        assert ask(path, "SELECT DISTINCT profile, profile_conflicts FROM history.documents") == [("checked", None)]


def test_an_eta_for_another_product_is_kept_without_hanger_data(corpus, target):
    result = hangerdb.build(corpus / "etas" / "real" / "ETA-20-0831.pdf", db=target)
    assert [(document.issued, document.has_hanger_data) for document in result.documents] == [
        (date(2023, 9, 18), False)
    ]
    assert ask(target, "SELECT count(*) > 100 FROM raw.cells") == [(True,)]


def too_many_pages(path):
    with pypdfium2.PdfDocument.new() as pdf:
        for _ in range(2001):
            pdf.new_page(100, 100)
        pdf.save(path)


def too_large(path):
    with path.open("wb") as file:
        file.truncate(500_000_001)


BAD_FILES = {
    "truncated": lambda path: path.write_bytes(write_pdf(path).read_bytes()[:1500]),
    "empty": lambda path: path.write_bytes(b""),
    "password": lambda path: write_pdf(path, encrypt="secret"),
    "not a PDF": lambda path: path.write_text("<html>Not found</html>"),
    "limit of 2,000": too_many_pages,
    "limit of 500 MB": too_large,
    "no ETA number": lambda path: write_pdf(path, eta=""),
    "No such file": lambda path: None,
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_a_bad_file_is_named_with_its_cause_and_the_old_warehouse_stays(cli, db, tmp_path, cause):
    target = shutil.copy(db, tmp_path / "hangers.duckdb")
    BAD_FILES[cause](tmp_path / "bad.pdf")
    run = cli("build", write_transcript(tmp_path / "good.txt"), tmp_path / "bad.pdf", "--db", target)
    assert run.code == 1
    assert cause in run.err.partition("bad.pdf:")[2]
    assert target.read_bytes() == db.read_bytes()


def test_keep_going_builds_without_the_bad_file(cli, tmp_path, target):
    write_transcript(tmp_path / "in" / "good.txt")
    (tmp_path / "in" / "bad.pdf").write_text("no")
    run = cli("build", tmp_path / "in", "--db", target, "--keep-going")
    assert run.code == 1
    assert "bad.pdf" in run.err
    assert ask(target, "SELECT file_name FROM documents") == [("good.txt",)]


def test_keep_going_does_not_put_an_empty_warehouse_in_place(cli, tmp_path, target):
    (tmp_path / "bad.pdf").write_text("no")
    assert cli("build", tmp_path / "bad.pdf", "--db", target, "--keep-going").code == 1
    assert not target.exists()


def test_a_pdf_that_opens_without_a_password_is_read(tmp_path, target):
    source = write_pdf(tmp_path / "a.pdf", encrypt=StandardEncryption("", "owner", canCopy=0))
    assert hangerdb.build(source, db=target).documents[0].form_factors == 2 * len(WIDTHS)


def test_verify_compares_every_numeric_cell_with_both_engines(cli, tmp_path, target):
    hangerdb.build(write_pdf(tmp_path / "a.pdf"), db=target)
    run = cli("verify", "--json", "--db", target)
    (counts,) = json.loads(run.out)
    assert run.code == 0
    assert counts["pdfplumber_compared"] == counts["camelot_compared"] == 14 * len(WIDTHS)
    write_pdf(tmp_path / "a.pdf", cap=450)
    assert "a.pdf has changed since the build" in cli("verify", "--db", target).err
