"""The package on weights and models, and the stand-ins for NLTK's probabilistic parsers."""

import math
import pickle
import random

import nltk

import ffddm
import ffddm.nltk
from ffddm import Grammar, Model, Parser
from programs import BINARY, ROOT, ProgramTest

BLOCKS = Grammar.load(ROOT / "examples" / "blocks" / "blocks.ffddm")
PUT = "put the block on the floor"
DECISIONS = (f'sentence "{PUT}"\nword(4).governor = 3\n'
             'sentence "put the block"\nword(1).governor = 2')


def governor_of_on(parse):
    [tree] = parse.best()
    return next(node.governor for node in tree.subtrees() if node.word == "on")


class Ranking(ProgramTest):
    def test_best_trees_have_weights(self):
        grammar = Grammar.from_string("S -> A [0.25] | 'a' [0.75]\nA -> 'a' [1]", "pcfg")
        parse = Parser(grammar).parse("a")
        self.assertEqual([round(tree.probability, 12) for tree in parse], [.75, .25])
        self.assertAlmostEqual(parse.best()[0].to_dict()["log_weight"], math.log(.75))
        self.assertCountEqual([round(each.probability, 12) for each in parse.choices()
                               if each.kind == "entry"], [.75, .25])
        plain = Parser(Grammar.from_string(BINARY)).parse("a a a")
        self.assertIsNone(next(iter(plain)).probability)
        self.assertEqual([round(tree.probability, 12) for tree in plain.best(5)], [.5, .5])

    def test_a_mem_file_is_found_by_its_grammar_and_survives_pickling(self):
        self.file("m.mem", ':begin :features 3.\n[1 (2) ^ pair word "\\"a"] 0.5\n'
                           "[2 (0) pair word] 2\n[1 (0) pair word word] 4\n:end :features.")
        text = '(deftype word f) (defrule pair (x -> l r)) (defword (a "\\"a") (x) (<x> = [word]))'
        self.assertIsNone(Model.named_by(Grammar.from_string(text)))
        model = Model.named_by(
            Grammar.from_string(f'{text} (defsetting ranking.model "{self.folder}/m.mem")'))
        for each in (model, pickle.loads(pickle.dumps(model))):
            [tree] = Parser(each.grammar, model=each).parse(["a", '"a']).best()
            self.assertAlmostEqual(tree.log_weight, 6.5)

    def test_a_preference(self):
        parse = Parser(BLOCKS).parse(PUT)
        for governor in (1, 3):
            narrowed = parse.narrow(f"prefer word(4).governor = {governor}")
            self.assertEqual((narrowed.count, governor_of_on(narrowed)), (2, governor))

    def test_a_model_is_trained_saved_and_pickled(self):
        lines = []
        training = ffddm.train(BLOCKS, self.folder / self.file("d.constraints", DECISIONS),
                               progress=lines.append)
        self.assertEqual((training.sentences, [each.line for each in training.skipped]), (1, [3]))
        self.assertIn("parsed 2 of 2 sentences", lines)
        training.model.save(self.folder / "m.model")
        parser = Parser(BLOCKS, model=Model.load(self.folder / "m.model", BLOCKS))
        for each in (parser, pickle.loads(pickle.dumps(parser))):
            self.assertEqual(governor_of_on(each.parse("put the block on the table")), 3)
        other = Grammar.from_string(BINARY)
        self.assertRaises(ValueError, Parser, other, model=training.model)
        self.assertRaises(ffddm.InputError, Model.load, self.folder / "m.model", other)

    def test_an_error_in_the_progress_function_ends_training(self):
        def stop(line):
            if line.startswith("iteration"):
                raise KeyError(line)

        treebank = self.folder / self.file("d.constraints", DECISIONS)
        self.assertRaises(KeyError, ffddm.train, BLOCKS, treebank, progress=stop)
        self.assertRaises(ValueError, ffddm.train, BLOCKS, treebank, variance=0)


def random_pcfg(dice, empty):
    """Few different probabilities, so that many trees tie. It may have cycles."""
    categories = nltk.nonterminals("S, A, B")
    productions = []
    for mother in categories:
        sides = [tuple(dice.choices([*categories * 3, "a", "b"], k=dice.choice((1, 2, 2, 2, 3))))
                 for _ in range(dice.randint(2, 5))] + [("a",), ("b",)] + [()] * empty
        counts = dice.choices((1, 1, 2, 3), k=len(sides))
        productions += [nltk.ProbabilisticProduction(mother, side, prob=count / sum(counts))
                        for side, count in zip(sides, counts)]
    return nltk.PCFG(categories[0], productions)


class StandIns(ProgramTest):
    def test_viterbi_gives_the_very_trees_and_probabilities_of_nltk(self):
        parsed = 0
        for seed in range(150):
            dice = random.Random(seed)
            grammar = random_pcfg(dice, dice.random() < .2)
            ours, theirs = ffddm.nltk.ViterbiParser(grammar), nltk.ViterbiParser(grammar)
            for length in range(7):
                tokens = dice.choices("ab", k=length)
                with self.subTest(seed=seed, tokens=tokens):
                    trees = theirs.parse_all(tokens)
                    self.assertEqual(ours.parse_all(tokens), trees)
                    parsed += len(trees)
        self.assertGreater(parsed, 600)

    def test_viterbi_with_a_probability_of_zero_and_an_unknown_word(self):
        grammar = nltk.PCFG.fromstring("S -> 'a' [0.0] | 'b' [1.0]")
        parser = ffddm.nltk.ViterbiParser(grammar)
        self.assertEqual(parser.parse_all(["a"]), nltk.ViterbiParser(grammar).parse_all(["a"]))
        self.assertRaisesRegex(ValueError, "does not cover", parser.parse_all, ["c"])

    def test_a_file_with_probabilities_gives_all_trees_the_likeliest_first(self):
        url = "file:" + str(self.folder / self.file(
            "g.pcfg", "S -> S S [0.3] | S 'a' [0.11] | 'a' [0.59]"))
        ours, theirs = (list(load(url).parse("aaa")) for load in (ffddm.nltk.load_parser,
                                                                  nltk.load_parser))
        self.assertCountEqual(*([str(nltk.Tree.convert(tree)) for tree in each]
                                for each in (ours, theirs)))
        for mine, other in zip(ours, theirs):
            self.assertAlmostEqual(mine.prob(), other.prob(), 15)
