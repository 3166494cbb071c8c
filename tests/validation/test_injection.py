"""Wrong digits in the starter set's form factors are caught, and clean rows are left alone."""

import pytest
from project import ROOT

from tools.injection import Subject


@pytest.mark.parametrize("name", ["06-0270_2014", "08-0184_2010", "23-0235_2023"])
def test_wrong_digits_are_caught(name):
    result = Subject(ROOT / "raw_pdfs" / f"ETA-{name}_extract.pdf").run(seed=1, rounds=2)
    assert len(result.trials) > 80
    assert [trial for trial in result.trials if not (trial.caught or trial.in_last_digit)] == []
    assert sum(trial.caught for trial in result.trials) >= 0.9 * len(result.trials)
    assert result.clean_rows_doubted < 0.01 * result.clean_rows
