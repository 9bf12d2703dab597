"""`ffddmc generate` from a value, an MRS or a sentence."""

import re

from programs import ROOT
from tdl import ENGLISH, ENGLISH_SUITE, TdlTest

MANUAL = (ROOT / "docs" / "generation.md").read_text()
CLAUSES = re.search(r"```lisp\n(.*?)```", MANUAL, re.S)[1]
IDIOMS = re.search(r"```lisp\n(.*?)```", (ROOT / "docs" / "idioms.md").read_text(), re.S)[1]
LOGIC = r"""% start S
S[SEM=<?np(?vp)>] -> NP[SEM=?np] VP[SEM=?vp]
NP[SEM=<?det(?n)>] -> Det[SEM=?det] N[SEM=?n]
VP[SEM=<?v(?np)>] -> V[SEM=?v] NP[SEM=?np]
NP[SEM=<\P.P(kim)>] -> 'Kim'
Det[SEM=<\P Q.all x.(P(x) -> Q(x))>] -> 'every' | 'each'
Det[SEM=<\P Q.exists x.(P(x) & Q(x))>] -> 'a'
N[SEM=<\x.dog(x)>] -> 'dog'
N[SEM=<\x.cat(x)>] -> 'cat'
V[SEM=<\X x.X(\y.see(x,y))>] -> 'sees'
"""
LISTS = """(deftype sign cat sem) (deftype open list last)
(defddmacro append (a b c) (<a> = (list)  <b> = <c>))
(defddmacro append (a b c) (<a> = (list ?x | ?as)  <c> = (list ?x | ?cs)) (append ?as <b> ?cs))
(defword (a b c) (w) (<w cat> = w  <w sem> = %s))
(defrule pair (m -> x y) (<m cat> = m  <x cat> = w) %s)
"""
TRIGGERS = """(deftype sign cat RELS) (deftype relation PRED) (deftype flags TRIGGER)
(deftype trigger CONTEXT FLAGS)
(defsetting mrs.rels RELS)
(defstart (s) (<s cat> = s))
(defword (rains snows) (v) (<v> = [sign cat: s RELS: (list [PRED: ?spelling])]))
(defword alas (sigh) (<sigh> = [sign cat: p RELS: (list)]))
(defrule sigh (s -> p v) (<p cat> = p  <v> = [sign cat: s RELS: (list ?r)])
  (<s> = [sign cat: top RELS: (list ?r)]))
(defstart (s) (<s cat> = top))
(defddmacro triggers.rule (t)
  (<t> = [trigger CONTEXT: [sign RELS: (list [PRED: "~^rain"])] FLAGS: [TRIGGER: sigh]]))
"""


class RealizeTest(TdlTest):
    def generate(self, grammar, *arguments, name="g.ffddm", **options):
        out, self.err = self.ffddmc("generate", self.file(name, grammar), *arguments, **options)
        return out.splitlines()

    def test_the_manual_is_right(self):
        self.follow("generation.md", "# Generating", "sees.ffddm", "# Generating")

    def test_a_value_may_be_json_and_may_lie_at_another_path(self):
        value = '{"type": "event", "features": {"act": "see", "by": "kim", "of": "kim"}}'
        self.assertEqual(self.generate(CLAUSES.replace("sem", "m"), "--from", value, "--at", "m"),
                         ["Kim sees Kim", "Kim is seen by Kim"])

    def test_a_sentence_says_no_more_and_no_less(self):
        self.assertEqual(self.generate(CLAUSES, "--from", "[act: see of: kim]"), ["Kim is seen"])
        self.assertEqual(self.generate(CLAUSES, "--from", "[act: see by: kim]", status=1), [])
        self.assertEqual(self.generate(CLAUSES, "--from", "[act: see by: ?x of: ?x]", status=1), [])

    def test_the_part_that_nothing_expresses_is_named(self):
        self.generate(CLAUSES, "--from", "[act: see by: kim of: unicorn]", status=1)
        self.assertIn("nothing expresses 'unicorn' at <sem of>", self.err)
        self.generate(CLAUSES, "--paraphrase", "Kim sees zebras", status=1)
        self.assertIn('unknown word "zebras"', self.err)

    def test_bad_values_and_paths_are_errors_at_their_places(self):
        for value, message in [("[act: see by kim]", "<value>:1:"), ("[act: see", "<value>:1:"),
                               ("[event akt: see]", "<value>:1:8: error: the grammar has no feat"),
                               ('{"type": 3}', "<value>:1:10: error: expected a type's name"),
                               ('{"tag": 1, "value": [{"ref": 1}]}', "cannot contain itself"),
                               ("<a b>", "no paths"), ("a b = c", "one value"), (" ", "a value")]:
            with self.subTest(value):
                self.generate(CLAUSES, "--from", value, status=2)
                self.assertIn(message, self.err)
        self.generate(CLAUSES, "--from", "a", "--at", "sem akt", status=2)
        self.assertIn("<path>:1:5: error", self.err)
        self.generate(CLAUSES, "--at", "sem", status=2)
        self.generate(CLAUSES, "--from", "a", "--random", "3", status=2)

    def test_patterns_are_spelt_from_their_groups(self):
        grammar = r"""(deftype sign sem) (deftype time hour minute)
          (deftoken "([0-9]{1,2})[:h]([0-5]\d)" (t) (<t sem> = [time hour: ?1 minute: ?2]))"""
        self.assertCountEqual(self.generate(grammar, "--from", "[hour: 9 minute: 30]"),
                              ["9:30", "9h30"])
        self.generate(grammar, "--from", "[hour: 9 minute: 75]", status=1)

    def test_words_that_repeat_freely_end_at_a_stated_limit(self):
        grammar = """(deftype sign cat sem) (defword go (v) (<v> = [sign cat: v sem: go]))
          (defrule padded (m -> "um" v) (<m> = <v>))"""
        found = self.generate(grammar, "--from", "go", "--max-words", "3")
        self.assertEqual(found, ["go", "um go", "um um go"])
        grammar += '(defrule ended (m -> v "er") (<m> = <v>))'
        grammar += '(defrule so (m -> "so" v) (<m> = <v>))'
        self.assertEqual(len(set(self.generate(grammar, "--from", "go", status=3))), 1000)
        self.assertIn("does not guide the search", self.err)

    def test_lists_may_be_appended_or_be_difference_lists(self):
        appended = LISTS % ("(list ?spelling)", "(append <y sem> <x sem> <m sem>)")
        self.assertEqual(self.generate(appended, "--from", "(list a b a c)"), ["c a b a"])
        linked = LISTS % ("[list: (list ?spelling | ?end) last: ?end]",
                          "(<m sem> = [list: <x sem list> last: <y sem last>]"
                          " <x sem last> = <y sem list>)")
        self.assertEqual(self.generate(linked, "--from", "[list: (list a b c | ?z) last: ?z]"),
                         ["a b c"])

    def test_logic_is_compared_once_it_is_reduced_whatever_its_variables(self):
        formula = "all u.(dog(u) -> exists w.(cat(w) & see(u,w)))"
        for value in (f"<{formula}>", formula, f'{{"expression": "{formula}"}}'):
            self.assertCountEqual(self.generate(LOGIC, "--from", value, name="g.fcfg"),
                                  ["every dog sees a cat", "each dog sees a cat"])
        self.generate(LOGIC, "--from", "see(kim,sandy)", name="g.fcfg", status=1)
        self.assertIn("nothing expresses 'sandy'", self.err)

    def test_a_model_orders_the_sentences(self):
        self.file("m.model", """{"ffddm_model": 1, "grammar": "",
          "features": [{"kind": "rule", "parts": ["passive"], "weight": 2}]}""")
        found = self.generate(CLAUSES, "--paraphrase", "Kim sees Kim", "--model", "m.model")
        self.assertEqual(found, ["Kim is seen by Kim", "Kim sees Kim"])

    def test_each_mrs_of_a_file_gets_its_sentences(self):
        sentences = [line.split(": ", 1)[1] for line in ENGLISH_SUITE.read_text().splitlines()
                     if re.match("[1-9]", line)]
        meanings = self.output("--format", "mrs", "--max-trees", "1", *sentences, grammar=ENGLISH)
        out, _ = self.ffddmc("generate", ENGLISH, "--from-mrs", "-",
                             stdin=meanings.replace(" RELS:", "\n  RELS:"))
        groups = out.split("\n\n")
        self.assertEqual(len(groups), len(sentences))
        for parse, group in zip(self.answers(*sentences, grammar=ENGLISH), groups):
            self.assertIn(" ".join(parse["tokens"]).lower(), group.splitlines())

    def test_a_bad_mrs_is_an_error_and_an_unknown_relation_is_named(self):
        self.generate(IDIOMS, "--from-mrs", self.file("m", "[ RELS:\n < [ keep ARG2 x1 ] > ]"),
                      status=2)
        self.assertIn("m:2:11: error: expected a role", self.err)
        self.generate(IDIOMS, "--from-mrs", self.file("m", "\n[ RELS: < [ keep ] [ owls ] > ]"),
                      status=1)
        self.assertIn("m:2: nothing expresses 'owls'", self.err)

    def test_an_idiomatic_word_is_generated_only_in_its_idiom(self):
        mrs = "[ RELS: < [ %s LBL: h1 ARG2: u2 ] [ tabs_i LBL: h3 ARG0: u2 ] > ]"
        self.assertEqual(self.generate(IDIOMS, "--from-mrs", "-", stdin=mrs % "keep_i"),
                         ["keep tabs"])
        self.assertEqual(self.generate(IDIOMS, "--from-mrs", "-", stdin=mrs % "lose", status=1), [])

    def test_trigger_rules_keep_words_out_only_when_they_must_or_are_told_to(self):
        self.assertEqual(self.generate(TRIGGERS, "--paraphrase", "snows"), ["snows", "alas snows"])
        strict = TRIGGERS + "(defsetting triggers.always)"
        self.assertEqual(self.generate(strict, "--paraphrase", "rains"), ["rains", "alas rains"])
        self.assertEqual(self.generate(strict, "--paraphrase", "snows"), ["snows"])
        self.assertIn("trigger rules", self.err)

    def test_the_trigger_rules_of_a_configuration_become_macros(self):
        self.write('generation-trigger-rules := "trigger.mtr".',
                   types="flags := *top* & [ TRIGGER string ]. gr := *top* & [ FLAGS flags ].")
        self.file("trigger.mtr", 'w_gr := gr & [ FLAGS.TRIGGER "w" ].')
        out, _ = self.ffddmc("import", "config.tdl")
        self.assertRegex(out, r"\(defddmacro triggers.rule \(x\)\s+\(start.w_gr <x>\)\)")

    def test_a_fault_in_the_trigger_rules_does_not_keep_a_grammar_from_parsing(self):
        self.write('generation-trigger-rules := "trigger.mtr".')
        for text in ("w_gr := sign & [ F", "w_gr := missing.", "w_gr := sign & [ NONE a ].",
                     'w_gr := sign & [ F "~(" ].'):
            with self.subTest(text):
                self.file("trigger.mtr", text)
                self.assertRegex("\n".join(self.diagnostics(0)),
                                 r"trigger.mtr:1:\d+: warning: .*the trigger rules are left out")
                self.assert_counts({"w w": 1})
