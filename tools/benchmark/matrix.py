"""The section on the grammars of the Grammar Matrix, which are read from their TDL files."""

import statistics
from pathlib import Path

from .parsers import FINISHED
from .process import Command, Failure, medians, run
from .report import Result, duration
from .section import Section, Setting
from .suite import read_suite

CONFIGURATION = "ace/config.tdl"


def spread(seconds: list[float]) -> list[str]:
    return [duration(sum(seconds)), duration(statistics.median(seconds)), duration(max(seconds))]


class Matrix(Section):
    title = "The Grammar Matrix's grammars"

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        suites = sorted(setting.unpack("corpora/delphin/matrix.tar.xz").glob("*/gold.suite"))
        self.grammars = [suite.parent for suite in suites[::100 if setting.quick else 1]]
        if not self.grammars:
            raise Failure("the archive of the Grammar Matrix has no suites")
        self.test_all()

    def test_all(self) -> list[float]:
        """`ffddmc test` fails on a wrong count."""
        return [run([self.setting.ffddmc, "test", each / CONFIGURATION, each / "gold.suite"]).cpu
                for each in self.grammars]

    def time_to_be_ready(self, grammar: Path) -> float:
        command: Command = [self.setting.ffddm_parse, "--count", "-g", grammar / CONFIGURATION]
        [seconds] = medians(min(self.setting.runs, 3), lambda: run(command, allowed=FINISHED).wall)
        return seconds

    def measure(self) -> Result:
        whole = self.test_all()
        ready = [self.time_to_be_ready(each) for each in self.grammars]
        sentences = sum(len(read_suite(each / "gold.suite")) for each in self.grammars)
        return Result(
            f"Each of {len(whole)} grammars is compiled from its TDL files and counts the parses "
            f"of its suite, in one process and one run. All {sentences:,} counts are ACE's. A "
            "grammar is ready once a process that is given no sentence has ended, by the clock, in "
            "the median of 3 runs.",
            [["work", "all grammars", "the median one", "the slowest"],
             ["compiling and counting", *spread(whole)],
             ["getting ready to parse", *spread(ready)]])
