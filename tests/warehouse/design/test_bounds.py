"""The lower bounds: no nail group that meets their premise carries less, and measured geometry takes their place."""

import math
import random
from statistics import fmean

import pytest
from batch import inputs, results_of

NAIL = {"fv": 2000, "fax": 900}
PITCH = 14


def row_of_holes(rng, count, low, high, pitch=PITCH):
    """Random heights at least a pitch apart. Often they are packed against one end, which is the worst."""
    room = high - low - (count - 1) * pitch
    gaps = sorted(rng.choice([0, 0, room, rng.uniform(0, room)]) for _ in range(count))
    return [low + gap + number * pitch for number, gap in enumerate(gaps)]


def lateral_by_eq_6_and_7(rng, width, height, zone, n_h, n_j, at_bend, internal, load_at):
    """The capacity in kN of one random hanger."""
    joist = row_of_holes(rng, n_j // 2, height - zone, height)
    holes = []
    for count in (at_bend // 2, (n_h - at_bend) // 2):
        x = rng.choice([0, rng.uniform(0, width / 2)]) if internal else width / 2 + rng.choice([0, rng.uniform(0, 60)])
        holes += [(side * x, z) for z in row_of_holes(rng, count, height - zone, height) for side in (1, -1)]
    centre, heights = fmean(z for _, z in holes), [z for _, z in holes]
    moment = sum(x**2 + (z - centre) ** 2 for x, z in holes)
    e_h, e_j = abs(load_at - centre), abs(load_at - fmean(joist))
    high, wide = max(heights) - min(heights), 2 * max(x for x, _ in holes)
    in_joist = n_j * 2000 / math.hypot(2 * e_j / width, 2000 / 900)
    return min(in_joist, 2000 / math.hypot(1 / n_h + e_h * high / (2 * moment), e_h * wide / (2 * moment))) / 1000


def test_no_nail_group_within_the_premise_carries_less_than_the_bound(warehouse):
    """From Annex D: name, options, B, H, least height of the blank, n_H, n_J, partial n_H, internal."""
    hangers = [
        ("BSD100/200", {}, 100, 200, 200, 36, 18, 18, False),
        ("BSDI100/120", {}, 100, 120, 120, 20, 10, 10, True),
        ("BSN", {"blank": 380, "width": 60}, 60, 160, 139.5, 24, 12, 12, False),
        ("BSN", {"blank": 238, "width": 56}, 56, 91, 89, 14, 8, 8, False),
        ("BSI", {"blank": 500, "width": 100, "variant": "1"}, 100, 200, 180, 30, 16, 16, True),
    ]
    loaded = [(*hanger, at) for hanger in hangers for at in (0, 70, hanger[3], 400)]
    found = results_of(warehouse, [(name, NAIL | options | {"lateral_at": at}) for name, options, *_, at in loaded])
    rng = random.Random(1)
    for (_, _, *geometry), result in zip(loaded, found, strict=True):
        least = min(lateral_by_eq_6_and_7(rng, *geometry) for _ in range(300))
        assert least / 3 < result["lateral"].r_k_kn <= least * (1 + 1e-9)
        assert result["lateral"].lower_bound


def test_no_row_within_the_premise_carries_less_by_eq_8(warehouse):
    """SBG with the blank 380, 80 mm wide: 150 mm high, and six nails in each flange under partial nailing."""
    options = NAIL | {"blank": 380, "width": 80, "nailing": "partial"}
    packed, derived = (
        one["lateral"] for one in results_of(warehouse, [("SBG", options | {"settings": s}) for s in ("pitch=14", {})])
    )
    rng = random.Random(2)

    def eq_8(pitch):
        row = row_of_holes(rng, 6, 10, 150, pitch)
        y = [z - fmean(row) for z in row]
        return 6 * 2 / (1 + 12 * (150 - fmean(row)) * max(map(abs, y)) / (2 * sum(one**2 for one in y)))

    least = min(eq_8(14) for _ in range(2000))
    assert 0.8 * least < packed.r_k_kn <= least
    # Six and three holes at this pitch, 25 mm apart and level at one end, have the printed I_p,fl of 10,200.
    pitch = math.sqrt((10_200 - 2 * 25**2) / (17.5 + 2 + 2 * 1.5**2))
    assert f"{pitch:.3g} mm in the flanges" in derived.premise
    assert packed.r_k_kn < derived.r_k_kn <= min(eq_8(pitch) for _ in range(2000))


@pytest.fixture(scope="module")
def found(warehouse):
    gse = NAIL | {"blank": 600, "width": 100, "variant": "4 mm"}
    calls = {
        "at the hanger's top": ("ESSVE 45x137", NAIL),
        "at the joist's top": ("ESSVE 45x137", NAIL | {"joist": "45x220"}),
        "at 220": ("ESSVE 45x137", NAIL | {"joist": "45x300", "lateral_at": 220}),
        "one eccentricity": ("ESSVE 45x137", NAIL | {"settings": "e_J90=300"}),
        "both": ("ESSVE 45x137", NAIL | {"settings": "e_J90=50 e_H=60"}),
        "wider pitch": ("ESSVE 45x137", NAIL | {"settings": "pitch=20"}),
        "SBG": ("SBG80/120", NAIL | {"joist": "80x140"}),
        "SBG alone": ("SBG80/120", NAIL),
        "seat": ("GSE", gse | {"settings": "seat=90"}),
        "no seat": ("GSE", gse),
        "half": ("GSE", gse | {"nailing": "partial"}),
        "narrow": ("SAE", NAIL | {"blank": 380, "width": 47, "nailing": "partial"}),
        "next wider": ("SAE", NAIL | {"blank": 380, "width": 66, "nailing": "partial"}),
    }
    return dict(zip(calls, results_of(warehouse, calls.values(), terms=True), strict=True))


def test_the_lateral_load_acts_at_the_top_of_the_joist_unless_told(found):
    hanger, joist, told = (found[key]["lateral"] for key in ("at the hanger's top", "at the joist's top", "at 220"))
    assert hanger.r_k_kn > joist.r_k_kn == told.r_k_kn
    assert inputs(joist)["e_J90"] == pytest.approx(220 - (137 - 110 + 1.5 * PITCH))
    assert [any("top of the hanger" in note for note in one.notes) for one in (hanger, joist)] == [True, False]


def test_a_bound_names_its_premise_and_what_would_raise_it(found):
    bound, raised, exact = (found[key]["lateral"] for key in ("at the hanger's top", "wider pitch", "both"))
    assert "14 mm apart" in bound.premise
    assert bound.raised_by == ["pitch"]
    assert raised.raised_by == ["e_H", "e_J90"]
    assert {one.symbol for one in bound.inputs if one.status == "bound"} == {"e_H", "e_J90"}
    assert raised.r_k_kn > bound.r_k_kn
    assert (exact.lower_bound, exact.premise, exact.raised_by) == (False, None, [])


def test_one_set_eccentricity_moves_the_load_for_the_other(found):
    assert inputs(found["one eccentricity"]["lateral"])["e_H"] > 300


def test_uplift_and_axial_load_of_sbg(found):
    """The upper nail is 8 mm below the top, and ten header nails stand next to the bends."""
    assert found["SBG"]["up"].r_k_kn == pytest.approx(7 * 80 * math.sqrt(112 / (1 - 112 / 140)) / 1000)
    assert found["SBG"]["axial"].r_k_kn == pytest.approx(10 * 0.9)
    assert found["SBG alone"]["up"].r_k_kn < found["SBG"]["up"].r_k_kn
    assert "h" in found["SBG alone"]["up"].raised_by


def test_the_depth_of_the_seat_is_asked_for(found):
    assert found["no seat"]["lateral"].missing == ["seat"]
    assert inputs(found["seat"]["lateral"])["e_J0"] == 90


def test_partial_nailing_has_half_the_nails_where_no_counts_are_printed(found):
    down = found["half"]["down"]
    assert (down.n_h, down.n_j, down.lower_bound, down.status) == (19, 10, True, "ok")


def test_a_narrow_size_takes_the_form_factor_of_the_next_wider(found):
    narrow, wider = found["narrow"]["down"], found["next wider"]["down"]
    assert (narrow.r_k_kn, narrow.lower_bound, wider.lower_bound) == (wider.r_k_kn, True, False)
