"""The number parser: tables of spellings, and properties over all numbers and all text."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hangerdb.pipeline.numbers import DASHES, Range, is_dash, is_empty, number, parse_number, parse_range, settle, show

wholes = st.integers(0, 999_999)
fractions = st.text("0123456789", min_size=1, max_size=4)
marks = st.sampled_from(".,")
sizes = st.integers(1, 999)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("4,5", 4.5),
        ("4.5", 4.5),
        ("007", 7),
        ("1 234", 1234),
        ("1\u202f234,5", 1234.5),
        ("1'234", 1234),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1.234.567", 1234567),
        ("−2,5", -2.5),
        ("12.0^{2)}", 12),
        ("12,0²⁾", 12),
        ("33*", 33),
        ("45 mm", 45),
        ("5,2 kN", 5.2),
    ],
)
def test_spellings_of_a_number(text, value):
    assert (parse_number(text).value, parse_number(text).stray) == (value, False)


@pytest.mark.parametrize(("text", "value"), [("5_", 5), ("24,68e", 24.68), ("'12", 12), ("| 8", 8), ("17.", 17)])
def test_stray_characters_are_dropped_and_reported(text, value):
    assert (parse_number(text).value, parse_number(text).stray) == (value, True)


@pytest.mark.parametrize(
    "text",
    [
        *("", "-", "20 20", "1O5", "l2", "10l", "4,5,6", "1.2.3", "620a", "4X", "1e3", "nan", "inf", "B+75", "3+3"),
        *("٣", "38-79", "4, 5", ".5", ",5", "1_000", "24,6e", "<5", "≥ 40"),
    ],
)
def test_what_is_not_surely_one_number_is_none(text):
    assert parse_number(text) is None


@given(wholes, marks, fractions)
def test_either_decimal_mark_gives_the_decimal_value(whole, mark, fraction):
    parsed = parse_number(f"{whole}{mark}{fraction}")
    assert (parsed.value, parsed.decimals) == (float(Decimal(f"{whole}.{fraction}")), len(fraction))


@given(st.integers(1000, 999_999), marks)
def test_a_mark_before_three_digits_has_both_readings(whole, mark):
    parsed = parse_number(f"{whole:,}".replace(",", mark))
    assert (parsed.value, parsed.grouped) == (whole / 1000, whole)


@given(wholes, marks, fractions.filter(lambda digits: len(digits) != 3))
def test_any_other_number_has_one_reading(whole, mark, fraction):
    assert parse_number(f"{whole}{mark}{fraction}").grouped is None


@given(st.integers(1000, 10**9), st.sampled_from([" ,", "\u00a0,", ".,", ",.", "'."]), fractions)
def test_groups_of_thousands(whole, gap_and_mark, fraction):
    gap, mark = gap_and_mark
    assert number(f"{whole:,}".replace(",", gap) + mark + fraction) == float(f"{whole}.{fraction}")


@given(wholes, fractions, st.sampled_from(["^{%d)}", "^{%d}", " ^{%d), 4)}"]), st.integers(0, 99))
def test_a_footnote_mark_never_becomes_a_digit(whole, fraction, mark, note):
    assert number(f"{whole},{fraction}{mark % note}") == float(f"{whole}.{fraction}")


@given(wholes, st.integers(0, 99))
def test_two_numbers_are_not_one(first, second):
    assert number(f"{first} {second}") is None


@given(st.text("0123456789.,-_ 'eO", max_size=12))
def test_a_reading_has_the_printed_digits_and_no_others(text):
    if parsed := parse_number(text):
        digits = "".join(filter(str.isdigit, text))
        assert round(abs(parsed.value) * 10**parsed.decimals) == int(digits)


@given(st.text())
def test_no_text_raises_or_is_both_a_number_and_none(text):
    span = parse_range(text)
    assert span is None or span.low <= span.high
    assert parse_number(text) is None or not (is_dash(text) or is_empty(text))


@given(st.decimals(0, 99_999, places=2))
def test_what_is_shown_reads_back(value):
    assert number(show(float(value))) == float(value)


SPELLINGS = [
    *(f"{{}}{dash}{{}}" for dash in DASHES),
    *("{} - {}", "{} -- {}", "{}...{}", "{} … {}", "{} ÷ {}", "{} to {}", "{} up to {}", "from {} to {} mm"),
    *("{} bis {}", "de {} à {}", "{} til {}", "{} ≤ B ≤ {}", "{}<=B<={}", "min. {} max. {}", "{} mm - {} mm"),
    *("{}-{}^{{1)}}", "{} ≤ L^* ≤ {}"),
]


@pytest.mark.parametrize("spelling", SPELLINGS)
@given(first=sizes, second=sizes)
def test_a_range_in_any_spelling_and_either_order(spelling, first, second):
    assert parse_range(spelling.format(first, second)) == Range(min(first, second), max(first, second), first > second)


def test_ranges_with_decimals_and_of_one_number():
    assert parse_range("3,1 – 4,0") == Range(3.1, 4)
    assert parse_range("76") == Range(76, 76)


@pytest.mark.parametrize("text", ["38 79", "38-", "38-79-120", "4,0x50", "70/5", "B+42"])
def test_what_is_no_range(text):
    assert parse_range(text) is None


@pytest.mark.parametrize("text", ["-", "–", " -- ", "/", "n/a"])
def test_a_dash_is_not_an_empty_cell(text):
    assert is_dash(text) and not is_empty(text)


@pytest.mark.parametrize("text", ["", " ", "_", ".", "^{1)}"])
def test_an_empty_cell_is_not_a_dash(text):
    assert is_empty(text) and not is_dash(text)


@pytest.mark.parametrize(
    ("column", "limits", "value"),
    [
        (["1180", "1207", "1261"], None, 1234),
        (["1,18", "1,21", "1,26"], None, 1.234),
        (["1,180", "1,207"], (0.1, 1000), 1.234),
        (["1,180", "1,207"], (10, 20_000), 1234),
        (["1,180", "1,207"], (1, 20_000), None),
        (["40", "41"], None, None),
        ([], None, None),
    ],
)
def test_a_number_with_two_readings_is_settled_by_its_column_or_not_at_all(column, limits, value):
    assert settle(parse_number("1,234"), map(parse_number, column), limits) == value
