"""Type constraints and differences, from the grammar's text to what the programs print."""

import json

from programs import ProgramTest

GRAMMAR = """(deftype sign head agr case)
(deftype agr num per)
(deftype finite :isa sign)
(deftype present :isa sign)
(deftype present-3sg :isa (finite present))
(defconstraint present-3sg (s) (<s agr> = [num: sing per: 3rd]))
(defrule clause (s -> n v)
  (<n head> = noun <v> = [finite head: verb] <n agr> = <v agr> <s head> = s <s case> = <n case>
   <n case> != gen))
(defrule both (s -> a "and" b)
  (<a head> = noun <b head> = noun <a agr> != <b agr> <s> = [head: s agr: <a agr> case: <b agr>]))
(defrule order (s -> v "!") (<v> = [head: verb agr: [per: 2nd]] <s head> = s))
(defstart (s) (<s head> = s))
(defword he (n) (<n head> = noun <n agr> = [num: sing per: 3rd] <n case> = nom))
(defword they (n) (<n head> = noun <n agr num> = plural))
(defword his (n) (<n head> = noun <n case> = gen))
(defword who (n) (<n head> = noun))
(defword walks (v) (<v> = [present head: verb]))
"""

SUITE = """1: he walks
1: who walks
# Only the rule for a clause makes the verb finite, and so singular.
* they walks
1: walks !
* his walks
* he and he
1: he and they
1: who and who
"""

CASES = """(deftype sign case)
(deftype any-case) (deftype nom :isa any-case) (deftype gen :isa any-case)
"""


class Constraints(ProgramTest):
    def count(self, grammar, sentence):
        source = self.file("g.ffddm", grammar)
        process = self.start("ffddm-parse", "-g", source, "--count", sentence)
        return process.communicate()[0].decode().partition(":")[0]

    def messages(self, grammar, status=0):
        return self.ffddmc("compile", self.file("g.ffddm", grammar), "-o", "g.lcgr",
                           status=status)[1]

    def test_every_compiled_form_keeps_them(self):
        source, suite = self.file("g.ffddm", GRAMMAR), self.file("g.suite", SUITE)
        self.ffddmc("test", source, suite)
        for form in ("g.lcgr", "g.json", "g.lcgrb"):
            for options in ([], ["--no-reduce"], ["--expand-disjunctions"]):
                with self.subTest(form=form, options=options):
                    self.ffddmc("compile", source, "-o", form, *options)
                    self.ffddmc("test", form, suite)
            self.ffddmc("compile", form, "-o", "again.lcgr")
            self.ffddmc("test", "again.lcgr", suite)

    def test_the_version_is_2_only_where_it_must_be(self):
        for grammar, version in ((GRAMMAR, 2), (CASES + "(defword a (w) (<w case> = nom))", 1)):
            self.messages(grammar)
            self.assertIn(f"lcgr_version({version}).", (self.folder / "g.lcgr").read_text())

    def test_a_meet_has_the_values_of_its_constraint(self):
        [result] = self.parse_json(GRAMMAR, "who walks")
        verb = result["trees"][0]["children"][1]["value"]
        self.assertEqual(verb["type"], "present-3sg")
        self.assertEqual(verb["features"]["agr"]["features"], {"num": "sing", "per": "3rd"})

    def test_several_constraints_of_a_type_and_those_above_it_all_hold(self):
        grammar = """(deftype a f g h) (deftype b :isa a)
            (defconstraint a (x) (<x f> = p))
            (defconstraint b (x) (<x g> = {p q}))
            (defconstraint b (x) (or (<x g> = q <x h> = q) (<x g> = r)))
            (defword w (x) (<x> = [b]))"""
        [result] = self.parse_json(grammar, "w")
        self.assertEqual(result["trees"][0]["value"]["features"], {"f": "p", "g": "q", "h": "q"})

    def test_a_recursive_constraint_goes_as_far_as_the_list(self):
        grammar = """(deftype sign items) (deftype seq) (deftype null :isa seq)
            (deftype cons :isa seq first rest) (deftype ps :isa seq)
            (deftype p-null :isa (ps null)) (deftype p-cons :isa (ps cons))
            (defconstraint p-cons (l) (<l first> = p <l rest> = ps))
            (defrule only (s -> x "!") (<x items> = ps <s> = done)) (defstart (s) (<s> = done))
            (defword good (x) (<x items> = (list p p p | null)))
            (defword bad (x) (<x items> = (list p p q | null)))"""
        self.assertEqual([self.count(grammar, f"{word} !") for word in ("good", "bad")], ["1", "0"])

    def test_all_nodes_are_shown_where_only_a_word_ends_the_recursion(self):
        grammar = """(deftype sign items) (deftype seq) (deftype null :isa seq)
            (deftype cons :isa seq first rest) (deftype ps :isa seq) (deftype qs :isa seq)
            (deftype p-null :isa (ps null)) (deftype p-cons :isa (ps cons))
            (deftype q-null :isa (qs null)) (deftype q-cons :isa (qs cons))
            (deftype pqs :isa (ps qs)) (deftype pq-null :isa (pqs p-null q-null))
            (deftype pq-cons :isa (pqs p-cons q-cons))
            (defconstraint p-cons (l) (<l first> = {p r} <l rest> = ps))
            (defconstraint q-cons (l)
              (or (<l first> = {p q} <l rest> = seq) (<l first> = {p r} <l rest> = [q-cons])))
            (defrule both (s -> x "!") (<x items> = ps <x items> = qs <s> = done))
            (defrule more (x -> y "+") (<x items> = [cons first: r rest: <y items>] <y items> = qs))
            (defstart (s) (<s> = done))
            (defword w (x) (<x items> = (list r p | null)))"""
        [result] = self.parse_json(grammar, "w + !")
        word = result["trees"][0]["children"][0]["children"][0]
        self.assertEqual(word["value"]["features"]["items"]["type"], "pq-cons")

    def test_an_explanation_names_the_type_and_the_line(self):
        out, _ = self.parse(GRAMMAR, "--explain", "they walks", status=1)
        self.assertIn("(by the constraint on present-3sg)", out)
        self.assertRegex(out, r"g\.ffddm:6: .*\(constraint on present-3sg\)")
        out, _ = self.parse(GRAMMAR, "--explain", "his walks", status=1)
        self.assertIn("g.ffddm:9: <n case> != gen", out)

    def test_an_entry_that_a_constraint_forbids_is_told_which(self):
        err = self.messages(GRAMMAR + "(defword ran (v) (<v> = [present-3sg agr: [num: plural]]))")
        self.assertIn("given the constraint on 'present-3sg'", err)
        self.assertRegex(err, r"g\.ffddm:6:\d+: note: a constraint on 'present-3sg' is here")

    def test_constraints_that_clash_in_a_subtype_are_a_warning(self):
        err = self.messages("""(deftype a f) (deftype b :isa a) (defword w (x) (<x f> = _))
            (defconstraint a (x) (<x f> = p)) (defconstraint b (x) (<x f> = q))""")
        self.assertIn("no value can have the type 'b'", err)

    def test_an_infinite_value_is_an_error_that_names_the_loop(self):
        loop = """(deftype a f) (deftype b g) (defword w (x) (<x> = [a]))
            (defconstraint a (x) (<x f> = [b])) (defconstraint b (x) (<x g> = %s))"""
        self.assertRegex(self.messages(loop % "[a]", status=2),
                         r"g\.ffddm:2:\d+: error: .*every 'a' holds a value of type 'b', which "
                         r"holds another 'a'")
        self.assertEqual(self.count(loop % "{[a] end}", "w"), "1")

    def test_a_constraint_needs_a_declared_type_and_one_variable(self):
        for form, message in (("(defconstraint sing (x))", "did you mean 'sign'"),
                              ("(defconstraint sign (x y))", "after the one variable")):
            self.assertIn(message, self.messages(GRAMMAR + form, status=2))

    def test_not_points_to_the_difference(self):
        self.assertIn("!=", self.messages(CASES + "(defword a (w) (not (<w case> = gen)))", 2))

    def test_an_undecided_difference_is_shown(self):
        self.assertIn("where <s agr> != <s case>", self.parse(GRAMMAR, "who and who")[0])
        self.assertIn("where <s case> != gen", self.parse(GRAMMAR, "who walks")[0])
        self.assertNotIn("!=", self.parse(GRAMMAR, "he walks")[0])
        [result] = self.parse_json(GRAMMAR, "who walks")
        self.assertEqual(result["trees"][0]["constraints"],
                         [{"macro": "!=", "arguments": [{"ref": 1}, "gen"]}])

    def test_a_subtype_that_is_ruled_out_is_shown(self):
        grammar = CASES + "(defword a (w) (<w case> = any-case <w case> != gen))"
        self.assertIn("where <w case> != gen", self.parse(grammar, "a")[0])

    def test_differences_between_few_values_can_leave_no_solution(self):
        colours = """(deftype map a b c)
            (defword w (x) (<x> = [a: {%s} b: {%s} c: {%s}])
              (<x a> != <x b> <x b> != <x c> <x a> != <x c>))"""
        self.assertEqual(self.count(colours % (("red green blue",) * 3), "w"), "1")
        self.assertEqual(self.count(colours % (("red green",) * 3), "w"), "0")

    def test_a_type_stays_open_while_it_differs_from_a_value_of_its_only_subtype(self):
        grammar = """(deftype sign a b c) (deftype t) (deftype u :isa t)
            (defword w (x) (<x> = [a: t b: t c: u] <x a> != <x c> <x b> != <x c> <x a> != <x b>))"""
        self.assertEqual(self.count(grammar, "w"), "1")

    def test_the_name_of_a_type_with_features_rules_out_the_atom_and_the_type(self):
        grammar = """(deftype sign head) (deftype noun case) (deftype gerund :isa noun)
            (defrule r (s -> x "!") (<x head> != noun <s> = s)) (defstart (s) (<s> = s))
            (defword atom (x) (<x head> = noun)) (defword typed (x) (<x head> = [gerund]))
            (defword other (x) (<x head> = verb))"""
        self.assertEqual([self.count(grammar, f"{word} !") for word in ("atom", "typed", "other")],
                         ["0", "0", "1"])

    def test_an_atom_may_still_end_in_an_exclamation_mark(self):
        [result] = self.parse_json("(deftype t f g) (defword w (x) (!= <x f> oh!= <x g>))", "w")
        self.assertEqual(result["trees"][0]["value"]["features"], {"f": "!", "g": "oh!"})

    def test_generation_obeys_them(self):
        out, _ = self.ffddmc("generate", self.file("g.ffddm", GRAMMAR), "--max-words", "2")
        self.assertEqual(sorted(out.splitlines()), ["he walks", "walks !", "who walks"])

    def test_the_console_obeys_them(self):
        source = self.file("g.ffddm", GRAMMAR)
        out, _ = self.ffddmc("query", source, "-e", "word(walks, _W), _W = finite{agr/{num/N}}")
        self.assertEqual(out, "N = sing.\n")
        goal = "word(his, _N), rule(clause, _, [_N, _])"
        self.assertEqual(self.ffddmc("query", source, "-e", goal, status=1)[0], "false.\n")

    def test_compiled_files_that_misuse_the_reserved_names_are_refused(self):
        self.ffddmc("compile", self.file("g.ffddm", GRAMMAR), "-o", "g.json")
        text = (self.folder / "g.json").read_text()
        self.assertEqual(json.loads(text)["lcgr_version"], 2)
        broken = self.file("broken.json", text.replace("constraint:present-3sg", "constraint:agr"))
        self.assertRegex(self.ffddmc("check", broken, status=2)[1],
                         r"broken\.json:\d+:\d+: error: a type with a constraint needs")
