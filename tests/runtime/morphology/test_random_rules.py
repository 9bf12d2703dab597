"""Random lexical rules, against spelling every form out from the stems."""

import itertools
import json
import os
import random
import re
from collections import Counter, defaultdict, namedtuple

from programs import ProgramTest

LETTERS = "abéж"
CLASSES = {"v": "aé", "c": "bж", "any": "abéж"}
VALUES = ("x", "y", "z")
LAST_STAGE = 3
# Fewer rounds than 30 may have too few ambiguous words for the check at the end.
ROUNDS = max(30, int(os.environ.get("FFDDM_RANDOM_ROUNDS", 60)))

# A rule leads from one stage to a later one. It needs one of some values, and sets one or keeps it.
Rule = namedtuple("Rule", "name source target needs sets prefixes suffixes every irregular")
Stem = namedtuple("Stem", "word stage values")


def letters(dice, least, most):
    return "".join(dice.choices(LETTERS, k=dice.randint(least, most)))


def affix(dice, most):
    return "".join(dice.choice(["{v}", "{c}", "{any}", *LETTERS * 2])
                   for _ in range(dice.randint(0, most)))


def pairs(dice):
    return [(affix(dice, dice.randint(0, 2)), affix(dice, 2)) for _ in range(dice.randint(1, 4))]


def some_values(dice):
    return frozenset(dice.sample(VALUES, dice.randint(1, 3)))


def instances(pair):
    names = sorted(set(re.findall(r"\{(\w+)\}", "".join(pair))))
    for chosen in itertools.product(*(CLASSES[name] for name in names)):
        yield tuple(side.format(**dict(zip(names, chosen))) for side in pair)


def fitting(written, fits, every):
    found = [pair for each in written or [("", "")] for pair in instances(each) if fits(pair[0])]
    longest = max((len(old) for old, _ in found), default=0)
    return [pair for pair in found if every or len(pair[0]) == longest]


def spell(rule, stem):
    if stem in rule.irregular:
        return set(rule.irregular[stem])
    return {before + stem[len(head):len(stem) - len(tail)] + after
            for head, before in fitting(rule.prefixes, stem.startswith, rule.every)
            for tail, after in fitting(rule.suffixes, stem.endswith, rule.every)
            if len(head) + len(tail) <= len(stem)} - {""}


def make(dice):
    stems = [Stem(letters(dice, 1, 3), dice.choice((0, 0, 1, LAST_STAGE)), some_values(dice))
             for _ in range(dice.randint(2, 5))]
    rules = []
    for number in range(dice.randint(3, 6)):
        source = number % LAST_STAGE
        kind = dice.choice(("", "p", "s", "s", "ps"))
        irregular = {}
        if kind and dice.random() < .4:
            known = [stem.word for stem in stems]
            known += sorted(form for rule in rules for form in spell(rule, known[0]))
            irregular[dice.choice(known)] = sorted({letters(dice, 1, 3) for _ in range(2)})
        rules.append(Rule(f"r{number}", source, dice.randint(source + 1, LAST_STAGE),
                          some_values(dice), dice.choice((None, None, *VALUES)),
                          pairs(dice) if "p" in kind else None,
                          pairs(dice) if "s" in kind else None,
                          bool(kind) and dice.random() < .3, irregular))
    return stems, rules


def write(stems, rules):
    def one_of(values):
        return "{" + " ".join(sorted(values)) + "}"

    def option(name, written):
        return f":{name} ({' '.join('(%s %s)' % tuple(map(quote, p)) for p in written)})" \
            if written else ""

    def quote(text):
        return f'"{text}"'

    lines = [f"(deftype sign stage f) (defstart (s) (<s stage> = {{{LAST_STAGE} s}}))",
             f"(defrule both (s -> a b) (<s stage> = s <a> = <b> <a stage> = {LAST_STAGE}))"]
    lines += [f'(defletters {name} "{members}")' for name, members in CLASSES.items()]
    lines += [f"(defword {stem.word} (e{n}) (<e{n}> = [stage: {stem.stage} "
              f"f: {one_of(stem.values)}]))" for n, stem in enumerate(stems)]
    for rule in rules:
        lines.append(f"(deflexrule {rule.name} (w -> x) {option('suffix', rule.suffixes)} "
                     f"{':every-pair' * rule.every} {option('prefix', rule.prefixes)} "
                     f"(<x> = [stage: {rule.source} f: {one_of(rule.needs)}] "
                     f"<w> = [stage: {rule.target} f: {rule.sets or '<x f>'}]))")
        lines += [f"(defirregular {form} {rule.name} {stem})"
                  for stem, forms in rule.irregular.items() for form in forms]
    return "\n".join(lines)


def spell_out(stems, rules):
    """For each spelling, its finished trees and their values; and all the spellings on the way."""
    waiting = [({stem.word}, (f"e{n}",), stem.stage, stem.values) for n, stem in enumerate(stems)]
    words, met = defaultdict(dict), set()
    while waiting:
        spellings, tree, stage, values = waiting.pop()
        met |= spellings
        for spelling in spellings if stage == LAST_STAGE else ():
            words[spelling][tree] = values
        waiting += [({form for stem in spellings for form in spell(rule, stem)},
                     (rule.name, *tree), rule.target,
                     frozenset([rule.sets]) if rule.sets else values & rule.needs)
                    for rule in rules if rule.source == stage and values & rule.needs]
    return dict(words), met


def chain(node):
    return (node["rule"], *chain(node["children"][0])) if "rule" in node else (node["label"],)


class RandomRules(ProgramTest):
    def check(self, dice, seen):
        stems, rules = make(dice)
        words, met = spell_out(stems, rules)
        grammar = self.file("g.ffddm", write(stems, rules))
        if form := dice.choice(("", "lcgr", "json", "lcgrb")):
            self.ffddmc("compile", "g.ffddm", "-o", grammar := f"g.{form}")

        singles = sorted(met | {letters(dice, 1, 5) for _ in range(40)})
        doubles = [dice.choices(sorted(words), k=2) for _ in range(10 if words else 0)]
        process = self.start("ffddm-parse", "-g", grammar, "--tokens", "exact", "--format", "json",
                             "--all-trees")
        out, _ = process.communicate("\n".join(singles + [" ".join(d) for d in doubles]).encode())
        answers = [json.loads(line) for line in out.splitlines()]
        self.assertEqual(len(answers), len(singles) + len(doubles))
        for word, answer in zip(singles, answers):
            trees = words.get(word, {})
            self.assertEqual((answer["count"], sorted(map(chain, answer["trees"]))),
                             (str(len(trees)), sorted(trees)), word)
            seen.update(words=bool(trees), ambiguous=len(trees) > 1,
                        chained=any(len(tree) > 2 for tree in trees))
        for (left, right), answer in zip(doubles, answers[len(singles):]):
            count = sum(bool(a & b) for a in words[left].values() for b in words[right].values())
            self.assertEqual(answer["count"], str(count), (left, right))

        out, _ = self.ffddmc("generate", grammar, "--max-words", "1")
        self.assertEqual(sorted(out.split()), sorted(words))

    def test_analysis_and_generation_agree_with_spelling_every_form_out(self):
        seen = Counter()
        first = int(os.environ.get("FFDDM_RANDOM_SEED", 0))
        for seed in range(first, first + ROUNDS):
            with self.subTest(seed):
                self.check(random.Random(seed), seen)
        for kind in ("words", "ambiguous", "chained"):
            self.assertGreater(seen[kind], ROUNDS // 2, kind)
