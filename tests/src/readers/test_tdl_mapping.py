"""Token mapping, generic entries and lexical filters in TDL."""

import re

from tdl import BASE, TOP, TdlTest

TYPES = """
token := *top* & [ +FORM string, +CLASS class, +FROM string, +TO string, +ID diff-list,
                   +TAGS list, +ODDS list ].
class := *top*. unset := class. native := class. generic := class.
natives := list. native-cons := natives & cons & [ FIRST.+CLASS native, REST natives ].
native-null := natives & null.
relation := *top* & [ PRED string, CARG string, CFROM string, CTO string ].
tokens := *top* & [ +LIST list, +LAST token ].
semarg := *top*. meaning := *top* & [ RELS diff-list, HCONS diff-list ].
meant := sign & [ CONT meaning ].
word := meant & [ CONT.RELS <! #key !>, KEY #key & [ CFROM #from, CTO #to ],
                  TOKENS [ +LIST.FIRST.+FROM #from, +LAST.+TO #to ] ].
listed := word & [ TOKENS.+LIST natives ].
mapping := *top* & [ +CONTEXT list, +INPUT list, +OUTPUT list, +POSITION string, +JUMP string ].
one-one := mapping & [ +INPUT < [ +FROM #from, +TO #to, +TAGS #tags ] >,
                       +OUTPUT < [ +FROM #from, +TO #to, +TAGS #tags ] >, +POSITION "O1@I1" ].
capitals := one-one & [ +INPUT < [ +FORM ^([A-Z]+)$ ] > ].
"""
LEXICON = """
dog := listed & [ STEM < "dog" >, KEY.PRED "_dog" ].
hot-dog := listed & [ STEM < "hot", "dog" >, KEY.PRED "_hot+dog" ].
ran := listed & [ STEM < "ran" >, KEY.PRED "_run" ].
"""
PAIR = """pair := meant & [ CONT.RELS [ LIST #first, LAST #last ],
  ARGS < word & [ CONT.RELS [ LIST #first, LAST #middle ] ],
         word & [ CONT.RELS [ LIST #middle, LAST #last ] ] > ]."""
SETTINGS = """semantics-path := CONT. deleted-daughters := ARGS.
token-mapping := enabled. token-type := token. token-form-path := +FORM. token-id-path := +ID.
token-from-path := +FROM. token-to-path := +TO. token-postags-path := +TAGS.
token-posprobs-path := +ODDS. lexicon-tokens-path := TOKENS +LIST.
lexicon-last-token-path := TOKENS +LAST.
"""
# Each token is a native one, and a generic one too if it has a tag.
CLASSES = """
tagged := mapping &
  [ +CONTEXT < [ +FORM #form, +FROM #from, +TO #to, +TAGS #tags & cons, +CLASS unset ] >,
    +OUTPUT < [ +FORM #form, +FROM #from, +TO #to, +TAGS #tags, +CLASS generic ] >,
    +POSITION "O1@C1" ].
plain := one-one & [ +INPUT < [ +FORM #form, +CLASS unset ] >,
                     +OUTPUT < [ +FORM #form, +CLASS native ] > ].
"""
NOUN = """noun := word & [ F b, KEY [ PRED "_noun", CARG #form ],
                  TOKENS.+LIST < [ +CLASS generic, +TAGS < "NN" >, +FORM #form ] > ]."""
PREFER = """prefer := mapping & [ +CONTEXT < [ TOKENS.+LIST natives ] >,
  +INPUT < [ TOKENS.+LIST.FIRST.+CLASS generic ] >, +POSITION "I1@C1" ]."""
STATUSES = dict(mapping="token-mapping-rule", generics="generic-lex-entry",
                filters="lexical-filtering-rule")


def yy(text):
    """For words such as `dog/NN`."""
    return " ".join(
        f'({at}, {at}, {at + 1}, 1, "{form}", 0, "null"'
        + (f', "{tag}" 1.0)' if tag else ")")
        for at, (form, _, tag) in enumerate(word.partition("/") for word in text.split()))


class MappedTest(TdlTest):
    def write_mapped(self, settings=SETTINGS, **files):
        for name in STATUSES:
            self.file(f"{name}.tdl", files.get(name, ""))
        self.write(settings, base=BASE + TYPES, lexicon=LEXICON, rules=PAIR, top=TOP + "".join(
            f':begin :instance :status {status}. :include "{name}". :end :instance.\n'
            for name, status in STATUSES.items()))

    def meanings(self, *arguments, **options):
        """For each parse: its predicates, their characters and their constants."""
        lines = self.output("--format", "mrs", "--all-trees", *arguments, **options).splitlines()
        return sorted(" ".join(map("".join, re.findall(r'"(_\S+)"(<\S+>)|CARG: "(\S+)"', line)))
                      .replace(" string", "") for line in lines)

    def tagged(self, text, *arguments, **options):
        return self.meanings("--input", self.file("in.yy", yy(text)), *arguments, **options)


class TokenMapping(MappedTest):
    def test_relations_get_the_characters_that_repp_has_kept(self):
        self.file("t.rpp", ":[ ]+\n!</?b>\t\n!-\t \n")
        self.write_mapped(SETTINGS + 'preprocessor := "t.rpp".', mapping=CLASSES)
        self.assertEqual(self.meanings("<b>Hot-dog</b>  ran"), ["_hot+dog<3:10> _run<16:19>"])

    def test_a_rule_inherits_its_pattern(self):
        self.write_mapped(mapping="""
            spell := capitals & [ +OUTPUT < [ +FORM "${lc(I1:+form:1)}og" ] > ].""")
        self.assertEqual(self.meanings("D ran"), ["_dog<0:1> _run<2:5>"])

    def test_a_reference_may_take_any_path_to_a_pattern(self):
        self.write_mapped(mapping="""twice := mapping &
            [ +INPUT < [ +FORM #form & ^(.+)$, +FROM #from ], [ +FORM #form, +TO #to ] >,
              +OUTPUT < [ +FORM "${I2:+FORM:1}", +FROM #from, +TO #to ] >,
              +POSITION "I1<I2, O1@I1, O1@I2" ].""")
        self.assertEqual(self.meanings("dog dog ran"), ["_dog<0:7> _run<8:11>"])

    def test_one_value_may_be_two_items(self):
        copy = """copy := mapping & [ +CONTEXT < [ +FORM "dog", +CLASS unset ] >,
                    +OUTPUT < [ +FORM "dog", +CLASS native ] >, +POSITION "O1@C1" ]."""
        self.write_mapped(mapping=copy)
        self.assert_counts({"dog ran": 2})
        self.write_mapped(mapping=copy + """
            one := mapping & [ +CONTEXT < #token >, +INPUT < #token >, +POSITION "I1@C1" ].""")
        self.assert_counts({"dog ran": 1})

    def test_a_jump(self):
        self.write_mapped(mapping="""
            test := one-one & [ +INPUT < [ +FORM "red" ] >, +OUTPUT < [ +FORM "hot" ] >,
                                +JUMP "LAST" ].
            spoil := one-one & [ +INPUT < [ +FORM "ran" ] >, +OUTPUT < [ +FORM "run" ] > ].
            last := mapping & [ +INPUT < [ +FORM "" ] > ].""")
        self.assert_counts({"red dog ran": 1, "hot dog ran": 0})

    def test_an_imported_grammar_does_the_same(self):
        self.write_mapped(generics=NOUN, filters=PREFER, mapping="""
            spell := capitals & [ +OUTPUT < [ +FORM "${lc(I1:+FORM:1)}" ] > ].""" + CLASSES)
        self.ffddmc("import", "config.tdl", "-o", "g.ffddm")
        self.ffddmc("compile", "g.ffddm", "-o", "g.lcgrb")
        for grammar in ("config.tdl", "g.ffddm", "g.lcgrb"):
            self.assertEqual(self.tagged("CAT/NN dog/NN", grammar=grammar),
                             ["_noun<0:3> cat _dog<4:7>"])

    def test_an_explanation_sees_the_tokens(self):
        self.write_mapped(mapping=CLASSES)
        self.file("rules.tdl", "pair := sign & [ ARGS < [ KEY.CTO #at ], [ KEY.CFROM #at ] > ].")
        self.assertRegex(self.output("--explain", "dog ran"), r"(?s)rule pair fails.*'3'.*'4'")


class GenericEntries(MappedTest):
    def test_they_apply_to_each_token_that_suits_them(self):
        self.write_mapped(mapping=CLASSES, generics=NOUN)
        self.assertEqual(self.tagged("Cat/NN ran/VB"), ["_noun<0:3> Cat _run<4:7>"])
        self.assertEqual(self.tagged("dog/NN ran"),
                         ["_dog<0:3> _run<4:7>", "_noun<0:3> dog _run<4:7>"])
        for text in ("cat ran", "cat/VB ran"):
            answer, = self.answers("--input", self.file("in.yy", yy(text)))
            self.assertEqual(answer["status"], "unknown-word")

    def test_a_filter_prefers_the_listed_entry(self):
        self.write_mapped(mapping=CLASSES, generics=NOUN, filters=PREFER)
        for solver in ("cp", "cu"):
            self.assertEqual(self.tagged("dog/NN cat/NN", "--solver", solver),
                             ["_dog<0:3> _noun<4:7> cat"])

    def test_a_filters_pattern_sees_the_text_of_each_sentence(self):
        self.write_mapped(mapping=CLASSES, generics=NOUN,
                          filters="plural := mapping & [ +INPUT < [ KEY.CARG ^.*s$ ] > ].")
        self.file("in.yy", "\n".join(map(yy, ("cat/NN ran", "cats/NN ran", "cot/NN ran"))))
        self.assertEqual(self.output("--count", "--input", "in.yy"),
                         "1: cat ran\n0: cats ran\n1: cot ran\n")

    def test_without_token_mapping_they_are_guesses_by_tag(self):
        generics = """name := word & [ KEY.PRED "_name" ].
                      verb := word & [ KEY [ PRED "_verb", CARG "v" ] ]."""
        settings = "semantics-path := CONT. deleted-daughters := ARGS. lex-carg-path := KEY CARG."
        self.write_mapped(settings + " posmapping := NP $name NPS $name VB $verb.",
                          generics=generics)
        self.assertEqual(self.tagged("Kim/NPS zinged/VB"), ["_name<-1:-1> Kim _verb<-1:-1> v"])
        self.assertEqual(self.tagged("dog/NP ran/VB"), ["_dog<-1:-1> _run<-1:-1>"])
        self.assertEqual(self.tagged("Kim/JJ ran") + self.meanings("Kim ran"), [])
        self.write_mapped(settings, generics=generics)
        self.assertEqual(len(self.tagged("Kim/JJ ran")), 2)
        self.assertEqual(self.meanings("Kim ran"), [])


class Faults(MappedTest):
    def test_faulty_rules(self):
        for body, pattern in (('[ +INPUT < [ +FORM ^a($ ] > ]', "bad pattern"),
                              ('[ +INPUT < [ ] >, +POSITION "I1<I2" ]', "no item 'I2'"),
                              ('[ +INPUT < [ ] >, +JUMP "nowhere" ]', "'nowhere'"),
                              ('[ +INPUT < [ +FORM unset ] > ]', "cannot be both"),
                              ('[ +INPUT < > ]', "from 1 to 100 items")):
            with self.subTest(pattern):
                self.write_mapped(mapping=f"\nr := mapping & {body}.")
                self.assert_error("mapping.tdl:2", pattern)

    def test_faulty_settings(self):
        for setting, pattern in (("token-form-path := +FROMM.", "no feature"),
                                 ("token-form-path := CARG.", "type 'token', which cannot"),
                                 ("lexicon-tokens-path := +LIST.", r"the feature '\+LIST'"),
                                 ("token-type := tokn.", "did you mean 'token'")):
            with self.subTest(pattern):
                self.write_mapped(SETTINGS + setting)
                self.assert_error("config.tdl:7", pattern)
        self.write_mapped("token-mapping := enabled.")
        self.assert_error("config.tdl:2", "token-form-path")

    def test_a_path_to_the_meaning_that_no_sign_has(self):
        self.write_mapped(SETTINGS + "semantics-path := CONT CONT.")
        self.assert_warning("config.tdl:7", "no MRS")

    def test_a_reference_without_a_pattern_gets_a_warning(self):
        for form in ('"a"', "^a$"):
            self.write_mapped(mapping=f"r := one-one & [ +INPUT < [ +FORM {form} ] >,\n"
                                      '+OUTPUT < [ +FORM "${I1:+FORM:1}" ] > ].')
            self.assert_warning("mapping.tdl:2", "taken as it is written")

    def test_a_rule_whose_output_has_no_place_is_left_out(self):
        self.write_mapped(mapping="r := mapping & [ +INPUT < [ ] >, +OUTPUT < [ ] > ].")
        self.assert_warning("mapping.tdl:1", "'r' is left out.*where O1 lies")
        self.assert_counts({"dog ran": 1})

    def test_rules_without_the_setting_get_one_warning(self):
        self.write_mapped("", mapping=CLASSES)
        self.assert_warning("mapping.tdl:2", "token-mapping := enabled")
