"""Opens the page of --format html in a real browser, which must find no fault with it."""

import unittest

from browser import Browser, find_chromium
from programs import ProgramTest


@unittest.skipUnless(find_chromium(), "chromium is not on the PATH")
class PageTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def tearDown(self):
        self.assertEqual(self.browser.problems(), [])

    def show(self, grammar, *arguments, status=0, **options):
        page, _ = self.parse(grammar, "--format", "html", *arguments, status=status)
        self.path = self.folder / f"{self._testMethodName}{len(list(self.folder.iterdir()))}.html"
        self.path.write_bytes(page.encode())
        self.browser.open(self.path, **options)
        return self.browser
