"""Measure how many wrong digits the rules catch: `python -m tools.injection FILE... [--rounds 10] [--seed 0]`.

One digit of a printed k_H,1, k_H,2, e_1 or e_2 is replaced in the raw table, at a random place by a random other
digit. The document then goes through the interpreter and the rules as any other does.
"""

import argparse
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random
from typing import NamedTuple

from hangerdb.pipeline.identity.identify import identify
from hangerdb.pipeline.model import Cell, RawDocument
from hangerdb.pipeline.numbers import number
from hangerdb.pipeline.profile import load_profiles
from hangerdb.pipeline.readers import read_document
from hangerdb.pipeline.tables import recognise
from hangerdb.validation.rows import Row, Value
from hangerdb.validation.rules.series import grouped
from hangerdb.validation.validate import checked_rows

FIELDS = ("k_h1", "k_h2", "e1_mm", "e2_mm")
SHARE = 0.02
"""Of all cells, this share is changed at once: BB's transcript has a tenth of that."""
LEAST_SERIES = 4
"""A value that is printed for fewer widths has no series to be checked against."""
SHORT_SERIES = 10

Position = tuple[int, int, int]


class Target(NamedTuple):
    """A cell that holds one form factor and that nothing doubts."""

    cell: Cell
    field: str
    series_length: int
    at_end: bool


class Trial(NamedTuple):
    """One wrong digit, and whether its value came out doubted."""

    target: Target
    text: str
    in_last_digit: bool
    caught: bool


@dataclass
class Result:
    """The trials of some rounds, and what they did to the rows that were neither changed nor doubted before."""

    trials: list[Trial]
    clean_rows: int = 0
    clean_rows_doubted: int = 0


class Subject:
    """One document, and its form factors as they are without any change."""

    def __init__(self, path: Path) -> None:
        profiles = load_profiles()
        self.document = read_document(path)
        self.identity = identify(self.document, profiles)
        self.profile = profiles.get(self.identity.eta or "")
        self.rows = self.form_factors(self.document)
        self.targets = list({_position(target.cell): target for target in _targets(self.rows)}.values())

    def form_factors(self, document: RawDocument) -> list[Row]:
        """The checked rows of this document, or of a changed copy."""
        return checked_rows(document, recognise(document, self.profile), self.profile, self.identity).of("form_factors")

    def inject(self, targets: Iterable[Target], random: Random) -> Result:
        """Change all these cells at once."""
        changes = {_position(target.cell): (target, *_wrong_digit(target.cell.text, random)) for target in targets}
        rows = self.form_factors(_changed(self.document, {place: change[1] for place, change in changes.items()}))
        trusted = {_position(value.cell) for _, value in _values(rows) if value.cell and not _is_doubted(value)}
        trials = [Trial(*change, caught=place not in trusted) for place, change in changes.items()]
        clean = {cells for row in self.rows if not _has_doubt(row) and (cells := _cells(row)).isdisjoint(changes)}
        still_clean = {_cells(row) for row in rows if not _has_doubt(row)}
        return Result(trials, len(clean), len(clean - still_clean))

    def run(self, seed: int, rounds: int = 1, where: str = "anywhere") -> Result:
        """Rounds of wrong digits `anywhere` in a series, at its `ends`, in `short` ones, or in `lone` values."""
        random, total = Random(seed), Result([])
        pool = [target for target in self.targets if where in _kinds(target)]
        size = min(round(SHARE * len(self.targets)), round(SHARE * 3 * len(pool)))
        for _ in range(rounds if size else 0):
            result = self.inject(random.sample(pool, size), random)
            total.trials += result.trials
            total.clean_rows += result.clean_rows
            total.clean_rows_doubted += result.clean_rows_doubted
        return total


def _kinds(target: Target) -> list[str]:
    if target.series_length < LEAST_SERIES:
        return ["lone"]
    return ["anywhere", *["ends"] * target.at_end, *["short"] * (target.series_length <= SHORT_SERIES)]


def _position(cell: Cell) -> Position:
    return cell.table, cell.row, cell.col


def _values(rows: Iterable[Row]) -> Iterator[tuple[str, Value]]:
    return ((field, row.values[field]) for row in rows for field in FIELDS if field in row.values)


def _is_doubted(value: Value) -> bool:
    return value.status in ("suspect", "missing")


def _has_doubt(row: Row) -> bool:
    return any(_is_doubted(value) for _, value in _values([row]))


def _cells(row: Row) -> frozenset[Position]:
    return frozenset(_position(value.cell) for _, value in _values([row]) if value.cell)


def _targets(rows: list[Row]) -> Iterator[Target]:
    """Series come from short to long, so that a borrowed cell ends with its place in the lender's series."""
    for series in sorted(grouped(rows, ("family", "series", "nailing", "n_h")).values(), key=len):
        columns: dict[str, dict[Cell, Value]] = defaultdict(dict)
        for field, value in _values(sorted(series, key=lambda row: row.get("width_mm") or 0)):
            if value.cell and value.value is not None:
                columns[field][value.cell] = value
        for field, column in columns.items():
            for index, (cell, value) in enumerate(column.items()):
                if not _is_doubted(value) and number(cell.text) == value.value:
                    yield Target(cell, field, len(column), index in (0, len(column) - 1))


def _wrong_digit(text: str, random: Random) -> tuple[str, bool]:
    places = [index for index, character in enumerate(text) if character.isdigit()]
    place = random.choice(places)
    digit = random.choice("0123456789".replace(text[place], ""))
    return text[:place] + digit + text[place + 1 :], place == places[-1]


def _changed(document: RawDocument, texts: dict[Position, str]) -> RawDocument:
    def cell(old: Cell) -> Cell:
        return old._replace(text=texts[_position(old)]) if _position(old) in texts else old

    return replace(document, tables=[replace(table, cells=list(map(cell, table.cells))) for table in document.tables])


def main() -> None:
    """Print a Markdown table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--rounds", type=int, default=10)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    print("| ETA | where | above the last digit | in the last digit | all | clean rows doubted |\n" + "|---" * 6 + "|")
    for subject in map(Subject, arguments.files):
        for where in ("anywhere", "ends", "short", "lone"):
            result = subject.run(arguments.seed, arguments.rounds, where)
            if result.trials:
                print(f"| {subject.identity.eta} | {where} | {' | '.join(_figures(result))} |", flush=True)


def _figures(result: Result) -> list[str]:
    made = Counter(trial.in_last_digit for trial in result.trials)
    caught = Counter(trial.in_last_digit for trial in result.trials if trial.caught)
    shares = [f"{caught.total() / made.total():.1%}", f"{result.clean_rows_doubted / result.clean_rows:.2%}"]
    return [*(f"{caught[last]} of {made[last]}" for last in (False, True)), *shares]


if __name__ == "__main__":
    main()
