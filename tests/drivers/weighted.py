"""Random weighted grammars, and what follows from listing all their trees."""

import json
import os
from collections import Counter
from fractions import Fraction
from math import prod

from programs import SANITIZED, ProgramTest

FIRST = int(os.environ.get("FFDDM_RANDOM_SEED", 0))
SEEDS = range(FIRST, FIRST + int(os.environ.get("FFDDM_RANDOM_ROUNDS", 6 if SANITIZED else 30)))
# Many products of these are equal.
WEIGHTS = ("1", "1", "2", "3", "6", "0.5", "0.2", "0.3", "0.06", "0.1", "1e-3", "1.5")
MOST_TREES = 120


class RandomGrammar:
    """It has no cycle: a rule of one daughter raises the level, and an empty phrase has a sister
    that is a word. Each entry has a label of its own."""

    def __init__(self, dice):
        self.weights, self.heads, self.forms = {}, {}, []
        for number in range(dice.randint(3, 6)):
            self.add_rule(dice, f"r{number}")
        for number, word in enumerate("aabbcc"):
            self.add(dice, f"e{number}", f"(defword {word} (e{number})",
                     f"(<e{number}> = [level: 0 f: {dice.choice('xy_')}])")
        self.add(dice, "suffix", '(deflexrule suffix (w -> x) :suffix (("" "s"))', "(<w> = <x>)")
        self.add(dice, "digit", '(deftoken "[0-9]" (digit)', "(<digit level> = 0)")
        self.add(dice, "gap", "(defrule gap (gap ->)", "(<gap level> = empty)")

    def add(self, dice, name, header, conditions):
        weight = dice.choice(WEIGHTS)
        self.weights[name] = Fraction(weight)
        self.forms.append((header, weight, conditions))

    def add_rule(self, dice, name):
        daughters = dice.choice(["p q"] * 4 + ["p q r", 'p "c" q', "p", 'g "c"']).split()
        variables = [each for each in daughters if each != '"c"']
        head = dice.choice([None, *variables] if name != "r0" else variables)
        self.heads[name] = head and daughters.index(head)
        levels = {"g": "empty", "p": "0" if len(daughters) == 1 else "{0 1}"}
        conditions = [f"<{each} level> = {levels.get(each, '{0 1}')}" for each in variables]
        conditions += [f"<m level> = {1 if len(daughters) == 1 else dice.choice((0, 1))}",
                       f"<m f> = <{dice.choice(variables)} f>",
                       f"<{dice.choice(variables)} f> = {dice.choice('x___')}"]
        label = dice.choice("MN")
        self.add(dice, name, f"(defrule {name} ({label} -> {' '.join(daughters)})"
                 + (f" :head {head}" if head else ""),
                 f"({' '.join(conditions).replace('<m ', f'<{label} ')})")

    def text(self, weighted=True):
        return "(deftype sign level f)\n" + "\n".join(
            f"{header} {f':weight {weight}' * weighted} {conditions})"
            for header, weight, conditions in self.forms)

    def weight(self, tree):
        return prod(self.weights.get(node.get("rule", node.get("label")), 1) for node in walk(tree))

    def features(self, node, depth, ancestors=("^",), found=None):
        """As docs/ranking.md has them. Returns the head word, and each feature's count."""
        found = Counter() if found is None else found
        name, children = name_of(node), node.get("children", [])
        if "label" not in node:
            return node["word"], found
        if "rule" in node:
            parts = (name, *map(name_of, children))
        else:
            parts = (name, "[0-9]", "1") if name == "(digit)" \
                else (name, node["word"], str(int(name[2]) % 2 + 1))
        for count in range(min(depth, len(ancestors)) + 1):
            found.update([("rule", (name,), ancestors[:count]), ("tree", parts, ancestors[:count])])
        if "rule" not in node:
            return node["word"], found
        found["phrase", (), ()] += 1
        words = [self.features(child, depth, (name, *ancestors), found)[0] for child in children]
        places = [place for place, word in enumerate(words) if word]
        if not places:
            return None, found
        head = self.heads.get(name) if self.heads.get(name) in places else places[0]
        if len(children) > 1:
            found["head", (name, words[head]), ()] += 1
        for place in set(places) - {head}:
            found["dependent", (name, str(place + 1), words[place]), ()] += 1
            found["pair", (name, str(place + 1), words[head], words[place]), ()] += 1
        return words[head], found


def name_of(node):
    return node.get("rule") or (f"({node['label']})" if "label" in node else f'"{node["word"]}"')


def walk(node):
    yield node
    for child in node.get("children", []):
        yield from walk(child)


def shape(node):
    return node.get("rule"), node.get("label"), node["end"], *map(shape, node.get("children", []))


class WeightedTest(ProgramTest):
    def answers(self, grammar, sentences, *options):
        process = self.start("ffddm-parse", "-g", grammar, "--format", "json", *options)
        out, err = process.communicate("\n".join(sentences).encode())
        self.assertIn(process.returncode, (0, 1), err)
        return [json.loads(line) for line in out.splitlines()]

    def all_trees(self, grammar, dice):
        """Some ambiguous sentences, each with its trees in their order without weights."""
        sentences = sorted({" ".join(dice.choices(["a", "b", "c", "c", "as", "7"],
                                                  k=dice.randint(1, 4)))
                            for _ in range(12)})
        answers = self.answers(self.file("plain.ffddm", grammar.text(False)), sentences,
                               "--max-trees", str(MOST_TREES))
        return {answer["sentence"]: answer["trees"] for answer in answers
                if 1 < int(answer["count"]) <= MOST_TREES}
