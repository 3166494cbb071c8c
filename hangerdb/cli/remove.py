"""`hangerdb remove`."""

from typing import Annotated

import typer

from hangerdb.api.remove import remove
from hangerdb.checklist import quoted
from hangerdb.cli.build import ForceOption, print_warnings, tell
from hangerdb.cli.common import DbOption
from hangerdb.cli.progress import page_progress


def command(
    eta: Annotated[
        str, typer.Argument(metavar="ETA[@DATE]", help="The ETA, or a file. Default date: that of its latest issue.")
    ],
    force: ForceOption = False,
    db: DbOption = None,
) -> None:
    """Take an issue out again, and rebuild. Its file is moved to raw_pdfs/.removed, and not deleted.

    Example: hangerdb remove ETA-23/0235@2026-09-21
    """
    with page_progress() as progress:
        result = remove(eta, db=db, force=force, progress=progress)
    documents = result.build.documents
    if same := [document for document in documents if document.doc_id == result.doc_id]:
        tell(f"{result.doc_id} is now read from {same[0].file_name}.")
    elif result.doc_id:
        tell(f"{result.doc_id} is taken out.")
        for document in documents:
            if document.is_current and result.doc_id.startswith(document.eta):
                tell(f"{document.doc_id} answers.")
    for path, target in result.moved.items():
        tell(f"{path} is moved to {target}.")
    if not result.moved:
        tell(f"{result.path} is not in the project's folder, and was not moved.")
    tell(f"To undo this:\n  hangerdb add {quoted(result.path)}")
    print_warnings(result.build)
