"""The commands and the page call the API, and the API calls the reports: never the other way round."""

import re

from project import ROOT

ORDER = ["report", "api", "web", "cli"]


def test_no_folder_imports_one_that_calls_it():
    found = {
        (folder, other)
        for folder in ORDER
        for path in (ROOT / "hangerdb" / folder).rglob("*.py")
        for other in re.findall(rf"(?:from|import) hangerdb\.({'|'.join(ORDER)})\b", path.read_text("utf-8"))
    }
    assert ("web", "api") in found
    assert [pair for pair in found if ORDER.index(pair[0]) < ORDER.index(pair[1])] == []
