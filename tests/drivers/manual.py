"""Runs the commands that the manual shows after a `$`, as a reader would."""

import re
import subprocess
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"


def sessions(page, heading):
    """The commands under a heading and before the next, each with what it is shown to print."""
    text = (DOCS / page).read_text(encoding="utf-8")
    section = text[text.index(heading):].split("\n#")[0]
    found = re.findall(r"^    \$ (.*)\n((?:\n(?=    [^$])|    [^$].*\n)*)", section, re.M)
    assert found, f"{page} has no commands under {heading}"
    return [(command, re.sub("^    ", "", shown, flags=re.M)) for command, shown in found]


def replay(test, commands, folder, environment):
    """Each must succeed, and print what is shown."""
    for command, shown in commands:
        done = subprocess.run(command, shell=True, cwd=folder, text=True, capture_output=True,
                              env=environment)
        test.assertEqual((done.returncode, done.stdout.rstrip("\n")), (0, shown.rstrip("\n")),
                         f"{command}\n{done.stderr}")
