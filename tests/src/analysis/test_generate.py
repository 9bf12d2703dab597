"""ffddmc generate."""

import unittest

from programs import AGREEMENT, BINARY, CYCLE, ROOT, ProgramTest, words

ALVEY = ROOT.parent / "shared" / "corpora" / "alvey" / "alvey.ffddm"

# Its categories never repeat: each counts its words.
COUNTING = """
(deftype sign cat n)
(defstart (s) (<s cat> = s))
(defrule s (s -> a b c) (<s cat> = s <a cat> = a <b cat> = b <c cat> = c
                         <a n> = <b n> <b n> = <c n>))
(defrule more (x -> one rest)
  (<x cat> = <one cat> <x cat> = <rest cat> <x cat> = {a b c} <one n> = (list)
   <x n> = (list i | <rest n>)))
(defword a (x) (<x cat> = a <x n> = (list)))
(defword b (x) (<x cat> = b <x n> = (list)))
(defword c (x) (<x cat> = c <x n> = (list)))
"""


class Generate(ProgramTest):
    def generate(self, grammar, *arguments, **options):
        out, err = self.ffddmc("generate", self.file("g.ffddm", grammar), *arguments, **options)
        return out.splitlines(), err

    def check_sample(self, grammar):
        out, _ = self.ffddmc("generate", grammar, "--random", "100", "--seed", "7")
        sentences = out.splitlines()
        self.assertEqual(len(set(sentences)), 100)
        self.assertGreater(len({len(sentence.split()) for sentence in sentences}), 6)
        self.assertGreater(len(set(out.split())), 60)
        suite = self.file("s.suite", out)
        self.assertEqual(self.ffddmc("test", grammar, suite)[0], "100 passed, 0 failed\n")

    def test_a_finite_language_ends_by_itself_and_respects_agreement(self):
        self.assertCountEqual(self.generate(AGREEMENT)[0],
                              ["he walks", "someone walks", "someone walk"])

    def test_ambiguity_and_cycles_give_no_repeats(self):
        self.assertEqual(self.generate(BINARY, "--max-words", "30")[0],
                         [words(n) for n in range(1, 31)])
        self.assertEqual(self.generate(CYCLE)[0], ["a"])

    def test_a_language_that_is_not_context_free(self):
        self.assertEqual(self.generate(COUNTING, "--max-words", "10")[0],
                         ["a b c", "a a b b c c", "a a a b b b c c c"])

    def test_a_long_entry_counts_its_tokens_and_meets_the_same_words_apart(self):
        grammar = '(defword "new york" (x)) (defrule r (x -> "new" "york")) (defword "a b c" (x))'
        self.assertEqual(self.generate(grammar, "--max-words", "2")[0], ["new york"])
        self.assertEqual(self.generate(grammar)[0], ["new york", "a b c"])

    def test_words_of_an_unspaced_script_are_set_apart(self):
        self.assertEqual(self.generate('(defrule r (s -> "猫" "が" "寝る"))')[0], ["猫 が 寝る"])

    def test_a_feature_that_is_tested_only_deep_in_a_sentence_is_respected(self):
        grammar = """
            (deftype sign cat sem)
            (defstart (s) (<s cat> = s))
            (defrule r (s -> x y) (<s cat> = s <x cat> = w <y cat> = w <x sem> = <y sem>))
            (defword a (w) (<w cat> = w <w sem> = (list one)))
            (defword b (w) (<w cat> = w <w sem> = (list two)))"""
        self.assertCountEqual(self.generate(grammar)[0], ["a a", "b b"])

    def test_the_seed_decides_the_sample(self):
        grammar = BINARY + "(defword b (x))"
        first, again, other = (self.generate(grammar, "--random", "20", "--seed", seed)[0]
                               for seed in "112")
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)
        self.assertEqual(len(set(first)), 20)

    def test_a_sample_larger_than_the_language_is_all_of_it(self):
        sentences, err = self.generate(AGREEMENT, "--random", "10")
        self.assertCountEqual(sentences, ["he walks", "someone walks", "someone walk"])
        self.assertIn("only 3 sentences", err)

    def test_a_sample_takes_longer_sentences_when_the_short_ones_run_out(self):
        self.assertEqual(len(set(self.generate(COUNTING, "--random", "7")[0])), 7)

    def test_a_limit_gives_status_3_and_keeps_what_was_found(self):
        sentences, err = self.generate('(defrule r (x -> y "a a a a a")) (defword a (x))', status=3)
        self.assertEqual(sentences, [words(n) for n in range(1, 1001, 5)])
        self.assertIn("limit reached", err)

    def test_a_closed_pipe_ends_an_endless_language_quietly(self):
        process = self.start("ffddmc", "generate", self.file("g.ffddm", BINARY + "(defword b (x))"))
        self.assertEqual(process.stdout.readline(), b"a\n")
        process.stdout.close()
        self.assertEqual(process.stderr.read(), b"")
        self.assertEqual(process.wait(), 0)

    def test_wrong_usage_is_refused(self):
        for arguments in (["--seed", "1"], ["--max-words", "0"], ["--random", "-1"]):
            self.generate(BINARY, *arguments, status=2)

    def test_samples_of_the_examples_are_varied_and_parse(self):
        for name in ("english", "japanese"):
            self.check_sample(ROOT / "examples" / name / f"{name}.ffddm")

    @unittest.skipUnless(ALVEY.is_file(), "../shared/corpora/alvey is not there")
    def test_a_sample_of_alvey_is_varied_and_parses(self):
        self.check_sample(ALVEY)
