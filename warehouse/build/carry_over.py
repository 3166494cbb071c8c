"""Names and article numbers carry over to the sizes that a new issue still has.

They often stand outside the ETA, as in a declaration of performance that was bound with it.
"""

from collections.abc import Mapping

import pandas as pd

from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.validation.schemas.base import PROVENANCE
from hangerdb.warehouse.build.frames import Row, frame_of, records

RULE = "carried_over"
NAMES = ("aliases", "article_numbers")
DESIGN = ("family", "variant", "flanges", "blank_mm", "thickness_mm")
SIZE = ("width_mm", "height_mm")
OF_THE_PRODUCT = ("name", *NAMES, *SIZE, "width_min_mm", "width_max_mm", "height_min_mm", "height_max_mm")


def carry_over(frames: dict[str, pd.DataFrame], donors: Mapping[str, list[Row]]) -> None:
    """Add to an issue's frames what only the `donors` have: the hangers of other documents, by the document's name."""
    if not donors:
        return
    hangers, findings, links = (records(frames[name]) for name in ("hangers", "findings", "row_findings"))
    own, count = list(hangers), len(findings)
    last_id = max((int(frames[name]["row_id"].max()) for name in DATA_TABLES if len(frames[name])), default=0)
    for document, rows in donors.items():
        for old in rows:
            origin = old.get("carried_from") or ", ".join(filter(None, (document, old["source"])))
            same = [row for row in hangers if _is_same(row, old)]
            if not same and (host := _range_of(old, own)):
                last_id += 1
                same = [_cut_from(host, old) | {"row_id": last_id, "source": f"carried over from {origin}"}]
                hangers += same
                links += [link | {"row_id": last_id} for link in links if _is_about(link, host, same[0])]
                taken = ["name", *_take_names(same[0], old, hangers)]
            else:
                taken = _take_names(same[0], old, hangers) if len(same) == 1 else []
            for name in taken:
                same[0]["carried_from"] = origin
                links.append({"view_name": "hangers", "row_id": same[0]["row_id"], "field": name})
                links[-1]["finding_id"] = len(findings) + 1
            if taken:
                findings.append(_finding(same[0], taken[-1], origin, len(findings) + 1, findings[count:]))
    if len(findings) > count:
        frames |= {"hangers": frame_of(hangers), "findings": frame_of(findings), "row_findings": frame_of(links)}


def _is_same(row: Row, old: Row) -> bool:
    """The same size of the same design. A range, which has no one size, must have the same name too."""
    keys = (*DESIGN, *SIZE, *(() if old["series"] and old["width_mm"] else ("name",)))
    return all(row[key] == old[key] for key in keys)


def _range_of(product: Row, hangers: list[Row]) -> Row | None:
    """The one range that the product is cut from. None if the issue lists the family's products and omits this one."""
    width = product["width_mm"]
    family = [row for row in hangers if row["family"] == product["family"]]
    if not (width and product["series"]) or (not product["article_numbers"] and any(row["width_mm"] for row in family)):
        return None
    if {number for row in hangers for number in row["article_numbers"] or ()} & set(product["article_numbers"] or ()):
        return None
    ranges = [
        row
        for row in family
        if row["series"] and row["width_mm"] is None and all(row[key] == product[key] for key in DESIGN)
        if (row["width_min_mm"] or width + 1) <= width <= (row["width_max_mm"] or 0)
    ]
    return ranges[0] if len(ranges) == 1 else None


def _cut_from(host: Row, old: Row) -> Row:
    """The product's name and size, with all else from the new issue's range."""
    row = {name: None if old.get(name) is None else value for name, value in host.items()}
    row |= {name: old[name] for name in OF_THE_PRODUCT} | dict.fromkeys((*NAMES, *(c.name for c in PROVENANCE)))
    for name in ("suspect_fields", "changed_fields"):
        row[name] = [field for field in host[name] or () if field not in OF_THE_PRODUCT and row[field] is not None]
    return row | {"status": host["status"] if row["suspect_fields"] or row["changed_fields"] else "as_printed"}


def _is_about(link: Row, host: Row, product: Row) -> bool:
    field = link["field"]
    return link["row_id"] == host["row_id"] and field not in OF_THE_PRODUCT and product.get(field) is not None


def _take_names(row: Row, old: Row, hangers: list[Row]) -> list[str]:
    """Fill the row's empty lists of names, but with no name that now stands for another hanger."""
    taken = []
    for field in NAMES:
        if old[field] and not row[field]:
            others = (other for other in hangers if other is not row and not other.get("carried_from"))
            used = {name for other in others for name in (other["name"], *(other[field] or ()))}
            row[field] = [name for name in old[field] if name not in used]
            taken += [field] if row[field] else []
    return taken


def _finding(row: Row, field: str, origin: str, number: int, others: list[Row]) -> Row:
    return {
        **{name: row[name] for name in ("family", "variant", "flanges", "blank_mm", "width_mm", "row_id")},
        "severity": "info",
        "rule": RULE,
        "status": "as_printed",
        "view_name": "hangers",
        "model": row["name"],
        "field": field,
        "printed": row[field] if field == "name" else "; ".join(row[field]),
        "evidence": "This document does not list the name or article number. It is carried over from another one.",
        "source": origin,
        "finding_id": number,
        "block_id": others[0]["finding_id"] if others else number,
    }
