"""The Python interface to generation, and the example that uses it."""

import itertools
import re
import shlex
import subprocess
import sys
import unittest

import ffddm
from programs import ROOT

sys.path.insert(0, str(ROOT / "tools"))
from benchmark.generation import ADJECTIVES, MODIFIERS, RoundTrips  # noqa: E402

TABLE = ROOT / "examples" / "table"


class GeneratorTest(unittest.TestCase):
    def test_the_example_gives_the_answers_in_its_readme(self):
        sessions = re.findall(r"^    \$ python3 (.*)\n((?:    [^$].*\n)+)",
                              (TABLE / "README.md").read_text(), re.M)
        self.assertEqual(len(sessions), 3)
        for command, shown in sessions:
            done = subprocess.run([sys.executable, "-B", *shlex.split(command)], cwd=TABLE,
                                  capture_output=True, text=True)
            self.assertEqual(done.stdout, re.sub("^    ", "", shown, flags=re.M), done.stderr)

    def test_results_of_one_generator_can_be_read_in_turns_and_outlive_it(self):
        generator = ffddm.Generator(ffddm.Grammar.load(TABLE / "table.ffddm"))
        first = generator.paraphrase("which city has under 7 people")
        second = generator.from_value("[has city: Ur people: 12]")
        del generator
        self.assertIn(next(first), {"which city has fewer than 7 people",
                                    "which cities have fewer than 7 people"})
        self.assertEqual(list(second), ["Ur has 12 people"])
        # Two numbers, two words for the order, and with or without "people".
        self.assertEqual(len(list(first)), 2 * 2 * 2 - 1)

    def test_a_failure_is_explained_and_bad_input_raises(self):
        generator = ffddm.Generator(ffddm.Grammar.load(TABLE / "table.ffddm"))
        sentences = generator.from_value("[has city: ur people: 12]")
        self.assertEqual(list(sentences), [])
        self.assertEqual(sentences.remarks, ["nothing expresses 'ur' at <sem city>"])
        self.assertRaises(ffddm.InputError, generator.from_value, "[has cty: Ur]")
        self.assertRaises(ffddm.InputError, generator.from_mrs, "[ RELS: < > ]")
        self.assertRaises(TypeError, generator.from_value, 3)

    def test_the_modifiers_of_an_mrs_come_in_every_order(self):
        grammar = ffddm.Grammar.from_string(MODIFIERS)
        [tree] = ffddm.Parser(grammar).parse([*ADJECTIVES[:4], "cat"])
        self.assertCountEqual(
            ffddm.Generator(grammar).from_mrs(tree.mrs),
            [" ".join([*order, "cat"]) for order in itertools.permutations(ADJECTIVES[:4])])

    def test_the_first_order_of_eight_modifiers_comes_without_room_for_the_rest(self):
        grammar = ffddm.Grammar.from_string(MODIFIERS)
        generator = ffddm.Generator(grammar, max_memory_mb=2)
        first = next(generator.paraphrase(" ".join([*ADJECTIVES, "cat"])))
        self.assertCountEqual(first.split(), [*ADJECTIVES, "cat"])

    def test_a_meaning_may_be_built_at_another_feature(self):
        generator = ffddm.Generator(ffddm.Grammar.example("japanese"))
        self.assertIn("健 が 走る", itertools.islice(generator.paraphrase("健が走る"), 100))

    def test_sentences_of_the_english_suite_come_back(self):
        english = ROOT / "examples" / "english" / "english.ffddm"
        trips = RoundTrips(ffddm, english).take_suite(english.with_suffix(".suite"), 12)
        self.assertGreater(len(trips), 20)
        self.assertGreaterEqual(sum(trip.is_back for trip in trips), 0.95 * len(trips))
