"""Opens the page of --format html in a real browser, which must find no fault with it."""

import tempfile
import unittest
from pathlib import Path

from chromium import Chromium, find_chromium
from programs import ProgramTest

# Entries that differ only in features, a word in a rule, an empty phrase, and rules of three.
MIXED = """
(deftype sign kind)
(defrule pair (x -> left right)
  (<x kind> = <left kind> <left kind> = {odd even} <right kind> = {odd even}))
(defrule joined (y -> left "and" right)
  (<y kind> = <right kind> <left kind> = <right kind> <left kind> = {odd even}))
(defrule gapped (z -> gap "and" right) (<z kind> = odd <gap kind> = none <right kind> = odd))
(defrule nothing (gap ->) (<gap kind> = none))
(defword a (x) (<x kind> = odd))
(defword a (x) (<x kind> = even))
(defword b (w) (<w kind> = odd))
"""


def outline(node, level=1):
    """The labelled nodes in preorder, as the page describes them."""
    if "label" not in node:
        return []
    own = f"{level} {node['label']}: {node.get('rule', node.get('word'))}"
    return [own] + [line for one in node.get("children", []) for line in outline(one, level + 1)]


class PageTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        if not find_chromium():
            raise unittest.SkipTest("chromium is not on the PATH")
        cls.browser = Chromium()
        cls.addClassCleanup(cls.browser.close)

    def tearDown(self):
        self.assertEqual(self.browser.problems(), [])

    def write_page(self, grammar, *arguments, status=0):
        page, _ = self.parse(grammar, "--format", "html", *arguments, status=status)
        path = self.folder / f"{self._testMethodName}{len(list(self.folder.iterdir()))}.html"
        path.write_bytes(page.encode())
        return path

    def show(self, grammar, *arguments, status=0, size=(1280, 900), **options):
        self.path = self.write_page(grammar, *arguments, status=status)
        self.browser.resize(*size)
        self.browser.open(self.path, **options)
        return self.browser

    def count(self):
        return int(self.browser.texts("#verdict")[0].split()[0].replace(",", ""))

    def tallies(self):
        titles = self.browser.each(".tally", "e.title")
        return [int(title.split()[0].replace(",", "")) for title in titles]

    def tree(self):
        return self.browser.each(
            "svg .node", "`${e.getAttribute('aria-level')} ${e.firstChild.textContent}`")

    def row(self, choice):
        return self.browser.texts(".what").index(choice)

    def decide(self, verdict, choice):
        self.browser.click("." + verdict, self.row(choice))

    def save(self):
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        return self.browser.download(folder, lambda: self.browser.click("#save"))
