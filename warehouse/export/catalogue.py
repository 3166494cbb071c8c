"""A maker's catalogue, and its form as one flat table."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from hangerdb.validation.schemas.base import DOCUMENT, Column, SqlType
from hangerdb.warehouse.catalogue import layout
from hangerdb.warehouse.catalogue.language import Language
from hangerdb.warehouse.catalogue.layout import Field, Page
from hangerdb.warehouse.catalogue.tables import Line, Table
from hangerdb.warehouse.export.scope import Scope
from hangerdb.warehouse.export.sheets import Sheet

NAME = "catalogue"
DESCRIPTION = (
    "The load tables as a maker publishes them: a row for each product, full and partial nailing side by side."
)


@dataclass(frozen=True)
class MakersCatalogue:
    """The tables of one maker, in one language."""

    scope: Scope
    tables: list[Table]
    say: Language
    design: bool

    @property
    def title(self) -> str:
        """The maker, and what this is."""
        return f"{self.scope.manufacturer}: {self.say('title')}"

    @cached_property
    def _documents(self) -> dict[str, dict[str, Any]]:
        return {document["doc_id"]: document for document in self.scope.documents}

    def pages(self) -> list[Page]:
        """The tables as they are printed."""
        return list(layout.pages(self.tables, self._documents, self.say, design=self.design))

    def sheet(self) -> Sheet:
        """All tables in one. Each row repeats the head of its table, so that it can be sorted and filtered."""
        say = self.say
        fields = layout.all_fields(("r_k", "r_d") if self.design else ("r_k",))
        before = [Column(say(name), "VARCHAR", Language()(name)) for name in ("family", "group")]
        nails = [Column(say(name), "VARCHAR", Language()(name)) for name in ("fastener", "header_fastener", "timber")]
        after = [Column(say(name), "VARCHAR", Language()(name)) for name in ("notes", "conditions")]
        own = [Column(_heading(field, say), _type(field), _heading(field, Language())) for field in fields]
        rows = []
        for table in self.tables:
            stated = [layout.fasteners_of(table, say), layout.header_fasteners_of(table, say), layout.timber_of(table)]
            conditions = "; ".join(layout.conditions_of(table, say, design=self.design))
            remarks = " ".join([f"{conditions}.", *layout.remarks_of(table, say)])
            document = self._documents[table.doc_id]
            issue = [document["eta"], say.issue(document)]
            shown = {field for field in fields if layout.is_shown(table, field)}
            for line in table.lines:
                values, notes = self._cells(table, line, fields, shown)
                rows.append([table.family, layout.group_of(line, say), *values, *stated, notes, remarks, *issue])
        columns = [*before, *own, *nails, *after, DOCUMENT[0], Column(say("issue"), "VARCHAR", "The issue.")]
        return Sheet(NAME, DESCRIPTION, columns, rows)

    def _cells(self, table: Table, line: Line, fields: list[Field], shown: set[Field]) -> tuple[list[Any], str]:
        """The values of a line, and its footnotes after the columns that they are about. An empty column has none."""
        cells = [layout.cell(line, field, table.conditions, self.say) for field in fields]
        about: dict[str, dict[str, None]] = {}
        for field, cell in zip(fields, cells, strict=True):
            for note in cell.notes if field in shown else ():
                about.setdefault(note, {})[f"{self.say(field.nailing or '')}, {self.say(field.name)}"] = None
        notes: Iterator[str] = (f"[{'; '.join(columns)}] {note}" for note, columns in about.items())
        return [cell.value for cell in cells], " ".join(notes)


def _heading(field: Field, say: Language) -> str:
    *upper, lowest = field.headings(say)
    if not field.basis:
        return ", ".join([*upper, lowest])
    return f"{upper[0]}, {say(field.basis)}, {lowest} [kN]"


def _type(field: Field) -> SqlType:
    return "VARCHAR" if field.name in layout.NAMES else "INTEGER" if field.name in layout.COUNTS else "DOUBLE"
