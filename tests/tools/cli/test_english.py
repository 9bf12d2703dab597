"""The built-in grammar beyond its suite's counts: its first parses, its CoNLL-U and its guesses.

The expected dependencies are model-labelled, by the guidelines of Universal Dependencies.
"""

import json
import re

from programs import ROOT, ProgramTest

RELATIONS = set("""acl advcl advmod amod appos aux case cc ccomp compound conj cop csubj det
    discourse dislocated expl fixed flat iobj mark nmod nsubj nummod obj obl parataxis punct root
    vocative xcomp""".split())
TAGS = set("ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ VERB".split())

# Each word's lemma, tag, governor and relation.
FIRST_PARSES = {
    "But he left.": "but CCONJ 3 cc, he PRON 3 nsubj, leave VERB 0 root",
    "I want to book a flight": "I PRON 2 nsubj, want VERB 0 root, to PART 4 mark, "
                               "book VERB 2 xcomp, a DET 6 det, flight NOUN 4 obj",
    "He kicked the ball to me": "he PRON 2 nsubj, kick VERB 0 root, the DET 4 det, "
                                "ball NOUN 2 obj, to ADP 6 case, I PRON 2 obl",
    "The children's toys were broken": "the DET 2 det, child NOUN 4 nmod:poss, 's PART 2 case, "
                                       "toy NOUN 6 nsubj, be AUX 6 aux, break VERB 0 root",
    "She left New York because of Okonkwo":
        "she PRON 2 nsubj, leave VERB 0 root, New PROPN 2 obj, York PROPN 3 flat, "
        "because ADP 7 case, of ADP 5 fixed, Okonkwo PROPN 2 obl",
    "She enjoys reading books": "she PRON 2 nsubj, enjoy VERB 0 root, read VERB 2 xcomp, "
                                "book NOUN 3 obj",
}


def good_sentences():
    return re.findall(r"^[1-9][0-9]*: (.*)", (ROOT / "examples/english/english.suite").read_text(),
                      re.MULTILINE)


class English(ProgramTest):
    def rows(self, *arguments, **options):
        out, _ = self.parse_built_in("--format", "conllu", *arguments, **options)
        return [line.split("\t") for line in out.splitlines() if "\t" in line]

    def parse_built_in(self, *arguments, **options):
        return self.run_program("ffddm-parse", *arguments, **options)

    def test_the_first_parse_is_the_one_that_a_reader_means(self):
        for sentence, words in FIRST_PARSES.items():
            with self.subTest(sentence):
                found = [" ".join(row[field] for field in (2, 3, 6, 7))
                         for row in self.rows("--best", "1", sentence)]
                self.assertEqual(found, words.split(", "))

    def test_every_word_has_a_lemma_and_universal_names(self):
        rows = self.rows("--best", "5", stdin="\n".join(good_sentences()))
        self.assertGreater(len(rows), 1000)
        self.assertEqual([row for row in rows if row[2] == "_" or row[3] not in TAGS
                          or row[7].split(":")[0] not in RELATIONS], [])

    def test_every_sentence_has_a_meaning(self):
        sentences = good_sentences()
        out, _ = self.parse_built_in("--best", "1", "--format", "json", stdin="\n".join(sentences))
        results = [json.loads(line) for line in out.splitlines()]
        self.assertEqual(len(results), len(sentences))
        self.assertEqual([result["sentence"] for result in results
                          if not result["trees"][0]["value"]["features"].get("sem")], [])

    def test_a_misspelt_word_is_guessed_and_pointed_out(self):
        for sentence, typed, meant in (("The elephnat sleeps", "elephnat", "elephant"),
                                       ("She recieved a letter", "recieved", "received"),
                                       ("She stoped", "stoped", "stopped")):
            with self.subTest(sentence):
                out, err = self.parse_built_in("--count", sentence)
                self.assertEqual(out, f"1: {sentence}\n")
                self.assertRegex(err, f'guessed word "{typed}"; did you mean .*"{meant}"')
                self.parse_built_in("--no-guess", sentence, status=1)
