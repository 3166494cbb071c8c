"""Measure hangerdb beside pdfplumber, camelot and tablers, in one run: `python -m tools.bench FOLDER`.

Every step is a process of its own, timed by the wall clock. Exits with 1 if a target is missed. Needs Unix.
"""

import argparse
import csv
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import pypdfium2

import hangerdb
from hangerdb.cli.output import print_rows

HANGERDB = str(Path(sys.executable).with_name("hangerdb"))
PDFPLUMBER = """
import sys, pdfplumber
for path in sys.argv[1:]:
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_tables()
            page.close()
"""
CAMELOT = """
import sys, camelot
for path in sys.argv[1:]:
    camelot.read_pdf(path, pages="all", flavor="lattice", engine="vector", suppress_stdout=True)
"""
TABLERS = """
import sys, tablers
for path in sys.argv[1:]:
    with tablers.Document(path) as document:
        for page in document.pages():
            tablers.find_tables(page, extract_text=True)
"""
CAPACITY = ["capacity", "BB08", "--blank", "320", "--width", "60", "--nailing", "full", "--fv", "1900", "--fax", "900"]
SCALE = 10
SCHEDULE_ROWS = 10_000


class Run(NamedTuple):
    """Wall time, and the peak memory of the largest process."""

    seconds: float
    megabytes: float


class Figure(NamedTuple):
    """One line of the report."""

    measure: str
    value: float
    at_most: float | None = None

    @property
    def missed(self) -> bool:
        """Whether it has a target and is over it."""
        return self.at_most is not None and self.value > self.at_most


def run(command: Sequence[str | Path], *, allowed: Sequence[int] = (0,)) -> Run:
    """Run a command to its end."""
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in allowed:
            errors.seek(0)
            sys.exit(f"{command} failed: {errors.read().decode()}")
    return Run(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024))


def median(measure: Callable[[], float], times: int) -> float:
    """The median of several measurements."""
    return statistics.median(measure() for _ in range(times))


def cold_build(source: Path, db: Path) -> Run:
    """A build with no cache and no earlier warehouse."""
    shutil.rmtree(os.environ["HANGERDB_CACHE"], ignore_errors=True)
    db.unlink(missing_ok=True)
    return run([HANGERDB, "build", source, "--db", db])


def multiply(pdfs: Sequence[Path], folder: Path, *, as_one: bool) -> Path:
    """Ten times the pages: each PDF with its pages ten times over, or ten copies of each that differ in a byte."""
    folder.mkdir()
    for path in pdfs:
        if as_one:
            with pypdfium2.PdfDocument(path) as original, pypdfium2.PdfDocument.new() as longer:
                for _ in range(SCALE):
                    longer.import_pages(original)
                longer.save(folder / path.name)
        else:
            for copy in range(SCALE):
                (folder / f"{copy}_{path.name}").write_bytes(path.read_bytes() + b"\n" * (copy + 1))
    return folder


def build_figures(source: Path, db: Path) -> list[Figure]:
    """Building, beside the libraries' bare table extraction."""
    pdfs = sorted(source.glob("*.pdf"))
    pdfplumber = run([sys.executable, "-c", PDFPLUMBER, *pdfs]).seconds
    camelot = run([sys.executable, "-c", CAMELOT, *pdfs]).seconds
    tablers = run([sys.executable, "-c", TABLERS, *pdfs]).seconds
    cold = median(lambda: cold_build(source, db).seconds, 3)
    again = median(lambda: run([HANGERDB, "build", source, "--db", db]).seconds, 3)
    figures = [
        Figure("pages", sum(len(pypdfium2.PdfDocument(path)) for path in pdfs)),
        Figure("pdfplumber extract_tables(), s", pdfplumber),
        Figure("camelot lattice, vector engine, s", camelot),
        Figure("tablers find_tables(), s", tablers),
        Figure("cold build, s", cold),
        Figure("cold build / pdfplumber", cold / pdfplumber, 1 / 8),
        Figure("unchanged rebuild, s", again),
        Figure("unchanged rebuild / cold build", again / cold, 0.25),
    ]
    for kind, as_one in (("files", False), ("pages per file", True)):
        larger = cold_build(multiply(pdfs, db.parent / kind, as_one=as_one), db.with_name("larger.duckdb"))
        figures.append(Figure(f"{SCALE} × the {kind}: time / cold build", larger.seconds / cold, 11))
        figures.append(Figure(f"{SCALE} × the {kind}: largest process, MB", larger.megabytes, 500))
    return figures


def write_schedule(path: Path, warehouse: hangerdb.Warehouse) -> None:
    """Connections drawn at random from all sizes with a form factor, each with its own timber and loads."""
    sizes = warehouse.rows(
        """SELECT family, variant, flanges, blank_mm, width_mm, nailing FROM form_factors
           WHERE width_mm IS NOT NULL AND blank_mm IS NOT NULL AND status = 'as_printed' ORDER BY ALL"""
    )
    draw = random.Random(1)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(
            ["id", "hanger", "variant", "flanges", "blank", "width", "nailing", "timber", "fastener", "down", "up"]
        )
        for number in range(SCHEDULE_ROWS):
            timber = draw.choice(["C18", "C24", "C30", "GL24h"])
            loads = round(draw.uniform(1, 12), 2), round(draw.uniform(0, 2), 2)
            writer.writerow([number, *draw.choice(sizes).values(), timber, "4.0x40", *loads])


def query_figures(db: Path) -> list[Figure]:
    """The commands that only ask."""
    bare = median(lambda: run([sys.executable, "-c", "import duckdb"]).seconds, 9)
    capacity = median(lambda: run([HANGERDB, *CAPACITY, "--db", db]).seconds, 9)
    helping = median(lambda: run([HANGERDB, "--help"]).seconds, 9)
    schedule = db.with_name("schedule.csv")
    with hangerdb.Warehouse(db) as warehouse:

        def select() -> float:
            start = time.perf_counter()
            hangerdb.select(joist="45x195", down=6.5, db=warehouse)
            return time.perf_counter() - start

        selecting = median(select, 9)
        write_schedule(schedule, warehouse)
    checking = run([HANGERDB, "check", schedule, "--db", db], allowed=(0, 1)).seconds
    return [
        Figure('python -c "import duckdb", s', bare),
        Figure("capacity, s", capacity),
        Figure("capacity / import duckdb", capacity / bare, 3),
        Figure("--help / capacity", helping / capacity, 1),
        Figure("select with the file open, s", selecting, 0.15),
        Figure(f"check of {SCHEDULE_ROWS:,} rows, s", checking, 10),
    ]


def main() -> None:
    """Print the figures."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="PDFs of the five starter ETAs, as extracts or in full")
    parser.add_argument("--queries-only", action="store_true", help="leave out the slow build comparison")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["HANGERDB_CACHE"] = str(Path(scratch, "cache"))
        db = Path(scratch, "hangers.duckdb")
        cold_build(options.folder, db)
        figures = ([] if options.queries_only else build_figures(options.folder, db)) + query_figures(db)
    rows = [{**f._asdict(), "result": "MISSED" if f.missed else "met" if f.at_most else None} for f in figures]
    print_rows(rows, decimals={"value": 3})
    sys.exit(any(figure.missed for figure in figures))


if __name__ == "__main__":
    main()
