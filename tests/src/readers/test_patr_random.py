"""Random templates with defaults, sharing and disjunctions, and random rules with logical
constraints and priority union, against readings that multiply everything out as PC-PATR does."""

import copy
import itertools
import random

import patr_model
from programs import SANITIZED, ProgramTest

PATHS = ("f", "g", "h i", "h j")
ATOMS = ("a", "b")
PROBES = list(itertools.product(ATOMS, repeat=len(PATHS)))


def meet(left, right):
    """Values are None, an atom or a default, and False is failure."""
    if left is None or right is None or left == right:
        return right if left is None else left
    strict = [value for value in (left, right) if value[0] != "!"]
    return None if not strict else strict[0] if len(strict) == 1 else False


def unify(left, right):
    """A structure is a list of (paths that share a value, that value). None is failure."""
    groups = copy.deepcopy(left)
    for paths, value in right:
        joined = [group for group in groups if group[0] & paths]
        groups = [group for group in groups if not group[0] & paths]
        values = [value] + [group[1] for group in joined]
        if sum(v is not None for v in values) > 2:
            # Which of three defaults is left depends on their order.
            raise OverflowError
        for other in values[1:]:
            if (value := meet(value, other)) is False:
                return None
        groups.append((paths.union(*(group[0] for group in joined)), value))
    return groups


def product(lefts, rights):
    return [both for a in lefts for b in rights if (both := unify(a, b)) is not None]


def bracket(path, value):
    return "".join(f"[{feature}: " for feature in path.split()) + value + "]" * len(path.split())


def term(rng, templates):
    """Its text and its structures."""
    path, other = rng.sample(PATHS, 2)
    value, second = (rng.choice(("", "!")) + rng.choice(ATOMS) for _ in range(2))
    kind = rng.randrange(7 if templates else 5)
    if kind == 0:
        return f"<{path}> = <{other}>", [[({path, other}, None)]]
    if kind == 1:
        return f"<{path}> = {{a b}}", [[({path}, atom)] for atom in ATOMS]
    if kind == 2:
        return (f"{{{bracket(path, value)} {bracket(other, second)}}}",
                [[({path}, value)], [({other}, second)]])
    if kind < 5:
        return f"<{path}> = {value}", [[({path}, value)]]
    first, last = rng.choices(sorted(templates), k=2)
    if kind == 5:
        return first, templates[first]
    return f"{{[{first}] [{last}]}}", templates[first] + templates[last]


def description(rng, templates, structures, skips_clashes=False):
    while True:
        terms = [term(rng, templates) for _ in range(rng.randint(1, 3))]
        try:
            result = structures
            for _, more in terms:
                result = product(result, more) or (result if skips_clashes else [])
            return " ".join(text for text, _ in terms), result
        except OverflowError:
            continue


def fits(structure, probe):
    wanted = dict(zip(PATHS, probe))
    return all(len({wanted[path] for path in paths} | ({value[-1]} if value else set())) == 1
               for paths, value in structure)


class RandomEntries(ProgramTest):
    def test_a_word_fits_just_what_one_of_its_structures_fits(self):
        outcomes = set()
        for seed in range(40):
            rng = random.Random(seed)
            grammar = "Rule S -> W P " + " ".join(f"<W {path}> = <P {path}>" for path in PATHS)
            templates = {}
            for name in ("t1", "t2", "t3", "W"):
                text, structures = description(rng, templates, [[]])
                templates[name] = structures
                grammar += f"\nLet {name} be {text}"
            category = templates.pop("W") or [[]]
            lexicon, suite = "", ""
            for probe in PROBES:
                features = " ".join(f"<{path}> = {atom}" for path, atom in zip(PATHS, probe))
                lexicon += f"\\w {''.join(probe)}\n\\c P\n\\f {features}\n"
            for word in range(12):
                text, structures = description(rng, templates, category, skips_clashes=True)
                lexicon += f"\\w w{word}\n\\c W\n\\f {text}\n"
                for probe in PROBES:
                    count = int(any(fits(structure, probe) for structure in structures))
                    outcomes.add(count)
                    suite += f"{count}: w{word} {''.join(probe)}\n"
            with self.subTest(seed=seed):
                self.file("g.lex", lexicon)
                self.ffddmc("test", self.file("g.grm", grammar), self.file("g.suite", suite))
        self.assertEqual(outcomes, {0, 1})


class RandomRules(ProgramTest):
    def test_tests_and_overrides_give_the_counts_of_the_model(self):
        counted = set()
        for seed in range(8 if SANITIZED else 40):
            model = patr_model.Grammar(random.Random(seed))
            for name, text in zip(("g.grm", "g.lex"), model.files()):
                self.file(name, text)
            counts = {" ".join(words): model.counts(words) for words in model.sentences()}
            counted.update(counts.values())
            with self.subTest(seed=seed):
                self.ffddmc("import", "g.grm", "-o", "g.ffddm")
                self.ffddmc("compile", "g.grm", "-o", "g.lcgr")
                self.ffddmc("compile", "g.grm", "--expand-disjunctions", "-o", "g.lcgrb")
                for grammar, column in (("g.ffddm", 0), ("g.lcgr", 0), ("g.lcgrb", 1)):
                    suite = "".join(f"{both[column]}: {text}\n" for text, both in counts.items())
                    self.ffddmc("test", grammar, self.file("g.suite", suite))
        self.assertIn((0, 0), counted)
        self.assertTrue(any(1 < trees < expanded for trees, expanded in counted))
