"""Checks that includes point one way: `check_includes.py [ROOT]` prints each one that does not."""

import re
import sys
from pathlib import Path

# A file may include from its own folder, and from those before it here.
ORDER = """
    runtime/include/ffddm runtime/network runtime/base runtime/terms runtime/program runtime/solver
    runtime/closing runtime/lcgr/index runtime/lcgr runtime/lcgr/formats runtime/lcgr/binary
    runtime/input runtime/morphology runtime/mapping runtime/words
    runtime/forest runtime/forest/choices runtime/forest/ranking runtime/graphs runtime/chart
    runtime/completion
    runtime/presolve runtime/output/logic runtime/output/mrs runtime/output/features
    runtime/output/render runtime/output/choices runtime/idioms runtime/api

    src/include/ffddm src/syntax src/readers/antlr src/readers/untyped src/readers/ffddm
    src/readers/nltk src/readers/patr src/readers/tdl src/readers/constraints src/readers
    src/compile/check src/compile/reduce src/compile/translate src/compile src/analysis/explain
    src/analysis/generate src/analysis/meanings src/analysis/realize src/analysis/lint src/console
    src/training src

    python/binding tools/cli/program tools/cli/dialogue tools/cli/editing tools/cli/lsp
    tools/cli/ffddmc tools/cli/ffddm-parse
""".split()


def find_faults(root: Path) -> list[str]:
    faults = []
    files = (file for top in ("runtime", "src", "python", "tools/cli")
             for file in (root / top).rglob("*.[ch]pp"))
    for file in sorted(file.relative_to(root) for file in files):
        if str(file.parent) not in ORDER:
            faults.append(f"{file}: its folder has no place in the order")
            continue
        allowed = ORDER[:ORDER.index(str(file.parent)) + 1]
        for number, line in enumerate((root / file).read_text("utf-8").splitlines(), 1):
            include = re.match(r'\s*#\s*include\s*["<](.*)[">]', line)
            for prefix in ("", "runtime/include/", "src/include/", f"{file.parent}/"):
                if include and (header := root / (prefix + include[1])).is_file():
                    folder = header.resolve().parent.relative_to(root)
                    if str(folder) not in allowed:
                        faults.append(f"{file}:{number}: {folder} comes after {file.parent}")
    return faults


if __name__ == "__main__":
    top = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1]
    sys.exit("\n".join(find_faults(top.resolve())) or None)
