"""`hangerdb capacity`."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from hangerdb.api.capacity import Capacities, capacity
from hangerdb.cli.common import DbOption, JsonOption, print_json, say
from hangerdb.cli.conditions import Axial, Down, Lateral, Up, number_option, with_conditions
from hangerdb.cli.output import print_rows, printable
from hangerdb.warehouse.design import Capacity, Term
from hangerdb.warehouse.design.standards import symbols


@with_conditions()
def command(
    hanger: Annotated[str, typer.Argument(metavar="HANGER", help="A name, an article number or a family.")],
    *,
    blank: Annotated[float | None, number_option("Length of the flat blank.", "MM")] = None,
    width: Annotated[float | None, number_option("Inner width.", "MM")] = None,
    height: Annotated[float | None, number_option("Height.", "MM")] = None,
    flanges: Annotated[str | None, typer.Option(help="external or internal.")] = None,
    variant: Annotated[str | None, typer.Option(help="A blank model or a thickness, such as '4 mm'.")] = None,
    eta: Annotated[str | None, typer.Option(help="Look in this ETA only, superseded or not.")] = None,
    as_of: Annotated[str | None, typer.Option(metavar="DATE", help="Use the issues in force on this day.")] = None,
    nailing: Annotated[str, typer.Option(help="full or partial.")] = "full",
    joist: Annotated[str | None, typer.Option(metavar="BxH", help="The joist, to check that it fits.")] = None,
    conditions: dict[str, Any],
    down: Down = None,
    up: Up = None,
    lateral: Lateral = None,
    axial: Axial = None,
    explain: Annotated[bool, typer.Option("--explain", help="Show the calculation.")] = False,
    report: Annotated[Path | None, typer.Option(help="Write the calculation sheet to this HTML file.")] = None,
    json: JsonOption = False,
    db: DbOption = None,
) -> None:
    """What a hanger carries in each direction. With design loads it checks them, and exits with 1 unless they hold.

    Example: hangerdb capacity "ESSVE 45x137" --fastener 4.0x40 --timber C24 --explain
    """
    result = capacity(
        hanger,
        blank=blank,
        width=width,
        height=height,
        flanges=flanges,
        variant=variant,
        eta=eta,
        as_of=as_of,
        nailing=nailing,
        joist=joist,
        down=down,
        up=up,
        lateral=lateral,
        axial=axial,
        report=report,
        db=db,
        **conditions,
    )
    if json:
        print_json([_as_object(result, one) for one in result])
    else:
        _print(result, explain)
    if report:
        say(f"Wrote {report}")
    if result.outcome and result.outcome.verdict != "ok":
        raise typer.Exit(1)


def _as_object(result: Capacities, one: Capacity) -> dict[str, Any]:
    case, outcome = result.case, result.outcome
    check = (
        {"load_kn": case.loads.get(one.direction), "utilisation": outcome.utilisation, "verdict": outcome.verdict}
        if outcome
        else {}
    )
    size = {"hanger": result.hanger, "width_mm": case.width_mm, "height_mm": case.height_mm, "nailing": case.nailing}
    return asdict(one) | size | check | {"conditions": case.conditions.arguments()}


def _print(result: Capacities, explain: bool) -> None:
    first, case = result["down"], result.case
    print(printable(f"{result.hanger}, {case.nailing} nailing, {result.issue}"))
    print(f"Conditions: {case.conditions.describe()}")
    if first.fastener:
        print(f"Fasteners: {result.fasteners}")
    print()
    columns = ["direction", "r_k_kn", "r_d_kn", "governing", "clause", "status"]
    print_rows(map(vars, result), columns=columns, decimals={"r_k_kn": 2, "r_d_kn": 2})
    for line in (*_remarks(result), *(line for one in result if explain for line in _calculation(result, one))):
        print(printable(line))


def _remarks(result: Capacities) -> Iterator[str]:
    yield ""
    if outcome := result.outcome:
        used = f", utilisation {outcome.utilisation:.3f} ({outcome.governing})" if outcome.utilisation else ""
        yield f"Check: {outcome.verdict}{used}"
    for reason in dict.fromkeys(one.reason for one in result if one.reason):
        alike = [one for one in result if one.reason == reason]
        yield f"{', '.join(one.direction for one in alike)}: {reason}"
        yield from (f"    {symbols()[name]}" for name in alike[0].missing)
    for one in result:
        for term in one.terms:
            if term.kind == "force" and term.design_kn is not None:
                load = result.case.loads.get(one.direction)
                yield f"{one.direction}: {term.mode} {term.design_kn:.2f} kN at {f'{load:g} kN' if load else 'R_d'}"
    yield from (f"Note: {note}" for note in result.notes)


def _calculation(result: Capacities, one: Capacity) -> Iterator[str]:
    if not one.terms:
        return
    yield from ("", f"{one.direction.upper()} (formulas in N and mm)")
    for given in one.inputs:
        value = "?" if given.value is None else f"{given.value:.5g} {given.unit}".strip()
        status = f" [{given.status}]" if given.status not in (None, "as_printed") else ""
        meaning = symbols()[given.symbol].description
        yield f"  {given.symbol:<9} = {value:<12} {meaning}: {given.source or 'not given'}{status}"
    for term in one.terms:
        yield from _term(term, governs=one.governs(term))
    if one.r_k_kn is not None and one.r_d_kn is not None:
        yield ""
        yield f"  R_k = {one.r_k_kn:.2f} kN, the least of the terms ({one.governing})"
        yield f"  R_d = {one.r_d_kn:.2f} kN, the least of their design values ({one.governing_design})"
        if load := result.case.loads.get(one.direction):
            yield f"  F_d / R_d = {load:g} / {one.r_d_kn:.2f} = {load / one.r_d_kn:.3f}"


def _term(term: Term, *, governs: bool) -> Iterator[str]:
    yield from ("", f"  {term.clause}, {term.mode}{'  <- governs' if governs else ''}", f"      {term.formula}")
    if term.value_kn is not None:
        yield f"    = {term.numbers}"
        design = f"; {term.design_rule}: {term.design_kn:.2f} kN" if term.design_kn is not None else ""
        yield f"    = {term.value_kn:.2f} kN{' for F = R_k' if term.kind == 'force' else ''}{design}"
