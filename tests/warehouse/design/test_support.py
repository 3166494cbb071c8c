"""The header and the anchors, against calculations by hand."""

import math

import pytest
from batch import outcomes_of, requirement, results_of

import hangerdb

ESSVE = "ESSVE 45x137"
MEDIUM = 0.8 / 1.3
BB08 = {"blank": 320, "width": 60, "fv": 1900, "fax": 900}
ANCHORS = BB08 | {"bolts": "4xM10", "anchor_shear": 3, "anchor_tension": 2, "settings": "z_max=112"}


def splitting_kn(b, h, h_e):
    """The design value of EN 1995-1-1, (8.4)."""
    return 14 * b * math.sqrt(h_e / (1 - h_e / h)) / 1000 * MEDIUM


def test_the_hanger_must_fit_the_header(warehouse):
    expected = [
        ({"header": "90x95"}, "header_height", "violated"),
        ({"header": "90x140"}, "header_height", "not_checked"),
        ({"header": "90x170", "joist": "45x195"}, "header_height", "violated"),
        ({"header": "90x170", "joist": "45x195", "joist_below": -25}, "header_height", "met"),
        ({"header": "90x170", "joist": "45x195", "joist_below": -60}, "header_height", "violated"),
        ({"header": "90x220", "joist": "45x195", "joist_below": 30}, "header_height", "violated"),
        ({"header": "36x220", "fastener": "4.0x40"}, "header_width", "violated"),
        ({"header": "36x220"}, "header_width", "met"),
        ({"header": "45x220"}, "opposite_hangers", "not_checked"),
        ({"header": "2/45x220"}, "plies", "not_checked"),
    ]
    found = results_of(warehouse, [(ESSVE, options) for options, *_ in expected])
    for (options, name, outcome), one in zip(expected, found, strict=True):
        status = "unavailable" if outcome == "violated" else "ok"
        assert (requirement(one["down"], name).outcome, one["down"].status) == (outcome, status), options


def test_splitting_and_the_moment_on_the_header(warehouse):
    """The seat lies 45 mm above the header's underside, and 195 mm below its top."""
    options = {"joist": "45x195", "down": 5, "settings": "z_top=125 z_low=60"}
    calls = [(ESSVE, options | {"header": header}) for header in ("90x240", "2/45x240")]
    solid, plies = results_of(warehouse, calls, terms=True)
    down, up, one_ply = (
        next(t for t in one.terms if t.kind == "header") for one in (solid["down"], solid["up"], plies["down"])
    )
    assert down.design_kn == pytest.approx(splitting_kn(90, 240, 45 + 125))
    assert up.design_kn == pytest.approx(splitting_kn(90, 240, 195 - 60))
    assert one_ply.design_kn == pytest.approx(down.design_kn / 2)
    assert solid["down"].header_moment_knm == pytest.approx(5 * (0.045 + 0.030))


def test_splitting_fails_only_on_what_is_known(warehouse):
    """With the top nail 125 mm above the seat, the header takes 7.2 kN, or twice that at midspan."""
    members = {"joist": "45x195", "header": "45x195", "fv": 4000, "fax": 4000}
    resistance = splitting_kn(45, 195, 125)
    expected = [
        (4, "", "ok"),
        (resistance * 0.99, "", "flagged"),
        (resistance * 3, "", "flagged"),
        (resistance * 0.99, "z_top=125", "ok"),
        (resistance * 1.5, "z_top=125", "flagged"),
        (resistance * 1.5, "z_top=125 k_v=0.6", "ok"),
        (resistance * 1.5, "z_top=125 k_v=1", "fails"),
        (resistance * 2.1, "z_top=125", "fails"),
    ]
    found = outcomes_of(warehouse, [(ESSVE, members | {"down": load, "settings": s}) for load, s, _ in expected])
    assert [one.verdict for one in found] == [verdict for *_, verdict in expected]
    assert (found[-2].utilisation, found[-2].governing) == (pytest.approx(1.5), "down: splitting of the header")
    assert requirement(found[1], "header_splitting").needs == "z_top"


def test_anchors_limit_the_design_value(warehouse):
    """Of each kN, one of four bolts has 1/4 in shear, and the upper two 28 / (2 × 112) = 1/8 in tension."""
    shear, tension = 1 / 4 / 3, 1 / 8 / 2
    concrete, steel = (shear**1.5 + tension**1.5) ** (-2 / 3), 1 / (shear + tension / 1.4)
    calls = [("BB08", ANCHORS | {"support": support}) for support in ("concrete", "steel", None)]
    found = [one["down"] for one in results_of(warehouse, calls)]
    assert [one.r_d_kn for one in found] == pytest.approx([concrete, steel, min(concrete, steel)])
    assert {one.r_k_kn for one in found} == {19.8}
    holds, fails = outcomes_of(warehouse, [("BB08", ANCHORS | {"support": "steel", "down": load}) for load in (7, 8)])
    assert [(one.verdict, requirement(one, "anchors").outcome) for one in (holds, fails)] == [
        ("ok", "met"),
        ("fails", "violated"),
    ]
    assert (holds.anchor_shear_kn, holds.anchor_tension_kn) == pytest.approx((7 / 4, 7 / 8))


def test_a_support_alone_takes_the_fewest_bolts_and_bounds_the_lever_arm(warehouse):
    on_concrete = {"support": "concrete"}
    calls = [
        (ESSVE, on_concrete),
        ("SIMA 320-90 U 80x120", on_concrete),
        ("JHR34462", on_concrete),
        ("SAE380/100", on_concrete),
    ]
    calls += [("SAE380/100", on_concrete | {"anchor_shear": 9, "anchor_tension": 6})]
    calls += [("GLE", on_concrete | {"blank": 380, "width": 100, "variant": "4 mm"})]
    essve, sima, jhr, sae, unknown, gle = (one["down"] for one in results_of(warehouse, calls))
    assert [one.header_fastener for one in (essve, sima, jhr, sae)] == ["2xM10", "4xM10", "4xM12", "2xM10"]
    assert (gle.header_fastener, gle.status) == ("2xM12", "ok")
    assert essve.anchor_tension_kn == pytest.approx(essve.r_d_kn * 30 / (2 * (137 - 110 + 1.2 * 10)))
    assert (essve.status, essve.raised_by) == ("ok", ["z_max"])
    assert (sae.status, sae.anchor_tension_kn) == ("ok", None)
    assert (unknown.status, requirement(unknown, "anchors").needs) == ("flagged", "seat")


def test_the_command_puts_the_anchor_forces_first(cli, db):
    out = cli("capacity", ESSVE, "--support", "concrete", "--down", 4, "--set", "z_max=120", "--db", db).out
    assert out.index("each has 2.00 kN of shear. The outer two have 0.50 kN of tension") < out.index("r_k_kn")


@pytest.mark.parametrize(
    ("text", "size", "plies"),
    [
        ("2/45x220", (90, 220), 2),
        ("2x45x220", (90, 220), 2),
        ("3 no. 38 x 184", (114, 184), 3),
        ("6/20 cm", (60, 200), 1),
    ],
)
def test_a_built_up_joist(text, size, plies):
    joist = hangerdb.warehouse.design.demand.joist_of(text)
    assert (joist, joist.plies) == (size, plies)
