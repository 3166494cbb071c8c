"""Say which labels were not understood, and find those that were missed."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.numbers import bare, number
from hangerdb.pipeline.records import Field, Record, Remark
from hangerdb.pipeline.tables.context import Context, Reading
from hangerdb.pipeline.tables.interpreter import Interpretation
from hangerdb.pipeline.tables.kinds.capacities import is_meant
from hangerdb.pipeline.tables.quantities import UNUSED

_KEYS = (
    *("family", "model", "type", "direction", "duration", "nailing", "support", "fastener", "timber"),
    "density_kg_m3",
)
"""What tells one printed capacity from another."""


def unknown_label(label: str, why: str, choices: str) -> Remark:
    """The remark on a label that costs its cells, with the lines that a profile needs."""
    line = f'{json.dumps(bare(label), ensure_ascii=False)} = "?"  # {choices}, or ignore'
    evidence = (
        f'The label "{bare(label)}" {why}, so its values are not loaded. Paste these lines into the profile, '
        f"with its meaning in place of the question mark:\n[labels]\n{line}"
    )
    return Remark("unknown_label", evidence, "missing", printed=bare(label))


def remarks_on(found: Interpretation, kind: str, context: Context) -> Iterator[tuple[Cell, Remark]]:
    """A remark on each column or row that is left out. In a list of sizes, any column can be kept as a dimension."""
    has_dimensions = (kind == "sizes" and not is_meant(found)) or not context.reads_prose
    for label, why, choices in found.doubts:
        is_letter = why == "is not understood" and (has_dimensions or len(bare(label.text).split("[")[0].strip()) == 1)
        if choices and not is_letter:
            yield label, unknown_label(label.text, why, choices)
        elif context.reads_prose and not (is_letter and has_dimensions):
            evidence = f'The column "{bare(label.text)}" {why}, and is not loaded.'
            yield label, Remark("unread_column", evidence, None, printed=bare(label.text))
    for column in found.columns if kind in ("form_factors", "capacities") else ():
        if column.quantity == UNUSED and column.cells and not context.by_profile(column.cells[0].text):
            evidence = "The column holds nothing that a capacity needs, and is not loaded."
            yield column.cells[0], Remark("unread_column", evidence, None, printed=column.cells[0].text)


def drop_contradictions(readings: list[Reading], context: Context) -> None:
    """Where many capacities have equal labels and different values, a label was missed: none of them is loaded.

    A single one is a misprint, of which the lower value is used and doubted.
    """
    alike: dict[tuple[str | None, ...], list[Record]] = {}
    for record in (record for reading in readings for record in reading.records if "value_kn" in record.fields):
        if record.kind == "capacity":
            key = tuple(record.fields[name].text if name in record.fields else None for name in _KEYS)
            width = record.fields.get("width_min_mm", Field("")).text
            is_one_product = context.reads_prose and width == record.fields.get("width_max_mm", Field("")).text
            key += (None if is_one_product and number(width) else width,)
            alike.setdefault(key, []).append(record)
    at = _KEYS.index("nailing")
    for key, records in alike.items():  # A value for no nailing, beside one for full nailing, has lost its label.
        if key[at] is None and context.reads_prose and (full := alike.get((*key[:at], "full", *key[at + 1 :]))):
            records += [replace(record, table=-1) for record in full]
    differing = [
        records for records in alike.values() if len({number(r.fields["value_kn"].text) for r in records} - {None}) > 1
    ]
    counts = Counter(record.table for records in differing for record in records)
    for table, reading in enumerate(readings):
        own = sum(record.kind == "capacity" for record in reading.records)
        if counts[table] > 2 or (counts[table] and 2 * counts[table] > own):
            dropped = {
                id(r)
                for records in alike.values()
                if any(r.table == table for r in records) and len(records) > 1
                for r in records
            }
            reading.records = [record for record in reading.records if id(record) not in dropped]
            raw = context.document.tables[table]
            why = "does not tell its capacities from others for the same hangers"
            reading.remarks.append(
                (raw.cells[0], unknown_label(raw.caption or raw.cells[0].text, why, "full, partial"))
            )
            reading.refused = None if reading.records else reading.remarks[-1][1].evidence
