"""Name lookup, on a small catalogue made here and on the starter set."""

from datetime import date

import duckdb
import pytest

from hangerdb.pipeline.errors import UsageError
from hangerdb.validation.schemas.sizes import HANGERS
from hangerdb.warehouse.connection import FORMAT_VERSION, Warehouse, literal
from hangerdb.warehouse.design import scripts
from hangerdb.warehouse.design.install import fill
from hangerdb.warehouse.names.catalogue import read_catalogue
from hangerdb.warehouse.names.index import name_tables
from hangerdb.warehouse.names.lookup import ambiguous, resolve, size_of

OLD, NEW, ABSORBED, OTHER = (
    "ETA-11/0001@2011-01-01",
    "ETA-11/0001@2015-06-01",
    "ETA-09/0002@1.0",
    "ETA-20/0003@2020-01-01",
)
DOCUMENTS = [
    (OLD, "ETA-11/0001", "2011-01-01", False, NEW),
    (NEW, "ETA-11/0001", "2015-06-01", True, None),
    (ABSORBED, "ETA-09/0002", None, False, NEW),
    (OTHER, "ETA-20/0003", "2020-01-01", True, None),
]


def span(name, family, blank, least, greatest, **more):
    widths = {"width_min_mm": least, "width_max_mm": greatest}
    return {"name": name, "family": family, "blank_mm": blank, "series": name, **widths, **more}


def listed(name, family, width, height, blank=None, **more):
    return span(name, family, blank, width, width, width_mm=width, height_mm=height, **more)


NORD = {"doc_id": OTHER, "manufacturer": "Nord Beslag"}
ROWS = {
    1: span("AB320", "AB", 320, 34, 80, thickness_mm=2),
    2: span("AB380", "AB", 380, 34, 100, thickness_mm=2),
    3: listed("AB380/50", "AB", 50, 165, 380, series="AB380", thickness_mm=2),
    4: span("ABI380", "ABI", 380, 76, 100, variant="model 1", thickness_mm=2),
    5: span("ABI380", "ABI", 380, 38, 100, variant="model 2", thickness_mm=2, series="narrow"),
    6: span("GX600/2.5X", "GX", 600, 32, 140, thickness_mm=2.5),
    7: span("GX600/4X", "GX", 600, 32, 140, thickness_mm=4),
    8: listed("HG5.50/10", "HG", 140, 227),
    9: listed("AB250/38/1,5", "AB", 38, 106, 250, thickness_mm=1.5),
    10: span("TWO300", "TWO", 300, 60, 250, height_mm=118),
    11: span("QU", "QU", None, 90, 120, series=None),
    12: listed("ST270/47", "ST270", 47, 236.5),
    13: listed("ST270/47", "ST270", 47, 236.5, doc_id=ABSORBED),
    14: span("AB320", "AB", 320, 34, 90, doc_id=OLD),
    15: listed("AB40/140/TF", "AB", 40, 140),
    20: span("NB08 60x130", "NB08", 320, 25, 62, flanges="external", **NORD),
    21: span("NB08 80x120", "NB08", 320, 64, 80, flanges="external", **NORD),
    22: listed("Nord 240-65 U 45x97", "N", 45, 97, 240, flanges="external", article_numbers=["052252"], **NORD),
    23: listed("Nord 240-65 I 45x97", "N", 45, 97, 240, flanges="internal", model="240-65 U/I", **NORD),
    30: span("BSI320", "BSI", 320, 76, 80, variant="model 1", manufacturer="Simpson Strong-Tie"),
    31: span("BSI320", "BSI", 320, 38, 81, variant="model 2", manufacturer="Simpson Strong-Tie"),
}


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    path = tmp_path_factory.mktemp("names") / "names.duckdb"
    with duckdb.connect(path) as connection:
        connection.execute(f"""
            CREATE SCHEMA meta; CREATE TABLE meta.build AS SELECT {FORMAT_VERSION} AS format_version;
            CREATE SCHEMA history;
            CREATE TABLE history.documents
                (doc_id TEXT, eta TEXT, issued DATE, is_current BOOL, superseded_by TEXT, held_back TEXT);
            CREATE TABLE history.hangers ({", ".join(f"{column.name} {column.type}" for column in HANGERS.columns)})""")
        connection.executemany("INSERT INTO history.documents VALUES (?, ?, ?, ?, ?, NULL)", DOCUMENTS)
        for row_id, row in ROWS.items():
            row = {"row_id": row_id, "doc_id": NEW, "manufacturer": "Acme Strong-Fix", **row}
            marks = ", ".join("?" * len(row))
            connection.execute(f"INSERT INTO history.hangers ({', '.join(row)}) VALUES ({marks})", list(row.values()))
        connection.execute("""CREATE SCHEMA design;
            CREATE VIEW hangers AS FROM history.hangers
                SEMI JOIN (FROM history.documents WHERE is_current) USING (doc_id)""")
        connection.execute(scripts.commented(scripts.read("macros/helpers") + scripts.read("names/*")))
        for table, rows in name_tables(read_catalogue(connection)).items():
            fill(connection, table, rows)
    with Warehouse(path) as opened:
        yield opened


CASES = [
    ("AB60/130", {}, [(1, 60, 130)]),
    (" ab 60 × 130 mm ", {}, [(1, 60, 130)]),
    ("AB320/60", {}, [(1, 60, 130)]),
    ("Acme AB 60mm x 130mm", {}, [(1, 60, 130)]),
    ("acme strong-fix ab320-60", {}, [(1, 60, 130)]),
    ("AB 45x137", {}, [(1, 45, 137.5)]),
    ("AB 45x137,5", {}, [(1, 45, 137.5)]),
    ("AB", {"blank": 320, "height": 130}, [(1, 60, 130)]),
    ("AB", {"width": 70}, [(1, 70, 125), (2, 70, 155)]),
    ("AB40/140/TF", {}, [(15, 40, 140)]),
    ("AB40/140", {}, [(1, 40, 140)]),
    ("BSI80/120-B", {}, [(30, 80, 120)]),
    ("BSI76/120-B", {}, [(30, 76, 122)]),
    ("BSI80/120-B (model 2)", {}, [(31, 80, 120)]),
    ("bsi 40/140-b", {}, [(31, 40, 140)]),
    ("BSI80/120-R", {}, [(30, 80, 120), (31, 80, 120)]),
    ("AB380/50", {}, [(3, 50, 165)]),
    ("AB 50x165", {}, [(3, 50, 165)]),
    ("AB380", {"width": 50}, [(2, 50, 165)]),
    ("ABI100/140", {}, [(4, 100, 140), (5, 100, 140)]),
    ("ABI100/140", {"variant": "2"}, [(5, 100, 140)]),
    ("ABI100/140", {"variant": "2 mm"}, [(4, 100, 140), (5, 100, 140)]),
    ("ABI100/140 Model 1", {}, [(4, 100, 140)]),
    ("GX600/100", {}, [(6, 100, 250), (7, 100, 250)]),
    ("GX600/4x100", {}, [(7, 100, 250)]),
    ("GX600/100/2,5", {}, [(6, 100, 250)]),
    ("GX600/100", {"variant": "4"}, [(7, 100, 250)]),
    ("GX600/100", {"variant": "2,5 mm"}, [(6, 100, 250)]),
    ("HG 5.5/10", {}, [(8, 140, 227)]),
    ("AB250/38/1.5", {}, [(9, 38, 106)]),
    ("TWO300/100", {}, [(10, 100, 118)]),
    ("QU", {}, [(11, 90, None), (11, 120, None)]),
    ("ST", {"width": 47}, [(12, 47, 236.5)]),
    ("NB 60x130", {}, [(20, 60, 130)]),
    ("NB08 60x130", {}, [(20, 60, 130)]),
    ("NB08", {"blank": 320, "width": 70}, [(21, 70, 125)]),
    ("52252.0", {}, [(22, 45, 97)]),
    ("240-65 u 45x97", {}, [(22, 45, 97)]),
    ("Nord 45x97 inside", {}, [(23, 45, 97)]),
    ("Nord 45x97", {"flanges": "External"}, [(22, 45, 97)]),
    ("Nord 240-65 U/I", {}, [(23, 45, 97)]),
    ("ST270/47", {"eta": "09/0002"}, [(13, 47, 236.5)]),
    ("ST270/47", {"as_of": date(2012, 1, 1)}, [(13, 47, 236.5)]),
    ("ST270/47", {"as_of": "2015-06-01"}, [(12, 47, 236.5)]),
    ("AB60/130", {"as_of": date(2015, 5, 31)}, [(14, 60, 130)]),
    ("AB60/130", {"eta": "eta 11/0001"}, [(1, 60, 130)]),
]


@pytest.mark.parametrize(("name", "options", "expected"), CASES)
def test_a_name_gives_its_sizes_and_each_label_leads_back(warehouse, name, options, expected):
    sizes = resolve(warehouse, name, **options)
    assert [(size.hanger_id, size.width_mm, size.height_mm) for size in sizes] == expected
    for size in sizes:
        assert resolve(warehouse, size.label) == [size]


def in_sql(warehouse, name, **options):
    arguments = [name, *(options.get(option) for option in ("blank", "width", "height", "flanges", "variant"))]
    query = f"FROM design.named({', '.join(map(literal, arguments))}) ORDER BY 1"
    return warehouse.connection.execute(query).fetchall()


def test_sql_reads_the_same_names(warehouse):
    labels = {}
    for name, options, expected in CASES:
        if name != "QU" and not options.keys() & {"eta", "as_of"}:
            assert in_sql(warehouse, name, **options) == expected, name
            labels[resolve(warehouse, name, **options)[0].label] = expected[:1]
    assert {label: in_sql(warehouse, label) for label in labels} == labels


def test_sql_gives_a_whole_family_and_a_range_under_its_own_name(warehouse):
    assert in_sql(warehouse, "ab", width=50) == [(1, 50, 135), (2, 50, 165), (3, 50, 165)]
    assert in_sql(warehouse, "AB320") == [(1, None, None)]
    assert [row[:2] for row in in_sql(warehouse, "NB08 60x130", width=50)] == [(20, 50)]


@pytest.mark.parametrize(
    ("name", "options"),
    [("AB60/131", {}), ("AB320/90", {}), ("AB380/50", {"width": 60}), ("052252", {"flanges": "internal"}), ("", {})],
)
def test_an_unknown_name_is_an_error_in_sql(warehouse, name, options):
    with pytest.raises(duckdb.Error, match=f"no current hanger is called '{name}'"):
        in_sql(warehouse, name, **options)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("AB60/131", {}, "AB320 .*width 34 to 80"),
        ("BSI80/120-X", {}, "BSI80/120-X"),
        ("AB60/130-B", {}, "AB60/130-B"),
        ("AB320/90", {}, "ETA-11/0001@2011-01-01"),
        ("AB320", {"width": 95}, "width 34 to 80"),
        ("AB380/50", {"width": 60}, "no AB380/50 with width 60"),
        ("AB60/130", {"blank": 380}, "blank 320"),
        ("NB08 60x130", {"width": 50}, "no NB08 60x130 with width 50"),
        ("052252", {"flanges": "internal"}, "external"),
        ("TWO 100x100", {}, "height 118"),
        ("GX600/4x100", {"variant": "2.5"}, "4 mm steel"),
        ("AB320", {}, "--width"),
        ("BAI100/140", {}, "Did you mean ABI100/140"),
        ("052253", {}, "Did you mean 052252"),
        ("", {}, "no hanger is called"),
        ("AB", {"width": -60}, "width must be"),
        ("AB", {"height": float("nan")}, "height must be"),
        ("AB", {"flanges": "sideways"}, "external or internal"),
        ("AB60/130", {"eta": "ETA-99/9999"}, "it has ETA-09/0002"),
        ("AB60/130", {"eta": "11/0001", "as_of": "2001-01-01"}, "in force on 2001-01-01"),
        ("AB60/130", {"as_of": "1.2.2015"}, "must be a date"),
    ],
)
def test_what_does_not_exist_is_refused_with_what_does(warehouse, name, options, message):
    with pytest.raises(UsageError, match=message):
        resolve(warehouse, name, **options)


@pytest.mark.parametrize(
    ("name", "words"),
    [("GX600/100", ["--variant", "GX600/4X100"]), ("Nord 45x97", ["--flanges"]), ("QU", ["90 to 120", "--width"])],
)
def test_candidates_are_listed_with_the_option_that_settles_it(warehouse, name, words):
    message = str(ambiguous(warehouse, name, resolve(warehouse, name)))
    assert all(word in message for word in words)


def test_every_label_of_the_starter_set_leads_back_without_a_row_number(db):
    with Warehouse(db) as warehouse:
        # A listed size stands for the range that it is cut from, so a range is asked at a width that none lists.
        width = "width_max_mm - if(width_min_mm < width_max_mm, 0.5, 0) AS width"
        for row in warehouse.rows(f"SELECT row_id, {width}, height_mm FROM history.hangers"):
            size = size_of(warehouse, *row.values())
            assert resolve(warehouse, size.label) == [size]
            assert "(row" not in size.label
