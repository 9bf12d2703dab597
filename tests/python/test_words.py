"""The package on lexical rules, guessed words and analysed tokens."""

import ffddm
from ffddm import Analysis, Grammar, Parser, Token
from programs import ProgramTest

GRAMMAR = Grammar.from_string(r"""(deftype sign cat num sem) (defstart (n) (<n cat> = n))
(defword city (x) (<x cat> = stem))
(deflexrule plural (n -> x) :suffix (("y" "ies")) (<x cat> = stem <n> = [cat: n num: pl]))
(deflexrule singular (n -> x) (<x cat> = stem <n> = [cat: n num: sg]))
(deftoken "\p{Lu}\p{L}*" (n) :unknown (<n> = [cat: n sem: ?form]))
(deftoken ".*" (n) (?tags = (list n <n num>) <n> = [cat: n sem: ?lemma]))
(defrule compound (n -> a b) (<a cat> = n <b> = <n> <b cat> = n))""")


class Words(ProgramTest):
    def test_a_tree_has_the_stem_and_its_rules(self):
        [tree] = Parser(GRAMMAR).parse("cities")
        [stem] = tree.children
        self.assertEqual((tree.rule, tree.is_lexical, stem.word, stem.form),
                         ("plural", True, "city", "cities"))

    def test_a_paradigm(self):
        self.assertEqual([(form.word, form.rules, form.features)
                          for form in GRAMMAR.paradigm("city")],
                         [("cities", ["plural"], {"num": "pl"}),
                          ("city", ["singular"], {"num": "sg"})])

    def test_guessing(self):
        parse = Parser(GRAMMAR).parse("Oslo")
        [tree] = parse
        self.assertEqual(([word.word for word in parse.guessed_words], tree.is_guessed),
                         (["Oslo"], True))
        self.assertEqual(Parser(GRAMMAR, guess=False).parse("Oslo").status, "unknown-word")

    def test_a_tree_keeps_its_atoms_after_later_sentences(self):
        parser = Parser(GRAMMAR)
        parses = [parser.parse(name) for name in ("Oslo", "Lima", "Rome")]
        self.assertEqual([tree.features["sem"] for parse in parses for tree in parse],
                         ["Oslo", "Lima", "Rome"])

    def test_analysed_tokens_mix_with_plain_ones(self):
        fish = Token("fish", [Analysis("fish", ["n", "sg"]), Analysis("fish", ["n", "pl"]),
                              Analysis("fish", ["v"])])
        self.assertCountEqual([tree.features["num"]
                               for tree in Parser(GRAMMAR).parse(["city", fish])],
                              ["sg", "pl"])

    def test_a_lattice(self):
        tokens = [Token("city", start=0, end=1), Token("cities", start=1, end=2),
                  Token("city", start=0, end=2)]
        self.assertEqual(Parser(GRAMMAR).parse(tokens).count, 2)

    def test_tokens_bring_their_characters_and_probabilities(self):
        grammar = Grammar.from_string("""(deftype sign token) (deftype token form to odds)
            (defsetting tokens.form form) (defsetting tokens.to to)
            (defsetting tokens.probabilities odds) (defsetting words.last-token token)
            (defword a (w) (<w token odds> = (list 0.5)))""")
        tokens, = ffddm.read_analysed('(1, 0, 1, <4:7>, 1, "a", 0, "null", "DT" 0.5)', "yy")
        self.assertEqual((tokens[0].characters, tokens[0].probabilities), ((4, 7), (0.5,)))
        self.assertEqual([tree.features["token"]["to"] for tree in Parser(grammar).parse(tokens)],
                         ["7"])

    def test_the_records_of_ample_come_back_with_the_analyses_that_are_used(self):
        grammar = Grammar.from_string("Rule S -> V", notation="patr")
        record = "\\a %2%< N a >%< V a >%\n\\cat %2%N%V%\n\\fd %2%%odd%\n"
        tokens, = ffddm.read_analysed(record, "ana")
        parse = Parser(grammar).parse(tokens)
        self.assertEqual(parse.disambiguated(), "\\a < V a >\n\\cat V\n\\fd odd\n")
        self.assertRegex(parse.warnings[0].message, "'odd' is no template")

    def test_bad_input_is_refused(self):
        with self.assertRaisesRegex(ffddm.InputError, ":2:1"):
            ffddm.read_analysed("^a/a<n>$\n^b", "apertium")
        with self.assertRaises(TypeError):
            Parser(GRAMMAR).parse([Token("a", [Analysis("a", "n")])])
        with self.assertRaises(ValueError):
            Parser(GRAMMAR).parse([Token("a", start=2, end=1)])
