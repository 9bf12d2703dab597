"""Parser.complete."""

import pickle
import unittest

from ffddm import Completion, Grammar, LimitError, Parser, UnknownWord
from programs import AGREEMENT

GRAMMAR = Grammar.from_string(AGREEMENT + '(deftoken "[0-9]+" (np) (<np pos> = noun))')


class Completing(unittest.TestCase):
    def test_the_next_words(self):
        self.assertEqual(Parser(GRAMMAR).complete(""),
                         Completion(["he", "someone"], [Completion.Pattern("[0-9]+", "np", False)],
                                    False, [], False, False, []))
        self.assertEqual(Parser(GRAMMAR).complete("He").words, ["walks"])
        self.assertTrue(Parser(GRAMMAR).complete("he walks").can_end)

    def test_a_half_typed_and_an_unknown_word(self):
        parser = Parser(GRAMMAR)
        half = parser.complete("he wa")
        self.assertEqual((half.endings, half.is_half_typed),
                         ([Completion.Ending("walks", "wa")], True))
        self.assertEqual(pickle.loads(pickle.dumps(half)), half)
        self.assertEqual(parser.complete("somone ").unknown_words,
                         [UnknownWord("somone", ["someone"])])

    def test_a_parser_outlasts_errors(self):
        parser = Parser(GRAMMAR)
        with self.assertRaises(LimitError):
            parser.complete("he " * 20_000)
        with self.assertRaisesRegex(TypeError, "prefix must be a str"):
            parser.complete(["he"])
        self.assertEqual(parser.complete("someone").words, ["walk", "walks"])
        self.assertEqual(parser.parse("he walks").count, 1)
