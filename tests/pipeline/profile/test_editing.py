"""Writing decisions into a profile that a person also edits."""

import tomllib
from datetime import date

import pytest

from hangerdb.pipeline.errors import ProfileError
from hangerdb.pipeline.profile.editing import ProfileFile

ETA = "ETA-31/0042"
MINE = '''# Größen: see the binder
format = 1
eta = "ETA-31/0042"   # ours
confirmed = false # ask first
phrases = [
  ["a"],  # a list in a list
]

# about the first
[[corrections]]
field = "a"  # on its line
# inside
reason = """No # comment, and
[no.header]"""

# about the note
[[notes]]
text = 'it is #1'

# about the second
[[corrections]]
field = "b"
[corrections.size]
width_mm = 40

# about the design
[design.clauses]
x = "1"
# the end
'''


def edited(tmp_path, text, encoding="utf-8"):
    (tmp_path / "mine.toml").write_bytes(text.encode(encoding))
    return ProfileFile(tmp_path / "mine.toml", ETA)


@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_a_record_is_added_at_the_end_and_taken_out_without_a_trace(tmp_path, encoding, end):
    text = MINE.replace("\n", end)
    file = edited(tmp_path, text, encoding)
    record = {"on": date(2031, 3, 4), "size": {"width_mm": 40.0}, "reason": 'He wrote "no"\n[[notes]] \\ \x7f\x1b'}
    file.append("corrections", record | {"by": None})
    assert file.content().startswith(text.encode(encoding))
    assert tomllib.loads(file.content().decode(encoding))["corrections"][-1] == record
    file = edited(tmp_path, file.content().decode(encoding), encoding)
    assert file.remove("corrections", lambda one: "on" in one) == [record]
    assert file.content() == text.encode(encoding)


def test_comments_outlive_their_record(tmp_path):
    file = edited(tmp_path, MINE)
    assert len(file.remove("corrections", lambda one: True)) == 2
    text = file.content().decode()
    assert tomllib.loads(text) == {key: value for key, value in tomllib.loads(MINE).items() if key != "corrections"}
    assert "# about the first\n# on its line\n# inside\n\n# about the note\n[[notes]]" in text
    assert "# about the second\n\n# about the design\n[design.clauses]" in text


def test_a_key_is_set_where_it_stands(tmp_path):
    file = edited(tmp_path, MINE)
    file.set(["confirmed"], True)
    file.set(["manufacturer"], "Nord")
    assert file.content().decode() == MINE.replace("false", "true").replace("\n]\n", '\n]\nmanufacturer = "Nord"\n')


@pytest.mark.parametrize("labels", ["", "[labels]\nA = 'ignore'", "labels.A = 'ignore'", "labels = { A = 'ignore' }"])
def test_a_key_of_a_table_however_that_is_written(tmp_path, labels):
    file = edited(tmp_path, f"format = 1\n{labels}")
    file.set(["labels", 'R "2".k'], "width", comment="AB,\n2031")
    file.set(["design", "f_u_mpa"], 330.0)
    before = tomllib.loads(labels).get("labels", {})
    after = {"format": 1, "labels": before | {'R "2".k': "width"}, "design": {"f_u_mpa": 330}}
    assert tomllib.loads(file.content().decode()) == after
    assert file.unset(["labels", 'R "2".k'], own_comment="# AB.*") and not file.unset(["labels", "B"])
    assert tomllib.loads(file.content().decode()).get("labels", {}) == before
    assert b"AB" not in file.content()


@pytest.mark.parametrize("start", ["", "corrections = []", 'corrections = [{ field = "z" }] # mine'])
def test_one_cell_of_a_record_is_taken_out(tmp_path, start):
    file = edited(tmp_path, start)
    file.append("corrections", {"by": "AB", "cells": [{"field": "a"}, {"field": "b"}]})
    assert file.remove("corrections", lambda one: one["field"] == "a") == [{"by": "AB", "field": "a"}]
    assert tomllib.loads(file.content().decode())["corrections"][-1] == {"by": "AB", "cells": [{"field": "b"}]}
    file.remove("corrections", lambda one: "by" in one)
    assert tomllib.loads(file.content().decode()) == tomllib.loads(start)


def test_a_new_file_and_a_damaged_one(tmp_path):
    assert tomllib.loads(ProfileFile(tmp_path / "new.toml", ETA).content().decode())["eta"] == ETA
    with pytest.raises(ProfileError, match=r"mine\.toml: not a readable"):
        edited(tmp_path, "[[")
