"""`hangerdb confirm`."""

from typing import Annotated

import typer

from hangerdb.api.confirm import confirm
from hangerdb.cli.build import ForceOption, print_warnings, tell
from hangerdb.cli.common import DbOption, say
from hangerdb.cli.output import printable
from hangerdb.cli.progress import page_progress
from hangerdb.pipeline.errors import UsageError


def command(
    eta: Annotated[str, typer.Argument(metavar="ETA[@DATE]", help="The ETA. Default date: that of its latest issue.")],
    by: Annotated[str, typer.Option(metavar="NAME", help="Who has compared the profile with the ETA.")],
    reason: Annotated[str | None, typer.Option(help="A remark for the record.")] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="KEY=VALUE",
            help='What this issue states otherwise than the profile: a key, or a coefficient, as in "Eq 35: 0.9=0.7".',
        ),
    ] = None,
    accept_losses: Annotated[
        bool, typer.Option("--accept-losses", help="Let an issue answer that is held back.")
    ] = False,
    force: ForceOption = False,
    db: DbOption = None,
) -> None:
    """Record that you have compared the profile with an issue, and rebuild. `hangerdb diff` shows what to compare.

    Example: hangerdb confirm ETA-23/0235 --by "Your Name" --set density_cap_kg_m3=420
    """
    values = _pairs(settings or [])
    with page_progress() as progress:
        result = confirm(
            eta,
            by=by,
            reason=reason,
            settings=values,
            accept_losses=accept_losses,
            db=db,
            force=force,
            progress=progress,
        )
    document = result.document
    tell(f"{document.doc_id} is confirmed by {document.confirmed_by} on {document.confirmed_on}.")
    tell(f"The record is in {result.profile}.")
    for key, value in values.items():
        tell(f"From this issue on, {key} is {value}.")
    if document.profile_conflicts:
        tell(f"Its results stay flagged while {document.profile_conflicts}. Change the profile with --set KEY=VALUE.")
    for warning in result.warnings:
        say(printable(f"warning: {warning}"))
    print_warnings(result.build)


def _pairs(settings: list[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for setting in settings:
        key, _, value = (part.strip() for part in setting.partition("="))
        if not (key and value) or pairs.setdefault(key, value) != value:
            raise UsageError(f"--set {setting}: give each key one value, as in --set density_cap_kg_m3=420")
    return pairs
