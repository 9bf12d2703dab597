"""NLTK's .cfg and .fcfg files, as docs/nltk.md describes them."""

from nltk_peer import Peer, PeerTest, root_sem

NUMBER = """
%start NP
NP[NUM=?n] -> N[NUM=?n]
NP[NUM=pl] -> N[NUM=pl]
N[NUM=sg] -> 'dog'
N[NUM=pl] -> 'dogs'
"""

QUANTIFIERS = r"""
%start S
S[SEM=<?subj(?vp)>] -> NP[SEM=?subj] VP[SEM=?vp]
VP[SEM=<app(?v,?obj)>] -> V[SEM=?v] NP[SEM=?obj]
NP[SEM=<\P.all x.(dog(x) -> P(x))>] -> 'dogs'
NP[SEM=<\P.exists x.(cat(x) & P(x))>] -> 'cats'
V[SEM=<\X y.X(\x.chase(y,x))>] -> 'chase'
"""


class NltkTest(PeerTest):
    def counts(self, text, *sentences, name="g.fcfg"):
        """They are checked against NLTK, from the file and from its import."""
        return self.check_against(Peer(text, plain=name.endswith(".cfg")), self.file(name, text),
                                  sentences, with_sem=False)

    def sem(self, text, sentence):
        [result] = self.results(self.file("g.fcfg", text), [sentence])
        return root_sem(result["trees"][0])

    def messages(self, text, name="g.fcfg", status=2):
        return self.ffddmc("import", self.file(name, text), status=status)[1]


class Reading(NltkTest):
    def test_a_plain_grammar_gives_the_trees_of_nltk(self):
        text = "# dogs\nS -> NP^S VP/NP 'now' |\\\n  NP^S\n"
        text += "NP^S -> \"it's\" | '#'\nVP/NP -> 'a' 'b' |"
        out, _ = self.run_program("ffddm-parse", "-g", self.file("g.cfg", text), "--format",
                                  "brackets", "it's a b now", "# now")
        self.assertEqual(out, "(S (NP^S it's) (VP/NP a b) now)\n(S (NP^S #) (VP/NP) now)\n")

    def test_names_that_ffddm_cannot_spell_stay_apart(self):
        text = "S -> A<b> A_b_ | _ S1 S\nA<b> -> 'x'\nA_b_ -> 'y'\n_ -> '_'\nS1 -> 'été'"
        self.assertEqual(self.counts(text, "x y", "y y", "_ été x y", name="g.cfg"), [1, 0, 1])

    def test_a_category_without_a_slash_has_none(self):
        text = "S -> 'a' VP | 'b' VP/?x\nVP -> 'x'\nVP/NP -> 'y'"
        self.assertEqual(self.counts(text, "a x", "a y", "b x", "b y"), [1, 0, 0, 1])

    def test_the_first_mother_is_the_start_with_its_features(self):
        self.assertEqual(self.counts("S[+FIN] -> 'a'\nS[-FIN] -> 'b'", "a", "b"), [1, 0])

    def test_values_are_equal_as_in_python(self):
        values = ["1", "True", "'1'", "01", "'True'", "None", "'None'", "'+'", r"'\x31'", "r'1'",
                  "'''1'''", "\"'1'\"", "XX[]", "XX", "(1)", "(1,1)", "{1}", "<XX>", "-1", "[-1]"]
        text = "S -> A[F=?x] A[F=?x]\n" + "".join(
            f"A[F={value}] -> 'w{i}'\n" for i, value in enumerate(values))
        pairs = [f"w{i} w{j}" for i in range(len(values)) for j in range(len(values))]
        # Three spellings of the number, four of the string, 13 others, and XX[] with [-1].
        self.assertEqual(sum(self.counts(text, *pairs)), 3 * 3 + 4 * 4 + 13 + 2)

    def test_reentrant_values_are_one(self):
        text = "S -> A[L=[N=sg], R=[N=?n]] B[N=?n]\nA[L=(1)[], R->(1)] -> 'a'\nB[N=pl] -> 'pl'\n"
        self.assertEqual(self.counts(text + "B[N=sg] -> 'sg'", "a sg", "a pl"), [1, 0])

    def test_a_variable_mother_takes_its_category_from_a_daughter(self):
        text = "S -> N V\n?c -> W[C=?c]\nW[C=N] -> 'n'\nW[C=V] -> 'v'\nW -> 'open'"
        self.assertEqual(self.counts(text, "n v", "v n", "open v"), [1, 0, 0])

    def test_lists_are_not_structures_with_first_and_rest(self):
        text = "S -> A[F=[?x]]\nA[F=[a]] -> 'list'\nA[F=[first=a, rest=?r]] -> 'structure'"
        self.assertEqual(self.counts(text, "list", "structure"), [1, 0])

    def test_several_files_are_one_grammar(self):
        self.file("rules.fcfg", "S -> N[NUM=?n] V[NUM=?n]")
        self.file("words.FCFG", "N[NUM=sg] -> 'it'\nV[NUM=sg] -> 'is'\nV[NUM=pl] -> 'are'")
        results = self.results("rules.fcfg", ["it is", "it are"], "-g", "words.FCFG")
        self.assertEqual([result["count"] for result in results], ["1", "0"])

    def test_the_text_tells_the_notation_where_the_name_does_not(self):
        for name, text, counts in [
                ("g.cfg", "S -> N[F=?x] N[F=?x]\nN[F=a] -> 'a'\nN[F=b] -> 'b'", ["1", "0"]),
                ("g.txt", "# (x)\n% start S\nS -> N/?x N/?x\nN/A -> 'a'\nN/B -> 'b'", ["1", "0"]),
                ("g", "S^1 -> 'a' N\nN -> 'a' | 'b' | 'x[?'", ["1", "1"]),
                ("h.txt", '#| S -> |#\n(defrule r (s -> "a" "b"))', ["0", "1"]),
                ("i.txt", '; S -> a\n(defrule r (s -> "a" "b"))', ["0", "1"])]:
            with self.subTest(name):
                results = self.results(self.file(name, text), ["a a", "a b"])
                self.assertEqual([result["count"] for result in results], counts)
        self.assertIn("ends in .grm", self.messages("Rule S -> NP VP", "patr.txt"))

    def test_the_import_keeps_names_and_comments_and_infers_types(self):
        text = "# Agreement\nS -> NP[AGR=?a] NP[AGR=?a]\nNP[AGR=[NUM=sg], +WH] -> 'who'"
        out, _ = self.ffddmc("import", self.file("g.fcfg", text))
        for part in ("(deftype NP AGR WH)", "(deftype AGR NUM)",
                     "; Agreement\n(defrule S-1 (S -> NP1 NP2)",
                     "(defword who (NP) (<NP> = [NP AGR: [AGR NUM: sg] WH: +]))"):
            self.assertIn(part, out)


class Twins(NltkTest):
    def test_a_repeated_production_gives_one_tree(self):
        self.assertEqual(self.counts("S[A=1,B=b] -> 'a'\nS[B='b',+A] -> 'a' | 'a'", "a"), [1])

    def test_an_instance_of_another_production_is_left_out(self):
        self.assertEqual(self.counts(NUMBER, "dog", "dogs"), [1, 1])
        self.assertIn("; Left out", self.ffddmc("import", "g.fcfg")[0])

    def test_a_value_left_open_keeps_them_apart(self):
        self.assertEqual(self.counts(NUMBER + "N -> 'sheep'", "dog", "dogs", "sheep"), [1, 1, 2])

    def test_they_are_one_only_where_their_values_agree(self):
        text = ("%start S\nS[F=?x] -> A[F=?x] A[F=?y]\nS[F=?y] -> A[F=?x] A[F=?y]\n"
                "A[F=p] -> 'p'\nA[F=q] -> 'q'")
        self.assertEqual(self.counts(text, "p p", "p q", "q q"), [1, 2, 1])

    def test_a_variable_is_a_structure_only_if_it_has_just_its_features(self):
        text = ("%start S\nS[F=?x] -> A[F=?x]\nS[F=[N=p]] -> A[F=[N=p]]\nA[F=[N=p]] -> 'same'\n"
                "A[F=[N=p, P=q]] -> 'more'\nA[F=[N=p, P=?v]] -> 'open'\nA[F=[]] -> 'less'")
        self.assertEqual(self.counts(text, "same", "more", "open", "less"), [1, 2, 2, 2])

    def test_a_pair_that_no_guard_can_separate_is_named(self):
        text = "S[F=?x] -> A[F=?x]\nS[F=[N=p]] -> A[F=[N=p]]\nA[F=(1)[N=p], G->(1)] -> 'a'"
        self.assertRegex(self.messages(text, status=0), r"g.fcfg:2:1: warning: .* the same")


class Semantics(NltkTest):
    def test_every_form_of_the_grammar_prints_the_normal_form(self):
        self.ffddmc("import", self.file("g.fcfg", QUANTIFIERS), "-o", "g.ffddm")
        for name in ("g.lcgr", "g.lcgrb"):
            self.ffddmc("compile", "g.fcfg", "-o", name)
        for name in ("g.fcfg", "g.ffddm", "g.lcgr", "g.lcgrb"):
            out, _ = self.run_program("ffddm-parse", "-g", name, "dogs chase cats")
            self.assertIn("SEM  <all x.(dog(x) -> exists z1.(cat(z1) & chase(x,z1)))>", out)

    def test_the_import_has_each_expression_as_it_was_written_in_a_comment(self):
        out, _ = self.ffddmc("import", self.file("g.fcfg", QUANTIFIERS))
        self.assertIn("; " + QUANTIFIERS.splitlines()[4] + "\n(defword dogs", out)

    def test_lint_finds_nothing_in_what_stands_for_expressions_and_sets(self):
        for text in (QUANTIFIERS, r"S[SEM=<\x DRS([y],[see(x,y,z,@w)])>] -> 'a'" + "\n%start S",
                     "S -> A[F={p,q}]\nA[F={?x+q}] -> B[F=?x]\nB[F={p}] -> 'b'"):
            self.assertEqual(self.ffddmc("check", self.file("g.fcfg", text)), ("", ""))

    def test_operators_bind_and_print_as_in_nltk(self):
        parser = Peer("S -> 'a'").logic
        for text in (r"\x.P1(x) & q", "-aa = bb", "exists x y.x = y | qq", "pp -> qq -> rr",
                     "pp & qq | rr & ss & tt <-> uu", r"\x.\y.see(x)(y)", "aa != bb",
                     "not pp implies forall e.run(e)", r"\P x.P(x)(dog)(kim)", "iota x.x"):
            with self.subTest(text):
                self.assertEqual(self.sem(f"%start S\nS[SEM=<{text}>] -> 'a'", "a"),
                                 {"expression": str(parser.parse(text).simplify())})

    def test_a_free_variable_is_new_at_each_use_and_is_not_captured(self):
        text = "%start S\nS[SEM=<all x.see(x,?a,?b)>] -> N[SEM=?a] N[SEM=?b]\nN[SEM=<x>] -> 'he'"
        self.assertEqual(self.sem(text, "he he"), {"expression": "all z1.see(z1,x,x2)"})

    def test_boxes_are_merged_with_their_referents_apart(self):
        text = "%start S\nS[SEM=<?a + ?b>] -> N[SEM=?a] N[SEM=?b]\nN[SEM=<([x],[dog(x)])>] -> 'a'"
        self.assertEqual(self.sem(text, "a a"), {"expression": "([x,z1],[dog(x), dog(z1)])"})

    def test_an_expression_without_a_normal_form_is_shown_unreduced(self):
        self.assertEqual(self.sem(r"S[SEM=<(\P.P(P))(\P.P(P))>] -> 'a'", "a"),
                         {"expression": r"(\P.P(P))(\P.P(P))"})

    def test_expressions_match_whatever_their_bound_variables_are_called(self):
        text = "S -> A[F=<\\x.dog(x)>]\nA[F=<\\y.dog(y)>] -> 'a'\nA[F=<\\x.cat(x)>] -> 'b'"
        self.assertEqual(self.counts(text, "a", "b"), [1, 0])

    def test_sums_are_shown_flat(self):
        text = "%start S\nS[SEM={}] -> A[F=?a] A[F=?b]\nA[F={}] -> 'a'\nA[F=b] -> 'b'"
        self.assertEqual(self.sem(text.format("(?a + z + ?b)", "(c, (b))"), "a b"),
                         ["c", ["b"], "z", "b"])
        self.assertEqual(self.sem(text.format("{?a + z + ?b}", "{c, b}"), "a b"), ["b", "c", "z"])

    def test_semantics_does_not_keep_the_chart_from_packing(self):
        text = ("%start S\nS[SEM=<ff(?a,?b)>, T=(?c+?d)] -> S[SEM=?a, T=?c] S[SEM=?b, T=?d]\n"
                "S[SEM=<aa>, T=(a)] -> 'a'")
        [result] = self.results(self.file("g.fcfg", text), [" ".join("a" * 31)])
        self.assertEqual(result["count"], "3814986502092304")  # The 30th Catalan number.


class Messages(NltkTest):
    def test_each_fault_is_named_at_its_place(self):
        for line, column, message in [
                ("S NP", 3, "expected '->'"), ("S->NP", 2, "a space before"),
                ("S -> 'a", 6, "never closed"), ("S -> ‘a’", 6, "straight quotes"),
                ("S -> A[F=a", 7, "not closed"), ("S -> A[F=a G=b]", 12, "expected ','"),
                ("S -> A[F=]", 10, "expected a value"), ("S -> A[F=a, F=b]", 13, "twice"),
                ("S -> A [F=a]", 8, "needs a name"), ("S -> A # x", 8, "line of its own"),
                ("S -> A[F=(1)[G->(1)]]", 14, "cyclic"), ("S -> A[F->(1)]", 8, "the tag (1)"),
                ("%begin S", 1, "directive"), ("S[F=<P(x>] -> A", 9, "expected ')'"),
                ("S[F=<\\dog.x>] -> A", 7, "a variable"), ("S[F='\\x4'] -> A", 6, "digits"),
                ("S[F=" + "(" * 9999, 104, "nested"), ("S -> A" + "/A" * 9999, 207, "nested"),
                ("S[F=<" + "-" * 9999 + "p>] -> A", 306, "nested")]:
            with self.subTest(line[:30]):
                first = self.messages("A -> 'a'\n" + line).splitlines()[0]
                self.assertIn(f"g.fcfg:2:{column}: error: ", first)
                self.assertIn(message, first)

    def test_one_run_finds_the_faults_of_all_lines_even_continued_ones(self):
        messages = self.messages("S -> A \\\n  B [F=a]\nA -> 'a' [1.5]\n", "g.cfg")
        self.assertRegex(messages,
                         r"(?s)g.cfg:2:5: error: features.*g.cfg:3:10: error: expected a probab")

    def test_a_misspelt_probability_is_not_taken_for_features(self):
        for number in ("0,5", "50%", "1/2"):
            with self.subTest(number):
                self.assertIn("g.pcfg:1:10: error: expected a probability",
                              self.messages(f"S -> 'a' [{number}]\n", "g.pcfg"))

    def test_a_grammar_needs_a_production(self):
        self.assertIn("no productions", self.messages("# nothing\n%start S\n"))

    def test_what_nltk_never_matches_is_warned_of(self):
        for line, sentence in [("S -> ?x 'b'", "a b"), ("S -> A[F=(?x)] 'b'", "a b"),
                               ("S -> 'b' ''", "b")]:
            with self.subTest(line):
                text = line + "\nA[F=(a)] -> 'a'"
                self.assertEqual(self.counts(text, sentence), [0])
                self.assertRegex(self.messages(text, status=0), "g.fcfg:1:[0-9]+: warning")
