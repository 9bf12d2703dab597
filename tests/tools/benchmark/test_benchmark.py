"""The benchmark refuses wrong counts, and its generated sentences have the counts that it says."""

import sys

from programs import ROOT, ProgramTest

sys.path.insert(0, str(ROOT / "tools"))
from benchmark import generated  # noqa: E402
from benchmark.delphin import shape_of  # noqa: E402
from benchmark.pet import without_docstrings  # noqa: E402
from benchmark.process import Failure  # noqa: E402
from benchmark.suite import Case, check_counts, read_suite  # noqa: E402


class BenchmarkTest(ProgramTest):
    def test_every_kind_of_suite_line_is_read(self):
        name = self.file("s.suite", b"# caf\xe9\n2: a\n12 : b\n* c\n\n?: d\n12:30 e\ninf: f\n")
        self.assertEqual(read_suite(self.folder / name),
                         [Case("a", "2"), Case("b", "12"), Case("c", "0"), Case("12:30 e", None),
                          Case("f", "inf")])

    def test_a_wrong_or_missing_count_is_a_failure(self):
        cases = [Case("a", "2"), Case("b", "3").without_number(), Case("c", "0").without_number()]
        check_counts("peer", cases, "2: a\n7: b\n0: c\n")
        for output in ("3\n7\n0\n", "2\n0\n0\n", "2\n?\n0\n", "2\n7\n1\n", "2\n7\n", ""):
            with self.subTest(output), self.assertRaises(Failure):
                check_counts("peer", cases, output)

    def test_our_derivations_compare_with_pets_by_their_shape(self):
        self.assertEqual(shape_of('(3 r -0.500000 0 1 (1 e 0.000000 0 1 ("a \\")"))) \n'),
                         shape_of('(r 0 1 (e 0 1 ("A")))'))
        self.assertNotEqual(shape_of('(r 0 1 (e 0 1 ("a")))'), shape_of('(r 0 1 (f 0 1 ("a")))'))

    def test_only_docstrings_are_taken_out_for_pet(self):
        self.assertEqual(without_docstrings('a := b """x\n;""" & [ F ^"$, G "\\"" ]. ; """\n'),
                         'a := b  & [ F ^"$, G "\\"" ]. ; """\n')

    def test_generated_sentences_have_the_counts_that_follow_from_their_shape(self):
        cases = list(generated.sentences(400, 200))
        self.assertEqual({case.count for case in cases}, {"0", "2", "5", "14"})
        out, _ = self.parse("\n".join(generated.grammar(400)), "--count", status=1,
                            stdin="\n".join(case.sentence for case in cases))
        self.assertEqual(out.splitlines(), [f"{case.count}: {case.sentence}" for case in cases])
