"""The page of --format html, in a real browser."""

import json

from pages import PageTest
from programs import AGREEMENT, BINARY, CYCLE, words

SHARING = """
(deftype sign left right other)
(defword twins (x) (<x left> = <x right> <x left> = same <x other> = (list {a b} c)))
(deftype inner value)
(defword linked (x) (<x left> = <x right> <x left value> = same <x other> = else))
"""

OPEN = """
(deftype sign num per case cases)
(defword walk (x) (not3s <x num> <x per>) (member <x case> <x cases>))
(defddmacro not3s (num per) (<num> = sing <per> = {1st 2nd}))
(defddmacro not3s (num per) (<num> = plural))
(defddmacro member (x l) (<l first> = <x>))
(defddmacro member (x l) (member <x> <l rest>))
"""

CROSSED = """
(deftype sign agr other)
(deftype agr num)
(defrule clause (s -> subject verb object) (<s other> = <verb agr> <verb agr> = <subject agr>))
(defword he (subject) (<subject agr num> = sing))
(defword saw (verb))
(defword them (object) (<object agr num> = plural))
"""

JAPANESE = """
(defrule 文 (文 -> 名詞 助詞 動詞))
(defword 奈緒美 (名詞)) (defword が (助詞)) (defword 追いかけさせられた (動詞))
"""


def is_dark(page):
    colour = page.each("body", "getComputedStyle(e).backgroundColor")[0]
    return max(map(int, colour[4:-1].split(","))) < 64


class Words(PageTest):
    def test_a_guessed_word_is_marked_in_the_tree(self):
        grammar = '(defrule clause (s -> n "sleeps")) (deftoken "[A-Z].*" (n) :unknown)'
        page = self.show(grammar, "Zork sleeps")
        self.assertEqual(page.each("#tree .guessed", "e.textContent"), ["Zork"])


class Surroundings(PageTest):
    """These need what only Chromium's protocol has."""

    def test_it_asks_for_nothing_but_itself(self):
        page = self.show(AGREEMENT, "he walks")
        requests = [one["request"]["url"] for one in page.reported("Network.requestWillBeSent")]
        self.assertEqual(requests, [self.path.as_uri()])

    def test_it_is_dark_if_the_system_is(self):
        self.assertTrue(is_dark(self.show(BINARY, "a", scheme="dark")))


class Page(PageTest):
    def chosen(self):
        return self.browser.texts("#inspector h2")[0]

    def test_the_tree_has_its_mother_above_and_between_her_daughters(self):
        page = self.show(AGREEMENT, "he walks")
        self.assertEqual(page.texts("svg .label"), ["s", "np", "vp"])
        self.assertEqual(page.texts("svg .word"), ["he", "walks"])
        s, np, vp = page.boxes("svg .label")
        self.assertLess(s["bottom"], np["top"])
        self.assertLess(np["left"], s["left"])
        self.assertLess(s["right"], vp["right"])

    def test_a_click_shows_a_nodes_matrix(self):
        page = self.show(AGREEMENT, "he walks")
        page.click("svg .node", 1)
        self.assertEqual(self.chosen(), "np he")
        self.assertEqual(page.texts(".feature"), ["pos", "agr", "num", "per"])
        self.assertEqual(page.texts(".atom"), ["noun", "sing", "3rd"])

    def test_arrows_move_through_the_tree(self):
        page = self.show(AGREEMENT, "he walks")
        for key, node in [("ArrowDown", "np he"), ("ArrowRight", "vp walks"),
                          ("ArrowRight", "vp walks"), ("ArrowLeft", "np he"),
                          ("ArrowUp", "s he walks"), ("ArrowUp", "s he walks")]:
            page.press(key)
            self.assertEqual(self.chosen(), node)
        page.press("r")
        self.assertEqual(page.texts("svg .rule"), ["psr1"])

    def test_shared_values_light_together_by_mouse_and_by_keyboard(self):
        page = self.show(SHARING, "linked")
        self.assertEqual(page.texts(".lit"), [])
        page.point_at(".tag", 1)
        self.assertEqual(page.texts(".lit > .tag"), ["1", "1"])
        page.point_at("h1")
        self.assertEqual(page.texts(".lit"), [])
        page.press("ArrowUp", "Tab")
        self.assertEqual(page.texts(".lit > .tag"), ["1", "1"])
        page.press("Enter", "Tab", "Tab")
        self.assertEqual(page.texts(".lit > .tag"), ["1", "1"])

    def test_a_structure_is_outlined_in_the_nodes_that_have_it(self):
        page = self.show(CROSSED, "he saw them")
        page.click("svg .node", 1)
        page.point_at(".type", 1)
        self.assertEqual(page.texts(".alike .label"), ["s", "subject", "verb"])
        page.point_at("h1")
        self.assertEqual(page.texts(".alike"), [])

    def test_lists_and_open_disjunctions_are_shown(self):
        self.assertEqual(self.show(SHARING, "twins").texts(".list"), ["⟨{a∨b},c⟩"])
        page = self.show(OPEN, "walk")
        self.assertEqual(page.texts(".constraint > .row"), ["where(member3<x case>4<x cases>)"])
        self.assertEqual(page.texts("th code"), ["<x num>", "<x per>"])
        self.assertCountEqual(page.texts("tbody tr"), ["sing{1st∨2nd}", "plural_"])
        page = self.show(AGREEMENT, "--readings", "someone walk")
        self.assertEqual(page.texts("#inspector h3"), ["3 readings"])

    def test_keys_and_buttons_step_through_sentences_and_parses(self):
        page = self.show(BINARY, words(3), words(4))
        first = page.each("svg .node", "e.getAttribute('aria-level')")
        page.press("n", "n")
        self.assertEqual(page.texts("#position"), ["2 of 2"])
        second = page.each("svg .node", "e.getAttribute('aria-level')")
        self.assertCountEqual([first, second], [list("12332"), list("12233")])
        page.press("j")
        page.click("#next")
        self.assertEqual(page.texts("#sentence, #position"), [words(4), "2 of 5"])
        page.click("#list button", 0)
        self.assertEqual(page.texts("#sentence, #verdict"), [words(3), "2 parses"])

    def test_the_address_names_a_parse(self):
        page = self.show(BINARY, "a", words(6), fragment="#2.7")
        self.assertEqual(page.texts("#verdict, #position"), ["42 parses", "7 of 42"])

    def test_of_infinitely_many_parses_it_has_the_smallest(self):
        page = self.show(CYCLE, "a", fragment="#1.99")
        self.assertEqual(page.texts("#verdict, #position"), ["infinitely many parses", "10 of 10"])
        self.assertIn("--max-trees", page.texts("#remarks")[0])

    def test_it_is_dark_if_the_reader_asks(self):
        page = self.show(BINARY, "a")
        self.assertFalse(is_dark(page))
        page.press("d")
        self.assertTrue(is_dark(page))

    def test_japanese_words_do_not_overlap(self):
        page = self.show(JAPANESE, "奈緒美が追いかけさせられた")
        self.assertEqual(self.chosen(), "文 奈緒美が追いかけさせられた")
        self.assertEqual(page.each("#parse", "e.lang"), ["ja"])
        first, second, third = page.boxes("svg .word")
        self.assertLess(first["right"], second["left"])
        self.assertLess(second["right"], third["left"])

    def test_words_stay_text(self):
        for word in ["</script><img/src=x>", "<!--<script>", '"', "\\", "$_%&#{}[]~^,=", "&lt;"]:
            with self.subTest(word):
                page = self.show(f"(defword {json.dumps(word)} (x))", word, word)
                self.assertEqual(page.texts("h1, svg .word, #list bdi"), [word] * 4)
                self.assertEqual(page.texts("img"), [])

    def test_a_tree_deeper_than_the_stack_is_drawn(self):
        grammar = '(defrule more (x -> "a" y)) (defword b (x))'
        page = self.show(grammar, words(3000) + " b")
        self.assertEqual(len(page.texts("svg .word")), 3001)

    def test_a_failed_sentence_says_why(self):
        page = self.show(AGREEMENT, "he wlaks", "he walk", status=1)
        self.assertEqual(page.texts(".unknown"), ["wlaks"])
        self.assertIn("did you mean walks", page.texts("#failure")[0])
        page.press("j", "ArrowDown", "n")
        self.assertEqual(page.texts("#sentence, #verdict"), ["he walk", "0 parses"])

    def test_a_sentence_without_a_parse_shows_its_chart_and_its_clashes(self):
        page = self.show(AGREEMENT, "he walk", status=1)
        self.assertEqual(page.texts(".token"), ["he", "walk"])
        self.assertEqual(page.texts(".bar.cover"), ["np", "vp"])
        self.assertEqual(page.texts(".miss .category")[0], "psr1")
        self.assertCountEqual(page.texts(".miss[open] .value"),
                              ["3rd", "{1st 2nd}", "sing", "plural"])
        self.assertIn("g.ffddm:5", page.texts(".source")[0])
        self.assertEqual(page.texts(".bar.lit"), [])
        page.press("Tab", "Tab")
        self.assertEqual(page.texts(".bar.lit"), ["np", "vp"])

    def test_a_page_without_sentences_says_so(self):
        self.assertEqual(self.show(BINARY).texts("h1"), ["No sentences"])
