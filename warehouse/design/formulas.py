"""The formula that is shown for an equation is its macro's own body, so the two cannot differ."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from hangerdb.warehouse.design.scripts import Macro

APART = 8
_HEAD = re.compile(r"(.+?) \((\w+)\):")
_CALL = re.compile(r"(?:equation|design)\.\w+(?=\()")
_CONDITIONAL = re.compile(r"CASE WHEN (.+) THEN (.+?)(?: ELSE .+)? END")


class Formula(NamedTuple):
    """A row of `design.formulas`."""

    name: str
    mode: str
    kind: str
    inputs: list[str]
    formula: str
    condition: str | None


def formulas(equations: Sequence[Macro], helpers: Sequence[Macro]) -> list[Formula]:
    """Each equation with the macros that it calls written out."""
    known = {macro.name: macro for macro in (*equations, *helpers)}
    found = []
    for macro in equations:
        ((mode, kind),) = _HEAD.findall(macro.comment)[:1]
        conditional = _CONDITIONAL.fullmatch(macro.body)
        body, condition = (conditional[2], conditional[1]) if conditional else (macro.body, None)
        mode = mode[0].lower() + mode[1:]
        found.append(
            Formula(macro.name.partition(".")[2], mode, kind, macro.parameters, _expand(body, known), condition)
        )
    return found


def dispatcher(known: Sequence[Formula]) -> str:
    """The macros that evaluate an equation by its name."""
    arguments = [f"x{n}" if n <= APART else f"x[{n}]" for n in range(1, max(len(one.inputs) for one in known) + 1)]
    branches = "\n".join(f"WHEN '{one.name}' THEN {_written_out(one, arguments)}" for one in known)
    return f"""
-- As design.evaluate, with the first arguments apart, which DuckDB plans sooner.
CREATE MACRO design.evaluate_with(name, {", ".join(arguments[:APART])}, x) AS
CASE name\n{branches}\nEND;

-- The value of the macro of the schema equation that has this name, for the list x of its arguments.
CREATE MACRO design.evaluate(name, x) AS
design.evaluate_with(name, {", ".join(f"x[{n + 1}]" for n in range(APART))}, x);"""


def _written_out(formula: Formula, arguments: Sequence[str]) -> str:
    return f"equation.{formula.name}({', '.join(arguments[: len(formula.inputs)])})"


def _expand(text: str, known: Mapping[str, Macro]) -> str:
    while call := _CALL.search(text):
        arguments, end = _arguments(text, call.end())
        macro = known[call[0]]
        conditional = _CONDITIONAL.fullmatch(macro.body)
        body = conditional[2] if conditional else macro.body
        for name in macro.parameters:
            body = re.sub(rf"(?<![\w.]){name}\b", f"<{name}>", body)
        for name, argument in zip(macro.parameters, arguments, strict=True):
            while (at := body.find(f"<{name}>")) >= 0:
                body = _put(body[:at], argument, body[at + len(name) + 2 :])
        text = _put(text[: call.start()], body, text[end:])
    return text.replace("( ", "(").replace(" )", ")")


def _arguments(text: str, start: int) -> tuple[list[str], int]:
    """The arguments of the call whose bracket opens at `start`, and where it ends."""
    depth, cuts = 0, [start]
    for index in range(start, len(text)):
        depth += {"(": 1, ")": -1}.get(text[index], 0)
        if depth == 0 or (depth == 1 and text[index] == ","):
            cuts.append(index)
        if depth == 0:
            break
    return [text[left + 1 : right].strip() for left, right in pairwise(cuts)], cuts[-1] + 1


def _put(before: str, part: str, after: str) -> str:
    """The part between the two, in brackets where the neighbouring operators bind more tightly than its own."""
    outer = part
    while (flatter := re.sub(r"\([^()]*\)", "", outer)) != outer:
        outer = flatter
    left, right = before.rstrip()[-1:], after.lstrip()[:1]
    is_sum, is_product = bool(set(outer) & set("+-")), bool(set(outer) & set("*/^"))
    binds_tightly = left in ("/", "^") or right == "^"
    needs = (is_sum and (left in ("*", "-") or right in ("*", "/"))) or ((is_sum or is_product) and binds_tightly)
    return f"{before}({part}){after}" if needs else before + part + after
