"""The sections on words: lexical rules against listed forms, and patterns against listed words."""

import itertools
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .parsers import Ffddm
from .process import MB, medians
from .report import Result, duration, megabytes, times
from .section import Section, Setting
from .suite import Case

SYNTAX = """
(deftype sign cat stage lemma form)
(deftype form num s1 s2 s3 s4 s5 s6 s7 s8 s9)
(defstart (s) (<s cat> = s))
(defrule clause (s -> np vp) (<s cat> = s <np cat> = np <vp cat> = vp
  <np form num> = <vp form num>))
(defrule object (vp -> v np) (<vp cat> = vp <v> = [cat: v stage: word] <np cat> = np
  <vp form> = <v form>))
(defrule phrase (np -> "the" n) (<np cat> = np <n> = [cat: n stage: word] <np form> = <n form>))
(defrule noun-pp (np -> np1 "of" np2) (<np cat> = np <np1> = <np> <np2 cat> = np))
"""
# With a subject, a verb and an object, and each further noun after "of".
COUNTS = ("1", "1", "2", "5")
BACK, FRONT = "ao", "ei"
CONSONANTS = "bdgkmnprst"


@dataclass(frozen=True)
class Language:
    """Each word has a number, then some slots that are empty or have one suffix of two shapes."""

    name: str
    stems: int
    slots: int

    def features(self) -> list[str]:
        return ["num", *(f"s{slot}" for slot in range(1, self.slots))]

    @staticmethod
    def stem(number: int) -> str:
        vowels = (BACK, FRONT)[number % 2]
        return "".join(CONSONANTS[int(digit)] + vowels[place % 2]
                       for place, digit in enumerate(f"{number + 100}"))

    @staticmethod
    def suffix(slot: int, vowel: str) -> str:
        return "lcfhjqvwxz"[slot] + ("a" if vowel in BACK else "e")

    def spell(self, number: int, filled: Sequence[bool]) -> str:
        stem = self.stem(number)
        return stem + "".join(self.suffix(slot, stem[-1]) for slot, on in enumerate(filled) if on)

    def entry(self, number: int) -> str:
        return f"cat: {'v' if number % 5 == 0 else 'n'} lemma: {self.stem(number)}"

    def with_rules(self) -> Iterator[str]:
        yield f'{SYNTAX}(defletters back "{BACK}") (defletters front "{FRONT}")'
        for slot, feature in enumerate(self.features()):
            pairs = (f'("{{back}}" "{{back}}{self.suffix(slot, "a")}") '
                     f'("{{front}}" "{{front}}{self.suffix(slot, "e")}")')
            after = "word" if slot == self.slots - 1 else slot + 1
            for value, option in (("no", ""), ("yes", f":suffix ({pairs})")):
                yield (f"(deflexrule {feature}-{value} (w -> x) {option} "
                       f"(<x> = [stage: {slot} cat: ?c lemma: ?l form: ?f] "
                       f"<?f {feature}> = {value} "
                       f"<w> = [stage: {after} cat: ?c lemma: ?l form: ?f]))")
        for number in range(self.stems):
            yield f"(defword {self.stem(number)} (w) (<w> = [stage: 0 {self.entry(number)}]))"

    def listed(self) -> Iterator[str]:
        yield SYNTAX
        for number in range(self.stems):
            for filled in itertools.product((False, True), repeat=self.slots):
                form = " ".join(f"{feature}: {'yes' if on else 'no'}"
                                for feature, on in zip(self.features(), filled))
                yield (f"(defword {self.spell(number, filled)} (w) "
                       f"(<w> = [stage: word {self.entry(number)} form: [{form}]]))")

    def text(self, length: int) -> list[Case]:
        """Stems follow Zipf's law. A slot after the number is filled in one word of four."""
        dice = random.Random(0)
        ranks = {is_verb: [n for n in range(self.stems) if (n % 5 == 0) == is_verb]
                 for is_verb in (False, True)}
        weights = {is_verb: list(itertools.accumulate(1 / (r + 1) for r in range(len(stems))))
                   for is_verb, stems in ranks.items()}

        def word(is_verb: bool, plural: bool) -> str:
            [number] = dice.choices(ranks[is_verb], cum_weights=weights[is_verb])
            others = [dice.random() < .25 for _ in range(1, self.slots)]
            return self.spell(number, [plural, *others])

        cases = []
        for _ in range(length):
            plural, agrees, more = dice.random() < .3, dice.random() < .9, dice.randrange(4)
            objects = " of ".join(f"the {word(False, dice.random() < .3)}" for _ in range(more + 1))
            cases.append(Case(f"the {word(False, plural)} {word(True, plural == agrees)} {objects}",
                              COUNTS[more] if agrees else "0"))
        return cases


class LexicalRules(Section):
    title = "Lexical rules against listed forms"

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        scale = 20 if setting.quick else 1
        self.length = 100_000 // scale
        self.rivals = []
        for language in (Language("2 forms", 20_000 // scale, 1),
                         Language("8 forms", 10_000 // scale, 3),
                         Language("1,024 forms", 200 // scale, 10)):
            cases = language.text(self.length)
            binaries = [setting.compile(setting.write("words.ffddm", lines))
                        for lines in (language.with_rules(), language.listed())]
            parsers = [Ffddm(setting, binary, cases) for binary in binaries]
            for parser in parsers:
                parser.check()
            self.rivals.append((language, binaries, parsers))

    def measure(self) -> Result:
        table = [["a stem has", "stems", "with rules", "listed", "speed with rules",
                  "size with rules", "size listed"]]
        for language, binaries, parsers in self.rivals:
            ruled, listed = medians(self.setting.runs, *(parser.cpu for parser in parsers))
            table.append([language.name, f"{language.stems:,}", duration(ruled), duration(listed),
                          times(listed / ruled),
                          *(megabytes(binary.stat().st_size / MB) for binary in binaries)])
        return Result(
            f"Counting {self.length:,} generated sentences of 5 to 14 words, whose stems follow "
            "Zipf's law. A word has one, three or ten optional suffixes with vowel harmony, and "
            "each is a lexical rule, as is its absence. The sizes are those of the binary files.",
            table)


class Numbers(Section):
    title = "Numbers by pattern"

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.length = 2_000 if setting.quick else 100_000
        binary = setting.compile(setting.write("numbers.ffddm", [
            *Language("", 10, 1).with_rules(),
            '(deftoken "[0-9]+" (n) (<n> = [cat: n stage: word lemma: ?form form: [num: no]]))']))
        self.parsers = {
            name: Ffddm(setting, binary, [
                Case(f"the {n % kinds} {Language.stem(0)} the {Language.stem(1)}", "1")
                for n in range(self.length)])
            for name, kinds in (("all the same", 1), ("all different", self.length))}
        for parser in self.parsers.values():
            parser.check()

    def measure(self) -> Result:
        seconds = medians(self.setting.runs, *(parser.cpu for parser in self.parsers.values()))
        table = [["the numbers are", "time", "unifications in all"]]
        for (name, parser), time in zip(self.parsers.items(), seconds):
            table.append([name, duration(time), f"{parser.statistics()['unifications']:,.0f}"])
        return Result(f"Counting {self.length:,} sentences of 5 words, of which one is a number "
                      "that a `deftoken` puts into its meaning.", table)
