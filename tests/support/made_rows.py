"""Made-up rows for the tests of the rules. Form factors follow from the places of the nails."""

from itertools import count

from hangerdb.pipeline.model import Cell, Identity, RawDocument
from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.records import Field, Recognition, Record
from hangerdb.validation import rules
from hangerdb.validation.rules.base import apply
from hangerdb.validation.typed import type_records
from hangerdb.validation.validate import checked_rows

LINES = count(1)
ISSUE = Identity("ETA-31/0042", issue="1")
LEVER_MM = 30
PITCH_MM = 20


def record(kind, **texts):
    """One printed row. A field that is None is left out."""
    line = next(LINES)
    printed = {name: str(text) for name, text in texts.items() if text is not None}
    cells = (Cell(text, line, col, line=line) for col, text in enumerate(printed.values()))
    return Record(kind, 0, {name: Field(cell.text, cell) for name, cell in zip(printed, cells, strict=True)})


def factors(blank, width, n_h, gap=10):
    """k_H,1 = Σz² / (e z_max) and e = 2 I_p / extent, of two columns of nails `gap` mm outside the hanger's sides."""
    from_top = [10 + PITCH_MM * index for index in range(n_h // 2)]
    above_seat = [(blank - width) / 2 - depth for depth in from_top]
    extent, apart = from_top[-1] - from_top[0], width + 2 * gap
    polar = 2 * sum((depth - sum(from_top) / len(from_top)) ** 2 + (apart / 2) ** 2 for depth in from_top)
    return {
        "k_h1": f"{2 * sum(z * z for z in above_seat) / (LEVER_MM * above_seat[0]):.1f}",
        "k_h2": f"{2 * sum((from_top[-1] - depth) ** 2 for depth in from_top) / (LEVER_MM * extent):.1f}",
        "e1_mm": f"{2 * polar / extent:.0f}",
        "e2_mm": f"{2 * polar / apart:.0f}",
    }


def series(blank=320, widths=range(40, 82, 2), n_h=12, nailing="full", flanges="external", **others):
    """The form factors of one blank, by width."""
    fixed = {"family": "NB", "flanges": flanges, "blank_mm": blank, "nailing": nailing, "n_h": n_h, "n_j": n_h // 2}
    sizes = {width: {"width_mm": width, "height_mm": f"{(blank - width) / 2:g}"} for width in widths}
    return {w: record("form_factors", **fixed | size | factors(blank, w, n_h) | others) for w, size in sizes.items()}


def misprint(printed, **texts):
    """Change fields of a record. Returns what the first of them said."""
    before = printed.fields[next(iter(texts))].text
    for name, text in texts.items():
        printed.fields[name] = Field(str(text), printed.fields[name].cell._replace(text=str(text)))
    return before


def flat(groups):
    return [each for group in groups for each in (group.values() if isinstance(group, dict) else group)]


def found_by(rule, *groups):
    """What one rule alone finds in these records."""
    rows = type_records(flat(groups))
    apply([rule], rows)
    return findings_in(rows, rule.__name__)


def concluded(*groups):
    """The rows of these records after the rules that run last."""
    rows = type_records(flat(groups))
    rules.conclude(rows)
    return rows


def checked(*groups, **amendments):
    """The rows of these records after all rules, and a profile's `corrections` and `notes`."""
    profile = Profile(format=1, eta=ISSUE.eta, manufacturer="Nordbeslag", **amendments)
    return checked_rows(RawDocument("transcript", [], []), Recognition(flat(groups)), profile, ISSUE)


def findings_in(rows, rule=None):
    """Each (row, field, finding), of one rule or of all."""
    held = ((row, name, finding) for row, name, value in rows.values() for finding in value.findings)
    return [each for each in held if rule in (None, each[2].rule)]


def brief(found, key="width_mm"):
    """Each finding as (key of its row, field, status, suggestion)."""
    return [(row.get(key), name, finding.status, finding.suggestion) for row, name, finding in found]
