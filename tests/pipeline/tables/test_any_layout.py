"""Facts that are laid out at random come back as they were. Without a label that they need, they are refused."""

from dataclasses import replace
from random import Random

import pivot
import pytest

from hangerdb.pipeline.tables import recognise
from hangerdb.validation.validate import checked_rows

SEEDS = range(60)


def invented(invent, seed):
    random = Random(seed)
    facts = invent(random)
    return facts, pivot.layout_for(facts, random)


def loaded(facts, layout):
    """The values by the facts' dimensions, each with its status, and the outcomes of the tables."""
    document = pivot.document(facts, layout)
    recognition = recognise(document, None)
    rows = checked_rows(document, recognition, None)
    found = [
        (tuple(map(row.get, facts.dimensions)), row.get("value_kn"), row.values["value_kn"].status)
        for row in rows.of("tabulated_capacities")
    ]
    found += [
        ((*map(row.get, ("width_mm", "blank_mm", "nailing")), name), row.get(name), row.values[name].status)
        for row in rows.of("form_factors")
        for name in facts.dimensions["quantity"]
        if name in row.values
    ]
    return found, {outcome.state for outcome in recognition.outcomes}


@pytest.mark.parametrize("invent", [pivot.capacities, pivot.form_factors])
def test_facts_come_back_from_any_layout(invent):
    for seed in SEEDS:
        facts, layout = invented(invent, seed)
        found, states = loaded(facts, layout)
        assert set(found) == {(key, value, "as_printed") for key, value in facts.values.items()}, seed
        assert (len(found), states) == (len(facts.values), {"loaded"}), seed


@pytest.mark.parametrize("label", ["direction", "unit", "characteristic", "legend", "nailing", "fastener", "timber"])
def test_capacities_without_a_label_that_they_need_are_refused(label):
    tried = 0
    for seed in SEEDS:
        facts, layout = invented(pivot.capacities, seed)
        is_needed = {"direction": True, "unit": True, "characteristic": not layout.legend, "legend": layout.legend}
        if is_needed.get(label, len(facts.dimensions.get(label, ())) > 1):
            found, states = loaded(facts, replace(layout, without=label))
            assert [each for each in found if each[2] != "suspect"] == [], seed
            assert "unrecognised" in states, seed
            tried += 1
    assert tried > 5


def test_form_factors_without_their_nailing_are_refused_or_doubted():
    tried = 0
    for seed in SEEDS:
        facts, layout = invented(pivot.form_factors, seed)
        if len(facts.dimensions["nailing"]) > 1:
            found, _ = loaded(facts, replace(layout, without="nailing"))
            trusted = [(key, value) for key, value, status in found if status != "suspect"]
            assert [(key, value) for key, value in trusted if facts.values.get(key) != value] == [], seed
            tried += 1
    assert tried > 5
