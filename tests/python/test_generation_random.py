"""On random grammars, generating from a meaning equals listing all strings and parsing each."""

import itertools
import json
import os
import random
from collections import defaultdict

import ffddm
from programs import SANITIZED, ProgramTest

WORDS = "abcd"
LONGEST = 4
ROUNDS = int(os.environ.get("FFDDM_RANDOM_ROUNDS", 8 if SANITIZED else 60))
SEED = int(os.environ.get("FFDDM_RANDOM_SEED", 0))
TYPES = "(deftype sign cat num arg sem) (deftype one of) (deftype two left right)"


def entry(dice, word):
    """It may have no meaning, a choice of them, one tied to its number, or one with a hole."""
    name, other = dice.sample("pqr", 2)
    meaning = dice.choice([
        f"(<w sem> = {name})", f"(<w sem> = {name})", "", f"(<w sem> = {{{name} {other}}})",
        f"(or (<w sem> = {name}  <w num> = sg) (<w sem> = [one of: {other}]  <w num> = pl))",
        f"(<w sem> = [two left: {name} right: <w arg>])", f"(<w sem> = [one of: {name}])"])
    number = dice.choice(["_", "_", "sg", "pl"]) if "num" not in meaning else "_"
    return (f"(defword {word} (w) :weight {dice.choice([1, 2, 0.5])} "
            f"(<w> = [sign cat: c{dice.randrange(3)} num: {number}]) {meaning})")


def rule(dice, number):
    """It may pass a meaning on, build on it, copy it, drop it or take it apart."""
    mother = dice.randrange(3)
    weight = dice.choice([1, 0.5, 0.25])
    head = f"(defrule r{number} (m -> %s) :weight {weight} (<m cat> = c{mother})"
    if mother < 2 and dice.random() < 0.3:
        meaning = dice.choice(["<x sem>", "[one of: <x sem>]", "<x sem of>"])
        return f"{head % 'x'} (<x cat> = c{dice.randrange(mother + 1, 3)}  <m sem> = {meaning}))"
    meaning = dice.choice([
        "<m sem> = [two left: <x sem> right: <y sem>]", "<m sem> = <x sem>",
        "<m sem> = [two left: <y sem> right: <x sem>]", "<m sem> = <y sem>  <y arg> = <x sem>",
        "<m sem> = <x sem>  <x arg> = <y sem>", "<m sem> = [two left: <x sem> right: <x sem>]",
        "<m sem> = [two left: <x sem of> right: <y sem>]", "<m sem> = <y sem>  <x sem> = p"])
    agreement = dice.choice(["", "<x num> = <y num>", "<m num> = <y num>", "<m arg> = <y arg>"])
    daughters = dice.choice(["x y", "x y", "x y", 'x "d" y'])
    return (f"{head % daughters} (<x cat> = c{dice.randrange(3)}  <y cat> = c{dice.randrange(3)} "
            f"{meaning} {agreement}))")


def random_grammar(dice):
    forms = [TYPES, "(defstart (s) (<s cat> = c0))"]
    forms += [entry(dice, word) for word in [*WORDS, dice.choice(WORDS)]]
    forms += [rule(dice, number) for number in range(dice.randint(3, 5))]
    if dice.random() < 0.4:
        forms.append('(deflexrule turn (m -> x) :suffix (("a" "b") ("c" "d"))'
                     "(<x cat> = c2  <m cat> = c1  <m sem> = [one of: <x sem>]))")
    return "\n".join(forms)


def ground_meaning(reading):
    """Its `sem` as a grammar writes it; None unless all of it is known."""
    tagged = {}

    def written(value):
        if not isinstance(value, dict):
            return value or "_"
        if "ref" in value:
            return tagged[value["ref"]]
        if "tag" in value:
            tagged[value["tag"]] = written(value["value"])
            return tagged[value["tag"]]
        parts = {name: written(part) for name, part in value.get("features", {}).items()}
        if value.get("type") == "sign":
            return parts.get("sem", "_")
        names = {"one": ["of"], "two": ["left", "right"]}[value["type"]]
        return f"[{value['type']} {' '.join(f'{n}: ' + parts.get(n, '_') for n in names)}]"

    text = written(reading["value"])
    return None if "_" in text else text


class RandomGenerationTest(ProgramTest):
    def by_parsing(self, grammar):
        """For each meaning, its sentences with the weights of their best trees that have it."""
        strings = [" ".join(words) for length in range(1, LONGEST + 1)
                   for words in itertools.product(WORDS, repeat=length)]
        out, _ = self.start("ffddm-parse", "-g", self.file("g.ffddm", grammar), "--format", "json",
                            "--all-trees", "--readings", *strings).communicate()
        sentences = defaultdict(dict)
        for parse in map(json.loads, out.splitlines()):
            for tree in parse.get("trees", []):
                for meaning in filter(None, map(ground_meaning, tree["readings"])):
                    sentences[meaning].setdefault(parse["sentence"], tree.get("log_weight", 0))
        return sentences

    def test_generation_gives_just_the_sentences_that_parse_to_the_meaning_best_first(self):
        compared = 0
        for seed in range(SEED, SEED + ROUNDS):
            dice = random.Random(seed)
            grammar = random_grammar(dice)
            expected = self.by_parsing(grammar)
            generator = ffddm.Generator(ffddm.Grammar.from_string(grammar), max_words=LONGEST)
            meanings = dice.sample(sorted(expected), min(len(expected), 12))
            for meaning in [*meanings, "p", "[one of: q]", "[two left: p right: r]"]:
                with self.subTest(seed=seed, meaning=meaning, grammar=grammar):
                    found = list(generator.from_value(meaning))
                    self.assertEqual(sorted(found), sorted(expected[meaning]))
                    weights = [round(expected[meaning][each], 6) for each in found]
                    self.assertEqual(weights, sorted(weights, reverse=True))
                    compared += len(found)
        self.assertGreater(compared, 5 * ROUNDS)
