"""The papers' experiments: constraint projection (CP) against constraint unification (CU), and
against the same grammar with its disjunctions expanded. All three run on the same chart.

Each disjunct of an expanded grammar is a parse of its own, so its counts are larger by design. It
must accept the same sentences.
"""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .generated import catalan
from .parsers import LIMIT, Ffddm
from .process import Failure, medians, run
from .report import Curves, Result, duration, megabytes, times
from .section import ROOT, Section, Setting
from .suite import Case, read_suite

EXPAND = "--expand-disjunctions"
ALONE = ("Each sentence has a process to itself, and so an empty cache, and is timed with loading "
         "apart.")
# A binary file's solved steps are CP's, so a comparison with CU must do without them.
TEXT = "lcgr"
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


def with_finite_select(setting: Setting, german: Path) -> Path:
    """Recursion cannot be expanded, and no verb of this grammar has more than three arguments."""
    lines = german.read_text("utf-8").splitlines()
    [recursive] = [line for line in lines if line.endswith("(select <x> ?t ?u))")]
    lines[lines.index(recursive)] = "".join(
        f"(defddmacro select (x l r) (<l> = (list {before} <x> | ?t) <r> = (list {before} | ?t)))"
        for before in ("?a", "?a ?b"))
    words = german.with_name("german-words.ffddm")
    lines[lines.index(f'(include "{words.name}")')] = words.read_text("utf-8")
    return setting.write(german.name, lines)


class Examples(Section):
    title = "The example grammars against their expanded forms"

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.sample = 200 if setting.quick else 20_000
        self.rows: list[tuple[str, int, Ffddm, Ffddm]] = []
        self.sizes: list[str] = []
        for name in ("English", "Japanese"):
            source = example(name.lower())
            forms = self.compile(name, source, source)
            self.add(f"{name} suite", setting.short_runs, *forms,
                     read_suite(source.with_suffix(".suite")))
            self.add_sample(name, source, *forms)
        german = ROOT / "tests" / "cases" / "german.ffddm"
        self.add_sample("German", german,
                        *self.compile("German", german, with_finite_select(setting, german)))

    def compile(self, name: str, source: Path, to_expand: Path) -> tuple[Path, Path]:
        forms = self.setting.compile(source), self.setting.compile(to_expand, EXPAND)
        kept, expanded = (megabytes(form.stat().st_size / 2**20) for form in forms)
        self.sizes.append(f"{kept} and {expanded} for {name}")
        return forms

    def add_sample(self, name: str, source: Path, kept: Path, expanded: Path) -> None:
        sample = run([self.setting.ffddmc, "generate", source, "--random", str(self.sample)])
        self.add(f"{name} sample", 2 * self.setting.runs + 1, kept, expanded,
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
            f"runs), and {self.sample:,} different sentences from `ffddmc generate --random` "
            f"(median of {2 * self.setting.runs + 1}). The expanded form comes from `{EXPAND}`. "
            "Each of its disjuncts is a parse of its own, so it is checked to accept the same "
            "sentences. The German grammar is in `tests/cases`; to be expanded, its recursive "
            "`select` is written out for three arguments. The kept and the expanded files take "
            f"{', '.join(self.sizes)}.", table)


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
        text = setting.compile(source, suffix=TEXT)
        self.trials = {sentence: [try_alone(setting, text, cases[sentence], "cu"),
                                  try_alone(setting, text, cases[sentence]),
                                  try_alone(setting, expanded, cases[sentence].without_number()),
                                  try_alone(setting, kept, cases[sentence])]
                       for sentence in self.PAPER}

    def measure(self) -> Result:
        table = [["sentence", "text: CU", "CP", "binary: expanded", "CP",
                  "the paper: Prolog / CU / CP (s)", "unifications / edges, in the same order"]]
        for sentence, trials in self.trials.items():
            time_trials(self.setting, trials)
            table.append([sentence, *(trial.time for trial in trials), self.PAPER[sentence],
                          "; ".join(trial.work for trial in trials)])
        return Result(
            "The English example grammar. CU and CP are compared on the text form, since only CP "
            "can use the steps that a binary file has solved. "
            f"{trial_method(self.setting)} {WORK} The paper's Table 1 "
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
        compiled = self.setting.new_path(f"disjunctions.{TEXT}")
        command = self.setting.compile_command(source, compiled, *([EXPAND] if is_expanded else []))
        if run(command, allowed=(0, LIMIT)).status == LIMIT:
            return Trial(None, "refused")
        if not all(row[self.METHODS.index(method)].parser for row in self.trials.values()):
            return Trial(None, "not run")
        case = Case("open open open", str(2 * 2**n if is_expanded else 2))
        return try_alone(self.setting, compiled, case, "cu" if method == "CU" else "cp")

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
            "Three words that must agree, each with n two-way disjunctions over pairs of features, "
            "from the text form, in which nothing is solved ahead. "
            f"{trial_method(self.setting)} A method that reached it is not run on more; "
            "\"refused\" is the compiler's answer to too large an expansion.",
            table,
            chart=Curves("Independent disjunctions", "disjunctions in each word", "CPU seconds",
                         points))


class Chains(Section):
    title = "CU against CP where daughters leave disjunctions behind"

    GRAMMAR = """
        (deftype sign left right)
        (defrule join (m -> a b) (<m left> = <a left> <a right> = <b left> <m right> = <b right>))
        (defword link (w)
          (or (<w left> = p <w right> = p) (<w left> = p <w right> = q)
              (<w left> = q <w right> = r) (<w left> = r <w right> = p)))"""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        grammar = setting.compile(setting.write("chains.ffddm", [self.GRAMMAR]), suffix=TEXT)
        self.trials: dict[int, list[Trial]] = {}
        has_stopped = False
        for n in (2, 4, 6) if setting.quick else (2, 4, 6, 8, 10, 12, 16, 40):
            case = Case(" ".join(["link"] * n), str(catalan(n - 1)))
            cu = Trial(None, "not run") if has_stopped else try_alone(setting, grammar, case, "cu")
            has_stopped = not cu.parser
            self.trials[n] = [cu, try_alone(setting, grammar, case)]

    def measure(self) -> Result:
        table = [["words", "CU", "CP", "CU takes", "unifications / edges: CU", "CP"]]
        for n, (cu, cp) in self.trials.items():
            time_trials(self.setting, [cu, cp])
            table.append([str(n), cu.time, cp.time,
                          times(cu.seconds / cp.seconds) if cu.parser else "", cu.work, cp.work])
        return Result(
            "Each word relates a left value to a right one in four ways, and a rule joins two "
            "phrases whose inner values agree. The mother needs only the outer two. Every "
            "bracketing is a parse, and the grammar is in the text form. "
            f"{trial_method(self.setting)}", table)
