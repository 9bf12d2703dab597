"""ffddm.nltk.ChartParser and to_nltk(), against NLTK's own parsers."""

import unittest

import nltk
from nltk.featstruct import TYPE
from nltk.grammar import FeatureGrammar, Nonterminal, Production

import ffddm
from ffddm.nltk import ChartParser

PLAIN = """S -> NP VP
NP -> 'I' | Det N | NP PP | 'new york' | "it's"
VP -> 'saw' NP | VP PP
PP -> 'in' NP
Det -> 'a' |
N -> 'dog'"""

FEATURES = r"""% start S
S[SEM=<?s(?v)>, AGR=?a] -> NP[AGR=?a, SEM=?s] VP[AGR=?a, SEM=?v, -AUX]
S[+Q, CAT=NP[N=1], L=[a, 2], SET={b, a}, T=(a, b), X=None, Y='3'] -> 'who' S/NP
S/?x -> NP VP/?x
VP/?x -> 'chase' NP/?x
NP/NP ->
NP[AGR=[NUM=pl, PER=3], SEM=<\P.all x.(dog(x) -> P(x))>] -> 'dogs'
VP[AGR=[NUM=pl], SEM=<\x.bark(x)>, -AUX] -> 'bark'
VP[AGR=[NUM=sg], SEM=<\x.bark(x)>, -AUX] -> 'barks'"""


def shape(tree):
    return tree if isinstance(tree, str) else (tree.label()[TYPE], [shape(each) for each in tree])


class DropIn(unittest.TestCase):
    def test_a_plain_grammar_gives_the_same_trees(self):
        grammar = nltk.CFG.fromstring(PLAIN)
        ours, theirs = ChartParser(grammar), nltk.ChartParser(grammar)
        self.assertIsInstance(ours, nltk.ParserI)
        self.assertIs(ours.grammar(), grammar)
        for tokens, count in (("I saw a dog in dog in it's".split(), 5), (["saw", "I"], 0),
                              (["new york", "saw", "I"], 1), ([], 0)):
            self.assertEqual(sorted(ours.parse(tokens), key=str),
                             sorted(theirs.parse(tokens), key=str))
            self.assertEqual(ours.count(tokens), count)
        self.assertIsNone(ours.parse_one(["I"]))

    def test_symbols_need_not_be_fit_for_a_grammar_file(self):
        start, comma = Nonterminal("S|<PRP$-,>"), Nonterminal(",")
        grammar = nltk.CFG(start, [Production(start, [comma, 7, ("a", "b")]),
                                   Production(comma, ["'\"\n"]), Production(comma, [])])
        for tokens in (["'\"\n", 7, ("a", "b")], [7, ("a", "b")]):
            self.assertEqual(ChartParser(grammar).parse_all(tokens),
                             [nltk.ChartParser(grammar).parse_one(tokens)])

    def test_the_empty_sentence_may_have_a_parse(self):
        grammar = nltk.CFG.fromstring("S -> 'a' S |")
        self.assertEqual(ChartParser(grammar).parse_all([]), [nltk.Tree("S", [])])

    def test_a_feature_grammar_gives_the_same_trees_and_roots(self):
        grammar = FeatureGrammar.fromstring(FEATURES)
        ours, theirs = ChartParser(grammar), nltk.FeatureChartParser(grammar)
        self.assertEqual(ours.parse_all(["dogs", "barks"]), [])
        for sentence in ("dogs bark", "who dogs chase"):
            [our], [their] = ours.parse(sentence.split()), theirs.parse(sentence.split())
            self.assertEqual(shape(our), shape(their))
            self.assertEqual(repr(our.label()), repr(their.label()))
        self.assertEqual(repr(our[1].label()), "S[]/NP[]")

    def test_an_unknown_word_raises_at_once(self):
        for grammar in (nltk.CFG.fromstring(PLAIN), ffddm.Grammar.from_string(PLAIN)):
            self.assertRaisesRegex(ValueError, "'i'", ChartParser(grammar).parse, ["i", "saw"])

    def test_any_tree_converts(self):
        [tree] = ffddm.Parser(ffddm.Grammar.from_string(FEATURES)).parse("dogs bark")
        self.assertEqual(tree.to_nltk(), nltk.Tree.fromstring("(S (NP dogs) (VP bark))"))
        converted = tree.to_nltk(features=True)
        self.assertEqual(converted.label()["SEM"],
                         nltk.sem.Expression.fromstring("all x.(dog(x) -> bark(x))"))
        self.assertEqual(converted[1].label()["AGR", "PER"], 3)
        self.assertIs(converted[1].label()["AUX"], False)
