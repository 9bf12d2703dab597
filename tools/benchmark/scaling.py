"""The sections on how the cost changes with the lexicon, the threads and the sentence's length."""

import math
import os
import random
import statistics

from . import generated
from .corpora import ALVEY
from .parsers import Ffddm
from .process import medians, run_for_peak
from .report import Curves, Result, duration, megabytes, number, times
from .section import Section, Setting, Skipped
from .suite import Case, read_suite


class Lexicon:
    def __init__(self, setting: Setting, entries: int) -> None:
        self.entries = entries
        self.source = setting.write("lexicon.ffddm", generated.grammar(entries))
        binary = setting.new_path("lexicon.lcgrb")
        self._command = setting.compile_command(self.source, binary)
        self._parser = Ffddm(setting, binary, list(generated.sentences(entries, 1000)))
        self.peak = 0.0

    def compile(self) -> float:
        result, peak = run_for_peak(self._command)
        self._parser.check()
        self.peak = max(self.peak, peak)
        return result.cpu

    def row(self, seconds: float) -> list[str]:
        return [f"{self.entries:,}", megabytes(self.source.stat().st_size / 2**20),
                duration(seconds), megabytes(self.peak), number(self.entries / seconds)]


class LargeLexicons(Section):
    title = "Compiling large lexicons"

    def __init__(self, setting: Setting) -> None:
        entries = 2_000 if setting.quick else 100_000
        self.runs = setting.runs
        self.small = Lexicon(setting, entries)
        self.large = Lexicon(setting, 10 * entries)
        self.small.compile()

    def measure(self) -> Result:
        before = [self.small.compile() for _ in range(self.runs // 2)]
        large = self.large.compile()
        after = [self.small.compile() for _ in range(self.runs - len(before))]
        small = statistics.median(before + after)
        return Result(
            "Generated entries of eight kinds, with paths, matrices, macros and disjunctions, each "
            "with its own lemma, compiled to the binary form and checked on 1,000 sentences. The "
            "larger lexicon is compiled once, amid the runs of the smaller.",
            [["entries", "source", "time", "peak memory", "entries a second"],
             self.small.row(small), self.large.row(large)])


class Jobs(Section):
    title = "Two threads"

    def __init__(self, setting: Setting) -> None:
        if len(os.sched_getaffinity(0)) < 2:
            raise Skipped("it needs two cores")
        self.runs = setting.runs
        self.method = ("Wall time of the whole process, so the machine must be idle. The generated "
                       "sentences keep making new categories, and so keep the solver busy.")
        entries, sentences, repeats = (2_000, 2_000, 2) if setting.quick else (20_000, 100_000, 200)
        corpora = {"generated": (setting.write("generated.ffddm", generated.grammar(entries)),
                                 list(generated.sentences(entries, sentences)))}
        try:
            cases = read_suite(setting.shared(f"{ALVEY}.suite")) * repeats
            random.Random(0).shuffle(cases)
            corpora["Alvey"] = (setting.shared(f"{ALVEY}.ffddm"), cases)
            self.method += (f" Alvey's are its suite {repeats} times over, shuffled, so nearly all "
                            "their unifications come from the cache.")
        except Skipped as skipped:
            self.method += f" Alvey is skipped: {skipped}."
        self.parsers = {}
        for name, (source, cases) in corpora.items():
            binary = setting.compile(source)
            one, two = (Ffddm(setting, binary, cases, "--jobs", jobs) for jobs in "12")
            one.check()
            two.check()
            self.parsers[name] = (one, two)

    def measure(self) -> Result:
        table = [["corpus", "sentences", "`--jobs 1`", "`--jobs 2`", "speed-up"]]
        for name, (one, two) in self.parsers.items():
            alone, both = medians(self.runs, one.wall, two.wall)
            table.append([name, f"{len(one.cases):,}", duration(alone), duration(both),
                          times(alone / both)])
        return Result(self.method, table)


class Growth(Section):
    title = "Growth with sentence length"
    LENGTHS = (20, 40, 80, 160)

    def __init__(self, setting: Setting) -> None:
        self.runs = setting.short_runs
        binary = setting.compile(
            setting.write("pairs.ffddm", ["(defrule pair (x -> left right)) (defword a (x))"]))
        self.parsers = [
            Ffddm(setting, binary, [Case(" ".join("a" * n), str(generated.catalan(n - 1)))])
            for n in self.LENGTHS]
        self.links = [parser.statistics()["links"] for parser in self.parsers]

    def measure(self) -> Result:
        seconds = medians(self.runs, *(parser.parse_seconds for parser in self.parsers))
        ratios = [after / before for before, after in zip(seconds, seconds[1:])]
        steps = [["", ""], *([times(ratio), f"{math.log2(ratio):.2f}"] for ratio in ratios)]
        first, last = self.LENGTHS[0], self.LENGTHS[-1]
        return Result(
            "Parsing n words under `x -> x x` and counting their Catalan(n - 1) trees exactly, "
            f"loading apart; median of {self.runs} runs. Cubic growth is 8× for each doubling. The "
            "time includes arithmetic on counts whose digits grow with n.",
            [["words", "links", "time", "against half the length", "exponent"],
             *([str(n), f"{links:,.0f}", duration(time), *step]
               for n, links, time, step in zip(self.LENGTHS, self.links, seconds, steps))],
            Curves("Fully ambiguous sentences", "words", "CPU seconds",
                   {"ffddm": list(zip(self.LENGTHS, seconds)),
                    "cubic": [(first, seconds[0]), (last, seconds[0] * (last / first)**3)]}))
