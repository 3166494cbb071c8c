"""The names of a catalogue as rows, for the macro `design.named`."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from hangerdb.warehouse.names.catalogue import Catalogue, Hanger, Key, Match
from hangerdb.warehouse.names.lookup import labelled
from hangerdb.warehouse.names.matching import FLANGE_WORDS, READINGS, design_of, endings, is_variant, plainer_name

Row = dict[str, Any]


def name_tables(catalogue: Catalogue, sizes: Iterable[Match] = ()) -> dict[str, list[Row]]:
    """The rows of each table of `sql/names/names.sql`. `sizes` are those of the load table."""
    labels: dict[Hanger, list[Row]] = defaultdict(list)
    for size in dict.fromkeys(sizes):
        label = labelled(catalogue, size).label
        labels[size.hanger].append({"width_mm": size.width_mm, "height_mm": size.height_mm, "label": label})
    stems: dict[Hanger, list[Key]] = defaultdict(list)
    for stem, hangers in catalogue.stems.items():
        for hanger in hangers:
            stems[hanger].append(stem)
    whole_names: dict[Match, list[Key]] = defaultdict(list)
    for name, named in catalogue.product_names.items():
        for size in named:
            whole_names[size].append(name)
    ranges = [_row(catalogue, one, stems[one]) | {"labels": labels[one]} for one in catalogue.hangers.values()]
    products = [
        _row(catalogue, hanger, names) | {"is_product": True, "product_width_mm": width, "product_height_mm": height}
        for (hanger, width, height), names in whole_names.items()
    ]
    return {
        "design.names": ranges + products,
        "design.name_readings": [{"meanings": meanings} for meanings in READINGS],
        "design.flange_words": [{"word": word, "side": side} for word, side in FLANGE_WORDS.items()],
    }


def _row(catalogue: Catalogue, hanger: Hanger, names: Iterable[Key]) -> Row:
    return {
        "hanger_id": hanger.row_id,
        "is_product": False,
        "stem": hanger.stem,
        "keys": sorted(map(_text, names)),
        "maker_keys": sorted(set(catalogue.makers.get(hanger.manufacturer or "", ()))),
        "qualifiers": _qualifiers(catalogue, hanger) + endings(hanger),
        "plainer_key": _text(plainer_name(hanger) or ()),
        "design": " ".join(map(str, design_of(hanger))),
    }


def _text(name: Key) -> str:
    return "".join(part if isinstance(part, str) else f"<{part:.15g}>" for part in name)


def _qualifiers(catalogue: Catalogue, hanger: Hanger) -> list[str]:
    variants = [hanger.variant, *hanger.variant.split()[-1:]] if hanger.variant else []
    if hanger.thickness_mm:
        variants += [f"{hanger.thickness_mm:g}", f"{hanger.thickness_mm:g} mm"]
    texts = [text for text in variants if is_variant(catalogue, hanger, text)]
    texts += [hanger.flanges or "", f"blank {hanger.blank_mm:g}" if hanger.blank_mm else "", f"row {hanger.row_id}"]
    return sorted({text.lower().replace(" ", "").replace(",", ".") for text in texts if text})
