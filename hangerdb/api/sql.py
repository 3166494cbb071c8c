"""`hangerdb.sql`."""

from typing import TYPE_CHECKING

from hangerdb.warehouse.connection import Database, opened
from hangerdb.warehouse.query import Parameters, executed

if TYPE_CHECKING:
    import pandas as pd


def sql(query: str, parameters: Parameters = None, *, db: Database = None) -> "pd.DataFrame":
    """The result of one read-only query. `parameters` fill its `?` or `$name` places."""
    with opened(db) as warehouse, executed(warehouse, query, parameters) as result:
        return result.df()
