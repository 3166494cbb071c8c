"""Offer each raw table to the shapes, and note what became of it."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from hangerdb.pipeline import shapes
from hangerdb.pipeline.model import RawDocument, RawTable
from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.records import Outcome, Recognition
from hangerdb.pipeline.shapes.base import Context, Shape


@cache
def known_shapes() -> list[Shape]:
    """Every `SHAPE` of `pipeline.shapes`, in the order they are tried."""
    modules = [import_module(f"{shapes.__name__}.{module.name}") for module in iter_modules(shapes.__path__)]
    return sorted((m.SHAPE for m in modules if hasattr(m, "SHAPE")), key=lambda shape: (shape.order, shape.name))


def recognise(document: RawDocument, profile: Profile | None) -> Recognition:
    """Turn raw tables into records. Every table gets an outcome."""
    result = Recognition()
    context = Context(document, profile)
    for table in document.tables:
        outcome = _offer(table, context, result)
        if outcome.state != "ignored":
            context.previous_shape = outcome.shape
        result.outcomes.append(outcome)
    return result


def _offer(table: RawTable, context: Context, result: Recognition) -> Outcome:
    """Add what the first shape that knows the table makes of it."""
    for shape in known_shapes():
        reading = shape.read(table, context)
        if reading is None:
            continue
        if reading.refused:
            return Outcome(table.number, "unrecognised", reason=reading.refused)
        result.records += reading.records
        result.remarks += reading.remarks
        return Outcome(table.number, "ignored" if reading.ignored else "loaded", shape.name, reading.ignored)
    return Outcome(table.number, "unrecognised")
