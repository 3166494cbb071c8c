"""Choosing a hanger across makers."""

import csv
import json
import sys
from collections import Counter
from itertools import groupby

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import hangerdb
from hangerdb.warehouse.names.lookup import size_of


@pytest.fixture(scope="module")
def found(warehouse):
    return hangerdb.select("45x195", down=6.5, db=warehouse)


def test_what_is_offered_fits_and_carries(found):
    assert len({one.manufacturer for one in found}) == 4
    for one in found:
        assert 45 <= one.width_mm <= 48
        assert (one.verdict, one.utilisation) == ("ok", pytest.approx(6.5 / one.down_r_d_kn))
        assert one.utilisation <= 1
        assert one.n_nails
    assert all(one.excluded for one in found.left_out)


def test_articles_come_first(found):
    has_article = [bool(one.article_numbers) for one in found]
    assert has_article[0]
    assert has_article == sorted(has_article, reverse=True)


def test_a_choice_can_be_asked_about_by_its_name(found, warehouse):
    for one in found.chosen[::9]:
        result = hangerdb.capacity(one.hanger, nailing=one.nailing, joist="45x195", db=warehouse)
        assert result["down"].r_d_kn == pytest.approx(one.down_r_d_kn)


def test_flagged_ones_stay_out_unless_asked_for(found, warehouse):
    more = hangerdb.select("45x195", down=6.5, include_flagged=True, db=warehouse)
    flagged = [one for one in more if one.verdict == "flagged"]
    assert flagged
    assert len(more) == len(found) + len(flagged)
    assert all("FLAGGED" in one.remark for one in flagged)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--down", 9, "--why-not", "ESSVE 45x137"], "too weak"),
        (["--down", 3, "--why-not", "SBG80/120"], "77 to 80 mm wide"),
        (["--down", 3, "--lateral", 0.1, "--why-not", "452252"], "lower bound"),
        (["--down", 3, "--lateral", 1, "--why-not", "SAE380/45"], "depth of the seat"),
        (["--down", 30, "--lateral", 1, "--why-not", "SAE380/45"], "too weak: it carries"),
        (["--down", 3, "--why-not", "212900"], "flagged"),
        (["--down", 3, "--why-not", "452252"], "not excluded"),
    ],
)
def test_why_not(cli, db, arguments, words):
    assert words in cli("select", "--joist", "45x195", *arguments, "--db", db).out


def test_select_as_json_and_with_nothing_to_offer(cli, db):
    first = json.loads(cli("select", "--joist", "45x195", "--down", "6,5", "--json", "--db", db).out)[0]
    assert first.keys() >= {"hanger", "manufacturer", "utilisation", "n_nails", "article_numbers"}
    run = cli("select", "--joist", "45x195", "--down", 900, "--db", db)
    assert run.code == 0
    assert "0 found" in run.err


def test_a_few_of_each_maker_are_recommended_and_no_two_alike(found):
    leads = [one.choice for one in found.recommended]
    makers = [maker for maker, _ in groupby(one.maker for one in leads)]
    assert sorted(makers) == ["BB", "ESSVE", "SIMA", "Simpson"]
    assert max(Counter(one.maker for one in leads).values()) == 3
    assert not any(one.low for one in leads)
    assert found.best is leads[0]
    essve = [
        (one.choice.hanger, [twin.hanger for twin in one.alike])
        for one in found.recommended
        if one.choice.maker == "ESSVE"
    ]
    assert essve == [("ESSVE 45x137", ["ESSVE 48x136"]), ("ESSVE 45x167", ["ESSVE 48x166"])]


def test_an_approval_that_is_not_current_is_marked_on_the_row_and_comes_last(found, cli, db):
    """BB's issue was valid to 2013-08-31, and Simpson Strong-Tie's has been issued again since."""
    marks = [(one.choice.maker, (one.choice.approval or "").partition(" ")[0]) for one in found.recommended]
    assert list(dict.fromkeys(marks))[2:] == [("Simpson", "outdated:"), ("BB", "expired")]
    lines = cli("select", "--joist", "45x195", "--down", 6.5, "--all", "--db", db).out.splitlines()
    assert {"08/0184 expired" in line for line in lines if line.startswith("BB08")} == {True}


def test_each_row_names_its_nail_and_where_its_strength_comes_from(found):
    nails = {one.choice.maker: one.choice.nail for one in found.recommended}
    assert ("Paslode" in nails["SIMA"], "EN 1995-1-1" in nails["ESSVE"]) == (True, True)


def test_a_maker_with_nothing_to_offer_is_named_with_the_reason(found, warehouse):
    """SIMA's ETA gives no lateral capacity. That two of its hangers are also too weak is not the reason."""
    assert found.makers_without == {}
    without = hangerdb.select("45x195", down=6.5, lateral=1, db=warehouse).makers_without
    assert "lateral" in without["SIMA"]


def test_the_requirements_are_those_of_capacity_and_the_open_ones_are_printed(found, warehouse, cli, db):
    own = hangerdb.capacity(found.best.hanger, nailing=found.best.nailing, joist="45x195", down=6.5, db=warehouse)
    assert set(found.best.requirements) == set(own.outcome.requirements) != set()
    printed = cli("select", "--joist", "45x195", "--down", 6.5, "--db", db).out.partition("Not checked:")[2]
    unchecked = {one.title.lower() for one in found.best.requirements if one.outcome == "not_checked"}
    assert "header splitting" in unchecked
    assert all(title in printed.lower() for title in unchecked)


def test_on_concrete_the_forces_on_an_anchor_come_before_the_capacity(cli, db):
    """Two bolts share 6 kN."""
    run = cli("select", "--joist", "60x200", "--down", 6, "--bolts", "2xM10", "--manufacturer", "essve", "--db", db)
    heading, _, first, *_ = run.out.split("\n\n")[1].splitlines()
    assert heading.index("shear") < heading.index("R_d,down")
    assert first[: heading.index("shear") + len("shear")].endswith(" 3.00")


def test_a_measurement_is_said_to_count_for_every_hanger(cli, db):
    run = cli(
        "select", "--joist", "50x195", "--lateral", 0.2, "--set", "seat=84", "--manufacturer", "simpson", "--db", db
    )
    assert "The same seat is used for every hanger" in run.out


def test_a_low_hanger_is_recommended_where_its_maker_has_no_other(warehouse):
    found = hangerdb.select("45x600", down=3, manufacturer="essve", db=warehouse)
    assert found.best.low
    assert "under 60% of the joist's height" in found.best.remark


def test_a_size_within_a_range_has_its_own_name_and_the_range_s(found):
    """A blank of 320 mm folds to 60 x 130, after which the ETA calls it, and to 45 x 137.5."""
    one = next(one for one in found if one.hanger == "BB08 45x137.5")
    assert (one.range_name, one.width_mm, one.height_mm) == ("BB08 60x130", 45, 137.5)
    assert "the range BB08 60x130" in one.remark
    assert {one.range_name for one in found if one.listed or one.hanger.startswith("SBE")} == {None}


def test_the_table_is_short_and_json_and_csv_keep_every_row(cli, db, found):
    ask = ["select", "--joist", "45x195", "--down", 6.5, "--db", db]
    short, rows = cli(*ask), json.loads(cli(*ask, "--json").out)
    assert short.out.count(" nailing, ") == len(found.recommended) <= 12
    assert f"{len(found)} found, {len(found.recommended)} shown: --all" in short.err
    assert [row["hanger"] for row in rows] == [one.hanger for one in found]
    assert sum(row["recommended"] for row in rows) == len(found.recommended)
    everything = cli(*ask, "--all").out
    assert all(one.hanger in everything for one in found)
    header, *lines = csv.reader(cli(*ask, "--format", "csv").out.splitlines())
    assert (header[:3], header[25], len(lines)) == (["hanger", "verdict", "utilisation"], "excluded", len(found))


def test_the_answer_fits_a_terminal_and_keeps_a_line_for_each_hanger(cli, db, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    for stream in (sys.stdout, sys.stderr):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    run = cli("select", "--joist", "45x195", "--down", 6.5, "--up", 1, "--db", db)
    assert max(map(len, (run.out + run.err).splitlines())) <= 80
    row = next(line for line in run.out.splitlines() if line.startswith("ESSVE 45x137"))
    assert row.split()[-3:-1] == ["8.62", "3.23"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"joist": "45x195", "down": 90}, "too weak. The nearest is "),
        ({"joist": "45x195", "down": 3, "service_class": 3}, "service class 3"),
        ({"joist": "45x195", "down": 6.5, "header": "45x95"}, "not allowed (header height)"),
        ({"joist": "45x45", "down": 1, "manufacturer": "essve"}, "too high for the joist"),
        ({"joist": "45x195", "lateral": 1, "manufacturer": "sima"}, "lateral"),
        (
            {"joist": "400x600", "down": 1, "manufacturer": "sima"},
            "No hanger with manufacturer = SIMA takes a joist 400",
        ),
    ],
)
def test_when_nothing_is_found_a_few_reasons_are_given(warehouse, arguments, words):
    found = hangerdb.select(db=warehouse, **arguments)
    assert (len(found), found.best) == (0, None)
    assert 1 <= len(found.reasons) <= 3
    assert words in found.reasons[0]


CONNECTIONS = st.fixed_dictionaries(
    {
        "joist": st.builds("{}x{}".format, st.sampled_from([38, 45, 47, 58, 75, 90, 140]), st.integers(90, 320)),
        "down": st.integers(1, 15),
    },
    optional={
        "up": st.just(1),
        "lateral": st.just(0.5),
        "timber": st.sampled_from(["C16", "GL24h"]),
        "fastener": st.sampled_from(["4.0x50", "3.75x30 ST"]),
        "fixing": st.just("wrap_over"),
        "header": st.sampled_from(["45x145", "90x220", "2/45x320"]),
    },
)


@settings(max_examples=4)
@given(CONNECTIONS)
@example({"joist": "45x195", "down": 6.5})
def test_select_and_check_agree_on_every_hanger(warehouse, connection):
    """What is offered passes. What is left out, or is not even looked at for its width, does not."""
    found = hangerdb.select(db=warehouse, **connection)
    considered = [*found, *found.left_out]
    seen = {one.hanger_id for one in considered}
    others = [
        size_of(warehouse, row["row_id"], row["width_mm"], row["height_mm"]).label
        for row in warehouse.rows("FROM hangers WHERE width_mm IS NOT NULL OR width_max_mm IS NULL")
        if row["row_id"] not in seen
    ]
    rows = [{"hanger": one.hanger, "nailing": one.nailing} for one in considered]
    rows += [{"hanger": name, "nailing": "full"} for name in others]
    checked = list(hangerdb.check([row | connection for row in rows], db=warehouse))
    assert [(row.verdict, row.utilisation) for row in checked[: len(considered)]] == [
        (one.verdict, pytest.approx(one.utilisation)) for one in considered
    ]
    assert all(row.verdict == "ok" for row in checked[: len(found)])
    assert [row.hanger for row in checked[len(found) :] if row.verdict == "ok"] == []
