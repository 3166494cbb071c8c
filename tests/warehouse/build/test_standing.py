"""Which document and which issue answers."""

import gzip
import pickle
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from made_up_eta import WIDTHS, row, write_transcript

from hangerdb.pipeline.model import Replaced
from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.profile.model import Confirmation
from hangerdb.pipeline.readers import read_document
from hangerdb.pipeline.sources import Source
from hangerdb.warehouse.build.frames import frame_of
from hangerdb.warehouse.build.prepare import prepare, unpack
from hangerdb.warehouse.build.standing import arrange

PROFILE = Profile(format=1, eta="ETA-31/0042", manufacturer="N", confirmed=True, checked_issues=[date(2031, 1, 1)])


@pytest.fixture(scope="module")
def document(tmp_path_factory):
    """A function that gives an issue of the made-up ETA: whole, with five sizes, or with no data."""
    folder = tmp_path_factory.mktemp("standing")
    whole, short = (
        prepare(path, read_document(path), {})
        for path in (write_transcript(folder / "a.txt"), write_transcript(folder / "b.txt", list(map(row, WIDTHS[:5]))))
    )

    def document(year, data="whole", rule=None, text="", profile=PROFILE, replaces=(), **changes):
        frames = unpack(whole if data == "whole" else short)
        frames["findings"] = frame_of([{"rule": rule, "table_no": 1, "evidence": rule}])
        frames["raw.text"] = frame_of([{"text": text}])
        if data == "none":
            frames = {name: frame.iloc[:0] for name, frame in frames.items()}
        identity = replace(whole.identity, issued=date(year, 1, 1), replaces=replaces)
        packed = gzip.compress(pickle.dumps(frames))
        issue = replace(whole, identity=identity, profile=profile, packed_frames=packed, **changes)
        return Source(Path(f"{year} {data}"), f"{year}{data}", False, True), issue

    return document


def standing(*documents):
    return ["held" if e.held_back else "old" if e.superseded_by else "current" for e in arrange(documents, {})[0]]


@pytest.mark.parametrize(
    ("later", "is_held_back"),
    [
        ({"data": "short"}, False),
        ({"rule": "unrecognised_table"}, False),
        ({"data": "short", "rule": "unrecognised_table"}, True),
        ({"data": "short", "rule": "unknown_label"}, True),
        ({"data": "short", "warnings": ("page 3: a picture was left unread",)}, True),
        ({"data": "short", "rule": "unread_column"}, True),
        ({"data": "short", "text": " ".join(" ".join(row(width)) for width in WIDTHS[5:])}, True),
        ({"data": "none"}, True),
    ],
)
def test_an_issue_is_held_back_if_it_loses_values_and_was_not_understood(document, later, is_held_back):
    expected = ["current", "held"] if is_held_back else ["old", "current"]
    assert standing(document(2031), document(2032, **later)) == expected


def test_a_column_that_was_never_read_does_not_hold_an_issue_back(document):
    documents = document(2031, rule="unread_column"), document(2032, "short", "unread_column")
    assert standing(*documents) == ["old", "current"]


@pytest.mark.parametrize("confirmations", [[], [Confirmation(issue=date(2030, 1, 1))]])
def test_an_older_issue_that_comes_later_does_not_displace_the_confirmed_one(document, confirmations):
    profile = PROFILE.model_copy(update={"confirmations": confirmations})
    documents = document(2030, profile=profile), document(2031, "short", "unknown_label", profile=profile)
    assert standing(*documents) == ["old", "current"]


def test_a_good_issue_after_one_that_is_held_back_answers(document):
    documents = document(2031), document(2032, "none"), document(2033)
    assert standing(*documents) == ["old", "held", "current"]
    first, _, last = arrange(documents, {})[0]
    assert (last.earlier, "held back" in last.doubt) == (first, False)


def test_a_better_source_of_one_issue_does_not_displace_the_one_that_was_understood(document):
    (entry,), (message,) = arrange([document(2031), document(2031, "short", "unknown_label", origin="pdf")], {})
    assert entry.issue.origin == "transcript"
    assert "gives fewer values" in message


def test_an_issue_is_outdated_by_its_profile_or_by_the_cover_of_another_eta(document):
    profile = PROFILE.model_copy(update={"later_issues": [date(2030, 1, 1), date(2032, 1, 1)]})
    entries, _ = arrange([document(2031, profile=profile), document(2032, profile=profile)], {})
    assert [(entry.later_issue, entry.doubt is None) for entry in entries] == [(date(2032, 1, 1), True), (None, False)]
    successor = document(2035, eta="ETA-35/0001", replaces=(Replaced("ETA-31/0042", None),))
    assert [entry.later_issue for entry in arrange([document(2031), successor], {})[0]] == [date(2035, 1, 1), None]
