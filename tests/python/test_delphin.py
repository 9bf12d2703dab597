"""The package on a DELPH-IN grammar."""

import unittest

from ffddm import Grammar, Parser
from programs import BINARY
from tdl import ENGLISH


class Delphin(unittest.TestCase):
    def test_a_root_has_its_mrs_and_derivation_and_each_node_its_category(self):
        [tree] = Parser(Grammar.load(ENGLISH)).parse("Kim barks")
        subject, verb = tree.children
        self.assertEqual((tree.category, subject.category, verb.category), ("S", "NP", "VP"))
        self.assertRegex(tree.mrs, r'^\[ LTOP: h0 .*CARG: "Kim".*"_bark_v"')
        self.assertRegex(tree.derivation, r'^\(\d+ spec-head \S+ 0 2 \(\d+ kim \S+ 0 1 \("Kim"\)')
        self.assertEqual((subject.mrs, subject.derivation), (None, None))

    def test_another_grammar_has_none(self):
        [tree] = Parser(Grammar.from_string(BINARY)).parse("a a")
        self.assertEqual((tree.category, tree.mrs, tree.derivation), (None, None, None))
