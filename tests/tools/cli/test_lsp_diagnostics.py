"""The language server marks what `ffddmc check` and `ffddmc test` would report."""

import os
import shutil

from editor import EditorTest
from programs import AGREEMENT, EXAMPLES

TYPES = "(deftype sign pos num)\n"
WORD = "(defword a (n) (<n pos> = noun <n num> = sing))\n"
TOP = '(include "types.ffddm") (include "words/a.ffddm")'


class DiagnosticsTest(EditorTest):
    def test_each_message_covers_just_its_subject(self):
        for addition, covered, message in (
                ("(defword b (n) (<n psos> = noun))", "psos", "undeclared feature"),
                ('(defword "b c" (n) (<n pos> = x <n pos> = y))', '"b c"', "can never hold"),
                ("(defword b (n) (<n pos> = ?lone))", "?lone", "used only once"),
                ("(defword b (n) (<n pos> = noun) (or (<n pos> =\n verb) (<n num> = sing)))",
                 "<n pos> =\n verb", "alternative .* can never hold"),
                ("(defword b (n) (<n pos> = noun)", "(", "never closed"),
                ('(include "none.ffddm")', '"none.ffddm"', "cannot include.*No such file"),
                ("(defstart (_)) (defrule idle (s -> x) (<s> = <x> <x pos> = verb))", "idle",
                 "can never apply")):
            with self.subTest(addition):
                self.type("g.ffddm", TYPES + WORD + addition)
                self.expect("g.ffddm", (covered, message))

    def test_a_near_match_is_a_quick_fix(self):
        for wrong, covered, right in (
                ("(defword b (n) (<n psos> = noun))", "psos", "pos"),
                ("(defwrod b (n))", "defwrod", "defword"),
                ("(defword b (n) (<n> = [sgin]))", "sgin", "sign"),
                ("(defword b (n) (<n num> = sing)) (defword c (n) (<n num> = snig))", "snig",
                 "sing"),
                ('(defletters vowel "a") (deflexrule r (a -> b) :suffix (("{vowle}" "s")))',
                 "vowle", "vowel")):
            with self.subTest(wrong):
                self.type("g.ffddm", TYPES + WORD + wrong)
                found = self.expect("g.ffddm", (covered, "did you mean"))
                self.assertEqual(self.fixed("g.ffddm", found[0]),
                                 [TYPES + WORD + wrong.replace(covered, right)])

    def test_notes_lead_to_their_places(self):
        self.connect(capabilities={
            "textDocument": {"publishDiagnostics": {"relatedInformation": True}}})
        self.type("g.ffddm", TYPES + WORD + "(deftype sign)")
        found, = self.expect("g.ffddm", ("sign", "declared twice"))
        self.assertEqual(found["severity"], 1)
        self.assertEqual(self.places(each["location"] for each in found["relatedInformation"]),
                         ["g.ffddm:1 sign"])

    def test_an_included_file_is_checked_with_its_grammar_and_its_unsaved_text(self):
        self.save({"top.ffddm": TOP, "types.ffddm": TYPES, "words/a.ffddm": WORD})
        self.type("words/a.ffddm")
        self.expect("words/a.ffddm")
        self.type("types.ffddm", "(deftype sign pos)")
        self.expect("words/a.ffddm", ("num", "undeclared feature"))
        self.close("types.ffddm")
        self.expect("words/a.ffddm")

    def test_a_file_is_cleared_once_it_is_mended_or_left_out(self):
        self.save({"top.ffddm": TOP, "types.ffddm": TYPES + WORD, "words/a.ffddm": "(deftype)"})
        for mend in (lambda: self.type("top.ffddm", '(include "types.ffddm")'),
                     lambda: self.close("top.ffddm"),
                     lambda: self.save({"words/a.ffddm": ""})):
            self.type("top.ffddm", TOP)
            self.expect("words/a.ffddm", (")", "expected"))
            mend()
            self.expect("words/a.ffddm")

    def test_files_that_do_not_include_each_other_can_be_named_as_one_grammar(self):
        self.save({"a.ffddm": TYPES, "b.ffddm": WORD + "(defword b (n) (<n> = [sgin]))"})
        self.connect(rootUri=self.folder.as_uri(),
                     initializationOptions={"grammars": [["a.ffddm", "b.ffddm"]]})
        self.type("b.ffddm")
        self.expect("b.ffddm", ("sgin", "did you mean 'sign'"))

    def test_a_pipe_is_never_read(self):
        os.mkfifo(self.folder / "pipe")
        self.type("g.ffddm", '(include "pipe")')
        self.expect("g.ffddm", ('"pipe"', "not a readable file"))

    def test_a_tdl_file_is_checked_through_its_configuration(self):
        shutil.copytree(EXAMPLES / "tdl", self.folder, dirs_exist_ok=True)
        text = self.text("lexicon.tdl")
        self.type("lexicon.tdl", text + "new := Sgin.")
        found = self.expect("lexicon.tdl", ("Sgin", "undefined type"))
        self.assertEqual(self.fixed("lexicon.tdl", found[0])[0], text + "new := sign.")
        self.type("lexicon.tdl", text)
        self.expect("lexicon.tdl")

    def test_a_tdl_file_of_no_grammar_has_its_syntax_checked(self):
        self.type("a.tdl", "a := b.\nc := [ F d.")
        self.expect("a.tdl", (".", "expected"), ("a := b.", "only its syntax"))

    def test_the_other_notations_have_diagnostics(self):
        self.type("g.fcfg", "S -> NP\nNP[NUM=sg; PER=3] -> 'a'\n")
        self.expect("g.fcfg", (";", "expected"))
        self.save({"g.grm": "Let noun be <head> = n\nRule S -> N\n"})
        self.type("g.lex", "\\w dog\n\\c N\n\\f nuon\n")
        found = self.expect("g.lex", ("nuon", "did you mean 'noun'"))
        self.assertEqual(self.fixed("g.lex", found[0]), ["\\w dog\n\\c N\n\\f noun\n"])
        text, _ = self.ffddmc("compile", self.file("a.ffddm", TYPES + WORD))
        self.type("g.lcgr", text)
        self.expect("g.lcgr")
        self.type("g.lcgr", text + "p(a oops).\n")
        self.expect("g.lcgr", ("oops", "expected"))


class SuiteTest(EditorTest):
    LINES = "# A comment\nhe walks\n  1: he walk\n* someone walks\n?: walks\n* he walk\nhe wlaks\n"

    def test_each_failing_line_is_marked_as_the_command_explains_it(self):
        self.save({"g.ffddm": AGREEMENT, "other.ffddm": WORD, "tests/g.suite": self.LINES})
        self.type("tests/g.suite")
        found = self.expect("tests/g.suite", ("1: he walk", "expected 1, found 0(.|\n)*not3s"),
                            ("* someone walks", "expected 0, found 1"),
                            ("he wlaks", 'unknown word "wlaks"'))
        out, _ = self.ffddmc("test", "--explain", self.folder / "g.ffddm", "tests/g.suite",
                             status=1)
        explained = out.partition("g.suite:3: ")[2].partition("tests/g.suite:4")[0].strip()
        self.assertEqual(found[0]["message"][:len(explained)], explained)
        self.assertEqual(self.fixed("tests/g.suite", found[2])[0],
                         self.LINES.replace("wlaks", "walks"))

    def test_a_suite_follows_the_unsaved_text_of_the_grammar_that_it_names(self):
        self.save({"a/g.ffddm": AGREEMENT, "b/s.ffddm": WORD})
        self.type("b/s.suite", "# grammar: ../a/g.ffddm\nhe runs")
        self.expect("b/s.suite", ("he runs", "unknown word"))
        self.type("a/g.ffddm", AGREEMENT + "(defword runs (vp)")
        self.expect("b/s.suite", ("# grammar: ../a/g.ffddm", "'g.ffddm' has errors"))
        self.type("a/g.ffddm", AGREEMENT + "(defword runs (vp) (<vp pos> = verb))")
        self.expect("b/s.suite")
