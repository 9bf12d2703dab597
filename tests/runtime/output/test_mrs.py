"""What is shown of a DELPH-IN grammar's trees: MRSs, derivations, categories and folded values."""

import re

from mrs import Mrs, assert_same_mrss
from programs import BINARY
from tdl import TdlTest

I_BARK = """[ LTOP: h0 INDEX: e1 [ e TENSE: pres ]
    RELS: < [ "_bark_v" LBL: h2 ARG0: e1 ARG1: x3 [ x PERS: 1 NUM: sg ] ]
            [ "pron" LBL: h4 ARG0: x3 ] [ "pronoun_q" LBL: h5 ARG0: x3 RSTR: h6 BODY: h7 ] >
    HCONS: < h0 qeq h2 h6 qeq h4 > ICONS: < > ]"""


class EnglishTest(TdlTest):
    def setUp(self):
        super().setUp()
        self.write_english()

    def edit(self, name, old, new):
        text = (self.folder / name).read_text()
        self.assertIn(old, text)
        self.file(name, text.replace(old, new))

    def meanings(self, sentence):
        return self.output("--format", "mrs", sentence).splitlines()


class Meanings(EnglishTest):
    def test_the_comparison_minds_all_but_names_and_order(self):
        self.assertEqual(Mrs(I_BARK), Mrs(I_BARK.replace("x3", "x9").replace(
            "h0 qeq h2 h6 qeq h4", "h6 qeq h4 h0 qeq h2")))
        for old, new in (("h7", "h5"), ("qeq h4", "qeq h5"), ("sg", "pl"), ("h7", "u7"),
                         ("ARG1", "ARG2"), ("_bark", "_cry"), ("h0 qeq h2", "")):
            self.assertNotEqual(Mrs(I_BARK), Mrs(I_BARK.replace(old, new)))

    def test_a_clause(self):
        assert_same_mrss(self, self.meanings("I bark"), [I_BARK])

    def test_constants_icons_and_ambiguity(self):
        whole = """[ LTOP: h0 INDEX: e1 [ e TENSE: pres ] RELS: <
            [ "named" LBL: h3 ARG0: x4 [ x PERS: 3 NUM: sg ] CARG: "New York" ]
            [ "proper_q" LBL: h5 ARG0: x4 RSTR: h6 BODY: h7 ]
            [ "_prefer_v" LBL: h2 ARG0: e1 ARG1: x4 ARG2: x8 [ x PERS: 3 NUM: pl ] ]
            [ "_the_q" LBL: h9 ARG0: x8 RSTR: h10 BODY: h11 ] [ "_mouse_n" LBL: h12 ARG0: x8 ]
            [ "_in_p" LBL: {} ARG0: e13 [ e TENSE: untensed ] ARG1: {} ARG2: x14 ]
            [ "pron" LBL: h15 ARG0: x14 [ x PERS: 1 NUM: sg ] ]
            [ "pronoun_q" LBL: h16 ARG0: x14 RSTR: h17 BODY: h18 ] >
            HCONS: < h0 qeq h2 h6 qeq h3 h10 qeq h12 h17 qeq h15 > ICONS: < e1 focus x8 > ]"""
        assert_same_mrss(self, self.meanings("new york prefers the mice in me"),
                         [whole.format("h2", "e1"), whole.format("h12", "x8")])

    def test_the_grammars_own_top(self):
        self.write_english("invent-ltop := no.")
        assert_same_mrss(self, self.meanings("I bark"),
                         [I_BARK.replace("h0 qeq h2", "").replace("h0", "h2")])

    def test_deleted_roles(self):
        self.write_english("mrs-deleted-roles := BODY.")
        assert_same_mrss(self, self.meanings("I bark"), [I_BARK.replace("BODY: h7", "")])

    def test_icons_are_shown_on_request(self):
        self.write_english("enable-icons := no.")
        [meaning] = self.meanings("Kim prefers me")
        self.assertNotIn("ICONS", meaning)

    def test_a_constant_is_escaped_and_a_predicate_may_be_a_type(self):
        self.edit("lexicon.tdl", 'CARG "Kim"', r'CARG "K\"i\\m"')
        self.edit("lexicon.tdl", '"_bark_v"', "bark_rel")
        self.edit("types.tdl", "bool := *top*.", "bool := *top*. bark_rel := string.")
        [meaning] = self.meanings("Kim barks")
        self.assertIn(r'CARG: "K\"i\\m" ]', meaning)
        self.assertIn("[ bark_rel<", meaning)

    def test_a_grammar_without_meanings_says_so(self):
        self.assertIn("--format mrs", self.parse(BINARY, "--format", "mrs", "a", status=2)[1])


class Mapping(EnglishTest):
    def subject(self, mapping):
        """The sort and the properties of a variable whose PN is 3pl."""
        self.file("semi.vpm", mapping)
        [text] = self.meanings("the dogs bark")
        return Mrs(text).properties[re.search(r"ARG1: (\w+)", text)[1]]

    def test_sorts(self):
        for rows, sort in (("event <> e\nindividual <> i\nref-ind <> x", "i"),
                           ("individual == i\nref-ind => x", "x"), ("ref-ind << x\n* >> u", "u")):
            with self.subTest(rows):
                self.assertEqual(self.subject(rows), {"": sort})

    def test_properties(self):
        for rows, properties in (
                ("PN : P\n third <> 3\n 3pl <> no", {"P": "3"}),
                ("PN : P\n third == no\n 3pl => yes", {"P": "yes"}),
                ("PN : P\n 3pl << no\n 3pl <= no\n * >> yes", {"P": "yes"}),
                ("pn : P ; a: comment\n NON-3SG <> yes", {"P": "yes"}),
                ("PN : P\n * <> *", {"P": "3pl"}),
                ("PN : P\n 3sg <> no", {}),
                ("PN : P N\n third <> 3 !\n * <> no no", {"P": "3"}),
                ("PN : P\n third <> 3\nPN : N\n 3pl <> pl", {"P": "3", "N": "pl"}),
                ("TENSE : T\n * >> no\n [e] >> no\n [x] >> yes", {"T": "yes"}),
                ("PN TENSE : P\n 3pl * >> no\n 3pl ! >> yes", {"P": "yes"})):
            with self.subTest(rows):
                self.assertEqual(self.subject(f"ref-ind <> x\n{rows}"), {"": "x"} | properties)

    def test_faults(self):
        for row in ("3sg <> 3", "3sg -> 3 sg", "3sg <> 3 sg x"):
            with self.subTest(row):
                self.file("semi.vpm", f"event <> e\nPN : PERS NUM\n{row}\n")
                self.assert_error("semi.vpm:3", "expected 1 value")


class Trees(EnglishTest):
    def test_a_derivation(self):
        text = self.output("--format", "derivation", "New York chased the Mice")
        self.assertEqual(re.sub(r"\(\d+ (\S+) 0\.0+ ", r"(\1 ", text),
                         '(spec-head 0 5 (new_york 0 2 ("New York")) (head-comp 2 5 '
                         '(past-tense 2 3 (chase 2 3 ("chased"))) (spec-head 3 5 (the 3 4 ("the")) '
                         '(plural 4 5 (mouse 4 5 ("Mice"))))))\n')

    def test_derivations_share_the_numbers_of_shared_subtrees_and_of_no_others(self):
        text = self.output("--format", "derivation", "Kim saw the dog in me")
        first, second = (set(re.findall(r"\((\d+) (\S+) \S+ (\d \d)", line))
                         for line in text.splitlines())
        self.assertEqual(len({node[0] for node in first | second}), len(first | second))
        self.assertEqual({name for _, name, _ in first & second},
                         {"kim", "see", "past-tense", "the", "dog", "singular", "in", "me",
                          "head-comp"})

    def test_the_first_label_that_fits_is_the_category(self):
        def categories(tree):
            return [tree.get("category")] + [
                each for child in tree.get("children", []) for each in categories(child)]

        self.assertEqual(categories(self.answers("I saw the dog")[0]["trees"][0]),
                         ["S", "NP", "VP", "V", "V", "NP", "D", "N", "N"])
        self.edit("labels.tdl", "d-label :=", "; ")
        self.assertEqual(categories(self.answers("the dog barks")[0]["trees"][0]),
                         ["S", "NP", None, "N", "N", "VP", "VP"])

    def test_the_text_has_the_mrs_and_folds_its_lists(self):
        text = self.output("I bark")
        assert_same_mrss(self, [re.search(r"\[ LTOP.*?ICONS: < > \]", text, re.S)[0]], [I_BARK])
        self.assertRegex(text, "RELS +diff-list…")
        self.assertIn("--at PATH", text)

    def test_a_path_opens_what_is_folded(self):
        for path in ("CONT.RELS", "cont rels"):
            shown = self.output("--at", path, "I bark").partition("  At ")[2]
            self.assertEqual(re.findall("PRED +'(.*)'", shown), ["pron", "pronoun_q", "_bark_v"])
            self.assertNotIn("HEAD", shown)

    def test_a_path_that_leads_nowhere(self):
        self.assertIn("Nothing is known of the root at ARGS", self.output("--at", "ARGS", "I bark"))
        self.run_program("ffddm-parse", "-g", "config.tdl", "--at", "CONT", "--format", "json",
                         "I bark", status=2)
