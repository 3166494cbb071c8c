"""Each ETA's conditions of use, and inputs that are refused."""

import pytest

import hangerdb

BB08 = {"blank": 320, "width": 60}
LATERAL = {"settings": "e_J90=50 e_H=60"}


@pytest.mark.parametrize(
    ("name", "options", "direction", "words"),
    [
        ("BB08", BB08 | LATERAL | {"nailing": "partial"}, "lateral", "needs full nailing"),
        ("BB08", BB08 | {"joist": "56x200"}, "down", "57 to 60 mm wide"),
        ("BB08", BB08 | {"joist": "61x200"}, "down", "57 to 60 mm wide"),
        ("BB08", BB08 | {"service_class": 3, "steel": "stainless"}, "down", "does not allow service class 3"),
        ("BB08", BB08 | {"bolts": "4xM10"}, "down", "z_max"),
        ("BB08", BB08 | {"fastener": "3.75x30 ST"}, "down", "only these fasteners"),
        ("ESSVE 45x137", {"service_class": 3}, "down", "z350 or stainless"),
        ("ESSVE 45x137", {"fastener": "4.0x60"}, "down", "would come out"),
        ("ESSVE 45x137", {"joist": "45x95"}, "down", "reach above the joist"),
        ("SBG60/130", {"fastener": "4.0x50"}, "down", "l + 4d = 66 mm"),
        ("SBG80/120", {}, "up", "h_e"),
        ("SBG80/120", {"fastener": "5.0x40 screw"}, "down", "declared values"),
        ("BSD100/200", LATERAL, "lateral", "I_pH"),
        ("BSI", {"blank": 380, "width": 100, "variant": "1", "bolts": "2xM10"}, "down", "timber-to-timber"),
        ("BSI", {"blank": 380, "width": 60, "nailing": "partial"}, "down", "only full nailing"),
        ("JHA270/47", {"nailing": "partial"}, "down", "only full nailing"),
        ("THA44", {"eta": "07/0043"}, "down", "B_eff"),
        ("212321", {}, "up", "partial nailing only"),
        ("212377", {}, "down", "only partial nailing"),
        ("212321", {"fv": 1500, "fax": 998}, "down", "at least F_v,Rk = 1885"),
        ("GLE", {"blank": 380, "width": 110, "variant": "4 mm", "fire": True}, "down", "needs R_fire"),
        ("GSE", {"blank": 500, "width": 120, "variant": "2.5 mm", "fire": True}, "down", "in fire"),
    ],
)
def test_what_an_eta_does_not_allow_or_give_is_unavailable(warehouse, name, options, direction, words):
    result = hangerdb.capacity(name, db=warehouse, **options)[direction]
    assert (result.status, result.r_k_kn, result.r_d_kn) == ("unavailable", None, None)
    assert words in result.reason


def test_a_missing_input_stops_one_direction_until_it_is_set(warehouse):
    without = hangerdb.capacity("SBG80/120", db=warehouse)
    assert (without["down"].status, without["up"].missing) == ("ok", ["h", "h_e"])
    up = hangerdb.capacity("SBG80/120", joist="80x200", settings=["h_e=90"], fv=3000, fax=3000, db=warehouse)["up"]
    assert (up.governing, up.r_k_kn) == ("splitting", pytest.approx(7 * 80 * (90 / (1 - 90 / 200)) ** 0.5 / 1000))


def test_a_set_value_does_not_overrule_the_eta(warehouse):
    plain, other = (hangerdb.capacity("SBG80/120", settings=s, db=warehouse)["down"] for s in ({}, {"n_J": 100}))
    assert other.r_k_kn == plain.r_k_kn
    assert any("not used" in note for note in other.notes)


@pytest.mark.parametrize(("name", "cap"), [("ESSVE 45x137", 460), ("SBG80/120", 460), ("212321", 350)])
def test_the_density_is_capped(warehouse, name, cap):
    below, at, above = (hangerdb.capacity(name, timber=cap + more, db=warehouse)["down"] for more in (-20, 0, 100))
    assert below.r_k_kn < at.r_k_kn == above.r_k_kn
    assert any(f"taken as {cap}" in note for note in above.notes)


def test_essve_takes_the_lateral_load_at_least_a_fifth_of_its_height_above_the_nails(warehouse):
    def joist_term(e_j90):
        lateral = hangerdb.capacity("ESSVE 45x137", settings={"e_J90": e_j90, "e_H": 0}, db=warehouse)["lateral"]
        return lateral.terms[0].value_kn

    assert joist_term(0) == pytest.approx(joist_term(0.2 * 137))
    assert joist_term(40) < joist_term(0)


def test_a_suspect_value_flags_only_what_it_goes_into(warehouse):
    result = hangerdb.capacity("ESSVE", blank=380, width=60, flanges="internal", db=warehouse)
    assert (result["down"].status, result["up"].status) == ("ok", "flagged")
    assert "k_H2 is suspect" in result["up"].reason


def test_a_superseded_issue_is_named(warehouse):
    assert any("superseded" in note for note in hangerdb.capacity("JHA270/47", eta="07/0043", db=warehouse).notes)


def test_fire_takes_the_lower_value_between_two_widths(warehouse):
    down = hangerdb.capacity("GSE", blank=500, width=130, variant="4 mm", fire=True, db=warehouse)["down"]
    assert (down.r_k_kn, down.r_d_kn) == (2.52, 2.52)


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
        (["BSI100/140"], "--variant"),
    ],
)
def test_wrong_input_is_refused_by_name(cli, db, arguments, words):
    run = cli("capacity", *arguments, "--db", db)
    assert (run.code, run.out) == (2, "")
    assert words in run.err
