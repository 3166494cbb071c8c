"""Capacities and design checks. The equations are the SQL macros in `warehouse/sql`; this package calls them."""

from hangerdb.warehouse.design.calculate import Case, capacities, capacities_and_checks, checks
from hangerdb.warehouse.design.conditions import ConditionArguments, Conditions
from hangerdb.warehouse.design.results import Capacity, Input, Outcome, Requirement, Term

__all__ = [
    "Capacity",
    "Case",
    "ConditionArguments",
    "Conditions",
    "Input",
    "Outcome",
    "Requirement",
    "Term",
    "capacities",
    "capacities_and_checks",
    "checks",
]
