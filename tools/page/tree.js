// Draws a tree in SVG, with its words in a row at the bottom, and lets the reader choose a node.
import { svg, visible } from "./elements.js";
import { layOut, placesOf } from "./layout.js";

const MARGIN = 20;
const GAP = 14;
const LABEL_HEIGHT = 26;
const LABEL_PADDING = 20;
const RULE_HEIGHT = 14;
const BRANCH_HEIGHT = 28;
/** A wide or tall tree shrinks to this, and then scrolls. */
const SMALLEST_SCALE = 0.7;
/** The style sheet knows how much of the window is the tree's. */
const FREE_HEIGHT = "var(--tree-height)";

/** Measures a text in one of the fonts that the style sheet names. */
function ruler(property) {
  const context = document.createElement("canvas").getContext("2d");
  context.font = getComputedStyle(document.body).getPropertyValue(property);
  return (text) => context.measureText(visible(text ?? "")).width;
}

const hasLabel = (place) => place.node.label !== undefined;
/** What stands for a node: its category, such as NP, if the grammar gives it one. */
export const captionOf = (node) => node.category ?? node.label;
export const hasCategories = (root) => placesOf(root).some(({ node }) => node.category);

/** Its rule, or the entry that a category stands for, unless the caption says as much. */
function makerOf(node) {
  const name = node.rule ?? node.label;
  return name === captionOf(node) ? undefined : name;
}

const isRespelt = ({ word, form = word }) => form !== word;

function wordOf({ word, form = word, children }) {
  return form === word ? word ?? (children.length === 0 ? "∅" : undefined) : `${word} → ${form}`;
}

function neighbour(place, places, step) {
  const row = places.filter((other) => other.depth === place.depth && hasLabel(other));
  return row[row.indexOf(place) + step];
}

/** Scrolls the tree's card alone, where scrollIntoView might move the page from under the mouse.
 *  Of something too large, the beginning is shown. */
function reveal(element) {
  const frame = element.closest(".card");
  const [inner, outer] = [element, frame].map((one) => one.getBoundingClientRect());
  const distance = (start, end) =>
    Math.min(Math.max(0, inner[end] + MARGIN - outer[end]), inner[start] - MARGIN - outer[start]);
  frame.scrollBy({ left: distance("left", "right"), top: distance("top", "bottom") });
}

const MOVES = {
  ArrowUp: (place) => place.mother,
  ArrowDown: (place) => place.daughters.find(hasLabel),
  ArrowLeft: (place, places) => neighbour(place, places, -1),
  ArrowRight: (place, places) => neighbour(place, places, 1),
};

export class Drawing {
  /** `isDisputed` and `onChoose` are given a node, and `onChoose` whether the reader chose it. */
  constructor(root, { showRules, isDisputed, onChoose }) {
    Object.assign(this, { showRules, isDisputed, onChoose, places: placesOf(root), chosen: null });
    this.pointer = svg("path", { class: "pointer" });
    this.measureLabel = ruler("--label-font");
    this.step = LABEL_HEIGHT + BRANCH_HEIGHT + (showRules ? RULE_HEIGHT : 0);
    const deepest = this.places.filter(hasLabel).reduce((a, b) => Math.max(a, b.depth), 0);
    const namesEntries = this.places.some(({ node }) => !node.children && makerOf(node));
    this.wordsTop = (deepest + 1) * this.step - (showRules && !namesEntries ? RULE_HEIGHT : 0);
    const width = this.placeNodes() + 2 * MARGIN;
    const height = this.wordsTop + LABEL_HEIGHT + 2 * MARGIN;
    this.element = svg(
      "svg",
      { viewBox: `${-MARGIN} ${-MARGIN} ${width} ${height}`, role: "tree", "aria-label": "Parse" },
      this.places.map((place) => this.drawPlace(place)),
      this.pointer,
    );
    this.element.style.maxWidth = `min(${width}px, ${FREE_HEIGHT} * ${width / height})`;
    this.element.style.minWidth = `${width * SMALLEST_SCALE}px`;
  }

  placeNodes() {
    const measure = ruler("--word-font");
    // A stem and its form have spaces between them, so they need more to stand apart from others.
    const word = (node) => measure(wordOf(node)) + (isRespelt(node) ? GAP : 0);
    const rule = this.showRules ? ruler("--rule-font") : () => 0;
    return layOut(
      this.places,
      (node) => GAP + Math.max(this.labelWidth(node), word(node), rule(makerOf(node))),
    );
  }

  labelWidth(node) {
    return Math.max(LABEL_HEIGHT, this.measureLabel(captionOf(node)) + LABEL_PADDING);
  }

  top(place) {
    return place.depth * this.step;
  }

  bottom(place) {
    const isNamed = this.showRules && makerOf(place.node);
    return this.top(place) + LABEL_HEIGHT + (isNamed ? RULE_HEIGHT : 0);
  }

  drawPlace(place) {
    const { mother, x } = place;
    const branch = mother && `M${mother.x} ${this.bottom(mother) + 1}L${x} ${this.top(place) - 1}`;
    place.group = svg(
      "g",
      { role: "none" },
      branch && svg("path", { class: "branch", d: branch }),
      place.daughters.length === 0 && this.drawWord(place),
      hasLabel(place) && this.drawLabel(place),
    );
    return place.group;
  }

  drawWord(place) {
    const from = hasLabel(place) ? this.bottom(place) + 3 : this.top(place);
    const y = this.wordsTop + LABEL_HEIGHT / 2;
    const kind = place.node.guessed ? "word guessed" : "word";
    const word = svg("text", { class: kind, x: place.x, y }, wordOf(place.node));
    word.addEventListener("click", () => this.choose(hasLabel(place) ? place : place.mother, true));
    return [svg("path", { class: "drop", d: `M${place.x} ${from}V${this.wordsTop - 2}` }), word];
  }

  drawLabel(place) {
    const { node } = place;
    const width = this.labelWidth(node);
    const maker = makerOf(node);
    const description = `${captionOf(node)}: ${node.rule ?? maker ?? node.word}`;
    place.label = svg(
      "g",
      {
        class: this.isDisputed(node) ? "node disputed" : "node",
        transform: `translate(${place.x} ${this.top(place)})`,
        role: "treeitem",
        tabindex: -1,
        "aria-level": place.depth + 1,
        "aria-selected": false,
      },
      svg("title", {}, description),
      svg("rect", { x: -width / 2, width, height: LABEL_HEIGHT, rx: 8 }),
      svg("text", { class: "label", y: LABEL_HEIGHT / 2 }, captionOf(node)),
      this.showRules && maker && svg("text", { class: "rule", y: LABEL_HEIGHT + 7 }, maker),
    );
    place.label.addEventListener("click", () => this.choose(place, true));
    return place.label;
  }

  /** Also lights all that the node dominates, which follows it in preorder. */
  choose(place, takeFocus, byReader = true) {
    this.chosen?.label.setAttribute("aria-selected", false);
    this.chosen?.label.setAttribute("tabindex", -1);
    this.chosen = place;
    place.label.setAttribute("aria-selected", true);
    place.label.setAttribute("tabindex", 0);
    let within = false;
    for (const other of this.places) {
      within = other === place || (within && other.depth > place.depth);
      other.group.classList.toggle("within", within && place.mother !== null);
      other.group.classList.toggle("chosen", other === place);
    }
    if (takeFocus) {
      place.label.focus({ preventScroll: true });
      this.revealChosen();
    }
    this.onChoose(place.node, byReader);
  }

  revealChosen() {
    reveal(this.chosen.label);
  }

  /** Chooses the node that is like `node` of another parse, or else the root. */
  chooseLike(node, takeFocus) {
    const alike = (place) => ["label", "start", "end"].every((k) => place.node[k] === node?.[k]);
    const same = this.places.find((place) => place.node === node);
    this.choose(same ?? this.places.find(alike) ?? this.places[0], takeFocus, false);
  }

  /** Outlines the nodes for which `test` holds, and no others. */
  outline(test) {
    for (const { node, label } of this.places.filter(hasLabel)) {
      label.classList.toggle("alike", test(node));
    }
  }

  /** Marks a choice under the words: a line under its tokens, or an arrow from its governor. */
  point(choice) {
    const leafAt = (token) =>
      this.places.find(({ node }) => !node.children && node.start < token && token <= node.end);
    const [first, last, governor] = [choice?.position, choice?.last, choice?.governor].map(leafAt);
    const y = this.wordsTop + LABEL_HEIGHT + 2;
    let path = "";
    if (first && governor) {
      path = `M${governor.x} ${y}v13H${first.x}V${y}m-4 5l4 -5l4 5`;
    } else if (first) {
      const { x, own } = last ?? first;
      path = `M${first.x - (first.own - GAP) / 2} ${y}v4H${x + (own - GAP) / 2}v-4`;
    }
    this.pointer.setAttribute("d", path);
    if (path) {
      reveal(this.pointer);
    }
  }

  /** Whether `key` is one that moves in the tree. */
  move(key) {
    if (!Object.hasOwn(MOVES, key)) {
      return false;
    }
    this.choose(MOVES[key](this.chosen, this.places) ?? this.chosen, true);
    return true;
  }
}
