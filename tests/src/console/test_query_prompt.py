"""ffddmc query at a terminal."""

from terminal import CTRL_C, UP, TerminalTest


class QueryPrompt(TerminalTest):
    prompt = "?- "

    def begin(self, program, *arguments, **options):
        return self.open("ffddmc", "query", self.file("p.cup", program), *arguments, **options)

    def test_a_goal_may_span_lines_and_is_recalled_in_a_later_run(self):
        self.begin("p(a).")
        self.type("p(\r")
        self.until("|  ")
        self.until_it_waits()
        self.assertIn("X = a.", self.enter("X)."))
        self.assertIn("X = a.", self.enter(UP))
        self.assertIn("unknown predicate q/1", self.enter("q(X)."))
        self.assertIn("Y = a.", self.enter("p(Y)."))
        self.end()
        self.begin("p(b).")
        self.assertIn("Y = b.", self.enter(UP))
        self.type("halt.\r")
        self.assertEqual(self.process.wait(120), 0)

    def test_a_long_run_of_solutions_pauses(self):
        self.begin("")
        self.type("between(1, 99, X).\r")
        for last, reply in ((20, "\r"), (40, "n\r")):
            self.assertRegex(self.until("more? [Y/n] "), rf"X = {last}\.\s+\S*look for $")
            self.until_it_waits()
            self.type(reply)
        self.assertNotIn("X = 41", self.until_prompt())
        self.end()

    def test_ctrl_c_stops_a_goal(self):
        self.begin("spin :- write(go), write(ing), nl, between(1, 99999, _), between(1, 99999, _),"
                   " fail.", "--max-steps", "1000000000000")
        self.type("spin.\r")
        self.until("going")
        self.type(CTRL_C)
        self.until("interrupted")
        self.until_prompt()
        self.assertIn("X = a.", self.enter("X = a."))

    def test_changed_files_are_loaded_and_typed_clauses_stay(self):
        self.assertIn("p.cup:1:", self.begin("p(a"))
        self.assertNotIn("X = a", self.enter("p(X)."))
        self.file("p.cup", "p(a).")
        self.enter("assert(q(c)).")
        self.file("p.cup", "p(bb).")
        self.assertRegex(self.enter("p(X), q(Y)."), r"reloaded the files\s+X = bb, Y = c\.")

    def test_a_wide_solution_is_broken_after_commas(self):
        self.begin("p({first/[aaaaaaaaaa, 'b, (b'], second/f(cccccccccc, dddddddddd), third/e}).",
                   width=44)
        self.assertEqual(self.enter("p(X).").splitlines()[:3],
                         ["X = {first/[aaaaaaaaaa, 'b, (b'],",
                          "     second/f(cccccccccc, dddddddddd),",
                          "     third/e}."])
