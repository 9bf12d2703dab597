"""Runs a program and takes its own time and memory, with as little of ours in them as can be."""

import os
import shlex
import statistics
import tempfile
import time
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]
MB = 1 << 20


class Failure(Exception):
    """A program failed or gave a wrong answer, so its time would mean nothing."""


@dataclass(frozen=True)
class Run:
    status: int
    out: str
    err: str
    cpu: float
    wall: float


def run(command: Command, stdin: Path = Path(os.devnull), allowed: Container[int] = (0,)) -> Run:
    """posix_spawn copies no pages, and the files are opened here, so the child pays for neither."""
    words = [str(word) for word in command]
    with stdin.open("rb") as source, tempfile.TemporaryFile() as out, \
            tempfile.TemporaryFile() as err:
        streams = [(os.POSIX_SPAWN_DUP2, file.fileno(), number)
                   for number, file in enumerate((source, out, err))]
        started = time.perf_counter()
        child = os.posix_spawnp(words[0], words, os.environ, file_actions=streams)
        _, status, usage = os.wait4(child, 0)
        wall = time.perf_counter() - started
        out.seek(0)
        err.seek(0)
        result = Run(os.waitstatus_to_exitcode(status), out.read().decode(errors="replace"),
                     err.read().decode(errors="replace"), usage.ru_utime + usage.ru_stime, wall)
    if result.status not in allowed:
        raise Failure(f"{shlex.join(words)} exited with {result.status}\n{result.err[-2000:]}")
    return result


def run_for_peak(command: Command, allowed: Container[int] = (0,),
                 stdin: Path = Path(os.devnull)) -> tuple[Run, float]:
    """Also returns the peak resident memory in MB.

    Linux starts a child's peak at the size of its parent, so GNU time, which is tiny, goes between.
    """
    result = run(["time", "--quiet", "--format", "%M", *command], stdin, allowed)
    return result, int(result.err.split()[-1]) * 1024 / MB


def medians(runs: int, *timers: Callable[[], float]) -> list[float]:
    """The timers take turns, so that a change in the machine's speed falls on all alike."""
    rounds = [[timer() for timer in timers] for _ in range(runs)]
    return [statistics.median(times) for times in zip(*rounds)]
