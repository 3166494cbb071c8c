"""A crash or a hang in a worker costs one file."""

import os
import pickle
import signal
import time
from pathlib import Path

import pytest

from hangerdb.pipeline.errors import SourceError
from hangerdb.pipeline.pool import Pool


def crash(path):
    os.kill(os.getpid(), signal.SIGKILL)


def hang(path):
    time.sleep(600)


def fail(path):
    raise KeyError("glyph")


def chatter(path, word):
    print("a library's noise")
    return word


@pytest.mark.parametrize(
    ("function", "seconds", "cause"), [("crash", 60, "crashed"), ("hang", 0.5, "hung"), ("fail", 60, "KeyError")]
)
def test_the_file_is_named_and_the_others_are_still_read(function, seconds, cause):
    with Pool() as pool:
        with pytest.raises(SourceError, match=f"bad.pdf: .*{cause}"):
            pool.submit(f"test_pool:{function}", Path("bad.pdf"), seconds=seconds).result()
        with pytest.raises(SourceError, match=cause):
            pool.submit("test_pool:chatter", Path("bad.pdf"), "again", seconds=60).result()
        calls = [pool.submit("test_pool:chatter", Path("good.pdf"), n, seconds=60) for n in range(4)]
        assert [pickle.loads(call.result()) for call in calls] == [0, 1, 2, 3]
