"""Profiles as users save them, and how several are laid over each other."""

from datetime import date

import pytest

from hangerdb.pipeline.errors import ProfileError
from hangerdb.pipeline.profile.files import load_profiles, unused_profiles

HEAD = 'format = 1\neta = "ETA-31/0042"\nmanufacturer = "Nørd"\n'


@pytest.fixture
def load(tmp_path):
    def load(*texts, encoding="utf-8"):
        paths = [tmp_path / f"mine{number}.toml" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_bytes(text.encode(encoding))
        return load_profiles(paths)["ETA-31/0042"]

    return load


BAD = {
    "confirmd: unknown key": HEAD + "confirmd = true",
    "needs a later hangerdb": HEAD.replace("format = 1", "format = 99"),
    "must state its format": HEAD.replace("format = 1", ""),
    "not a readable TOML": HEAD + "[[",
    "special space": HEAD + "confirmed =\xa0true\n",
    "curly quotes": HEAD + "supersedes = [“ETA-07/0043”]\n",
    "decimal point": HEAD + "[design]\nleast_e_j90 = 0,2\n",
    "Is ETA-31/0042 the right number": HEAD.replace("manufacturer", "#"),
    "checked_issues must be a list": HEAD + "checked_issues = 2031-03-04",
    "not a known meaning": HEAD + '[labels]\nLast = "heavy"',
    "from_issue.2032-01-02.design.densty: unknown key": HEAD + "[from_issue.2032-01-02.design]\ndensty = 1",
    "limit of 5 MB": HEAD + "#" * 5_000_000,
    "limit of 20 levels": HEAD + "x = " + "[" * 30 + "]" * 30,
    "deeper than the limit": HEAD + "x = " + "{a = " * 5000 + "1" + "}" * 5000,
    "nested deeper": HEAD + "a." * 200_000 + "a = 1",
}


@pytest.mark.parametrize("cause", BAD)
def test_a_bad_profile_is_named_with_its_fault(load, cause):
    with pytest.raises(ProfileError, match=rf"mine0\.toml: .*{cause}"):
        load(BAD[cause])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_profile_saved_on_windows(load, encoding):
    assert load(HEAD.replace("\n", "\r\n"), encoding=encoding).manufacturer == "Nørd"


def test_labels_merge_key_by_key_and_confirmations_add_up(load):
    record = '[[confirmations]]\nissue = 2031-03-04\nby = "AB"\n'
    profile = load(f'{HEAD}[labels]\nA = "up"\nB = "up"\n{record}', f'{HEAD}[labels]\nB = "ignore"\n{record}')
    assert (profile.labels, len(profile.confirmations)) == ({"A": "up", "B": "ignore"}, 2)


def test_a_fact_holds_from_its_issue_on(load):
    later = "[from_issue.2033-01-01.design]\nf_u_mpa = 300\n[from_issue.2032-01-01.design]\ndensity_cap_kg_m3 = 400\n"
    profile = load(f"{HEAD}[design]\ndensity_cap_kg_m3 = 440\nf_u_mpa = 330\n{later}")
    designs = [profile.for_issue(day).design for day in (None, date(2031, 1, 1), date(2032, 1, 1), date(2040, 1, 1))]
    assert [(each.density_cap_kg_m3, each.f_u_mpa) for each in designs] == [(440, 330)] * 2 + [(400, 330), (400, 300)]


def test_a_coefficient_changes_from_its_issue_on_and_in_its_clause_only(load):
    rule = (
        '[[design.rules]]\nclause = "Eq %d"\ndirections = ["up"]\nmodes = ["m"]\nfactors = [2, 0.9]\nvalues.c = 0.9\n'
    )
    later = '[from_issue.2032-01-01.coefficients]\n"Eq 1" = { "0.9" = 0.7 }\n'
    profile = load(HEAD + rule % 1 + rule % 2 + later)
    old, new = ([(r.factors, r.values) for r in profile.for_issue(date(y, 1, 1)).design.rules] for y in (2031, 2032))
    assert (old, new) == ([([2, 0.9], {"c": 0.9})] * 2, [([2, 0.7], {"c": 0.7}), ([2, 0.9], {"c": 0.9})])
    with pytest.raises(ProfileError, match=r"Eq 1 has no factor or value 0\.8\. In the design rules it has 0\.9, 2"):
        load(HEAD + rule % 1 + later.replace("0.9", "0.8"))


def test_a_profile_of_an_eta_that_is_not_loaded_is_named_with_the_likely_number(tmp_path):
    (path := tmp_path / "mine.toml").write_text(HEAD, encoding="utf-8")
    assert unused_profiles([path], ["ETA-31/0042"]) == {}
    assert unused_profiles([path], ["ETA-06/0270", "ETA-31/0024"])[path].endswith("Did you mean ETA-31/0024?")
