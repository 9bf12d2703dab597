"""PATR-II as PC-PATR's manual defines it. Each result is checked again after `ffddmc import`."""

import json
import re

from programs import ProgramTest


def lexicon(*entries):
    """Each entry is a word, its category, and then its features."""
    fields = (entry.split(" ", 2) + [""] for entry in entries)
    return "".join(f"\\w {f[0]}\n\\c {f[1]}\n\\f {f[2]}\n\n" for f in fields)


def plain(value):
    """Atoms, dictionaries and sets of atoms, with each reference replaced by what it refers to."""
    tagged = {}

    def convert(part):
        if not isinstance(part, dict):
            return part
        if "ref" in part:
            return tagged[part["ref"]]
        if "tag" in part:
            return tagged.setdefault(part["tag"], convert(part["value"]))
        if "one_of" in part:
            return set(part["one_of"])
        return {name: convert(inner) for name, inner in part["features"].items()}

    return convert(value)


ABC = lexicon("a A", "b B", "c C")


class PatrTest(ProgramTest):
    def write(self, grammar, words):
        for old in self.folder.glob("g.*"):
            old.unlink()
        if words is not None:
            self.file("g.lex", words)
        return self.file("g.grm", grammar)

    def imported(self, grammar, words):
        return self.ffddmc("import", self.write(grammar, words))[0]

    def results(self, grammar, words, sentences, *options):
        """Standard output, which is the same for the imported grammar, and the warnings."""
        _, warnings = self.ffddmc("import", self.write(grammar, words), "-o", "g.ffddm")
        outputs = [
            self.start("ffddm-parse", "-g", name, *options).communicate(
                "\n".join(sentences).encode())[0].decode() for name in ("g.grm", "g.ffddm")]
        self.assertEqual(*outputs)
        return outputs[0], warnings

    def check(self, grammar, words, counts, warning=None):
        out, warnings = self.results(grammar, words, counts, "--count")
        self.assertEqual(out.splitlines(), [f"{n}: {sentence}" for sentence, n in counts.items()])
        if warning is None:
            self.assertEqual(warnings, "")
        else:
            self.assertRegex(warnings, warning)

    def trees(self, grammar, words, sentence):
        return sorted(self.results(grammar, words, [sentence], "--format", "brackets")[0]
                      .splitlines())

    def entries(self, definitions, words, word):
        """The structures that a word has."""
        out, _ = self.results(f"Rule S -> A / N / V\n{definitions}", words, [word],
                              "--format", "json")
        return [plain(tree["children"][0]["value"]) for tree in json.loads(out)["trees"]]

    def errors(self, grammar, words=ABC):
        _, err = self.ffddmc("check", self.write(grammar, words), status=2)
        return re.findall(r"^(g\.\w+:\d+:\d+): error: (.*)", err, re.MULTILINE)

    def check_error(self, grammar, place, words, entries=ABC):
        [(found, message)] = self.errors(grammar, entries)
        self.assertEqual(found, place, message)
        self.assertIn(words, message)


class Rules(PatrTest):
    def test_parentheses_are_optional_and_braces_group_alternatives(self):
        self.check("Rule S -> (A) {B / C (A B)}", ABC,
                   {"b": 1, "a b": 1, "c": 1, "a c a b": 1, "a": 0, "c a": 0, "b a b": 0})

    def test_an_alternative_is_as_long_as_possible(self):
        self.check("Rule S -> A B/C", ABC, {"a b": 1, "c": 1, "a c": 0})

    def test_a_constraint_applies_only_if_all_its_daughters_are_there(self):
        self.check("Rule S -> A (B) C  <A f> = <B f>  <B f> = <C f>",
                   lexicon("a A <f> = 1", "b B", "c C <f> = 2", "k C <f> = 1"),
                   {"a c": 1, "a b c": 0, "a b k": 1})

    def test_a_disjunct_about_an_absent_daughter_is_true(self):
        self.check("Rule S -> A (B): { <A f> = 2 / <B f> = 2 }",
                   lexicon("a A <f> = 1", "b B <f> = 1", "p B <f> = 2"),
                   {"a": 1, "a b": 0, "a p": 1})

    def test_each_expansion_is_a_rule_of_its_own(self):
        self.check("Rule S -> (A_1) (A_2) B", ABC, {"b": 1, "a b": 2, "a a b": 1})
        self.check("Rule S -> A B / A (B)", ABC, {"a": 1, "a b": 2}, "'S -> A B' in more than one")

    def test_disjunctions_nest_and_need_no_colon(self):
        self.check("Rule S -> A B { <A f> = 1 { <B f> = 1 / <B f> = 2 } / <A f> = 3 <B f> = 3 }",
                   lexicon(*(f"{c.lower()}{n} {c} <f> = {n}" for c in "AB" for n in "123")),
                   {"a1 b1": 1, "a1 b2": 1, "a1 b3": 0, "a3 b3": 1, "a3 b1": 0, "a2 b2": 0})

    def test_disjuncts_that_the_sentence_leaves_open_are_one_parse(self):
        grammar = "Rule S -> A: { <S f> = 1 / <S f> = 2 }  Let two be {[g: 1] [g: 2]}"
        self.check(grammar, lexicon("a A two"), {"a": 1})
        self.ffddmc("compile", "g.grm", "--expand-disjunctions", "-o", "all.lcgr")
        self.assertEqual(self.run_program("ffddm-parse", "-g", "all.lcgr", "--count", "a")[0],
                         "4: a\n")

    def test_values_in_rules_may_be_structures_and_disjunctions(self):
        self.check("Let pl be [n: pl]  Rule S -> A  <A agr> = [pl p: 3]  <A case> = {nom acc}",
                   lexicon("a A <case> = acc", "b A <case> = gen", "c A <agr n> = sg"),
                   {"a": 1, "b": 0, "c": 0})

    def test_labels_are_categories_without_their_indices(self):
        self.assertEqual(self.trees("Rule S_1 -> S A <S f> = x <S_1 f> = y  Rule S -> B", ABC,
                                    "b a"), ["(S (S (B b)) (A a))"])
        self.check("Rule S_1 -> S A <S f> = x <S_1 f> = y  Rule S -> B", ABC, {"b a a": 0},
                   "PC-PATR takes 'S' for this mother")

    def test_constraints_on_a_repeated_symbol_are_on_the_first(self):
        self.check("Rule S -> A A <A f> = 1", lexicon("a A <f> = 1", "b A <f> = 2"),
                   {"a b": 1, "b a": 0}, "g.grm:1:13: warning: 'A' is in this rule twice")

    def test_x_is_any_category_and_is_labelled_as_the_one_it_is(self):
        grammar = """Rule S -> A B
                     Rule X -> X_1 C X_2  <X cat> = <X_1 cat>  <X cat> = <X_2 cat>"""
        self.check(grammar, ABC, {"a c a b": 1, "a c b b": 0, "a b c b c b": 2, "a b c a b": 1})
        self.assertEqual(self.trees(grammar, ABC, "a c a b"), ["(S (A (A a) (C c) (A a)) (B b))"])

    def test_a_phrase_without_a_category_can_be_no_daughter_but_an_x(self):
        grammar = """Rule S -> A X  Rule S -> B A  Rule X -> <X cat> = <X gap>
                     Rule X_0 -> X_1 C X_2 <X_0 cat> = <X_1 cat> <X_0 cat> = <X_2 cat>"""
        self.check(grammar, ABC, {"a": 1, "b": 0, "b c": 0, "c": 0, "c a": 2})
        self.assertEqual(self.trees(grammar, ABC, "a c"),
                         ["(S (A (A a) (C c) (X)) (X))", "(S (A a) (C c))",
                          "(S (A a) (X (X) (C c) (X)))", "(S (S (A a) (X)) (C c) (X))"])

    def test_a_phrase_without_a_category_can_be_equated_with_one_that_has_it(self):
        self.check("Rule S -> A X <A> = <X>  Rule S -> A B  Rule X -> <X f> = 1",
                   lexicon("a A", "k A <f> = 2"), {"a": 1, "k": 0, "a a": 1})

    def test_a_category_may_come_from_any_feature_of_a_daughter(self):
        self.check("""Parameter Start symbol is S
                      Rule X -> X_1 X_2 <X cat> = <X_2 gives> <X_1 cat> = <X_2 takes>
                                        <X gives> = 0 <X takes> = 0""",
                   lexicon("a A <takes> = 0", "v V <takes> = A <gives> = S",
                           "p P <takes> = A <gives> = A"), {"a v": 1, "a p v": 1, "a p": 0})

    def test_a_rule_may_have_no_daughters(self):
        self.check("Rule S -> A G B <G f> = <A f>  Rule G -> <G f> = gap",
                   lexicon("a A", "c A <f> = full", "b B"), {"a b": 1, "c b": 0})

    def test_a_constraint_on_no_symbol_of_the_rule_is_left_out_with_a_warning(self):
        self.check("Rule S -> A_1 <A f> = 2", lexicon("a A <f> = 1"), {"a": 1},
                   "g.grm:1:15: warning: 'A' is no symbol of this rule")

    def test_a_default_in_a_rule_stops_no_parse(self):
        self.check("Rule S -> A <A f> = !2", lexicon("a A <f> = 1"), {"a": 1}, "default in a rule")


class Templates(PatrTest):
    def test_paths_and_brackets_say_the_same(self):
        expected = [{"cat": "A", "lex": "a", "agr": {"n": "pl", "p": "3"}, "reg": "-"}]
        for body in ("<agr n> = pl <agr p> = 3 <reg> = -", "[agr: [n: pl p: 3] reg: -]",
                     "irreg <agr> = [pl p:3]", "[irreg agr: [pl]] [agr:[p:3]]."):
            self.assertEqual(self.entries(f"Let pl be [n: pl] Let irreg be <reg> = -\n"
                                          f"Let it be {body}", lexicon("a A it"), "a"), expected)

    def test_every_way_to_write_a_disjunction_is_one_entry_with_both_values(self):
        for body in ("{[n:SG] [n:PL]}", "<n> = {SG PL}", "{[sg] [pl]}", "[n: {SG PL}]"):
            self.check(f"""Rule S -> A B <A n> = <B n>  Let sg be <n> = SG  Let pl be <n> = PL
                           Let sg/pl be {body}""",
                       lexicon("deer A sg/pl", "is B sg", "are B pl", "du B <n> = DU", "ran B"),
                       {"deer is": 1, "deer are": 1, "deer du": 0, "deer ran": 1})

    def test_references_and_paths_in_brackets_share_values(self):
        for body in ("[l: $1[] r: $1]", "[l: $1 r: $1]", "<l> = $1 <r> = $1.", "[l: r: <l>]"):
            self.assertEqual(
                self.entries(f"Let same be {body}", lexicon("a A same <l n> = 1"), "a"),
                [{"cat": "A", "lex": "a", "l": {"n": "1"}, "r": {"n": "1"}}])

    def test_the_template_of_a_category_holds_of_its_words_but_not_of_its_phrases(self):
        self.check("Rule S -> A <A f> = 2  Rule A -> B  Let A be <f> = 1", ABC, {"a": 0, "b": 1})

    def test_a_default_holds_unless_the_entry_overrides_it_and_then_holds_for_good(self):
        self.check("Rule S -> N V <N n> = <V n>  Let N be <n> = !SG  Let pl be [n: PL]",
                   lexicon("foot N", "feet N pl", "is V <n> = SG", "are V pl"),
                   {"foot is": 1, "foot are": 0, "feet is": 0, "feet are": 1})

    def test_defaults_give_way_to_structures_and_through_sharing_and_cancel_each_other(self):
        for features, expected in (("<f g> = 1", {"f": {"g": "1"}}), ("other", {}),
                                   ("<f> = <h> <h> = 2", {"f": "2", "h": "2"}),
                                   ("<f> = {2 3}", {"f": {"2", "3"}})):
            self.assertEqual(self.entries("Let A be <f> = !1  Let other be <f> = !2",
                                          lexicon(f"a A {features}"), "a"),
                             [{"cat": "A", "lex": "a"} | expected])

    def test_a_default_holds_in_just_the_disjuncts_that_leave_it_open(self):
        self.check("""Rule S -> A B <A n> = <B n> <A k> = <B k>
                      Let A be <n> = !SG  Let odd be {[n: PL k: nom] [k: gen]}""",
                   lexicon("a A odd", *(f"{n}{k} B <n> = {n} <k> = {k}"
                                        for n in ("SG", "PL") for k in ("nom", "gen"))),
                   {"a PLnom": 1, "a SGnom": 0, "a SGgen": 1, "a PLgen": 0})

    def test_features_override_the_category_field_and_may_give_several(self):
        self.assertEqual(self.trees("Rule S -> A / B / C  Let C be <cat> = !C\n"
                                    "Let either be {[cat: A] [cat: B]}",
                                    lexicon("w C either"), "w"), ["(S (A w))", "(S (B w))"])

    def test_independent_disjunctions_are_never_multiplied_out(self):
        body = " ".join(f"{{[f{i}: a g{i}: a] [f{i}: b g{i}: b]}}" for i in range(40))
        self.check(f"Rule S -> A B <A f7> = a <A g7> = <B g7>  Let A be <n> = !SG {body}",
                   lexicon("a A", "b B <g7> = a", "c B <g7> = b"), {"a b": 1, "a c": 0})


class LexicalRules(PatrTest):
    PASSIVE = """Let tr be [args: [this: obj next: subj] head: [form: past voice: active]]
                 Define Passive as <out args> = <in args next>  <out head voice> => passive
                                   <out head> = <in head>  <out none> = <in missing>.
                 Define Noun as <out cat> = N  <out head> = <in head>."""

    def test_a_rule_adds_an_entry_with_only_what_it_assigns(self):
        self.assertCountEqual(
            [(e["cat"], e["lex"], e["args"] == "subj", e["head"], "extra" in e) for e in
             self.entries(self.PASSIVE, lexicon("hit V Passive tr <extra> = 1"), "hit")],
            [("V", "hit", False, {"form": "past", "voice": "active"}, True),
             ("V", "hit", True, {"form": "past", "voice": "passive"}, False)])

    def test_a_later_rule_applies_to_the_results_of_an_earlier_one(self):
        found = self.entries(self.PASSIVE, lexicon("hit V tr Passive Noun"), "hit")
        self.assertCountEqual([(e["cat"], e["head"]["voice"]) for e in found],
                              [(c, v) for c in "VN" for v in ("active", "passive")])

    def test_a_result_that_the_word_already_has_is_not_added(self):
        self.check("Rule S -> A  Define Same as <out f> = <in f>", lexicon("a A <f> = 1 Same"),
                   {"a": 1})

    def test_sharing_and_disjunctions_survive_a_rule(self):
        self.check("""Rule S -> B C <B p> = <C p> <B q> = <C q>
                      Let two be {[l: 1] [l: 2]} <l> = <r>
                      Define Move as <out cat> = B <out p> = <in l> <out q> = <in r>""",
                   lexicon("a A two Move", *(f"c{p}{q} C <p> = {p} <q> = {q}"
                                             for p in "123" for q in "123")),
                   {"a c11": 1, "a c22": 1, "a c12": 0, "a c33": 0})


class Files(PatrTest):
    def test_parameters_name_the_start_and_the_features_wherever_they_stand(self):
        self.check("""Rule T -> A  Rule S -> A B <A Lex> = a <A Gloss> = <B Root> <B Categ> = B
                      Parameter: Start symbol is S.  Parameter Category feature is Categ
                      PARAMETER lexical FEATURE is Lex  Parameter Gloss feature is Gloss
                      Parameter RootGloss feature is Root  Parameter Restrictor is <cat> <a b>""",
                   "\\w a\n\\c A\n\\g one\n\\w z\n\\c A\n\\w b\n\\c B\n\\r one\n"
                   "\\w p\n\\c B\n\\r two", {"a": 0, "a b": 1, "z b": 0, "a p": 0})

    def test_attribute_order_is_the_order_of_the_features(self):
        self.assertIn("(deftype sign z lex a cat)", self.imported(
            "Rule S -> A <A a> = <A z>  Parameter Attribute order is z lex.", ABC))

    def test_keywords_have_any_case_and_are_names_where_only_a_name_can_stand(self):
        self.check("""\\rule Word = E <E rule> = end <Word comment> = [word: let].
                      \\co a remark, with a > and a rule
                      that goes on for a word or two
                      RULE E->A <E rule> = <A rule>  let or be <rule> = end.  End.""",
                   lexicon("a A or", "b A <rule> = define"), {"a": 1, "b": 0})

    def test_what_follows_end_is_not_read(self):
        self.check("Rule S -> A\nEnd\nRule S -> B (", ABC, {"a": 1, "b": 0}, "g.grm:2:1: warning")

    def test_the_comment_character_is_a_semicolon_or_a_bar(self):
        for mark in ";|":
            self.check(f"{mark} Rule S -> B\nRule S -> A {mark} B\n <A f> = 1{mark}x",
                       f"\\w a {mark} b\n\\c A\n\\f <f> = 1 {mark} <f> = 2", {"a": 1})

    def test_fields_may_hold_spaces_signs_and_several_lines(self):
        words = "\\w Dr.  No\n\\g a\n title\n\\c A\n\\f <s> = f(x):y.\n <t> = .\n\\w e\n\\c A\n\\g"
        self.assertEqual(self.entries("", words, "Dr. No"),
                         [{"cat": "A", "lex": "Dr. No", "gloss": "a title", "s": "f(x):y.",
                           "t": "."}])
        self.assertEqual(self.entries("", words, "e"), [{"cat": "A", "lex": "e", "gloss": "e"}])

    def test_each_record_is_an_entry_even_if_it_repeats_another(self):
        self.check("Rule S -> A", lexicon("a A", "a A"), {"a": 2})

    def test_what_a_lexicon_holds_in_vain_is_warned_of(self):
        for words, warning in (("\\w b\n", "g.lex:13:4: .* no category"),
                               ("\\w\n\\c A", "g.lex:13:1: .* no word"),
                               ("\\note x", r"g.lex:13:1: .*\\note fields"),
                               ("\\f <f> = 1", r"g.lex:11:1: .* another \\f field"),
                               (lexicon("d B plurl"), "g.lex:15:4: .* did you mean 'plural'")):
            self.check("Rule S -> A  Let plural be <n> = 2", ABC + words, {"a": 1, "b": 0}, warning)

    def test_what_clashes_in_an_entry_is_skipped_and_the_rest_holds(self):
        self.check("Rule S -> A <A n> = 2 <A m> = 2  Let plural be <n> = 2  Let one be <n> = 1",
                   lexicon("a A plural one", "b A one plural", "c A plural one <m> = 1"),
                   {"a": 1, "b": 0, "c": 0}, r"g.lex:3:\d+: .*'one' clashes")

    def test_a_title_may_take_two_lines_and_a_value_may_be_a_template(self):
        self.check("Let sg be <num> = sg  Let third be <agr> = sg\n"
                   "Rule {one\n and two} S -> A <A agr num> = pl",
                   lexicon("a A third", "b A"), {"a": 0, "b": 1})

    def test_the_other_files_of_a_project_are_told_from_a_grammar(self):
        for name, text, words in (("g.tak", "load grammar g.grm\n", "take file"),
                                  ("g.ana", "\\a < N a >\n\\w a\n", "--input")):
            self.assertIn(words, self.ffddmc("check", self.file(name, text), status=2)[1])

    def test_the_comments_of_a_file_of_sentences_are_no_sentences(self):
        out, _ = self.run_program("ffddm-parse", "-g", self.write("Rule S -> A", ABC), "--count",
                                  "--input", self.file("g.sen", "; the first\na ; good\n\na\n"))
        self.assertEqual(out, "1: a\n1: a\n")

    def test_word_entries_are_the_lexicon_only_if_there_is_no_other(self):
        grammar = """Rule S -> A <A f> = 1  Let A be <f> = !1  Let Noun be <cat> = A.
                     Lexicon root.  Word x: Noun.  Word y: <cat> = A <f> = 2  Word end: Noun"""
        self.check(grammar, None, {"x": 1, "y": 0, "end": 1})
        self.check(grammar, ABC, {"x": 0, "a": 1}, "Word entries in the grammar are left out")

    def test_the_two_files_are_named_in_any_order_or_found_in_any_case(self):
        self.file("one.GRM", "Rule S -> A")
        self.file("ONE.Lex", lexicon("a A"))
        self.file("other.lex", lexicon("b A"))
        for files, word in ((["one.GRM"], "a"), (["ONE.Lex"], "a"),
                            (["one.GRM", "other.lex"], "b"), (["other.lex", "one.GRM"], "b")):
            out, _ = self.run_program("ffddm-parse", *(f"-g{name}" for name in files), "--count",
                                      "a", "b", status=1)
            self.assertEqual(out, f"{int(word == 'a')}: a\n{int(word == 'b')}: b\n")
        self.assertIn("name its grammar", self.ffddmc("check", "other.lex", status=2)[1])


class Imports(PatrTest):
    def test_names_comments_templates_and_disjunctions_are_kept(self):
        text = self.imported("; Clauses\nRule {simple clause} S -> A\nLet sg/pl be <n> = {SG PL}",
                             lexicon("a A sg/pl"))
        for part in ("; Imported from g.grm and g.lex.",
                     "; Clauses\n(defrule simple-clause (S -> A)",
                     "(defddmacro sg/pl (x) (<x n> = {SG PL}))", "(sg/pl <A>)"):
            self.assertIn(part, text)

    def test_only_structures_that_can_meet_or_are_alike_have_one_type(self):
        text = self.imported("Rule S -> A B <A head agr> = <B agr>",
                             lexicon("a A <head agr n> = 1 <head form> = x", "b B <agr p> = 3"))
        self.assertEqual(re.findall(r"\(deftype (.*)\)", text),
                         ["sign cat agr form head lex", "agr n p"])

    def test_a_feature_of_two_types_leaves_no_disjunction_of_them(self):
        wide = " ".join(f"<wide f{i}> = 1" for i in range(20))
        grammar, words = "Rule S -> A <S up> = <A>", lexicon(f"a A <small f0> = 2 {wide}")
        self.assertIn("(deftype small f0)", self.imported(grammar, words))
        self.assertNotIn(") :-", self.ffddmc("compile", "g.grm")[0])

    def test_names_that_ffddm_cannot_spell_are_respelt_apart(self):
        self.check('Rule S -> A <A wh?> = "x" <A wh_> = _',
                   lexicon('a A <wh?> = "x" <wh_> = _', "b A <wh?> = x", "c A <wh_> = y"),
                   {"a": 1, "b": 0, "c": 0})


class Errors(PatrTest):
    def test_each_mistake_is_one_error_at_its_place(self):
        for line, column, words in (
                ("Rule S A", 8, "'->'"), ("Rule S -> (A B", 11, "'(' is never closed"),
                ("Rule S -> A <A f> x", 19, "'='"), ("Rule S -> A <A f = x", 18, "'>'"),
                ("Rule {title S -> A", 6, "never closed"), ("Let t be [f: x", 10, "never closed"),
                ("Let t <f> = x", 7, "'be'"), ("Let t be u", 10, "undefined template 'u'"),
                ("Let t be t", 10, "before its definition"), ("Let t be {a [f: b]}", 11, "[a]"),
                ("Let t be [] Let t be []", 17, "defined twice"),
                ("Define d as <in f> = x", 13, "'out'"), ("Rul S -> A", 1, "did you mean 'Rule'"),
                ("Parameter Start symbol is Z", 27, "start symbol 'Z'"),
                ("Parameter Colour is red", 1, "unknown parameter"),
                ("Rule X -> A <X cat> = !B", 13, "default"),
                ("Rule S -> A <A> == ok", 20, "no Constraint"),
                ("Rule S -> A <A> == [f: a] & [g: b] / [h: c]", 36, "parentheses"),
                ("Rule S -> A {<A f> <= x / <A g> = y}", 20, "outside all braces"),
                ("Let t be <f> <= x", 14, "only stand in a rule"),
                ("Rule S -> A <A f> <= [g: x]", 22, "right side of <=")):
            with self.subTest(line):
                self.check_error(f"Rule S -> B.\n{line}\nRule S -> C", f"g.grm:2:{column}", words)

    def test_mistakes_in_the_lexicon_are_located_there(self):
        self.check_error("Rule S -> A", "g.lex:3:8", "'='", lexicon("a A <f> x"))
        self.check_error("Rule S -> A", "g.lex:3:2", "start of a line", "\\w a\n\\c A\n \\w b")
        self.check_error("Rule S -> A", "g.lex:1:1", "no entries", "\\lx a\n\\ps A")

    def test_what_is_too_deep_or_too_large_is_an_error(self):
        doubling = "".join(f"Let t{i + 1} be [l: [t{i}] r: [t{i}]]\n" for i in range(40))
        for grammar, words in (("Rule S -> " + "(" * 200_000, "nested more than"),
                               ("Rule S -> A <A" + " f" * 100_000 + "> = x", "at most 200"),
                               ("Rule S -> " + "(A) " * 40, "more than 16384 rules"),
                               (f"Rule S -> A Let t0 be [f: !x]\n{doubling}Let A be t40", "large")):
            [(_, message)] = self.errors(grammar)
            self.assertIn(words, message)
