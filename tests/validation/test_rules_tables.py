"""The rules for nail counts, tabulated capacities, nail values, straps and every table. Named after their rules."""

import pytest
from made_rows import brief, checked, concluded, findings_in, found_by, misprint, record

from hangerdb.validation.rules import checks, counts, order, straps, timber

DENSITIES = {"C14": 290, "C16": 310, "C18": 320, "C22": 340, "C24": 350, "C30": 380}


def layouts(**k_h2_by_name):
    """Nail layouts named `n12` or `n12b` for their header nails."""
    common = {"family": "NB", "nailing": "full"}
    return [
        record("nail_layouts", **common, series=name, n_h=name.strip("nabc"), k_h2=k_h2)
        for name, k_h2 in k_h2_by_name.items()
    ]


def test_same_nails_differ():
    found = found_by(counts.same_nails_differ, layouts(n66a=206.72, n66b=206.72, n66c=227.17, n46=110))
    assert brief(found, "series") == [("n66c", "k_h2", "suspect", "206.72")]


def test_off_count_curve():
    printed = layouts(**{f"n{n}": f"{n * (n - 1) / 18:.1f}" for n in range(8, 32, 2)})
    misprint(printed[5], k_h2="19.0")
    assert brief(found_by(counts.off_count_curve, printed), "n_h") == [(18, "k_h2", "suspect", "17.0")]


def test_effective_above_count():
    printed = [record("nail_layouts", n_j=n_j, n_j_ef1="9,9", n_j_ef2="8,1") for n_j in (8, 10)]
    assert brief(found_by(checks.effective_above_count, printed), "n_j") == [(8, "n_j_ef2", "suspect", "8")]


def durations(characteristic=35.26):
    k_mod = {None: 1, "permanent": 0.6, "long": 0.7, "medium": 0.8, "short": 0.9, "instantaneous": 1.1}
    common = {"model": "A", "direction": "down"}
    return {
        name: record("tabulated_capacities", **common, duration=name, value_kn=f"{factor * characteristic:.2f}")
        for name, factor in k_mod.items()
    }


@pytest.mark.parametrize("duration", [None, "permanent", "instantaneous"])
def test_k_mod_mismatch(duration):
    printed = durations()
    assert found_by(timber.k_mod_mismatch, printed) == []
    was = misprint(printed[duration], value_kn=f"{float(printed[duration].fields['value_kn'].text) + 0.1:.2f}")
    assert brief(found_by(timber.k_mod_mismatch, printed), "duration") == [(duration, "value_kn", "suspect", was)]


def test_of_two_durations_that_disagree_both_are_doubted():
    printed = [row for name, row in durations().items() if name in (None, "long")]
    misprint(printed[1], value_kn="29.68")
    assert len(found_by(timber.k_mod_mismatch, printed)) == 2


def test_more_with_fewer_fasteners():
    printed = [
        record("tabulated_capacities", model=model, direction="down", n_nails=nails, n_bolts=4, value_kn=value)
        for model, nails, value in (
            ("U1", 6, 20.18),
            ("U2", 8, 27.72),
            ("U3", 10, 23.95),
            ("U4", 12, 24.5),
            ("P", 6, 30),
        )
    ]
    assert brief(found_by(order.more_with_fewer_fasteners, printed), "model") == [("U2", "value_kn", "suspect", "24.5")]


def nail_values(f_ax=lambda density: 20e-6 * density**2 * 4 * 48):
    """Withdrawal by EN 1995-1-1, (8.25)."""
    return {
        name: record("nail_capacities", nail="4.0x50", timber=name, density_kg_m3=rho, f_ax_n=round(f_ax(rho)))
        for name, rho in DENSITIES.items()
    }


@pytest.mark.parametrize("grade", ["C14", "C22", "C30"])
def test_off_density_curve(grade):
    printed = nail_values()
    assert found_by(timber.off_density_curve, printed) == []
    was = int(printed[grade].fields["f_ax_n"].text)
    misprint(printed[grade], f_ax_n=was + 20)
    ((row, _, finding),) = found_by(timber.off_density_curve, printed)
    assert (row.get("timber"), int(finding.suggestion)) == (grade, pytest.approx(was, abs=1))


def test_same_at_every_density():
    found = found_by(timber.same_at_every_density, nail_values(lambda _: 473))
    assert [row.get("timber") for row, _, _ in found] == ["C14", "C16", "C18", "C22"]


def test_fire_out_of_order():
    printed = {
        (blank, width): record("fire_capacities", blank_mm=blank, width_mm=width, value_kn=(blank - width) / 50)
        for blank in range(400, 800, 80)
        for width in (100, 120, 140)
    }
    assert found_by(order.fire_out_of_order, printed) == []
    misprint(printed[560, 100], value_kn=19.2)
    assert brief(found_by(order.fire_out_of_order, printed), "blank_mm") == [(560, "value_kn", "suspect", None)]


def strap_models():
    common = {"family": "NS", "t_mm": 0.9, "seat_mm": 50, "l_mm": 25, "s_mm": 22, "k_ef": 1.1}
    return {
        width: record(
            "strap_parameters",
            **common | {"model": f"NS{width}", "width_mm": width, "height_mm": 280 - width / 2},
            **{"c_mm": 145 - width / 2, "l_eff_mm": 55 + min(30, width / 2), "b_eff_mm": 80 - width / 4},
        )
        for width in (38, 44, 50, 63, 75)
    }


@pytest.mark.parametrize(
    ("rule", "field", "text", "suggestion"),
    [
        (straps.strap_differs, "k_ef", "1.7", "1.1"),
        (straps.strap_differs, "t_mm", "1.9", "0.9"),
        (straps.strap_differs, "c_mm", "128", "120"),
        (straps.strap_bearing, "l_eff_mm", "90", "80"),
        (straps.strap_bearing, "b_eff_mm", "79", None),
    ],
)
def test_strap_differs_and_strap_bearing(rule, field, text, suggestion):
    printed = strap_models()
    assert {finding.rule for _, _, finding in findings_in(checked(printed))} == {"size_not_listed"}
    misprint(printed[50], **{field: text})
    assert brief(found_by(rule, printed)) == [(50, field, "suspect", suggestion)]


def test_out_of_limits():
    rows = concluded([record("form_factors", width_mm=width, k_h1=k) for width, k in ((40, "34,3"), (42, "3430"))])
    assert brief(findings_in(rows, "out_of_limits")) == [(42, "k_h1", "suspect", None)]


def test_a_word_outside_its_choices_is_missing():
    ((row, name, finding),) = findings_in(concluded([record("form_factors", nailing="half")]))
    assert (row.get(name), finding.rule, finding.status, finding.printed) == (None, "out_of_limits", "missing", "half")


def test_empty_cell():
    rows = concluded([record("tabulated_capacities", model="A", value_kn="")])
    assert sorted(brief(findings_in(rows, "empty_cell"), "model")) == [
        ("A", "direction", "missing", None),
        ("A", "value_kn", "missing", None),
    ]


def test_duplicate_key():
    rows = concluded([record("form_factors", width_mm=40, k_h1=k_h1, k_h2=5) for k_h1 in (12, 14)])
    assert brief(findings_in(rows)) == [(40, "k_h1", "suspect", None)] * 2
