"""Counts the parses of a corpus on a Dask cluster, and prints them as `ffddm-parse --count` does.

    python3 parse_on_dask.py GRAMMAR CORPUS [--scheduler ADDRESS | --workers N]

The corpus is UTF-8, with a sentence on each line. Each worker needs the package ffddm, but no file:
the grammar is compiled here, and sent to each of them once.
"""

import argparse
import collections
import itertools
from collections.abc import Iterable, Iterator

from distributed import Client, Future, LocalCluster

import ffddm


def count_batch(parser: ffddm.Parser, sentences: list[str]) -> list[str]:
    lines = []
    for sentence in sentences:
        try:
            lines.append(f"{parser.parse(sentence).count}: {sentence}")
        except ffddm.LimitError:
            lines.append(f"?: {sentence}")
    return lines


def count_corpus(client: Client, parser: ffddm.Parser, lines: Iterable[str],
                 batch_size: int) -> Iterator[str]:
    """In the order of the corpus, of which only a few batches are in memory at a time."""
    # Each worker keeps its copy of the parser, whose cache then serves all its batches.
    shared = client.scatter(parser, broadcast=True, hash=False)
    most_pending = 4 * max(1, len(client.nthreads()))
    sentences = filter(None, map(str.strip, lines))
    pending: collections.deque[Future] = collections.deque()
    while batch := list(itertools.islice(sentences, batch_size)):
        pending.append(client.submit(count_batch, shared, batch, pure=False))
        if len(pending) == most_pending:
            yield from pending.popleft().result()
    while pending:
        yield from pending.popleft().result()


def main() -> None:
    options = argparse.ArgumentParser(description="Counts a corpus's parses on a Dask cluster.")
    options.add_argument("grammar")
    options.add_argument("corpus")
    options.add_argument("--scheduler", help="a cluster's address (default: start one here)")
    options.add_argument("--workers", type=int, default=2, help="processes of a cluster here")
    options.add_argument("--batch", type=int, default=1000, help="sentences in each task")
    options.add_argument("--timeout", type=float, help="seconds for each sentence")
    given = options.parse_args()
    parser = ffddm.Parser(ffddm.Grammar.load(given.grammar), timeout=given.timeout)
    cluster = given.scheduler or LocalCluster(n_workers=given.workers, threads_per_worker=1,
                                              host="127.0.0.1", dashboard_address=None)
    with Client(cluster) as client, open(given.corpus, encoding="utf-8-sig") as corpus:
        for line in count_corpus(client, parser, corpus, given.batch):
            print(line)
    if given.scheduler is None:
        cluster.close()


if __name__ == "__main__":
    main()
