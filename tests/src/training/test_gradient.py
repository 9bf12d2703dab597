"""At a trained model's weights, the gradient that listing all trees gives must vanish."""

import json
import math
import random
from collections import Counter

from weighted import SEEDS, RandomGrammar, WeightedTest, walk

VARIANCE = 2


def words_of(tree):
    return [node for node in walk(tree) if "word" in node]


def brackets(node):
    inside = [node.get("form", node["word"])] if "word" in node else map(brackets, node["children"])
    return f"({' '.join([node['label'], *inside])})" if "label" in node else node["word"]


def as_brackets(sentence, tree, dice):
    return brackets(tree), brackets


def as_heads(sentence, tree, dice):
    given = [dice.random() < .7 for _ in words_of(tree)]

    def heads(other):
        return [word["governor"] if is_given else "_"
                for word, is_given in zip(words_of(other), given)]

    return "".join(f"{number}\t{form}\t_\t_\t_\t_\t{head}\t_\t_\t_\n" for number, (form, head)
                   in enumerate(zip(sentence.split(), heads(tree)), 1)), heads


def as_decision(sentence, tree, dice):
    def decided(other):
        return words_of(other)[0]["governor"]

    return f'sentence "{sentence}"\nword(1).governor = {decided(tree)}', decided


class Gradient(WeightedTest):
    def check(self, dice):
        grammar = RandomGrammar(dice)
        listed = self.all_trees(grammar, dice)
        write, depth = dice.choice((as_brackets, as_heads, as_decision)), dice.randint(0, 2)
        texts, samples = [], []
        for sentence, trees in listed.items():
            text, said = write(sentence, chosen := dice.choice(trees), dice)
            texts.append(text)
            fitting = [tree for tree in trees if said(tree) == said(chosen)]
            samples += [(trees, fitting)] * (fitting != trees)
        if not samples:
            return 0
        out, _ = self.ffddmc("train", self.file("g.ffddm", grammar.text()),
                             self.file("treebank", "\n".join(texts)), "--depth", str(depth),
                             "--variance", str(VARIANCE))
        weights = {(each["kind"], tuple(each["parts"]), tuple(each.get("ancestors", ()))):
                   each["weight"] for each in json.loads(out)["features"]}

        gradient = Counter({feature: weight / VARIANCE for feature, weight in weights.items()})
        for sample in samples:
            for sign, trees in zip((1, -1), sample):
                features = [grammar.features(tree, depth)[1] for tree in trees]
                masses = [grammar.weight(tree)
                          * math.exp(sum(weights.get(f, 0) * n for f, n in own.items()))
                          for tree, own in zip(trees, features)]
                total = sum(masses)
                for mass, own in zip(masses, features):
                    gradient.update({f: sign * n * mass / total for f, n in own.items()})
        supported = {feature for _, fitting in samples for tree in fitting
                     for feature in grammar.features(tree, depth)[1]}
        self.assertLessEqual(set(weights), supported)
        self.assertLess(max(abs(gradient[feature]) for feature in supported), 2e-3)
        return len(samples)

    def test_training_ends_where_the_gradient_is_zero(self):
        samples = 0
        for seed in SEEDS:
            with self.subTest(seed):
                samples += self.check(random.Random(seed))
        self.assertGreater(samples, len(SEEDS))
