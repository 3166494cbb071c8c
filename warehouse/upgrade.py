"""Bring a copy of a file of format 1 up to today's layout, so that it answers by today's rules.

Its data stay as they are. It holds the macros of the release that wrote it, mistakes included, so these are installed
anew. The user's own file is never changed.
"""

import hashlib
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import duckdb

from hangerdb.pipeline.cache import Cache, digest
from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.profile.files import load_profiles
from hangerdb.pipeline.profile.model import overlay
from hangerdb.warehouse.build.structure import HISTORY, STORED, statements
from hangerdb.warehouse.catalogue.install import complete
from hangerdb.warehouse.connection import literal, rows_of
from hangerdb.warehouse.design.install import install

FIRST_RULES = {
    "ETA-06/0270": "b12db2d1b4040ff2",
    "ETA-07/0043": "b436457e86aac631",
    "ETA-08/0007": "fa311fff4eaed110",
    "ETA-08/0184": "dad690fe4d0f83c6",
    "ETA-23/0235": "7d06f77623d6ee4a",
}
"""Digests of the rules that the built-in profiles of format 1 gave. A file with other rules has the user's."""
MACROS = ("TABLE capacity", "TABLE capacities", "TABLE checks", "TABLE fitting", "interaction", "utilisation")
OWN_RELATIONS = """
    SELECT table_name, if(table_type = 'VIEW', 'VIEW', 'TABLE') FROM information_schema.tables
    WHERE table_catalog = current_database() AND table_schema = 'main'
"""


def write_upgraded(source: Path, copy: Path) -> None:
    """Write the upgraded copy. The cache keeps it for the next command."""
    content, cache = source.read_bytes(), Cache()
    key = digest("upgraded", hashlib.sha256(content).hexdigest())
    known = cache.get(key)
    copy.write_bytes(known or content)
    if not known:
        with duckdb.connect(copy, config={"threads": "1"}) as connection:
            _upgrade(connection)
        cache.put(key, copy.read_bytes())


def _upgrade(connection: duckdb.DuckDBPyConnection) -> None:
    profiles = dict(_profiles(connection))
    released = {name for (name,) in connection.execute("FROM meta.objects").fetchall()}
    # The user's own tables and views keep their names, even one that today's layout has a use for.
    own = {name: kind for name, kind in connection.execute(OWN_RELATIONS).fetchall() if f"main.{name}" not in released}
    for name, kind in own.items():
        connection.execute(f"ALTER {kind} {_quoted(name)} RENAME TO {_quoted(f'own {name}')}")
    connection.execute(";".join(["BEGIN", *_new_layout(released), "COMMIT"]))
    connection.execute(";".join(_later_issues(profiles)))
    install(connection, profiles)
    complete(connection, stored=False)
    for name, kind in own.items():
        connection.execute(f"DROP VIEW IF EXISTS {_quoted(name)}")
        connection.execute(f"ALTER {kind} {_quoted(f'own {name}')} RENAME TO {_quoted(name)}")


def _new_layout(released: set[str]) -> Iterator[str]:
    yield from (f"DROP SCHEMA {name} CASCADE" for name in ("design", "equation"))
    yield from (f"DROP MACRO {name}" for name in MACROS)
    yield from (f"DROP VIEW IF EXISTS main.{name}" for name in HISTORY)
    for table, (_, columns) in STORED.items():
        if table in released:
            yield from (f'ALTER TABLE {table} ADD COLUMN IF NOT EXISTS "{one.name}" {one.type}' for one in columns)
    for statement in statements():
        yield statement.replace("CREATE SCHEMA", "CREATE SCHEMA IF NOT EXISTS").replace(
            "CREATE TABLE", "CREATE TABLE IF NOT EXISTS"
        )


def _later_issues(profiles: dict[str, Profile]) -> Iterator[str]:
    for doc_id, profile in profiles.items():
        if latest := max(profile.later_issues, default=None):
            yield (
                f"UPDATE history.documents SET later_issue = '{latest}' "
                f"WHERE doc_id = {literal(doc_id)} AND is_current AND issued < '{latest}'"
            )


def _profiles(connection: duckdb.DuckDBPyConnection) -> Iterator[tuple[str, Profile]]:
    """What the file holds of each issue's profile, laid over today's built-in profile of that ETA."""
    built_in = load_profiles()
    families, rules = (_rows(connection, f"FROM design.{name}") for name in ("families", "rules ORDER BY rule_id"))
    for facts in _rows(connection, "SELECT p.*, eta FROM design.profiles AS p JOIN history.documents USING (doc_id)"):
        doc_id, eta = facts.pop("doc_id"), facts.pop("eta")
        today = built_in[eta].model_dump(exclude_unset=True) if eta in built_in else {}
        own_families = {row["family"]: row for row in families if row["doc_id"] == doc_id}
        design = facts | _family_facts(own_families, today.get("design", {}))
        own_rules = [_rule(row) for row in rules if row["doc_id"] == doc_id]
        if _digest_of(own_rules) != FIRST_RULES.get(eta):
            design |= {"rules": own_rules, "equations": None, "f_u_mpa": None, "e_j0_mm": None}
        stored = {
            "families": {
                name: {"clause": "stored", "thickness_mm": row["thickness_mm"]} for name, row in own_families.items()
            },
            "design": design,
        }
        yield doc_id, Profile.model_validate(overlay({"format": 1, "eta": eta, "manufacturer": ""} | today, stored))


def _family_facts(families: dict[str, dict[str, Any]], today: dict[str, Any]) -> dict[str, Any]:
    overlapping = {name for name, row in families.items() if row["nails_overlap"]}
    is_open = any(row["may_overlap"] for row in families.values())
    return {
        "overlapping_nails": None if is_open else sorted(overlapping.union(today.get("overlapping_nails") or ())),
        "strap_families": [name for name, row in families.items() if row["is_strap"]],
        "default_fasteners": {name: nail for name, row in families.items() if (nail := row.get("default_fastener"))},
        "other_fasteners": {name: row["other_fasteners"] for name, row in families.items()},
    }


def _rule(row: dict[str, Any]) -> dict[str, Any]:
    renamed = {"requires": "when", "excepting": "unless", "coefficients": "values"}
    return {renamed.get(name, name): value for name, value in row.items() if name not in ("rule_id", "doc_id")}


def _digest_of(rules: list[dict[str, Any]]) -> str:
    """A short text that stands for these rules."""
    return hashlib.sha256(json.dumps(rules, sort_keys=True).encode()).hexdigest()[:16]


def _rows(connection: duckdb.DuckDBPyConnection, query: str) -> list[dict[str, Any]]:
    return [_stated(row) for row in rows_of(connection, query)]


def _stated(values: dict[str, Any]) -> dict[str, Any]:
    """Without the NULLs, at any depth."""
    return {name: _stated(one) if isinstance(one, dict) else one for name, one in values.items() if one is not None}


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
