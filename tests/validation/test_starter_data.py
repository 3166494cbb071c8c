"""What the five ETAs must give: all their rows, their known faults mended or doubted, and no number lost."""

import csv
import re

import pytest

import hangerdb


@pytest.fixture(scope="module")
def ask(warehouse):
    return lambda query: warehouse.connection.execute(query).fetchall()


@pytest.mark.parametrize(
    ("rows", "count"),
    [
        ("form_factors WHERE eta = 'ETA-23/0235'", 2 * 374),
        ("form_factors WHERE eta = 'ETA-08/0184'", 2 * 1340),
        ("tabulated_capacities WHERE eta = 'ETA-08/0007'", 576),
        ("raw.tables WHERE state = 'unrecognised'", 0),
        ("hangers WHERE eta = 'ETA-07/0043'", 0),
    ],
)
def test_counts(ask, rows, count):
    assert ask(f"SELECT count(*) FROM {rows}") == [(count,)]


def test_every_section_of_eta_06_0270_has_hangers(ask):
    sources = ask("SELECT DISTINCT source FROM hangers WHERE eta = 'ETA-06/0270'")
    sections = {int(re.search(r"\bD(\d+)", source)[1]) for (source,) in sources}
    # D4, BSDI, takes its sizes from D3. The heading of D27, BSS, is lost: its tables stand under D26.
    assert sections == set(range(1, 40)) - {4, 27}
    assert len(ask("SELECT DISTINCT family FROM hangers WHERE family IN ('BSDI', 'BSS')")) == 2


@pytest.mark.parametrize("family", ["BSI", "BSDI", "SAIX", "SLE", "GSI", "GSI-AL", "GLI"])
def test_a_borrower_has_rows_within_its_own_widths(ask, family):
    within = "h.series = f.series AND h.doc_id = f.doc_id AND f.width_mm BETWEEN h.width_min_mm AND h.width_max_mm"
    ((rows, outside),) = ask(f"""
        SELECT count(*), count(*) FILTER (f.width_mm NOTNULL AND NOT EXISTS (FROM hangers AS h WHERE {within}))
        FROM form_factors AS f WHERE family = '{family}'""")
    assert (rows > 0, outside) == (True, 0)


@pytest.mark.parametrize(("borrower", "lender"), [("BSI 320 model 2", "BSN 320"), ("SAIX 380 model 3", "SAE 380")])
def test_a_narrow_borrower_takes_the_lenders_partial_nailing(ask, borrower, lender):
    query = "SELECT width_mm, n_h, k_h1 FROM form_factors WHERE series = '{}' AND nailing = '{}' AND k_h1 NOTNULL"
    own = set(ask(query.format(borrower, "full")))
    assert own
    assert own <= set(ask(query.format(lender, "partial")))


def test_the_shifted_row_of_bsn(ask):
    found = ask(
        "SELECT height_mm, k_h1 FROM form_factors WHERE series = 'BSN 320' AND width_mm = 50 AND nailing = 'full'"
    )
    assert found == [(135, 34.3)]


@pytest.mark.parametrize(
    ("rows", "field"),
    [
        ("family IN ('GLE', 'GLI') AND blank_mm = 540 AND nailing = 'partial'", "k_h1"),
        ("family = 'SAIL' AND width_mm BETWEEN 38 AND 79 AND nailing = 'partial'", "k_h1"),
        ("family = 'ESSVE' AND flanges = 'internal' AND blank_mm = 238 AND nailing = 'full'", "e1_mm"),
        ("family = 'ESSVE' AND flanges = 'internal' AND blank_mm = 380 AND nailing = 'full'", "k_h2"),
        ("family = 'ESSVE' AND flanges = 'internal' AND blank_mm = 380 AND width_mm < 72", "k_h2"),
    ],
)
def test_the_unsafe_blocks_are_suspect_in_every_row(ask, rows, field):
    query = (
        f"SELECT DISTINCT list_contains(suspect_fields, '{field}') FROM form_factors WHERE {rows} AND {field} NOTNULL"
    )
    assert ask(query) == [(True,)]


def test_every_row_that_is_not_as_printed_has_a_finding(ask):
    for view in ("form_factors", "nail_layouts", "hangers", "tabulated_capacities", "nail_capacities"):
        unexplained = "status <> 'as_printed' AND row_id NOT IN (SELECT row_id FROM history.row_findings)"
        assert ask(f"SELECT count(*) FROM history.{view} WHERE {unexplained}") == [(0,)]


def test_no_printed_row_of_numbers_vanishes(ask):
    """Each row of a loaded table with three decimal numbers or more gives a value or a finding."""
    lost = ask("""
        SELECT doc_id, table_no, row_no FROM raw.cells WHERE regexp_full_match(text, '\\d+[.,]\\d+')
        GROUP BY ALL HAVING count(*) >= 3
        EXCEPT SELECT doc_id, table_no, row_no FROM history.value_cells
        EXCEPT SELECT doc_id, table_no, row_no FROM history.findings ORDER BY ALL""")
    assert lost == []


BY_RULES_OF_DESIGN = {
    "ETA-08-0184": {"124"},
    "ETA-23-0235": {"551, 554"},
    "ETA-07-0043": {"359-380"},
    "ETA-08-0007": {"145", "821, 971"},
    "ETA-06-0270": {"533", "534", "556", "862", "889", "1067", "1281", "1635", "1673", "4180", "5370"},
}
"""Unsafe readings of prose and equations, which tests/warehouse/design holds."""
BY_READING = {"1741", "1755", "1942", "2396", "2537", "4877", "4971", "5019"}
"""In ETA-06/0270: headers and headings that are read right, and counts whose finding stands at their other mention."""


def test_every_other_unsafe_anomaly_has_a_finding_at_its_line(corpus, transcript_db):
    with (corpus / "reference" / "anomalies.csv").open(encoding="utf-8", newline="") as file:
        unsafe = [row for row in csv.DictReader(file) if row["unsafe"] == "yes"]
    with hangerdb.Warehouse(transcript_db) as warehouse:
        touched = warehouse.connection.execute("""
            SELECT eta, source_line FROM history.findings WHERE source_line NOTNULL
            UNION SELECT c.eta, line FROM history.row_findings JOIN history.value_cells USING (doc_id, row_id, field)
                JOIN raw.cells AS c USING (doc_id, table_no, row_no, col_no)""").fetchall()
    silent = []
    for row in unsafe:
        name = row["file"][:11]
        spans = [(int(first), int(last or first)) for first, last in re.findall(r"(\d+)(?:-(\d+))?", row["line"])]
        lines = [line for eta, line in touched if eta.replace("/", "-") == name]
        excused = BY_RULES_OF_DESIGN[name] | (BY_READING if name == "ETA-06-0270" else set())
        if row["line"] not in excused and not any(first <= line <= last for line in lines for first, last in spans):
            silent.append(row)
    assert (len(unsafe), silent) == (68, [])


@pytest.mark.parametrize(
    ("series", "field", "count"), [("BSN 435/150", "n_j", 12), ("SAE 690", "n_h", 30), ("BSIL 90/195", "n_j", 18)]
)
def test_of_two_nail_counts_the_lower_is_used_and_doubted(ask, series, field, count):
    query = f"SELECT {field}, list_contains(suspect_fields, '{field}') FROM nail_layouts"
    assert ask(f"{query} WHERE series = '{series}' AND nailing = 'full'") == [(count, True)]


def test_findings_are_filtered_and_a_block_is_one_entry(cli, db):
    run = cli(
        "findings", "--eta", "23/0235", "--severity", "warning", "--rule", "k_h2_varies", "--format", "csv", "--db", db
    )
    entries = list(csv.DictReader(run.out.splitlines()))
    assert {(row["eta"], row["severity"], row["rule"]) for row in entries} == {
        ("ETA-23/0235", "warning", "k_h2_varies")
    }
    assert len(entries) < 20 < sum(int(row["count"]) for row in entries)
    assert all(row["source"] and row["printed"] and row["evidence"] for row in entries)


def test_the_correction_offered_for_a_finding_takes_effect(cli, db, tmp_path, request):
    (finding,) = [one for one in hangerdb.findings("08/0184", rule="off_curve", db=db) if one.printed == "4.11"]
    (tmp_path / "mine.toml").write_text(cli("findings", "--correction", finding.finding_id, "--db", db).out, "utf-8")
    source = request.config.rootpath / "raw_pdfs" / "ETA-08-0184_2010_extract.pdf"
    built = hangerdb.build([source, tmp_path / "mine.toml"], db=tmp_path / "mine.duckdb", strict=True)
    frame = hangerdb.sql("SELECT blank_mm, width_mm, k_h1 FROM form_factors WHERE status = 'corrected'", db=built.path)
    assert frame.values.tolist() == [[170, 45, pytest.approx(4.04, abs=0.011)]]
