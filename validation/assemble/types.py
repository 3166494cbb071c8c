"""Hangers whose capacities are printed by type, such as `240-65 U/I`, and whose sizes stand in lists of articles."""

from hangerdb.validation.assemble.hangers import as_product, put, size_of, with_all_articles
from hangerdb.validation.assemble.sizes import picked
from hangerdb.validation.rows import Row, Rows, Value


def hangers_of_types(rows: Rows) -> list[Row]:
    """A hanger for each listed size, and one without a size for each type that lists none."""
    models = _name_models(rows)
    products = rows.of("product")
    rows.by_kind["product"] = [row for row in products if row.get("type") not in models]
    designations = {(row.get("type"), row.get("designation")): row for row in reversed(rows.by_kind.pop("type", []))}
    hangers = []
    for name, model in models.items():
        listed = [row for row in products if row.get("type") == name]
        sides = [row for (of, _), row in reversed(designations.items()) if of == name]
        unlisted = (
            side for side in sides if {side.get("designation"), name}.isdisjoint(r.get("designation") for r in listed)
        )
        for hanger in (*map(_sized, listed), *map(_unsized, unlisted)):
            put(hanger, model=model, aliases=list(dict.fromkeys([*(hanger.get("aliases") or ()), name])))
            hanger.values = picked(sides[0], "blank_mm") | hanger.values
            hangers.append(hanger)
    return with_all_articles(hangers)


def _name_models(rows: Rows) -> dict[str, str]:
    """The model of each type. Types that share all their tables are one model, named after them all."""
    typed = [row for row in rows.of("capacity") if "type" in row.values]
    tables: dict[str, set[int | None]] = {}
    for row in typed:
        for name in row.get("type").split(";"):
            tables.setdefault(name, set()).add(row.table)
    models = {name: ", ".join(other for other in tables if tables[other] == own) for name, own in tables.items()}
    rows.by_kind["capacity"] = [row for row in rows.of("capacity") if "type" not in row.values] + [
        Row(row.kind, row.table, row.values | {"model": Value(model)})
        for row in typed
        for model in dict.fromkeys(models[name] for name in row.get("type").split(";"))
    ]
    return models


def _full_name(row: Row) -> str:
    family, designation = row.get("family"), row.get("designation")
    return str(designation if designation.startswith(family) else f"{family} {designation}")


def _sized(row: Row) -> Row:
    hanger = as_product(row, f"{_full_name(row)} {size_of(row.get('width_mm'), row.get('height_mm'))}")
    put(hanger, aliases=[_full_name(row)])
    return hanger


def _unsized(row: Row) -> Row:
    return Row("hangers", row.table, picked(row, "family", "flanges") | {"name": Value(_full_name(row))})
