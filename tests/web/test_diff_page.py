"""Two issues side by side on the web page."""

import html
import io
import re
from functools import partial

import made_up_eta
import pytest
from fastapi.testclient import TestClient
from made_up_eta import write_pdf
from PIL import Image
from released import released_project

import hangerdb
from hangerdb.web.app import create_app


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    folder = released_project(tmp_path_factory.mktemp("issues")) / "raw_pdfs"
    write_pdf(folder / "first.pdf")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(made_up_eta, "row", partial(made_up_eta.row, k_h2=6.5))
        write_pdf(folder / "second.pdf", issued="2032/01/02", cap="400 &lt;b&gt;")
    path = hangerdb.build(folder, db=folder.parent / "hangers.duckdb").path
    return TestClient(create_app(path), base_url="http://127.0.0.1:8000")


def test_a_changed_sentence_is_marked_as_text_and_shown_on_both_pages(client):
    page = client.get("/diff", params={"eta": "31/0042"}).text
    assert "<del>440</del>" in page
    assert "<ins>400 &lt;b&gt;</ins>" in page
    pictures = [html.unescape(address) for address in re.findall(r'<img [^>]*src="([^"]+)"', page)]
    assert ["2031-03-04" in pictures[0], "2032-01-02" in pictures[1]] == [True, True]
    for address in pictures[:2]:
        image = Image.open(io.BytesIO(client.get(address).content))
        assert image.width > 4 * image.height
        assert (215, 25, 28) in {colour for _, colour in image.getcolors(100_000)}
    cells = [address for address in pictures if address.startswith("/source/page.png") and "col=" in address]
    assert [client.get(address).headers["content-type"] for address in cells] == ["image/png"] * 2


def test_the_page_of_an_unconfirmed_issue_says_how_its_columns_were_read(client):
    page = client.get("/diff", params={"eta": "31/0042"}).text.partition("How the tables were read")[2]
    rows = [" ".join(re.sub("<[^>]*>", "", row).split()) for row in page.partition("</table>")[0].split("<tr>")]
    (row,) = (row for row in rows if row.startswith("partial nailing › kH,2"))
    assert "kh2; nailing = partial" in row
    assert row.endswith(f" {len(made_up_eta.WIDTHS)}")


@pytest.mark.parametrize("path", ["/diff?eta=31/0042", "/review"])
def test_the_form_that_confirms_warns_of_a_fact_that_the_text_contradicts(client, path):
    form = client.get(path).text.partition('action="/review/confirm')[2]
    assert re.search(r"may be wrong: the text does not have 440\..*400 &lt;b&gt;", form)


@pytest.mark.parametrize("wrong", [{"page_no": 2}, {"doc": "../raw_pdfs/first.pdf"}, {"left": "nan"}, {"top": 99}])
def test_a_picture_of_what_is_not_there_is_refused(client, wrong):
    place = {"doc": "ETA-31/0042@2031-03-04", "page_no": 1, "left": 0, "top": 0, "right": 9, "bottom": 9}
    assert 400 <= client.get("/diff/page.png", params=place | wrong).status_code < 500
