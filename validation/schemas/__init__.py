"""The definition of every table that a document fills. Importing it does not import pandas."""

from hangerdb.validation.schemas import details, evidence, sizes

DATA_TABLES = {table.name: table for table in (*sizes.TABLES, *details.TABLES)}
TABLES = DATA_TABLES | {table.name: table for table in evidence.TABLES}
