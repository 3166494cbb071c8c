"""`hangerdb.settle`."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from hangerdb.api.build import PathLike
from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.pipeline.profile.amendments import AS_PRINTED, signed
from hangerdb.pipeline.reading import Progress
from hangerdb.project import changing
from hangerdb.settling import Id, Settled, Settlement, Settling
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.review.answers import AS_SUGGESTED, Answer, understood
from hangerdb.warehouse.review.returned import read_replies

__all__ = ["Settled", "Settlement", "settle"]


def settle(
    ids: Id | Iterable[Id] = (),
    *,
    as_printed: bool = False,
    as_suggested: bool = False,
    value: str | float | None = None,
    undo: bool = False,
    from_file: PathLike | None = None,
    cell: bool = False,
    field: str | None = None,
    eta: str | None = None,
    by: str | None = None,
    reason: str | None = None,
    db: PathLike | None = None,
    progress: Progress | None = None,
) -> Settlement:
    """Record a decision on findings in their ETA's profile, and rebuild. If that fails, nothing is changed.

    `ids` are numbers or keys from `findings`. The number of a block's first finding means the whole block, unless
    `cell` is set. `value` is the right value, or the meaning of an unknown label; `field` says which of a finding's
    columns it is for. `from_file` takes the answers from exported findings instead: those that cannot be used are
    reported, and the others are applied. `eta` has keys looked up in that issue.
    """
    names = [ids] if isinstance(ids, int | str) else list(ids)
    answer = _one_answer(names, as_printed, as_suggested, value, undo, from_file)
    replies = [] if from_file is None else read_replies(Path(from_file))
    if from_file is not None and not replies:
        raise HangerdbError(f"{from_file}: the column `answer` is empty. Nothing was changed.")
    signature = signed(by, reason)
    signature["reason"] = signature["reason"] or (
        "No reason given." if from_file is None else f"Answer in {Path(from_file).name}."
    )
    with changing(db) as project:
        with Warehouse(project.path) as warehouse:
            settling = Settling(project, warehouse, signature, eta)
            settling.take(replies)
            for name in dict.fromkeys(names):
                try:
                    if answer is None:
                        settling.undo(name, cell=cell)
                    else:
                        settling.answer(name, answer, cell=cell, column=field)
                except UsageError as error:
                    raise UsageError(f"finding {name}: {error} Nothing was changed.") from error
        return settling.finish(progress)


def _one_answer(
    names: Sequence[Id], as_printed: bool, as_suggested: bool, value: Answer | None, undo: bool, file: PathLike | None
) -> Answer | None:
    if [as_printed, as_suggested, value is not None, undo, file is not None].count(True) != 1:
        raise UsageError("give exactly one of --as-printed, --as-suggested, --value, --undo and --from")
    if bool(names) == (file is not None):
        raise UsageError("name findings by the id or key that `hangerdb findings` shows, or give --from without any")
    return AS_PRINTED if as_printed else AS_SUGGESTED if as_suggested else None if value is None else understood(value)
