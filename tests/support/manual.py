"""The manual's pages, and the examples in them."""

import re
import shlex
import textwrap
from typing import NamedTuple

from project import ROOT

PAGES = ["README.md", "raw_pdfs/README.md", *sorted(f"docs/{page.name}" for page in ROOT.glob("docs/*.md"))]


class Example(NamedTuple):
    """A command of a `console` block, and the output under it."""

    arguments: list[str]
    shown: str

    def agrees_with(self, printed):
        """`...` stands for any text. Line breaks and the widths of columns do not count."""
        parts = (re.escape(_squeezed(part)) for part in self.shown.split("..."))
        return bool(re.fullmatch(".*".join(parts), _squeezed(printed)))


def _squeezed(text):
    return re.sub("--+", "--", " ".join(text.split()))


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(page, language):
    return [textwrap.dedent(block) for block in re.findall(rf"```{language}\n(.*?) *```", text_of(page), re.DOTALL)]


def examples(page):
    commands = (part for block in blocks(page, "console") for part in re.split(r"^\$ ", block, flags=re.MULTILINE))
    lines = (command.replace("\\\n", "").partition("\n") for command in commands if command.startswith("hangerdb "))
    return [Example(shlex.split(command, comments=True)[1:], shown) for command, _, shown in lines]
