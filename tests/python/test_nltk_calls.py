"""The calls that programs make of NLTK's parsers give the same from ffddm.nltk."""

import contextlib
import io
import itertools
import math
import pickle
import re
import tempfile
import unittest
from pathlib import Path

import nltk
from nltk.featstruct import CustomFeatureValue, FeatureValueConcat
from nltk.grammar import FeatStructNonterminal, FeatureGrammar, Production
from nltk.parse import chart, featurechart
from nltk.sem import Expression, drt

import ffddm
import ffddm.nltk
from ffddm.nltk import ChartParser, FeatureChartParser
from programs import CASES

SEMANTICS = r"""% start S
S[SEM=<?s(?v)>] -> NP[NUM=?n, SEM=?s] VP[NUM=?n, SEM=?v]
NP[NUM=pl, SEM=<\P.all x.(dog(x) -> P(x))>] -> 'dogs'
VP[SEM=<\x.bark(x)>] -> 'barked'
VP[NUM=sg, SEM=<\x.bark(x)>] -> 'barks'
"""


def case(name):
    return nltk.data.load(f"file:{CASES / name}")


def printed(call, *arguments, **options):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        result = call(*arguments, **options)
    return result, out.getvalue().splitlines()


class Values(unittest.TestCase):
    def sem(self, grammar, sentence):
        """Of the one tree, which must be NLTK's."""
        [theirs] = nltk.FeatureChartParser(grammar).parse(sentence.split())
        self.assertEqual(FeatureChartParser(grammar).parse_all(sentence.split()), [theirs])
        [ours] = ChartParser(grammar).parse(sentence.split())
        self.assertEqual(ours.label(), theirs.label())
        return ours.label()["SEM"]

    def test_strings_in_tuples_stay_as_they_are(self):
        self.assertEqual(self.sem(case("tuple-corrupted.fcfg"), "red and big"),
                         ("red=1", " AND ", "big=1"))
        self.assertEqual(self.sem(case("tuple-load.fcfg"), "list books"),
                         ("SELECT * FROM", "books"))

    def test_expressions_are_never_printed_and_read_again(self):
        self.sem(case("raises-on-expression.fcfg"), "ann and bo sing")
        self.assertEqual(self.sem(case("regrouped.fcfg"), "big red box"),
                         Expression.fromstring(r"\x.(big(x) & (red(x) & box(x)))"))

    def test_a_sum_keeps_its_variable(self):
        sem = self.sem(case("open-sum-as-structure.fcfg"), "go now")
        self.assertIsInstance(sem, FeatureValueConcat)
        self.assertEqual(repr(sem), "(go+?b)")

    def test_a_free_variable_is_renamed_alike(self):
        grammar = FeatureGrammar.fromstring("""%start S
            T[SEM=?a] -> A[SEM=?a]
            S[SEM=<?a(?b)>] -> A[SEM=?a] B[SEM=?b]
            A[SEM=<\\y.see(j,y)>] -> 'a'
            B[SEM=<j>] -> 'b'""")
        self.sem(grammar, "a b")

    def test_any_hashable_object_is_an_atom(self):
        def category(name, value):
            return FeatStructNonterminal(name, **{"odd name": value})

        values = [1.5, "1.5", 1, True, (1, 2), "", "a b", None, "None", b"x"]
        start = FeatStructNonterminal("S[]")
        grammar = FeatureGrammar(start, [
            Production(start, [category("A", nltk.Variable("?v"))] * 2),
            *(Production(category("A", value), [f"w{i}"]) for i, value in enumerate(values))])
        parser = ChartParser(grammar)
        for (i, one), (j, other) in itertools.product(enumerate(values), repeat=2):
            self.assertEqual(parser.count([f"w{i}", f"w{j}"]), one == other, (one, other))

    def test_a_string_in_an_expression_is_a_name(self):
        grammar = FeatureGrammar.fromstring("""%start S
            S[SEM=<run(?a)>, WHO=?a] -> A[SEM=?a]
            A[SEM=kim] -> 'kim'""")
        label = ChartParser(grammar).parse_one(["kim"]).label()
        self.assertEqual((label["SEM"], label["WHO"]), (Expression.fromstring("run(kim)"), "kim"))

    def test_what_cansonbe_matched_is_refused_with_its_production(self):
        class Odd(CustomFeatureValue):
            __hash__ = object.__hash__
            __eq__ = object.__eq__

        start = FeatStructNonterminal("S", F=Odd())
        with self.assertRaisesRegex(ffddm.InputError, "-> 'a': Odd has its own way to unify"):
            ChartParser(FeatureGrammar(start, [Production(start, ["a"])]))
        with self.assertRaisesRegex(ValueError, "-> 'a': a structure that contains itself"):
            ChartParser(FeatureGrammar.fromstring("S[F=(1)[G->(1)]] -> 'a'"))

    def test_a_warning_names_its_production(self):
        parser = ChartParser(FeatureGrammar.fromstring("S -> 'a'\nS -> ?x"))
        self.assertRegex("\n".join(map(str, parser.warnings)), r"warning: .*\n    S\[\] -> \?x")

    def test_converted_trees_have_the_same_expressions(self):
        for name, sentence in (("regrouped.fcfg", "big red box"),
                               ("raises-on-expression.fcfg", "ann and bo sing")):
            [tree] = ffddm.Parser(ffddm.Grammar.load(CASES / name)).parse(sentence)
            self.assertEqual(tree.to_nltk(features=True).label()["SEM"],
                             self.sem(case(name), sentence))
        [tree] = ffddm.Parser(ffddm.Grammar.load(CASES / "open-sum-as-structure.fcfg")).parse(
            "go now")
        self.assertRegex(repr(tree.to_nltk(features=True).label()["SEM"]), r"^\(go\+\?\w+\)$")

    def test_converted_trees_have_the_same_boxes(self):
        box = r"\P.([x],[dog(x), (([y],[cat(y)]) -> ([],[-see(x,y)])), (x = x)])"
        grammar = ffddm.Grammar.from_string(f"S[SEM=<{box}>] -> 'a'")
        [tree] = ChartParser(grammar).parse(["a"])
        self.assertEqual(tree.label()["SEM"], drt.DrtExpression.fromstring(box))

    def test_inner_nodes_know_the_whole_parse_unless_a_chart_class_is_given(self):
        grammar, tokens = FeatureGrammar.fromstring(SEMANTICS), ["dogs", "barked"]
        label = ChartParser(grammar).parse_one(tokens)[1].label()
        self.assertEqual(label["NUM"], "pl")
        label["NUM"] = "changed"
        self.assertNotIn("NUM", FeatureChartParser(grammar).parse_one(tokens)[1].label())


class Cycles(unittest.TestCase):
    def test_the_list_ends_with_nltks_trees(self):
        grammar, tokens = case("self-loop.cfg"), ["owls", "hunt"]
        self.assertCountEqual(ChartParser(grammar).parse(tokens),
                              nltk.ChartParser(grammar).parse_all(tokens))
        self.assertEqual(ChartParser(grammar).count(tokens), math.inf)

    def test_the_first_of_very_many_comes_at_once(self):
        parser = ChartParser(nltk.CFG.fromstring("S -> S S | S | 'a'"))
        self.assertEqual(parser.parse_one(["a"] * 30).leaves(), ["a"] * 30)

    def test_values_that_grow_for_ever_have_trees_but_no_chart(self):
        parser = ChartParser(FeatureGrammar.fromstring(
            "%start S\nS[SEM=<son(?x)>] -> S[SEM=?x]\nS[SEM=<kim>] -> 'a'"))
        self.assertEqual([str(tree.label()["SEM"])
                          for tree in itertools.islice(parser.parse(["a"]), 3)],
                         ["kim", "son(kim)", "son(son(kim))"])
        self.assertRaisesRegex(ffddm.LimitError, "no end", parser.chart_parse, ["a"])


class Calls(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.url = self.file("g.fcfg", SEMANTICS)
        self.tokens = ["dogs", "barked"]

    def file(self, name, text):
        (self.folder / name).write_text(text)
        return f"file:{self.folder / name}"

    def test_load_parser_both_ways(self):
        for url in (self.url, self.file("g.cfg", "S -> N 'barked'\nN -> 'dogs'")):
            theirs = nltk.load_parser(url).parse_all(self.tokens)
            self.assertEqual(len(theirs), 1)
            for parser in (nltk.load_parser(url, parser=ChartParser),
                           ffddm.nltk.load_parser(url, cache=False),
                           pickle.loads(pickle.dumps(ffddm.nltk.load_parser(url)))):
                self.assertIsInstance(parser, ChartParser)
                self.assertEqual(parser.parse_all(self.tokens), theirs)

    def test_probabilities_are_not_dropped(self):
        parser = ffddm.nltk.load_parser(self.file("g.pcfg", "S -> 'a' [0.25] | 'b' [0.75]"))
        self.assertEqual([tree.prob() for tree in parser.parse(["a"])], [.25])

    def test_a_trace_has_nltks_lines(self):
        theirs = printed(nltk.load_parser(self.url, trace=1).parse_all, self.tokens)
        ours = printed(ffddm.nltk.load_parser(self.url, trace=1).parse_all, self.tokens)
        self.assertEqual((ours[0], ours[1][0]), (theirs[0], theirs[1][0]))
        self.assertCountEqual(ours[1], theirs[1])
        self.assertEqual(printed(ffddm.nltk.load_parser(self.url).parse_all, self.tokens)[1], [])

    def test_a_failed_sentence_has_its_phrases_in_the_chart(self):
        tokens = ["barks", "dogs", "barks"]
        ours = ffddm.nltk.load_parser(self.url).chart_parse(tokens)
        self.assertIsInstance(ours, featurechart.FeatureChart)
        self.assertCountEqual(ours.edges(), nltk.load_parser(self.url).chart_parse(tokens).edges())

    def test_strategies_and_tree_classes(self):
        grammar = nltk.CFG.fromstring("S -> S 'a' | 'a'")
        for strategy in (chart.TD_STRATEGY, chart.BU_STRATEGY, chart.LC_STRATEGY):
            [tree] = ChartParser(grammar, strategy).parse(["a", "a"], nltk.ImmutableTree)
            self.assertEqual(tree, nltk.ImmutableTree.fromstring("(S (S a) a)"))

        class Mine(chart.LeafInitRule):
            pass

        self.assertRaisesRegex(ValueError, "own rules", ChartParser, grammar, [Mine()])

    def test_a_chart_class_can_change_edges(self):
        url = self.file("store.fcfg", "%start S\nS[A=?a, B=?b] -> N[V=?a] N[V=?b]\n"
                                      "N[V=<run(@x)>] -> 'n'")
        parser = ffddm.nltk.load_parser(url, chart_class=featurechart.InstantiateVarsChart)
        [tree] = parser.parse(["n", "n"])
        names = [re.fullmatch(r"run\((z\d+)\)", str(tree.label()[each]))[1] for each in "AB"]
        self.assertNotEqual(*names)

    def test_interpret_sents_and_its_kin(self):
        sentences = ["dogs barked", "dogs barks"]
        model = nltk.Model({"d"}, nltk.Valuation([("dog", {"d"}), ("bark", {"d"})]))
        rest = model, nltk.Assignment({"d"})
        for grammar in (self.url, FeatureGrammar.fromstring(SEMANTICS)):
            for name, more in (("parse_sents", ()), ("interpret_sents", ()),
                               ("evaluate_sents", rest)):
                ours = getattr(ffddm.nltk, name)(sentences, grammar, *more)
                self.assertEqual(ours, getattr(nltk.sem, name)(sentences, grammar, *more))
                self.assertEqual(list(map(len, ours)), [1, 0])

    def test_our_own_grammars_have_no_chart(self):
        parser = ChartParser(ffddm.Grammar.from_string("S -> 'a'"))
        self.assertRaisesRegex(ValueError, "explain", parser.chart_parse, ["a"])
