"""A compiler launcher that compiles equal code only once: `compile_once.py CACHE COMPILER ARG...`.

The routes to install build the same sources in different folders. ccache would tell those apart
by their paths, so this goes by the preprocessed text and the options that are left.
"""

import hashlib
import json
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from os import cpu_count
from pathlib import Path

WITH_PATH = ("-o", "-c", "-MT", "-MF", "-isystem")
WITHOUT_EFFECT = ("-I", "-D", "-W", "-MD")


def digest_of(command, folder=None):
    """None if the source cannot be preprocessed. The command's file of dependencies is written."""
    place = command.index("-o")
    preprocessed = subprocess.run([*command[:place], *command[place + 2:], "-E", "-P"], cwd=folder,
                                  capture_output=True)
    options = [option for before, option in zip(["", *command], command)
               if before not in WITH_PATH and option not in WITH_PATH
               and not option.startswith(WITHOUT_EFFECT)]
    digest = hashlib.sha256(repr(options).encode() + preprocessed.stdout).hexdigest()
    return digest if preprocessed.returncode == 0 else None


def remember_build(build, cache):
    """Takes the objects of the libraries from a build that is up to date."""
    def remember(unit):
        command = shlex.split(unit["command"])
        target = command[command.index("-o") + 1]
        if target.startswith(("runtime/", "src/", "python/")):
            shutil.copyfile(build / target, Path(cache) / digest_of(command, build))

    with ThreadPoolExecutor(cpu_count()) as pool:
        list(pool.map(remember, json.loads((build / "compile_commands.json").read_text())))


def main():
    cache, *command = sys.argv[1:]
    target = command[command.index("-o") + 1]
    if (digest := digest_of(command)) is None:
        return subprocess.call(command)
    known = Path(cache) / digest
    if known.exists():
        shutil.copyfile(known, target)
        return 0
    status = subprocess.call(command)
    if status == 0:
        shutil.copyfile(target, known)
    return status


if __name__ == "__main__":
    sys.exit(main())
