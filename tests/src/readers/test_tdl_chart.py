"""What ACE's configuration says about the chart, and what enters it."""

from tdl import SAME, TdlTest, entries

JOIN = "join := sign & [ F a, ARGS < [ F a ], [ F a ] > ]."


class Chart(TdlTest):
    def test_spanning_only_rules(self):
        self.write("spanning-only-rules := TOP.", rules=JOIN + JOIN.replace("join", "top"))
        self.assert_counts({"w w": 2, "w w w": 4, "w w w w": 10})
        self.write("spanning-only-rules := missing.")
        self.assert_warning("config.tdl:2", "no phrase rule 'missing'")

    def test_chart_dependencies(self):
        lexicon = """look := sign & [ STEM < "look" >, F b, G a ].
            look2 := sign & [ STEM < "look" >, F b ].""" + entries(up="a", out="c")
        rules = "any := sign & [ ARGS < sign, sign > ]."
        self.write('chart-dependencies := "G" "f".', lexicon=lexicon, rules=rules)
        self.assert_counts({"look up": 2, "look out": 1})
        self.write('chart-dependencies := "G" "F" "G".')
        self.assert_error("config.tdl:2", "come in pairs")
        self.write('chart-dependencies := "G" "F H".')
        self.assert_warning("config.tdl:2", "no feature 'H'")
        self.write('chart-dependencies := "G" "STEM F".')
        self.assert_warning("config.tdl:2", "no feature 'F' at STEM")

    def test_an_error_does_not_make_the_rules_that_are_named_missing(self):
        self.write("spanning-only-rules := same. token-mapping := enabeld.")
        self.assert_error("config.tdl:2", "yes or no")

    def test_an_entry_that_no_token_can_spell_is_left_out(self):
        for strings in ('"w "', '" w"', '"w", ""'):
            self.write(lexicon=entries(w="a") + f"odd := sign & [ STEM < {strings} > ].")
            self.assert_warning("lexicon.tdl:2", "'odd' is left out, as no token is")
            self.assert_counts({"w w": 1})

    def test_a_restrictor_changes_no_count(self):
        self.write("parsing-packing-restrictor := F RELS.", lexicon=entries(x="a", y="b"),
                   rules=SAME)
        self.assert_counts({"x x": 1, "x y": 0, "y y": 1})

    def test_a_lexical_rule_without_affixes_applies_to_the_phrases_that_fit(self):
        for daughter, counts in (("sign", {"w": 1, "w w": 1, "w w w": 2}),
                                 ("word", {"w": 1, "w w": 0})):
            self.write(types="word := sign. phrase := sign.",
                       lexicon='w := word & [ STEM < "w" >, F a ].',
                       rules=JOIN.replace("sign", "phrase"),
                       inflection=f"up := word & [ F b, ARGS < {daughter} & [ F a ] > ].",
                       roots="root := sign & [ F b ].")
            self.assert_counts(counts)
            self.ffddmc("import", "config.tdl", "-o", "g.ffddm")
            self.assert_counts(counts, grammar="g.ffddm")
