"""Many calls of `capacity` in one query. Planning a query takes far longer than a case."""

from hangerdb.warehouse.design import Case, Conditions, capacities, checks
from hangerdb.warehouse.design.demand import joist_of
from hangerdb.warehouse.design.standards import DIRECTIONS
from hangerdb.warehouse.names.lookup import resolve

SIZE = ("blank", "width", "height", "flanges", "variant", "eta")


def case_of(warehouse, name, *, nailing="full", joist=None, **options):
    """The case that `capacity` makes of these arguments."""
    size, *_ = resolve(warehouse, name, **{key: options.pop(key) for key in SIZE if key in options})
    loads = {key: options.pop(key) for key in DIRECTIONS if key in options}
    section = joist_of(joist) if joist else None
    sizes = (size.hanger_id, size.width_mm, size.height_mm, nailing, Conditions(**options), *(section or (None, None)))
    return Case(*sizes, loads=loads, joist_plies=section.plies if section else 1)


def results_of(warehouse, calls, *, terms=False):
    """The capacities by direction for each (name, options)."""
    return capacities(warehouse, [case_of(warehouse, name, **options) for name, options in calls], terms=terms)


def outcomes_of(warehouse, calls):
    return checks(warehouse, [case_of(warehouse, name, **options) for name, options in calls])


def requirement(result, name):
    """The worst of a result's requirements of that name."""
    order = ["violated", "unknown", "not_checked", "met"]
    return min((one for one in result.requirements if one.name == name), key=lambda one: order.index(one.outcome))


def inputs(result):
    return {one.symbol: one.value for one in result.inputs}
