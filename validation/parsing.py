"""From printed text to numbers, by a pandera schema: its parsers normalise, and its checks say what is wrong."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import pandas as pd
import pandera.pandas as pa

from hangerdb.pipeline.numbers import Number, bare, is_dash, is_empty, parse_number, parse_range, settle, show
from hangerdb.validation.frames import failures
from hangerdb.validation.rows import Finding
from hangerdb.validation.schemas.base import Column

UNITS = {"kn": {"N": 0.001, "daN": 0.01, "kN": 1.0}, "n": {"N": 1.0, "daN": 10.0, "kN": 1000.0}, "mm": {"cm": 10.0}}
"""What a printed unit is in that of a column, whose name ends in it."""
LEAST_FORCE_KN = 0.1
"""`21.440 N` is not 21 N."""
_UNIT = re.compile(r"(?<=\d) ?[\[(]?(kN|daN|N|cm)[\])]?$")
_RANGE_END = re.compile(r"_(min|max)(?=_|$)")


class Text(NamedTuple):
    """A text that is to be a number of some column. `neighbours` gives the texts above and below it."""

    text: str
    column: Column
    neighbours: Callable[[], Iterable[str]]


class Parsed(NamedTuple):
    """What a text is. A dash says that there is no such value; a value of None is a gap."""

    value: float | None
    is_dash: bool
    findings: list[Finding]


def marks(frame: pd.DataFrame) -> pd.DataFrame:
    """Footnote marks are no digits."""
    frame["plain"] = _each(bare, frame["text"])
    return frame


def gaps(frame: pd.DataFrame) -> pd.DataFrame:
    """A dash, and a cell that holds nothing or specks."""
    frame["is_dash"], frame["is_empty"] = list(map(is_dash, frame["plain"])), list(map(is_empty, frame["plain"]))
    return frame


def units(frame: pd.DataFrame) -> pd.DataFrame:
    """Newtons and centimetres are brought to the unit of the column."""
    found = list(map(_UNIT.search, frame["plain"]))
    wanted = (UNITS.get(column.name.rpartition("_")[2], {}) for column in frame["column"])
    frame["scale"] = [factors.get(unit[1], 1.0) if unit else 1.0 for unit, factors in zip(found, wanted, strict=True)]
    frame["plain"] = _each(lambda text, unit: text[: unit.start()] if unit else text, frame["plain"], found)
    return frame


def decimal_commas(frame: pd.DataFrame) -> pd.DataFrame:
    """`4,5` is 4.5 and `1 234` is 1234. `1,234` is what its column bears out, and a range gives the column's end."""
    frame["number"] = _each(parse_number, frame["plain"])
    read = [_value(*row) for row in frame[["number", "plain", "column", "scale", "neighbours"]].itertuples(index=False)]
    frame["value"], frame["is_settled"] = pd.Series([each[0] for each in read], dtype=float), [each[1] for each in read]
    return frame


def _each(function: Callable[..., object], *columns: Iterable[object]) -> "pd.Series[str]":
    return pd.Series(list(map(function, *columns)), dtype=object)


def _value(
    number: Number | None, plain: str, column: Column, scale: float, neighbours: Callable[[], Iterable[str]]
) -> tuple[float | None, bool]:
    if number is None:
        end, span = _RANGE_END.search(column.name), parse_range(plain)
        return (span.high if (end[1] == "max") != span.swapped else span.low) * scale if end and span else None, True
    value: float | None = number.value
    if number.grouped is not None:
        others = filter(None, (parse_number(_UNIT.sub("", text)) for text in neighbours()))
        low, high = column.limits or (0, float("inf"))
        value = settle(number, others, (max(low, LEAST_FORCE_KN * (scale < 1)) / scale, high / scale))
    return round((value or number.value) * scale, 9), value is not None


def _is_count(frame: pd.DataFrame) -> "pd.Series[bool]":
    is_whole = (frame["value"] % 1 == 0) & (frame["value"].abs() < 2**31)
    return is_whole | frame["value"].isna() | pd.Series([column.type != "INTEGER" for column in frame["column"]])


SCHEMA = pa.DataFrameSchema(
    parsers=[pa.Parser(parser) for parser in (marks, gaps, units, decimal_commas)],
    checks=[
        pa.Check(
            lambda f: f["value"].notna() | f["is_dash"] | f["is_empty"], name="unreadable_number", ignore_na=False
        ),
        pa.Check(_is_count, name="no_count", ignore_na=False),
        pa.Check(lambda f: f["is_settled"], name="ambiguous_number", ignore_na=False),
        pa.Check(lambda f: f["number"].map(lambda n: not (n and n.stray)), name="stray_characters", ignore_na=False),
    ],
    name="printed numbers",
)


def parse(texts: Sequence[Text]) -> Iterator[Parsed]:
    """Each text as a number, with the findings that the schema's failure cases give."""
    if not texts:
        return
    frame = pd.DataFrame(
        {
            name: pd.Series(values, dtype=object)
            for name, values in zip(Text._fields, zip(*texts, strict=True), strict=True)
        }
    )
    found: dict[int, list[Finding]] = {}
    for check, index in failures(SCHEMA, frame):
        found.setdefault(index, []).append(
            _finding(check, texts[index].text, frame["number"][index], frame["value"][index])
        )
    for index, (value, dash) in enumerate(zip(frame["value"].tolist(), frame["is_dash"].tolist(), strict=True)):
        findings = found.get(index, [])
        is_lost = value != value or any(finding.status == "missing" for finding in findings)
        yield Parsed(
            None if is_lost else int(value) if texts[index].column.type == "INTEGER" else value, dash, findings
        )


def _finding(check: str, text: str, number: Number, value: float) -> Finding:
    if check == "ambiguous_number":
        evidence = f"It can be {show(number.value)} or {show(number.grouped)}, and its column does not say which."
        return Finding(check, evidence, "suspect", text, show(number.grouped))
    if check == "stray_characters":
        return Finding(check, "Characters beside the number are no part of it.", "repaired", text, show(float(value)))
    evidence = f"The cell does not hold {'a count' if check == 'no_count' else 'one number'}."
    return Finding("unreadable_number", evidence, "missing", text)
