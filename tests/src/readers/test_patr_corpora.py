"""PC-PATR's counts for Shieber's, Gazdar's and SIL's grammars, which are outside the project."""

import re
import shutil
import unittest

from programs import ROOT, ProgramTest

CORPORA = ROOT.parent / "shared" / "corpora" / "patr"
SIL = CORPORA.parent / "sil"


@unittest.skipUnless(CORPORA.is_dir(), "../shared/corpora/patr is not there")
class PatrCorpora(ProgramTest):
    def suites(self):
        suites = sorted(CORPORA.glob("*/*.suite"))
        self.assertGreaterEqual(len(suites), 4)
        return suites

    def test_the_original_files_give_every_count(self):
        for suite in self.suites():
            with self.subTest(suite.name):
                self.ffddmc("test", suite.with_suffix(".grm"), suite)

    def test_the_imported_grammars_give_every_count(self):
        for suite in self.suites():
            with self.subTest(suite.name):
                self.ffddmc("import", suite.with_suffix(".grm"), "-o", "imported.ffddm")
                self.assertEqual(self.ffddmc("compile", "imported.ffddm", "-o", "g.lcgr"), ("", ""))
                self.ffddmc("test", "imported.ffddm", suite)

    def test_gazdars_grammar_is_not_overcounted_when_expanded(self):
        grammar = next(CORPORA.glob("gazdar*/*.grm"))
        self.ffddmc("compile", grammar, "--expand-disjunctions", "-o", "g.lcgrb")
        self.file("g.suite", "4: nurses died and patients recovered")
        self.ffddmc("test", "g.lcgrb", "g.suite")

    def test_word_entries_that_say_what_the_lexicon_does_give_its_counts(self):
        for name in ("shieber1", "shieber2"):
            shutil.copy(CORPORA / name / f"{name}.grm", self.folder)
            self.ffddmc("test", f"{name}.grm", CORPORA / name / f"{name}.suite")


def counts_in(text):
    return [int(count) for count in re.findall(r"^(\d+):", text, re.MULTILINE)]


@unittest.skipUnless(SIL.is_dir(), "../shared/corpora/sil is not there")
class SilCorpora(ProgramTest):
    def check(self, files, suites, analyses=None):
        """The counts when expanded, and the verdicts when not. `analyses` has the last suite's."""
        self.ffddmc("compile", *files, "--expand-disjunctions", "-o", "expanded.lcgrb")
        self.ffddmc("import", *files, "-o", "kept.ffddm")
        self.ffddmc("compile", "kept.ffddm", "-o", "kept.lcgrb")
        texts = [suite.read_text() for suite in suites]
        inputs = [self.file(f"{i}.txt", "\n".join(re.findall(r"^\d+:(.*)", text, re.MULTILINE)))
                  for i, text in enumerate(texts)]
        for text, sentences in zip(texts, inputs[:-1] + [analyses or inputs[-1]]):
            expanded, kept = (
                counts_in(self.start("ffddm-parse", "-g", grammar, "--count", "--input",
                                     sentences).communicate()[0].decode())
                for grammar in ("expanded.lcgrb", "kept.lcgrb"))
            self.assertEqual(expanded, counts_in(text))
            self.assertEqual(list(map(bool, kept)), list(map(bool, expanded)))

    def test_the_small_grammars_of_the_operators(self):
        suites = sorted((SIL / "operators").glob("*.suite"))
        self.assertEqual(len(suites), 27)
        for suite in suites:
            with self.subTest(suite.name):
                self.check([suite.with_suffix(".grm"), suite.with_name("words.lex")], [suite])

    def test_grammars_with_a_lexicon_and_with_analyses(self):
        for name, suites, analyses in (("paws", ["paws", "sampled", "text"], "text"),
                                       ("farsi", ["farsi", "farsi"], "text"),
                                       ("bears", ["bears"], "bears")):
            with self.subTest(name):
                self.check([SIL / name / f"{name}.grm"],
                           [SIL / name / f"{suite}.suite" for suite in suites],
                           SIL / name / f"{analyses}.ana")

    def test_the_field_grammars_load(self):
        grammars = sorted((SIL / "field").glob("*.grm"))
        self.assertEqual(len(grammars), 3)
        for grammar in grammars:
            with self.subTest(grammar.name):
                self.assertNotIn("error:", self.ffddmc("compile", grammar, "-o", "g.lcgr")[1])
