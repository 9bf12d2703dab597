"""Token mapping and lexical filters, as FF-DDM writes them."""

import json
import re

from programs import ProgramTest

# Every row of tokens has one parse, whose leaves have the tokens' features.
ROWS = """
(deftype sign cat tokens last)
(deftype token form class from to ids tags odds)
(deftype ids list end)
(defrule more (row -> word rest) (<row cat> = row <word cat> = word))
(defsetting tokens.form form)
(defsetting words.tokens tokens)
"""
ANY = ROWS + '(deftoken ".*" (w) (<w cat> = word))'
PLACES = "(defsetting tokens.from from) (defsetting tokens.to to)"
TAGS = "(defsetting tokens.tags tags) (defsetting tokens.probabilities odds)"


def rule(name, items, position="", body="", kind="tokens", jump="", **texts):
    """A text is the pattern for an item's form, or the form of an output."""
    settings = [f"{kind} {name} {items}", f'position "{position}"']
    settings += [f'{"text" if item[0] == "O" else "match"} {item} form "{text}"'
                 for item, text in texts.items()]
    settings += [f"jump {jump}"] if jump else []
    return (f"\n(defddmacro mapping.{name} ({items}) {body})\n"
            + "".join(f"(defsetting mapping.{each})\n" for each in settings))


def respell(name, old, new, position="O1@I1", **options):
    return rule(name, "I1 O1", position, I1=old, O1=new, **options)


class MappingTest(ProgramTest):
    def rows(self, rules, sentence, *arguments, grammar=ANY):
        """The tokens of each parse."""
        out, _ = self.parse(grammar + rules, "--format", "derivation", "--all-trees", *arguments,
                            stdin=sentence)
        return sorted(" ".join(re.findall(r'\("(.*?)"\)', line)) for line in out.splitlines())

    def counts(self, grammar, *sentences, arguments=(), status=0):
        out, _ = self.parse(grammar, "--count", *arguments, *sentences, status=status)
        return [line.split(":")[0] for line in out.splitlines()]

    def values(self, grammar, sentence, *arguments):
        """The atoms that the one parse has in a list at `cat`."""
        out, _ = self.parse(grammar, "--at", "cat", *arguments, stdin=sentence)
        return re.search(r"\(list (.*)\)", out)[1].split()

    def assert_stops(self, grammar, sentence, pattern):
        out, err = self.parse(grammar, "--count", sentence, "z", status=3)
        self.assertEqual(out, f"?: {sentence}\n1: z\n")
        self.assertRegex(err, pattern)


class Rewriting(MappingTest):
    def test_the_manual(self):
        self.follow("mapping.md", "# Token mapping", "mapped.ffddm", "# Token mapping")

    def test_an_input_is_replaced_and_a_context_stays(self):
        self.assertEqual(self.rows(respell("r", "a", "b"), "a c a"), ["b c b"])
        self.assertEqual(self.rows(rule("r", "C1 O1", "O1@C1", C1="a", O1="b"), "a c"),
                         ["a c", "b c"])

    def test_a_pattern_must_match_the_whole_text(self):
        self.assertEqual(self.rows(respell("r", "a|b", "x"), "ab a b ba"), ["ab x x ba"])

    def test_a_rule_applies_to_its_own_output(self):
        self.assertEqual(self.rows(respell("r", "(.+)s", "${I1:form:1}"), "asss s"), ["a s"])

    def test_rules_take_their_turns_once_and_in_order(self):
        first, second = respell("first", "a", "b"), respell("second", "b", "c")
        self.assertEqual(self.rows(first + second, "a b"), ["c c"])
        self.assertEqual(self.rows(second + first, "a b"), ["b c"])

    def test_groups_may_change_their_case(self):
        self.assertEqual(
            self.rows(respell("r", "(.+)-(.+)", "<${uc(I1:form:2)}|${lc(I1:form:1)}>"), "ÄB-çd"),
            ["<ÇD|äb>"])

    def test_an_output_that_is_there_already_is_not_added(self):
        self.assertEqual(self.rows(respell("same", "(.*)", "${I1:form:1}"), "a b"), ["a b"])
        twice = "".join(rule(name, "C1 O1", "O1@C1", C1="a", O1="b") for name in "rs")
        self.assertEqual(self.rows(twice, "a"), ["a", "b"])

    def test_tokens_that_differ_in_features_alone_each_give_a_parse(self):
        rules = rule("r", "I1 O1 O2", "O1@I1, O2@I1",
                     "(<I1 class> = none <O1 class> = x <O2 class> = y)", O1="a", O2="a")
        self.assertEqual(self.rows(rules, "a a"), ["a a"] * 4)

    def test_items_unify_with_each_other(self):
        rules = rule("r", "I1 I2 O1", "I1<I2, O1@I1, O1@I2", "(<I1 form> = <I2 form>)", O1="two")
        self.assertEqual(self.rows(rules, "a b b a"), ["a two a"])

    def test_a_disjunction_may_choose_the_input(self):
        rules = rule("r", "I1 O1", "O1@I1", "(or (<I1 form> = a <O1 form> = x)"
                                            "    (<I1 form> = b <O1 form> = y))")
        self.assertEqual(self.rows(rules, "a b c"), ["x y c"])

    def test_a_jump_comes_with_the_first_change(self):
        rules = (respell("test", "(x|y)y?", "${I1:form:1}", jump="last")
                 + respell("skipped", "a", "b") + respell("last", "c", "d"))
        self.assertEqual(self.rows(rules, "a c x"), ["b d x"])
        self.assertEqual(self.rows(rules, "a c x xy xy"), ["a d x x xy"])

    def test_a_jump_may_go_back(self):
        rules = respell("x", "(.+)x", "${I1:form:1}") + respell("y", "(.+)y", "${I1:form:1}",
                                                                jump="x")
        self.assertEqual(self.rows(rules, "axyxy"), ["a"])

    def test_a_token_may_be_taken_from_either_end(self):
        self.assertEqual(self.rows(rule("r", "I1", I1="-"), "- a b -"), ["a b"])

    def test_a_gap_or_no_token_at_all_is_no_parse(self):
        answers = self.parse_json(ANY + rule("r", "I1", I1="-"), "a - b", "-", status=1)
        self.assertEqual([each["status"] for each in answers], ["unknown-word"] * 2)


class Positions(MappingTest):
    def test_joining(self):
        for position in ("I1<I2<I3, O1@I1, O1@I2, O1@I3", "O1@I3,O1@I1, I3 > I2 > I1"):
            rules = rule("r", "I1 I2 I3 O1", position, I1="(.+)", I2="-", I3="(.+)",
                         O1="${I1:form:1}${I3:form:1}")
            self.assertEqual(self.rows(rules, "a - b - c d"), ["abc d"])

    def test_splitting(self):
        for position in ("I1@O2, I1@O1, O1<O2", "O1<O2, O1@I1, O2@I1", "O1<O2, I1@O1, O2@I1"):
            rules = rule("r", "I1 O1 O2", position, I1="(.+)-(.+)", O1="${I1:form:1}",
                         O2="${I1:form:2}")
            self.assertEqual(self.rows(rules, "a-b-c d"), ["a b c d"])

    def test_two_splits_of_one_token_do_not_mix(self):
        rules = "".join(rule(name, "C1 O1 O2", "O1<O2, C1@O1, C1@O2", C1="abc", O1=left, O2=right)
                        for name, left, right in (("r", "a", "bc"), ("s", "ab", "c")))
        self.assertEqual(self.rows(rules, "abc d"), ["a bc d", "ab c d", "abc d"])

    def test_before_and_after(self):
        for position, row in {"C1<I1": "a c x a", "C1>I1": "x c a a", "C1<<I1": "a c x x",
                              "C1>>I1": "x c a a", "": "x c x x"}.items():
            rules = rule("r", "C1 I1 O1", f"{position}, O1@I1", C1="c", I1="a", O1="x")
            self.assertEqual(self.rows(rules, "a c a a"), [row], position)

    def test_the_ends_of_the_sentence(self):
        for position, row in {"^<I1": "x a a", "I1<$": "a a x", "^<I1<$": "a a a"}.items():
            self.assertEqual(self.rows(respell("r", "a", "x", f"{position}, O1@I1"), "a a a"),
                             [row], position)

    def test_one_token_is_never_two_items(self):
        self.assertEqual(self.rows(rule("r", "C1 I1", "I1@C1"), "a b"), ["a b"])


class Words(MappingTest):
    SHOWN = ROWS + """(deftoken ".*" (w) (<w tokens first> = ?t  <w cat> = (list {})))"""

    def test_a_token_knows_its_characters(self):
        grammar = ROWS + PLACES + """
            (defsetting words.last-token last)
            (defword "é b" (w) (<w cat> = (list <w tokens first from> <w tokens first to>
                                                <w tokens rest first from> <w last to>)))"""
        self.assertEqual(self.values(grammar, "é   b"), ["0", "1", "4", "5"])
        self.assertEqual(self.values(grammar, "é   b", "--tokens", "exact"), ["0", "1", "4", "5"])
        self.assertEqual(self.values(grammar, "éb", "--tokens", "characters"), ["0", "1", "1", "2"])
        for steps, text, places in (
                (r'"(é)(b)" "\1 \2"', "éb", "0 1 1 2"),
                (r'"&eacute;" "é"', "&eacute; b", "0 8 9 10"),
                (r'"<i>(.)</i>" "\1"', "<i>é</i> b", "3 4 9 10"),
                (r'"(é)--" "\1 b"', "é--", "0 1 1 3"),
                (r'"(b) (é)" "\2 \1"', "b é", "2 3 0 1"),
                (r'"(é)" "\1 b"', "é", "0 1 1 1")):
            with self.subTest(steps):
                replacing = f"{grammar} (defsetting tokens.replace {steps})"
                self.assertEqual(self.values(replacing, text), places.split())

    def test_yy_gives_tags_probabilities_and_characters(self):
        grammar = self.SHOWN.format("<?t from> <?t to> <?t tags first> <?t tags rest first>"
                                    "<?t odds first> <?t odds rest first>") + PLACES + TAGS
        yy = '(1, 0, 1, {}1, "can", 0, "null", "MD" 1 "NN" 2.5e-5)'
        for link, places in (("<4:9>, ", ["4", "9"]), ("", ["0", "3"]), ("<-1:-1>, ", ["0", "3"])):
            self.assertEqual(self.values(grammar, yy.format(link), "--input-format", "yy"),
                             [*places, "MD", "NN", "1.0", "0.000025"])

    def test_plain_text_has_no_tags(self):
        grammar = ROWS + TAGS + '(deftoken ".*" (w) (<w tokens first tags> = (list)))'
        self.assertEqual(self.counts(grammar, "a"), ["1"])

    def test_the_dialogue_gives_them_too(self):
        grammar = ROWS + PLACES + TAGS + """
            (defword a (w) (<w tokens first> = [token from: 5 to: 7 odds: (list 0.5)]))"""
        token = {"form": "a", "analyses": [{"lemma": "a", "tags": ["n"]}], "from": 5, "to": 7,
                 "probabilities": [0.5]}
        out, _ = self.parse(grammar, "--dialogue",
                            stdin=json.dumps({"command": "parse", "tokens": [token]}))
        self.assertEqual(json.loads(out)["status"], "parsed")

    def test_rules_can_join_the_lists_of_ids(self):
        grammar = self.SHOWN.format("<?t ids list first> <?t ids list rest first>") + (
            "(defsetting tokens.ids ids.list ids.end)"
            + rule("r", "I1 I2 O1", "I1<I2, O1@I1, O1@I2", """
                   (<I1 ids end> = <I2 ids list>
                    <O1 ids> = [ids list: <I1 ids list> end: <I2 ids end>])""", O1="ab"))
        self.assertEqual(self.values(grammar, "a b"), ["0", "1"])

    def test_an_entry_must_unify_with_its_tokens(self):
        grammar = ROWS + """
            (defword (a b) (w) (<w tokens> = (list [token class: x])))
            (defword a (w) (<w tokens> = (list [token class: y])))
            (defword a (w) (<w tokens> = (list _ _)))
            """ + rule("r", "I1 O1", "O1@I1",
                       "(<I1 form> = <O1 form> <I1 class> = none <O1 class> = y)")
        answers = self.parse_json(grammar, "a", "b", status=1)
        self.assertEqual([each["status"] for each in answers], ["parsed", "unknown-word"])
        self.assertEqual(self.counts(grammar, "a"), ["1"])

    def test_lexical_rules_apply_to_a_mapped_form(self):
        grammar = ROWS + """
            (defword "hot dog" (s) (<s cat> = stem))
            (deflexrule plural (w -> s) :suffix (("" "s")) (<s cat> = stem <w cat> = word))
            """ + respell("r", "(.*)z", "${I1:form:1}s")
        self.assertEqual(self.rows("", "hot dogz", grammar=grammar), ["hot dogs"])

    def test_a_word_among_a_rules_daughters_counts_once(self):
        grammar = ROWS + '(defrule greet (s -> "hi" "there"))' + rule(
            "r", "C1 O1", "O1@C1", "(<O1 class> = x)", C1="hi", O1="hi")
        self.assertEqual(self.counts(grammar, "hi there"), ["1"])

    def test_a_guess_is_only_for_a_place_without_a_word(self):
        grammar = ROWS + """(defword a (w) (<w cat> = word))
                            (deftoken ".*" (w) :unknown (<w cat> = word))"""
        self.assertEqual(self.counts(grammar, "a b"), ["1"])
        self.assertEqual(self.counts(grammar, "a b", arguments=["--no-guess"], status=1), ["0"])

    def test_texts_of_earlier_sentences_do_not_come_back(self):
        grammar = ROWS + """
            (defrule same (s -> x y) (<x cat> = w <y cat> = w <x last> = <y last> <s cat> = s))
            (deftoken ".*" (w) (<w cat> = w <w last> = <w tokens first form>))"""
        self.assertEqual(self.counts(grammar, "p p", "p q", "q q", "q w", "w w", status=1),
                         ["1", "0", "1", "0", "1"])

    def test_every_format_of_lcgr_keeps_the_rules(self):
        self.file("g.ffddm", ROWS + "(defword b (w))" + respell("r", "a", "b"))
        for options in (["text"], ["json"], ["binary"], ["binary", "--expand-disjunctions"]):
            self.ffddmc("compile", "g.ffddm", "-o", "g", "--emit", *options)
            out, _ = self.run_program("ffddm-parse", "-g", "g", "--count", "a")
            self.assertEqual(out, "1: a\n")


class Filters(MappingTest):
    WORDS = """
    (deftype sign cat kind form)
    (defrule more (row -> word rest) (<row cat> = row <word cat> = word))
    (defword a (good) (<good> = [cat: word kind: good form: xa]))
    (defword (a b) (poor) (<poor> = [cat: word kind: poor form: ?spelling]))
    """
    PREFER = "(<C1 kind> = good <I1 kind> = poor)"

    def leaves(self, grammar, sentence, *arguments):
        out, _ = self.parse(grammar, "--format", "derivation", "--all-trees", *arguments, sentence)
        return sorted(" ".join(re.findall(r"\(\d+ (?!more)(\S+)", line))
                      for line in out.splitlines())

    def test_a_word_goes_only_where_the_context_is(self):
        grammar = self.WORDS + rule("f", "C1 I1", "I1@C1", self.PREFER, "words")
        self.assertEqual(self.leaves(grammar, "a b"), ["good poor"])
        self.assertEqual(self.leaves(grammar, "a b", "--solver", "cu"), ["good poor"])

    def test_the_context_may_lie_elsewhere(self):
        grammar = self.WORDS + rule("f", "C1 I1", "C1<I1", self.PREFER, "words")
        self.assertEqual(self.leaves(grammar, "b a a"), ["poor good good", "poor poor good"])

    def test_a_pattern_sees_a_value_that_no_rule_looks_at(self):
        self.assertEqual(self.leaves(self.WORDS + rule("f", "I1", kind="words", I1="x."), "a b"),
                         ["poor poor"])

    def test_of_two_rivals_the_first_stays(self):
        grammar = "(deftype sign cat) (defword a (one)) (defword a (two)) (defword a (three))"
        self.assertEqual(self.leaves(grammar + rule("f", "C1 I1", "I1@C1", kind="words"), "a"),
                         ["one"])

    def test_what_a_lexical_rule_has_made_stays_without_its_daughter(self):
        grammar = (self.WORDS + "(deflexrule mend (w -> d) (<d kind> = poor <w kind> = mended))"
                   + rule("f", "I1", "", "(<I1 kind> = poor)", "words"))
        self.assertEqual(self.leaves(grammar, "b"), ["mend poor"])

    def test_a_stem_that_lacks_its_affix_is_no_context(self):
        grammar = (self.WORDS + '(deflexrule s (w -> d) :suffix (("" "s")) (<w kind> = poor))'
                   + rule("f", "C1 I1", "I1@C1", self.PREFER, "words"))
        self.assertEqual(self.leaves(grammar, "as"), ["s good", "s poor"])

    def test_a_words_disjunction_is_heeded(self):
        grammar = """(deftype sign f g)
            (defword a (w) (or (<w f> = x <w g> = y) (<w f> = y <w g> = x)))"""
        for value, count in (("x", "1"), ("y", "0")):
            filtered = grammar + rule("f", "I1", "", f"(<I1 f> = x <I1 g> = {value})", "words")
            self.assertEqual(self.counts(filtered, "a", status=int(count == "0")), [count])

    def test_an_explanation_names_the_word(self):
        out, _ = self.parse(self.WORDS + rule("f", "I1", "", "(<I1 kind> = poor)", "words"),
                            "--explain", "a b", status=1)
        self.assertEqual(re.findall(r"(\w+): a lexical filter", out), ["b"])


class Limits(MappingTest):
    def test_rules_that_feed_each_other(self):
        self.assert_stops(ANY + respell("r", "a", "b") + respell("s", "b", "a", jump="r"), "a",
                          "made more than 1000 tokens; the last was '[rs]'")

    def test_a_rule_that_adds_ever_more(self):
        self.assert_stops(ANY + rule("r", "C1 O1", "O1@C1", C1="(a+)", O1="${C1:form:1}a"), "a",
                          "made more than 1000 tokens; the last was 'r'")

    def test_a_text_that_doubles(self):
        self.assert_stops(ANY + respell("r", "(a.*)", "${I1:form:1}" * 8), "a", "64 MB.*'r'")

    def test_a_token_that_runs_backwards(self):
        self.assert_stops(ANY + rule("r", "C1 C2 O1", "C1<O1<C2", C1="b", C2="a", O1="x"), "a b",
                          "ends before it begins")

    def test_a_disjunction_in_an_output(self):
        rules = rule("r", "I1 O1", "O1@I1", "(or (<O1 form> = x <O1 class> = y)"
                                            "    (<O1 form> = y <O1 class> = x))", I1="a")
        self.assert_stops(ANY + rules, "a", "'r' leaves a choice open")


class Errors(MappingTest):
    def assert_refused(self, rules, pattern, marked, grammar=ANY):
        """`marked` is what the line has from the error's column on."""
        text = f"{grammar}\n{rules}"
        _, err = self.parse(text, "a", status=2)
        found = re.match(rf"g.ffddm:(\d+):(\d+): error: .*{pattern}", err)
        self.assertTrue(found, err)
        self.assertTrue(text.split("\n")[int(found[1]) - 1][int(found[2]) - 1:].startswith(marked),
                        err)

    def test_positions(self):
        for position, pattern, marked in (
                ("O1@I2", "no item 'I2'", "I2"), ("O1 I1", "expected <", "I1"),
                ("O1@", "expected an item", '"'), ("O1@^", r"\^ and \$ are none", "@"),
                ("O1@I1, I1<<O1", "contradict", "O1"), ("I1<^, O1@I1", "contradict", "I1"),
                ("$<<I1, O1@I1", "contradict", "$"), ("I1<O1", "where O1 lies", "I1"),
                ("", "where O1 lies", '"')):
            with self.subTest(position):
                self.assert_refused(respell("r", "a", "b", position), pattern, marked)

    def test_patterns_and_texts(self):
        for old, new, pattern in (("a(", "b", "bad pattern"), ("a", "${I1:form:1}", "no group 1"),
                                  ("a", "${I1:class:0}", "no pattern at class"),
                                  ("a", "${I1}", "must begin a reference")):
            with self.subTest(pattern):
                self.assert_refused(respell("r", old, new), pattern, "")

    def test_items_and_names(self):
        for rules, pattern, marked in (
                (rule("r", "I1 X1"), "name of its own", "X1"),
                (rule("r", "O1", "^<O1<$"), "an input or a context", "mapping"),
                (rule("r", "I1 O1", "O1@I1", kind="words"), "has no output", "O1"),
                (rule("r", "I1", C1="a"), "no input or context 'C1'", "C1"),
                (rule("r", "I1", jump="s"), "no rule of this kind", "s)"),
                ("(defsetting mapping.tokens r I1)", "no macro 'mapping.r'", "r I1"),
                ("(defddmacro mapping.r (x)) (defsetting mapping.tokens r I1 I2)", "argument", "r"),
                ('(defsetting mapping.position "")', "must follow", "mapping"),
                ("(defsetting tokens.from class.form.frm)", "no feature 'frm'", "class"),
                ("(defsetting tokens.type tokn)", "no type 'tokn'", "tokn")):
            with self.subTest(pattern):
                self.assert_refused(rules, pattern, marked)

    def test_rules_need_tokens_with_features(self):
        self.assert_refused(rule("r", "I1"), "tokens.form", "mapping", grammar="(defword a (w))")
