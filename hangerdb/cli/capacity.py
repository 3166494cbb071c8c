"""`hangerdb capacity`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict, fields
from pathlib import Path
from typing import Annotated, Any

import typer

from hangerdb.api.capacity import Capacities, capacity
from hangerdb.cli.common import DbOption, JsonOption, print_json, say, show
from hangerdb.cli.conditions import Axial, Down, Lateral, Up, number_option, with_conditions
from hangerdb.cli.output import print_rows, printable
from hangerdb.warehouse.design import Capacity, Term
from hangerdb.warehouse.design.results import Basis
from hangerdb.warehouse.design.standards import symbols

CHECK = ("utilisation", "verdict", "combined")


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
    joist: Annotated[
        str | None, typer.Option(metavar="BxH", help="Width x height of the joist, such as 45x195 or 2/45x220.")
    ] = None,
    conditions: dict[str, Any],
    down: Down = None,
    up: Up = None,
    lateral: Lateral = None,
    axial: Axial = None,
    explain: Annotated[bool, typer.Option("--explain", help="Show the calculation and all conditions of use.")] = False,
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
        _print(result, hanger, explain)
    if report:
        say(f"Wrote {report}")
    if result.outcome and result.outcome.verdict != "ok":
        raise typer.Exit(1)


def _as_object(result: Capacities, one: Capacity) -> dict[str, Any]:
    case, outcome = result.case, result.outcome
    check = (
        {"load_kn": case.loads.get(one.direction)} | {name: getattr(outcome, name) for name in CHECK} if outcome else {}
    )
    size = {"hanger": result.hanger, "width_mm": case.width_mm, "height_mm": case.height_mm, "nailing": case.nailing}
    values = asdict(one)
    basis = {field.name: values.pop(field.name) for field in fields(Basis)}
    return values | size | check | {"conditions": case.conditions.arguments()} | basis


def _print(result: Capacities, asked: str, explain: bool) -> None:
    case, approval = result.case, result["down"].approval
    is_spelled_alike = re.sub(r"\W", "", asked.casefold()) in re.sub(r"\W", "", result.hanger.casefold())
    name = result.hanger if is_spelled_alike or not re.search(r"\d", asked) else f"{asked} = {result.hanger}"
    show(printable(f"{name}, {case.nailing} nailing, {result.issue}{f' ({approval})' if approval else ''}"))
    show(f"Conditions: {case.conditions.describe()}")
    if result["down"].fastener:
        source = result.leading.fastener_source
        show(printable(f"Fasteners: {result.fasteners}{f' ({source})' if source else ''}"))
    for line in _anchor_forces(result):
        show(line)
    print()
    columns = ["direction", "r_k_kn", "r_d_kn", "governing", "clause", "status"]
    rows = (
        vars(one) | {"governing": one.governing_design, "status": one.status + ", lower bound" * one.lower_bound}
        for one in result
    )
    print_rows(rows, columns=columns, decimals={"r_k_kn": 2, "r_d_kn": 2})
    print()
    for line in (*_check(result), *_reasons(result), *_bounds(result), *_requirements(result, every=explain)):
        show(printable(line))
    for note in result.notes:
        show(printable(f"Note: {note}"))
    for line in (line for one in result if explain for line in _calculation(result, one)):
        print(printable(line))


def _anchor_forces(result: Capacities) -> Iterator[str]:
    for one in result.concerned:
        if one.anchor_shear_kn is not None:
            load = result.case.loads.get(one.direction)
            bound = "at most " if {"z_max", "e_J0"} & set(one.raised_by) else ""
            tension = (
                "The tension needs the depth of the seat: --set seat=MM."
                if one.anchor_tension_kn is None
                else f"The outer two have {bound}{one.anchor_tension_kn:.2f} kN of tension."
            )
            under = f"{load:g} kN" if load else f"R_d = {one.r_d_kn:.2f} kN"
            yield f"Anchors, {one.direction} at {under}: each has {one.anchor_shear_kn:.2f} kN of shear. {tension}"


def _check(result: Capacities) -> Iterator[str]:
    if outcome := result.outcome:
        used = f", utilisation {outcome.utilisation:.3f} ({outcome.governing})" if outcome.utilisation else ""
        yield f"Check: {outcome.verdict}{used}"
        if outcome.combined is not None:
            yield f"    {outcome.combined_formula} = {outcome.combined_numbers} = {outcome.combined:.3f}"


def _reasons(result: Capacities) -> Iterator[str]:
    for reason in dict.fromkeys(one.reason for one in result if one.reason):
        alike = [one for one in result if one.reason == reason]
        needs = [*alike[0].missing, *(r.needs for r in alike[0].requirements if r.outcome == "unknown" and r.needs)]
        yield f"{', '.join(one.direction for one in alike)}: {reason}{_hint(needs)}"


def _bounds(result: Capacities) -> Iterator[str]:
    bounded = [one for one in result.concerned if one.lower_bound]
    if bounded:
        sentences = dict.fromkeys(part for one in bounded for part in re.split(r"(?<=\.) ", one.premise or ""))
        yield f"Lower bound: {' '.join(sentences)}"
    for one in bounded:
        first, *others = one.raised_by
        rest = f"; or {', '.join(others)}" if others else ""
        yield f"  - {one.direction} can rise with the {symbols()[first].description} ({_option(first)}){rest}"


def _requirements(result: Capacities, *, every: bool) -> Iterator[str]:
    """What is left to the designer. With `every`, all the conditions of use."""
    listed = dict.fromkeys(one for found in result.concerned if found.r_d_kn or every for one in found.requirements)
    if every:
        yield "Conditions of use:"
        for one in listed:
            clause = f" ({one.clause})" if one.clause else ""
            yield f"  - {one.outcome.replace('_', ' ')}: {one.detail}{clause}{_hint([one.needs] if one.needs else [])}"
        return
    left = [one for one in listed if one.outcome == "not_checked"]
    for needs in dict.fromkeys(one.needs for one in left if one.needs in ("joist", "header")):
        titles = dict.fromkeys(one.title.lower() for one in left if one.needs == needs)
        yield f"Not checked without {_option(needs or '')}: {', '.join(titles)}."
    if rest := [one for one in left if one.needs not in ("joist", "header")]:
        yield "Still to check:"
        yield from (f"  - {one.detail}{_hint([one.needs] if one.needs else [])}" for one in rest)


def _hint(needs: Sequence[str]) -> str:
    options = [
        _option(name)
        for name in dict.fromkeys(needs)
        if name not in symbols() or name == "height" or symbols()[name].limits
    ]
    return f"; give {', '.join(options)}" if options else ""


def _option(name: str) -> str:
    """How the command takes this input."""
    if name == "h":
        return "--joist"
    if (symbol := symbols().get(name)) and symbol.limits:
        value = "0|1" if tuple(symbol.limits) == (0, 1) else "MM" if symbol.unit == "mm" else "NUMBER"
        return f"--set {name}={value}"
    return f"--{name.replace('_', '-')}"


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
