"""`viterbi_peers.py nltk|ffddm GRAMMAR < sentences` prints each likeliest tree and its probability.

Both parsers are given the same `nltk.PCFG`. Making the parser is timed apart from parsing.
"""

import importlib
import sys
import time
from pathlib import Path

import nltk


def main(package: str, path: str) -> None:
    grammar = nltk.PCFG.fromstring(Path(path).read_text("utf-8"))
    module = importlib.import_module("nltk" if package == "nltk" else "ffddm.nltk")
    started = time.process_time()
    parser = module.ViterbiParser(grammar)
    loaded = time.process_time()
    trees = [parser.parse_all(line.split()) for line in sys.stdin]
    print(f"load {loaded - started:.6f} s\nparse {time.process_time() - loaded:.6f} s",
          file=sys.stderr)
    for [tree] in trees:
        print(tree.prob(), tree.pformat(sys.maxsize))


if __name__ == "__main__":
    main(*sys.argv[1:])
