"""Capacities that a new maker prints: what they need to load, and what a profile can say of a label."""

import json
import tomllib

import invented_tables as invented
import pytest
from invented_tables import Loaded

import hangerdb
from hangerdb.pipeline.profile import Profile

CAPTION = "Table 1: Characteristic capacities of the joist hangers in kN"
TWO = [["FJ 60/130", "14,2", "8,1"], ["FJ 80/150", "18,6", "10,3"]]


@pytest.fixture
def load(tmp_path):
    def load(*blocks, **labels):
        profile = Profile(format=1, eta="ETA-31/0042", manufacturer="Nordbeslag", labels=labels) if labels else None
        return Loaded(invented.write_transcript(tmp_path / "eta.txt", blocks), profile)

    return load


def values(loaded, *names):
    return loaded.rows("tabulated_capacities", *names, "value_kn")


def test_a_direction_in_the_caption_holds_for_the_table(load):
    loaded = load(f"{CAPTION}, uplift", [["Model", "B", "H", "R_{k}"], ["FJ 60/130", "60", "130", "8,1"]])
    assert values(loaded, "model", "direction") == [("FJ 60/130", "up", 8.1)]
    assert loaded.rows("hangers", "name", "width_min_mm", "height_min_mm") == [("FJ 60/130", 60, 130)]


@pytest.mark.parametrize("name", ["UP-38/95", "NB 40x100", "MAX 60/130", "TOP 50x120"])
def test_a_name_may_spell_a_word(load, name):
    upright = load(CAPTION, [["Reference", "B", "Downward"], [name, "40", "11,3"]])
    turned = load(CAPTION, [["Hanger", name, "FJ 80/150"], ["Width", "40", "80"], ["Downward", "11,3", "18,6"]])
    assert values(upright, "model", "direction")[0] == (name, "down", 11.3)
    assert (name, "down", 11.3) in values(turned, "model", "direction")


def test_a_medium_series_is_no_load_duration(load):
    loaded = load(CAPTION, [["", "Medium series"], ["Model", "Downward [kN]"], *(row[:2] for row in TWO)])
    assert values(loaded, "duration") == [(None, 14.2), (None, 18.6)]


@pytest.mark.parametrize(
    "note",
    [
        "Values without brackets: full nailing. Values in brackets: partial nailing.",
        "Values in brackets: partial nailing. Values without brackets: full nailing.",
    ],
)
def test_two_sentences_say_what_brackets_mean(load, note):
    rows = [["Model", "Nails header + joist", "Downward"], ["FJ 60/130", "16 + 10 (8 + 6)", "14,2 (8,1)"]]
    found = values(
        load(CAPTION, [*rows, ["FJ 80/150", "20 + 12 (10 + 8)", "18,6 (10,3)"]], note), "nailing", "n_h", "n_j"
    )
    assert {("full", 16, 10, 14.2), ("partial", 8, 6, 8.1)} <= set(found)


def test_the_unit_may_stand_in_each_cell(load):
    rows = [["Model", "Downward"], ["FJ 60/130", "14,2 kN"], ["FJ 80/150", "18,6 kN"]]
    assert values(load("Table 1: Characteristic capacities of the joist hangers", rows)) == [(14.2,), (18.6,)]


def test_lengths_of_nails_as_headings(load):
    loaded = load(f"{CAPTION}, downward", [["Model", "Nail Ø4,0 mm, length", ""], ["", "40 mm", "60 mm"], *TWO])
    assert values(loaded, "fastener")[:2] == [("4.0x40", 14.2), ("4.0x60", 8.1)]


def test_units_at_the_end_of_the_rows_and_names_in_sub_headings(load):
    rows = [["Action", "Characteristic value", "Design value", "Unit"]]
    for name, down, up in TWO:
        rows += [
            [f"Type {name} (galvanised)", "", "", ""],
            ["Downwards", down, "5,0", "kN"],
            ["Upwards", up, "3,0", "kN"],
        ]
    found = values(load("Table 1: Joist hangers", rows), "model", "direction")
    assert found == [
        ("FJ 60/130", "down", 14.2),
        ("FJ 60/130", "up", 8.1),
        ("FJ 80/150", "down", 18.6),
        ("FJ 80/150", "up", 10.3),
    ]


def test_two_figures_one_below_the_other(load):
    rows = [["Model", "Downward"], *([name, f"{full} {partial}"] for name, full, partial in TWO)]
    note = "The upper figure is for full nailing and the lower one for partial nailing."
    assert values(load(CAPTION, rows, note), "nailing")[:2] == [("full", 14.2), ("partial", 8.1)]


def test_a_table_whose_nailing_is_not_understood_beside_one_for_full_nailing(load):
    full, other = ([["Model", "Downward"], *([row[0], row[col]] for row in TWO)] for col in (1, 2))
    loaded = load(f"{CAPTION}, full nailing", full, CAPTION.replace("1", "2") + ", thrifty scheme", other)
    assert (loaded.states, values(loaded, "nailing")) == (["loaded", "unrecognised"], [("full", 14.2), ("full", 18.6)])


def test_a_direction_that_is_not_understood_is_reported(load):
    rows = [
        ["Model", "Direction", "Capacity"],
        ["FJ 60/130", "Downward", "14,2"],
        ["FJ 60/130", "Joist skewwise", "8,1"],
    ]
    loaded = load(CAPTION, rows)
    assert values(loaded) == [(14.2,)] and "unknown_label" in loaded.rules


def test_timber_classes_under_the_heading_material(load):
    rows = [["Material", "Model", "Downward"], ["C24", "FJ 60/130", "14,2"], ["GL24h", "FJ 60/130", "15,9"]]
    assert values(load(CAPTION, rows), "timber") == [("C24", 14.2), ("GL24h", 15.9)]


def test_a_size_in_the_name_where_the_label_says_which_is_which(load):
    rows = [["Hanger H x B", "Nail Ø4,0 × 40"], ["FJ 130x60", "14,2"], ["FJ 150x80", "18,6"]]
    loaded = load(f"{CAPTION}, downward", rows)
    assert values(loaded, "fastener") == [("4.0x40", 14.2), ("4.0x40", 18.6)]
    assert loaded.rows("hangers", "name", "width_min_mm", "height_min_mm") == [
        ("FJ 130x60", 60, 130),
        ("FJ 150x80", 80, 150),
    ]


def test_steel_grades_and_packing_are_no_hangers(load):
    steel = [["Steel", "Coating", "Thickness [mm]"], ["S250GD", "Z275", "2.0"], ["S280GD", "Z350", "2.0"]]
    packing = [["Width", "Per box", "Per pallet"], ["60", "50", "2400"], ["80", "25", "1200"]]
    capacities = [["Model", "Downward"], *(row[:2] for row in TWO)]
    loaded = load("Table A1: Materials", steel, "Table A2: Packing", packing, CAPTION, capacities)
    assert loaded.rows("hangers", "name") == [("FJ 60/130",), ("FJ 80/150",)]
    assert loaded.states == ["ignored", "ignored", "loaded"]


def test_design_values_are_left_out(load):
    loaded = load("Table 1: Joist hangers, downward load", [["Model", "R_{k} [kN]", "R_{d} [kN]"], *TWO])
    assert values(loaded) == [(14.2,), (18.6,)]


def test_a_table_of_permissible_loads_is_ignored(load):
    assert load("Table 1: Permissible loads of the hangers in kN", [["Model", "Down", "Up"], *TWO]).states == [
        "ignored"
    ]


def test_a_table_of_steel_grades_is_ignored(load):
    table = [["Steel grade", "Yield strength [MPa]", "Tensile strength [MPa]"], ["S250GD", "250", "330"]]
    assert load("Table 1: Material of the joist hangers", table).states == ["ignored"]


def test_the_lines_that_a_finding_prints_load_the_column(load):
    table = [["Model", "Downward", "Zone Q"], *TWO]
    loaded = load(CAPTION, table)
    assert values(loaded, "direction") == [("down", 14.2), ("down", 18.6)]
    (finding,) = (each for each in loaded.checked.findings if each.rule == "unknown_label")
    pasted = tomllib.loads(finding.evidence[finding.evidence.index("[labels]") :].replace('"?"', '"up"'))
    assert values(load(CAPTION, table, **pasted["labels"]), "direction")[1::2] == [("up", 8.1), ("up", 10.3)]


def test_a_profile_can_ignore_a_label(load):
    loaded = load(CAPTION, [["Model", "Downward", "Zone Q"], *TWO], **{"Zone Q": "ignore"})
    assert (values(loaded), loaded.rules) == ([(14.2,), (18.6,)], set())


def test_a_profile_outranks_the_legend(load):
    blocks = (
        "R_{1,k} is the downward load, R_{2,k} the lateral load.",
        CAPTION,
        [["Model", "R_{1,k}", "R_{2,k}"], *TWO],
    )
    assert values(load(*blocks), "direction")[1] == ("lateral", 8.1)
    assert values(load(*blocks, **{"R2,k": "up"}), "direction")[1] == ("up", 8.1)


@pytest.mark.parametrize(
    ("sentence", "header", "row"),
    [
        ("Pattern 1 means full nailing, and pattern 2 partial nailing.", ["Pattern 1", "Pattern 2"], ["14,2", "8,1"]),
        ("The first value is for full nailing, that in brackets for partial nailing.", ["R_{k}"], ["14,2 (8,1)"]),
        ("Values in brackets are for partial nailing, the rest for full nailing.", ["R_{k}"], ["14,2 (8,1)"]),
        ("The hangers are of steel.", ["Nailing", "R_{k}", "Holes"], ["full partial", "14,2 8,1", "20 10"]),
    ],
)
def test_two_nailings(load, sentence, header, row):
    loaded = load(sentence, f"{CAPTION}, downward (fixed to timber)", [["Model", *header], ["FJ 60/130", *row]])
    assert values(loaded, "nailing") == [("full", 14.2), ("partial", 8.1)]


def test_two_names_in_one_cell(load):
    loaded = load(CAPTION, [["Model", "Downward"], ["FJ 60x130 FJ-R 60x130", "14,2"], ["FJ 80x150", "18,6"]])
    assert values(loaded, "model") == [("FJ 60x130", 14.2), ("FJ-R 60x130", 14.2), ("FJ 80x150", 18.6)]


def test_a_note_on_nails_does_not_name_the_sizes(load):
    table = [["Model", "Size [mm]", "Downward"], ["EH1", "46 x 121", "13,0"], ["EH2", "60 x 140", "16,4"]]
    loaded = load(CAPTION, table, "Nails are given as diameter x length.")
    assert values(loaded, "model", "width_min_mm", "height_min_mm") == [("EH1", 46, 121, 13), ("EH2", 60, 140, 16.4)]


def test_a_row_that_numbers_the_columns_is_no_hanger(load):
    header = [["Model", "B", "Downward", "Uplift"], ["1", "2", "3", "4"]]
    assert len(values(load(CAPTION, [*header, *([name, "60", *rest] for name, *rest in TWO)]))) == 4


def sizes(**misprints):
    rows = [(f"FJ 60/{100 + 20 * n}", 10 + 2 * n) for n in range(6)]
    return [
        [name, *(misprints.get(f"r{n}c{c}", f"{share * value:.1f}") for c, share in enumerate((0.9, 1, 0.6, 0.7)))]
        for n, (name, value) in enumerate(rows)
    ]


@pytest.mark.parametrize(
    ("header", "misprints", "rule"),
    [
        (["C16", "C24"], {}, None),
        (["C16", "C24"], {"r2c1": "44,0"}, "out_of_pattern"),
        (["C16", "C24"], {"r2c0": "14,6"}, "more_in_weaker_timber"),
        (["nails 4,0x40", "nails 4,0x60"], {"r2c0": "14,6"}, "more_with_shorter_fasteners"),
        (["partial nailing", "full nailing"], {"r2c0": "14,6"}, "partial_above_full"),
    ],
)
def test_a_misprint_is_doubted(load, header, misprints, rule):
    labels = [f"{direction}, {label}" for direction in ("Downward", "Uplift") for label in header]
    loaded = load(CAPTION, [["Model", *labels], *sizes(**misprints)])
    doubted = {
        row.get("value_kn")
        for row in loaded.checked.of("tabulated_capacities")
        if row.values["value_kn"].status == "suspect"
    }
    assert loaded.rules == {rule} - {None}
    assert {float(text.replace(",", ".")) for text in misprints.values()} <= doubted


def test_each_cell_says_what_it_was_taken_for(tmp_path, cli):
    source = invented.write_transcript(tmp_path / "eta.txt", [CAPTION, [["Model", "Downward", "Zone Q"], *TWO]])
    hangerdb.build([source], db=tmp_path / "a.duckdb")
    query = "FROM raw.observations WHERE size = 'FJ 60/130' ORDER BY col_no"
    _, down, unknown = json.loads(cli("sql", query, "--format", "json", "--db", tmp_path / "a.duckdb").out)
    assert (down["text"], down["labels"], down["quantity"]) == ("14,2", ["Downward"], "value_kn")
    assert "direction = down" in down["dimensions"]
    assert (unknown["quantity"], unknown["doubt"]) == (None, '"Zone Q" is not understood')
    explained = cli("tables", source, "--explain").out
    assert "direction = down" in explained
    assert '"Zone Q" is not understood' in explained


@pytest.mark.parametrize(
    ("label", "counts"),
    [
        ("Header nails full / partial", [("full", 16, None), ("partial", 8, None)]),
        ("Joist nails full / partial", [("full", None, 16), ("partial", None, 8)]),
        ("Nails face + joist", [("full", 16, 8), ("partial", 16, 8)]),
    ],
)
def test_two_counts_are_those_of_two_members_only_if_nothing_else_parts_them(load, label, counts):
    rows = [["Model", label, "Downward full / partial nailing"], ["FJ 60/130", "16 / 8", "14,2 / 8,1"]]
    assert sorted(load(CAPTION, rows).rows("tabulated_capacities", "nailing", "n_h", "n_j")) == counts


@pytest.mark.parametrize(("label", "height"), [("Depth", 195), ("Joist depth", None), ("Timber depth", None)])
def test_the_depth_of_the_timber_is_not_the_height_of_the_hanger(load, label, height):
    loaded = load(CAPTION, [["Model", "Width", label, "Downward"], ["FJ 1", "47", "195", "14,2"]])
    assert loaded.rows("hangers", "height_min_mm") == [(height,)]
