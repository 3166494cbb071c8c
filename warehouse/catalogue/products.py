"""Read the makers' product lists, and match each line to a size of the maker's ETA."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.warehouse.catalogue.identify import Description, candidates, described, known_name, why_none, why_several
from hangerdb.warehouse.catalogue.reading import Record, fields_in, place, words
from hangerdb.warehouse.names.catalogue import Catalogue, key
from hangerdb.warehouse.schedule.quantities import decimal_mark
from hangerdb.warehouse.schedule.sheets import Cell, Sheet, read_sheets

Row = dict[str, Any]

SHOWN = 10
"""The most lines of one file that the build's warnings list."""
GTIN_LENGTHS = (8, 12, 13, 14)


@dataclass(frozen=True)
class Listed:
    """One line of a product list."""

    source: str
    description: Description
    owner: str = ""
    """What its own cells say of the maker or the ETA."""
    gtin: str = ""
    fault: str | None = None
    """Why it cannot be read."""


def match_products(catalogue: Catalogue, paths: Sequence[Path]) -> tuple[list[Row], list[str]]:
    """The rows of `history.products`, and what to tell the user. A bad file or line costs only itself."""
    by_file: dict[Path, list[Row]] = {}
    warnings: list[str] = []
    for path in paths:
        try:
            by_file[path] = list(_file_rows(catalogue, path, warnings))
        except HangerdbError as error:
            warnings.append(str(error))
    rows = [row for own in by_file.values() for row in own]
    _refuse_shared_numbers(rows)
    for path, own in by_file.items():
        warnings += _report(path, [row for row in own if row["doc_id"] in catalogue.current])
    return [row | {"product_id": number} for number, row in enumerate(rows, start=1) if row["status"]], warnings


def _is_header(cells: Sequence[Cell]) -> bool:
    fields = fields_in(cells).keys()
    has_size = "size" in fields or fields >= {"width", "height"}
    return len(fields & {"article_number", "name", "gtin"}) + has_size > 1


def _file_rows(catalogue: Catalogue, path: Path, warnings: list[str]) -> Iterator[Row]:
    if path.with_name("datapackage.json").is_file():
        raise HangerdbError(f"{path}: not read: it belongs to an export")
    sheets = [sheet for sheet in read_sheets(path, _is_header) if sheet.lines]
    lists = [(sheet, list(_lines(path, sheet))) for sheet in sheets if not sheet.hidden]
    if not any(lines for _, lines in lists):
        raise HangerdbError(
            f"{path}: not read: it is no product list. A list has lines under headings such as: "
            "article number, name, GTIN, width, height."
        )
    read = {sheet.name for sheet, lines in lists if lines}
    warnings += [f"{path}: sheet {s.name} is not read: it is hidden or no list" for s in sheets if s.name not in read]
    for sheet, lines in lists:
        hints = (sheet.name or "", path.stem, *_title(sheet), path.parent.name)
        shared = next(filter(None, (_issues_named(catalogue, hint) for hint in hints)), None)
        if shared is None and not all(line.owner or line.fault for line in lines):
            shared = _issues_of_names(catalogue, path, lines)
        strangers = sorted({line.owner for line in lines if line.owner and not _issues_named(catalogue, line.owner)})
        warnings += [f"{path}: the lines of {name} are left out: the warehouse has no such maker" for name in strangers]
        for line in lines:
            issues = _issues_named(catalogue, line.owner) if line.owner else shared
            if line.fault and not issues:
                warnings.append(f"{line.source}: {line.fault}")
            yield from _matched(catalogue, line, issues or frozenset())


def _title(sheet: Sheet) -> Iterator[str]:
    for line in sheet.lines:
        if _is_header(line.cells):
            return
        yield " ".join(cell for cell in line.cells if isinstance(cell, str))


def _lines(path: Path, sheet: Sheet) -> Iterator[Listed]:
    """The lines below a header. One of a single text is a sub-heading, which may say where the flanges are."""
    mark = decimal_mark((cell for line in sheet.lines for cell in line.cells), sheet.delimiter)
    header, subheading = None, ""
    for line in sheet.lines:
        filled = [cell for cell in line.cells if cell != ""]
        if _is_header(line.cells):
            header = Record((), [str(cell) for cell in line.cells], fields_in(line.cells), mark)
        elif header and len(filled) == 1 and isinstance(filled[0], str) and not re.search(r"\d{2}", filled[0]):
            subheading = filled[0]
        elif header and _names_a_product(record := replace(header, cells=line.cells)):
            yield _listed(record, place(path, sheet, line), subheading)


def _names_a_product(record: Record) -> bool:
    """A row of totals, or of units, does not."""
    own = [cell for at in record.columns.values() if (cell := record.cell(at)) != ""]
    is_named = all(record.cell(record.columns.get(field)) != "" for field in ("article_number", "name"))
    has_number = any(not isinstance(cell, str) or re.search(r"\d", cell) for cell in own)
    return (is_named or has_number) and not record.is_total


def _listed(record: Record, source: str, subheading: str) -> Listed:
    line = Listed(source, Description())
    try:
        line = replace(line, owner=record.text("eta") or record.text("manufacturer"))
        line = replace(line, description=Description(record.text("article_number"), record.text("name")))
        if any(cell != "" for cell in record.cells[len(record.headings) :]):
            raise UsageError("the line has more cells than there are headings: is a comma not in quotes?")
        line = replace(line, description=described(record, subheading), gtin=record.text("gtin"))
        if not (line.description.article_number or line.description.name):
            raise UsageError("the line has no article number and no name")
    except UsageError as error:
        return replace(line, fault=str(error))
    return line


def _issues_named(catalogue: Catalogue, text: str) -> frozenset[str] | None:
    """All issues of the ETA whose number a text holds, or of the one maker whose first word it holds."""
    numbers = {f"ETA-{year}/{serial}" for year, serial in re.findall(r"(?<!\d)(\d\d)[-/_ ](\d{4})(?!\d)", text)}
    if issues := frozenset(issue.doc_id for issue in catalogue.issues.values() if issue.eta in numbers):
        return issues
    parts = words(text)
    runs = {"".join(parts[start : start + count]) for start in range(len(parts)) for count in (1, 2, 3)}
    makers = [maker for maker in catalogue.makers if "".join(words(maker)) == "".join(parts)] or [
        maker for maker in catalogue.makers if "".join(words(maker.split()[0])) in runs
    ]
    return _issues_of(catalogue, makers[0]) if len(makers) == 1 else None


def _issues_of(catalogue: Catalogue, maker: str) -> frozenset[str]:
    return frozenset(hanger.doc_id for hanger in catalogue.hangers.values() if hanger.manufacturer == maker)


def _issues_of_names(catalogue: Catalogue, path: Path, lines: Sequence[Listed]) -> frozenset[str]:
    """The issues of the only maker that knows names of the list. Sizes say nothing: all makers have the same."""
    makers = [_issues_of(catalogue, maker) for maker in catalogue.makers]
    if len(makers) > 1:
        makers = [own for own in makers if any(known_name(catalogue, line.description, own) for line in lines)]
    if len(makers) != 1:
        raise HangerdbError(
            f"{path}: not read: it does not say whose products these are. Put the maker's name into the file's name, "
            f"or into a column `manufacturer`. The warehouse has: {', '.join(sorted(catalogue.makers))}."
        )
    return makers[0]


def _matched(catalogue: Catalogue, line: Listed, issues: frozenset[str]) -> Iterator[Row]:
    """A row for the current issues together, and one for each other issue that has the size."""
    current = issues & catalogue.current
    for some in filter(None, [current, *(frozenset({doc_id}) for doc_id in sorted(issues - current))]):
        row = _row(catalogue, line, some)
        if some == current or row["status"] == "matched":
            yield row


def _row(catalogue: Catalogue, line: Listed, issues: frozenset[str]) -> Row:
    one, doc_id = line.description, min(issues)
    gtin = _gtin(line.gtin)
    row = {
        "manufacturer": next((h.manufacturer for h in catalogue.hangers.values() if h.doc_id == doc_id), None),
        "article_number": one.article_number or None,
        "name": one.name or None,
        "gtin": gtin,
        "width_mm": one.width,
        "height_mm": one.height,
        "hanger_id": None,
        "source": line.source,
        "doc_id": doc_id,
    }
    if line.fault:
        return row | {"status": "unreadable", "reason": line.fault}
    try:
        found = candidates(catalogue, one, issues)
    except UsageError as error:
        return row | {"status": "unreadable", "reason": str(error)}
    if not found:
        return row | {"status": "outside", "reason": why_none(catalogue, one, issues)}
    if len(found) > 1:
        return row | {"status": "ambiguous", "reason": why_several(catalogue, found)}
    hanger, width, height = found[0]
    reason = (
        f"{line.gtin} is no GTIN (wrong length or check digit), and is left out" if line.gtin and not gtin else None
    )
    size = {"hanger_id": hanger.row_id, "doc_id": hanger.doc_id, "width_mm": width, "height_mm": height}
    return row | size | {"status": "matched", "reason": reason}


def _gtin(text: str) -> str | None:
    """The GTIN with the leading zeros that a spreadsheet drops, if its check digit is right (GS1, modulo 10)."""
    is_grouped = re.fullmatch(r"\d{1,3}(?:[.,'’]\d{3}){2,}", text)
    digits = re.sub(r"\D" if is_grouped else r"[ -]|[.,]0+$", "", text)
    length = next((length for length in GTIN_LENGTHS if length - 2 <= len(digits) <= length), None)
    if not length or not re.fullmatch(r"[0-9]+", digits):
        return None
    total = sum(int(digit) * (3 if at % 2 else 1) for at, digit in enumerate(reversed(digits)))
    return digits.zfill(length) if total % 10 == 0 else None


def _refuse_shared_numbers(rows: Iterable[Row]) -> None:
    """An article number that stands for two sizes stands for none. A line that is only repeated counts once."""
    by_number: dict[object, list[Row]] = defaultdict(list)
    for row in rows:
        if row["status"] == "matched" and row["article_number"]:
            by_number[row["doc_id"], key(row["article_number"])].append(row)
    for same in by_number.values():
        if len({(row["hanger_id"], row["width_mm"], row["height_mm"]) for row in same}) == 1:
            for row in same[1:]:
                row |= {"status": None, "reason": f"it repeats {same[0]['source']}, and counts once"}
            continue
        reason = f"the article number stands for different sizes in {' and '.join(row['source'] for row in same)}"
        for row in same:
            row |= {"status": "ambiguous", "reason": reason, "hanger_id": None}


def _report(path: Path, rows: Sequence[Row]) -> list[str]:
    faults = [row for row in rows if row["reason"]]
    if not faults:
        return []
    matched = sum(row["status"] == "matched" for row in rows)
    named = ((row["source"], row["article_number"] or row["name"], row["reason"]) for row in faults[:SHOWN])
    shown = f" The first {SHOWN} of {len(faults)} faults follow." if len(faults) > SHOWN else ""
    first = f"{path}: {matched} of {len(rows)} products are matched to the ETA; the view `products` lists all.{shown}"
    return [first, *(": ".join(filter(None, parts)) for parts in named)]
