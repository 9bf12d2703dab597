"""Input that an analyser has made: the three formats, the dialogue, and the manual's recipes."""

import json
import re
import shutil
import unittest

from programs import ProgramTest

# A sentence's meaning lists each token's lemma and tags.
ECHO = """(deftype sign cat sem) (defstart (s) (<s cat> = s))
(deftoken ".*" (w) (<w> = [cat: w sem: (list ?lemma | ?tags)]))
(defword listed (w) (<w> = [cat: w sem: entry]))
(defrule last (s -> w) (<w cat> = w <s> = [cat: s sem: (list <w sem>)]))
(defrule more (s -> w t) (<w cat> = w <t cat> = s <s> = [cat: s sem: (list <w sem> | <t sem>)]))"""


def conllu(*rows):
    return "".join("\t".join([id, form, lemma, upos, "_", feats, *"____"]) + "\n"
                   for id, form, lemma, upos, feats in map(str.split, rows)) + "\n"


def meanings(answer):
    return sorted((tree["value"]["features"]["sem"] for tree in answer["trees"]), key=str)


class Formats(ProgramTest):
    def read(self, notation, text):
        return list(map(meanings, self.parse_json(ECHO, "--input-format", notation, stdin=text)))

    def test_conllu(self):
        text = "# text = vom Hunde\n" + conllu(
            "1-2 vom _ _ _", "1 von von ADP _", "2 dem der DET Case=Dat|Number=Sing", "2.1 x x X _",
            "3 Hunde _ NOUN _") + conllu("1 ja ja INTJ _")
        self.assertEqual(self.read("conllu", text), [
            [[["von", "ADP"], ["der", "DET", "Case=Dat", "Number=Sing"], ["Hunde", "NOUN"]]],
            [[["ja", "INTJ"]]]])
        out, _ = self.parse(ECHO, "--count", "--input", self.file("t.conllu", text.rstrip()))
        self.assertEqual(out, "1: von dem Hunde\n1: ja\n")

    def test_apertium(self):
        self.assertEqual(self.read("apertium", (
            "^saw/saw<n>/see<v><past>/saw<n>$\n"
            "[<b>]^took out/take<v># out$ ^can't/can<vaux>+not<adv>$\n"
            "^a\\/b/a\\/b<n>$ ^listed/*listed$\n")), [
            [[["saw", "n"]], [["see", "v", "past"]]],
            [[["take out", "v"], ["can", "vaux", "+not", "adv"]]],
            [[["a/b", "n"], "entry"]]])

    def test_a_listed_word_keeps_its_entry_beside_its_analyses(self):
        self.assertEqual(self.read("apertium", "^listed/list<v>$"), [[["entry"], [["list", "v"]]]])

    def test_a_token_without_analyses_is_unknown(self):
        [answer] = self.parse_json(ECHO, "--input-format", "apertium", stdin="^wug/*wug$", status=1)
        self.assertEqual([word["word"] for word in answer["unknown_words"]], ["wug"])

    def test_every_path_of_a_lattice_counts(self):
        line = ('(1, 5, 6, <0:3>, 1, "New", 0, "null", "JJ" 0.6 "NNP" 0.4) '
                '(2, 6, 9, 1, "York", 0, "null", "NNP" 1.0) '
                '(3, 5, 9, 1, "New York", 0, "null", "LOC" 1) '
                '(4, 9, 10, 1, "dog" "dogs", 0, "plural")')
        dog = ["dog", "plural"]
        self.assertEqual(self.read("yy", line), [[
            [["New York", "LOC"], dog], [["New", "JJ"], ["York", "NNP"], dog],
            [["New", "NNP"], ["York", "NNP"], dog]]])

    def test_a_malformed_line_is_located_and_costs_only_its_sentence(self):
        token = '(1, 0, 1, 1, "a", 0, "null", "N" 1)'
        good = {"conllu": conllu("1 a a N _"), "apertium": "^a/a<n>$\n", "yy": token + "\n"}
        for notation, bad, line, column in (
                ("conllu", "1\ta\ta\n2\tb\n\n", 3, 1),
                ("conllu", conllu("1 a a N _", "3 b b N _"), 4, 1),
                ("apertium", "^a/a<n>$ ^b/b<n>\n", 2, 10),
                ("apertium", "^é/a<n$\n", 2, 5),
                ("yy", '(1, 0, x, 1, "a", 0, "null")\n', 2, 8),
                ("yy", token + ' (2, 1, 1, 1, "a", 0, "null")\n', 2, len(token) + 2)):
            with self.subTest(bad):
                name = self.file(f"t.{notation}", good[notation] + bad + good[notation])
                out, err = self.parse(ECHO, "--count", "--input", name, status=2)
                self.assertEqual(out.count("1: a\n"), 2)
                self.assertEqual(re.findall(r"(\S+): error", err), [f"{name}:{line}:{column}"])

    def test_the_dialogue_takes_tokens(self):
        mice = {"form": "mice", "analyses": [{"lemma": "mouse", "tags": ["n", "pl"]}]}
        requests = [{"command": "parse", "tokens": ["listed", mice]},
                    {"command": "parse", "tokens": [{"form": 3}]}, {"command": "trees"}]
        out, _ = self.parse(ECHO, "--dialogue", stdin="\n".join(map(json.dumps, requests)))
        _, refused, trees = map(json.loads, out.splitlines())
        self.assertEqual(refused["error"], "bad-request")
        self.assertEqual(meanings(trees), [["entry", ["mouse", "n", "pl"]]])


class Manual(ProgramTest):
    def test_the_first_grammar(self):
        self.follow("words.md", "# Words", "nouns.ffddm", "# Words")

    @unittest.skipUnless(shutil.which("lt-proc"), "needs lttoolbox and apertium-eng-spa")
    def test_with_apertium(self):
        self.follow("words.md", "### With Apertium", "tagged.ffddm", "## Analysed input")

    @unittest.skipUnless(shutil.which("mecab"), "needs MeCab")
    def test_with_mecab(self):
        self.follow("words.md", "### With MeCab", "mecab.ffddm", "### With MeCab")
