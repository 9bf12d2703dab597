"""The package ffddm: grammars, counts, trees and features."""

import doctest
import itertools
import json
import math
import pickle
import re
from xml.etree import ElementTree

import ffddm
from ffddm import Grammar, Parser
from programs import AGREEMENT, BINARY, CYCLE, ROOT, ProgramTest, words

SVG = "{http://www.w3.org/2000/svg}"
PATR = "Rule S -> N V\n <N n> = <V n>", "\\w a\n\\c N\n\\f <n> = x\n\\w b\n\\c V\n"
BLOCKS = "put the block on the floor on the table in the room"


def parse(grammar, sentence, **options):
    return Parser(Grammar.from_string(grammar), **options).parse(sentence)


def features(conditions, declarations="(deftype t f g h)"):
    return next(iter(parse(f"{declarations} (defword a (x) {conditions})", "a"))).features


class Grammars(ProgramTest):
    def test_every_notation_loads_from_a_string(self):
        compiled = Grammar.from_string(BINARY.replace("(defword a", "(defword b (x)) (defword a"))
        shieber = "Rule S -> N N.\nWord a: <cat> = N.\nWord b: <cat> = N."
        for grammar in (Grammar.from_string("S -> 'a' 'b'"),
                        Grammar.from_string("S[F=?x] -> 'a' B[F=?x]\nB[F=1] -> 'b'"),
                        Grammar.from_string(PATR[0], lexicon=PATR[1]),
                        Grammar.from_string(shieber, "patr"),
                        Grammar.from_string(compiled.to_lcgr().decode()),
                        Grammar.from_string(compiled.to_lcgr("json")),
                        Grammar.from_string(compiled.to_lcgr("binary"))):
            self.assertEqual(Parser(grammar).parse("a b").count, 1)

    def test_files_load_together_and_a_lexicon_is_found(self):
        rules = self.folder / self.file("r.ffddm", "(defrule pair (x -> l r))")
        entries = self.folder / self.file("w.ffddm", "(defword é (x))".encode("utf-16"))
        self.assertEqual(Parser(Grammar.load(rules, str(entries))).parse("é é é").count, 2)
        self.file("p.lex", PATR[1])
        patr = Grammar.load(self.folder / self.file("p.grm", PATR[0]))
        self.assertEqual(Parser(patr).parse("a b").count, 1)

    def test_a_saved_grammar_has_the_form_of_its_extension(self):
        for name, start in (("g.lcgr", b"l"), ("g.json", b"{"), ("g.lcgrb", b"\x89")):
            Grammar.from_string(BINARY).save(self.folder / name)
            self.assertEqual((self.folder / name).read_bytes()[:1], start)
            out, _ = self.run_program("ffddm-parse", "-g", name, "--count", "a a a")
            self.assertEqual(out, "2: a a a\n")

    def test_errors_and_warnings_are_located(self):
        with self.assertRaises(ffddm.InputError) as caught:
            Grammar.from_string("(deftype t f)\n(defword a (x) (<x g> = b))")
        error = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual([(each.line, each.column) for each in error.diagnostics], [(2, 20)])
        self.assertIn("<grammar>:2:20: error:", str(error))
        [warning] = Grammar.from_string("(defword b (x))\n(defword a (x) (c = d))").warnings
        self.assertEqual((warning.severity, warning.line), ("warning", 2))

    def test_wrong_arguments_raise_what_python_would(self):
        grammar = Grammar.from_string(BINARY)
        for kind, call in ((FileNotFoundError, lambda: Grammar.load(self.folder / "none")),
                           (ValueError, lambda: Grammar.from_string(BINARY, "lfg")),
                           (ValueError, lambda: Grammar.example("../english")),
                           (ValueError, lambda: Parser(grammar, timeout=-1)),
                           (ValueError, lambda: Parser(grammar, solver="x")),
                           (ValueError, lambda: grammar.generate(max_words=0)),
                           (TypeError, lambda: Parser("g.ffddm")),
                           (TypeError, lambda: Parser(grammar).parse(b"a")),
                           (ffddm.InputError, lambda: grammar.save(self.folder / "no" / "g"))):
            self.assertRaises(kind, call)

    def test_a_grammar_and_a_parser_can_be_pickled(self):
        grammar = pickle.loads(pickle.dumps(Grammar.example("blocks")))
        self.assertEqual(Parser(grammar).parse(BLOCKS).count, 14)
        parser = pickle.loads(pickle.dumps(Parser(Grammar.from_string(BINARY), max_memory_mb=3)))
        self.assertRaisesRegex(ffddm.LimitError, "3 MB", parser.parse, words(2000))
        self.assertEqual(parser.parse(words(4)).count, 5)

    def test_a_pickled_tree_has_all_that_its_original_has(self):
        logic = Grammar.from_string("%start S\nS[SEM=<?v(kim)>] -> 'kim' V[SEM=?v]\n"
                                    "V[SEM=<\\x.run(x)>] -> 'runs'")
        for grammar, sentence in ((Grammar.example("english"), "The sheep walked."),
                                  (logic, "kim runs")):
            root, = Parser(grammar).parse(sentence).best()
            for protocol, tree in ((0, root), (5, root), (5, root.children[-1])):
                copy = pickle.loads(pickle.dumps(tree, protocol))
                for show in (str, ffddm.Tree.to_dict, ffddm.Tree.pretty, ffddm.Tree.to_svg):
                    self.assertEqual(show(copy), show(tree))
                self.assertEqual(copy.probability, tree.probability)
        copy = pickle.loads(pickle.dumps(root))
        self.assertEqual(str(copy.to_nltk(features=True).label()["SEM"]), "run(kim)")
        with self.assertRaisesRegex(ValueError, "another version"):
            pickle.loads(pickle.dumps(root).replace(b"ffddm tree 1", b"ffddm tree 0"))

    def test_a_pickled_parse_keeps_its_options_and_its_constraints(self):
        parser = Parser(Grammar.from_string(BINARY), tokens="characters")
        whole = parser.parse("aaaa")
        [accept] = [each.accept for each in whole.choices() if (each.position, each.last) == (1, 2)]
        copies = pickle.loads(pickle.dumps([whole, whole.narrow(accept), parser.parse(["a", "b"])]))
        copies = pickle.loads(pickle.dumps(copies))
        self.assertEqual([(each.count, len(list(each))) for each in copies],
                         [(5, 5), (2, 2), (0, 0)])
        self.assertEqual(copies[0].narrow(accept).count, 2)
        self.assertEqual([each.word for each in copies[2].unknown_words], ["b"])

    def test_a_limit_may_leave_some_trees(self):
        # Each word has two values for a feature of its own, and a phrase has those of its words.
        names = [f"w{number}" for number in range(24)]
        grammar = Grammar.from_string(f"""(deftype sign f) (deftype row {" ".join(names)})
            (defconstraint sign (s) (<s f> = [row]))
            (defrule pair (m -> l r) (<m f> = <l f> <m f> = <r f>))
            (defstart (s) {" ".join(f"(<s f {name}> = {{a b}})" for name in names)})""" + "".join(
            f"(defword {name} (w) (<w f {name}> = {value}))" for name in names for value in "ab"))
        with self.assertRaisesRegex(ffddm.LimitError, "8 MB") as raised:
            Parser(grammar, max_memory_mb=8).parse(names)
        self.assertEqual(next(raised.exception.trees()).leaves(), names)
        self.assertEqual(list(pickle.loads(pickle.dumps(raised.exception)).trees()), [])

    def test_generation_is_lazy_and_gives_each_sentence_once(self):
        endless = Grammar.from_string(BINARY + "(defword b (x))")
        first = list(itertools.islice(endless.generate(), 2 + 4 + 8 + 1))
        self.assertEqual([len(each.split()) for each in first], [1] * 2 + [2] * 4 + [3] * 8 + [4])
        expected = {" ".join(each) for n in range(1, 11)
                    for each in itertools.product("ab", repeat=n)}
        for seed in (None, 1):
            self.assertEqual(sorted(endless.generate(max_words=10, seed=seed)), sorted(expected))

    def test_generation_raises_its_limit_after_the_sentences_before_it(self):
        found = []
        with self.assertRaisesRegex(ffddm.LimitError, "1000 words"):
            found.extend(Grammar.from_string("S -> 'a' S | 'a'").generate())
        self.assertEqual(found, [words(n) for n in range(1, 1001)])


class Parses(ProgramTest):
    def test_counts_are_ints_of_any_size(self):
        self.assertEqual(parse(BINARY, words(61)).count, math.comb(120, 60) // 61)
        self.assertEqual(parse(CYCLE, "a").count, math.inf)
        ten = "%start S\nS -> S A | 'b'\nA -> " + "|".join(f"B{n}" for n in range(10)) + "".join(
            f"\nB{n} -> 'a'" for n in range(10))
        self.assertTrue(parse(ten, "b " + words(5000)).count == 10**5000)

    def test_a_sentence_without_a_parse_is_false_and_says_why(self):
        unknown = parse(AGREEMENT, "he wlaks")
        self.assertEqual((bool(unknown), unknown.status, unknown.count, list(unknown)),
                         (False, "unknown-word", 0, []))
        self.assertEqual(unknown.unknown_words[0].suggestions[0], "walks")
        self.assertRaises(ValueError, unknown.explain)
        why = parse(AGREEMENT, ["he", "walk"]).explain()
        self.assertEqual((why.misses[0]["rule"], why.misses[0]["at"]["line"]), ("psr1", 5))
        self.assertIn("not3s", str(why))

    def test_tokens_are_taken_as_they_are(self):
        grammar = "S -> 'new york' | 'new' 'york' | 'é'"
        self.assertEqual(parse(grammar, "New york.").count, 2)
        self.assertEqual([tree.leaves() for tree in parse(grammar, ["new york"])], [["new york"]])
        self.assertEqual([tree.leaves() for tree in parse(grammar, iter(["new", "york"]))],
                         [["new", "york"]])
        self.assertEqual(parse(grammar, ["e\u0301"]).count, 1)
        self.assertEqual([each.word for each in parse(grammar, ["New", "", "ne"]).unknown_words],
                         ["New", "", "ne"])

    def test_tokens_have_the_limits_of_text(self):
        self.assertRaisesRegex(ffddm.LimitError, "10000 tokens", parse, BINARY, ["a"] * 10_001)
        self.assertRaisesRegex(ffddm.LimitError, "1 MB", parse, BINARY, ["a" * 600_000] * 2)

    def test_trees_come_one_at_a_time(self):
        self.assertEqual([str(tree) for tree in itertools.islice(parse(CYCLE, "a"), 3)],
                         ["(x a)", "(x (x a))", "(x (x (x a)))"])

    def test_a_tree_has_what_the_program_prints(self):
        [tree] = parse(AGREEMENT, "he walks")
        self.assertEqual(tree.to_dict(), self.parse_json(AGREEMENT, "he walks")[0]["trees"][0])
        self.assertEqual([(node.label, node.rule, node.word, node.start, node.end)
                          for node in tree.subtrees()],
                         [("s", "psr1", None, 0, 2), ("np", None, "he", 0, 1),
                          ("vp", None, "walks", 1, 2)])
        self.assertEqual(str(tree.children[1]), "(vp walks)")
        self.assertIn("he  walks", tree.pretty())

    def test_a_very_tall_tree_needs_no_recursion(self):
        [tree] = parse("S -> 'a' S | 'b'", words(3000) + " b")
        self.assertEqual(len(tree.leaves()), 3001)
        self.assertEqual(tree.to_svg().count("<text"), 6002)

    def test_choices_narrow_a_parse(self):
        whole = Parser(Grammar.example("blocks")).parse(BLOCKS)
        # The verb takes the last of three places after each of the 5 parses of the rest.
        [choice] = [each for each in whole.choices()
                    if each.kind == "governor" and (each.position, each.governor) == (10, 1)]
        self.assertEqual(choice.count, 5)
        self.assertEqual({[node.governor for node in tree.subtrees() if node.word][9]
                          for tree in whole.narrow(choice.accept)}, {1})
        self.assertEqual((whole.narrow(choice.reject).count, whole.count), (9, 14))
        none = whole.narrow(choice.accept).narrow("never: " + choice.reject)
        self.assertRegex(none.removed_by, "'never'.* 5 parses")
        self.assertRaises(ValueError, none.explain)
        self.assertRaises(ffddm.InputError, whole.narrow, "word(")

    def test_pictures_keep_text_as_text(self):
        result = parse('(deftype t f) (defword "<b>&\x01" (x) (<x f> = "</title>"))', ["<b>&\x01"])
        picture = ElementTree.fromstring(next(iter(result))._repr_svg_())
        self.assertEqual([text.text for text in picture.iter(SVG + "text")], ["x", "<b>&\ufffd"])
        self.assertIn("</title>", picture.find(f"{SVG}text/{SVG}title").text)
        self.assertNotIn("<b>", result._repr_html_())

    def test_the_version_is_that_of_the_programs(self):
        self.assertEqual(self.ffddmc("--version")[0], f"ffddmc {ffddm.__version__}\n")

    def test_the_manual_runs_as_it_is_written(self):
        text = re.sub("```.*", "", (ROOT / "docs" / "python.md").read_text())
        result = doctest.DocTestRunner().run(
            doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0))
        self.assertEqual((result.failed, result.attempted > 10), (0, True))


class Features(ProgramTest):
    def test_they_are_dicts_lists_and_strings(self):
        value = features("(<x f> = (list a [g: 2]))")
        self.assertEqual(json.loads(json.dumps(value)), {"f": ["a", {"g": "2"}]})
        self.assertEqual(pickle.loads(pickle.dumps(value)).types, ("t",))

    def test_what_is_shared_is_one_object(self):
        value = features("(<x f> = <x g> <x f f> = ?v <x h> = (list ?v ?w | ?w))")
        self.assertIs(value["f"], value["g"])
        self.assertIsInstance(value["f"]["f"], ffddm.Unknown)
        self.assertIs(value["f"]["f"], value["h"].items[0])
        self.assertIs(value["h"].items[1], value["h"].rest)
        self.assertIsNot(value["h"].items[0], value["h"].rest)

    def test_a_list_whose_rest_is_shared_is_still_a_list(self):
        self.assertEqual(features("(<x f> = (list a | <x g>) <x g> = (list b c))"),
                         {"f": ["a", "b", "c"], "g": ["b", "c"]})

    def test_what_is_still_open_is_there_too(self):
        self.assertEqual(features("(<x f> = {a b})"), {"f": ffddm.OneOf(["a", "b"])})
        [tree] = parse("(deftype t f g) (defword a (x) (<x> = {[f: a g: b] [f: c g: d]}))", "a")
        [constraint] = tree.constraints
        self.assertEqual(constraint.arguments, [tree.features["f"], tree.features["g"]])
        self.assertEqual([each.values for each in constraint.alternatives],
                         [["a", "b"], ["c", "d"]])


class StartAndTokens(ProgramTest):
    def test_both_reach_the_parser_and_survive_pickling(self):
        grammar = ffddm.Grammar.from_string("S -> N 'b'\nN -> 'a' 'a'", start="N")
        counts = {"forgiving": [1, 1, 0], "exact": [1, 0, 0], "characters": [1, 1, 1]}
        for tokens, expected in counts.items():
            parser = pickle.loads(pickle.dumps(ffddm.Parser(grammar, tokens=tokens)))
            self.assertEqual([parser.parse(each).count for each in ("a a", "A a.", "aa")], expected)
        self.assertRaisesRegex(ValueError, "tokens", ffddm.Parser, grammar, tokens="words")
