"""From the text of a cell to a value and its findings."""

import pytest
from made_rows import brief, checked, concluded, findings_in, misprint, record, series

from hangerdb.pipeline.model import RawDocument, RawTable
from hangerdb.pipeline.records import Field, Outcome, Recognition, Remark
from hangerdb.validation.typed import type_records
from hangerdb.validation.validate import validate


def typed(kind="form_factors", **texts):
    return type_records([record(kind, **texts)]).of(kind)[0].values


def read_as(printed, name, **changes):
    cell = printed.fields[name].cell._replace(**changes)
    printed.fields[name] = Field(cell.text, cell)
    return printed


def test_a_decimal_comma_is_as_printed():
    value = typed(k_h1="5,30")["k_h1"]
    assert (value.value, value.status, value.findings) == (5.3, "as_printed", [])


@pytest.mark.parametrize(("name", "text", "value"), [("n_j", "5_", 5), ("k_h1", "24,68e", 24.68)])
def test_stray_characters(name, text, value):
    held = typed(**{name: text})[name]
    assert (held.value, held.status, held.findings[0].printed) == (value, "repaired", text)


def test_stray_markup():
    rows = type_records([read_as(record("form_factors", blank_mm="170"), "blank_mm", markup="<b>1</b>70")])
    ((row, _, finding),) = findings_in(rows, "stray_markup")
    assert (row.get("blank_mm"), finding.status, finding.printed) == (170, "repaired", "<b>1</b>70")


@pytest.mark.parametrize(("name", "text"), [("k_h1", "2O,4"), ("k_h1", "20 21"), ("n_h", "4,5"), ("n_h", "9" * 12)])
def test_unreadable_number(name, text):
    held = typed(**{name: text})[name]
    assert (held.value, held.status, held.findings[0].rule) == (None, "missing", "unreadable_number")


def test_a_dash_says_there_is_none_and_an_empty_cell_is_missing():
    row = concluded([record("form_factors", k_h1="-", k_h2="")]).of("form_factors")[0]
    assert "k_h1" not in row.values
    assert [(each.rule, each.status) for each in row.values["k_h2"].findings] == [("empty_cell", "missing")]


@pytest.mark.parametrize(("others", "value"), [(["1180", "1261"], 1234), (["1,18", "1,26"], 1.234)])
def test_a_number_with_two_readings_follows_its_column(others, value):
    rows = type_records([record("form_factors", e1_mm=text) for text in ["1,234", *others]])
    assert (rows.of("form_factors")[0].get("e1_mm"), findings_in(rows)) == (value, [])


def test_ambiguous_number():
    held = typed("tabulated_capacities", width_min_mm="1,234")["width_min_mm"]
    assert (held.value, held.status, held.findings[0].suggestion) == (1.234, "suspect", "1234")


def test_a_count_with_two_readings_is_the_one_within_its_limits():
    assert typed(n_h="12,000")["n_h"].value == 12


@pytest.mark.parametrize("ends", [("38-79", "38-79"), ("38", "79")])
def test_the_ends_of_a_range(ends):
    values = typed("hangers", width_min_mm=ends[0], width_max_mm=ends[1])
    assert [(each.value, each.status) for each in values.values()] == [(38, "as_printed"), (79, "as_printed")]


@pytest.mark.parametrize("ends", [("170", "140"), ("170-140", "170-140")])
def test_swapped_range(ends):
    values = typed("hangers", height_min_mm=ends[0], height_max_mm=ends[1])
    assert [(each.value, each.status) for each in values.values()] == [(140, "repaired"), (170, "repaired")]


@pytest.mark.parametrize(("confidence", "status"), [(0.99, "as_printed"), (0.7, "suspect")])
def test_low_confidence(confidence, status):
    rows = type_records([read_as(record("form_factors", k_h1="7,96"), "k_h1", confidence=confidence)])
    assert rows.of("form_factors")[0].values["k_h1"].status == status


def test_a_width_read_with_low_confidence_puts_its_row_in_doubt():
    printed = series()
    read_as(printed[50], "width_mm", confidence=0.5)
    assert (50, "k_h1", "suspect", None) in brief(findings_in(checked(printed), "doubted_size"))


def test_a_remark_of_a_shape_falls_on_the_fields_it_names():
    printed = record("form_factors", k_h1="5", k_h2="4")
    printed.remarks.append(Remark("shifted_cells", "One cell to the right.", fields=("k_h1",)))
    assert brief(findings_in(type_records([printed]))) == [(None, "k_h1", "repaired", None)]


def test_a_doubt_about_a_cell_falls_on_its_value():
    printed = series()
    doubt = (printed[50].fields["e1_mm"].cell, Remark("engines_disagree", "Another engine reads 1.", "suspect"))
    frames = validate(RawDocument("pdf", [], []), Recognition(list(printed.values()), remarks=[doubt]), None)
    doubted = frames["form_factors"].query("status == 'suspect'")
    assert (list(doubted["width_mm"]), list(doubted["suspect_fields"])) == ([50], [["e1_mm"]])


def test_unrecognised_table():
    table = RawTable([], 3, 2, number=0, page=7, caption="Table B9: Prices")
    frames = validate(RawDocument("pdf", [table], []), Recognition(outcomes=[Outcome(0, "unrecognised")]), None)
    found = frames["findings"][["rule", "severity", "source"]].to_numpy().tolist()
    assert found == [["unrecognised_table", "error", "Table B9, page 7"]]


def test_a_row_has_the_worst_status_of_its_values():
    printed = series()
    misprint(printed[44], n_j="6_")
    misprint(printed[50], n_j="6_", k_h1="99.9")
    misprint(printed[60], k_h1="", e1_mm="9999")
    frame = validate(RawDocument("pdf", [], []), Recognition(list(printed.values())), None)["form_factors"]
    odd = frame.query("status != 'as_printed'")[["width_mm", "status", "suspect_fields", "changed_fields"]]
    assert odd.to_numpy().tolist() == [
        [44, "repaired", [], ["n_j"]],
        [50, "suspect", ["k_h1"], ["n_j"]],
        [60, "missing", ["e1_mm"], []],
    ]
