"""Lexical rules: spelling, their limits, and what each tool says of them."""

import itertools
import json
import re

from programs import ProgramTest

NOUNS = """(deftype sign cat num)
(defstart (s) (<s cat> = s))
(defrule clause (s -> n v) :head v (<s cat> = s <n cat> = noun <v cat> = verb <n num> = <v num>))
(defword sleep (v) (<v cat> = verb <v num> = plural))
(defword sleeps (v) (<v cat> = verb <v num> = sing))
(defword (city fox mouse day sheep "polar bear") (stem) (<stem cat> = noun-stem))
(defletters c "bcdfghjklmnpqrstvwxz")
(deflexrule plural (n -> stem) :suffix (("" "s") ("x" "xes") ("{c}y" "{c}ies"))
  (<stem cat> = noun-stem <n cat> = noun <n num> = plural))
(deflexrule singular (n -> stem) (<stem cat> = noun-stem <n cat> = noun <n num> = sing))
(defirregular mice plural mouse)
(defirregular sheep plural sheep)
"""


def one_rule(options, *stems):
    """Only what the rule has made is a sentence."""
    return (f"(deftype sign is) (defstart (w) (<w is> = word)) "
            f"(defword ({' '.join(stems)}) (x) (<x is> = stem)) "
            f"(deflexrule r (w -> x) {options} (<x is> = stem <w is> = word))")


class Words(ProgramTest):
    def check_counts(self, grammar, expected, *options):
        process = self.start("ffddm-parse", "-g", self.file("g.ffddm", grammar), "--count",
                             *options)
        out, err = process.communicate("\n".join(expected).encode())
        self.assertEqual(out.decode().splitlines(),
                         [f"{count}: {sentence}" for sentence, count in expected.items()], err)


class Spelling(Words):
    def test_only_the_longest_pair_that_fits_applies(self):
        self.check_counts(NOUNS, {
            "cities sleep": 1, "citys sleep": 0, "foxes sleep": 1, "foxs sleep": 0,
            "days sleep": 1, "daies sleep": 0, "city sleeps": 1, "city sleep": 0,
            "Cities sleep.": 1, "polar bears sleep": 1, "polars bear sleep": 0})

    def test_every_pair_applies_on_request(self):
        self.check_counts(one_rule(':suffix (("" "s") ("y" "ies")) :every-pair', "city"),
                          {"cities": 1, "citys": 1, "city": 0})

    def test_an_irregular_form_replaces_the_regular_one(self):
        self.check_counts(NOUNS, {"mice sleep": 1, "mouses sleep": 0, "sheep sleep": 1,
                                  "sheep sleeps": 1, "sheeps sleep": 0})
        self.check_counts(NOUNS + "(defirregular mouses plural mouse)",
                          {"mice sleep": 1, "mouses sleep": 1})

    def test_a_class_is_the_same_letter_throughout_its_pair(self):
        self.check_counts('(defletters c "pt")'
                          + one_rule(':suffix (("{c}" "{c}{c}ed"))', "stop", "go"),
                          {"stopped": 1, "stopted": 0, "stoped": 0, "goed": 0, "go": 0})

    def test_a_circumfix_needs_both_parts(self):
        self.check_counts(one_rule(':prefix (("" "ge")) :suffix (("en" "t"))', "machen"),
                          {"gemacht": 1, "macht": 0, "gemachen": 0})

    def test_any_script(self):
        self.check_counts('(defletters v "аы")' + one_rule(':suffix (("{v}" "{v}ми"))', "книга"),
                          {"книгами": 1, "Книгами": 1, "книгыми": 0})
        self.check_counts(one_rule(':prefix (("" "ال"))', "كتاب"), {"الكتاب": 1, "كتابال": 0})
        self.check_counts(one_rule(':suffix (("" "ें"))', "किताब"), {"किताबें": 1})
        self.check_counts(one_rule(':suffix (("" "\u11ab"))', "가"), {"간": 1, "갈": 0})

    def test_inflected_words_are_found_in_text_without_spaces(self):
        grammar = one_rule(':suffix (("く" "いた"))', "歩く", "書く") + """
            (defword 猫が (n) (<n is> = noun))
            (defrule clause (s -> n v) (<n is> = noun <v is> = word <s is> = word))"""
        self.check_counts(grammar, {"猫が歩いた": 1, "猫が猫が書いた。": 1, "猫が歩く": 0})

    def test_a_rule_never_applies_to_a_phrase(self):
        self.check_counts("(defword a (x)) (defrule pair (x -> l r)) (deftype sign done)"
                          "(defstart (x) (<x done> = yes)) (defword b (x) (<x done> = no))"
                          "(deflexrule finish (w -> x) (<x done> = stem <w done> = never))"
                          "(defrule wrap (s -> \"c\") (<s done> = stem))"
                          "(defrule take (s -> \"d\" w) (<w done> = never))",
                          {"d c": 0, "d a": 2})

    def test_each_spelling_of_a_list_is_an_entry(self):
        self.check_counts("(defword (a b \"c d\") (x)) (defword a (y))", {"a": 2, "b": 1, "c d": 1})

    def test_an_entry_of_a_list_knows_its_spelling(self):
        answers = self.parse_json('(deftype t f) (defword (a "b c") (x) (<x f> = (list ?spelling)))'
                                  "(defword d (x) (<x f> = (list ?spelling) ?spelling = e))",
                                  "a", "b c", "d")
        self.assertEqual([answer["trees"][0]["value"]["features"]["f"] for answer in answers],
                         [["a"], ["b c"], ["e"]])

    def test_ten_optional_suffixes_cost_only_the_real_analyses(self):
        grammar = ("(deftype sign slot) (defstart (w) (<w slot> = 10)) "
                   "(defword z (x) (<x slot> = 0))")
        for slot, letter in enumerate("abcdefghij"):
            step = f"(<x slot> = {slot} <w slot> = {slot + 1}))"
            grammar += (f'(deflexrule {letter} (w -> x) :suffix (("" "{letter}")) {step}'
                        f"(deflexrule no-{letter} (w -> x) {step}")
        forms = ("z" + "".join(letters) for size in range(11)
                 for letters in itertools.combinations("abcdefghij", size))
        self.check_counts(grammar, dict.fromkeys(forms, 1) | {"zba": 0, "zaa": 0})
        _, err = self.parse(grammar, "--count", "--stats", "zacegi")
        self.assertLess(int(re.search(r"unifications=(\d+)", err)[1]), 200)


class Limits(Words):
    def test_a_rule_that_comes_round_gives_infinitely_many_parses(self):
        self.check_counts("(defword a (x)) (deflexrule again (w -> x))", {"a": "inf"})

    def test_a_suffix_that_feeds_itself_is_bounded_by_the_word(self):
        self.check_counts('(defword a (x)) (deflexrule more (w -> x) :suffix (("" "b") ("" "bb")))',
                          {"a" + "b" * 10: 6})

    def test_ever_new_results_reach_a_limit_and_the_next_sentence_is_parsed(self):
        out, err = self.parse("(deftype sign f) (defword a (x) (<x f> = (list)))"
                              "(defword b (x) (<x f> = no))"
                              "(deflexrule grow (w -> x) (<w f> = (list a | <x f>) <x f> != no))"
                              "(defrule same (s -> l r) (<l f> = <r f> <s f> = no))",
                              "--count", "a a", "b", status=3)
        self.assertEqual(out, "?: a a\n1: b\n")
        self.assertIn("'grow', which may be feeding itself", err)

    def test_deleting_letters_without_end_reaches_a_limit(self):
        _, err = self.parse('(deftoken "ab+" (x)) (deflexrule cut (w -> x) :suffix (("b" "")))',
                            "a", status=3)
        self.assertIn("'cut' takes letters away", err)


class Errors(ProgramTest):
    def test_each_fault_is_located(self):
        for form, at, message in (
                ('(deflexrule r (w -> x) :suffix (("{v}" "s")))', '"{v}"',
                 "undeclared letter class"),
                ('(deflexrule r (w -> x) :suffix (("" "{v")))', '"{v"', "never closed"),
                ('(deflexrule r (w -> x) :suffix (("" "a b")))', '"a b"', "white space"),
                ('(deflexrule r (w -> x) :suffix () :suffix (("" "s")))', 'suffix (("', "twice"),
                ('(defletters v "")', '""', "one or more letters"),
                ("(deflexrule plural (w -> x)) (defirregular b plurl a)", "plurl", "'plural'"),
                ("(defrule r (w -> x)) (defirregular b r a)", "r a", "no lexical rule")):
            with self.subTest(form):
                _, err = self.ffddmc("check", self.file("g.ffddm", f"(defword a (x))\n{form}"),
                                     status=2)
                self.assertRegex(err, rf"g.ffddm:2:{form.index(at) + 1}: error: .*{message}")


class Tools(ProgramTest):
    def test_a_tree_has_the_stem_and_its_rules(self):
        [answer] = self.parse_json(NOUNS, "Cities sleep")
        noun = answer["trees"][0]["children"][0]
        [stem] = noun["children"]
        self.assertEqual((noun["rule"], noun["lexical"], stem["word"], stem["form"]),
                         ("plural", True, "city", "Cities"))
        self.assertIn("city → cities", self.parse(NOUNS, "cities sleep")[0])
        self.assertIn("1\tcities\tcity\t_\tn\t_\t2\tnsubj:pass\t",
                      self.parse(NOUNS.replace(":head v", ':head v :relation "nsubj:pass"'),
                                 "--format", "conllu", "cities sleep")[0])

    def test_a_misspelt_form_is_explained(self):
        for word, finding in (("citys", "citys: the plural of city is cities"),
                              ("mouses", "mouses: the plural of mouse is mice"),
                              ("sleepss",
                               "the stem sleeps is known, but the condition of rule plural")):
            self.assertIn(finding, self.parse(NOUNS, "--explain", f"{word} sleep", status=1)[0])

    def test_the_rule_that_comes_nearest_is_blamed(self):
        grammar = NOUNS + """(defword (sing sin) (x) (<x> = [cat: verb-stem num: strong]))
            (deflexrule past (v -> x) :suffix (("" "gs")) (<x> = [cat: verb-stem num: weak]))
            (deflexrule rare (v -> x) :suffix (("" "s")) (<x> = [cat: adverb num: weak]))
            (deflexrule zero (n -> x) (<x> = [cat: adverb])) (defirregular geese zero goose)"""
        [answer] = self.parse_json(grammar, "--explain", "city sings", status=1)
        self.assertEqual([line.split()[-2] for line in answer["explanation"]["words"]],
                         ["plural", "past"])

    def test_a_failed_sentence_is_explained_by_its_finished_words(self):
        [answer] = self.parse_json(NOUNS, "--explain", "city sleep", status=1)
        self.assertEqual([phrase["label"] for phrase in answer["explanation"]["cover"]], ["n", "v"])
        self.assertIn("geb: no phrase can have this as it is",
                      self.parse(NOUNS + "(defword geb (x) (<x cat> = verb-stem))", "--explain",
                                 "city geb", status=1)[0])

    def test_a_typo_in_a_suffix_has_its_near_match(self):
        for typed, meant in (("foxis", "foxes"), ("foxss", "foxes"), ("dayz", "days")):
            [answer] = self.parse_json(NOUNS, f"{typed} sleep", status=1)
            self.assertIn(meant, answer["unknown_words"][0]["suggestions"])

    def test_lint_finds_rules_that_never_apply(self):
        self.assertNotIn("warning", "".join(self.ffddmc("check", self.file("g.ffddm", NOUNS))))
        for form, warning in (
                ("(deflexrule r (n -> x) (<x cat> = verb <x num> = dual <n cat> = noun))",
                 "'r' can never apply: no entry meets"),
                ('(deflexrule r (n -> x) :suffix (("q" "")) (<x cat> = verb <n cat> = noun))',
                 "'r' can never apply: no word .* is spelt"),
                ("(defirregular geese plural goose)", "'geese' is never made"),
                ('(defletters v "aeiou")', "letter class 'v' is never used")):
            with self.subTest(form):
                _, err = self.ffddmc("check", self.file("g.ffddm", NOUNS + form))
                self.assertRegex(err, f"g.ffddm:13:.*{warning}")

    def test_a_paradigm_is_found_from_any_of_its_forms(self):
        for word in ("mouse", "mice"):
            out, _ = self.ffddmc("paradigm", self.file("g.ffddm", NOUNS), word)
            self.assertEqual(out, "mice\tmouse + plural\tnum = plural\n"
                                  "mouse\tmouse + singular\tnum = sing\n")
        self.assertIn('"mouse"', self.ffddmc("paradigm", "g.ffddm", "mousse", status=1)[1])

    def test_generation_spells_forwards(self):
        out, _ = self.ffddmc("generate", self.file("g.ffddm", NOUNS), "--max-words", "2")
        self.assertCountEqual(out.splitlines(),
                              [f"{noun} sleep" for noun in "cities foxes mice days sheep".split()]
                              + [f"{noun} sleeps" for noun in "city fox mouse day sheep".split()])

    def test_choices_and_constraints_see_the_whole_word(self):
        grammar = NOUNS + "(defword slept (v) (<v cat> = verb))"
        [answer] = self.parse_json(grammar, "--choices", "sheep slept")
        entries = [choice for choice in answer["choices"] if choice["kind"] == "entry"]
        self.assertCountEqual([(c["stem"], c["rules"], c["count"]) for c in entries],
                              [("sheep", ["plural"], "1"), ("sheep", ["singular"], "1")])
        for constraint in ("word(1).num = plural", "rule(plural, 1, 1)", "not rule(singular, 1, 1)",
                           next(c["accept"] for c in entries if c["rules"] == ["plural"])):
            [left] = self.parse_json(grammar, "--constraints", self.file("c", constraint),
                                     "sheep slept")
            self.assertEqual([tree["children"][0]["rule"] for tree in left["trees"]], ["plural"])

    def test_an_example_is_named_and_added_to(self):
        mine = self.file("mine.ffddm", '(defrule ahoy (s -> "ahoy" t) (<s> = <t>))')
        out, _ = self.run_program("ffddm-parse", "-g", "@english", "-g", mine, "--format", "json",
                                  "ahoy he walks")
        self.assertEqual(json.loads(out)["status"], "parsed")
        _, err = self.run_program("ffddm-parse", "-g", "@englsh", "he walks", status=2)
        self.assertIn("@english", err)
