"""The rules that compare the form factors of a series. Each test is named after its rule."""

import pytest
from made_rows import brief, checked, factors, findings_in, found_by, misprint, record, series

from hangerdb.validation.rules import checks, constancy, keys, order, smoothness, twins


def test_sound_series_have_no_findings():
    blanks = [(260, 8), (320, 12), (340, 12), (380, 16), (440, 22)]
    full = [series(blank, n_h=n_h) for blank, n_h in blanks]
    partial = [series(blank, n_h=n_h - 4, nailing="partial") for blank, n_h in blanks]
    assert findings_in(checked(*full, *partial)) == []


@pytest.mark.parametrize("width", [40, 60, 80])
def test_wrong_blank(width):
    printed = series(320)
    misprint(printed[width], blank_mm=200)
    assert brief(found_by(keys.wrong_blank, series(200, n_h=6), printed)) == [(width, "blank_mm", "repaired", "320")]


def test_a_blank_is_not_repaired_where_the_height_may_be_the_misprint():
    low, high = series(300, range(40, 62, 2), n_h=10), series(340, range(62, 82, 2), n_h=16)
    misprint(low[60], height_mm=140)
    assert found_by(keys.wrong_blank, low, high) == []


def test_wrong_width():
    printed = series()
    misprint(printed[72], width_mm=70)
    assert brief(found_by(keys.wrong_width, printed)) == [(72, "width_mm", "repaired", "72")]


def test_height_mismatch():
    printed = series()
    misprint(printed[60], height_mm=180)
    assert brief(findings_in(checked(printed))) == [(60, "height_mm", "repaired", "130")]


def test_a_height_is_only_doubted_where_no_curve_bears_out_the_width():
    printed = series(widths=[40, 60])
    misprint(printed[60], height_mm=138)
    found = brief(found_by(keys.height_mismatch, printed, series(380, n_h=16)))
    assert found == [(60, "height_mm", "suspect", "130"), (60, "k_h1", "suspect", None)]


@pytest.mark.parametrize(("blank", "field", "status"), [(325, "height_mm", "as_printed"), (380, "blank_mm", "suspect")])
def test_a_whole_series_whose_heights_fit_another_blank(blank, field, status):
    printed = series(320)
    for row in printed.values():
        misprint(row, blank_mm=blank)
    found = found_by(keys.height_mismatch, printed, series(440, range(40, 90)))
    assert {(name, finding.status) for _, name, finding in found} == {(field, status)}


def test_doubted_size():
    printed = series(320)
    for row in printed.values():
        misprint(row, blank_mm=380)
    found = findings_in(checked(printed, series(440, range(40, 90), n_h=22)), "doubted_size")
    assert [row.get("width_mm") for row, name, _ in found if name == "k_h1"] == list(printed)


@pytest.mark.parametrize("width", [40, 60, 80])
def test_constant_column(width):
    printed = series()
    was = misprint(printed[width], k_h2="")
    assert brief(found_by(constancy.constant_column, printed)) == [(width, "k_h2", "repaired", was)]


def test_an_empty_count_between_two_nail_layouts_is_not_certain():
    narrow, wide = series(widths=range(40, 62, 2), n_h=8), series(widths=range(62, 82, 2), n_h=12)
    misprint(narrow[60], n_h="", n_j="", k_h2="")
    assert found_by(constancy.constant_column, narrow, wide) == []


@pytest.mark.parametrize(("field", "text"), [("k_h2", "78.3"), ("n_h", "18"), ("n_j", "8")])
@pytest.mark.parametrize("width", [40, 60, 80])
def test_not_constant(width, field, text):
    printed = series()
    was = misprint(printed[width], **{field: text})
    assert brief(found_by(constancy.not_constant, printed)) == [(width, field, "suspect", was)]


def test_a_series_may_gain_nails_with_the_width():
    assert findings_in(checked(series(widths=range(40, 62, 2), n_h=8), series(widths=range(62, 82, 2)))) == []


def test_k_h2_varies():
    printed = series()
    for width, row in printed.items():
        misprint(row, k_h2=f"{40 - width / 10:.1f}")
    found = {(row.get("width_mm"), name) for row, name, _ in found_by(constancy.k_h2_varies, printed)}
    assert found == {(width, name) for width in printed for name in ("k_h2", "e1_mm", "e2_mm")}


@pytest.mark.parametrize(("field", "slip"), [("k_h1", 0.3), ("k_h1", -10), ("e1_mm", 3), ("e2_mm", -10)])
@pytest.mark.parametrize("width", [40, 60, 80])
def test_off_curve(width, field, slip):
    printed = series()
    right = float(printed[width].fields[field].text)
    misprint(printed[width], **{field: f"{right + slip:g}"})
    ((row, name, finding),) = found_by(smoothness.off_curve, printed)
    assert (row.get("width_mm"), name) == (width, field)
    assert float(finding.suggestion) == pytest.approx(right, abs=0.11 if field == "k_h1" else 1.1)


def test_a_suspect_value_stays_as_printed():
    printed = series()
    misprint(printed[60], k_h1="93.1")
    assert [row.get("k_h1") for row, _, _ in findings_in(checked(printed), "off_curve")] == [93.1]


def test_step_in_series():
    printed = series()
    for width in range(62, 82, 2):
        misprint(printed[width], k_h1=f"{float(printed[width].fields['k_h1'].text) + 2:.1f}")
    assert [row.get("width_mm") for row, _, _ in found_by(smoothness.step_in_series, printed)] == [*range(62, 82, 2)]


def test_identical_twin():
    printed = series(340, range(60, 102, 2))
    was = misprint(printed[80], k_h1="")
    found = found_by(twins.identical_twin, series(320), printed)
    assert brief(found) == [(80, "k_h1", "repaired", f"{float(was):g}")]


def test_gap_in_curve():
    printed = series()
    misprint(printed[60], k_h1="")
    ((row, name, finding),) = findings_in(checked(printed, series(380, n_h=16)))
    assert (row.get(name), finding.status) == (None, "missing")
    assert float(finding.suggestion) == pytest.approx(float(factors(320, 60, 12)["k_h1"]), abs=0.11)


def test_twin_differs():
    printed = series(340)
    was = misprint(printed[60], e1_mm=int(printed[60].fields["e1_mm"].text) + 1)
    found = found_by(twins.twin_differs, series(320), printed)
    assert (340, "e1_mm", "suspect", was) in brief(found, "blank_mm")


def test_repeated_column():
    small, large = series(380, n_h=12), series(440, range(40, 94, 2), n_h=18)
    for width, row in small.items():
        misprint(row, k_h1=large[width + 12].fields["k_h1"].text)
    assert brief(found_by(twins.repeated_column, small, large), "blank_mm") == [(380, "k_h1", "suspect", None)] * 21


def test_internal_flanges_that_repeat_the_external_ones():
    found = found_by(twins.repeated_column, series(), series(flanges="internal"))
    assert {(row.get("flanges"), name) for row, name, _ in found} == {("internal", "e1_mm"), ("internal", "e2_mm")}


def test_partial_above_full():
    found = found_by(checks.partial_above_full, series(n_h=10, n_j=4), series(n_h=12, n_j=4, nailing="partial"))
    assert {(row.get("nailing"), name) for row, name, _ in found} >= {("partial", "k_h1"), ("partial", "n_h")}
    assert {row.get("nailing") for row, _, _ in found} == {"partial"}


def test_beyond_geometry():
    printed = series(widths=[50])
    misprint(printed[50], k_h1="135")
    assert brief(found_by(checks.beyond_geometry, printed)) == [(50, "k_h1", "suspect", None)]


def test_not_falling_with_width():
    printed = series(widths=[40, 80])
    misprint(printed[80], k_h1="39.9")
    assert (80, "k_h1", "suspect", None) in brief(found_by(order.not_falling_with_width, printed))


def test_not_rising_with_blank():
    printed = [series(blank, n_h=n_h) for blank, n_h in ((260, 8), (320, 12), (380, 16), (440, 22), (500, 24))]
    for row in printed[1].values():
        misprint(row, k_h1=float(row.fields["k_h1"].text) + 100)
    assert {row.get("blank_mm") for row, _, _ in found_by(order.not_rising_with_blank, *printed)} == {320}


def by_height():
    sizes = {height: factors(2 * height, 0, height // 10 - 2) for height in range(100, 320, 20)}
    common = {"family": "NB", "nailing": "full", "width_min_mm": 34}
    return {h: record("form_factors", **common, height_mm=h, k_h1=each["k_h1"]) for h, each in sizes.items()}


def test_off_height_curve():
    printed = by_height()
    was = misprint(printed[200], k_h1=float(printed[200].fields["k_h1"].text) + 2)
    ((row, _, finding),) = found_by(smoothness.off_height_curve, printed)
    assert (row.get("height_mm"), float(finding.suggestion)) == (200, pytest.approx(float(was), abs=0.11))


def test_not_rising_with_height():
    printed = by_height()
    misprint(printed[200], k_h1=400)
    assert brief(found_by(order.not_rising_with_height, printed), "height_mm") == [(200, "k_h1", "suspect", None)]
