"""Token patterns, and guessed words."""

import re

from programs import ProgramTest

GRAMMAR = r"""(deftype sign cat num sem)
(defstart (s) (<s cat> = s))
(defrule clause (s -> n v)
  (<s cat> = s <n cat> = n <v cat> = v <n num> = <v num> <s sem> = <n sem>))
(defword sleeps (v) (<v cat> = v <v num> = sg))
(defword sleep (v) (<v cat> = v <v num> = pl))
(defword kitten (n) (<n cat> = n <n num> = sg <n sem> = cat))
(deftoken "([0-9]+)(k)?" (n) (<n cat> = n <n num> = pl <n sem> = (list ?form ?1 ?2)))
(deftoken "\p{Lu}\p{L}*" (n) :unknown (<n cat> = n <n num> = sg <n sem> = ?form))
(deftoken "\p{Ll}+" (x) :unknown (<x cat> = stem <x sem> = ?form))
(deflexrule plural (n -> x) :suffix (("" "s")) (<x cat> = stem <n> = [cat: n num: pl sem: <x sem>]))
"""


class Patterns(ProgramTest):
    def meanings(self, *sentences, grammar=GRAMMAR, **options):
        return [[tree["value"]["features"]["sem"] for tree in answer["trees"]]
                for answer in self.parse_json(grammar, *sentences, **options)]

    def test_the_form_and_the_groups_are_atoms(self):
        self.assertEqual(self.meanings("12k sleep", "7 sleep", "12k sleep"),
                         [[["12k", "12", "k"]], [["7", "7", ""]], [["12k", "12", "k"]]])

    def test_a_pattern_matches_the_whole_token(self):
        self.assertEqual(self.meanings("12kk sleep", "x12 sleep", status=1), [[], []])

    def test_atoms_from_tokens_unify_as_written_ones_do(self):
        grammar = """(deftype sign sem cat) (defstart (s) (<s cat> = s))
            (deftoken "[0-9]+" (n) (<n sem> = ?form <n cat> = n))
            (defrule same (s -> a "is" b) (<a> = <b> <a cat> = n <s cat> = s))
            (defrule other (s -> a "isnt" b)
              (<a sem> != <b sem> <a cat> = n <b cat> = n <s cat> = s))
            (defrule few (s -> a "few") (<a> = [cat: n sem: {2 3}] <s cat> = s))"""
        counts = {"5 is 5": 1, "6 is 7": 0, "8 is 8": 1, "2 is 2": 1, "2 is 9": 0, "5 isnt 5": 0,
                  "6 isnt 7": 1, "2 isnt 4": 1, "2 few": 1, "4 few": 0, "3 few": 1}
        out, _ = self.parse(grammar, "--count", *counts, status=1)
        self.assertEqual(out.splitlines(), [f"{n}: {sentence}" for sentence, n in counts.items()])

    def test_a_thousand_numbers_are_solved_once(self):
        sentences = [f"{n} sleep" for n in range(1000)]
        self.assertEqual(self.meanings(*sentences), [[[str(n), str(n), ""]] for n in range(1000)])
        _, err = self.parse(GRAMMAR, "--count", "--stats", *sentences)
        self.assertLess(int(re.findall(r"unifications=(\d+)", err)[-1]), 50)

    def test_only_a_word_without_another_analysis_is_guessed(self):
        self.assertEqual(self.meanings("Ödön sleeps", "Kitten sleeps", "wugs sleep"),
                         [["Ödön"], ["cat"], ["wug"]])

    def test_a_guessed_word_is_pointed_out_with_its_near_match(self):
        [answer] = self.parse_json(GRAMMAR, "Kiten sleeps")
        self.assertEqual(answer["guessed_words"], [{"word": "Kiten", "suggestions": ["kitten"]}])
        self.assertTrue(answer["trees"][0]["children"][0]["guessed"])
        self.assertRegex(self.parse(GRAMMAR, "Kiten sleeps")[1], "guessed.*Kiten.*kitten")

    def test_guessing_can_be_left_out(self):
        answers = self.parse_json(GRAMMAR, "--no-guess", "Kim sleeps", "12 sleep", status=1)
        self.assertEqual([answer["status"] for answer in answers], ["unknown-word", "parsed"])

    def test_a_bad_pattern_is_located(self):
        for form, column, message in (('(deftoken "ab[c" (x))', 16, "bad pattern"),
                                      ('(deftoken "" (x))', 11, "empty"),
                                      ('(deftoken "(a)" (x) (<x> = ?2))', 28, "only 1")):
            with self.subTest(form):
                _, err = self.ffddmc("check", self.file("g.ffddm", form), status=2)
                self.assertRegex(err, f"g.ffddm:1:{column}: error: .*{message}")

    def test_matching_is_bounded_and_the_next_sentence_is_parsed(self):
        out, err = self.parse(r'(deftoken "(a|aa)+\1\d" (x))', "--count", "a" * 80 + "b1", "aa1",
                              status=3)
        self.assertEqual([line[0] for line in out.splitlines()], ["?", "1"])
        self.assertIn(r'"(a|aa)+\1\d" cannot be matched', err)
