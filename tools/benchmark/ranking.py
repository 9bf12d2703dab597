"""The sections on weights: the best trees against the count, and against NLTK's ViterbiParser."""

import functools
import math
import random
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from .parsers import Ffddm, reported_seconds
from .process import Failure, Run, medians, run
from .report import Result, duration, times
from .section import Section, Setting, Skipped
from .suite import Case

PHRASES = [f"P{n}" for n in range(26)]
TAGS = [f"T{n}" for n in range(45)]


class BestTrees(Section):
    title = "The best trees against the count"

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.binary = setting.compile(setting.write("best.ffddm", [
            "(deftype sign cat) (defword a (x) (<x cat> = word))",
            *(f"(defrule {left}-{right} (x -> l r) :weight {weight} "
              f"(<x cat> = phrase <l cat> = {left} <r cat> = {right}))"
              for left, right, weight in (("word", "word", .9), ("word", "phrase", .7),
                                          ("phrase", "word", .5), ("phrase", "phrase", .3)))]))
        self.cases = [Case(" ".join("a" * n), str(math.comb(2 * n - 2, n - 1) // n))
                      for n in ((40, 60) if setting.quick else (40, 200))]
        self.counters = [Ffddm(setting, self.binary, [case]) for case in self.cases]
        for counter in self.counters:
            counter.check()

    def best(self, case: Case) -> float:
        result = run([self.setting.ffddm_parse, "-g", self.binary, "--best", "10", "--format",
                      "brackets", case.sentence])
        if len(result.out.splitlines()) != 10:
            raise Failure("ffddm-parse --best 10 did not give ten trees")
        return result.cpu

    def measure(self) -> Result:
        table = [["words", "parses", "counting", "the best ten", "which takes"]]
        for case, counter in zip(self.cases, self.counters):
            counting, best = medians(self.setting.short_runs, counter.cpu,
                                     functools.partial(self.best, case))
            table.append([str(len(case.sentence.split())), f"{float(case.count or 0):.1e}",
                          duration(counting), duration(best), times(best / counting)])
        return Result("One sentence in which any two neighbours make a phrase, with four weighted "
                      "rules. The best ten are written in brackets.", table)


class Treebank:
    """Flat random trees whose labels and words follow Zipf's law, and the grammar read off them."""

    def __init__(self, trees: int) -> None:
        self.dice = random.Random(0)
        self.counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self.sentences = [self.phrase(PHRASES[0], 0) for _ in range(trees)]

    def rank(self, size: int) -> int:
        return int(math.pow(size + 1, self.dice.random() ** 1.5)) - 1

    def phrase(self, label: str, depth: int) -> list[str]:
        [width] = self.dice.choices((1, 2, 3, 4, 5), (20, 45, 22, 9, 4))
        daughters = [PHRASES[self.rank(len(PHRASES))] if self.dice.random() < .75 - .11 * depth
                     else TAGS[self.rank(len(TAGS))] for _ in range(width)]
        self.counts[label][" ".join(daughters)] += 1
        return [word for each in daughters
                for word in (self.phrase(each, depth + 1) if each in PHRASES
                             else [self.word(each)])]

    def word(self, tag: str) -> str:
        """One in ten belongs to the next tag too."""
        word = f"w{TAGS.index(tag) + (self.dice.random() < .1)}_{self.rank(400)}"
        self.counts[tag][f"'{word}'"] += 1
        return word

    def productions(self) -> Iterator[str]:
        for label, sides in self.counts.items():
            for side, count in sides.items():
                yield f"{label} -> {side} [{count / sides.total():.12f}]"


class Viterbi(Section):
    title = "The likeliest tree against NLTK's ViterbiParser"

    def __init__(self, setting: Setting) -> None:
        self.package = setting.ffddm_parse.parents[1] / "python"
        if not any(self.package.glob("ffddm/_core*.so")):
            raise Skipped("it needs the Python package in the programs' build folder")
        treebank = Treebank(100 if setting.quick else 2500)
        productions = list(treebank.productions())
        self.size = len(productions)
        self.grammar = setting.write("treebank.pcfg", productions)
        self.lengths = (4, 6) if setting.quick else (6, 8, 10)
        self.sentences = setting.write("sentences.txt", (
            next(" ".join(each) for each in treebank.sentences if len(each) == length)
            for length in self.lengths))
        self.runs = setting.runs
        self.theirs = self.parse("nltk")
        self.ours()

    def parse(self, package: str) -> Run:
        return run(["env", f"PYTHONPATH={self.package}", sys.executable, "-B", "-P",
                    Path(__file__).with_name("viterbi_peers.py"), package, self.grammar],
                   self.sentences)

    def ours(self) -> Run:
        result = self.parse("ffddm")
        if result.out != self.theirs.out:
            raise Failure("the trees or their probabilities are not NLTK's")
        return result

    def measure(self) -> Result:
        runs = sorted((self.ours() for _ in range(self.runs)),
                      key=functools.partial(reported_seconds, "parse"))
        theirs, ours = (reported_seconds("parse", each)
                        for each in (self.theirs, runs[len(runs) // 2]))
        return Result(
            f"A grammar of {self.size:,} productions, read off a generated treebank, and "
            f"{len(self.lengths)} of its sentences, "
            f"of {self.lengths[0]} to {self.lengths[-1]} words. "
            "Both parsers are called from Python, and give the same trees and probabilities to the "
            "last digit. NLTK runs once. Making our parser from the `nltk.PCFG` takes "
            f"{duration(reported_seconds('load', runs[0]))} more, once.",
            [["parser", "time", "ffddm's speed"], ["`nltk.ViterbiParser`", duration(theirs), ""],
             ["`ffddm.nltk.ViterbiParser`", duration(ours), times(theirs / ours)]])
