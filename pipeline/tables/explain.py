"""Say what each body cell was taken for."""

from collections.abc import Iterable, Iterator

from hangerdb.pipeline.records import Observation, Record, TakenFor
from hangerdb.pipeline.tables.meaning import Meaning
from hangerdb.pipeline.tables.observations import Line
from hangerdb.pipeline.tables.quantities import CAPACITY, COUNTS, FACTORS

_OF_FACTORS = ("nailing", "flanges", "blank_mm", "model", "width_mm", "height_mm")
_OF_CAPACITIES = ("direction", "basis", "duration", *_OF_FACTORS, "fastener", "timber", "density_kg_m3", "support")
_SIZES = ("model", "size", "blank_mm", "width_mm")


def of_lines(lines: Iterable[Line]) -> Iterator[Observation]:
    """The observations that the interpreter made."""
    known: dict[Meaning, TakenFor] = {}
    for line in lines:
        size = " ".join([field.text for meaning, field in line if meaning.quantity in _SIZES and not meaning.is_across])
        for meaning, (_, cell) in line:
            if cell and cell.text:
                yield cell, known.get(meaning) or known.setdefault(meaning, _taken_for(meaning)), size


def _taken_for(meaning: Meaning) -> TakenFor:
    names = _OF_CAPACITIES if meaning.quantity == CAPACITY else _OF_FACTORS * (meaning.quantity in FACTORS | COUNTS)
    dimensions = ", ".join(f"{name} = {meaning.facts[name].text}" for name in names if name in meaning.facts)
    unit = meaning.unit if (meaning.quantity or "").endswith(("_kn", "_mm")) else None
    doubt = meaning.doubt and f'"{meaning.doubt.label.text}" {meaning.doubt.why}'
    return TakenFor(meaning.printed, meaning.quantity, dimensions, unit, doubt)


def of_records(records: Iterable[Record]) -> Iterator[Observation]:
    """The cells that a special reader took, each for the field that it fills."""
    known: dict[tuple[str, str], TakenFor] = {}
    seen = set()
    for record in records:
        said = ", ".join([f"{name} = {text}" for name, (text, cell) in record.fields.items() if not cell])
        size = record.fields["width_mm"].text if "width_mm" in record.fields else ""
        for name, (_, cell) in record.fields.items():
            if cell and cell.text and (place := (cell.table, cell.row, cell.col)) not in seen:
                seen.add(place)
                yield cell, known.get((name, said)) or known.setdefault((name, said), TakenFor((), name, said)), size
