"""The lint of ffddmc check."""

import re

from programs import ROOT, ProgramTest

# Each test's own text begins at line 7.
CLEAN = """(deftype sign cat num)
(defstart (s) (<s cat> = s))
(defrule sentence (s -> np vp) (<s cat> = s <np cat> = np <vp cat> = vp <np num> = <vp num>))
(defword he (w) (<w cat> = np <w num> = sing))
(defword walks (w) (<w cat> = vp <w num> = sing))
(defword ran (w) (<w cat> = vp))
"""

# With this the categories never run out, so only the approximation is left.
ENDLESS = """
(defrule count (s -> t "again") (<s cat> = s <t cat> = s <s num> = (list one | <t num>)))
(defrule same (s -> t "like" u) (<s cat> = s <t cat> = s <u cat> = s <t num> = <u num>))"""


class Lint(ProgramTest):
    def lint(self, *files):
        out, err = self.ffddmc("check", *files)
        self.assertEqual(out, "")
        return re.findall(r"^\S+?:(\d+):\d+: (?:warning|note): (.*)", err, re.M)

    def expect(self, text, *findings, base=CLEAN):
        """Each finding is a line and a part of its message."""
        found = self.lint(self.file("g.ffddm", base + text))
        self.assertEqual([int(line) for line, _ in found], [line for line, _ in findings], found)
        for (_, message), (_, part) in zip(found, findings):
            self.assertIn(part, message)

    def test_the_examples_are_clean(self):
        self.expect("")
        for name in ("english", "japanese"):
            self.assertEqual(self.ffddmc("check", ROOT / "examples" / name / f"{name}.ffddm"),
                             ("", ""))

    def test_only_check_lints(self):
        grammar = self.file("g.ffddm", CLEAN + "(deftype spare)")
        self.assertEqual(self.ffddmc("compile", grammar)[1], "")
        self.assertIn("g.ffddm:7:10: warning: type 'spare'", self.ffddmc("check", grammar)[1])

    def test_a_rule_whose_daughter_nothing_gives_and_one_that_needs_it(self):
        for rest in ("", ENDLESS):
            self.expect('(defrule a (x -> "of" det) (<x cat> = pp <det cat> = det))\n'
                        '(defrule b (x -> pp "so") (<x cat> = np <pp cat> = pp))' + rest,
                        (7, "rule 'a' can never apply: no word and no other rule gives its "
                            "daughter 'det'"),
                        (8, "'pp' comes only from rules that never do, such as 'a'"))

    def test_a_rule_whose_daughters_exist_but_never_agree(self):
        self.expect("(defword these (w) (<w cat> = det <w num> = plural))\n"
                    "(defrule r (x -> d n) (<x cat> = vp <d cat> = det <n cat> = np "
                    "<d num> = <n num>))",
                    (7, "no sentence can contain this entry for 'these'"),
                    (8, "rule 'r' can never apply"))

    def test_a_rule_that_applies_only_far_beyond_the_search_is_not_called_dead(self):
        self.expect(ENDLESS + '(defrule far (s -> t "!") (<s cat> = s <t cat> = s '
                    f'<t num> = (list {"one " * 1100} | _)))')

    def test_a_rule_that_never_reaches_the_start(self):
        self.expect('(defrule r (pp -> "of" np) (<pp cat> = pp <np cat> = np))',
                    (7, "never reaches the start: no other rule takes its mother 'pp'"))

    def test_a_word_that_no_rule_can_use_is_found_after_a_dropped_one(self):
        self.expect("(defword no (w) (<w cat> = np <w cat> = vp))\n"
                    "(defword oh (w) (<w cat> = interjection))\n(defword yes (w) (<w cat> = s))",
                    (7, "can never hold"), (7, "is here"), (7, "is here"),
                    (8, "no rule can use this entry for 'oh'"))

    def test_many_findings_of_a_kind_are_summed_up(self):
        self.expect("".join(f"(defword w{i} (w) (<w cat> = other))\n" for i in range(12)),
                    (7, "'w0'"), (8, "'w1'"), (9, "'w2'"),
                    (10, "9 more entries fit no rule: 'w3', 'w4'"), (16, "also 'w9'"))

    def test_the_notes_are_short_and_name_every_finding(self):
        words = [f"word{i}" for i in range(100)]
        text = "".join(f"(defword {word} (w) (<w cat> = other))\n" for word in words)
        messages = [message for _, message in self.lint(self.file("g.ffddm", CLEAN + text))]
        self.assertEqual(re.findall(r"'(word\d+)'", " ".join(messages)), words)
        self.assertLess(max(map(len, messages)), 80)

    def test_a_compiled_grammar_is_checked_as_far_as_it_can_be(self):
        self.file("g.ffddm", CLEAN + "(defword oh (w) (<w cat> = other))")
        for name in ("g.lcgr", "g.json", "g.lcgrb"):
            self.ffddmc("compile", "g.ffddm", "-o", name)
            warning, note = self.ffddmc("check", name)[1].splitlines()
            self.assertEqual(warning, f"{name}: warning: no rule can use this entry for 'oh'")
            self.assertRegex(note, "note: .* well formed; check its source")
            self.file(name, (self.folder / name).read_bytes()[:-9])
            self.assertIn("error", self.ffddmc("check", name, status=2)[1])

    def test_a_grammar_without_sentences_is_told_so_once(self):
        self.expect('(defrule more (x -> y "too") (<x cat> = np <y cat> = np))',
                    (2, "the grammar has no sentence"), (3, "no other rule takes its mother"),
                    base=CLEAN.replace("(<s cat> = s))", "(<s cat> = utterance))"))

    def test_cycles_of_rules(self):
        self.expect("(defrule up (x -> y) (<x cat> = bar <y cat> = np <x num> = <y num>))\n"
                    "(defrule down (x -> y e) (<x cat> = np <y cat> = bar <e cat> = e "
                    "<x num> = <y num>))\n(defrule nothing (e ->) (<e cat> = e))",
                    (7, "the cycle of rules 'up' and 'down'"), (8, "rule 'down' is part of it"))

    def test_a_cycle_that_is_in_no_sentence_is_not_said_to_give_trees(self):
        self.expect("(defrule r (x -> y) (<x cat> = o <y cat> = o))\n"
                    "(defword oh (w) (<w cat> = o))",
                    (7, "out of itself, though in no sentence"), (7, "never reaches the start"),
                    (8, "'oh'"))

    def test_a_rule_that_features_keep_from_cycling_is_no_cycle(self):
        self.expect("(defrule r (x -> y) (<x cat> = np <y cat> = np <x num> = pl <y num> = sing))")

    def test_a_rule_that_grows_without_a_word(self):
        grow = "(defrule r (x -> y) (<x cat> = np <y cat> = np <x num> = (list <y num>)))"
        self.expect(grow, (7, "rule 'r' can make a phrase out of itself"))
        self.expect(grow + "(defrule and (x -> y z) (<x cat> = s <y cat> = np <y> = <z>))",
                    (7, "rule 'r' keeps making new phrases"))

    def test_unused_declarations(self):
        self.expect("(defddmacro loop (x) (or (<x> = end) (loop <x num>)))\n"
                    "(deftype spare f)\n(deftype top)\n"
                    "(deftype noun :isa top case)\n"
                    "(defword it (w) (<w cat> = np <w num> = [noun]))",
                    (7, "macro 'loop' is never used"), (8, "type 'spare' is never used"),
                    (10, "feature 'case' is never used"))

    def test_alternatives_that_clash_with_their_surroundings(self):
        self.expect("(defword it (w) (<w cat> = np) (or (<w num> = sing)\n(<w cat> = vp)))\n"
                    "(defddmacro m (x) (<x cat> = np))\n(defddmacro m (x) (<x cat> = vp))\n"
                    "(defword she (w) (<w cat> = np) (m <w>))",
                    (8, "the alternative '<w cat> = vp' can never hold"),
                    (10, "this definition of macro 'm' fits none"))

    def test_variables_used_once(self):
        self.expect('(defrule r (x -> y "too") (<x cat> = np <y cat> = np\n<x num> = ?num\n'
                    '<y num> = ?nmu <y num> = ?_fine))\n(defrule q (x -> "a" y) (<x cat> = np))\n'
                    "(defddmacro m (x extra) (<x cat> = np)) (defword it (w) (m <w> _))",
                    (8, "'?num' is used only once"), (9, "did you mean '?num'?"),
                    (10, "no condition mentions 'y'"), (11, "uses its parameter 'extra'"))

    def test_an_atom_one_slip_from_a_common_one(self):
        for typo in ("snig", "sin", "singg", "sung", "Sing"):
            self.expect(f"(defword it (w) (<w cat> = np <w num> = {typo}))",
                        (7, f"atom '{typo}' occurs only here; did you mean 'sing'?"))
        for other in ("plural", "sing2", "ring"):
            self.expect(f"(defword it (w) (<w cat> = np <w num> = {other}))")

    def test_an_atom_spelt_like_a_variable(self):
        self.expect("(defddmacro np (x n) (<x cat> = np <n> = {sing pl} <x num> = n))\n"
                    "(defword it (w) (np <w> sing))",
                    (7, "'n' is an atom here, not the variable; did you mean '<n>'?"))

    def test_the_bare_name_of_a_subtype_with_features(self):
        grammar = ("(deftype head) (deftype verbal :isa head vform)\n"
                   "(defword runs (w) (<w> = verbal)) (defword ran (w) (<w vform> = past))")
        found = self.lint(self.file("g.ffddm", grammar))
        self.assertEqual([line for line, _ in found], ["2"], found)
        self.assertIn("did you mean '[verbal]'?", found[0][1])

    def test_what_the_alternatives_of_a_production_share_was_written_once(self):
        text = ("S -> N[NUM=sing] N\nN[NUM=sing] -> 'a'\nN[NUM=snig] -> 'b' | 'c'\n"
                "N[NUM=?n] -> 'd' | 'e'")
        found = self.lint(self.file("g.fcfg", text))
        self.assertEqual([line for line, _ in found], ["3", "4"], found)
        self.assertIn("did you mean 'sing'?", found[0][1])

    def test_an_empty_template_is_meant_to_say_nothing(self):
        self.assertEqual(self.lint(self.file("g.grm", "Let mark be []\nRule S -> N\n"),
                                   self.file("g.lex", "\\w a\n\\c N\n\\f mark\n")), [])

    def test_an_imported_grammar_is_linted_in_its_own_lines(self):
        found = self.lint(self.file("g.grm", "Rule S -> NP VP\nRule {lost} VP -> V PP\n"),
                          self.file("g.lex", "\\w he\n\\c NP\n\n\\w ran\n\\c VP\n\n"
                                             "\\w put\n\\c V\n\n\\w oh\n\\c X1\n"))
        self.assertEqual([line for line, _ in found], ["2", "7", "10"], found)
        self.assertRegex(found[0][1], "'lost' can never apply.*'PP'")
