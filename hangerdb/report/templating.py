"""The templates. Everything put into them is escaped, so text from a PDF stays text."""

from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from hangerdb.report import mathml
from hangerdb.warehouse.cells import cell_text
from hangerdb.warehouse.design.standards import symbols

FOLDER = Path(__file__).parent


def render(template: str, **context: Any) -> str:
    """A template, filled in."""
    return environment().get_template(template).render(context)


def link(path: str, **query: object) -> str:
    """An address with those of the values that are not empty."""
    given = {name: value for name, value in query.items() if value not in (None, "")}
    return f"{path}?{urlencode(given)}" if given else path


def ratio(value: float | None) -> str:
    """A utilisation to three decimals. One just above 1 is not shown as 1.000."""
    return "–" if value is None else f"{max(value, 1.001) if value > 1 else value:.3f}"


def css_string(text: str) -> Markup:
    """Any text as a string in a style sheet."""
    return Markup('"' + "".join(sign if sign.isalnum() else f"\\{ord(sign):06x}" for sign in text) + '"')


@cache
def environment(*folders: Path) -> Environment:
    """The templates of the reports, and those in `folders`, which may use them."""
    templates = Environment(
        loader=FileSystemLoader([*folders, FOLDER / "templates", FOLDER / "static"]),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: "" if value is None else value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals |= {"link": link, "symbols": symbols()}
    templates.filters |= {
        "formula": mathml.formula,
        "scripts": mathml.scripts,
        "prose": mathml.prose,
        "text": cell_text,
        "fixed": lambda value: "–" if value is None else f"{value:.2f}",
        "ratio": ratio,
        "css_string": css_string,
        "short": lambda value: "?" if value is None else f"{value:.5g}",
    }
    return templates
