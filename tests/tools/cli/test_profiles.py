"""`ffddmc test` on an [incr tsdb()] profile."""

import gzip
import os
import re

from programs import BINARY, ProgramTest
from tdl import ENGLISH

RELATIONS = """item:
  i-id :integer :key
  i-wf :integer     # 1 is well-formed
  i-input :string

parse:
  parse-id :integer :key
  i-id :integer :key
  readings :integer
  error :string
"""


class Profiles(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "p").mkdir()
        self.file("p/relations", RELATIONS)
        self.file("g.ffddm", BINARY + r'(defword "x@y" (x)) (defword "x\\s" (x))')

    def failures(self, grammar="g.ffddm"):
        """The lines of the items that fail. There must be some."""
        out, _ = self.ffddmc("test", grammar, "p", status=1)
        return [int(line) for line in re.findall(r"^p/item(?:\.gz)?:(\d+): ", out, re.M)]

    def test_without_readings_an_item_must_parse_if_it_is_well_formed(self):
        self.file("p/item", "1@1@a a a\n2@0@b\n3@1@b\n4@0@a\n5@2@a\n6@2@b\n")
        self.assertEqual(self.failures(), [3, 4])

    def test_recorded_readings_come_before_the_mark(self):
        self.file("p/item", "10@1@a a a\n20@1@a a a\n30@0@a\n40@1@b\n50@1@b\n")
        self.file("p/parse", "1@40@0@\n2@30@1@\n3@20@3@\n4@10@2@\n")
        self.assertEqual(self.failures(), [2, 5])

    def test_a_parser_that_gave_up_has_recorded_no_count(self):
        self.file("p/item", "1@1@a\n2@1@a\n3@1@a\n")
        self.file("p/parse", "1@1@-1@\n2@2@0@out of time\n3@3@0@\n")
        self.assertEqual(self.failures(), [3])

    def test_escapes(self):
        self.file("p/item", "1@1@x\\sy\n2@1@a\\na\n3@1@x\\\\s\n4@1@x\\s\n")
        self.assertEqual(self.failures(), [4])

    def test_compressed_tables(self):
        self.file("p/item.gz", gzip.compress(b"1@1@The dog barks.\n2@1@I saw the dog in NYC\n"))
        self.file("p/parse.gz", gzip.compress(b"1@1@2@\n2@2@2@\n"))
        self.assertEqual(self.failures(ENGLISH), [1])

    def test_the_newer_of_two_tables_counts(self):
        self.file("p/item", "1@1@b\n")
        self.file("p/item.gz", gzip.compress(b"1@1@a\n2@1@b\n"))
        for time, (newer, line) in enumerate((("item", 1), ("item.gz", 2))):
            os.utime(self.folder / "p" / newer, (4e9 + time, 4e9 + time))
            self.assertEqual(self.failures(), [line])

    def test_faults(self):
        def error():
            return self.ffddmc("test", "g.ffddm", "p", status=2)[1]

        self.assertIn("no table 'item'", error())
        self.file("p/item.gz", gzip.compress(b"1@1@a\n" * 100)[:-12])
        self.assertRegex(error(), "^p/item.gz: error: .*cut short")
        (self.folder / "p" / "item.gz").unlink()
        self.file("p/item", "")
        self.assertIn("no sentences", error())
        self.file("p/item", "1@1@a\n2@1@x@y\n")
        self.assertRegex(error(), "^p/item:2:1: error: expected 3 columns.*found 4")
        (self.folder / "p" / "relations").unlink()
        self.assertIn("no file 'relations'", error())
