"""--format dot, as Graphviz reads it, and --format latex."""

import json
import re
import shutil
import subprocess
import unittest
from xml.etree import ElementTree

from programs import AGREEMENT, BINARY, ProgramTest, words

EMPTY_AND_LITERAL = '(defrule r (s -> "on" e n)) (defrule nothing (e ->)) (defword b (n))'


def one_word(word):
    return f"(defword {json.dumps(word, ensure_ascii=False)} (x))"


@unittest.skipUnless(shutil.which("dot"), "Graphviz is not installed")
class Dot(ProgramTest):
    def rows(self, grammar, sentence):
        """The texts that Graphviz draws, from the top down and from left to right."""
        graph, _ = self.parse(grammar, "--format", "dot", "--max-trees", "1", sentence)
        drawn = subprocess.run(["dot", "-Tsvg"], input=graph.encode(), capture_output=True)
        self.assertEqual(drawn.returncode, 0, drawn.stderr)
        texts = ElementTree.fromstring(drawn.stdout).findall(".//{*}text")
        rows = {}
        for text in sorted(texts, key=lambda one: (float(one.get("y")), float(one.get("x")))):
            rows.setdefault(text.get("y"), []).append(text.text)
        return list(rows.values())

    def test_the_words_are_in_order_at_the_bottom(self):
        self.assertEqual(self.rows(AGREEMENT, "he walks"), [["s"], ["np", "vp"], ["he", "walks"]])
        self.assertEqual(self.rows(EMPTY_AND_LITERAL, "on b"),
                         [["s"], ["e", "n"], ["on", "∅", "b"]])

    def test_words_stay_text(self):
        for word in ["</script>", "<!--", '"', "\\", "\\N", "&lt;", "$_%&#{}[]~^,=", "歩く"]:
            with self.subTest(word):
                self.assertEqual(self.rows(one_word(word), word), [["x"], [word]])

    def test_a_word_may_be_longer_than_a_string_of_graphviz(self):
        word = "歩" * 6000
        graph, _ = self.parse(one_word(word), "--format", "dot", word)
        read = subprocess.run(["gvpr", "N { print($.label) }"], input=graph.encode(),
                              capture_output=True, check=True)
        self.assertEqual(read.stdout.decode().split(), ["x", word])

    def test_each_tree_is_a_graph_and_a_failure_is_named(self):
        out, err = self.parse(BINARY, "--format", "dot", words(4), "b", status=1)
        self.assertEqual(out.count("digraph"), 5)
        self.assertIn('unknown word "b"', err)


class Latex(ProgramTest):
    def brackets(self, grammar, sentence):
        out, _ = self.parse(grammar, "--format", "latex", "--max-trees", "1", "--", sentence)
        body = re.fullmatch(r"%.*\n\\begin\{forest\}\n.*\n((?s:.*))\\end\{forest\}\n\n", out)[1]
        return " ".join(body.replace(", tier=word", "").split())

    def test_a_tree_is_a_forest_environment(self):
        self.assertEqual(self.brackets(AGREEMENT, "he walks"),
                         "[{s} [{np} [{he}]] [{vp} [{walks}]]]")
        self.assertEqual(self.brackets(EMPTY_AND_LITERAL, "on b"),
                         r"[{s} [{on}] [{e} [{$\emptyset$}]] [{n} [{b}]]]")

    def test_words_stay_text(self):
        for word, text in {
            "$_%&#{}[]~^,=": r"\$\_\%\&\#\{\}[]\textasciitilde{}\textasciicircum{},=",
            "</script>": r"\textless{}/script\textgreater{}",
            "<!--": r"\textless{}!-\mbox{}-",
            '"': r"\texttt{\char34}",
            "\\end{forest}": r"\textbackslash{}end\{forest\}",
            "歩く": "歩く",
        }.items():
            with self.subTest(word):
                self.assertEqual(self.brackets(one_word(word), word), "[{x} [{" + text + "}]]")

    def test_a_sentence_without_a_tree_is_named(self):
        out, err = self.parse(AGREEMENT, "--format", "latex", "he walk", status=1)
        self.assertEqual(out, "")
        self.assertIn("no parse: he walk", err)
