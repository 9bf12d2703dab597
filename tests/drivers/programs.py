"""Runs the built programs as a user would, in a scratch folder for each test."""

import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import manual

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("FFDDM_BIN", ROOT / "build" / "bin")).resolve()
EXAMPLES = ROOT / "examples"
CASES = ROOT / "tests" / "cases"
SANITIZED = bool(os.environ.get("FFDDM_SANITIZE"))
ENVIRONMENT = {k: v for k, v in os.environ.items() if k not in ("FFDDM_GRAMMAR", "NO_COLOR")}

AGREEMENT = """
(deftype sign pos agr)
(deftype agr num per)
(defstart (s) (<s pos> = sentence))
(defrule psr1 (s -> np vp)
  (<s pos> = sentence <np pos> = noun <vp pos> = verb <np agr> = <vp agr> <s agr> = <vp agr>))
(defword he (np) (<np> = [sign pos: noun agr: [agr num: sing per: 3rd]]))
(defword someone (np) (<np pos> = noun))
(defword walks (vp) (<vp> = [sign pos: verb agr: [agr num: sing per: 3rd]]))
(defword walk (vp) (<vp pos> = verb) (not3s <vp agr>))
(defddmacro not3s (agr) (<agr num> = sing <agr per> = {1st 2nd}))
(defddmacro not3s (agr) (<agr num> = plural))
"""

# n words have Catalan(n - 1) parses: 1, 1, 2, 5, 14, 42, ...
BINARY = "(defrule pair (x -> left right)) (defword a (x))"

CYCLE = "(defrule again (x -> y)) (defword a (x))"


def words(count):
    return " ".join(["a"] * count)


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def file(self, name, content):
        """Writes a file in the scratch folder, and returns its name."""
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def start(self, program, *arguments, env=None, **options):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        process = subprocess.Popen([BIN / program, *arguments], cwd=self.folder,
                                   env=ENVIRONMENT | (env or {}), **(pipes | options))
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def run_program(self, program, *arguments, status=0, stdin="", **options):
        """Checks the exit status, and returns standard output and standard error."""
        process = self.start(program, *arguments, **options)
        out, err = process.communicate(stdin.encode() if isinstance(stdin, str) else stdin, 600)
        self.assertEqual(process.returncode, status, err)
        return (out or b"").decode(), (err or b"").decode()

    def follow(self, name, heading, grammar, after):
        """Runs the commands under a heading of the manual, with the first grammar after another."""
        page = (ROOT / "docs" / name).read_text()
        self.file(grammar, re.search(r"```lisp\n(.*?)```", page[page.index(after):], re.S)[1])
        self.replay(manual.sessions(name, heading))

    def replay(self, commands, folder=None):
        path = os.pathsep.join([str(BIN), str(Path(sys.executable).parent), os.environ["PATH"]])
        manual.replay(self, commands, folder or self.folder, ENVIRONMENT | {"PATH": path})

    def ffddmc(self, *arguments, **options):
        return self.run_program("ffddmc", *arguments, **options)

    def parse(self, grammar, *arguments, **options):
        return self.run_program("ffddm-parse", "-g", self.file("g.ffddm", grammar), *arguments,
                                **options)

    def parse_json(self, grammar, *arguments, **options):
        out, _ = self.parse(grammar, "--format", "json", *arguments, **options)
        return [json.loads(line) for line in out.splitlines()]
