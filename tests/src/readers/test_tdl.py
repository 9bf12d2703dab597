"""TDL as DELPH-IN's TdlRFC defines it, loaded by ACE's configuration."""

from mrs import assert_same_mrss
from tdl import BASE, ENGLISH, ENGLISH_SUITE, SAME, TOP, TdlTest, entries

# The body of a unary rule that cannot apply to its own result.
MARK = "sign & [ F b, ARGS < [ F a ] > ]."


class Syntax(TdlTest):
    def assert_unify(self, good, bad, settings="", **files):
        """Each is a list of pairs of values."""
        pairs = good + bad
        self.write(settings, lexicon=entries(**{
            f"{side}{number}": value for number, pair in enumerate(pairs)
            for side, value in zip("lr", pair)}), **files)
        self.assert_counts({f"l{number} r{number}": int(number < len(good))
                            for number in range(len(pairs))})

    def test_lists(self):
        self.assert_unify(
            [("< >", "null"), ("< a, b >", "[ FIRST a, REST [ FIRST b, REST null ] ]"),
             ("< a, ... >", "< a >"), ("< a, ... >", "< a, b, c >"), ("< ... >", "< >"),
             ("< ... >", "< a >"), ("< a . < b > >", "< a, b >"), ("< a, b . list >", "< a, b >"),
             ("< #x, #x >", "< a, a >"), ("< #t & null . #t >", "< < > >")],
            [("< >", "cons"), ("< a >", "< a, b >"), ("< a, b >", "< b, a >"), ("< ... >", "a"),
             ("< a, ... >", "< >"), ("< a . null >", "< a, b >"), ("< #x, #x >", "< a, b >")])

    def test_difference_lists(self):
        self.assert_unify(
            [("<! !>", "[ LIST < a >, LAST < a > ]"), ("<! a !>", "[ LIST < a, b >, LAST < b > ]"),
             ("<! a, b !>", "<! a, b !>")],
            [("<! !>", "[ LIST < a >, LAST < b > ]"), ("<! a !>", "[ LIST < a, b >, LAST < > ]"),
             ("<! a !>", "< a >"), ("<! a !>", "<! a, b !>")])

    def test_the_configuration_names_the_types_of_lists(self):
        base = BASE.replace("diff-list", "*dl*").replace("list", "*list*")
        self.assert_unify(
            [("< >", "*null*"), ("< a >", "*cons*"), ("< ... >", "*null*"), ("<! !>", "*dl*")],
            [("< >", "*cons*")],
            "list-type := *list*. cons-type := *cons*. null-type := *null*. "
            "diff-list-type := *dl*.",
            base=base.replace("cons", "*cons*").replace("null", "*null*"))

    def test_strings_and_symbols(self):
        self.assert_unify(
            [('"x"', '"x"'), ('"x"', "string"), ('""', "*top*"), (r'"\x"', '"x"'), ("'x", '"x"'),
             (r'"; \" #|"', r'"; \" #|"')],
            [('"x"', '"y"'), ('"x"', '"X"'), ('"a"', "a"), ('""', '" "'), ("'x", "'y"),
             ('"x"', "name"), ("\"'x'\"", '"x"')], types="name := string.")

    def test_paths_and_conjunctions(self):
        self.assert_unify(
            [("[ REST.FIRST a ]", "< b, a >"), ("[ FIRST a ] & [ REST < > ]", "< a >"),
             ("[ ]", "a"), ("[ REST.FIRST a, REST.REST < > ]", "< b, a >")],
            [("[ REST . FIRST a ]", "< a, b >"), ("[ FIRST a ] & [ REST < > ]", "< a, b >")])

    def test_addenda_add_parents_and_features_and_have_their_own_tags(self):
        self.assert_unify(
            [("t", "a"), ("[ P b ]", "[ S c ]")],
            [("t", "b"), ("[ P b ]", "[ Q c ]"), ("[ R b ]", "[ S c ]")],
            types='t := *top* & [ P #x, Q #x ]. t :+ a. t :+ [ R #x, S #x ]. t :+ """More.""".')

    def test_docstrings_comments_and_the_old_sign(self):
        self.assert_unify([("t", "[ P.FIRST a ]"), ("u", "a")], [("t", "b"), ("t", "c")], types='''
            ; t := b.
            #| t := b. #| within |# t := c. |#
            t := """One. "Two" ; three""" a & """x := y.
            """ [ P #| here |# . FIRST ; and here
                  a ] """Last \\""" one.""".
            u :< a.''')

    def test_names_have_no_letter_case(self):
        self.assert_unify([("MIXED", "[ pq A ]"), ("ÉTÉ", "été"), ("< #X, #x >", "< a, A >")],
                          [("mixed", "b"), ("< #X, #x >", "< a, b >")],
                          types="Mixed := *TOP* & [ PQ a ]. Été := a.")

    def test_names_may_have_signs(self):
        self.assert_unify([("+", "+-or-*"), ("3sg+x", "[ --P? - ]")], [("+", "-")],
                          types="+-or-* := *top*. + := +-or-*. - := +-or-*. 3sg+x := a & [--P? -].")

    def test_missing_meets_are_added_and_have_both_constraints(self):
        self.assert_unify(
            [("t", "u"), ("t & u", "v"), ("t & u", "w"), ("t & [ P a ]", "u")],
            [("v", "w"), ("t & u", "x"), ("t & [ P b ]", "u & [ Q a ]"), ("t & u", "[ Q b ]")],
            types="""s := *top* & [ P *top*, Q *top* ]. t := s & [ P #x, Q #x ]. u := s & [ P a ].
                     v := t & u. w := t & u. x := t.""")

    def test_a_meet_brings_its_own_constraint(self):
        self.assert_unify([("t & [ P a ]", "u")], [("t & [ P b ]", "u")],
                          types="t := *top* & [ P *top* ]. u := *top*. v := t & u & [ P a ].")

    def test_a_feature_implies_its_type_and_its_value(self):
        self.assert_unify([("[ Q a ]", "s"), ("[ Q *top* ]", "[ P a ]")],
                          [("[ Q a ]", "u"), ("[ Q a ]", "[ P b ]"), ("[ Q #x, R #x ]", "[ R b ]")],
                          types="""s := *top* & [ P *top*, R *top* ]. t := s & [ P a, Q a ].
                                   u := s.""")

    def test_a_cyclic_result_is_a_failure(self):
        self.assert_unify([("< #x, #x >", "< #y, #y >")], [("< #x, #x >", "< #y, < #y > >")])

    def test_the_later_definition_wins(self):
        self.write(types="t := a.\nt := b.", lexicon=entries(t="t", x="a", y="b"))
        self.assert_counts({"t x": 0, "t y": 1})
        self.assert_warning("types.tdl:2", "'t' is defined again")
        self.write(lexicon=entries(w="a", y="b") + entries(w="b"))
        self.assert_counts({"w y": 1, "w w": 1})

    def test_a_coding_line(self):
        for coding, word in (("iso-8859-7", "λόγος"), ("euc-jp", "犬"), ("koi8-r", "дом")):
            with self.subTest(coding):
                self.write(lexicon=f";;; -*- Mode: tdl; Coding: {coding}; -*-\n"
                                   f'w := sign & [ STEM < "{word}" > ].'.encode(coding))
                self.assert_counts({f"{word} {word}": 1})

    def test_a_setting_may_be_included_and_then_overridden(self):
        self.write(roots="root := sign & [ F b ]. other := sign & [ F c ].",
                   rules="r := sign & [ F c, ARGS < sign, sign > ].")
        self.file("outer.tdl", ':include "config".')
        self.assert_counts({"w w": 0}, grammar="outer.tdl")
        self.file("outer.tdl", ':include "config". parsing-roots := other.')
        self.assert_counts({"w w": 1}, grammar="outer.tdl")

    def test_an_include_is_found_from_its_file_and_keeps_the_environment(self):
        (self.folder / "more").mkdir()
        self.write(lexicon=':include "more/first.tdl".')
        self.file("more/first.tdl", ':include "second". :begin :type. t := a. :end :type.\n'
                  + entries(x="t"))
        self.file("more/second.tdl", entries(y="a", z="b"))
        self.assert_counts({"x y": 1, "x z": 0})


class Parsing(TdlTest):
    def test_a_bare_lexeme_is_no_reading(self):
        self.write()
        self.assert_counts({"w": 0, "w w": 1})
        self.write(inflection=f"mark := {MARK}")
        self.assert_counts({"w": 1})

    def test_only_a_lexical_rule_without_an_affix_takes_a_phrase(self):
        pair = "pair := sign & [ F a, ARGS < [ F c ], [ F c ] > ]."
        common = dict(lexicon=entries(w="c"), roots="root := sign & [ F b ].")
        self.write(rules=pair, inflection=f"mark := %suffix (* s) {MARK}", **common)
        self.assert_counts({"w ws": 0})
        self.write(rules=pair, inflection=f"mark := {MARK}", **common)
        self.assert_counts({"w w": 1})

    def test_a_tree_that_fits_several_roots_counts_once(self):
        self.write("parsing-roots := one two three.", lexicon=entries(x="a", y="b", z="c"),
                   rules="same := sign & [ F #f, ARGS < [ F #f ], [ F #f ] > ].",
                   roots="one := sign & [ F a ]. two := sign & [ F a, G a ]. "
                         "three := sign & [ F b ]. other := sign & [ F c ].")
        self.assert_counts({"x x": 1, "y y": 1, "z z": 0})
        self.assert_counts({"x x": 0, "z z": 1}, "--start", "other")

    def test_nothing_above_a_rule_sees_its_deleted_daughters(self):
        for settings, count in (("", 0), ("deleted-daughters := ARGS.", 1)):
            self.write(settings, roots="root := sign & [ ARGS.FIRST.F b ].")
            self.assert_counts({"w w": count})

    def test_an_entry_has_several_words_or_inherits_its_spelling(self):
        self.write("orth-path := G.", types='t := sign & [ G < "x" > ].',
                   lexicon='one := t. two := sign & [ G < "Ad", "hoc" > ].')
        self.assert_counts({"x ad hoc": 1, "X AD HOC": 1, "x ad": 0, "one x": 0})

    def inflect(self, affix, stems, counts):
        self.write(lexicon=entries(**dict.fromkeys(stems.split(), "a")),
                   inflection=f"""%(letter-set (!c bdt)) %(letter-set (!v ae))
                                  %(wild-card (?v ae))\nrule := {affix}\n{MARK}""")
        self.assert_counts(counts)

    def test_suffixes_and_prefixes(self):
        self.inflect("%suffix (* s)", "cat", {"cats": 1, "CATS": 1, "cat": 0, "scat": 0})
        self.inflect("%prefix (* un) (p imp)", "do pure", {"undo": 1, "impure": 1, "imdo": 0})
        self.inflect(r"%suffix (* \!) (t \)\*)", "cat", {"cat!": 1, "ca)*": 1, "cat)*": 0})

    def test_a_letter_set_stands_for_the_same_letter(self):
        self.inflect("%suffix (!v!c !v!c!cing)", "bat bed bit",
                     {"batting": 1, "bedding": 1, "batding": 0, "bitting": 0, "betting": 0})

    def test_a_wild_card_stands_for_any_of_its_letters(self):
        self.inflect("%suffix (* ?v?v)", "t", {"taa": 1, "tae": 1, "tai": 0, "ta": 0})

    def test_the_most_affixes(self):
        self.write("ortho-max-rules := 2.",
                   inflection="again := %suffix (* s) sign & [ ARGS < sign > ].")
        self.assert_counts({"ws": 1, "wss": 1, "wsss": 0})

    def test_irregular_forms(self):
        self.write('irregular-forms := "irregs.tab". irregular-form-rule-suffix := _rule.',
                   lexicon=entries(go="a", walk="a"),
                   inflection=f"past_rule := %suffix (* ed) {MARK}")
        self.file("irregs.tab", '"\n; A comment.\nWent PAST go\n"\n')
        self.assert_counts({"went": 1, "walked": 1, "wented": 0})


class Entries(TdlTest):
    def test_an_entry_may_have_the_name_of_a_root_or_a_rule(self):
        self.write(lexicon=entries(root="a", same="a", w="b"))
        self.assertEqual(self.diagnostics(0), [])
        self.assert_counts({"root same": 1, "root w": 0})

    def test_the_last_of_several_words_has_its_irregular_form(self):
        self.file("irregs.tab", "mice PLURAL mouse\n")
        self.write('irregular-forms := "irregs.tab".',
                   lexicon='m := sign & [ STEM < "field", "mouse" >, F a ].',
                   inflection=f"plural := %suffix (* s) {MARK}")
        self.assert_counts({"field mice": 1, "field mouses": 0})

    def test_a_lexical_rule_need_not_end_its_list_of_daughters(self):
        self.write(inflection="plural := %suffix (* s) sign & [ F b, ARGS.FIRST.F a ].")
        self.assert_counts({"ws": 1, "wss": 0})


class Slips(TdlTest):
    def test_a_tag_that_is_used_once(self):
        self.write(rules=SAME.replace("[ F #f ] >", "[ F #f, G #g ] >"))
        self.assert_warning("rules.tdl:1", "'#g' is used only once")

    def test_a_pattern(self):
        self.write(lexicon=entries(v="^a.*$", w="^b$"))
        self.assert_warning("lexicon.tdl:1", "plain strings")

    def test_a_feature_in_the_configuration(self):
        for setting in ("label-path := LNAM.", "icons-left := IARG."):
            with self.subTest(setting):
                self.write_english(setting)
                self.assert_warning(r"config.tdl:\d+", f"no feature '{setting.split()[2][:-1]}'")

    def test_a_name_in_the_mapping(self):
        for right, wrong in (("present", "presnt"), ("TENSE :", "TENS :")):
            with self.subTest(wrong):
                self.write_english()
                self.file("semi.vpm", (self.folder / "semi.vpm").read_text().replace(right, wrong))
                self.assert_warning(r"semi.vpm:\d+", f"did you mean '{right.split()[0]}'")


class Faults(TdlTest):
    def test_types(self):
        for types, line, pattern in (
                ("s := a.\nt := t & a.", 2, "cycle of types"),
                ("s := a.\nt := u. u := v. v := t.", 2, "cycle of types"),
                ("s := a.\nt := a &\n [ P strng ].", 3, "undefined type 'strng'.*'string'"),
                ("s := a.\nt :+ a.", 2, "never defined"),
                ("s := a.\nt := sign &\n [ F.FRIST a ].", 3, "feature 'FRIST'.*'FIRST'"),
                ("s := a & [ P a ].\nt := b & [ P a ].", "[12]", "'P' is introduced by both"),
                ("s := a.\nt := sign & [ F a & b ].", 2, "'b' and 'a'"),
                ("s := sign & [ F a ].\nt := s & [ F b ].", 2, "'t' is ill-formed.*'a'"),
                ("s := sign & [ F a ]. u := sign & [ F b ].\nt := s & u.", 2, "'t' is ill-formed"),
                ("s := a.\nt := a & [ P t ].", 2, "infinite"),
                ("s := a.\nt := a & [ P u ]. u := t.", 2, "infinite"),
                ("s := a.\nt := a & [ P < a ].\nu := a.", 2, "expected"),
                ("s := a.\nt := a & [ P a.\nu := a.", 2, ""),
                ("s := a.\nt := a & [ P < ..., a > ].", 2, "nothing can follow"),
                ("s := a.\n#| t := a.", 2, "never closed"),
                ('s := a.\n:include "absent".', 2, "cannot include"),
                ('s := a.\n:include "types".', 2, "never end"),
                ("s := a.\n:begin :type.", 2, "no :end"),
                ("s := a.\n:end :type.", 2, "no :begin")):
            with self.subTest(types):
                self.write(types=types)
                self.assert_error(f"types.tdl:{line}", pattern)

    def test_instances(self):
        for file, text, pattern in (
                ("lexicon", entries(x="d"), "undefined type 'd'"),
                ("lexicon", entries(x="[ H a ]"), "feature 'H'"),
                ("lexicon", entries(x='"p" & "q"'), "'q'.*'p'"),
                ("lexicon", entries(x="a & [ FIRST a ]"), "'FIRST' belongs to 'cons'"),
                ("lexicon", 'x := t & [ STEM < "x" >, F b ].', "'x' is ill-formed.*'a'"),
                ("lexicon", entries(x="#x & < #x >"), "'x' is ill-formed"),
                ("rules", "r := t & [ F b, ARGS < sign, sign > ].", ""),
                ("rules", "r := sign & [ ARGS < sign, ... > ].", "with an end"),
                ("inflection", "r := sign & [ ARGS < sign, sign > ].", "one daughter"),
                ("inflection", f"r := %suffix (!x !xs) {MARK}", "'!x', which is not defined"),
                ("inflection", f"r := %suffix (s) {MARK}", "expected"),
                ("roots", "root := t & [ F b ].", "'root' is ill-formed")):
            with self.subTest(text):
                self.write(types="t := sign & [ F a ].", **{file: f"; A comment.\n{text}"})
                self.assert_error(f"{file}.tdl:2", pattern)

    def test_the_configuration(self):
        for settings, pattern in (("parsing-roots := rot.", "no root 'rot'.*'root'"),
                                  ('grammar-top := "absent.tdl".', "cannot include"),
                                  ("ortho-max-rules := many.", "whole number"),
                                  ("orth-path := STEM label-path := F.", "full stop")):
            with self.subTest(settings):
                self.write(settings)
                self.assert_error("config.tdl:2", pattern)

    def test_another_file_is_not_taken_for_the_configuration(self):
        self.write()
        self.assert_error("top.tdl:1", "ace/config.tdl", grammar="top.tdl")

    def test_ignored_settings_get_one_warning(self):
        self.write("generation-roots := root.\nquickcheck-code := qc.tdl.")
        self.assert_warning("config.tdl:2", "generation-roots.*quickcheck-code")

    def test_a_missing_optional_file_gets_one_warning(self):
        for setting in ("irregular-forms", "preprocessor", "parse-node-labels"):
            with self.subTest(setting):
                self.write(f'{setting} := "absent".')
                self.assert_warning("config.tdl:2", "no file 'absent'")

    def test_instances_of_another_status_get_one_warning(self):
        self.write(top=TOP + ":begin :instance :status post-generation-mapping-rule.\n"
                   f"{SAME} :end :instance.")
        self.assert_warning("top.tdl:6", "ignored")
        self.assert_counts({"w w": 1})

    def test_a_sound_grammar_gets_no_warning(self):
        self.assertEqual(self.ffddmc("check", ENGLISH)[1], "")


class Forms(TdlTest):
    def test_each_has_the_same_counts_and_meanings(self):
        sentences = ("--format", "mrs", "Kim prefers the mice in NYC!", "I chased her")
        meanings = self.output(*sentences, grammar=ENGLISH).splitlines()
        self.assertEqual(len(meanings), 3)
        self.ffddmc("test", ENGLISH, ENGLISH_SUITE)
        for name, command in (("g.ffddm", ["import"]), ("text.lcgr", ["compile", "--emit", "text"]),
                              ("g.json", ["compile", "--emit", "json"]),
                              ("g.lcgrb", ["compile", "--emit", "binary"]),
                              ("raw.lcgr", ["compile", "--no-reduce"])):
            with self.subTest(name):
                self.ffddmc(*command, ENGLISH, "-o", name)
                self.ffddmc("test", name, ENGLISH_SUITE)
                assert_same_mrss(self, self.output(*sentences, grammar=name).splitlines(), meanings)
