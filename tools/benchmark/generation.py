"""The sections on generation: sentences that come back from their meanings, and how fast."""

import itertools
import json
import re
import statistics
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .mrs import Mrs
from .process import Failure
from .report import Result, duration
from .section import ROOT, Section, Setting, Skipped
from .suite import read_suite

MOST_SENTENCES = 1000
CHECKED_SENTENCES = 3
SECONDS = 10
ADJECTIVES = "big old red small new young tall cold".split()
MODIFIERS = """
(deftype sign cat index RELS) (deftype list LIST LAST) (deftype relation PRED ARG0)
(defsetting mrs.rels RELS LIST)
(defstart (s) (<s cat> = n))
(defddmacro word (w cat pred) (<w> = [sign cat: <cat> index: ?x
  RELS: [LIST: (list [PRED: <pred> ARG0: ?x] | ?end) LAST: ?end]]))
(defrule modify (n -> a head) (<a> = [sign cat: a index: ?x RELS: [LIST: ?all LAST: ?rest]])
  (<head> = [sign cat: n index: ?x RELS: [LIST: ?rest LAST: ?end]])
  (<n> = [sign cat: n index: ?x RELS: [LIST: ?all LAST: ?end]]))
(defword cat (n) (word <n> n cat))
""" + f"(defword ({' '.join(ADJECTIVES)}) (a) (word <a> a ?spelling))"


@dataclass(frozen=True)
class Trip:
    sentence: str
    is_back: bool
    seconds: float | None  # To the first sentence, if there is one.


def import_package(setting: Setting) -> Any:
    sys.path.insert(0, str(setting.ffddm_parse.parents[1] / "python"))
    try:
        return __import__("ffddm")
    except ImportError:
        raise Skipped("it needs the Python package, built beside the programs") from None


def letters(text: str) -> str:
    """Generation puts a space between all tokens, and writes no capital or final stop."""
    return "".join(text.casefold().split()).rstrip(".?!")


def value_of(tree: Any) -> str:
    """The root's `sem` as JSON, with what it shares with the rest written out in it."""
    def walk(value: Any) -> Iterator[Any]:
        yield value
        for part in value.values() if isinstance(value, dict) else \
                value if isinstance(value, list) else ():
            yield from walk(part)

    def written(value: Any) -> Any:
        if isinstance(value, dict) and value.keys() in ({"ref"}, {"tag", "value"}):
            tag = value.get("ref", value.get("tag"))
            if tag in numbers:
                return {"ref": numbers[tag]}
            numbers[tag] = len(numbers) + 1
            return {"tag": numbers[tag], "value": written(tagged[tag])}
        if isinstance(value, dict):
            return {key: written(part) for key, part in value.items()}
        return list(map(written, value)) if isinstance(value, list) else value

    root = tree.to_dict()["value"]
    tagged = {part["tag"]: part["value"] for part in walk(root)
              if isinstance(part, dict) and part.keys() == {"tag", "value"}}
    numbers: dict[int, int] = {}
    return json.dumps(written(root.get("value", root)["features"].get("sem")))


def plain(meaning: str) -> Any:
    """Without the tags that nothing refers to, and the features that then say nothing."""
    used = list(dict.fromkeys(map(int, re.findall(r'\{"ref": (\d+)\}', meaning))))

    def simplified(part: dict[str, Any]) -> Any:
        if part.keys() == {"tag", "value"}:
            return (used.index(part["tag"]), part["value"]) if part["tag"] in used \
                else part["value"]
        if part.keys() == {"ref"}:
            return used.index(part["ref"])
        return {key: value for key, value in part.items() if value is not None}

    return json.loads(meaning, object_hook=simplified)


def has_meaning(tree: Any, meaning: str) -> bool:
    if tree.mrs:
        return Mrs(tree.mrs) == Mrs(meaning)
    return bool(plain(value_of(tree)) == plain(meaning))


class RoundTrips:
    def __init__(self, package: Any, grammar: Path) -> None:
        loaded = package.Grammar.load(grammar)
        self.limit = package.LimitError
        self.parser = package.Parser(loaded)
        self.generator = package.Generator(loaded, timeout=SECONDS)

    def take(self, sentence: str) -> Trip | None:
        """From the meaning of the best tree. Nothing if the sentence has no parse."""
        parse = self.parser.parse(sentence)
        tree = next(iter(parse), None)
        if tree is None:
            return None
        meaning = tree.mrs or value_of(tree)
        generate = self.generator.from_mrs if tree.mrs else self.generator.from_value
        wanted = {letters(sentence), letters("".join(parse.tokens))}
        seconds, started = None, time.process_time()
        try:
            for number, found in enumerate(itertools.islice(generate(meaning), MOST_SENTENCES)):
                seconds = seconds or time.process_time() - started
                if number < CHECKED_SENTENCES:
                    self.check(found, meaning)
                if letters(found) in wanted:
                    return Trip(sentence, True, seconds)
                if time.process_time() - started > SECONDS:
                    break
        except self.limit:
            pass
        return Trip(sentence, False, seconds)

    def check(self, sentence: str, meaning: str) -> None:
        if not any(has_meaning(tree, meaning) for tree in self.parser.parse(sentence)):
            raise Failure(f"'{sentence}' was generated, but does not parse to {meaning}")

    def take_suite(self, suite: Path, every: int = 1) -> list[Trip]:
        cases = [case for case in read_suite(suite) if case.count != "0"][::every]
        return [trip for case in cases if (trip := self.take(case.sentence))]


def row(name: str, trips: Sequence[Trip]) -> list[str]:
    back = sum(trip.is_back for trip in trips)
    seconds = [trip.seconds for trip in trips if trip.seconds] or [0]
    return [name, f"{back:,} of {len(trips):,} ({back / len(trips):.1%})",
            duration(statistics.median(seconds)), duration(max(seconds))]


class RoundTripSection(Section):
    def __init__(self, setting: Setting) -> None:
        self.package = import_package(setting)

    @staticmethod
    def result(text: str, rows: Iterable[list[str]]) -> Result:
        return Result(
            f"{text} A sentence comes back if it is among the first {MOST_SENTENCES:,} that the "
            f"meaning of its best tree gives within {SECONDS} s, apart from spaces, capitals and a "
            "final stop. The times are from the meaning's text to the first sentence, in one run "
            "of one generator for each grammar. Each sentence up to the one that comes back, and "
            f"at most {CHECKED_SENTENCES}, must have a parse with just that meaning.",
            [["meanings", "come back", "the median", "the slowest"], *rows])


class Generation(RoundTripSection):
    title = "Generating with the English example"

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self.every = 20 if setting.quick else 1
        self.english = RoundTrips(self.package, ROOT / "examples/english/english.ffddm")
        self.flat = RoundTrips(self.package, setting.write("modifiers.ffddm", [MODIFIERS]))

    def measure(self) -> Result:
        def one(trips: RoundTrips, words: Iterable[str]) -> list[Trip]:
            return list(filter(None, [trips.take(" ".join(words))]))

        suite = self.english.take_suite(ROOT / "examples/english/english.suite", self.every)
        [flat] = one(self.flat, [*ADJECTIVES, "cat"])
        return self.result(
            "The example's suite, and eight adjectives on one noun. In an MRS those have 40,320 "
            "orders, so there only the time is of interest.",
            [row("the suite", suite),
             row("eight modifiers, nested", one(self.english, ["the", *ADJECTIVES, "cat slept"])),
             ["eight modifiers, in an MRS", "", duration(flat.seconds or 0), ""]])


class MrsGeneration(RoundTripSection):
    title = "Generating with DELPH-IN grammars"

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self.every = 50 if setting.quick else 1
        self.matrix = sorted(setting.unpack("corpora/delphin/matrix.tar.xz").glob("*/gold.suite"))
        self.erg = setting.unpack("corpora/delphin/erg-2007.tar.xz")

    def measure(self) -> Result:
        matrix = [trip for suite in self.matrix[::self.every] for trip in
                  RoundTrips(self.package, suite.parent / "ace/config.tdl").take_suite(suite)]
        erg = RoundTrips(self.package, self.erg / "ace/reference.tdl")
        return self.result(
            "The suites of the Grammar Matrix, and the `mrs` suite of the ERG of 2007, which has "
            "no trigger rules.",
            [row("the Grammar Matrix", matrix),
             row("the ERG", erg.take_suite(self.erg / "mrs.suite", self.every))])
