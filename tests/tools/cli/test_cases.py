"""The small hard grammars in tests/cases. The counts in their suites are NLTK's."""

import json

from programs import CASES, ROOT, ProgramTest

GERMAN = CASES / "german.ffddm"

FIELDS = """
(deftype sign cat lemma case)
(defrule np (m -> d n) :head n (<d cat> = det <n cat> = noun <d case> = <n case>))
(defword die (d) (<d> = [cat: det lemma: der case: {nom acc}]))
(defword der (d) (<d> = [cat: det lemma: der case: dat]))
(defword Frau (n) (<n> = [cat: noun lemma: Frau]))
(defword so (n) (<n cat> = noun))
(defddmacro conllu.LEMMA (w value) (<value> = <w lemma>))
(defddmacro conllu.Case (w value) (<value> = <w case>))
(defddmacro conllu.UPOS (w value) (<w cat> = det <value> = DET))
(defddmacro conllu.UPOS (w value) (<w cat> = noun <value> = NOUN))
"""


class Cases(ProgramTest):
    def run_on(self, grammar, *arguments, **options):
        return self.run_program("ffddm-parse", "-g", grammar, *arguments, **options)

    def result(self, grammar, *arguments, **options):
        return json.loads(self.run_on(grammar, "--format", "json", *arguments, **options)[0])

    def test_the_suites_pass_from_the_source_and_from_its_import(self):
        suites = [each for each in CASES.glob("*.suite") if each.stem != "self-loop"]
        self.assertEqual(len(suites), 10)
        for suite in suites:
            [grammar] = CASES.glob(f"{suite.stem}.*cfg")
            self.ffddmc("import", grammar, "-o", "imported.ffddm")
            self.ffddmc("compile", grammar, "-o", "compiled.lcgr")
            for form in (grammar, "imported.ffddm", "compiled.lcgr"):
                self.ffddmc("test", form, suite)

    def test_a_cycle_is_named(self):
        out, err = self.run_on(CASES / "self-loop.cfg", "--count", "owls hunt")
        self.assertEqual(out, "inf: owls hunt\n")
        self.assertIn("rule 'VP-2' can make a phrase out of itself", err)

    def test_a_cycle_is_found_in_the_expanded_form_too(self):
        grammar = CASES / "cycle-expanded.ffddm"
        self.ffddmc("compile", grammar, "--expand-disjunctions", "-o", "expanded.lcgr")
        for form in (grammar, "expanded.lcgr"):
            self.assertEqual(self.run_on(form, "--count", "w1")[0], "inf: w1\n")

    def test_only_the_writers_own_features_and_values_are_shown(self):
        for name, sentence, values in (
                ("helper-features-shown", "well indeed", [{}, {"MOOD": "glad"}]),
                ("open-value-as-disjunction", "rain comes", [{}, {"POL": "flat"}])):
            grammar = CASES / f"{name}.fcfg"
            self.assertCountEqual([tree["value"]["features"]
                                   for tree in self.result(grammar, sentence)["trees"]], values)
            for form in ("text", "json"):
                out, _ = self.run_on(grammar, "--format", form, "--choices", "--readings", sentence)
                self.assertNotRegex(out, r"-known|nltk\.")

    def test_an_open_sum_is_shown_as_a_sum(self):
        self.assertIn("SEM  (go + _)", self.run_on(CASES / "open-sum-as-structure.fcfg",
                                                   "go now")[0])

    def test_commas_and_curly_quotes_get_warnings(self):
        _, err = self.ffddmc("check", CASES / "comma-and-quotes.ffddm")
        self.assertRegex(err, r":5:53: warning: the comma .* '1st,'")
        self.assertRegex(err, r":6:10: warning: the quotation marks .* '“run”'")

    def test_the_first_miss_is_the_one_that_a_person_would_name(self):
        out, _ = self.run_on(GERMAN, "--explain", "Ich sehe den Junge", status=1)
        self.assertRegex(out.splitlines()[2], r'case> is acc from "den" but nom from "Junge"')
        out, _ = self.run_on(ROOT / "examples/english/english.ffddm", "--explain", "I can't throw.",
                             status=1)
        self.assertRegex(out.splitlines()[2], r'comps> is \(list \[phrase\]\) from "throw"')
        self.assertRegex(out, r"\[s I can't throw\]\n  which is no sentence, as .*<s slash>")

    def test_either_noun_may_be_the_subject(self):
        sentence = "Die Frau sieht das Kind."
        [tree] = self.result(GERMAN, "--readings", sentence)["trees"]
        [tie] = tree["ties"]
        cases = [place["values"] for place in tie["places"] if place["path"] == "agr case"]
        self.assertCountEqual(zip(*cases), [("nom", "acc"), ("acc", "nom")])
        self.assertRegex(self.run_on(GERMAN, sentence)[0], r'"Die Frau" +<np agr case> +\w+ +\w+')
        self.assertNotIn("ties", self.result(GERMAN, "--readings",
                                             "Die Frau sieht den Jungen.")["trees"][0])

    def test_messages_use_the_notations_own_words(self):
        grammar = self.file("g.fcfg", "%start S[F=a]\nS[F=b] -> 'w'")
        text = "".join(self.run_on(grammar, "--explain", "w", status=1) + self.ffddmc("check",
                                                                                      grammar))
        self.assertIn("%start", text)
        self.assertNotIn("defstart", text)

    def test_another_start(self):
        grammar = self.file("g.fcfg", "S -> NP 'bark'\nNP[N=pl] -> 'dogs' | 'big' NP")
        self.ffddmc("compile", grammar, "-o", "all.lcgr")
        self.ffddmc("compile", grammar, "--start", "NP", "-o", "np.lcgrb")
        for arguments in ([grammar, "--start", "NP"], ["all.lcgr", "--start", "NP"], ["np.lcgrb"]):
            out, _ = self.run_on(*arguments, "--count", "big dogs", "dogs bark", status=1)
            self.assertEqual(out, "1: big dogs\n0: dogs bark\n")
        self.assertEqual(self.ffddmc("generate", grammar, "--start", "NP", "--max-words", "2")[0],
                         "dogs\nbig dogs\n")
        self.assertIn("'NP'", self.run_on(grammar, "--start", "Np", "dogs", status=2)[1])

    def test_conllu_can_have_a_line_and_a_lemma_for_every_word(self):
        entries = '(defword "so was" (n) (<n> = [cat: noun case: dat]))'
        asked = """(defddmacro conllu.spelling-is-lemma ())
                   (defddmacro conllu.PARTS (w value) (<w cat> = noun <value> = fixed))"""

        def rows(grammar, sentence):
            out, _ = self.run_on(self.file("g.ffddm", grammar), "--format", "conllu", sentence)
            return [[line.split("\t")[field] for field in (0, 1, 2, 5, 6, 7)]
                    for line in out.splitlines() if "\t" in line]

        self.assertEqual(rows(FIELDS + entries, "der So was")[1:],
                         [["2", "So was", "_", "Case=Dat", "0", "root"]])
        self.assertEqual(rows(FIELDS + entries + asked, "der So was")[1:],
                         [["2", "So", "so", "Case=Dat", "0", "root"],
                          ["3", "was", "was", "_", "2", "fixed"]])
        self.assertEqual(rows(FIELDS + entries + asked, "der So")[1][:3], ["2", "So", "so"])
        self.assertNotIn("conllu", self.ffddmc("check", "g.ffddm")[1])

    def test_a_grammar_fills_the_fields_of_conllu(self):
        self.ffddmc("compile", self.file("g.ffddm", FIELDS), "-o", "g.lcgrb")
        for form in ("g.ffddm", "g.lcgrb"):
            out, _ = self.run_on(form, "--format", "conllu", "die Frau", "der so")
            self.assertEqual([line.split("\t")[1:6] for line in out.splitlines() if "\t" in line],
                             [["die", "der", "DET", "d", "Case=Acc,Nom"],
                              ["Frau", "Frau", "NOUN", "n", "Case=Acc,Nom"],
                              ["der", "der", "DET", "d", "Case=Dat"],
                              ["so", "_", "NOUN", "n", "Case=Dat"]])
        self.assertNotIn("conllu", self.ffddmc("check", "g.ffddm")[1])
        self.file("g.ffddm", FIELDS + "(defddmacro conllu.Mood (w) (<w cat> = det))")
        self.assertIn("fills no field", self.ffddmc("check", "g.ffddm")[1])
