"""Ranking by DELPH-IN's .mem files, against scores that are summed over each listed tree."""

import random
import re

from tdl import TdlTest

TYPES = {"the": "det-lex", "dog": "noun-lex", "fox": "noun-lex", "park": "noun-lex",
         "kim": "name-lex", "new_york": "name-lex", "see": "transitive-lex", "in": "prep-lex",
         "bark": "intransitive-lex"}
SENTENCES = ["Kim sees the dogs in the park in New York",
             "the fox in the parks barked in the park in Kim"]
SLEEPS = "(0) [1 (0) spec-head name-lex third-singular] 0.5 {1 1 1 1} [0 1]"


def model(*lines):
    return "\n".join([";;; A model.", ":begin :model 3.", "*feature-flags* := ((0 1)", " (2 3)).",
                      f":begin :features {len(lines)}.", *lines, ":end :features.", ":end :model."])


def read_tree(line):
    """A node is a name, a score, and its daughters or its text."""
    stack = [[None, None, []]]
    for name, score, form in re.findall(r'\(\d+ (\S+) (\S+)|\(("[^"]*")\)|\)', line):
        if name:
            stack.append([name, float(score), []])
        elif form:
            stack[-1][2] = form.lower()
        else:
            stack[-2][2].append(stack.pop())
    return stack[0][2][0]


def features_of(node, ancestors=("^",)):
    """Up to three ancestors. The key daughter is the second in head-mod, and else the first."""
    name, _, below = node
    daughters = [] if isinstance(below, str) else [TYPES.get(each[0], each[0]) for each in below]
    for depth in range(min(3, len(ancestors)) + 1):
        above = " ".join([f"({depth})", *ancestors[len(ancestors) - depth:]])
        if not daughters:
            yield f"[1 {above} {TYPES[name]} {below}]"
            continue
        yield f"[1 {above} {name} {' '.join(daughters)}]"
        if len(daughters) > 1:
            yield f"[2 {above} {name} {daughters[name == 'head-mod']}]"
    for each in below if daughters else ():
        yield from features_of(each, (*ancestors, name))


class MemModels(TdlTest):
    def setUp(self):
        super().setUp()
        self.write_english()

    def trees(self, *arguments, **options):
        out = self.output("--format", "derivation", "--all-trees", *arguments, **options)
        return [read_tree(line) for line in out.splitlines()]

    def ranked(self, text, *arguments, status=0):
        """The first tree's score, and the messages."""
        out, err = self.run_program(
            "ffddm-parse", "-g", "config.tdl", "--format", "derivation", "Kim sleeps", *arguments,
            *(["--model", self.file("m.mem", text)] if text else []), status=status)
        return read_tree(out)[1] if out else None, err

    def test_every_tree_has_the_sum_of_its_features_and_the_best_come_first(self):
        with (self.folder / "types.tdl").open("a") as types:
            types.write("sign :+ [ KEY-ARG bool ]. loud-lex := intransitive-lex.")
        with (self.folder / "rules.tdl").open("a") as rules:
            rules.write("head-mod :+ [ NON-HEAD-DTR.KEY-ARG + ].")
        self.ffddmc("compile", "config.tdl", "-o", "g.lcgrb")
        self.file("c.constraints", "word(1).governor != 1")
        for seed, sentence in enumerate(SENTENCES * 2):
            dice = random.Random(seed)
            listed = self.trees(sentence)
            self.assertGreater(len(listed), 1)
            known = sorted({feature for tree in listed for feature in features_of(tree)})
            weights = {each: round(dice.uniform(-1, 1), 3) for each in known if dice.random() < .7}
            self.file("m.mem", model(*(f"({number}) {each} {weight}"
                                       for number, (each, weight) in enumerate(weights.items()))))
            trees = self.trees("--model", "m.mem", sentence,
                               *["--constraints", "c.constraints"] * (seed == 3),
                               grammar="g.lcgrb" if seed % 2 else "config.tdl")
            expected = [round(sum(weights.get(each, 0) for each in features_of(tree)), 3)
                        for tree in trees]
            self.assertEqual(len(trees), len(listed))
            self.assertEqual([tree[1] for tree in trees], expected)
            self.assertEqual(expected, sorted(expected, reverse=True))

    def test_names_match_in_any_case_and_the_older_form_is_read(self):
        text = model("[1 SPEC-HEAD Name-Lex third-singular] 0.25", '[1 name-lex "\\kim"] +1e0')
        self.assertEqual(self.ranked(text.replace(":model", ":mem")), (1.25, ""))

    def test_an_entry_with_several_parents_has_no_type(self):
        with (self.folder / "lexicon.tdl").open("a") as lexicon:
            lexicon.write("kim :+ no-icons.")
        self.assertEqual(self.ranked(model(SLEEPS, '(1) [1 (0) intransitive-lex "sleeps"] 2')),
                         (2, ""))

    def test_features_that_cannot_be_used_get_one_warning_for_each_reason(self):
        score, err = self.ranked(model(SLEEPS, "(1) [1 (0) spec-head gone-lex singular] 1",
                                       "(2) [10 (2) ^ name-lex] 1", "(3) [42] 1"))
        self.assertEqual(score, .5)
        self.assertRegex(err, r"m.mem:7:22: warning: 1 feature is ignored.*'gone-lex'")
        self.assertRegex(err, r"m.mem:8:6: warning: 2 features are ignored.*template")

    def test_faults_are_errors_at_their_place(self):
        for text, message in [
                (model("(0) [1 (0) plural noun-lex] heavy"), "6:29: error: expected a weight"),
                (model("(0) [1 (0) plural noun-lex] 1001"), "6:29: error: expected a weight"),
                (model("(0) [1 (0) plural noun-lex 1"), r"6:29: error: expected '\]'"),
                (model("(0) [1 (2) plural noun-lex] 1"), "6:6: error: expected a mother"),
                (model('(0) [1 (0) noun-lex "dog] 1'), "6:21: error: this string is never closed"),
                (model("plural 1"), "6:1: error: expected a feature"),
                (model(SLEEPS).partition(":end")[0], r"\d+:\d+: error: .*cut short"),
                (model().replace(":model", ":lexmem"), "2:1: error: .*ranks no trees"),
                ("version 1", "1:1: error: this is not a ranking model"),
                (model("(0) [1 (0) hcomp a b] 1"), " error: .*another grammar")]:
            with self.subTest(text):
                self.assertRegex(self.ranked(text, status=2)[1], "^m.mem:" + message)

    def test_the_configurations_model_ranks_unless_another_is_given(self):
        self.write_english('maxent-model := "own.mem".')
        self.assert_warning(r"config.tdl:\d+", "there is no file 'own.mem'")
        self.file("own.mem", model(SLEEPS))
        self.assertEqual(self.ranked(None), (.5, ""))
        self.assertEqual(self.ranked(model(SLEEPS.replace("0.5", "2"))), (2, ""))
        self.ffddmc("compile", "config.tdl", "-o", "g.lcgrb")
        self.assertEqual(self.trees("Kim sleeps", grammar="g.lcgrb")[0][1], .5)

    def test_a_fault_in_the_configurations_model_is_only_a_warning(self):
        self.write_english('maxent-model := "own.mem".')
        self.file("own.mem", "version 1")
        score, err = self.ranked(None)
        self.assertEqual(score, 0)
        self.assertRegex(err, "own.mem:1:1: warning: .*the trees are not ranked")
        self.assertEqual(self.run_program("ffddm-parse", "-g", "config.tdl", "--count",
                                          "Kim sleeps"), ("1: Kim sleeps\n", ""))
