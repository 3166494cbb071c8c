"""The 98 model-labelled worked cases, and the values that Simpson Strong-Tie publishes for BSI."""

import csv
import json
import re

import pytest

import hangerdb

TOLERANCE = 1e-3
SAFER_READING = {"C38"}
"""By Eq 12 of ETA-07/0043, shear and withdrawal of ring shank nails interact. The case has that as its alternative."""


def rows(corpus, name):
    with (corpus / "reference" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module", params=["db", "transcript_db"])
def warehouse(request, corpus):
    with hangerdb.Warehouse(request.getfixturevalue(request.param)) as opened:
        yield opened


def newtons(warehouse, direction, hanger, **options):
    """None for a refusal, whether of the capacity or of the size."""
    try:
        result = hangerdb.capacity(hanger, db=warehouse, **options)[direction]
    except hangerdb.UsageError as error:
        return None, str(error)
    return result.r_k_kn and result.r_k_kn * 1000, result.reason


def disagreements(results):
    return {
        case: (expected, found, reason)
        for case, (expected, (found, reason)) in results.items()
        if found != (expected and pytest.approx(expected, rel=TOLERANCE))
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
    results = {}
    for case in rows(corpus, "cases_simpson.csv"):
        hanger, options = simpson_call(case)
        expected = float(case["result_N"]) if case["result_N"] else None
        results[case["id"]] = expected, newtons(warehouse, case["direction"].split()[0], hanger, **options)
    assert len(results) == 53
    assert disagreements(results) == {}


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


def sima_value(warehouse, case, given):
    (name, *_) = warehouse.rows(
        "SELECT name FROM hangers WHERE contains(model, ?) AND flanges IS DISTINCT FROM 'internal' ORDER BY 1",
        [case["product"]],
    )
    result = hangerdb.capacity(
        name["name"],
        nailing="full" if "Green" in given["holes"] else "partial",
        bolts=f"{given['n_bolts']}xM10" if given["n_bolts"] else None,
        duration="medium" if given["duration"] == "characteristic" else given["duration"],
        gamma_m=1,
        db=warehouse,
    )[case["load_case"]]
    value = result.r_k_kn if given["duration"] == "characteristic" else result.r_d_kn
    return value and value * 1000, result.reason


def test_the_cases_of_the_other_etas(corpus, warehouse):
    results = {}
    for case in rows(corpus, "cases_others.csv"):
        given = json.loads(case["inputs"])
        expected = case["alternative_n" if case["case_id"] in SAFER_READING else "result_n"]
        if case["eta"] == "ETA-08/0007":
            found = sima_value(warehouse, case, given)
        else:
            hanger, options = (strap_call if "model" in given else form_factor_call)(case, given)
            direction = {"bolted": "down", "uplift": "up"}.get(word := case["load_case"].split(",")[0], word)
            found = newtons(warehouse, direction, hanger, **options)
        results[case["case_id"]] = float(expected) if expected else None, found
    assert len(results) == 45
    assert disagreements(results) == {}


NAILS = {"CNA4.0x50": {"fv": 2216, "fax": 980}, "CNA4.0x40": {"fv": 1835, "fax": 740}}
"""What the catalogue calculates with. It prints them rounded to 0.1 kN."""
BLANKS = (238, 260, 280, 320, 358, 380, 418, 435, 500)
NO_K_H2 = {"BSI100/90-B", "BSI120/119-B", "BSI140/139-B"}
"""The ETA prints none for their blanks."""
FEWER_JOIST_NAILS = {"BSI48/166", "BSI60/160-B", "BSI73/153-B"}
"""Their published upward values are 6 × F_v. The ETA gives the narrow blank 380 twelve nails in the joist."""


def bsi_ratios(corpus, warehouse):
    """Our value over the published one, by product, nailing and direction; None where we give none."""
    ratios = {}
    for row in rows(corpus, "catalogue_bsi.csv"):
        width, height = map(int, re.findall(r"\d+", row["product"]))
        size = {"blank": min(BLANKS, key=lambda blank: abs(blank - width - 2 * height)), "width": width}
        # The catalogue calls the one nail pattern of the narrow second blank form partial.
        size |= {"variant": "2", "nailing": "full"} if width < 74 else {"variant": "1", "nailing": row["nailing"]}
        if row["direction"] != "lateral":
            found, _ = newtons(warehouse, row["direction"], "BSI", **size, **NAILS[row["fastener"]])
            ratios[row["product"], row["nailing"], row["direction"]] = found and found / float(row["value_kN"]) / 1000
    return ratios


def test_the_published_bsi_values(corpus, db):
    with hangerdb.Warehouse(db) as warehouse:
        ratios = bsi_ratios(corpus, warehouse)
    assert len(ratios) == 92
    assert {key for key, ratio in ratios.items() if ratio is None} == {
        (product, nailing, "up") for product in NO_K_H2 for nailing in ("full", "partial")
    }
    assert {product for (product, *_), ratio in ratios.items() if ratio and ratio > 1.01} == FEWER_JOIST_NAILS
    for direction, least, close in (("down", 0.95, 34), ("up", 0.9, 26)):
        own = [ratio for (*_, load), ratio in ratios.items() if load == direction and ratio]
        assert min(own) >= least
        assert sum(abs(ratio - 1) <= 0.01 for ratio in own) >= close
