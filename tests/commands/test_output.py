"""Rows printed as a table, CSV or JSON."""

import csv
import io
import json
import os
import subprocess
import sys
from datetime import date
from decimal import Decimal

import pytest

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
