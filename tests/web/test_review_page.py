"""The Review page without a browser: its order, its pictures, and who may post to it."""

import io
import re
import shutil
import tomllib
from pathlib import Path

import pypdfium2
import pytest
from doubted_eta import doubt, doubted_project, files_of, k_h1, misprinted, write_doubted_pdf
from fastapi.testclient import TestClient
from made_up_eta import write_transcript
from PIL import Image

import hangerdb
from hangerdb.web.app import create_app
from hangerdb.web.guard import TOKEN

ORIGIN = "http://127.0.0.1:8000"
HEADINGS, MARK = (200, 220, 255), (215, 25, 28)


def client_of(path, **options):
    return TestClient(create_app(path, **options), base_url=ORIGIN, headers={"Origin": ORIGIN})


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return doubted_project(tmp_path_factory.mktemp("doubted"))


@pytest.fixture(scope="module")
def client(project):
    return client_of(project)


def test_what_can_overstate_a_capacity_comes_first(client):
    text = client.get("/review").text
    assert re.findall(r'<span class="stage (\w+)">.*?width (\d+)', text) == [
        ("unsafe", "50"),
        ("unsafe", "40"),
        ("safe", "60"),
    ]
    assert "0 of 47 doubted cells decided" in text  # Two misprints, and three columns of 15 widths.
    assert re.search(r"<th[^>]*>kH,1</th>.*<mark>39,0</mark>", text, re.DOTALL)


def test_every_finding_of_an_eta_can_be_shown(db):
    client, count = client_of(db), len(hangerdb.findings("23/0235", db=db))
    pages = [client.get("/review", params={"eta": "23/0235", "page": n}) for n in range(1, -(-count // 6) + 1)]
    assert sum(page.text.count('class="finding"') for page in pages) == count


@pytest.mark.parametrize(
    "path", ["/review/settle", "/review/confirm", "/review/add", "/review/remove", "/review/draft", "/review/answers"]
)
def test_only_our_own_page_may_post(client, project, path):
    before = files_of(project)
    form = {"key": doubt(project, "39,0").key, "answer": "as_printed", "issue": "ETA-31/0042", "by": "AB"}
    for origin in ("http://example.org", "http://127.0.0.1:8001", "http://localhost:8000", "null", ""):
        assert client.post(path, data=form | {"token": TOKEN}, headers={"Origin": origin}).status_code == 403
    for token in ({}, {"token": ""}, {"token": "ä" + TOKEN}):
        assert client.post(path, data=form | token).status_code == 403
    assert client.get(path, params=form | {"token": TOKEN}).status_code == 405
    assert client_of(project, read_only=True).post(path, data=form | {"token": TOKEN}).status_code == 403
    assert files_of(project) == before


@pytest.mark.parametrize("path", ["/review?rul=note", "/review?stage=open", "/export?manufacturer=Nordbeslag&local=de"])
def test_no_field_of_an_address_is_passed_over(client, path):
    assert client.get(path).status_code == 400


def test_a_read_only_page_has_no_form_that_writes(project):
    text = client_of(project, read_only=True).get("/review").text
    assert 'method="post"' not in text and "value = 30" in text


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ({"answer": "value", "value": "<b>x</b>"}, "&lt;b&gt;x&lt;/b&gt;&#34; is not understood"),
        ({"answer": "value"}, "Type the value first"),
        ({"answer": "as_printed", "value": "30"}, "You typed 30"),
        ({"answer": "as_suggested", "suggestion": "31.0"}, "has changed since the page was shown"),
        ({"answer": "as_printed", "key": "kaaaaaaaa"}, "No finding has this key"),
    ],
)
def test_a_refused_answer_is_explained(client, project, form, words):
    before = files_of(project)
    response = client.post("/review/settle", data={"token": TOKEN, "key": doubt(project, "39,0").key} | form)
    assert (response.status_code, words in response.text, files_of(project)) == (400, True, before)


@pytest.mark.parametrize(("name", "words"), [("mine.toml", "give the ETA as a PDF"), ("a.pdf", ">a.pdf: ")])
def test_an_upload_that_is_no_eta_changes_nothing(client, project, name, words):
    before = files_of(project)
    response = client.post("/review/add", data={"token": TOKEN}, files={"file": (name, b"format = 1")})
    assert (response.status_code, words in response.text, files_of(project)) == (400, True, before)


def test_an_upload_of_any_name_goes_into_the_project_and_can_be_confirmed_and_removed(project, tmp_path):
    db = shutil.copytree(project.parent, tmp_path / "copy") / project.name
    text = (db.parent / "raw_pdfs" / "first.txt").read_bytes().replace(b"2031/03/04", b"2032/01/02")
    client = client_of(db)
    files = {"file": ("../..\\new:<1>.txt", text)}
    assert "Added ETA-31/0042@2032-01-02" in client.post("/review/add", data={"token": TOKEN}, files=files).text
    assert [path.relative_to(tmp_path) for path in tmp_path.rglob("new*")] == [Path("copy/raw_pdfs/new__1_.txt")]
    assert k_h1(db, 50) == (39, True)

    # The form has the facts of the profile. Only the one that is changed is written, and for this issue alone.
    issue, kept = "ETA-31/0042@2032-01-02", (db.parent / "raw_pdfs" / "mine.toml")
    fields = re.findall(r'name="fact_(?:key|before)" value="(.*?)"', client.get("/review").text)
    assert fields[:4] == ["density_cap_kg_m3", "440", "service_class_3", "none"]
    form = {
        "token": TOKEN,
        "issue": issue,
        "by": "AB",
        "compared": "on",
        "fact_key": fields[::2],
        "fact_before": fields[1::2],
    }
    for cap, words in (("", "was emptied"), ("heavy", "density_cap_kg_m3"), ("420", "the text does not have 420")):
        response = client.post("/review/confirm", data=form | {"fact": [cap, *fields[3::2]]})
        assert words in response.text.partition('id="said"')[2]
    assert tomllib.loads(kept.read_text("utf-8"))["from_issue"] == {
        "2032-01-02": {"design": {"density_cap_kg_m3": 420}}
    }

    assert f"Removed {issue}" in client.post("/review/remove", data={"token": TOKEN, "issue": issue}).text
    assert (db.parent / "raw_pdfs" / ".removed" / "new__1_.txt").read_bytes() == text


def test_a_makers_answers_are_taken_in_and_each_is_reported(project, tmp_path):
    db = shutil.copytree(project.parent, tmp_path / "copy") / project.name
    lines = f"key;answer;answer_reason\n{doubt(db, '39,0').key};30,1;Maß\n{doubt(db, '23,0').key};<b>ja</b>;\n"
    files = {"file": ("back.csv", lines.encode("cp1252"))}
    text = client_of(db).post("/review/answers", data={"token": TOKEN, "by": "AB"}, files=files).text
    assert "Answers: 1 applied, 1 not applied." in text
    assert re.search(r"Not applied, line 3: .*&lt;b&gt;ja", text)
    assert (k_h1(db, 50), k_h1(db, 60)) == ((30.1, False), (23, True))


@pytest.mark.skipif(not Path("/proc/self/fd").is_dir(), reason="needs a list of this process's open files")
def test_the_server_does_not_hold_the_warehouse_open(client, project):
    assert client.get("/review").status_code == 200
    assert project.resolve() not in {link.resolve() for link in Path("/proc/self/fd").iterdir()}


@pytest.mark.parametrize(("down", "rotation"), [(440, 0), (0, 90)])
def test_a_crop_has_its_headings_on_top(tmp_path, down, rotation):
    """Also where they stand on the page before, or the table lies on its side."""
    source = write_doubted_pdf(tmp_path / "upright" / "a.pdf", misprinted(), down=down)
    with pypdfium2.PdfDocument(source) as document:
        document[0].set_rotation(rotation)
        document.save(tmp_path / "a.pdf")
    db = hangerdb.build(tmp_path / "a.pdf", db=tmp_path / "h.duckdb").path
    found, client = doubt(db, "23,0"), client_of(db)
    assert found.source_page == (2 if down else 1)
    card = client.get("/review", params={"stage": "safe"}).text
    address = re.search(r'<img class="printed" src="(.*?)"', card)[1].replace("&amp;", "&")
    picture = Image.open(io.BytesIO(client.get(address).content))
    width, height = picture.size
    upper, lower = (picture.crop((0, top, width, top + height // 3)) for top in (0, height // 2))
    colours = [{colour for _, colour in part.getcolors(2**24)} & {HEADINGS, MARK} for part in (upper, lower)]
    assert (colours, width > 2 * height) == ([{HEADINGS}, {MARK}], True)


def test_an_eta_that_came_by_a_build_gets_its_draft_on_the_page(tmp_path):
    write_transcript(tmp_path / "raw_pdfs" / "first.txt", misprinted())
    client = client_of(hangerdb.build(tmp_path / "raw_pdfs", db=tmp_path / "h.duckdb").path)
    assert "Draft its profile" in client.get("/review").text
    text = client.post("/review/draft", data={"token": TOKEN, "issue": "ETA-31/0042@2031-03-04"}).text
    assert 'name="fact" value="440"' in text and "Confirm the profile" in text
