"""Audits many workbooks on several cores. If a process dies, only the file in hand is lost, and a new one goes on."""

import gc
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import replace
from pathlib import Path
from queue import SimpleQueue

from ..model import UsageError
from ..xlsx.process import EndedError, Process, can_start, cores
from .examine import Auditor, crashed
from .outcome import AuditOutcome

_FILES_WORTH_A_WORKER = 4  # starting one takes about as long as auditing this many
_MOST_WORKERS = 16
_auditors: list[Auditor] = []  # in a worker's process: its one auditor, which keeps the factor sets that it loads


def examine_all(
    auditor: Auditor, paths: Sequence[Path], jobs: int | None
) -> Generator[tuple[int, AuditOutcome | None], None, None]:
    """Each file's place in `paths` and its outcome, as they finish."""
    count = min(jobs, len(paths)) if jobs else min(cores(), len(paths) // _FILES_WORTH_A_WORKER, _MOST_WORKERS)
    if count < 2 or not can_start():
        yield from enumerate(map(auditor.examine, paths))
        return
    workers = [_Worker(auditor) for _ in range(count)]
    idle: SimpleQueue[_Worker] = SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def examine(place: int) -> tuple[int, AuditOutcome | None]:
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


class _Worker:
    """One process, started when it is first needed and again after it dies."""

    def __init__(self, auditor: Auditor) -> None:
        self._auditor = auditor
        self._process: Process | None = None
        self._can_start = True

    def examine(self, path: Path) -> AuditOutcome | None:
        if self._process is None and self._can_start:
            self._start()
        if not (process := self._process):
            return self._auditor.examine(path)
        try:
            process.begin(_examine, path)
            answer: AuditOutcome | UsageError | None = process.result()
        except EndedError:
            self.stop()
            return crashed(path, "its process ended, perhaps for lack of memory")
        if isinstance(answer, UsageError):
            raise answer
        return answer

    def interrupt(self) -> None:
        if process := self._process:
            process.interrupt()

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.close()

    def _start(self) -> None:
        self._process = Process()
        try:
            self._process.begin(_appoint, replace(self._auditor))
            self._process.result()
        except EndedError:
            # Where Python may not be started, the work is done in this process.
            self.stop()
            self._can_start = False


def _appoint(auditor: Auditor) -> None:
    _auditors.append(auditor)
    gc.freeze()


def _examine(path: Path) -> AuditOutcome | UsageError | None:
    try:
        return _auditors[0].examine(path)
    except UsageError as fault:
        return fault
