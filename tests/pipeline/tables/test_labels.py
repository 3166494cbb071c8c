"""What single labels say, in the words that makers use."""

import pytest

from hangerdb.pipeline.tables.labels import read_label
from hangerdb.pipeline.tables.legend import definition, directions_defined
from hangerdb.pipeline.tables.quantities import quantity_of


@pytest.mark.parametrize(
    ("label", "direction"),
    [
        ("Downward capacity [kN]", "down"),
        ("Towards bottom plate", "down"),
        ("Load away from the seat", "up"),
        ("Beanspruchung in Richtung des Bodenblechs", "down"),
        ("Beanspruchung entgegen der Bodenplatte", "up"),
        ("vom Bodenblech weg", "up"),
        ("væk fra bundpladen", "up"),
        ("Soulèvement", "up"),
        ("siła skierowana w dół", "down"),
        ("verso l'alto", "up"),
        ("zijdelings", "lateral"),
        ("F_{Z,Rk} ↑", "up"),
        ("Widths up to 80 mm", None),
        ("R_{2,k}", None),
    ],
)
def test_direction(label, direction):
    assert read_label(label).facts.get("direction") == direction


@pytest.mark.parametrize(
    ("label", "basis"),
    [
        ("F_{Rk}", "characteristic"),
        ("Karakteristisk bæreevne", "characteristic"),
        ("R_{1,d}", "design_value"),
        ("Bemessungswert", "design_value"),
        ("Safe working load", "other_value"),
        ("Charges admissibles", "other_value"),
        ("Mean failure load", "other_value"),
        ("Capacity", None),
    ],
)
def test_kind_of_value(label, basis):
    assert read_label(label).facts.get("basis") == basis


@pytest.mark.parametrize(
    ("label", "quantity"),
    [
        ("Lichte Breite", "width_mm"),
        ("Wymiary B", "width_mm"),
        ("Flange width", "unused"),
        ("Pcs per box", "unused"),
        ("Number of tests", "unused"),
        ("Nails in the supporting member", "n_h"),
        ("Antal spik i sekundärbalk", "n_j"),
    ],
)
def test_quantity(label, quantity):
    assert quantity_of([read_label(label)]) == quantity


def test_counts_in_words():
    facts = read_label("Complete nailing: 12 nails in the header, 8 in the joist").facts
    assert (facts["nailing"], facts["n_h"], facts["n_j"]) == ("full", "12", "8")


def test_a_nailing_under_a_factor_is_no_count_of_holes():
    assert quantity_of([read_label("All holes filled"), read_label("k_{H,1}")]) == "k_h1"


@pytest.mark.parametrize(
    ("label", "line", "quantity"),
    [
        ("n_{1}", "n_{1} is the number of nails in the joist and n_{2} the number of nails in the header.", "n_j"),
        ("n_{p}", "On note n_{p} le nombre de pointes dans le porteur et n_{s} le nombre dans la solive.", "n_h"),
    ],
)
def test_a_sentence_defines_two_symbols(label, line, quantity):
    assert quantity_of([read_label(definition(label, [line]))]) == quantity


@pytest.mark.parametrize(
    ("lines", "directions"),
    [
        (["F_{1} is the downward load, F_{2} the lateral load."], {"1": "down", "2": "lateral"}),
        (["R_{z+} resists a downward force and R_{z-} an upward force."], {"Rz+": "down", "Rz-": "up"}),
        (["F_{1} acts downward, F_{2} upward and F_{3} at an angle."], {"1": "down", "2": "up"}),
        (["F_{1} acts downward, F_{3} and F_{4} sideways."], {"1": "down", "3": "lateral", "4": "lateral"}),
        (["V_{k} resists a downward load and U_{k} uplift."], {"V": "down", "U": "up"}),
        (["Loads: ↓ downward, ↔ sideways."], {"↔": "lateral"}),
        (["R_{2} is uplift.", "R_{2} is the lateral load."], {}),
    ],
)
def test_symbols_mean_what_the_document_says(lines, directions):
    assert directions_defined(lines) == directions
