"""Random TDL grammars, against typed feature structures as Copestake (2002) defines them.

Here every value is expanded at once and in full, and every tree is built. A type is the set of the
defined types below it, so a meet is an intersection, whether or not the grammar names it.
"""

import itertools
import os
import random
from collections import Counter, namedtuple

from programs import SANITIZED, ProgramTest

FIRST = int(os.environ.get("FFDDM_RANDOM_SEED", 0))
# Fewer rounds than 30 may be too poor a sample for the checks at the end.
ROUNDS = max(30, int(os.environ.get("FFDDM_RANDOM_ROUNDS", 30 if SANITIZED else 40)))
SECONDS = 600 if SANITIZED else 10

TOP = "*top*"
STRINGS = ('"p"', '"q"', '"P"')
WORDS = ("a", "b")
SENTENCES = [each for size in (1, 2, 3) for each in itertools.product(WORDS, repeat=size)]
CONFIGURATION = """grammar-top := "top.tdl". orth-path := STEM. parsing-roots := root0 root1.
                   deleted-daughters := {}."""

# A description is a list of terms: a type, a string, a '#tag', a dictionary from features to
# descriptions, or one of these. A list's tail is a description, '...' or None.
List = namedtuple("List", "items tail")
DiffList = namedtuple("DiffList", "items")


def written(description):
    def term(each):
        if isinstance(each, dict):
            return f"[ {', '.join(f'{name} {written(value)}' for name, value in each.items())} ]"
        if isinstance(each, str):
            return each
        items = [written(item) for item in each.items]
        if isinstance(each, DiffList):
            return f"<! {', '.join(items)} !>"
        if each.tail in (None, "..."):
            return f"< {', '.join(items + ['...'] * bool(each.tail))} >"
        return f"< {', '.join(items)} . {written(each.tail)} >"

    return " & ".join(map(term, description))


class Failure(Exception):
    """Its argument is 'clash', 'cycle' or 'endless'."""


class Node:
    def __init__(self, kind):
        self.type, self.arcs, self.joined = kind, {}, None

    def find(self):
        while self.joined:
            self = self.joined
        return self

    def at(self, *path):
        for feature in path:
            self = self.find().arcs[feature]
        return self.find()

    def copy(self, copies=None):
        copies = {} if copies is None else copies
        node = self.find()
        if node not in copies:
            copies[node] = None
            made = Node(node.type)
            made.arcs = {name: value.copy(copies) for name, value in node.arcs.items()}
            copies[node] = made
        if copies[node] is None:
            raise Failure("cycle")
        return copies[node]


class Logic:
    def __init__(self, parents, owners, constraints):
        self.owners, self.constraints, self.expanded = owners, constraints, {}
        self.seen = Counter()
        below = {name: {name} for name in parents}
        for name in reversed(parents):
            for parent in parents[name]:
                below[parent] |= below[name]
        self.types = {name: frozenset(each) for name, each in below.items()}

    def check(self):
        for kind in self.types.values():
            self.new(kind)

    def new(self, kind):
        """The most general well-formed structure of a type."""
        if kind not in self.expanded:
            self.expanded[kind] = None
            root = Node(kind)
            root.arcs = {name: Node(self.types[TOP]) for name, owner in self.owners.items()
                         if kind <= self.types[owner]}
            for name, description in self.constraints:
                if kind <= self.types[name]:
                    self.say(root, description, {})
            self.expanded[kind] = root.copy()
        if self.expanded[kind] is None:
            raise Failure("endless")
        return self.expanded[kind].copy()

    def unify(self, left, right):
        left, right = left.find(), right.find()
        if left is right:
            return
        meet = left.type & right.type
        if not meet:
            raise Failure("clash")
        is_new = meet not in (left.type, right.type)
        left.type, right.joined = meet, left
        for name, value in list(right.arcs.items()):
            self.unify(left.find().arcs.setdefault(name, value), value)
        if is_new:
            self.seen["named meet" if meet in self.types.values() else "missing meet"] += 1
            try:
                self.unify(left, self.new(meet))
            except Failure:
                self.seen["failure by a meet's constraint"] += 1
                raise

    def narrow(self, node, name):
        if not node.find().type <= self.types[name]:
            self.unify(node, self.new(self.types[name]))

    def follow(self, node, feature):
        self.narrow(node, self.owners[feature])
        return node.at(feature)

    def say(self, node, description, tags):
        for term in description:
            if isinstance(term, dict):
                for feature, value in term.items():
                    self.say(self.follow(node, feature), value, tags)
            elif isinstance(term, DiffList):
                self.unify(self.fill(self.follow(node, "LIST"), term.items, tags), node.at("LAST"))
            elif isinstance(term, List):
                tail = ["null"] if term.tail is None else ["list"] * (term.tail == "...")
                self.say(self.fill(node, term.items, tags), tail or term.tail, tags)
            elif term.startswith("#"):
                self.unify(tags.setdefault(term, node), node)
            else:
                self.narrow(node, term)

    def fill(self, cell, items, tags):
        for item in items:
            self.say(self.follow(cell, "FIRST"), item, tags)
            cell = cell.at("REST")
        return cell

    def instance(self, description):
        root = Node(self.types[TOP])
        self.say(root, description, {})
        return root.copy()


class Grammar:
    """It grows by random definitions. Each ill-formed one is set aside, with the text so far."""

    def __init__(self, seed):
        self.dice = random.Random(seed)
        self.parents = {TOP: [], "string": [TOP], "list": [TOP], "cons": ["list"], "null": ["list"],
                        "diff-list": [TOP], "bool": [TOP], "+": ["bool"], "-": ["bool"],
                        "sign": [TOP]}
        self.parents |= {each: ["string"] for each in STRINGS + ('"a"', '"b"')}
        self.owners, self.values, self.constraints = {}, {}, []
        self.instances, self.faulty = [], []
        self.deleted = self.dice.choice(([], ["ARGS"], ["ARGS"], ["ARGS", "G2"]))
        self.add_types()
        self.add_instances()

    def add_types(self):
        dice = self.dice
        for letter, top, count in (("t", TOP, 8), ("s", "sign", 5)):
            names = [f"{letter}{number}" for number in range(count)]
            for number, name in enumerate(names):
                self.parents[name] = [top] if number < 2 else dice.sample(
                    names[:min(number, 4)], dice.choice((1, 2, 2)))
        for owner, features in (("cons", {"FIRST": TOP, "REST": "list"}),
                                ("diff-list", {"LIST": "list", "LAST": "list"}),
                                ("sign", {"STEM": "list", "ARGS": "list", "UNARY": "bool"})):
            for feature, value in features.items():
                self.constrain(owner, [{feature: [value]}], feature, value)
        owners = [(f"F{number}", f"t{dice.randrange(6)}") for number in range(4)]
        owners += [("G0", "sign"), ("G1", "sign"), ("G2", "sign"), ("G3", f"s{dice.randrange(3)}")]
        for feature, owner in owners:
            while feature not in self.owners:
                value = dice.choice((TOP, "bool", "string", "list", "diff-list", "t0", "t0", "t1",
                                     "t1", "t2", "t3"))
                described = self.describe(value, 1) if dice.random() < 0.2 else []
                self.constrain(owner, [{feature: [value] + described}], feature, value)
        for _ in range(10):
            name = dice.choice([each for each in self.parents if each[1:].isdigit()])
            own = self.features_of(name, only_inherited=True)
            if own:
                self.constrain(name, [self.structure(own, 2)])

    def constrain(self, name, description, feature=None, value=None):
        owners = self.owners | ({feature: name} if feature else {})
        constraints = self.constraints + [(name, description)]
        try:
            logic = Logic(self.parents, owners, constraints)
            logic.check()
        except Failure as failure:
            self.faulty.append((f"type: {failure}", self.text(constraints, [])))
            return
        self.logic, self.owners, self.constraints = logic, owners, constraints
        self.values |= {feature: value} if feature else {}

    def features_of(self, name, only_inherited=False):
        types = self.logic.types
        return [feature for feature, owner in self.owners.items() if feature[1:].isdigit() and (
            types[name] <= types[owner] if only_inherited else types[name] & types[owner])]

    def structure(self, features, depth):
        chosen = self.dice.sample(features, min(len(features), self.dice.choice((1, 1, 2))))
        return {feature: self.describe(self.values[feature], depth - 1) for feature in chosen}

    def describe(self, name, depth):
        """Something that is likely to fit a value of this type."""
        dice, types = self.dice, self.logic.types
        if dice.random() < 0.2:
            tag = f"#{dice.choice('xy')}"
            return [tag] + (self.describe(name, depth - 1) if dice.random() < 0.3 else [])
        if name == TOP:
            name = dice.choice(("t0", "t1", "t0", "t1", "string", "list", "bool", TOP))
        if name in ("list", "diff-list") and dice.random() < 0.8:
            items = [self.describe(TOP, depth - 1) for _ in range(dice.randint(0, max(0, depth)))]
            tail = dice.choice((None, "...", [f"#{dice.choice('xy')}"] if items else None))
            return [List(items, tail) if name == "list" else DiffList(items)]
        if name == "string":
            return [dice.choice(STRINGS + ("string",))]
        kind = dice.choice([each for each in types if types[each] & types[name]])
        features = self.features_of(kind if kind != TOP else name)
        features = [each for each in features if each.startswith("F")]
        if depth > 0 and features and dice.random() < 0.6:
            return [kind] * dice.randrange(2) + [self.structure(features, depth)]
        return [kind]

    def sign(self):
        name = self.dice.choice(("sign", "sign", "s0", "s1", f"s{self.dice.randrange(5)}"))
        return [name] + [self.structure(self.features_of(name), 3) for _ in range(2)]

    def daughter(self):
        description = self.sign()[self.dice.randrange(2):]
        if self.dice.random() < 0.15:
            description.append({"ARGS": [List([self.sign()], "...")]})
        return description

    def rule(self, size):
        daughters = [self.daughter() for _ in range(size)]
        description = self.sign()
        for feature in self.dice.sample(("G0", "G1", "G2"), self.dice.randrange(3)):
            for each in self.dice.sample(daughters + [description], 2):
                each.append({feature: [f"#{feature}"]})
        if size == 1:
            daughters[0].append({"UNARY": ["-"]})
            description.append({"UNARY": ["+"]})
        return description + [{"ARGS": [List(daughters, None)]}]

    def add_instances(self):
        for number, word in enumerate(WORDS * 2):
            stem = {"STEM": [List([[f'"{word}"']], None)]}
            self.add("lex-entry", f"{word}{number}", lambda: self.sign() + [stem])
        self.add("lex-rule", "derive", lambda: self.rule(1))
        for number, size in enumerate((2, 2, self.dice.randint(1, 3))):
            self.add("rule", f"rule{number}", lambda: self.rule(size))
        for number in range(2):
            self.add("root", f"root{number}", self.sign)

    def add(self, status, name, make):
        while True:
            description = make()
            try:
                self.instances.append((status, name, description, self.logic.instance(description)))
                return
            except Failure as failure:
                self.faulty.append((f"instance: {failure}", self.text(
                    self.constraints, self.instances + [(status, name, description, None)])))

    def text(self, constraints, instances):
        """Whatever is missing of a whole grammar is made up."""
        lines = [":begin :type."]
        lines += [f"{name} := {' & '.join(parents)}." for name, parents in self.parents.items()
                  if parents and name[0] != '"']
        lines += [f"{name} :+ {written(description)}." for name, description in constraints]
        lines.append(":end :type.")
        names = [each[1] for each in instances]
        for status, name, description, _ in instances + [
                each for each in (("root", "root0", ["sign"], None),
                                  ("root", "root1", ["sign"], None),
                                  ("lex-entry", "a0", ["sign", {"STEM": ['< "a" >']}], None))
                if each[1] not in names]:
            opening = ":begin :instance" + ("" if status == "root" else f" :status {status}")
            lines.append(f"{opening}. {name} := {written(description)}. :end :instance.")
        return "\n".join(lines) + "\n"

    def of_status(self, status):
        return [(name, description, node) for kind, name, description, node in self.instances
                if kind == status]

    def apply(self, rule, daughters):
        """The mothers: one or none."""
        mother = rule.copy()
        try:
            for place, daughter in enumerate(daughters):
                self.logic.unify(mother.at("ARGS", *["REST"] * place, "FIRST"), daughter.copy())
            mother = mother.copy()
        except Failure as failure:
            self.logic.seen[f"{failure} in a rule"] += 1
            return []
        mother.arcs = {name: value for name, value in mother.arcs.items()
                       if name not in self.deleted}
        return [mother]

    def phrases(self, words, chart):
        """Each tree over the words as its structure, and whether it is a bare entry."""
        if words in chart:
            return chart[words]
        found = []
        if len(words) == 1:
            entries = [node for name, _, node in self.of_status("lex-entry") if name[0] == words[0]]
            found = [(node, True) for node in entries] + [
                (mother, False) for _, _, rule in self.of_status("lex-rule") for node in entries
                for mother in self.apply(rule, [node])]
        rules = [(len(description[-1]["ARGS"][0].items), node)
                 for _, description, node in self.of_status("rule")]
        for size, rule in rules:
            for cuts in itertools.combinations(range(1, len(words)), size - 1) if size > 1 else ():
                parts = [self.phrases(words[start:end], chart)
                         for start, end in zip((0, *cuts), (*cuts, len(words)))]
                for daughters in itertools.product(*parts):
                    found += [(mother, False)
                              for mother in self.apply(rule, [node for node, _ in daughters])]
        if len(words) > 1:
            rules += [(1, rule) for _, _, rule in self.of_status("lex-rule")]
        found += [(mother, False) for size, rule in rules if size == 1 for node, _ in found
                  for mother in self.apply(rule, [node])]
        return chart.setdefault(words, found)

    def is_root(self, node):
        for _, _, root in self.of_status("root"):
            try:
                whole = root.copy()
                self.logic.unify(whole, node.copy())
                return bool(whole.copy())
            except Failure:
                pass
        return False

    def counts(self):
        """Those of longer sentences are left out once a shorter one has many trees."""
        self.logic.seen.clear()
        chart, counts = {}, {}
        for words in SENTENCES:
            if len(words) == 3 and sum(map(len, chart.values())) > 80:
                break
            counts[" ".join(words)] = sum(not is_bare and self.is_root(node)
                                          for node, is_bare in self.phrases(words, chart))
        return counts


class RandomTdl(ProgramTest):
    def check_counts(self, grammar, seen):
        text = grammar.text(grammar.constraints, grammar.instances)
        counts = grammar.counts()
        self.file("top.tdl", text)
        process = self.start("ffddm-parse", "-g", "config.tdl", "--count", *counts)
        out, err = process.communicate(timeout=SECONDS)
        self.assertEqual(out.decode().splitlines(),
                         [f"{count}: {sentence}" for sentence, count in counts.items()],
                         f"{err.decode()}\ndeleted: {grammar.deleted}\n{text}")
        seen.update(grammar.logic.seen.keys())
        seen.update({"ambiguous" if count > 1 else "parsed" if count else "not parsed"
                     for count in counts.values()})

    def check_fault(self, kind, text):
        self.file("top.tdl", text)
        process = self.start("ffddmc", "compile", "config.tdl", "-o", "g.lcgr")
        try:
            err = process.communicate(timeout=SECONDS)[1].decode()
        finally:
            process.kill()
        self.assertEqual(process.returncode, 2, f"{kind}\n{err}\n{text}")
        self.assertRegex(err, r"(?m)^top\.tdl:\d+:\d+: error: ", text)

    def test_counts_and_verdicts(self):
        seen = Counter()
        for seed in range(FIRST, FIRST + ROUNDS):
            grammar = Grammar(seed)
            self.file("config.tdl", CONFIGURATION.format(" ".join(grammar.deleted)))
            with self.subTest(seed=seed):
                self.check_counts(grammar, seen)
            faulty = dict(grammar.faulty)
            for kind in sorted(faulty, key=seen.__getitem__)[:1]:
                seen[kind] += 1
                with self.subTest(kind, seed=seed):
                    self.check_fault(kind, faulty[kind])
        for kind in ("ambiguous", "parsed", "not parsed", "named meet", "clash in a rule",
                     "cycle in a rule"):
            self.assertGreaterEqual(seen[kind], ROUNDS // 6, (kind, seen))
        for kind in ("missing meet", "failure by a meet's constraint", "type: clash",
                     "type: endless", "instance: clash", "instance: cycle"):
            self.assertGreaterEqual(seen[kind], ROUNDS // 30, (kind, seen))
