"""Each ETA's conditions of use, and inputs that are refused."""

import pytest
from batch import requirement, results_of

BB08 = {"blank": 320, "width": 60}
SBG380 = {"blank": 380, "width": 100}
FIRE = {"blank": 600, "width": 100, "variant": "4 mm", "fire": True}
GSE500 = {"blank": 500, "width": 100, "variant": "4 mm"}
CNA50 = {"fastener": "CNA4.0x50"}
SMOOTH_IN_JOIST = {"fastener": "4.0x90 smooth", "header_fastener": "4.0x50"}
WRAP = {"fixing": "wrap_over"}
SIMA = "SIMA 320-90 U 45x137"
SAMI = {"width": 100, "bolts": "4xM10"}
STATUS = {"violated": "unavailable", "unknown": "flagged", "not_checked": "ok", "met": "ok"}

REQUIREMENTS = [
    # The joist.
    ("BB08", BB08 | {"joist": "56x200"}, "down", "joist_width", "violated", "57 to 60 mm wide"),
    ("BB08", BB08 | {"joist": "61x200"}, "down", "joist_width", "violated", "57 to 60 mm wide"),
    ("BB08", BB08 | {"joist": "57x200"}, "down", "joist_width", "met", "is 57"),
    ("BB08", BB08, "down", "joist_width", "not_checked", "57 to 60"),
    ("SIMA 440-130 U", {"joist": "100x220"}, "down", "joist_width", "unknown", "states no width"),
    ("ETC485R", {"joist": "45x220"}, "down", "joist_width", "unknown", "states no width"),
    ("ESSVE 45x137", {"joist": "45x95"}, "down", "joist_height", "violated", "reach above the joist"),
    ("BB08", {"blank": 320, "width": 40, "joist": "40x135"}, "down", "joist_height", "violated", "140 mm high"),
    ("ESSVE 45x137", {"joist": "45x145"}, "down", "joist_height", "unknown", "20 mm above"),
    ("ESSVE 45x137", {"joist": "45x145", "settings": "h_e=125"}, "down", "joist_height", "met", "145 mm"),
    ("ESSVE 45x137", {"joist": "45x145", "settings": "h_e=130"}, "down", "joist_height", "violated", "150 mm"),
    ("ESSVE 45x137", {"joist": "45x158"}, "down", "joist_height", "met", "158 mm"),
    ("HGUQ", {"width": 120, "timber": "C30", "joist": "120x100"}, "down", "joist_height", "unknown", "no height"),
    ("JHA450/47", {"joist": "47x50"}, "down", "joist_height", "violated", "187 mm"),
    ("SBG80/120", {"joist": "2/40x200"}, "down", "plies", "not_checked", "fastened together"),
    ("JHA450/47", WRAP | {"joist": "47x195", "joist_below": 25}, "down", "nail_pattern", "unknown", "underslung"),
    (
        "GSE",
        FIRE | {"joist": "100x300", "header": "100x300", "joist_below": -40},
        "down",
        "fire_members",
        "violated",
        "edges",
    ),
    # Timber and steel.
    ("HGUQ", {"width": 120, "timber": "GL22h"}, "down", "timber", "violated", "GL24"),
    ("SBG80/120", {"header_timber": "GL20c"}, "down", "timber", "violated", "GL20c"),
    ("SBG80/120", {"timber": 200}, "down", "timber", "violated", "290 kg"),
    ("SBG80/120", {"timber": "LVL"}, "down", "timber", "met", "LVL"),
    ("BB08", BB08 | {"timber": "LVL"}, "down", "veneers", "not_checked", "perpendicular"),
    ("HGUQ", {"width": 120}, "down", "table_timber", "violated", "C27"),
    ("BB08", BB08 | {"service_class": 3, "steel": "stainless"}, "down", "service_class", "violated", "does not allow"),
    ("BB08", BB08 | {"steel": "stainless"}, "down", "service_class", "violated", "stainless"),
    ("ESSVE 45x137", {"service_class": 3}, "down", "service_class", "violated", "z350 or stainless"),
    # Fasteners.
    ("BB08", BB08 | {"fastener": "3.75x30 ST"}, "down", "fastener", "violated", "only these fasteners"),
    ("ESSVE 45x137", {"fastener": "4.0x60"}, "down", "nail_length", "violated", "would come out"),
    ("SBG60/130", {"fastener": "4.0x50"}, "down", "opposed_nails", "violated", "l + 4d = 66 mm"),
    ("SLE", {"blank": 380, "width": 45, "fastener": "CNA4.0x40"}, "down", "opposed_nails", "violated", "56 mm"),
    ("SBG", {"blank": 380, "width": 45, "fv": 1835, "fax": 700}, "down", "opposed_nails", "violated", "51 mm"),
    ("SBG80/120", {"fv": 1835, "fax": 700}, "down", "opposed_nails", "not_checked", "shortest"),
    ("ESSVE 45x137", {}, "down", "opposed_nails", "not_checked", "staggered"),
    ("ESSVE 45x137", {"settings": "opposed=1"}, "down", "opposed_nails", "violated", "51 mm"),
    ("ESSVE 45x137", {"settings": "opposed=0"}, "down", "opposed_nails", "met", "staggered"),
    ("BB08", BB08 | {"fastener": "4.0x25", "header_fastener": "4.0x50"}, "down", "nail_penetration", "unknown", ""),
    ("SAE380/47", {"fastener": "4.0x35 smooth"}, "down", "nail_penetration", "unknown", "too little"),
    ("BB08", BB08 | {"nailing": "partial"}, "lateral", "nailing", "violated", "needs full nailing"),
    ("JHA270/47", {"nailing": "partial"}, "down", "nailing", "violated", "only full nailing"),
    ("212321", {}, "up", "nailing", "violated", "partial nailing only"),
    ("212377", {}, "down", "nailing", "violated", "only partial nailing"),
    ("SIMA 440-130 U", {"joist": "45x220"}, "up", "nailing", "violated", "partial nailing only"),
    ("SIMA 440-130 U", {}, "up", "nailing", "unknown", "states no width"),
    ("SBG80/120", {"fv": 2200, "fax": 980, "timber": 600}, "down", "declared_values", "not_checked", "at most 460"),
    ("SBG80/120", {"fv": 5000, "fax": 900, "fastener": "4.0x35"}, "down", "declared_values", "unknown", "more than"),
    ("SBG80/120", {"header_fv": 2000, "header_fax": 9000}, "down", "declared_values", "unknown", "more than"),
    # Printed capacities.
    ("SIMA 380-120 U 100x140", {"fastener": "CNA4.0x60"}, "down", "table_fastener", "unknown", "ETA-09/0273"),
    ("SAMI/4X", SAMI | {"fastener": "4.0x35"}, "down", "table_fastener", "unknown", "CNA4.0x35"),
    (SIMA, {"fv": 1500, "fax": 998}, "down", "table_fastener", "violated", "at least F_v,Rk = 1885"),
    (SIMA, {"fastener": "CNA4.0x40"}, "down", "table_fastener", "violated", "1835 and 700 N"),
    (SIMA, {"fastener": "4.0x40"}, "down", "table_fastener", "not_checked", "Paslode"),
    (SIMA, {"nailing": "partial"}, "down", "table_against_equation", "unknown", f"{(6 + 2) * 1.885:.2f} kN"),
    (SIMA, {}, "down", "table_against_equation", "met", "18.85 kN"),
    ("SAE250/38/1,5", {"fastener": "4.0x35"}, "down", "table_fastener", "unknown", "ETA-04/0013"),
    ("SAE380/50", {"fastener": "3.75x30", "fv": 500, "fax": 100}, "down", "table_fastener", "unknown", "weaker"),
    ("SAE380/50", {"fastener": "3.75x30"}, "down", "table_against_equation", "met", "tested value"),
    ("BSD100/200", {"nailing": "partial"}, "down", "published_value", "unknown", "7 to 19%"),
    # Strap hangers.
    ("JHA270/47", WRAP | {"joist": "47x300"}, "down", "wrap_over", "violated", "191.5 mm"),
    ("JHA270/47", WRAP | {"joist": "47x190"}, "down", "wrap_over", "met", "45 mm"),
    ("JHA270/47", WRAP | {"joist": "47x170", "joist_below": 30}, "down", "wrap_over", "violated", "200 mm above"),
    ("THAI422", WRAP | {"joist": "90x495"}, "down", "wrap_over", "violated", "65 mm"),
    ("JHA450/125", {"joist": "125x163"}, "down", "strap_nails", "violated", "164 mm"),
    ("JHA450/47", {"joist": "47x195"}, "down", "strap_nails", "unknown", "174 mm"),
    ("JHA270/47", {"joist": "47x240"}, "down", "strap_nails", "met", "236.5 mm"),
    ("JHA450/47", WRAP | {"underslung": True, "fastener": "3.75x75"}, "down", "nail_pattern", "violated", "skew"),
    ("SBG80/120", WRAP, "down", "nail_pattern", "violated", "only for face fix"),
    ("JHA270/47", {"timber": "C14"}, "down", "nail_values", "violated", "310 kg"),
    ("JHA270/47", {"duration": "permanent"}, "down", "lasting_withdrawal", "not_checked", "thread"),
    # Bolts.
    ("BSI", SBG380 | {"variant": "1", "bolts": "2xM10"}, "down", "support", "violated", "timber-to-timber"),
    ("SBG", SBG380 | {"bolts": "6xM10"}, "axial", "number_of_bolts", "violated", "2 or 4"),
    ("SBG", SBG380 | {"bolts": "4xM10"}, "axial", "number_of_bolts", "met", "4 bolts"),
    ("SBG", {"blank": 230, "width": 52, "bolts": "4xM10"}, "axial", "number_of_bolts", "unknown", "at least 2"),
    ("ESSVE 45x97", {"bolts": "20xM12"}, "down", "number_of_bolts", "violated", "do not fit"),
    ("ESSVE 45x137", {"bolts": "4xM10"}, "down", "number_of_bolts", "unknown", "at least 2"),
    ("ESSVE 45x137", {"bolts": "4xM10", "settings": "n_bolt_holes=4"}, "down", "number_of_bolts", "met", "4 bolt"),
    ("BB08", BB08 | {"bolts": "6xM10"}, "down", "number_of_bolts", "violated", "4 bolt holes"),
    (SIMA, {"bolts": "2xM10", "nailing": "partial"}, "up", "number_of_bolts", "violated", "the table is for 4"),
    ("BB08", BB08 | {"bolts": "4xM12"}, "down", "bolt_size", "violated", "must be M10"),
    ("SBG80/120", {"bolts": "2xM12"}, "down", "bolt_size", "unknown", "only bolts of 10 mm"),
    (SIMA, {"bolts": "4xM8", "nailing": "partial"}, "up", "bolt_size", "unknown", "thinner"),
    ("JHR34462", {"bolts": "4xM12"}, "down", "bolt_size", "met", "M12"),
    ("BSD100/200", {"bolts": "6xM12"}, "down", "number_of_bolts", "not_checked", "ordered"),
    ("BB08", BB08 | {"bolts": "4xM10"}, "down", "anchors", "not_checked", "of tension"),
    # Fire.
    ("GSE", FIRE | {"joist": "97x300"}, "down", "fire_members", "violated", "100 mm wide"),
    ("GSE", FIRE | {"joist": "100x255"}, "down", "fire_members", "violated", "260 mm high"),
    ("GSE", FIRE | {"joist": "100x300", "header": "90x300"}, "down", "fire_members", "violated", "100 mm wide"),
    ("GSE", FIRE | {"joist": "100x300", "header": "100x300"}, "down", "fire_members", "met", ""),
    ("GSE", FIRE | {"fastener": "4.0x75"}, "down", "fire_fastener", "unknown", "CNA4.0x75"),
    ("GSE", FIRE | {"joist": "2/50x300"}, "down", "fire_members", "unknown", "solid"),
    ("GSE", FIRE | {"fastener": "CNA4.0x75", "fv": 500, "fax": 100}, "down", "table_fastener", "unknown", "weaker"),
    # Values that are set.
    ("SAE380/100", {"settings": "n_Hb=40"}, "axial", "set_value", "violated", "at most 22"),
    ("SAE380/100", {"settings": "n_Hb=20"}, "axial", "set_value", "unknown", "at most 12"),
    ("JHA270/47", {"settings": "f_c90k=15"}, "down", "set_value", "unknown", "at most 2.75"),
    ("ESSVE 45x137", {"settings": "e_J90=0 e_H=500"}, "lateral", "set_value", "unknown", "at least 363"),
    ("SBG80/120", {"joist": "80x300", "settings": "h_e=199"}, "up", "set_value", "violated", "at most 120"),
    ("ESSVE 45x97", {"bolts": "2xM12", "settings": "z_max=900"}, "down", "set_value", "violated", "z_max = 900"),
    ("BSD100/200", {"settings": "I_pH=9e7"}, "lateral", "set_value", "violated", "I_pH"),
    ("BSD100/200", {"settings": "pitch=60"}, "lateral", "set_value", "violated", "pitch"),
    ("SBG80/120", {"settings": "y_max=5"}, "lateral", "set_value", "violated", "at least"),
    ("SAE380/100", {"settings": "e_J0=0"}, "lateral", "set_value", "violated", "at least 5"),
]

NO_CAPACITY = [
    ("SBG80/120", {"fastener": "5.0x40 screw"}, "down", "declared values"),
    ("THA44", {"eta": "07/0043"}, "down", "B_eff"),
    ("SAE380/100", {}, "lateral", "depth of the seat"),
    # Only threaded nails in the joist take away its eccentricity, or earn a tested value.
    ("BSD120/200", SMOOTH_IN_JOIST, "lateral", "depth of the seat"),
    ("JHR34462", SMOOTH_IN_JOIST, "down", "no capacity"),
    ("GSE", GSE500, "axial", "n_Hb"),
    ("GLE", {"blank": 380, "width": 110, "variant": "4 mm", "fire": True}, "down", "no value for this size"),
    ("GSE", {"blank": 500, "width": 120, "variant": "2.5 mm", "fire": True}, "down", "in fire"),
    ("GLE", {"blank": 540, "width": 150, "variant": "4 mm", "nailing": "partial"}, "down", "suspect"),
]

VALUES = [
    # Four bolts of 3 kN.
    ("GSE", GSE500 | CNA50 | {"bolts": "4xM12", "settings": "R_bolt=3000"}, "down", 12.0),
    ("GSE", GSE500 | CNA50 | {"bolts": "4xM12", "settings": "F_anchor=9000"}, "down", 9.0),
    # Eq 72 with the 242 N of Annex C3, whatever is declared above it.
    ("JHA270/47", {"fv": 1835, "fax": 700}, "down", 2 * 242 * 112 * 5 / 28 / 1000),
    ("JHA270/47", {"fv": 900, "fax": 200}, "down", 2 * 200 * 112 * 5 / 28 / 1000),
    ("JHA270/47", {"fastener": "N3.75x30"}, "down", 2 * 242 * 112 * 5 / 28 / 1000),
    # Eq 13 with the 955 N of Annex C3.
    ("SAE380/47", {"fastener": "3.75x30"}, "down", 8.76 * 0.955),
    # Half of the ten holes in the sides, in pairs: Eq 12.
    ("SBG80/120", {"nailing": "partial", "fv": 1000, "fax": 2000}, "axial", 0.85 * 4),
    ("GSE", {"blank": 500, "width": 130, "variant": "4 mm", "fire": True}, "down", 2.52),
]

UNUSED = [
    ("SBG80/120", {"settings": "n_J=100"}, "The ETA gives n_J, so the value that was set is not used."),
    ("SBG80/120", {"settings": "z_max=100"}, "The value set for z_max is not used."),
    ("SBG80/120", {"settings": "R_bolt=3000"}, "The value set for R_bolt is not used."),
    ("ESSVE 45x137", {"settings": "seat=40"}, "The value set for seat is not used."),
    ("JHA270/47", {"lateral_at": 100}, "The height of the lateral load is not used."),
    ("SBG80/120", {"lateral_at": 100, "settings": "e_H=50"}, "The height of the lateral load is not used."),
    ("BB08", BB08 | {"bolts": "4xM10", "header_timber": "C16"}, "size, timber and fasteners are not used."),
    ("BB08", BB08 | {"joist_below": 20}, "The level of the joist is not used"),
    ("JHA270/47", {"fv": 1835, "fax": 700}, "do not raise"),
    ("GSE", FIRE | {"duration": "permanent"}, "In fire the load duration"),
    ("SBG80/120", {"gamma_m_steel": 2}, "γ_M,steel is not used"),
    (SIMA, {"header_fv": 2500, "header_fax": 1500}, "do not raise"),
    ("SBG80/120", {"timber": 560}, "taken as 460"),
    ("JHA270/47", {"eta": "07/0043"}, "superseded"),
]


@pytest.fixture(scope="module")
def answer(warehouse):
    calls = [row[:2] for row in (*REQUIREMENTS, *NO_CAPACITY, *VALUES, *UNUSED)]
    found = dict(zip(map(repr, calls), results_of(warehouse, calls), strict=True))
    return lambda name, options: found[repr((name, options))]


@pytest.mark.parametrize(("name", "options", "direction", "condition", "outcome", "words"), REQUIREMENTS)
def test_a_condition_of_use_decides_the_status(answer, name, options, direction, condition, outcome, words):
    result = answer(name, options)[direction]
    found = requirement(result, condition)
    assert (found.outcome, result.status) == (outcome, STATUS[outcome])
    assert words in found.detail
    assert (result.r_d_kn is None) == (outcome == "violated")
    assert (result.reason is None) == (result.status == "ok")


@pytest.mark.parametrize(("name", "options", "direction", "words"), NO_CAPACITY)
def test_what_an_eta_does_not_give_is_unavailable(answer, name, options, direction, words):
    result = answer(name, options)[direction]
    assert (result.status, result.r_k_kn, result.r_d_kn) == ("unavailable", None, None)
    assert words in result.reason


@pytest.mark.parametrize(("name", "options", "direction", "expected"), VALUES)
def test_an_input_takes_effect(answer, name, options, direction, expected):
    result = answer(name, options)[direction]
    assert (result.status, result.r_k_kn) == ("ok", pytest.approx(expected))


@pytest.mark.parametrize(("name", "options", "words"), UNUSED)
def test_an_input_that_has_no_effect_is_named(answer, name, options, words):
    down = answer(name, options)["down"]
    assert down.status == "ok"
    assert any(words in note for note in down.notes)


def test_values_that_are_used_or_overruled(warehouse):
    calls = [
        ("SBG80/120", {}),
        ("SBG80/120", {"settings": {"n_J": 100}}),
        ("SBG80/120", {"joist": "80x200", "settings": ["h_e=100"], "fv": 3000, "fax": 3000}),
        ("THAI422", WRAP | {"header_fastener": "CNA4.0x60"}),
        ("THAI422", WRAP | {"header_fastener": "4.0x50"}),
        ("ESSVE", {"blank": 380, "width": 60, "flanges": "internal"}),
    ]
    plain, overruled, measured, longer, listed, suspect = results_of(warehouse, calls)
    assert overruled["down"].r_k_kn == plain["down"].r_k_kn
    up = measured["up"]
    assert (up.governing, up.r_k_kn) == ("splitting", pytest.approx(7 * 80 * (100 / (1 - 100 / 200)) ** 0.5 / 1000))
    assert not up.lower_bound
    assert not any("not used" in note for note in up.notes)
    assert longer["down"].r_k_kn == listed["down"].r_k_kn
    assert (suspect["down"].status, suspect["up"].status) == ("ok", "flagged")
    assert "k_H2 is suspect" in suspect["up"].reason


def test_the_density_is_capped(warehouse):
    caps = {"ESSVE 45x137": 460, "SBG80/120": 460, "212321": 350}
    calls = [(name, {"timber": cap + more}) for name, cap in caps.items() for more in (-20, 0, 100)]
    found = [one["down"] for one in results_of(warehouse, calls)]
    for below, at, above in zip(found[::3], found[1::3], found[2::3], strict=True):
        assert below.r_k_kn < at.r_k_kn == above.r_k_kn


def test_essve_takes_the_lateral_load_at_least_a_fifth_of_its_height_above_the_nails(warehouse):
    calls = [("ESSVE 45x137", {"settings": {"e_J90": e_j90, "e_H": 0}}) for e_j90 in (0, 0.2 * 137, 40)]
    level, fifth, higher = (one["lateral"].terms[0].value_kn for one in results_of(warehouse, calls, terms=True))
    assert level == pytest.approx(fifth)
    assert higher < level


def test_an_issue_that_is_not_the_latest_is_marked(answer):
    assert answer("BB08", BB08)["down"].approval == "expired 2013-08-31"
    assert answer("SAE380/100", {})["down"].approval == "outdated: issue of 2020-01-07 exists"
    assert answer("JHA270/47", {"eta": "07/0043"})["down"].approval == "superseded"
    assert answer("ESSVE 45x137", {})["down"].approval is None


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["SGB80/120"], "Did you mean SBG80/120"),
        (["BB08", "--blank", 320, "--width", 600], "there is no BB08"),
        (["BB08", "--blank", 320, "--width", -60], "width must be"),
        (["SBG80/120", "--fv", 0, "--fax", 900], "fv must be"),
        (["SBG80/120", "--fv", 1.9, "--fax", 900], "Is it in kN?"),
        (["SBG80/120", "--fv", "nan", "--fax", 900], "fv must be"),
        (["SBG80/120", "--fv", 1900], "fv and fax go together"),
        (["SBG80/120", "--timber", "C25"], "timber must be"),
        (["SBG80/120", "--gamma-m", 0.13], "gamma_m must be"),
        (["SBG80/120", "--set", "he=-5"], "he must be"),
        (["SBG80/120", "--set", "zmaz=5"], "z_max"),
        (["SBG80/120", "--down", -2], "down must not be negative"),
        (["SBG80/120", "--down", 6500], "Is it in N?"),
        (["SBG80/120", "--bolts", "3xM10"], "bolts must be"),
        (["SBG80/120", "--header", "90"], "header must be width x height"),
        (["SBG80/120", "--header", "90x220", "--support", "concrete"], "timber header"),
        (["SBG80/120", "--anchor-shear", 9], "need a support"),
        (["SBG80/120", "--support", "brick"], "support must be"),
        (["SBG80/120", "--joist", "9/45x220"], "joist must be"),
        (["BSI100/140"], "--variant"),
    ],
)
def test_wrong_input_is_refused_by_name(cli, db, arguments, words):
    run = cli("capacity", *arguments, "--db", db)
    assert (run.code, run.out) == (2, "")
    assert words in run.err
