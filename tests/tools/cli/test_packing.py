"""Packing in grammars shaped like HPSG's, and what is said when it is lost."""

import math
import re
import sys

from programs import CASES, ROOT, ProgramTest

sys.path.insert(0, str(ROOT / "tools"))
from benchmark import hierarchy  # noqa: E402

HPSG = ROOT / "examples" / "hpsg" / "hpsg.ffddm"

SEARCHED = """(deftype sign cat rels)
(deftype dl list last)
(defrule pair (m -> a b) (<m cat> = n <a cat> = n <b cat> = n)
  (<m rels list> = (list pair | <a rels list>))
  (<a rels last> = <b rels list>  <b rels last> = <m rels last>))
(defrule search (s -> a "!") (<s cat> = s <a cat> = n <a rels last> = (list))
  (member z <a rels list>))
(defddmacro member (x l) (or (<l first> = <x>) (member <x> <l rest>)))
(defword w (x) (<x cat> = n <x rels> = [list: (list w | ?t) last: ?t]))
(defword z (x) (<x cat> = n <x rels> = [list: (list z | ?t) last: ?t]))
"""

COMPARED = """(deftype sign cat sem)
(deftype fn left right)
(defrule pair (x -> a b) (<x> = [cat: n sem: [left: <a sem> right: <b sem>]] <a cat> = <b cat>))
(defrule same (s -> a "is" b) (<s cat> = s <a cat> = n <b cat> = n
  <a sem> = <b sem>))
(defword w (x) (<x cat> = n <x sem> = w))
"""


def catalan(n):
    return math.comb(2 * n, n) // (n + 1)


class Packing(ProgramTest):
    def work(self, grammar, sentence, count):
        out, err = self.run_program("ffddm-parse", "-g", grammar, "--count", "--stats",
                                    "--max-memory", "50", sentence)
        self.assertEqual(out.partition(":")[0], str(count))
        self.assertNotIn("kept apart", err)
        return {key: int(value) for key, value in re.findall(r"(\w+)=(\d+)\b", err)}

    def test_a_collected_list_packs_although_its_type_is_tested_elsewhere(self):
        work = self.work(CASES / "difference-list.ffddm", "w " * 15, catalan(14))
        self.assertEqual(work["edges"], 15 * 16 // 2)

    def test_daughters_pack_although_one_is_tested(self):
        sentence = "kim saw the man" + " with the dog" * 12
        work = self.work(CASES / "tested-daughter.ffddm", sentence, catalan(13))
        self.assertLess(work["edges"], 40 * 41 // 2)

    def test_a_path_through_a_feature_of_many_types_is_not_multiplied_out(self):
        self.assertLess(self.work(CASES / "shared-feature.ffddm", "a", 1)["cache_bytes"], 1 << 20)

    def test_edges_grow_with_the_square_under_semantics_gaps_and_daughters(self):
        # The places attach to the verb phrase, or to the noun of an earlier place.
        edges = [self.work(HPSG, "the dog kim saw" + " with the cat" * places,
                           catalan(places))["edges"] for places in (6, 12, 24)]
        self.assertLess(edges[1], 4 * edges[0])
        self.assertLess(edges[2], 4 * edges[1])

    def test_what_was_left_out_is_in_the_tree(self):
        out, _ = self.run_program("ffddm-parse", "-g", CASES / "difference-list.ffddm", "w w w")
        self.assertIn("r r w w w", out)
        self.assertIn("r w r w w", out)

    def test_large_structures_leave_a_small_cache_after_a_short_input(self):
        source = self.file("g.ffddm", "\n".join(hierarchy.grammar(400)))
        self.assertGreater(hierarchy.NODES, 2000)
        work = self.work(source, hierarchy.sentence(3).sentence, 2)
        self.assertLess(work["cache_bytes"], 1 << 20)

    def test_the_statistics_name_the_path_and_the_condition(self):
        out, err = self.parse(SEARCHED, "--count", "--stats", "w w w w w w z !")
        self.assertEqual(out.partition(":")[0], str(catalan(6)))
        self.assertIn(f"{catalan(6)} phrases over words 1 to 7 are kept apart by <rels list>, "
                      "which rule 'search' looks at in '(member z <a rels list>)' (g.ffddm:7:4)",
                      err)

    def test_the_limit_names_them_too(self):
        sentence = "w " * 16 + "is" + " w" * 16
        _, err = self.parse(COMPARED, "--count", "--max-memory", "20", sentence, status=3)
        self.assertRegex(err, r"limit reached: .* kept apart by <sem>, which rule 'same' looks at "
                              r"in '<a sem> = <b sem>' \(g\.ffddm:5:3\)")

    def test_a_compiled_grammar_names_the_path_and_the_rule(self):
        self.ffddmc("compile", self.file("g.ffddm", SEARCHED), "-o", "g.lcgrb")
        _, err = self.run_program("ffddm-parse", "-g", "g.lcgrb", "--count", "--stats",
                                  "w w w w w w z !")
        self.assertIn("kept apart by <rels list>, which rule 'search' looks at\n", err)

    def test_check_warns_ahead_of_time(self):
        for grammar, warning in (
                (SEARCHED, "7:4: warning: rule 'search' looks at all of <rels list>"),
                (COMPARED, "5:3: warning: rule 'same' looks at all of <sem>")):
            _, err = self.ffddmc("check", self.file("g.ffddm", grammar))
            self.assertIn(warning, err)
            self.assertEqual(err.count("warning:"), 1)

    def test_check_is_silent_where_packing_holds(self):
        for grammar in (HPSG, CASES / "difference-list.ffddm", CASES / "tested-daughter.ffddm"):
            self.assertNotIn("looks at all", self.ffddmc("check", grammar)[1])
