"""What the check does not read either does no harm, or keeps its row from being ok."""

import pytest

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.design import Conditions
from hangerdb.warehouse.schedule.cases import CaseMaker
from hangerdb.warehouse.schedule.entries import read_file
from hangerdb.warehouse.schedule.sheets import ScheduleFile

ROW = "J1;AB60/130;6.5"


def demands(text, ignore=(), **defaults):
    """For each connection, its demand or why it has none."""
    maker, found = CaseMaker(None, Conditions(**defaults), None), []
    for entry in read_file(ScheduleFile("s.csv", text.encode()), ignore).entries:
        try:
            found.append("; ".join(entry.problems) or maker.demand(entry))
        except UsageError as error:
            found.append(str(error))
    return found


def cells(text):
    return [tuple(cell.strip().split("=", 1)) for line in text.strip().splitlines() for cell in line.split(" | ")]


MAY_MATTER = cells("""
Minor axis=5.0 | F2=5.0 (wind) | F2=±5.0 | F2=ca. 5 | F2=ca.5 | F2=5.0* | F2=+/-5 | F2=~3 | F2=<2 | F2=2/3 | F2=-4
Qx=2 t | H=1,5 | R3=(2.0) | Weak axis=0.8 | Zugkraft Achse B=5.0 | Nebenlast=2 | Fy=1e1 | Extra=max 3 | Extra=3-4
Notes=9 | Notes=uplift 2.5 | Notes=plus 3 kN from stair | Notes=wind 4 | Remarks=1200 N sideways | Notes=H=2.5
Comment=2kN | Bemerkung=Sog 1,8 | Remarque=soulèvement 2 | Location=4 kN | Room=up 3.5 | Qty=6.5 | Span=3 kN
Type=uplift | Case=Wind uplift | Art=abhebend | Nature=vers le haut | X=opad | Zone=lateral | Kind=UP
Sorte=C16 | Stock grade=c18 | Notes=joists are C16 | Zone=C16 | Nature=GL24h | Spec=D30 | Quality=C 14
Notes=density 310 kg/m3 | Stock=LVL | Stock=C16/C24
Term=permanent | Class=long term | Gruppe=ständig | Klasse=lang | Classe=long terme | Notes=permanent load
Nature=dead load | Notes=long-term storage load | Cat=Long | Bemærkning=permanent last
Rating=R30 | Req=REI 60 | Anforderung=F30-B | Notes=30 min fire | Notes=fire rated | Fire protection=yes | Floor=R60
Exposure=SC3 | Notes=service class 3 | Notes=partial nailing | Method=partial | Ironmongery=3.75x30 | Base=4xM10
Art=Zug | Bemerkung=ständige Last | Notes=5 kilonewton | Axis=5.0 | Gruppe=kurzzeitig | Case=ständig/mittel | Arrow=↑
Case=5 no wind | Notes=12.5 see calc | Notes=5.0 (F2) | Case=two kN | Req=SF30 | Drawing=5.0 (wind) | Label=uplift
Column 3=5 | Axis B=5 | H 1=3 | Basis=characteristic | Notes=SLS load | Notes=unfactored loads
""")
HARMLESS = cells("""
Floor=1 | Level=+2.80 | Room=1.05 | Room no=12 | Grid=B/3 | Grid line=C3 | Axis=4 | Achse=3-4 | Geschoss=1. OG
Étage=2 | Location=Bay 3, north wall | Location=above kitchen | Drawing=S-101 | Drawing no=2024/17 | Rev=2 | Plot=14
Date=2024-05-06 | Datum=06.05.2024 | Span [m]=4.2 | Spacing (mm)=600 | Joist span=4200 | Unit price=3.20 | Length=4.8 m
Qty=12 | Anzahl=4 Stk | Quantity=2 no. | Qty=tbc | No. off=6 | Supplier=Timber & Co | Checked by=AB | Fitter=Kim
Notes=see detail 4 | Notes=see drawing S-101 rev 2 | Notes=trimmer at stair | Notes=2 per joist | Notes=no uplift
Notes=last 3 joists | Notes=joists at 400 c/c | Notes=long side of the opening | Notes=near fire door | Notes=C24
Notes=notch 20 mm | Notes=to EN 1995-1-1 | Notes=permanent formwork above | Notes=at grid C16 | Notes=set up on site
Remarks=uplift checked separately | Bemerkung=siehe Pos. 12 | Remarque=voir détail 3 | Bemærkning=se tegning 4
Where=2nd floor | Where=Room 12 | Member=B12 | Member=45x195 | Wall=W3 | Phase=2 | Status=issued 12 May 2024
Type=face fix | Type=down | Term=medium term | F2=0 | F2=- | Wind=0,0 | Support=Wall 3 | Header=B12 | Article=452252
Zimmer=12 | Total qty=12 | Joist no=4 | Zeichnungsnummer=4711 | Element ID=348812 | Section ref=A-A | Pitch [deg]=35
Notes=loads from calc p. 12 | Remarks=Vertical load from joist 4 only | Site=12 High Street | Location=Room F30
Utilisation=0.75 | Description=Joist 3 to beam 2 | Fire=no | Fire protection=none | Notes=revised, was J7
""")


@pytest.mark.parametrize(("heading", "cell"), MAY_MATTER)
def test_a_cell_that_may_matter_stops_its_row_whatever_its_heading(heading, cell):
    text = f"id;hanger;down;{heading}\n{ROW};{cell}\n{ROW};\n"
    stopped, other = demands(text)
    assert isinstance(stopped, str)
    assert heading in stopped
    assert other.loads == (("down", 6.5),)
    assert demands(text, [heading]) == [other, other]


@pytest.mark.parametrize(("heading", "cell"), HARMLESS)
def test_places_quantities_and_remarks_do_no_harm(heading, cell):
    with_cell, without = demands(f"id;hanger;down;{heading}\n{ROW};{cell}\n{ROW};\n")
    assert with_cell == without
    assert without.loads == (("down", 6.5),)


@pytest.mark.parametrize("cell", ["J1 uplift", "wind", "-z", "sideways at the eaves", "Zug"])
def test_a_load_without_a_direction_is_not_taken_as_downward_beside_a_hint(cell):
    assert "direction" in demands(f"id;hanger;load;Case\n{ROW};{cell}\n")[0]


def test_a_condition_that_is_used_anyway_does_no_harm():
    text = f"id;hanger;down;Notes\n{ROW};C16, permanent load\n"
    assert "which would be taken as" in demands(text, timber="C16")[0]
    assert demands(text, timber="C16", duration="permanent")[0].conditions.timber == "C16"


def test_among_grid_lines_c16_is_no_timber():
    assert [one.conditions.timber for one in demands(f"id;hanger;down;Grid\n{ROW};C15\n{ROW};C16\n")] == ["C24"] * 2


NO_CONNECTIONS = [
    *("Total;;6.5", "Summe;;6,5", "I alt;;6,5", ";Total;6.5", "Subtotal floor 1;;6.5", "TOTAL:;;6.5 kN"),
    *("Roof", "Level 2", "1st floor", "2. OG", "Page 1 of 2", "Checked by;AB", "Date:;2024-05-06", "# a comment"),
    *("Note: see drawing S-101", "1) hangers by the contractor", "All loads are design loads in kN", ";First floor"),
]


@pytest.mark.parametrize("line", NO_CONNECTIONS)
def test_a_total_or_a_heading_between_the_rows_is_named_and_does_no_harm(line):
    schedule = read_file(ScheduleFile("s.csv", f"id;hanger;down\n{ROW}\n{line}\n{ROW}\n".encode()))
    assert [(entry.line, entry.problems) for entry in schedule.entries] == [(2, []), (4, [])]
    assert schedule.notes[0].startswith("line 3 is taken as a")


def test_a_last_line_that_holds_only_the_sum_is_a_total():
    assert len(demands(f"id;hanger;down\n{ROW}\n{ROW}\n;;13\n")) == 2
    assert len(demands(f"id;hanger;down\n{ROW}\n{ROW}\n;;12\n")) == 3


@pytest.mark.parametrize(
    "line",
    [
        *("J2\tAB60/130\t30", "J2,AB60/130,30", "J2 AB60/130 30", "J2|452252|30", "Stair trimmer 12 kN"),
        *("J2;AB60/130;30", "Total;AB60/130;30", "Wall 3;AB60/130;30", "AB60/130;30", "Room 2 AB60/130 12.5"),
    ],
)
def test_no_line_with_a_load_is_skipped(line):
    assert len(demands(f"id;hanger;down\n{ROW}\n{line}\n")) == 2
    above = f"{line}\n\nid;hanger;down\n{ROW}\n"
    assert "stands above the header" in demands(above)[0]
    assert len(demands(above, ["line 1"])) == 1


@pytest.mark.parametrize(
    "title",
    [
        *("Job 2024-117, 12 High Street", "Project no;4711;Rev;2", "Date;06.05.2024", "Joists 45x195 at 600"),
        *("Imposed load 1.5 kN/m2", "Timber C24, medium term", "Offer;4711", "Plot C16", "Hanger schedule (ULS)"),
    ],
)
def test_a_title_does_no_harm(title):
    assert demands(f"{title}\nid;hanger;down\n{ROW}\n") == demands(f"id;hanger;down\n{ROW}\n")


@pytest.mark.parametrize(
    ("title", "defaults"),
    [
        ("All timber C16", {"timber": "C16"}),
        ("KLED:;lang", {"duration": "long"}),
        ("Service class;3", {"service_class": 3}),
        ("gamma M = 1.5", {"gamma_m": 1.5}),
        ("Floor with fire resistance R30", {"fire": True}),
    ],
)
def test_a_condition_in_a_title_must_be_the_one_that_is_used(title, defaults):
    text = f"{title}\nid;hanger;down\n{ROW}\n"
    assert "in line 1 is not read" in demands(text)[0]
    assert demands(text, **defaults)[0].conditions == Conditions(**defaults)


def test_a_row_with_its_own_timber_is_not_bound_by_the_title():
    own, silent = demands(f"Timber C16\nid;hanger;down;timber\n{ROW};C30\n{ROW};\n")
    assert (own.conditions.timber, "line 1" in silent) == ("C30", True)


ENGLISH = (
    "id;hanger;joist;header;nailing;timber;duration;service class;fastener;steel;fire;load;direction\n"
    "J1;AB60/130;2/30x200;90x220;partial;GL24h;short;2;4.0x50 ring;stainless;no;2.5;up\n"
)


@pytest.mark.parametrize(
    "text",
    [
        "Pos.;Balkenschuh;Nebenträger;Hauptträger;Ausnagelung;Holzart;Lastdauer;NKL;Nagel;Stahl;Brandschutz;Last [kN];"
        "Richtung\nJ1;AB60/130;2/30x200;9/22 cm;Teilausnagelung;BSH GL24h;kurz;NKL 2;Kammnagel 4,0x50;Edelstahl;nein;"
        "2,5;abhebend",
        "Repère;Sabot;Solive;Porteur;Clouage;Classe de bois;Durée;Classe de service;Pointes;Acier;Feu;Charge (daN);Sens"
        "\nJ1;AB60/130;2/30x200;90x220;partiel;GL24h;court terme;classe 2;pointe annelée 4x50;inox;non;250;ascendante",
        "Samling;Bjælkesko;Bjælke;Hovedbjælke;Udsømning;Træ;Lastvarighed;Anvendelsesklasse;Søm;Stål;Brandkrav;Last;"
        "Retning\nJ1;AB60/130;2/30x200;90x220;delvis;limtræ GL24h;korttid;2;kamsøm 4,0x50;rustfri;nej;2,5;opad",
    ],
    ids=["German", "French", "Danish"],
)
def test_values_are_known_in_the_language_of_their_heading(text):
    (found,) = demands(text)
    assert [found] == demands(ENGLISH)
    assert (found.loads, found.joist_plies, found.conditions.duration) == ((("up", 2.5),), 2, "short")


@pytest.mark.parametrize(
    ("headings", "row", "conditions"),
    [
        ("gamma m;gamma m steel", "1.5;1.1", {"gamma_m": 1.5, "gamma_m_steel": 1.1}),
        ("Fire rating", "R30", {"fire": True}),
        ("Header width [cm];Header depth [cm]", "9;22", {"header": "90x220"}),
        ("header", "2/45x220 GL24h", {"header": "2/45x220", "header_timber": "GL24h"}),
        ("lateral at [mm];joist below", "100;20", {"lateral_at": 100, "joist_below": 20}),
        ("header;bolts", "Beton;4 x M10", {"support": "concrete", "bolts": "4xM10"}),
        (
            "support;anchor shear [N];anchor tension",
            "steel;8000;6",
            {"support": "steel", "anchor_shear": 8, "anchor_tension": 6},
        ),
        ("seat [mm];set", "80;e_H=130", {"settings": {"seat": 80, "e_H": 130}}),
        ("Fv,Rk [kN];Fax,Rk [kN]", "1.9;0.9", {"fv": 1900, "fax": 900}),
    ],
)
def test_each_input_has_a_column(headings, row, conditions):
    assert demands(f"id;hanger;down;{headings}\n{ROW};{row}\n")[0].conditions == Conditions(**conditions)


def test_a_row_says_for_itself_what_it_is_fixed_to():
    text = f"id;hanger;down;bolts;header\n{ROW};4xM10;\n{ROW};;90x200\n"
    for defaults in ({"header": "90x220"}, {"support": "concrete", "anchor_shear": 5}):
        bolted, nailed = (one.conditions for one in demands(text, **defaults))
        assert (bolted.is_bolted, bolted.header, nailed.is_bolted, nailed.header) == (True, None, False, "90x200")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("hanger,down [N]\nA,12.500", "12.5 or 12500"),
        ("hanger;down;Fv [kN];Fax [kN]\nA;20;6;3", "may be a load"),
        ("hanger;down;Fv;Fax\nA;20;6000;3000", "may be a load"),
        ("hanger;down;fire\nA;2;R60", "only fire class"),
        ("hanger;down;support\nA;2;masonry", "support must be"),
        ("hanger;down;support\nA;2;block wall 3", "support must be"),
        ("hanger;down;header\nA;2;IPE200", "header must be"),
        ("hanger;down;up\nA;2;#REF!", "holds the error"),
        ("hanger;down;joist;timber\nA;2;45x195 C16;C24", "given twice"),
        ("hanger;down;joist;joist width\nA;2;45x195;60", "something else"),
        ("hanger;down;header width\nA;2;90", "both header width and header height"),
    ],
)
def test_what_can_be_read_in_two_ways_is_refused(text, message):
    assert message in demands(text)[0]
