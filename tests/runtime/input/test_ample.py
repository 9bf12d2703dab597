"""AMPLE's analysis files, as input and written back."""

import json

from programs import ProgramTest

GRAMMAR = """
Let N be <num> = !sg
Let pl be <num> = pl
Let sg be <num> = sg
Let any be <num> = {sg pl}
Rule S -> N V  <N num> = <V num>
Rule S -> N V N_1  <N num> = <V num>  <N_1> == ~[gloss: dog]
"""


def record(form, *analyses, after=None):
    """An analysis is a category, and then its descriptors."""
    def field(values):
        return f"%{len(values)}%{'%'.join(values)}%" if values[1:] else values[0]

    parts = [(each + " ").split(" ", 1) for each in analyses]
    lines = [r"\a " + field([f"< {category} {form} >" for category, _ in parts]),
             r"\cat " + field([category for category, _ in parts]),
             r"\fd " + field([descriptors.strip() for _, descriptors in parts]), rf"\w {form}"]
    return "".join(f"{line}\n" for line in lines + [rf"\n {after}"] * bool(after)) + "\n"


FISH = ("N", "N pl", "V pl")
TEXT = (record("fish", *FISH) + record("fish", *FISH, after=".")
        + record("dog", "N", "V pl", after=",") + record("runs", "N pl", "V sg", after="?")
        + record("dog", "N", "V pl") + record("fish", *FISH))


class AnalysisFiles(ProgramTest):
    def read(self, text, *options, grammar="g.grm", status=0):
        self.file("g.grm", GRAMMAR)
        return self.run_program("ffddm-parse", "-g", grammar, "--input", self.file("t.ana", text),
                                *options, status=status)

    def test_punctuation_ends_sentences_and_defaults_yield_to_descriptors(self):
        self.file("g.grm", GRAMMAR)
        self.ffddmc("import", "g.grm", "-o", "g.ffddm")
        for form in ("lcgr", "json", "lcgrb"):
            self.ffddmc("compile", "g.grm", "-o", f"g.{form}")
        for form in ("grm", "ffddm", "lcgr", "json", "lcgrb"):
            with self.subTest(form):
                self.assertEqual(self.read(TEXT, "--count", grammar=f"g.{form}", status=1)[0],
                                 "1: fish fish\n1: dog runs\n0: dog fish\n")

    def test_only_used_analyses_are_written_back_and_all_where_there_is_no_parse(self):
        for jobs in ("1", "2"):
            out, _ = self.read(TEXT, "--format", "ana", "--jobs", jobs, status=1)
            self.assertEqual(out, record("fish", "N pl") + record("fish", "V pl", after=".")
                             + record("dog", "N", after=",") + record("runs", "V sg", after="?")
                             + record("dog", "N", "V pl") + record("fish", *FISH))

    def test_a_word_keeps_each_analysis_that_some_parse_uses(self):
        start = record("we", "N pl") + record("see", "V pl")
        out, _ = self.read(start + record("fish", *FISH), "--format", "ana")
        self.assertEqual(out, start + record("fish", "N", "N pl"))

    def test_decomposed_accents_match_composed_ones_and_are_written_back_as_they_were(self):
        self.file("accent.grm", "Rule S -> N <N lex> = \u00e9")
        out, _ = self.read(record("e\u0301", "N", "V"), "--format", "ana", grammar="accent.grm")
        self.assertEqual(out, record("e\u0301", "N"))

    def test_a_test_sees_the_gloss(self):
        start = record("we", "N pl") + record("see", "V pl")
        out, _ = self.read(start + record("cat", "N", after=".") + start + record("dog", "N"),
                           "--count", status=1)
        self.assertEqual(out, "1: we see cat\n0: we see dog\n")

    def test_a_template_with_alternatives_is_one_parse_unless_expanded(self):
        text = record("deer", "N any") + record("ran", "V any")
        self.assertEqual(self.read(text, "--count")[0], "1: deer ran\n")
        self.ffddmc("compile", "g.grm", "--expand-disjunctions", "-o", "g.lcgr")
        self.assertEqual(self.read(text, "--count", grammar="g.lcgr")[0], "2: deer ran\n")

    def test_descriptors_that_do_not_apply_are_warned_of(self):
        out, err = self.read(record("a", "N pl sg") + record("b", "V plurl pl"), "--count")
        self.assertEqual(out, "1: a b\n")
        self.assertIn("'sg' clashes", err)
        self.assertIn("'plurl' is no template", err)

    def test_a_word_on_which_ample_failed_is_unknown(self):
        text = "\\a %0%zzz%\n\\w zzz\n\n" + record("runs", "V sg")
        reply = json.loads(self.read(text, "--format", "json", status=1)[0])
        self.assertEqual(reply["status"], "unknown-word")
        self.assertEqual(self.read(text, "--format", "ana", status=1)[0], text)

    def test_a_faulty_record_is_located_and_nothing_is_lost(self):
        faulty = "\\a %3%< N a >%< V a >%\n\\w a\n\\n .\n\n"
        rest = record("dog", "N")
        out, err = self.read(faulty + rest + record("runs", "N pl", "V sg"), "--format", "ana",
                             status=2)
        self.assertRegex(err, r"t.ana:1:\d+: error")
        self.assertEqual(out, faulty + rest + record("runs", "V sg"))

    def test_a_field_that_would_be_passed_over_is_an_error(self):
        text = record("dogs", "N pl") + record("run", "V pl", after=".")
        for field, damaged, place in (("\\a ", " \\a ", "1:2"), ("\\a ", "\\a\u00a0", "1:1"),
                                      ("\\a ", "\\A ", "2:1"), ("\\a ", "a ", "2:1"),
                                      ("\\fd ", "\t\\fd ", "3:2"), ("\\fd ", "\\fd\u00a0", "3:1"),
                                      ("\\n ", " \\n ", "10:2")):
            with self.subTest(damaged):
                faulty = text.replace(field, damaged, 1)
                out, err = self.read(faulty, "--format", "ana", status=2)
                self.assertIn(f"t.ana:{place}: error", err)
                self.assertEqual(out, faulty)

    def test_a_heading_and_the_markup_of_the_text_are_passed_over(self):
        text = ("\\id tale\n\n" + record("dogs", "N pl") + "\\f \\id tale\n\t\\p\n"
                + record("run", "V pl"))
        self.assertEqual(self.read(text, "--count")[0], "1: dogs run\n")
