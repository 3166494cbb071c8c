"""Rows printed as a table, CSV or JSON."""

import contextlib
import csv
import io
import json
import os
import subprocess
import sys
from datetime import date
from decimal import Decimal

import pytest

from hangerdb.cli.common import say, show, wrapped
from hangerdb.cli.output import Format, print_rows, table_lines
from hangerdb.warehouse.cells import cell_text, defuse


def test_numbers_stand_point_under_point():
    assert table_lines(["name", "kn"], [["a", 7.25], ["bb", 112.0], ["c", None], ["d", 0.1 + 0.2]]) == [
        "name      kn",
        "----  ------",
        "a       7.25",
        "bb    112",
        "c",
        "d       0.3",
    ]


def test_decimals_round_a_table_only(capsys):
    print_rows([{"kn": 24.4062}], decimals={"kn": 2})
    print_rows([{"kn": 24.4062}], Format.csv, decimals={"kn": 2})
    assert capsys.readouterr().out.split() == ["kn", "-----", "24.41", "kn", "24.4062"]


@pytest.mark.parametrize("width", [None, 20, 45, 60])
def test_no_width_cuts_a_number_or_loses_a_word(width):
    reason = "the value 1234.5678 lies far from both of its neighbours in the same series"
    lines = table_lines(["kn", "reason", "n"], [[98765.4321, reason, 12345678901]], width=width)
    assert {"98765.4321", "12345678901", *reason.split()} <= set(" ".join(lines).split())
    assert len(lines) == 3 if width is None else max(map(len, lines)) <= max(width, 24)


def test_text_cannot_steer_the_terminal():
    assert table_lines(["a"], [["[red]x[/red]\x1b[2J\n{0}"]])[2] == "[red]x[/red]\\x1b[2J {0}"


def test_json_is_valid_whatever_the_values(capsys):
    row = {"nan": float("nan"), "inf": [float("inf")], "d": Decimal("1.50"), "day": date(2023, 4, 24), "t": "05050"}
    print_rows([row], Format.json)
    print_rows([], Format.json)
    first, second = capsys.readouterr().out.splitlines()
    assert json.loads(first) == [{"nan": None, "inf": [None], "d": 1.5, "day": "2023-04-24", "t": "05050"}]
    assert second == "[]"


def test_csv_defuses_text_and_leaves_numbers(capsys):
    print_rows([{"text": '=HYPERLINK("x",1)', "number": -1.5, "list": ["452252", "452253"]}], Format.csv)
    assert list(csv.reader(io.StringIO(capsys.readouterr().out)))[1] == [
        '\'=HYPERLINK("x",1)',
        "-1.5",
        "452252 | 452253",
    ]


@pytest.mark.parametrize("text", ["=1+1", "+1+1", "-1+1", "@SUM(A1)", " =1", "\t1", "\n=1", "＝1"])
def test_what_a_spreadsheet_would_compute_is_defused(text):
    assert defuse(text) == "'" + text


@pytest.mark.parametrize(
    ("value", "text"), [(60.0, "60"), (1e-5, "0.00001"), (1e16, "10000000000000000"), (True, "true")]
)
def test_values_are_written_in_full(value, text):
    assert cell_text(value) == text


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_redirected_result_is_utf_8_in_any_locale(db, encoding):
    command = [sys.executable, "-m", "hangerdb", "capacity", "452252", "--db", db]
    done = subprocess.run(command, env=os.environ | {"PYTHONIOENCODING": encoding}, capture_output=True, check=True)
    assert "γ_M = 1.3" in done.stdout.decode("utf-8")


def test_a_message_is_wrapped_under_its_own_indent():
    text = "Left to do\n\n1. Compare the profile with the ETA.\n    The joist must be 56 mm wide."
    assert wrapped(text, 24).split("\n") == [
        "Left to do",
        "",
        "1. Compare the profile",
        "   with the ETA.",
        "    The joist must be",
        "    56 mm wide.",
    ]


@pytest.mark.parametrize("whole", ["`hangerdb diff 08/0184`", "/a/long-path/to/some/folder/with-an-eta.pdf"])
def test_what_is_to_be_copied_stays_on_one_line(whole):
    assert whole in wrapped(f"The next step is {whole} and no more", 30).split("\n")[1]
    command = "    hangerdb confirm ETA-08/0184 --by AB --db hangers.duckdb"
    assert wrapped(command, 30) == command


@pytest.mark.parametrize(("is_terminal", "lines"), [(False, 1), (True, 3)])
def test_a_pipe_is_never_wrapped(capsys, monkeypatch, is_terminal, lines):
    monkeypatch.setenv("COLUMNS", "50")
    for stream in (sys.stdout, sys.stderr):
        monkeypatch.setattr(stream, "isatty", lambda: is_terminal)
    say("word " * 29 + "end")
    show("word " * 29 + "end")
    assert [text.count("\n") for text in capsys.readouterr()] == [lines, lines]


def test_a_text_under_a_row_is_wrapped_only_to_a_width():
    table, under = (["name", "kn"], [["a", 7.25], ["b", 8]]), ["it is made to order only", ""]
    assert table_lines(*table, under=under)[2:] == ["a     7.25", "    it is made to order only", "b     8"]
    assert table_lines(*table, under=under, width=24)[3:] == ["    it is made to order", "    only", "b     8"]


def test_a_terminal_gets_lines_of_its_own_width(monkeypatch):
    termios = pytest.importorskip("termios")
    monkeypatch.delenv("COLUMNS", raising=False)
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 30))
    with os.fdopen(terminal, "w") as stream, os.fdopen(screen, "rb", 0) as shown, contextlib.redirect_stderr(stream):
        say("word " * 11 + "end")
        assert shown.readline().split() == [b"word"] * 6
