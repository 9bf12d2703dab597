"""ffddm-parse and its peers, each set to count some sentences. Every run's counts are checked."""

import re
import statistics
import sys
from collections.abc import Sequence
from pathlib import Path

from .process import Command, Failure, Run, run, run_for_peak
from .section import Setting
from .suite import Case, check_counts

# Exit statuses of ffddm-parse and ffddmc.
FINISHED = (0, 1)
LIMIT = 3


def statistics_of(line: str) -> dict[str, float]:
    return {key: float(value) for key, value in re.findall(r"(\w+)=([\d.]+)", line)}


class Ffddm:
    def __init__(self, setting: Setting, grammar: Path, cases: Sequence[Case],
                 *options: str) -> None:
        self.cases = cases
        self._name = " ".join(["ffddm-parse -g", grammar.name, *options])
        self._command: Command = [setting.ffddm_parse, "-g", grammar, "--count", *options,
                                  "--input", setting.write_sentences(cases)]

    def check(self) -> Run:
        return self._checked(run(self._command, allowed=FINISHED))

    def check_within_limits(self) -> bool:
        result = run(self._command, allowed=(*FINISHED, LIMIT))
        if result.status != LIMIT:
            self._checked(result)
        return result.status != LIMIT

    def cpu(self) -> float:
        return self.check().cpu

    def steady_cpu(self) -> float:
        """For a short run beside a slow peer. On a virtual machine the first run or two after a
        pause of seconds spend up to 20 ms on getting their memory back from the host."""
        return statistics.median(self.cpu() for _ in range(7))

    def wall(self) -> float:
        return self.check().wall

    def statistics(self) -> dict[str, float]:
        result = self._checked(run([*self._command, "--stats"], allowed=FINISHED))
        return statistics_of(result.err.splitlines()[-1])

    def parse_seconds(self) -> float:
        """All that follows loading, with reading and printing."""
        return self.statistics()["parse_seconds"]

    def peak(self) -> float:
        result, peak = run_for_peak(self._command, FINISHED)
        self._checked(result)
        return peak

    def _checked(self, result: Run) -> Run:
        check_counts(self._name, self.cases, result.out)
        return result


def reported_seconds(stage: str, result: Run) -> float:
    """A peer times itself, and writes a line such as `parse 1.234 s` on standard error."""
    found = re.search(rf"^{stage} ([\d.]+) s$", result.err, re.MULTILINE)
    if not found:
        raise Failure(f"a peer did not report its {stage} time\n{result.err[-2000:]}")
    return float(found[1])


class Peer:
    def __init__(self, setting: Setting, name: str, command: Command,
                 cases: Sequence[Case]) -> None:
        self.name = name
        self._command = command
        self._cases = cases
        self._sentences = setting.write_sentences(cases)

    def check(self) -> Run:
        result = run(self._command, self._sentences)
        check_counts(self.name, self._cases, result.out)
        return result

    def parse_seconds(self) -> float:
        return reported_seconds("parse", self.check())


def prolog_peer(setting: Setting, grammar: str, cases: Sequence[Case]) -> Peer:
    command: Command = ["swipl", "-O", setting.shared("peers/chart.pl"), "--",
                        setting.shared(f"peers/{grammar}.pl")]
    return Peer(setting, "the Prolog peer", command, cases)


def nltk_command(grammar: Path, *options: str) -> Command:
    return [sys.executable, "-I", Path(__file__).with_name("nltk_peer.py"), grammar, *options]
