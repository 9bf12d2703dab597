"""Runs a program at a terminal, through a pty."""

import fcntl
import os
import pty
import select
import struct
import termios
import time
from pathlib import Path

from programs import ProgramTest

UP, LEFT, HOME, CTRL_C, CTRL_D, CTRL_R = "\x1b[A", "\x1b[D", "\x01", "\x03", "\x04", "\x12"
PATIENCE_SECONDS = 120


class TerminalTest(ProgramTest):
    prompt = None

    def open(self, program, *arguments, width=200):
        """Returns what is shown before the first prompt."""
        self.terminal, other_end = pty.openpty()
        self.addCleanup(os.close, self.terminal)
        fcntl.ioctl(other_end, termios.TIOCSWINSZ, struct.pack("HHHH", 24, width, 0, 0))
        self.process = self.start(
            program, *arguments,
            env={"TERM": "xterm", "NO_COLOR": "1", "LC_ALL": "C", "HOME": str(self.folder),
                 "XDG_STATE_HOME": ""},
            stdin=other_end, stdout=other_end, stderr=other_end, start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        os.close(other_end)
        self.unread = b""
        return self.until_prompt()

    def until(self, text):
        while text.encode() not in self.unread:
            ready, _, _ = select.select([self.terminal], [], [], PATIENCE_SECONDS)
            self.assertTrue(ready, f"no {text!r} in {self.unread[-500:]!r}")
            self.unread += os.read(self.terminal, 1 << 16)
        shown, self.unread = self.unread.split(text.encode(), 1)
        return shown.decode(errors="replace")

    def until_it_waits(self):
        stat = Path(f"/proc/{self.process.pid}/stat")
        while stat.read_text().split()[2] not in ("S", "Z"):
            time.sleep(0.01)

    def until_prompt(self):
        shown = self.until(self.prompt)
        self.until_it_waits()
        return shown

    def type(self, keys):
        os.write(self.terminal, keys.encode())

    def enter(self, keys):
        self.type(keys + "\r")
        self.until("\n")
        return self.until_prompt()

    def end(self):
        self.type(CTRL_D)
        self.assertEqual(self.process.wait(PATIENCE_SECONDS), 0)
