"""Tests (==) and overrides (<=) in FF-DDM. Random ones are in tests/src/readers."""

import json
import math

from programs import ProgramTest

WORDS = """
(deftype sign cat h sem)
(deftype h f g)
(deftype letter) (deftype x :isa letter) (deftype y :isa letter)
(defstart (s) (<s cat> = s))
(defword none (a) (<a cat> = a))
(defword open (a) (<a cat> = a  <a h f> = <a h g>))
(defword x (a) (<a cat> = a  <a h f> = x))
(defword xx (a) (<a cat> = a  <a h> = [f: x g: x]))
(defword xy (a) (<a cat> = a  <a h> = [f: x g: y]))
(defword z (a) (<a cat> = a  <a h f> = z))
(defword x-or-z (a) (<a cat> = a  <a h f> = {x z}))
"""
ALL = ("none", "open", "x", "xx", "xy", "z", "x-or-z")


def top(*conditions):
    return f"(defrule top (s -> a) (<s cat> = s  <a cat> = a) {' '.join(conditions)})"


class ClosingTest(ProgramTest):
    def accepted(self, rules, sentences=ALL):
        """They are the same however the grammar is compiled and solved."""
        self.file("g.ffddm", WORDS + rules)
        self.ffddmc("compile", "g.ffddm", "-o", "g.json", "--no-reduce")
        outputs = {self.start("ffddm-parse", "--count", "-g", *options, *sentences).communicate()[0]
                   for options in (["g.ffddm"], ["g.json"], ["g.ffddm", "--solver", "cu"])}
        self.assertEqual(len(outputs), 1, outputs)
        lines = outputs.pop().decode().splitlines()
        self.assertEqual(len(lines), len(sentences))
        return " ".join(line[3:] for line in lines if line.startswith("1: "))

    def tree(self, rules, sentence):
        return self.parse_json(WORDS + rules, sentence)[0]["trees"][0]


class Tests(ClosingTest):
    def test_each_kind_of_test(self):
        for test, words in (("[f: x]", "none x xx xy x-or-z"),
                            ("[f: letter]", "none x xx xy x-or-z"),
                            ("(not [f: x])", "none open z x-or-z"),
                            ("[g: _]", "none open xx xy"),
                            ("[f: ?v g: ?v]", "none xx"),
                            ("[f: {y z}]", "none z x-or-z"),
                            ("(if [f: x] [g: y])", "none open xy z x-or-z"),
                            ("(iff [f: x] [g: _])", "none xx xy z x-or-z"),
                            ("(and [f: x] (or [g: x] [g: y]))", "none xx xy")):
            with self.subTest(test):
                self.assertEqual(self.accepted(top(f"(<a h> == {test})")), words)

    def test_a_phrase_keeps_only_the_alternatives_that_pass(self):
        tree = self.tree(top("(<s h> = <a h>) (<a h> == (not [f: x]))"), "x-or-z")
        self.assertEqual(tree["value"]["features"]["h"]["features"]["f"], "z")

    def test_only_a_test_that_waits_sees_what_is_learnt_above(self):
        rules = """
          (defrule top (s -> p b) (<s cat> = s  <p cat> = p  <b cat> = a  <p h g> = <b h f>))
          (defrule low (p -> a) (<p cat> = p  <a cat> = a  <p h> = <a h>) (<p h> == %s))"""
        for test, accepted in (("(not [g: z])", "x x x z"), ("(always (not [g: z]))", "x x"),
                               ("(always [g: z])", ""), ("(finally [g: z])", "x z")):
            with self.subTest(test):
                self.assertEqual(self.accepted(rules % test, ["x x", "x z"]), accepted)

    def test_phrases_are_packed_though_their_meanings_differ_and_tests_wait(self):
        rules = """(deftype pair left right)
          (defrule top (s -> a) (<s cat> = s  <a cat> = a))
          (defrule pair (m -> l r) (<m cat> = a  <l cat> = a  <r cat> = a  <m h> = <l h>)
            (<m sem> = [left: <l sem> right: <r sem>]) (<m h> == (always (not [g: y]))))"""
        sentence = " ".join(["x"] * 30)
        self.assertEqual(self.parse(WORDS + rules, "--count", sentence)[0],
                         f"{math.comb(58, 29) // 30}: {sentence}\n")

    def test_the_test_that_failed_is_named(self):
        out, err = self.parse(top("\n(<a h> == (if [f: x] [g: y]))") + WORDS, "--explain", "xx",
                              status=1)
        for part in ("g.ffddm:2", "(if [f: x] [g: y])", "<a h g> is x"):
            self.assertIn(part, out + err)
        self.assertNotIn("too deep", out + err)

    def test_the_manual(self):
        self.follow("tests.md", "## Trying it", "polite.ffddm", "# Tests and overrides")


class Overrides(ClosingTest):
    def test_an_override_runs_after_the_equations_and_before_the_tests(self):
        rule = top("(<s h> == [f: y]) (<s h f> <= y) (<s h> = <a h>)")
        self.assertEqual(self.accepted(rule, ALL[1:]), " ".join(ALL[1:]))

    def test_an_empty_value_on_the_way_is_replaced_and_a_missing_one_is_made(self):
        for equation, value in (("(<s h> = <a h>)", "y"),
                                ("", {"type": "h", "features": {"f": "y"}})):
            tree = self.tree(top(equation, "(<s h f> <= y)"), "none")
            self.assertEqual(tree["value"]["features"]["h"], value)

    def test_only_a_change_within_a_shared_structure_reaches_its_other_paths(self):
        for override, words in (("<s h f> <= z", " ".join(ALL[1:])),
                                ("<s h> <= z", "open z x-or-z")):
            with self.subTest(override):
                self.assertEqual(self.accepted(top(f"(<s h> = <a h>) ({override})",
                                                   "(<a> == (not [h: [f: x]]))"), ALL[1:]),
                                 words)

    def test_structures_are_merged_and_a_missing_source_does_nothing(self):
        rule = top("(<s h> = [f: z g: z]) (<s h> <= <a h>)")
        for word, values in (("none", "zz"), ("x", "xz"), ("xy", "xy")):
            head = self.tree(rule, word)["value"]["features"]["h"]["features"]
            self.assertEqual(head, dict(zip("fg", values)))


class Errors(ProgramTest):
    def test_each_mistake_is_located(self):
        for text, column, words in (
                ("(defword w (a) (<a h> == x))", 17, "only be a condition of a defrule"),
                ("(defrule r (s -> a) (or (<a h> <= x)))", 26, "only be a condition of a defrule"),
                ("(defrule r (s -> a) (<a> <= x))", 23, "must end with a feature"),
                ("(defrule r (s -> a) (<a h> <= [f: x]))", 31, "must be an atom, or a path"),
                ("(defrule r (s -> a) (<a h> == (nor x)))", 32, "found 'nor'"),
                ("(defrule r (s -> a) (<a h> == (if x)))", 32, "two tests"),
                ("(defrule r (s -> a) (<a h> == (always x)))", 32, "a test of the mother"),
                ("(defrule r (s -> a) (<a h> == [ff: x]))", 32, "'ff'")):
            with self.subTest(text):
                _, err = self.ffddmc("check", self.file("g.ffddm", text + WORDS), status=2)
                self.assertRegex(err, rf"^g.ffddm:1:{column}: error: .*{words}")

    def test_a_fact_that_does_not_fit_its_rule_is_refused(self):
        self.file("g.ffddm", WORDS + top("(<a h> == [f: x])"))
        self.ffddmc("compile", "g.ffddm", "-o", "g.json")
        good = (self.folder / "g.json").read_text()
        self.assertEqual(json.loads(good)["lcgr_version"], 4)
        for old, new in (('["1","h"]', '["2","h"]'), ('"now"', '"soon"'), ('"has"', '"not"')):
            with self.subTest(new):
                self.assertIn(old, good)
                self.file("bad.json", good.replace(old, new))
                _, err = self.run_program("ffddm-parse", "-g", "bad.json", "x", status=2)
                self.assertRegex(err, r"bad.json:\d+:\d+: error")
