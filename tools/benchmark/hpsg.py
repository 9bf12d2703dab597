"""The sections on grammars shaped like HPSG's: values that only grow, and very many types."""

from pathlib import Path

from . import hierarchy
from .experiments import example
from .generated import catalan
from .parsers import Ffddm, Peer, nltk_command
from .process import medians, run, run_for_peak
from .report import Result, duration, megabytes, times
from .section import ROOT, Section, Setting
from .suite import Case

# The case of the same name, in NLTK's notation.
DIFFERENCE_LIST = """
X[RELS=[LIST=[FIRST=r, REST=?a], LAST=?c], QUE=?q] -> \\
    X[RELS=[LIST=?a, LAST=?b], QUE=?q] X[RELS=[LIST=?b, LAST=?c], QUE=[LIST=nil, LAST=nil]]
X[RELS=[LIST=[FIRST=w, REST=?t], LAST=?t], QUE=[LIST=nil, LAST=nil]] -> 'w'
"""


def hard_case(name: str) -> Path:
    return ROOT / "tests" / "cases" / f"{name}.ffddm"


def repeated_word(length: int) -> Case:
    return Case(" ".join("w" * length), str(catalan(length - 1)))


def with_places(start: str, places: int, hosts: int) -> Case:
    """Each place attaches to one of the hosts in the start, or to an earlier place."""
    return Case(start + " with the dog" * places, str(catalan(places + hosts - 1)))


class Packing(Section):
    title = "Packing in grammars shaped like HPSG's"

    def __init__(self, setting: Setting) -> None:
        self.runs, self.peer_runs = setting.short_runs, setting.runs
        short = repeated_word(5 if setting.quick else 8)
        shapes = [
            (hard_case("difference-list"), short),
            (hard_case("difference-list"), repeated_word(15)),
            (hard_case("tested-daughter"), with_places("kim saw the man", 12, 2)),
            (hard_case("shared-feature"), Case("a", "1")),
            *((example("hpsg"), with_places("the dog kim saw", places, 1))
              for places in (2, 5, 12, 25))]
        self.parsers = [(source.stem, Ffddm(setting, source, [case])) for source, case in shapes]
        for _, parser in self.parsers:
            parser.check()
        self.peer = Peer(setting, "NLTK",
                         nltk_command(setting.write("list.fcfg", [DIFFERENCE_LIST])), [short])
        self.peer.check()

    def measure(self) -> Result:
        ours, theirs = medians(self.peer_runs, self.parsers[0][1].steady_cpu,
                               self.peer.parse_seconds)
        seconds = medians(self.runs, *(parser.cpu for _, parser in self.parsers))
        table = [["grammar", "words", "parses", "edges", "time", "peak memory"]]
        for (name, parser), time in zip(self.parsers, seconds):
            [case] = parser.cases
            table.append([f"`{name}`", str(case.length), f"{int(case.count or 0):,}",
                          f"{parser.statistics()['edges']:,.0f}", duration(time),
                          megabytes(parser.peak())])
        return Result(
            f"Each row is a whole process, from source; median of {self.runs} runs. The first "
            "three grammars are in `tests/cases`. The example `hpsg` has type constraints, a "
            "meaning and gaps in difference lists, and daughters under `args`. On the first "
            f"row NLTK's `FeatureChartParser` takes {duration(theirs)}, and ffddm is "
            f"{times(theirs / ours)} as fast.", table)


class LargeHierarchy(Section):
    title = "A large hierarchy with large structures"

    def __init__(self, setting: Setting) -> None:
        self.runs = setting.runs
        self.types = 400 if setting.quick else 15_000
        source = setting.write("hierarchy.ffddm", hierarchy.grammar(self.types))
        binary = setting.new_path("hierarchy.lcgrb")
        self.command = setting.compile_command(source, binary)
        self.compile_peak = run_for_peak(self.command)[1]
        self.parsers = [Ffddm(setting, binary, [hierarchy.sentence(length)])
                        for length in ((3, 5) if setting.quick else (3, 10, 20))]
        self.work = [parser.statistics() for parser in self.parsers]

    def measure(self) -> Result:
        compiling, *seconds = medians(self.runs, lambda: run(self.command).cpu,
                                      *(parser.cpu for parser in self.parsers))
        return Result(
            f"A generated grammar with {self.types:,} types in one hierarchy, half of them with "
            f"constraints, in which each word has {hierarchy.NODES:,} nodes and every bracketing "
            f"is a parse. It compiles in {duration(compiling)} and {megabytes(self.compile_peak)}. "
            "No peer reads this grammar.",
            [["words", "unifications", "time", "peak memory", "cache afterwards"],
             *([str(parser.cases[0].length), f"{work['unifications']:,.0f}", duration(time),
                megabytes(parser.peak()), megabytes(work["cache_bytes"] / 2**20)]
               for parser, work, time in zip(self.parsers, self.work, seconds))])
