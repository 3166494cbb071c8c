"""Which differences in the text of two issues count as changes."""

import textwrap

import duckdb
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hangerdb.warehouse.build.frames import frame_of, insert_frame
from hangerdb.warehouse.build.structure import statements
from hangerdb.warehouse.diff.agreement import beside_clauses
from hangerdb.warehouse.diff.facts import Fact
from hangerdb.warehouse.diff.sentences import sentences_of
from hangerdb.warehouse.diff.wording import compare_text

TEXT = [
    "The load-carrying capacities hold for a density of up to 440 kg/m^{3}. Denser timber may be used.",
    "The steel is DX51D with a tensile strength of 330 MPa, and the gap behind the joist shall be at most 3 mm.",
    "Force downward:",
    "F_{Z,Rk} = min { (n_{J} + 2) · F_{v,J,Rk} ; n_{H} · F_{v,H,Rk} } (B.1)",
    "^{1)} For nails 4,0x50 in timber C24.",
    "The nails in the joist may be staggered if h is less than 200 mm.",
]


@pytest.fixture(scope="module")
def read():
    connection = duckdb.connect()
    connection.execute(";".join(statements()))

    def read(lines, doc_id="ETA-31/0042@2031-03-04"):
        rows = [{"text_no": n, "line": n + 1, "text": text, "is_heading": False} for n, text in enumerate(lines)]
        rows = [row | {"text": row["text"][1:], "is_heading": True} if row["text"][0] == "#" else row for row in rows]
        connection.execute("DELETE FROM raw.text")
        insert_frame(connection, "raw.text", frame_of(rows), {"doc_id": f"'{doc_id}'"})
        return sentences_of(connection, doc_id)

    return read


def edited(old, new):
    assert old in "\n".join(TEXT)
    return "\n".join(TEXT).replace(old, new).split("\n")


def rewrapped(lines, width):
    return [part for line in lines for part in textwrap.wrap(line, width, break_long_words=False)]


@given(width=st.integers(15, 130), at=st.integers(0, 20))
def test_rewrapped_lines_and_page_furniture_are_no_change_and_hide_none(read, width, at):
    def paged(lines):
        lines = rewrapped(lines, width)
        return [*lines[:at], "Page 4 of 20 of European Technical Assessment no. ETA-31/0042", *lines[at:]]

    old = read(TEXT)
    assert compare_text(old, read(paged(TEXT))) == []
    assert any("270" in change.shown.text for change in compare_text(old, read(paged(edited("330", "270")))))


@pytest.mark.parametrize(
    ("old", "new"),
    [("4,0x50", "4.0 × 50"), ("DX51D", "DX 51 D"), ("load-carrying", "load carrying"), ("capacities", "capaci- ties")],
)
def test_another_spelling_is_no_change(read, old, new):
    assert compare_text(read(TEXT), read(edited(old, new))) == []


def test_the_date_of_issue_is_no_change(read):
    old, new = read(["Issued on 04/03/2031 by"]), read(["Issued on 2 January 2032 by"], "ETA-31/0042@2032-01-02")
    assert compare_text(old, new) == []


@pytest.mark.parametrize(
    ("old", "new", "kind", "summary"),
    [
        ("+ 2", "+ 1", "equation", "2 -> 1"),
        ("+ 2", "− 2", "equation", "+ -> −"),
        ("(n_{J} + 2)", "n_{J} + 2", "equation", "( -> nothing; ) -> nothing"),
        ("n_{H} ·", "n_{J} ·", "equation", "n_{H} -> n_{J}"),
        ("C24", "C30", "footnote", "C24 -> C30"),
        ("4,0x50", "4,0x60", "footnote", "4,0x50 -> 4,0x60"),
        ("3 mm", "3,5 mm", "sentence", "3 -> 3,5"),
        ("may be staggered", "may not be staggered", "sentence", "nothing -> not"),
        ("at most", "at least", "sentence", "most -> least"),
        ("if h is", "if H is", "sentence", "h -> H"),
        ("3 mm", "3 cm", "sentence", "mm -> cm"),
        ("Denser timber", "Denser glulam", "sentence", "timber -> glulam"),
        ("less than", "more than", "sentence", "less -> more"),
    ],
)
def test_a_small_change_that_matters_is_listed_first(read, old, new, kind, summary):
    (change,) = compare_text(read(TEXT), read(edited(old, new)))
    assert (change.change, change.kind, change.summary, change.urgency) == ("changed", kind, summary, 0)


def test_a_sentence_that_comes_or_goes(read):
    longer = read([*TEXT[:2], "The header shall be at least 60 mm wide.", *TEXT[2:]])
    told = [(c.change, c.shown.text) for c in (*compare_text(read(TEXT), longer), *compare_text(longer, read(TEXT)))]
    assert told == [(change, "The header shall be at least 60 mm wide.") for change in ("added", "removed")]


def test_new_numbers_of_clauses_and_tables_are_no_change(read):
    old, new = ["#2 Intended use", "Table B1: Blank 300"], ["#2.1 Intended use", "Table C.4: Blank 300"]
    assert compare_text(read(old), read(new)) == []
    assert len(compare_text(read(old), read([new[0], "Table C.4: Blank 320"]))) == 1


def test_a_sentence_may_move_within_its_clause_but_not_to_another(read):
    first, second, third = "Use ring shank nails.", "The header has no wane.", "The joist is held at its top."
    old = read(["#Type A", first, second, third, "#Type B", "Any nail serves."])
    assert compare_text(old, read(["#Type A", second, third, first, "#Type B", "Any nail serves."])) == []
    moved = compare_text(old, read(["#Type A", second, third, "#Type B", "Any nail serves.", first]))
    assert [(change.change, change.shown.clause) for change in moved] == [("removed", "Type A"), ("added", "Type B")]


@pytest.mark.parametrize(
    ("old", "new", "doubt"),
    [
        ("n_{H} · F", "n_{H} × F", None),
        ("n_{H} · F", "0,85 · n_{H} · F", "the text has 0.85, and the profile has not"),
        ("(n_{J} + 2)", "n_{J}", "the text does not have n_J + 2"),
        ("+ 2", "− 1", "the text has n_J - 1, and the profile has n_J + 2"),
    ],
)
def test_an_equation_is_doubted_for_its_numbers_and_not_for_its_notation(read, old, new, doubt):
    fact = Fact("equation down", "min((n_J + 2) * F_v_J; n_H * F_v_H)")
    check = beside_clauses([fact], read(edited(old, new)))[0]
    assert ([sentence.line for sentence in check.sentences], check.doubt) == ([4], doubt)


@pytest.mark.parametrize(("printed", "doubt"), [("0,9", None), ("0,7", "the text has 0.7, and the profile has 0.9")])
def test_a_coefficient_is_found_below_its_equation(read, printed, doubt):
    text = read(["R = c_{1} · n_{J} · F_{v} Eq 35.", f"For type A: c_{{1}} = {printed}"])
    assert beside_clauses([Fact("equation down", "0.9 * (n_J * F_v_J)  [A]", "Eq 35")], text)[0].doubt == doubt


def test_facts_stand_beside_their_clauses_and_those_in_doubt_come_first(read):
    facts = [
        Fact("f_u_mpa", "330"),
        Fact("thick_plate", "true"),
        Fact("density_cap_kg_m3", "460"),
        Fact("equation down", "(n_J + 1) * F_v_J", "Eq B.1"),
    ]
    checks = beside_clauses(facts, read(TEXT))
    assert [(check.fact, [s.line for s in check.sentences], check.doubt) for check in checks] == [
        (facts[2], [1], "the text does not have 460"),
        (facts[3], [4], "the text has n_J + 2, and the profile has n_J + 1"),
        (facts[0], [2], None),
        (facts[1], [], None),
        (None, [5], None),
    ]
