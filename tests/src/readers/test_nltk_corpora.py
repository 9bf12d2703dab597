"""Published NLTK grammars, which are not part of the project."""

import random
import unittest

from nltk_peer import Peer, PeerTest
from programs import ROOT

CORPORA = ROOT.parent / "shared" / "corpora"


@unittest.skipUnless(CORPORA.is_dir(), "../shared/corpora is not there")
class Corpora(PeerTest):
    def test_the_suites_give_their_counts_before_and_after_import(self):
        for grammar in (CORPORA / "atis" / "atis.cfg", CORPORA / "alvey" / "alvey.fcfg"):
            self.ffddmc("import", grammar, "-o", "imported.ffddm")
            for form in (grammar, "imported.ffddm"):
                self.ffddmc("test", form, grammar.with_suffix(".suite"))

    def sample(self, peer, grammar):
        """Agreement rules out most, so as many are taken of those that parse as of the others."""
        rng = random.Random(1)
        results = self.results(grammar, peer.sentences(rng, 3000, 9), "--max-trees", "1")
        rng.shuffle(results)
        return [sentence for parses in (True, False) for sentence in [
            result["sentence"] for result in results if bool(result["trees"]) == parses][:150]]

    def test_the_grammars_of_the_nltk_book_give_what_nltk_gives(self):
        grammars = sorted((CORPORA / "nltk").glob("*.fcfg"))
        self.assertTrue(grammars)
        for grammar in grammars:
            with self.subTest(grammar.name):
                peer = Peer(grammar.read_text("utf-8"))
                counts = self.check_against(peer, grammar, self.sample(peer, grammar))
                parsed = sum(count > 0 for count in counts)
                print(f"{grammar.name}: {len(counts)} sentences, {parsed} with a parse")
                self.assertTrue(10 <= parsed <= len(counts) - 10)
