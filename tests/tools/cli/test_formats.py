"""What ffddm-parse prints in each format."""

import os
import pty
import re
import termios
from urllib.parse import unquote

from programs import AGREEMENT, BINARY, CYCLE, ProgramTest, words


class Text(ProgramTest):
    def test_the_count_comes_first_then_the_tree_and_the_roots_features(self):
        out, err = self.parse(AGREEMENT, "he walks")
        self.assertEqual(err, "")
        self.assertEqual(out.split("\n"), [
            "1 parse: he walks",
            "",
            "     s       (psr1)",
            "  ┌──┴──┐",
            "  np    vp",
            "  │     │",
            "  he  walks",
            "",
            "  ┌ sign",
            "  │ pos  sentence",
            "  └ agr  [agr num: sing per: 3rd]",
            "",
            "",
        ])

    def test_an_open_disjunction_is_shown(self):
        out, _ = self.parse(AGREEMENT, "someone walk")
        for part in ("sing", "plural", "{1st 2nd}"):
            self.assertIn(part, out)

    def test_readings_are_listed_on_request(self):
        out, _ = self.parse(AGREEMENT, "--readings", "someone walk")
        self.assertEqual(re.findall(r"reading (\d) of 3", out), ["1", "2", "3"])

    def test_the_cap_on_readings_is_said_when_it_is_reached(self):
        grammar = "(defword a (x) (<x> = (list " + "{0 1} " * 11 + ")))"
        out, _ = self.parse(grammar, "--readings", "a")
        self.assertIn("Only the first 1000 readings", out)

    def test_the_trees_left_out_are_counted_exactly(self):
        for length, left in ((5, 14 - 3), (10, 4862 - 3), (40, 680425371729975800390 - 3)):
            out, _ = self.parse(BINARY, words(length))
            self.assertEqual(re.findall(r"^tree (\d+)$", out, re.M), ["1", "2", "3"])
            self.assertIn(f"\n{left} more trees not shown; use --max-trees N or --all-trees", out)
        self.assertIn("\n99 more trees", self.parse(BINARY, "--max-trees", "33", words(7))[0])
        self.assertNotIn("not shown", self.parse(BINARY, "--all-trees", words(5))[0])

    def test_all_trees_of_infinitely_many_ends_and_says_so(self):
        out, _ = self.parse(CYCLE, "--all-trees", "a")
        self.assertIn("infinitely many parses", out)
        self.assertIn("the smallest 10 of infinitely many", out)
        out, err = self.parse(CYCLE, "--all-trees", "--format", "brackets", "a")
        self.assertEqual(out.splitlines(), ["(x " * n + "a" + ")" * n for n in range(1, 11)])
        self.assertIn("the smallest 10 of infinitely many", err)

    def test_control_characters_are_spelled_out(self):
        out, err = self.parse(BINARY, "b\x1b[2J", status=1)
        self.assertNotIn("\x1b", out + err)
        self.assertIn(r"\x1B", out)


class Terminal(ProgramTest):
    def on_terminal(self, grammar, *arguments, columns=80, **env):
        reader, writer = pty.openpty()
        self.addCleanup(os.close, reader)
        termios.tcsetwinsize(writer, (24, columns))
        self.start("ffddm-parse", "-g", self.file("g.ffddm", grammar), *arguments, stdout=writer,
                   env={"TERM": "xterm"} | env)
        os.close(writer)
        shown = b""
        try:
            while piece := os.read(reader, 4096):
                shown += piece
        except OSError:  # how a terminal says that its other end is closed
            pass
        return shown.decode()

    def test_colour_is_used_unless_it_is_declined(self):
        self.assertIn("\x1b[", self.on_terminal(AGREEMENT, "he walks"))
        self.assertNotIn("\x1b", self.on_terminal(AGREEMENT, "he walks", NO_COLOR="1"))

    def test_a_narrow_terminal_gets_an_outline(self):
        self.assertIn("┴", self.on_terminal(BINARY, words(12), columns=80))
        self.assertNotIn("┴", self.on_terminal(BINARY, words(12), columns=30))

    def test_counts_do_not_pass_control_characters_on(self):
        self.assertNotIn("\x1b", self.on_terminal(BINARY, "--count", "b\x1b[2J"))


class Brackets(ProgramTest):
    def test_each_tree_is_one_line(self):
        out, _ = self.parse(BINARY, "--format", "brackets", "a a a")
        self.assertCountEqual(out.splitlines(),
                              ["(x (x (x a) (x a)) (x a))", "(x (x a) (x (x a) (x a)))"])

    def test_what_is_missing_is_said_on_standard_error(self):
        out, err = self.parse(AGREEMENT, "--format", "brackets", "he walk", status=1)
        self.assertEqual((out, err), (
            "", "sentence 1: no parse: he walk\n"
            "ffddm-parse: use --explain to see why a sentence has no parse\n"))
        self.assertIn("4 more trees", self.parse(BINARY, "--format", "brackets", words(5))[1])

    def test_nltk_reads_words_with_parentheses_and_spaces(self):
        try:
            from nltk import Tree
        except ImportError:
            self.skipTest("NLTK is not installed")
        grammar = '(defrule r (s -> "f(x)" n)) (defword "new york" (n))'
        out, _ = self.parse(grammar, "--format", "brackets", "f(x) new york")
        self.assertEqual([unquote(w) for w in Tree.fromstring(out).leaves()], ["f(x)", "new york"])


class Json(ProgramTest):
    def test_every_node_has_its_features(self):
        def sign(pos):
            agr = {"type": "agr", "features": {"num": "sing", "per": "3rd"}}
            return {"value": {"type": "sign", "features": {"pos": pos, "agr": agr}},
                    "constraints": []}

        self.assertEqual(self.parse_json(AGREEMENT, "someone walks"), [{
            "sentence": "someone walks", "status": "parsed", "count": "1",
            "tokens": ["someone", "walks"], "unknown_words": [], "more_trees": False, "limit": None,
            "trees": [{"label": "s", "rule": "psr1", "start": 0, "end": 2, **sign("sentence"),
                       "children": [
                           {"label": "np", "word": "someone", "start": 0, "end": 1, **sign("noun")},
                           {"label": "vp", "word": "walks", "start": 1, "end": 2, **sign("verb")},
                       ]}],
        }])

    def test_failures_have_their_own_status(self):
        refused, unknown = self.parse_json(AGREEMENT, "he walk", "he wlaks", status=1)
        self.assertEqual((refused["status"], refused["count"], refused["trees"]),
                         ("no-parse", "0", []))
        self.assertEqual(unknown["status"], "unknown-word")
        self.assertEqual(unknown["unknown_words"][0]["word"], "wlaks")
        self.assertEqual(unknown["unknown_words"][0]["suggestions"][0], "walks")

    def test_the_number_of_trees_can_be_chosen(self):
        for options, trees in (([], 10), (["--max-trees", "0"], 0), (["--max-trees", "014"], 14),
                               (["--all-trees"], 14)):
            [result] = self.parse_json(BINARY, *options, words(5))
            self.assertEqual((result["count"], len(result["trees"]), result["more_trees"]),
                             ("14", trees, trees < 14))

    def test_readings_are_on_the_root(self):
        [result] = self.parse_json(AGREEMENT, "--readings", "someone walk")
        [tree] = result["trees"]
        self.assertCountEqual(
            [reading["value"]["features"]["agr"]["features"] for reading in tree["readings"]],
            [{"num": "sing", "per": "1st"}, {"num": "sing", "per": "2nd"}, {"num": "plural"}])
        self.assertFalse(tree["more_readings"])

    def test_any_sentence_survives(self):
        sentences = ['"a\\" \x01\x7f\u009b 歩く 🙂', "[a,b]", "[]", "-a", "", "++", "%%"]
        results = self.parse_json(BINARY, "--", *sentences, status=1)
        self.assertEqual([result["sentence"] for result in results], sentences)
