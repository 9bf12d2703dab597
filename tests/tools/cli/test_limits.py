"""Input that is too much for any parser, and trouble with the output. See docs/limits.md."""

import json
import os
import resource
import signal
import time
from pathlib import Path

from programs import BINARY, ProgramTest, words

GROWING = """(deftype t f g) (deftype s n)
(defword a (x) (<x f> = zero)) (defword b (x) (<x> = end))
(defrule grow (x -> y) (<y f> = ?n <x f> = %s))"""
# Looks into the term to any depth.
TESTED = """(defstart (x) (<x> = end)) (defstart (x) (ends <x f>))
(defddmacro ends (x) (or (<x> = never) (ends <x n>) (ends <x f>) (ends <x rest>)))"""


def doubling(first, right="(m{} <x r>)"):
    """Sixty macros, each with two halves like the one before it."""
    return f"(deftype t l r) (defword a (x) (m60 <x>)) (defddmacro m0 (x) {first})" + "".join(
        f"(defddmacro m{n + 1} (x) (m{n} <x l>) {right.format(n)})" for n in range(60))


class Sentences(ProgramTest):
    def test_a_line_of_10_mb_gets_limit_and_the_rest_go_on(self):
        for long in (words(5_000_000), "a" * 10_000_000):
            results = self.parse_json(BINARY, stdin=f"a a\n{long}\na a a\n", status=3)
            self.assertEqual([(each["status"], each["count"]) for each in results],
                             [("parsed", "1"), ("limit", "?"), ("parsed", "2")])
            self.assertEqual(results[1]["limit"], "the sentence is longer than 1 MB")
            self.assertTrue(results[1]["sentence"] == long)

    def test_a_line_too_long_to_hold_is_located_and_the_rest_go_on(self):
        out, err = self.parse(BINARY, "--count", stdin=f"a\r\n{'a' * (70 << 20)}\r\nb\r\na a a",
                              status=2)
        self.assertEqual(out, "1: a\n0: b\n2: a a a\n")
        self.assertRegex(err, r"<stdin>:2: error: .* 64 MB\n<stdin>:3: unknown word")

    def test_a_chart_past_the_memory_gets_limit_and_the_rest_go_on(self):
        out, err = self.parse(BINARY, "--count", "--max-memory", "8", words(2000), "a a a",
                              status=3)
        self.assertEqual([line.split(":")[0] for line in out.splitlines()], ["?", "2"])
        self.assertIn("the chart needs more than 8 MB", err)

    def test_terms_that_grow_without_end_get_limit_and_the_rest_go_on(self):
        for term in ("[s n: ?n]", "[t f: ?n g: ?n]", "(list a | ?n)", "{[s n: ?n] [t f: ?n]}"):
            with self.subTest(term):
                out, err = self.parse(GROWING % term + TESTED, "--count", "a", "b", status=3)
                self.assertEqual(out, "?: a\n1: b\n")
                self.assertIn("'grow'", err)

    def test_an_empty_phrase_that_grows_without_end_names_its_rule(self):
        grammar = GROWING % "[s n: ?n]" + TESTED + "(defrule none (x ->) (<x f> = zero))"
        _, err = self.parse(grammar.replace("(x -> y)", "(x -> z y)"), "--count", "b", status=3)
        self.assertIn("'grow'", err)

    def test_growth_that_no_condition_looks_at_is_just_a_cycle(self):
        out, _ = self.parse(GROWING % "[t f: ?n g: ?n]", "--count", "a")
        self.assertEqual(out, "inf: a\n")


class Grammars(ProgramTest):
    def test_macros_that_double_disjunctions_at_each_level_are_refused_by_name(self):
        _, err = self.parse(doubling("(<x l> = {a b})"), "a", status=3)
        self.assertRegex(err, r"limit reached: g.ffddm:1:\d+: 'm\d+' is too large")

    def test_macros_that_double_open_terms_at_each_level_are_refused(self):
        _, err = self.parse(doubling("(<x l> = a)"), "--count", "a", status=3)
        self.assertIn("limit reached", err)

    def test_a_long_chain_of_macros_that_each_add_to_the_last_is_refused(self):
        for body in ("(m{n} <x f>)", "(or (<x> = a{n}) (m{n} <x>))"):
            grammar = "(deftype t f) (defddmacro m0 (x)) (defword a (x))" + "".join(
                f"(defddmacro m{n + 1} (x) {body.format(n=n)})\n" for n in range(20_000))
            _, err = self.parse(grammar, "a", status=3)
            self.assertRegex(err, r"g.ffddm:\d+:\d+: .* the macros take more than 2\d\d MB")

    def test_compiling_can_be_given_less_time_and_memory(self):
        self.file("g.ffddm", f"(defddmacro m (x) (<x> = (list {words(10_000)})))" + "".join(
            f"(defword w{n} (x) (m <x>))" for n in range(1000)))
        for option, message in (("--max-memory=5", r"'w\d+' is too large: .* 5 MB"),
                                ("--timeout=0.001", "compiling took more than 0.001 s")):
            _, err = self.ffddmc("compile", "g.ffddm", option, "-o", "g.lcgr", status=3)
            self.assertRegex(err, message)

    def test_a_term_that_doubles_by_sharing_stays_small(self):
        grammar = doubling("(<x> = a)", "(<x l> = <x r>)")
        for form in ("text", "json", "binary"):
            self.ffddmc("compile", self.file("g.ffddm", grammar), "--emit", form, "-o", "g.out")
            out, _ = self.run_program("ffddm-parse", "-g", "g.out", "--format", "json", "a")
            self.assertEqual(out.count('"ref"'), 59)

    def test_a_list_of_100000_items_is_whole_in_every_form(self):
        items = [f"i{n}" for n in range(100_000)]
        self.file("g.ffddm", f"""(defword a (x) (<x> = (list {' '.join(items)})))
            (defrule join (z -> x "and") (append <x> (list last) <z>))
            (defddmacro append (a b c) (<a> = (list) <b> = <c>))
            (defddmacro append (a b c) (<a> = (list ?x | ?p) <c> = (list ?x | ?q))
              (append ?p <b> ?q))""")
        for form in ("text", "json", "binary"):
            self.ffddmc("compile", "g.ffddm", "--emit", form, "-o", "g.out")
            out, _ = self.run_program("ffddm-parse", "-g", "g.out", "--format", "json", "a and")
            self.assertTrue(json.loads(out)["trees"][0]["value"] == items + ["last"])

    def test_a_file_past_the_size_is_refused_without_being_read(self):
        os.truncate(self.folder / self.file("g.ffddm", BINARY), 2 << 30)
        _, err = self.ffddmc("check", "g.ffddm", status=2)
        self.assertRegex(err, "g.ffddm: error: .* 1 GB")


class Writing(ProgramTest):
    def setUp(self):
        super().setUp()
        self.file("g.ffddm", "".join(f"(defword w{n}{'x' * 500} (x))" for n in range(20_000)))
        self.file("g.lcgr", "as it was")

    def test_a_full_disk_leaves_the_old_file_and_nothing_else(self):
        def fill_up():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

        _, err = self.ffddmc("compile", "g.ffddm", "-o", "g.lcgr", status=2, preexec_fn=fill_up)
        self.assertIn("g.lcgr: error: cannot write", err)
        self.assertEqual((self.folder / "g.lcgr").read_text(), "as it was")
        self.assertEqual(sorted(os.listdir(self.folder)), ["g.ffddm", "g.lcgr"])

    def test_a_kill_while_writing_leaves_the_old_file_or_the_new(self):
        def is_writing(process):
            try:
                return any(entry.readlink().parent == self.folder.resolve()
                           and entry.readlink().name != "g.ffddm"
                           for entry in Path(f"/proc/{process.pid}/fd").iterdir())
            except OSError:
                return False

        whole, _ = self.ffddmc("compile", "g.ffddm")
        for _ in range(20):
            self.file("g.lcgr", "as it was")
            process = self.start("ffddmc", "compile", "g.ffddm", "-o", "g.lcgr")
            while process.poll() is None and not is_writing(process):
                time.sleep(0.0005)
            process.kill()
            process.wait()
            left = (self.folder / "g.lcgr").read_text()
            self.assertTrue(left in ("as it was", whole))
            if process.returncode == -signal.SIGKILL and left == "as it was":
                return
        self.fail("the program was never caught writing")

    def test_every_command_stops_quietly_when_its_reader_has_gone(self):
        self.file("s", "* w1\n1: w1\n")
        self.file("b.ffddm", BINARY)
        for command in (["compile", "g.ffddm"], ["import", "g.ffddm"], ["generate", "b.ffddm"],
                        ["test", "b.ffddm", "s"], ["query", "-e", "X = a"]):
            with self.subTest(command):
                reading, writing = os.pipe()
                os.close(reading)
                _, err = self.ffddmc(*command, stdout=writing, status=int(command[0] == "test"))
                os.close(writing)
                self.assertEqual(err, "")
