"""The ways in of docs/start.md. That for C++ needs an installation, and is in tests/install."""

import re
import shutil

import manual
from programs import EXAMPLES, ProgramTest


class WaysIn(ProgramTest):
    def test_every_command_prints_what_the_page_shows(self):
        headings = re.findall(r"^## .*", (manual.DOCS / "start.md").read_text(), re.M)
        self.assertEqual(len(headings), 5)
        for number, heading in enumerate(headings):
            with self.subTest(heading):
                self.replay(manual.sessions("start.md", heading),
                            shutil.copytree(EXAMPLES, self.folder / str(number)))
