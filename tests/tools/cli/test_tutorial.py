"""Follows the tutorial and the README as a reader would, taking everything from the pages.

A `console` block is run: each command must print what follows it, and exit with 0 unless an
`echo $?` shows otherwise. Any other block goes into the file that the sentence before it names.
"""

import re
import shlex
import subprocess

from programs import ROOT, ProgramTest

STEP = re.compile(
    r"(?P<verb>Put this in|Add this to) `(?P<file>[^`]+)`:\n\n```\w+\n(?P<text>.*?)^```$"
    r"|Change `(?P<old>[^`]+)` to `(?P<new>[^`]+)` in `(?P<changed>[^`]+)`"
    r"|^```console\n(?P<console>.*?)^```$"
    r"|^```", re.DOTALL | re.MULTILINE)


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def commands(console):
    """Yields each command of a block with the output and the exit status that it is shown with."""
    for shown in re.split(r"^\$ (?!echo \$\?$)", console, flags=re.MULTILINE)[1:]:
        command, _, rest = shown.partition("\n")
        output, _, status = rest.partition("$ echo $?\n")
        yield shlex.split(command), output, int(status or 0)


class Tutorial(ProgramTest):
    def test_every_command_prints_what_the_page_shows(self):
        tutorial = page("docs/tutorial.md")
        files = {}
        commands_run = 0
        for step in STEP.finditer(tutorial):
            if step["verb"] == "Put this in":
                files[step["file"]] = step["text"]
            elif step["verb"] == "Add this to":
                files[step["file"]] += step["text"]
            elif step["changed"]:
                self.assertEqual(files[step["changed"]].count(step["old"]), 1)
                files[step["changed"]] = files[step["changed"]].replace(step["old"], step["new"])
            else:
                self.assertTrue(step["console"], "a block is neither a file nor commands")
                commands_run += self.follow(step["console"], files)
        self.assertGreater(commands_run, 0)
        self.assertEqual(commands_run, tutorial.count("\n$ ffddm"))

    def follow(self, console, files):
        """Runs a block's commands on the files as they now stand, and returns their number."""
        for name, text in files.items():
            self.file(name, text)
        shown = list(commands(console))
        for command, output, status in shown:
            with self.subTest(command=shlex.join(command)):
                printed, _ = self.run_program(*command, status=status, stderr=subprocess.STDOUT)
                self.assertEqual(printed.rstrip("\n"), output.rstrip("\n"))
        return len(shown)


class Readme(ProgramTest):
    def test_the_sample_grammar_enforces_agreement(self):
        grammar = re.search(r"```lisp\n(.*?)```", page("README.md"), re.DOTALL)[1]
        [good] = self.parse_json(grammar, "they walk")
        self.assertEqual((good["status"], good["count"]), ("parsed", "1"))
        [bad] = self.parse_json(grammar, "he walk", status=1)
        self.assertEqual((bad["status"], bad["count"]), ("no-parse", "0"))
