"""How ffddm-parse splits what is typed, and that nothing of meaning is dropped on the way."""

from programs import CASES, ProgramTest


def sequences(*words):
    """Any row of these words has one parse."""
    return "(defrule more (x -> x1 w) (<x> = row <x1> = row <w> = word))" \
           "(defrule one (x -> w) (<x> = row <w> = word)) (defstart (s) (<s> = row))" + "".join(
               f'(defword "{word}" (w) (<w> = word))' for word in words)


def leaves(node):
    return [node["word"]] if "word" in node else [
        word for child in node["children"] for word in leaves(child)]


class Tokens(ProgramTest):
    def readings(self, grammar, sentence, *options, status=0):
        [result] = self.parse_json(grammar, *options, "--", sentence, status=status)
        return sorted("|".join(leaves(tree)) for tree in result["trees"])

    def test_a_sign_beside_a_number_is_never_dropped(self):
        grammar = sequences("under", "200")
        for number in ("–200", "−200", "-200", "—200", "－200", "+200", "- 200", "200-", "(–200)",
                       ".200", ",200", "±200", "~200", "200%", "<200"):
            with self.subTest(number):
                [result] = self.parse_json(grammar, f"under {number}", status=1)
                self.assertEqual(result["status"], "unknown-word")
        for sentence in ("under (200).", "under 200 — under 200", "under - under 200"):
            self.assertEqual(len(self.readings(grammar, sentence)), 1)

    def test_any_minus_finds_the_grammars_own(self):
        for sign in "-–−":
            self.assertEqual(self.readings(sequences("200", "-200"), f"{sign}200"), ["-200"])

    def test_turkish_capitals(self):
        grammar = sequences("iş", "kız", "kir", "kır", "ırmak")
        for typed, word in (("İş", "iş"), ("KIZ", "kız"), ("KIR", "kır"), ("KİR", "kir"),
                            ("Irmak", "ırmak")):
            self.assertEqual(self.readings(grammar, typed), [word])
        self.assertEqual(self.readings(grammar, "kiz", status=1), [])
        self.assertEqual(self.readings(sequences("it"), "IT"), ["it"])

    def test_clitics_are_split_only_where_the_whole_is_no_word(self):
        parts = ("does", "n't", "ann", "'s")
        self.assertEqual(self.readings(sequences(*parts), "Ann’s doesn't."), ["ann|'s|does|n't"])
        self.assertEqual(self.readings(sequences("doesn't", *parts), "doesn't"), ["doesn't"])
        [result] = self.parse_json(sequences(*parts), "bob's", status=1)
        self.assertEqual(result["unknown_words"][0]["word"], "bob's")

    def test_only_the_first_word_is_also_tried_in_lower_case(self):
        self.assertEqual(self.run_program("ffddm-parse", "-g", CASES / "capital.ffddm", "--count",
                                          "Sie schläft.")[0], "1: Sie schläft.\n")
        grammar = sequences("sie") + '(defword Sie (polite) (<polite> = word))'
        self.assertEqual(self.readings(grammar, "„Sie Sie“"), ["Sie|Sie", "sie|Sie"])
        self.assertEqual(self.readings(grammar + "(defddmacro tokens.keep-capital ())", "Sie"),
                         ["Sie"])

    def test_a_capitalised_copy_of_an_entry_does_not_double_the_count(self):
        self.assertEqual(self.readings(sequences("the", "The"), "The"), ["The"])

    def test_exact_tokens(self):
        grammar = sequences("a", "b c", "東", "京")
        self.assertEqual(self.readings(grammar, "a b c", "--tokens", "exact"), ["a|b c"])
        for sentence in ("A", "a.", "a —", "東京"):
            self.assertEqual(self.readings(grammar, sentence, "--tokens", "exact", status=1), [])

    def test_latin_text_without_spaces(self):
        self.assertEqual(self.readings(sequences("G", "A", "C", "U", "AC"), "GACU",
                                       "--tokens", "characters"), ["G|AC|U", "G|A|C|U"])

    def test_every_line_gets_its_answer_at_once(self):
        for options, expected in ((["--count"], "0: "), (["--format", "json"], '"count":"0"'),
                                  (["--format", "brackets"], ""), (["--dialogue"], "bad-request")):
            process = self.start("ffddm-parse", "-g", self.file("g.ffddm", sequences("a")),
                                 "--every-line", *options)
            for line in (b"\n", b" \t\n"):
                process.stdin.write(line)
                process.stdin.flush()
                self.assertIn(expected, process.stdout.readline().decode())
        out, _ = self.parse(sequences("a"), "--count", "--every-line", "--encoding", "utf-8",
                            stdin=b"a\n\xff\na\n", status=2)
        self.assertEqual([line[0] for line in out.splitlines()], ["1", "?", "1"])

    def test_an_unknown_word_gets_advice_and_no_far_fetched_match(self):
        _, err = self.parse(sequences("250", "walks", "an"), "--count", "200 wlaks at", status=1)
        self.assertIn('unknown word "200"\n', err)
        self.assertIn('unknown word "at"\n', err)
        self.assertIn('did you mean "walks"?', err)
        self.assertIn("(defword 200 ", err)
        _, err = self.run_program("ffddm-parse", "-g", self.file("g.cfg", "S -> 'a'"), "b",
                                  status=1)
        self.assertIn("-> 'b'", err)
