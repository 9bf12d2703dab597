"""The best trees, probabilities, preferences and models, against listing all trees."""

import json
import math
import random
from collections import Counter

from weighted import MOST_TREES, SEEDS, RandomGrammar, WeightedTest, shape, walk


def has(tree, choice):
    start, end = choice["position"] - 1, choice.get("last")
    if choice["kind"] == "governor":
        return any((node["start"], node.get("governor"), node.get("relation"))
                   == (start, choice["governor"], choice["relation"]) for node in walk(tree))
    parts = {id(node["children"][0]) for node in walk(tree) if node.get("lexical")}
    if choice["kind"] == "span":
        return any((node["start"], node["end"], node.get("label")) == (start, end, choice["label"])
                   for node in walk(tree) if id(node) not in parts)
    return None


class RandomRanking(WeightedTest):
    def check(self, answers, listed, log_weight, key, seen):
        for answer, trees in zip(answers, listed.values(), strict=True):
            expected = sorted(trees, key=key)
            self.assertEqual(list(map(shape, answer["trees"])), list(map(shape, expected)))
            total = math.fsum(math.exp(log_weight(tree)) for tree in trees)
            for found, tree in zip(answer["trees"], expected):
                self.assertAlmostEqual(found["log_weight"], log_weight(tree), 11)
                self.assertAlmostEqual(found["probability"], math.exp(log_weight(tree)) / total, 11)
            for choice in answer["choices"]:
                if choice["kind"] != "entry":
                    share = math.fsum(math.exp(log_weight(tree)) for tree in trees
                                      if has(tree, choice))
                    self.assertAlmostEqual(choice["probability"], share / total, 11)
                    seen["choices"] += 1
            seen.update(sentences=1, reordered=expected != trees,
                        ties=len(set(map(key, trees))) < len(trees))

    def for_each_grammar(self, test):
        seen = Counter()
        for seed in SEEDS:
            with self.subTest(seed):
                dice = random.Random(seed)
                grammar = RandomGrammar(dice)
                name = self.file("g.ffddm", grammar.text())
                if form := dice.choice(("", "lcgr", "json", "lcgrb")):
                    self.ffddmc("compile", name, "-o", name := f"g.{form}")
                if listed := self.all_trees(grammar, dice):
                    options, log_weight, key = test(dice, grammar, listed)
                    answers = self.answers(name, listed, "--best", str(MOST_TREES), "--choices",
                                           *options)
                    self.check(answers, listed, log_weight, key, seen)
        for kind in ("sentences", "reordered", "ties", "choices"):
            self.assertGreater(seen[kind], len(SEEDS) // 3, kind)

    def test_trees_come_by_weight_and_ties_keep_their_order(self):
        self.for_each_grammar(lambda dice, grammar, listed: (
            (), lambda tree: math.log(grammar.weight(tree)), lambda tree: -grammar.weight(tree)))

    def test_the_first_preference_that_two_parses_differ_in_decides(self):
        def test(dice, grammar, listed):
            wishes = [({"kind": "span", "label": dice.choice(("e0", "e2", "e5")), "position": at,
                        "last": at} if dice.random() < .4 else
                       {"kind": "governor", "position": at, "governor": 0, "relation": "root"},
                       dice.random() < .5) for at in dice.choices((1, 2, 3), k=3)]
            text = "\n".join(
                f"prefer {'' if wanted else 'not '}"
                + ("span({label}, {position}, {last})" if wish["kind"] == "span"
                   else "word({position}).governor = 0").format(**wish) for wish, wanted in wishes)
            return (("--constraints", self.file("c.constraints", text)),
                    lambda tree: math.log(grammar.weight(tree)),
                    lambda tree: (*(has(tree, wish) != wanted for wish, wanted in wishes),
                                  -grammar.weight(tree)))

        self.for_each_grammar(test)

    def test_a_model_multiplies_the_weights(self):
        def test(dice, grammar, listed):
            depth = dice.randint(0, 3)
            features = sorted({feature for trees in listed.values() for tree in trees
                               for feature in grammar.features(tree, depth)[1]})
            weights = {feature: dice.choice((-1, -.5, .25, .5))
                       for feature in dice.sample(features,
                                                  min(len(features), dice.choice((3, 60))))}
            self.file("m.model", json.dumps({"ffddm_model": 1, "grammar": "", "features": [
                {"kind": kind, "parts": parts, "ancestors": ancestors, "weight": weight}
                for (kind, parts, ancestors), weight in weights.items()]}))

            def log_weight(tree):
                return math.log(grammar.weight(tree)) + sum(
                    weights.get(feature, 0) * count
                    for feature, count in grammar.features(tree, depth)[1].items())

            return ("--model", "m.model"), log_weight, lambda tree: -log_weight(tree)

        self.for_each_grammar(test)
