"""--choices, --constraints and --format conllu."""

import json
import math
import re
from collections import Counter

from programs import BINARY, CYCLE, ROOT, ProgramTest, words

EXAMPLE = ROOT / "examples" / "blocks"
BLOCKS = (EXAMPLE / "blocks.ffddm").read_text()
LOCATIVE = ("--constraints", EXAMPLE / "one-locative.constraints")
SUPPORT = ("--constraints", EXAMPLE / "one-support.constraints")
SENTENCE = "put the block on the floor on the table in the room"

LEXICAL = """
(deftype sign head form comps)
(deftype head) (deftype nominal :isa head case) (deftype noun :isa nominal)
(deftype verb :isa head tense) (deftype agr num)
(defrule pair (x -> a b) :head a)
(defword w (fixed) (<fixed> = [head: [noun case: acc] form: bare comps: (list [head: [verb]])]))
(defword w (either) (or (<either head> = [noun case: nom]) (<either head> = [verb tense: past])))
(defword w (open) (<open head> = [noun]))
(defword w (member) (member <member head case> (list acc nom)))
(defddmacro member (x l) (<l first> = <x>))
(defddmacro member (x l) (member <x> <l rest>))
"""


def catalan(n):
    return math.comb(2 * n, n) // (n + 1)


def phrases(count):
    return "put the block" + " on the table" * count


class ChoicesTest(ProgramTest):
    def constraints(self, text):
        return "--constraints", self.file("c.constraints", text)

    def count(self, grammar, sentence, text, **options):
        out, _ = self.parse(grammar, "--count", *self.constraints(text), sentence, **options)
        return out.split(":")[0]

    def error(self, grammar, text):
        return self.parse(grammar, *self.constraints(text), "w", status=2)[1]

    def choices(self, grammar, *arguments):
        return self.parse_json(grammar, "--choices", "--max-trees", "0", *arguments)[0]["choices"]


class Choices(ChoicesTest):
    def test_each_governor_has_the_parses_that_the_paper_allows_it(self):
        found = {(c["position"], c["governor"], c["relation"]): int(c["count"])
                 for c in self.choices(BLOCKS, SENTENCE) if c["kind"] == "governor"}
        heads = {0: 1, 1: 3, 2: 6, 3: 9}
        expected = Counter()
        for mods in ((a, b, c) for a in range(2) for b in range(3) for c in range(4)):
            arcs = list(enumerate(mods, 2))
            if not any(m < n < x < y for x, m in arcs for y, n in arcs):
                expected.update((3 * x - 2, heads[m], "postmod" if m else "locative")
                                for x, m in arcs)
        self.assertEqual(found, expected)

    def test_counts_are_exact_among_more_parses_than_fit_in_64_bits(self):
        spans = {(c["position"], c["last"]): int(c["count"])
                 for c in self.choices(BINARY, words(50))}
        self.assertEqual(spans, {(i, i + n): catalan(n) * catalan(49 - n)
                                 for n in range(1, 49) for i in range(1, 51 - n)})

    def test_a_label_that_a_chain_repeats_counts_once(self):
        grammar = """(defstart (s) (<s> = {1 2})) (defword a (w) (<w> = 0))
            (defword a (v) (<v> = 1))
            (defrule one (x -> d) (<x> = 1 <d> = 0)) (defrule two (x -> d) (<x> = 2 <d> = 1))"""
        spans = [(c["label"], c["count"]) for c in self.choices(grammar, "a")
                 if c["kind"] == "span"]
        self.assertEqual(spans, [("x", "3")])

    def test_among_infinitely_many_parses_an_option_may_have_finitely_many(self):
        grammar = """(defrule again (x -> y) (<x> = loop <y> = loop))
            (defword a (once) (<once> = end)) (defword a (often) (<often> = loop))"""
        self.assertEqual([(c["label"], c["count"]) for c in self.choices(grammar, "a")],
                         [("once", "1"), ("often", "inf"), ("x", "inf")])
        self.assertEqual(self.count(grammar, "a", "not span(x, 1, 1)"), "2")
        self.assertIn("the same entries", self.parse(CYCLE, "--choices", "a")[0])

    def test_entries_are_told_apart_by_their_features(self):
        grammar = """(deftype n num case) (defword sheep (n) (<n> = [num: sg case: acc]))
            (defword sheep (n) (<n> = [num: pl case: acc]))"""
        self.assertEqual([(c["entry"], c["features"]) for c in self.choices(grammar, "sheep")],
                         [(1, {"num": "sg"}), (2, {"num": "pl"})])
        self.assertIn("1  entry 2: n  num = pl\n", self.parse(grammar, "--choices", "sheep")[0])

    def test_the_text_of_a_choice_reads_back_whatever_the_names(self):
        grammar = r"""(defrule a.b (for -> x y) :head x) (defrule and (c,d -> x y) :head y)
            (defword "\"#\\" (in)) (defword "\"#\\" (not))"""
        sentence = '"#\\ "#\\'
        for choice in self.choices(grammar, sentence):
            for text in (choice["accept"], choice["reject"]):
                self.assertEqual(self.count(grammar, sentence, text + "\n" + text), "4", text)

    def test_a_format_without_room_for_choices_refuses_them(self):
        self.assertIn("--choices", self.parse(BLOCKS, "--choices", "--format", "dot", status=2)[1])


class Constraints(ChoicesTest):
    def test_the_papers_sentence_goes_from_14_to_10_to_7(self):
        for files, count in (((), 14), (LOCATIVE, 10), (LOCATIVE + SUPPORT, 7)):
            self.assertEqual(self.parse(BLOCKS, "--count", *files, SENTENCE)[0],
                             f"{count}: {SENTENCE}\n")
            trees, _ = self.parse(BLOCKS, "--format", "brackets", "--all-trees", *files, SENTENCE)
            self.assertEqual(len(set(trees.splitlines())), count)

    def test_one_locative_holds_among_trillions_of_parses(self):
        # With no locative, C(n) parses; with one after i phrases, C(i) C(n - 1 - i): C(n) in all.
        self.assertEqual(self.parse(BLOCKS, "--count", *LOCATIVE, phrases(30))[0].split(":")[0],
                         str(2 * catalan(30)))
        # Then each noun takes at most one phrase: a chain, cut once or not at all for the verb.
        out, _ = self.parse(BLOCKS, "--count", *LOCATIVE, *SUPPORT, phrases(30))
        self.assertEqual(out.split(":")[0], "31")

    def test_threads_give_the_same_output(self):
        lines = "\n".join(phrases(n % 9) for n in range(60))
        for form in (("--format", "json", "--choices"), ("--format", "html")):
            self.assertEqual(*(self.parse(BLOCKS, *form, *LOCATIVE, "--jobs", jobs, stdin=lines)
                               for jobs in "13"))

    def test_the_constraint_that_removed_the_last_parse_is_named(self):
        more = self.constraints("word(4).governor = 1\nsecond: word(7).governor = 1\nspan(1, 3)")
        _, err = self.parse(BLOCKS, "--explain", *LOCATIVE, *more, SENTENCE, status=1)
        self.assertEqual(err, "sentence 1: the constraint 'second' (c.constraints:2) removed the "
                              "last 2 parses\n")
        result, = self.parse_json(BLOCKS, *LOCATIVE, *more, SENTENCE, status=1)
        self.assertEqual((result["status"], result["count"], result["unconstrained_count"]),
                         ("no-parse", "0", "14"))
        self.assertEqual(result["removed_by"],
                         {"name": "second", "file": "c.constraints", "line": 2,
                          "text": "word(7).governor = 1", "count": "2"})

    def test_a_heading_confines_constraints_to_its_sentence(self):
        text = f'word(1).form = put\nsentence "{phrases(1)}"\n  word(4).governor = 1'
        out, _ = self.parse(BLOCKS, "--count", *self.constraints(text), phrases(2),
                            phrases(1).replace(" ", "  "))
        self.assertEqual(re.findall(r"^\d+", out, re.M), ["5", "1"])

    def test_a_heading_goes_by_tokens_and_can_be_lifted(self):
        text = f'sentence "{phrases(2)}."\nword(4).governor = 1\nsentence all\nword(7).governor = 6'
        out, err = self.parse(BLOCKS, "--count", *self.constraints(text), phrases(2),
                              phrases(2) + "!", phrases(2).capitalize())
        self.assertEqual(re.findall(r"^\d+", out, re.M), ["1", "1", "2"])
        self.assertEqual(re.findall(r"constraints:(\d+):1: warning: this is not applied", err),
                         ["2"])
        self.assertIn("1:10: error: the grammar has no word 'teh'",
                      self.error(BLOCKS, 'sentence "put teh block"'))

    def test_an_exact_heading_spares_a_sentence_with_the_same_tokens(self):
        text = 'sentence "a  a a." exactly\nspan(1, 2)\nsentence "a a a a"\nspan(1, 2)'
        out, err = self.parse(BINARY, "--count", *self.constraints(text), "a a  a.", "a a a",
                              "a, a a.", "a a a a.")
        self.assertEqual((re.findall(r"^\d+", out, re.M), err), (["1", "2", "2", "2"], ""))

    def test_a_file_without_constraints_gets_a_warning(self):
        full = "--constraints", self.file("full.constraints", "span(1, 2)")
        for text in ("", "# span(2, 3)\n\n", 'sentence "a a a"\nsentence all'):
            out, err = self.parse(BINARY, "--count", *full, *self.constraints(text), *["a a a"] * 2)
            self.assertEqual(out, "1: a a a\n" * 2)
            self.assertRegex(err, r"\Ac.constraints: warning: this file has no constraints.*\n\Z")

    def test_a_rule_or_a_derivation_tells_like_phrases_apart(self):
        grammar = BINARY + "(defrule _ (x -> left right))"
        # Two shapes, and two rules for each of their two phrases.
        for text, count in (("rule(pair, 1, 3)", 4), ("rule({pair _}, 1, 2)", 4),
                            ("rule(pair, 1, 2) or rule(_, 2, 3)", 4),
                            ("for some X: rule(pair, X, X + 1)", 4), ("not rule(_, 1, 2)", 6),
                            ('derivation(pair, _, "_", _, _)', 1),
                            ("not derivation(pair, pair, _, _, _)", 7),
                            ("rule: for some derivation: rule(pair, derivation, 3)", 2 + 3)):
            self.assertEqual(self.count(grammar, "a a a", text), str(count), text)
        self.assertEqual(self.count(CYCLE, "a", "derivation(again, again, _)"), "1")
        self.assertEqual(self.count(CYCLE, "a", "not rule(again, 1, 1)"), "1")
        self.assertEqual([c["kind"] for c in self.choices(
            grammar, *self.constraints("not rule(_, 1, 2)"), "a a a")], ["span", "span"])

    def test_rules_of_other_notations_go_by_the_names_in_their_trees(self):
        self.file("g.lex", "\\w w\n\\c A\n\n\\w w\n\\c B\n")
        for name, text in (("g.cfg", "S -> A | B\nA -> 'w'\nB -> 'w'"),
                           ("g.fcfg", "% start S\nS[F=1] -> A\nS[F=2] -> A\nA -> 'w'"),
                           ("g.grm", "Rule {the one} S -> A\nRule {the one} S -> B")):
            command = "ffddm-parse", "-g", self.file(name, text), "--format", "json", "w"
            trees = json.loads(self.run_program(*command)[0])["trees"]
            self.assertEqual(len(trees), 2)
            for tree in trees:
                test = self.constraints(f"rule({json.dumps(tree['rule'])}, 1, 1)")
                self.assertEqual(json.loads(self.run_program(*command, *test)[0])["trees"], [tree])

    def test_a_rule_named_root_gives_the_same_relation_as_the_root_has(self):
        grammar = "(defrule root (s -> a b) :head a) (defword x (a))"
        for text in ("word(1).relation = word(2).relation", "for all X: X.relation = root"):
            self.assertEqual(self.count(grammar, "x x", text), "1")

    def test_lines_go_on_when_indented_or_unfinished(self):
        text = """# two constraints
            word(4).form in {in on} and
            word(7).form != in
            not (
            word(4).relation = postmod
            or word(7).relation
               = postmod
            )"""
        self.assertEqual(self.count(BLOCKS, phrases(2), text), "1")

    def test_features_are_those_that_the_entry_gives(self):
        for test, labels in (("head.case must be acc", "fixed"),
                             ("head.case must be {acc nom}", "fixed member"),
                             ("head.case may be nom", "either open member"),
                             ("head must be nominal", "fixed open member"),
                             ("head may be verb", "either"),
                             ('"form" must be bare', "fixed"),
                             ("comps.first.head must be verb", "fixed"),
                             ("head.case must be word(1).head.case", "fixed"),
                             ("type = sign", "fixed either open member")):
            out, err = self.parse(LEXICAL, "--format", "brackets",
                                  *self.constraints("word(1)." + test), "w")
            self.assertEqual((re.findall(r"\((\w+)", out), err), (labels.split(), ""), test)

    def test_a_plain_test_of_an_open_feature_gets_a_warning(self):
        out, err = self.parse(LEXICAL, "--count", *self.constraints("word(1).head.case = acc"), "w")
        self.assertEqual(out, "1: w\n")
        self.assertIn("c.constraints:1:6: warning: an entry for 'w' leaves this open", err)

    def test_a_name_that_could_never_match_is_an_error_at_its_place(self):
        for text, message in (
                ("word(1).relation = piar", "1:20: error: the grammar has no relation 'piar'; did"),
                ("word(1).form = v", "1:16: error: the grammar has no word 'v'"),
                ("word(1).label = x", "1:17: error: no entry has the label 'x'"),
                ("span(fxied, 1, 1)", "1:6: error: no rule or entry has the label 'fxied'; did"),
                ("word(1).govenor = 1", "1:9: error: no type has the feature 'govenor'; did you "
                                        "mean 'governor'"),
                ("word(1).case = acc", "1:9: error: no entry has the path 'case'"),
                ("word(1).head.case = ac", "1:21: error: no entry gives 'head.case' the value"),
                ("word(1).head.case may be ac", "1:26: error: no entry gives"),
                ("for all X: X < Y", "1:16: error: expected a number or a variable"),
                ("for all X: Y.form = w", "1:12: error: 'Y' is not a variable"),
                ("for all X: x = w", "1:12: error: 'x' is not a variable"),
                ("for all X: X.form = X.label", "1:21: error: a label cannot be compared"),
                ("for all X: X.head = X.head", "1:12: error: structures cannot be compared"),
                ("word(0).form = w", "1:6: error: expected a position"),
                ("span(x, 2, 1)", "1:9: error: a span goes from"),
                ("rule(piar, 1, 2)", "1:6: error: the grammar has no rule 'piar'; did"),
                ("rule(1, 2)", "1:1: error: expected rule(NAME, FIRST, LAST)"),
                ("spam(x, 1, 2)", "1:1: error: expected 'span', 'rule', 'derivation' or 'word'"),
                ("derivation(pair, _)", "1:18: error: the tree lacks a daughter"),
                ("derivation(_, _)", "1:15: error: the tree is complete"),
                ("derivation({pair})", "1:13: error: expected a rule's name"),
                ("derivation(pair _)", "1:17: error: expected ',' or ')'"),
                ("(for all X: X w)", "1:15: error: expected =, !=,"),
                ('sentence "w" only', "1:14: error: expected 'exactly' or the end"),
                ("word(1).form = w;", "1:17: error: ';' has no meaning"),
                ("(word(1).form = w", "1:18: error: expected 'and', 'or', 'implies' or ')'"),
                ("(" * 9999, "1:101: error: a constraint is nested more than 100 deep")):
            self.assertIn("c.constraints:" + message, self.error(LEXICAL, text))

    def test_every_faulty_constraint_is_reported(self):
        err = self.error(LEXICAL, "word(1).form =\nspan(x, 1, 2)\nfor X: X = 1\n")
        self.assertEqual(re.findall(r"c.constraints:(\d+)", err), ["1", "3"])

    def test_a_grammar_without_heads_has_no_governors(self):
        self.assertIn("no rule of this grammar has a :head",
                      self.error(BINARY, "word(1).governor = 0"))
        self.assertEqual(self.count(BINARY, words(5), "span(x, 2, 4)"), "4")

    def test_too_hard_a_constraint_is_a_limit_for_its_sentence_alone(self):
        grammar = BINARY + "(defword a (y))"
        mirror = "for all X, Y: X + 24 = Y implies X.label = Y.label"
        out, err = self.parse(grammar, "--count", "--max-memory", "5", *self.constraints(mirror),
                              words(48), "a a", status=3)
        self.assertEqual(out, f"?: {words(48)}\n4: a a\n")
        self.assertIn("limit reached: applying the constraint at c.constraints:1", err)


class Dependencies(ChoicesTest):
    def conllu(self, grammar, *arguments):
        """Each sentence's comments and rows, once the format's own rules have been checked."""
        out, _ = self.parse(grammar, "--format", "conllu", *arguments)
        self.assertTrue(out.endswith("\n\n"))
        sentences = []
        for block in out[:-2].split("\n\n"):
            comments = dict(re.findall(r"^# (\w+) = (.*)$", block, re.M))
            rows = [line.split("\t") for line in block.split("\n")[len(comments):]]
            for number, row in enumerate(rows, 1):
                self.assertEqual((len(row), row[0]), (10, str(number)))
                self.assertTrue(all(row) and " " not in "".join(row[2:]))
                self.assertEqual(row[6] == "0", row[7] == "root")
                head = number
                for _ in rows:
                    head = head and int(rows[head - 1][6])
                self.assertEqual(head, 0)
            self.assertEqual([row[6] for row in rows].count("0"), 1)
            spaced = "".join(row[1] + ("" if "SpaceAfter=No" in row[9] else " ") for row in rows)
            self.assertEqual(spaced.rstrip(), comments["text"])
            sentences.append((comments, [(row[1], int(row[6]), row[7]) for row in rows]))
        self.assertEqual(len({c["sent_id"] for c, _ in sentences}), len(sentences))
        return sentences

    def test_a_relation_is_the_rules_name_unless_it_has_another(self):
        (comments, rows), = self.conllu(BLOCKS, "Put the block.")
        self.assertEqual(rows,
                         [("Put", 0, "root"), ("the", 3, "determiner"), ("block", 1, "object")])
        self.assertEqual(comments["sentence"], "Put the block.")

    def test_words_in_rules_gaps_and_words_of_several_tokens(self):
        grammar = """(defstart (s) (<s> = s)) (defword "new york" (n) (<n> = n))
            (defword go (v) (<v> = v)) (defrule gap (g ->) (<g> = g))
            (defrule root (p -> n g "!") :head g (<p> = p <n> = n <g> = g))
            (defrule trip (s -> "to" p v) :head v :relation (case goal)
              (<s> = s <p> = p <v> = v))"""
        expected = [("to", 4, "case"), ("new york", 4, "goal"), ("!", 2, "dep:root"),
                    ("go", 0, "root")]
        self.assertEqual(self.conllu(grammar, "to new  york! go")[0][1], expected)
        for form in ("g.lcgr", "g.json", "g.lcgrb"):
            self.ffddmc("compile", "g.ffddm", "-o", form)
            out, _ = self.run_program("ffddm-parse", "-g", form, "--format", "json",
                                      "to new york! go")
            first = json.loads(out)["trees"][0]["children"][0]
            self.assertEqual((first["governor"], first["relation"]), (5, "case"))

    def test_each_segmentation_has_its_own_words(self):
        grammar = "(defrule r (x -> a b) :head b) (defword 東 (n)) (defword 京 (n)) (defword 東京 (n))"
        self.assertEqual([rows for _, rows in self.conllu(grammar, "東京")],
                         [[("東京", 0, "root")], [("東", 2, "r"), ("京", 0, "root")]])

    def test_every_rule_of_the_examples_has_a_head(self):
        for name, sentence in (("english", "Which book did she say that he read, Mary?"),
                               ("japanese", "健が買った本を読む。")):
            grammar = ROOT / "examples" / name / f"{name}.ffddm"
            _, err = self.run_program("ffddm-parse", "-g", grammar, "--choices", sentence)
            self.assertEqual(err, "")
            self.conllu(f'(include "{grammar}")', sentence, sentence)

    def test_missing_heads_are_not_passed_over_in_silence(self):
        self.assertIn("no rule has a :head",
                      self.parse(BINARY, "--format", "conllu", "a", status=2)[1])
        _, err = self.parse(BINARY + "(defrule r (x -> y z) :head z)", "--format", "conllu", "a a")
        self.assertIn("rule 'pair' has no :head", err)
