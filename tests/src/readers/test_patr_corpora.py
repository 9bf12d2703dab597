"""PC-PATR's counts for Shieber's and Gazdar's grammars, which are not part of the project."""

import shutil
import unittest

from programs import ROOT, ProgramTest

CORPORA = ROOT.parent / "shared" / "corpora" / "patr"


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

    def test_word_entries_that_say_what_the_lexicon_does_give_its_counts(self):
        for name in ("shieber1", "shieber2"):
            shutil.copy(CORPORA / name / f"{name}.grm", self.folder)
            self.ffddmc("test", f"{name}.grm", CORPORA / name / f"{name}.suite")
