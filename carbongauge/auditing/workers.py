"""Audits many workbooks on several cores.

The workers are plain subprocesses. With `multiprocessing`, Windows would run the caller's script again in each, and
one that died would take every waiting file with it. Here only the file in hand is lost, and a new worker goes on.
"""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from ..model import UsageError
from ..xlsx import startup
from .examine import Auditor, crashed
from .outcome import Outcome

_FILES_WORTH_A_WORKER = 4  # starting one takes about as long as auditing this many
_MOST_WORKERS = 16
_PROGRAM = f"""
from {startup.__name__} import prepare_to_read
prepare_to_read(collect=True)
from {__name__} import serve
serve()
"""


def examine_all(
    auditor: Auditor, paths: Sequence[Path], jobs: int | None
) -> Generator[tuple[int, Outcome | None], None, None]:
    """Each file's place in `paths` and its outcome, as they finish."""
    count = min(jobs, len(paths)) if jobs else min(_cores(), len(paths) // _FILES_WORTH_A_WORKER, _MOST_WORKERS)
    if count < 2 or not sys.executable or getattr(sys, "frozen", False):
        yield from enumerate(map(auditor.examine, paths))
        return
    workers = [_Worker(auditor) for _ in range(count)]
    idle: SimpleQueue[_Worker] = SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def examine(place: int) -> tuple[int, Outcome | None]:
        worker = idle.get()
        try:
            return place, worker.examine(paths[place])
        finally:
            idle.put(worker)

    threads = ThreadPoolExecutor(count)
    try:
        for done in as_completed([threads.submit(examine, place) for place in range(len(paths))]):
            yield done.result()
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.interrupt()
        threads.shutdown()
        for worker in workers:
            worker.stop()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Worker:
    """One subprocess, started when it is first needed and again after it dies."""

    def __init__(self, auditor: Auditor) -> None:
        self._auditor = auditor
        self._process: subprocess.Popen[bytes] | None = None
        self._can_start = True

    def examine(self, path: Path) -> Outcome | None:
        if self._process is None and self._can_start:
            self._start()
        if self._process is None:
            return self._auditor.examine(path)
        try:
            answer: Outcome | UsageError | None = self._ask(path)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.stop()
            return crashed(path, "its process ended, perhaps for lack of memory")
        if isinstance(answer, UsageError):
            raise answer
        return answer

    def interrupt(self) -> None:
        if process := self._process:
            process.kill()

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(OSError), process:
                process.kill()

    def _start(self) -> None:
        # -P keeps the current folder, which may hold anything that a contractor sent, off the import path.
        command = [sys.executable, "-P", "-c", _PROGRAM]
        folders = [*filter(None, sys.path), str(Path(__file__).parents[2])]
        try:
            self._process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(folders)},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            self._ask(replace(self._auditor))
        except (OSError, EOFError, pickle.UnpicklingError):
            # Where Python is embedded or may not be started, the work is done in this process.
            self.stop()
            self._can_start = False

    def _ask(self, question: object) -> Any:
        process = self._process
        assert process and process.stdin and process.stdout
        pickle.dump(question, process.stdin)
        process.stdin.flush()
        return pickle.load(process.stdout)


def serve() -> None:
    """A worker's whole life: it is given an auditor, and then answers each path until its input ends."""
    questions, answers = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    auditor: Auditor = pickle.load(questions)
    gc.freeze()
    answer: object = None
    with suppress(EOFError):
        while True:
            pickle.dump(answer, answers)
            answers.flush()
            try:
                answer = auditor.examine(pickle.load(questions))
            except UsageError as fault:
                answer = fault
