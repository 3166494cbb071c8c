"""From a doubt to a decision, and from a new issue to its sign-off, in headless Chromium against `hangerdb serve`."""

import re
import tomllib

import pytest
from doubted_eta import PROFILE, files_of, k_h1, misprinted, write_doubted_pdf, write_new_maker_pdf
from made_up_eta import HEADER
from playwright.sync_api import expect

import hangerdb

BUILD_MS = 60_000


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project") / "raw_pdfs"
    write_doubted_pdf(folder / "first.pdf", misprinted())
    (folder / "mine.toml").write_text(PROFILE, encoding="utf-8")
    return hangerdb.build(folder, db=folder.parent / "hangers.duckdb").path


@pytest.fixture
def page(browser, address):
    page, faults = browser.new_page(base_url=address, viewport={"width": 820, "height": 1100}), []
    page.set_default_timeout(BUILD_MS)
    page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
    page.goto("/review")
    yield page
    page.close()
    assert faults == []


def said(page, words):
    expect(page.locator("#said")).to_contain_text(words, timeout=BUILD_MS)
    expect(page.locator("#said")).to_be_in_viewport()


def profile(db):
    return (db.parent / "raw_pdfs" / "mine.toml").read_text(encoding="utf-8")


def status(db):
    return hangerdb.capacity("Nordbeslag 50x125", fv=1900, fax=900, db=db)["down"].status


def test_a_form_on_another_page_is_refused_even_with_the_token(page, address, db):
    before = files_of(db)
    form = page.locator(".finding form").first.evaluate("form => form.outerHTML")
    page.goto("about:blank")
    page.set_content(form.replace('action="/', f'action="{address}/'))
    page.get_by_role("button", name="As printed").click()
    expect(page.get_by_role("alert")).to_contain_text("did not come from hangerdb's own page")
    assert files_of(db) == before


def test_the_whole_way(page, db, tmp_path):
    worst = page.locator(".finding").first
    expect(worst).to_contain_text(re.compile("Can overstate a capacity.*width 50"))
    expect(worst.locator("svg.plot")).to_contain_text("suggested")
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 3
    assert (status(db), page.evaluate("document.documentElement.scrollWidth")) == ("flagged", 820)

    # Enter confirms nothing by accident, and a refused form keeps what was typed.
    worst.get_by_label("Your name").fill("Ä. B.")
    worst.get_by_label("Reason").fill("<b>The letter</b>")
    worst.get_by_label("Reason").press("Enter")
    said(page, "Type the value first")
    worst.get_by_label("Another value").fill("30,1")
    worst.get_by_label("Another value").press("Enter")
    said(page, "Answer: 30.1")
    assert (k_h1(db, 50), status(db)) == ((30.1, False), "ok")
    expect(page.locator("#progress")).to_contain_text("1 of 47")
    expect(page.locator(".finding").last).to_contain_text("<b>The letter</b> (Ä. B., ")

    page.locator("#said").get_by_role("button", name="Undo").click()
    said(page, "Undone")
    assert (k_h1(db, 50), profile(db)) == ((39, True), PROFILE)

    worst.get_by_role("button", name="Take the suggestion, 30.0").click()
    said(page, "Answer: 30.")
    worst.get_by_text("All 45 cells", exact=True).click()
    worst.get_by_role("link", name="Decide them one by one").click()
    expect(page.locator(".pager").first).to_contain_text("45 findings")
    page.get_by_role("link", name="Back to the whole queue").first.click()
    worst.get_by_role("button", name="As printed, all 45 cells").click()
    said(page, "(45 cells)")
    expect(page.locator("#progress")).to_contain_text("46 of 47")
    assert [record["by"] for record in tomllib.loads(profile(db))["corrections"]] == ["Ä. B."] * 2

    # A new issue heads k_H,1 with a word that nobody knows. It is held back until the word has a meaning.
    header = [HEADER[0], [label.replace("kH,1", "Zorn") for label in HEADER[1]]]
    new = write_doubted_pdf(tmp_path / "second.pdf", misprinted(), header, issued="2032/01/02")
    page.get_by_text("Add an ETA or a new issue").click()
    page.get_by_label("The ETA, as a PDF").set_input_files(new)
    page.get_by_role("button", name="Add it").click()
    said(page, "held back")
    assert (db.parent / "raw_pdfs" / "second.pdf").read_bytes() == new.read_bytes()
    question = page.locator(".finding", has_text="What does “Zorn” mean?").first
    question.get_by_label("Quantity").select_option("k_H1")
    question.get_by_role("button", name="Use this meaning").click()
    said(page, "Answer: k_H1")
    expect(page.locator("#labels")).to_contain_text("Zorn")
    assert (k_h1(db, 50), status(db)) == ((30, False), "flagged")

    waiting = page.locator(".waiting")
    expect(waiting).to_contain_text("2032-01-02, Nordbeslag: not confirmed")
    waiting.get_by_label("I have compared").check()
    waiting.get_by_role("button", name="Confirm the profile").click()
    said(page, "Confirmed: ETA-31/0042@2032-01-02")
    expect(waiting).to_have_count(0)
    assert (status(db), profile(db).startswith(PROFILE)) == ("ok", True)


def test_a_new_maker_from_its_pdf_to_a_recommendation(page, db, tmp_path):
    page.get_by_text("Add an ETA or a new issue").click()
    page.get_by_label("The ETA, as a PDF").set_input_files(write_new_maker_pdf(tmp_path / "tatra.pdf"))
    page.get_by_role("button", name="Add it").click()
    said(page, "Say below what they mean")
    for label, direction in (("R2,k [kN]", "up"), ("R1,k [kN]", "down")):
        question = page.locator(".finding", has_text=f"What does “{label}” mean?")
        assert (question.locator("select:visible").count(), "[labels]" in question.inner_text()) == (1, False)
        assert ("miri vzhuru" in question.inner_text()) == (direction == "up")
        question.get_by_label("Direction").select_option(direction)
        question.get_by_role("button", name="Use this meaning").click()
        said(page, f"Answer: {direction}")
    page.get_by_role("button", name="Its values are not needed").click()
    said(page, "Zorn [kN]. Answer: ignore")

    # The tables name no timber, so the draft cannot: it is given on the form.
    page.get_by_role("link", name="Compare them").click()
    expect(page.locator("#tables tr", has_text="R2,k")).to_contain_text("capacity in kN; direction = up")
    page.get_by_label("Timber of the printed capacities").fill("C24")
    page.get_by_label("I have compared").check()
    page.get_by_role("button", name="Confirm the profile").click()
    said(page, "Confirmed: ETA-31/0333@2031-01-28")
    written = tomllib.loads((db.parent / "raw_pdfs" / "ETA-31-0333.toml").read_text(encoding="utf-8"))
    assert (written["design"], list(written["families"])) == (
        {"equations": "printed", "printed": {"timber": "C24"}},
        ["TK"],
    )

    # 16.7 and 8.0 kN, times 0.8 / 1.3.
    page.goto("/?joist=45x195&down=9&up=1&manufacturer=Tatra")
    expect(page.locator("#chosen tbody")).to_have_text(re.compile(r"TK 45/137.*10\.28.*4\.92.*0\.88.*ok", re.DOTALL))
