"""Where a warehouse's sources are after a copy or a move."""

from pathlib import PurePosixPath

import pytest

from hangerdb.pipeline.sources import file_hash
from hangerdb.warehouse.sources.places import likely_move, parsed, recorded_move


@pytest.fixture
def document(tmp_path):
    (tmp_path / "raw_pdfs").mkdir()
    (tmp_path / "raw_pdfs" / "a.pdf").write_text("a")
    return tmp_path / "raw_pdfs" / "a.pdf"


@pytest.mark.parametrize("old", ["/home/ab/job", r"C:\Users\ab\job", r"\\server\share\job"])
@pytest.mark.parametrize("below", ["", "out"])
def test_a_folder_is_followed_from_any_system_and_with_the_warehouse_in_a_subfolder(tmp_path, document, old, below):
    folder = parsed(old) / "raw_pdfs"
    files = {folder / "a.pdf": file_hash(document), folder / "deleted.toml": ""}
    recorded = recorded_move(tmp_path / below, parsed(old) / below, folder, list(files))
    for move in (recorded, likely_move(tmp_path / below, files)):
        assert [move.of(file) for file in files] == [document, document.with_name("deleted.toml")]


def test_a_warehouse_that_is_copied_alone_keeps_its_sources(tmp_path, document):
    old = PurePosixPath(document)
    assert recorded_move(tmp_path / "copy", old.parents[1], old.parent, [old]) is None
    assert likely_move(tmp_path / "copy", {old: file_hash(document)}) is None


def test_another_file_of_the_same_name_is_no_sign_of_a_move(document):
    assert likely_move(document.parent, {PurePosixPath("/archive/a.pdf"): "another hash"}) is None
