"""Which quantity some labels name together, and which facts hold where several labels state them."""

from collections.abc import Iterable, Sequence

from hangerdb.pipeline.tables.labels import FASTENERS, FIELDS, FOR, SEVERAL, Label

CAPACITY = "value_kn"
FACTORS = frozenset({"k_h1", "k_h2", "e1_mm", "e2_mm", "n_j_ef1", "n_j_ef2"})
COUNTS = frozenset({"n_h", "n_j", "n_nails", "n_bolts", "n_bolt_holes"})
NAMES = frozenset({"model", "size", "article_numbers", "description"})
DIMENSIONS = frozenset({"nailing", "flanges", "direction", "duration", "fastener", "timber"})
"""Columns whose cells are labels."""
UNUSED = "unused"

_SYMBOLS = {
    **{term: FIELDS[term] for term in ("n_h", "n_j", "k_h1", "k_h2", "e1", "e2")},
    **{term: term for term in ("k_j_ef", "k_ef", "n_eff")},
    **{"i_p": "i_p_fl_mm4", "seat": "seat_mm", "seat_eff": "b_eff_mm", "arm": "arm_mm", "c_hor": "c_hor_mm"},
    **{"strap_c": "c_mm", "flap_width": "l_mm", "flap_width_eff": "l_eff_mm", "critical_width": "s_mm"},
    **{"eccentricity": "e_mm", "divisor": "d"},
}
_MEASURES = {
    **{term: FIELDS[term] for term in ("blank", "thickness", "density")},
    **{"joist_flap": "joist_flap_mm", "width": "width_mm", "height": "height_mm", "depth": "depth_mm"},
}
_WORDS = {
    **{"article": "article_numbers", "description": "description", "model": "model", "size": "size"},
    **{term: term for term in ("duration", "direction", "nailing", "timber", "flanges")},
    **{"type": "model", "hanger": "model", "series": "model"},
}


def quantity_of(labels: Iterable[Label], holds_words: bool = False) -> str | None:
    """The nearest label that names a quantity decides. The nearer ones qualify it: `min` under `Width`."""
    named: frozenset[str] = frozenset()
    fallback = None
    for label in labels:
        # Under `Screws 5.0 x 40`, which says for what the columns hold, `Type` is that of the hanger.
        named |= label.terms - FASTENERS if fallback == "model" and "fastener" in label.facts else label.terms
        quantity = _quantity(named)
        if quantity and (fallback != "n_nails" or quantity in COUNTS):
            return _qualified(quantity, named)
        fallback = fallback or ("n_nails" if named & {"count", "holes"} else None)
        if holds_words or named.isdisjoint(FASTENERS):
            fallback = fallback or next((name for term, name in _WORDS.items() if term in label.terms), None)
    if named & FASTENERS and holds_words and fallback in (None, "model", "size", "n_nails"):
        return "fastener"
    if fallback in DIMENSIONS and not holds_words:
        fallback = None
    return fallback or (("size" if "measure" in named else None) if holds_words else _member(named))


def _quantity(named: frozenset[str]) -> str | None:
    for term, quantity in (("ignore", UNUSED), ("n_j_ef", "n_j_ef"), ("e_j0", "e_j0_mm")):
        if term in named:
            return quantity
    if len(symbols := named & _SYMBOLS.keys()) == 1:
        return _SYMBOLS[min(symbols)]
    if "capacity" in named:
        return CAPACITY
    if "width" in named and named & {"height", "depth"}:
        return "size"
    if measure := next((name for term, name in _MEASURES.items() if term in named), None):
        return UNUSED if named & {"header", "deviation"} else measure
    if named & {"length", "diameter"} and named & {"nail", "screw"}:
        return "nail_diameter" if "diameter" in named else "nail_length"
    if named >= {"article", "count"}:
        return "article_numbers"
    if "unused" in named and named.isdisjoint(FASTENERS):
        return UNUSED
    if named & {*FASTENERS, "count", "holes"}:
        return _member(named) or ("n_bolt_holes" if named >= {"bolt", "holes"} and "diameter" not in named else None)
    return UNUSED if named & {"unused", "remark", "k_mod"} else None


def _member(named: frozenset[str]) -> str | None:
    if "rigid" in named and "joist" not in named:
        return "n_bolts" if named & {"count", "header"} else None
    return None if ("header" in named) == ("joist" in named) else "n_j" if "joist" in named else "n_h"


def _qualified(quantity: str, named: frozenset[str]) -> str:
    if quantity == "n_j_ef":
        return "n_j_ef1" if named & {"n_j_ef1", "down"} else "n_j_ef2" if named & {"n_j_ef2", "up"} else UNUSED
    if quantity in ("width_mm", "height_mm") and len(ends := named & {"min", "max"}) == 1:
        return quantity.replace("_", f"_{min(ends)}_")
    return quantity


def facts_of(labels: Sequence[Label]) -> dict[str, str]:
    """What the nearest label says of each thing. Under `Screws`, only a caption's screw counts."""
    nailing = next((label.facts["nailing"] for label in labels if "nailing" in label.facts), "")
    own = (
        (name.removesuffix(FOR + nailing), value) for label in reversed(labels) for name, value in label.facts.items()
    )
    facts = {name: value for name, value in own if FOR not in name}
    for name, kind, fits in (("fastener", "fastener kind", _is_fastener), ("timber", "timber kind", _is_timber)):
        facts.pop(name, None)
        wanted = None
        for label in (label for label in labels if name in label.facts or kind in label.facts):
            named = [each for each in label.facts.get(name, "").split(SEVERAL) if each]
            if wanted == "screw" and "fastener kind" not in label.facts and "nail" not in label.terms:
                named = [f"{each.split()[0]} screw" for each in named]
            if named := [each for each in named if not wanted or fits(each, wanted)]:
                facts[name] = SEVERAL.join(named)
                break
            wanted = wanted or label.facts.get(kind)
    return _with_kind_from_above(facts, labels) if "fastener" in facts else facts


def _with_kind_from_above(facts: dict[str, str], labels: Sequence[Label]) -> dict[str, str]:
    """`5,0 x 40` is a screw where a label above it says so."""
    names = facts.get("fastener", "").split(SEVERAL)
    said = (each for label in labels for each in label.facts.get("fastener", "").split(SEVERAL))
    kind = next((label.facts.get("fastener kind") for label in labels if label.terms & {"nail", "screw"}), None)
    screws = {each.split()[0] for each in said if each.endswith("screw")}
    if names[0] and kind != "nail":
        is_screw = [" " not in name and (kind == "screw" or name in screws) for name in names]
        facts["fastener"] = SEVERAL.join(name + " screw" * screw for name, screw in zip(names, is_screw, strict=True))
    return facts


def _is_fastener(name: str, kind: str) -> bool:
    return name.endswith("screw") == (kind == "screw")


def _is_timber(name: str, kind: str) -> bool:
    return name.startswith("GL" if kind == "glulam" else "C")
