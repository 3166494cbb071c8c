"""An ETA without a profile loads by its tables' words, or says why it does not."""

from itertools import product

import invented_tables as invented
import pytest
from hypothesis import given
from hypothesis import strategies as st
from invented_tables import FACTORS, LANGUAGES, NAILINGS, SIZES, WIDTHS, Loaded, caption, side_by_side

import hangerdb
from hangerdb.pipeline.tables.interpreter import interpret

LAYOUTS = (side_by_side, invented.interleaved, invented.one_header_row, invented.nailing_column)
KEYS = ("family", "flanges", "blank_mm", "width_mm", "nailing")


@pytest.fixture
def load(tmp_path):
    return lambda *blocks: Loaded(invented.write_transcript(tmp_path / "eta.txt", blocks))


def two_hangers(language, layout):
    first = [caption(language), layout(language)]
    return [*first, caption(language, 440, "internal", 2), layout(language, 440)]


def assert_two_hangers(loaded):
    hangers = [("external", 320), ("internal", 440)]
    expected = {("Nordbeslag", *hanger, *rest) for hanger in hangers for rest in product(WIDTHS, NAILINGS)}
    assert set(loaded.rows("form_factors", *KEYS)) == expected
    assert all(all(row) for row in loaded.rows("form_factors", *FACTORS))
    assert set(loaded.rows("form_factors", "e_j0_mm")) == {(32,)}
    assert loaded.untrue() == {}
    assert loaded.rules == set()
    assert loaded.rows("hangers", "name", "flanges", "width_min_mm", "width_max_mm") == [
        ("Nordbeslag 320", "external", 40, 62),
        ("Nordbeslag 440", "internal", 40, 62),
    ]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("language", LANGUAGES)
def test_transcript_in_any_language_and_layout(load, language, layout):
    assert_two_hangers(load(*two_hangers(language, layout)))


@pytest.mark.parametrize(("language", "layout"), [*product(LANGUAGES, LAYOUTS[:1]), *product(["de"], LAYOUTS[1:])])
def test_pdf_in_any_language_and_layout(tmp_path, language, layout):
    assert_two_hangers(Loaded(invented.write_pdf(tmp_path / "eta.pdf", two_hangers(language, layout))))


@given(st.permutations(("blank_mm", *SIZES)), st.permutations(FACTORS), st.permutations(NAILINGS))
def test_columns_in_any_order(tmp_path_factory, sizes, factors, nailings):
    table = side_by_side("de", sizes=sizes, factors=factors, nailings=nailings)
    loaded = Loaded(invented.write_transcript(tmp_path_factory.mktemp("order") / "eta.txt", [table]))
    assert len(loaded.rows("form_factors")) == 2 * len(WIDTHS)
    assert loaded.untrue() == {}


def test_a_table_for_each_nailing(load):
    full, partial = (side_by_side(nailings=[nailing])[1:] for nailing in NAILINGS)
    full[0][:2] = partial[0][:2] = "B", "H"
    loaded = load(f"{caption()}, partial nailing", partial, f"{caption(n=2)}, full nailing", full)
    assert set(loaded.rows("form_factors", "width_mm", "nailing")) == set(product(WIDTHS, NAILINGS))
    assert loaded.untrue() == {}


def test_a_table_that_names_no_nailing_says_so(load):
    table = side_by_side(nailings=["full"])[1:]
    table[0][:2] = "B", "H"
    loaded = load(caption(), table)
    assert set(loaded.rows("form_factors", "nailing")) == {("full",)}
    assert loaded.rules == {"nailing_not_stated"}


def test_flanges_side_by_side(load):
    table = side_by_side(nailings=["full", "full"])
    table[0][2], table[0][8] = "external flanges", "internal flanges"
    loaded = load("Table 1: Joist hanger blank 320, full nailing", table)
    assert set(loaded.rows("form_factors", "flanges", "nailing")) == {("external", "full"), ("internal", "full")}


def test_blank_follows_from_the_sizes(load):
    loaded = load("Table 1: Form factors", side_by_side(widths=[40, 41, 42, 43, 44, 45]))
    assert set(loaded.rows("form_factors", "blank_mm")) == {(320,)}
    assert "blank_not_stated" in loaded.rules


def test_sizes_of_several_blanks_in_the_order_of_their_widths(load):
    sizes = [(260, 40), (320, 44), (320, 50), (260, 60), (320, 60), (380, 60), (320, 70)]
    rows = [[str(invented.truth(*size, "full")[name]) for name in (*SIZES, *FACTORS)] for size in sizes]
    loaded = load("Table 1: Joist hangers, full nailing", [["B", "H", "nH", "nJ", "kH,1", "kH,2", "e1", "e2"], *rows])
    assert sorted(loaded.rows("form_factors", "blank_mm", "width_mm")) == sorted(sizes)
    assert loaded.rules == {"blank_not_stated"}


@pytest.mark.parametrize(
    ("label", "counts"),
    [
        ("Full nailing: nH = 16, nJ = 8. Partial nailing: nH = 8, nJ = 4", {("full", 16, 8), ("partial", 8, 4)}),
        ("nH = 8 / 16, nJ = 4 / 8 (partial / full nailing)", {("full", 16, 8), ("partial", 8, 4)}),
        ("Blank 320, nH = 16 / 8, nJ = 8 / 4", {("full", None, None), ("partial", None, None)}),
    ],
)
def test_a_label_that_counts_the_nails_of_both_nailings(load, label, counts):
    columns = [("full", name) for name in SIZES] + list(product(NAILINGS, FACTORS[2:]))
    rows = [[str(invented.truth(320, width, nailing)[name]) for nailing, name in columns] for width in WIDTHS]
    header = [
        ["", "", "Full nailing", *[""] * 3, "Partial nailing", *[""] * 3],
        ["B", "H", *["kH,1", "kH,2", "e1", "e2"] * 2],
    ]
    loaded = load("Table 1: Joist hangers", [*header, [label, *[""] * 9], *rows])
    assert set(loaded.rows("form_factors", "nailing", "n_h", "n_j")) == counts


def test_a_width_that_is_printed_once_for_its_heights(load):
    sizes = list(product((46, 60), (280, 340, 380)))
    rows = [[str(invented.truth(blank, width, "full")[name]) for name in (*SIZES, *FACTORS)] for width, blank in sizes]
    rows = [[row[0] * (index % 3 == 0), *row[1:]] for index, row in enumerate(rows)]
    loaded = load("Table 1: Joist hangers, full nailing", [["B", "H", "nH", "nJ", "kH,1", "kH,2", "e1", "e2"], *rows])
    assert sorted(loaded.rows("form_factors", "width_mm", "blank_mm")) == sizes
    assert loaded.untrue() == {}


def test_nails_that_another_table_counts_for_each_series(load):
    counts = [["Series", "nH", "nJ"], ["ZA280", "14", "7"], ["ZA360", "18", "9"]]
    rows = [
        [f"ZA{blank}", *(str(invented.truth(blank, width, "full")[name]) for name in (*SIZES, *FACTORS[2:]))]
        for blank, width in product((280, 360), (40, 50, 60))
    ]
    factors = [["Series", "Opening B (mm)", "H", "kH,1", "kH,2", "e1", "e2"], *rows]
    loaded = load("Table 1: Joist hangers, full nailing", factors, "Table 2: Nails, full nailing", counts)
    assert (loaded.states, loaded.untrue()) == (["loaded", "loaded"], {})
    assert set(loaded.rows("form_factors", "blank_mm", "n_h", "n_j")) == {(280, 14, 7), (360, 18, 9)}

    counts = [[*row, more] for row, more in zip(counts, ("Zone Q", "3", "4"), strict=True)]
    loaded = load("Table 1: Joist hangers, full nailing", factors, "Table 2: Nails, full nailing", counts)
    assert any("Zone Q" in remark.evidence for _, remark in loaded.recognition.remarks)


def test_a_fault_of_the_program_costs_one_table(load, monkeypatch):
    def fail_at_first(table, *rest):
        return interpret(table, *rest) if table.number else [][0]

    monkeypatch.delenv("HANGERDB_DEBUG", raising=False)
    monkeypatch.setattr("hangerdb.pipeline.tables.interpret", fail_at_first)
    loaded = load(*two_hangers("en", side_by_side))
    assert loaded.states == ["unrecognised", "loaded"]
    assert set(loaded.rows("form_factors", "blank_mm")) == {(440,)}


def test_labels_between_the_rows_change_the_blank(load):
    header, first = side_by_side()[:2], side_by_side()[2:]
    empty = [""] * 12
    table = [*header, ["Blank 320", "", *empty], *first, ["Blank", "440", *empty], *side_by_side(blank=440)[2:]]
    loaded = load("Table 1: Joist hangers with external flanges", table)
    assert set(loaded.rows("form_factors", "blank_mm", "width_mm")) == set(product((320, 440), WIDTHS))
    assert loaded.untrue() == {}


@pytest.mark.parametrize(
    ("title", "family"),
    [
        ("Balkenschuh NB08", "NB08"),
        ("Joist hanger type XR with external flanges", "XR"),
        ("Sabot type A", "Nordbeslag A"),
        ("Joist hangers ETA-31/0042", "Nordbeslag"),
    ],
)
def test_family_name(load, title, family):
    assert set(load(f"Table 1: {title}", side_by_side()).rows("hangers", "family")) == {(family,)}


def test_two_steels_are_two_variants(load):
    titles = [f"Table {n}: Joist hanger {steel} mm, blank 320" for n, steel in ((1, "1,5"), (2, "2,0"))]
    loaded = load(titles[0], side_by_side(), titles[1], side_by_side())
    assert loaded.rows("hangers", "variant", "thickness_mm") == [("1.5 mm", 1.5), ("2 mm", 2)]
    assert len(set(loaded.rows("form_factors", "series"))) == 2


def test_an_extra_column_is_reported_and_not_loaded(load):
    table = [
        [row[0], weight, *row[1:]] for row, weight in zip(side_by_side(), ["Weight", "", *["310"] * 12], strict=True)
    ]
    loaded = load(caption(), table)
    assert loaded.untrue() == {}
    assert loaded.rules == {"unread_column"}


def relabelled(**changes):
    """The table with other labels, given as `r0c2="..."`."""
    table = side_by_side()
    for place, text in changes.items():
        row, col = map(int, place[1:].split("c"))
        table[row][col] = text
    return table


@pytest.mark.parametrize(
    ("table", "reason"),
    [
        (relabelled(r0c2="nails", r0c8="screws"), "nothing tells their values apart"),
        (relabelled(r0c2="full nailing, 4,0x40", r0c8="full nailing, 4,0x60"), "nothing tells their values apart"),
        (relabelled(r0c0="Width [inch]"), "in inch"),
        (relabelled(r0c0="H [mm]", r0c1="B [mm]"), "exchanged"),
        (relabelled(r1c2="kH,1", r1c4="nH"), "counts of nails"),
        (relabelled(r0c1="Width of hanger"), "nothing tells their values apart"),
    ],
)
def test_a_doubtful_header_loads_nothing(load, table, reason):
    loaded = load(caption(), table)
    assert loaded.states == ["unrecognised"]
    assert reason in loaded.recognition.outcomes[0].reason
    assert loaded.recognition.records == []


def test_a_column_that_is_not_understood_costs_that_column(load):
    loaded = load(caption(), relabelled(r1c3="Sorte", r1c9="Sorte"))
    assert set(loaded.untrue().values()) == {"missing"}
    assert {name for _, _, name in loaded.untrue()} == {"n_j"}
    assert loaded.rules == {"unknown_label", "empty_cell"}


def test_centimetres_become_millimetres(load):
    table = relabelled(r0c0="B [cm]", r0c1="H [cm]")
    for row in table[2:]:
        row[:2] = (invented.cell(int(text) / 10) for text in row[:2])
    loaded = load(caption(), table)
    assert set(loaded.rows("form_factors", "width_mm")) == {(width,) for width in WIDTHS}
    assert loaded.untrue() == {}


RANGE_HEADERS = [
    [["Blank", "Holes", "", "Width", "", "Height", ""], ["", "nH", "nJ", "min", "max", "min", "max"]],
    [["Zuschnitt", "nH", "nJ", "B min", "B max", "H min", "H max"]],
    [["Développé", "nH", "nJ", "Largeur mini", "Largeur maxi", "Hauteur mini", "Hauteur maxi"]],
]


@pytest.mark.parametrize("header", RANGE_HEADERS)
def test_ranges_and_articles_join_their_form_factors(load, header):
    ranges = [*header, ["320", "16", "8", "40", "60", "130", "140"], ["500", "25", "12", "40", "60", "220", "230"]]
    articles = [["Bezeichnung", "Artikel-Nr."], ["Balkenschuh 45x137", "A-1001"], ["Balkenschuh 90x300", "A-1002"]]
    loaded = load("Table A1: Sizes", ranges, "Table A2: Articles", articles, caption(), side_by_side())
    assert loaded.rows("hangers", "name", "flanges", "width_max_mm", "height_min_mm", "article_numbers", "series") == [
        ("Nordbeslag 320", "external", 60, 130, None, "Nordbeslag 320 external"),
        ("Nordbeslag 500", None, 60, 220, None, None),
        ("Nordbeslag 45x137", "external", 45, None, ["A-1001"], "Nordbeslag 320 external"),
        ("Nordbeslag 90x300", None, 90, None, ["A-1002"], None),
    ]
    assert loaded.rules == {"no_form_factors", "outside_range"}


def test_widths_as_a_range_in_one_cell(load):
    ranges = [["Emne", "nH", "nJ", "Bredde", "Flige"], ["320", "16", "8", "40 - 62", "indvendige"]]
    loaded = load("Tabel A1", ranges, "Tabel B1: Bjælkesko, emne 320", side_by_side("da"))
    assert loaded.rows("hangers", "width_min_mm", "width_max_mm", "series") == [(40, 62, "Nordbeslag 320 internal")]


def test_it_reaches_the_warehouse(tmp_path):
    source = invented.write_pdf(tmp_path / "eta.pdf", two_hangers("fr", side_by_side))
    hangerdb.build([source], db=tmp_path / "h.duckdb")
    query = "SELECT k_h1, status FROM form_factors WHERE blank_mm = 440 AND width_mm = 50 AND nailing = 'full'"
    assert hangerdb.sql(query, db=tmp_path / "h.duckdb").to_dict("records") == [{"k_h1": 52.9, "status": "as_printed"}]


@pytest.mark.parametrize("name", ["ETA-18-0447", "ETA-18-0649", "ETA-20-0831"])
def test_other_products_give_no_hanger_data(corpus, name):
    loaded = Loaded(corpus / "etas" / "real" / f"{name}.pdf")
    assert loaded.states
    assert loaded.recognition.records == []
