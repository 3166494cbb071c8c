"""Moved to `warehouse.catalogue.sizes`."""

from hangerdb.warehouse.catalogue.sizes import Entry as Entry
from hangerdb.warehouse.catalogue.sizes import entries as entries
