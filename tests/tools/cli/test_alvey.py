"""The published counts of the Alvey grammar, which is not part of the project."""

import unittest

from programs import ROOT, ProgramTest

ALVEY = ROOT.parent / "shared" / "corpora" / "alvey"


@unittest.skipUnless(ALVEY.is_dir(), "../shared/corpora/alvey is not there")
class Alvey(ProgramTest):
    def check_counts(self, grammar):
        lines = (ALVEY / "alvey.suite").read_text("utf-8").splitlines()
        expected = [line for line in lines if line[:1].isdigit()]
        self.assertEqual(len(expected), 153)
        out, _ = self.run_program(
            "ffddm-parse", "-g", grammar, "--count",
            stdin="\n".join(line.split(":", 1)[1] for line in expected),
            status=int(any(line.startswith("0:") for line in expected)))
        self.assertEqual(out.splitlines(), expected)

    def test_the_source_gives_every_count(self):
        self.check_counts(ALVEY / "alvey.ffddm")

    def test_both_emitted_forms_give_every_count(self):
        for name in ("alvey.lcgr", "alvey.json"):
            self.ffddmc("compile", ALVEY / "alvey.ffddm", "-o", name)
            self.check_counts(name)
