"""The Frictionless Data Package that describes a maker's folder."""

import hashlib
import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hangerdb.pipeline import sources
from hangerdb.validation.schemas.base import Column
from hangerdb.warehouse.cells import LIST_SEPARATOR, Dialect
from hangerdb.warehouse.export.scope import Scope
from hangerdb.warehouse.export.sheets import ORIGINS, Sheet

FILE_NAME = "datapackage.json"
OWN_HASH = "descriptor_sha256"
NOTICE = (
    "Read from the ETAs and computed by hangerdb. This is not the manufacturer's declaration: "
    "an engineer checks each value against the official ETA before it is used."
)
TYPES = {"INTEGER": "integer", "DOUBLE": "number", "DATE": "date", "BOOLEAN": "boolean"}
MEDIA_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "parquet": "application/vnd.apache.parquet",
}
SOURCE_FIELDS = ("eta", "issued", "issue", "holder", "origin", "valid_until", "superseded_by", "file_name", "sha256")

Descriptor = dict[str, Any]


def package(scope: Scope, sheets: Sequence[Sheet], assumptions: Descriptor) -> Descriptor:
    """The descriptor, but for its resources. `content_sha256` is the same for the same data in any format."""
    content = repr([(sheet.header, sheet.rows) for sheet in sheets])
    return {
        "profile": "data-package",
        "name": "-".join(["hangerdb", *re.findall(r"[a-z0-9]+", scope.folder.lower())]),
        "title": f"Joist hangers of {scope.manufacturer}",
        "description": NOTICE,
        "manufacturer": scope.manufacturer,
        "families": list(scope.families) or "all",
        "sources": [_source(document) for document in scope.documents],
        "assumptions": assumptions,
        "hangerdb": {"content_sha256": hashlib.sha256(content.encode()).hexdigest()},
    }


def _source(document: dict[str, Any]) -> Descriptor:
    issue = f"of {document['issued']}" if document["issued"] else f"issue {document['issue'] or 'undated'}"
    facts = {field: str(document[field]) for field in SOURCE_FIELDS if document[field] is not None}
    return {"title": f"{document['eta']} {issue}", **facts}


def about(descriptor: Descriptor) -> list[tuple[str, str]]:
    """What the descriptor says, as labelled lines for a reader."""
    lines = [("Contents", descriptor["title"]), ("Notice", descriptor["description"])]
    lines += [("Findings", "Write your answers into their columns answer and answer_reason, and send the file back.")]
    for source in descriptor["sources"]:
        lines += [(source["eta"], f"{source['title']}, read from {ORIGINS[source['origin']]}")]
        lines += [(field, source[field]) for field in ("valid_until", "superseded_by", "sha256") if field in source]
    for name, value in descriptor["assumptions"].items():
        items = value if isinstance(value, list) else [value]
        are_words = all(isinstance(item, str) for item in items)
        lines += [(name, item) for item in (items if are_words else [", ".join(f"{item:g}" for item in items)])]
    return lines


def resource(path: Path, sheet: Sheet, dialect: Dialect) -> Descriptor:
    """The entry for a sheet that was written to this file."""
    format = path.suffix[1:]
    entry: Descriptor = {
        "name": sheet.name if format == "csv" else f"{sheet.name}-{format}",
        "profile": "tabular-data-resource",
        "path": path.name,
        "description": sheet.description,
        "format": format,
        "mediatype": MEDIA_TYPES[format],
        "hash": file_hash(path),
    }
    if format == "csv":
        entry["encoding"] = dialect.encoding
        entry["dialect"] = {"delimiter": dialect.delimiter, "quoteChar": '"', "skipInitialSpace": False}
    elif format == "xlsx":
        entry["dialect"] = {"excel": {"sheet": sheet.name}}
    else:  # Frictionless takes a NULL in a Parquet column of integers for a wrong number, so it checks the hash only.
        entry |= {"profile": "data-resource", "type": "file"}
    decimal = dialect.decimal if format == "csv" else "."
    return entry | {"schema": {"fields": [_field(column, format, decimal) for column in sheet.columns]}}


def printed_resource(path: Path) -> Descriptor:
    """The entry for the catalogue as a PDF."""
    entry = {"name": f"{path.stem}-pdf", "profile": "data-resource", "type": "file", "path": path.name}
    return entry | {"format": "pdf", "mediatype": "application/pdf", "hash": file_hash(path)}


def _field(column: Column, format: str, decimal: str) -> Descriptor:
    field: Descriptor = {
        "name": column.name,
        "type": TYPES.get(column.type, "string"),
        "description": column.description,
    }
    if column.type == "DOUBLE" and decimal != ".":
        field["decimalChar"] = decimal
    elif column.type == "VARCHAR[]" and format == "parquet":
        field["type"] = "array"
    elif column.type == "VARCHAR[]":
        field["description"] += f' Several are separated by "{LIST_SEPARATOR}".'
    return field


def file_hash(path: Path) -> str:
    """The file's hash, as a descriptor writes it."""
    return f"sha256:{sources.file_hash(path)}"


def write_package(folder: Path, descriptor: Descriptor) -> None:
    """Write the descriptor into the folder, with a hash that shows whether it is edited later."""
    descriptor = descriptor | {OWN_HASH: _own_hash(descriptor)}
    (folder / FILE_NAME).write_bytes(json.dumps(descriptor, indent=2, ensure_ascii=False).encode() + b"\n")


def _own_hash(descriptor: Descriptor) -> str:
    content = {name: value for name, value in descriptor.items() if name != OWN_HASH}
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def is_edited(descriptor: Descriptor) -> bool:
    """Whether someone has changed a descriptor. One of the first release does not show it."""
    return descriptor.get(OWN_HASH) not in (None, _own_hash(descriptor))


def earlier_package(folder: Path) -> Descriptor | None:
    """The descriptor that an earlier export left in the folder, if there is one."""
    try:
        descriptor: Descriptor = json.loads((folder / FILE_NAME).read_bytes())
        hashes = {entry["path"]: entry["hash"] for entry in descriptor["resources"]}
        ours = "hangerdb" in descriptor and all(re.fullmatch(r"[^/\\:]+", name) for name in hashes)
    except (OSError, ValueError, KeyError, TypeError):
        return None
    return descriptor if ours else None
