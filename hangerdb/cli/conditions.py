"""The options that describe a connection, which `capacity`, `select`, `check` and `export` share."""

import inspect
from collections.abc import Callable, Collection
from functools import wraps
from typing import Annotated, Any

import typer

Command = Callable[..., None]


def decimal(text: str) -> float:
    """A number with a decimal point or comma."""
    try:
        return float(str(text).replace(",", "."))
    except ValueError:
        raise typer.BadParameter(f"{text!r} is no number") from None


def number_option(help: str, unit: str) -> Any:
    """An option that takes a number in this unit."""
    return typer.Option(help=help, metavar=unit, parser=decimal)


Down = Annotated[float | None, number_option("Downward design load.", "KN")]
Up = Annotated[float | None, number_option("Upward design load.", "KN")]
Lateral = Annotated[float | None, number_option("Lateral design load.", "KN")]
Axial = Annotated[float | None, number_option("Design load along the joist.", "KN")]


def _text(help: str, metavar: str) -> Any:
    return Annotated[str | None, typer.Option(help=help, metavar=metavar)]


def _number(help: str, unit: str) -> Any:
    return Annotated[float | None, number_option(help, unit)]


OPTIONS: dict[str, Any] = {
    "header": _text("Width x height of the timber header, such as 90x220 or 2/45x220.", "BxH"),
    "joist_below": _number("How far the top of the joist lies below the top of the header. Default: 0.", "MM"),
    "lateral_at": _number("Height of the lateral load above the seat. Default: the top of the joist.", "MM"),
    "timber": _text("Class of EN 338 or EN 14080, LVL, or a density in kg/m³. Default: C24.", "CLASS"),
    "header_timber": _text("The header's, if it is another.", "CLASS"),
    "fastener": _text("Such as 4.0x50, CNA4.0x50 or '3.75x30 ST'. Default: one that is allowed and fits.", "SIZE"),
    "header_fastener": _text("The header's, if it is another.", "SIZE"),
    "fv": _number("Declared lateral capacity F_v,Rk of one fastener.", "N"),
    "fax": _number("Declared withdrawal capacity F_ax,Rk of one fastener.", "N"),
    "header_fv": _number("As --fv, in the header.", "N"),
    "header_fax": _number("As --fax, in the header.", "N"),
    "service_class": _text("1, 2 or 3. Default: 1.", "N"),
    "duration": _text("permanent, long, medium, short or instantaneous. Default: medium.", "CLASS"),
    "gamma_m": _number("Partial factor for timber and connections. Default: 1.3.", "FACTOR"),
    "gamma_m_steel": _number("Partial factor for steel. Default: 1.25.", "FACTOR"),
    "steel": _text("galvanised, z350 or stainless. Default: galvanised.", "KIND"),
    "support": _text("timber, or concrete or steel, to which the hanger is bolted. Default: timber.", "KIND"),
    "bolts": _text("For a hanger on concrete or steel, such as 4xM10. Default: the fewest allowed.", "NxM"),
    "anchor_shear": _number("Design resistance of one bolt or anchor in shear.", "KN"),
    "anchor_tension": _number("Design resistance of one bolt or anchor in tension.", "KN"),
    "fixing": _text("Of a strap hanger: face-fix or wrap-over. Default: face-fix.", "KIND"),
    "underslung": Annotated[bool | None, typer.Option("--underslung", help="The joist sits lower than the header.")],
    "fire": Annotated[bool | None, typer.Option("--fire", help="After 30 minutes of fire, R30.")],
    "settings": Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="An input that the ETA does not print. May be repeated."),
    ],
}


def with_conditions(without: Collection[str] = ()) -> Callable[[Command], Command]:
    """Give a command these options. It takes those that were used as its parameter `conditions`."""
    names = [name for name in OPTIONS if name not in without]

    def decorate(command: Command) -> Command:
        @wraps(command)
        def run(**options: Any) -> None:
            given = {name: options.pop(name) for name in names}
            command(**options, conditions={name: value for name, value in given.items() if value not in (None, [])})

        parameters: list[inspect.Parameter] = []
        for own in inspect.signature(command).parameters.values():
            shared = (own.replace(name=name, annotation=OPTIONS[name], default=None) for name in names)
            parameters += shared if own.name == "conditions" else [own]
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return run

    return decorate
