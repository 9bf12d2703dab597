"""The section on SIL's grammars, beside PC-PATR."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from .parsers import Ffddm
from .process import medians, run
from .report import Result, duration, times
from .section import Section, Setting, Skipped
from .suite import Case, check_counts, read_suite

# Nothing is drawn, and only one tree is kept for drawing.
QUIET = ("comment |", "failures off", "warnings off", "ambiguities 1", "tree off", "features off",
         "gloss off", "rootgloss on")
SUITES = (("paws", "paws"), ("paws", "sampled"), ("farsi", "farsi"))
QUICK_SENTENCES = 5


def counts_in(output: str, cases: Sequence[Case]) -> Iterator[str]:
    """Each sentence is repeated before its count, unless it has an unknown word."""
    found = dict(re.findall(r"^(.+)\n\n(\d+) parses? found", output, re.MULTILINE))
    return (found.get(case.sentence, "0") for case in cases)


class Pcpatr:
    def __init__(self, setting: Setting, grammar: Path, cases: Sequence[Case]) -> None:
        if setting.pcpatr is None or not setting.pcpatr.is_file():
            raise Skipped("it needs `--pcpatr`, the path of PC-PATR's program")
        self._cases = cases
        self._output = setting.new_path("parses.txt")
        commands = setting.write("parse.tak", [
            *(f"set {each}" for each in QUIET), f"load grammar {grammar}",
            f"load lexicon {grammar.with_suffix('.lex')}",
            f"file parse {setting.write_sentences(cases)} {self._output}", "exit"])
        self._command = [setting.pcpatr, Path("-t"), commands]

    def cpu(self) -> float:
        self._output.unlink(missing_ok=True)
        seconds = run(self._command).cpu
        check_counts("PC-PATR", self._cases,
                     "\n".join(counts_in(self._output.read_text("utf-8", "replace"), self._cases)))
        return seconds


class BesidePcpatr(Section):
    title = "SIL's grammars against PC-PATR"

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.parsers = []
        for name, suite in SUITES:
            grammar = setting.shared(f"corpora/sil/{name}/{name}.grm")
            cases = read_suite(grammar.with_name(f"{suite}.suite"))
            cases = cases[:QUICK_SENTENCES if setting.quick else None]
            peer = Pcpatr(setting, grammar, cases)
            expanded = Ffddm(setting, setting.compile(grammar, "--expand-disjunctions"), cases)
            kept = Ffddm(setting, setting.compile(grammar),
                         [case.without_number() for case in cases])
            expanded.check()
            kept.check()
            self.parsers.append((f"`{suite}.suite`, {len(cases)} sentences", peer, expanded, kept))

    def measure(self) -> Result:
        rows = [["suite", "PC-PATR", "ffddm, expanded", "PC-PATR's over ours",
                 "ffddm, disjunctions kept", "PC-PATR's over ours"]]
        for name, peer, *ours in self.parsers:
            other, *own = medians(self.setting.runs, peer.cpu, *(each.steady_cpu for each in ours))
            rows.append([name, duration(other), *(cell for seconds in own for cell in
                                                  (duration(seconds), times(other / seconds)))])
        return Result(
            "CPU time of a whole process with one thread, in the median of runs that take turns. "
            "PC-PATR loads its source files and draws no trees, and ffddm starts from the binary "
            "form. The expanded grammar must give PC-PATR's counts, and the other its verdicts.",
            rows)
