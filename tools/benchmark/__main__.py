"""Measures ffddm beside its peers and its baselines, and prints the figures as Markdown.

The counts of every chosen section are checked before anything is timed. A wrong count ends the run
with exit status 1, except in the large DELPH-IN grammars, whose section says how many agree.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from . import (completion, corpora, delphin, editing, english, experiments, generation, hpsg,
               machine, matrix, pcpatr, plot, ranking, report, scaling, stream, words)
from .process import Failure
from .section import ROOT, Section, Setting, Skipped

SECTIONS: dict[str, type[Section]] = {
    "alvey": corpora.Alvey,
    "alvey-nltk": corpora.AlveyNltk,
    "atis": corpora.Atis,
    "start": corpora.Start,
    "compile": corpora.Compile,
    "lexicon": scaling.LargeLexicons,
    "jobs": scaling.Jobs,
    "stream": stream.Stream,
    "growth": scaling.Growth,
    "packing": hpsg.Packing,
    "hierarchy": hpsg.LargeHierarchy,
    "words": words.LexicalRules,
    "numbers": words.Numbers,
    "best": ranking.BestTrees,
    "viterbi": ranking.Viterbi,
    "english": english.English,
    "completion": completion.Keystrokes,
    "editing": editing.EditingEnglish,
    "editing-erg": editing.EditingErg,
    "pcpatr": pcpatr.BesidePcpatr,
    "generation": generation.Generation,
    "generation-mrs": generation.MrsGeneration,
    "matrix": matrix.Matrix,
    "delphin": delphin.Agreement,
    "pet": delphin.BesidePet,
    "examples": experiments.Examples,
    "table1": experiments.Table1,
    "japanese": experiments.Japanese,
    "disjunctions": experiments.Disjunctions,
    "chains": experiments.Chains,
}


def read_arguments() -> argparse.Namespace:
    listing = "\n".join(f"  {name:<16}{section.title}" for name, section in SECTIONS.items())
    parser = argparse.ArgumentParser(
        prog="tools/bench", description=__doc__, epilog=f"sections:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help="default: all")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="also draw the figures, as SVG")
    parser.add_argument("--quick", action="store_true",
                        help="small sizes and few runs, to try the benchmark itself")
    parser.add_argument("--bin", type=Path, metavar="DIR", default=ROOT / "build" / "bin",
                        help="measure the programs in DIR instead of building them")
    parser.add_argument("--shared", type=Path, metavar="DIR", default=ROOT.parent / "shared",
                        help="the folder with corpora/ and peers/ (default: ../shared)")
    parser.add_argument("--pet", type=Path, metavar="DIR",
                        help="the folder with PET's flop and cheap, for the section pet")
    parser.add_argument("--pcpatr", type=Path, metavar="FILE",
                        help="PC-PATR's program, for the section pcpatr")
    arguments = parser.parse_args()
    for name in arguments.sections:
        if name not in SECTIONS:
            parser.error(f"no section '{name}'; choose from {', '.join(SECTIONS)}")
    if arguments.plot and not arguments.plot.parent.is_dir():
        parser.error(f"no folder {arguments.plot.parent} for the plot")
    return arguments


def check(names: list[str], setting: Setting) -> dict[str, Section | Skipped]:
    sections: dict[str, Section | Skipped] = {}
    for name in names:
        print(f"checking {name}", file=sys.stderr)
        try:
            sections[name] = SECTIONS[name](setting)
        except Skipped as skipped:
            sections[name] = skipped
    return sections


def measure(name: str, section: Section | Skipped) -> report.Result:
    if isinstance(section, Skipped):
        return report.Result(f"Skipped: {section}.")
    print(f"timing {name}", file=sys.stderr)
    return section.measure()


def benchmark(arguments: argparse.Namespace, scratch: Path) -> None:
    setting = Setting(arguments.bin.resolve(), arguments.shared.resolve(), scratch, arguments.quick,
                      arguments.pet and arguments.pet.resolve(),
                      arguments.pcpatr and arguments.pcpatr.resolve())
    print(machine.describe(setting), flush=True)
    results = []
    for name, section in check(arguments.sections or list(SECTIONS), setting).items():
        results.append(measure(name, section))
        print(report.section(SECTIONS[name].title, results[-1]), flush=True)
    if arguments.plot:
        plot.draw([result.chart for result in results if result.chart], arguments.plot)


def main() -> None:
    arguments = read_arguments()
    try:
        with tempfile.TemporaryDirectory(prefix="ffddm-bench-") as scratch:
            benchmark(arguments, Path(scratch))
    except (Failure, OSError) as failure:
        sys.exit(f"BENCHMARK FAILED: {failure}")
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
