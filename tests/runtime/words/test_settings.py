"""`defsetting`, REPP as DELPH-IN's ReppTop defines it, and the rule option `:without`."""

from programs import BINARY
from tdl import TdlTest


class Repp(TdlTest):
    def tokens(self, rules, *sentences, settings=""):
        """The tokens of each sentence, with bars between them."""
        self.write(f'preprocessor := "main.rpp". {settings}')
        self.file("main.rpp", rules)
        return ["|".join(answer["tokens"]) for answer in self.answers(*sentences)]

    def test_the_separator_is_a_pattern(self):
        self.assertEqual(self.tokens("; A comment.\n@version\n\n:[ ,]+|--", ",a, b--c-d,"),
                         ["a|b|c-d"])

    def test_each_rule_replaces_all_its_matches_once_and_feeds_the_next(self):
        self.assertEqual(self.tokens(": \n!aa\ta\n!(b)(c)?d\t\t\\2 \\1\n!c \tX\n!é\t",
                                     "aaaa", "bcd bd", "été"), ["aa", "Xb|b", "t"])

    def test_anchors_and_lookbehind_see_the_whole_sentence(self):
        self.assertEqual(self.tokens(": \n!^a\tX\n!(?<=b)b\tY\n!$\t Z", "aabbb"), ["XabYY|Z"])

    def test_a_long_text_is_searched_as_a_short_one_is(self):
        words = ["é" * (number % 67) + "ab" for number in range(150)]
        self.assertEqual(self.tokens(": \n!(?<=é)ab\tX\n!^ab\tY", " ".join(words)),
                         ["|".join(["Y"] + [word.replace("éab", "éX") for word in words[1:]])])

    def test_a_group_is_repeated_until_nothing_changes(self):
        group = "#1\n!([^ ])([%),])( |$)\t\\1 \\2\\3\n#\n"
        self.assertEqual(self.tokens(f": \n{group}", "42%),"), ["42%),"])
        self.assertEqual(self.tokens(f": \n{group}>1", "42%),"), ["42|%|)|,"])
        self.assertEqual(self.tokens(f": \n>1\n{group}", "42%),"), ["42|%|)|,"])

    def test_groups_nest(self):
        self.assertEqual(self.tokens(": \n#1\n#2\n!ab\tb\n#\n>2\n!bb\tab\n#\n>1", "aabbb"), ["b"])

    def test_a_module_is_called_if_it_is_named_and_an_include_always(self):
        for name in "abc":
            self.file(f"{name}.rpp", f"!{name}\t{name.upper()}\n")
        self.assertEqual(self.tokens(": \n<a.rpp\n>b\n>c", "abc",
                                     settings='preprocessor-modules := "b.rpp".'), ["ABc"])

    def test_a_mask_keeps_later_rules_out(self):
        self.assertEqual(self.tokens(": \n!x\ty\n=[a-z-]+@[a-z]+\n!-\t - \n!y\tz\n!(@)\t\\1 ",
                                     "e-x x-a@b"), ["e|-|z|y-a@b"])

    def test_masks_that_overlap_are_one_and_move_with_their_text(self):
        self.assertEqual(self.tokens(": \n=a-b\n=b-c\n!^(.+)$\tlong \\1\n!-\t ", "a-b-c-d"),
                         ["long|a-b-c|d"])

    def test_exact_tokens_skip_the_rules(self):
        self.assertEqual(self.tokens(":,", "--tokens", "exact", "a,b c"), ["a,b|c"])

    def test_a_group_without_end_reaches_a_limit(self):
        self.tokens(": \n#1\n!(a|b)(a|b)\t\\2\\1\n#\n>1", "aa")
        self.run_program("ffddm-parse", "-g", "config.tdl", "ab", status=3)

    def test_faults(self):
        for line, pattern in (("!a b", "tabs"), ("!(a\tb", "bad pattern"), ("#", "closes no"),
                              ("!a\t\\1", "no group 1"), (">7", "no such group"),
                              ("#1", "never closed"),
                              ("a\tb", "expected one of"), ("<absent.rpp", "cannot read")):
            with self.subTest(line):
                self.write('preprocessor := "main.rpp".')
                self.file("main.rpp", f": \n{line}\n")
                self.assert_error("main.rpp:2", pattern)


class Settings(TdlTest):
    def test_tokens(self):
        self.file("g.ffddm", BINARY + """(defsetting tokens.lower-case)
            (defsetting tokens.split "-")
            (defsetting tokens.repeat) (defsetting tokens.replace "AA" "A-A")
            (defsetting tokens.end)""")
        self.assert_counts({"AAAA": 5, "a-A": 1, "aa": 0}, grammar="g.ffddm")

    def test_a_start_may_need_a_rule(self):
        self.file("g.ffddm", BINARY + "(defsetting start.needs-rule)")
        self.assert_counts({"a": 0, "a a": 1}, grammar="g.ffddm")

    def test_faults_in_the_source(self):
        for setting, pattern in (
                ('tokens.splt " "', "did you mean 'tokens.split'"), ("tokens.split", "a pattern"),
                ('tokens.mask "("', "bad pattern"), ("tokens.repeat", "no tokens.end"),
                ("tokens.end", "no tokens.repeat"), ("words.most-affixes x", "whole number"),
                ("mrs.sort a b c", "a sign"), ('mrs.values a "<>" b', "before any properties"),
                ("mrs.properties A B C", "a colon")):
            with self.subTest(setting):
                self.file("g.ffddm", f"{BINARY}\n(defsetting {setting})")
                self.assert_error("g.ffddm:2", pattern, grammar="g.ffddm")

    def test_faults_in_a_compiled_grammar(self):
        self.file("g.ffddm", BINARY + '(defsetting tokens.split "x-y")')
        for form, name in (("text", "g.lcgr"), ("json", "g.json")):
            text = self.ffddmc("compile", "g.ffddm", "--emit", form)[0]
            for old, new, message in (("x-y", "(-y", "bad pattern"),
                                      ("tokens.split", "tokens.end", "takes no value"),
                                      ("tokens.split", "other", "no such setting")):
                with self.subTest(form, new=new):
                    self.file(name, text.replace(old, new))
                    _, err = self.run_program("ffddm-parse", "-g", name, "a", status=2)
                    self.assertIn(message, err)


class Without(TdlTest):
    GRAMMAR = """(deftype sign kept inner) (defword a (x) (<x> = [sign kept: a]))
        (defword b (x) (<x> = [sign kept: b]))
        (defrule pair (x -> l r) {}
          (<x> = [sign] <x inner> = <l kept> <x inner> = <r kept> <x kept> = <x inner>))
        (defstart (s) ({}))"""

    def test_the_feature_holds_within_the_rule_and_is_free_above_it(self):
        for option, start, counts in (("", "<s inner> = b", (0, 0, 1)),
                                      (":without (inner)", "<s inner> = b", (1, 0, 1)),
                                      (":without (inner)", "<s kept> = b", (0, 0, 1))):
            with self.subTest(option, start=start):
                self.file("g.ffddm", self.GRAMMAR.format(option, start))
                self.assert_counts(dict(zip(("a a", "a b", "b b"), counts)), grammar="g.ffddm")

    def test_faults(self):
        for rule, pattern in ((":without (f) (<x f> = a)", "give its mother a type"),
                              (":without (other) (<x> = [sign])", "'other'")):
            with self.subTest(rule):
                self.file("g.ffddm",
                          f"(deftype sign f) (defword a (x))\n(defrule r (x -> y z) {rule})")
                self.assert_error("g.ffddm:2", pattern, grammar="g.ffddm")
