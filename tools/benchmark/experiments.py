"""The papers' experiments: constraint projection (CP) against constraint unification (CU), and
against the same grammar with its disjunctions expanded. All three run on the same chart.

Each disjunct of an expanded grammar is a parse of its own, so its counts are larger by design. It
must accept the same sentences.
"""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .parsers import LIMIT, Ffddm
from .process import Failure, medians, run
from .report import Curves, Result, duration, times
from .section import ROOT, Section, Setting
from .suite import Case, read_suite

EXPAND = "--expand-disjunctions"
ALONE = ("Each sentence has a process to itself, and so an empty cache, and is timed with loading "
         "apart.")
WORK = "Unifications and edges do not depend on the machine."


def example(name: str) -> Path:
    return ROOT / "examples" / name / f"{name}.ffddm"


def time_limit(setting: Setting) -> int:
    return 1 if setting.quick else 10


def work_done(work: dict[str, float]) -> str:
    return f"{work['unifications']:,.0f} / {work['edges']:,.0f}"


@dataclass
class Trial:
    """One sentence under one method."""

    parser: Ffddm | None
    outcome: str = ""  # Why there is no parser to time.
    work: str = ""
    first_seconds: float = 0
    seconds: float = 0

    @property
    def time(self) -> str:
        return duration(self.seconds) if self.parser else self.outcome


def try_alone(setting: Setting, grammar: Path, case: Case, solver: str = "cp") -> Trial:
    limit = time_limit(setting)
    if not Ffddm(setting, grammar, [case], "--solver", solver, "--timeout",
                 str(limit)).check_within_limits():
        return Trial(None, "limit")
    parser = Ffddm(setting, grammar, [case], "--solver", solver)
    work = parser.statistics()
    return Trial(parser, work=work_done(work), first_seconds=work["parse_seconds"])


def time_trials(setting: Setting, trials: Sequence[Trial]) -> None:
    timed = [(trial, trial.parser) for trial in trials if trial.parser]
    is_short = sum(trial.first_seconds for trial in trials) < 0.1
    runs = setting.short_runs if is_short else setting.runs
    seconds = medians(runs, *(parser.parse_seconds for _, parser in timed))
    for (trial, _), median in zip(timed, seconds):
        trial.seconds = median


def trial_method(setting: Setting) -> str:
    return (f"{ALONE} Median of {setting.short_runs} runs, or of {setting.runs} where a row takes "
            f"over 0.1 s; \"limit\" is {time_limit(setting)} s or the default memory limit.")


class Examples(Section):
    title = "The example grammars against their expanded forms"

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.sample = 200 if setting.quick else 20_000
        self.rows: list[tuple[str, int, Ffddm, Ffddm]] = []
        for name in ("English", "Japanese"):
            source = example(name.lower())
            forms = setting.compile(source), setting.compile(source, EXPAND)
            self.add(f"{name} suite", setting.short_runs, *forms,
                     read_suite(source.with_suffix(".suite")))
            sample = run([setting.ffddmc, "generate", source, "--random", str(self.sample)])
            self.add(f"{name} sample", setting.runs, *forms,
                     [Case(sentence, None) for sentence in sample.out.splitlines()])

    def add(self, name: str, runs: int, kept: Path, expanded: Path, cases: list[Case]) -> None:
        parsers = (Ffddm(self.setting, kept, cases),
                   Ffddm(self.setting, expanded, [case.without_number() for case in cases]))
        for parser in parsers:
            parser.check()
        self.rows.append((name, runs, *parsers))

    def measure(self) -> Result:
        table = [["work", "sentences", "kept", "expanded", "speed against expanded",
                  "unifications / edges: kept", "expanded"]]
        for name, runs, kept, expanded in self.rows:
            seconds = medians(runs, kept.cpu, expanded.cpu)
            table.append([name, f"{len(kept.cases):,}", *map(duration, seconds),
                          times(seconds[1] / seconds[0]),
                          *(work_done(parser.statistics()) for parser in (kept, expanded))])
        return Result(
            f"Each grammar's whole suite in one process (median of {self.setting.short_runs} "
            f"runs), and {self.sample:,} different sentences from `ffddmc generate --random`. The "
            f"expanded form comes from `{EXPAND}`. Each of its disjuncts is a parse of its own, so "
            "it is checked to accept the same sentences.", table)


class Table1(Section):
    title = "Expanded, CU and CP on the sentences of Nakano (1991)"

    # CPU seconds in the paper's Table 1, for its three parsers: Prolog, CU and CP.
    PAPER = {
        "He wanted to be a doctor.": "3.88 / 6.88 / 5.64",
        "You were a doctor when you were young.": "29.84 / 19.54 / 12.49",
        "I saw a man with a telescope on the hill.": "out of memory / 245.34 / 17.32",
        "He wanted to be a doctor when he was a student.": "65.27 / 19.34 / 14.66",
    }

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        source = example("english")
        cases = {case.sentence: case for case in read_suite(source.with_suffix(".suite"))}
        if missing := self.PAPER.keys() - cases.keys():
            raise Failure(f"the English suite has no count for {sorted(missing)}")
        kept, expanded = setting.compile(source), setting.compile(source, EXPAND)
        self.trials = {sentence: [try_alone(setting, expanded, cases[sentence].without_number()),
                                  try_alone(setting, kept, cases[sentence], "cu"),
                                  try_alone(setting, kept, cases[sentence])]
                       for sentence in self.PAPER}

    def measure(self) -> Result:
        table = [["sentence", "expanded", "CU", "CP", "the paper: Prolog / CU / CP (s)",
                  "unifications / edges: expanded", "CU", "CP"]]
        for sentence, trials in self.trials.items():
            time_trials(self.setting, trials)
            table.append([sentence, *(trial.time for trial in trials), self.PAPER[sentence],
                          *(trial.work for trial in trials)])
        return Result(
            f"The English example grammar. {trial_method(self.setting)} {WORK} The paper's Table 1 "
            "is for its own grammar, in Lisp on a SPARCstation 1; our expanded form stands for its "
            "Prolog parser.", table)


class Japanese(Section):
    title = "Unexpanded against expanded on Japanese sentences"

    def __init__(self, setting: Setting) -> None:
        self.runs = setting.short_runs
        source = example("japanese")
        kept, expanded = setting.compile(source), setting.compile(source, EXPAND)
        self.parsers = [(Ffddm(setting, kept, [case]),
                         Ffddm(setting, expanded, [case.without_number()]))
                        for case in read_suite(source.with_name("experiment.suite"))]
        self.work = [[work_done(parser.statistics()) for parser in pair] for pair in self.parsers]

    def measure(self) -> Result:
        table = [["sentence", "words", "unexpanded", "expanded", "share",
                  "unifications / edges: unexpanded", "expanded"]]
        shares = []
        for (kept, expanded), work in zip(self.parsers, self.work):
            seconds = medians(self.runs, kept.parse_seconds, expanded.parse_seconds)
            shares.append(seconds[0] / seconds[1])
            [case] = kept.cases
            table.append([case.sentence, str(case.length), *map(duration, seconds),
                          f"{shares[-1]:.0%}", *work])
        figure = f"{min(shares):.0%} to {max(shares):.0%}, median {statistics.median(shares):.0%}"
        return Result(
            f"The Japanese example grammar. {ALONE} Median of {self.runs} runs. {WORK} The share "
            f"is the unexpanded time over the expanded: {figure}. Nakano and Shimazu report 43% to "
            "72% for their own grammar on 21 sentences of 5 to 16 words.",
            table)


def independent_disjunctions(n: int) -> list[str]:
    """Each disjunction ties two features together, so that it is no mere set of atoms."""
    return [
        "(deftype word " + " ".join(f"f{i} g{i}" for i in range(n)) + ")",
        "(defrule agree (mother -> left right) (<mother> = <left> <left> = <right>))",
        "(defword open (w)",
        *(f"  (or (<w f{i}> = a <w g{i}> = b) (<w f{i}> = b <w g{i}> = a))" for i in range(n)),
        ")",
    ]


class Disjunctions(Section):
    title = "Time against the number of independent disjunctions"
    METHODS = ("expanded", "CU", "CP")

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.trials: dict[int, list[Trial]] = {}
        for n in (1, 4, 8, 60) if setting.quick else (1, 2, 4, 6, 8, 10, 12, 14, 16, 20, 30, 60):
            source = setting.write("disjunctions.ffddm", independent_disjunctions(n))
            self.trials[n] = [self.attempt(method, source, n) for method in self.METHODS]

    def attempt(self, method: str, source: Path, n: int) -> Trial:
        """Three words have two bracketings, and when expanded each has 2^n ways to agree."""
        is_expanded = method == "expanded"
        binary = self.setting.new_path("disjunctions.lcgrb")
        command = self.setting.compile_command(source, binary, *([EXPAND] if is_expanded else []))
        if run(command, allowed=(0, LIMIT)).status == LIMIT:
            return Trial(None, "refused")
        if not all(row[self.METHODS.index(method)].parser for row in self.trials.values()):
            return Trial(None, "not run")
        case = Case("open open open", str(2 * 2**n if is_expanded else 2))
        return try_alone(self.setting, binary, case, "cu" if method == "CU" else "cp")

    def measure(self) -> Result:
        table = [["disjunctions", *self.METHODS, "unifications / edges: expanded", "CU", "CP"]]
        points: dict[str, list[tuple[float, float]]] = {}
        for n, trials in self.trials.items():
            time_trials(self.setting, trials)
            table.append([str(n), *(trial.time for trial in trials),
                          *(trial.work for trial in trials)])
            for method, trial in reversed(list(zip(self.METHODS, trials))):
                if trial.parser:
                    points.setdefault(method, []).append((n, trial.seconds))
        return Result(
            "Three words that must agree, each with n two-way disjunctions over pairs of features. "
            f"{trial_method(self.setting)} A method that reached it is not run on more; "
            "\"refused\" is the compiler's answer to too large an expansion.",
            table,
            chart=Curves("Independent disjunctions", "disjunctions in each word", "CPU seconds",
                         points))
