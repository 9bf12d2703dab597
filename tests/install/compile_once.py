"""A compiler launcher that compiles equal code only once: `compile_once.py CACHE COMPILER ARG...`.

The routes to install build the same sources in different folders. ccache would tell those apart
by their paths, so this goes by the preprocessed text and the options that are left.
"""

import hashlib
import shutil
import subprocess
import sys
from pathlib import Path

WITH_PATH = ("-o", "-c", "-MT", "-MF", "-isystem")


def main():
    cache, *command = sys.argv[1:]
    target = command[command.index("-o") + 1]
    preprocessed = subprocess.run([*command, "-E", "-P"], stderr=subprocess.DEVNULL)
    if preprocessed.returncode != 0:
        return subprocess.call(command)
    options = [option for before, option in zip(["", *command], command)
               if before not in WITH_PATH and option not in WITH_PATH
               and not option.startswith(("-I", "-D"))]
    digest = hashlib.sha256(repr(options).encode() + Path(target).read_bytes()).hexdigest()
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
