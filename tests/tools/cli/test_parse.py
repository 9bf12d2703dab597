"""Where ffddm-parse gets its grammar and sentences, its limits and threads, and how it ends."""

import random
import resource
import unittest

from programs import AGREEMENT, BINARY, CYCLE, SANITIZED, ProgramTest, words


class Grammars(ProgramTest):
    def test_the_built_in_grammar_is_the_default_and_is_announced(self):
        out, err = self.run_program("ffddm-parse", "--count", "He wanted to be a doctor.")
        self.assertRegex(out, r"^[1-9]\d*: He wanted to be a doctor\.\n$")
        self.assertIn("built-in English grammar", err)

    def test_the_environment_names_a_grammar_unless_the_command_line_does(self):
        env = {"FFDDM_GRAMMAR": self.file("binary.ffddm", BINARY)}
        self.assertEqual(self.run_program("ffddm-parse", "--count", "a a a", env=env)[0],
                         "2: a a a\n")
        self.assertEqual(self.parse(CYCLE, "--count", "a", env=env)[0], "inf: a\n")

    def test_each_g_takes_one_file_of_the_same_grammar(self):
        out, _ = self.parse(BINARY, "--count", "-g", self.file("[b,c]", "(defword b (x))"), "a b a")
        self.assertEqual(out, "2: a b a\n")

    def test_both_solvers_give_the_same_counts(self):
        for solver in ("cp", "cu"):
            out, _ = self.parse(AGREEMENT, "--count", "--solver", solver, "someone walk", "he walk",
                                status=1)
            self.assertEqual(out, "1: someone walk\n0: he walk\n")

    def test_a_bad_grammar_is_located(self):
        out, err = self.parse("\n(defword a (x) (<x case> = nom))", "a", status=2)
        self.assertEqual(out, "")
        self.assertRegex(err, r"g\.ffddm:2:\d+: error")


class Input(ProgramTest):
    def test_lines_come_from_a_file_or_standard_input_and_blank_ones_are_skipped(self):
        lines = "\ufeffa\r\n\r\n \t\r\n  a a a"
        for arguments, stdin in (([], lines), (["--input", self.file("in", lines)], "")):
            self.assertEqual(self.parse(BINARY, "--count", *arguments, stdin=stdin)[0],
                             "1: a\n2: a a a\n")

    def test_an_encoding_can_be_named(self):
        out, _ = self.parse("(defword 歩く (v))".encode("euc-jp"), "--count", "--encoding", "euc-jp",
                            stdin="歩く\n".encode("euc-jp"))
        self.assertEqual(out, "1: 歩く\n")

    def test_a_line_that_cannot_be_decoded_does_not_cost_the_others(self):
        out, err = self.parse(BINARY, "--count", "--encoding", "utf-8", stdin=b"a\n\xff\na a\n",
                              status=2)
        self.assertEqual(out, "1: a\n1: a a\n")
        self.assertIn("<stdin>:2:1: error", err)

    def test_an_unknown_word_is_named_with_its_line_and_near_matches(self):
        _, err = self.parse(AGREEMENT, stdin="he walks\n\nhe wlaks\n", status=1)
        self.assertRegex(err, '^<stdin>:3: unknown word "wlaks"; did you mean "walks"')

    def test_a_sentence_without_its_quotes_gets_a_hint(self):
        self.assertIn("quotes", self.parse(AGREEMENT, "he", "walks", status=1)[1])
        self.assertNotIn("quotes", self.parse(AGREEMENT, "he walk", "he", status=1)[1])

    def test_each_answer_comes_before_the_next_sentence_is_sent(self):
        for jobs in ("1", "3"):
            process = self.start("ffddm-parse", "-g", self.file("g", BINARY), "--count", "--jobs",
                                 jobs, bufsize=0)
            for sent, answer in ((b"a\n", b"1: a\n"), (b"a a a\n\n", b"2: a a a\n")) * 3:
                process.stdin.write(sent)
                self.assertEqual(process.stdout.readline(), answer)
            process.stdin.close()
            self.assertEqual(process.wait(), 0)


class Limits(ProgramTest):
    def test_a_limit_wins_over_no_parse_and_later_sentences_are_still_parsed(self):
        for limit in (["--max-memory", "1"], ["--timeout", "0.001"]):
            out, err = self.parse(BINARY, "--count", *limit, "b", words(900), status=3)
            self.assertEqual(out, f"0: b\n?: {words(900)}\n")
            self.assertIn("sentence 2: limit reached", err)
        limited, parsed = self.parse_json(BINARY, "--max-memory", "1", words(900), "a", status=3)
        self.assertEqual((limited["status"], limited["count"]), ("limit", "?"))
        self.assertTrue(limited["limit"])
        self.assertEqual(parsed["status"], "parsed")

    def test_the_time_limit_also_ends_unpacking(self):
        [result] = self.parse_json(BINARY, "--all-trees", "--timeout", "0.2", words(30), status=3)
        self.assertEqual((result["count"], result["more_trees"]), ("1002242216651368", True))
        self.assertIn("--timeout", result["limit"])

    @unittest.skipIf(SANITIZED, "a sanitizer takes terabytes of address space")
    def test_memory_that_the_system_refuses_is_a_limit(self):
        def restrict():
            resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))

        out, err = self.parse(BINARY, "--count", words(900), "a a a", status=3, preexec_fn=restrict)
        self.assertEqual(out, f"?: {words(900)}\n2: a a a\n")
        self.assertIn("memory", err)


class Jobs(ProgramTest):
    def test_the_output_is_the_same_for_any_number_of_threads(self):
        chance = random.Random(1)
        lines = "".join(words(chance.randint(1, 9)) + chance.choice(["", "", " b"]) + "\n"
                        for _ in range(2000))
        for options in (["--count"], ["--format", "json"], []):
            alone = self.parse(BINARY, *options, stdin=lines, status=1)
            for jobs in ("2", "7"):
                together = self.parse(BINARY, *options, "--jobs", jobs, stdin=lines, status=1)
                self.assertTrue(together == alone, (options, jobs))

    def test_results_too_large_to_hold_stay_in_order(self):
        out, _ = self.parse(BINARY, "--format", "brackets", "--all-trees", "--jobs", "3",
                            words(12), words(12), "a")
        trees = out.splitlines()
        self.assertEqual(len(trees), 2 * 58786 + 1)
        self.assertTrue(trees[:58786] == trees[58786:-1])
        self.assertEqual(trees[-1], "(x a)")

    def test_statistics_have_a_line_for_each_sentence_and_totals(self):
        out, err = self.parse(BINARY, "--count", "--stats", "--jobs", "2", "a", "a a a")
        self.assertEqual(out, "1: a\n2: a a a\n")
        first, second, total = [dict(pair.split("=") for pair in line.split(": ")[1].split())
                                for line in err.splitlines()]
        self.assertEqual((total["sentences"], total["parsed"]), ("2", "2"))
        self.assertEqual(int(total["edges"]), int(first["edges"]) + int(second["edges"]))
        self.assertGreater(float(total["load_seconds"]), 0)
        self.assertGreater(float(total["parse_seconds"]), 0)


class Endings(ProgramTest):
    def test_a_closed_pipe_ends_endless_output_quietly(self):
        for jobs in ("1", "2"):
            process = self.start("ffddm-parse", "-g", self.file("g", BINARY), "--all-trees",
                                 "--jobs", jobs, words(30), words(30))
            process.stdout.readline()
            process.stdout.close()
            self.assertEqual((process.stderr.read(), process.wait()), (b"", 0))

    def test_a_full_disk_is_an_error(self):
        for jobs in ("1", "2"):
            with open("/dev/full", "wb") as full:
                _, err = self.parse(BINARY, "--jobs", jobs, "a", "a a", stdout=full, status=2)
            self.assertEqual(err.count("cannot write"), 1)

    def test_wrong_usage_names_the_option(self):
        for arguments in (["--frobnicate"], ["--format", "xml"], ["--jobs", "0"],
                          ["--max-trees", "-1"], ["--timeout", "nan"], ["--max-memory", "1GB"],
                          ["--count", "--format", "json"], ["--all-trees", "--max-trees", "1"],
                          ["--readings", "--format", "brackets"], ["--input", "file"]):
            out, err = self.parse(BINARY, *arguments, "a", status=2)
            self.assertEqual(out, "")
            self.assertIn(arguments[0], err)

    def test_a_missing_file_is_named(self):
        self.assertIn("nowhere.txt", self.parse(BINARY, "--input", "nowhere.txt", status=2)[1])

    def test_both_programs_have_help_and_a_version(self):
        for program in ("ffddmc", "ffddm-parse"):
            self.assertRegex(self.run_program(program, "--version")[0],
                             rf"^{program} \d+\.\d+\.\d+\n$")
            self.assertIn("Usage:", self.run_program(program, "--help")[0])
