"""A profile's corrections and notes."""

import pytest
from made_rows import brief, checked, findings_in, misprint, series
from pydantic import ValidationError

from hangerdb.pipeline.profile.amendments import Correction, Note


def correction(**changes):
    meant = {"issue": "1", "view": "form_factors", "family": "NB", "size": {"width_mm": 60}, "field": "k_h1"}
    return meant | {"reason": "The maker's letter."} | changes


def at(rows, width, field="k_h1", family="NB"):
    (row,) = (row for row in rows.of("form_factors") if (row.get("family"), row.get("width_mm")) == (family, width))
    return row.values[field]


@pytest.mark.parametrize(("cell", "stated"), [("93,1", "93,1"), ("93,1", 93.1), ("", ""), ("2O.1", "2O.1")])
def test_a_correction_replaces_the_value_and_answers_the_doubt(cell, stated):
    printed = series()
    right = float(misprint(printed[60], k_h1=cell))
    rows = checked(printed, corrections=[correction(printed=stated, value=right)])
    assert (at(rows, 60).value, at(rows, 60).status) == (right, "corrected")
    assert [(finding.rule, finding.evidence) for *_, finding in findings_in(rows)] == [
        ("correction", "The maker's letter.")
    ]


def test_a_correction_reaches_the_rows_that_borrow_the_cell():
    printed = series()
    right = float(misprint(printed[60], k_h1="93.1"))
    borrowed = series(family="NBI")
    for width, row in borrowed.items():
        row.fields["k_h1"] = printed[width].fields["k_h1"]
    assert at(checked(printed, borrowed), 60, family="NBI").status == "suspect"
    rows = checked(printed, borrowed, corrections=[correction(printed=93.1, value=right)])
    assert (at(rows, 60, family="NBI").value, at(rows, 60, family="NBI").status) == (right, "corrected")


def test_confirmation():
    printed = series()
    misprint(printed[60], k_h1="30.1")
    rows = checked(printed, corrections=[correction(printed=30.1, value=30.1)])
    assert [(each.rule, each.status) for each in at(rows, 60).findings] == [("confirmation", "corrected")]


def test_doubtful_correction():
    printed = series()
    rows = checked(printed, corrections=[correction(printed=printed[60].fields["k_h1"].text, value=20.0)])
    assert (at(rows, 60).value, at(rows, 60).status) == (20, "corrected")
    assert [each.rule for each in at(rows, 60).findings] == ["correction", "doubtful_correction"]


@pytest.mark.parametrize("factor", [2, 10])
def test_a_correction_that_is_far_too_high_stays_suspect(factor):
    printed = series()
    text = printed[60].fields["k_h1"].text
    rows = checked(printed, corrections=[correction(printed=text, value=float(text) * factor)])
    assert at(rows, 60).status == "suspect"


def test_a_correction_may_name_a_row_by_a_key_that_another_corrects():
    printed = series()
    misprint(printed[80], width_mm="30")
    right = float(misprint(printed[80], k_h1="93.1"))
    value = correction(size={"width_mm": 80}, printed=93.1, value=right)
    key = correction(size={"width_mm": 30}, field="width_mm", printed=30, value=80)
    assert {each.status for *_, each in findings_in(checked(printed, corrections=[value, key]))} == {"corrected"}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"printed": 39.1}, "the row prints 93.1"),
        ({"size": {"width_mm": 61}}, "no row has that family and size"),
        ({"size": {}}, "the 21 rows that it picks print"),
        ({"field": "kh1"}, "has no column kh1 (there is k_h1)"),
        ({"view": "formfactors"}, "there is no view formfactors (there is form_factors)"),
        ({"value": ""}, "is no value for k_h1"),
        ({"value": "1,234"}, "is no value for k_h1"),
    ],
)
def test_stale_correction(changes, cause):
    printed = series()
    misprint(printed[60], k_h1="93.1")
    rows = checked(printed, corrections=[correction(**{"printed": 93.1, "value": 23.1} | changes)])
    (finding,) = rows.findings
    assert finding.rule == "stale_correction" and cause in finding.evidence
    assert (at(rows, 60).value, at(rows, 60).status) == (93.1, "suspect")


def test_of_two_corrections_of_one_cell_the_later_holds():
    printed = series()
    misprint(printed[60], k_h1="93.1")
    both = [correction(printed=93.1, value=20.0), correction(printed=93.1, value=21.0)]
    assert at(checked(printed, corrections=both), 60).value == 21


def test_a_correction_for_another_issue_is_not_applied():
    printed = series()
    misprint(printed[60], k_h1="93.1")
    assert at(checked(printed, corrections=[correction(issue="2", printed=93.1, value=23.1)]), 60).value == 93.1


@pytest.mark.parametrize("changes", [{"reason": " "}, {"value": True}, {"value": float("nan")}, {"page": 3}])
def test_what_is_no_correction(changes):
    with pytest.raises(ValidationError):
        Correction(**correction(**{"printed": 1, "value": 2} | changes))


NOTE = {"text": "The text asks for more nails.", "clause": "Annex B.2"}


@pytest.mark.parametrize(("flag", "status"), [(True, "suspect"), (False, "as_printed")])
def test_note(flag, status):
    note = NOTE | {"view": "form_factors", "size": {"width_mm": [40, 42]}, "fields": ["n_h"], "flag": flag}
    assert brief(findings_in(checked(series(), notes=[note]))) == [(40, "n_h", status, None), (42, "n_h", status, None)]


def test_a_note_on_the_text_touches_no_row():
    rows = checked(series(), notes=[NOTE])
    assert ([each.evidence for each in rows.findings], findings_in(rows)) == ([f"{NOTE['text']} (Annex B.2)"], [])


def test_stale_note():
    note = NOTE | {"view": "form_factors", "family": "XY", "fields": ["n_h"], "flag": True}
    assert [each.rule for each in checked(series(), notes=[note]).findings] == ["stale_note"]


def test_a_note_that_flags_must_name_its_values():
    with pytest.raises(ValidationError, match="view and fields"):
        Note(**NOTE, flag=True)


@pytest.mark.parametrize(("doubts", "status"), [(None, "corrected"), (["off_curve"], "suspect")])
def test_a_confirmation_answers_only_the_doubts_that_it_names(doubts, status):
    printed = series()
    misprint(printed[60], k_h1="30.1")
    note = NOTE | {"view": "form_factors", "size": {"width_mm": 60}, "fields": ["k_h1"], "flag": True}
    rows = checked(printed, notes=[note], corrections=[correction(printed=30.1, value="as printed", doubts=doubts)])
    assert (at(rows, 60).value, at(rows, 60).status) == (30.1, status)
    assert "off_curve" not in {each.rule for each in at(rows, 60).findings}


def test_confirming_a_size_ends_the_doubts_that_followed_from_it():
    note = NOTE | {"view": "form_factors", "size": {"width_mm": 60}, "fields": ["width_mm"], "flag": True}
    assert at(checked(series(), notes=[note]), 60).status == "suspect"
    confirmation = correction(field="width_mm", printed=60, value="as printed", doubts=["note"])
    assert at(checked(series(), notes=[note], corrections=[confirmation]), 60).status == "as_printed"


def test_an_empty_cell_as_printed_is_not_filled():
    printed = series()
    misprint(printed[60], n_h="")
    assert at(checked(printed), 60, "n_h").value == 12
    rows = checked(printed, corrections=[correction(field="n_h", printed="", value="as printed")])
    assert (at(rows, 60, "n_h").value, at(rows, 60, "n_h").status) == (None, "missing")


def test_the_decision_for_this_issue_holds_over_one_that_is_carried():
    printed = series()
    misprint(printed[60], k_h1="93.1")
    earlier, own = correction(issue="0", printed=93.1, value=20.0), correction(printed=93.1, value=21.0)
    assert [at(checked(printed, corrections=each), 60).value for each in ([earlier], [own, earlier])] == [20, 21]
