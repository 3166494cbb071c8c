"""Put the equations, the standards' values and the profiles' design rules into a new warehouse."""

import json
from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from typing import Any

import duckdb

from hangerdb.pipeline.errors import ProfileError
from hangerdb.pipeline.profile import Profile
from hangerdb.warehouse.connection import literal
from hangerdb.warehouse.design import scripts
from hangerdb.warehouse.design.formulas import dispatcher, formulas
from hangerdb.warehouse.design.standards import k_mod, symbols, timbers

Row = dict[str, Any]

HELPERS = ("macros/helpers", "macros/fasteners", "macros/holes")
EQUATIONS = ("equations/nailed", "equations/bolted", "equations/straps", "equations/tabulated", "equations/support")
DERIVED = ("tables/terms", "tables/fasteners", "tables/holes", "tables/hangers", "tables/parameters")
QUERIES = ("names/*", "steps/*", "macros/questions", "catalogue/*")


def install(connection: duckdb.DuckDBPyConnection, profiles: Mapping[str, Profile]) -> None:
    """Make the schemas `equation` and `design`, and the macros of `main`. `profiles` are by doc_id."""
    helpers, equations, derived, queries = (
        "\n".join(map(scripts.read, names)) for names in (HELPERS, EQUATIONS, DERIVED, QUERIES)
    )
    known = formulas(scripts.macros(equations), scripts.macros(helpers))
    for profile in profiles.values():
        _check_names(profile, [formula.name for formula in known])
    connection.execute("BEGIN; CREATE SCHEMA design; CREATE SCHEMA equation")
    connection.execute(
        scripts.commented("\n".join([helpers, equations, dispatcher(known), scripts.read("tables/given")]))
    )
    rules = (rule for doc_id, profile in profiles.items() for rule in _rules(doc_id, profile))
    tables: dict[str, Iterable[Row]] = {
        "symbols": (symbol._asdict() for symbol in symbols().values()),
        "timber_classes": (timber._asdict() for timber in timbers().values()),
        "k_mod": (
            {"service_class": number, "duration": duration, "k_mod": factor}
            for duration, factors in k_mod().items()
            for number, factor in enumerate(factors, start=1)
        ),
        "formulas": (formula._asdict() for formula in known),
        "profiles": ({"doc_id": doc_id, **profile.design.model_dump()} for doc_id, profile in profiles.items()),
        "families": (family for doc_id, profile in profiles.items() for family in _families(doc_id, profile)),
        "rules": ({"rule_id": number, **rule} for number, rule in enumerate(rules, start=1)),
    }
    for name, rows in tables.items():
        fill(connection, f"design.{name}", rows)
    connection.execute(scripts.commented(f"{derived}\n{queries}"))
    connection.execute("".join(f"DROP TABLE temp.{name};" for name in scripts.temporary_tables(derived)) + "COMMIT")


def _check_names(profile: Profile, modes: list[str]) -> None:
    for rule in profile.design.rules:
        for what, used, known in (
            ("mode", rule.modes, modes),
            ("symbol", list(rule.values), list(symbols())),
            ("family", rule.families, list(profile.families)),
        ):
            for name in sorted(set(used) - set(known)):
                close = "".join(f" Did you mean {other}?" for other in get_close_matches(name, known, n=1))
                raise ProfileError(
                    f"profile of {profile.eta}: the rule for {rule.clause} names no {what}: {name}.{close}"
                )


def _families(doc_id: str, profile: Profile) -> Iterator[Row]:
    design = profile.design
    for name, family in profile.families.items():
        yield {
            "doc_id": doc_id,
            "family": name,
            "thickness_mm": family.thickness_mm,
            "nails_overlap": name in (design.overlapping_nails or ()),
            "may_overlap": design.overlapping_nails is None,
            "is_strap": name in design.strap_families,
            "tabled_nails": design.nail_tables_serve.get(name, []),
            "wrap_over_mm": design.wrap_over_mm.get(name),
            "bolt_counts": design.bolt_counts.get(name),
            "bolt_holes_to_order": name in design.bolt_holes_to_order,
            "half_the_joist_nails": name in design.half_the_joist_nails,
            "nails_at_bend": name in design.nails_at_bend,
            "letters": design.letters[name].model_dump() if name in design.letters else None,
            "other_fasteners": design.other_fasteners.get(name, []),
        }


def _rules(doc_id: str, profile: Profile) -> Iterator[Row]:
    for rule in profile.design.all_rules():
        renamed = {"requires": rule.when, "excepting": rule.unless, "coefficients": rule.values}
        yield {"doc_id": doc_id, **rule.model_dump(), **renamed}


def fill(connection: duckdb.DuckDBPyConnection, table: str, rows: Iterable[Mapping[str, Any]]) -> None:
    """Insert rows by way of JSON. Keys that the table has no column for are left out."""
    columns = connection.execute(f"FROM {table} LIMIT 0").description
    structure = json.dumps([{name: str(type_) for name, type_, *_ in columns}])
    listed = f"from_json({literal(json.dumps(list(rows)))}, {literal(structure)})"
    connection.execute(f"INSERT INTO {table} SELECT unnest({listed}, max_depth := 2)")
