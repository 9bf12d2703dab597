"""--complete, the dialogue's complete, and Tab at the prompt."""

import json

from programs import AGREEMENT, ROOT, ProgramTest
from terminal import CTRL_C, HOME, LEFT, TerminalTest

DOGS = r"""
(deftype sign cat num)
(defstart (s) (<s cat> = s))
(defrule clause (s -> np v) (<s cat> = s <np cat> = np <v cat> = v <np num> = <v num>))
(defrule definite (np -> "the" n) (<np cat> = np <n cat> = n <np num> = <n num>))
(defword (dog doctor) (x) (<x cat> = stem))
(deflexrule singular (n -> x) (<x cat> = stem <n> = [cat: n num: sing]))
(deflexrule plural (n -> x) :suffix (("" "s")) (<x cat> = stem <n> = [cat: n num: plural]))
(defword "New York" (np) (<np> = [cat: np num: sing]))
(defword bark (v) (<v> = [cat: v num: plural]))
(defword barks (v) (<v> = [cat: v num: sing]))
"""
PATTERNS = DOGS + r"""
(deftoken "[0-9]+" (np) (<np> = [cat: np num: plural]))
(deftoken "[a-z]+" (n) :unknown (<n> = [cat: n num: sing]))
(deftoken ".*" (n) (<n cat> = n ?tags = (list <n num>)))
"""
# It has a category for each number, so it must be predicted.
COUNTING = """
(deftype sign cat n) (deftype more less)
(defstart (s) (<s cat> = s))
(defrule both (s -> as bs) (<s cat> = s <as cat> = as <bs cat> = bs <as n> = <bs n>))
(defrule one-a (as -> "a") (<as> = [cat: as n: one]))
(defrule more-a (as -> "a" rest) (<as> = [cat: as n: [more less: <rest n>]] <rest cat> = as))
(defrule one-b (bs -> "b") (<bs> = [cat: bs n: one]))
(defrule more-b (bs -> "b" rest) (<bs> = [cat: bs n: [more less: <rest n>]] <rest cat> = bs))
"""


class Complete(ProgramTest):
    def next_words(self, grammar, prefix, *arguments, status=0):
        return self.parse(grammar, "--complete", *arguments, prefix, status=status)[0].splitlines()

    def answers(self, grammar, *arguments, status=0):
        return self.parse_json(grammar, "--complete", *arguments, status=status)

    def words_after(self, grammar, *arguments, status=0):
        return [each["words"] for each in self.answers(grammar, *arguments, status=status)]

    def test_the_manual_is_right(self):
        self.follow("completion.md", "# Completion", "dogs.ffddm", "# Completion")

    def test_features_flow_from_the_words_so_far(self):
        self.assertEqual(self.words_after(DOGS, "", "the", "The dogs", "(the dog,", "new york"),
                         [["New York", "the"], ["doctor", "doctors", "dog", "dogs"], ["bark"],
                          ["barks"], ["barks"]])

    def test_disjunctions_and_differences_are_respected(self):
        self.assertEqual(self.words_after(AGREEMENT, "he", "someone"),
                         [["walks"], ["walk", "walks"]])
        other = DOGS.replace("<np num> = <v num>", "<np num> != <v num>")
        self.assertEqual(self.next_words(other, "the dogs"), ["barks"])

    def test_a_word_that_nothing_can_follow_is_left_out(self):
        grammar = DOGS.replace("(defword bark (v) (<v> = [cat: v num: plural]))", "")
        self.assertEqual(self.next_words(grammar, "the"), ["doctor", "dog"])

    def test_a_word_of_several_tokens_goes_on(self):
        self.assertEqual(self.next_words(DOGS, "new"), ["York"])
        [answer] = self.answers(DOGS, "New y")
        self.assertEqual(answer["endings"], [{"word": "York", "typed": "y"}])

    def test_only_what_is_no_word_is_half_typed(self):
        self.assertEqual(self.next_words(DOGS, "the do"), ["doctor", "doctors", "dog", "dogs"])
        self.assertEqual(self.next_words(DOGS, "Th"), ["the"])
        self.assertEqual(self.next_words(DOGS, "Th", "--tokens", "exact", status=1), [])
        [answer] = self.answers(DOGS, "the dog")
        self.assertEqual((answer["words"], answer["is_half_typed"]), (["barks"], False))
        self.assertEqual([each["word"] for each in answer["endings"]], ["dog", "dogs"])
        out, err = self.parse(DOGS, "--complete", "the dog bark", status=1)
        self.assertEqual(out, "")
        self.assertIn("no sentence begins with these words, unless the last is half typed", err)

    def test_a_space_finishes_a_word(self):
        out, err = self.parse(DOGS, "--complete", stdin="the dog\nthe do \n", status=1)
        self.assertEqual(out, "barks\n\n")
        self.assertIn(':2: unknown word "do"; did you mean "dog"', err)

    def test_an_unknown_word_is_named_even_before_a_half_typed_one(self):
        [answer] = self.answers(DOGS, "teh dogs ba", status=1)
        self.assertEqual((answer["endings"], answer["unknown_words"][0]),
                         ([], {"word": "teh", "suggestions": ["the"]}))

    def test_every_line_is_answered(self):
        out, _ = self.parse(DOGS, "--complete", "--every-line", stdin="\nthe dog barks\nthe dog\n")
        self.assertEqual(out, "New York\nthe\n\n\nbarks\n\n")

    def test_patterns_and_guesses(self):
        first, noun, number, guessed, half = self.answers(PATTERNS, "", "the", "12", "the wug",
                                                          "the doc")
        self.assertEqual(first["patterns"],
                         [{"pattern": "[0-9]+", "label": "np", "is_guess": False}])
        self.assertEqual(noun["patterns"], [{"pattern": "[a-z]+", "label": "n", "is_guess": True}])
        self.assertEqual((number["words"], guessed["words"]), (["bark"], ["barks"]))
        self.assertEqual((guessed["is_half_typed"], half["is_half_typed"]), (False, True))
        self.assertEqual(self.answers(PATTERNS, "--no-guess", "the")[0]["patterns"], [])

    def test_another_start(self):
        first, whole = self.answers(DOGS, "--start", "n", "", "dogs")
        self.assertEqual((first["words"], whole["can_end"]),
                         (["doctor", "doctors", "dog", "dogs"], True))

    def test_prediction_counts_without_a_bound(self):
        answers = self.answers(COUNTING, "a " * 12 + "b " * 11, "a " * 12 + "b " * 12, "a a")
        self.assertEqual([(each["words"], each["can_end"]) for each in answers],
                         [(["b"], False), ([], True), (["a", "b"], False)])

    def test_left_recursion_that_wants_ever_more_ends(self):
        grammar = COUNTING.replace('(bs -> "b" rest)', '(bs -> rest "b")') + """
          (defrule object (v -> head "x")
            (<v cat> = v <head> = [cat: v n: [more less: <v n>]]))
          (defrule clause (s -> "c" v) (<s cat> = s <v> = [cat: v n: one]))
          (defword far (v) (<v> = [cat: v n: %s one %s]))""" % ("[more less: " * 9, "]" * 9)
        self.assertEqual(self.words_after(grammar, "c", "c far" + " x" * 8, "c far" + " x" * 9),
                         [["far"], ["x"], []])

    def test_endless_forms_are_cut_and_a_long_one_can_be_typed_out(self):
        grammar = """(deftype sign cat) (defword o (w) (<w cat> = w))""" + "".join(
            f'(deflexrule {letter} (w -> x) :suffix (("" "{letter}")) (<w> = <x>))'
            for letter in "abcdefghij")
        # Up to four suffixes make 11,110 forms, and up to five 111,110.
        out, err = self.parse(grammar, "--complete", "", status=3)
        self.assertIn("limit reached: lexical rules make more forms", err)
        self.assertEqual(sum(len(word) <= 5 for word in out.split()), 11_111)
        self.assertLess(len(out.split()), 100_020)
        [answer] = self.answers(grammar, "o" + "j" * 12, status=3)
        self.assertTrue(answer["has_more"])
        self.assertIn("o" + "j" * 12 + "abc", [each["word"] for each in answer["endings"]])

    def test_text_without_spaces(self):
        grammar = """(defrule s (s -> "猫" "が" v) (<v cat> = v <s cat> = s)) (deftype sign cat)
          (defstart (s) (<s cat> = s)) (defword (眠る 眠った 走る) (v) (<v cat> = v))"""
        self.assertEqual(self.next_words(grammar, "猫が"), ["眠った", "眠る", "走る"])
        self.assertEqual(self.next_words(grammar, "猫が眠"), ["眠った", "眠る"])

    def test_other_notations_and_compiled_forms(self):
        source = self.file("g.fcfg", """% start S
          S -> NP[NUM=?n] V[NUM=?n]
          NP[NUM=pl] -> 'the' 'dogs'
          NP[NUM=sg] -> 'Kim'
          V[NUM=pl] -> 'bark'
          V[NUM=sg] -> 'barks'""")
        for name in ("g.lcgr", "g.json", "g.lcgrb"):
            self.ffddmc("compile", source, "-o", name)
        for name in (source, "g.lcgr", "g.json", "g.lcgrb"):
            out, _ = self.run_program("ffddm-parse", "-g", name, "--complete", "the dogs")
            self.assertEqual(out, "bark\n")

    def test_type_constraints(self):
        grammar = (ROOT / "examples" / "hpsg" / "hpsg.ffddm").read_text()
        [after_verb] = self.words_after(grammar, "kim saw")
        self.assertIn("him", after_verb)
        self.assertNotIn("he", after_verb)

    def test_english_agrees_across_a_long_subject(self):
        out, _ = self.run_program("ffddm-parse", "-g", "@english", "--complete", "--format", "json",
                                  "The dogs", "My mother and father", "The dog near the trees")
        plural, joined, singular = (set(json.loads(line)["words"]) for line in out.splitlines())
        self.assertEqual(plural & {"bark", "barks"}, {"bark"})
        self.assertEqual(joined & {"abolish", "abolishes"}, {"abolish"})
        self.assertEqual(singular & {"is", "am"}, {"is"})

    def test_a_limit_is_reported(self):
        growing = """(deftype box in) (defword a (x) (<x> = [box in: end]))
          (defrule wrap (x -> y) (<x> = [box in: <y>])) (defrule peel (x -> y) (<y in> = <x>))"""
        [answer] = self.answers(growing, "--timeout", "0.2", "a", status=3)
        self.assertEqual(answer["words"], [])
        self.assertRegex(answer["limit"], "took more than|rules that add no word")

    def test_options_that_make_no_sense_are_refused(self):
        for option in (["--count"], ["--format", "html"], ["--jobs", "2"], ["--dialogue"]):
            _, err = self.parse(DOGS, "--complete", *option, status=2)
            self.assertIn("--complete", err)

    def test_a_word_stays_text_in_json(self):
        self.assertEqual(self.words_after(r'(defword "a\"\\b" (x))', ""), [['a"\\b']])

    def test_the_dialogue_completes_and_keeps_its_sentence(self):
        requests = [{"command": "parse", "sentence": "the dog barks"},
                    {"command": "complete", "prefix": "the dogs ", "id": 1},
                    {"command": "complete"}, {"command": "complete", "sentence": "the"},
                    {"command": "trees", "max": 0}]
        out, _ = self.parse(DOGS, "--dialogue", stdin="\n".join(map(json.dumps, requests)))
        _, answer, missing, misspelt, trees = map(json.loads, out.splitlines())
        self.assertEqual(answer, {"id": 1, "ok": True, "prefix": "the dogs ", "words": ["bark"],
                                  "patterns": [], "can_end": False, "endings": [],
                                  "is_half_typed": False, "has_more": False, "unknown_words": []})
        self.assertEqual((missing["error"], misspelt["error"], trees["count"]),
                         ("bad-request", "bad-request", "1"))


class Tab(TerminalTest):
    prompt = "ffddm> "

    def begin(self, grammar):
        self.open("ffddm-parse", "-g", self.file("g.ffddm", grammar), "--count")

    def listed(self, keys):
        self.type(keys + "\t")
        self.until("\n")
        shown = self.until_prompt()
        self.type(CTRL_C)
        self.until_prompt()
        return shown

    def test_it_types_what_is_certain(self):
        self.begin(DOGS)
        self.assertIn("1: The doctors bark", self.enter("Th\tdoc\ts \t"))
        self.assertIn("1: new York barks", self.enter("new \tb\t"))
        self.assertIn("1: the dog barks", self.enter("dog barks" + HOME + "t\t"))
        self.assertIn("1: the dogs bark", self.enter("the dogs bk" + LEFT + "\t\x08\x08"))
        self.end()

    def test_it_lists_the_rest(self):
        self.begin(PATTERNS)
        self.assertIn("doctor  doctors  dog  dogs", self.listed("the do"))
        self.assertRegex(self.listed(""), r"New York  the\s+\(the pattern \[0-9\]\+\)")
        self.assertIn("(the sentence may end here)", self.listed("the dog barks "))
        self.assertIn("(no sentence begins with these words)", self.listed("barks "))
        self.end()

    def test_a_long_list_is_cut_short(self):
        self.begin(f"(defword ({' '.join(f'w{number}' for number in range(1000, 2000))}) (x))")
        shown = self.listed("w1")
        self.assertIn(f"(and {1000 - shown.count('w1')} more)", shown)
        self.assertLess(shown.count("\n"), 15)

    def test_it_follows_a_changed_grammar(self):
        self.begin(DOGS)
        self.assertIn("1: the dogs bark", self.enter("the dogs \t"))
        self.file("g.ffddm", DOGS.replace("defword bark ", "defword howling "))
        self.enter("")
        self.assertIn("1: the dogs howling", self.enter("the dogs \t"))
