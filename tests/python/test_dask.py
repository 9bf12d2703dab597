"""examples/python/parse_on_dask.py, on a cluster of two processes on this machine."""

import itertools
import os
import runpy
import subprocess
import sys

from distributed import Client, LocalCluster, get_task_stream

import ffddm
from programs import ROOT, ProgramTest

EXAMPLE = ROOT / "examples" / "python" / "parse_on_dask.py"
GRAMMAR = ROOT / "examples" / "blocks" / "blocks.ffddm"


class Dask(ProgramTest):
    def setUp(self):
        super().setUp()
        self.grammar = ffddm.Grammar.load(GRAMMAR)
        self.corpus = [*itertools.islice(self.grammar.generate(seed=1), 500), "", "the put", "oops",
                       "a " * 600_000, "put a box"]
        out, _ = self.run_program("ffddm-parse", "-g", GRAMMAR, "--count", status=3,
                                  stdin="\n".join(self.corpus))
        self.expected = out.splitlines()
        self.assertEqual(len(self.expected), 504)

    def test_two_workers_share_the_work_and_give_the_counts_of_one_process(self):
        count_corpus = runpy.run_path(EXAMPLE)["count_corpus"]
        with (LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1",
                           dashboard_address=None, local_directory=self.folder) as cluster,
              Client(cluster) as client, get_task_stream() as tasks):
            lines = list(count_corpus(client, ffddm.Parser(self.grammar), self.corpus, 20))
            self.assertEqual(len({os.getpid(), *client.run(os.getpid).values()}), 3)
        self.assertTrue(lines == self.expected)
        self.assertEqual(len({task["worker"] for task in tasks.data}), 2)

    def test_the_script_prints_the_same(self):
        result = subprocess.run(
            [sys.executable, EXAMPLE, GRAMMAR, self.file("corpus", "\n".join(self.corpus))],
            cwd=self.folder, capture_output=True, text=True, timeout=300)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertTrue(result.stdout.splitlines() == self.expected)
