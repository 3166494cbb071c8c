"""`hangerdb select`."""

from collections import Counter
from typing import Annotated, Any

import typer

from hangerdb.api.select import Choice, Selection, notes_by_maker, select
from hangerdb.cli.common import DbOption, JsonOption, say
from hangerdb.cli.conditions import Axial, Down, Lateral, Up, with_conditions
from hangerdb.cli.output import Format, FormatOption, print_rows, printable
from hangerdb.warehouse.design.standards import symbols


@with_conditions()
def command(
    *,
    joist: Annotated[str, typer.Option(metavar="BxH", help="Width and height of the joist in mm.")],
    down: Down = None,
    up: Up = None,
    lateral: Lateral = None,
    axial: Axial = None,
    nailing: Annotated[str | None, typer.Option(help="Only full, or only partial.")] = None,
    flanges: Annotated[str | None, typer.Option(help="Only external, or only internal.")] = None,
    manufacturer: Annotated[str | None, typer.Option(help="Only this maker's.")] = None,
    conditions: dict[str, Any],
    include_flagged: Annotated[
        bool, typer.Option("--include-flagged", help="Also those with doubtful values.")
    ] = False,
    why_not: Annotated[str | None, typer.Option(metavar="NAME", help="Say what excludes this hanger.")] = None,
    limit: Annotated[int | None, typer.Option(min=1, help="Print only the first N.", metavar="N")] = None,
    format: FormatOption = Format.table,
    json: JsonOption = False,
    db: DbOption = None,
) -> None:
    """The hangers of all makers that fit a joist and carry its design loads, listed articles first.

    Example: hangerdb select --joist 45x195 --down 6.5 --up 1
    """
    found = select(
        joist,
        down=down,
        up=up,
        lateral=lateral,
        axial=axial,
        nailing=nailing,
        flanges=flanges,
        manufacturer=manufacturer,
        include_flagged=include_flagged,
        why_not=why_not,
        db=db,
        **conditions,
    )
    shown = (found.chosen + (found.left_out if why_not else []))[:limit]
    loads = ", ".join(f"{direction} {load:g} kN" for direction, load in found.loads.items())
    heading = f"Joist {found.joist}, {loads}; {found.conditions.describe()}"
    if json or format != Format.table:
        say(heading)
        print_rows([{"hanger": one.hanger, **vars(one)} for one in shown], Format.json if json else format)
    elif why_not:
        print(heading, end="\n\n")
        for one in shown:
            answer = one.excluded or f"not excluded: utilisation {one.utilisation:.2f}"
            print(printable(f"{one.hanger}, {one.nailing} nailing: {answer}"))
    else:
        print(heading, end="\n\n")
        _print_table(found, shown)
    if not why_not:
        _summarise(found)


def _print_table(found: Selection, shown: list[Choice]) -> None:
    capacities = [f"{direction}_r_d_kn" for direction in found.loads]
    rows = [
        vars(one) | {"maker": (one.manufacturer or "").partition(" ")[0], "nails": one.n_nails, "remark": one.remark}
        for one in shown
    ]
    columns = [
        "hanger",
        "maker",
        "article_numbers",
        "nailing",
        "nails",
        "fastener",
        *capacities,
        "utilisation",
        "remark",
    ]
    if rows:
        print_rows(rows, columns=columns, decimals=dict.fromkeys([*capacities, "utilisation"], 2))
        print()
    for note, makers in notes_by_maker(shown).items():
        print(printable(f"Note ({', '.join(makers)}): {note}"))


def _summarise(found: Selection) -> None:
    counts = Counter((one.excluded or "").partition(":")[0] for one in found.left_out)
    weak, flagged = counts.pop("too weak", 0), counts.pop("flagged", 0)
    groups = {"too weak": weak, "flagged (--include-flagged)": flagged, "not fitting or not known": counts.total()}
    left_out = ", ".join(f"{count} {text}" for text, count in groups.items() if count)
    if not found.chosen and not left_out:
        say(f"No hanger takes a joist {found.joist.width_mm:g} mm wide.")
    else:
        say(f"{len(found)} found." + (f" Left out: {left_out}. --why-not NAME says why." if left_out else ""))
    lacking = Counter(tuple(one.missing) for one in found.left_out if one.missing)
    if found.loads.keys() & {"lateral", "axial"} or found.conditions.bolts:
        for names, count in lacking.most_common(2):
            say("\n    ".join([f"{count} need inputs by --set:", *(str(symbols()[name]) for name in names)]))
