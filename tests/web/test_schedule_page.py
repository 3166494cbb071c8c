"""A schedule, uploaded."""

import html
import io
import re

import openpyxl
import pytest
from fastapi.testclient import TestClient

from hangerdb.web.app import create_app
from hangerdb.web.guard import TOKEN
from hangerdb.web.pages import schedule

HERE = "http://127.0.0.1:8000"
FLOOR = """id;hanger;joist;fv;fax;down;room
J1;BB08 60x130;60x200;1900;900;7,5;Küche
J10;BB08 60x130;60x200;1900;900;16;Bad
J2;;45x195;;;6,5;Flur
<b>J3</b>;SGB80/120;;;;1;Flur
""".encode("cp1252")
"""The worked case BB08 60x130 has R_k = 24.41 kN, so R_d = 24.41 * 0.8 / 1.3 = 15.02 kN."""


@pytest.fixture(scope="module")
def client(db):
    with TestClient(create_app(db, read_only=True), base_url=HERE, headers={"Origin": HERE}) as client:
        yield client


def upload(client, content=FLOOR, name="Decke über EG.csv", **fields):
    return client.post("/schedule", data={"token": TOKEN, **fields}, files={"file": (name, content)})


@pytest.fixture(scope="module")
def checked(client):
    return upload(client, choose="yes", project="Mill <Lane>")


def verdicts(response):
    rows = re.findall(r'<td class="broad">([^\n<]+).*?class="status (\w+)', response.text, re.DOTALL)
    return [(html.unescape(name), verdict) for name, verdict in rows]


def test_each_row_gets_its_verdict_and_its_text_stays_text(checked):
    assert verdicts(checked) == [("J1", "ok"), ("J10", "fails"), ("J2", "ok"), ("<b>J3</b>", "error")]
    assert ("7.5 / 15.02" in checked.text, checked.text.count("chosen for this row")) == (True, 1)
    assert "<b>J3" not in checked.text


def test_the_rows_can_be_sorted(client, checked):
    assert [name for name, _ in verdicts(client.get(f"{checked.url}&sort=-id"))][:3] == ["J10", "J2", "J1"]
    assert [verdict for _, verdict in verdicts(client.get(f"{checked.url}&sort=verdict"))][:2] == ["error", "fails"]


def test_a_row_leads_to_the_same_calculation(client, checked):
    sheet = client.get(html.unescape(re.search(r'href="(/hanger\?.*?)"', checked.text)[1]))
    assert (sheet.status_code, "24.41" in sheet.text, f"{7.5 / 15.02:.3f}" in sheet.text) == (200, True, True)


def test_the_report_and_the_workbook_need_no_second_upload(client, checked):
    fields = {"token": TOKEN, **checked.url.params}
    report, book = (client.post("/schedule", data=fields | {"download": kind}) for kind in ("report", "workbook"))
    assert report.headers["Content-Disposition"] == "attachment; filename*=UTF-8''Decke%20%C3%BCber%20EG-report.html"
    assert "Mill &lt;Lane&gt;" in report.text
    cells = {cell for sheet in openpyxl.load_workbook(io.BytesIO(book.content)) for row in sheet.values for cell in row}
    assert cells >= {"Küche", "fails"}


@pytest.mark.parametrize(
    ("content", "fields", "field", "words"),
    [
        (b"", {}, "file", "Decke über EG.csv"),
        (b"%PDF-1.4\x00\x01", {}, "file", "Decke über EG.csv"),
        (FLOOR, {"timber": "oak"}, "timber", "must be a density"),
        (FLOOR, {"manufacturer": "SIMA"}, "manufacturer", "needs choose"),
    ],
)
def test_what_is_wrong_is_said_at_its_field(client, content, fields, field, words):
    response = upload(client, content, **fields)
    assert response.status_code == 400
    assert words in re.search(rf'id="{field}-error"[^>]*>(.*?)</p>', response.text, re.DOTALL)[1]


def test_a_missing_or_forgotten_file_is_asked_for(client):
    assert "choose a file" in client.post("/schedule", data={"token": TOKEN}).text
    assert "choose it again" in client.get("/schedule?upload=gone").text


def test_a_long_schedule_shows_its_worst_rows_first(client, monkeypatch):
    monkeypatch.setattr(schedule, "MOST_ROWS", 1)
    response = upload(client, b"id,hanger,down\nA,452252,1\nB,452252,99\n")
    assert (verdicts(response), "The workbook has them all" in response.text) == ([("B", "fails")], True)
