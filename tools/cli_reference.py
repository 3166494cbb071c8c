"""Write docs/commands.md from the commands' own help: `python -m tools.cli_reference`."""

from pathlib import Path

from typer.testing import CliRunner

from hangerdb.cli.main import COMMANDS, make_app

PAGE = Path(__file__).parents[1] / "docs" / "commands.md"
INTRODUCTION = """# Commands

This page is each command's `--help`; `make docs` writes it.

Results go to stdout, as UTF-8 where that is a file or a pipe; progress and messages go to stderr. The exit status is 0
when done, 1 when a check or a file failed, and 2 on wrong use.

| variable | sets |
|---|---|
| `HANGERDB_DB` | the warehouse file, where `--db` is not given |
| `HANGERDB_CACHE` | the build cache's folder |
| `HANGERDB_PAGE_SECONDS` | the time per page after which a reader counts as hung (30) |
| `HANGERDB_DEBUG` | shows the traceback of an unexpected error |
"""


def reference() -> str:
    """The page's text."""
    app = make_app()
    sections = [INTRODUCTION]
    for name in COMMANDS:
        result = CliRunner().invoke(app, [name, "--help"], prog_name="hangerdb", terminal_width=110)
        sections.append(f"## {name}\n\n```text\n{result.stdout.rstrip()}\n```\n")
    return "\n".join(sections)


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
