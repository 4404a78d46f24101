"""Another Python process, to read workbooks on another core.

It is a plain subprocess. With `multiprocessing`, Windows would run the caller's script again in it.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from . import startup

_PROGRAM = f"""
from {startup.__name__} import prepare_to_read
prepare_to_read(collect=True)
from {__name__} import serve
serve()
"""


class EndedError(Exception):
    """The process could not start, or has died."""


def can_start() -> bool:
    """Not where Python is part of another program, or of a web page."""
    return bool(sys.executable) and not getattr(sys, "frozen", False) and sys.platform != "emscripten"


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Process:
    """Calls each function that it is given, in turn. Functions, arguments and results are pickled."""

    def __init__(self) -> None:
        folders = [*filter(None, sys.path), str(Path(__file__).parents[2])]
        self._child: subprocess.Popen[bytes] | None = None
        with suppress(OSError):
            self._child = subprocess.Popen(
                # -P keeps the current folder, which may hold anything that a contractor sent, off the import path.
                [sys.executable, "-P", "-c", _PROGRAM],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(folders)},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )

    def begin(self, function: Callable[..., object], *arguments: object) -> None:
        """Does not wait. A failure shows in `result`."""
        if self._child and self._child.stdin:
            with suppress(OSError):
                pickle.dump((function, arguments), self._child.stdin)
                self._child.stdin.flush()

    def result(self) -> Any:
        if self._child and self._child.stdout:
            with suppress(OSError, EOFError, pickle.UnpicklingError):
                return pickle.load(self._child.stdout)
        raise EndedError

    def interrupt(self) -> None:
        """For another thread than the one that waits."""
        if self._child:
            self._child.kill()

    def close(self) -> None:
        if self._child:
            with suppress(OSError), self._child:
                self._child.kill()


def serve() -> None:
    """The other process's whole life. It ends with its input, or with a function that raises."""
    calls, results = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    with suppress(EOFError):
        while True:
            function, arguments = pickle.load(calls)
            pickle.dump(function(*arguments), results)
            results.flush()
