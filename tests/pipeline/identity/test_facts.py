"""Facts in an ETA's prose, and their comparison with the profile."""

import pytest

from hangerdb.pipeline.identity.facts import conflicts, stated_facts
from hangerdb.pipeline.model import RawDocument, TextLine
from hangerdb.pipeline.profile import Profile


def facts_in(*lines):
    text = [TextLine(line.lstrip("# "), line=n, is_heading=line.startswith("#")) for n, line in enumerate(lines, 1)]
    return stated_facts(RawDocument("transcript", [], text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Use a density of up to 460 kg/m³.", [("density_cap_kg_m3", 460)]),
        ("A maximum characteristic density of 420 kg/m^{3} applies.", [("density_cap_kg_m3", 420)]),
        ("Die Rohdichte darf höchstens 440 kg/m³ betragen.", [("density_cap_kg_m3", 440)]),
        ("Values hold for a density of 350 kg/m³.", []),
        ("Made of 1.5 and 2,0 mm thick stainless steel.", [("thickness_mm", 1.5), ("thickness_mm", 2)]),
        ("Blechdicke t = 2,5 mm", [("thickness_mm", 2.5)]),
        ("An 18 mm thick plywood block.", []),
        ("F = (n_{J} + 1) · F_{v}", [("seat_nails", 1)]),
        ("Form factors; e_{J,0} = 28 mm", [("e_j0_mm", 28)]),
    ],
)
def test_stated_facts(text, expected):
    assert [(fact.name, fact.value) for fact in facts_in(text)] == expected


def test_a_thickness_is_compared_with_the_family_of_its_section():
    families = {"AB": {"clause": "1", "thickness_mm": [2.0]}, "ABI": {"clause": "2", "thickness_mm": [1.5]}}
    profile = Profile(format=1, eta="ETA-31/0042", manufacturer="Nordbeslag", families=families)
    facts = facts_in("# Type ABI", "1.5 mm thick steel", "# Type AB", "1.5 mm thick steel")
    assert conflicts(facts, profile) == ["the text states a steel thickness of 1.5 mm (line 4); the profile has 2"]
