"""The manual's commands that no other test follows, and its links."""

import re
import shutil
import subprocess

import manual
from programs import BIN, ENVIRONMENT, EXAMPLES, ROOT, ProgramTest

PAGES = [ROOT / "README.md", *sorted(manual.DOCS.glob("*.md"))]
MODEL = """:begin :model 1.
:begin :features 1.
(0) [2 (0) spec-head the] 0.5
:end :features.
:end :model."""


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


class Manual(ProgramTest):
    def test_the_commands_that_are_shown_with_their_output(self):
        for page, heading, folder in (("choices.md", "# Choices and", "blocks"),
                                      ("choices.md", "## Choices", "blocks"),
                                      ("nltk.md", "## A first parse", "nltk")):
            with self.subTest(heading):
                shutil.copytree(EXAMPLES / folder, self.folder, dirs_exist_ok=True)
                self.replay(manual.sessions(page, heading))

    def make_the_files_that_pages_suppose(self):
        grammar = re.search(r"```lisp\n(.*?)```", PAGES[0].read_text(), re.S)[1]
        shutil.copytree(EXAMPLES / "tdl", self.folder, dirs_exist_ok=True)
        for suffix in ("grm", "lex"):
            shutil.copy(EXAMPLES / "patr" / f"fish.{suffix}", self.folder / f"tiny.{suffix}")
        for name, text in {"my.ffddm": grammar, "mine.ffddm": "(defword hi (x))",
                           "corpus.txt": "they walk", "sentences.txt": "they walk",
                           "a.cup": "p(a).", "b.cup": "q(b).", "goals.txt": "p(X).\n",
                           "my.mem": MODEL}.items():
            self.file(name, text)
        self.ffddmc("compile", "my.ffddm", "-o", "my.lcgr")

    def test_the_other_commands_are_understood(self):
        self.make_the_files_that_pages_suppose()
        path = {"PATH": f"{BIN}:{ENVIRONMENT['PATH']}"}
        commands = [command for page in PAGES for command in
                    re.findall(r"^    ((?:ffddm-parse|ffddmc) .*)", page.read_text(), re.M)]
        self.assertGreater(len(commands), 20)
        for command in commands:
            with self.subTest(command):
                done = subprocess.run(command, shell=True, cwd=self.folder, env=ENVIRONMENT | path,
                                      stdin=subprocess.DEVNULL, capture_output=True, text=True)
                # The stand-ins need not have a page's words.
                self.assertIn(done.returncode, (0, 1), done.stderr)
                self.assertNotIn("error:", done.stderr)

    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            text = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.S)
            for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", text):
                with self.subTest(page=page.name, link=f"{file}#{anchor}"):
                    target = page.parent / file if file else page
                    self.assertTrue(target.exists())
                    self.assertIn(anchor, {""} | (anchors(target) if anchor else set()))
