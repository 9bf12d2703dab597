"""Compares MRSs whatever their variables are called."""

import sys

from programs import ROOT

sys.path.insert(0, str(ROOT / "tools"))
from benchmark.mrs import Mrs  # noqa: E402


def assert_same_mrss(test, found, expected):
    """Both are texts, in any order."""
    found, expected = [Mrs(each) for each in found], [Mrs(each) for each in expected]
    test.assertEqual(len(found), len(expected), found)
    for each in expected:
        test.assertIn(each, found)
        found.remove(each)
