"""The last step of a build: the product lists, the names for SQL, and the load table."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

import duckdb

from hangerdb.warehouse.catalogue.columns import HANGER_ID, load_columns
from hangerdb.warehouse.catalogue.sizes import Entry, listed_entries
from hangerdb.warehouse.connection import literal
from hangerdb.warehouse.design import Conditions
from hangerdb.warehouse.design.calculate import planned_quickly
from hangerdb.warehouse.design.install import fill
from hangerdb.warehouse.names.catalogue import Catalogue, read_catalogue
from hangerdb.warehouse.names.index import name_tables
from hangerdb.warehouse.names.lookup import labelled

NO_CONDITIONS = (
    *("case_id", "hanger_id", "width_mm", "height_mm", "nailing", "directions"),
    *("joist_width_mm", "joist_plies", "down_kn", "up_kn", "lateral_kn", "axial_kn"),
)
"""The columns of `design.cases` that are no argument of the macro `load_table`."""
STATED = ("timber", "service_class", "duration", "gamma_m")
"""The conditions that are columns of the load table."""

CASES = "SELECT size_no AS case_id, hanger_id, width_mm, height_mm, nailing"
MACRO = """
CREATE MACRO load_table({parameters}, sizes := 'design_all_sizes') AS TABLE
WITH design_stated AS (SELECT {conditions}),
design_all_sizes AS (FROM design.load_table_sizes),
design_sizes AS ({cases}, c.* FROM (FROM query_table(sizes)), design_stated AS c)
{rows}
"""
"""The sizes are an argument, so that DuckDB does not bind the body, and all that it calls, when the macro is made.
They are named without a schema, because `query_table` of DuckDB 1.1 takes none."""
ROWS = """
SELECT {columns}
FROM {loads} AS l
JOIN {sizes} AS s ON s.size_no = l.case_id
JOIN history.hangers AS h ON h.row_id = s.hanger_id
CROSS JOIN {stated} AS c
ORDER BY size_no
"""
VIEW_COMMENT = (
    "The capacities of all current hangers under the default conditions: one row per size and nailing, as in the "
    "export. Ranges stand at the usual widths of timber. The macro of the same name takes other conditions."
)
MACRO_COMMENT = (
    "The view load_table under other conditions: FROM load_table(timber := 'GL24h', duration := 'short'). "
    "The arguments are columns of design.cases."
)
PRODUCTS_COMMENT = "The makers' own product lists: each line with the size of the ETA that it is, or why it is none."
FROM_SIZES = ("product", "article_numbers", "width_mm", "height_mm", "nailing", "listed", "hanger_id")
FROM_HANGERS = ("thickness_mm", "family", "variant", "flanges", "blank_mm", "eta", "issued", "manufacturer", "doc_id")


def complete(
    connection: duckdb.DuckDBPyConnection, product_lists: Sequence[Path] = (), *, stored: bool = True
) -> list[str]:
    """Finish a file in which the macros are installed, and return what is wrong with the product lists.

    Unless it is `stored`, the load table is computed by each query that reads it.
    """
    catalogue = read_catalogue(connection)
    warnings: list[str] = []
    if product_lists:
        from hangerdb.warehouse.catalogue.products import match_products

        products, warnings = match_products(catalogue, product_lists)
        fill(connection, "history.products", products)
        catalogue = read_catalogue(connection)
    entries = listed_entries(connection, catalogue, catalogue.current)
    with _storing(connection, entries) if stored else nullcontext():
        connection.execute("BEGIN")
        for table, rows in name_tables(catalogue, (entry.size for entry in entries)).items():
            fill(connection, table, rows)
        fill(connection, "design.load_table_sizes", _sizes(catalogue, entries))
        connection.execute(";".join([*_products_view(connection), *_macro(connection), "COMMIT"]))
    view = f"CREATE VIEW main.load_table AS FROM {'design.load_table' if stored else 'load_table()'}"
    connection.execute(";".join(["BEGIN", view, *_comments("VIEW", "main.load_table"), "COMMIT"]))
    return warnings


@contextmanager
def _storing(connection: duckdb.DuckDBPyConnection, entries: Sequence[Entry]) -> Iterator[None]:
    """Calculate the load table under the default conditions on a second core, while the block fills in its sizes."""
    ((database,),) = connection.execute("SELECT current_database()").fetchall()
    cases = (
        {"case_id": number, "hanger_id": hanger.row_id, "width_mm": width, "height_mm": height, "nailing": nailing}
        for number, (hanger, width, height, nailing) in enumerate(entries, start=1)
    )
    loads = "CREATE TEMP TABLE default_loads AS SELECT * EXCLUDE (requirements) FROM design.loads('default_cases')"
    with connection.cursor() as second, planned_quickly(connection), ThreadPoolExecutor(1) as pool:
        second.execute(f'USE "{database}"; CREATE TEMP TABLE default_cases AS {CASES} FROM design.load_table_sizes')
        fill(second, "default_cases", cases)
        calculated = pool.submit(second.execute, loads)
        connection.execute("CHECKPOINT")  # What is on disk need not be held in memory.
        yield
        calculated.result()
        rows = _rows("default_loads", "design.load_table_sizes", "(SELECT any_value(COLUMNS(*)) FROM design.cases)")
        table = f"CREATE TABLE design.load_table AS {rows}"
        second.execute(";".join(["BEGIN", table, *_comments("TABLE", "design.load_table"), "COMMIT"]))


def _sizes(catalogue: Catalogue, entries: Sequence[Entry]) -> Iterator[dict[str, Any]]:
    for number, entry in enumerate(entries, start=1):
        size = labelled(catalogue, entry.size)
        yield vars(size) | {"size_no": number, "nailing": entry.nailing, "product": size.label}


def _rows(loads: str, sizes: str, stated: str) -> str:
    """The query that puts a load table together from its capacities, its sizes and its one row of conditions."""
    sources = {
        **{name: f"s.{name}" for name in FROM_SIZES},
        **{name: f"h.{name}" for name in FROM_HANGERS},
        **{name: f"coalesce(c.{name}, {literal(getattr(Conditions(), name))})" for name in STATED},
        "eta_name": "h.name",
    }
    names = [column.name for column in (*load_columns(design=True), HANGER_ID)]
    columns = ", ".join(f"{sources.get(name, f'l.{name}')} AS {name}" for name in names)
    return ROWS.format(columns=columns, loads=loads, sizes=sizes, stated=stated)


def _macro(connection: duckdb.DuckDBPyConnection) -> list[str]:
    described = connection.execute("FROM design.cases LIMIT 0").description
    types = {name: str(type_) for name, type_, *_ in described if name not in NO_CONDITIONS}
    macro = MACRO.format(
        parameters=", ".join(f"{name} := NULL" for name in types),
        conditions=", ".join(f"{name}::{type_} AS {name}" for name, type_ in types.items()),
        cases=CASES,
        rows=_rows("design.loads('design_sizes')", "(FROM query_table(sizes))", "design_stated"),
    )
    return [macro, f"COMMENT ON MACRO TABLE load_table IS {literal(MACRO_COMMENT)}"]


def _comments(kind: str, name: str) -> Iterator[str]:
    yield f"COMMENT ON {kind} {name} IS {literal(VIEW_COMMENT)}"
    for column in (*load_columns(design=True), HANGER_ID):
        yield f"COMMENT ON COLUMN {name}.{column.name} IS {literal(column.description)}"


def _products_view(connection: duckdb.DuckDBPyConnection) -> Iterator[str]:
    yield "CREATE VIEW main.products AS FROM history.products WHERE doc_id IN (SELECT doc_id FROM main.documents)"
    yield f"COMMENT ON VIEW main.products IS {literal(PRODUCTS_COMMENT)}"
    query = """SELECT column_name, comment FROM duckdb_columns()
        WHERE (database_name, schema_name, table_name) = (current_database(), 'history', 'products')"""
    for column, comment in connection.execute(query).fetchall():
        yield f"COMMENT ON COLUMN main.products.{column} IS {literal(comment)}"
