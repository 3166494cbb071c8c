"""Names and article numbers go on to the sizes that a new issue still has."""

import pytest

from hangerdb.validation.schemas import DATA_TABLES, TABLES
from hangerdb.warehouse.build.carry_over import carry_over
from hangerdb.warehouse.build.frames import frame_of, records

DESIGN = {"family": "N", "flanges": "external", "blank_mm": 300, "series": "N 300", "status": "as_printed"}
RANGE = {**DESIGN, "name": "N 300", "width_min_mm": 40, "width_max_mm": 60}


def hangers(*rows):
    empty = dict.fromkeys(column.name for column in TABLES["hangers"].columns)
    return [empty | row | {"row_id": number, "source": "page 1"} for number, row in enumerate(rows, start=1)]


def article(number, width, **more):
    size = {"width_mm": width, "height_mm": (300 - width) / 2}
    return {**DESIGN, **size, "name": f"N {width}", "article_numbers": [number] if number else [], **more}


def carried(old, new):
    frames = {name: frame_of([]) for name in (*DATA_TABLES, "findings", "row_findings")} | {"hangers": frame_of(new)}
    carry_over(frames, {"ETA@2031": old})
    return records(frames["hangers"]), records(frames["findings"])


@pytest.mark.parametrize(
    ("old", "new", "articles"),
    [
        ([article("A", 50), article("B", 70)], [RANGE], {"A": 50}),
        ([article("A", 50)], [RANGE | {"flanges": "internal"}], {}),
        ([article("A", 50, thickness_mm=2)], [RANGE | {"thickness_mm": 1.5}], {}),
        ([article("A", 50)], [RANGE, article(None, 50)], {"A": 50}),
        ([article("A", 50)], [RANGE, article("C", 50)], {"C": 50}),
        ([article("A", 50)], [RANGE, article("A", 46)], {"A": 46}),
        ([article("A", 50)], [RANGE, article("A", 46), article(None, 50)], {"A": 46}),
    ],
)
def test_an_article_number_carries_over_only_to_its_own_size(old, new, articles):
    rows, _ = carried(hangers(*old), hangers(*new))
    numbers = [(number, row["width_mm"]) for row in rows for number in row["article_numbers"] or ()]
    assert numbers == list(articles.items())


def test_a_model_that_the_new_issue_has_dropped_from_its_list_does_not_return():
    rows, findings = carried(hangers(article(None, 50), article(None, 46)), hangers(RANGE, article(None, 46)))
    assert ([row["name"] for row in rows], findings) == (["N 300", "N 46"], [])


def test_the_row_takes_its_values_from_the_new_issue_and_names_the_first_source_of_its_name():
    second, _ = carried(hangers(article("A", 50, n_h=14)), hangers(RANGE))
    (_, row), (finding,) = carried(second, hangers(RANGE | {"series": "N 300 new"}))
    assert (row["series"], row["n_h"], row["source"]) == ("N 300 new", None, "carried over from ETA@2031, page 1")
    assert (finding["rule"], finding["printed"], finding["row_id"]) == ("carried_over", "A", row["row_id"])
