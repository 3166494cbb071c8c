"""`hangerdb settle`."""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from hangerdb.api.settle import Settled, Settlement, settle
from hangerdb.cli.common import DbOption, JsonOption, print_json, say, show
from hangerdb.cli.output import printable
from hangerdb.cli.progress import page_progress


def command(
    ids: Annotated[
        list[str] | None, typer.Argument(metavar="ID...", help="Keys or ids, as `hangerdb findings` shows them.")
    ] = None,
    as_printed: Annotated[bool, typer.Option("--as-printed", help="The printed value is right.")] = False,
    as_suggested: Annotated[bool, typer.Option("--as-suggested", help="The suggestion is right.")] = False,
    value: Annotated[
        str | None, typer.Option(metavar="X", help="The right value, or what an unknown label means.")
    ] = None,
    undo: Annotated[bool, typer.Option("--undo", help="Take the decision back.")] = False,
    from_file: Annotated[
        Path | None, typer.Option("--from", metavar="FILE", help="Exported findings, with a maker's answers.")
    ] = None,
    by: Annotated[str | None, typer.Option(metavar="NAME", help="Who decided. Default: your login name.")] = None,
    reason: Annotated[str | None, typer.Option(metavar="TEXT", help="Why. Results quote it.")] = None,
    cell: Annotated[bool, typer.Option("--cell", help="The id means one cell, not the block that it starts.")] = False,
    field: Annotated[str | None, typer.Option(metavar="COLUMN", help="Only this of the finding's columns.")] = None,
    eta: Annotated[str | None, typer.Option(help="Look the keys up in this issue: ETA-23/0235@2023-04-24.")] = None,
    json: JsonOption = False,
    db: DbOption = None,
) -> None:
    """Decide findings, record that in the ETA's profile, and rebuild. A failure changes nothing.

    Exits with 1 if an answer in the file of --from could not be used. The others are applied.

    Example: hangerdb settle 17 --value 4.04 --by "Your Name" --reason "The maker's letter"
    """
    with page_progress() as progress:
        result = settle(
            ids or (),
            as_printed=as_printed,
            as_suggested=as_suggested,
            value=value,
            undo=undo,
            from_file=from_file,
            cell=cell,
            field=field,
            eta=eta,
            by=by,
            reason=reason,
            db=db,
            progress=progress,
        )
    if json:
        print_json({"answers": result.answers, "profiles": result.profiles})
    else:
        for answer in sorted(result.answers, key=lambda each: each in result.left_over):
            show(_lines(answer))
    say(_summary(result, by_number=any(name.strip().isdecimal() for name in ids or ())))
    if result.left_over:
        raise typer.Exit(1)


def _lines(answer: Settled) -> str:
    first = f"{answer.outcome.capitalize()}: {', '.join(filter(None, (answer.place, answer.key)))}"
    return "\n  ".join(map(printable, filter(None, (first, answer.words, answer.detail))))


def _summary(result: Settlement, *, by_number: bool) -> str:
    counts = Counter(answer.outcome for answer in result.answers)
    lines = [f"Answers: {', '.join(f'{count} {name}' for name, count in counts.items())}."] * (counts.total() > 1)
    if result.build is None:
        return "\n".join([*lines, "Nothing was changed."])
    lines.append(f"Changed {', '.join(map(str, result.profiles))}, and rebuilt {result.build.path}.")
    if by_number:
        lines.append("A rebuild can give the findings other ids. Their keys stay the same.")
    if applied := [answer.key for answer in result.answers if answer.outcome == "applied"]:
        lines.append(f"To take it back: `hangerdb settle {'KEY' if applied[3:] else ' '.join(applied)} --undo`")
    return "\n".join(lines)
