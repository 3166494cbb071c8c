"""The 98 model-labelled worked cases, and the values that Simpson Strong-Tie publishes for BSI."""

import csv
import json
import re
from statistics import median

import pytest
from batch import case_of

import hangerdb
from hangerdb.warehouse.design import capacities

TOLERANCE = 1e-3
BOUNDED = ("C52", "C53")
"""The cases refuse these for want of a narrow size's k_H,1 and of the drawings. Both have a lower bound."""
SAFER_READING = {"C38"}
"""By Eq 12 of ETA-07/0043, shear and withdrawal of ring shank nails interact. The case has that as its alternative."""


def rows(corpus, name):
    with (corpus / "reference" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module", params=["db", "transcript_db"])
def warehouse(request, corpus):
    with hangerdb.Warehouse(request.getfixturevalue(request.param)) as opened:
        yield opened


def newtons(warehouse, calls, value="r_k_kn"):
    """For each key and (direction, hanger, options): the capacity, or None for a refusal; and the reason."""
    cases, found = {}, {}
    for key, (_, hanger, options) in calls.items():
        try:
            cases[key] = case_of(warehouse, hanger, **options)
        except hangerdb.UsageError as error:
            found[key] = None, str(error)
    for key, results in zip(cases, capacities(warehouse, list(cases.values())), strict=True):
        result = results[calls[key][0]]
        found[key] = getattr(result, value) and getattr(result, value) * 1000, result.reason
    return found


def disagreements(expected, found):
    return {
        case: (value, *found[case])
        for case, value in expected.items()
        if found[case][0] != (value and pytest.approx(value, rel=TOLERANCE))
    }


def simpson_call(case):
    """The case as the arguments of `capacity`."""
    family, variant, fastener = case["family"], case["variant"], case["fastener"]
    inputs = dict(re.findall(r"(\w+)=([\d.]+)", case["user_inputs"]))
    options = {
        "nailing": "partial" if case["nailing"] == "partial" else "full",
        "timber": inputs.pop("rho_k", "C24"),
        "fire": "R30" in case["direction"],
        "fixing": "wrap_over" if "wrap over" in case["nailing"] else "face_fix",
        "underslung": "under slung" in case["nailing"],
    }
    if case["R_lat_N"]:
        options |= {"fv": case["R_lat_N"], "fax": case["R_ax_N"]}
    if size := re.search(r"\d\.\d+x\d+", fastener):
        options["fastener"] = size[0]
    if "skew" in case["nailing"]:  # The nails of joist and header differ, and both are in the ETA's own tables.
        options |= {"fastener": "3.75x75", "fv": None, "fax": None}
    if bolts := re.match(r"(\d) (M\d+ )?bolts", fastener):
        options["bolts"] = f"{bolts[1]}x{bolts[2] or 'M10'}"
    options["settings"] = {key: value for key, value in inputs.items() if key not in ("B", "n_b", "bolts", "n_bolt")}
    if family == "HGUS":
        return f"HGUS {variant}", options
    if variant.startswith((family[:3], "JHR")):
        return variant, options | ({"width": float(case["width_mm"])} if family == "MF" else {})
    size = {"blank": float(case["blank_mm"] or 0) or None, "width": float(case["width_mm"])}
    if variant.startswith("H="):
        size["height"] = float(variant[2:])
    elif variant.startswith("model") or variant.endswith("mm"):
        size["variant"] = variant
    return family, options | size


def test_the_cases_of_eta_06_0270(corpus, warehouse):
    cases = {case["id"]: case for case in rows(corpus, "cases_simpson.csv")}
    found = newtons(
        warehouse, {key: (case["direction"].split()[0], *simpson_call(case)) for key, case in cases.items()}
    )
    expected = {key: float(case["result_N"]) if case["result_N"] else None for key, case in cases.items()}
    assert len(expected) == 53
    assert all(found[key][0] and expected.pop(key) is None for key in BOUNDED)
    assert disagreements(expected, found) == {}


def form_factor_call(case, given):
    options = {"flanges": given["flanges"], "blank": given["blank_mm"], "width": given["width_mm"]}
    options |= {"nailing": given["nailing"], "fv": given["F_v_J_N"], "fax": given["F_ax_J_N"]}
    options |= {"header_fv": given.get("F_v_H_N"), "header_fax": given.get("F_ax_H_N")}
    options["settings"] = {key: given[key] for key in ("e_J90_mm", "e_H_mm", "z_max_mm") if key in given}
    if "n_bolt" in given:
        options["bolts"] = f"{given['n_bolt']}xM{given['d_bolt_mm']}"
    return "BB08" if case["product"].startswith("BB") else "ESSVE", options


def strap_call(case, given):
    return given["model"], {
        "eta": case["eta"],
        "timber": given["grade"],
        "fastener": given["joist_nail"],
        "header_fastener": given["header_nail"],
        "fixing": "wrap_over" if given["top_nails_total"] else "face_fix",
        "underslung": given["underslung"],
    }


def sima_call(warehouse, case, given):
    (name, *_) = warehouse.rows(
        "SELECT name FROM hangers WHERE contains(model, ?) AND flanges IS DISTINCT FROM 'internal' ORDER BY 1",
        [case["product"]],
    )
    return name["name"], {
        "nailing": "full" if "Green" in given["holes"] else "partial",
        "bolts": f"{given['n_bolts']}xM10" if given["n_bolts"] else None,
        "duration": "medium" if given["duration"] == "characteristic" else given["duration"],
        "gamma_m": 1,
    }


def test_the_cases_of_the_other_etas(corpus, warehouse):
    expected, characteristic, with_k_mod = {}, {}, {}
    for case in rows(corpus, "cases_others.csv"):
        given, key = json.loads(case["inputs"]), case["case_id"]
        value = case["alternative_n" if key in SAFER_READING else "result_n"]
        expected[key] = float(value) if value else None
        direction = {"bolted": "down", "uplift": "up"}.get(word := case["load_case"].split(",")[0], word)
        if case["eta"] == "ETA-08/0007":
            calls = characteristic if given["duration"] == "characteristic" else with_k_mod
            calls[key] = direction, *sima_call(warehouse, case, given)
        else:
            characteristic[key] = direction, *(strap_call if "model" in given else form_factor_call)(case, given)
    assert len(expected) == 45
    assert disagreements(expected, newtons(warehouse, characteristic) | newtons(warehouse, with_k_mod, "r_d_kn")) == {}


NAILS = {"CNA4.0x50": {"fv": 2216, "fax": 980}, "CNA4.0x40": {"fv": 1835, "fax": 740}}
"""What the catalogue calculates with. It prints them rounded to 0.1 kN."""
BLANKS = (238, 260, 280, 320, 358, 380, 418, 435, 500)
NO_K_H2 = {"BSI100/90-B", "BSI120/119-B", "BSI140/139-B"}
"""The ETA prints none for their blanks."""


def bsi_ratios(corpus, warehouse):
    """Our value over the published one, by product, nailing and direction; None where we give none."""
    calls, published = {}, {}
    for row in rows(corpus, "catalogue_bsi.csv"):
        width, height = map(int, re.findall(r"\d+", row["product"]))
        size = {"blank": min(BLANKS, key=lambda blank: abs(blank - width - 2 * height)), "width": width}
        options = size | {"variant": "2" if width < 74 else "1", "nailing": row["nailing"], "fastener": row["fastener"]}
        key = row["product"], row["nailing"], row["direction"]
        calls[key], published[key] = (row["direction"], "BSI", options | NAILS[row["fastener"]]), float(row["value_kN"])
    return {key: found and found / published[key] / 1000 for key, (found, _) in newtons(warehouse, calls).items()}


def test_the_published_bsi_values(corpus, db):
    with hangerdb.Warehouse(db) as warehouse:
        ratios = bsi_ratios(corpus, warehouse)
    assert len(ratios) == 138
    assert {key for key, ratio in ratios.items() if ratio is None} == {
        (product, nailing, "up") for product in NO_K_H2 for nailing in ("full", "partial")
    }
    assert max(ratio for ratio in ratios.values() if ratio) <= 1.01
    own = {
        load: [ratio for key, ratio in ratios.items() if key[2] == load and ratio] for load in ("down", "up", "lateral")
    }
    for direction, least, close in (("down", 0.95, 36), ("up", 0.9, 29)):
        assert min(own[direction]) >= least
        assert sum(abs(ratio - 1) <= 0.01 for ratio in own[direction]) >= close
    assert median(own["lateral"]) > 0.45
