"""Trees with an idiomatic relation count only where an idiom takes it."""

import re

from tdl import TdlTest

TYPES = """
sign :+ [ IDIOM bool ].
inflection :+ [ IDIOM #idiom, ARGS < [ IDIOM #idiom ] > ].
flags := *top* & [ OPTIONAL bool, EQUAL list ].
mtr := *top* & [ INPUT mrs, CONTEXT mrs, FILTER mrs, FLAGS flags ].
object-idiom := mtr & [ INPUT.RELS <! [ ARG2 #object ], [ ARG0 #object ] !> ].
tab-lex := noun-lex & [ IDIOM +, KEY.PRED "_tab_n_i_rel" ].
"""
FROM_BOTH = "phrase :+ [ IDIOM #idiom, ARGS < [ IDIOM #idiom ], [ IDIOM #idiom ] > ]."
FROM_HEAD = "phrase :+ [ IDIOM #idiom, HEAD-DTR.IDIOM #idiom ]."
LEXICON = """
keep := transitive-lex & [ STEM < "keep" >, KEY.PRED "_keep_v" ].
keep_i := transitive-lex & [ STEM < "keep" >, IDIOM +, KEY.PRED "_keep_v_i_rel" ].
tab_i := tab-lex & [ STEM < "tab" >].
at_i := prep-lex & [ STEM < "at" >, IDIOM +, KEY.PRED "_at_p-i" ].
"""
KEEP_TABS = """keep+tabs := object-idiom &
  [ INPUT.RELS <! [ PRED "_keep_v_i_rel" ], [ PRED "_tab_n_i_rel", ARG0.PN 3pl ] !> ]."""
# Only as a modifier of a dog.
DOG_AT = """dog+at := mtr & [ INPUT.RELS <! [ PRED "_at_p-i", ARG1 #dog ] !>,
                              CONTEXT.RELS <! [ PRED "_dog_n", ARG0 #dog ] !> ]."""
SETTINGS = 'idiom-rules := "idioms.mtr". non-idiom-root := plain.'
IN_PARK = " in the park"


class TdlIdioms(TdlTest):
    def write_idioms(self, idioms=KEEP_TABS + DOG_AT, handing=FROM_BOTH, settings=SETTINGS):
        self.write_english(settings)
        self.file("idioms.mtr", idioms)
        for name, text in dict(types=TYPES + handing, lexicon=LEXICON,
                               roots="plain := sign & [ IDIOM - ].").items():
            with (self.folder / f"{name}.tdl").open("a") as file:
                file.write(text)

    def test_every_idiomatic_relation_must_be_taken_in_every_form_of_the_grammar(self):
        self.write_idioms()
        self.ffddmc("import", "config.tdl", "-o", "g.ffddm")
        self.ffddmc("compile", "g.ffddm", "-o", "g.lcgrb")
        for grammar in ("config.tdl", "g.ffddm", "g.lcgrb"):
            self.assert_counts({
                "Kim keeps the dogs": 1, "Kim keeps the tabs": 1, "Kim keeps the tab": 0,
                "Kim sees the tabs": 0, "the tabs keep Kim": 0, "Kim keeps the tabs in the park": 2,
                "Kim keeps the tabs in the tabs": 0, "Kim sees the dog at the park": 1,
                "the dog at the park keeps the tabs": 1, "the fox at the park keeps the tabs": 0,
                "Kim sees the dog in the park": 2}, grammar=grammar)

    def test_a_root_that_fits_the_non_idiom_root_is_not_checked(self):
        self.write_idioms(handing=FROM_HEAD)
        self.assert_counts({"Kim sees the tabs": 1, "Kim keeps the dogs": 1,
                            "Kim keeps the tabs": 2, "Kim keeps the tab": 1})

    def test_trees_and_choices_are_those_whose_mrs_has_the_idiom(self):
        sentence = "Kim keeps the dog in the park in the dog at the city" + IN_PARK
        self.write_idioms(settings="")
        expected = []
        for mrs in self.output("--format", "mrs", "--all-trees", sentence).splitlines():
            modified = re.search(r'"_at_p-i".*?ARG1: (\w+)', mrs)[1]
            if "_keep_v_i" not in mrs and modified in re.findall(r'"_dog_n".*?ARG0: (\w+)', mrs):
                expected.append(mrs)
        self.write_idioms()
        self.assertGreater(len(expected), 5)
        self.assertEqual(self.output("--format", "mrs", "--all-trees", sentence).splitlines(),
                         expected)
        [answer] = self.answers("--choices", "--best", "1", sentence)
        self.assertEqual(int(answer["count"]), len(expected))
        self.assertAlmostEqual(answer["trees"][0]["probability"], 1 / len(expected))
        self.assertEqual(sum(int(each["count"]) for each in answer["choices"]
                             if (each["kind"], each["position"]) == ("governor", 11)),
                         len(expected))

    def test_rules_apply_in_order_and_must_apply_unless_they_are_optional(self):
        steal = 'steal := mtr & [ INPUT.RELS <! [ PRED "_tab_n_i_rel" ] !>, FLAGS.OPTIONAL {} ].'
        for idioms, count in [(steal.format("-") + KEEP_TABS, 1),
                              (KEEP_TABS + steal.format("-"), 2),
                              (steal.format("+") + KEEP_TABS, 2)]:
            self.write_idioms(idioms)
            self.assert_counts({"Kim keeps the tabs": count})

    def test_patterns_filters_flags_and_handle_constraints(self):
        tab = '[ PRED "_tab_n_i_rel", LBL #label, ARG0 #tab ]'
        for more, counts in [
                ('CONTEXT.RELS <! [ PRED "~^_(see|chase)_v", ARG2 #tab ] !>', (1, 0, 0)),
                ('FILTER.RELS <! [ PRED "_bark_v", ARG1 #tab ] !>', (1, 0, 1)),
                ('CONTEXT [ RELS <! [ PRED "_a_q", RSTR #hole ] !>, '
                 "HCONS <! [ HARG #hole, LARG #label ] !> ]", (0, 0, 1)),
                ("CONTEXT.RELS <! [ ARG1 #x & ref-ind, ARG2 #tab ] !>, FLAGS.EQUAL < #x >",
                 (1, 1, 1)),
                ("CONTEXT.RELS <! [ ARG1 #tab, ARG2 #x & ref-ind ] !>, FLAGS.EQUAL < #x >",
                 (0, 0, 0))]:
            with self.subTest(more):
                self.write_idioms(f"tab := mtr & [ INPUT.RELS <! {tab} !>, {more} ].")
                self.assert_counts(dict(zip(
                    ["Kim sees the tab", "the tab barks in Kim", "a tab sleeps in Kim"], counts)))

    def test_strays_go_without_listing_the_trees(self):
        self.write_idioms()
        # 20 phrases attach in Catalan(21) ways.
        self.assert_counts({"Kim keeps the dog" + IN_PARK * 20: 24466267020,
                            "Kim sees the tabs" + IN_PARK * 20: 0})

    def test_too_many_trees_are_a_limit_and_those_that_come_are_checked(self):
        self.write_idioms()
        sentence = "Kim keeps the tabs" + IN_PARK * 12
        out, err = self.run_program("ffddm-parse", "-g", "config.tdl", "--format", "derivation",
                                    "--best", "4", sentence, "Kim sleeps", status=3)
        self.assertRegex(err, "more than 10000 trees for idioms")
        self.assertEqual(["keep_i" in line for line in out.splitlines()], [True] * 4 + [False])
        self.file("c.constraints", "word(5).governor = 2")
        out, _ = self.run_program("ffddm-parse", "-g", "config.tdl", "--format", "derivation",
                                  "--constraints", "c.constraints", sentence, status=3)
        self.assertEqual(out, "")

    def test_the_explanation_names_the_predicate(self):
        self.write_idioms()
        self.assertRegex(" ".join(self.output("--explain", "Kim sees the tabs").split()),
                         "no idiom takes: _tab_n_i_rel")

    def test_faults_of_the_configuration(self):
        self.write_idioms(settings=SETTINGS.replace("plain", "plane"))
        self.assert_error(r"config.tdl:\d+", "no root 'plane'")
        self.write_idioms('bad := mtr & [ INPUT.RELS <! [ PRED "~(" ] !> ].')
        self.assert_error("idioms.mtr:1", "bad pattern")
        for settings in (SETTINGS.replace(".mtr", ".gone"), 'idiom-rules := "idioms.mtr".'):
            self.write_idioms(settings=settings)
            self.assert_warning(r"config.tdl:\d+", "no idioms are checked")
            self.assert_counts({"Kim sees the tabs": 1})


class Manual(TdlTest):
    def test_the_example(self):
        self.follow("idioms.md", "# Idioms", "tabs.ffddm", "# Idioms")
