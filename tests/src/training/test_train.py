"""ffddmc train, and the files that it reads and writes."""

import itertools
import json
import re

from programs import ROOT, ProgramTest

# Whether a phrase attaches to the verb depends on its preposition.
GRAMMAR = """(deftype sign cat) (defstart (s) (<s cat> = vp))
(defrule object (vp -> v np) :head v (<vp cat> = vp <v cat> = v <np cat> = np))
(defrule adverbial (vp -> vp1 pp) :head vp1 (<vp cat> = vp <vp1 cat> = vp <pp cat> = pp))
(defrule attribute (np -> np1 pp) :head np1 (<np cat> = np <np1 cat> = np <pp cat> = pp))
(defrule phrase (pp -> p np) :head p (<pp cat> = pp <p cat> = p <np cat> = np))
(defword (eat see) (v) (<v cat> = v))
(defword (with of) (p) (<p cat> = p))
(defword (soup bread forks Rome "new york") (np) (<np cat> = np))
"""
SENTENCES = list(itertools.product(("eat", "see"), ("soup", "bread", "forks"), ("with", "of"),
                                   ("soup", "bread", "forks")))


def tree(verb, noun, preposition, other):
    phrase = f"(pp (p {preposition}) (np {other}))"
    return (f"(vp (vp (v {verb}) (np {noun})) {phrase})" if preposition == "with"
            else f"(vp (v {verb}) (np (np {noun}) {phrase}))")


def conllu(*words):
    heads = (0, 1, 1 if words[2] == "with" else 2, 3, 1)
    return "".join(f"{id}\t{word}\t_\t_\t_\t_\t{head}\tdep\t_\t_\n"
                   for id, (word, head) in enumerate(zip((*words, "."), heads), 1))


def decision(*words):
    return f'sentence "{" ".join(words)}"\nword(3).governor = {1 if words[2] == "with" else 2}'


def wrapped(*words):
    return f"(ROOT {tree(*words)})"


def penn(*words):
    return f"( {tree(*words)[:-1]}\n    (. .)) )"


def partial(verb, noun, preposition, other):
    return (f"(_ (vp {verb} {noun}) {preposition} {other})" if preposition == "with"
            else f"(vp {verb} (_ {noun} {preposition} {other}))")


def treebank(write):
    return "\n".join(write(*words) for words in SENTENCES) + "\n"


class Train(ProgramTest):
    def train(self, text, *options, grammar=GRAMMAR, **more):
        return self.ffddmc("train", self.file("g.ffddm", grammar), self.file("treebank", text),
                           "-o", "m.model", *options, **more)

    def first_trees(self, *sentences, grammar=GRAMMAR, **more):
        return self.parse(grammar, "--model", "m.model", "--best", "1", "--format", "brackets",
                          *sentences, **more)

    def check_unseen(self, grammar=GRAMMAR):
        unseen = [("see", "Rome", preposition, "Rome") for preposition in ("with", "of")]
        out, _ = self.first_trees(*map(" ".join, unseen), grammar=grammar)
        self.assertEqual(out.splitlines(), [tree(*words) for words in unseen])

    def test_each_kind_of_treebank_teaches_the_attachment(self):
        for write in (tree, conllu, decision, penn, wrapped, partial):
            with self.subTest(write.__name__):
                out, err = self.train(treebank(write), "--held-out", "0.25")
                self.assertIn("trained on 36 ambiguous sentences", out)
                self.assertIn("9 held-out sentences: 100.0% (a random choice: 50.0%", out)
                self.assertRegex(err, "iteration 1: loss")
                self.assertNotIn("warning", err)
                self.check_unseen()

    def test_the_manual(self):
        self.follow("ranking.md", "# The best", "soup.ffddm", "# The best")

    def test_what_the_parser_writes_can_be_trained_on(self):
        for notation in ("brackets", "conllu"):
            out, _ = self.parse(GRAMMAR, "--format", notation, "--constraints",
                                self.file("c", "word(4).governor = 2"), "Eat new york with soup.")
            self.assertIn("trained on 1 ambiguous", self.train(out)[0])
            self.assertEqual(self.first_trees("see soup with bread")[0],
                             "(vp (v see) (np (np soup) (pp (p with) (np bread))))\n")

    def test_without_head_words_and_with_more_ancestors(self):
        self.train(treebank(tree), "--no-heads", "--depth", "2")
        features = json.loads((self.folder / "m.model").read_text())["features"]
        self.assertLessEqual({each["kind"] for each in features}, {"phrase", "rule", "tree"})
        self.assertEqual(max(len(each.get("ancestors", [])) for each in features), 2)
        self.check_unseen()

    def test_a_grammar_with_a_cycle(self):
        grammar = GRAMMAR + "(defrule again (np -> np1) (<np cat> = np <np1 cat> = np))"
        self.assertIn("100.0% (a random choice: 0.0%",
                      self.train(treebank(tree), grammar=grammar)[0])
        self.check_unseen(grammar)

    def test_a_sentence_that_no_parse_fits_is_reported_and_skipped(self):
        words = SENTENCES[0]
        for write, bad, place, why in (
                (tree, "(vp (v eat) (np (np soup) (p with)) (np soup))", "1:1",
                 r"no parse has \(np soup with"),
                (tree, "(vp (v eat) (np cake))", "1:1", 'unknown word "cake"'),
                (tree, "(vp (v eat) (v eat))", "1:1", "no parse of"),
                (tree, "(vp (v eat) (np soup)", "1:1", "never closed"),
                (conllu, conllu(*words).replace("\t3\t", "\t1\t"), "1:1", "word 4 the head 1"),
                (conllu, conllu(*words).replace("\t3\t", "\t9\t"), "4:16", "expected a HEAD"),
                (conllu, "1\teat\n", "1:1", "10 fields"),
                (decision, 'sentence "eat Rome"\nword(1).governor = 2', "1:1", "removed the last"),
                (decision, 'sentence "eat cake"\nword(1).governor = 0', "1:10", "no word 'cake'"),
                (decision, 'sentence "eat Rome"\nspan(xp, 1, 2)', "2:6", "xp")):
            with self.subTest(bad):
                out, err = self.train(f"{bad}\n{treebank(write)}")
                self.assertRegex(out, "trained on 36 .* 1 skipped")
                self.assertRegex(err, f"treebank:{place}: warning: .*{why}.*skipped")

    def test_nothing_to_train_on_is_an_error_and_writes_nothing(self):
        for text in ("", "(vp (v sleep))", "eat soup with forks"):
            self.train(text, status=2)
            self.assertFalse((self.folder / "m.model").exists())

    def test_the_model_replaces_only_a_model(self):
        self.train(treebank(tree))
        for output, status in (("treebank", 2), ("g.ffddm", 2), (self.file("notes", "mine"), 2),
                               ("other", 0), ("other", 0)):
            self.ffddmc("train", "g.ffddm", "treebank", "-o", output, status=status)
        self.ffddmc("compile", "g.ffddm", "-o", "other", status=2)

    def test_a_model_belongs_to_its_grammar_in_every_form(self):
        self.train(treebank(tree))
        for form in ("lcgr", "json", "lcgrb"):
            self.ffddmc("compile", "g.ffddm", "-o", f"g.{form}")
            self.assertEqual(self.run_program("ffddm-parse", "-g", f"g.{form}",
                                              "--model", "m.model", "--count", "eat soup"),
                             ("1: eat soup\n", ""))
        _, err = self.first_trees("eat soup", grammar=GRAMMAR + "(defword cake (np))")
        self.assertRegex(err, "m.model: warning: .*another grammar")
        _, err = self.first_trees("a", grammar="(defword a (x))", status=2)
        self.assertRegex(err, "m.model: error: .*another grammar")

    def test_a_bad_model_is_located(self):
        self.train(treebank(tree))
        good = (self.folder / "m.model").read_text()
        for text, message in ((good.replace('model": 1', 'model": 2'), ":2:18: .*version 2"),
                              (good[:200], ":[56]:"), ("", "not a model"), (GRAMMAR, "not a model"),
                              (good.replace("dependent", "leaf", 1), ":5:13: "),
                              (re.sub(r'"weight":[^}]*', '"weight":1e9', good, 1), ":5:.*-1000")):
            self.file("m.model", text)
            self.assertRegex(self.first_trees("eat soup", status=2)[1], f"m.model.*{message}")

    def test_the_first_version_of_the_file_is_read(self):
        folder = ROOT / "tests" / "models"
        out, _ = self.run_program("ffddm-parse", "-g", self.file("g.ffddm", GRAMMAR), "--model",
                                  folder / "version-1.model", "--format", "json",
                                  "eat soup of bread")
        # The attribute has 0.5 + 1 + 0.25 + 2, and the adverbial -1. Each has three phrases.
        self.assertEqual([round(each["log_weight"], 9) for each in json.loads(out)["trees"]],
                         [3.75 + .375, -1 + .375])
