"""The language server's answers about names: where they are, what they are, and which can come."""

import shutil

from editor import EditorTest
from programs import AGREEMENT, EXAMPLES

# Here `agr` is a type, a feature, a macro, a rule, a variable, a local, an atom and a word.
TYPES = """(deftype sign agr case) ; agr
(deftype agr num)
(deftype full :isa agr per)
(deftype oblique) (deftype acc :isa oblique)
(defconstraint agr (a) (<a num> = {sing plural}))
(defddmacro agr (agr) (<agr num> = sing))
"""
WORDS = """(include "types.ffddm")
(defddmacro agr (x) (<x num> = plural))
(defrule agr (s -> agr "agr") :head agr (<s agr> = ?agr <agr> = [agr: ?agr]))
(defword (agr acc) (n) (<n> = [sign agr: [agr] case: {acc "acc" agr}]) (agr <n agr>))
(defsetting chart.leave-out agr)
"""


class NamesTest(EditorTest):
    def setUp(self):
        super().setUp()
        self.save({"types.ffddm": TYPES, "g.ffddm": WORDS})

    def test_each_kind_of_name_leads_to_its_own_definitions(self):
        for context, expected in (
                ("(ag‸r <n", ["g.ffddm:2 agr", "types.ffddm:6 agr"]),
                ("[‸agr]", ["types.ffddm:2 agr"]), ("<s agr‸>", ["types.ffddm:1 agr"]),
                (":head ‸agr", ["g.ffddm:3 agr"]), ('"a‸cc"', ["types.ffddm:4 acc"]),
                ("a‸gr}", []), ('"ty‸pes', ["types.ffddm:1 "])):
            self.assertEqual(self.definitions(self.at("g.ffddm", context)), expected, context)

    def test_references_have_the_definitions_only_if_asked(self):
        for wanted, expected in ((True, [2, 3, 4, 5]), (False, [3, 4, 5])):
            found = self.ask("references", self.at("types.ffddm", "(deftype ‸agr"),
                             context={"includeDeclaration": wanted})
            self.assertEqual(sorted(each["range"]["start"]["line"] + 1 for each in found), expected)

    def test_names_are_found_in_and_around_a_broken_form(self):
        text = WORDS + "(defddmacro new (x) (<x agr = [fu‸ll\n(defword b (n) (new <n>))"
        self.assertEqual(self.definitions(self.type("g.ffddm", text)), ["types.ffddm:3 full"])
        self.assertEqual(self.definitions(self.at("g.ffddm", "(n‸ew <n>")), ["g.ffddm:6 new"])

    def test_renaming_touches_nothing_of_another_kind(self):
        def replaced(text, *contexts):
            for context in contexts:
                text = text.replace(context.replace("@", "agr"), context.replace("@", "z"))
            return text
        for context, in_types, in_words in (
                ("(ag‸r <n", ["macro @"], ["macro @", "(@ <n"]),
                ("[‸agr]", ["(deftype @", ":isa @", "constraint @"], ["[@]"]),
                ("<s ‸agr>", ["sign @"], ["<s @>", "@:", "<n @>", "out @"]),
                ("defrule ‸agr", [], ["defrule @"]), ("= ?‸agr", [], ["?@"]),
                (":head ‸agr", [], ["-> @", ":head @", "<@>"]), ("a‸gr}", [], ["@}"])):
            files = {"types.ffddm": TYPES} | self.renamed(self.at("g.ffddm", context), "z")
            self.assertEqual(files, {"types.ffddm": replaced(TYPES, *in_types),
                                     "g.ffddm": replaced(WORDS, *in_words)}, context)

    def test_a_type_without_features_is_renamed_as_an_atom_too(self):
        self.assertEqual(self.renamed(self.at("types.ffddm", "‸acc :isa"), "dat"),
                         {"types.ffddm": TYPES.replace("acc", "dat"),
                          "g.ffddm": WORDS.replace('acc "acc"', 'dat "dat"')})

    def test_an_atom_is_quoted_if_it_must_be(self):
        self.assertEqual(self.renamed(self.at("g.ffddm", "‸plural"), "two or more")["g.ffddm"],
                         WORDS.replace("plural", '"two or more"'))

    def test_a_name_that_would_change_the_meaning_is_refused(self):
        for context, name, reason in (
                ("[‸agr]", "sign", "exists already, at types.ffddm:1"),
                ("{‸acc", "sing", "the atom 'sing' exists"),
                ("‸plural", "acc", "type 'acc' exists"),
                (":head ‸agr", "s", "variable 's' exists"), ("[‸agr]", "a b", "cannot be the name"),
                ("[‸agr]", "", "cannot be the name"), ("(ag‸r <n", "OR", "meaning of its own"),
                ("(ag‸r <n", "tree.category", "meaning of its own"),
                ("<s ‸agr>", "first", "meaning of its own"), ("(‸agr acc)", "z", "the word")):
            self.assertIn(reason, self.refusal(self.at("g.ffddm", context), name))

    def test_a_name_in_a_built_in_example_has_hover_but_is_not_renamed(self):
        params = self.type("e.ffddm", '(include "@hpsg") (defword w (n) (<n> = [si‸gn]))')
        self.assertIn("(deftype sign", self.hover(params))
        self.assertIn("built-in example", self.refusal(params, "z"))

    def test_a_shared_file_is_renamed_in_every_grammar_that_has_it(self):
        self.save({"h.ffddm": '(include "types.ffddm") (defword h (n) (<n> = [sign]))'})
        self.assertEqual(sorted(self.renamed(self.at("g.ffddm", "[‸sign"), "z")),
                         ["g.ffddm", "h.ffddm", "types.ffddm"])

    def test_the_outline_has_each_form_whole(self):
        self.connect(capabilities={
            "textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}})
        text = "(deftype t f\n g) (defstart (s)) (defword w (n"
        found = self.ask("documentSymbol", self.type("o.ffddm", text))
        self.assertEqual(
            [(each["name"], self.covered("o.ffddm", each["range"]),
              [child["name"] for child in each.get("children", [])]) for each in found],
            [("t", "(deftype t f\n g)", ["f", "g"]), ("defstart", "(defstart (s))", []),
             ("w", "(defword w (n", [])])

    def test_hover_shows_what_a_type_inherits_and_a_macros_alternatives(self):
        text = self.hover(self.at("types.ffddm", "‸full"))
        for part in ("- `num`, from `agr`", "- `per`\n", "(<a num> = {sing plural})"):
            self.assertIn(part, text)
        text = self.hover(self.at("g.ffddm", "(ag‸r <n"))
        for part in ("2 alternatives", "(<x num> = plural)", "(<agr num> = sing)"):
            self.assertIn(part, text)

    def test_hover_solves_an_entry(self):
        text = AGREEMENT + "(defword w‸e (np) (not3s <np agr>) (<np agr per> = 3rd))"
        self.type("a.ffddm", text)
        self.expect("a.ffddm")
        self.assertRegex(self.hover(self.type("a.ffddm", text)), r"num:? +plural(.|\n)*per:? +3rd")

    def test_hover_says_if_an_entry_has_not_been_compiled(self):
        self.type("a.ffddm", self.ffddmc("compile", self.file("b.ffddm", "(defword a (n))"))[0])
        self.expect("a.ffddm")
        self.assertIn("once the grammar has compiled",
                      self.hover(self.type("a.ffddm", "(defword ‸a (n) (oops))")))


class CompletionTest(EditorTest):
    GRAMMAR = AGREEMENT + """
        (deftype head) (deftype noun :isa head case) (deftype verb :isa head form)
        (deftype phrase head kids) (defconstraint phrase (p) (<p head> = [head]))
        (defddmacro nominal (p) (<p head> = [noun]))
        (defword x (x) (<x kids> = (list [sign])))
        """

    def check(self, cases):
        for typed, expected in cases:
            with self.subTest(typed):
                self.assertEqual(self.offers(self.type("g.ffddm", self.GRAMMAR + typed)),
                                 sorted(expected.split()))

    def test_a_path_gets_only_the_features_that_it_can_have(self):
        self.check((("(defword w (n) (<n agr ‸", "num per"),
                    ("(defword w (n) (<n agr nu‸> = sing))", "num per"),
                    ("(defword w (n) (<n pos> = noun <n ‸>))", "pos agr"),
                    ("(defword w (n) (<n pos ‸", ""),
                    ("(defword w (n) (<n head ‸", "case form"),
                    ("(defword w (n) (<n head ‸>) (nominal <n>))", "case"),
                    ("(defword w (n) (or (nominal <n>) (<n head ‸", "case form"),
                    ("(defword w (n) (<n> = [agr: ?a] <?a ‸", "num per"),
                    ("(defword w (n) (<n kids ‸", "first rest"),
                    ("(defword w (n) (<n kids first ‸", "pos agr"),
                    ("(defddmacro not3s (a) (<a ‸", "num per"),
                    ("(defword w (n) (<n> = [sign pos: x ‸]))", "agr"),
                    ("(defword w (n) (<n agr> = [‸", "agr num per")))

    def test_other_places_get_their_own_kinds_of_name(self):
        self.check((("(defrule r (s -> np vp) (<‸", "s np vp"),
                    ("(defword w (n) (‸", "not3s nominal or and"),
                    ("(defword w (n) (<n agr num> = ‸", "sing plural"),
                    ("(defword w (n) (<n agr> = ?x <n pos> = ?‸", "?x"),
                    ("(deftype t :isa ‸", "sign agr head noun verb phrase t"),
                    ("(defword w (n) ; <n ‸", ""), ('(defword "a ‸" (n))', "")))
        self.assertIn("defrule", self.offers(self.type("g.ffddm", "(def‸")))

    def test_a_space_brings_up_nothing_but_features(self):
        space = {"context": {"triggerKind": 2, "triggerCharacter": " "}}
        for typed, expected in (("<n agr ‸", ["num", "per"]), ("<n agr num> = ‸", [])):
            params = self.type("g.ffddm", f"{self.GRAMMAR}(defword w (n) ({typed}")
            self.assertEqual(self.offers(params | space), expected)


class TdlTest(EditorTest):
    TYPES = """list := *top*. null := list. cons := list & [ FIRST *top*, REST list ].
Agr := *top* & [ NUM *top* ]. ; agr
head := *top*. noun := head & [ CASE *top* ]. verb := head & [ FORM *top* ].
sign := *top* & [ STEM list, HEAD head, AGR agr ].
nominal := sign & \"""An agr.\""" [ HEAD noun ].
agr :+ [ PER *top* ].
"""
    WORDS = 'agr := nominal & [ STEM < "agr" >, agr AGR & [ NUM #agr ], HEAD.CASE #agr ].\n'

    def setUp(self):
        super().setUp()
        self.save({"types.tdl": self.TYPES, "lex/words.tdl": self.WORDS, "roots.tdl": "r := sign.",
                   "top.tdl": ':begin :type. :include "types". :end :type.\n'
                              ':begin :instance :status lex-entry. :include "lex/words". '
                              ':end :instance. :begin :instance. :include "roots". :end :instance.',
                   "ace/config.tdl": 'grammar-top := "../top.tdl". parsing-roots := r.\n'
                                     "orth-path := STEM. cons-type := cons."})

    def test_a_type_has_its_addenda_and_a_feature_its_introduction(self):
        self.assertEqual(self.definitions(self.at("lex/words.tdl", "A‸GR &")),
                         ["types.tdl:2 Agr", "types.tdl:6 agr"])
        self.assertEqual(self.definitions(self.at("lex/words.tdl", "‸HEAD")), ["types.tdl:4 HEAD"])

    def test_renaming_goes_by_role_and_reaches_the_configuration(self):
        params = self.at("lex/words.tdl", "A‸GR &")
        self.assertEqual(self.renamed(params, "png"), {
            "lex/words.tdl": self.WORDS.replace("AGR", "png"),
            "types.tdl": self.TYPES.replace("Agr", "png").replace("agr ]", "png ]")
                                   .replace("agr :+", "png :+")})
        self.assertIn("exists already", self.refusal(params, "SIGN"))
        self.assertIn("cannot be the name", self.refusal(params, "a.b"))
        self.assertIn("orth-path := ORTH.",
                      self.renamed(self.at("types.tdl", "‸STEM"), "ORTH")["ace/config.tdl"])

    def test_completion_follows_the_types_of_the_features(self):
        for typed, expected in (("sign & [ HEAD.‸", "CASE FORM"), ("nominal & [ HEAD [ ‸", "CASE"),
                                ("sign & [ STEM < >, ‸ ].", "AGR HEAD STEM"),
                                ("sign & [ AGR #a, STEM < #a & [ ‸", "NUM PER"),
                                ("sign & [ HEAD ‸", "head noun verb")):
            self.assertEqual(self.offers(self.type("lex/words.tdl", f"{self.WORDS}w := {typed}")),
                             expected.split(), typed)

    def test_hover_shows_what_a_type_inherits(self):
        text = self.hover(self.at("lex/words.tdl", "‸nominal"))
        for part in ("An agr.", "- `HEAD`: `noun`, from `sign`", "[ STEM list, HEAD head"):
            self.assertIn(part, text)

    def test_hover_solves_an_entry_with_its_types_constraints(self):
        shutil.copytree(EXAMPLES / "tdl", self.folder / "english")
        self.type("english/lexicon.tdl")
        self.expect("english/lexicon.tdl")
        self.assertRegex(self.hover(self.at("english/lexicon.tdl", "\n‸dog")), "HEAD.*noun")
