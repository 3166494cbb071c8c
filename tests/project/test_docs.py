"""The manual's examples run and give what the pages show."""

import ast
import re
import shutil
import sys

import pytest
from cookbook import recipes
from manual import PAGES, Example, blocks, examples, text_of
from project import ROOT

from hangerdb.pipeline.profile import load_profiles
from tools import cli_reference


def lines(text):
    return [line.rstrip() for line in text.splitlines()]


@pytest.mark.parametrize("title", recipes())
def test_a_recipe_gives_the_answer_shown(cli, db, title):
    query, answer = recipes()[title]
    assert lines(cli("sql", query, "--db", db).out) == lines(answer)


def test_no_recipe_is_overlooked():
    assert len(recipes()) == len(blocks("docs/sql.md", "sql")) >= 10


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)])
def test_the_commands_of_a_page_print_what_it_shows(page, cli, warm_cache, db, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("HANGERDB_DB")
    monkeypatch.setattr(sys, "stderr", sys.stdout)
    shutil.copy(db, tmp_path / "hangers.duckdb")
    runs = [(example, cli(*example.arguments).out) for example in examples(page)]
    wrong = [f"$ hangerdb {' '.join(each.arguments)}\n{out}" for each, out in runs if not each.agrees_with(out)]
    assert not wrong, "\n".join(["These commands print something else now:", *wrong])


def test_an_example_agrees_only_with_its_own_output():
    example = Example([], "a  1.5\n...\nok")
    assert example.agrees_with("a 1.5\nb 2\nok\n")
    assert not any(map(example.agrees_with, ["a 1.6\nok", "ok\na 1.5", "a 1.5\nok\nbut", "not a 1.5\nok"]))


def test_the_walk_through_shows_the_schedule_as_it_is():
    assert blocks("docs/walk-throughs.md", "csv") == [text_of("examples/joists.csv")]


def test_the_python_example_prints_its_comments(warm_cache, tmp_path, monkeypatch, capsys):
    (code,) = blocks("docs/sql.md", "python")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("HANGERDB_DB")
    exec(code, {})
    assert lines(capsys.readouterr().out) == re.findall(r"print\(.*  # (.*)", code)


def test_the_correction_example_takes_effect(cli, warm_cache, tmp_path):
    profile, db = tmp_path / "mine.toml", tmp_path / "mine.duckdb"
    profile.write_text(blocks("docs/profiles.md", "toml")[0], encoding="utf-8")
    assert cli("build", *ROOT.glob("raw_pdfs/ETA-08-0184*extract.pdf"), profile, "--strict", "--db", db).code == 0
    query = "SELECT k_h1 FROM form_factors WHERE status = 'corrected'"
    assert cli("sql", query, "--format", "csv", "--db", db).out.split() == ["k_h1", "4.04"]


def test_the_other_profile_examples_load(tmp_path):
    checked, rule = tmp_path / "checked.toml", tmp_path / "rule.toml"
    checked.write_text('format = 1\neta = "ETA-06/0270"\n' + blocks("docs/profiles.md", "toml")[2])
    rule.write_text('format = 1\neta = "ETA-06/0270"\n' + blocks("docs/profiles.md", "toml")[1])
    profile = load_profiles([checked, rule])["ETA-06/0270"]
    design = profile.for_issue(profile.confirmations[0].issue).design
    assert [(one.clause, one.factors) for one in design.rules] == [("Eq 35", [0.7])]


def test_the_command_reference_is_current():
    assert cli_reference.PAGE.read_text(encoding="utf-8") == cli_reference.reference(), "run `make docs`"


def test_every_rule_has_its_line(warehouse):
    sources = [path for package in ("pipeline", "validation", "warehouse") for path in ROOT.glob(f"{package}/**/*.py")]
    calls = (node for path in sources for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Call))
    rules = {row["rule"] for row in warehouse.rows("SELECT DISTINCT rule FROM history.findings")}
    for call in calls:
        if ast.unparse(call.func) == "Remark" and call.args and isinstance(call.args[0], ast.Constant):
            rules.add(call.args[0].value)
    page = (ROOT / "docs" / "findings.md").read_text(encoding="utf-8")
    assert sorted(rule for rule in rules if f"`{rule}`" not in page) == []


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    page = ROOT / page

    def is_there(name, anchor):
        target = page.parent / name if name else page
        if not anchor:
            return target.exists()
        headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
        return anchor in (re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings)

    links = re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not is_there(*link)] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in ROOT.glob("docs/*.md") if f"(docs/{page.name})" not in readme] == []
