"""Put the profiles' design rules and the equations into a new warehouse."""

from collections.abc import Mapping

import duckdb

from pipeline.profile import Profile


def install(connection: duckdb.DuckDBPyConnection, profiles: Mapping[str, Profile]) -> None:
    """`profiles` are by doc_id."""
