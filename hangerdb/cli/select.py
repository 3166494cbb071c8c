"""`hangerdb select`."""

import sys
from collections import Counter
from typing import Annotated, Any

import typer

from hangerdb.api.select import Choice, Selection, select
from hangerdb.cli.common import DbOption, JsonOption, say, show
from hangerdb.cli.conditions import Axial, Down, Lateral, Up, with_conditions
from hangerdb.cli.output import Format, FormatOption, print_rows, printable
from hangerdb.warehouse.selection import advice
from hangerdb.warehouse.selection.ranking import Recommendation
from hangerdb.warehouse.selection.reasons import Obstacle, obstacle

FIRST_FIELDS = (
    *("hanger", "verdict", "utilisation", "governing", "reason"),
    *("down_r_d_kn", "up_r_d_kn", "lateral_r_d_kn", "axial_r_d_kn"),
    *("n_h", "n_j", "n_nails", "fastener", "header_fastener", "missing", "notes", "source"),
    *("manufacturer", "eta", "article_numbers", "listed", "low", "width_mm", "height_mm", "nailing", "excluded"),
)
"""The columns of the CSV that keep their places, since programs may count them. New ones come after these."""
LEFT_OUT = {
    Obstacle.TOO_WEAK: "too weak",
    Obstacle.FLAGGED: "flagged (--include-flagged)",
    Obstacle.UNMEASURED: "lacking an input",
    Obstacle.NOT_ALLOWED: "not allowed",
    Obstacle.NO_CAPACITY: "without a capacity",
    Obstacle.TOO_HIGH: "too high",
}


@with_conditions()
def command(
    *,
    joist: Annotated[str, typer.Option(metavar="BxH", help="Width and height of the joist in mm: 45x195, 2/45x220.")],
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
    every: Annotated[bool, typer.Option("--all", help="List all that pass. JSON and CSV always do.")] = False,
    limit: Annotated[int | None, typer.Option(min=1, help="List the first N of all that pass.", metavar="N")] = None,
    format: FormatOption = Format.table,
    json: JsonOption = False,
    db: DbOption = None,
) -> None:
    """Recommend hangers of each maker that fit a joist and carry its design loads.

    Example: hangerdb select --joist 45x195 --header 90x220 --down 6.5 --up 1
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
    listed = (found.chosen + (found.left_out if why_not else []))[:limit]
    loads = ", ".join(f"{direction} {load:g} kN" for direction, load in found.loads.items())
    heading = f"Joist {found.joist}, {loads}; {found.conditions.describe()}"
    shown = len(listed)
    if json or format != Format.table:
        say(heading)
        _print_data(found, listed, Format.json if json else format)
    elif why_not:
        show(f"{heading}\n")
        for one in listed:
            answer = one.excluded or "; ".join(
                filter(None, (f"not excluded: utilisation {one.utilisation:.2f}", one.remark))
            )
            show(printable(f"{one.hanger}, {one.nailing} nailing: {answer}"))
    else:
        show(f"{heading}\n")
        rows = [Recommendation(one) for one in listed] if every or limit else found.recommended
        shown = len(rows)
        if rows:
            _print_table(found, rows)
            _print_advice(found, [row.choice for row in rows])
    if not why_not:
        _summarise(found, shown)


def _print_data(found: Selection, listed: list[Choice], format: Format) -> None:
    leads = {id(one.choice) for one in found.recommended}
    rows: list[dict[str, Any]] = [
        dict.fromkeys(FIRST_FIELDS) | vars(one) | {"recommended": id(one) in leads} for one in listed
    ]
    if format == Format.csv:
        for row, one in zip(rows, listed, strict=True):
            row["requirements"] = [f"{need.name}: {need.outcome}" for need in one.requirements]
    print_rows(rows, format)


def _print_table(found: Selection, shown: list[Recommendation]) -> None:
    anchors = {"shear": "anchor_shear_kn", "tension": "anchor_tension_kn"} if found.conditions.is_bolted else {}
    capacities = anchors | {f"R_d,{direction}": f"{direction}_r_d_kn" for direction in found.loads}
    rows = [
        {
            "hanger": one.hanger,
            "maker": one.maker,
            "ETA": f"{(one.eta or '').removeprefix('ETA-')} {one.standing}".strip(),
            **{heading: getattr(one, name) for heading, name in capacities.items()},
            "utilisation": one.utilisation,
        }
        for one in (row.choice for row in shown)
    ]
    print_rows(rows, decimals=dict.fromkeys([*capacities, "utilisation"], 2), under=list(map(_details, shown)))
    forces = " Shear and tension are the design forces on one anchor." if anchors else ""
    show(f"\nR_d is the design capacity in kN.{forces}\n{advice.key_to_nails([row.choice for row in shown])}")


def _details(row: Recommendation) -> str:
    one = row.choice
    parts = (
        one.verdict == "flagged" and f"FLAGGED: {one.reason}",
        one.size not in one.hanger and f"{one.size} mm",
        one.article_numbers and f"article {', '.join(one.article_numbers)}",
        f"{one.nailing} nailing, {one.n_nails or '?'} × {one.nail}",
        *one.remarks,
        row.variants and f"also {row.variants}",
    )
    return "; ".join(part for part in parts if isinstance(part, str) and part)


def _print_advice(found: Selection, shown: list[Choice]) -> None:
    wanting = [
        f"Without --{needs.replace('_', '-')}: {titles}." for needs, titles in advice.wanting_input(shown).items()
    ]
    bounds = [
        f'Lower bound: {one.premise or ""} `hangerdb capacity "{one.hanger}"` says what to measure.'
        for one in shown
        if one.lower_bound
    ]
    points = {
        "Not checked:": wanting + advice.still_to_check(shown),
        "Notes:": bounds[:1] + advice.notes(shown, found.conditions),
        "Makers with none to offer:": [f"{maker}: {reason}" for maker, reason in found.makers_without.items()],
    }
    for heading, lines in points.items():
        if lines:
            show("\n".join(["", heading, *(f"- {printable(line)}" for line in lines)]))


def _summarise(found: Selection, shown: int) -> None:
    counts = Counter(map(obstacle, found.left_out))
    lines = [f"{len(found)} found" + (f", {shown} shown: --all lists them all." if shown < len(found) else ".")]
    if found.reasons:
        lines += [f"- {printable(reason)}" for reason in found.reasons]
        if counts[Obstacle.FLAGGED]:
            lines.append("--include-flagged lists the flagged ones.")
        if counts[Obstacle.UNMEASURED] and not counts[Obstacle.TOO_WEAK]:
            lines.append("`hangerdb capacity NAME` says what to measure on a hanger.")
    elif counts:
        lines[0] += (
            f" Left out: {', '.join(f'{counts[kind]} {text}' for kind, text in LEFT_OUT.items() if counts[kind])}."
        )
    if counts:
        lines.append("--why-not NAME says why a hanger is left out.")
    sys.stdout.flush()
    say("\n" * bool(shown and sys.stdout.isatty()) + "\n".join(lines))
