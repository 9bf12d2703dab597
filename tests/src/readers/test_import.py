"""`ffddmc import` writes text that a person can edit, and that is the same grammar."""

from programs import AGREEMENT, ProgramTest

EVERY_FORM = r"""
(deftype head) (deftype noun :isa head case) (deftype verb :isa (head) form)
(deftype gerund :isa (noun verb)) (deftype sign head args)
(defstart (s)) (defddmacro always ())
(defrule gap (np ->)) (defrule r (s -> np "and" vp) :head vp (<s head> = ?h <?h form> = _))
(defword "new york" (n) (<n> = [sign head: [noun] args: (list a "_" "x\"y" | ?rest)]))
(defword 歩く (v) (or (<v head form> = {- "" [case: +]} <v args> = (list)) (and (always)) (or)))
"""


class Import(ProgramTest):
    def imported(self, grammar):
        """Checks that the text compiles to the same LCGR as its source."""
        text, _ = self.ffddmc("import", self.file("source.ffddm", grammar))
        self.assertEqual(self.ffddmc("compile", self.file("imported.ffddm", text))[0],
                         self.ffddmc("compile", "source.ffddm")[0])
        return text

    def test_every_form_and_value_reads_back(self):
        self.imported(EVERY_FORM)

    def test_equations_stand_under_each_other_below_a_header(self):
        text = self.imported(AGREEMENT)
        self.assertTrue(text.startswith("; Imported from source.ffddm.\n"))
        self.assertIn("(deftype sign pos agr)\n(deftype agr num per)\n\n", text)
        self.assertIn("(defrule psr1 (s -> np vp)\n  (<s pos> = sentence\n   <np pos> = noun\n",
                      text)

    def test_wide_and_deep_values_stay_within_100_columns(self):
        names = " ".join(f"name{i}" for i in range(90))
        pairs = " ".join(f"name{i}: {{a [name1: ?x]}}" for i in range(90))
        deep = "[name2: " * 120 + "a" + "]" * 120
        text = self.imported(f"(deftype t {names}) (defword w (x) (?a = {{{names}}} <x> = [{pairs}]"
                             f" ?b = {deep} <?c {names}> = (list {names})))")
        self.assertLessEqual(max(map(len, text.splitlines())), 100)

    def test_errors_are_those_of_compile_and_leave_the_output_alone(self):
        self.file("bad.ffddm", "(defword a (x) (<x case> = nom))")
        self.file("out.ffddm", "kept")
        self.assertEqual(self.ffddmc("import", "bad.ffddm", "-o", "out.ffddm", status=2),
                         self.ffddmc("compile", "bad.ffddm", status=2))
        self.assertEqual((self.folder / "out.ffddm").read_text(), "kept")

    def test_a_source_is_never_overwritten(self):
        self.file("g.ffddm", AGREEMENT)
        for name in ("g.ffddm", self.file("words.LEX", "\\w a")):
            _, err = self.ffddmc("import", "g.ffddm", "-o", name, status=2)
            self.assertIn("would overwrite", err)
