"""The web page's routes, guards and sheet, without a browser."""

import html
import io
import re
import socket
import zipfile
from urllib.parse import urlencode

import pytest
from fastapi.testclient import TestClient
from made_up_eta import CAPTION, WIDTHS, row, write_pdf, write_transcript
from PIL import Image

import hangerdb
from hangerdb.pipeline import extras
from hangerdb.report import mathml
from hangerdb.web.app import create_app
from hangerdb.web.pages import hanger, select

CELL = {"doc": "ETA-31/0042@2031-03-04", "table": 0, "row": 2, "col": 4}
"""k_H,1 of the made-up ETA's first size."""


def client_of(path):
    return TestClient(create_app(path), base_url="http://127.0.0.1:8000")


@pytest.fixture(scope="module")
def client(db):
    return client_of(db)


def text_of(response):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", response.text)).split())


@pytest.mark.parametrize(
    ("host", "status"),
    [("localhost:8000", 200), ("127.0.0.1", 200), ("example.org", 400), ("localhost.example.org", 400)],
)
def test_other_hosts_are_refused(client, host, status):
    assert client.get("/etas", headers={"Host": host}).status_code == status


@pytest.mark.parametrize("path", ["/", "/?joist=45x195&down=6,5", "/hanger?name=452252", "/review", "/etas"])
def test_a_page_loads_nothing_from_elsewhere(client, path):
    response = client.get(path)
    assert response.status_code == 200
    assert "default-src 'none'" in response.headers["Content-Security-Policy"]
    assert all(
        address.startswith(("/", "#", "data:")) for address in re.findall(r'(?:src|href)="(.*?)"', response.text)
    )


@pytest.mark.parametrize(
    ("query", "fields"),
    [
        ("joist=45&down=abc&timber=C99", {"joist", "down", "timber"}),
        ("joist=45x195", {"down"}),
        ("down=3", {"joist"}),
        ("joist=45x195&down=3&fv=1900", {"fv"}),
        ("joist=45x195&down=3&manufacturer=nobody", {"manufacturer"}),
        ("joist=45x195&down=inf&settings=x", {"down", "settings"}),
    ],
)
def test_bad_input_gets_a_message_at_its_field(client, query, fields):
    response = client.get(f"/?{query}")
    assert (response.status_code, set(re.findall(r'id="(\w+)-error"', response.text))) == (400, fields)


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("/?joist=45x195&down=3&uplift=9", "does not use uplift=9. Did you mean up?"),
        ("/?joist=45x195&down=3&as_of=2012-01-01", "does not use as_of=2012-01-01."),
        ("/?joist=45x195&down=3&down=30", "twice: 3 and 30"),
        ("/?joist=45x195&down=3&include_flagged=never", "yes or no"),
        ("/?joist=45x195&down=3&sort=price", "sort must be one of"),
        ("/hanger?name=452252&manufacturer=SIMA", "does not use manufacturer=SIMA."),
        ("/hanger?name=452252&Timber=C16", "Did you mean timber?"),
        ("/hanger?name=452252&as_of=2020-01-01", "“ETA” and “Issue in force on”"),
        ("/hanger?name=452252&as_of=yesterday", "2015-06-30"),
        ("/hanger?name=452252&width=60", "there is no 452252 with width 60"),
        ("/hanger?name=SAE380/50&measured_seat=80&settings=seat%3D90", "differs"),
        ("/hanger/chart.svg?name=452252&colour=red", "does not use colour=red."),
    ],
)
def test_no_field_of_the_address_is_overlooked(client, path, words):
    response = client.get(path)
    assert (response.status_code, words in text_of(response)) == (400, True)
    assert not re.search('id="(chosen|capacities)"', response.text)


@pytest.mark.parametrize(("path", "names"), [("/", select.NAMES), ("/hanger", hanger.NAMES)])
def test_each_field_of_the_address_stays_in_the_form(client, path, names):
    page = client.get(path, params=dict.fromkeys(names, "1") | ({"sort": "nails"} if "sort" in names else {})).text
    assert sorted(re.findall(r'<(?:input|select) [^>]*name="(\w+)"', page)) == sorted(names)
    assert "--set" not in page


def column(response, pattern):
    return re.findall(pattern, re.search(r'id="chosen".*?</table>', response.text, re.DOTALL)[0])


def test_the_page_recommends_and_lists_all_sorted_on_request(client, warehouse):
    found, address = hangerdb.select("45x195", down=6.5, db=warehouse), "/?joist=45x195&down=6.5"
    assert column(client.get(address), r"nailing=\w+[^>]*>(.*?)</a>") == [
        one.choice.hanger for one in found.recommended
    ]
    used = column(client.get(f"{address}&all=yes&sort=-utilisation"), r"<strong>(\d\.\d\d)</strong>")
    assert used == sorted((f"{one.utilisation:.2f}" for one in found), reverse=True)


def test_what_is_not_checked_stands_above_the_rows_and_beside_each_ok(client):
    page = client.get("/?joist=45x195&down=6.5")
    above, _, table = text_of(page).partition("Utilisation")
    assert "Without “Header” : header height" in above
    assert len(re.findall(r"✓ ok , \d+ to check", table)) == table.count("✓ ok") > 0
    assert table.count("ETA expired 2013-08-31") == table.count("ETA-08/0184") > 0


def test_the_page_says_why_nothing_was_found(client):
    reasons = re.search(r'id="reasons">(.*?)</ul>', client.get("/?joist=45x195&down=90").text, re.DOTALL)[1]
    assert "too weak. The nearest is" in reasons
    assert reasons.count("<li>") <= 3


def test_a_measurement_is_asked_for_in_a_field_and_on_the_sketch(client):
    address = "/hanger?name=SAE380/50&joist=50x195&lateral=0.2"
    asking, told = client.get(address), client.get(f"{address}&measured_seat=84+mm")
    assert all(words in asking.text for words in ('name="measured_seat"', "depth of the seat", ">seat = ?<"))
    assert ("Design check: – unavailable" in text_of(asking), "Design check: ✓ ok" in text_of(told)) == (True, True)
    assert ">seat = 84<" in told.text
    assert "--set" not in asking.text + told.text


def test_an_ambiguous_name_offers_its_candidates(client):
    assert "name=BSI380%2F100+%28model+1%29" in client.get("/hanger?name=BSI100/140").text


def test_the_page_and_the_chart_of_one_hanger_of_each_kind(client):
    for name in ("SBG80/120", "JHA270/47", "212321", "BSD100/200", "HGUS48", "ETC502", "MF165/45"):
        page = client.get("/hanger", params={"name": name, "down": 1})
        assert (page.status_code, "Design check" in page.text) == (200, True), name
        chart = client.get(html.unescape(re.search(r'src="(/hanger/chart.*?)"', page.text)[1]))
        assert chart.text.lstrip().startswith("<svg"), name


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/source?doc=../../etc/passwd&table=0&row=0", 404),
        ("/source/page.png?doc=ETA-23/0235@2023-04-24&table=9999&row=0", 404),
        ("/source?doc=x&table=a&row=0", 400),
        ("/static/../app.py", 404),
        ("/review?eta=nothing", 400),
        ("/export?manufacturer=nobody", 400),
        ("/docs", 404),
    ],
)
def test_a_wrong_address_gets_a_page_that_says_so(client, path, status):
    response = client.get(path)
    assert (response.status_code, 'role="alert"' in response.text) == (status, True)


def test_a_makers_export_is_a_download(client):
    response = client.get("/export?manufacturer=SIMA&locale=de")
    with zipfile.ZipFile(io.BytesIO(response.content)) as archive:
        assert archive.read("SIMA/load_table.csv").startswith(b"\xef\xbb\xbfproduct;")
    assert "SIMA.zip" in response.headers["Content-Disposition"]


def test_the_cell_is_marked_until_the_file_changes_or_moves(tmp_path):
    source = write_pdf(tmp_path / "a.pdf")
    client = client_of(hangerdb.build(source, db=tmp_path / "h.duckdb").path)
    picture = Image.open(io.BytesIO(client.get("/source/page.png", params=CELL).content))
    assert (215, 25, 28) in {colour for _, colour in picture.getcolors(2**24)}
    for spoil, words in ((lambda: write_pdf(source, cap=400), "has changed"), (source.unlink, "was moved")):
        spoil()
        page = client.get("/source", params=CELL)
        assert words in page.text
        assert "<mark>32,0</mark>" in page.text
        assert client.get("/source/page.png", params=CELL).status_code == 404


def test_a_transcript_shows_its_lines_and_its_text_stays_text(tmp_path):
    source = write_transcript(tmp_path / "a.txt", holder="Nord &lt;img src=x&gt; AB")
    source.write_text(source.read_text("utf-8").replace(CAPTION, f"<script>x()</script>\n\n{CAPTION}"), "utf-8")
    client = client_of(hangerdb.build(source, db=tmp_path / "h.duckdb").path)
    page = client.get("/source", params=CELL)
    assert re.search(r"<mark> +\d+ ▶ 40\t130\t14\t8\t32,0", page.text)
    assert "&lt;script&gt;" in page.text
    assert not re.search("<script|<img src=x", page.text + client.get("/etas").text + client.get("/review").text)


def test_a_rebuild_is_picked_up_and_the_address_can_ask_for_the_earlier_issue(tmp_path):
    write_transcript(tmp_path / "in" / "a.txt")
    path = hangerdb.build(tmp_path / "in", db=tmp_path / "h.duckdb").path
    client = client_of(path)
    assert "2032-01-02" not in client.get("/etas").text
    write_transcript(tmp_path / "in" / "b.txt", [row(width, k_h2=6.5) for width in WIDTHS], issued="2032/01/02")
    hangerdb.build(tmp_path / "in", db=path)
    address = f"/diff?{urlencode({'eta': 'ETA-31/0042', 'new': '2032-01-02'})}"
    assert html.escape(address) in client.get("/etas").text
    assert "k_h2 12.5 6.5 -48.0%" in text_of(client.get(address))

    asked = {"name": hangerdb.sql("SELECT name FROM hangers", db=path).iloc[0, 0], "width": WIDTHS[1]}
    old, new = (client.get("/hanger", params=asked | day).text for day in ({"as_of": "2031-12-31"}, {}))
    assert [re.search(r"<dd>ETA-31/0042 of ([\d-]+)", page)[1] for page in (old, new)] == ["2031-03-04", "2032-01-02"]
    assert f"B = {WIDTHS[1]}" in old
    assert client.get(html.unescape(re.search(r'src="(/hanger/chart.*?)"', old)[1])).status_code == 200
    path.unlink()
    assert client.get("/etas").status_code == 503


def test_the_report_is_the_same_sheet_in_one_file(cli, client, db, tmp_path):
    run = cli("capacity", "BB08 60x130", "--fv", 1900, "--fax", 900, "--report", tmp_path / "s.html", "--db", db)
    sheet, page = (tmp_path / "s.html").read_text("utf-8"), client.get("/hanger?name=BB08+60x130&fv=1900&fax=900").text
    assert run.code == 0
    assert "24.41" in sheet
    assert re.findall("<math.*?</math>", sheet) == re.findall("<math.*?</math>", page) != []
    assert not re.search(r"(?:src|href)=", sheet)
    run = cli("capacity", "452252", "--report", tmp_path / "no" / "s.html", "--db", db)
    assert (run.code, "s.html: the sheet cannot be written" in run.err) == (1, True)


def test_every_formula_is_typeset(warehouse):
    assert all(mathml.formula(row["formula"]).startswith("<math") for row in warehouse.rows("FROM design.formulas"))
    brackets = [
        mathml.formula(text).count("bracket") for text in ("a - (b - c)", "(a + b) * c", "(a + b) / c", "(a * b)^2")
    ]
    assert brackets == [1, 1, 0, 1]


def test_serve_says_what_is_in_the_way(cli, db, tmp_path, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "--port" in cli("serve", "--port", taken.getsockname()[1], "--db", db).err
    assert "no warehouse there" in cli("serve", "--db", tmp_path / "none.duckdb").err
    monkeypatch.setitem(extras.PACKAGES, "web", ("no_such_package",))
    assert "[web]" in cli("serve", "--db", db).err
