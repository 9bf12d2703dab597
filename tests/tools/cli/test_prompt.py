"""ffddm-parse at a terminal."""

import os
import select
from pathlib import Path

from programs import AGREEMENT, BINARY, words
from terminal import CTRL_C, CTRL_R, HOME, LEFT, UP, TerminalTest


class Prompt(TerminalTest):
    prompt = "ffddm> "

    def begin(self, grammar, *arguments):
        return self.open("ffddm-parse", "-g", self.file("g.ffddm", grammar), *arguments)

    def test_it_parses_each_line_until_ctrl_d(self):
        self.begin(AGREEMENT)
        self.assertIn("1 parse: he walks", self.enter("he walks"))
        self.assertEqual(self.enter(""), "")
        self.assertIn('sentence 2: unknown word "wlaks"', self.enter("he wlaks"))
        self.end()

    def test_a_line_can_be_edited_and_recalled_in_a_later_run(self):
        self.begin(AGREEMENT, "--count")
        self.assertIn("0: he walk", self.enter("walk" + HOME + "he "))
        self.assertIn("1: he walks", self.enter(UP + "s"))
        self.end()
        self.begin(AGREEMENT, "--count")
        self.assertIn("1: he walks", self.enter(UP))

    def test_editing_goes_by_characters_in_any_script(self):
        self.begin("(defword 歩く (v))", "--count")
        self.assertIn("1: 歩く", self.enter("歩健く" + LEFT + "\x7f"))
        self.end()
        self.begin("(defword 歩く (v))", "--count")
        self.assertIn("1: 歩く", self.enter(UP))

    def test_a_change_to_the_constraints_is_loaded(self):
        constraints = self.file("c.constraints", "span(1, 2)")
        self.begin(BINARY, "--count", "--constraints", constraints)
        self.assertIn("2: a a a a", self.enter(words(4)))
        self.file(constraints, "not span(y, 1, 2)")
        self.assertIn("c.constraints:1:10: error", self.enter(words(4)))
        self.file(constraints, "not span(x, 1, 2)")
        self.assertIn("3: a a a a", self.enter(words(4)))
        self.end()

    def test_a_change_to_an_included_file_is_loaded(self):
        self.file("words.ffddm", "(defword a (x))")
        self.begin('(include "words.ffddm")', "--count")
        self.assertNotIn("reloaded", self.enter("b"))
        self.file("words.ffddm", "(defword b (x))")
        self.assertRegex(self.enter("b"), r"reloaded the grammar\s+1: b")
        self.assertNotIn("reloaded", self.enter("b"))

    def test_an_error_in_the_grammar_leaves_the_prompt_running(self):
        self.assertIn("g.ffddm:1:", self.begin("(defword a", "--count"))
        self.file("g.ffddm", BINARY)
        self.assertIn("2: a a a", self.enter("a a a"))
        self.file("g.ffddm", '(include "later.ffddm")')
        shown = self.enter("a a a")
        self.assertIn("cannot include", shown)
        self.assertNotIn("2: a a a", shown)
        self.file("later.ffddm", BINARY)
        self.assertIn("reloaded", self.enter(""))
        self.end()

    def test_ctrl_c_drops_the_line_or_the_search(self):
        self.begin(BINARY, "--count")
        for keys, echo in (("unwanted", "unwanted"), (CTRL_R, "bck:")):
            self.type(keys)
            self.until(echo)
            self.until_it_waits()
            self.type(CTRL_C)
            self.until("^C")
            self.until_prompt()
            self.assertIn("1: a a", self.enter("a a"))

    def test_ctrl_c_stops_a_long_parse(self):
        self.begin(BINARY, "--count", "--max-memory", "15000")
        self.type(words(1900) + "\r")
        # Memory grows by this much only once the chart is being filled.
        pages = Path(f"/proc/{self.process.pid}/statm")
        while int(pages.read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") < 100 << 20:
            self.assertIsNone(self.process.poll())
            if select.select([self.terminal], [], [], 0.01)[0]:
                os.read(self.terminal, 1 << 16)
        self.type(CTRL_C)
        self.until("interrupted")
        self.until_prompt()
        self.assertIn("5: a a a a", self.enter(words(4)))

    def test_ctrl_c_stops_a_long_listing(self):
        self.begin(BINARY, "--all-trees", "--format", "brackets")
        self.type(words(30) + "\r")
        self.until("(x a)")
        self.type(CTRL_C)
        self.until("interrupted")
        self.until_prompt()
        self.assertIn("(x a)", self.enter("a"))
        self.end()
