"""The main flows, in headless Chromium against `hangerdb serve`."""

import re

import pypdfium2
import pytest
from playwright.sync_api import expect
from project import ROOT


@pytest.fixture
def page(browser, address):
    """A tablet's window. Nothing may be fetched from elsewhere or be stopped by the content policy."""
    page, faults = browser.new_page(base_url=address, viewport={"width": 820, "height": 1100}), []
    page.set_default_timeout(60_000)
    page.on("request", lambda request: request.url.startswith((address, "data:")) or faults.append(request.url))
    page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
    yield page
    page.close()
    assert faults == []


def pictures_are_loaded(page):
    page.wait_for_load_state("load")
    return page.evaluate("document.images.length > 0 && [...document.images].every(image => image.naturalWidth > 0)")


def test_from_a_joist_to_the_printed_cell_by_keyboard(page):
    page.goto("/")
    page.get_by_label("Joist, mm").focus()
    page.keyboard.type("45x195")
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    page.keyboard.type("6,5\n")
    link = page.locator("#chosen").get_by_role("link", name="ESSVE 45x137", exact=True)
    expect(link).to_be_visible()
    assert "joist=45x195&header=&down=6%2C5" in page.url
    page.get_by_text("left out, and why").press("Enter")
    expect(page.locator("#left-out").get_by_text("too weak").first).to_be_visible()

    link.press("Enter")
    expect(page.locator("#verdict")).to_contain_text("ok")
    assert pictures_are_loaded(page)
    assert page.locator("math mfrac").first.bounding_box()["height"] > 30

    page.get_by_role("link", name="27.6", exact=True).press("Enter")
    expect(page.locator("mark")).to_have_text("27,6")
    assert pictures_are_loaded(page)


def test_a_message_stands_beside_the_bad_field(page):
    page.goto("/")
    page.get_by_label("Joist, mm").fill("45x195")
    page.locator("#down").fill("-3")
    page.get_by_role("button", name="Find hangers").click()
    expect(page.locator("#down")).to_have_accessible_description(re.compile("must not be negative"))
    expect(page.locator("#down")).to_have_value("-3")
    assert 0 < page.locator("#down-error").bounding_box()["y"] - page.locator("#down").bounding_box()["y"] < 50


def test_the_sketch_is_to_scale(page):
    page.goto("/hanger?name=ESSVE+45x137")
    steel = page.locator(".sketch .steel").first.bounding_box()
    assert steel["height"] / steel["width"] == pytest.approx((137 + 2) / (45 + 4), rel=0.02)


def test_the_sheet_prints_on_a4_without_the_form(page):
    page.goto("/hanger?name=BB08+60x130&fv=1900&fax=900")
    with pypdfium2.PdfDocument(page.pdf(prefer_css_page_size=True)) as printed:
        assert printed[0].get_size() == pytest.approx((595, 842), abs=2)
        text = printed[0].get_textpage().get_text_range()
    assert "24.41" in text
    assert "Calculate" not in text


def test_an_export_is_downloaded(page):
    page.goto("/etas")
    page.get_by_label("Maker").select_option("SIMA")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    assert download.value.suggested_filename == "SIMA.zip"


def test_a_schedule_is_uploaded_sorted_and_reported(page):
    page.goto("/schedule")
    page.get_by_label("Schedule, as CSV or XLSX").set_input_files(ROOT / "examples" / "schedule.csv")
    page.get_by_role("button", name="Check").click()
    page.get_by_role("link", name="Utilisation").click()
    expect(page.locator("[aria-sort=ascending]")).to_have_text("Utilisation")
    used = [float(text) for text in page.locator("#checked td.number > strong").all_inner_texts()]
    assert used == sorted(used) != []
    page.get_by_label("Project").fill("Mill Lane")
    with page.expect_download() as download:
        page.get_by_role("button", name="Report to print").click()
    assert "Mill Lane" in download.value.path().read_text("utf-8")


def test_the_drawing_marks_the_part_that_a_field_is_about(page):
    page.goto("/")
    for field in ("header", "lateral"):
        page.locator(f"#{field}").focus()
        marked = page.eval_on_selector_all(
            ".connection > g",
            "parts => parts.filter(g => getComputedStyle(g).filter != 'none').map(g => g.textContent)",
        )
        assert [text.split()[0] for text in marked] == [field]


@pytest.mark.parametrize(
    ("path", "figures"),
    [
        ("/?joist=45x195&down=6.5&up=1", ["8.62", "3.23", "0.75"]),
        ("/hanger?name=ESSVE+45x137&joist=45x195&down=6.5", ["8.62", "0.754"]),
    ],
)
def test_on_a_phone_capacity_and_utilisation_are_in_view_at_once(page, path, figures):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(path)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    for figure in figures:
        expect(page.locator(".answer").get_by_text(figure).locator("visible=true").first).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("path", ["/", "/hanger?name=JHA270/47&fixing=wrap_over", "/schedule", "/review", "/etas"])
def test_no_page_is_wider_than_a_tablet_or_a_phone(page, path):
    page.goto(path)
    for width in (820, 360):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
