"""Which part of the warehouse goes into each maker's folder."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from hangerdb.pipeline.errors import UsageError
from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.warehouse.connection import Warehouse, literal
from hangerdb.warehouse.definitions import did_you_mean, near_names
from hangerdb.warehouse.export.folders import folder_names

LATEST_ISSUES = """
SELECT * FROM history.documents
WHERE has_hanger_data AND NOT starts_with(coalesce(superseded_by, ''), eta || '@') ORDER BY manufacturer, eta
"""
BY_FAMILY = [name for name, table in DATA_TABLES.items() if "family" in table.keys]
"""The data tables whose rows belong to a family. The others hold for the whole ETA."""
FAMILIES = " UNION ".join(f"SELECT doc_id, family FROM history.{name} WHERE family NOTNULL" for name in BY_FAMILY)


@dataclass(frozen=True)
class Scope:
    """One maker's issues, as rows of `documents`, and the families wanted of them: all if none is named."""

    manufacturer: str
    folder: str
    documents: tuple[dict[str, Any], ...]
    families: tuple[str, ...]

    @property
    def doc_ids(self) -> list[str]:
        """The ids of the issues."""
        return [document["doc_id"] for document in self.documents]

    @property
    def in_documents(self) -> str:
        """The SQL condition for a row of these issues."""
        return f"doc_id IN ({', '.join(map(literal, self.doc_ids))})"

    @property
    def in_families(self) -> str:
        """The SQL condition for a row of these families, or of a whole ETA."""
        return f"(family ISNULL OR family IN ({', '.join(map(literal, self.families))}))" if self.families else "true"


def scopes(
    warehouse: Warehouse, manufacturers: Sequence[str], etas: Sequence[str], families: Sequence[str]
) -> list[Scope]:
    """A scope for each maker that the names leave. An ETA that another has absorbed is taken only by its number."""
    documents = warehouse.rows(LATEST_ISSUES)
    if not documents:
        raise UsageError(f"{warehouse.path}: there is no hanger data to export")
    folders = folder_names(document["manufacturer"] for document in documents)
    if not etas:
        current = {document["manufacturer"] for document in documents if document["is_current"]}
        documents = [d for d in documents if d["is_current"] or d["manufacturer"] not in current]
    for field, names in (("manufacturer", manufacturers), ("eta", etas)):
        if names:
            chosen = _chosen(field, names, {document[field] for document in documents})
            documents = [document for document in documents if document[field] in chosen]

    ids = {document["doc_id"] for document in documents}
    held = [pair for pair in warehouse.connection.execute(FAMILIES).fetchall() if pair[0] in ids] if families else []
    wanted = _chosen("family", families, {family for _, family in held})
    if families:
        documents = [d for d in documents if any((d["doc_id"], family) in held for family in wanted)]

    found = []
    for maker in dict.fromkeys(document["manufacturer"] for document in documents):
        own = {document["doc_id"]: document for document in documents if document["manufacturer"] == maker}
        own_families = sorted({family for doc_id, family in held if doc_id in own and family in wanted})
        found.append(Scope(maker, folders[maker], tuple(own.values()), tuple(own_families)))
    return found


def _chosen(field: str, names: Iterable[str], known: set[str]) -> set[str]:
    """The known names that are meant, whatever the case and punctuation. A maker's first words will do."""
    chosen = set()
    for name in names:
        found = {name} & known or {other for other in known if _key(other) == _key(name)}
        if not found and field == "manufacturer":
            found = {other for other in known if other.casefold().startswith(f"{name.strip().casefold()} ")}
        if len(found) != 1:
            near = did_you_mean(sorted(found) or near_names(name, sorted(known)))
            choice = near or f" There are: {', '.join(sorted(known))}."
            raise UsageError(f"no {'ETA' if field == 'eta' else field} {name!r} among what is to be exported.{choice}")
        chosen |= found
    return chosen


def _key(name: str) -> str:
    return re.sub(r"^eta(?=\d)", "", re.sub(r"[\W_]", "", name.casefold()))
