"""Damage to a table's structure is mended with a finding, or reported. No wrong value stays unmarked."""

import invented_tables as invented
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from invented_tables import WIDTHS, Loaded, caption, side_by_side

K_H1, E_1 = 4, 6
"""Columns of full nailing."""


@pytest.fixture
def load(tmp_path):
    return lambda *blocks: Loaded(invented.write_transcript(tmp_path / "eta.txt", [caption(), *blocks]))


def merge(table, row):
    """As a transcription does: a value that both rows have may stand only once."""
    pairs = zip(table[row], table.pop(row + 1), strict=True)
    table[row] = [a if a == b and col % 2 else f"{a} {b}" for col, (a, b) in enumerate(pairs)]


def split(table, row):
    cells = table[row]
    table[row] = [text if col % 3 == 0 else "" for col, text in enumerate(cells)]
    table.insert(row + 1, [text if col % 3 else "" for col, text in enumerate(cells)])


def split_upwards(table, row):
    split(table, row)
    table[row : row + 2] = table[row + 1], table[row]


def slip(table, row):
    table[row][E_1], table[row + 1][E_1] = f"{table[row][E_1]} {table[row + 1][E_1]}", ""


def shift_right(table, row):
    table[row].insert(0, "")


def insert_cell(table, row):
    table[row].insert(K_H1, "")


def lose_cell(table, row):
    del table[row][3]


def split_number(table, row):
    table[row][E_1] = f"{table[row][E_1][:2]} {table[row][E_1][2:]}"


def unit_in_cell(table, row):
    table[row][E_1] = f"[mm] {table[row][E_1]}"


def print_twice(table, row):
    table += [list(cells) for cells in table[row:]]


DAMAGE = {
    merge: "merged_rows",
    split: "split_row",
    split_upwards: "split_row",
    slip: "shifted_cells",
    shift_right: "shifted_row",
    insert_cell: "shifted_row",
    lose_cell: "shifted_row",
    split_number: "split_number",
    unit_in_cell: "stray_characters",
    print_twice: "repeated_rows",
}


def assert_whole(loaded):
    assert sorted(loaded.rows("form_factors", "width_mm")) == sorted([(width,) for width in WIDTHS] * 2)
    assert loaded.untrue() == {}


@pytest.mark.parametrize("row", [2, 7, 12])
@pytest.mark.parametrize(("damage", "rule"), DAMAGE.items())
def test_damage_is_mended_and_named(load, damage, rule, row):
    table = side_by_side()
    damage(table, row)
    loaded = load(table)
    assert_whole(loaded)
    assert rule in loaded.rules


@settings(max_examples=150)
@example([(shift_right, 3), (merge, 2)])
@given(st.lists(st.tuples(st.sampled_from(list(DAMAGE)), st.integers(2, 10)), min_size=2, max_size=3))
def test_damage_upon_damage_leaves_no_wrong_value_unmarked(tmp_path_factory, blows):
    table = side_by_side()
    for damage, row in blows:
        damage(table, row)
        table = [cells + [""] * (17 - len(cells)) for cells in table]
        table = [cells[:17] for cells in table]
    loaded = Loaded(invented.write_transcript(tmp_path_factory.mktemp("damage") / "eta.txt", [caption(), table]))
    unmarked = {key for key, status in loaded.untrue().items() if key[0] and status not in ("suspect", "missing")}
    assert unmarked == set()
    lost = set(WIDTHS) - {width for (width,) in loaded.rows("form_factors", "width_mm")}
    assert not lost or loaded.rules & {"unreadable_row", "unreadable_number", "empty_cell", "unrecognised_table"}


def test_a_number_printed_once_for_two_sizes_goes_to_the_one_it_fits(load):
    table = side_by_side()
    second = table[7][K_H1]
    merge(table, 6)
    table[6][K_H1] = second
    assert load(table).untrue() == {(48, "full", "k_h1"): "missing"}


def test_a_row_too_damaged_becomes_a_finding(load):
    table = side_by_side()
    table[6] = ["", "", "", "", "99,9", "", "7", *[""] * 7]
    loaded = load(table)
    assert [finding.printed for finding in loaded.checked.findings if finding.rule == "unreadable_row"] == ["99,9 | 7"]
    assert loaded.untrue() == {}


def test_header_that_has_lost_its_leading_cells(load):
    table = side_by_side()
    table[0], table[1] = [text for text in table[0] if text], table[1][2:]
    loaded = load(table)
    assert_whole(loaded)
    assert loaded.rules == {"shifted_header"}


def test_header_one_cell_left_of_its_numbers(load):
    table = side_by_side()
    loaded = load([*table[:2], *(["", *row] for row in table[2:])])
    assert_whole(loaded)
    assert loaded.rules == {"shifted_header"}


def test_garbled_labels_are_read_like_the_other_block(load):
    table = side_by_side()
    table[0][2:] = ["", "Fu", "ıll nai", "ling", "", "", "", "Par", "tial na", "iling", "", ""]
    table[1][3], table[1][11] = "n,", ""
    loaded = load(table)
    assert_whole(loaded)
    assert loaded.rules == {"header_lost"}


def test_continuation_without_a_header(load):
    table = side_by_side()
    loaded = load(table[:8], "The values continue overleaf.", table[8:])
    assert_whole(loaded)
    assert set(loaded.rows("form_factors", "flanges", "e_j0_mm")) == {("external", 32)}
    assert loaded.rules == {"header_lost"}


def test_a_table_that_starts_over_takes_nothing_from_the_caption_before(load):
    loaded = load(side_by_side(), "Some text.", side_by_side(blank=440))
    assert set(loaded.rows("form_factors", "blank_mm", "flanges")) == {(320, "external"), (440, None)}


def test_other_numbers_without_a_header_continue_nothing(load):
    loaded = load(side_by_side(), "Some text.", [["1"] * 14, ["2"] * 14])
    assert loaded.states == ["loaded", "unrecognised"]


def test_values_printed_once_for_many_rows(load):
    table = side_by_side(sizes=("blank_mm", "width_mm", "height_mm"))
    for row in table[3:]:
        row[0] = row[3] = row[4] = ""
    loaded = load(table)
    assert_whole(loaded)
    assert loaded.rules == {"printed_once"}


def test_dashes_mean_that_there_is_no_such_nailing(load):
    table = side_by_side()
    table[2][8:] = ["-"] * 6
    loaded = load(table)
    assert (40, "partial") not in loaded.rows("form_factors", "width_mm", "nailing")
    assert loaded.rules == set()


def test_a_misprinted_joist_flap_stays_in_its_series(load):
    flaps = ["Joist flap", "", *["130"] * len(WIDTHS)]
    flaps[6] = "100"
    loaded = load([[flap, *row] for flap, row in zip(flaps, side_by_side(), strict=True)])
    assert set(loaded.rows("form_factors", "series")) == {("Nordbeslag 320/130 external",)}
    assert loaded.rules == {"wrong_joist_flap"}
