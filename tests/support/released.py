"""A project as release 0.1.0 left it: the made-up ETA, a profile with a correction, and the warehouse of format 1.

The archive stands for what users have stored. Never write it again with a later release.
"""

import tarfile
from pathlib import Path


def released_project(folder):
    """Unpack it: `hangers.duckdb`, `raw_pdfs/nordbeslag.txt` and `raw_pdfs/ETA-31-0042.toml`."""
    with tarfile.open(Path(__file__).with_name("released_project.tar.xz")) as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / member.name).write_bytes(archive.extractfile(member).read())
    return folder
