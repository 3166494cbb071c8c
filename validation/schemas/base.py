"""A table's one definition, from which come its pandera checks, its DDL and its comments."""

from dataclasses import dataclass
from typing import Literal

from hangerdb.validation.rows import STATUSES

SqlType = Literal["VARCHAR", "INTEGER", "DOUBLE", "DATE", "BOOLEAN", "VARCHAR[]"]
NAILINGS = ("full", "partial")


@dataclass(frozen=True)
class Column:
    """One column. A unit stands in its name."""

    name: str
    type: SqlType
    description: str
    required: bool = False
    limits: tuple[float, float] | None = None
    """The least and greatest value that can be right."""
    choices: tuple[str, ...] | None = None


@dataclass(frozen=True)
class Table:
    """One table of `history`, and the view of the same name in `main`."""

    name: str
    description: str
    own_columns: tuple[Column, ...]
    keys: tuple[str, ...] = ()
    """The columns that tell a data row from the others of its document, the same in every issue."""

    @property
    def columns(self) -> tuple[Column, ...]:
        """All columns as stored. A data table, which is one with keys, also says where each row was printed."""
        return (*DOCUMENT, *self.own_columns, *(PROVENANCE if self.keys else ()), DOC_ID)


def length(name: str, description: str) -> Column:
    """A length in millimetres."""
    return Column(name, "DOUBLE", description, limits=(0, 2000))


def count(name: str, description: str) -> Column:
    """A number of holes or fasteners."""
    return Column(name, "INTEGER", description, limits=(0, 300))


DOC_ID = Column("doc_id", "VARCHAR", "The issue that the row belongs to: ETA-23/0235@2023-04-24.")
DOCUMENT = (
    Column("eta", "VARCHAR", "Number of the ETA: ETA-23/0235."),
    Column("issued", "DATE", "Date of the issue; NULL where the document does not say."),
    Column("manufacturer", "VARCHAR", "Short name of the ETA's holder."),
)
"""Filled in by the loader, as is `DOC_ID`."""

PROVENANCE = (
    Column("status", "VARCHAR", "The worst status of the row's values.", required=True, choices=STATUSES),
    Column("suspect_fields", "VARCHAR[]", "Columns whose value a rule doubts."),
    Column("changed_fields", "VARCHAR[]", "Columns whose value was repaired or corrected."),
    Column("source", "VARCHAR", "Where the row was printed, in words: Table B3, page 21."),
    Column("source_page", "INTEGER", "Page of the PDF; NULL for a transcript."),
    Column("source_line", "INTEGER", "Line of the transcript; NULL for a PDF."),
    Column("table_no", "INTEGER", "The raw table, in raw.tables."),
    Column("row_id", "INTEGER", "Number of the row, unique in this build of the file.", required=True),
)

FAMILY = Column("family", "VARCHAR", "Product family: BSN, BB08.")
VARIANT = Column("variant", "VARCHAR", "What tells designs of one family apart, if anything: model 2.")
FLANGES = Column("flanges", "VARCHAR", "Which way the header flanges point.", choices=("external", "internal"))
BLANK = length("blank_mm", "Length of the flat blank: width + 2 × height.")
SERIES = Column("series", "VARCHAR", "Joins hangers to form_factors and nail_layouts within one document.")
MODEL = Column("model", "VARCHAR", "Joins hangers to tabulated_capacities and strap_parameters within one document.")
NAILING = Column("nailing", "VARCHAR", "Nail pattern.", choices=NAILINGS)
WIDTH = length("width_mm", "Inner width B; NULL where the row holds for a range of widths.")
WIDTH_MIN = length("width_min_mm", "Least inner width that the row holds for.")
WIDTH_MAX = length("width_max_mm", "Greatest inner width that the row holds for.")
HEIGHT = length("height_mm", "Height H.")
N_H = count("n_h", "Fasteners in the header, n_H, both flanges together.")
N_J = count("n_j", "Fasteners in the joist, n_J, both sides together.")
K_H2 = Column("k_h2", "DOUBLE", "Form factor k_H,2, for upward load.", limits=(0.1, 1000))
