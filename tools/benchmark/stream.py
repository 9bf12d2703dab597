"""The section that watches the memory of one process while a long text goes through a pipe."""

import re
import subprocess
from pathlib import Path

from . import generated
from .parsers import FINISHED, Ffddm, statistics_of
from .process import MB, Failure
from .report import Curves, Result, megabytes
from .section import Section, Setting
from .suite import check_counts

DEFAULT_CAP = 256
ENTRIES = 20_000
SAMPLES = 200
PARTS = 4


def memory_of(process: int) -> tuple[float, float]:
    """The resident memory now and at its peak, in MB."""
    status = dict(re.findall(r"(Vm\w+):\s*(\d+) kB", Path(f"/proc/{process}/status").read_text()))
    if not status:
        raise Failure("ffddm-parse ended before its input did")
    return int(status["VmRSS"]) * 1024 / MB, int(status["VmHWM"]) * 1024 / MB


def emptyings(log: Path, cap: int) -> list[int]:
    """The sentences for which `--stats` shows a cache past the cap, and then a smaller one."""
    with log.open(encoding="utf-8") as lines:
        sizes = [statistics_of(line)["cache_bytes"]
                 for line in lines if "cache_bytes" in line and not line.startswith("total:")]
    return [n for n, (size, after) in enumerate(zip(sizes, sizes[1:]), 1)
            if size > max(after, cap * MB)]


class Stream(Section):
    title = "Memory on a long stream"

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.length = 30_000 if setting.quick else 1_000_000
        self.cap = 16 if setting.quick else DEFAULT_CAP
        self.binary = setting.compile(setting.write("stream.ffddm", generated.grammar(ENTRIES)))
        Ffddm(setting, self.binary, list(generated.sentences(ENTRIES, 1000))).check()

    def watch(self, log: Path) -> list[tuple[float, float]]:
        """The memory after each equal share of the answers."""
        cases = list(generated.sentences(ENTRIES, self.length))
        command = [str(self.setting.ffddm_parse), "-g", str(self.binary), "--count", "--stats"]
        if self.cap != DEFAULT_CAP:
            command += ["--max-memory", str(2 * self.cap)]
        step = self.length // SAMPLES
        samples = []
        # `cat` goes on to its own input, which keeps the parser there for the last sample.
        with log.open("wb") as errors, \
                subprocess.Popen(["cat", self.setting.write_sentences(cases), "-"],
                                 stdin=subprocess.PIPE, stdout=subprocess.PIPE) as source, \
                subprocess.Popen(command, stdin=source.stdout, stdout=subprocess.PIPE,
                                 stderr=errors, encoding="utf-8") as parser:
            assert source.stdin and parser.stdout
            with source.stdin:
                for start in range(0, self.length, step):
                    answers = "".join(parser.stdout.readline() for _ in range(step))
                    check_counts("ffddm-parse on a pipe", cases[start:start + step], answers)
                    samples.append(memory_of(parser.pid))
            parser.communicate()
        if parser.returncode not in FINISHED:
            raise Failure(f"ffddm-parse on a pipe ended with status {parser.returncode}")
        return samples

    def measure(self) -> Result:
        log = self.setting.new_path("statistics.txt")
        resident, peaks = zip(*self.watch(log))
        emptied = emptyings(log, self.cap)
        table = [["sentences", "resident memory", "peak so far", "times the cache was emptied"]]
        for part in range(1, PARTS + 1):
            done, sample = self.length * part // PARTS, SAMPLES * part // PARTS - 1
            table.append([f"{done:,}", megabytes(resident[sample]), megabytes(peaks[sample]),
                          str(sum(n <= done for n in emptied))])
        thousands = self.length / 1000
        return Result(
            f"One run of {self.length:,} generated sentences of 8 words or more through a pipe, on "
            f"{ENTRIES:,} entries. Phrases carry the lemmas of their words, so new categories "
            f"never stop coming. The cache is emptied when it passes {self.cap} MB.",
            table,
            Curves("Memory on a long stream", "thousands of sentences", "MB",
                   {"resident": [(thousands * n / SAMPLES, size)
                                 for n, size in enumerate(resident, 1)],
                    "the cache's cap": [(0, self.cap), (thousands, self.cap)]}, logarithmic=False))
