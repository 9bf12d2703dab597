"""The section on the built-in English grammar: how much real text it parses, and how fast."""

import random
from collections.abc import Sequence

from .parsers import FINISHED
from .process import Command, Failure, medians, run
from .report import Result, duration
from .section import Section, Setting
from .suite import read_suite

SHORTEST_SHUFFLED = 7
FIRST_SENTENCE = "The children wanted to book a flight to Nairobi."


def shuffled(sentences: Sequence[str]) -> list[str]:
    dice = random.Random(1)
    result = []
    for sentence in sentences:
        words = sentence.rstrip(".?!").split()
        order = list(words)
        while len(set(words)) > 1 and order == words:
            dice.shuffle(order)
        if len(words) >= SHORTEST_SHUFFLED:
            result.append(" ".join(order) + ".")
    return result


def share(verdicts: Sequence[bool]) -> str:
    return f"{sum(verdicts)} of {len(verdicts)} ({sum(verdicts) / len(verdicts):.0%})"


class English(Section):
    title = "The built-in English grammar on real text"

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        lines = setting.shared("corpora/english/brown.txt").read_text("utf-8").splitlines()
        self.text = [line for line in lines if line.strip()]
        self.pairs = read_suite(setting.shared("corpora/english/blimp.suite"))
        if self.parses([FIRST_SENTENCE]) != [True]:
            raise Failure(f"the English grammar does not parse: {FIRST_SENTENCE}")

    def command(self, sentences: Sequence[str], *options: str) -> Command:
        return [self.setting.ffddm_parse, *options,
                "--input", self.setting.write("sentences.txt", sentences)]

    def parses(self, sentences: Sequence[str]) -> list[bool]:
        lines = run(self.command(sentences, "--count"), allowed=FINISHED).out.splitlines()
        if len(lines) != len(sentences):
            raise Failure(f"{len(sentences)} English sentences gave {len(lines)} counts")
        return [not line.startswith("0:") for line in lines]

    def measure(self) -> Result:
        aside = self.text[1::2]
        verdicts = self.parses([case.sentence for case in self.pairs])
        right = [good and not bad for good, bad in zip(verdicts[::2], verdicts[1::2])]
        counting = self.command(self.text, "--count")
        ranking = self.command(self.text, "--best", "1", "--format", "brackets")
        first = self.command([FIRST_SENTENCE], "--best", "1")
        counted, ranked = medians(self.setting.runs,
                                  lambda: run(counting, allowed=FINISHED).cpu,
                                  lambda: run(ranking, allowed=FINISHED).cpu)
        [cold] = medians(self.setting.short_runs, lambda: run(first).wall)
        return Result(
            "The shared sentences of the Brown Corpus, which have up to 12 words, and the shared "
            "minimal pairs of BLiMP. Coverage is that of every second sentence and pair, which "
            "were kept aside while the grammar was written. The times are for all "
            f"{len(self.text):,} sentences in one process, with the near matches of guessed "
            "words. The first parse is timed by the clock, from the start of the process.",
            [["measure", "result"],
             ["sentences that parse", share(self.parses(aside))],
             [f"those of {SHORTEST_SHUFFLED} words or more that parse when shuffled",
              share(self.parses(shuffled(aside)))],
             ["pairs of which only the good sentence parses", share(right[1::2])],
             ["sentences counted in a second", f"{len(self.text) / counted:,.0f}"],
             ["best trees printed in a second", f"{len(self.text) / ranked:,.0f}"],
             ["the first parse, from a cold start", duration(cold)]])
