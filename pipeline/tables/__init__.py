"""From raw tables to records: one interpreter reads every pivot table, and special readers the few that are none."""

import os
from collections.abc import Callable, Iterator
from typing import TypeVar

from hangerdb.pipeline.model import Cell, RawDocument, RawTable
from hangerdb.pipeline.numbers import number
from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.records import Outcome, Recognition, Remark
from hangerdb.pipeline.tables import doubts, explain, ignored, interpreter
from hangerdb.pipeline.tables.context import Context, Reading
from hangerdb.pipeline.tables.interpreter import Interpretation, interpret
from hangerdb.pipeline.tables.kinds import records_of
from hangerdb.pipeline.tables.kinds.factors import counts_by_name, is_of_series
from hangerdb.pipeline.tables.special import (
    equation_summary,
    fasteners,
    fire_grid,
    nail_patterns,
    other_names,
    printed_twice,
    width_grid,
)

_Found = TypeVar("_Found")

SPECIAL: dict[str, Callable[[RawTable, Context], Reading | None]] = {
    module.__name__.rpartition(".")[2]: module.read
    for module in (printed_twice, fasteners, width_grid, equation_summary, other_names, nail_patterns, fire_grid)
}
"""Each returns None for a table that is not its own."""


def recognise(document: RawDocument, profile: Profile | None) -> Recognition:
    """Turn raw tables into records. Every table gets an outcome."""
    context, result = Context(document, profile), Recognition()
    read = list(_read(context))
    interpreted = [found for _, found in read if isinstance(found, Interpretation)]
    series = [entry for found in interpreted for entry in found.entries if is_of_series(entry)]
    context.memory["thicknesses"] = set(filter(None, map(number, {entry.text("thickness_mm") for entry in series})))
    context.memory["counts"] = counts_by_name([entry for found in interpreted for entry in found.entries], series)
    readings = [_guarded(_with_records, name, found, context, bool(series)) for name, found in read]
    doubts.drop_contradictions([reading for _, reading in readings], context)
    for table, (name, reading) in zip(document.tables, readings, strict=True):
        if reading.refused is not None:
            result.outcomes.append(Outcome(table.number, "unrecognised", reason=reading.refused or None))
        else:
            result.outcomes.append(
                Outcome(table.number, "ignored" if reading.ignored else "loaded", name, reading.ignored)
            )
        result.records += reading.records
        result.remarks += reading.remarks
    result.observations += explain.of_lines(line for found in interpreted for line in found.observations)
    result.observations += explain.of_records(
        r for _, found in read if isinstance(found, Reading) for r in found.records
    )
    return result


def _read(context: Context) -> Iterator[tuple[str, Reading | Interpretation]]:
    before: Interpretation | None = None
    for table in context.document.tables:
        name, found = _guarded(_read_one, table, context, before)
        before = found if isinstance(found, Interpretation) else before
        context.previous = context.previous if isinstance(found, Reading) and found.ignored else name
        yield name, found


def _read_one(table: RawTable, context: Context, before: Interpretation | None) -> tuple[str, Reading | Interpretation]:
    special = ((name, reader(table, context)) for name, reader in SPECIAL.items())
    name, reading = next(((name, reading) for name, reading in special if reading), ("aside", None))
    if reading := reading or ignored.as_furniture(table):
        return name, reading
    is_open = context.previous == interpreter.NAME and before and (before.entries or not before.part.body)
    return interpreter.NAME, interpret(table, context, before if is_open else None)


def _guarded(step: Callable[..., tuple[str, _Found]], *arguments: object) -> tuple[str, _Found | Reading]:
    """A fault of the program costs the table at which it shows, and not the document."""
    try:
        return step(*arguments)
    except (LookupError, ValueError, ArithmeticError, StopIteration) as error:
        if os.environ.get("HANGERDB_DEBUG"):
            raise
        return "fault", Reading(refused=f"hangerdb failed on this table ({error!r}). Please report it.")


def _with_records(
    name: str, found: Reading | Interpretation, context: Context, has_series: bool
) -> tuple[str, Reading]:
    if isinstance(found, Reading):
        return name, found
    if found.is_header_only:
        return "aside", Reading(ignored="the header of the next table")
    if found.refused:
        return name, Reading(refused=found.refused)
    if found.entries and all(entry in context.memory["counts"].values() for entry in found.entries):
        # Its counts are in the rows of form factors.
        return "sizes", Reading(remarks=list(doubts.remarks_on(found, "form_factors", context)))
    kind, reading = records_of(found, context, has_series)
    remarks: list[tuple[Cell, Remark]] = list(doubts.remarks_on(found, kind, context))
    if reading.records:
        found.mended.mark(reading)
        reading.remarks += remarks
        return kind, reading
    if empty := ignored.as_empty_list(found):
        return "sizes", empty
    if reason := ignored.other_subject(found, context):
        return "aside", Reading(ignored=reason)
    causes = [remark.evidence for _, remark in (*remarks, *reading.remarks)]
    if not context.is_about_hangers:
        return name, Reading(
            refused="The document does not speak of joist hangers. If it is about them, give it a profile."
        )
    return name, Reading(remarks=remarks, refused=next(iter(causes), ""))
