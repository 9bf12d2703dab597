"""ACE's counts and MRSs for the Matrix's grammars and Zhong, which are not part of the project."""

import json
import subprocess
import unittest

from mrs import assert_same_mrss
from programs import ROOT
from tdl import TdlTest

ARCHIVE = ROOT.parent / "shared" / "corpora" / "delphin" / "matrix.tar.xz"
GRAMMARS = """Dyirbal Finnish German Hindi Slave Tagalog Zulu adj-fra adnom-poss-fin bipartite-stems
    case-split-n ccomp-heb char-test-keep-list clausalmods-madi
    evidentials-infl-aux-kal infostr-foc-svo-final morphotactics-req-fbd multi-wd-lex
    neg-infl-mod subj-aux-inv-q v2-aux-eitherside-v valchg-lkt wh-svo-sg-oblig-min""".split()


@unittest.skipUnless(ARCHIVE.is_file(), "../shared/corpora/delphin is not there")
class Matrix(TdlTest):
    def test_counts_and_meanings(self):
        subprocess.run(["tar", "xJf", ARCHIVE, *(f"matrix/{name}" for name in GRAMMARS)],
                       cwd=self.folder, check=True)
        for name in GRAMMARS:
            with self.subTest(name):
                folder = self.folder / "matrix" / name
                self.ffddmc("compile", folder / "ace" / "config.tdl", "--emit", "binary", "-o", "g")
                self.ffddmc("test", "g", folder / "gold.suite")
                gold = list(map(json.loads, (folder / "gold.jsonl").read_bytes().splitlines()))
                self.file("input", "".join(item["sentence"] + "\n" for item in gold))
                found = self.output("--format", "mrs", "--all-trees", "--input", "input",
                                    grammar="g").splitlines()
                self.assertTrue(found)
                for item in gold:
                    count = len(item["mrs"])
                    assert_same_mrss(self, found[:count], item["mrs"])
                    del found[:count]
                self.assertEqual(found, [])


@unittest.skipUnless(ARCHIVE.is_file(), "../shared/corpora/delphin is not there")
class Zhong(TdlTest):
    def test_counts_with_token_mapping(self):
        subprocess.run(["tar", "xJf", ARCHIVE.with_name("zhong-2015.tar.xz")], cwd=self.folder,
                       check=True)
        self.ffddmc("test", "zhong-2015/cmn/zhs/ace/config.tdl", "zhong-2015/gold.suite")
