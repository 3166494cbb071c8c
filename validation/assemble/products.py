"""Make `hangers` of lists of size ranges and articles, and join them to their form factors and capacities."""

from hangerdb.pipeline.profile import Profile
from hangerdb.validation.assemble import products_by_series, products_by_type
from hangerdb.validation.rows import Rows


def assemble(rows: Rows, profile: Profile | None) -> None:
    """Consume the rows of kind `size_range`, `product` and `type_capacity`."""
    products = rows.by_kind.pop("product", [])
    capacities = rows.by_kind.pop("type_capacity", [])
    types = {name for row in capacities for name in row.get("type").split(";")}
    typed = [row for row in products if row.get("type") in types]
    products_by_series.assemble(rows, [row for row in products if row.get("type") not in types], profile)
    products_by_type.assemble(rows, typed, capacities, profile)
