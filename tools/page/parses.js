// What is left of a sentence's parses after the reader's decisions.
//
// Both classes have the `count`, the `length` of the list that can be stepped through, the
// `decisions`, the `open` choices with their counts, and `at(index)` for a tree.
import { compareDerivations, Derivations, unpack } from "./derivations.js";
import { narrow } from "./forest.js";
import { commonGround, signature } from "./layout.js";
import { readTrees } from "./stored_trees.js";
import { weigh, weighedNodes } from "./weights.js";
import { choiceOfTree, withTreeChoice } from "./whole_tree.js";

/** Trees are found in order, so an address can ask only for so many. */
const MOST_STEPS = 10000;
const LARGEST_TREE = 100000;
/** Not every difference between nodes is a choice, so others are looked for in this many trees. */
const COMPARED_TREES = 20;
/** It stands for whichever tree is on show. */
const TREE_SHOWN = { kind: "tree", index: -1, count: "1", accept: "derivation(…)" };

const numbered = (choices) => choices.map((choice, index) => ({ ...choice, index }));

/** Without a forest, there are just the trees in the page. */
class ListedParses {
  constructor({ count, trees, forest }) {
    Object.assign(this, { count, length: trees.length, decisions: [], canDecide: false });
    Object.assign(this, { stored: readTrees(trees), open: numbered(forest?.choices ?? []) });
  }

  at(index) {
    this.common ??= commonGround(this.stored);
    const isDisputed = (node) => !this.common.has(signature(node));
    const root = this.stored[index];
    return { root, made: new Set(), isDisputed, isWhole: true, probability: root.probability };
  }
}

class PackedParses {
  /** Undo will take back the `decisions` one by one. */
  constructor({ trees, forest, tokens }, decisions) {
    Object.assign(this, { forest, tokens, canDecide: true, stored: readTrees(trees) });
    this.nodes = weighedNodes(forest);
    this.choices = numbered([...forest.choices, ...forest.rules]);
    this.history = decisions.map((_, count) => decisions.slice(0, count));
    this.apply(decisions);
  }

  /** Rules are offered once nothing else is open, and whole trees once no rule is. */
  apply(decisions) {
    const { nodes, count, counts } = this.narrowed(decisions);
    Object.assign(this, { decisions, count: `${count}`, common: null });
    this.length = Math.min(Number(count), MOST_STEPS);
    this.derivations = new Derivations(nodes);
    this.weights = this.forest.scores && weigh(nodes, counts.length);
    this.undecided = this.choices
      .map((choice) => ({
        ...choice,
        count: `${counts[choice.index]}`,
        probability: this.weights?.shares[choice.index],
      }))
      .filter((choice) => choice.count !== "0" && choice.count !== this.count);
    this.open = this.undecided.filter(({ kind }) => kind !== "rule");
    this.differInRules = this.open.length === 0 && count > 1n;
    if (this.differInRules) {
      this.open = this.undecided.length > 0 ? this.undecided : [TREE_SHOWN];
    }
  }

  narrowed(decisions) {
    let [nodes, choices] = [this.nodes, this.choices.length];
    const verdicts = new Map();
    for (const { choice, accepted } of decisions) {
      if (choice.steps) {
        nodes = withTreeChoice(nodes, this.forest.sources, choice.steps, choices);
      }
      verdicts.set(choice.index ?? choices++, accepted);
    }
    return narrow(nodes, choices, verdicts);
  }

  change(decisions) {
    this.history.push(this.decisions);
    this.apply(decisions);
  }

  /** `open` is an open choice, so some parse is left either way. `shown` is a tree's index. */
  decide(open, accepted, shown) {
    const choice = open === TREE_SHOWN ? choiceOfTree(this.unpacked(shown).nodes) : open;
    this.change([...this.decisions, { choice, accepted }]);
  }

  withdraw(decision) {
    this.change(this.decisions.filter((other) => other !== decision));
  }

  undo() {
    if (this.history.length > 0) {
      this.apply(this.history.pop());
    }
  }

  unpacked(index) {
    return unpack(this.derivations.at(index), this.forest.sources, this.tokens);
  }

  fits(index) {
    return index < this.length && this.derivations.at(index).size <= LARGEST_TREE;
  }

  /** A tree's index before any decisions, or a number past those of the stored trees. */
  firstIndex(index) {
    let [low, high] = [index, this.decisions.length > 0 ? this.stored.length : index];
    while (low < high) {
      const middle = (low + high) >> 1;
      this.all ??= new Derivations(this.nodes);
      const order = compareDerivations(this.all.at(middle), this.derivations.at(index));
      [low, high] = order < 0 ? [middle + 1, high] : [low, middle];
    }
    return low;
  }

  /** Null if the tree is too large to draw. */
  at(index) {
    if (!this.fits(index)) {
      return null;
    }
    const { nodes, made } = this.unpacked(index);
    const first = this.firstIndex(index);
    const isWhole = first < this.stored.length;
    const root = isWhole ? this.stored[first] : nodes[0];
    const { score } = this.derivations.at(index);
    const probability = this.weights && Math.exp(score - this.weights.total);
    made.add(TREE_SHOWN.index);
    return { root, made, isDisputed: this.disputes(made), isWhole, probability };
  }

  disputes(made) {
    const first = [...Array(COMPARED_TREES).keys()];
    this.common ??= commonGround(
      first.filter((index) => this.fits(index)).map((index) => this.unpacked(index).nodes[0]),
    );
    const open = new Set(
      this.undecided
        .filter(({ kind, index }) => kind !== "governor" && made.has(index))
        .map((one) => [one.kind, one.position, one.last, one.rule ?? one.label].join()),
    );
    const isOpen = (kind, { start, end }, name) => open.has([kind, start + 1, end, name].join());
    return (node) =>
      isOpen(node.children ? "span" : "entry", node, node.label) ||
      isOpen("rule", node, node.rule) ||
      !this.common.has(signature(node));
  }
}

export const hasForest = ({ forest, trees }) => !!forest?.nodes && trees.length > 0;

export function parsesOf(result, decisions = []) {
  return hasForest(result) ? new PackedParses(result, decisions) : new ListedParses(result);
}
