"""An export's files and folders, from a small warehouse whose text would upset a spreadsheet or a path."""

import csv
import json
import shutil
import subprocess
import sys
from datetime import datetime
from pathlib import Path

import duckdb
import frictionless
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hangerdb
from hangerdb.pipeline.errors import HangerdbError
from hangerdb.warehouse.build.load import Content, write_warehouse
from hangerdb.warehouse.export import folders, staging, writer
from hangerdb.warehouse.export.folders import folder_names

FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(1;1)"]
PROSE = 'Größe "B", 4,5; or\nmore'
NORD = {"eta": "ETA-31/0001", "issued": "2031-03-04", "manufacturer": "Nord", "doc_id": "ETA-31/0001@2031-03-04"}
EARLIER = NORD | {"issued": "2030-01-01", "doc_id": "ETA-31/0001@2030-01-01"}
SUD = {"eta": "ETA-31/0002", "issued": "2031-05-06", "manufacturer": "../Süd A/S", "doc_id": "ETA-31/0002@2031-05-06"}
DOCUMENT = {"origin": "pdf", "has_hanger_data": True, "is_current": True, "sha256": "ab" * 32, "profile": "none"}
PRINTED = {"status": "as_printed", "source": "Table 1, page 2"}
SIZE = PRINTED | {"family": "N", "nailing": "full", "n_h": 14}
ROWS = {
    "documents": [
        DOCUMENT | NORD,
        DOCUMENT | SUD,
        DOCUMENT | EARLIER | {"is_current": False, "superseded_by": NORD["doc_id"]},
    ],
    "hangers": [
        NORD | PRINTED | {"name": "380/127", "family": "N", "article_numbers": ["05050"], "row_id": 1},
        NORD | PRINTED | {"name": "M1", "family": "M", "article_numbers": ["1", "2"], "row_id": 2},
        SUD | PRINTED | {"name": "S1", "family": "S", "row_id": 3},
    ],
    "form_factors": [
        NORD | SIZE | {"width_mm": 100, "k_h1": 91.5, "row_id": 4, "status": "suspect", "suspect_fields": ["k_h1"]},
        NORD | SIZE | {"width_mm": 45, "k_h1": 24.25, "row_id": 5},
        EARLIER | SIZE | {"width_mm": 45, "k_h1": 77, "row_id": 6},
    ],
    "findings": [
        NORD
        | {"severity": "warning", "printed": text, "suggestion": "19.5", "evidence": PROSE, "rule": rule}
        | {"finding_id": number, "block_id": number}
        for number, (text, rule) in enumerate([*((text, "off_curve") for text in FORMULAS), ("ours", "stale_note")])
    ],
}
KINDS = [{}, {"locale": "de"}, {"locale": "de-CH"}, {"locale": "en"}, {"format": "xlsx"}, {"format": "parquet"}]
KINDS += [{"format": "pdf"}]


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    path = tmp_path_factory.mktemp("small") / "small.duckdb"
    write_warehouse(path, Content())
    with duckdb.connect(path) as connection:
        for table, rows in ROWS.items():
            for row in rows:
                places = ", ".join("?" * len(row))
                connection.execute(f"INSERT INTO history.{table} ({', '.join(row)}) VALUES ({places})", [*row.values()])
        connection.execute("""INSERT INTO design.hangers BY NAME
            SELECT row_id AS hanger_id, name, eta AS issue, ['full'] AS nailings, 'no profile' AS refusal
            FROM history.hangers""")
    return path


@pytest.fixture
def export(small, tmp_path):
    """Export into `out`, and give Nord's folder."""

    def run(**options):
        hangerdb.export(tmp_path / "out", db=small, **options)
        return tmp_path / "out" / "Nord"

    return run


def read(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream, delimiter=delimiter))


def tree(folder):
    return {str(path.relative_to(folder)): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def cells(sheet):
    header, *rows = sheet.iter_rows()
    return [{name.value: cell for name, cell in zip(header, row, strict=True)} for row in rows]


def test_each_folder_holds_the_current_issue_of_one_maker(export, tmp_path):
    nord = export()
    assert [path.name for path in tmp_path.iterdir()] == ["out"]
    assert sorted(path.name for path in nord.parent.iterdir()) == ["Nord", "Süd A S"]
    rows = read(nord / "form_factors.csv")
    assert [(row["width_mm"], row["k_h1"], row["status"], row["source"]) for row in rows] == [
        ("45", "24.25", "as_printed", "Table 1, page 2"),
        ("100", "91.5", "suspect", "Table 1, page 2"),
    ]
    assert not any(b"31/0002" in content for content in tree(nord).values())


def test_default_csv_is_rfc_4180(export):
    content = (export() / "findings.csv").read_bytes()
    assert content.startswith(b"eta,") and content.count(b"\r\n") == 5
    assert ',19.5,"Größe ""B"", 4,5; or\nmore",'.encode() in content


@pytest.mark.parametrize("locale", ["de", "fr", "da", "sv", "PL", "de_DE.UTF-8"])
def test_a_locale_has_semicolons_decimal_commas_and_a_mark(export, locale):
    nord = export(locale=locale)
    assert (nord / "form_factors.csv").read_bytes().startswith(b"\xef\xbb\xbfeta;")
    assert [row["k_h1"] for row in read(nord / "form_factors.csv", ";")] == ["24,25", "91,5"]
    finding = read(nord / "findings.csv", ";")[0]
    assert (finding["suggestion"], finding["evidence"]) == ("19,5", PROSE)


@pytest.mark.parametrize("options", KINDS)
def test_frictionless_validates_the_package(export, options):
    for folder in export(**options).parent.iterdir():
        report = frictionless.validate(folder / "datapackage.json")
        assert report.valid, report.flatten(["type", "message"])
        assert {Path(task.place).name for task in report.tasks} == set(tree(folder)) - {"datapackage.json"}


def test_frictionless_reads_the_same_numbers_in_any_locale(export):
    package = frictionless.Package(export(locale="fr") / "datapackage.json")
    assert [float(row["k_h1"]) for row in package.get_resource("form_factors").read_rows()] == [24.25, 91.5]
    (source,) = package.sources
    assert (source["eta"], source["issued"], source["sha256"]) == ("ETA-31/0001", "2031-03-04", "ab" * 32)


def test_no_csv_cell_is_a_formula(export):
    assert [row["printed"] for row in read(export() / "findings.csv")] == [f"'{text}" for text in FORMULAS]


def test_a_workbook_keeps_text_as_text_and_marks_what_is_in_doubt(export):
    book = openpyxl.load_workbook(export(format="xlsx") / "Nord.xlsx")
    hanger = cells(book["hangers"])[1]
    assert [hanger[name].value for name in ("name", "article_numbers")] == ["380/127", "05050"]
    assert hanger["issued"].value == datetime(2031, 3, 4)
    printed = [row["printed"] for row in cells(book["findings"])]
    assert [(cell.value, cell.data_type, cell.quotePrefix) for cell in printed] == [(f, "s", True) for f in FORMULAS]
    sound, doubted = cells(book["form_factors"])
    assert (sound["k_h1"].value, doubted["k_h1"].value) == (24.25, 91.5)
    assert [name for name, cell in doubted.items() if cell.fill.fill_type] == ["k_h1", "status"]
    assert not any(cell.fill.fill_type for cell in sound.values())
    assert book["form_factors"].freeze_panes == "A2"
    assert book["form_factors"].auto_filter.ref == book["form_factors"].dimensions


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_libreoffice_computes_no_cell(export, tmp_path):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path]
    subprocess.run([*command, export() / "findings.csv"], check=True, capture_output=True, timeout=300)
    rows = cells(openpyxl.load_workbook(tmp_path / "findings.xlsx").active)
    assert [row["printed"].data_type for row in rows] == ["s"] * len(FORMULAS)


def test_parquet_keeps_types_and_text_as_it_is(export):
    nord = export(format="parquet")
    hangers = duckdb.read_parquet(str(nord / "hangers.parquet"))
    assert hangers.select("name, article_numbers, year(issued)").fetchall()[1] == ("380/127", ["05050"], 2031)
    findings = duckdb.read_parquet(str(nord / "findings.parquet")).select("printed, evidence")
    assert findings.fetchall() == [(text, PROSE) for text in FORMULAS]


@pytest.mark.parametrize("options", [KINDS[0], *KINDS[-3:]])
def test_the_same_data_gives_the_same_bytes(export, small, tmp_path, options):
    hangerdb.export(tmp_path / "again", db=small, **options)
    assert tree(export(**options).parent) == tree(tmp_path / "again")


@pytest.mark.parametrize(
    ("arguments", "names"),
    [
        (["--manufacturer", "nord"], {"M1", "380/127"}),
        (["--eta", "31-0002"], {"S1"}),
        (["--family", "m", "--family", "S"], {"M1", "S1"}),
    ],
)
def test_options_narrow_the_export(cli, small, tmp_path, arguments, names):
    assert cli("export", tmp_path, *arguments, "--db", small).code == 0
    assert {row["name"] for folder in tmp_path.iterdir() for row in read(folder / "hangers.csv")} == names


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--manufacturer", "Nort"], "Did you mean Nord?"),
        (["--manufacturer", "Nord", "--family", "S"], "There are: M, N"),
        (["--eta", "ETA-99/9999"], "ETA-31/0001"),
        (["--locale", "xx"], "unknown locale"),
        (["--format", "ods"], "xlsx"),
    ],
)
def test_wrong_use_writes_nothing(cli, small, tmp_path, arguments, message):
    result = cli("export", tmp_path / "out", *arguments, "--db", small)
    assert result.code == 2
    assert message in result.err
    assert not (tmp_path / "out").exists()


def test_a_full_disk_leaves_the_earlier_export(export, monkeypatch):
    out = export().parent
    before, write = tree(out), writer.write_csv_file

    def fill_up(path, *rest):
        if path.parent.name == "Nord":
            raise OSError(28, "No space left on device")
        write(path, *rest)

    monkeypatch.setattr(writer, "write_csv_file", fill_up)
    with pytest.raises(HangerdbError, match="No space left"):
        export(locale="de")
    assert tree(out) == before


@pytest.mark.parametrize("can_exchange", [True, False])
@pytest.mark.parametrize("error", [PermissionError(13, "Open in another program"), KeyboardInterrupt()])
def test_a_failure_at_the_last_folder_brings_the_others_back(export, monkeypatch, error, can_exchange):
    nord = export()
    before, put = tree(nord.parent), writer.put_in_place

    def put_unless_open(folder, *rest):
        if folder == nord:
            raise error
        put(folder, *rest)

    monkeypatch.setattr(writer, "put_in_place", put_unless_open)
    if not can_exchange:
        monkeypatch.setattr(folders, "_exchange", lambda *_: False)
    with pytest.raises((HangerdbError, KeyboardInterrupt)):
        export(format="xlsx", family=["M", "S"])
    assert tree(nord.parent) == before


KILLED = """
import os, sys, hangerdb
from hangerdb.warehouse.export import folders
directory, db, moment = sys.argv[1:]
exchange, replace = folders._exchange, os.replace
if moment == "between two renames":
    folders._exchange = lambda *_: False
    folders.Path.replace = lambda *paths: (replace(*paths), os.kill(os.getpid(), 9))
else:
    folders._exchange = lambda *paths: (exchange(*paths), os.kill(os.getpid(), 9))
hangerdb.export(directory, db=db, manufacturer="Nord", locale="de")
"""


@pytest.mark.parametrize("moment", ["between two renames", "after the exchange"])
def test_a_kill_leaves_a_whole_folder_and_nothing_else(export, small, tmp_path, moment):
    nord = export(manufacturer="Nord")
    (nord / "mine").mkdir()
    (nord / "mine" / "prices.csv").write_text("mine")
    before = tree(nord.parent)
    # The watcher inherits standard output, so this returns when it has ended too.
    run = subprocess.run([sys.executable, "-c", KILLED, nord.parent, small, moment], stdout=subprocess.PIPE)
    after = tree(nord.parent)
    assert run.returncode != 0 and after.keys() == before.keys()
    assert after in (before, tree(export(manufacturer="Nord", locale="de").parent))


def test_the_next_export_tidies_up_after_a_power_cut(export):
    nord = export()
    (nord / "prices.csv").write_text("mine")
    before, earlier = tree(nord.parent), nord.parent / f"{staging.PREFIX}x" / staging.EARLIER
    earlier.mkdir(parents=True)
    nord.replace(earlier / "Nord")
    assert tree(export().parent) == before


def test_edited_files_are_named_and_replaced_only_by_force(export):
    nord = export()
    (nord / "findings.csv").write_text("my answers")
    descriptor = json.loads((nord / "datapackage.json").read_bytes())
    (nord / "datapackage.json").write_text(json.dumps(descriptor | {"licenses": ["mine"]}))
    before = tree(nord.parent)
    with pytest.raises(HangerdbError, match=r"findings\.csv: it was edited.*\n.*datapackage\.json: it was edited"):
        export()
    assert tree(nord.parent) == before
    assert len(read(export(force=True) / "findings.csv")) == len(FORMULAS)


def test_a_folder_that_is_a_link_stays_one(export, tmp_path):
    elsewhere = export().replace(tmp_path / "shared drive")
    (tmp_path / "out" / "Nord").symlink_to(elsewhere, target_is_directory=True)
    assert export(locale="de").is_symlink()
    assert (elsewhere / "hangers.csv").read_bytes().startswith(b"\xef\xbb\xbf")


def test_a_narrower_export_removes_stale_files_but_none_of_the_users(export):
    nord = export()
    export(format="xlsx")
    assert {"form_factors.csv", "Nord.xlsx"} <= set(tree(nord))
    (nord / "prices.csv").write_text("mine")
    (nord / "Nord.xlsx").write_text("edited")
    export(family="M")
    assert not (nord / "form_factors.csv").exists()
    assert [(nord / name).read_text() for name in ("prices.csv", "Nord.xlsx")] == ["mine", "edited"]


def test_a_users_file_of_the_same_name_is_replaced_only_by_force(export, tmp_path):
    own = tmp_path / "out" / "Nord" / "hangers.csv"
    own.parent.mkdir(parents=True)
    own.write_text("mine")
    with pytest.raises(HangerdbError, match=r"hangers\.csv.*--force"):
        export()
    assert tree(tmp_path / "out") == {"Nord": False, str(Path("Nord/hangers.csv")): b"mine"}
    assert len(read(export(force=True) / "hangers.csv")) == 2


def test_an_edited_descriptor_cannot_point_outside_its_folder(export):
    nord = export()
    outside = Path(shutil.copy(nord / "hangers.csv", nord.parent))
    descriptor = json.loads((nord / "datapackage.json").read_bytes())
    next(entry for entry in descriptor["resources"] if entry["name"] == "hangers")["path"] = "../hangers.csv"
    (nord / "datapackage.json").write_text(json.dumps(descriptor))
    export(family="M", force=True)
    assert outside.exists()


@pytest.mark.parametrize("obstacle", ["out", "out/Nord"])
def test_a_file_in_the_way_is_named(cli, small, tmp_path, obstacle):
    (tmp_path / obstacle).parent.mkdir(exist_ok=True)
    (tmp_path / obstacle).write_text("mine")
    before = tree(tmp_path)
    result = cli("export", tmp_path / "out", "--db", small)
    assert (result.code, tree(tmp_path)) == (1, before)
    assert f"{tmp_path / obstacle}: a file stands" in result.err


@pytest.mark.parametrize(
    ("name", "folder"),
    [
        ("BB Stanz- und Umformtechnik", "BB Stanz- und Umformtechnik"),
        ("Ferro S.p.A.", "Ferro S.p.A"),
        ("..", "manufacturer"),
        ("/etc/x", "etc x"),
        ("C:\\x\0", "C x"),
        ("nul.txt", "_nul.txt"),
    ],
)
def test_folder_names(name, folder):
    assert folder_names([name]) == {name: folder}


@given(st.sets(st.text() | st.text("aA./\\ ", max_size=3), max_size=6))
def test_any_names_give_distinct_plain_folders(names):
    named = folder_names(names).values()
    assert len({folder.casefold() for folder in named}) == len(names)
    for folder in named:
        assert folder == folder.strip(". ") != ""
        assert not set(folder) & set('/\\:*?"<>|\0\n')
