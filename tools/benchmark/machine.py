"""The hardware, the versions and the method that all the figures share."""

import os
import platform
import re
import sys

from . import report
from .process import Command, run
from .section import Setting


def first_line(command: Command) -> str:
    return run(command).out.splitlines()[0]


def hardware() -> str:
    model = re.search(r"^Model name:\s*(.*)", run(["env", "LC_ALL=C", "lscpu"]).out, re.MULTILINE)
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / (1 << 30)
    return (f"{model[1] if model else 'unknown processor'} ({platform.machine()}), "
            f"{len(os.sched_getaffinity(0))} cores, {memory:.0f} GB")


def describe(setting: Setting) -> str:
    method = (
        "Unless a section says otherwise, a time is CPU time (user and system) on one thread, and "
        f"the median of {setting.runs} runs in which the rivals take turns. Ours is the whole "
        "process, from the binary form, with an empty cache and each sentence once; the peers are "
        "timed without starting or loading. Against a peer, each of our turns is the median of 7 "
        "runs in a row. Every run's counts are checked.")
    if setting.quick:
        method += " **This is a quick run: its sizes are reduced, and its figures prove nothing.**"
    load = os.getloadavg()[0]
    nltk = first_line([sys.executable, "-c", "import nltk; print(nltk.__version__)"])
    rows = [
        ["measured on", ""],
        ["hardware", hardware()],
        ["system", f"{platform.freedesktop_os_release()['PRETTY_NAME']}, "
                   f"load average {load:.1f} at the start"],
        ["ffddm", first_line([setting.ffddm_parse, "--version"])],
        ["compiler", first_line(["g++", "--version"])],
        ["Prolog", first_line(["swipl", "--version"])],
        ["NLTK", f"{nltk} on Python {platform.python_version()}"],
    ]
    return "\n".join(["## Method\n", report.paragraph(method), report.table(rows)])
