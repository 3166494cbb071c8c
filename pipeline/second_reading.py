"""Have a PDF read again, by the other engines and from its rendered pages, and turn what differs into doubts."""

import pickle
from pathlib import Path

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.reading import Read, Reader
from hangerdb.pipeline.records import Remark
from hangerdb.pipeline.verify import OCR, OTHER_ENGINES, PAGE, Verification


def read_again(reader: Reader, path: Path, read: Read) -> tuple[list[tuple[Cell | None, Remark]], dict[str, int]]:
    """The doubts, and how many numeric cells each engine compared or did not find."""
    parts = reader.over_pages("hangerdb.pipeline.verify:compare_pages", path, read.pages)
    total: Verification = sum(map(pickle.loads, parts), Verification())
    cells = {(cell.page, cell.box): cell for table in read.document.tables for cell in table.cells}
    doubts: list[tuple[Cell | None, Remark]] = []
    for fault in total.disagreements:
        where = f"where {fault.text!r} was read" if fault.text else ""
        if fault.engine == PAGE:
            rule, evidence = "page_disagrees", f"page {fault.page} {fault.other} {where}".strip()
        else:
            rule = "engines_disagree"
            evidence = f"on page {fault.page}, {fault.engine} reads {fault.other!r} where {fault.text!r} was read"
        remark = Remark(rule, evidence, "suspect", printed=fault.text)
        doubts.append((cells.get((fault.page, fault.box)), remark))
    counts = {f"{engine}_compared": total.compared[engine] for engine in (*OTHER_ENGINES, PAGE, OCR)}
    counts |= {f"{engine}_not_found": total.not_found[engine] for engine in OTHER_ENGINES}
    return doubts, counts | {"disagreements": len(doubts)}
