"""NLTK as a peer: `nltk_peer.py GRAMMAR [SECONDS] < sentences` prints one count a line.

Only `chart_parse` is timed as parsing; counting the chart's trees is left out, in NLTK's favour.
It starts no more sentences once parsing has taken SECONDS.
"""

import functools
import math
import sys
import time
from pathlib import Path
from typing import Any

import nltk


def load(path: Path) -> Any:
    text = path.read_text("latin-1")
    if path.suffix == ".fcfg":
        return nltk.grammar.FeatureGrammar.fromstring(text)
    return nltk.CFG.fromstring(text)


def count_packed(chart: Any, start: Any) -> int:
    """Counts without unpacking, which would take far longer than parsing."""

    @functools.cache
    def trees(edge: Any) -> int:
        return sum(math.prod(map(trees, daughters))
                   for daughters in chart.child_pointer_lists(edge))

    return sum(map(trees, chart.select(start=0, end=chart.num_leaves(), lhs=start,
                                       is_complete=True)))


def count(parser: Any, words: list[str]) -> tuple[int, float]:
    """The number of parses, and the time that the chart took."""
    try:
        parser.grammar().check_coverage(words)
    except ValueError:
        return 0, 0.0
    started = time.process_time()
    chart = parser.chart_parse(words)
    seconds = time.process_time() - started
    if isinstance(parser, nltk.FeatureChartParser):
        return len(list(chart.parses(parser.grammar().start()))), seconds
    return count_packed(chart, parser.grammar().start()), seconds


def main(path: str, budget: str = "inf") -> None:
    started = time.process_time()
    grammar = load(Path(path))
    print(f"load {time.process_time() - started:.6f} s", file=sys.stderr)
    has_features = isinstance(grammar, nltk.grammar.FeatureGrammar)
    parser = (nltk.FeatureChartParser if has_features else nltk.LeftCornerChartParser)(grammar)
    total = 0.0
    for line in sys.stdin:
        parses, seconds = count(parser, line.split())
        print(parses)
        total += seconds
        if total >= float(budget):
            break
    print(f"parse {total:.6f} s", file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
