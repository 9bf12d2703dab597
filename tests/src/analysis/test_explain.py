"""--explain: why a sentence has no parse."""

import json
import unittest

from programs import AGREEMENT, ROOT, ProgramTest

ENGLISH = ROOT / "examples" / "english" / "english.ffddm"
JAPANESE = ROOT / "examples" / "japanese" / "japanese.ffddm"
ALVEY = ROOT.parent / "shared" / "corpora" / "alvey" / "alvey.fcfg"

# One form or equation a line, so that the line numbers can be read off.
NUMBER = """(deftype sign cat num)
(defstart (s) (<s cat> = s))
(defrule impossible (x -> y) (<x cat> = a <x cat> = b))
(defrule clause (s -> np vp) (<s cat> = s <np cat> = np <vp cat> = vp)
  (<np num> = <vp num>))
(defword dogs (n) (<n cat> = np)
  (<n num> = pl))
(defword barks (v) (<v cat> = vp)
  (singular <v>))
(defddmacro singular (x) (<x num> = sg))
"""


def nearest(miss):
    failure = miss["failures"][0]
    while failure["kind"] == "disjunction":
        failure = failure["alternatives"][0]
    return failure


def values(clash):
    return clash["left"]["value"], clash["right"]["value"]


def lines(side):
    return [source["line"] for source in side["sources"]]


class Explain(ProgramTest):
    def explain_file(self, file, *sentences):
        out, _ = self.run_program("ffddm-parse", "-g", file, "--explain", "--format", "json",
                                  *sentences, status=1)
        return [json.loads(line)["explanation"] for line in out.splitlines()]

    def explain(self, grammar, sentence):
        return self.explain_file(self.file("g.ffddm", grammar), sentence)[0]

    def test_a_clash_has_its_rule_words_paths_values_and_lines(self):
        explanation = self.explain(NUMBER, "dogs barks")
        self.assertEqual([(p["label"], p["words"]) for p in explanation["cover"]],
                         [("n", "dogs"), ("v", "barks")])
        miss = explanation["misses"][0]
        self.assertEqual((miss["rule"], miss["at"]["line"], miss["completes"]), ("clause", 4, True))
        self.assertEqual([(d["variable"], d["words"]) for d in miss["daughters"]],
                         [("np", "dogs"), ("vp", "barks")])
        [clash] = miss["failures"]
        self.assertEqual((clash["left"]["path"], clash["right"]["path"]), ("<np num>", "<vp num>"))
        self.assertEqual(values(clash), ("pl", "sg"))
        self.assertEqual((lines(clash["left"]), lines(clash["right"])), ([7], [10, 9]))
        self.assertEqual((clash["at"]["file"], clash["at"]["line"]), ("g.ffddm", 5))

    def test_each_alternative_of_a_macro_says_how_it_fails(self):
        [failure] = self.explain(AGREEMENT, "he walk")["misses"][0]["failures"]
        self.assertEqual(failure["macro"], "not3s")
        self.assertEqual([values(each) for each in failure["alternatives"]],
                         [("3rd", "{1st 2nd}"), ("sing", "plural")])

    def test_macros_that_fail_only_together_are_taken_case_by_case(self):
        grammar = """(deftype t f g)
            (defrule r (m -> x y) (<x> = <y>))
            (defword a (w) (same <w>)) (defword b (w) (different <w>))
            (defddmacro same (x) (<x f> = 0 <x g> = 0))
            (defddmacro same (x) (<x f> = 1 <x g> = 1))
            (defddmacro different (x) (<x f> = 0 <x g> = 1))
            (defddmacro different (x) (<x f> = 1 <x g> = 0))"""
        [failure] = self.explain(grammar, "a b")["misses"][0]["failures"]
        self.assertEqual(failure["macro"], "same")
        self.assertEqual([(each["macro"], len(each["alternatives"]))
                          for each in failure["alternatives"]], [("different", 2)] * 2)

    def test_an_alternative_that_the_word_itself_rules_out_is_left_out(self):
        grammar = """(deftype t kind f)
            (defrule r (m -> x) (<x f> = wanted <m> = done)) (defstart (s) (<s> = done))
            (defword a (w) (frame <w>) (<w kind> = {[t f: 1] [t f: 2]}))
            (defddmacro frame (w) (<w f> = one <w kind f> = 1))
            (defddmacro frame (w) (<w f> = two <w kind f> = 2))
            (defddmacro frame (w) (<w f> = three <w kind f> = 3))"""
        [failure] = self.explain(grammar, "a")["misses"][0]["failures"]
        self.assertEqual([values(each)[0] for each in failure["alternatives"]], ["one", "two"])

    def test_a_failed_defstart_is_explained_likewise(self):
        miss = self.explain(NUMBER, "dogs")["misses"][0]
        clash = nearest(miss)
        self.assertEqual((miss["rule"], clash["left"]["path"]), (None, "<s cat>"))
        self.assertEqual((values(clash), lines(clash["right"])), (("np", "s"), [2]))

    def test_a_value_that_would_contain_itself_is_named_as_such(self):
        grammar = """(deftype t f g) (defrule r (m -> x y) (<x f> = <y> <x g> = <y f>))
            (defword a (w) (<w f> = <w g>))"""
        failure = nearest(self.explain(grammar, "a a")["misses"][0])
        self.assertIn("contain itself", failure["reason"])

    def test_a_compiled_grammar_gives_all_but_the_lines(self):
        self.ffddmc("compile", self.file("g.ffddm", NUMBER), "-o", "g.lcgrb")
        [explanation] = self.explain_file("g.lcgrb", "dogs barks")
        clash = nearest(explanation["misses"][0])
        self.assertEqual((clash["left"]["path"], values(clash)), ("<np num>", ("pl", "sg")))
        self.assertEqual(lines(clash["left"]), [None])
        self.assertIn("source", explanation["notes"][0])

    def test_a_patr_grammar_is_explained_in_its_own_lines(self):
        self.file("g.grm", "Rule S -> N V\n  <N num> = <V num>\n")
        self.file("g.lex", "\\w dogs\n\\c N\n\\f <num> = pl\n\n\\w barks\n\\c V\n\\f <num> = sg\n")
        clash = nearest(self.explain_file("g.grm", "dogs barks")[0]["misses"][0])
        self.assertEqual(values(clash), ("pl", "sg"))
        self.assertEqual(clash["left"]["sources"][0]["file"], "g.lex")
        self.assertEqual(clash["at"]["text"], "<N num> = <V num>")

    def test_an_nltk_grammar_is_quoted_as_it_is_written(self):
        text = ["S -> N[NUM=?n] V[NUM=?n]", "N[NUM=pl, SEM=<\\P.P(kim)>] -> 'we'",
                "V[NUM=sg] -> 'is'"]
        [explanation] = self.explain_file(self.file("g.fcfg", "\n".join(text)), "we is")
        clash = nearest(explanation["misses"][0])
        sources = [clash["at"], clash["left"]["sources"][0], clash["right"]["sources"][0]]
        self.assertEqual([(each["line"], each["text"]) for each in sources],
                         list(enumerate(text, 1)))

    def test_a_long_equation_is_cut_down_to_the_feature_that_clashes(self):
        names = [f"other{i}" for i in range(40)]
        pairs = " ".join(f"{name}: pl" for name in names)
        grammar = (f"(deftype t {' '.join(names)} agr last) (deftype a per num)"
                   "(defrule r (m -> x y) (<x agr> = <y agr>)) (defword is (w) (<w agr num> = sg))"
                   f"(defword we (w) (<w> = [t {pairs} agr: [per: 1 num: pl] last: pl]))")
        clash = nearest(self.explain(grammar, "we is")["misses"][0])
        self.assertEqual(clash["left"]["sources"][0]["text"],
                         "<w> = [t ... agr: [... num: pl] ...]")
        pairs = ", ".join(f"{name}=pl" for name in names)
        self.file("g.fcfg", f"S -> N[NUM=sg]\nN[{pairs}, NUM=pl, {pairs.upper()}] -> 'we'")
        clash = nearest(self.explain_file("g.fcfg", "we")[0]["misses"][0])
        self.assertRegex(clash["left"]["sources"][0]["text"],
                         r"^N\[\.\.\. .{0,40} NUM=pl, .{0,40} \.\.\.$")

    def test_without_features_a_daughter_is_missing_or_of_another_category(self):
        self.file("g.cfg", "S -> NP VP\nVP -> V NP | W 'to' NP\n"
                           "NP -> 'he'\nV -> 'saw'\nW -> 'went'")
        cases = {"he saw": 'its daughter NP is missing after "saw"',
                 "he he": 'its daughter V is missing before "he"',
                 "he went he": 'its word "to" is missing after "went"'}
        for sentence, explanation in zip(cases, self.explain_file("g.cfg", *cases), strict=True):
            self.assertEqual(nearest(explanation["misses"][0])["reason"], cases[sentence])
        miss = self.explain_file("g.cfg", "he saw went")[0]["misses"][0]
        self.assertEqual((miss["at"]["line"], values(nearest(miss))), (2, ("W", "NP")))

    def test_the_built_in_grammar_shows_the_agreement_clash_first(self):
        out, _ = self.run_program("ffddm-parse", "--explain", "he walk", status=1)
        self.assertRegex(out.splitlines()[2], r'agr (per|num)> is (3rd|sg) from "he" but .*"walk"')
        self.assertIn("examples/english/lexicon/pronouns.ffddm:", out)

    def check_features(self, grammar, cases):
        for sentence, explanation in zip(cases, self.explain_file(grammar, *cases), strict=True):
            with self.subTest(sentence):
                self.assertRegex(nearest(explanation["misses"][0])["left"]["path"],
                                 f" ({cases[sentence]})>$")

    def test_english_errors_are_blamed_on_the_feature_that_a_linguist_would_name(self):
        self.check_features(ENGLISH, {
            "the cats sleeps": "num", "him walks": "case", "she saw he": "case",
            "he can walks": "form", "these cat sleeps": "count|num",
            "he walk because she sing": "per|num", "he gave": "comps", "she likes": "comps"})

    def test_japanese_errors_are_too(self):
        self.check_features(JAPANESE, {
            "健が書きた": "form", "太郎が花子を本をあげました": "case", "机の上に本がいます": "sort",
            "健が本を新聞を読む": "subcat rest"})

    def test_of_several_alternatives_the_one_that_would_mend_the_sentence_comes_first(self):
        for sentence, cases in (("猫が魚に食べた", ("dat", "acc")), ("健が本が読む", ("nom", "acc"))):
            miss = self.explain_file(JAPANESE, sentence)[0]["misses"][0]
            self.assertEqual((values(nearest(miss)), miss["completes"]), (cases, True))

    @unittest.skipUnless(ALVEY.is_file(), "../shared/corpora/alvey is not there")
    def test_alvey_blames_the_form_of_the_wrong_word(self):
        self.check_features(ALVEY, {"he can helps": "agvform", "he has help": "agvform",
                                    "they helps": "avplu", "he helps he": "axcase"})

    def test_without_the_option_there_is_one_hint_for_a_batch(self):
        _, err = self.parse(NUMBER, "--count", stdin="dogs barks\ndogs\nbarks\n", status=1)
        self.assertEqual((err.count("--explain"), self.parse(AGREEMENT, "he walks")[1]), (1, ""))

    def test_a_suite_explains_only_the_sentences_that_should_have_parsed(self):
        suite = self.file("s.suite", "* walks he\nhe walk\nhe walks\n")
        out, _ = self.ffddmc("test", "--explain", self.file("g.ffddm", AGREEMENT), suite, status=1)
        self.assertEqual(out.count("fewest phrases"), 1)
        self.assertIn("each alternative of macro not3s fails", out)
