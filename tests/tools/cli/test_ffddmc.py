"""ffddmc's subcommands."""

import json

from programs import AGREEMENT, BINARY, CYCLE, ProgramTest, words

BROKEN = "(defword a (x) (<x case> = nom))\n(defword b (x) (missing <x>))\n"


class Compile(ProgramTest):
    def counts(self, grammar):
        return self.run_program("ffddm-parse", "-g", grammar, "--count", "someone walk", "he walk",
                                status=1)[0]

    def test_every_form_parses_as_the_source_does(self):
        source = self.file("g.ffddm", AGREEMENT)
        for options in ([], ["--emit", "json"], ["--no-reduce"]):
            out, err = self.ffddmc("compile", source, *options)
            self.assertEqual(err, "")
            self.assertEqual(self.counts(self.file("out", out)), "1: someone walk\n0: he walk\n")

    def test_the_grammar_can_be_dumped_after_each_pass(self):
        source = self.file("g.ffddm", AGREEMENT)
        for name in ("read", "check", "translate", "reduce", "lint", "expand", "index"):
            with self.subTest(name):
                text, _ = self.ffddmc("compile", source, "--expand-disjunctions",
                                      "--dump-after", name)
                # Expansion gives `walk` three entries.
                count = 3 if name in ("expand", "index") else 1
                self.assertEqual(self.counts(self.file("out", text)),
                                 f"{count}: someone walk\n0: he walk\n")
                self.assertEqual("(defword walk" in text, name in ("read", "check"))
                self.assertEqual("eq(" in text, name == "translate")

    def test_a_dump_shows_only_the_errors_of_the_passes_so_far(self):
        source = self.file("g.ffddm", BROKEN)
        self.assertIn("(missing <x>)", self.ffddmc("compile", source, "--dump-after", "read")[0])
        _, err = self.ffddmc("compile", source, "--dump-after", "check", status=2)
        self.assertIn("undeclared macro 'missing'", err)
        self.ffddmc("compile", self.file("cut.ffddm", "(defword"), "--dump-after", "read", status=2)

    def test_expanding_makes_an_entry_of_each_disjunct(self):
        source = self.file("g.ffddm", AGREEMENT)
        self.ffddmc("compile", source, "--expand-disjunctions", "-o", "out")
        self.assertEqual(self.counts("out"), "3: someone walk\n0: he walk\n")

    def test_an_expansion_that_is_too_large_is_a_limit(self):
        source = self.file("g.ffddm", "(defword a (x) (<x> = (list " + "{0 1} " * 60 + ")))")
        out, err = self.ffddmc("compile", source, "--expand-disjunctions", status=3)
        self.assertEqual(out, "")
        self.assertIn("limit", err)

    def test_the_extension_picks_the_form_unless_one_is_asked_for(self):
        source = self.file("g.ffddm", AGREEMENT)
        text, _ = self.ffddmc("compile", source)
        for name, options in (("a.lcgr", []), ("a.json", []), ("b.json", ["--emit", "text"])):
            self.assertEqual(self.ffddmc("compile", source, "-o", name, *options), ("", ""))
        self.assertEqual((self.folder / "a.lcgr").read_text("utf-8"), text)
        self.assertEqual((self.folder / "b.json").read_text("utf-8"), text)
        self.assertIsInstance(json.loads((self.folder / "a.json").read_bytes()), dict)

    def test_an_error_leaves_the_output_file_alone(self):
        source = self.file("g.ffddm", BROKEN)
        self.ffddmc("compile", source, "-o", self.file("out", "old"), status=2)
        self.assertEqual((self.folder / "out").read_text(), "old")
        self.assertCountEqual([path.name for path in self.folder.iterdir()], ["g.ffddm", "out"])

    def test_a_source_is_never_overwritten(self):
        self.file("words.ffddm", BINARY)
        source = self.file("main", '(include "words.ffddm")')
        (self.folder / "link").symlink_to(source)
        for output in ("./main", "link", "words.ffddm"):
            before = (self.folder / output).read_bytes()
            self.assertIn("overwrite", self.ffddmc("compile", source, "-o", output, status=2)[1])
            self.assertEqual((self.folder / output).read_bytes(), before)

    def test_a_lexicon_that_was_found_beside_the_grammar_is_not_overwritten(self):
        self.ffddmc("compile", self.file("g.grm", "Rule S -> N"), "-o",
                    self.file("g.lex", "\\w a\n\\c N\n"), status=2)
        self.assertEqual((self.folder / "g.lex").read_text(), "\\w a\n\\c N\n")

    def test_wrong_usage_is_refused(self):
        for arguments in ([], ["frobnicate"], ["compile"], ["compile", "g", "--emit", "xml"],
                          ["test", "g"]):
            out, err = self.ffddmc(*arguments, status=2)
            self.assertEqual(out, "")
            self.assertIn("--help", err)


class Check(ProgramTest):
    def test_a_good_grammar_is_passed_in_silence(self):
        self.assertEqual(self.ffddmc("check", self.file("g.ffddm", AGREEMENT)), ("", ""))

    def test_every_error_is_reported(self):
        out, err = self.ffddmc("check", self.file("g.ffddm", BROKEN), status=2)
        self.assertEqual(out, "")
        self.assertRegex(err, r"(?s)g\.ffddm:1:\d+: error.*g\.ffddm:2:\d+: error")

    def test_a_warning_is_shown_but_is_no_failure(self):
        source = self.file("g.ffddm", BINARY + "(defword b (x) (<x> = one <x> = two))")
        self.assertIn("warning", self.ffddmc("check", source)[1])


class Suites(ProgramTest):
    def suite(self, grammar, lines, *options, status=0):
        return self.ffddmc("test", self.file("g.ffddm", grammar), self.file("s.suite", lines),
                           *options, status=status)

    def test_every_kind_of_line_is_read(self):
        lines = ("# comment\n\n2: a a a\n5 : a a a a\n 002:a a a\n2：a a a\na a a\n* b\n*b\n0: b\n"
                 "?: a\n680425371729975800390: " + words(40))
        for solver in ("cp", "cu"):
            self.assertEqual(self.suite(BINARY, lines, "--solver", solver)[0],
                             "9 passed, 0 failed, 1 skipped\n")
        self.assertEqual(self.suite(CYCLE, "inf: a\na\n")[0], "2 passed, 0 failed\n")

    def test_a_sentence_may_start_like_a_count(self):
        grammar = BINARY + '(defword "12:30" (x)) (defword 12 (x)) (defword info (x))'
        self.assertEqual(self.suite(grammar, "12:30 a\n12 a\ninfo\n1: 12:30\n")[0],
                         "4 passed, 0 failed\n")

    def test_each_mismatch_is_shown_with_its_place(self):
        out, _ = self.suite(AGREEMENT, "2: he walks\n#\n* he walks\nhe walks\nhe wlaks\n", status=1)
        lines = out.splitlines()
        self.assertEqual(lines[:3], ["s.suite:1: expected 2, found 1: he walks",
                                     "s.suite:3: expected 0, found 1: he walks",
                                     "s.suite:5: expected at least 1, found 0: he wlaks"])
        self.assertIn('unknown word "wlaks"; did you mean "walks"', lines[3])
        self.assertEqual(lines[4:], ["1 passed, 3 failed"])

    def test_several_suites_have_one_summary(self):
        out, _ = self.suite(BINARY, "a", self.file("other", "* a"), status=1)
        self.assertEqual(out, "other:1: expected 0, found 1: a\n1 passed, 1 failed\n")

    def test_a_limit_is_neither_a_pass_nor_a_mismatch(self):
        out, _ = self.suite(BINARY, f"* {words(200000)}\n* a\na\n", status=3)
        self.assertTrue(out.endswith("1 passed, 1 failed, 1 reached a limit\n"), out[-200:])

    def test_time_and_memory_can_be_limited_for_each_sentence(self):
        for option in (["--timeout", "0.000001"], ["--max-memory", "1"]):
            out, _ = self.suite(BINARY, words(400), *option, status=3)
            self.assertIn("0 passed, 0 failed, 1 reached a limit", out)

    def test_more_files_of_the_grammar_may_come_before_the_suites(self):
        out, _ = self.ffddmc("test", self.file("g.grm", "Rule S -> N N"),
                             self.file("words.lex", "\\w a\n\\c N\n"), self.file("s", "1: a a"))
        self.assertEqual(out, "1 passed, 0 failed\n")

    def test_a_word_whose_entries_were_dropped_is_not_called_unknown(self):
        grammar = AGREEMENT + "(defword she (n) (<n pos> = noun <n pos> = verb))"
        out, _ = self.suite(grammar, "She walks", status=1)
        self.assertIn('no entry for "She" can hold', out)
        self.assertNotIn("unknown", "".join(self.parse(grammar, "she walks", status=1)))

    def test_a_suite_without_sentences_is_an_error(self):
        self.assertIn("no sentences", self.suite(BINARY, "# nothing\n\n", status=2)[1])

    def test_counts_are_a_suite_whatever_the_sentences_hold(self):
        grammar = BINARY + '(defword * (x)) (defword "#" (x)) (defword "3:" (x))'
        sentences = ["* a", "# a a", "3: a", "a\na\r\na", "a\x1bb", "a\u2028a", "", "?: a"]
        counts, _ = self.parse(grammar, "--count", *sentences, status=1)
        self.assertEqual(self.suite(grammar, counts)[0], "8 passed, 0 failed\n")
