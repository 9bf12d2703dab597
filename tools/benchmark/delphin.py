"""The sections on the large DELPH-IN grammars: their results, and their speed beside PET's."""

import json
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .parsers import FINISHED, LIMIT
from .pet import Pet, counts_of, forest_seconds
from .process import Command, Failure, Run, medians, run, run_for_peak
from .report import Result, duration, megabytes, times
from .section import Section, Setting
from .suite import Case, check_counts, read_suite

ANSWERED = (*FINISHED, LIMIT)
QUICK_SENTENCES = 5
TRAINING_SENTENCES = 60
ZHONG_MODEL = "zhong.mem"


@dataclass(frozen=True)
class Source:
    name: str
    archive: str
    configuration: str
    top: str
    suites: Sequence[str]


ERG = Source("ERG 2007", "erg-2007", "ace/reference.tdl", "english.tdl", ["mrs", "csli", "hike"])
JACY = Source("Jacy 2006", "jacy-2006", "ace/reference.tdl", "japanese.tdl", ["mrs", "tanaka"])
OLD_ZHONG = Source("Zhong 2015", "zhong-2015", "cmn/zhs/ace/config.tdl", "", ["gold"])
ZHONG = Source("Zhong 2025", "zhong-2025", "cmn/zhs/ace/config.tdl", "cmn/zhs/zhs-gram.tdl",
               ["pet"])


class Grammar:
    def __init__(self, setting: Setting, source: Source) -> None:
        self.setting = setting
        self.source = source
        self.folder = setting.unpack(f"corpora/delphin/{source.archive}.tar.xz")
        self.binary = setting.compile(self.folder / source.configuration)
        self.most = QUICK_SENTENCES if setting.quick else None
        self.cases = {name: read_suite(self.folder / f"{name}.suite")[:self.most]
                      for name in source.suites}
        self.inputs = {name: setting.write_sentences(cases) for name, cases in self.cases.items()}

    def compile(self) -> float:
        return run(self.setting.compile_command(self.folder / self.source.configuration,
                                                self.binary)).cpu

    def command(self, sentences: Path, *options: str | Path) -> Command:
        return [self.setting.ffddm_parse, "-g", self.binary, "--input", sentences, *options]

    def count(self, sentences: Path) -> Run:
        return run(self.command(sentences, "--count"), allowed=ANSWERED)

    def best(self, sentences: Path, *options: str) -> Run:
        model = (self.folder / self.source.top).with_name(ZHONG_MODEL)
        return run(self.command(sentences, "--model", model, "--best", "1", *options),
                   allowed=ANSWERED)

    def agreeing(self, suite: str, counts: Sequence[str]) -> int:
        if len(counts) != len(self.cases[suite]):
            raise Failure(f"{len(counts)} counts came for the {self.source.name} suite {suite}")
        return sum(case.allows(count) for case, count in zip(self.cases[suite], counts))


def shape_of(derivation: str) -> str:
    """Its names and spans, without the numbers and the scores of nodes, and without its words."""
    bare = re.sub(r' \("(?:[^"\\]|\\.)*"\)', "", derivation.strip())
    return re.sub(r"\(\d+ (\S+) -?\d+\.\d+ ", r"(\1 ", bare)


class Agreement(Section):
    title = "The ERG, Jacy and Zhong"

    def __init__(self, setting: Setting) -> None:
        self.rows = [["grammar", "results", "sentences", "agree"]]
        for source in (ERG, JACY, OLD_ZHONG, ZHONG):
            grammar = Grammar(setting, source)
            for suite, sentences in grammar.inputs.items():
                lines = grammar.count(sentences).out.splitlines()
                self.add(source, f"counts of `{suite}`", len(lines),
                         grammar.agreeing(suite, [line.partition(":")[0] for line in lines]))
        self.compare_best(grammar)

    def add(self, source: Source, what: str, sentences: int, agreeing: int) -> None:
        self.rows.append([source.name, what, f"{sentences:,}", f"{agreeing:,}"])

    def compare_best(self, zhong: Grammar) -> None:
        lines = (zhong.folder / "best.jsonl").read_text("utf-8").splitlines()
        expected = [json.loads(line) for line in lines[:zhong.most]]
        sentences = zhong.setting.write("best.txt", (each["sentence"] for each in expected))
        out = zhong.best(sentences, "--format", "derivation", "--every-line").out
        trees = scores = 0
        # A blank line ends each sentence's trees.
        for best, tree in zip(expected, re.findall(r"(.+\n)?\n", out), strict=True):
            trees += shape_of(tree) in map(shape_of, [best["derivation"], *best["tied"]])
            scores += bool(tree) and abs(float(tree.split()[2]) - best["score"]) < 1e-5
        self.add(ZHONG, "best trees", len(expected), trees)
        self.add(ZHONG, "their scores", len(expected), scores)

    def measure(self) -> Result:
        return Result(
            "Each suite's counts are compared with those that PET or ACE gave. A best tree agrees "
            "if it is PET's or ties with it, and a score if it is the same to five decimals.",
            self.rows)


def checked(result: Run, cases: Sequence[Case], most: int = sys.maxsize) -> Run:
    """A run of PET, which was to unpack at most that many trees of a sentence."""
    expected = [Case(case.sentence, str(min(int(case.count or 1), most))) for case in cases]
    check_counts("PET", expected, "\n".join(counts_of(result, len(cases))))
    return result


class BesidePet(Section):
    title = "Large DELPH-IN grammars against PET"

    def __init__(self, setting: Setting) -> None:
        Pet.programs(setting)
        self.setting = setting
        grammars = [Grammar(setting, source) for source in (ERG, JACY, ZHONG)]
        self.pairs = [(each, Pet(setting, each.folder, each.source.top)) for each in grammars]
        erg, jacy, self.zhong = self.pairs
        self.counted = [(*erg, "csli"), (*erg, "hike"), (*jacy, "tanaka")]
        zhong, pet = self.zhong
        pet.train_quick_check(setting.write_sentences(zhong.cases["pet"][:TRAINING_SENTENCES]))

    def timed(self, work: str, ours: Callable[[], float], pets: Callable[[], float]) -> list[str]:
        own, other = medians(min(self.setting.runs, 3), ours, pets)
        return [work, duration(own), duration(other), times(other / own)]

    def counting(self, grammar: Grammar, pet: Pet, suite: str) -> list[str]:
        sentences = grammar.inputs[suite]

        def forests() -> float:
            return forest_seconds(checked(pet.count(sentences), grammar.cases[suite]))

        return self.timed(f"counting {grammar.source.name} `{suite}`",
                          lambda: grammar.count(sentences).cpu, forests)

    def best_trees(self, grammar: Grammar, pet: Pet) -> list[str]:
        sentences = grammar.inputs["pet"]

        def without_loading() -> float:
            result = checked(pet.best_with_mrs(sentences, ZHONG_MODEL), grammar.cases["pet"], 1)
            if "LTOP" not in result.err:
                raise Failure("PET gave no MRS")
            return result.cpu - pet.load()

        return self.timed(f"the best trees with their MRSs, {grammar.source.name}",
                          lambda: grammar.best(sentences, "--format", "mrs").cpu, without_loading)

    def starting(self, grammar: Grammar, pet: Pet) -> list[str]:
        cases = grammar.cases[grammar.source.suites[0]]
        first = self.setting.write_sentences([case for case in cases if case.count != "0"][:1])
        return self.timed(f"from the start to the first parse, {grammar.source.name}",
                          lambda: grammar.count(first).cpu, pet.load)

    def memory(self, grammar: Grammar, pet: Pet, suite: str) -> list[str]:
        sentences = grammar.inputs[suite]
        own = run_for_peak(grammar.command(sentences, "--count"), ANSWERED)[1]
        result, other = pet.peak(sentences)
        checked(result, grammar.cases[suite], 1)
        return [f"peak memory, {grammar.source.name} `{suite}`", megabytes(own), megabytes(other),
                times(other / own)]

    def rows(self) -> Iterator[list[str]]:
        yield ["work", "ffddm", "PET", "PET's over ours"]
        yield from (self.counting(*each) for each in self.counted)
        yield self.best_trees(*self.zhong)
        for grammar, pet in self.pairs:
            yield self.timed(f"compiling {grammar.source.name}", grammar.compile, pet.compile)
        yield from (self.starting(*each) for each in self.pairs)
        yield from (self.memory(*each) for each in (*self.counted, (*self.zhong, "pet")))

    def measure(self) -> Result:
        return Result(
            "CPU time with one thread, in the median of 3 runs that take turns. Ours is always "
            "that of a whole process, from the binary form unless it compiles. PET packs its "
            "forests, and has the quick checks that come with the ERG and Jacy, and for Zhong one "
            f"that it has trained on the first {TRAINING_SENTENCES} sentences. In counting, its "
            "time is that of its forests alone, without loading or unpacking. For the best trees "
            "its loading is taken off, and beside our first parse stands its loading alone. Its "
            "peak is that of a run that unpacks one tree of each sentence.",
            list(self.rows()))
