"""`capacity`: its numbers against calculations by hand, its output, and the macros without hangerdb."""

import json
import math
import subprocess
import sys
from dataclasses import replace
from itertools import pairwise

import pytest
from batch import inputs, results_of

import hangerdb
from hangerdb.warehouse.design import Case, Conditions, capacities

BB08 = {"blank": 320, "width": 60}
DECLARED = {"fv": 1900, "fax": 900}
COMMAND = ["capacity", "BB08", "--blank", 320, "--width", 60, "--nailing", "full", "--fv", 1900, "--fax", 900]
PLAIN_CLIENT = """
import json, sys, duckdb
query = "SELECT direction, r_k_kn FROM capacity('BB08', blank := 320, width := 60, fv := 1900, fax := 900)"
rows = duckdb.connect(sys.argv[1], read_only=True).execute(query).fetchall()
assert not {"hangerdb", "warehouse"} & set(sys.modules)
print(json.dumps(dict(rows)))
"""


def test_the_command_gives_one_object_per_direction(cli, db):
    down, up, lateral, axial = json.loads(cli(*COMMAND, "--json", "--db", db).out)
    assert [one["direction"] for one in (down, up, lateral, axial)] == ["down", "up", "lateral", "axial"]
    assert (round(down["r_k_kn"], 2), round(up["r_k_kn"], 2)) == (24.41, 17.50)
    assert down["r_d_kn"] == pytest.approx(down["r_k_kn"] * 0.8 / 1.3)
    assert (down["status"], down["governing"], down["reason"]) == ("ok", "header nails", None)
    assert (lateral["status"], lateral["lower_bound"], down["lower_bound"]) == ("ok", True, False)
    assert (axial["status"], axial["r_k_kn"]) == ("unavailable", None)
    assert all(one.keys() >= {"name", "clause", "outcome", "detail"} for one in down["requirements"])
    assert "ETA-08/0184" in down["source"]


def test_a_plain_duckdb_client_gets_the_same_from_the_macro(db, tmp_path):
    run = subprocess.run([sys.executable, "-c", PLAIN_CLIENT, db], capture_output=True, check=True, cwd=tmp_path)
    found = json.loads(run.stdout)
    assert (round(found["down"], 2), round(found["up"], 2), found["axial"]) == (24.41, 17.50, None)
    assert found == {one.direction: one.r_k_kn for one in hangerdb.capacity("BB08", **BB08, **DECLARED, db=db)}


def test_the_defaults_the_expiry_and_the_origin_are_printed(cli, db):
    out = cli(*COMMAND, "--db", db).out
    for words in (
        "C24",
        "service class 1",
        "medium term",
        "γ_M = 1.3",
        "expired on 2013-08-31",
        "extract",
        "without --joist",
    ):
        assert words in out


def test_explain_shows_equation_numbers_values_and_tables(cli, db):
    out = cli("capacity", "SBG80/120", "--fv", 2000, "--fax", 1000, "--explain", "--db", db).out
    assert "Eq 1, joist nails" in out
    assert "(n_J + 2) * F_v_J" in out
    assert "(27.8 * 1000)" in out
    assert "<- governs" in out
    assert "page 34" in out
    assert "met: the ETA covers timber" in out


def test_the_numbers_shown_give_the_value_shown(warehouse):
    hangers = warehouse.rows(
        "SELECT row_id, width_max_mm FROM hangers QUALIFY row_number() OVER (PARTITION BY family) < 3"
    )
    given = {"e_J90": 40, "e_H": 50, "e_J0": 30, "h": 300}
    given |= {"R_bolt": 9000, "z_max": 80, "a_bolt": 80, "n_Hb": 4, "y_max": 60, "I_pfl": 2e4}
    kinds = [{"header": "100x400"}, {"bolts": "4xM10"}, {"bolts": "2xM10", "anchor_shear": 9, "anchor_tension": 7}]
    kinds += [{"fixing": "wrap_over"}, {"fastener": "3.75x30 ST"}]
    cases = [Case(*row.values(), None, "full", Conditions(settings=given, **kind)) for row in hangers for kind in kinds]
    found = [one for results in capacities(warehouse, cases, terms=True) for one in results.values()]
    terms = [t for one in found for t in one.terms if t.kind != "force" and t.value_kn and math.isfinite(t.value_kn)]
    assert len({term.formula for term in terms}) > 30
    names = {"sqrt": math.sqrt, "least": min, "greatest": max, "floor": math.floor}
    for term in terms:
        assert eval(term.numbers.replace("^", "**"), names) / 1000 == pytest.approx(term.value_kn, rel=1e-3), term


def test_a_nail_by_eurocode_5(warehouse):
    """4.0x50 through 1.5 mm of steel into C24, as a thick plate: EN 1995-1-1, (8.10), (8.14), (8.15)."""
    d, t_1, f_h, m_y = 4, 48.5, 0.082 * 350 * 4**-0.3, 0.3 * 600 * 4**2.6
    f_ax = 50e-6 * 350**2 * d * 40
    one_hinge = f_h * t_1 * d * (math.sqrt(2 + 4 * m_y / (f_h * d * t_1**2)) - 1)
    f_v = min(f_h * t_1 * d, one_hinge + f_ax / 4, 2.3 * math.sqrt(m_y * f_h * d) + f_ax / 4)
    used = inputs(hangerdb.capacity("BB08", **BB08, fastener="4.0x50", db=warehouse)["down"])
    assert (used["F_v_J"], used["F_ax_H"]) == pytest.approx((f_v, f_ax))


def test_a_thin_plate_where_the_eta_allows_no_other(warehouse):
    f_h, m_y, f_ax = 0.082 * 350 * 4**-0.3, 0.3 * 600 * 4**2.6, 50e-6 * 350**2 * 4 * 40
    f_v = min(0.4 * f_h * 48.5 * 4, 1.15 * math.sqrt(2 * m_y * f_h * 4) + f_ax / 4)
    assert inputs(hangerdb.capacity("SBG80/120", fastener="4.0x50", db=warehouse)["down"])["F_v_J"] == pytest.approx(
        f_v
    )


def test_the_nail_tables_serve_strap_hangers_and_tested_families_only(warehouse):
    calls = [("JHA270/47", "3.75x30"), ("SAE380/47", "3.75x30"), ("SBG80/120", "4.0x50"), ("SBG80/120", "CNA4.0x50")]
    found = [one["down"] for one in results_of(warehouse, [(a, {"fastener": b}) for a, b in calls], terms=True)]
    strap, tested, calculated, published = (next(i for i in one.inputs if i.symbol == "F_v_H") for one in found)
    assert (strap.view, strap.value, tested.value) == ("nail_capacities", 981, 955)
    assert (calculated.view, published.value) == (None, 2200)
    sources = ["nail table of the ETA"] * 2 + ["EN 1995-1-1", "published by Simpson Strong-Tie"]
    assert [one.fastener_source for one in found] == sources


def test_joist_and_header_may_differ(warehouse):
    used = inputs(hangerdb.capacity("BB08", **BB08, **DECLARED, header_fv=1500, header_fax=700, db=warehouse)["down"])
    assert (used["F_v_J"], used["F_v_H"], used["F_ax_H"]) == (1900, 1500, 700)
    used = inputs(hangerdb.capacity("BB08", **BB08, timber="C30", header_timber="C16", db=warehouse)["down"])
    assert used["F_ax_H"] == pytest.approx(50e-6 * 310**2 * 4 * 40)


def test_design_values(warehouse):
    factors = {
        0.6 / 1.3: {"duration": "permanent"},
        0.9 / 1.35: {"duration": "short", "service_class": 2, "gamma_m": 1.35},
        0.55 / 1.3: {"duration": "long", "service_class": 3, "steel": "stainless"},
    }
    found = results_of(warehouse, [("ESSVE 45x137", conditions) for conditions in factors.values()])
    assert [one["down"].r_d_kn / one["down"].r_k_kn for one in found] == pytest.approx(list(factors))


def test_steel_fails_with_its_own_factor(warehouse):
    down = hangerdb.capacity("JHA270/47", gamma_m_steel=1.1, db=warehouse)["down"]
    (steel,) = [term for term in down.terms if term.kind == "steel"]
    assert (steel.value_kn, steel.design_kn) == pytest.approx((2 * 28.5 * 0.9 * 0.33 / 1.1, steel.value_kn / 1.1))


def test_the_forces_on_the_bolts(warehouse):
    down = hangerdb.capacity("BB08", **BB08, bolts="4xM10", settings="z_max=110", down=8, db=warehouse)["down"]
    forces = [term.design_kn for term in down.terms if term.kind == "force"]
    assert forces == pytest.approx([8 / 4, 8 * 28 / (2 * 110)])


def test_the_combined_check_uses_design_values(warehouse):
    result = hangerdb.capacity("ESSVE 45x137", down=7, lateral=1.8, settings="e_J90=50 e_H=60", db=warehouse)
    ratios = 7 / (result["down"].r_k_kn * 0.8 / 1.3), 1.8 / (result["lateral"].r_k_kn * 0.8 / 1.3)
    assert max(ratios) < 1
    assert result.outcome.utilisation == pytest.approx(ratios[0] ** 2 + ratios[1] ** 2)
    assert (result.outcome.verdict, result.outcome.governing[:8]) == ("fails", "combined")
    assert result.outcome.combined_formula == "(F_down / R_down)^2 + (F_lateral / R_lateral)^2"
    assert eval(result.outcome.combined_numbers.replace("^", "**")) == pytest.approx(result.outcome.combined, rel=1e-3)


def test_the_catalogues_worked_example_of_combined_loads(warehouse):
    """Simpson Strong-Tie, BSI 100/140: R_k of 29.7 and 9.8 kN, loads of 12.3 and 4.1 kN."""
    query = "SELECT utilisation(12.3 / (29.7 * 0.8 / 1.3), 0, 4.1 / (9.8 * 0.8 / 1.3), 0, NULL) AS used"
    assert round(warehouse.rows(query)[0]["used"], 2) == 0.92


@pytest.mark.parametrize("series", ["SBG 380", "BSN 380", "SAE 380"])
def test_an_interpolated_value_lies_between_its_neighbours(warehouse, series):
    rows = warehouse.rows(f"FROM form_factors WHERE series = '{series}' AND nailing = 'full' ORDER BY width_mm")
    (hanger,) = warehouse.rows(f"FROM hangers WHERE series = '{series}' AND width_mm ISNULL")
    pairs = list(pairwise(row for row in rows if 52 <= row["width_mm"] <= hanger["width_max_mm"]))
    widths = [
        low["width_mm"] + share * (high["width_mm"] - low["width_mm"]) for low, high in pairs for share in (0, 0.3, 1)
    ]
    cases = [Case(hanger["row_id"], width, None, "full", Conditions(fv=2500, fax=300)) for width in widths]
    found = [one["down"] for one in capacities(warehouse, cases, terms=True)]
    assert len(pairs) > 5
    for (low, high), narrow, between, wide in zip(pairs, found[::3], found[1::3], found[2::3], strict=True):
        assert inputs(between)["k_H1"] == pytest.approx(low["k_h1"] + 0.3 * (high["k_h1"] - low["k_h1"]))
        assert between.interpolated
        assert wide.r_k_kn <= between.r_k_kn <= narrow.r_k_kn


@pytest.mark.parametrize("case_id", ["case_id", "NULL::INTEGER AS case_id", "7 AS case_id", "0 AS other"])
def test_cases_that_share_an_id_are_kept_apart(warehouse, case_id):
    cases = f"""WITH cases AS (
        SELECT {case_id}, hanger_id, nailing, width_mm, joist_width_mm, joist_height_mm, 5 AS down_kn
        FROM (FROM fitting(45, 240) UNION ALL FROM fitting(60, 240)) WHERE hanger_id % 7 = 0
    )"""
    key = "hanger_id, nailing, width_mm"
    found = warehouse.connection.execute(f"{cases} SELECT {key}, down_r_d_kn FROM checks('cases')").fetchall()
    alone = [Case(*row[:3:2], None, row[1], joist_height_mm=240, directions=["down"]) for row in found]
    alone = [replace(case, joist_width_mm=45 if case.width_mm < 55 else 60) for case in alone]
    assert len(found) == warehouse.connection.execute(f"{cases} SELECT count(*) FROM cases").fetchone()[0] > 50
    assert [row[3] for row in found] == [one["down"].r_d_kn for one in capacities(warehouse, alone)]


def test_sql_drops_no_wrong_input(warehouse):
    wrong = [
        "20 AS up",
        "'C14' AS timber_class",
        "MAP {'zmaz': 5} AS settings",
        "MAP {'h_e': -5} AS settings",
        "MAP {'h': 200} AS settings, 300 AS joist_height_mm",
        "'brick' AS support",
        "'brass' AS steel",
        "'3xM10' AS bolts",
        "-5 AS lateral_at_mm",
        "-1 AS up_kn",
        "'nan'::DOUBLE AS up_kn",
    ]
    rows = [f"SELECT 1 AS down_kn, {columns}" for columns in [*wrong, "'C24' AS timber"]] + ["SELECT 0 AS down_kn"]
    hanger = "(SELECT row_id AS hanger_id FROM hangers WHERE name = 'ESSVE 45x137')"
    cases = " UNION ALL BY NAME ".join(f"{row}, {number} AS case_id" for number, row in enumerate(rows))
    found = warehouse.rows(f"WITH cases AS (FROM ({cases}), {hanger}) FROM checks('cases') ORDER BY case_id")
    assert [row["verdict"] for row in found] == ["unavailable"] * len(wrong) + ["ok", "unavailable"]
