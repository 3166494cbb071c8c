"""Where the starter set is, and which sources a build takes when it is given none."""

from pathlib import Path

from hangerdb.pipeline.sources import holds_documents

INPUT_FOLDER = Path("raw_pdfs")


def starter_files() -> list[Path]:
    """The five extracts: packaged in an installed copy, in `raw_pdfs/` of a clone."""
    package = Path(__file__).resolve().parent
    packaged = package / "starter_set"
    return sorted((packaged if packaged.is_dir() else package.parent / INPUT_FOLDER).glob("*_extract.pdf"))


def is_starter(path: Path) -> bool:
    """Whether the file is the installation's own, and no copy in a user's folder."""
    return any(path.resolve() == file.resolve() for file in starter_files())


def default_sources() -> list[Path]:
    """`./raw_pdfs`. Where that holds no document: the starter set, with any profiles from the folder."""
    if holds_documents(INPUT_FOLDER):
        return [INPUT_FOLDER]
    return starter_files() + ([INPUT_FOLDER] if INPUT_FOLDER.is_dir() else [])
