"""The loop of a worker process: pickled calls in on stdin, pickled answers out on stdout."""

import gc
import os
import pickle
import signal
import traceback
from importlib import import_module

from hangerdb.pipeline.errors import HangerdbError


def serve() -> None:
    """Answer calls until stdin closes. An answer is the pickled result, or an error's text. `module:` only imports."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(500_000)
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # A library that prints must not write into the answers.
    calls = os.fdopen(0, "rb", closefd=False)
    while calls.peek(1):
        function, path, arguments = pickle.load(calls)
        module, name = function.split(":")
        answer: bytes | str
        try:
            imported = import_module(module)
            answer = pickle.dumps(getattr(imported, name)(path, *arguments) if name else None)
        except HangerdbError as error:
            answer = str(error)
        except Exception as error:
            traceback.print_exc()
            answer = f"{path}: cannot be read: {type(error).__name__}: {error}"
        pickle.dump(answer, answers)
        answers.flush()


if __name__ == "__main__":
    serve()
