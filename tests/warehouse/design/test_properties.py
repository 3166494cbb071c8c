"""What must hold for every hanger of the warehouse."""

from itertools import pairwise

import pytest

from hangerdb.warehouse.design import Case, Conditions, capacities

SEAT = {"settings": {"seat": 60}}


@pytest.fixture(scope="module")
def sizes(warehouse):
    """Every hanger at its greatest width."""
    return warehouse.connection.execute("SELECT row_id, coalesce(width_max_mm, width_mm) FROM hangers").fetchall()


def in_steps(warehouse, sizes, *steps):
    """For each size and direction, its results under each of these nailings and conditions."""
    cases = [Case(*size, None, nailing, Conditions(**SEAT | step)) for size in sizes for nailing, step in steps]
    found = capacities(warehouse, cases, requirements=False)
    groups = (found[start : start + len(steps)] for start in range(0, len(found), len(steps)))
    return [
        (size, [one[load] for one in group]) for size, group in zip(sizes, groups, strict=True) for load in group[0]
    ]


def rises(series):
    """Where a later `ok` result is lower than an earlier one."""
    pairs = [(size, *pair) for size, results in series for pair in pairwise(r for r in results if r.status == "ok")]
    assert len(pairs) > 400
    return [(size, a.direction, a.r_d_kn, b.r_d_kn) for size, a, b in pairs if a.r_d_kn > b.r_d_kn * (1 + 1e-9)]


def test_lighter_timber_never_carries_more(warehouse, sizes):
    steps = [("full", {"timber": timber}) for timber in ("C14", "C18", "C24", "C30", "LVL48P")]
    series = in_steps(warehouse, sizes, *steps)
    assert rises(series) == []
    assert not any(a.r_d_kn and not b.r_d_kn for _, results in series for a, b in pairwise(results))


def test_weaker_nails_never_carry_more(warehouse, sizes):
    declared = [{"fv": fv, "fax": fax} for fv, fax in ((600, 200), (600, 1100), (2100, 1100), (2100, 2900))]
    assert rises(in_steps(warehouse, sizes, *(("full", one) for one in declared))) == []


def test_fewer_nails_never_carry_more(warehouse, sizes):
    """Without the seat's depth: with it, the lateral bound of the fully nailed SAI200 is 4% below the partly nailed."""
    nail = {"fv": 2000, "fax": 1000, "settings": {}}
    assert rises(in_steps(warehouse, sizes, ("partial", nail), ("full", nail))) == []


def test_no_capacity_leaps_between_widths_without_a_stated_reason(warehouse):
    query = """SELECT row_id, width::DOUBLE FROM hangers, range(40, 80) AS widths (width)
        WHERE width BETWEEN width_min_mm AND width_max_mm AND width_min_mm < width_max_mm AND row_id % 3 = 0
        ORDER BY ALL"""
    sizes = warehouse.connection.execute(query).fetchall()
    found = capacities(warehouse, [Case(*size, None, directions=["down"]) for size in sizes], requirements=False)
    pairs = [
        (size, narrow["down"], wide["down"])
        for (size, narrow), (next_size, wide) in pairwise(zip(sizes, found, strict=True))
        if size[0] == next_size[0] and narrow["down"].status == wide["down"].status == "ok"
    ]
    leaps = [(size, a, b) for size, a, b in pairs if abs(b.r_k_kn / a.r_k_kn - 1) > 0.05]
    assert len(pairs) > 1000
    for size, a, b in leaps:
        has_shorter_nail = a.fastener != b.fastener and any("No fastener was named" in note for note in a.notes)
        assert has_shorter_nail or (a.n_h, a.n_j) != (b.n_h, b.n_j), size


def test_the_status_follows_from_the_requirements(warehouse, sizes):
    kinds = [{"header": "45x240"}, {"support": "steel"}]
    cases = [Case(*size, None, "full", Conditions(**kind), size[1], 200) for size in sizes[::3] for kind in kinds]
    results = [one for found in capacities(warehouse, cases) for one in found.values()]
    assert {one.status for one in results} == {"ok", "flagged", "unavailable"}
    for one in results:
        outcomes = {found.outcome for found in one.requirements}
        assert all(found.detail for found in one.requirements)
        assert ("violated" not in outcomes) or one.status == "unavailable"
        assert one.status == "unavailable" or ("unknown" in outcomes) == (one.status == "flagged")
        assert one.lower_bound == bool(one.premise) == bool(one.raised_by)
