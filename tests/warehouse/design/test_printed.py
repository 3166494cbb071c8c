"""The printed capacities of a maker that no built-in profile knows."""

import duckdb
import pytest
from batch import outcomes_of, requirement, results_of

import hangerdb
from hangerdb.pipeline.profile import Profile
from hangerdb.warehouse.build.structure import statements
from hangerdb.warehouse.catalogue.install import complete
from hangerdb.warehouse.connection import FORMAT_VERSION
from hangerdb.warehouse.design.install import fill, install

C24 = {"timber": "C24", "nailing": "full"}
NAILED = C24 | {"fastener": "4.0x50"}
TABLES = {
    "NA 60/130": [
        NAILED | {"value_kn": 20},
        NAILED | {"value_kn": 11, "nailing": "partial"},
        NAILED | {"value_kn": 8, "direction": "lateral"},
        NAILED | {"value_kn": 17, "timber": "C16"},
        NAILED | {"value_kn": 23, "timber": "GL24h"},
        NAILED | {"value_kn": 27, "timber": "LVL"},
        C24 | {"value_kn": 15, "fastener": "4.0x40"},
        C24 | {"value_kn": 33, "fastener": "5.0x60 screw"},
        C24 | {"value_kn": 26, "fastener": "4.0x75"},
    ],
    "NS 60/130": [C24 | {"value_kn": 30, "fastener": "5.0x40 screw"}],
    "NG 60/130": [{"value_kn": 25, "fastener": "4.0x50", "timber": "GL24h"}],
    "NU 60/130": [{"value_kn": 14}],
    "NP 60/130": [NAILED | {"value_kn": 9, "direction": "up"}, {"value_kn": 13, "fastener": "4.0x50"}],
    "ND 60/130": [NAILED | {"value_kn": 16, "duration": "medium"}],
    "NN 40/140": [NAILED | {"value_kn": 12}],
    "NF 60/130": [NAILED | {"value_kn": 18, "n_h": 14, "n_j": 8}, NAILED | {"value_kn": 40, "direction": "up"}],
}
STATED = {"printed": {"timber": "C24", "fastener": "4.0x50", "lighter_timber": True}, "clauses": {"combined": "3.4"}}
DESIGNS = {"ETA-31/0001": {"equations": "printed"}, "ETA-31/0002": {"equations": "form_factors"} | STATED}


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """Two ETAs with the same tables. The profile of the second states what the tables leave out."""
    path = tmp_path_factory.mktemp("printed") / "hangers.duckdb"
    ids, profiles = iter(range(1, 999)), {}
    with duckdb.connect(path) as connection:
        connection.execute(";".join(statements()))
        fill(connection, "meta.build", [{"format_version": FORMAT_VERSION}])
        for eta, design in DESIGNS.items():
            stamp = {
                "eta": eta,
                "doc_id": eta,
                "manufacturer": eta[-1],
                "issued": "2031-01-01",
                "family": "N",
                "source": "page 1",
            }
            fill(connection, "history.documents", [stamp | {"is_current": True, "profile": "checked"}])
            for name, rows in TABLES.items():
                width, height = map(int, name[3:].split("/"))
                series = {"series": "NF"} if name.startswith("NF") else {}
                size = {"name": name, "model": name, "width_mm": width, "height_mm": height, "row_id": next(ids)}
                fill(connection, "history.hangers", [stamp | size | series | {"aliases": [], "article_numbers": []}])
                printed = [stamp | {"model": name, "direction": "down", "row_id": next(ids)} | row for row in rows]
                fill(connection, "history.tabulated_capacities", printed)
            factors = {"series": "NF", "width_mm": 60, "nailing": "full", "n_h": 14, "n_j": 8, "k_h1": 30, "k_h2": 12}
            fill(connection, "history.form_factors", [stamp | factors | {"row_id": next(ids)}])
            families = {"N": {"clause": "A", "thickness_mm": [2]}}
            profiles[eta] = Profile(format=1, eta=eta, manufacturer=eta[-1], families=families, design=design)
        install(connection, profiles)
        complete(connection, stored=False)
    with hangerdb.Warehouse(path) as warehouse:
        yield warehouse


BARE, TOLD = ({"eta": eta} for eta in DESIGNS)
CASES = [
    # The default is the longest of the table's fasteners that fits.
    ("NA 60/130", BARE, "ok", 20, None),
    ("NA 60/130", BARE | {"nailing": "partial"}, "ok", 11, None),
    ("NA 60/130", BARE | {"fastener": "4.0x40"}, "ok", 15, None),
    ("NA 60/130", BARE | {"fastener": "5.0x60 screw"}, "ok", 33, None),
    ("NA 60/130", BARE | {"fastener": "4.0x60"}, "unavailable", None, "only these fasteners"),
    ("NA 60/130", BARE | {"header_fastener": "4.0x40"}, "unavailable", None, "its table has"),
    ("NA 60/130", BARE | {"fastener": "4.0x40", "nailing": "partial"}, "unavailable", None, "its table has"),
    ("NA 60/130", BARE | {"fv": 500, "fax": 100}, "flagged", 20, "weaker"),
    ("NA 60/130", BARE | {"fv": 5000, "fax": 3000}, "ok", 20, None),
    ("NA 60/130", BARE | {"support": "concrete"}, "unavailable", None, "with these bolts"),
    ("NS 60/130", BARE, "ok", 30, None),
    ("NN 40/140", BARE, "flagged", 12, "would come out"),
    # Timber takes the row at or below its density, in joist and header.
    ("NA 60/130", BARE | {"timber": "C22"}, "ok", 17, None),
    ("NA 60/130", BARE | {"timber": "GL24h"}, "ok", 23, None),
    ("NA 60/130", BARE | {"timber": "GL32h"}, "ok", 23, None),
    ("NA 60/130", BARE | {"timber": "C40"}, "ok", 20, None),
    ("NA 60/130", BARE | {"timber": "GL24h", "header_timber": "C40"}, "ok", 20, None),
    ("NA 60/130", BARE | {"timber": "LVL"}, "ok", 27, None),
    ("NA 60/130", BARE | {"timber": "GL24h", "header_timber": "C16"}, "ok", 17, None),
    ("NA 60/130", BARE | {"timber": "C14"}, "unavailable", None, "at least 310"),
    ("NA 60/130", TOLD | {"timber": "C14"}, "ok", 17 * (290 / 310) ** 2, None),
    ("NG 60/130", BARE, "unavailable", None, "at least 385"),
    ("NG 60/130", BARE | {"timber": "GL24h"}, "ok", 25, None),
    # What the table leaves out.
    ("NU 60/130", BARE, "flagged", 14, "names no timber"),
    ("NU 60/130", BARE | {"nailing": "partial"}, "unavailable", None, "only full nailing"),
    ("NP 60/130", BARE, "ok", 13, None),
    ("NU 60/130", TOLD, "ok", 14, None),
    ("ND 60/130", BARE, "ok", 16 / 0.8, None),
    ("ND 60/130", BARE | {"duration": "permanent"}, "unavailable", None, "no capacity"),
    # A table beside form factors.
    ("NF 60/130", TOLD, "ok", 18, None),
    ("NF 60/130", TOLD | {"fv": 1700, "fax": 1000}, "flagged", 18, "own equation 17.00 kN"),
]


@pytest.fixture(scope="module")
def found(made):
    return results_of(made, [case[:2] for case in CASES])


@pytest.mark.parametrize(("number", "case"), list(enumerate(CASES)))
def test_a_value_holds_for_its_own_fastener_and_timber(found, number, case):
    *_, status, value, words = case
    down = found[number]["down"]
    assert (down.status, down.r_k_kn) == (status, value and pytest.approx(value)), down.reason
    assert words is None or words in down.reason


def test_what_is_told_with_a_value(found):
    by_call = {repr(case[:2]): one for case, one in zip(CASES, found, strict=True)}
    assert "every hole" in requirement(by_call[repr(("NU 60/130", TOLD))]["down"], "nailing").detail
    assert by_call[repr(("NU 60/130", BARE))]["down"].fastener_source.startswith("assumed")
    assert by_call[repr(("NS 60/130", BARE))]["down"].fastener == "5.0x40 screw"
    assert by_call[repr(("ND 60/130", BARE))]["down"].r_d_kn == pytest.approx(16 / 1.3)
    with_factors = by_call[repr(("NF 60/130", TOLD))]
    assert (with_factors["down"].n_nails, with_factors["up"].status) == (22, "flagged")


def test_loads_add_as_squares_only_where_the_eta_says_so(made):
    loads = {"down": 0.6 * 20 * 0.8 / 1.3, "lateral": 0.6 * 8 * 0.8 / 1.3}
    bare, told = outcomes_of(made, [("NA 60/130", eta | loads) for eta in (BARE, TOLD)])
    assert (bare.verdict, bare.utilisation) == ("fails", pytest.approx(1.2))
    assert (told.verdict, told.utilisation) == ("ok", pytest.approx(0.72))


def test_select_offers_them(made):
    offered = hangerdb.select("60x200", down=15, manufacturer="1", db=made)
    assert [(one.hanger[:9], one.fastener) for one in offered] == [("NS 60/130", "5.0x40 screw")]
