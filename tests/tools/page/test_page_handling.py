"""The page of --format html under the hand: slips, the focus, and small windows."""

from pages import PageTest
from programs import BINARY, words

FEATURES = [f"feature{i}" for i in range(60)]
TALL = f"""
(deftype sign {" ".join(FEATURES)})
(defddmacro all (x) ({" ".join(f"<x {name}> = value" for name in FEATURES)}))
(defrule pair (x -> left right) (all <x>)) (defword abracadabra (x) (all <x>))
"""
LONG = " ".join(["abracadabra"] * 12)
SIZES = [(400, 700), (700, 900), (700, 400), (1280, 900)]

# Whether the browser has this element at the middle of its place.
IS_SEEN = """(({x, y, width, height}) =>
  e.contains(document.elementFromPoint(x + width / 2, y + height / 2)))(e.getBoundingClientRect())
"""


class Handling(PageTest):
    def is_seen(self, selector, index=0):
        return self.browser.each(selector, IS_SEEN)[index]

    def has_focus(self, selector):
        return self.browser.each(selector, "e.contains(document.activeElement)") == [True]

    def test_a_double_click_decides_once(self):
        page = self.show(BINARY, words(8))
        for made, button in enumerate([".reject", ".reject", ".accept", ".reject"], 1):
            page.click(button, 3, times=2)
            self.assertEqual(len(page.texts(".decisions li")), made)
            self.assertTrue(self.has_focus(".options"))
        page.click(".withdraw", times=2)
        self.assertEqual(len(page.texts(".decisions li")), 3)

    def test_a_held_key_decides_once_but_goes_on_moving(self):
        page = self.show(BINARY, words(8))
        page.press("c")
        for key, made in [("x", 1), ("y", 2), ("Enter", 3), ("u", 2)]:
            page.hold(key, 3)
            self.assertEqual(len(page.texts(".decisions li")), made)
        page.hold("n", 3)
        self.assertEqual(page.texts("#position"), [f"4 of {self.count()}"])

    def test_the_focus_stays_in_the_choices_after_the_last_decision(self):
        page = self.show(BINARY, words(3), words(4))
        page.press("c", "y", "y", "Enter")
        self.assertEqual(self.count(), 1)
        self.assertTrue(self.has_focus("#choices"))
        page.press("u", "x")
        self.assertEqual(page.texts(".decisions li b"), ["not "])
        page.press("j")
        self.assertTrue(self.has_focus("#choices"))

    def test_there_is_no_step_past_the_first_or_the_last_sentence(self):
        page = self.show(BINARY, words(4), words(5), fragment="#2.3")
        page.press("j")
        page.click("#list button", 1)
        self.assertEqual(page.texts("#position"), ["3 of 14"])
        page.press("k", "n", "k")
        self.assertEqual(page.texts("#position"), ["2 of 5"])

    def test_a_nodes_matrix_opens_at_its_top_and_in_the_window_with_the_count(self):
        for size in SIZES:
            with self.subTest(size):
                page = self.show(TALL, "--max-trees", "1", LONG, LONG + ".", size=size)
                self.assertTrue(self.is_seen("svg .node"))
                for node in (0, 5, 22):
                    page.click("svg .node", node)
                    for selector in ("#verdict", "#inspector h2 .category", ".feature",
                                     ".node[aria-selected=true]"):
                        self.assertTrue(self.is_seen(selector), selector)
                    page.scroll_to(".feature", len(FEATURES) - 1)
                    self.assertFalse(self.is_seen(".feature"))

    def test_the_words_of_a_choice_are_scrolled_to(self):
        for size in SIZES:
            with self.subTest(size):
                page = self.show(TALL, "--max-trees", "1", LONG, size=size)
                for first in (11, 1):
                    row = self.row(f"x abracadabra abracadabra{first}–{first + 1}")
                    page.scroll_to(".what", row)
                    page.point_at(".what", row)
                    self.assertTrue(self.is_seen("svg .word", first - 1))
                    self.assertTrue(self.is_seen("svg .word", first))
                    self.assertTrue(self.is_seen("#verdict"))
                self.assertLessEqual(page.evaluate("document.body.scrollWidth"), size[0])
