"""The CSV that a spreadsheet expects, by language and country."""

import re

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.cells import Dialect

# The byte-order mark tells Excel that the file is UTF-8.
DECIMAL_COMMA = Dialect(delimiter=";", decimal=",", encoding="utf-8-sig")
DECIMAL_POINT = Dialect(encoding="utf-8-sig")
SWISS = Dialect(delimiter=";", encoding="utf-8-sig")

COMMA_LANGUAGES = "bg cs da de el es et fi fr hr hu is it lt lv nb nl nn no pl pt ro sk sl sr sv tr uk"
LOCALES = dict.fromkeys(COMMA_LANGUAGES.split(), DECIMAL_COMMA) | {
    "en": DECIMAL_POINT,
    "de-ch": SWISS,
    "de-li": SWISS,
    "it-ch": SWISS,
}


def dialect_for(locale: str | None) -> Dialect:
    """The dialect for `de`, `de-CH` or `de_DE.UTF-8`; RFC 4180 for None."""
    if locale is None:
        return Dialect()
    parts = re.split(r"[-_.]", locale.strip().lower())
    if dialect := LOCALES.get("-".join(parts[:2])) or LOCALES.get(parts[0]):
        return dialect
    raise UsageError(f"unknown locale {locale!r}. Known: {', '.join(sorted(LOCALES))}.")
