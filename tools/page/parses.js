// What is left of a sentence's parses after the reader's decisions.
//
// Both classes have the `count`, the `length` of the list that can be stepped through, the
// `decisions`, the `open` choices with their counts, and `at(index)` for a tree.
import { Derivations, unpack } from "./derivations.js";
import { narrow } from "./forest.js";
import { commonGround, placesOf, signature } from "./layout.js";

/** Trees are found in order, so an address can ask only for so many. */
const MOST_STEPS = 10000;
const LARGEST_TREE = 100000;
/** Differences in rules alone are no choices, so they are looked for in this many trees. */
const COMPARED_TREES = 20;

/** Without a forest, there are just the trees in the page. */
class ListedParses {
  constructor({ count, trees, forest }) {
    Object.assign(this, { count, trees, length: trees.length, decisions: [], canDecide: false });
    this.open = (forest?.choices ?? []).map((choice, index) => ({ ...choice, index }));
  }

  at(index) {
    this.common ??= commonGround(this.trees);
    const isDisputed = (node) => !this.common.has(signature(node));
    return { root: this.trees[index], made: new Set(), isDisputed, isWhole: true };
  }
}

/** Gives equal phrases one number, whatever trees they are in. */
class PhraseNumbers {
  numbers = new Map();

  /** `nodes` are in preorder. Each gets its `phrase`. */
  assign(nodes) {
    for (const node of [...nodes].reverse()) {
      const daughters = node.children?.map((one) => one.phrase);
      const key = [node.source, node.start, node.end, daughters].join();
      node.phrase = this.numbers.get(key) ?? this.numbers.size;
      this.numbers.set(key, node.phrase);
    }
  }
}

class PackedParses {
  constructor({ trees, forest }) {
    Object.assign(this, { forest, canDecide: true, history: [], numbers: new PhraseNumbers() });
    this.apply([]);
    Object.assign(this, { wholeTrees: new Map(), knownPhrases: new Map() });
    trees.forEach((tree, index) => this.learn(tree, index));
  }

  /** Notes the features of a tree that is in the page, by its phrases' numbers. */
  learn(tree, index) {
    const { nodes } = this.unpacked(index);
    this.wholeTrees.set(nodes[0].phrase, tree);
    placesOf(tree).forEach(({ node: { value, constraints } }, place) => {
      if (!this.knownPhrases.has(nodes[place].phrase)) {
        this.knownPhrases.set(nodes[place].phrase, { value, constraints, borrowedFrom: index });
      }
    });
  }

  apply(decisions) {
    const { nodes, count, counts } = narrow(this.forest, decisions);
    Object.assign(this, { decisions, count: `${count}`, common: null });
    this.length = Math.min(Number(count), MOST_STEPS);
    this.derivations = new Derivations(nodes);
    this.open = this.forest.choices
      .map((choice, index) => ({ ...choice, index, count: `${counts[index]}` }))
      .filter((choice) => choice.count !== "0" && choice.count !== this.count);
  }

  change(decisions) {
    this.history.push(this.decisions);
    this.apply(decisions);
  }

  /** `choice` is open, so some parse is left either way. */
  decide(choice, accepted) {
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
    const tree = unpack(this.derivations.at(index), this.forest.sources);
    this.numbers.assign(tree.nodes);
    return tree;
  }

  fits(index) {
    return index < this.length && this.derivations.at(index).size <= LARGEST_TREE;
  }

  /** Null if the tree is too large to draw. */
  at(index) {
    if (!this.fits(index)) {
      return null;
    }
    const { nodes, made } = this.unpacked(index);
    const whole = this.wholeTrees.get(nodes[0].phrase);
    for (const node of nodes) {
      const known = node.children && this.knownPhrases.get(node.phrase);
      Object.assign(node, known, { isPartial: true });
    }
    return { root: whole ?? nodes[0], made, isDisputed: this.disputes(made), isWhole: !!whole };
  }

  disputes(made) {
    const first = [...Array(COMPARED_TREES).keys()];
    this.common ??= commonGround(
      first.filter((index) => this.fits(index)).map((index) => this.unpacked(index).nodes[0]),
    );
    const open = new Set(
      this.open
        .filter(({ kind, index }) => kind !== "governor" && made.has(index))
        .map(({ kind, label, position, last }) => [kind, position, last, label].join()),
    );
    return (node) =>
      open.has([node.children ? "span" : "entry", node.start + 1, node.end, node.label].join()) ||
      !this.common.has(signature(node));
  }
}

export function parsesOf(result) {
  const isPacked = result.forest?.nodes && result.trees.length > 0;
  return isPacked ? new PackedParses(result) : new ListedParses(result);
}
