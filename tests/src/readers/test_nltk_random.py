"""Random grammars against NLTK."""

import random
import re

from nltk.parse import FeatureBottomUpChartParser

from nltk_grammars import (GRAMMARS, SEED, Features, Productions, Semantics, StructureTwins, Sums,
                           Twins)
from nltk_peer import Peer, PeerTest, our_value, root_sem, their_value


class RandomGrammars(PeerTest):
    def check(self, kind, name="g.fcfg", with_sem=False, parser=None):
        counts, warned = [], 0
        for seed in range(SEED, SEED + GRAMMARS):
            rng = random.Random(seed)
            text = kind(rng).text()
            with self.subTest(seed=seed, grammar=text):
                peer = Peer(text, plain=name.endswith(".cfg"))
                peer.parser = parser(peer.grammar) if parser else peer.parser
                _, warnings = self.ffddmc("import", self.file(name, text))
                if "may come out the same" in warnings:
                    warned += 1
                    continue
                counts += self.check_against(peer, name, peer.sentences(rng, 12, 3), with_sem)
        print(f"{len(counts)} sentences, {sum(count > 0 for count in counts)} with a parse; "
              f"{warned} grammars left out")
        self.assertLessEqual(warned, GRAMMARS // 10)
        self.assertGreater(sum(count > 1 for count in counts), len(counts) // 20)
        self.assertGreater(counts.count(0), 0)

    def test_plain_grammars(self):
        self.check(Productions, "g.cfg")

    def test_features_of_every_kind(self):
        self.check(Features)

    def test_productions_that_may_come_out_the_same(self):
        self.check(Twins)

    def test_productions_that_may_come_out_the_same_through_a_structure(self):
        """NLTK's default parser can find a tree twice, under two names for an inner variable."""
        self.check(StructureTwins, parser=FeatureBottomUpChartParser)

    def test_sums_that_are_compared(self):
        self.check(Sums, with_sem=True)

    def test_logic_expressions(self):
        """NLTK can find a tree twice, under two fresh variables. The count is the backbone's."""
        compared = 0
        for seed in range(SEED, SEED + GRAMMARS):
            rng = random.Random(seed)
            text = Semantics(rng).text()
            peer = Peer(text)
            backbone = Peer(re.sub(r"\[SEM=<\\..\((rule\d+).*>\]", r"[R=\1]", text))
            counts = {each: len(backbone.parse(each)) for each in peer.sentences(rng, 8, 3)}
            sentences = [each for each in counts if counts[each] <= 8]
            for result in self.results(self.file("g.fcfg", text), sentences, "--all-trees"):
                sentence = result["sentence"]
                with self.subTest(seed=seed, grammar=text, sentence=sentence):
                    self.assertEqual(len(result["trees"]), counts[sentence])
                    self.assertEqual(
                        {our_value(root_sem(tree), {}, peer.logic) for tree in result["trees"]},
                        {their_value(tree.label()["SEM"], {}) for tree in peer.parse(sentence)})
                    compared += counts[sentence]
        print(f"{compared} expressions")
        self.assertGreater(compared, 5 * GRAMMARS)
