"""ffddmc test --coverage and --junit."""

from xml.etree import ElementTree

from programs import AGREEMENT, BINARY, CYCLE, ProgramTest, words


class Reports(ProgramTest):
    def run_suite(self, grammar, suite, *arguments, **options):
        return self.ffddmc("test", self.file("g.ffddm", grammar), self.file("s.suite", suite),
                           *arguments, **options)[0]

    def test_coverage_counts_parses_and_not_phrases_that_led_nowhere(self):
        grammar = ("(defrule aside (x -> np) (<x pos> = aside <np pos> = noun))" + AGREEMENT
                   + "(defword he (v) (<v pos> = verb))")
        self.assertEqual(self.run_suite(grammar, "he walks\n* he walk\n", "--coverage"),
                         "g.ffddm:1: unused rule: aside (x -> np)\n"
                         "g.ffddm:13: unused entry: he (v, entry 2 of 2)\n"
                         "g.ffddm:8: unused word: someone\n"
                         "g.ffddm:10: unused word: walk\n"
                         "coverage: 1 of 2 rules, 2 of 5 entries\n"
                         "2 passed, 0 failed\n")

    def test_coverage_gives_the_lines_of_an_imported_grammar_and_none_of_a_compiled_one(self):
        self.file("g.cfg", "S -> N\n\nS -> N N\nN -> 'a' | \\\n 'b'")
        self.ffddmc("compile", "g.cfg", "-o", "g.lcgrb")
        for grammar, rule, word in (("g.cfg", "g.cfg:3: ", "g.cfg:5: "), ("g.lcgrb", "", "")):
            out, _ = self.ffddmc("test", "--coverage", grammar, self.file("s.suite", "a"))
            self.assertEqual(out.splitlines()[:2],
                             [rule + "unused rule: S-2 (S -> N1 N2)", word + "unused word: b"])

    def test_coverage_needs_no_list_of_trees(self):
        for grammar, sentence in ((BINARY, words(60)), (CYCLE, "a")):
            self.assertEqual(self.run_suite(grammar, sentence, "--coverage"),
                             "coverage: 1 of 1 rules, 1 of 1 entries\n1 passed, 0 failed\n")

    def test_junit_has_a_case_for_each_line_whatever_it_holds(self):
        odd = "<a b=\"c\"> & ]]> '猫'\tx"
        self.run_suite(AGREEMENT, f"he walks\n# no\n2: he walks\n?: he\n{odd}\n* a\x01b\uffff\n",
                       "--junit", "out.xml", status=1)
        root = ElementTree.parse(self.folder / "out.xml").getroot()
        totals = {"tests": "5", "failures": "2", "errors": "0"}
        self.assertEqual(root.attrib, totals)
        self.assertEqual(root[0].attrib,
                         totals | {"name": "s.suite", "file": "s.suite", "skipped": "1"})
        self.assertEqual(
            [(case.get("name"), [part.tag for part in case]) for case in root[0]],
            [("he walks", []), ("he walks", ["failure"]), ("he", ["skipped"]),
             (odd, ["failure"]), ("a\\x01b\ufffd", [])])
        # Jenkins's junit-10.xsd allows a case neither a file nor a line.
        self.assertEqual({name for case in root[0] for name in case.attrib}, {"name", "classname"})
        self.assertIn("s.suite:3: expected 2, found 1", root[0][1][0].get("message"))

    def test_junit_reports_a_limit_as_an_error(self):
        grammar = "(defrule grow (x -> y) (<x> = (list <y>))) (defword a (x) (<x> = a))"
        grammar += "(defrule same (x -> y z) (<y> = <z> <x> = b))"
        self.run_suite(grammar + "(defstart (s) (<s> = (list (list a))))", "a a",
                       "--junit", "out.xml", status=3)
        self.assertEqual(ElementTree.parse(self.folder / "out.xml").getroot().get("errors"), "1")

    def test_junit_overwrites_no_input_and_a_failed_run_leaves_the_old_report(self):
        for name, content in (("g.ffddm", BINARY), ("s.suite", "a")):
            self.run_suite(BINARY, "a", "--junit", name, status=2)
            self.assertEqual((self.folder / name).read_text(), content)
        self.run_suite("(defword", "a", "--junit", self.file("out.xml", "old"), status=2)
        self.assertEqual((self.folder / "out.xml").read_text(), "old")
