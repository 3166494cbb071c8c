"""`hangerdb diff`."""

import re
import sys
from collections.abc import Callable, Sequence
from functools import partial
from textwrap import shorten
from typing import Annotated, TypeVar

import typer

from hangerdb.api.diff import Diff, diff
from hangerdb.cli.common import DbOption, JsonOption, line_width, print_json, say, wrapped
from hangerdb.cli.output import Format, FormatOption, print_rows, printable
from hangerdb.warehouse.diff.agreement import FactCheck
from hangerdb.warehouse.diff.causes import Cause, by_section
from hangerdb.warehouse.diff.changes import COLUMNS, Change
from hangerdb.warehouse.diff.sentences import Sentence
from hangerdb.warehouse.diff.snapshot import CAPACITIES, CONDITIONS
from hangerdb.warehouse.diff.wording import TextChange

T = TypeVar("T")
MOST_MINOR = 20
"""Of the changes to the text that are least likely to matter."""
_LONG = re.compile(r"^(.{50,70}\S) .{40,}? (\S.{50,70})$")
_RAISED = str.maketrans("0123456789()+-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾⁺⁻")
HINT = "`hangerdb check SCHEDULE` shows which connections of a job change."


def command(
    eta: Annotated[str, typer.Argument(help="The ETA: ETA-23/0235 or 23/0235.")],
    old: Annotated[str | None, typer.Option(metavar="DATE", help="Default: the issue before the new one.")] = None,
    new: Annotated[str | None, typer.Option(metavar="DATE", help="Default: the latest issue.")] = None,
    in_full: Annotated[bool, typer.Option("--all", help="List every row, capacity and sentence.")] = False,
    format: FormatOption = Format.table,
    as_json: JsonOption = False,
    db: DbOption = None,
) -> None:
    """Show what changed from one issue of an ETA to the next: capacities, values, equations and conditions.

    Where there is no earlier text to compare, it shows the profile's facts beside the issue's clauses.

    Example: hangerdb diff ETA-23/0235 --format csv
    """
    result = diff(eta, old=old, new=new, db=db)
    if result.old is None:
        say(f"The warehouse has no issue before {result.new}.")
    elif not (result.text_against or result.facts):
        say("The text is not compared: the warehouse does not have it. An extract has none; else run `hangerdb build`.")
    if as_json or format == Format.json:
        print_json(result.as_dicts())
    elif format == Format.csv:
        print_rows(result.as_dicts(), format, columns=(*COLUMNS, "cause", "clause", "concerns"))
    else:
        if result.old:
            print(f"{result.old} -> {result.new}")
        print_diff(result, line_width(sys.stdout), in_full=in_full)
        if result.changes or result.text:
            say(f"\n{HINT}")


def print_diff(result: Diff, width: int | None, most: int | None = None, *, in_full: bool = False) -> None:
    """The changed values by cause, then what there is to read. Each list has at most `most` entries."""

    def section(title: str, entries: Sequence[T], lines: Callable[[T], list[str]], most: int | None) -> None:
        print()
        shown = [f"{title}: {len(entries)}", *(line for entry in entries[:most] for line in lines(entry))]
        if most and entries[most:]:
            shown.append(f"... and {len(entries) - most} more, which `hangerdb diff --all` shows")
        print("\n".join(wrapped(printable(_plain(line)), width) for line in shown))

    if result.old and not result.changes:
        print("No size and no value differs.")
    for title, listed in by_section(result.causes).items():
        section(f"{title}, by cause", listed, _cause_lines, most)
        if in_full:
            _print_rows([change for cause in listed for change in (*cause.rows, *cause.capacities)])
    if any(change.view == CAPACITIES for change in result.changes):
        print(wrapped(f"\nCapacities are characteristic, for {CONDITIONS.describe()}", width))
    since = "" if result.text_against == result.old else f" since {result.text_against}, the last confirmed issue"
    for title, changes in result.text_sections.items():
        limit = most or (None if in_full or changes[0].urgency < 2 else MOST_MINOR)
        section(title + since, changes, partial(_text_lines, in_full=in_full), limit)
    for title, checks in result.fact_sections.items():
        section(title, checks, _fact_lines, most)


def _cause_lines(cause: Cause) -> list[str]:
    title = f"- {cause.title}" + (f" ({cause.source})" if cause.source else "")
    return [title, f"  {cause.effect}"] if cause.effect else [title]


def _text_lines(change: TextChange, *, in_full: bool) -> list[str]:
    details = {
        "old": _excerpt(change.parts("old"), whole=in_full),
        "new": _excerpt(change.parts("new"), whole=in_full),
        "differs": change.summary,
        "in the profile": ", ".join(change.concerns[:4]),
    }
    return [
        f"- {change.kind} {change.change} ({_place(change.shown)})",
        *(f"    {k}: {text}" for k, text in details.items() if text),
    ]


def _fact_lines(check: FactCheck) -> list[str]:
    quoted = [f"{sentence.place}: {sentence.text}" for sentence in check.sentences]
    if check.fact is None:
        return [f"- {_place(sentence)}: {sentence.text}" for sentence in check.sentences]
    lines = [f"- {check.fact.title}: {check.fact.value}", *(f"    {text}" for text in quoted)]
    return lines + ([f"    NOTE: {check.doubt}"] if check.doubt else [])


def _excerpt(parts: Sequence[tuple[str, bool]], *, whole: bool) -> str:
    """A sentence, with its long unchanged stretches left out."""
    return "".join(text if whole or differs else _LONG.sub(r"\1 ... \2", text) for text, differs in parts)


def _plain(text: str) -> str:
    """`kg/m^{3}` as `kg/m³`, and `n_{J}` as `n_J`."""
    raised = re.sub(r"\^\{([\d()+-]+)\}", lambda script: script[1].translate(_RAISED), text)
    return re.sub(r"_\{([\w,.]+)\}", r"_\1", raised)


def _place(sentence: Sentence) -> str:
    return ", ".join(filter(None, (sentence.place, shorten(sentence.clause, 60, placeholder=" ..."))))


def _print_rows(changes: Sequence[Change]) -> None:
    rows = [
        {
            "view": change.view,
            "row": change.label,
            "field": change.field,
            "old": change.old,
            "new": change.new,
            "by": None if change.percent is None else f"{change.percent:+.1f}%",
            "status": change.status,
            "source": change.source,
        }
        for change in changes
    ]
    print()
    print_rows(rows, columns=[name for name in rows[0] if any(row[name] is not None for row in rows)])
