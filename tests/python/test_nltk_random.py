"""The stand-in's trees and charts against NLTK's, on random and on published grammars."""

import random
import re
import unittest

from nltk.featstruct import unify

from ffddm.nltk import ChartParser, FeatureChartParser
from nltk_grammars import GRAMMARS, SEED, Features, Productions, Semantics, Sums, Twins
from nltk_peer import Peer, nameless
from programs import ROOT

PUBLISHED = ROOT.parent / "shared" / "corpora" / "nltk"


def described(tree):
    """NLTK numbers the variables that it renames from a counter, or in the order of a set."""
    if isinstance(tree, str):
        return tree
    label = tree.label()
    if isinstance(label, dict):
        label = {str(name): nameless(value, {}) if hasattr(value, "simplify")
                 else re.sub(r"([?@][a-z]+|\bz)\d*", r"\1", repr(value))
                 for name, value in sorted(label.items())}
    return f"({label} {' '.join(map(described, tree))})"


class SameTrees(unittest.TestCase):
    maxDiff = None

    def check(self, peer, sentences, gather=sorted):
        """Returns the number of trees."""
        has_features = isinstance(peer.grammar.start(), dict)
        exact = (FeatureChartParser if has_features else ChartParser)(peer.grammar)
        informed = ChartParser(peer.grammar)
        total = 0
        for sentence in sentences:
            tokens = sentence.split()
            theirs = gather(map(described, peer.parse(sentence)))
            ours = exact.parse_all(tokens)
            self.assertEqual(gather(map(described, ours)), theirs, sentence)
            from_chart = exact.chart_parse(tokens).parses(peer.grammar.start())
            self.assertEqual(gather(map(described, from_chart)), theirs, sentence)
            for own, whole in list(zip(ours, informed.parse(tokens)))[:5 * has_features]:
                self.assertEqual(own.label(), whole.label())
                for one, other in zip(own.subtrees(), whole.subtrees(), strict=True):
                    self.assertLessEqual(one.label().keys(), other.label().keys())
                    if not one.label().variables():
                        reduced = one.label().substitute_bindings({})
                        self.assertIsNotNone(unify(reduced, other.label()))
            total += len(ours)
        return total

    def test_random_grammars(self):
        for kind in (Productions, Features, Twins, Sums, Semantics):
            total = 0
            for seed in range(SEED, SEED + GRAMMARS // 2):
                rng = random.Random(seed)
                text = kind(rng).text()
                with self.subTest(kind=kind.__name__, seed=seed, grammar=text):
                    peer = Peer(text, plain=kind is Productions)
                    # NLTK can find a tree twice, under two fresh names for a bound variable.
                    total += self.check(peer, peer.sentences(rng, 6, 3),
                                        set if kind is Semantics else sorted)
            self.assertGreater(total, GRAMMARS // 2)

    @unittest.skipUnless(PUBLISHED.is_dir(), "../shared/corpora is not there")
    def test_the_grammars_of_the_nltk_book(self):
        for file in sorted(PUBLISHED.glob("*.fcfg")):
            with self.subTest(file.name):
                peer = Peer(file.read_text("utf-8"))
                counter = ChartParser(peer.grammar)
                sentences = peer.sentences(random.Random(1), 500, 8)
                parsed = [each for each in sentences if counter.count(each.split())]
                self.assertGreater(self.check(peer, parsed[::len(parsed) // 10 + 1]), 0)
