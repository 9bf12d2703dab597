// One sentence's count and tree, and beside the tree its choices or a node's features.
import { ChoicePanel } from "./choices.js";
import { byId, counted, fill, grouped, html, isPressed } from "./elements.js";
import { inspect } from "./inspector.js";
import { Likeness } from "./likeness.js";
import { drawMeaning } from "./meaning.js";
import { Drawing } from "./tree.js";
import { percentage } from "./weights.js";

function remarkOnGuess({ word, suggestions: [closest] }) {
  const advice = closest && [" (did you mean ", html("bdi.words", closest), "?)"];
  return ["The word ", html("bdi.words", word), " is guessed", advice, ". "];
}

function remarksOn({ trees, more_trees: more, limit }, parses, { isWhole }) {
  const shading = parses.length > 1 && html("span.swatch");
  if (parses.canDecide) {
    return [
      shading && [shading, "Not in every parse that is left. "],
      !isWhole && [
        `The page has the features of the first ${counted(grouped(`${trees.length}`), "parse")}. `,
        "This tree is drawn from the forest, with only what its words' entries say.",
      ],
    ];
  }
  return [
    shading && [shading, "Not in every parse shown. "],
    more && !limit && `The page has the first ${trees.length}; use --max-trees N for more.`,
    limit && `The other trees are not shown: ${limit}.`,
  ];
}

export class ParseView {
  /** `onChange` follows each change in the decisions. */
  constructor(result, parses, onChange) {
    Object.assign(this, { result, parses, drawing: null, likeness: new Likeness() });
    const onPoint = (choice) => this.drawing?.point(choice);
    this.panel = result.forest && new ChoicePanel(parses, result, { onChange, onPoint });
    fill(byId("choices"), this.panel?.element);
    byId("tabs").hidden = !this.panel;
    for (const element of document.querySelectorAll("#undo, .deciding")) {
      element.hidden = !parses.canDecide;
    }
    this.showTab(parses.canDecide);
    byId("choices").scrollTo(0, 0);
  }

  showTab(isChoices) {
    byId("choices").hidden = !isChoices;
    byId("inspector").hidden = isChoices;
    byId("show-choices").setAttribute("aria-pressed", isChoices);
    byId("show-features").setAttribute("aria-pressed", !isChoices);
    byId("inspector").scrollTo(0, 0);
  }

  show(index) {
    const { count, length, open, canDecide, history: undoable } = this.parses;
    const whole = this.result.unconstrained_count ?? this.result.count;
    const verdict = fill(byId("verdict"), counted(grouped(count), "parse"));
    verdict.className = `count ${this.result.status}`;
    fill(byId("whole"), whole !== count && `left of ${grouped(whole)}`);
    fill(byId("show-choices"), `Choices (${open.length})`);
    fill(byId("position"), `${index + 1} of ${grouped(canDecide ? count : `${length}`)}`);
    byId("parses").hidden = length < 2;
    byId("previous").setAttribute("aria-disabled", index === 0);
    byId("next").setAttribute("aria-disabled", index === length - 1);
    byId("undo").setAttribute("aria-disabled", !undoable?.length);
    byId("rules").setAttribute("aria-disabled", !!this.parses.differInRules);
    if (length > 0) {
      const tree = this.parses.at(index);
      if (length > 1 && typeof tree?.probability === "number") {
        byId("position").append(" ", html("span.note", `· ${percentage(tree.probability)}`));
      }
      this.showTree(tree);
      this.panel?.markMade(index, tree?.made ?? new Set());
    }
  }

  showTree(tree) {
    const inTree = byId("tree").contains(document.activeElement);
    const before = this.drawing?.chosen.node;
    this.drawing = tree && new Drawing(tree.root, {
      showRules: isPressed("rules") || this.parses.differInRules,
      isDisputed: tree.isDisputed,
      onChoose: (node, byReader) => this.showNode(node, byReader),
    });
    fill(byId("inspector"));
    fill(byId("tree"), this.drawing?.element ?? html("p.note", "This tree is too large to draw."));
    const guesses = this.result.guessed_words?.map(remarkOnGuess);
    fill(byId("remarks"), guesses, tree && remarksOn(this.result, this.parses, tree));
    byId("meaning").hidden = !tree || !this.parses.stored[0].mrs;
    fill(byId("mrs"), !byId("meaning").hidden && drawMeaning(tree.root.mrs));
    this.drawing?.chooseLike(before, inTree);
    if (!before) {
      this.drawing?.revealChosen();
    }
  }

  /** For when what had the focus has been drawn anew. */
  takeFocus() {
    if (byId("choices").hidden) {
      this.drawing?.chosen.label.focus({ preventScroll: true });
    } else {
      this.panel.focusRow(0);
    }
  }

  showNode(node, byReader) {
    const onLight = (structure) =>
      this.drawing.outline(
        (other) => !!structure && !node.isPartial && this.likeness.has(other, structure, node),
      );
    fill(byId("inspector"), inspect(node, this.result.tokens, onLight));
    onLight();
    if (byReader) {
      this.showTab(false);
    }
    byId("inspector").scrollTo(0, 0);
  }

  undo() {
    if (this.parses.history?.length > 0) {
      this.panel.change(() => this.parses.undo());
    }
  }

  /** Goes to the choices, or from them back to the tree. */
  switchFocus() {
    if (byId("choices").hidden || (this.panel.focusedRow() < 0 && this.parses.open.length > 0)) {
      this.showTab(true);
      this.panel.focusRow(0);
    } else {
      this.drawing?.choose(this.drawing.chosen, true);
    }
  }

  /** Whether the key did anything. Arrows are left to scroll a matrix or MRS that has the focus. */
  press(key, target) {
    const action = new Map([["c", () => this.switchFocus()], ["u", () => this.undo()]]).get(key);
    if (this.panel && action) {
      action();
      return true;
    }
    const inFigure = ["inspector", "meaning"].some((id) => byId(id).contains(target));
    return this.panel?.press(key) || (!inFigure && this.drawing?.move(key));
  }
}
