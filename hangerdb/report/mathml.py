"""Typeset the formulas of the macros, which are arithmetic that Python's parser can read."""

import ast
import re

from markupsafe import Markup, escape

LETTERS = {"rho": "ρ"}
FUNCTIONS = {"least": "min", "greatest": "max"}
SIGNS = {ast.Add: "+", ast.Sub: "−", ast.Mult: "·"}
_SUBSCRIPT_PARTS = re.compile(r"(?<=[A-Z])(?=\d|[a-z]{2})|(?<=\d)(?=[a-z])|(?<=^[cp])(?=[\dA-Z]|fl|nail)|_")
_SYMBOL = re.compile(r"\b([^\W\d_])_([A-Za-z\d]+(?:,[A-Za-z\d]+)*)\b")
_SCRIPT = re.compile(r"([_^])\{([^{}]*)\}")


def formula(text: str) -> Markup:
    """A formula, or a lone symbol, as MathML. CSS draws roots, brackets and subscripts: no math font is needed."""
    try:
        body = _node(ast.parse(text.replace("^", "**"), mode="eval").body)
    except (SyntaxError, KeyError):
        return Markup("<code>{}</code>").format(text)
    return Markup('<math displaystyle="true" aria-label="{}">{}</math>').format(text, body)


def scripts(text: str) -> Markup:
    """A cell's text with `k_{H,1}` and `12.0^{2)}` lowered and raised."""
    tags = {"_": "sub", "^": "sup"}
    return Markup(_SCRIPT.sub(lambda found: f"<{tags[found[1]]}>{found[2]}</{tags[found[1]]}>", str(escape(text))))


def prose(text: str) -> Markup:
    """A sentence with its symbols lowered: `k_mod`, `F_v,Rk`."""
    return scripts(_SYMBOL.sub(r"\1_{\2}", text))


def _tag(name: str, *parts: str, kind: str = "") -> Markup:
    opening = Markup('<{} class="{}">').format(name, kind) if kind else Markup("<{}>").format(name)
    return opening + Markup().join(parts) + Markup("</{}>").format(name)


def _node(node: ast.expr) -> Markup:
    match node:
        case ast.Constant(value=int(value) | float(value)):
            return _tag("mn", f"{value:.10g}")
        case ast.Name(id=name):
            return _symbol(name)
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return _tag("mrow", _tag("mo", "−"), _operand(operand))
        case ast.Call(func=ast.Name(id="sqrt"), args=[argument]):
            return _tag("mrow", _node(argument), kind="root")
        case ast.Call(func=ast.Name(id=name), args=arguments):
            listed = _tag("mrow", _tag("mo", ";").join(map(_node, arguments)), kind="bracket")
            return _tag("mrow", _tag("mi", FUNCTIONS.get(name, name)), listed)
        case ast.BinOp():
            return _operation(node)
    raise SyntaxError(ast.dump(node))


def _operation(node: ast.BinOp) -> Markup:
    if isinstance(node.op, ast.Div):
        return _tag("mfrac", _node(node.left), _node(node.right))
    if isinstance(node.op, ast.Pow):
        is_plain = isinstance(node.left, ast.Name | ast.Constant)
        base = _node(node.left) if is_plain else _tag("mrow", _node(node.left), kind="bracket")
        return _tag("msup", base, _node(node.right))
    left = _operand(node.left) if isinstance(node.op, ast.Mult) else _node(node.left)
    right = _node(node.right) if isinstance(node.op, ast.Add) else _operand(node.right)
    return _tag("mrow", left, _tag("mo", SIGNS[type(node.op)]), right)


def _operand(node: ast.expr) -> Markup:
    """A sum, or a negative number, in brackets."""
    is_sum = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)
    return _tag("mrow", _node(node), kind="bracket") if is_sum or isinstance(node, ast.UnaryOp) else _node(node)


def _symbol(name: str) -> Markup:
    letter, _, subscript = name.partition("_")
    base = Markup('<mtext class="letter">{}</mtext>').format(LETTERS.get(letter, letter))
    if subscript == "star":
        return _tag("msup", base, _tag("mo", "*"))
    return _tag("mrow", base, _tag("mtext", _SUBSCRIPT_PARTS.sub(",", subscript), kind="low")) if subscript else base
