"""Writes small DELPH-IN grammars, and runs the programs on them."""

import json
import shutil

from programs import EXAMPLES, SANITIZED, ProgramTest

ENGLISH = EXAMPLES / "tdl" / "ace" / "config.tdl"
ENGLISH_SUITE = EXAMPLES / "tdl" / "english.suite"

BASE = """string := *top*. list := *top*. null := list. cons := list & [ FIRST *top*, REST list ].
diff-list := *top* & [ LIST list, LAST list ].
sign := *top* & [ STEM list, ARGS list, F *top*, G *top* ].
a := *top*. b := *top*. c := *top*.
"""
TOP = """:begin :type. :include "base". :include "types". :end :type.
:begin :instance :status lex-entry. :include "lexicon". :end :instance.
:begin :instance :status rule. :include "rules". :end :instance.
:begin :instance :status lex-rule. :include "inflection". :end :instance.
:begin :instance. :include "roots". :end :instance.
"""
# Two words make a sentence if their values of F unify.
SAME = "same := sign & [ ARGS < [ F #f ], [ F #f ] > ]."


def entries(**values):
    """For each word, its value of F."""
    return "".join(f'{word} := sign & [ STEM < "{word}" >, F {value} ].\n'
                   for word, value in values.items())


class TdlTest(ProgramTest):
    def write(self, settings="", *, types="", lexicon=entries(w="a"), rules=SAME, inflection="",
              roots="root := sign.", top=TOP, base=BASE):
        """The settings begin on the second line of config.tdl."""
        for name, text in dict(base=base, types=types, lexicon=lexicon, rules=rules, top=top,
                               inflection=inflection, roots=roots).items():
            self.file(f"{name}.tdl", text)
        self.file("config.tdl", f'grammar-top := "top.tdl". parsing-roots := root.\n{settings}\n')

    def write_english(self, settings=""):
        """A copy to change. Later settings override the earlier."""
        shutil.copytree(EXAMPLES / "tdl", self.folder, dirs_exist_ok=True)
        self.file("config.tdl", ENGLISH.read_text().replace('"../', '"') + settings)

    def output(self, *arguments, grammar="config.tdl"):
        """Whether or not all the sentences parse."""
        process = self.start("ffddm-parse", "-g", grammar, *arguments)
        out, err = process.communicate(timeout=600)
        self.assertIn(process.returncode, (0, 1), err)
        return out.decode()

    def answers(self, *arguments, **options):
        return [json.loads(line)
                for line in self.output("--format", "json", *arguments, **options).splitlines()]

    def assert_counts(self, counts, *arguments, **options):
        self.assertEqual(self.output("--count", *arguments, *counts, **options).splitlines(),
                         [f"{count}: {sentence}" for sentence, count in counts.items()])

    def diagnostics(self, status, grammar="config.tdl"):
        """The first line of each error and warning."""
        process = self.start("ffddmc", "compile", grammar, "-o", "g.lcgr")
        err = process.communicate(timeout=600 if SANITIZED else 5)[1].decode()
        self.assertEqual(process.returncode, status, err)
        return [line for line in err.splitlines() if ": error: " in line or ": warning: " in line]

    def assert_error(self, place, pattern, **options):
        """There is one, at a place such as `types.tdl:2`."""
        errors = [each for each in self.diagnostics(2, **options) if ": error: " in each]
        self.assertEqual(len(errors), 1, errors)
        self.assertRegex(errors[0], rf"^{place}:\d+: error: .*{pattern}")

    def assert_warning(self, place, pattern):
        warnings = self.diagnostics(0)
        self.assertEqual(len(warnings), 1, warnings)
        self.assertRegex(warnings[0], rf"^{place}:\d+: warning: .*{pattern}")
