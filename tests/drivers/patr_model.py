"""Random PATR-II grammars with priority unions and logical constraints, and their counts by brute
force. It follows the manual to the letter: every disjunct is a rule or a word of its own, every
phrase is built, and each finished tree is unified from the top."""

import copy
import itertools
from collections import Counter
from dataclasses import dataclass


class Value:
    """An atom, a structure with `arcs`, or neither. `into` is the value that it has become."""

    def __init__(self, atom=None):
        self.atom, self.arcs, self.into = atom, {}, None

    def __deepcopy__(self, copies):
        real = find(self)
        if id(real) not in copies:
            copies[id(real)] = made = Value(real.atom)
            made.arcs = {name: arc.__deepcopy__(copies) for name, arc in real.arcs.items()}
        return copies[id(real)]


def find(value):
    while value.into:
        value = value.into
    return value


def is_empty(value):
    return value.atom is None and not value.arcs


def unify(left, right):
    left, right = find(left), find(right)
    if left is right:
        return True
    if is_empty(left):
        left, right = right, left
    if not is_empty(right) and left.atom != right.atom:
        return False
    right.into = left
    return all(unify(find(left).arcs.setdefault(name, arc), arc)
               for name, arc in right.arcs.items())


def follow(value, path):
    for name in path:
        if (value := find(value).arcs.get(name)) is None:
            return None
    return find(value)


def nest(path, value):
    for name in reversed(path):
        value, inner = Value(), value
        value.arcs[name] = inner
    return value


def equate(whole, path, other):
    """`other` is an atom or a path."""
    shared = Value(other if isinstance(other, str) else None)
    return unify(whole, nest(path, shared)) and (
        isinstance(other, str) or unify(whole, nest(other, shared)))


def merge(target, source):
    if is_empty(source) or target is source:
        return source if is_empty(target) else target
    if not (target.arcs and source.arcs):
        return source
    for name, arc in source.arcs.items():
        target.arcs[name] = merge(target.arcs[name], arc) if name in target.arcs else arc
    return target


def override(whole, path, source):
    source = Value(source) if isinstance(source, str) else follow(whole, source)
    if source is None or is_empty(source):
        return
    holder = find(whole)
    while len(path) > 1 and (path[0] not in holder.arcs or find(holder.arcs[path[0]]).arcs):
        holder, path = find(holder.arcs.setdefault(path[0], Value())), path[1:]
    old = find(holder.arcs.get(path[0], Value()))
    are_structures = old.arcs and source.arcs
    holder.arcs[path[0]] = (merge(copy.deepcopy(old), copy.deepcopy(source)) if are_structures
                            else source)


def is_finite(value, above=()):
    value = find(value)
    return value not in above and all(is_finite(arc, (*above, value))
                                      for arc in value.arcs.values())


def holds(test, value, names):
    """A test is a dict of features, an atom, `^1`, or a tuple of a sign and its operands."""
    value = find(value)
    if isinstance(test, dict):
        return all(name in value.arcs and holds(part, value.arcs[name], names)
                   for name, part in test.items())
    if isinstance(test, str):
        return value.atom is not None and value.atom == (
            names.setdefault(test, value.atom) if test.startswith("^") else test)
    sign, left = test[0], holds(test[1], value, names)
    if sign == "~" or sign == ("/" if left else "&"):
        return left != (sign == "~")
    right = holds(test[2], value, names)
    return left == right if sign == "<->" else right or (sign == "->" and not left)


def passes(test, value):
    return value is None or holds(test, value, {})


def spell_test(test):
    if isinstance(test, dict):
        return "[" + " ".join(f"{name}:{spell_test(part)}" for name, part in test.items()) + "]"
    if isinstance(test, str):
        return test
    parts = [f"({spell_test(part)})" if isinstance(part, tuple) else spell_test(part)
             for part in test[1:]]
    return f"~{parts[0]}" if test[0] == "~" else f" {test[0]} ".join(parts)


def spell(side):
    return side if isinstance(side, str) else f"<{' '.join(side)}>"


def category(symbol):
    return symbol.split("_")[0]


@dataclass
class Rule:
    symbols: list
    equations: list
    disjuncts: list
    overrides: list
    tests: list

    def __str__(self):
        lines = [f"Rule {self.symbols[0]} -> {' '.join(self.symbols[1:])}:"]
        lines += [f"{spell(path)} = {spell(other)}" for path, other in self.equations]
        if self.disjuncts:
            lines.append("{" + " / ".join(f"{spell(path)} = {atom}"
                                          for path, atom in self.disjuncts) + "}")
        lines += [f"{spell(path)} <= {spell(other)}" for path, other in self.overrides]
        lines += [f"{spell(path)} == {spell_test(test)}" for path, test in self.tests]
        return "\n  ".join(lines)

    def cases(self):
        """The structure of each disjunct; None for one that cannot hold."""
        for disjunct in [[each] for each in self.disjuncts] or [[]]:
            whole = Value()
            categories = [((symbol, "cat"), category(symbol)) for symbol in self.symbols]
            fits = all(equate(whole, *each) for each in categories + self.equations + disjunct)
            yield whole if fits and is_finite(whole) else None


@dataclass
class Phrase:
    value: Value
    shape: tuple
    rule: Rule = None
    whole: Value = None
    daughters: tuple = ()


def close(number, rule, case, daughters):
    whole = copy.deepcopy(case)
    for symbol, daughter in zip(rule.symbols[1:], daughters):
        if not unify(follow(whole, [symbol]), copy.deepcopy(daughter.value)):
            return None
    for path, source in rule.overrides:
        if not is_finite(whole):
            return None
        override(whole, path, source)
    if is_finite(whole) and all(passes(test, follow(whole, path)) for path, test in rule.tests):
        return Phrase(follow(whole, rule.symbols[:1]),
                      (number, *(daughter.shape for daughter in daughters)), rule, whole, daughters)
    return None


def is_sound(root):
    """Whether the constraints on unindexed mothers hold of the finished tree."""
    finished = []

    def descend(phrase, value):
        """`value` is the phrase as the rule above it has it. It is None where that is lost."""
        value = value or copy.deepcopy(phrase.value)
        whole = copy.deepcopy(phrase.whole or nest(["word"], phrase.value))
        own = follow(whole, phrase.rule.symbols[:1] if phrase.rule else ["word"])
        if fits := unify(*copy.deepcopy((value, own))):
            unify(value, own)
        if phrase.rule:
            finished.append((phrase.rule, value))
            for symbol, daughter in zip(phrase.rule.symbols[1:], phrase.daughters):
                descend(daughter, follow(whole, [symbol]) if fits else None)

    descend(root, None)
    return all(passes(test, follow(value, path[1:])) for rule, value in finished
               for path, test in rule.tests if path[0] == category(rule.symbols[0]))


class Grammar:
    """Values are of three sorts, so that none can contain itself: h and m have f, g and k, and k
    has f and g."""

    SORTS = ([("h",), ("m",)], [("h", "k"), ("m", "k")],
             [("h", "f"), ("h", "f"), ("h", "g"), ("m", "f"), ("h", "k", "f"), ("h", "k", "g")])
    ATOMS = ("x", "y")
    # A rule with one daughter has one that comes later here.
    LABELS = ("S", "P", "Q", "A", "B")

    def __init__(self, rng):
        self.rng = rng
        self.rules = [self.make_rule(label) for label in "SSPPQQ"]
        self.words = {word: self.make_word() for word in ("a", "aa", "b", "bb")}
        self.known = {}

    def make_word(self):
        paths = self.rng.sample(sorted(set(self.SORTS[2])), self.rng.randint(0, 3))
        return [(path, self.ATOMS if self.rng.random() < 0.2 else [self.rng.choice(self.ATOMS)])
                for path in paths]

    def make_test(self, sort, depth=0):
        rng = self.rng
        if depth < 2 and rng.random() < (0.85, 0.25)[depth]:
            sign = rng.choice(("~", "~", "~", "->", "->", "/", "&", "<->"))
            return sign, *(self.make_test(sort, depth + 1) for _ in range(1 if sign == "~" else 2))
        name = rng.choice(("h", "h", "m") if sort < 0 else ("f", "g", "k")[:3 - sort])
        if name in "fg":
            return {name: rng.choice((*self.ATOMS, *self.ATOMS, "^1", {}))}
        return {name: {} if rng.random() < 0.1 else self.make_test(sort + 1, 2)}

    def make_rule(self, label):
        rng = self.rng
        later = self.LABELS[self.LABELS.index(label) + 1:]
        labels = ([rng.choice(later[:2])] if rng.random() < 0.6
                  else rng.choices(self.LABELS[1:], k=2))
        mother = label + ("_0" if rng.random() < 0.15 else "")
        symbols = [mother] + [f"{each}_{i}" for i, each in enumerate(labels, 1)]

        def path(sort, symbol=None):
            return symbol or rng.choice(symbols), *rng.choice(self.SORTS[sort])

        def sides(symbol=None):
            sort = rng.choice((0, 1, 2, 2, 2))
            is_atom = sort == 2 and rng.random() < 0.6
            return path(sort, symbol), rng.choice(self.ATOMS) if is_atom else path(sort)

        def test():
            sort, symbol = rng.choice((-1, 0, 0, 0, 1)), rng.choice((mother, *symbols))
            return (symbol,) if sort < 0 else path(sort, symbol), self.make_test(sort)

        while True:
            head = [((mother, "h"), (rng.choice(symbols[1:]), "h"))] * (rng.random() < 0.85)
            disjuncts = [(path(2), atom) for atom in self.ATOMS] if rng.random() < 0.2 else []
            rule = Rule(symbols, head + [sides() for _ in range(rng.randint(0, 2))], disjuncts,
                        [sides(rng.choice((mother, None)))
                         for _ in range(rng.choice((0, 0, 1, 2)))],
                        [test() for _ in range(rng.choice((0, 1, 1)))])
            if all(rule.cases()):
                return rule

    def files(self):
        """The grammar and the lexicon."""
        templates = "".join(
            f"Let w{word} be <w> = {word} "
            + " ".join(f"{spell(path)} = " + (f"{{{' '.join(atoms)}}}" if atoms[1:] else atoms[0])
                       for path, atoms in values) + "\n" for word, values in self.words.items())
        return (templates + "\n".join(map(str, self.rules)) + "\n",
                "".join(f"\\w {word}\n\\c {word[0].upper()}\n\\f w{word}\n\n"
                        for word in self.words))

    def entries(self, word):
        paths = [path for path, _ in self.words[word]]
        for atoms in itertools.product(*(atoms for _, atoms in self.words[word])):
            value = nest(["cat"], Value(word[0].upper()))
            for path, atom in zip(paths, atoms):
                equate(value, path, atom)
            yield Phrase(value, (word,))

    def phrases(self, label, words):
        if label in "AB":
            is_word = len(words) == 1 and words[0][0] == label.lower()
            return list(self.entries(words[0])) if is_word else []
        if (label, words) not in self.known:
            self.known[label, words] = [
                phrase for number, rule in enumerate(self.rules)
                if category(rule.symbols[0]) == label
                for daughters in self.rows(rule.symbols[1:], words) for case in rule.cases()
                if (phrase := close(number, rule, case, daughters))]
        return self.known[label, words]

    def rows(self, symbols, words):
        cuts = [[words]] if len(symbols) == 1 else [(words[:i], words[i:])
                                                    for i in range(1, len(words))]
        for parts in cuts:
            yield from itertools.product(*map(self.phrases, map(category, symbols), parts))

    def counts(self, words):
        """Of the trees, and of the trees with each choice of their disjuncts."""
        shapes = Counter(root.shape for root in self.phrases("S", tuple(words)) if is_sound(root))
        return len(shapes), shapes.total()

    def sentences(self):
        return [words for length in (1, 2) for words in itertools.product(self.words, repeat=length)
                ] + [tuple(self.rng.choices(list(self.words), k=length)) for length in (3,) * 8]
