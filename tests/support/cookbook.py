"""The questions of docs/sql.md, each with its query and the answer that the page shows."""

import re
from pathlib import Path
from typing import NamedTuple

PAGE = Path(__file__).parents[2] / "docs" / "sql.md"
RECIPE = re.compile(r"^### ([^\n]+)\n.*?^```sql\n(.*?)^```\n+```text\n(.*?)^```$", re.MULTILINE | re.DOTALL)


class Recipe(NamedTuple):
    query: str
    answer: str


def recipes():
    return {title: Recipe(query, answer) for title, query, answer in RECIPE.findall(PAGE.read_text(encoding="utf-8"))}
