"""The page of --format html shows categories and the MRS, and folds large structures."""

from pages import PageTest
from tdl import ENGLISH

PADDING = [f"pad{i}" for i in range(100)]

# In the manner of TDL. "dog" is large, "barks" is small, and "here" has two entries.
GRAMMAR = rf"""
(deftype sign cat top index RELS deep again padding)
(deftype cons FIRST REST)
(deftype relation PRED LBL ARG0 CARG)
(deftype h)
(deftype x NUM)
(deftype box in)
(deftype padding {" ".join(PADDING)})
(defsetting mrs.top "top")
(defsetting mrs.index "index")
(defsetting mrs.rels "RELS")
(defsetting mrs.sort "h" "<>" "h")
(defsetting mrs.sort "x" "<>" "x")
(defsetting mrs.properties "NUM" ":" "NUM")
(defsetting mrs.values "*" "<>" "*")
(defddmacro tree.category (x name) (<x cat> = s <name> = S))
(defddmacro tree.category (x name) (<x cat> = n <name> = NP))
(defddmacro tree.category (x name) (<x cat> = v <name> = VP))
(defstart (s) (<s cat> = s))
(defrule subj-head (s -> np vp)
  (<s cat> = s <np cat> = n <vp cat> = v <s top> = <vp top> <s index> = <np index>
   <s RELS FIRST> = <np RELS FIRST> <s RELS REST> = <vp RELS> <vp index> = <np index>
   <s deep> = <np deep> <s padding> = <np padding>))
(defword dog (dog_n1)
  (<dog_n1 cat> = n <dog_n1 index> = [x NUM: sg] <dog_n1 RELS FIRST ARG0> = <dog_n1 index>
   <dog_n1 RELS> = [cons FIRST: [relation PRED: named CARG: "'<b> ] \"a\" \\'"] REST: null]
   <dog_n1 deep in in in in in in> = bottom <dog_n1 again> = <dog_n1 deep in in in in>
   <dog_n1 padding> = [padding {" ".join(f"{one}: a" for one in PADDING)}]))
(defword barks (bark_v1)
  (<bark_v1 cat> = v <bark_v1 RELS> = [cons FIRST: [relation PRED: "'_bark [v]'"] REST: null]
   <bark_v1 RELS FIRST LBL> = <bark_v1 top> <bark_v1 RELS FIRST ARG0> = <bark_v1 index>
   <bark_v1 deep in in in in in in> = bottom))
(defword here (one) (<one cat> = v <one RELS> = [cons FIRST: [relation PRED: one] REST: null]))
(defword here (two) (<two cat> = v <two RELS> = [cons FIRST: [relation PRED: two] REST: null]))
"""

CLOSED = '.fold[aria-expanded="false"]'


class Meaning(PageTest):
    def closed(self):
        """The feature of each value that is folded."""
        return self.browser.each(CLOSED, "e.closest('.wide').firstChild.textContent")

    def unfold(self, feature):
        self.browser.click(CLOSED, self.closed().index(feature))

    def test_a_grammar_in_tdl_has_its_categories_and_its_mrs(self):
        text, _ = self.run_program("ffddm-parse", "-g", ENGLISH,
                                   "--format", "html", "the dog barks")
        page = self.browser
        page.open(self.folder / self.file("tdl.html", text))
        self.assertEqual(page.texts("svg .label")[:3], ["S", "NP", "D"])
        self.assertEqual(page.texts(".predicate"), ["_the_q", "_dog_n", "_bark_v"])
        self.assertEqual(page.texts(".links .pair"), ["h0 qeq h1", "h5 qeq h7"])

    def test_a_node_has_its_category_over_the_name_of_what_made_it(self):
        page = self.show(GRAMMAR, "dog barks")
        self.assertEqual(page.texts("svg .label"), ["S", "NP", "VP"])
        self.assertEqual(page.texts("svg .rule"), ["subj-head", "dog_n1", "bark_v1"])
        self.assertEqual(page.texts("#inspector > .note"), ["rule subj-head: S → NP VP"])
        page.press("ArrowDown", "r")
        self.assertEqual(page.texts("#inspector > *")[:2], ["NP dog", "entry dog_n1, word dog"])
        self.assertEqual(page.texts("svg .rule"), [])

    def test_the_mrs_has_a_relation_a_line_and_its_strings_stay_text(self):
        page = self.show(GRAMMAR, "dog barks")
        self.assertEqual(page.texts(".mrs .line"), [
            " LTOP h0 INDEX x1",
            'h2 named ARG0 x1 CARG “<b> ] "a" \\”',
            "h0 _bark [v] ARG0 x1",
            "x1 NUM sg"])

    def test_a_variable_lights_its_other_places(self):
        page = self.show(GRAMMAR, "dog barks")
        page.point_at(".variable", 1)
        self.assertEqual(page.texts(".variable.lit"), ["x1"] * 4)
        page.move_mouse(0, 0)
        self.assertEqual(page.texts(".variable.lit"), [])
        page.each("#meaning summary", "e.focus()")
        page.press("Tab")
        self.assertEqual(page.texts(".variable.lit"), ["h0"] * 2)

    def test_a_tree_from_the_forest_says_that_the_page_lacks_its_mrs(self):
        page = self.show(GRAMMAR, "--max-trees", "1", "dog here")
        self.assertEqual(len(page.texts(".predication")), 2)
        page.press("n")
        self.assertEqual(page.texts("svg .label")[:2], ["s", "dog_n1"])
        self.assertIn("does not have this tree's MRS", page.texts("#mrs")[0])

    def test_a_grammar_without_an_mrs_has_no_place_for_one(self):
        page = self.show("(defword a (x))", "a")
        self.assertEqual(page.each("#meaning", "e.hidden"), [True])

    def test_what_is_deep_is_drawn_when_opened_and_stays_open_in_other_nodes(self):
        page = self.show(GRAMMAR, "dog barks")
        self.assertEqual(self.closed(), ["RELS", "in"])
        self.assertEqual(page.texts(CLOSED), ["cons", "box"])
        page.each(CLOSED, "i === 1 && e.focus()")
        page.press("Enter", "Tab")
        self.assertNotIn("bottom", page.texts(".atom"))
        page.press("Enter")
        self.assertIn("bottom", page.texts(".atom"))
        page.click("svg .node", 1)
        self.assertEqual(self.closed(), ["RELS", "again"])
        self.assertIn("bottom", page.texts(".atom"))

    def test_a_shared_value_opens_where_it_is_referred_to(self):
        page = self.show(GRAMMAR, "dog barks")
        page.press("ArrowDown")
        self.assertNotIn("bottom", page.texts(".atom"))
        self.unfold("again")
        self.assertIn("bottom", page.texts(".atom"))

    def test_a_small_structure_is_whole_and_a_chain_is_a_list(self):
        page = self.show(GRAMMAR, "dog barks")
        self.unfold("RELS")
        self.assertEqual(page.texts(".list > * > .fold"), ["relation"] * 2)
        page.click("svg .node", 2)
        self.assertEqual(page.texts(".fold"), [])
        self.assertIn("bottom", page.texts(".atom"))
        self.assertEqual(page.texts(".list .atom")[0], "'_bark [v]'")
        self.assertFalse({"FIRST", "REST", "null"} & set(page.texts(".feature, .atom")))
