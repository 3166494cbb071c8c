"""`hangerdb findings`."""

from collections import Counter
from dataclasses import asdict, fields
from typing import Annotated

import typer

from hangerdb.api.findings import findings
from hangerdb.cli.common import DbOption, JsonOption, say, show
from hangerdb.cli.output import Format, FormatOption, print_rows, printable
from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.review.findings import UNKNOWN_LABEL, Finding


def command(
    eta: Annotated[str | None, typer.Option(help="Only this ETA, also a superseded one: 23/0235.")] = None,
    severity: Annotated[list[str] | None, typer.Option(help="error, warning or info. Can be repeated.")] = None,
    rule: Annotated[list[str] | None, typer.Option(help="Only this rule: off_curve. Can be repeated.")] = None,
    family: Annotated[list[str] | None, typer.Option(help="Only this family's tables. Can be repeated.")] = None,
    each: Annotated[bool, typer.Option("--each", help="List the findings of a block one by one.")] = False,
    correction: Annotated[
        int | None, typer.Option(metavar="ID", help="Print the correction for this finding, to put in a profile.")
    ] = None,
    format: FormatOption = Format.table,
    json: JsonOption = False,
    db: DbOption = None,
) -> None:
    """List what was repaired, corrected, doubted or found missing, with place, printed value and evidence.

    Example: hangerdb findings --eta 08/0184 --severity warning
    """
    with Warehouse(db) as warehouse:
        if correction is not None:
            _print_correction(warehouse, correction)
            return
        found = findings(eta, severity=severity, rule=rule, family=family, each=each, db=warehouse)
        if not found and rule:
            rules = sorted({finding.rule for finding in findings(eta, db=warehouse)})
            say(f"Rules that have findings: {', '.join(rules) or 'none'}.")
    if json or format != Format.table:
        print_rows(map(asdict, found), Format.json if json else format, columns=[each.name for each in fields(Finding)])
        return
    for finding in found:
        show(_lines(finding))
    counts = Counter(finding.severity for finding in found)
    say(f"Findings: {', '.join(f'{count} {name}' for name, count in counts.items()) or 'none'}.")
    rules = sorted({finding.rule for finding in found if finding.status in ("suspect", "missing")})
    if UNKNOWN_LABEL in rules:
        say("To say what a label means: `hangerdb settle KEY --value MEANING`, or `--value ignore`.")
    if set(rules) - {UNKNOWN_LABEL, "unrecognised_table"}:
        say("To decide a value: `hangerdb settle KEY --as-printed`, or `--value X`.")


def _print_correction(warehouse: Warehouse, finding_id: int) -> None:
    from hangerdb.warehouse.review.corrections import correction_toml  # Late: a plain list needs no profile.

    text = correction_toml(warehouse, finding_id)
    if text is None:
        raise UsageError(f"{warehouse.path} has no finding {finding_id} about a value that is still to be corrected")
    print(text, end="")


def _lines(finding: Finding) -> str:
    cells = f" ({finding.count} cells)" if finding.count > 1 else ""
    other = "Now used" if finding.status in ("repaired", "corrected") else "Suggested"
    values = {"Printed": finding.printed, other: finding.suggestion}
    lines = (
        f"{finding.key} (id {finding.finding_id}): {finding.severity}, {finding.rule}",
        ", ".join(filter(None, (finding.eta, finding.source))),
        finding.concerns + cells,
        " ".join(f"{name}: {text}." for name, text in values.items() if text),
        finding.evidence,
    )
    return "\n  ".join(printable(line.strip()) for line in lines if line) + "\n"
