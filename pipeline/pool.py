"""Worker processes for the PDF libraries, so that a crash or a hang in one file costs only that file.

The standard pools cannot stop a single call, fail all calls when one worker dies, and import the
caller's main module again, which breaks a plain script that calls `hangerdb.build()`.
"""

import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Self

from hangerdb.pipeline.errors import SourceError

MAX_WORKERS = 8
IMPORT_SECONDS = 120
SINGLE_THREADED = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


def usable_cores() -> int:
    """How many processes are worth running at once."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, MAX_WORKERS)


class Pool:
    """Calls `module:function(path, *arguments)` in processes that start when they are first needed."""

    def __init__(self, workers: int | None = None) -> None:
        self._threads = ThreadPoolExecutor(workers or usable_cores())
        self._processes: dict[int, subprocess.Popen[bytes]] = {}
        self._failed: dict[Path, str] = {}
        self._starting = threading.Lock()
        self._closed = False

    def submit(self, function: str, path: Path, *arguments: object, seconds: float) -> Future[bytes]:
        """The pickled result, or a `SourceError`. Once a call on a file has failed, the rest fail at once."""
        return self._threads.submit(self._call, function, path, arguments, seconds)

    def warm_up(self, module: str, workers: int) -> None:
        """Have workers start and import a module now, so that their first call need not wait for it."""
        for _ in range(workers):
            self._threads.submit(self._ask, f"{module}:", Path(), (), IMPORT_SECONDS)

    def _call(self, function: str, path: Path, arguments: tuple[object, ...], seconds: float) -> bytes:
        if path not in self._failed:
            answer = self._ask(function, path, arguments, seconds)
            if isinstance(answer, bytes):
                return answer
            self._failed.setdefault(path, answer)
        raise SourceError(self._failed[path])

    def _ask(self, function: str, path: Path, arguments: tuple[object, ...], seconds: float) -> bytes | str:
        process = self._own_process()
        assert process.stdin and process.stdout
        timed_out = threading.Event()

        def give_up() -> None:
            timed_out.set()
            process.kill()

        timer = threading.Timer(seconds, give_up)
        timer.start()
        try:
            pickle.dump((function, path, arguments), process.stdin)
            process.stdin.flush()
            answer: bytes | str = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            _stop(process)
            cause = f"no answer in {seconds:g} s" if timed_out.is_set() else f"exit status {process.returncode}"
            return f"{path}: the reader {'hung' if timed_out.is_set() else 'crashed'} on this file ({cause})"
        finally:
            timer.cancel()
        return answer

    def _own_process(self) -> subprocess.Popen[bytes]:
        """The calling thread's process, started anew if it has died."""
        with self._starting:
            if self._closed:
                raise SourceError("the build was stopped")
            process = self._processes.get(threading.get_ident())
            if process is None or process.poll() is not None:
                process = self._processes[threading.get_ident()] = subprocess.Popen(
                    [sys.executable, "-P", "-m", "hangerdb.pipeline.worker"],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=None if os.environ.get("HANGERDB_DEBUG") else subprocess.DEVNULL,
                    env=os.environ | SINGLE_THREADED | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
                )
            return process

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._starting:
            self._closed = True
        for process in self._processes.values():
            process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self._processes.values():
            _stop(process)


def _stop(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    with suppress(OSError), process:
        pass
