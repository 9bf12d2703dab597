"""Files and finished answers survive mistakes and Ctrl-C, and memory keeps to its limit."""

import json
import os
import signal
import unittest

from programs import BINARY, SANITIZED, ProgramTest, words


class Overwriting(ProgramTest):
    def test_an_output_replaces_no_file_of_another_kind(self):
        self.file("g.ffddm", BINARY)
        self.file("g.cfg", "S -> 'a'")
        files = {"a.txt": "1: a\n", "b.txt": "a a\n", "x.constraints": "span(1, 1, x)\n"}
        for name, content in files.items():
            self.file(name, content)
        for command in (["test", "g.ffddm", "--junit", "a.txt", "b.txt"],
                        ["compile", "g.ffddm", "-o", "x.constraints"],
                        ["compile", "g.ffddm", "-o", "a.txt"], ["import", "g.cfg", "-o", "a.txt"]):
            self.assertIn("overwrite", self.ffddmc(*command, status=2)[1])
        self.assertEqual({name: (self.folder / name).read_text() for name in files}, files)

    def test_an_earlier_output_is_replaced_whatever_its_name(self):
        self.file("g.ffddm", BINARY)
        self.file("g.cfg", "S -> 'a'")
        self.file("s.suite", "a")
        for _ in range(2):
            self.ffddmc("test", "g.ffddm", "s.suite", "--junit", "report")
            self.ffddmc("import", "g.cfg", "-o", "imported")
            for form in ("text", "json", "binary"):
                self.ffddmc("compile", "g.ffddm", "--emit", form, "-o", "compiled")


class Interruption(ProgramTest):
    def interrupt(self, *options):
        """After 200 quick sentences, in a slow one. The unknown word tells when that is."""
        self.file("in.txt", "a a\n" * 199 + "b\n" + words(3000) + "\na\n")
        with open(self.folder / "out", "wb") as out:
            process = self.start("ffddm-parse", "-g", self.file("g.ffddm", BINARY), "--input",
                                 "in.txt", *options, stdout=out)
            while b"unknown word" not in (line := process.stderr.readline()):
                self.assertTrue(line)
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(60), -signal.SIGINT)
        return (self.folder / "out").read_text()

    def test_finished_answers_are_written_whole(self):
        for jobs in ("1", "2"):
            self.assertEqual(self.interrupt("--count", "--jobs", jobs), "1: a a\n" * 199 + "0: b\n")
            lines = self.interrupt("--format", "json", "--jobs", jobs).splitlines()
            self.assertEqual([json.loads(line)["count"] for line in lines], ["1"] * 199 + ["0"])


# A path that any of ten types could have at each step: a million cases.
MANY_CASES = "".join(f"(deftype t{n} next)" for n in range(10)) + (
    "(defword a (w) (<w next next next next next next> = x))")
# Each tree has a category of its own, which a condition looks into.
UNPACKED = """(deftype pair l r) (defword a (x) (<x> = a)) (defrule same (z -> x "=" y) (<x> = <y>))
    (defrule pair (x -> l r) (<x> = [pair l: <l> r: <r>]))"""


@unittest.skipIf(SANITIZED, "the sanitizers take memory of their own")
class Memory(ProgramTest):
    def test_the_peak_is_at_most_a_quarter_above_the_limit(self):
        for grammar, sentence, options, megabytes in (
                (BINARY, words(2000), "--count", 100), (BINARY, words(2000), "--count", 500),
                (BINARY, words(300), "--choices", 100), (MANY_CASES, "a", "--count", 100),
                (BINARY, words(215), "--format=html", 100),
                (BINARY, words(230), "--format=html", 100),
                (MANY_CASES, "a", "--count", 300), (UNPACKED, words(16), "--count", 100)):
            with self.subTest(options=options, megabytes=megabytes):
                process = self.start("ffddm-parse", "-g", self.file("g.ffddm", grammar), options,
                                     f"--max-memory={megabytes}", sentence)
                process.stdout.read()
                _, status, usage = os.wait4(process.pid, 0)
                self.assertIn(os.waitstatus_to_exitcode(status), (0, 3))
                self.assertLessEqual(usage.ru_maxrss / 1024, 1.25 * megabytes)


class Time(ProgramTest):
    def test_the_timeout_covers_compiling(self):
        grammar = f"(defddmacro m (x) (<x> = (list {words(10_000)})))" + "".join(
            f"(defword w{n} (x) (m <x>))" for n in range(10_000))
        _, err = self.parse(grammar, "--timeout", "0.1", "w1", status=3)
        self.assertIn("compiling took more than 0.1 s", err)
